//! The vector loops on packed cells.
//!
//! A bundle is as many cells as fit a segment, and give no part more than eight samples. To unpack a part, a shuffle
//! gives each lane the two bytes that hold its sample's low bits, a multiplication lifts the bits to the lane's top,
//! and one shift brings all down. A second shuffle adds the top byte, where that lies apart. For the second sample
//! of MIPI's `10 20 30 40 e4` that is `0x00E4` → `0x4000` → `1`, and `0x20 << 2 | 1` is 129. Packing goes the other way.

use crate::Rounding;
use crate::kernel::Level;
use crate::kernel::field::ShortScale;
use crate::kernel::instructions::{
    SEGMENT, ZERO, load_segments, mul_high, repeat, shuffle, store, store_segments, unhoisted,
};
use crate::kernel::level::vectorized;
use crate::scalar::packing::Packing;
use crate::scalar::{bits, each, low_bits};
use core::mem::take;
use fearless_simd::prelude::*;

pub(super) struct Bundle {
    packing: Packing,
    /// The bytes of a packed bundle.
    size: usize,
    parts: [PartTables; 3],
}

/// The shuffles and factors of one part.
#[derive(Clone, Copy)]
struct PartTables {
    /// The bytes of the part's words in one bundle.
    size: usize,
    /// For each lane, the bytes with its low bits, and its top byte.
    lows: [u8; SEGMENT],
    tops: [u8; SEGMENT],
    /// The powers of two that take the low bits to the lane's top, and from its bottom to their place.
    lifts: [u16; 8],
    places: [u16; 8],
    /// For each packed byte, up to four bytes of placed low bits, and then a top byte.
    pieces: [[u8; SEGMENT]; 5],
}

impl Bundle {
    /// For cells of `size` bytes and `groups` groups, whose words belong to `parts`. `None` if a bundle has no room
    /// for a cell, or a sample touches three bytes.
    pub(super) fn new(
        packing: Packing,
        parts: &[u8],
        (groups, size): (usize, usize),
    ) -> Option<Self> {
        let own = |part: u8| parts.iter().filter(|&&other| other == part).count();
        let cells = (SEGMENT / size).min(8 / (groups * own(0).max(own(1)).max(own(2))));
        let none = PartTables {
            size: 0,
            lows: [ZERO; _],
            tops: [ZERO; _],
            lifts: [0; _],
            places: [0; _],
            pieces: [[ZERO; _]; _],
        };
        let mut bundle = Self {
            packing,
            size: cells * size,
            parts: [none; 3],
        };
        let low_bits = packing.low_bits();
        let is_lsb_first = packing.is_lsb_first();
        let (mut cell, mut index) = (0, 0);
        for &part in parts.iter().cycle().take(cells * groups * parts.len()) {
            let part_tables = &mut bundle.parts[usize::from(part)];
            let (first, last, shift) = bits::span(packing.start(index), low_bits, is_lsb_first);
            if last > first + 1 {
                return None;
            }
            let word = part_tables.size;
            part_tables.lifts[word / 2] = 1 << (16 - low_bits - shift);
            part_tables.places[word / 2] = 1 << shift;
            for half in 0..=last - first {
                let byte = cell
                    + if is_lsb_first {
                        first + half
                    } else {
                        last - half
                    };
                let piece = part_tables
                    .pieces
                    .iter_mut()
                    .find(|piece| piece[byte] == ZERO)?;
                (part_tables.lows[word + half], piece[byte]) = (byte as u8, (word + half) as u8);
            }
            if low_bits < packing.bits() {
                (
                    part_tables.tops[word + 1],
                    part_tables.pieces[4][cell + index],
                ) = ((cell + index) as u8, word as u8);
            }
            (part_tables.size, index) = (word + 2, index + 1);
            if index == packing.cell().0 {
                (cell, index) = (cell + packing.cell().1, 0);
            }
        }
        (cells > 0).then_some(bundle)
    }

    fn has_tops(&self) -> bool {
        self.packing.low_bits() < self.packing.bits()
    }

    /// Fills the words of one or three parts from `cells`, which may go on after them.
    #[inline(never)]
    pub(super) fn unpack(&self, level: Level, widens: bool, cells: &[u8], words: &mut [&mut [u8]]) {
        macro_rules! with {
            ($from_top:literal, $words:expr) => {
                vectorized!(only AVX2: level, simd => self.unpack_with::<_, _, $from_top>(simd, widens, cells, $words))
            };
        }
        match (words, widens || self.has_tops()) {
            ([a, b, c], false) => with!(false, [a, b, c]),
            ([a, b, c], true) => with!(true, [a, b, c]),
            (words, false) => with!(false, [words[0]]),
            (words, true) => with!(true, [words[0]]),
        }
    }

    /// Fills `cells` from the words of one or three parts, which may go on after them.
    #[inline(never)]
    pub(super) fn pack(&self, level: Level, words: &[&[u8]], cells: &mut [u8]) {
        match *words {
            [a, b, c] => {
                vectorized!(only AVX2: level, simd => self.pack_with(simd, [a, b, c], cells))
            }
            _ => vectorized!(only AVX2: level, simd => self.pack_with(simd, [words[0]], cells)),
        }
    }

    /// With `FROM_TOP`, a sample is put together at the top of its lane, as top bytes and widening need it.
    #[inline(always)]
    fn unpack_with<S: Simd, const K: usize, const FROM_TOP: bool>(
        &self,
        simd: S,
        widens: bool,
        cells: &[u8],
        words: [&mut [u8]; K],
    ) {
        let (low, bits, mut sizes) = (self.packing.low_bits(), self.packing.bits(), [0; K]);
        let mut tables = [[S::u16s::splat(simd, 0); 3]; K];
        each!(part in 0..K => {
            let part_tables = &self.parts[part];
            (sizes[part], tables[part]) = (part_tables.size, [repeat(simd, &part_tables.lows), repeat(simd, &part_tables.lifts), repeat(simd, &part_tables.tops)]);
        });
        let rescale = ShortScale::new(bits, 16, Rounding::Nearest);
        let factor = S::u16s::splat(simd, rescale.factor);
        let factor = unhoisted(&factor);
        let unpacked = inlined!(|[bytes]: [S::u8s; 1], part: usize| {
            let [lows, lifts, tops] = tables[part];
            let lifted = shuffle::<S, S::u16s>(bytes, lows.to_bytes()) * lifts;
            if !FROM_TOP {
                return (lifted >> (16 - bits)).to_bytes();
            }
            let top = lifted >> (bits - low) | shuffle::<S, S::u16s>(bytes, tops.to_bytes());
            if !widens {
                return (top >> (16 - bits)).to_bytes();
            }
            let top = top & u16::MAX << (16 - bits);
            (top + rescale.rounded::<S>(mul_high(simd, top, *factor))).to_bytes()
        });
        each_bundle(simd, ([cells], [self.size]), (words, sizes), unpacked);
    }

    #[inline(always)]
    fn pack_with<S: Simd, const K: usize>(&self, simd: S, words: [&[u8]; K], cells: &mut [u8]) {
        let (bits, has_tops, mut sizes) = (self.packing.low_bits(), self.has_tops(), [0; K]);
        let mut tables = [[S::u8s::splat(simd, 0); 6]; K];
        each!(part in 0..K => {
            (sizes[part], tables[part][5]) = (self.parts[part].size, repeat(simd, &self.parts[part].places));
            each!(i in 0..5 => { tables[part][i] = repeat(simd, &self.parts[part].pieces[i]) });
        });
        let packed = inlined!(|words: [S::u8s; K], _| {
            let mut bytes = S::u8s::splat(simd, 0);
            each!(part in 0..K => {
                let (samples, table) = (S::u16s::from_bytes(words[part]), &tables[part]);
                let placed = (samples & low_bits(bits) as u16) * S::u16s::from_bytes(table[5]);
                let piece = inlined!(|i: usize| shuffle::<S, S::u8s>(placed, table[i]));
                bytes |= piece(0) | piece(1);
                // Only where the tops lie apart do more than two samples share a byte.
                if has_tops {
                    bytes |= piece(2) | piece(3) | shuffle::<S, S::u8s>(samples >> bits, table[4]);
                }
            });
            bytes
        });
        each_bundle(simd, (words, sizes), ([cells], [self.size]), packed);
    }
}

/// Fills the outputs, and nothing beside them. Each slice comes with the bytes from one of its bundles to the next,
/// and `convert` takes the number of an output.
#[inline(always)]
fn each_bundle<S: Simd, const K: usize, const N: usize>(
    simd: S,
    (mut inputs, from): ([&[u8]; K], [usize; K]),
    (mut outputs, to): ([&mut [u8]; N], [usize; N]),
    convert: impl Fn([S::u8s; K], usize) -> S::u8s,
) {
    // The bytes that are checked to exist at a time. With several outputs, more would need too many registers.
    let stretch = if N == 1 { 128 } else { 2 * S::u8s::LEN };
    let len = S::u8s::LEN;
    let segments = S::u8s::LEN / SEGMENT;
    let mut vectors = [S::u8s::splat(simd, 0); K];
    let from = inlined!(|k: usize| from[k].min(SEGMENT));
    let to = inlined!(|n: usize| to[n].min(SEGMENT));
    while outputs.iter().all(|it| it.len() >= stretch)
        && inputs.iter().all(|it| it.len() >= stretch)
    {
        for i in (0..stretch / len).map(|i| i * segments) {
            each!(k in 0..K => { vectors[k] = load_segments(simd, &inputs[k][..stretch][i * from(k)..], from(k)) });
            each!(n in 0..N => {
                let output = &mut outputs[n][..stretch][i * to(n)..];
                if N == 1 && to(n) == SEGMENT {
                    store::<S>(convert(vectors, n), output);
                } else {
                    store_segments::<S>(convert(vectors, n), output, to(n));
                }
            });
        }
        each!(k in 0..K => { inputs[k] = &inputs[k][stretch / SEGMENT * from(k)..] });
        each!(n in 0..N => { outputs[n] = &mut take(&mut outputs[n])[stretch / SEGMENT * to(n)..] });
    }
    // Vector by vector, and through a copy where a slice ends within one.
    let mut copy = [0; 2 * SEGMENT];
    while !outputs[0].is_empty() {
        each!(k in 0..K => {
            let input = inputs[k];
            if input.len() < len {
                copy[..input.len()].copy_from_slice(input);
            }
            vectors[k] = load_segments(simd, if input.len() < len { &copy } else { input }, from(k));
            inputs[k] = &input[input.len().min(segments * from(k))..];
        });
        each!(n in 0..N => {
            let output = take(&mut outputs[n]);
            let (is_short, done) = (output.len() < len, output.len().min(segments * to(n)));
            store_segments::<S>(convert(vectors, n), if is_short { &mut copy } else { &mut *output }, to(n));
            if is_short {
                output[..done].copy_from_slice(&copy[..done]);
            }
            outputs[n] = &mut output[done..];
        });
    }
}
