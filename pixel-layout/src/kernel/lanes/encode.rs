//! From `f32` to the nearest code of each encoding.

use super::{Encode, Lanes, ROUND_F32, to_float};
use crate::kernel::instructions::{
    clamp_unit, max_of_rgb, max_or, round_to_small_float, to_half, with_alpha,
};
use crate::scalar::shared_exponent::LARGEST;
use fearless_simd::prelude::*;

/// Fields of up to 16 bits. The fused multiplication rounds once, where a separate one would twice.
pub(super) struct Unorm;

impl Encode for Unorm {
    type Constants<S: Simd> = S::f32s;

    #[inline(always)]
    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> S::f32s {
        to_float::<S>(lanes.target.ones(simd))
    }

    #[inline(always)]
    fn encode<S: Simd>(simd: S, &unit: &S::f32s, values: S::f32s) -> S::u32s {
        clamp_unit(simd, values)
            .mul_add_precise(unit, ROUND_F32)
            .to_bits()
    }
}

/// Fields of up to 16 bits.
pub(super) struct Snorm;

impl Encode for Snorm {
    type Constants<S: Simd> = S::f32s;

    #[inline(always)]
    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> S::f32s {
        to_float::<S>(lanes.target.ones(simd) >> 1)
    }

    #[inline(always)]
    fn encode<S: Simd>(simd: S, &unit: &S::f32s, values: S::f32s) -> S::u32s {
        let numbers = values.is_nan().select(S::f32s::splat(simd, 0.0), values);
        numbers
            .max(-1.0)
            .min(1.0)
            .mul_add_precise(unit, ROUND_F32)
            .to_bits()
    }
}

pub(super) struct Float;

impl Encode for Float {
    type Constants<S: Simd> = ();

    #[inline(always)]
    fn prepare<S: Simd>(_: S, _: &Lanes) {}

    #[inline(always)]
    fn encode<S: Simd>(_: S, (): &(), values: S::f32s) -> S::u32s {
        values.to_bits()
    }
}

pub(super) struct Half;

impl Encode for Half {
    type Constants<S: Simd> = ();

    #[inline(always)]
    fn prepare<S: Simd>(_: S, _: &Lanes) {}

    #[inline(always)]
    fn encode<S: Simd>(simd: S, (): &(), values: S::f32s) -> S::u32s {
        to_half(simd, values)
    }
}

pub(super) struct UnsignedFloat;

impl Encode for UnsignedFloat {
    type Constants<S: Simd> = [S::u32s; 3];

    #[inline(always)]
    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> [S::u32s; 3] {
        let mantissa_bits = lanes.target.bits(simd) - 5;
        let dropped = S::u32s::splat(simd, 23) - mantissa_bits;
        let largest =
            S::u32s::splat(simd, 65536_f32.to_bits()) - (S::u32s::splat(simd, 1) << dropped);
        [dropped, largest, S::u32s::splat(simd, 31) << mantissa_bits]
    }

    #[inline(always)]
    fn encode<S: Simd>(
        simd: S,
        &[dropped, largest, infinity]: &[S::u32s; 3],
        values: S::f32s,
    ) -> S::u32s {
        let clamped =
            max_or(simd, values, S::f32s::splat(simd, 0.0)).min(S::f32s::from_bits(largest));
        let finite = round_to_small_float(simd, clamped, dropped);
        values.is_nan().select(
            infinity | 1,
            values.simd_eq(f32::INFINITY).select(infinity, finite),
        )
    }
}

/// A block is one pixel. Its fourth lane becomes the exponent.
pub(super) struct SharedExponent;

impl Encode for SharedExponent {
    type Constants<S: Simd> = ();

    #[inline(always)]
    fn prepare<S: Simd>(_: S, _: &Lanes) {}

    #[inline(always)]
    fn encode<S: Simd>(simd: S, (): &(), values: S::f32s) -> S::u32s {
        let clamped = max_or(simd, values, S::f32s::splat(simd, 0.0)).min(LARGEST);
        // Half a step of a 9-bit mantissa carries into the exponent just when it would round to 512.
        let rounded = max_of_rgb(simd, clamped).to_bits() + (1 << (23 - 9));
        let biased = (rounded >> 23).cast_signed().max(127 - 16).cast_unsigned();
        // Twice the mantissa, truncated; halving it then rounds ties up, as the format demands.
        let factor = S::f32s::from_bits((S::u32s::splat(simd, 127 + 25 + 127 - 16) - biased) << 23);
        let mantissas = ((clamped * factor).to_int::<S::i32s>().cast_unsigned() + 1) >> 1;
        with_alpha(
            simd,
            S::f32s::from_bits(mantissas),
            S::f32s::from_bits(biased - (127 - 16)),
        )
        .to_bits()
    }
}
