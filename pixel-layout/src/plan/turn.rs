//! Where a picture is turned: before the recipe's passes, or after them if its pixels are smaller then.

use super::Loops;
use super::builder::Builder;
use super::pixels::{PlaneSlots, SOURCES, TARGETS, is_stream};
use crate::Orientation;
use crate::kernel::window::{self, Turn};
use crate::kernel::{Buffer, HAS_VECTORS, Reach, Slot, Space};
use crate::scalar::few;
use crate::transfer::Stages;

impl Builder<'_> {
    /// Adds the whole conversion between two sides of pixels.
    pub(super) fn add_pixels(&mut self, stages: &Stages<'_>, loops: Loops) {
        let (recipe, orientation) = (self.recipe, stages.modes.orientation);
        self.describe_targets();
        let shrinks = recipe.target.bits_per_pixel() < recipe.source.bits_per_pixel()
            && recipe.planes[0].layouts().len() + recipe.planes[1].layouts().len() == 2;
        if Turn::is_needed(orientation)
            && shrinks
            && !(is_stream(&recipe.target) || recipe.dithers() || recipe.keeps_target())
        {
            self.domain.space = Space::Unturned;
            self.describe_sources(self.domain);
            let pixels = self.new_buffer(recipe.target.bits_per_pixel() as usize / 8);
            self.follow_recipe(&SOURCES, &[pixels; _], stages, loops);
            let turned = self.add_turn(pixels, orientation);
            return self.deliver(turned, TARGETS[0]);
        }
        let sources = self.open_planes(orientation, Reach::Tile);
        self.follow_recipe(&sources, &TARGETS, stages, loops);
    }

    /// The source's planes of pixels, with the target's axes.
    pub(super) fn open_planes(&mut self, orientation: Orientation, reach: Reach) -> PlaneSlots {
        let mut slots =
            self.describe_sources(Buffer::of_pixels(0, Turn::source_space(orientation), reach));
        if Turn::is_needed(orientation) {
            few!(plane in 0..self.recipe.planes[0].layouts().len() => { slots[plane] = self.add_turn(slots[plane], orientation) });
        }
        slots
    }

    pub(super) fn add_turn(&mut self, input: Slot, orientation: Orientation) -> Slot {
        let buffer = self.buffer(input);
        let output = self.add_buffer(Buffer {
            cell: orientation.exchanged(buffer.cell),
            space: Space::Source,
            ..buffer
        });
        self.add(Turn::pass(orientation, buffer.bits), input, output);
        self.program.turned |= 1 << input.0 | 1 << output.0;
        output
    }

    /// Adds what the recipe says, in the builder's domain.
    pub(super) fn follow_recipe(
        &mut self,
        sources: &PlaneSlots,
        targets: &PlaneSlots,
        stages: &Stages<'_>,
        loops: Loops,
    ) {
        let [from, to] = &self.recipe.planes;
        match loops {
            _ if self.recipe.copies_bytes() => self.deliver(sources[0], targets[0]),
            Loops::Vectors if HAS_VECTORS => self.add_recipe(sources, targets, stages),
            Loops::Lookup if HAS_VECTORS => self.add_lookup(sources[0], targets[0]),
            _ => {
                let inputs = &sources[..from.layouts().len()];
                let outputs = &targets[..to.layouts().len()];
                self.add_many(window::scalar(), inputs, outputs);
                self.program.follows_recipe = true;
            }
        }
    }
}
