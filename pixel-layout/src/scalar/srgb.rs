//! The sRGB curve, in operations that give the same bits on every CPU.
//!
//! Both ways are within 4 × 10^−7 of the exact value, relatively, and exact at black and white.

use super::each;
use super::stage::fused;
use crate::number::clamp_unit;

/// The slope of the straight part, and where that ends in encoded values and in linear light.
pub(crate) const SLOPE: f32 = 12.92;
pub(crate) const ENCODED_KNEE: f32 = 0.04045;
pub(crate) const LINEAR_KNEE: f32 = 0.003_130_8;

/// `(value + 0.055) / 1.055` is `(200 × value + 11) / 211`, whose constants are exact.
pub(crate) const BASE: [f32; 2] = [200.0, 11.0];

/// A float's bits are about its logarithm, so those of `base^(−1/5)` are about 6/5 of the bits of 1,
/// less a fifth of the base's. Of the numbers near that, this one makes white come out exact.
pub(crate) const ROOT_GUESS: [f32; 2] = [-0.2, 0x4C32_0F00 as f32];

/// `(1 − e)^(−3/5) / 211^2.4` for `e` from −0.39 to 0.03, interpolated at Chebyshev's nodes. Like the
/// other polynomials, it begins with the highest power.
pub(crate) const ROOT_CORRECTION: [f32; 7] = [
    2.985_001_7e-7,
    6.992_184e-7,
    9.456_790_6e-7,
    1.094_208_6e-6,
    1.267_383_5e-6,
    1.584_432e-6,
    2.640_718_5e-6,
];

/// Their quotient is the minimax fit of `(curve − t) / (1 − t)`, where `t` is the square root of linear light.
pub(crate) const NUMERATOR: [f32; 6] = [
    0.012_942_743,
    0.283_767_58,
    0.245_001_93,
    0.014_916_524,
    -0.003_295_032_3,
    -9.735_025e-5,
];
pub(crate) const DENOMINATOR: [f32; 5] =
    [1.0, 2.407_565, 1.063_415_6, 0.105_646_58, 0.001_855_276_9];

fn polynomial(x: f32, coefficients: &[f32]) -> f32 {
    let mut sum = coefficients[0];
    each!(i in 1..coefficients.len() => { sum = fused(sum, x, coefficients[i]) });
    sum
}

/// With `y` near `base^(−1/5)` and `e = 1 − base × y^5`, `base^2.4` is `base^3 × y^3 × (1 − e)^(−3/5)`.
pub(super) fn to_linear(value: f32) -> f32 {
    if value <= ENCODED_KNEE {
        return value * (1.0 / SLOPE);
    }
    let base = fused(value, BASE[0], BASE[1]);
    let y = fused(
        base.to_bits().cast_signed() as f32,
        ROOT_GUESS[0],
        ROOT_GUESS[1],
    );
    let y = f32::from_bits(y as u32);
    let (product, square) = (base * y, y * y);
    let e = fused(-product, square * square, 1.0);
    base * base * (product * square * polynomial(e, &ROOT_CORRECTION))
}

pub(super) fn from_linear(value: f32) -> f32 {
    let linear = clamp_unit(value);
    if linear < LINEAR_KNEE {
        return linear * SLOPE;
    }
    let t = libm::sqrtf(linear);
    fused(
        1.0 - t,
        polynomial(t, &NUMERATOR) / polynomial(t, &DENOMINATOR),
        t,
    )
}

/// The nearest `f32` to the linear light of each byte.
pub(crate) const LINEAR_OF_BYTES: [f32; 256] = {
    let mut table = [0.0; 256];
    each!(byte in 0..256 => {
        let value = byte as f64 / 255.0;
        let square = (value + 0.055) * (value + 0.055) / (1.055 * 1.055);
        // Newton's method for the fifth root.
        let mut root = 1.0;
        each!(_step in 0..10 => { root = (4.0 * root + square / (root * root * root * root)) / 5.0 });
        table[byte] = if value <= 0.04045 { value / 12.92 } else { square * root } as f32;
    });
    table
};
