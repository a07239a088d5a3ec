//! Where a picture is turned: before the other passes, or after them if that moves fewer bytes.

use super::Table;
use super::builder::Builder;
use super::sides::{PlaneSlots, SOURCES, TARGETS};
use crate::Orientation;
use crate::kernel::window::{self, Turn};
use crate::kernel::{Buffer, HAS_VECTORS, Loop, Reach, Slot, Space};
use crate::scalar::{MOST_PLANES, Planes, few};
use crate::transfer::Stages;

/// What it costs to turn a plane whose cells have `bits` bits for `pixels` pixels: about its bits for each pixel. Several
/// planes take longer than one of all their bits, and a bit stream is turned pixel by pixel.
pub(super) fn turning_cost(bits: u32, pixels: u32) -> u32 {
    match (bits.is_multiple_of(8), pixels) {
        (false, _) => 256,
        (true, 1) => bits + 6,
        (true, _) => bits / pixels,
    }
}

/// The [`turning_cost`] of planes of pixels.
pub(super) fn cost_of_planes(planes: &Planes) -> u32 {
    let mut cost = 0;
    few!(i in 0..planes.layouts().len() => { cost += turning_cost(planes.layouts()[i].bits_per_pixel(), 1) });
    cost
}

impl Builder<'_> {
    /// Adds the whole conversion between two sides of pixels.
    pub(super) fn add_pixels(&mut self, stages: &Stages<'_>) {
        self.describe_targets();
        // At equal costs, passes read the short rows of a tile more quickly than they write them.
        let cost = || match self.recipe.copies {
            true => 0,
            false => cost_of_planes(&self.recipe.planes[0]) + 1,
        };
        let [first, last] = self.place_turn(stages.modes.orientation, cost);
        let sources = self.open_planes(first, Reach::Tile);
        self.follow_recipe(&sources, &TARGETS, stages);
        self.turn_targets(last);
        if stages.loops.is_some() {
            self.fuse_turn(stages.modes.orientation);
        }
    }

    /// Makes one window of a turn and a shuffle, if they are the whole plan. It needs no tile between them.
    fn fuse_turn(&mut self, orientation: Orientation) {
        if let [Some(first), Some(second)] = &self.program.passes[..self.program.pass_count.into()]
            && let (Loop::Shuffle(_, order), Loop::Turn(..))
            | (Loop::Turn(..), Loop::Shuffle(_, order)) = (first.work, second.work)
            && self.recipe.planes[0].layouts().len() + self.target_count == 2
            && order.sizes() == [self.source.size, self.target.size]
            && self.has_all_loops()
            && let Some(work) = Turn::shuffling(orientation, order)
        {
            (self.program.pass_count, self.program.turned) = (0, 0);
            self.add(work, SOURCES[0], TARGETS[0]);
        }
    }

    /// The orientation for the source, and the one for the result. One of them is the identity.
    ///
    /// The result is turned if that costs less than the source would, its cells are squares of whole bytes, and the
    /// passes do not care where a pixel lies. The scalar rule always turns the source.
    #[inline]
    pub(super) fn place_turn(
        &self,
        orientation: Orientation,
        source_cost: impl FnOnce() -> u32,
    ) -> [Orientation; 2] {
        let (mut cost, mut can_turn) = (0, self.has_vectors() && Turn::is_needed(orientation));
        few!(plane in 0..if can_turn { self.target_count } else { 0 } => {
            let Buffer { bits, cell: [across, down], .. } = self.buffer(TARGETS[plane]);
            can_turn &= bits > 0 && bits.is_multiple_of(8) && across == down;
            cost += turning_cost(bits.into(), 1 << (across + down));
        });
        match can_turn
            && !self.program.dithers
            && !self.recipe.keeps_target()
            && cost < source_cost()
        {
            true => [Orientation::Identity, orientation],
            false => [orientation, Orientation::Identity],
        }
    }

    /// Makes all the passes so far work on the source as it lies, and turns their results into the target.
    pub(super) fn turn_targets(&mut self, orientation: Orientation) {
        if !HAS_VECTORS || orientation == Orientation::Identity {
            return;
        }
        few!(slot in 0..self.program.buffers.len() => {
            if !(MOST_PLANES..2 * MOST_PLANES).contains(&slot) {
                self.program.buffers[slot].space = Space::Unturned;
            }
        });
        few!(plane in 0..self.target_count => {
            let (target, buffer) = (TARGETS[plane], self.buffer(TARGETS[plane]));
            let unturned = self.add_buffer(Buffer { space: Space::Unturned, ..buffer });
            self.rename(target, unturned);
            self.add(Turn::pass(orientation, buffer.bits), unturned, target);
            self.program.turned |= 1 << unturned.0;
        });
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
    ) {
        let [from, to] = &self.recipe.planes;
        match () {
            () if self.recipe.copies_bytes() => self.deliver(sources[0], targets[0]),
            () if self.has_vectors() && self.table == Some(Table::Pixels) => {
                self.add_lookup(sources[0], targets[0])
            }
            () if self.has_vectors() => self.add_shortest(sources, targets, stages),
            () => {
                let inputs = &sources[..from.layouts().len()];
                let outputs = &targets[..to.layouts().len()];
                self.add_many(window::scalar(), inputs, outputs);
                self.program.follows_recipe = true;
            }
        }
    }
}
