//! Histogram and minmax.

use super::Channels;
use super::color_table::check_table_len;
use crate::Error;
use crate::kernel::GROUP;
use crate::kernel::instructions::load;
use crate::kernel::step::select_entries;
use alloc::{vec, vec::Vec};
use fearless_simd::prelude::*;

/// Counts how often each value occurs in each channel.
///
/// A channel is clamped to [0, 1], and counts in bin `round(value × (len − 1))`. Counts saturate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Histogram {
    pub(crate) channels: Channels,
    pub(crate) counts: Vec<[u32; 4]>,
}

impl Histogram {
    /// A histogram of `len` bins, all 0.
    ///
    /// # Errors
    ///
    /// `len` is no power of two, or over [`ColorTable::MAX_LEN`](super::ColorTable::MAX_LEN).
    pub fn new(channels: Channels, len: usize) -> Result<Self, Error> {
        check_table_len(len)?;
        Ok(Self {
            channels,
            counts: vec![[0; 4]; len],
        })
    }

    /// The counts of red, green, blue and alpha in each bin. Those of other channels stay 0.
    #[must_use]
    pub fn counts(&self) -> &[[u32; 4]] {
        &self.counts
    }

    /// Sets every count to 0.
    pub(crate) fn reset(&mut self) {
        self.counts.fill([0; 4]);
    }

    /// Counts the first `len` pixels.
    #[inline(always)]
    pub(super) fn record<S: Simd>(&mut self, simd: S, planes: &[&mut [u8]; 4], len: usize) {
        let (counts, kept) = (&mut self.counts[..], self.channels.kept());
        let mut bins = [0_u32; GROUP];
        for (channel, plane) in planes.iter().enumerate() {
            for values in plane[..4 * len].chunks(4 * GROUP).filter(|_| kept[channel]) {
                if counts.is_empty() {
                    return;
                }
                let words: &mut [u8] = bytemuck::cast_slice_mut(&mut bins);
                words[..values.len()].copy_from_slice(values);
                select_entries(simd, words, counts.len());
                for &bin in &bins[..values.len() / 4] {
                    let count = &mut counts[bin as usize][channel];
                    *count = count.saturating_add(1);
                }
            }
        }
    }
}

/// The least and the greatest value of each channel, unclamped. NaN is passed over.
#[derive(Clone, Debug, PartialEq)]
pub struct Minmax {
    pub(crate) channels: Channels,
    least: [f32; 4],
    greatest: [f32; 4],
}

impl Minmax {
    /// Starts with the largest float as the minimum, and the most negative as the maximum.
    #[must_use]
    pub fn new(channels: Channels) -> Self {
        Self {
            channels,
            least: [f32::MAX; 4],
            greatest: [f32::MIN; 4],
        }
    }

    /// The least red, green, blue and alpha. Other colours read 0, and other alpha 1.
    #[must_use]
    pub fn min(&self) -> [f32; 4] {
        self.channels.returned(self.least)
    }

    /// The greatest, as [`min`](Self::min) gives the least.
    #[must_use]
    pub fn max(&self) -> [f32; 4] {
        self.channels.returned(self.greatest)
    }

    /// Forgets the pixels so far.
    pub(crate) fn reset(&mut self) {
        *self = Self::new(self.channels);
    }

    /// Looks at the first `len` pixels. It overwrites the others.
    #[inline(always)]
    pub(super) fn record<S: Simd>(&mut self, simd: S, planes: &mut [&mut [u8]; 4], len: usize) {
        for (channel, plane) in planes.iter_mut().enumerate() {
            plane[4 * len..]
                .as_chunks_mut()
                .0
                .fill(f32::NAN.to_ne_bytes());
            let mut least = S::f32s::splat(simd, self.least[channel]);
            let mut greatest = S::f32s::splat(simd, self.greatest[channel]);
            for lanes in plane.chunks_exact(S::u8s::LEN) {
                // Adding 0 turns −0 into 0, so that the order of the comparisons cannot show.
                let values = load::<S, S::f32s>(simd, lanes) + 0.0;
                let is_nan = values.is_nan();
                least = least.min(is_nan.select(S::f32s::splat(simd, f32::MAX), values));
                greatest = greatest.max(is_nan.select(S::f32s::splat(simd, f32::MIN), values));
            }
            self.least[channel] = least.reduce_min();
            self.greatest[channel] = greatest.reduce_max();
        }
    }
}
