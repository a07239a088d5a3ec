//! From small pixels to 8-bit YUV, in 16-bit lanes.
//!
//! The first pass gives luma and the differences red − green and blue − green. The differences are filtered down
//! to chroma's grid, so the second pass makes U and V of fewer samples. Where two columns share a sample,
//! [`ToBlocks`](super::ToBlocks) does all three steps in registers.

use crate::kernel::instructions::{
    SEGMENT, ZERO, byte_differences, clamp_segments, deal_halves, load, load_segments,
    narrow_segments, repeat, shuffle, store, unhoisted, unzip_segments,
};
use crate::kernel::{Kernel, Loop, Operands};
use crate::scalar::yuv::matrix::{FromRgb, Levels, ShortLanes};
use crate::scalar::{One, each};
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
        let (green, [red, blue]) = levels.of_pixel(&operands.inputs[0][x * size..][..size]);
        let green = One.mul_high(green << 2, Wrapping(rule.factors[0]));
        lumas[x] = rule.code(One, green, [red, blue]).0 as u8;
        reds.as_chunks_mut().0[x] = One.shift_down(red, Levels::SPARE_BITS).0.to_le_bytes();
        blues.as_chunks_mut().0[x] = One.shift_down(blue, Levels::SPARE_BITS).0.to_le_bytes();
    });
}

/// [`ToLuma`] on vectors, for fields that are `BYTES`, or else lie in a 16-bit word.
#[derive(Clone, Copy)]
pub(super) struct Splitter<S: Simd, const BYTES: bool> {
    simd: S,
    settings: ToLuma,
    indices: S::u8s,
    /// The bytes of four pixels.
    pub(super) stride: usize,
}

impl<S: Simd, const BYTES: bool> Splitter<S, BYTES> {
    #[inline(always)]
    pub(super) fn new(simd: S, settings @ ToLuma { levels, size, .. }: ToLuma) -> Self {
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
    pub(super) fn split<const DEALS: bool>(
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
