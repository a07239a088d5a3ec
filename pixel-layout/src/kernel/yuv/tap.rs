//! Where a channel's samples lie in a row, for the loops that read them there.

use crate::kernel::instructions::SEGMENT;
use fearless_simd::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Tap {
    /// The bytes before the first sample, from one to the next, and of its word.
    pub(crate) first: u8,
    pub(crate) spacing: u8,
    pub(crate) word_size: u8,
    /// The pixels that share a sample: 1, 2 or 4.
    pub(crate) sharing: u8,
    /// The bits of its word that a sample has.
    pub(crate) mask: u16,
}

impl Tap {
    /// The most bytes for each pixel in a row that is read through a tap. Eight pixels then fit a segment.
    pub(crate) const WIDEST: usize = SEGMENT / 8;

    /// The bytes of a row for so many pixels: four or eight.
    #[inline(always)]
    pub(super) fn len(self, pixels: usize) -> usize {
        // The limit spares the loops their bounds checks.
        ((pixels * usize::from(self.spacing)) >> (self.sharing / 2)).min(SEGMENT)
    }

    /// The shuffle that gives each 16-bit lane the two bytes at the sample of one of eight `pixels`.
    #[inline(always)]
    pub(super) fn indices<S: Simd>(self, pixels: S::u16s) -> S::u16s {
        let samples = pixels >> u32::from(self.sharing / 2);
        samples * (0x0101 * u16::from(self.spacing)) + (0x0101 * u16::from(self.first) + 0x0100)
    }

    /// The factor that takes a sample to the top of a 16-bit word.
    #[inline(always)]
    pub(super) fn raiser(self) -> u16 {
        1 << (self.mask.leading_zeros() % 16)
    }
}
