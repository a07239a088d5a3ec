//! Runs of RGBA floats, and the vector operations that the stages share.
//!
//! A vector holds whole pixels, and no operation rounds differently between CPUs.

use alloc::{vec, vec::Vec};
use fearless_simd::{f32x4, prelude::*};

/// The pixels in the widest vector.
pub(super) const GROUP: usize = 4;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
struct Group([[f32; 4]; GROUP]);

/// Pixels that start on a cache line, with room for a vector to begin at the last.
#[derive(Clone)]
pub(super) struct Row(Vec<Group>);

impl Row {
    pub(super) fn new(pixels: usize) -> Self {
        Self(vec![
            bytemuck::Zeroable::zeroed();
            pixels.div_ceil(GROUP) + 1
        ])
    }

    pub(super) fn pixels(&self) -> &[[f32; 4]] {
        bytemuck::cast_slice(&self.0)
    }

    pub(super) fn pixels_mut(&mut self) -> &mut [[f32; 4]] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}

/// A vector whose every pixel is `rgba`.
#[inline(always)]
pub(super) fn every_pixel<S: Simd>(simd: S, rgba: [f32; 4]) -> S::f32s {
    S::f32s::block_splat(f32x4::load_array(simd, rgba))
}

#[inline(always)]
pub(super) fn channel_mask<S: Simd>(simd: S, channels: [bool; 4]) -> S::mask32s {
    every_pixel(simd, channels.map(f32::from)).simd_gt(0.0)
}

/// Replaces each vector of `pixels`, which are whole groups, by what `change` makes of it.
#[inline(always)]
pub(super) fn map_vectors<S: Simd>(
    simd: S,
    pixels: &mut [[f32; 4]],
    change: impl Fn(S::f32s) -> S::f32s,
) {
    let vectors = pixels.as_flattened_mut().chunks_exact_mut(S::f32s::LEN);
    for lanes in vectors {
        change(S::f32s::from_slice(simd, lanes)).store_slice(lanes);
    }
}

/// The pixels whose entries are worked out before any is looked up.
const BATCH: usize = 64;

/// Visits each pixel with `round(clamp(value) × (len − 1))` of each of its channels. NaN gives 0.
#[inline(always)]
pub(super) fn with_entry_numbers<S: Simd>(
    simd: S,
    pixels: &mut [[f32; 4]],
    len: usize,
    mut visit: impl FnMut(&mut [f32; 4], [usize; 4]),
) {
    // Floats from 2^23 on have no fraction, so the sum is rounded once, and its low bits are the number.
    const WHOLE: f32 = (1 << 23) as f32;
    let mut sums = [[0.0; 4]; BATCH];
    for pixels in pixels.chunks_mut(BATCH) {
        sums[..pixels.len()].copy_from_slice(pixels);
        map_vectors(
            simd,
            &mut sums,
            #[inline(always)]
            |values| {
                let positive = values
                    .simd_gt(0.0)
                    .select(values, S::f32s::splat(simd, 0.0));
                positive.min(1.0).mul_add_precise((len - 1) as f32, WHOLE)
            },
        );
        for (pixel, sums) in pixels.iter_mut().zip(&sums) {
            // `len` is a power of two.
            visit(pixel, sums.map(|sum| sum.to_bits() as usize & (len - 1)));
        }
    }
}
