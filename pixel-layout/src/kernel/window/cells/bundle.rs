//! The vector loops on packed cells.
//!
//! A bundle is as many cells as fit a segment, and give no part more than eight samples. To unpack a part, a shuffle
//! gives each lane the two bytes that hold its sample's low bits, a multiplication lifts those to the lane's top,
//! and one shift brings all down. A second shuffle adds the top byte, where that lies apart. For the second sample
//! of MIPI's `10 20 30 40 e4` that is `0x00E4` → `0x4000` → `1`, and `0x20 << 2 | 1` is 129. Packing goes the other way.

use crate::Rounding;
use crate::kernel::field::Rescale;
use crate::kernel::instructions::{
    SEGMENT, ZERO, load_segments, mul_high, prefetch, repeat, shuffle, store, store_segments,
    unhoisted,
};
use crate::kernel::level::vectorized;
use crate::kernel::{CACHE_LINE, Level};
use crate::scalar::packing::Packing;
use crate::scalar::{bits, each, low_bits};
use fearless_simd::prelude::*;

pub(super) struct Bundle {
    packing: Packing,
    /// Its bytes when packed.
    size: usize,
    parts: [Lanes; 3],
}

/// The shuffles and factors of one part.
#[derive(Clone, Copy)]
struct Lanes {
    /// The bytes of its words.
    size: usize,
    /// For each lane, the bytes with its low bits, and its top byte.
    lows: [u8; SEGMENT],
    tops: [u8; SEGMENT],
    /// The powers of two that take those low bits to the lane's top, and from its bottom to their place.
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
        let none = Lanes {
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
        let (low_bits, is_lsb_first, (mut cell, mut index)) =
            (packing.low_bits(), packing.is_lsb_first(), (0, 0));
        for &part in parts.iter().cycle().take(cells * groups * parts.len()) {
            let lanes = &mut bundle.parts[usize::from(part)];
            let (first, last, shift) = bits::span(packing.start(index), low_bits, is_lsb_first);
            if last > first + 1 {
                return None;
            }
            let word = lanes.size;
            (lanes.lifts[word / 2], lanes.places[word / 2]) =
                (1 << (16 - low_bits - shift), 1 << shift);
            for half in 0..=last - first {
                let byte = cell
                    + if is_lsb_first {
                        first + half
                    } else {
                        last - half
                    };
                let piece = lanes.pieces.iter_mut().find(|piece| piece[byte] == ZERO)?;
                (lanes.lows[word + half], piece[byte]) = (byte as u8, (word + half) as u8);
            }
            if low_bits < packing.bits() {
                (lanes.tops[word], lanes.pieces[4][cell + index]) =
                    ((cell + index) as u8, word as u8);
            }
            (lanes.size, index) = (word + 2, index + 1);
            if index == packing.cell().0 {
                (cell, index) = (cell + packing.cell().1, 0);
            }
        }
        (cells > 0).then_some(bundle)
    }

    fn has_tops(&self) -> bool {
        self.packing.low_bits() < self.packing.bits()
    }

    /// Fills `words` with one part of `cells`, which may go on after them.
    #[inline(never)]
    pub(super) fn unpack(
        &self,
        level: Level,
        (part, widens): (usize, bool),
        cells: &[u8],
        words: &mut [u8],
    ) {
        let lanes = &self.parts[part];
        match self.has_tops() || widens {
            false => {
                vectorized!(up to AVX2: level, simd => self.unpack_with::<_, false>(simd, lanes, false, cells, words))
            }
            true => {
                vectorized!(up to AVX2: level, simd => self.unpack_with::<_, true>(simd, lanes, widens, cells, words))
            }
        }
    }

    /// Fills `cells` from the words of one or three parts, which may go on after them.
    #[inline(never)]
    pub(super) fn pack(&self, level: Level, words: &[&[u8]], cells: &mut [u8]) {
        match *words {
            [a, b, c] => {
                vectorized!(up to AVX2: level, simd => self.pack_with(simd, [a, b, c], cells))
            }
            _ => vectorized!(up to AVX2: level, simd => self.pack_with(simd, [words[0]], cells)),
        }
    }

    #[inline(always)]
    fn unpack_with<S: Simd, const FROM_TOP: bool>(
        &self,
        simd: S,
        lanes: &Lanes,
        widens: bool,
        cells: &[u8],
        words: &mut [u8],
    ) {
        let (lows, tops) = (repeat(simd, &lanes.lows), repeat(simd, &lanes.tops));
        let (lifts, low, bits): (S::u16s, _, _) = (
            repeat(simd, &lanes.lifts),
            self.packing.low_bits(),
            self.packing.bits(),
        );
        // A top byte goes to the top of its lane, which is where widening needs the sample.
        let tops = (S::u16s::from_bytes(tops) << 8 | u16::from(ZERO)).to_bytes();
        let rescale = Rescale::new(bits, 16, Rounding::Nearest);
        let factor = S::u16s::splat(simd, rescale.factor);
        let factor = unhoisted(&factor);
        let unpacked = inlined!(|[bytes]: [S::u8s; 1]| {
            let lifted = shuffle::<S, S::u16s>(bytes, lows) * lifts;
            if !FROM_TOP {
                return (lifted >> (16 - low)).to_bytes();
            }
            let top = lifted >> (bits - low) | shuffle::<S, S::u16s>(bytes, tops);
            if !widens {
                return (top >> (16 - bits)).to_bytes();
            }
            let top = top & u16::MAX << (16 - bits);
            (top + rescale.rounded::<S>(mul_high(simd, top, *factor))).to_bytes()
        });
        each_bundle(simd, ([cells], [self.size]), (words, lanes.size), unpacked);
    }

    #[inline(always)]
    fn pack_with<S: Simd, const K: usize>(&self, simd: S, words: [&[u8]; K], cells: &mut [u8]) {
        let (bits, has_tops, mut sizes) = (self.packing.low_bits(), self.has_tops(), [0; K]);
        let mut tables = [[S::u8s::splat(simd, 0); 6]; K];
        each!(part in 0..K => {
            (sizes[part], tables[part][5]) = (self.parts[part].size, repeat(simd, &self.parts[part].places));
            each!(i in 0..5 => { tables[part][i] = repeat(simd, &self.parts[part].pieces[i]) });
        });
        let packed = inlined!(|words: [S::u8s; K]| {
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
        each_bundle(simd, (words, sizes), (cells, self.size), packed);
    }
}

/// Fills `output`, and nothing beside it. Each slice comes with the bytes from one of its bundles to the next.
#[inline(always)]
fn each_bundle<S: Simd, const K: usize>(
    simd: S,
    (mut inputs, from): ([&[u8]; K], [usize; K]),
    (mut output, to): (&mut [u8], usize),
    convert: impl Fn([S::u8s; K]) -> S::u8s,
) {
    /// The bytes that are checked to exist at a time.
    const STRETCH: usize = 128;
    const AHEAD: usize = 4096;
    let (to, len, segments) = (to.min(SEGMENT), S::u8s::LEN, S::u8s::LEN / SEGMENT);
    let (from, mut vectors) = (
        inlined!(|part: usize| from[part].min(SEGMENT)),
        [S::u8s::splat(simd, 0); K],
    );
    while output.len() >= STRETCH && inputs.iter().all(|input| input.len() >= STRETCH) {
        // While the later parts of a row take their turn, the next row has time to arrive.
        prefetch(simd.level(), inputs[0], AHEAD);
        prefetch(simd.level(), inputs[0], AHEAD + CACHE_LINE);
        for i in (0..STRETCH / len).map(|i| i * segments) {
            each!(part in 0..K => { vectors[part] = load_segments(simd, &inputs[part][..STRETCH][i * from(part)..], from(part)) });
            if to == SEGMENT {
                store::<S>(convert(vectors), &mut output[..STRETCH][i * SEGMENT..]);
            } else {
                store_segments::<S>(convert(vectors), &mut output[..STRETCH][i * to..], to);
            }
        }
        each!(part in 0..K => { inputs[part] = &inputs[part][STRETCH / SEGMENT * from(part)..] });
        output = &mut output[STRETCH / SEGMENT * to..];
    }
    // Vector by vector, and through a copy where a slice ends within one.
    let mut copy = [0; 2 * SEGMENT];
    while !output.is_empty() {
        each!(part in 0..K => {
            let input = inputs[part];
            if input.len() < len {
                copy[..input.len()].copy_from_slice(input);
            }
            vectors[part] = load_segments(simd, if input.len() < len { &copy } else { input }, from(part));
            inputs[part] = &input[input.len().min(segments * from(part))..];
        });
        let (result, rest) = (convert(vectors), output.len());
        store_segments::<S>(
            result,
            if rest < len { &mut copy } else { &mut *output },
            to,
        );
        let done = rest.min(segments * to);
        if rest < len {
            output[..done].copy_from_slice(&copy[..done]);
        }
        output = &mut output[done..];
    }
}
