//! The kernel for sources of one byte: a table of all 256 results.

use super::{Level, Run};
use fearless_simd::{dispatch, prelude::*};

/// The results for targets of up to four bytes, one plane for each byte and again pixel by pixel.
#[derive(Clone)]
pub(crate) struct Lookup {
    planes: [[u8; 256]; 4],
    pixels: [[u8; 4]; 256],
    size: usize,
}

impl Lookup {
    pub(crate) const LARGEST_PIXEL: usize = 4;

    /// From the 256 results of `size` bytes, one after another.
    pub(crate) fn new(results: &[u8], size: usize) -> Self {
        let mut lookup = Self {
            planes: [[0; 256]; 4],
            pixels: [[0; 4]; 256],
            size,
        };
        for (index, result) in results.chunks_exact(size).take(256).enumerate() {
            for (place, &byte) in result.iter().enumerate() {
                lookup.planes[place][index] = byte;
                lookup.pixels[index][place] = byte;
            }
        }
        lookup
    }

    pub(crate) fn run(&self, level: Level, run: Run<'_>) {
        let (source, target) = (&run.source[..run.pixels], run.target);
        match self.size {
            1 => self.expand::<1>(level, source, target),
            2 => self.expand::<2>(level, source, target),
            3 => self.expand::<3>(level, source, target),
            _ => self.expand::<4>(level, source, target),
        }
    }

    fn expand<const SIZE: usize>(&self, level: Level, source: &[u8], target: &mut [u8]) {
        let done = dispatch!(level, simd => self.expand_vectors::<_, SIZE>(simd, source, target));
        for (index, pixel) in source[done..]
            .iter()
            .zip(target[done * SIZE..].as_chunks_mut::<SIZE>().0)
        {
            pixel.copy_from_slice(&self.pixels[usize::from(*index)][..SIZE]);
        }
    }

    /// Expands whole vectors where four of them hold a plane, and returns how many pixels that was.
    /// With narrower vectors a load for each pixel is faster.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn expand_vectors<S: Simd, const SIZE: usize>(
        &self,
        simd: S,
        source: &[u8],
        target: &mut [u8],
    ) -> usize {
        if const { S::u8s::LEN != 64 || SIZE == 3 } {
            return 0;
        }
        let planes = self.planes;
        for (indices, target) in source
            .chunks_exact(64)
            .zip(target.chunks_exact_mut(64 * SIZE))
        {
            let indices = S::u8s::from_slice(simd, indices);
            let mut bytes = [indices; 4];
            for place in 0..SIZE {
                let (low, high) = planes[place].split_at(128);
                let (low, high) = (
                    look_up(simd, low, indices & 127),
                    look_up(simd, high, indices & 127),
                );
                bytes[place] = indices.simd_lt(128).select(low, high);
            }
            if SIZE == 2 {
                (bytes[0], bytes[1]) = bytes[0].interleave(bytes[1]);
            } else if SIZE == 4 {
                let (even, odd) = (bytes[0].interleave(bytes[2]), bytes[1].interleave(bytes[3]));
                ((bytes[0], bytes[1]), (bytes[2], bytes[3])) =
                    (even.0.interleave(odd.0), even.1.interleave(odd.1));
            }
            for place in 0..SIZE {
                bytes[place].store_slice(&mut target[64 * place..][..64]);
            }
        }
        source.len() / 64 * 64
    }
}

#[cfg_attr(not(unoptimized), inline(always))]
fn look_up<S: Simd>(simd: S, table: &[u8], indices: S::u8s) -> S::u8s {
    let (first, second) = table.split_at(S::u8s::LEN);
    S::u8s::from_slice(simd, first).concat_swizzle_dyn(S::u8s::from_slice(simd, second), indices)
}
