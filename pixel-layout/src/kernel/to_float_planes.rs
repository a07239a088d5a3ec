//! Three bytes of each pixel to three planes of `f32` that lie anywhere, each with its scale and bias.
//!
//! Memory sets the pace, and takes three rows side by side faster than one after the other. A pass has one
//! output, so this is none. It stops at AVX2.

use super::Level;
use super::field::Scale;
use super::instructions::{SEGMENT, ZERO, fused, load_segments, prefetch, repeat, shuffle, store};
use super::level::vectorized;
use fearless_simd::prelude::*;

/// How far ahead of its stores the loop asks for memory, in bytes.
const AHEAD: usize = 512;

#[derive(Clone, Copy)]
pub(crate) struct ToFloatPlanes {
    /// The bytes of a pixel: at most four.
    pub(crate) size: usize,
    /// For each plane, its byte in a pixel and what is done to it.
    pub(crate) planes: [(u8, Scale); 3],
}

impl ToFloatPlanes {
    /// The pixels that a row must have.
    pub(crate) const LEAST: usize = 8;

    #[inline(never)]
    pub(crate) fn run(&self, level: Level, input: &[u8], outputs: [&mut [u8]; 3]) {
        debug_assert!(self.size <= 4 && input.len() >= Self::LEAST * self.size);
        vectorized!(up to AVX2: level, simd => self.row(simd, input, outputs));
    }

    #[inline(always)]
    fn row<S: Simd>(&self, simd: S, input: &[u8], [red, green, blue]: [&mut [u8]; 3]) {
        let (lanes, size, pixels) = (S::f32s::LEN, self.size.min(4), red.len() / 4);
        // The last vectors would be loaded from past the row.
        let (skipped, mut tail) = (input.len().saturating_sub(2 * SEGMENT), [0; 4 * SEGMENT]);
        tail[..input.len() - skipped].copy_from_slice(&input[skipped..]);
        let plane = inlined!(|(byte, Scale { factors, bias }): (u8, Scale)| {
            let lane = inlined!(|i: u8| [i * size as u8 + byte, ZERO, ZERO, ZERO]);
            let indices: S::u8s = repeat(simd, &[lane(0), lane(1), lane(2), lane(3)]);
            let splat = inlined!(|value| S::f32s::splat(simd, value));
            (indices, [splat(factors[0]), splat(factors[1]), splat(bias)])
        });
        let planes = [
            plane(self.planes[0]),
            plane(self.planes[1]),
            plane(self.planes[2]),
        ];
        let convert = inlined!(|bytes: &[u8], outputs: [&mut [u8]; 3]| {
            let bytes = load_segments(simd, &bytes[..2 * SEGMENT], 4 * size);
            for (output, (indices, [first, second, bias])) in outputs.into_iter().zip(planes) {
                prefetch(simd.level(), output, AHEAD);
                let codes: S::f32s = shuffle::<S, S::i32s>(bytes, indices).to_float();
                store::<S>(
                    fused(simd, codes, second, fused(simd, codes, first, bias)),
                    output,
                );
            }
        });
        let (mut x, step) = (0, S::u8s::LEN);
        for ((red, green), blue) in red
            .chunks_exact_mut(step)
            .zip(green.chunks_exact_mut(step))
            .zip(blue.chunks_exact_mut(step))
        {
            let Some(bytes) = input.get(x * size..x * size + 2 * SEGMENT) else {
                break;
            };
            convert(bytes, [red, green, blue]);
            x += lanes;
        }
        while x < pixels {
            // The very last overlaps the one before it.
            let start = x.min(pixels - lanes);
            convert(
                &tail[start * size - skipped..],
                [
                    &mut red[4 * start..],
                    &mut green[4 * start..],
                    &mut blue[4 * start..],
                ],
            );
            x += lanes;
        }
    }
}
