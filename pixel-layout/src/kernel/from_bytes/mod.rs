//! The kernel from bytes to unsigned normalised fields in a word of up to 32 bits.
//!
//! Each pixel has a 32-bit lane in two vectors: one for the word's two lower fields, and one for the
//! upper two. A rounding multiplication scales each byte, and a dot product joins each pair.

mod long;

pub(crate) use long::LongFromBytes;

use super::instructions::{
    BLOCK, ZERO, add_dot_products, byte_dot_products, dot_products, mul_round,
};
use super::route::{EMPTY, Gather, IDENTITY, Route, Table};
use super::stream::{Frame, Transform, stream};
use super::wiring::{Wiring, for_each_lane, is_unorm_byte, tile_indices};
use super::{Kernel, Level, Run, each, entry};
use crate::Encoding;
use crate::scalar::{Model, low_bits};
use fearless_simd::{dispatch, prelude::*};
use pixel_layout_core::__private::memory_byte;

#[derive(Clone, Copy)]
pub(crate) struct FromBytes {
    pub(crate) kernel: Kernel<Self>,
    frame: Frame,
    gather: [Table; 2],
    /// These three hold both fields of each pair. What a factor means depends on the [`Method`].
    factor: [u32; 2],
    fraction: [u32; 2],
    /// The value of each field's lowest bit within its pair.
    place: [u32; 2],
    upper_shift: u32,
    /// The fields that the source lacks.
    constants: u32,
    scatter: Table,
}

/// How bytes become fields. It is a number so that it can be a `const` parameter.
type Method = u8;

/// For a word of at most 16 bits with no constant and no field of more than 8: a route for each pair.
const SHORT: Method = 0;
/// The same from four bytes. Any two fields can be a pair, so the even and the odd bytes will do.
const SHORT_BY_PARITY: Method = 1;
/// `(2^bits − 1) / 255` is `factor × fraction / 2^15`.
const PRODUCT: Method = 2;
/// It is `factor / place + fraction / 2^15`, which is slower but has constants for every width.
const SUM: Method = 3;

/// `round((2^bits − 1) / 255 × 2^15)`. Tests show it exact for every byte.
const FRACTIONS: [u16; 9] = {
    let mut fractions = [0x7FFF; 9];
    each!(bits in 0..8 => { fractions[bits as usize] = (((low_bits(bits) << 15) + 127) / 255) as u16 });
    fractions
};

/// The whole number and the fraction of `(2^bits − 1) / 255`, as
/// `2^bits − 1 = 255 × 2^(bits − 8) + 2^(bits − 8) − 1`.
#[inline]
const fn as_sum(bits: u32) -> (u16, u16) {
    (
        if bits > 8 { 1 << (bits - 8) } else { 0 },
        FRACTIONS[(bits as usize - 1) % 8 + 1],
    )
}

/// The least factor below 128 with which some fraction is exact for every byte, and that fraction.
#[inline]
const fn as_product(bits: u32) -> Option<(u16, u16)> {
    match bits {
        ..=8 => Some((1, FRACTIONS[bits as usize])),
        9 => Some((3, 21888)),
        10 => Some((29, 4533)),
        12 => Some((17, 30954)),
        13 => Some((40, 26314)),
        14 => Some((73, 28839)),
        _ => None,
    }
}

/// The dot product is signed, so a factor of 2^15 is right only in its low 16 bits.
const HIGHEST_PLACE: u32 = 14;

impl FromBytes {
    #[inline]
    pub(crate) const fn new(wiring: &Wiring<'_>) -> Option<Self> {
        if cfg!(target_endian = "big")
            || wiring.target_size > 4
            || wiring.target.word_bits() != 8 * wiring.target_size as u32
        {
            return None;
        }
        let wires = wiring.wires();
        // Each wire's rank from the bottom of the word, and each rank's offset.
        let (mut ranks, mut offsets) = ([0; 4], [0; 4]);
        let mut is_short = wiring.target_size <= 2 && wires.len() == wiring.target.fields().len();
        let mut has_products = true;
        each!(i in 0..wires.len() => {
            let (Some(from), to) = (wires[i].from, wires[i].to) else { return None };
            if !is_unorm_byte(from) || !matches!(to.encoding(), Encoding::Unorm) || to.bits() > 15 {
                return None;
            }
            each!(other in 0..wires.len() => { ranks[i] += (wires[other].to.offset() < to.offset()) as usize });
            offsets[ranks[i]] = to.offset();
            is_short &= to.bits() <= 8;
            has_products &= as_product(to.bits()).is_some();
        });
        let has_four_bytes =
            wiring.source_size == 4 && !matches!(Model::of(wiring.source), Model::Luminance);
        let method = match (is_short, has_four_bytes, has_products) {
            (true, false, _) => SHORT,
            (true, true, _) => SHORT_BY_PARITY,
            (.., true) => PRODUCT,
            (.., false) => SUM,
        };
        // With fewer than four fields, the lower pair may do with one.
        let base = if is_short { 0 } else { offsets[0] & !7 };
        let skips_one =
            !is_short && matches!(wires.len(), 2 | 3) && offsets[1] - base > HIGHEST_PLACE;
        let upper_base = if is_short {
            0
        } else {
            offsets[2 - skips_one as usize]
        };

        let frame = wiring.frame(4);
        let (mut gather, mut factor, mut fraction, mut place) =
            ([u32::from_le_bytes([ZERO; 4]); 2], [0; 2], [0; 2], [0; 2]);
        each!(i in 0..wires.len() => {
            let (Some(from), to) = (wires[i].from, wires[i].to) else { return None };
            let source_byte = memory_byte(wiring.source, from.offset() as usize / 8);
            let slot = match method {
                SHORT_BY_PARITY => source_byte % 2 * 2 + source_byte / 2,
                _ => ranks[i] + (skips_one && ranks[i] > 0) as usize,
            };
            let (pair, side) = (slot / 2, 16 * (slot % 2));
            let lowest_bit = to.offset() - if pair == 0 { base } else { upper_base };
            let factor_bits = if method == SUM { to.bits().saturating_sub(8) } else { 0 };
            if !is_short && lowest_bit + factor_bits > HIGHEST_PLACE {
                return None;
            }
            // Any other word has one route, to the even bytes for one pair and the odd for the other.
            let (route, byte) = if is_short { (pair, side) } else { (0, side + 8 * pair) };
            let (scale, factor_shift) = match as_product(to.bits()) {
                Some(product) if method != SUM => (product, byte),
                _ => (as_sum(to.bits()), side + lowest_bit as usize),
            };
            gather[route] ^= (source_byte as u32 ^ ZERO as u32) << byte;
            factor[pair] |= (scale.0 as u32) << factor_shift;
            fraction[pair] |= (scale.1 as u32) << side;
            place[pair] |= 1 << lowest_bit << side;
        });

        // The lane holds the word from bit `base` on, going round.
        let (mut scatter, mut constants) = (EMPTY, 0);
        let defaults = wiring.constants();
        each!(byte in 0..wiring.target_size => {
            let (place, in_lane) = (memory_byte(wiring.target, byte), byte.wrapping_sub(base as usize / 8) % 4);
            scatter[place] = in_lane as u8;
            constants |= (defaults[place] as u32) << (8 * in_lane);
        });
        Some(Self {
            kernel: match method {
                SHORT => entry!(FromBytes, kernel::<SHORT>),
                SHORT_BY_PARITY => entry!(FromBytes, kernel::<SHORT_BY_PARITY>),
                PRODUCT => entry!(FromBytes, kernel::<PRODUCT>),
                _ => entry!(FromBytes, kernel::<SUM>),
            },
            frame,
            gather: [
                for_each_lane(gather[0], frame.source_size),
                for_each_lane(gather[1], frame.source_size),
            ],
            factor,
            fraction,
            place,
            upper_shift: upper_base.saturating_sub(base),
            constants,
            scatter: tile_indices(
                scatter,
                Frame {
                    source_size: 4,
                    ..frame
                },
            ),
        })
    }
}

fn kernel<const METHOD: Method>(level: Level, from_bytes: &FromBytes, run: &mut Run<'_>) {
    dispatch!(level, simd => pack::<_, METHOD>(simd, from_bytes, run));
}

#[cfg_attr(not(unoptimized), inline(always))]
fn pack<S: Simd, const METHOD: Method>(simd: S, all: &FromBytes, run: &mut Run<'_>) {
    let frame = all.frame;

    let vectors = Vectors::<S, METHOD> {
        gather: [
            Gather::new(simd, frame, &all.gather[0], METHOD == SHORT),
            Gather::new(simd, frame, &all.gather[1], METHOD == SHORT),
        ],
        pairs: [Pair::new(simd, all, 0), Pair::new(simd, all, 1)],
        upper_shift: S::u32s::splat(simd, all.upper_shift),
        constants: S::u32s::splat(simd, all.constants).to_bytes(),
        scatter: Route::scatter(simd, frame, &all.scatter),
        is_in_place: METHOD >= PRODUCT
            && all.scatter == IDENTITY
            && frame.target_block() == BLOCK
            && all.constants == 0,
    };
    stream(simd, frame, run, &vectors);
}

struct Pair<S: Simd> {
    factor: S::u16s,
    fraction: S::u16s,
    place: S::u16s,
}

impl<S: Simd> Pair<S> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn new(simd: S, all: &FromBytes, pair: usize) -> Self {
        Self {
            factor: S::u32s::splat(simd, all.factor[pair]).bitcast(),
            fraction: S::u32s::splat(simd, all.fraction[pair]).bitcast(),
            place: S::u32s::splat(simd, all.place[pair]).bitcast(),
        }
    }

    /// The pair's fields in their places, added to `sums` if there are any.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<const METHOD: Method>(
        &self,
        simd: S,
        sums: Option<S::u32s>,
        values: S::u16s,
    ) -> S::u32s {
        let fractions = mul_round(simd, values, self.fraction);
        let sums = match sums {
            Some(sums) => add_dot_products(simd, sums, fractions, self.place),
            None => dot_products::<S>(fractions, self.place),
        };
        if METHOD == SUM {
            add_dot_products(simd, sums, values, self.factor)
        } else {
            sums
        }
    }
}

struct Vectors<S: Simd, const METHOD: Method> {
    gather: [Gather<S>; 2],
    pairs: [Pair<S>; 2],
    upper_shift: S::u32s,
    constants: S::u8s,
    scatter: Route<S>,
    /// Whether the lanes are the target's pixels as they are.
    is_in_place: bool,
}

impl<S: Simd, const METHOD: Method> Transform<S> for Vectors<S, METHOD> {
    const COMMON_BLOCKS: &'static [[usize; 2]] = match METHOD {
        SHORT => &[[12, 8]],
        SHORT_BY_PARITY => &[[16, 8], [16, 4]],
        _ => &[[16, 16]],
    };

    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<const N: usize>(&self, simd: S, vectors: &mut [S::u8s; N]) {
        let ([lower, upper], is_general) = (&self.pairs, METHOD >= PRODUCT);
        for bytes in &mut *vectors {
            let lanes: S::u16s = if is_general {
                self.gather[0].apply(*bytes)
            } else {
                bytes.bitcast()
            };
            let (low, high) = match METHOD {
                SHORT => (self.gather[0].apply(*bytes), self.gather[1].apply(*bytes)),
                PRODUCT => (
                    byte_dot_products(simd, lanes, lower.factor),
                    byte_dot_products(simd, lanes, upper.factor),
                ),
                _ => (lanes & 0xFF, lanes >> 8),
            };
            let high = upper.apply::<METHOD>(simd, None, high);
            let high = if is_general {
                high << self.upper_shift
            } else {
                high
            };
            *bytes = lower.apply::<METHOD>(simd, Some(high), low).to_bytes();
        }
        if !self.is_in_place {
            for words in vectors {
                *words = self.scatter.apply(if is_general {
                    *words | self.constants
                } else {
                    *words
                });
            }
        }
    }
}
