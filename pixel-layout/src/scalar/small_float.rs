//! Floats with five bits of exponent: half, and the unsigned ones of 11 and 10 bits.

const HALF_MANTISSA: u32 = 10;
const HALF_SIGN: u32 = 0x8000;

/// The value of a code with no sign bit and `mantissa_bits` below its exponent.
#[inline]
pub(crate) const fn decode_unsigned(code: u32, mantissa_bits: u32) -> f32 {
    let aligned = code << (23 - mantissa_bits);
    match code >> mantissa_bits {
        0 => code as f32 / (1_u32 << (14 + mantissa_bits)) as f32,
        31 => f32::from_bits(aligned | f32::INFINITY.to_bits()),
        _ => f32::from_bits(aligned + ((127 - 15) << 23)),
    }
}

#[inline]
pub(super) const fn decode_half(code: u32) -> f32 {
    let magnitude = decode_unsigned(code & !HALF_SIGN, HALF_MANTISSA);
    f32::from_bits(magnitude.to_bits() | (code & HALF_SIGN) << 16)
}

/// The nearest code to a magnitude, ties to even. Past the largest finite code it gives the code of infinity.
#[inline]
const fn encode_magnitude(magnitude: f64, mantissa_bits: u32) -> u32 {
    let infinity = 31 << mantissa_bits;
    if magnitude.is_nan() {
        return infinity | 1 << (mantissa_bits - 1);
    } else if magnitude >= 65536.0 {
        return infinity;
    }
    let exponent = (magnitude.to_bits() >> 52) as u32;
    let above_denormal = exponent.saturating_sub(1023 - 14);
    // Adding a power of two whose last bit is worth one step of the target rounds to the target's steps.
    let rounder = f64::from_bits(((above_denormal + 1023 - 14 + 52 - mantissa_bits) as u64) << 52);
    (above_denormal << mantissa_bits) + (magnitude + rounder).to_bits() as u32
}

#[inline]
pub(super) const fn encode_half(value: f64) -> u32 {
    let is_negative = value.is_sign_negative();
    let sign = if is_negative { HALF_SIGN } else { 0 };
    sign | encode_magnitude(value.abs(), HALF_MANTISSA)
}

/// Negative values give 0, and finite values that are too large give the largest finite code.
#[inline]
pub(crate) const fn encode_unsigned(value: f64, mantissa_bits: u32) -> u32 {
    let code = encode_magnitude(value.abs(), mantissa_bits);
    if value <= 0.0 {
        0
    } else if value.is_finite() && code == 31 << mantissa_bits {
        code - 1
    } else {
        code
    }
}
