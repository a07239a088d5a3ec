//! Between a packed row and a 16-bit word for each of its samples.
//!
//! A bundle is as many cells as have up to eight samples. To unpack it, a shuffle gives each lane the two bytes
//! that hold its sample's low bits, a multiplication lifts those to the lane's top, and one shift brings all
//! down. A second shuffle adds the top byte, where that lies apart. For the second sample of MIPI's
//! `10 20 30 40 e4` that is `0x00E4` → `0x4000` → `1`, and `0x20 << 2 | 1` is 129. Packing goes the other way.

use crate::kernel::driver::{Area, WindowCall};
use crate::kernel::instructions::{
    SEGMENT, ZERO, load_segments, repeat, shuffle, store, store_segments,
};
use crate::kernel::level::vectorized;
use crate::kernel::{Level, Loop};
use crate::scalar::packing::Packing;
use crate::scalar::{bits, each, low_bits};
use core::ops::Range;
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct Cells {
    packing: Packing,
    /// The words in a cell of the unpacked buffer, and the base-2 logarithms of its pixels across and down.
    words: u8,
    cell: [u8; 2],
    has_vectors: bool,
}

impl Cells {
    pub(crate) fn new(packing: Packing, words: u8, cell: [u8; 2], has_vectors: bool) -> Self {
        Self {
            packing,
            words,
            cell,
            has_vectors,
        }
    }

    pub(crate) fn reader(self) -> Loop {
        Loop::ReadCells(Self::read, self)
    }

    /// The other samples of a cell that it writes in part stay as they are.
    pub(crate) fn writer(self) -> Loop {
        Loop::WriteCells(Self::write, self)
    }

    fn span(&self, area: &Area) -> Span {
        let (area, (count, size)) = (area.cells(self.cell), self.packing.cell());
        let [start, end] =
            [area.start, area.end].map(|[x, _]| x as usize * usize::from(self.words));
        let bundle = BUNDLES[usize::from(self.packing.0)].as_ref();
        let cells = start.div_ceil(count)..end / count;
        let bundle = bundle.filter(|_| self.has_vectors && !cells.is_empty());
        let whole = bundle.map_or(end..end, |_| cells.start * count..cells.end * count);
        Span {
            rows: area.size()[1],
            ends: [start..whole.start, whole.end..end],
            bundle,
            bytes: cells.start * size..cells.end * size,
            words: 2 * (whole.start - start)..2 * (whole.end - start),
        }
    }

    fn read(&self, call: &mut WindowCall<'_, '_>) {
        let (span, level) = (self.span(call.areas[0]), call.context.level);
        let (source, target) = (call.patch.sources[0], &mut call.patch.targets[0]);
        for y in 0..span.rows {
            let row = &source.bytes[source.side.row(y)..];
            let words = &mut target.bytes[target.side.row(y)..];
            if let Some(bundle) = span.bundle {
                bundle.unpack(
                    level,
                    &row[span.bytes.clone()],
                    &mut words[span.words.clone()],
                );
            }
            for (sample, word) in span.singles() {
                words.as_chunks_mut().0[word] = self.packing.read(row, sample).to_le_bytes();
            }
        }
    }

    fn write(&self, call: &mut WindowCall<'_, '_>) {
        let (span, level) = (self.span(call.areas[1]), call.context.level);
        let (source, target) = (call.patch.sources[0], &mut call.patch.targets[0]);
        for y in 0..span.rows {
            let words = &source.bytes[source.side.row(y)..];
            let row = &mut target.bytes[target.side.row(y)..];
            if let Some(bundle) = span.bundle {
                bundle.pack(
                    level,
                    &words[span.words.clone()],
                    &mut row[span.bytes.clone()],
                );
            }
            for (sample, word) in span.singles() {
                let code = u16::from_le_bytes(words.as_chunks().0[word]);
                self.packing.write(row, sample, code);
            }
        }
    }
}

/// How a call divides each of its rows.
struct Span {
    rows: usize,
    /// The samples before and after the cells that vectors take.
    ends: [Range<usize>; 2],
    /// If vectors take any cells: how, and their bytes in the packed row and among the call's words.
    bundle: Option<&'static Bundle>,
    bytes: Range<usize>,
    words: Range<usize>,
}

impl Span {
    /// The number in the row, and among the call's words, of each sample that goes by itself.
    fn singles(&self) -> impl Iterator<Item = (usize, usize)> {
        let [head, tail] = self.ends.clone();
        head.chain(tail)
            .map(|sample| (sample, sample - self.ends[0].start))
    }
}

/// The shuffles and factors of a packing.
struct Bundle {
    /// Its bytes when packed, and when unpacked.
    sizes: [usize; 2],
    low_bits: u32,
    /// For each lane, the bytes with its low bits, and its top byte.
    lows: [u8; SEGMENT],
    tops: [u8; SEGMENT],
    /// The powers of two that take those low bits to the lane's top, and from its bottom to their place.
    lifts: [u16; 8],
    places: [u16; 8],
    /// For each packed byte, up to four bytes of placed low bits, and then a top byte.
    parts: [[u8; SEGMENT]; 5],
}

static BUNDLES: [Option<Bundle>; Packing::COUNT] = {
    let mut bundles = [const { None }; _];
    each!(i in 0..Packing::COUNT => { bundles[i] = Bundle::new(Packing(i as u8)) });
    bundles
};

impl Bundle {
    /// `None` if a cell has more than eight samples, or one touches three bytes.
    const fn new(packing: Packing) -> Option<Self> {
        let ((count, size), low_bits) = (packing.cell(), packing.low_bits());
        let cells = 8 / count;
        let mut bundle = Self {
            sizes: [cells * size, 2 * cells * count],
            low_bits,
            lows: [ZERO; _],
            tops: [ZERO; _],
            lifts: [0; _],
            places: [0; _],
            parts: [[ZERO; _]; _],
        };
        each!(lane in 0..cells * count => {
            let (cell, index) = (lane / count * size, lane % count);
            let (first, last, shift) = bits::span(packing.start(index), low_bits, packing.is_lsb_first());
            if last > first + 1 {
                return None;
            }
            (bundle.lifts[lane], bundle.places[lane]) = (1 << (16 - low_bits - shift), 1 << shift);
            each!(half in 0..last - first + 1 => {
                let (byte, mut part) = (cell + if packing.is_lsb_first() { first + half } else { last - half }, 0);
                while bundle.parts[part][byte] != ZERO {
                    part += 1;
                }
                (bundle.lows[2 * lane + half], bundle.parts[part][byte]) = (byte as u8, (2 * lane + half) as u8);
            });
            if low_bits < packing.bits() {
                (bundle.tops[2 * lane], bundle.parts[4][cell + index]) = ((cell + index) as u8, 2 * lane as u8);
            }
        });
        if cells == 0 { None } else { Some(bundle) }
    }

    fn has_tops(&self) -> bool {
        self.tops[0] != ZERO
    }

    #[inline(never)]
    fn unpack(&self, level: Level, cells: &[u8], words: &mut [u8]) {
        vectorized!(up to AVX2: level, simd => self.unpack_with(simd, cells, words));
    }

    #[inline(never)]
    fn pack(&self, level: Level, words: &[u8], cells: &mut [u8]) {
        vectorized!(up to AVX2: level, simd => self.pack_with(simd, words, cells));
    }

    #[inline(always)]
    fn unpack_with<S: Simd>(&self, simd: S, cells: &[u8], words: &mut [u8]) {
        let (lows, tops) = (repeat(simd, &self.lows), repeat(simd, &self.tops));
        let (lifts, bits): (S::u16s, _) = (repeat(simd, &self.lifts), self.low_bits);
        let (lift, has_tops) = (
            S::u16s::splat(simd, (1_u32 << bits) as u16),
            self.has_tops(),
        );
        let unpacked = inlined!(|bytes: S::u8s| {
            let mut samples = (shuffle::<S, S::u16s>(bytes, lows) * lifts) >> (16 - bits);
            if has_tops {
                samples |= shuffle::<S, S::u16s>(bytes, tops) * lift;
            }
            samples.to_bytes()
        });
        each_bundle(simd, cells, words, self.sizes, unpacked);
    }

    #[inline(always)]
    fn pack_with<S: Simd>(&self, simd: S, words: &[u8], cells: &mut [u8]) {
        let part = inlined!(|i: usize| repeat::<S, S::u8s>(simd, &self.parts[i]));
        let parts = [part(0), part(1), part(2), part(3), part(4)];
        let (places, bits): (S::u16s, _) = (repeat(simd, &self.places), self.low_bits);
        let (mask, has_tops) = (low_bits(bits) as u16, self.has_tops());
        let packed = inlined!(|words: S::u8s| {
            let samples = S::u16s::from_bytes(words);
            let placed = (samples & mask) * places;
            let part = inlined!(|i: usize| shuffle::<S, S::u8s>(placed, parts[i]));
            let mut bytes = part(0) | part(1);
            // Only where the tops lie apart do more than two samples share a byte.
            if has_tops {
                bytes |= part(2) | part(3) | shuffle::<S, S::u8s>(samples >> bits, parts[4]);
            }
            bytes
        });
        each_bundle(simd, words, cells, [self.sizes[1], self.sizes[0]], packed);
    }
}

/// Fills `output` from `input`, whose bundles are `from` and `to` bytes apart, and touches nothing beside them.
#[inline(always)]
fn each_bundle<S: Simd>(
    simd: S,
    mut input: &[u8],
    mut output: &mut [u8],
    [from, to]: [usize; 2],
    convert: impl Fn(S::u8s) -> S::u8s,
) {
    const STRETCH: usize = 128;
    let (from, to, segments) = (from.min(SEGMENT), to.min(SEGMENT), S::u8s::LEN / SEGMENT);
    let stretch = inlined!(|input: &[u8; STRETCH], output: &mut [u8; STRETCH]| {
        for i in (0..STRETCH / S::u8s::LEN).map(|i| i * segments) {
            let result = convert(load_segments(simd, &input[i * from..], from));
            if to == SEGMENT {
                store::<S>(result, &mut output[i * SEGMENT..]);
            } else {
                store_segments::<S>(result, &mut output[i * to..], to);
            }
        }
    });
    let [read, written] = [from, to].map(|size| STRETCH / SEGMENT * size);
    while let (Some(bundles), Some(results)) = (input.first_chunk(), output.first_chunk_mut()) {
        stretch(bundles, results);
        (input, output) = (&input[read..], &mut output[written..]);
    }
    // The end of a row goes through copies.
    let (mut bundles, mut results) = ([0; STRETCH], [0; STRETCH]);
    for (input, output) in input.chunks(read).zip(output.chunks_mut(written)) {
        bundles[..input.len()].copy_from_slice(input);
        stretch(&bundles, &mut results);
        output.copy_from_slice(&results[..output.len()]);
    }
}
