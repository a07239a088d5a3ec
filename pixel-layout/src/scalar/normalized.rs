//! Normalised integers: unsigned, signed, and signed by the legacy rule.

use super::low_bits;
use crate::number::clamp_unit;
use crate::{Encoding, Field};

/// The denominator of a normalised field's value.
pub(crate) const fn denominator(field: Field) -> u32 {
    low_bits(field.bits() - matches!(field.encoding(), Encoding::Snorm) as u32)
}

/// The value of a normalised field: `numerator / (2^bits − 1)`, from −1 to 1.
#[derive(Clone, Copy)]
pub(crate) struct Fraction {
    pub(super) numerator: i64,
    pub(super) bits: u32,
}

impl Fraction {
    #[inline]
    pub(super) fn unorm(code: u32, bits: u32) -> Self {
        Self {
            numerator: code.into(),
            bits,
        }
    }

    #[inline]
    pub(super) fn snorm(code: i64, bits: u32) -> Self {
        Self {
            numerator: code.max(-i64::from(low_bits(bits - 1))),
            bits: bits - 1,
        }
    }

    #[inline]
    pub(super) fn legacy_snorm(code: i64, bits: u32) -> Self {
        Self {
            numerator: 2 * code + 1,
            bits,
        }
    }

    /// The numerator and the denominator.
    #[inline]
    pub(super) fn wide_parts(self) -> (f64, f64) {
        (self.numerator as f64, f64::from(low_bits(self.bits)))
    }

    #[inline]
    pub(super) fn to_f64(self) -> f64 {
        self.numerator as f64 / f64::from(low_bits(self.bits))
    }

    /// The numerator and the denominator, which are exact for up to 24 bits.
    #[inline]
    pub(super) fn parts(self) -> (f32, f32) {
        (self.numerator as i32 as f32, low_bits(self.bits) as f32)
    }

    #[inline]
    pub(super) fn to_f32(self) -> f32 {
        if self.bits <= f32::MANTISSA_DIGITS {
            self.parts().0 / self.parts().1
        } else {
            (self.numerator as f64 * reciprocal_for_f32(low_bits(self.bits))) as f32
        }
    }

    #[inline(always)]
    fn rescale(self, magnitude: u64, bits: u32) -> u32 {
        Rescaler::new(self.bits, bits).apply(magnitude)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn to_unorm(self, bits: u32) -> u32 {
        self.rescale(self.numerator.max(0).cast_unsigned(), bits)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn to_snorm(self, bits: u32) -> i64 {
        let magnitude = i64::from(self.rescale(self.numerator.unsigned_abs(), bits - 1));
        if self.numerator < 0 {
            -magnitude
        } else {
            magnitude
        }
    }

    /// `round(((2^bits − 1) × value − 1) / 2)`, ties to even.
    #[inline]
    pub(super) fn to_legacy_snorm(self, bits: u32) -> i64 {
        let scaled = i128::from(self.numerator) * i128::from(low_bits(bits));
        let divisor = 2 * i128::from(low_bits(self.bits));
        let floor = scaled.div_euclid(divisor) as i64;
        // A whole quotient less 1/2 is a tie between the quotient and the number below.
        if scaled % divisor == 0 {
            floor & !1
        } else {
            floor
        }
    }
}

/// `round(code / (2^from − 1) × (2^to − 1))`. The divisor is odd, so nothing ties.
#[derive(Clone, Copy)]
pub(super) enum Rescaler {
    Whole { factor: u64 },
    Short { factor: u32, shift: u32 },
    Long { factor: u64, shift: u32 },
    Divided { from: u64, to: u64 },
}

impl Rescaler {
    #[inline(always)]
    pub(super) fn new(from_bits: u32, to_bits: u32) -> Self {
        let (from, to) = (u64::from(low_bits(from_bits)), u64::from(low_bits(to_bits)));
        let shift = 2 * from_bits;
        if to.is_multiple_of(from) {
            return Self::Whole { factor: to / from };
        } else if shift + to_bits > 64 {
            return Self::Divided { from, to };
        }
        // The remainder is `to % from`, some 2^k − 1 under half of `from`. So the factor is off by
        // less than 1/2, and the quotient by less than 1 / (2 × from), which is the least distance
        // of the exact quotient from a tie.
        let factor = (to << shift) / from;
        if shift + to_bits <= 32 {
            Self::Short {
                factor: factor as u32,
                shift,
            }
        } else {
            Self::Long { factor, shift }
        }
    }

    #[inline(always)]
    pub(super) fn apply(&self, code: u64) -> u32 {
        match *self {
            Self::Whole { factor } => (code * factor) as u32,
            Self::Short { factor, shift } => (code as u32 * factor + (1 << (shift - 1))) >> shift,
            Self::Long { factor, shift } => ((code * factor + (1 << (shift - 1))) >> shift) as u32,
            Self::Divided { from, to } => ((code * to + from / 2) / from) as u32,
        }
    }
}

/// The factor for bit replication: ones that lie `bits` apart from bit `first` down, one for each copy of a code
/// that `wanted` bits need. Five bits to eight: `0b1_00001` from bit 5.
pub(crate) const fn repeater(bits: u32, wanted: u32, first: u32) -> u64 {
    let mut ones = 0;
    super::few!(copy in 0..wanted.div_ceil(bits) => { ones |= 1 << (first - copy * bits) });
    ones
}

/// The first `to_bits` bits of a code that is repeated without end if it `repeats`, and else followed by zeros.
#[inline(always)]
pub(super) fn bitwise(from_bits: u32, to_bits: u32, repeats: bool) -> impl Fn(u32) -> u32 {
    let wanted = if repeats { to_bits } else { 1 };
    let factor = repeater(from_bits, wanted, u64::BITS - from_bits);
    move |code| ((code as u64 * factor) >> (u64::BITS - to_bits)) as u32
}

/// Clamps to [`least`, 1]; NaN gives 0.
pub(super) fn clamped(value: f64, least: f64) -> f64 {
    match value {
        _ if value > least => value.min(1.0),
        _ if value.is_nan() => 0.0,
        _ => least,
    }
}

/// The code in a normalised field that is nearest to an `f64`.
pub(super) fn nearest_normalized(value: f64, field: Field) -> u32 {
    let is_unsigned = field.encoding() == Encoding::Unorm;
    let value = clamped(value, if is_unsigned { 0.0 } else { -1.0 });
    let is_legacy = field.encoding() == Encoding::LegacySnorm;
    let unit = f64::from(denominator(field)) / if is_legacy { 2.0 } else { 1.0 };
    let nearest = libm::fma(value, unit, ROUND_F64);
    // The legacy rule comes to rounding down.
    let is_above = is_legacy && libm::fma(value, unit, ROUND_F64 - nearest) < 0.0;
    (nearest.to_bits() as u32).wrapping_sub(is_above.into()) & low_bits(field.bits())
}

/// A factor that makes `(c as f64 * factor) as f32` the nearest `f32` to `c / denominator`, for a
/// denominator of `2^n − 1`.
///
/// The quotient can lie within `f64`'s precision below a tie of `f32`, but never so near above
/// a tie. So a factor that is slightly too small always lands on the right side.
#[inline]
pub(crate) const fn reciprocal_for_f32(denominator: u32) -> f64 {
    (1.0 - 2.0 * f64::EPSILON) / denominator as f64
}

/// Added to an `f64` of small magnitude, this leaves the nearest integer in the low bits.
pub(crate) const ROUND_F64: f64 = (3_u64 << 51) as f64;

/// `round(value × (2^bits − 1))`, ties to even, for a value from −1 to 1.
#[inline(always)]
fn scale_and_round(value: f32, bits: u32) -> i32 {
    let value = value as f64;
    if bits <= f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS {
        return (value * ((1 << bits) - 1) as f64 + ROUND_F64).to_bits() as i32;
    }
    // The product needs more bits than an `f64` has: take it as value × 2^bits − value.
    let shifted = value * (1_u64 << bits) as f64;
    let whole = (shifted + ROUND_F64) - ROUND_F64;
    (whole + ROUND_F64 + ((shifted - whole) - value)).to_bits() as i32
}

#[inline]
fn clamp_signed(value: f32) -> f32 {
    if value.is_nan() {
        0.0
    } else {
        value.clamp(-1.0, 1.0)
    }
}

#[inline(always)]
pub(super) fn float_to_unorm(value: f32, bits: u32) -> u32 {
    scale_and_round(clamp_unit(value), bits) as u32
}

#[inline]
pub(super) fn float_to_snorm(value: f32, bits: u32) -> i64 {
    scale_and_round(clamp_signed(value), bits - 1).into()
}

/// `round(((2^bits − 1) × value − 1) / 2)`, which for a float is `floor((2^bits − 1) × value / 2)`:
/// the only tie is at 0, and goes to 0.
#[inline]
pub(super) fn float_to_legacy_snorm(value: f32, bits: u32) -> i64 {
    let half = f64::from(clamp_signed(value)) / 2.0;
    let shifted = half * (1_u64 << bits) as f64;
    let nearest = ((shifted - half) + ROUND_F64) - ROUND_F64;
    nearest as i64 - i64::from(shifted - nearest < half)
}
