//! The sRGB curve.

use super::{Settings, each_plane, update};
use crate::kernel::Call;
use crate::kernel::instructions::{clamp_unit, fused};
use crate::scalar::srgb::{
    BASE, DENOMINATOR, ENCODED_KNEE, LINEAR_KNEE, NUMERATOR, ROOT_CORRECTION, ROOT_GUESS, SLOPE,
};
use fearless_simd::prelude::*;

#[inline(always)]
fn polynomial<S: Simd, const N: usize>(simd: S, x: S::f32s, coefficients: [f32; N]) -> S::f32s {
    let mut sum = S::f32s::splat(simd, coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = fused(simd, sum, x, S::f32s::splat(simd, coefficient));
    }
    sum
}

#[inline(always)]
pub(super) fn to_linear<S: Simd>(simd: S, &(_, chosen): &Settings, call: Call<'_>) {
    each_plane(
        call,
        chosen,
        #[inline(always)]
        |_, plane| {
            update(
                simd,
                plane,
                #[inline(always)]
                |values| {
                    let base = polynomial(simd, values, BASE);
                    let y = polynomial(simd, base.to_bits().cast_signed().to_float(), ROOT_GUESS);
                    let y = S::f32s::from_bits(y.to_int::<S::i32s>().cast_unsigned());
                    let (product, square) = (base * y, y * y);
                    let e = fused(simd, -product, square * square, S::f32s::splat(simd, 1.0));
                    let curve =
                        base * base * (product * square * polynomial(simd, e, ROOT_CORRECTION));
                    values
                        .simd_le(ENCODED_KNEE)
                        .select(values * (1.0 / SLOPE), curve)
                },
            );
        },
    );
}

#[inline(always)]
pub(super) fn from_linear<S: Simd>(simd: S, &(_, chosen): &Settings, call: Call<'_>) {
    each_plane(
        call,
        chosen,
        #[inline(always)]
        |_, plane| {
            update(
                simd,
                plane,
                #[inline(always)]
                |values| {
                    let linear = clamp_unit(simd, values);
                    let t = linear.sqrt();
                    let correction =
                        polynomial(simd, t, NUMERATOR) / polynomial(simd, t, DENOMINATOR);
                    let curve = fused(simd, S::f32s::splat(simd, 1.0) - t, correction, t);
                    linear.simd_lt(LINEAR_KNEE).select(linear * SLOPE, curve)
                },
            );
        },
    );
}
