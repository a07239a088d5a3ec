//! Conversions in which bytes only move.

use super::each_vector;
use crate::kernel::bundles::{each_bundle, in_each_bundle};
use crate::kernel::instructions::{SEGMENT, repeat, shuffle};
use crate::kernel::{Call, Loop};
use crate::scalar::few;
use fearless_simd::prelude::*;

/// A swizzle of bytes, for the pixels of one bundle.
#[derive(Clone, Copy)]
pub(crate) struct Shuffle {
    indices: [u8; SEGMENT],
    constants: [u8; SEGMENT],
    strides: [u8; 2],
    target_size: u8,
}

impl Shuffle {
    /// The bytes of the largest pixel.
    pub(crate) const LARGEST: usize = SEGMENT;

    /// Each byte of the target is the source's byte at its index, or `ZERO`, and the bits of its constant.
    pub(crate) const fn new(source_size: usize, indices: &[u8], constants: &[u8]) -> Self {
        let target_size = indices.len();
        let pixels = SEGMENT
            / if source_size > target_size {
                source_size
            } else {
                target_size
            };
        // The bytes of a segment are one number, so that each further pixel is a shift and a sum.
        let (mut pixel, mut all) = ([0; 3], [0; 2]);
        few!(byte in 0..target_size => {
            let back = target_size - 1 - byte;
            pixel = [pixel[0] << 8 | indices[back] as u128, pixel[1] << 8 | constants[back] as u128, pixel[2] << 8 | source_size as u128];
        });
        few!(number in 0..pixels => {
            let shift = 8 * number * target_size;
            all = [all[0] | pixel[0] << shift, all[1] | pixel[1] << shift];
            pixel[0] = pixel[0].wrapping_add(pixel[2]);
        });
        Self {
            indices: all[0].to_le_bytes(),
            constants: all[1].to_le_bytes(),
            strides: [(pixels * source_size) as u8, (pixels * target_size) as u8],
            target_size: target_size as u8,
        }
    }

    /// Whether the loop overruns its slices. Where both sides fill their vectors it does not, and also works in place.
    pub(crate) const fn overruns(&self) -> bool {
        !matches!(self.strides, [16, 16])
    }

    /// The bytes of a source's pixel and of a target's.
    pub(crate) fn sizes(&self) -> [usize; 2] {
        let pixels = self.strides[1] / self.target_size;
        [(self.strides[0] / pixels).into(), self.target_size.into()]
    }

    /// The indices and the constants, for every segment.
    #[inline(always)]
    pub(crate) fn vectors<S: Simd>(&self, simd: S) -> [S::u8s; 2] {
        [repeat(simd, &self.indices), repeat(simd, &self.constants)]
    }

    /// One byte of the result for a pixel.
    pub(crate) fn byte(&self, pixel: &[u8], byte: usize) -> u8 {
        pixel.get(usize::from(self.indices[byte])).unwrap_or(&0) | self.constants[byte]
    }

    pub(crate) const fn pass(self) -> Loop {
        let kernel = match self.strides {
            [16, 16] => entry!(Shuffle, in_vectors),
            [_, 16] => entry!(Shuffle, in_bundles::<_, true>),
            _ => entry!(Shuffle, in_bundles::<_, false>),
        };
        Loop::Shuffle(kernel, self)
    }
}

#[inline(always)]
fn in_vectors<S: Simd>(simd: S, settings: &Shuffle, call: Call<'_>) {
    let indices: S::u8s = repeat(simd, &settings.indices);
    let constants: S::u8s = repeat(simd, &settings.constants);
    let len = call.pixels * usize::from(settings.target_size);
    each_vector(
        simd,
        call,
        len,
        #[inline(always)]
        |bytes| shuffle::<S, S::u8s>(bytes, indices) | constants,
    );
}

/// `FILLS` says that the results fill their vectors, which saves a branch for each.
#[inline(always)]
fn in_bundles<S: Simd, const FILLS: bool>(simd: S, settings: &Shuffle, call: Call<'_>) {
    let to = if FILLS {
        SEGMENT
    } else {
        usize::from(settings.strides[1]).min(SEGMENT - 1)
    };
    let strides = [settings.strides[0].into(), to];
    let len = call.pixels * usize::from(settings.target_size);
    let indices = repeat(simd, &settings.indices);
    let constants = in_each_bundle(simd, &settings.constants, to);
    each_bundle(
        simd,
        call,
        len,
        strides,
        indices,
        #[inline(always)]
        |bytes| bytes | constants,
    );
}
