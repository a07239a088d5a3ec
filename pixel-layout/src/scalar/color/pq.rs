//! The perceptual quantiser of SMPTE ST 2084. Both ways clamp to [0, 1] first.
//!
//! The standard's formula subtracts nearly equal numbers, which in `f32` costs four of the seven digits. So each
//! way is a minimax fit of the form `P(t) / (P(t) + (1 − t) Q(t))`, which is exact at 1, where `t` is a root of the input.

use crate::scalar::Lanes;
use crate::scalar::lanes::polynomial;

/// The light of the value 1.0, in cd/m².
pub(crate) const PEAK: f32 = 10_000.0;

/// `P` and `Q` for the square root of light, where `t` is the value's square root.
const TO_LIGHT: ([f32; 8], [f32; 6]) = (
    [
        23.269_19,
        47.312_008,
        379.740_48,
        158.380_55,
        12.895_268,
        0.165_424_54,
        -4.428_629_8e-4,
        2.826_243e-7,
    ],
    [
        8_355.205,
        -23_870.998,
        16_655.266,
        4_626.033_7,
        173.896_8,
        1.0,
    ],
);

/// `P` and `Q` for the value, where `t` is the fourth root of light.
const FROM_LIGHT: ([f32; 8], [f32; 7]) = (
    [
        8.362_179_6e9,
        2.201_405_8e10,
        7.717_155_3e9,
        8.456_634_4e7,
        250_377.95,
        246.368_07,
        0.044_940_85,
        7.420_890_7e-7,
    ],
    [
        3.852_007_2e9,
        8.736_012e9,
        3.170_370_3e9,
        2.200_029_6e8,
        5.288_483_5e6,
        37_583.77,
        1.0,
    ],
);

/// Values below this have under 10^−15 of the peak's light, and count as black.
const BLACK: f32 = 1.5e-6;

#[inline(always)]
fn fitted<L: Lanes, const N: usize>(on: L, t: L::Real, (p, q): ([f32; 8], [f32; N])) -> L::Real {
    let numerator = polynomial(on, t, p);
    numerator / on.fused(on.real(1.0) - t, polynomial(on, t, q), numerator)
}

/// The light of a value. From the first ten-bit code on, it is within 3 × 10^−6, relatively.
#[inline(always)]
pub(super) fn to_light<L: Lanes>(on: L, value: L::Real) -> L::Real {
    let value = on.clamp_unit(value);
    let root = fitted(on, on.root(value), TO_LIGHT);
    on.if_less(value, on.real(BLACK), [on.real(0.0), root * root])
}

/// The value of a light, within 3 × 10^−7.
#[inline(always)]
pub(super) fn from_light<L: Lanes>(on: L, light: L::Real) -> L::Real {
    fitted(on, on.root(on.root(on.clamp_unit(light))), FROM_LIGHT)
}
