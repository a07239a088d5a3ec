//! The conversions of a bit stream that its reader or its writer does alone.

use super::builder::Builder;
use super::builder::Manner::{Overruns, Plain};
use super::field::is_short_unorm;
use crate::kernel::Slot;
use crate::kernel::field::ShortScale;
use crate::kernel::read::ReadBits;
use crate::kernel::write::WriteBits;
use crate::scalar::Way;
use crate::{ByteOrder, PixelLayout, Rounding};

/// Whether a pixel is one little-endian unsigned normalised field of up to 16 bits, without padding.
const fn is_one_field(layout: &PixelLayout) -> bool {
    matches!(layout.byte_order(), ByteOrder::Little)
        && matches!(layout.fields(), &[field] if is_short_unorm(field) && field.bits() == layout.bits_per_pixel())
}

impl Builder<'_> {
    /// Adds the whole conversion, if it only rescales one field between a bit stream and bytes or 16-bit words.
    pub(super) const fn rescale_stream(&mut self, input: Slot, output: Slot) -> bool {
        let source = &self.recipe.planes[0].layouts()[0];
        let target = &self.recipe.planes[1].layouts()[0];
        if !is_one_field(source)
            || !is_one_field(target)
            || !matches!(self.recipe.ways(), [Way::Plain(_)])
        {
            return false;
        }
        let (from, to) = (source.bits_per_pixel(), target.bits_per_pixel());
        let rounding = self.recipe.rounding(source.fields()[0], target.fields()[0]);
        let (work, overruns) = match (from, to) {
            _ if !ShortScale::exists(from, to, rounding) => return false,
            // From bytes, the writer can only round to nearest or drop bits.
            (8, _) if matches!(rounding, Rounding::Truncate) => return false,
            (..=4, 8) | (5..8 | 9..16, 16) => (ReadBits::widening(from, rounding), true),
            (8, ..8) | (16, 9..16) => (WriteBits::narrowing(to, rounding), WriteBits::overruns(to)),
            _ => return false,
        };
        self.add_as(if overruns { Overruns } else { Plain }, work, input, output);
        true
    }
}
