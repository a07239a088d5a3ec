//! From small pixels to 8-bit YUV, in 16-bit lanes.
//!
//! The first pass gives luma and the differences red − green and blue − green. The differences are filtered down
//! to chroma's grid, so the second pass makes U and V of fewer samples. Where the filter is the mean of two columns,
//! one window does all three steps in registers.

use crate::kernel::driver::WindowCall;
use crate::kernel::instructions::{
    SEGMENT, ZERO, byte_differences, clamp_segments, deal_halves, load, load_segments,
    narrow_segments, pair_sums, repeat, shuffle, store, unhoisted, unzip_segments, zip_segments,
};
use crate::kernel::level::vectorized;
use crate::kernel::{Kernel, Loop, Operands};
use crate::scalar::yuv::matrix::{FromRgb, Levels, ShortLanes};
use crate::scalar::{One, each};
use core::mem::take;
use core::num::Wrapping;
use fearless_simd::prelude::*;

/// Its outputs are luma, and the two differences without their [`Levels::SPARE_BITS`]. Pixels of under four bytes
/// overrun the input.
#[derive(Clone, Copy)]
pub(crate) struct ToLuma {
    pub(crate) rule: FromRgb,
    pub(crate) levels: Levels,
    /// The bytes of a pixel.
    pub(crate) size: u8,
}

impl ToLuma {
    pub(crate) fn pass(self, has_vectors: bool) -> Loop {
        let kernel = match (has_vectors, self.levels.are_bytes()) {
            (true, true) => entry!(ToLuma, luma::<_, true>, up to AVX2),
            (true, false) => entry!(ToLuma, luma::<_, false>, up to AVX2),
            (false, _) => luma_plainly,
        };
        Loop::ToLuma(kernel, self)
    }
}

fn luma_plainly(&ToLuma { rule, levels, size }: &ToLuma, operands: &mut Operands<'_>) {
    let ([lumas, reds, blues, ..], size) = (&mut operands.outputs, usize::from(size));
    each!(x in 0..operands.pixels => {
        let mut pixel = 0;
        each!(byte in 0..size => { pixel |= u32::from(operands.inputs[0][x * size + byte]) << (8 * byte) });
        let level = |i: usize| Wrapping((pixel >> levels.shifts[i]) as u16 & levels.masks[i]) * Wrapping(levels.factors[i]);
        let (red, blue) = (level(0) - level(1), level(2) - level(1));
        let green = One.mul_high(level(1) << 2, Wrapping(rule.factors[0]));
        lumas[x] = rule.code(One, green, [red, blue]).0 as u8;
        reds.as_chunks_mut().0[x] = One.shift_down(red, Levels::SPARE_BITS).0.to_le_bytes();
        blues.as_chunks_mut().0[x] = One.shift_down(blue, Levels::SPARE_BITS).0.to_le_bytes();
    });
}

/// [`ToLuma`] on vectors, for fields that are `BYTES`, or else lie in a 16-bit word.
#[derive(Clone, Copy)]
struct Splitter<S: Simd, const BYTES: bool> {
    simd: S,
    settings: ToLuma,
    indices: S::u8s,
    /// The bytes of four pixels.
    stride: usize,
}

impl<S: Simd, const BYTES: bool> Splitter<S, BYTES> {
    #[inline(always)]
    fn new(simd: S, settings @ ToLuma { levels, size, .. }: ToLuma) -> Self {
        let place = |i: usize| {
            if levels.masks[i] == 0 {
                ZERO
            } else {
                levels.shifts[i] / 8
            }
        };
        let (red, green, blue) = (place(0), place(1), place(2));
        // Of four pixels, a segment gets two pairs (red, green), two pairs (blue, green), and the same again.
        let pixels: S::u16s = repeat(simd, &[0_u16, 0x101, 0, 0x101, 0x202, 0x303, 0x202, 0x303]);
        let pairs = u64::from_le_bytes([red, green, red, green, blue, green, blue, green]);
        let indices =
            (pixels * u16::from(size)).to_bytes() + S::u64s::splat(simd, pairs).to_bytes();
        let stride = if BYTES {
            (4 * usize::from(size)).min(SEGMENT)
        } else {
            8
        };
        Self {
            simd,
            settings,
            indices,
            stride,
        }
    }

    /// A vector of luma, and each half's two differences of levels, from the start of four vectors' bytes.
    ///
    /// Each half is a run of pixels, so that luma is in the order that [`narrow_segments`] leaves. With `DEALS`, the
    /// halves take eight pixels in turn, and luma is in the order of memory.
    #[inline(always)]
    fn split<const DEALS: bool>(
        &self,
        bytes: &[u8],
        green_factor: S::u16s,
    ) -> (S::u8s, [[S::u16s; 2]; 2]) {
        let Self {
            simd,
            indices,
            stride,
            ..
        } = *self;
        let (bytes, ToLuma { rule, levels, .. }) = (&bytes[..4 * S::u8s::LEN], self.settings);
        // In fours of pixels: from one segment to the next, and from one half to the next.
        let (gap, second) = if DEALS { (4, 2) } else { (2, S::u8s::LEN / 8) };
        let half = inlined!(|first: usize| {
            let (green, differences) = if const { BYTES } {
                let four = inlined!(|skipped: usize| load_segments(
                    simd,
                    &bytes[(first + skipped) * stride..],
                    gap * stride
                ));
                let (front, back) = (
                    shuffle::<S, _>(four(0), indices),
                    shuffle::<S, _>(four(1), indices),
                );
                let with_red: S::u16s = unzip_segments::<S, false>(simd, front, back).bitcast();
                let with_blue: S::u16s = unzip_segments::<S, true>(simd, front, back).bitcast();
                let (red, blue) = (
                    byte_differences(simd, with_red),
                    byte_differences(simd, with_blue),
                );
                (with_red & 0xFF00, [red, blue])
            } else {
                let words: S::u16s =
                    load_segments(simd, &bytes[first * stride..], gap * stride).bitcast();
                let level = inlined!(|i: usize| (words >> u32::from(levels.shifts[i])
                    & levels.masks[i])
                    * levels.factors[i]);
                let green = level(1);
                (green << 2, [level(0) - green, level(2) - green])
            };
            (
                rule.code(simd, simd.mul_high(green, green_factor), differences),
                differences,
            )
        });
        let (low, high) = (half(0), half(second));
        (narrow_segments(simd, low.0, high.0), [low.1, high.1])
    }
}

#[inline(always)]
fn luma<S: Simd, const BYTES: bool>(simd: S, &settings: &ToLuma, operands: &mut Operands<'_>) {
    let (len, splitter) = (S::u8s::LEN, Splitter::<S, BYTES>::new(simd, settings));
    let factor = simd.short(settings.rule.factors[0]);
    let factor = unhoisted(&factor);
    let (mut input, pixels) = (operands.inputs[0], operands.pixels);
    let [lumas, reds, blues, ..] = &mut operands.outputs;
    let (lumas, reds, blues) = (
        &mut lumas[..pixels],
        &mut reds[..2 * pixels],
        &mut blues[..2 * pixels],
    );
    each!(i in 0..pixels / len => {
        let (codes, halves) = splitter.split::<false>(input, *factor);
        store::<S>(deal_halves(simd, codes), &mut lumas[i * len..]);
        let (reds, blues) = (&mut reds[2 * i * len..][..2 * len], &mut blues[2 * i * len..][..2 * len]);
        each!(half in 0..2 => {
            store::<S>(simd.shift_down(halves[half][0], Levels::SPARE_BITS), &mut reds[half * len..]);
            store::<S>(simd.shift_down(halves[half][1], Levels::SPARE_BITS), &mut blues[half * len..]);
        });
        input = &input[len / 4 * splitter.stride..];
    });
}

/// The window for blocks of two columns and one or two rows. A block that lacks a row or a column counts the other
/// twice.
///
/// Its outputs are luma and the two chroma channels; or luma and pairs of chroma; or, for whole blocks of one row,
/// cells in which luma and those pairs alternate.
#[derive(Clone, Copy)]
pub(crate) struct ToBlocks {
    pub(crate) luma: ToLuma,
    pub(crate) chroma: [FromRgb; 2],
    pub(crate) rows: u8,
    pub(crate) cell_begins_with_luma: bool,
}

impl ToBlocks {
    pub(crate) fn pass(self) -> Loop {
        Loop::ToBlocks(Self::run, self)
    }

    fn run(
        &self,
        WindowCall {
            patch,
            areas,
            context,
            ..
        }: &mut WindowCall<'_, '_>,
    ) {
        let (size, down) = (usize::from(self.luma.size), usize::from(self.rows));
        let (source, [width, height]) = (patch.sources[0], areas[1].size());
        let left = areas[1].start[0] as usize % 2;
        let top = areas[1].start[1] as usize % down;
        // The bytes that a block has in the plane of its first chroma sample.
        let step = 8 >> patch.targets.len();
        let (luma, chroma) = patch.targets.split_at_mut(usize::from(step < 4));
        let convert = |inputs: [&[u8]; 2], outputs: [&mut [u8]; 4], pixels: usize| {
            macro_rules! with {
                ($rows:literal, $bytes:literal) => {
                    vectorized!(only AVX2: context.level, simd => self.blocks::<_, $rows, $bytes>(simd, inputs, outputs, pixels, step))
                };
            }
            match (down, self.luma.levels.are_bytes()) {
                (1, true) => with!(1, true),
                (1, false) => with!(1, false),
                (_, true) => with!(2, true),
                (_, false) => with!(2, false),
            }
        };
        each!(block in 0..(top + height).div_ceil(down) => {
            let rows = [(block * down).saturating_sub(top), ((block + 1) * down - 1 - top).min(height - 1)];
            let inputs = [&source.bytes[source.side.row(rows[0])..], &source.bytes[source.side.row(rows[1])..]];
            // Whole blocks are converted where they lie, as far as a loop may read on. `x` counts from the first block.
            let readable = (inputs[0].len().min(inputs[1].len()) + size * STRETCH).saturating_sub(4 * STRETCH) / size;
            let direct = if rows[1] - rows[0] + 1 == down { width.min(readable) + left } else { 0 };
            let mut x = 0;
            while x < left + width {
                let start = x.saturating_sub(left);
                let whole = if x < left { 0 } else { direct.saturating_sub(x) / STRETCH * STRETCH };
                let inputs = [&inputs[0][start * size..], &inputs[1][start * size..]];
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
                    convert(inputs, outputs, whole);
                    x += whole;
                    continue;
                }
                let (skipped, pixels) = (start + left - x, width.min(x + STRETCH - left) - start);
                let padded = |row: usize| padded(&inputs[row][..pixels * size], size, skipped);
                let mut results = [[0; 2 * STRETCH]; 4];
                let [upper, lower, first, second] = &mut results;
                convert([&padded(0), &padded(1)], [upper, lower, first, second], STRETCH);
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

    #[inline(always)]
    fn blocks<S: Simd, const ROWS: usize, const BYTES: bool>(
        self,
        simd: S,
        mut inputs: [&[u8]; 2],
        mut outputs: [&mut [u8]; 4],
        pixels: usize,
        step: usize,
    ) {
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
        let in_order = inlined!(|bytes| if const { ROWS == 2 } {
            bytes
        } else {
            deal_halves(simd, bytes)
        });
        each!(_vector in 0..pixels / len => {
            let (mut sums, mut lumas) = ([[simd.short(0); 2]; 2], [apart; ROWS]);
            each!(row in 0..ROWS => {
                let halves;
                (lumas[row], halves) = if const { ROWS == 2 } { splitter.split::<true>(inputs[row], *factor) } else { splitter.split::<false>(inputs[row], *factor) };
                each!(i in 0..4 => { sums[i / 2][i % 2] += halves[i / 2][i % 2] });
                inputs[row] = &inputs[row][len / 4 * splitter.stride..];
                if const { ROWS == 2 } || step < 4 {
                    push(row, in_order(lumas[row]).as_slice());
                }
            });
            // Chroma takes the sum of two pixels, so that of four must be halved.
            let halved = inlined!(|sum| simd.shift_down(sum, ROWS as u32 - 1));
            let means = [pair_sums(simd, halved(sums[0][0]), halved(sums[1][0])), pair_sums(simd, halved(sums[0][1]), halved(sums[1][1]))];
            let code = inlined!(|rule: FromRgb| rule.code(simd, simd.short(0), means));
            let pairs = (code(self.chroma[0]) | code(self.chroma[1]) << 8).to_bytes();
            if step == 1 {
                let both = deal_halves(simd, shuffle::<S, _>(in_order(pairs), apart));
                push(2, &both.as_slice()[..len / 2]);
                push(3, &both.as_slice()[len / 2..]);
            } else if const { ROWS == 2 } || step == 2 {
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

/// From the two differences, or sums of them, to bytes of U and V.
#[derive(Clone, Copy)]
pub(crate) struct ToChroma {
    rules: [FromRgb; 2],
    lift: u8,
}

impl ToChroma {
    /// For sums with `fraction` more bits than a difference.
    pub(crate) fn pass(rules: [FromRgb; 2], fraction: u8, has_vectors: bool) -> Loop {
        let kernel: Kernel<Self> = if has_vectors {
            entry!(ToChroma, chroma, up to AVX2)
        } else {
            chroma_plainly
        };
        let lift = Levels::SPARE_BITS as u8 + 1 - fraction;
        Loop::ToChroma(kernel, Self { rules, lift })
    }
}

fn chroma_plainly(&ToChroma { rules, lift }: &ToChroma, operands: &mut Operands<'_>) {
    let (inputs, outputs) = (operands.inputs, &mut operands.outputs);
    each!(x in 0..operands.pixels => {
        let difference = |i: usize| Wrapping(u16::from_le_bytes(inputs[i].as_chunks().0[x]) << lift);
        each!(i in 0..2 => { outputs[i][x] = rules[i].code(One, Wrapping(0), [difference(0), difference(1)]).0 as u8 });
    });
}

#[inline(always)]
fn chroma<S: Simd>(simd: S, &ToChroma { rules, lift }: &ToChroma, operands: &mut Operands<'_>) {
    let len = S::u8s::LEN;
    let [reds, blues] = operands.inputs(2 * operands.pixels);
    let [u, v] = operands.outputs(operands.pixels);
    each!(i in 0..operands.pixels / len => {
        let (reds, blues) = (&reds[2 * i * len..][..2 * len], &blues[2 * i * len..][..2 * len]);
        let lifted = inlined!(|bytes: &[u8]| load::<S, S::u16s>(simd, bytes) << u32::from(lift));
        let low = [lifted(reds), lifted(blues)];
        let high = [lifted(&reds[len..]), lifted(&blues[len..])];
        let code = inlined!(|rule: FromRgb, differences| rule
            .code(simd, simd.short(0), differences)
            .cast_signed());
        let codes = inlined!(|rule| deal_halves(
            simd,
            clamp_segments(simd, code(rule, low), code(rule, high))
        ));
        store::<S>(codes(rules[0]), &mut u[i * len..]);
        store::<S>(codes(rules[1]), &mut v[i * len..]);
    });
}
