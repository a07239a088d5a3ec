//! Conversions that need more than `f32`: wide fields, the legacy rule's ties, and scaled depth.
//!
//! Each side is a normalised field or an `f32`. A vector of 32-bit lanes is worked on as two of `f64`.

use super::{Inlet, Outlet, each_batch, load_batch};
use crate::kernel::instructions::fused;
use crate::kernel::{Call, Loop};
use crate::scalar::normalized::{ROUND_F64, denominator, reciprocal_for_f32};
use crate::scalar::{each, is_normalized, low_bits};
use crate::{Encoding, Field};
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(crate) enum Arithmetic {
    /// The nearest value.
    Plain,
    /// To an `f32` that rounds on to any narrower float as the exact value would.
    ForRoundingAgain,
    Scaled {
        scale: f32,
        bias: f32,
        clamps: bool,
    },
}

#[derive(Clone, Copy)]
pub(crate) struct WideField {
    inlet: Inlet,
    outlet: Outlet,
    from: Field,
    to: Field,
    arithmetic: Arithmetic,
}

impl WideField {
    pub(crate) const fn pass(
        inlet: Inlet,
        from: Field,
        arithmetic: Arithmetic,
        to: Field,
        outlet: Outlet,
    ) -> Loop {
        debug_assert!(
            (is_normalized(from) || from.bits() == 32) && (is_normalized(to) || to.bits() == 32)
        );
        let is_rescaling =
            is_normalized(from) && is_normalized(to) && matches!(arithmetic, Arithmetic::Plain);
        let settings = Self {
            inlet,
            outlet: outlet.prepared(),
            from,
            to,
            arithmetic,
        };
        let kernel = match is_rescaling {
            true => entry!(WideField, rescale, only AVX2),
            false => entry!(WideField, convert, only AVX2),
        };
        Loop::WideField(kernel, settings)
    }

    /// Runs `convert` on the numerators of a normalised source, or on the values of a float. It gives the
    /// target's codes with [`ROUND_F64`] added, or the values of a float.
    #[inline(always)]
    fn run<S: Simd>(self, simd: S, call: Call<'_>, convert: impl Fn(&mut [S::f64s; 8])) {
        const TWO_TO_52: f64 = (1_u64 << 52) as f64;
        let shift = u32::from(self.inlet.shift);
        let mask = low_bits(self.from.bits());
        let encoding = self.from.encoding();
        // Flipping the sign bit makes a signed field an unsigned one that is too large by that bit.
        let sign = if encoding == Encoding::Unorm {
            0
        } else {
            mask ^ (mask >> 1)
        };
        // The lowest code means −1, as the next does.
        let least = u32::from(encoding == Encoding::Snorm);
        let (offset, target_mask) = (TWO_TO_52 + f64::from(sign), low_bits(self.to.bits()));
        each_batch::<S>(
            call,
            [self.inlet.width, self.outlet.width],
            #[inline(always)]
            |source, target| {
                let mut words = load_batch(simd, source);
                let mut numbers = [S::f64s::splat(simd, 0.0); 8];
                if is_normalized(self.from) {
                    each!(i in 0..4 => {
                        // Below the exponent of 2^52, a number's own bits are its value.
                        let (low, high) = (((words[i] >> shift) & mask) ^ sign).max(least).widen();
                        numbers[2 * i] = S::f64s::from_bits(low | TWO_TO_52.to_bits()) - offset;
                        numbers[2 * i + 1] = S::f64s::from_bits(high | TWO_TO_52.to_bits()) - offset;
                    });
                    if encoding == Encoding::LegacySnorm {
                        update(
                            &mut numbers,
                            #[inline(always)]
                            |code| code + code + 1.0,
                        );
                    }
                } else {
                    each!(i in 0..4 => { (numbers[2 * i], numbers[2 * i + 1]) = S::f32s::from_bits(words[i]).widen() });
                }
                convert(&mut numbers);
                if is_normalized(self.to) {
                    each!(i in 0..4 => { words[i] = numbers[2 * i].to_bits().narrow(numbers[2 * i + 1].to_bits()) & target_mask });
                } else {
                    each!(i in 0..4 => { words[i] = numbers[2 * i].narrow(numbers[2 * i + 1]).to_bits() });
                }
                self.outlet.store_any(simd, words, target);
            },
        );
    }

    /// The code of 1.0. By the legacy rule code `c` counts as `c + 1/2`, so the code of 1.0 ends in a half.
    fn target_unit(&self) -> f64 {
        let is_legacy = self.to.encoding() == Encoding::LegacySnorm;
        f64::from(denominator(self.to)) * if is_legacy { 0.5 } else { 1.0 }
    }
}

#[inline(always)]
fn update<V: Copy>(vectors: &mut [V; 8], change: impl Fn(V) -> V) {
    for vector in vectors {
        *vector = change(*vector);
    }
}

/// Adding and subtracting this rounds to 2^−40: coarser than any error here, and finer than any
/// distance from a tie, so that exact ties come out exact.
const SNAP: f64 = (3 << 11) as f64;

/// Between normalised fields.
#[inline(always)]
fn rescale<S: Simd>(simd: S, &field: &WideField, call: Call<'_>) {
    let (from, to) = (f64::from(denominator(field.from)), field.target_unit());
    let (is_legacy, high) = (field.to.encoding() == Encoding::LegacySnorm, to / from);
    let low = libm::fma(-high, from, to) / from;
    let is_cut = field.to.encoding() == Encoding::Unorm && field.from.encoding() != Encoding::Unorm;
    // An exact result is at least 2^−(from + 1) from a tie, unless the target has the legacy rule.
    let is_precise_enough = !is_legacy && field.from.bits() + field.to.bits() <= 50;
    field.run(
        simd,
        call,
        #[inline(always)]
        |numbers| {
            if is_cut {
                update(
                    numbers,
                    #[inline(always)]
                    |code| code.max(0.0),
                );
            }
            if is_precise_enough {
                return update(
                    numbers,
                    #[inline(always)]
                    |code| code.mul_add(high, ROUND_F64),
                );
            }
            // The ratio is `high + low`, to 106 bits.
            let snap = if is_legacy { SNAP - 0.5 } else { SNAP };
            update(
                numbers,
                #[inline(always)]
                |code| {
                    let near = code * high + ROUND_F64;
                    let rest = fused(simd, code, S::f64s::splat(simd, high), -(near - ROUND_F64))
                        + code * low;
                    near + ((rest + snap) - SNAP)
                },
            );
        },
    );
}

/// The mantissa bits of an `f64` that an `f32` lacks.
const BEYOND_F32: u64 = (1 << (52 - 23)) - 1;

/// With a float on either side, or a scale and bias.
#[inline(always)]
fn convert<S: Simd>(simd: S, &field: &WideField, call: Call<'_>) {
    let (from_codes, to_codes) = (is_normalized(field.from), is_normalized(field.to));
    let divisor = if from_codes {
        denominator(field.from)
    } else {
        1
    };
    let reciprocal = reciprocal_for_f32(divisor);
    let unit = S::f64s::splat(simd, field.target_unit());
    let clamps = matches!(field.arithmetic, Arithmetic::Scaled { clamps: true, .. });
    let zero = S::f64s::splat(simd, 0.0);
    let least = zero - f64::from(!clamps && field.to.encoding() != Encoding::Unorm);
    field.run(
        simd,
        call,
        #[inline(always)]
        |numbers| {
            if let Arithmetic::Scaled { scale, bias, .. } = field.arithmetic {
                update(
                    numbers,
                    #[inline(always)]
                    |number| number * f64::from(scale) / f64::from(divisor) + f64::from(bias),
                );
            } else if from_codes {
                update(
                    numbers,
                    #[inline(always)]
                    |code| code * reciprocal,
                );
            }
            if let Arithmetic::ForRoundingAgain = field.arithmetic {
                // Truncating and setting the last bit keeps a value on its side of every coarser tie.
                update(
                    numbers,
                    #[inline(always)]
                    |value| S::f64s::from_bits(value.to_bits() & !BEYOND_F32 | (BEYOND_F32 + 1)),
                );
            }
            if clamps || to_codes {
                update(
                    numbers,
                    #[inline(always)]
                    |value| {
                        value
                            .simd_gt(least)
                            .select(value.min(1.0), value.is_nan().select(zero, least))
                    },
                );
            }
            if field.to.encoding() == Encoding::LegacySnorm {
                // For a float, the legacy rule comes to rounding down.
                update(
                    numbers,
                    #[inline(always)]
                    |value| {
                        let nearest = fused(simd, value, unit, zero + ROUND_F64);
                        fused(simd, value, unit, -(nearest - ROUND_F64))
                            .simd_lt(zero)
                            .select(nearest - 1.0, nearest)
                    },
                );
            } else if to_codes {
                update(
                    numbers,
                    #[inline(always)]
                    |value| fused(simd, value, unit, zero + ROUND_F64),
                );
            }
        },
    );
}
