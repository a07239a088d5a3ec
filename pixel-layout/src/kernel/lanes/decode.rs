//! From each encoding to the nearest `f32`.

use super::{Decode, Lanes, to_float};
use crate::Encoding;
use crate::kernel::instructions::{from_half, has_fma, repeat};
use crate::scalar::shared_exponent::EXPONENT_SHIFT;
use fearless_simd::prelude::*;

/// Normalised fields of up to 16 bits, perhaps with a scale and bias.
pub(super) struct Normalized<const SIGNED: bool, const SCALED: bool>;

/// The field is not shifted down: `unit`, the code of 1.0, is shifted as the field is.
pub(super) struct NormalizedConstants<S: Simd> {
    /// The shift that puts a sign bit at the top.
    lift: S::u32s,
    mask: S::u32s,
    /// The legacy rule's `(2c + 1) / 2`.
    half_step: S::u32s,
    unit: S::f32s,
    /// `scale / unit` is `high + low`, to 48 bits.
    high: S::f32s,
    low: S::f32s,
    bias: S::f32s,
}

impl<const SIGNED: bool, const SCALED: bool> Decode for Normalized<SIGNED, SCALED> {
    type Constants<S: Simd> = NormalizedConstants<S>;

    #[inline(always)]
    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> NormalizedConstants<S> {
        let side = &lanes.source;
        let place = if SIGNED {
            side.spare_bits(simd)
        } else {
            side.shift(simd)
        };
        let mask = side.ones(simd) << place;
        let (half_step, unit) = match side.encoding {
            _ if !SIGNED => (S::u32s::splat(simd, 0), mask),
            Encoding::Snorm => (S::u32s::splat(simd, 0), mask & (u32::MAX >> 1)),
            _ => ((mask >> 1) & !mask, mask >> 1),
        };
        let unit = to_float::<S>(unit);
        let scale = if SCALED {
            repeat(simd, &lanes.affine.scale)
        } else {
            S::f32s::splat(simd, 1.0)
        };
        let high = scale / unit;
        let mut low = S::f32s::splat(simd, 0.0);
        if const { SCALED || has_fma::<S>() } {
            low = high
                .is_finite()
                .select((-high).mul_add_precise(unit, scale) / unit, low);
        }
        NormalizedConstants {
            lift: place - side.shift(simd),
            mask,
            half_step,
            unit,
            high,
            low,
            bias: repeat(simd, &lanes.affine.bias),
        }
    }

    #[inline(always)]
    fn decode<S: Simd>(_: S, constants: &NormalizedConstants<S>, bytes: S::u32s) -> S::f32s {
        let NormalizedConstants {
            lift,
            mask,
            half_step,
            unit,
            high,
            low,
            bias,
        } = *constants;
        let code = if SIGNED {
            to_float::<S>((bytes << lift) & mask | half_step).max(-unit)
        } else {
            to_float::<S>(bytes & mask)
        };
        if SCALED {
            code.mul_add_precise(low, code.mul_add_precise(high, bias))
        } else if const { has_fma::<S>() } {
            // The quotient is at least 2^−41 of itself away from a tie, so this rounds as division does.
            code.mul_add_precise(high, code * low)
        } else {
            code / unit
        }
    }
}

pub(super) struct Float;

impl Decode for Float {
    type Constants<S: Simd> = ();

    #[inline(always)]
    fn prepare<S: Simd>(_: S, _: &Lanes) {}

    #[inline(always)]
    fn decode<S: Simd>(_: S, (): &(), bytes: S::u32s) -> S::f32s {
        S::f32s::from_bits(bytes)
    }
}

pub(super) struct Half;

impl Decode for Half {
    type Constants<S: Simd> = ();

    #[inline(always)]
    fn prepare<S: Simd>(_: S, _: &Lanes) {}

    #[inline(always)]
    fn decode<S: Simd>(simd: S, (): &(), bytes: S::u32s) -> S::f32s {
        from_half(simd, bytes)
    }
}

/// A float of 10 or 11 bits is a half float without its sign and its lowest bits.
pub(super) struct UnsignedFloat;

impl Decode for UnsignedFloat {
    type Constants<S: Simd> = [S::u32s; 3];

    #[inline(always)]
    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> [S::u32s; 3] {
        let side = &lanes.source;
        [
            side.shift(simd),
            side.ones(simd),
            S::u32s::splat(simd, 15) - side.bits(simd),
        ]
    }

    #[inline(always)]
    fn decode<S: Simd>(
        simd: S,
        &[shift, ones, missing_bits]: &[S::u32s; 3],
        bytes: S::u32s,
    ) -> S::f32s {
        from_half(simd, ((bytes >> shift) & ones) << missing_bits)
    }
}

/// Each lane holds the whole word.
pub(super) struct SharedExponent;

impl Decode for SharedExponent {
    type Constants<S: Simd> = [S::u32s; 2];

    #[inline(always)]
    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> [S::u32s; 2] {
        let shift = lanes.source.shift(simd);
        [
            lanes.source.ones(simd) << shift,
            S::u32s::splat(simd, 127 - 24) - shift,
        ]
    }

    #[inline(always)]
    fn decode<S: Simd>(_: S, &[mask, bias]: &[S::u32s; 2], words: S::u32s) -> S::f32s {
        to_float::<S>(words & mask) * S::f32s::from_bits(((words >> EXPONENT_SHIFT) + bias) << 23)
    }
}
