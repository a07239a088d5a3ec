//! The passes that follow a recipe, from planes of pixels to planes of pixels.

use super::builder::{Builder, Manner, first_bytes};
use crate::kernel::Slot;
use crate::kernel::fused::Shuffle;
use crate::kernel::read::{self, ReadBits};
use crate::kernel::step::Invert;
use crate::kernel::write::{Merge, WriteBits};
use crate::scalar::{
    LARGEST_PIXEL, MOST_PLANES, Way, each, inversion, low_bits, padding, pixel_size,
};
use crate::transfer::Stages;
use crate::{Encoding, Field, PixelLayout};
use pixel_layout_core::__private::{memory_byte, new_layout, upright};

/// The slot of each plane of one side.
pub(super) type PlaneSlots = [Slot; MOST_PLANES];

pub(super) const SOURCES: PlaneSlots = [
    Slot::source(0),
    Slot::source(1),
    Slot::source(2),
    Slot::source(3),
];
pub(super) const TARGETS: PlaneSlots = [
    Slot::target(0),
    Slot::target(1),
    Slot::target(2),
    Slot::target(3),
];

/// Pixels of whole bytes, and where they lie.
#[derive(Clone, Copy)]
pub(super) struct Pixels {
    pub(super) slot: Slot,
    pub(super) layout: PixelLayout,
    pub(super) size: usize,
}

impl Pixels {
    #[inline]
    pub(super) const fn new(slot: Slot, layout: &PixelLayout) -> Self {
        Self {
            slot,
            layout: *layout,
            size: layout.bits_per_pixel() as usize / 8,
        }
    }

    /// Where in memory byte `byte` of a field lies, from its lowest.
    pub(super) const fn byte_of(&self, field: Field, byte: usize) -> usize {
        memory_byte(&self.layout, field.offset() as usize / 8 + byte)
    }

    /// Sets the bits of `code` in a field of `pixel`.
    pub(super) const fn insert(&self, field: Field, code: u32, pixel: &mut [u8]) {
        let bytes = ((code as u64) << (field.offset() % 8)).to_le_bytes();
        each!(byte in 0..(field.offset() % 8 + field.bits()).div_ceil(8) as usize => { pixel[self.byte_of(field, byte)] |= bytes[byte] });
    }
}

pub(super) const fn is_stream(layout: &PixelLayout) -> bool {
    !layout.bits_per_pixel().is_multiple_of(8)
}

/// The fields of a bit stream, in little-endian words of `size` bytes.
pub(crate) const fn in_words(layout: &PixelLayout, size: usize) -> PixelLayout {
    if is_stream(layout) {
        new_layout(8 * size as u32, 8 * size as u32, layout.fields())
    } else {
        *layout
    }
}

/// Whether a field is a scaled integer or has 64 bits, which only the scalar rule takes.
const fn lacks_loops(layout: &PixelLayout) -> bool {
    let mut lacks = false;
    each!(i in 0..layout.fields().len() => {
        let field = layout.fields()[i];
        lacks |= field.bits() == 64 || matches!(field.encoding(), Encoding::Uscaled | Encoding::Sscaled);
    });
    lacks
}

impl Builder<'_> {
    /// Adds the vector loops that follow the recipe.
    pub(super) const fn add_recipe(
        &mut self,
        sources: &PlaneSlots,
        targets: &PlaneSlots,
        stages: &Stages<'_>,
    ) {
        let (recipe, [from, to]) = (self.recipe, &self.recipe.planes);
        if lacks_loops(&recipe.source) || lacks_loops(&recipe.target) {
            self.fail();
        } else if from.layouts().len() + to.layouts().len() > 2 {
            let mut inputs = [self.source; MOST_PLANES];
            let mut outputs = [self.target; MOST_PLANES];
            each!(i in 0..from.layouts().len() => {
                inputs[i] = self.open_source(sources[i], &upright(from.layouts()[i]));
                inputs[i].slot = self.invert(inputs[i], &from.layouts()[i], false);
            });
            each!(i in 0..to.layouts().len() => { outputs[i] = self.open_target(targets[i], &upright(to.layouts()[i])) });
            self.go_by_words(
                inputs.split_at(from.layouts().len()).0,
                outputs.split_at(to.layouts().len()).0,
                stages,
            );
            each!(i in 0..to.layouts().len() => {
                self.invert(outputs[i], &to.layouts()[i], true);
                self.close_target(outputs[i], targets[i], &to.layouts()[i]);
            });
        } else if !self.rescale_stream(sources[0], targets[0]) {
            (self.source, self.target) = (
                self.open_source(sources[0], &recipe.source),
                self.open_target(targets[0], &recipe.target),
            );
            self.source.slot = self.invert(self.source, &from.layouts()[0], false);
            if recipe.copies {
                // Bit streams keep their padding too.
                let size = self.target.size;
                self.shuffle(
                    (self.source.slot, self.source.size),
                    first_bytes(size).split_at(size).0,
                    &[0; 4],
                    self.target.slot,
                );
            } else if !self.fuse(stages) {
                self.go_by_words(&[self.source], &[self.target], stages);
            }
            self.invert(self.target, &to.layouts()[0], true);
            self.close_target(self.target, targets[0], &recipe.target);
        }
    }

    /// The pixels with the fields flipped that are inverted in `stored`: where they lie, or else in a new buffer.
    const fn invert(&mut self, pixels: Pixels, stored: &PixelLayout, in_place: bool) -> Slot {
        let (mut flipped, mut has_any) = ([0; LARGEST_PIXEL], false);
        each!(i in 0..stored.fields().len() => {
            let (field, bits @ 1..) = (stored.fields()[i], inversion(stored.fields()[i])) else { continue };
            pixels.insert(field, bits, &mut flipped);
            has_any = true;
        });
        if !has_any || !self.recipe.inverts() {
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
        self.add_as(
            Manner::Overruns,
            ReadBits::pass(layout.bits_per_pixel()),
            slot,
            words,
        );
        Pixels::new(words, &in_words(layout, size))
    }

    /// Where the passes write the pixels of a plane in whole bytes.
    #[inline]
    pub(super) const fn open_target(&mut self, slot: Slot, layout: &PixelLayout) -> Pixels {
        let size = pixel_size(layout);
        let is_direct =
            !(is_stream(layout) || self.recipe.keeps_target() || self.recipe.pads_with_ones);
        Pixels::new(
            if is_direct {
                slot
            } else {
                self.new_buffer(size)
            },
            &in_words(layout, size),
        )
    }

    /// Copies pixels with ones in the padding that `layout` has.
    const fn fill_padding(&mut self, pixels: Pixels, layout: &PixelLayout, output: Slot) {
        if pixels.size > Shuffle::LARGEST {
            return self.fail();
        }
        let mut ones = [0; Shuffle::LARGEST];
        each!(byte in 0..pixels.size => {
            ones[memory_byte(&pixels.layout, byte)] = padding(layout, byte as u32 / 4).to_le_bytes()[byte % 4];
        });
        self.shuffle(
            (pixels.slot, pixels.size),
            first_bytes(pixels.size).split_at(pixels.size).0,
            &ones,
            output,
        );
    }

    /// Adds what leads from the pixels of [`open_target`](Self::open_target) to their plane.
    #[inline]
    pub(super) const fn close_target(
        &mut self,
        mut pixels: Pixels,
        slot: Slot,
        layout: &PixelLayout,
    ) {
        if self.recipe.pads_with_ones {
            let is_last = !is_stream(layout) && !self.recipe.keeps_target();
            let output = if is_last {
                slot
            } else {
                self.new_buffer(pixels.size)
            };
            self.fill_padding(pixels, layout, output);
            pixels.slot = output;
        }
        if self.recipe.keeps_target() {
            let field = layout.fields()[!matches!(self.recipe.ways[0], Way::Kept) as usize];
            let mut kept = [0; 32];
            pixels.insert(field, low_bits(field.bits()), &mut kept);
            match Merge::pass(kept.split_at(pixels.size).0) {
                Some(merge) if !is_stream(layout) => {
                    self.add_as(Manner::Merges, merge, pixels.slot, slot)
                }
                _ => self.fail(),
            }
        } else if is_stream(layout) {
            let manner = if WriteBits::overruns(layout.bits_per_pixel()) {
                Manner::Overruns
            } else {
                Manner::Plain
            };
            self.add_as(
                manner,
                WriteBits::pass(layout.bits_per_pixel()),
                pixels.slot,
                slot,
            );
        }
    }
}
