//! A conversion from pixels of up to a byte, as a lookup in the table of its results.

use super::builder::{Builder, Manner, first_bytes};
use super::pixels::is_stream;
use crate::kernel::fused::Lookup;
use crate::kernel::read::ReadBits;
use crate::kernel::{Program, Slot};
use crate::scalar::{Recipe, pixel_size};

/// Whether a lookup gives what `recipe` does, and is quicker than the passes of `program`.
#[inline]
pub(crate) fn suits_a_table(recipe: &Recipe, program: &Program) -> bool {
    let bits = recipe.source.bits_per_pixel();
    // A table of 256 entries is read pixel by pixel, which takes as long as two vector loops. A stream's writer
    // and a turn follow a lookup too.
    let passes_of_a_lookup =
        1 + u8::from(bits == 8) + u8::from(is_stream(&recipe.target)) + (program.leg_count - 1);
    matches!(bits, 1..=4 | 8)
        && pixel_size(&recipe.target) <= 4
        && recipe.planes[0].layouts().len() + recipe.planes[1].layouts().len() == 2
        && program.pass_count > passes_of_a_lookup
        && !(program.follows_recipe || recipe.keeps_target() || recipe.dithers())
}

impl Builder<'_> {
    pub(super) fn add_lookup(&mut self, source: Slot, target: Slot) {
        let (from, to) = (&self.recipe.source, &self.recipe.target);
        let bits = from.bits_per_pixel();
        if bits < 8 && to.bits_per_pixel() == 8 && !self.recipe.pads_with_ones {
            return self.add_as(Manner::Overruns, ReadBits::looking_up(bits), source, target);
        }
        let indices = self.open_source(source, from).slot;
        let pixels = self.open_target(target, to);
        let entries = if pixels.size == 3 {
            self.new_buffer(4)
        } else {
            pixels.slot
        };
        self.add(Lookup::pass(bits, pixels.size), indices, entries);
        if pixels.size == 3 {
            self.shuffle((entries, 4), &first_bytes(3)[..3], &[0; 3], pixels.slot);
        }
        self.close_target(pixels, target, to);
    }
}
