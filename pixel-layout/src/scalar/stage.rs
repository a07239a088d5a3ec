//! The formulas of the stages, except mixing and the sRGB curve.

use super::normalized::{clamped, denominator, float_to_unorm, nearest_normalized};
use super::value::Value;
use super::{Lanes, One, each, is_normalized, low_bits};
use crate::Field;
use crate::transfer::Modes;

/// Added to an `f32` of magnitude below 2^22, this leaves the nearest integer in the low bits.
pub(crate) const ROUND_F32: f32 = (3 << 22) as f32;

/// `numerator / denominator` as a sum of two floats, of which the first has no bits in `dropped`.
pub(crate) const fn split_ratio(numerator: f32, denominator: u32, dropped: u32) -> [f32; 2] {
    let high = f32::from_bits((numerator / denominator as f32).to_bits() & !dropped);
    if !high.is_finite() {
        return [high, 0.0];
    }
    // The product has at most 48 bits, so the difference is exact.
    let rest = numerator as f64 - high as f64 * denominator as f64;
    [high, (rest / denominator as f64) as f32]
}

/// `scale / denominator` as two factors for a field's code. The product with the first is exact, so white stays white.
pub(crate) const fn scale_of_codes(field: Field, scale: f32) -> [f32; 2] {
    split_ratio(scale, denominator(field), low_bits(field.bits() + 1))
}

/// Whether a field has more precision than `f32` arithmetic on its codes would keep.
pub(crate) const fn is_wide(field: Field) -> bool {
    is_normalized(field) && field.bits() > 16
}

/// A field's value, scaled and biased. The scale applies to the code itself, so that it magnifies no rounding.
pub(super) fn scaled(value: Value, field: Field, scale: f32, bias: f32) -> f32 {
    match value {
        Value::Fraction(_) if is_wide(field) => scaled_wide(value, scale, bias) as f32,
        Value::Double(_) => scaled_wide(value, scale, bias) as f32,
        Value::Fraction(fraction) => {
            let ([high, low], code) = (scale_of_codes(field, scale), fraction.parts().0);
            One.fused(code, low, One.fused(code, high, bias))
        }
        _ => One.fused(value.to_f32(), scale, bias),
    }
}

fn scaled_wide(value: Value, scale: f32, bias: f32) -> f64 {
    let (numerator, denominator) = match value {
        Value::Fraction(fraction) => fraction.wide_parts(),
        // `black_box`, as qemu 7 gets the s390x instruction for a product of widened floats wrong.
        _ => (core::hint::black_box(value.to_f64()), 1.0),
    };
    numerator * f64::from(scale) / denominator + f64::from(bias)
}

/// The code in `field` of depth that is scaled, biased and perhaps clamped, all in `f64`.
pub(super) fn depth(value: Value, modes: &Modes, field: Field) -> u32 {
    let mut depth = scaled_wide(value, modes.depth_scale, modes.depth_bias);
    if modes.clamp_depth {
        depth = clamped(depth, 0.0);
    }
    match is_normalized(field) {
        true => nearest_normalized(depth, field),
        false => Value::Float(depth as f32).encode(field),
    }
}

/// An index after its shift and offset.
pub(super) fn shifted(index: i64, modes: &Modes) -> i64 {
    let shifted = match modes.index_shift {
        shift @ 0..64 => index << shift,
        shift @ -63..0 if index < 0 => i64::from(index as u32) >> -shift,
        shift @ -63..0 => index >> -shift,
        _ => 0,
    };
    shifted.wrapping_add(modes.index_offset.into())
}

/// The index that a value selects in a lookup table of `len` entries, plus [`ROUND_F32`].
#[inline(always)]
pub(crate) fn entry<L: Lanes>(on: L, value: L::Real, len: usize) -> L::Real {
    let last = on.real((len - 1) as f32);
    on.fused(on.clamp_unit(value), last, on.real(ROUND_F32))
}

#[inline(always)]
pub(crate) fn unpremultiplied<L: Lanes>(on: L, color: L::Real, alpha: L::Real) -> L::Real {
    on.if_zero(alpha, [on.real(0.0), color / alpha])
}

/// A colour laid over a background.
#[inline(always)]
pub(crate) fn over<L: Lanes>(on: L, color: L::Real, alpha: L::Real, background: f32) -> L::Real {
    on.fused(color, alpha, (on.real(1.0) - alpha) * background)
}

/// [`unpremultiplied`] from and to the values of bytes: exact, and ties go up.
pub(super) fn unpremultiplied_byte(color: f32, alpha: f32) -> f32 {
    let (color, alpha) = (float_to_unorm(color, 8), float_to_unorm(alpha, 8));
    (255 * color + alpha / 2).checked_div(alpha).unwrap_or(0) as f32 / 255.0
}

/// The value of the highest code of `bits` bits, at most 16, that is not above a value in [0, 1].
///
/// A value that `is_computed` may lie a few roundings below a code that it should be, and is lifted by that much.
#[inline(always)]
pub(crate) fn floored<L: Lanes>(on: L, value: L::Real, bits: u8, is_computed: bool) -> L::Real {
    let (unit, zero) = (low_bits(bits.into()) as f32, on.real(0.0));
    let lift = if is_computed { 4.0 * f32::EPSILON } else { 0.0 };
    let value = on.clamp_unit(value * (1.0 + lift));
    let nearest = on.fused(value, on.real(unit), on.real(ROUND_F32)) - ROUND_F32;
    let rest = on.fused(value, on.real(unit), zero - nearest);
    on.if_less(rest, zero, [nearest - 1.0, nearest]) * (1.0 / unit)
}

/// Bayer's 8 × 8 matrix of the ranks from 0 to 63.
pub(crate) const DITHER_RANKS: [[u8; 8]; 8] = {
    let mut ranks = [[0; 8]; 8];
    each!(y in 0..8 => {
        each!(x in 0..8 => {
            // The rank's bits, from the top, interleave the bits of x ^ y and of y, from the bottom.
            let mut rank = 0;
            each!(bit in 0..3 => { rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1) });
            ranks[y][x] = rank as u8;
        });
    });
    ranks
};

/// What dithering adds to a value before it is rounded: from −63/128 to 63/128 of a step.
pub(crate) const fn dither_offset(x: usize, y: usize) -> f32 {
    (DITHER_RANKS[y % 8][x % 8] as f32 - 31.5) / 64.0
}

/// The squared distance from a colour to a palette's entry. Alpha counts double, which makes it outweigh
/// all of red, green and blue.
#[inline(always)]
pub(crate) fn distance<L: Lanes>([r, g, b, a]: [L::Real; 4], entry: [f32; 4]) -> L::Real {
    let (r, g, b, a) = (r - entry[0], g - entry[1], b - entry[2], a - entry[3]);
    (r * r + g * g) + (b * b + (a + a) * (a + a))
}
