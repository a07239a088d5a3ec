//! Three 9-bit mantissas with one exponent, by the algorithm of `EXT_texture_shared_exponent`.

/// The largest value: 511 × 2^(31 − 24).
pub(crate) const LARGEST: f32 = 65408.0;
pub(crate) const EXPONENT_SHIFT: u32 = 27;

#[inline]
pub(crate) const fn decode(mantissa: u32, word: u32) -> f32 {
    mantissa as f32 * f32::from_bits(((word >> EXPONENT_SHIFT) + 127 - 24) << 23)
}

#[inline]
const fn clamp(value: f64) -> f64 {
    if value > 0.0 {
        value.min(LARGEST as f64)
    } else {
        0.0
    }
}

/// The nearest mantissa at this exponent. Ties go up, unlike in every other encoding.
#[inline]
const fn mantissa(value: f64, exponent: u32) -> u32 {
    (value * f64::from_bits(((1023 + 24 - exponent) as u64) << 52) + 0.5) as u32
}

#[inline]
pub(crate) const fn encode([r, g, b]: [f64; 3]) -> u32 {
    let [r, g, b] = [clamp(r), clamp(g), clamp(b)];
    let largest = r.max(g).max(b);
    let mut exponent = ((largest.to_bits() >> 52) as u32).saturating_sub(1023 - 16);
    if mantissa(largest, exponent) == 512 {
        exponent += 1;
    }
    mantissa(r, exponent)
        | mantissa(g, exponent) << 9
        | mantissa(b, exponent) << 18
        | exponent << EXPONENT_SHIFT
}
