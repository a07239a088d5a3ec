//! How planes are combined. They round wherever `scalar::mix` does, and nowhere else.

use crate::kernel::instructions::ROUND_F32;
use crate::kernel::lanes::encode;
use crate::scalar::mix::{REC_709, REC_709_PARTS, TIE_BREAKER};
use fearless_simd::prelude::*;

/// For each channel that is given as its code, the code of 1.0.
pub(super) type Units<S> = [Option<<S as Simd>::f32s>; 4];

/// `1 − code / unit`.
#[cfg_attr(not(unoptimized), inline(always))]
fn complement<S: Simd>(codes: S::f32s, unit: S::f32s) -> S::f32s {
    codes.mul_add_precise(-unit.recip(), 1.0)
}

/// From the channels of one colour model to those of another.
pub(super) trait Mix {
    const INPUTS: usize;
    const OUTPUTS: usize;

    /// With a `sum_limit`, luminance is the sum of the colours, up to that.
    fn mix<S: Simd>(
        simd: S,
        channels: [S::f32s; 4],
        units: Units<S>,
        sum_limit: Option<f32>,
    ) -> [S::f32s; 4];
}

#[cfg_attr(not(unoptimized), inline(always))]
fn finite_luminance<S: Simd>([r, g, b]: [S::f32s; 3]) -> S::f32s {
    g + ((r - g) * REC_709[0] + (b - g) * REC_709[2])
}

/// For any values.
#[cfg_attr(not(unoptimized), inline(always))]
pub(crate) fn luminance_of<S: Simd>([r, g, b]: [S::f32s; 3], sums: bool) -> S::f32s {
    if sums {
        return r + g + b;
    }
    let from_green = finite_luminance::<S>([r, g, b]);
    from_green
        .is_finite()
        .select(from_green, r * REC_709[0] + g * REC_709[1] + b * REC_709[2])
}

/// Only for colours in [0, 1].
pub(super) struct ToLuminance;

impl Mix for ToLuminance {
    const INPUTS: usize = 3;
    const OUTPUTS: usize = 1;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn mix<S: Simd>(
        _: S,
        [r, g, b, _]: [S::f32s; 4],
        [unit, ..]: Units<S>,
        sum_limit: Option<f32>,
    ) -> [S::f32s; 4] {
        let [red, green, blue] = REC_709_PARTS;
        [match (sum_limit, unit) {
            (Some(limit), Some(unit)) => ((r + g + b) / unit).min(limit),
            (Some(limit), None) => (r + g + b).min(limit),
            // Nothing is rounded before the division, fused or not.
            (None, Some(unit)) => {
                r.mul_add(red, g.mul_add(green, b * blue)) / (unit * (red + green + blue))
            }
            (None, None) => finite_luminance::<S>([r, g, b]),
        }; 4]
    }
}

/// Only for colours in [0, 1].
pub(super) struct ToCmyk;

impl Mix for ToCmyk {
    const INPUTS: usize = 3;
    const OUTPUTS: usize = 4;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn mix<S: Simd>(
        simd: S,
        [r, g, b, _]: [S::f32s; 4],
        [unit, ..]: Units<S>,
        _: Option<f32>,
    ) -> [S::f32s; 4] {
        let brightest = r.max(g).max(b);
        // Black has no ink, whatever it is divided by.
        let divisor = brightest.max(f32::MIN_POSITIVE);
        let [c, m, y, k];
        if let Some(unit) = unit {
            let share = divisor.recip();
            let whole = brightest.mul_add_precise(share, TIE_BREAKER);
            [c, m, y] = unrolled!(color => color.mul_add_precise(-share, whole); r, g, b);
            k = complement::<S>(brightest, unit);
        } else {
            [c, m, y] = unrolled!(color => (brightest - color) / divisor; r, g, b);
            k = S::f32s::splat(simd, 1.0) - brightest;
        }
        [c, m, y, k]
    }
}

pub(super) struct Unmixed;

impl Mix for Unmixed {
    const INPUTS: usize = 3;
    const OUTPUTS: usize = 3;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn mix<S: Simd>(_: S, channels: [S::f32s; 4], _: Units<S>, _: Option<f32>) -> [S::f32s; 4] {
        channels
    }
}

/// Only for colours in [0, 1]. The results are codes.
pub(super) struct ToSharedExponent;

impl Mix for ToSharedExponent {
    const INPUTS: usize = 3;
    const OUTPUTS: usize = 4;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn mix<S: Simd>(
        simd: S,
        [r, g, b, _]: [S::f32s; 4],
        _: Units<S>,
        _: Option<f32>,
    ) -> [S::f32s; 4] {
        let (exponent, factor) = encode::shared_exponent(simd, r.max(g).max(b));
        // No normalised value lies half-way between two mantissas, so any way of rounding will do.
        let [r, g, b] = unrolled!(color => color.mul_add(factor * 0.5, ROUND_F32); r, g, b);
        [r, g, b, S::f32s::from_bits(exponent)]
    }
}

pub(super) struct FromCmyk;

impl Mix for FromCmyk {
    const INPUTS: usize = 4;
    const OUTPUTS: usize = 3;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn mix<S: Simd>(simd: S, inks: [S::f32s; 4], units: Units<S>, _: Option<f32>) -> [S::f32s; 4] {
        let light = unrolled!(plane => match units[plane] {
            Some(unit) => complement::<S>(inks[plane], unit),
            None => S::f32s::splat(simd, 1.0) - inks[plane],
        }; 0, 1, 2, 3);
        unrolled!(plane => light[plane] * light[3]; 0, 1, 2, 3)
    }
}
