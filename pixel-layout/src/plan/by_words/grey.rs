//! Luminance by its fused loop, in place of the reads and the step that would sum them.

use super::Buffers;
use crate::Field;
use crate::kernel::fused::Grey;
use crate::plan::builder::Manner::{Plain, ReadsPastInput};
use crate::plan::builder::{Builder, UNUSED};
use crate::plan::field::{FieldIn, FieldOut, is_short_unorm};
use crate::plan::sides::Pixels;
use crate::scalar::{ALPHA, Read, Step, Way, few, low_bits};

/// The source's red, green and blue, each with its weight in luminance, and the divisor of their sum.
type GreySum = ([Option<(Field, u32)>; 3], u32);

impl Builder<'_> {
    /// The terms of luminance, if the recipe's only step is a weighted sum of the fields of one word.
    pub(super) const fn grey_sum(&self, sources: &[Pixels]) -> Option<GreySum> {
        let (recipe, mut terms) = (self.recipe, [None; 3]);
        let ([(Step::Sum(weights), _)], Way::Color { dither: 0.0, .. }) =
            (recipe.steps(), recipe.ways[0])
        else {
            return None;
        };
        if !matches!(sources, [source] if source.size <= 4)
            || !is_short_unorm(self.target_fields()[0])
            || !matches!(recipe.reads[ALPHA], Read::Unused)
        {
            return None;
        }
        few!(i in 0..3 => {
            match recipe.reads[i] {
                Read::InUnits(field, unit) => terms[i] = Some((field, unit / low_bits(field.bits()) * weights.parts[i] as u32)),
                Read::Constant(0.0) => {}
                _ => return None,
            }
        });
        Some((terms, weights.whole as u32))
    }

    /// Adds the fused loop for luminance, if it can take these terms.
    pub(super) const fn add_grey(
        &mut self,
        (terms, divisor): GreySum,
        buffers: &mut Buffers,
    ) -> bool {
        let (plane, grey) = self.recipe.planes[1].find(self.target_fields()[0]);
        let (source, target) = (&mut buffers.sources[0], &mut buffers.targets[plane]);
        if target.crosses(grey) {
            return false;
        }
        let (mut masks, mut weights) = ([0; 3], [0; 3]);
        few!(i in 0..3 => {
            let Some((field, weight)) = terms[i] else { continue };
            (masks[i], weights[i]) = (low_bits(field.bits()) << source.place(field).1, weight);
        });
        // The loop fills a byte, or writes any field of a longer word.
        let (bits, is_direct) = (grey.bits(), grey.bits() == 8 || target.width > 1);
        let outlet = if is_direct {
            target.outlet(grey, 0)
        } else {
            FieldOut::alone(UNUSED, 2, grey).outlet
        };
        // The loop reads pixels of three bytes where they lie, if their fields are bytes.
        let (manner, work, input) = if source.pixels.size == 3
            && !source.swaps
            && let Some(work) = Grey::pass(3, masks, weights, divisor, bits, outlet)
        {
            (ReadsPastInput, work, source.pixels.slot)
        } else if let Some(work) = Grey::pass(source.width, masks, weights, divisor, bits, outlet) {
            let first = source.pixels.layout.fields()[0];
            (Plain, work, self.field_in(source, first).slot)
        } else {
            return false;
        };
        let to = self.field_out(target, grey, 0);
        let output = self.slot_or_buffer(is_direct, to.slot, 2);
        self.add_as(manner, work, input, output);
        if !is_direct {
            self.add_plain(FieldIn::alone(output, 2, grey), to);
        }
        true
    }
}
