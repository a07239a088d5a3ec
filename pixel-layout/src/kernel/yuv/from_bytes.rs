//! From pixels of bytes to 8-bit YUV, in 16-bit lanes.
//!
//! The first pass gives luma and the differences red − green and blue − green. The differences are filtered down
//! to chroma's grid, so the second pass makes U and V of fewer samples. Where the filter is the mean of two columns,
//! one window does all three steps in registers.

use crate::kernel::driver::WindowCall;
use crate::kernel::instructions::{
    SEGMENT, ZERO, byte_differences, clamp_segments, deal_halves, load, load_segments, pair_sums,
    repeat, shuffle, store, unhoisted, unzip_segments,
};
use crate::kernel::level::vectorized;
use crate::kernel::{Kernel, Loop, Operands};
use crate::scalar::yuv::matrix::{FromRgb, ShortLanes};
use crate::scalar::{One, each};
use core::num::Wrapping;
use fearless_simd::prelude::*;

/// Its outputs are luma and the two differences. Pixels of under four bytes overrun the input.
#[derive(Clone, Copy)]
pub(crate) struct BytesToLuma {
    rule: FromRgb,
    size: u8,
    /// The bytes of red, green and blue in a pixel, or [`ZERO`].
    places: [u8; 3],
}

impl BytesToLuma {
    pub(crate) fn new(rule: FromRgb, size: u8, places: [Option<u8>; 3]) -> Self {
        Self {
            rule,
            size,
            places: places.map(|place| place.unwrap_or(ZERO)),
        }
    }

    pub(crate) fn pass(self, has_vectors: bool) -> Loop {
        let kernel = match has_vectors {
            true => entry!(BytesToLuma, luma, up to AVX2),
            false => luma_plainly,
        };
        Loop::BytesToLuma(kernel, self)
    }
}

fn luma_plainly(&BytesToLuma { rule, size, places }: &BytesToLuma, operands: &mut Operands<'_>) {
    let [lumas, reds, blues, ..] = &mut operands.outputs;
    let pixels = operands.inputs[0].chunks_exact(size.into());
    for (x, pixel) in pixels.take(operands.pixels).enumerate() {
        let byte = |i: usize| Wrapping(u16::from(*pixel.get(usize::from(places[i])).unwrap_or(&0)));
        let red = byte(0) - byte(1);
        let blue = byte(2) - byte(1);
        let lift = FromRgb::LIFTS[0] as usize;
        let green = One.mul_high(byte(1) << 8, Wrapping(rule.factors[0]));
        lumas[x] = rule.code(One, green, [red << lift, blue << lift]).0 as u8;
        reds.as_chunks_mut().0[x] = red.0.to_le_bytes();
        blues.as_chunks_mut().0[x] = blue.0.to_le_bytes();
    }
}

/// [`BytesToLuma`], with its shuffle in a vector.
#[derive(Clone, Copy)]
struct Splitter<S: Simd> {
    simd: S,
    rule: FromRgb,
    indices: S::u8s,
    /// The bytes of four pixels.
    stride: usize,
}

impl<S: Simd> Splitter<S> {
    #[inline(always)]
    fn new(simd: S, BytesToLuma { rule, size, places }: BytesToLuma) -> Self {
        let [red, green, blue] = places;
        // Of four pixels, a segment gets two pairs (red, green), two pairs (blue, green), and the same again.
        let pixels: S::u16s = repeat(simd, &[0_u16, 0x101, 0, 0x101, 0x202, 0x303, 0x202, 0x303]);
        let pairs = u64::from_le_bytes([red, green, red, green, blue, green, blue, green]);
        let indices =
            (pixels * u16::from(size)).to_bytes() + S::u64s::splat(simd, pairs).to_bytes();
        Self {
            simd,
            rule,
            indices,
            stride: (4 * usize::from(size)).min(SEGMENT),
        }
    }

    /// A vector of luma, and each half's two differences with their lift, from the start of four vectors' bytes.
    #[inline(always)]
    fn split(&self, bytes: &[u8], green_factor: S::u16s) -> (S::u8s, [[S::u16s; 2]; 2]) {
        let Self { simd, rule, .. } = *self;
        let (indices, stride) = (self.indices, self.stride);
        let bytes = &bytes[..4 * S::u8s::LEN];
        let half = inlined!(|first: usize| {
            let four = inlined!(|skipped: usize| shuffle::<S, S::u8s>(
                load_segments(simd, &bytes[(first + skipped) * stride..], 2 * stride),
                indices
            ));
            let (front, back) = (four(0), four(1));
            let with_red: S::u16s = unzip_segments::<S, false>(simd, front, back).bitcast();
            let with_blue: S::u16s = unzip_segments::<S, true>(simd, front, back).bitcast();
            let differences = [
                byte_differences(simd, with_red),
                byte_differences(simd, with_blue),
            ];
            let green = simd.mul_high(with_red & 0xFF00, green_factor);
            (rule.code(simd, green, differences), differences)
        });
        let (low, high) = (half(0), half(S::u8s::LEN / 8));
        (low.0.relaxed_narrow(high.0), [low.1, high.1])
    }
}

#[inline(always)]
fn luma<S: Simd>(simd: S, &settings: &BytesToLuma, operands: &mut Operands<'_>) {
    let len = S::u8s::LEN;
    let splitter = Splitter::new(simd, settings);
    let factor = simd.short(settings.rule.factors[0]);
    let factor = unhoisted(&factor);
    let mut input = operands.inputs[0];
    let [lumas, reds, blues, ..] = &mut operands.outputs;
    let differences = reds
        .chunks_exact_mut(2 * len)
        .zip(blues.chunks_exact_mut(2 * len));
    for (lumas, (reds, blues)) in lumas[..operands.pixels]
        .chunks_exact_mut(len)
        .zip(differences)
    {
        let (codes, halves) = splitter.split(input, *factor);
        store::<S>(codes, lumas);
        each!(half in 0..2 => {
            store::<S>(simd.shift_down(halves[half][0], FromRgb::LIFTS[0]), &mut reds[half * len..]);
            store::<S>(simd.shift_down(halves[half][1], FromRgb::LIFTS[0]), &mut blues[half * len..]);
        });
        input = &input[len / 4 * splitter.stride..];
    }
}

/// The window for blocks of two columns and one or two rows. Its outputs are luma, and either the two chroma
/// channels or pairs of them. A block that lacks a row or a column counts the other twice.
#[derive(Clone, Copy)]
pub(crate) struct BytesToBlocks {
    luma: BytesToLuma,
    chroma: [FromRgb; 2],
    rows: u8,
}

impl BytesToBlocks {
    pub(crate) fn pass(luma: BytesToLuma, chroma: [FromRgb; 2], rows: u8) -> Loop {
        Loop::BytesToBlocks(Self::run, Self { luma, chroma, rows })
    }

    fn run(&self, call: &mut WindowCall<'_, '_>) {
        let (patch, areas, context) = (&mut call.patch, call.areas, call.context);
        let size = usize::from(self.luma.size);
        let source = patch.sources[0];
        let [width, height] = patch.size;
        let down = usize::from(self.rows);
        let left = areas[1].start[0] as usize % 2;
        let top = areas[1].start[1] as usize % down;
        let is_paired = patch.targets.len() == 2;
        let ([luma, chroma @ ..], halve) = (&mut *patch.targets, usize::from(!is_paired)) else {
            return;
        };
        let convert = |inputs: [&[u8]; 2], outputs: [&mut [u8]; 4], pixels: usize| match down {
            1 => {
                vectorized!(up to AVX2: context.level, simd => self.blocks::<_, 1>(simd, inputs, outputs, pixels))
            }
            _ => {
                vectorized!(up to AVX2: context.level, simd => self.blocks::<_, 2>(simd, inputs, outputs, pixels))
            }
        };
        for block in 0..(top + height).div_ceil(down) {
            let rows =
                [0, down - 1].map(|i| (block * down + i).saturating_sub(top).min(height - 1));
            let inputs = rows.map(|y| &source.bytes[source.side.row(y)..]);
            let lumas = rows.map(|y| luma.side.row(y));
            // Whole blocks are converted where they lie, as far as a loop may read on. `x` counts from the first block.
            let readable = (inputs[0].len().min(inputs[1].len()) + size * STRETCH)
                .saturating_sub(4 * STRETCH)
                / size;
            let direct = if rows[1] - rows[0] + 1 == down {
                width.min(readable) + left
            } else {
                0
            };
            let mut x = 0;
            while x < left + width {
                let start = x.saturating_sub(left);
                let whole = if x < left {
                    0
                } else {
                    direct.saturating_sub(x) / STRETCH * STRETCH
                };
                let mut planes = chroma
                    .iter_mut()
                    .map(|plane| &mut plane.bytes[plane.side.row(block) + (x >> halve)..]);
                let inputs = inputs.map(|row| &row[start * size..]);
                let [first, second] = [(); 2].map(|()| planes.next().unwrap_or_default());
                if whole > 0 {
                    let (upper, lower) = luma
                        .bytes
                        .split_at_mut(lumas[1] + start + if down == 1 { whole } else { 0 });
                    convert(
                        inputs,
                        [&mut upper[lumas[0] + start..], lower, first, second],
                        whole,
                    );
                    x += whole;
                    continue;
                }
                let (skipped, pixels) = (start + left - x, width.min(x + STRETCH - left) - start);
                let copies = inputs.map(|row| padded(&row[..pixels * size], size, skipped));
                let mut results = [[0; STRETCH]; 4];
                let [upper, lower, u, v] = &mut results;
                convert(
                    [&copies[0], &copies[1]],
                    [upper, lower, u, &mut v[..STRETCH * halve]],
                    STRETCH,
                );
                each!(row in 0..down => { luma.bytes[lumas[row] + start..][..pixels].copy_from_slice(&results[row][skipped..][..pixels]) });
                let len = (skipped + pixels).next_multiple_of(2) >> halve;
                first[..len].copy_from_slice(&results[2][..len]);
                second[..len * halve].copy_from_slice(&results[3][..len * halve]);
                x += STRETCH;
            }
        }
    }

    /// Without a fourth output, the third gets pairs.
    #[inline(always)]
    fn blocks<S: Simd, const ROWS: usize>(
        self,
        simd: S,
        mut inputs: [&[u8]; 2],
        [upper, lower, mut first, mut second]: [&mut [u8]; 4],
        pixels: usize,
    ) {
        let len = S::u8s::LEN;
        let splitter = Splitter::new(simd, self.luma);
        let factor = simd.short(self.luma.rule.factors[0]);
        let factor = unhoisted(&factor);
        let apart = repeat(
            simd,
            &[0_u8, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15],
        );
        let (mut lumas, is_paired) = ([&mut upper[..pixels], lower], second.is_empty());
        while lumas[0].len() >= len {
            let mut sums = [[simd.short(0); 2]; 2];
            each!(row in 0..ROWS => {
                let (codes, halves) = splitter.split(inputs[row], *factor);
                store::<S>(codes, lumas[row].split_off_mut(..len).unwrap_or_default());
                each!(i in 0..4 => { sums[i / 2][i % 2] += halves[i / 2][i % 2] });
                inputs[row] = &inputs[row][len / 4 * splitter.stride..];
            });
            // The sums of two pixels have chroma's lift, and those of four must be halved.
            let mean = inlined!(|i: usize| pair_sums(
                simd,
                simd.shift_down(sums[0][i], ROWS as u32 - 1),
                simd.shift_down(sums[1][i], ROWS as u32 - 1)
            ));
            let code = inlined!(|rule: FromRgb| rule.code(simd, simd.short(0), [mean(0), mean(1)]));
            let pairs = deal_halves(
                simd,
                (code(self.chroma[0]) | code(self.chroma[1]) << 8).to_bytes(),
            );
            if is_paired {
                store::<S>(pairs, first.split_off_mut(..len).unwrap_or_default());
            } else {
                let both = deal_halves(simd, shuffle::<S, _>(pairs, apart));
                first
                    .split_off_mut(..len / 2)
                    .unwrap_or_default()
                    .copy_from_slice(&both.as_slice()[..len / 2]);
                second
                    .split_off_mut(..len / 2)
                    .unwrap_or_default()
                    .copy_from_slice(&both.as_slice()[len / 2..]);
            }
        }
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
        let lift = FromRgb::LIFTS[1] as u8 - fraction;
        Loop::ToChroma(kernel, Self { rules, lift })
    }
}

fn chroma_plainly(&ToChroma { rules, lift }: &ToChroma, operands: &mut Operands<'_>) {
    let inputs = operands
        .inputs::<2>(2 * operands.pixels)
        .map(|input| input.as_chunks().0);
    for (rule, codes) in rules
        .into_iter()
        .zip(operands.outputs::<2>(operands.pixels))
    {
        each!(x in 0..codes.len() => {
            let difference = |i: usize| Wrapping(u16::from_le_bytes(inputs[i][x]) << lift);
            codes[x] = rule.code(One, Wrapping(0), [difference(0), difference(1)]).0 as u8;
        });
    }
}

#[inline(always)]
fn chroma<S: Simd>(simd: S, &ToChroma { rules, lift }: &ToChroma, operands: &mut Operands<'_>) {
    let len = S::u8s::LEN;
    let [reds, blues] = operands.inputs(2 * operands.pixels);
    let [u, v] = operands.outputs(operands.pixels);
    let inputs = reds.chunks_exact(2 * len).zip(blues.chunks_exact(2 * len));
    for ((reds, blues), (u, v)) in inputs.zip(u.chunks_exact_mut(len).zip(v.chunks_exact_mut(len)))
    {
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
        store::<S>(codes(rules[0]), u);
        store::<S>(codes(rules[1]), v);
    }
}
