//! The nearest filter along a row: a shuffle picks as many pixels as 16 bytes of the source hold.

use crate::Error;
use crate::kernel::Level;
use crate::kernel::instructions::SEGMENT;
use crate::kernel::level::vectorized;
use crate::scalar::each;
use crate::scalar::filter::{Span, Weights, zeros};
use alloc::vec::Vec;
use core::ops::Range;
use fearless_simd::prelude::*;
use fearless_simd::u8x16;

pub(crate) struct Picks {
    /// The bytes of a pixel, and the pixels of the target that one shuffle gives.
    pub(crate) size: usize,
    group: usize,
    /// For each group, its first byte in the source, and its shuffle.
    shuffles: Vec<(usize, [u8; SEGMENT])>,
}

impl Picks {
    pub(crate) fn new(weights: &Weights, size: usize) -> Result<Self, Error> {
        let fits = SEGMENT / size;
        let group =
            fits.min((fits.saturating_sub(1) as f64 / weights.step * (1.0 - 1e-9)) as usize + 1);
        let count = match group {
            0 => 0,
            _ => weights.spans.len().div_ceil(group),
        };
        let mut shuffles: Vec<(usize, [u8; SEGMENT])> = zeros(count as u64)?;
        for ((first, order), spans) in shuffles.iter_mut().zip(weights.spans.chunks(group.max(1))) {
            *first = spans[0].start as usize * size;
            for (span, order) in spans.iter().zip(order.chunks_exact_mut(size)) {
                let start = span.start as usize * size - *first;
                each!(byte in 0..size => { order[byte] = (start + byte) as u8 });
            }
        }
        Ok(Self {
            size,
            group,
            shuffles,
        })
    }

    /// Gives some columns of a row their pixels. It may write a segment before and after them.
    #[inline(never)]
    pub(crate) fn run(
        &self,
        level: Option<Level>,
        spans: &[Span],
        mut columns: Range<usize>,
        source: &[u8],
        target: &mut [u8],
    ) {
        let size = self.size;
        if let (Some(level), 1..) = (super::level_for(level, true), self.group) {
            let (first, step) = (columns.start / self.group, self.group * size);
            let shuffles = &self.shuffles[first..columns.end.div_ceil(self.group)];
            let shuffles = &shuffles
                [..shuffles.partition_point(|&(start, _)| start + SEGMENT <= source.len())];
            let target = &mut target[first * step..];
            vectorized!(up to AVX2: level, simd => shuffle_all(simd, shuffles, source, (target, step)));
            columns.start = columns.start.max((first + shuffles.len()) * self.group);
        }
        for x in columns {
            target[x * size..][..size]
                .copy_from_slice(&source[spans[x].start as usize * size..][..size]);
        }
    }
}

#[inline(always)]
fn shuffle_all<S: Simd>(
    simd: S,
    shuffles: &[(usize, [u8; SEGMENT])],
    source: &[u8],
    (target, step): (&mut [u8], usize),
) {
    let (Some(last_source), Some(last_target)) = (
        source.len().checked_sub(SEGMENT),
        target.len().checked_sub(SEGMENT),
    ) else {
        return;
    };
    let mut place = 0;
    for (start, order) in shuffles {
        // Both offsets lie in their slices. Saying so by `min` spares the loop its bounds checks.
        let (from, to) = (last_source.min(*start), last_target.min(place));
        let pixels = u8x16::from_slice(simd, &source[from..from + SEGMENT]);
        pixels
            .swizzle_dyn_within_blocks(u8x16::from_slice(simd, order))
            .store_slice(&mut target[to..to + SEGMENT]);
        place += step;
    }
}
