//! The sRGB curve, in operations that give the same bits on every CPU.
//!
//! Both ways are within 4 × 10^−7 of the exact value, relatively, and exact at black and white.

use super::lanes::polynomial;
use super::{Lanes, each};

/// The slope of the straight part, and where the straight part ends in encoded values and in linear light.
const SLOPE: f32 = 12.92;
const ENCODED_KNEE: f32 = 0.04045;
const LINEAR_KNEE: f32 = 0.003_130_8;

/// `(value + 0.055) / 1.055` is `(200 × value + 11) / 211`, whose constants are exact.
const BASE: [f32; 2] = [200.0, 11.0];

/// A float's bits are about its logarithm, so the bits of `base^(−1/5)` are about 6/5 of the bits of 1,
/// less a fifth of the base's bits. The offset is tuned so that white comes out exact.
const ROOT_GUESS: [f32; 2] = [-0.2, 0x4C32_0F00 as f32];

/// `(1 − e)^(−3/5) / 211^2.4` for `e` from −0.39 to 0.03, interpolated at Chebyshev's nodes.
const ROOT_CORRECTION: [f32; 7] = [
    2.985_001_7e-7,
    6.992_184e-7,
    9.456_790_6e-7,
    1.094_208_6e-6,
    1.267_383_5e-6,
    1.584_432e-6,
    2.640_718_5e-6,
];

/// `NUMERATOR / DENOMINATOR` is the minimax fit of `(curve − t) / (1 − t)`, where `t` is the square root of linear light.
const NUMERATOR: [f32; 6] = [
    0.012_942_743,
    0.283_767_58,
    0.245_001_93,
    0.014_916_524,
    -0.003_295_032_3,
    -9.735_025e-5,
];
const DENOMINATOR: [f32; 5] = [1.0, 2.407_565, 1.063_415_6, 0.105_646_58, 0.001_855_276_9];

/// With `y` near `base^(−1/5)` and `e = 1 − base × y^5`, `base^2.4` is `base^3 × y^3 × (1 − e)^(−3/5)`.
#[inline(always)]
pub(crate) fn to_linear<L: Lanes>(on: L, value: L::Real) -> L::Real {
    let base = polynomial(on, value, BASE);
    let y = on.scale_bits(base, ROOT_GUESS);
    let (product, square) = (base * y, y * y);
    let e = on.in_step(on.fused(product * -1.0, square * square, on.real(1.0)));
    let curve = base * base * (product * square * polynomial(on, e, ROOT_CORRECTION));
    let above_knee = on.real(const { ENCODED_KNEE.next_up() });
    on.if_less(value, above_knee, [value * (1.0 / SLOPE), curve])
}

#[inline(always)]
pub(crate) fn from_linear<L: Lanes>(on: L, value: L::Real) -> L::Real {
    let linear = on.clamp_unit(value);
    let t = on.root(linear);
    let correction = polynomial(on, t, NUMERATOR) / polynomial(on, t, DENOMINATOR);
    let curve = on.fused(on.real(1.0) - t, correction, t);
    on.if_less(linear, on.real(LINEAR_KNEE), [linear * SLOPE, curve])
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
