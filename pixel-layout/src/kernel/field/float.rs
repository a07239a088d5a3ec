//! From any field to any other through `f32`: decode, scale, clamp, dither, encode.
//!
//! Its normalised fields have at most 24 bits on the way in and 16 on the way out, and not the legacy
//! rule there.

use super::{Batch, Inlet, Outlet, each_batch, load_batch, map};
use crate::kernel::instructions::{
    clamp_unit, from_halves, fused, load, load_part, max_or, round_to_small_float, to_halves,
};
use crate::kernel::{Call, Loop};
use crate::scalar::shared_exponent::EXPONENT_SHIFT;
use crate::scalar::stage::{ROUND_F32, denominator, dither_offset};
use crate::scalar::{each, low_bits};
use crate::{Encoding, Field};
use fearless_simd::prelude::*;

/// From a decoded number, which for a normalised field is its numerator, to its value.
#[derive(Clone, Copy)]
pub(crate) enum Scale {
    None,
    /// `number × factor + bias`, rounded once.
    Once {
        factor: f32,
        bias: f32,
    },
    /// The same with the first factor, and then once more with the second and that result as the bias.
    Twice {
        factors: [f32; 2],
        bias: f32,
    },
}

#[derive(Clone, Copy)]
enum Decode {
    Unsigned,
    Signed {
        is_legacy: bool,
    },
    Float,
    /// A half float that fills its word.
    Half,
    /// Any other float with five bits of exponent.
    SmallFloat,
    SharedExponent,
}

#[derive(Clone, Copy)]
enum Encode {
    Unsigned,
    Signed,
    Float,
    /// A half float that fills its word.
    Half,
    HalfBesideOthers,
    UnsignedFloat,
    /// The same where no value is a tie or out of range, and none but 0 is below the least normal.
    UnsignedFloatOfFraction,
}

#[derive(Clone, Copy)]
pub(crate) struct FloatField {
    inlet: Inlet,
    outlet: Outlet,
    decode: Decode,
    encode: Encode,
    from_bits: u8,
    to_bits: u8,
    pub(crate) scale: Scale,
    /// Whether values are clamped to [0, 1] after the scale.
    pub(crate) clamps: bool,
    /// The distance between the target's values, or 0.
    pub(crate) dither: f32,
    /// Whether they are known to lie in [0, 1] when they are encoded.
    pub(crate) in_range: bool,
}

impl FloatField {
    /// The fields give only their encodings and widths.
    pub(crate) const fn new(inlet: Inlet, from: Field, to: Field, outlet: Outlet) -> Self {
        Self {
            inlet,
            outlet: outlet.prepared(),
            decode: match (from.encoding(), from.bits()) {
                (Encoding::Unorm, _) => Decode::Unsigned,
                (Encoding::Snorm, _) => Decode::Signed { is_legacy: false },
                (Encoding::LegacySnorm, _) => Decode::Signed { is_legacy: true },
                (Encoding::SharedExponent, _) => Decode::SharedExponent,
                (_, 32) => Decode::Float,
                (_, 16) if inlet.width == 2 => Decode::Half,
                _ => Decode::SmallFloat,
            },
            encode: match (to.encoding(), to.bits()) {
                (Encoding::Unorm, _) => Encode::Unsigned,
                (Encoding::Snorm, _) => Encode::Signed,
                (Encoding::UnsignedFloat, _) => Encode::UnsignedFloat,
                (_, 32) => Encode::Float,
                _ if outlet.width == 2 && outlet.is_alone() => Encode::Half,
                _ => Encode::HalfBesideOthers,
            },
            from_bits: from.bits() as u8,
            to_bits: to.bits() as u8,
            scale: Scale::None,
            clamps: false,
            dither: 0.0,
            in_range: false,
        }
    }

    /// Says that the values are those of an unsigned normalised field.
    pub(crate) const fn of_fraction(&mut self, field: Field) {
        self.in_range = true;
        if matches!(self.encode, Encode::UnsignedFloat) && denominator(field) <= 1 << 14 {
            self.encode = Encode::UnsignedFloatOfFraction;
        }
    }

    pub(crate) const fn pass(self) -> Loop {
        Loop::FloatField(entry!(FloatField, convert), self)
    }

    #[inline(always)]
    fn decode<S: Simd>(&self, simd: S, source: &[u8]) -> Batch<S::f32s> {
        let (len, shift, bits) = (
            S::u8s::LEN,
            u32::from(self.inlet.shift),
            u32::from(self.from_bits),
        );
        let mask = low_bits(bits);
        if let Decode::Half = self.decode {
            let source = &source[..2 * len];
            return map!(i in [0, 1, 2, 3] => from_halves(simd, load_part::<S, _, 2>(simd, &source[i * len / 2..])));
        }
        let words = load_batch(simd, source);
        match self.decode {
            Decode::Unsigned if shift == 0 => {
                map!(words in words => (words & mask).cast_signed().to_float())
            }
            Decode::Unsigned => {
                map!(words in words => ((words >> shift) & mask).cast_signed().to_float())
            }
            Decode::Signed { is_legacy } => {
                // The legacy rule's numerator is `2 × code + 1`. The modern one has two codes for −1.
                let (up, down) = (32 - shift - bits, 32 - bits - u32::from(is_legacy));
                let (low_bit, least) = (
                    i32::from(is_legacy),
                    -low_bits(bits - u32::from(!is_legacy)).cast_signed(),
                );
                map!(words in words => (((words << up).cast_signed() >> down) | low_bit).max(least).to_float())
            }
            Decode::SmallFloat => {
                // A float without a sign is a half float without that and its lowest bits.
                let up = if bits == 16 { 0 } else { 15 - bits };
                map!(words in words => {
                    let halves = ((words >> shift) & mask) << up;
                    from_halves(simd, halves.relaxed_narrow(halves))
                })
            }
            Decode::SharedExponent => map!(words in words => {
                let step = S::f32s::from_bits(((words >> EXPONENT_SHIFT) + (127 - 24)) << 23);
                ((words >> shift) & mask).cast_signed().to_float::<S::f32s>() * step
            }),
            Decode::Float | Decode::Half => map!(words in words => S::f32s::from_bits(words)),
        }
    }

    #[inline(always)]
    fn encode<S: Simd>(&self, simd: S, mut values: Batch<S::f32s>, target: &mut [u8]) {
        let (len, bits) = (S::u8s::LEN, u32::from(self.to_bits));
        let codes = match self.encode {
            Encode::Unsigned | Encode::Signed => {
                let is_signed = matches!(self.encode, Encode::Signed);
                if is_signed {
                    let zero = S::f32s::splat(simd, 0.0);
                    values = map!(lanes in values => lanes.is_nan().select(zero, lanes).max(-1.0).min(1.0));
                } else if !self.in_range {
                    values = map!(lanes in values => clamp_unit(simd, lanes));
                }
                // The fused multiplication rounds once, where a separate one would twice.
                let unit = S::f32s::splat(simd, low_bits(bits - u32::from(is_signed)) as f32);
                let (round, mask) = (S::f32s::splat(simd, ROUND_F32), low_bits(bits));
                map!(lanes in values => fused(simd, lanes, unit, round).to_bits() & mask)
            }
            Encode::Float => map!(lanes in values => lanes.to_bits()),
            Encode::Half => {
                for (lanes, target) in values
                    .into_iter()
                    .zip(target[..2 * len].chunks_exact_mut(len / 2))
                {
                    target
                        .copy_from_slice(&to_halves(simd, lanes).to_bytes().as_slice()[..len / 2]);
                }
                return;
            }
            Encode::HalfBesideOthers => map!(lanes in values => to_halves(simd, lanes).widen().0),
            Encode::UnsignedFloat => {
                let (dropped, infinity) = (23 + 5 - bits, S::u32s::splat(simd, 31 << (bits - 5)));
                let largest = f32::from_bits(65536_f32.to_bits().wrapping_sub(1 << dropped));
                map!(lanes in values => {
                    let finite = round_to_small_float(simd, max_or(simd, lanes, S::f32s::splat(simd, 0.0)).min(largest), dropped);
                    lanes.simd_lt(f32::INFINITY).select(finite, infinity - lanes.is_nan().to_vector().cast_unsigned())
                })
            }
            Encode::UnsignedFloatOfFraction => {
                // Taking this away changes the exponent's bias and adds half a step.
                let dropped = 23 + 5 - bits;
                let offset = ((127 - 15) << 23) - (1 << (dropped - 1));
                map!(lanes in values => (lanes.to_bits().max(offset) - offset) >> dropped)
            }
        };
        self.outlet.store(simd, codes, target);
    }
}

/// For each row of the dither pattern, enough offsets to load a batch at any column.
static DITHER_OFFSETS: [[f32; 32]; 8] = {
    let mut offsets = [[0.0; 32]; 8];
    each!(y in 0..8 => { each!(x in 0..32 => { offsets[y][x] = dither_offset(x, y) }) });
    offsets
};

#[inline(always)]
fn convert<S: Simd>(simd: S, &field: &FloatField, call: Call<'_>) {
    let [x, y] = call.context.position.map(|place| place as usize % 8);
    let offsets: &[u8] = bytemuck::cast_slice(&DITHER_OFFSETS[y][x..][..24]);
    let dither = map!(i in [0, 1, 2, 3] => load::<S, S::f32s>(simd, &offsets[i * S::u8s::LEN % 32..]) * field.dither);
    let splat = inlined!(|value| S::f32s::splat(simd, value));
    each_batch::<S>(
        call,
        [field.inlet.width, field.outlet.width],
        #[inline(always)]
        |source, target| {
            let numbers = field.decode(simd, source);
            let mut values = match field.scale {
                Scale::None => numbers,
                Scale::Once { factor, bias } => {
                    map!(lanes in numbers => fused(simd, lanes, splat(factor), splat(bias)))
                }
                Scale::Twice {
                    factors: [first, second],
                    bias,
                } => {
                    map!(lanes in numbers => fused(simd, lanes, splat(second), fused(simd, lanes, splat(first), splat(bias))))
                }
            };
            if field.clamps {
                values = map!(lanes in values => clamp_unit(simd, lanes));
            }
            if field.dither.to_bits() != 0 {
                values = map!(i in [0, 1, 2, 3] => values[i] + dither[i]);
            }
            field.encode(simd, values, target);
        },
    );
}
