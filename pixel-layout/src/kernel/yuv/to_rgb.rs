//! A row of YUV to pixels of three or four bytes.
//!
//! Each segment works on 16 pixels. A shuffle brings each channel's samples to the top of 16-bit lanes, a
//! lane for each pixel, whatever lies between them and however many pixels share one:
//!
//! ```text
//! u0 v0 u1 v1 u2 v2 u3 v3 …  ─►  0 u0  0 u0  0 u1  0 u1  0 u2  0 u2  0 u3  0 u3
//! ```

use super::stretches;
use crate::kernel::Level;
use crate::kernel::instructions::{
    SEGMENT, ZERO, clamp_segments, deal_halves, load, load_part, load_segments, mul_high,
    mul_round, repeat, shuffle, store_segments, unhoisted, zip_segments,
};
use crate::kernel::level::vectorized;
use crate::kernel::transpose::Shuffles;
use crate::scalar::yuv::{FRACTION, ToRgb};
use fearless_simd::prelude::*;

/// Where a channel's samples lie.
#[derive(Clone, Copy)]
pub(crate) struct Tap {
    /// The bytes before the first, and from one to the next.
    pub(crate) first: usize,
    pub(crate) spacing: usize,
    /// The pixels that share one.
    pub(crate) sharing: usize,
}

impl Tap {
    /// The bytes of a segment's pixels.
    fn stride(self) -> usize {
        SEGMENT * self.spacing / self.sharing
    }

    /// The shuffles for the first eight of them, and for the others.
    fn indices(self, word_size: usize) -> [[u8; SEGMENT]; 2] {
        [0, 8].map(|skipped| {
            core::array::from_fn(|byte| {
                let word = self.first + (skipped + byte / 2) / self.sharing * self.spacing;
                (word % SEGMENT + byte % 2 + word_size)
                    .checked_sub(2)
                    .filter(|_| byte % 2 + word_size >= 2)
                    .map_or(ZERO, |at| at as u8)
            })
        })
    }
}

type Kernel = fn(&Unpacker, Level, [&[u8]; 3], &mut [u8]);

#[derive(Clone, Copy)]
pub(crate) struct Unpacker {
    kernel: Kernel,
    rule: ToRgb,
    indices: [[[u8; SEGMENT]; 2]; 3],
    /// A word's sample, and the factor that takes it to the top.
    mask: u16,
    factor: u16,
    /// The fourth byte of each pixel.
    filler: u8,
}

impl Unpacker {
    /// For luma and the rule's two chroma channels, in words of one or two bytes of which `mask` is the
    /// sample, and for pixels of `size` bytes. `None` if no loop takes them.
    pub(crate) fn new(
        rule: ToRgb,
        taps: [Tap; 3],
        (word_size, mask): (usize, u16),
        (size, filler): (usize, u8),
    ) -> Option<Self> {
        macro_rules! kernels {
            ($(($luma:literal, $chroma:literal, $word:literal)),*) => {
                match (taps[0].stride(), taps[1].stride(), word_size, size) {$(
                    ($luma, $chroma, $word, 3) => entry::<$luma, $chroma, $word, 3> as Kernel,
                    ($luma, $chroma, $word, 4) => entry::<$luma, $chroma, $word, 4>,
                )*
                    _ => return None,
                }
            };
        }
        if taps[1].stride() != taps[2].stride() {
            return None;
        }
        Some(Self {
            kernel: kernels!(
                (16, 8, 1),
                (16, 16, 1),
                (32, 32, 1),
                (32, 16, 2),
                (32, 32, 2)
            ),
            rule,
            indices: taps.map(|tap| tap.indices(word_size)),
            mask,
            factor: 1 << mask.leading_zeros(),
            filler,
        })
    }

    /// Fills `output` from the rows of three channels, which begin with the group of its first pixel.
    pub(crate) fn run(&self, level: Level, inputs: [&[u8]; 3], output: &mut [u8]) {
        (self.kernel)(self, level, inputs, output);
    }
}

/// `LUMA` and `CHROMA` are the bytes that 16 pixels have in those rows.
#[inline(never)]
fn entry<const LUMA: usize, const CHROMA: usize, const WORD: usize, const SIZE: usize>(
    settings: &Unpacker,
    level: Level,
    inputs: [&[u8]; 3],
    output: &mut [u8],
) {
    vectorized!(up to AVX2: level, simd => row::<_, LUMA, CHROMA, WORD, SIZE>(simd, settings, inputs, output));
}

#[inline(always)]
fn row<S: Simd, const LUMA: usize, const CHROMA: usize, const WORD: usize, const SIZE: usize>(
    simd: S,
    settings: &Unpacker,
    [luma, first, second]: [&[u8]; 3],
    output: &mut [u8],
) {
    let (step, segments) = (S::u8s::LEN, S::u8s::LEN / SEGMENT);
    let splat = inlined!(|value: i16| S::i16s::splat(simd, value).cast_unsigned());
    let pair = inlined!(|[a, b]: &[[u8; SEGMENT]; 2]| [repeat(simd, a), repeat(simd, b)]);
    let indices = [
        pair(&settings.indices[0]),
        pair(&settings.indices[1]),
        pair(&settings.indices[2]),
    ];
    let ToRgb {
        luma: unit,
        offset,
        chroma: [a, b],
    } = settings.rule;
    let (a, b, offset) = (
        [splat(a[0]), splat(a[1])],
        [splat(b[0]), splat(b[1])],
        splat(offset),
    );
    let unit = S::u16s::splat(simd, unit);
    let (unit, filler) = (unhoisted(&unit), S::u8s::splat(simd, settings.filler));
    let (mask, factor) = (
        S::u16s::splat(simd, settings.mask),
        S::u16s::splat(simd, settings.factor),
    );
    let raised = inlined!(|words: S::u16s| if const { WORD == 1 } {
        words
    } else {
        (words & mask) * factor
    });
    let colors = inlined!(|y: S::u16s, first: S::u16s, second: S::u16s| {
        let luma = (mul_high(simd, raised(y), *unit) + offset).cast_signed();
        let (first, second) = (raised(first) ^ 0x8000, raised(second) ^ 0x8000);
        let sum = inlined!(|terms: S::u16s| luma.saturating_add(terms.cast_signed()) >> FRACTION);
        [
            sum(mul_round(simd, first, a[0])),
            sum(mul_round(simd, first, a[1]) + mul_round(simd, second, b[1])),
            sum(mul_round(simd, second, b[0])),
        ]
    });
    let shuffles = Shuffles::<S, 3>::new::<false>(simd, 1);
    for part in stretches(output.len() / SIZE, step) {
        let bytes =
            inlined!(|stride: usize| part.start * stride / SEGMENT..part.end * stride / SEGMENT);
        let inputs = luma[bytes(LUMA)]
            .chunks_exact(LUMA * segments)
            .zip(first[bytes(CHROMA)].chunks_exact(CHROMA * segments))
            .zip(second[bytes(CHROMA)].chunks_exact(CHROMA * segments));
        for (((y, first), second), pixels) in
            inputs.zip(output[bytes(SIZE * SEGMENT)].chunks_exact_mut(SIZE * step))
        {
            let y = samples::<S, LUMA>(simd, y, indices[0]);
            let first = samples::<S, CHROMA>(simd, first, indices[1]);
            let second = samples::<S, CHROMA>(simd, second, indices[2]);
            let (low, high) = (
                colors(y[0], first[0], second[0]),
                colors(y[1], first[1], second[1]),
            );
            let color = inlined!(|i: usize| clamp_segments(simd, low[i], high[i]));
            if const { SIZE == 3 } {
                for (i, vector) in shuffles
                    .apply(simd, [color(0), color(1), color(2)])
                    .into_iter()
                    .enumerate()
                {
                    Shuffles::<S, 3>::store(vector, pixels, i);
                }
                continue;
            }
            let front = zip_segments::<S, 16>(simd, color(0), color(1));
            let back = zip_segments::<S, 16>(simd, color(2), filler);
            for half in 0..2 {
                for (i, vector) in zip_segments::<S, 8>(simd, front[half], back[half])
                    .into_iter()
                    .enumerate()
                {
                    store_segments::<S>(
                        vector,
                        &mut pixels[(2 * half + i) * SEGMENT..],
                        SIZE * SEGMENT,
                    );
                }
            }
        }
    }
}

/// The words of the first eight pixels of each segment, and those of the others.
#[inline(always)]
fn samples<S: Simd, const STRIDE: usize>(
    simd: S,
    bytes: &[u8],
    indices: [S::u8s; 2],
) -> [S::u16s; 2] {
    let [low, high] = if const { STRIDE < SEGMENT } {
        [deal_halves(simd, load_part::<S, _, 2>(simd, bytes)); 2]
    } else if const { STRIDE == SEGMENT } {
        [load(simd, bytes); 2]
    } else {
        [
            load_segments(simd, bytes, STRIDE),
            load_segments(simd, &bytes[SEGMENT..], STRIDE),
        ]
    };
    [
        shuffle::<S, _>(low, indices[0]),
        shuffle::<S, _>(high, indices[1]),
    ]
}
