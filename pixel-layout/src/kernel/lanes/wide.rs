//! Conversions that need more than `f32`: wide fields, the legacy rule's ties, and scaled depth.
//!
//! Each vector of 32-bit lanes is worked on as two of `f64`.

use super::{Affine, Encode, Lanes, Operation, Side};
use crate::Encoding;
use crate::kernel::instructions::repeat;
use crate::scalar::normalized::{ROUND_F64, reciprocal_for_f32};
use fearless_simd::prelude::*;

const TWO_TO_51: f64 = (1_u64 << 51) as f64;

/// `2^51 + number`: the number's own bits below an exponent, with one bit to spare for a half.
#[cfg_attr(not(unoptimized), inline(always))]
fn offset_doubles<S: Simd>(numbers: S::u32s) -> [S::f64s; 2] {
    let (low, high) = numbers.widen();
    [
        S::f64s::from_bits((low + low) | TWO_TO_51.to_bits()),
        S::f64s::from_bits((high + high) | TWO_TO_51.to_bits()),
    ]
}

/// Runs the body for both halves of a vector.  
macro_rules! both {
    ($half:ident => $body:expr) => {
        unrolled!($half => $body; 0, 1)
    };
}

/// The code that means 1.0. By the legacy rule that is `2^(bits − 1) − 1/2`, as codes count from 1/2.
#[cfg_attr(not(unoptimized), inline(always))]
fn unit<S: Simd>(simd: S, side: &Side) -> [S::f64s; 2] {
    let ones = side.ones(simd);
    let doubles = offset_doubles::<S>(if side.encoding == Encoding::Snorm {
        ones >> 1
    } else {
        ones
    });
    let factor = if side.encoding == Encoding::LegacySnorm {
        0.5
    } else {
        1.0
    };
    both!(half => (doubles[half] - TWO_TO_51) * factor)
}

/// Reads normalised fields as the numbers that are divided by [`unit()`].
pub(super) struct Reader<S: Simd> {
    shift: S::u32s,
    ones: S::u32s,
    /// Flipping the sign bit makes a signed field an unsigned one that is too large by that bit.
    sign: S::u32s,
    least: S::u32s,
    /// What is taken from [`offset_doubles`] to leave the number.
    offset: [S::f64s; 2],
}

impl<S: Simd> Reader<S> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn new(simd: S, side: &Side) -> Self {
        let (ones, zero) = (side.ones(simd), S::u32s::splat(simd, 0));
        let sign = if side.encoding == Encoding::Unorm {
            zero
        } else {
            ones ^ (ones >> 1)
        };
        let (offset, half_step) = (offset_doubles::<S>(sign), half_step(side));
        Self {
            shift: side.shift(simd),
            ones,
            sign,
            // The lowest code means −1, as the next does.
            least: S::u32s::splat(simd, (side.encoding == Encoding::Snorm).into()),
            offset: both!(half => offset[half] - half_step),
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn read(&self, bytes: S::u32s) -> [S::f64s; 2] {
        let doubles =
            offset_doubles::<S>((((bytes >> self.shift) & self.ones) ^ self.sign).max(self.least));
        both!(half => doubles[half] - self.offset[half])
    }
}

/// By the legacy rule, code `c` counts as `c + 1/2`.
#[cfg_attr(not(unoptimized), inline(always))]
fn half_step(side: &Side) -> f64 {
    if side.encoding == Encoding::LegacySnorm {
        0.5
    } else {
        0.0
    }
}

/// The low 32 bits of numbers to which [`ROUND_F64`] was added.
#[cfg_attr(not(unoptimized), inline(always))]
fn low_words<S: Simd>([low, high]: [S::f64s; 2]) -> S::u32s {
    low.to_bits().narrow(high.to_bits())
}

/// Normalised fields or `f32` on either side, with a scale, a bias and a clamp between.
pub(super) struct Wide<const FROM_FLOAT: bool, const TO_FLOAT: bool>;

pub(super) struct WideConstants<S: Simd> {
    codes: Reader<S>,
    scale: [S::f64s; 2],
    bias: [S::f64s; 2],
    clamps: bool,
    least: f64,
    target_unit: [S::f64s; 2],
    to_legacy: bool,
    keeps_inexactness: bool,
}

/// The mantissa bits of an `f64` that an `f32` lacks.
const BEYOND_F32: u64 = (1 << (52 - 23)) - 1;

impl<const FROM_FLOAT: bool, const TO_FLOAT: bool> Operation for Wide<FROM_FLOAT, TO_FLOAT> {
    const MAY_PACK: bool = !TO_FLOAT;
    const IS_LONG: bool = true;

    type Constants<S: Simd> = WideConstants<S>;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> WideConstants<S> {
        let mut scale: [S::f64s; 2] = repeat::<S, S::f32s>(simd, &lanes.affine.scale)
            .widen()
            .into();
        if !FROM_FLOAT {
            let (unit, one) = (
                unit(simd, &lanes.source),
                if TO_FLOAT { reciprocal_for_f32(1) } else { 1.0 },
            );
            scale = both!(half => scale[half] * one / unit[half]);
        }
        WideConstants {
            codes: Reader::new(simd, &lanes.source),
            scale,
            bias: repeat::<S, S::f32s>(simd, &lanes.affine.bias)
                .widen()
                .into(),
            clamps: lanes.affine.clamp || !TO_FLOAT,
            least: if lanes.affine.clamp || lanes.target.encoding == Encoding::Unorm {
                0.0
            } else {
                -1.0
            },
            target_unit: unit(simd, &lanes.target),
            to_legacy: lanes.target.encoding == Encoding::LegacySnorm,
            keeps_inexactness: lanes.keeps_inexactness,
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<S: Simd>(simd: S, constants: &WideConstants<S>, bytes: S::u32s) -> S::u32s {
        let zero = S::f64s::splat(simd, 0.0);
        let numbers: [S::f64s; 2] = if FROM_FLOAT {
            S::f32s::from_bits(bytes).widen().into()
        } else {
            constants.codes.read(bytes)
        };
        let mut values =
            both!(half => numbers[half] * constants.scale[half] + constants.bias[half]);
        if constants.clamps {
            values = both!(half => {
                let value = values[half];
                value.simd_gt(constants.least).select(value.min(1.0), value.is_nan().select(zero, S::f64s::splat(simd, constants.least)))
            });
        }
        if TO_FLOAT {
            if constants.keeps_inexactness {
                // Truncating and setting the last bit keeps a value on its side of every coarser tie.
                values = both!(half => S::f64s::from_bits(values[half].to_bits() & !BEYOND_F32 | (BEYOND_F32 + 1)));
            }
            return values[0].narrow(values[1]).to_bits();
        }
        let unit = constants.target_unit;
        let mut nearest = both!(half => values[half].mul_add_precise(unit[half], ROUND_F64));
        if constants.to_legacy {
            // For a float, the legacy rule comes to rounding down.
            nearest = both!(half => {
                let rest = values[half].mul_sub_precise(unit[half], nearest[half] - ROUND_F64);
                rest.simd_lt(zero).select(nearest[half] - 1.0, nearest[half])
            });
        }
        low_words::<S>(nearest)
    }
}

/// Between normalised fields, at widths at which `f64` has precision to spare. The target follows
/// the modern rule.
pub(super) struct WideRescale;

impl Operation for WideRescale {
    type Constants<S: Simd> = (Reader<S>, [S::f64s; 2]);

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> Self::Constants<S> {
        let (from, to) = (unit(simd, &lanes.source), unit(simd, &lanes.target));
        let mut codes = Reader::new(simd, &lanes.source);
        if lanes.target.encoding == Encoding::Unorm {
            codes.least = codes.sign;
        }
        (codes, both!(half => to[half] / from[half]))
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<S: Simd>(_: S, (codes, ratio): &Self::Constants<S>, bytes: S::u32s) -> S::u32s {
        let numbers = codes.read(bytes);
        low_words::<S>(both!(half => numbers[half].mul_add(ratio[half], ROUND_F64)))
    }
}

/// From values in [0, 1] to normalised fields of any width, by the modern rule.
pub(crate) struct WideCodes;

impl Encode for WideCodes {
    type Constants<S: Simd> = [S::f64s; 2];

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, side: &Side, _: &Affine) -> [S::f64s; 2] {
        unit(simd, side)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn encode<S: Simd>(_: S, unit: &[S::f64s; 2], values: S::f32s) -> S::u32s {
        let values: [S::f64s; 2] = values.widen().into();
        low_words::<S>(both!(half => values[half].mul_add_precise(unit[half], ROUND_F64)))
    }
}

/// Between normalised fields of any widths and rules, with the ratio held to 106 bits.
pub(super) struct Precise;

pub(super) struct PreciseConstants<S: Simd> {
    codes: Reader<S>,
    high: [S::f64s; 2],
    low: [S::f64s; 2],
    least: f64,
    half_step: f64,
}

/// Adding and subtracting this rounds to 2^−40: coarser than any error here, and finer than any
/// distance from a tie, so that exact ties come out exact.
const SNAP: f64 = (3 << 11) as f64;

impl Operation for Precise {
    const IS_LONG: bool = true;

    type Constants<S: Simd> = PreciseConstants<S>;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> PreciseConstants<S> {
        let (from, to) = (unit(simd, &lanes.source), unit(simd, &lanes.target));
        let high = both!(half => to[half] / from[half]);
        PreciseConstants {
            codes: Reader::new(simd, &lanes.source),
            least: if lanes.target.encoding == Encoding::Unorm {
                0.0
            } else {
                f64::MIN
            },
            high,
            low: both!(half => (-high[half]).mul_add_precise(from[half], to[half]) / from[half]),
            half_step: half_step(&lanes.target),
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<S: Simd>(_: S, constants: &PreciseConstants<S>, bytes: S::u32s) -> S::u32s {
        let codes = constants.codes.read(bytes);
        low_words::<S>(both!(half => {
            let (code, high) = (codes[half].max(constants.least), constants.high[half]);
            let near = code * high + ROUND_F64;
            let rest = code.mul_sub_precise(high, near - ROUND_F64) + code * constants.low[half];
            near + ((rest + (SNAP - constants.half_step)) - SNAP)
        }))
    }
}
