//! How planes are combined. These mirror `scalar::mix` operation by operation.

use crate::kernel::lanes::encode;
use crate::scalar::mix::{REC_709, REC_709_PARTS};
use fearless_simd::prelude::*;

/// For each channel that is given as its code, the code of 1.0.
pub(super) type Units<S> = [Option<<S as Simd>::f32s>; 4];

#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn in_units<S: Simd>(codes: S::f32s, unit: Option<S::f32s>) -> S::f32s {
    match unit {
        Some(unit) => codes / unit,
        None => codes,
    }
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
            (Some(limit), _) => in_units::<S>(r + g + b, unit).min(limit),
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
        [
            (brightest - r) / divisor,
            (brightest - g) / divisor,
            (brightest - b) / divisor,
            in_units::<S>(unit.unwrap_or(S::f32s::splat(simd, 1.0)) - brightest, unit),
        ]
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
        let codes = [
            encode::mantissa::<S>(r, factor),
            encode::mantissa::<S>(g, factor),
            encode::mantissa::<S>(b, factor),
            exponent,
        ];
        per_plane!(plane => S::f32s::from_bits(codes[plane]); 0, 1, 2, 3)
    }
}

pub(super) struct FromCmyk;

impl Mix for FromCmyk {
    const INPUTS: usize = 4;
    const OUTPUTS: usize = 3;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn mix<S: Simd>(simd: S, inks: [S::f32s; 4], units: Units<S>, _: Option<f32>) -> [S::f32s; 4] {
        let one = S::f32s::splat(simd, 1.0);
        let light = per_plane!(plane => units[plane].unwrap_or(one) - inks[plane]; 0, 1, 2, 3);
        per_plane!(plane => match (units[plane], units[3]) {
            (Some(unit), Some(black)) => light[plane] * light[3] / (unit * black),
            _ => light[plane] * light[3],
        }; 0, 1, 2, 3)
    }
}
