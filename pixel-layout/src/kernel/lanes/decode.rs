//! From each encoding to the nearest `f32`.

use super::{Affine, Decode, Side, to_float};
use crate::Encoding;
use crate::kernel::instructions::{from_half, has_fma, repeat};
use crate::scalar::shared_exponent::EXPONENT_SHIFT;
use fearless_simd::prelude::*;

/// Normalised fields of up to 16 bits, perhaps with a scale and bias.
pub(crate) struct Normalized<const SIGNED: bool, const SCALED: bool>;

pub(crate) type Unorm = Normalized<false, false>;
pub(crate) type Signed = Normalized<true, false>;
pub(crate) type ScaledUnorm = Normalized<false, true>;
pub(crate) type ScaledSigned = Normalized<true, true>;

/// The field is not shifted down: `unit`, the code of 1.0, is shifted as the field is.
pub(crate) struct NormalizedConstants<S: Simd> {
    /// The shift that puts a sign bit at the top.
    lift: S::u32s,
    mask: S::u32s,
    /// The legacy rule's `(2c + 1) / 2`.
    half_step: S::u32s,
    pub(super) unit: S::f32s,
    /// `scale / unit` is `high + low`.
    high: S::f32s,
    low: S::f32s,
    bias: S::f32s,
}

impl<S: Simd> NormalizedConstants<S> {
    /// The number that is divided by `unit`.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn code<const SIGNED: bool>(&self, bytes: S::u32s) -> S::f32s {
        to_float::<S>(if SIGNED {
            (bytes << self.lift) & self.mask | self.half_step
        } else {
            bytes & self.mask
        })
    }
}

impl<const SIGNED: bool, const SCALED: bool> Decode for Normalized<SIGNED, SCALED> {
    const IN_UNIT_RANGE: bool = !SIGNED && !SCALED;

    type Constants<S: Simd> = NormalizedConstants<S>;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, side: &Side, affine: &Affine) -> NormalizedConstants<S> {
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
            repeat(simd, &affine.scale)
        } else {
            S::f32s::splat(simd, 1.0)
        };
        let mut high = scale / unit;
        if SCALED {
            // With these bits moved to `low`, a code times `high` is exact, so white stays white.
            high = S::f32s::from_bits(high.to_bits() & !(side.ones(simd) << 1 | 1));
        }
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
            bias: repeat(simd, &affine.bias),
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn decode<S: Simd>(_: S, constants: &NormalizedConstants<S>, bytes: S::u32s) -> S::f32s {
        let NormalizedConstants {
            unit,
            high,
            low,
            bias,
            ..
        } = *constants;
        let code = constants.code::<SIGNED>(bytes);
        let code = if SIGNED { code.max(-unit) } else { code };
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

/// Unsigned fields to within two roundings of `f32`, for a next step that has precision to spare.
pub(crate) struct Rough;

impl Decode for Rough {
    const IN_UNIT_RANGE: bool = true;

    type Constants<S: Simd> = NormalizedConstants<S>;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, side: &Side, affine: &Affine) -> NormalizedConstants<S> {
        Unorm::prepare(simd, side, affine)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn decode<S: Simd>(_: S, constants: &NormalizedConstants<S>, bytes: S::u32s) -> S::f32s {
        constants.code::<false>(bytes) * constants.high
    }
}

/// Unsigned fields of up to 24 bits, by a division.
pub(crate) struct Divided;

impl Decode for Divided {
    const IN_UNIT_RANGE: bool = true;

    type Constants<S: Simd> = NormalizedConstants<S>;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, side: &Side, affine: &Affine) -> NormalizedConstants<S> {
        Unorm::prepare(simd, side, affine)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn decode<S: Simd>(_: S, constants: &NormalizedConstants<S>, bytes: S::u32s) -> S::f32s {
        constants.code::<false>(bytes) / constants.unit
    }
}

pub(crate) struct Float;

impl Decode for Float {
    type Constants<S: Simd> = ();

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(_: S, _: &Side, _: &Affine) {}

    #[cfg_attr(not(unoptimized), inline(always))]
    fn decode<S: Simd>(_: S, (): &(), bytes: S::u32s) -> S::f32s {
        S::f32s::from_bits(bytes)
    }
}

pub(crate) struct Half;

impl Decode for Half {
    type Constants<S: Simd> = ();

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(_: S, _: &Side, _: &Affine) {}

    #[cfg_attr(not(unoptimized), inline(always))]
    fn decode<S: Simd>(simd: S, (): &(), bytes: S::u32s) -> S::f32s {
        from_half(simd, bytes)
    }
}

/// A float of 10 or 11 bits is a half float without its sign and its lowest bits.
pub(crate) struct UnsignedFloat;

impl Decode for UnsignedFloat {
    type Constants<S: Simd> = [S::u32s; 3];

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, side: &Side, _: &Affine) -> [S::u32s; 3] {
        [
            side.shift(simd),
            side.ones(simd),
            S::u32s::splat(simd, 15) - side.bits(simd),
        ]
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn decode<S: Simd>(
        simd: S,
        &[shift, ones, missing_bits]: &[S::u32s; 3],
        bytes: S::u32s,
    ) -> S::f32s {
        from_half(simd, ((bytes >> shift) & ones) << missing_bits)
    }
}

/// Each lane holds the whole word.
pub(crate) struct SharedExponent;

impl Decode for SharedExponent {
    type Constants<S: Simd> = [S::u32s; 2];

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, side: &Side, _: &Affine) -> [S::u32s; 2] {
        let shift = side.shift(simd);
        [
            side.ones(simd) << shift,
            S::u32s::splat(simd, 127 - 24) - shift,
        ]
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn decode<S: Simd>(_: S, &[mask, bias]: &[S::u32s; 2], words: S::u32s) -> S::f32s {
        to_float::<S>(words & mask) * S::f32s::from_bits(((words >> EXPONENT_SHIFT) + bias) << 23)
    }
}
