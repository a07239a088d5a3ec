//! The kernel from bytes to unsigned normalised fields in a word of up to 32 bits.
//!
//! Each pixel has a 32-bit lane in two vectors: one for the word's two lower fields, and one for the
//! upper two. A rounding multiplication scales each byte, and a dot product joins each pair.

use super::instructions::{BLOCK, ZERO, add_dot_products, dot_products, mul_round};
use super::route::{EMPTY, IDENTITY, Route, Table, Zeroing};
use super::stream::{Frame, Transform, stream};
use super::wiring::{Wiring, for_each_lane, is_whole_bytes, tile_indices};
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
    /// `(2^bits − 1) / 255` is `whole / place + fraction / 2^15`. Each holds both fields of a pair.
    whole: [u32; 2],
    fraction: [u32; 2],
    /// The value of each field's lowest bit within its pair.
    place: [u32; 2],
    upper_shift: u32,
    /// The fields that the source lacks.
    constants: u32,
    scatter: Table,
}

/// `round((2^bits − 1) / 255 × 2^15)`. Tests show it exact for every byte.
const FRACTIONS: [u16; 9] = {
    let mut fractions = [0x7FFF; 9];
    each!(bits in 0..8 => { fractions[bits as usize] = (((low_bits(bits) << 15) + 127) / 255) as u16 });
    fractions
};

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
        let mut is_general = wiring.target_size > 2 || wires.len() < wiring.target.fields().len();
        each!(i in 0..wires.len() => {
            let (Some(from), to) = (wires[i].from, wires[i].to) else { return None };
            let unorm = matches!((from.encoding(), to.encoding()), (Encoding::Unorm, Encoding::Unorm));
            if !unorm || from.bits() != 8 || !is_whole_bytes(from) || to.bits() > 15 {
                return None;
            }
            each!(other in 0..wires.len() => { ranks[i] += (wires[other].to.offset() < to.offset()) as usize });
            offsets[ranks[i]] = to.offset();
            is_general |= to.bits() > 8;
        });
        // With fewer than four fields, the lower pair may do with one.
        let base = if is_general { offsets[0] & !7 } else { 0 };
        let skips_one =
            is_general && wires.len() > 1 && wires.len() < 4 && offsets[1] - base > HIGHEST_PLACE;
        let upper_base = if is_general {
            offsets[2 - skips_one as usize]
        } else {
            0
        };

        // In a short word any two fields can be a pair, so even and odd bytes will do.
        let by_parity = !is_general
            && wiring.source_size == 4
            && !matches!(Model::of(wiring.source), Model::Luminance);
        let frame = wiring.frame(4);
        let (mut gather, mut whole, mut fraction, mut place) =
            ([u32::from_le_bytes([ZERO; 4]); 2], [0; 2], [0; 2], [0; 2]);
        each!(i in 0..wires.len() => {
            let (Some(from), to) = (wires[i].from, wires[i].to) else { return None };
            let source_byte = memory_byte(wiring.source, from.offset() as usize / 8);
            let slot = if by_parity { source_byte % 2 * 2 + source_byte / 2 } else { ranks[i] + (skips_one && ranks[i] > 0) as usize };
            let (pair, side) = (slot / 2, 16 * (slot % 2));
            let lowest_bit = to.offset() - if pair == 0 { base } else { upper_base };
            if is_general && lowest_bit + to.bits().saturating_sub(8) > HIGHEST_PLACE {
                return None;
            }
            place[pair] |= 1 << lowest_bit << side;
            if to.bits() > 8 {
                // 2^bits − 1 = 255 × 2^(bits − 8) + 2^(bits − 8) − 1
                whole[pair] |= 1 << (to.bits() - 8) << lowest_bit << side;
            }
            fraction[pair] |= (FRACTIONS[(to.bits() as usize - 1) % 8 + 1] as u32) << side;
            gather[pair] ^= (source_byte as u32 ^ ZERO as u32) << side;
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
            kernel: match (is_general, by_parity) {
                (true, _) => entry!(FromBytes, kernel::<true, false>),
                (_, true) => entry!(FromBytes, kernel::<false, true>),
                _ => entry!(FromBytes, kernel::<false, false>),
            },
            frame,
            gather: [
                for_each_lane(gather[0], frame.source_size),
                for_each_lane(gather[1], frame.source_size),
            ],
            whole,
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

/// Unless `GENERAL`, the word has at most 16 bits, no constant and no field of more than 8 bits.
/// `BY_PARITY` if the pairs
/// are the even and the odd bytes of a four-byte pixel.
fn kernel<const GENERAL: bool, const BY_PARITY: bool>(
    level: Level,
    from_bytes: &FromBytes,
    run: &mut Run<'_>,
) {
    dispatch!(level, simd => pack::<_, GENERAL, BY_PARITY>(simd, from_bytes, run));
}

#[cfg_attr(not(unoptimized), inline(always))]
fn pack<S: Simd, const GENERAL: bool, const BY_PARITY: bool>(
    simd: S,
    from_bytes: &FromBytes,
    run: &mut Run<'_>,
) {
    let frame = from_bytes.frame;
    let vectors = Vectors::<S, GENERAL, BY_PARITY> {
        lower: Pair::new(simd, from_bytes, 0),
        upper: Pair::new(simd, from_bytes, 1),
        upper_shift: from_bytes.upper_shift,
        constants: S::u32s::splat(simd, from_bytes.constants),
        scatter: Route::scatter(simd, frame, &from_bytes.scatter),
        is_in_place: GENERAL
            && from_bytes.scatter == IDENTITY
            && frame.target_block() == BLOCK
            && from_bytes.constants == 0,
    };
    stream::<S, 4>(simd, frame, run, &vectors);
}

struct Pair<S: Simd> {
    gather: Zeroing<S>,
    whole: S::u16s,
    fraction: S::u16s,
    place: S::u16s,
}

impl<S: Simd> Pair<S> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn new(simd: S, all: &FromBytes, pair: usize) -> Self {
        Self {
            gather: Route::gather(simd, all.frame, &all.gather[pair]).zeroing(),
            whole: S::u32s::splat(simd, all.whole[pair]).bitcast(),
            fraction: S::u32s::splat(simd, all.fraction[pair]).bitcast(),
            place: S::u32s::splat(simd, all.place[pair]).bitcast(),
        }
    }

    /// The pair's fields in their places, added to `sums` if there are any.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<const GENERAL: bool>(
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
        if GENERAL {
            add_dot_products(simd, sums, values, self.whole)
        } else {
            sums
        }
    }
}

struct Vectors<S: Simd, const GENERAL: bool, const BY_PARITY: bool> {
    lower: Pair<S>,
    upper: Pair<S>,
    upper_shift: u32,

    constants: S::u32s,
    scatter: Route<S>,
    /// Whether the lanes are the target's pixels as they are.
    is_in_place: bool,
}

impl<S: Simd, const GENERAL: bool, const BY_PARITY: bool> Transform<S>
    for Vectors<S, GENERAL, BY_PARITY>
{
    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<const N: usize>(&self, simd: S, vectors: &mut [S::u8s; N]) {
        for bytes in &mut *vectors {
            let lanes: S::u16s = bytes.bitcast();
            let (low, high) = if BY_PARITY {
                (lanes & 0xFF, lanes >> 8)
            } else {
                (
                    self.lower.gather.apply(*bytes),
                    self.upper.gather.apply(*bytes),
                )
            };
            let upper = self.upper.apply::<GENERAL>(simd, None, high);
            let upper = if GENERAL {
                upper << self.upper_shift
            } else {
                upper
            };
            *bytes = self
                .lower
                .apply::<GENERAL>(simd, Some(upper), low)
                .to_bytes();
        }
        if !self.is_in_place {
            for words in vectors {
                *words = self.scatter.apply(if GENERAL {
                    *words | self.constants.to_bytes()
                } else {
                    *words
                });
            }
        }
    }
}
