//! The sRGB curve, with its own power function so that every CPU gives the same bits.

use super::{step, update};
use crate::kernel::instructions::ROUND_F32;
use crate::kernel::instructions::{clamp_unit, with_alpha};
use core::f32::consts::{FRAC_1_SQRT_2, LN_2};
use fearless_simd::prelude::*;

const SLOPE: f32 = 12.92;
const OFFSET: f32 = 0.055;

/// `base` to the power of `numerator / denominator`, which is below 1, for a normal positive base.
/// It is exact at 1.
#[cfg_attr(not(unoptimized), inline(always))]
fn power<S: Simd>(base: S::f32s, numerator: f32, denominator: f32) -> S::f32s {
    // base = 2^exponent × m, with m between √½ and √2.
    let bits = base.to_bits().cast_signed();
    let exponent = (bits - FRAC_1_SQRT_2.to_bits().cast_signed()) >> 23;
    let m = S::f32s::from_bits((bits - (exponent << 23)).cast_unsigned());

    // ln m = 2 artanh t, by its series.
    let t = (m - 1.0) / (m + 1.0);
    let t2 = t * t;
    let ln_m =
        t * ((((t2 * (2.0 / 9.0) + 2.0 / 7.0) * t2 + 2.0 / 5.0) * t2 + 2.0 / 3.0) * t2 + 2.0);

    // The result is 2^whole × e^x. Splitting off whole numbers keeps x small and accurate.
    let scaled = exponent.to_float::<S::f32s>() * numerator;
    let whole = scaled * (1.0 / denominator) + ROUND_F32;
    let x = (scaled - (whole - ROUND_F32) * denominator) * (LN_2 / denominator)
        + ln_m * (numerator / denominator);
    let mut series = x * (1.0 / 40320.0) + 1.0 / 5040.0;
    for factorial in [720.0, 120.0, 24.0, 6.0, 2.0, 1.0, 1.0] {
        series = series * x + 1.0 / factorial;
    }
    S::f32s::from_bits(series.to_bits() + (whole.to_bits() << 23))
}

step! {
    fn to_linear(simd, context, words) {
        update(simd, &mut words[..4 * context.pixels], #[cfg_attr(not(unoptimized), inline(always))] |rgba| {
            let base = (rgba + OFFSET) / (1.0 + OFFSET);
            let curve = base * base * power::<S>(base, 2.0, 5.0);
            with_alpha(simd, rgba.simd_le(0.04045).select(rgba * (1.0 / SLOPE), curve), rgba)
        });
    }
}

step! {
    fn from_linear(simd, context, words) {
        update(simd, &mut words[..4 * context.pixels], #[cfg_attr(not(unoptimized), inline(always))] |rgba| {
            let linear = clamp_unit(simd, rgba);
            let root = power::<S>(linear, 5.0, 12.0);
            // This is 1.055 × root − 0.055, in a form that keeps white exact.
            let curve = root + (root - 1.0) * OFFSET;
            with_alpha(simd, linear.simd_lt(0.003_130_8).select(linear * SLOPE, curve), rgba)
        });
    }
}
