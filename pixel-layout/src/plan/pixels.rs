//! The passes that follow a recipe, from planes of pixels to planes of pixels.

use super::builder::Manner::{Merges, Overruns, Plain};
use super::builder::{Builder, first_bytes};
use super::sides::{Pixels, PlaneSlots};
use crate::kernel::Slot;
use crate::kernel::fused::Shuffle;
use crate::kernel::read::{self, ReadBits};
use crate::kernel::step::Invert;
use crate::kernel::write::{Merge, WriteBits};
use crate::scalar::{
    LARGEST_PIXEL, MOST_PLANES, Way, few, inversion, low_bits, padding, pixel_size,
};
use crate::transfer::Stages;
use crate::{Field, PixelLayout};
use pixel_layout_core::__private::{memory_byte, new_layout, upright};

pub(super) const fn is_stream(layout: &PixelLayout) -> bool {
    !layout.bits_per_pixel().is_multiple_of(8)
}

/// The fields of a bit stream, in little-endian words of `size` bytes. Any other layout stays as it is.
pub(crate) const fn in_words(layout: &PixelLayout, size: usize) -> PixelLayout {
    if is_stream(layout) {
        new_layout(8 * size as u32, 8 * size as u32, layout.fields())
    } else {
        *layout
    }
}

impl<'a> Builder<'a> {
    pub(super) const fn target_fields(&self) -> &'a [Field] {
        self.recipe.target.fields()
    }

    /// Adds the vector loops that follow the recipe.
    pub(super) const fn add_recipe(
        &mut self,
        sources: &PlaneSlots,
        targets: &PlaneSlots,
        stages: &Stages<'_>,
    ) {
        let recipe = self.recipe;
        let (from, to) = (recipe.planes[0].layouts(), recipe.planes[1].layouts());
        if recipe.lacks_loops {
            self.fail();
        } else if from.len() + to.len() > 2 {
            let (mut inputs, mut outputs) =
                ([self.source; MOST_PLANES], [self.target; MOST_PLANES]);
            few!(i in 0..from.len() => {
                inputs[i] = self.open_source(sources[i], &upright(from[i]));
                inputs[i].slot = self.invert(inputs[i], &from[i], false);
            });
            few!(i in 0..to.len() => { outputs[i] = self.open_target(targets[i], &upright(to[i])) });
            let (inputs, outputs) = (inputs.split_at(from.len()).0, outputs.split_at(to.len()).0);
            self.go_by_words(inputs, outputs, stages);
            few!(i in 0..to.len() => {
                self.invert(outputs[i], &to[i], true);
                self.close_target(outputs[i], targets[i], &to[i]);
            });
        } else if !self.rescale_stream(sources[0], targets[0]) {
            self.source = self.open_source(sources[0], &recipe.source);
            self.target = self.open_target(targets[0], &recipe.target);
            self.source.slot = self.invert(self.source, &from[0], false);
            if recipe.copies {
                // Bit streams keep their padding too.
                let source = (self.source.slot, self.source.size);
                self.shuffle_to_target(source, &first_bytes(self.target.size), &[0; 4]);
            } else if !self.fuse(stages) {
                self.go_by_words(&[self.source], &[self.target], stages);
            }
            self.invert(self.target, &to[0], true);
            self.close_target(self.target, targets[0], &recipe.target);
        }
    }

    /// `slot` if a pass can use it directly, or else a new buffer for `size` bytes a pixel.
    pub(super) const fn slot_or_buffer(
        &mut self,
        is_direct: bool,
        slot: Slot,
        size: usize,
    ) -> Slot {
        if is_direct {
            slot
        } else {
            self.new_buffer(size)
        }
    }

    /// A [`shuffle`](Self::shuffle) that writes the target. `indices` may be longer than the target's pixel.
    pub(super) const fn shuffle_to_target(
        &mut self,
        input: (Slot, usize),
        indices: &[u8],
        constants: &[u8],
    ) {
        let indices = indices.split_at(self.target.size).0;
        self.shuffle(input, indices, constants, self.target.slot);
    }

    /// Flips the bits of the fields that are inverted in `stored`, and gives the slot that then holds the pixels.
    const fn invert(&mut self, pixels: Pixels, stored: &PixelLayout, in_place: bool) -> Slot {
        if !self.recipe.inverts {
            return pixels.slot;
        }
        let (mut flipped, mut has_any) = ([0; LARGEST_PIXEL], false);
        few!(i in 0..stored.fields().len() => {
            let (field, bits @ 1..) = (stored.fields()[i], inversion(stored.fields()[i])) else { continue };
            pixels.insert(field, bits, &mut flipped);
            has_any = true;
        });
        if !has_any {
            return pixels.slot;
        }
        let work = Invert::pass(flipped.split_at(pixels.size).0);
        if in_place {
            self.add_on(work, pixels.slot);
            return pixels.slot;
        }
        let output = self.new_buffer(pixels.size);
        self.add(work, pixels.slot, output);
        output
    }

    /// The pixels of a plane in whole bytes: a bit stream is read into words.
    #[inline]
    pub(super) const fn open_source(&mut self, slot: Slot, layout: &PixelLayout) -> Pixels {
        if !is_stream(layout) {
            return Pixels::new(slot, layout);
        }
        let size = read::word_size(layout.bits_per_pixel());
        let words = self.new_buffer(size);
        let work = ReadBits::pass(layout.bits_per_pixel());
        self.add_as(Overruns, work, slot, words);
        Pixels::new(words, &in_words(layout, size))
    }

    /// Where the passes write the pixels of a plane in whole bytes.
    #[inline]
    pub(super) const fn open_target(&mut self, slot: Slot, layout: &PixelLayout) -> Pixels {
        let size = pixel_size(layout);
        let is_direct =
            !(is_stream(layout) || self.recipe.keeps_target() || self.recipe.pads_with_ones);
        let slot = self.slot_or_buffer(is_direct, slot, size);
        Pixels::new(slot, &in_words(layout, size))
    }

    /// Copies pixels, and sets every bit of the padding of `layout`.
    const fn fill_padding(&mut self, pixels: Pixels, layout: &PixelLayout, output: Slot) {
        if pixels.size > Shuffle::LARGEST {
            return self.fail();
        }
        let mut ones = [0; Shuffle::LARGEST];
        few!(byte in 0..pixels.size => {
            ones[memory_byte(&pixels.layout, byte)] = padding(layout, byte as u32 / 4).to_le_bytes()[byte % 4];
        });
        let in_order = first_bytes(pixels.size);
        let indices = in_order.split_at(pixels.size).0;
        self.shuffle((pixels.slot, pixels.size), indices, &ones, output);
    }

    /// Adds the passes from the pixels of [`open_target`](Self::open_target) to their plane: padding, a merge with
    /// the field that is kept, or the writer of a bit stream.
    #[inline]
    pub(super) const fn close_target(
        &mut self,
        mut pixels: Pixels,
        slot: Slot,
        layout: &PixelLayout,
    ) {
        if self.recipe.pads_with_ones {
            let is_last = !is_stream(layout) && !self.recipe.keeps_target();
            let output = self.slot_or_buffer(is_last, slot, pixels.size);
            self.fill_padding(pixels, layout, output);
            pixels.slot = output;
        }
        if self.recipe.keeps_target() {
            let field = layout.fields()[!matches!(self.recipe.ways[0], Way::Kept) as usize];
            let mut kept = [0; LARGEST_PIXEL];
            pixels.insert(field, low_bits(field.bits()), &mut kept);
            match Merge::pass(kept.split_at(pixels.size).0) {
                Some(merge) if !is_stream(layout) => self.add_as(Merges, merge, pixels.slot, slot),
                _ => self.fail(),
            }
        } else if is_stream(layout) {
            let bits = layout.bits_per_pixel();
            let overruns = WriteBits::overruns(bits);
            let manner = if overruns { Overruns } else { Plain };
            self.add_as(manner, WriteBits::pass(bits), pixels.slot, slot);
        }
    }
}
