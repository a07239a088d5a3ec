//! Conversions in which bytes only move.

use super::each_vector;
use crate::kernel::bundles::{each_bundle, in_each_bundle};
use crate::kernel::instructions::{SEGMENT, repeat, shuffle};
use crate::kernel::{Call, Loop};
use crate::scalar::{each, few};
use fearless_simd::prelude::*;

/// For each size of pixel, two segments: a 1 in the first byte of each pixel, and in each byte its pixel's number.
const PIXELS: [[u128; 2]; SEGMENT] = {
    let mut all = [[0; 2]; SEGMENT];
    each!(size in 1..SEGMENT + 1 => {
        each!(byte in 0..SEGMENT => {
            all[size - 1][0] |= ((byte % size == 0) as u128) << (8 * byte);
            all[size - 1][1] |= ((byte / size) as u128) << (8 * byte);
        });
    });
    all
};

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
        let pixels = SEGMENT as u8
            / if source_size > target_size {
                source_size
            } else {
                target_size
            } as u8;
        // The bytes of a segment are one number, so that a product repeats a pixel.
        let (mut pixel, [firsts, numbers]) = ([0; 2], PIXELS[target_size - 1]);
        few!(back in 1..target_size + 1 => {
            pixel = [pixel[0] << 8 | indices[target_size - back] as u128, pixel[1] << 8 | constants[target_size - back] as u128];
        });
        let used = u128::MAX >> (128 - 8 * pixels as usize * target_size);
        let repeated = pixel[0].wrapping_mul(firsts);
        Self {
            indices: (repeated.wrapping_add(numbers.wrapping_mul(source_size as u128)) & used)
                .to_le_bytes(),
            constants: (pixel[1].wrapping_mul(firsts) & used).to_le_bytes(),
            strides: [pixels * source_size as u8, pixels * target_size as u8],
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

    pub(crate) fn has_constants(&self) -> bool {
        self.constants != [0; SEGMENT]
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
