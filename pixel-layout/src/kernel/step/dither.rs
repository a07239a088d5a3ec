//! Ordered dithering: less than half a step is added to each value before it is rounded.

use super::{load, step, store};
use crate::kernel::each;
use fearless_simd::prelude::*;

/// Bayer's 8 × 8 matrix, as offsets from −63/128 to 63/128 of a step.
const OFFSETS: [[f32; 8]; 8] = {
    let mut offsets = [[0.0; 8]; 8];
    each!(y in 0..8 => {
        each!(x in 0..8 => {
            // The rank's bits, from the top, are those of x ^ y and y in turn, from the bottom.
            let mut rank = 0;
            each!(bit in 0..3 => { rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1) });
            offsets[y][x] = (rank as f32 - 31.5) / 64.0;
        });
    });
    offsets
};

step! {
    fn dither(simd, context, words) {
        let (channels, [left, y]) = (usize::from(context.setup.channels), context.position);
        // Sixteen pixels are a whole number of vectors and of periods.
        let mut pattern = [0.0; 16 * 5];
        let pattern = &mut pattern[..16 * channels];
        for (x, pixel) in pattern.chunks_exact_mut(channels).enumerate() {
            let offset = OFFSETS[y as usize % 8][(left as usize % 8 + x) % 8];
            pixel.iter_mut().zip(context.setup.dither).for_each(|(value, step)| *value = offset * step);
        }
        for period in words[..channels * context.pixels].chunks_exact_mut(pattern.len()) {
            for start in (0..pattern.len()).step_by(S::f32s::LEN) {
                store::<S>(load(simd, period, start) + load(simd, pattern, start), period, start);
            }
        }
    }
}
