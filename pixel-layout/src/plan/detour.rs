//! A conversion by way of pixels of bytes, where that gives the same codes with less work.
//!
//! The fused loops have bytes on one side. A byte holds every value of a field of one, two or four bits. And as 255 is
//! an odd multiple of such a field's largest code, rounding to a byte first never carries a value across a tie.

use super::builder::{Builder, Progress};
use super::pixels::is_stream;
use super::sides::{Pixels, PlaneSlots};
use crate::scalar::{Planes, Read, Recipe, Way, few, low_bits};
use crate::transfer::Stages;
use crate::{Class, Encoding, Field, PixelLayout, Rounding};
use pixel_layout_core::__private::{new_field, new_layout};

/// The image that has a byte for each field of `layout`, if these have a width of `least` bits or more that divides 8.
#[inline(never)]
fn in_bytes(layout: &PixelLayout, least: u32) -> Option<PixelLayout> {
    let (own, mut fields) = (layout.fields(), [layout.fields()[0]; 5]);
    few!(i in 0..own.len() => {
        if own[i].encoding() != Encoding::Unorm || !(least..=8).contains(&own[i].bits()) || !own[i].bits().is_power_of_two() {
            return None;
        }
        fields[i] = new_field(own[i].channel(), Encoding::Unorm, 8 * i as u32, 8);
    });
    Some(new_layout(8 * own.len() as u32, 8, &fields[..own.len()]))
}

/// Whether a side is an image of bytes already.
fn is_direct(planes: &Planes) -> bool {
    matches!(planes.layouts(), [image] if image.fields().iter().all(|field| field.bits() == 8))
}

impl Recipe {
    /// The same recipe for a source that was first made bytes, unless it is an image of bytes already.
    fn after_bytes(&self) -> Option<Self> {
        if is_direct(&self.planes[0]) {
            return None;
        }
        let (bytes, mut recipe) = (in_bytes(&self.source, 1)?, *self);
        let byte = |field: Field| bytes.field(field.channel());
        few!(i in 0..self.reads.len() => {
            recipe.reads[i] = match self.reads[i] {
                Read::Value(field) => Read::Value(byte(field)?),
                Read::InUnits(field, unit) if field.bits() == 8 => Read::InUnits(byte(field)?, unit),
                read if read.field().is_none() => read,
                _ => return None,
            };
            if let Way::Plain(field) = self.ways[i] {
                recipe.ways[i] = Way::Plain(byte(field)?);
            }
        });
        (recipe.planes[0], recipe.source) = (Planes::new(&[bytes]), bytes);
        Some(recipe)
    }

    /// The same recipe for bytes that will become the target. It takes no field of one bit, whose tie at 127.5 would
    /// go up.
    fn before_bytes(&self) -> Option<Self> {
        if is_direct(&self.planes[1]) {
            return None;
        }
        let (bytes, mut recipe) = (in_bytes(&self.target, 2)?, *self);
        few!(i in 0..self.ways().len() => {
            if let Way::Constant(code) = &mut recipe.ways[i] {
                *code *= 255 / low_bits(self.target.fields()[i].bits());
            }
        });
        (recipe.planes[1], recipe.target) = (Planes::new(&[bytes]), bytes);
        recipe.pads_with_ones = false;
        Some(recipe)
    }
}

impl Builder<'_> {
    /// Adds the vector loops that follow the recipe, directly or by way of bytes.
    pub(super) fn add_shortest(
        &mut self,
        sources: &PlaneSlots,
        targets: &PlaneSlots,
        stages: &Stages<'_>,
    ) {
        let (recipe, start) = (self.recipe, self.progress());
        self.add_recipe(sources, targets, stages);
        let may_detour = self.is_large
            && self.program.pass_count - start.passes > 1
            && !(self.has_failed || recipe.copies || self.table.is_some())
            && stages.modes.rounding == Rounding::Nearest
            && [recipe.source.class(), recipe.target.class()] == [Class::Color; 2];
        if may_detour {
            self.weigh_detour(start, [sources, targets], stages);
        }
    }

    /// Replaces the passes since `start` by a way through bytes, if that is shorter. Its recipes take 4 KB of stack.
    #[inline(never)]
    fn weigh_detour(
        &mut self,
        start: Progress,
        [sources, targets]: [&PlaneSlots; 2],
        stages: &Stages<'_>,
    ) {
        let (recipe, mut plain) = (self.recipe, Stages::NONE);
        let after = recipe.after_bytes();
        let halves = match after {
            Some(second) => [
                Recipe::new(&recipe.planes[0], &second.planes[0], &plain),
                second,
            ],
            None => {
                let Some(first) = recipe.before_bytes() else {
                    return;
                };
                plain.modes.pads_with_ones = recipe.pads_with_ones;
                [
                    first,
                    Recipe::new(&first.planes[1], &recipe.planes[1], &plain),
                ]
            }
        };
        // A stream's reader widens its pixels for nothing, so it wins a tie.
        let direct = self.traffic(start) + u32::from(is_stream(&recipe.source));
        self.resume_at(start);
        let bytes = [self.new_buffer(halves[0].target.fields().len()); _];
        self.add_other(&halves[0], [sources, &bytes], stages, false);
        self.add_other(&halves[1], [&bytes, targets], stages, after.is_some());
        if self.has_failed || self.traffic(start) >= direct {
            self.resume_at(start);
            self.add_recipe(sources, targets, stages);
        }
    }

    /// The bits that the passes since `start` read and write for a pixel, which is about what they cost.
    #[inline(never)]
    fn traffic(&self, start: Progress) -> u32 {
        let mut bits = 0;
        for pass in self.program.passes[start.passes.into()..self.program.pass_count.into()]
            .iter()
            .flatten()
        {
            few!(i in 0..pass.operands().len() => { bits += u32::from(self.buffer(pass.operands[i].slot).bits) });
        }
        bits
    }

    /// Adds the loops of a recipe that is not the builder's. With `may_detour`, its target may be reached through bytes too.
    fn add_other(
        &mut self,
        recipe: &Recipe,
        [sources, targets]: [&PlaneSlots; 2],
        stages: &Stages<'_>,
        may_detour: bool,
    ) {
        let mut other = Builder {
            recipe,
            program: &mut *self.program,
            source: Pixels::new(sources[0], &recipe.source),
            target: Pixels::new(targets[0], &recipe.target),
            ..*self
        };
        match may_detour {
            true => other.add_shortest(sources, targets, stages),
            false => other.add_recipe(sources, targets, stages),
        }
        let (progress, manners) = (other.progress(), other.manners);
        self.resume_at(progress);
        self.manners = manners;
    }
}
