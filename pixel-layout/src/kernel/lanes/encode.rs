//! From `f32` to the nearest code of each encoding.

use super::{Affine, Encode, ROUND_F32, Side, to_float};
use crate::Encoding;
use crate::kernel::instructions::{
    clamp_unit, max_of_rgb, max_or, repeat, round_to_small_float, to_half, with_alpha,
};
use crate::scalar::shared_exponent::LARGEST;
use fearless_simd::prelude::*;

/// Fields of up to 16 bits, signed ones too if no value is negative. The fused multiplication
/// rounds once, where a separate one would twice.
pub(crate) struct Unorm;

impl Encode for Unorm {
    type Constants<S: Simd> = S::f32s;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, side: &Side, _: &Affine) -> S::f32s {
        let ones = side.ones(simd);
        to_float::<S>(if side.encoding == Encoding::Snorm {
            ones >> 1
        } else {
            ones
        })
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn encode<S: Simd>(simd: S, unit: &S::f32s, values: S::f32s) -> S::u32s {
        Self::encode_unit(simd, unit, clamp_unit(simd, values))
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn encode_unit<S: Simd>(_: S, &unit: &S::f32s, values: S::f32s) -> S::u32s {
        // The sign changes no low bit, and lets `low_bytes` drop the upper ones.
        values.mul_add_precise(-unit, -ROUND_F32).to_bits()
    }
}

/// Fields of up to 16 bits.
pub(crate) struct Snorm;

impl Encode for Snorm {
    type Constants<S: Simd> = S::f32s;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, side: &Side, affine: &Affine) -> S::f32s {
        Unorm::prepare(simd, side, affine)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn encode<S: Simd>(simd: S, unit: &S::f32s, values: S::f32s) -> S::u32s {
        let numbers = values.is_nan().select(S::f32s::splat(simd, 0.0), values);
        Unorm::encode_unit(simd, unit, numbers.max(-1.0).min(1.0))
    }
}

pub(crate) struct Float;

impl Encode for Float {
    const MAY_PACK: bool = false;

    type Constants<S: Simd> = ();

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(_: S, _: &Side, _: &Affine) {}

    #[cfg_attr(not(unoptimized), inline(always))]
    fn encode<S: Simd>(_: S, (): &(), values: S::f32s) -> S::u32s {
        values.to_bits()
    }
}

pub(crate) struct Half;

impl Encode for Half {
    const MAY_PACK: bool = false;

    type Constants<S: Simd> = ();

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(_: S, _: &Side, _: &Affine) {}

    #[cfg_attr(not(unoptimized), inline(always))]
    fn encode<S: Simd>(simd: S, (): &(), values: S::f32s) -> S::u32s {
        to_half(simd, values)
    }
}

pub(crate) struct UnsignedFloat;

impl Encode for UnsignedFloat {
    type Constants<S: Simd> = [S::u32s; 3];

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, side: &Side, _: &Affine) -> [S::u32s; 3] {
        let mantissa_bits = side.bits(simd) - 5;
        let dropped = S::u32s::splat(simd, 23) - mantissa_bits;
        let largest =
            S::u32s::splat(simd, 65536_f32.to_bits()) - (S::u32s::splat(simd, 1) << dropped);
        [dropped, largest, S::u32s::splat(simd, 31) << mantissa_bits]
    }

    #[cfg_attr(not(unoptimized), inline(always))]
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

/// For the values of narrow normalised fields: none is a tie, and none but 0 is below the least normal.
pub(crate) struct UnsignedFloatOfFraction;

impl Encode for UnsignedFloatOfFraction {
    type Constants<S: Simd> = [S::u32s; 2];

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, side: &Side, affine: &Affine) -> [S::u32s; 2] {
        let [dropped, ..] = UnsignedFloat::prepare(simd, side, affine);
        let half_step = S::u32s::splat(simd, 1) << (dropped - 1);
        [dropped, S::u32s::splat(simd, (127 - 15) << 23) - half_step]
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn encode<S: Simd>(_: S, &[dropped, offset]: &[S::u32s; 2], values: S::f32s) -> S::u32s {
        (values.to_bits().max(offset) - offset) >> dropped
    }
}

/// A block is one pixel. Its fourth lane becomes the exponent.
pub(crate) struct SharedExponent;

impl Encode for SharedExponent {
    type Constants<S: Simd> = S::f32s;

    /// The largest value of each channel; 0 for one that the source lacks, whose scale is 0.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, _: &Side, affine: &Affine) -> S::f32s {
        repeat::<S, S::f32s>(simd, &affine.scale) * LARGEST
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn encode<S: Simd>(simd: S, &largest: &S::f32s, values: S::f32s) -> S::u32s {
        let clamped = max_or(simd, values, S::f32s::splat(simd, 0.0)).min(largest);
        let (exponent, factor) = shared_exponent(simd, max_of_rgb(simd, clamped));
        with_alpha(
            simd,
            S::f32s::from_bits(mantissa::<S>(clamped, factor)),
            S::f32s::from_bits(exponent),
        )
        .to_bits()
    }
}

/// The exponent for a pixel whose largest clamped channel is given, and the factor for [`mantissa`].
#[cfg_attr(not(unoptimized), inline(always))]
pub(crate) fn shared_exponent<S: Simd>(simd: S, largest: S::f32s) -> (S::u32s, S::f32s) {
    // Half a step of a 9-bit mantissa carries into the exponent just when it would round to 512.
    let biased = ((largest.to_bits() + (1 << (23 - 9))) >> 23)
        .cast_signed()
        .max(127 - 16)
        .cast_unsigned();
    (
        biased - (127 - 16),
        S::f32s::from_bits((S::u32s::splat(simd, 127 + 25 + 127 - 16) - biased) << 23),
    )
}

/// The factor gives twice the mantissa. Truncating and halving that rounds ties up, as the format demands.
#[cfg_attr(not(unoptimized), inline(always))]
pub(crate) fn mantissa<S: Simd>(clamped: S::f32s, factor: S::f32s) -> S::u32s {
    ((clamped * factor).to_int::<S::i32s>().cast_unsigned() + 1) >> 1
}

/// Lanes that already hold their codes.
pub(crate) struct Codes;

impl Encode for Codes {
    type Constants<S: Simd> = ();

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(_: S, _: &Side, _: &Affine) {}

    #[cfg_attr(not(unoptimized), inline(always))]
    fn encode<S: Simd>(_: S, (): &(), values: S::f32s) -> S::u32s {
        values.to_bits()
    }
}
