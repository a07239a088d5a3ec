//! Histogram and minmax.

use super::Channels;
use super::color_table::check_table_len;
use super::lanes::{every_pixel, with_entry_numbers};
use crate::Error;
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

    #[inline(always)]
    pub(super) fn record<S: Simd>(&mut self, simd: S, pixels: &mut [[f32; 4]]) {
        let (counts, kept) = (&mut self.counts[..], self.channels.kept());
        if counts.is_empty() {
            return;
        }
        with_entry_numbers(
            simd,
            pixels,
            counts.len(),
            #[inline(always)]
            |_, bins| {
                for channel in 0..4 {
                    if kept[channel] {
                        let count = &mut counts[bins[channel]][channel];
                        *count = count.saturating_add(1);
                    }
                }
            },
        );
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

    /// Looks at the first `len` of `pixels`, which are whole groups. It overwrites the others.
    #[inline(always)]
    pub(super) fn record<S: Simd>(&mut self, simd: S, pixels: &mut [[f32; 4]], len: usize) {
        pixels[len..].fill([f32::NAN; 4]);
        let (mut least, mut greatest) = (
            every_pixel(simd, self.least),
            every_pixel(simd, self.greatest),
        );
        for lanes in pixels.as_flattened().chunks_exact(S::f32s::LEN) {
            // Adding 0 turns −0 into 0, so that the order of the comparisons cannot show.
            let values = S::f32s::from_slice(simd, lanes) + 0.0;
            let is_nan = values.is_nan();
            least = least.min(is_nan.select(S::f32s::splat(simd, f32::MAX), values));
            greatest = greatest.max(is_nan.select(S::f32s::splat(simd, f32::MIN), values));
        }
        for lane in 0..S::f32s::LEN {
            self.least[lane % 4] = self.least[lane % 4].min(least[lane]);
            self.greatest[lane % 4] = self.greatest[lane % 4].max(greatest[lane]);
        }
    }
}
