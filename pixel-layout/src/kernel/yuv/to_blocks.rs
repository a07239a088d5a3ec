//! From small pixels to 8-bit YUV whose chroma serves two columns, and one row or two, in one window.
//!
//! The differences of each column are summed down the block's rows, and then along them. A sample at the block's
//! centre is the mean of two. One on a pixel is ¼, ½ and ¼ of three. Past an edge, the edge's pixel repeats.

use super::ToLuma;
use super::from_pixels::Splitter;
use crate::kernel::driver::WindowCall;
use crate::kernel::instructions::{
    deal_halves, pair_sums, repeat, shuffle, unhoisted, zip_segments,
};
use crate::kernel::level::vectorized;
use crate::kernel::{Level, Loop};
use crate::scalar::yuv::matrix::{FromRgb, ShortLanes};
use crate::scalar::{each, few};
use core::mem::take;
use fearless_simd::prelude::*;

/// Its outputs are luma and the two chroma channels; or luma and pairs of chroma; or, for whole blocks of one row,
/// cells in which luma and those pairs alternate.
#[derive(Clone, Copy)]
pub(crate) struct ToBlocks {
    pub(crate) luma: ToLuma,
    pub(crate) chroma: [FromRgb; 2],
    pub(crate) rows: u8,
    /// Across and down, as in `Chroma::sites`. Chroma that is not at the centre lies on the left column.
    pub(crate) sites: [u8; 2],
    pub(crate) cell_begins_with_luma: bool,
}

impl ToBlocks {
    pub(crate) fn pass(self) -> Loop {
        Loop::ToBlocks(Self::run, self)
    }

    /// The rows that chroma sums: the block's, and one more if the sample lies on one of them.
    fn taps(&self) -> usize {
        usize::from(self.rows) + usize::from(self.sites[1] != 1)
    }

    /// Converts whole stretches of a row of blocks. `before` is the [`column`](Self::column) left of them.
    fn convert(
        &self,
        level: Level,
        (inputs, before): (&[&[u8]; 3], [i16; 2]),
        outputs: &mut [&mut [u8]; 4],
        [pixels, step]: [usize; 2],
    ) {
        macro_rules! with {
            ($taps:literal, $bytes:literal, $sited:literal) => {
                vectorized!(only AVX2: level, simd => self.blocks::<_, $taps, $bytes, $sited>(simd, (inputs, before), outputs, pixels, step))
            };
        }
        macro_rules! for_pixels {
            ($taps:literal, $sited:literal) => {
                match self.luma.levels.are_bytes() {
                    true => with!($taps, true, $sited),
                    false => with!($taps, false, $sited),
                }
            };
        }
        match (self.taps(), self.sites[0] == 0) {
            (1, true) => for_pixels!(1, true),
            (2, true) => for_pixels!(2, true),
            (_, true) => for_pixels!(3, true),
            (1, false) => for_pixels!(1, false),
            (_, false) => for_pixels!(2, false),
        }
    }

    /// Half the weighted mean of the differences down one column, as the loop on vectors has it. The rows begin at
    /// `starts`. Chroma at the centre needs no neighbour, and gets zeros.
    fn column(&self, bytes: &[u8], starts: [usize; 3], x: isize) -> [i16; 2] {
        let (size, mut sums) = (usize::from(self.luma.size), [0; 2]);
        few!(quarter in 0..if self.sites[0] == 0 { 4 } else { 0 } => {
            let start = starts[quarter % self.taps()].wrapping_add_signed(x * size as isize);
            let (_, differences) = self.luma.levels.of_pixel(&bytes[start..][..size]);
            each!(i in 0..2 => { sums[i] += differences[i].0.cast_signed() >> 3 });
        });
        sums
    }

    fn run(&self, call: &mut WindowCall<'_, '_>) {
        let (patch, areas, held, level) =
            (&mut call.patch, call.areas, call.held, call.context.level);
        let (size, down) = (usize::from(self.luma.size), usize::from(self.rows));
        let (source, [width, height]) = (patch.sources[0], areas[1].size());
        let left = areas[1].start[0] as usize % 2;
        let top = areas[1].start[1] as usize % down;
        // The bytes that a block has in the plane of its first chroma sample.
        let step = 8 >> patch.targets.len();
        let (luma, chroma) = patch.targets.split_at_mut(usize::from(step < 4));
        // What the source holds around the tile, counted from the tile's first pixel.
        let first_column = (held.start[0] - areas[0].start[0]) as isize;
        let [first_row, end_row] =
            [held.start[1], held.end[1]].map(|y| (y - areas[0].start[1]) as isize);
        each!(block in 0..(top + height).div_ceil(down) => {
            let rows = [(block * down).saturating_sub(top), ((block + 1) * down - 1 - top).min(height - 1)];
            // The row of the sample comes first, then the block's other row, and then the neighbour on its other side.
            let beyond = |y: isize| (y + (block * down) as isize - top as isize).max(first_row).min(end_row - 1) as usize;
            let starts = match self.sites[1] {
                0 => [rows[0], rows[1], beyond(-1)],
                1 => [rows[0], rows[1], rows[0]],
                _ => [rows[1], rows[0], beyond(2)],
            }.map(|y| source.side.row(y));
            let inputs = starts.map(|start| &source.bytes[start..]);
            // Whole blocks are converted where they lie, as far as a loop may read on. `x` counts from the first block.
            let readable = (inputs[0].len().min(inputs[1].len()).min(inputs[2].len()) + size * STRETCH).saturating_sub(4 * STRETCH) / size;
            let direct = if rows[1] - rows[0] + 1 == down { width.min(readable) + left } else { 0 };
            let mut x = 0;
            while x < left + width {
                let start = x.saturating_sub(left);
                let whole = if x < left { 0 } else { direct.saturating_sub(x) / STRETCH * STRETCH };
                let inputs = inputs.map(|row| &row[start * size..]);
                let before = self.column(source.bytes, starts, first_column.max(x as isize - left as isize - 1));
                let mut outputs: [&mut [u8]; 4] = Default::default();
                for (output, plane) in outputs[2..].iter_mut().zip(&mut *chroma) {
                    *output = &mut plane.bytes[plane.side.row(block) + x / 2 * step..];
                }
                if let [plane] = luma {
                    // Without a second row, the first gets all the bytes.
                    let [upper, lower] = [plane.side.row(rows[0]) + start, plane.side.row(rows[1]) + start];
                    (outputs[0], outputs[1]) = plane.bytes.split_at_mut(if upper < lower { lower } else { plane.bytes.len() });
                    outputs[0] = &mut take(&mut outputs[0])[upper..];
                }
                if whole > 0 {
                    self.convert(level, (&inputs, before), &mut outputs, [whole, step]);
                    x += whole;
                    continue;
                }
                let (skipped, pixels) = (start + left - x, width.min(x + STRETCH - left) - start);
                let padded = |row: usize| padded(&inputs[row][..pixels * size], size, skipped);
                let mut results = [[0; 2 * STRETCH]; 4];
                let [upper, lower, first, second] = &mut results;
                self.convert(level, (&[&padded(0), &padded(1), &padded(2)], before), &mut [upper, lower, first, second], [STRETCH, step]);
                each!(i in 0..4 => {
                    let result = if i < 2 { &results[i][skipped..][..pixels] } else { &results[i][..(skipped + pixels).div_ceil(2) * step] };
                    if !outputs[i].is_empty() {
                        outputs[i][..result.len()].copy_from_slice(result);
                    }
                });
                x += STRETCH;
            }
        });
    }

    /// Chroma sums `TAPS` rows. Of three, the first counts twice, and the last gives no luma.
    #[inline(always)]
    fn blocks<S: Simd, const TAPS: usize, const BYTES: bool, const SITED: bool>(
        self,
        simd: S,
        (&(mut inputs), before): (&[&[u8]; 3], [i16; 2]),
        [upper, lower, first, second]: &mut [&mut [u8]; 4],
        pixels: usize,
        step: usize,
    ) {
        // The lower row comes first if the sample lies on it.
        let mut outputs: [&mut [u8]; 4] = match self.sites[1] {
            2 => [lower, upper, first, second],
            _ => [upper, lower, first, second],
        };
        let (len, splitter) = (S::u8s::LEN, Splitter::<S, BYTES>::new(simd, self.luma));
        let factor = simd.short(self.luma.rule.factors[0]);
        let factor = unhoisted(&factor);
        let apart = repeat(
            simd,
            &[0_u8, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15],
        );
        let mut push = inlined!(|output: usize, bytes: &[u8]| {
            let (head, rest) = take(&mut outputs[output]).split_at_mut(bytes.len());
            head.copy_from_slice(bytes);
            outputs[output] = rest;
        });
        // Cells need their bytes as they are left by halves that are runs.
        let in_order = inlined!(|bytes| if const { TAPS > 1 } {
            bytes
        } else {
            deal_halves(simd, bytes)
        });
        let mut odds_before = [
            simd.short(before[0].cast_unsigned()),
            simd.short(before[1].cast_unsigned()),
        ];
        each!(_vector in 0..pixels / len => {
            let (mut rows, mut lumas) = ([[[simd.short(0); 2]; 2]; 3], [apart; TAPS]);
            each!(row in 0..TAPS => {
                (lumas[row], rows[row]) = if const { TAPS > 1 } { splitter.split::<true>(inputs[row], *factor) } else { splitter.split::<false>(inputs[row], *factor) };
                inputs[row] = &inputs[row][len / 4 * splitter.stride..];
                if row < 2 && (const { TAPS > 1 } || step < 4) {
                    push(row, in_order(lumas[row]).as_slice());
                }
            });
            // Chroma takes twice the block's mean. So a column is its weighted mean, or half that for the weights 1, 2, 1.
            let column = inlined!(|half: usize, i: usize| {
                let with = inlined!(|row: usize| rows[0][half][i] + rows[row][half][i]);
                let sum = if const { TAPS == 3 } { simd.shift_down(with(1), 1) + simd.shift_down(with(2), 1) } else { with(1) };
                simd.shift_down(sum, u32::from(TAPS > 1) + u32::from(SITED))
            });
            let mut means = [simd.short(0); 2];
            each!(i in 0..2 => {
                let (low, high) = (column(0, i), column(1, i));
                means[i] = pair_sums(simd, low, high);
                if const { SITED } {
                    // Twice the pair, less its odd column, plus the odd column before it, is 1, 2, 1.
                    let odd = inlined!(|columns: S::u16s| (columns.bitcast::<S::u32s>() >> 16).bitcast());
                    let odds: S::u16s = in_order(pair_sums(simd, odd(low), odd(high)).to_bytes()).bitcast();
                    let earlier = if const { S::u16s::LEN == 16 } { odds_before[i].slide::<15>(odds) } else { odds_before[i].slide::<7>(odds) };
                    means[i] = (means[i] << 1) + in_order((earlier - odds).to_bytes()).bitcast::<S::u16s>();
                    odds_before[i] = odds;
                }
            });
            let code = inlined!(|rule: FromRgb| rule.code(simd, simd.short(0), means));
            let pairs = (code(self.chroma[0]) | code(self.chroma[1]) << 8).to_bytes();
            if step == 1 {
                let both = deal_halves(simd, shuffle::<S, _>(in_order(pairs), apart));
                push(2, &both.as_slice()[..len / 2]);
                push(3, &both.as_slice()[len / 2..]);
            } else if const { TAPS > 1 } || step == 2 {
                push(2, in_order(pairs).as_slice());
            } else {
                let (first, second) = if self.cell_begins_with_luma { (lumas[0], pairs) } else { (pairs, lumas[0]) };
                let [low, high] = zip_segments::<S, 16>(simd, first, second);
                push(2, low.as_slice());
                push(2, high.as_slice());
            }
        });
    }
}

/// The pixels that the widest vector of luma has.
const STRETCH: usize = 32;

/// Some pixels of `size` bytes after `skipped` copies of the first, and before a copy of the last.
fn padded(pixels: &[u8], size: usize, skipped: usize) -> [u8; 6 * STRETCH] {
    let (mut copy, end) = ([0; _], skipped * size + pixels.len());
    copy[..size].copy_from_slice(&pixels[..size]);
    copy[skipped * size..end].copy_from_slice(pixels);
    copy.copy_within(end - size..end, end);
    copy
}
