//! Writes one field of each pixel beside another that stays: half of a depth-stencil image.

use super::each;
use super::wiring::in_memory;
use crate::scalar::low_bits;
use crate::{Field, PixelLayout};

/// A multiple of 16 bytes and of every size of a depth-stencil pixel.
const PERIOD: usize = 48;

/// The bits of the target that stay as they are.
#[derive(Clone, Copy)]
pub(crate) struct Merge([u8; PERIOD]);

impl Merge {
    pub(crate) const fn keeping(layout: &PixelLayout, field: Field) -> Self {
        let pixel = in_memory(layout, field, low_bits(field.bits())).to_le_bytes();
        let size = layout.bits_per_pixel() as usize / 8;
        let mut kept = [0; PERIOD];
        each!(i in 0..PERIOD => { kept[i] = if i < size { pixel[i] } else { kept[i - size] } });
        Self(kept)
    }

    /// `source` holds zeros in the field that is kept.
    pub(crate) fn apply(&self, source: &[u8], target: &mut [u8]) {
        let merge = |source: &[u8], target: &mut [u8]| {
            for ((target, source), kept) in target.iter_mut().zip(source).zip(self.0) {
                *target = *target & kept | source;
            }
        };
        let (periods, rest) = target.as_chunks_mut::<PERIOD>();
        periods
            .iter_mut()
            .zip(source.as_chunks::<PERIOD>().0)
            .for_each(|(target, source)| merge(source, target));
        merge(&source[periods.len() * PERIOD..], rest);
    }
}
