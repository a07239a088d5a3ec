//! Logarithms and powers.

use crate::scalar::Lanes;
use crate::scalar::lanes::polynomial;
use crate::scalar::stage::ROUND_F32;

/// The minimax fit of `log2(1 + x) / x` for `1 + x` from √½ to √2. The logarithm is within 5 × 10^−8.
const LOG2: [f32; 8] = [
    -0.145_745_46,
    0.236_892_3,
    -0.250_069_5,
    0.286_707_22,
    -0.360_087_16,
    0.480_939_45,
    -0.721_357_17,
    1.442_694_8,
];

/// The minimax fit of `2^x` for `x` from −½ to ½ that is exact at 0. It is within 10^−7, relatively.
#[allow(clippy::approx_constant)]
const EXP2: [f32; 6] = [
    0.001_326_474_2,
    0.009_671_519,
    0.055_507_336,
    0.240_222_42,
    0.693_147,
    1.0,
];

/// The logarithm of a positive value that is not denormal.
#[inline(always)]
pub(super) fn log2<L: Lanes>(on: L, value: L::Real) -> L::Real {
    let [exponent, mantissa] = on.split_exponent(value);
    let x = mantissa - 1.0;
    on.fused(x, polynomial(on, x, LOG2), exponent)
}

/// `2^value`, for a value from −127, which gives 0, to 127.
#[inline(always)]
pub(super) fn exp2<L: Lanes>(on: L, value: L::Real) -> L::Real {
    // The sum's low bits are the nearest integer, with the bias of a float's exponent.
    let biased = value + on.real(ROUND_F32 + 127.0);
    polynomial(on, value - (biased - (ROUND_F32 + 127.0)), EXP2) * on.power_of_two(biased)
}

/// `base^exponent`, which must not overflow. A base of 1 gives 1, and a base below the least normal float gives 0.
#[inline(always)]
pub(super) fn power<L: Lanes>(on: L, base: L::Real, exponent: f32) -> L::Real {
    let result = exp2(on, on.larger(log2(on, base) * exponent, on.real(-127.0)));
    on.if_less(base, on.real(f32::MIN_POSITIVE), [on.real(0.0), result])
}
