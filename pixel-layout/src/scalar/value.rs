//! The exact value of a field, and its nearest code in another.

use super::normalized::{self, Fraction};
use super::word::Place;
use super::{integer_range, low_bits, shared_exponent, small_float};
use crate::number::{clamp_unit, floor};
use crate::{Channel, Encoding, Field};

#[derive(Clone, Copy)]
pub(super) enum Value {
    Fraction(Fraction),
    /// Every float of up to 32 bits fits an `f32` exactly.
    Float(f32),
    /// A float of 64 bits, or a scaled integer.
    Double(f64),
    Integer(i64),
    /// An unsigned integer of 64 bits.
    Long(u64),
}

impl Value {
    pub(super) const ZERO: Self = Self::Float(0.0);

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn read(place: Place, pixel: &[u8]) -> Self {
        if place.field.bits() == 64 {
            return Self::decode_long(place.field, place.word.read(pixel));
        }
        let (code, word) = (place.read(pixel), place.word.read(pixel) as u32);
        Self::decode(place.field, code, word)
    }

    /// The value of a code in a field of 64 bits.
    #[inline]
    pub(super) fn decode_long(field: Field, code: u64) -> Self {
        match field.encoding() {
            Encoding::Float => Self::Double(f64::from_bits(code)),
            Encoding::Sint => Self::Integer(code.cast_signed()),
            _ => Self::Long(code),
        }
    }

    /// The bits of the nearest value that a field of 64 bits holds.
    #[inline]
    pub(super) fn encode_long(self, field: Field) -> u64 {
        match (field.encoding(), self) {
            (Encoding::Float, _) => self.to_f64().to_bits(),
            (Encoding::Sint, _) => self.to_integer().cast_unsigned(),
            (_, Self::Long(value)) => value,
            _ => self.to_integer().max(0).cast_unsigned(),
        }
    }

    /// The value of a code in a field of up to 32 bits. Only a shared exponent needs the `word` that the code came from.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn decode(field: Field, code: u32, word: u32) -> Self {
        let bits = field.bits();
        let signed = i64::from((code << (32 - bits)).cast_signed() >> (32 - bits));
        let value = match field.encoding() {
            Encoding::Unorm => Self::Fraction(Fraction::unorm(code, bits)),
            Encoding::Snorm => Self::Fraction(Fraction::snorm(signed, bits)),
            Encoding::LegacySnorm => Self::Fraction(Fraction::legacy_snorm(signed, bits)),
            Encoding::Inverted => Self::Fraction(Fraction::unorm(code ^ low_bits(bits), bits)),
            Encoding::Uscaled => Self::Double(code.into()),
            Encoding::Sscaled => Self::Double(signed as f64),
            Encoding::Uint => Self::Integer(code.into()),
            Encoding::Sint => Self::Integer(signed),
            Encoding::Float if bits == 32 => Self::Float(f32::from_bits(code)),
            Encoding::Float => Self::Float(small_float::decode_half(code)),
            Encoding::UnsignedFloat => Self::Float(small_float::decode_unsigned(code, bits - 5)),
            _ => Self::Float(shared_exponent::decode(code, word)),
        };
        match value {
            Self::Float(index) if is_index(field) => Self::Integer(floor(index.into())),
            _ => value,
        }
    }

    /// The nearest `f32`.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn to_f32(self) -> f32 {
        match self {
            Self::Fraction(fraction) => fraction.to_f32(),
            Self::Float(value) => value,
            Self::Double(value) => value as f32,
            Self::Integer(value) => value as f32,
            Self::Long(value) => value as f32,
        }
    }

    /// An `f64` that is near enough to round on to any float narrower than `f32` as the exact value would.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn to_f64(self) -> f64 {
        match self {
            Self::Fraction(fraction) => fraction.to_f64(),
            Self::Float(value) => value.into(),
            Self::Double(value) => value,
            Self::Integer(value) => value as f64,
            Self::Long(value) => value as f64,
        }
    }

    /// The number of an index or an integer, saturating.
    #[inline]
    pub(super) fn to_integer(self) -> i64 {
        match self {
            Self::Integer(index) => index,
            Self::Long(value) => value.min(i64::MAX as u64).cast_signed(),
            _ => 0,
        }
    }

    /// The value of a normalised field times a multiple of its denominator.
    #[inline(always)]
    pub(super) fn in_units(self, unit: u32) -> f32 {
        let Self::Fraction(fraction) = self else {
            return 0.0;
        };
        let (code, denominator) = fraction.parts();
        code * (unit as f32 / denominator)
    }

    /// The bits of the nearest value that `field` holds, which is not inverted.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn encode(self, field: Field) -> u32 {
        let bits = field.bits();
        let code = match (field.encoding(), self) {
            (Encoding::Float, _) if bits == 32 => return self.to_f32().to_bits(),
            (Encoding::Float, _) => return small_float::encode_half(self.to_f64()),
            (Encoding::UnsignedFloat, _) => {
                return small_float::encode_unsigned(self.to_f64(), bits - 5);
            }
            (_, Self::Integer(index)) if is_index(field) => index & integer_range(field).1,
            (_, Self::Integer(_) | Self::Long(_)) => self
                .to_integer()
                .clamp(integer_range(field).0, integer_range(field).1),
            // The cast saturates, and makes 0 of NaN.
            (Encoding::Uscaled | Encoding::Sscaled, _) => (libm::rint(self.to_f64()) as i64)
                .clamp(integer_range(field).0, integer_range(field).1),
            (_, Self::Double(value)) => return normalized::nearest_normalized(value, field),
            (Encoding::Unorm, Self::Fraction(fraction)) => return fraction.to_unorm(bits),
            (Encoding::Unorm, Self::Float(value)) => {
                return normalized::float_to_unorm(value, bits);
            }
            (Encoding::Snorm, Self::Fraction(fraction)) => fraction.to_snorm(bits),
            (Encoding::Snorm, Self::Float(value)) => normalized::float_to_snorm(value, bits),
            (_, Self::Fraction(fraction)) => fraction.to_legacy_snorm(bits),
            (_, Self::Float(value)) => normalized::float_to_legacy_snorm(value, bits),
        };
        code as u32 & low_bits(bits)
    }
}

#[inline]
pub(crate) const fn is_index(field: Field) -> bool {
    matches!(field.channel(), Channel::Index | Channel::Stencil)
}

/// `floor(value × (2^bits − 1))`, after a clamp to [0, 1].
pub(super) fn truncated(value: Value, bits: u32) -> u32 {
    let (numerator, denominator) = match value {
        Value::Fraction(Fraction { numerator, bits }) => {
            (numerator.max(0) as u64, low_bits(bits).into())
        }
        // An `f64` that reaches the first code has no bits below 2^−85.
        Value::Double(value) => {
            let numerator = (value.clamp(0.0, 1.0) * (1_u128 << 85) as f64) as u128;
            return ((numerator * u128::from(low_bits(bits))) >> 85) as u32;
        }
        // An `f32` that reaches the first code has no bits below 2^−56.
        _ => (
            (clamp_unit(value.to_f32()) * (1_u64 << 56) as f32) as u64,
            1_u64 << 56,
        ),
    };
    (u128::from(numerator) * u128::from(low_bits(bits)) / u128::from(denominator)) as u32
}
