//! From the recipe's planes, or from the source's words, to the target's words.

use super::{Buffers, INDICES};
use crate::Encoding;
use crate::kernel::Slot;
use crate::kernel::field::Arithmetic;
use crate::kernel::fused::Lookup;
use crate::kernel::step::{dither, share_exponent};
use crate::kernel::write::{Fill, Pack};
use crate::plan::builder::Manner::Plain;
use crate::plan::builder::{Builder, UNUSED};
use crate::plan::field::{F32, FieldIn, FieldOut, is_f32, is_short_unorm, needs_f64};
use crate::plan::table::origin;
use crate::scalar::{ALPHA, Read, Way, few};
use crate::transfer::Stages;

impl Builder<'_> {
    /// Packs the target's field `first` and the later fields of its word from their planes, in one pass. The ways of
    /// the packed fields become [`Way::Kept`], so that nothing writes them again.
    pub(super) const fn add_pack(
        &mut self,
        first: usize,
        ways: &mut [Way; 5],
        buffers: &mut Buffers,
    ) {
        if !matches!(ways[first], Way::Color { .. }) {
            return;
        }
        let (recipe, fields) = (self.recipe, self.target_fields());
        let (home, field) = recipe.planes[1].find(fields[first]);
        let (words, mut changed) = (&mut buffers.targets[home], 0);
        few!(i in 0..recipe.steps().len() => { changed |= recipe.steps()[i].1 });
        let (mut members, mut count) = ([(0, F32, 0, 0.0); 4], 0);
        few!(i in first..fields.len() => {
            let (target, to) = recipe.planes[1].find(fields[i]);
            let (plane, dither) = match (ways[i], recipe.reads[ALPHA]) {
                (Way::Color { plane, dither, .. }, _) => (plane as usize, dither),
                // Alpha that a step has read can join the colours, where its float rounds as its code would.
                (Way::Plain(from), Read::Value(alpha))
                    if from.offset() == alpha.offset() && changed >> ALPHA & 1 == 0 && (is_short_unorm(from) || matches!(from.encoding(), Encoding::Float)) && !needs_f64(from, to)
                        && recipe.rounds_to_nearest(from, to) && !matches!(ways[ALPHA], Way::Color { .. }) => (ALPHA, 0.0),
                _ => continue,
            };
            if target == home && words.place(to).0 == words.place(field).0 && is_short_unorm(to) && !words.crosses(to) && count < 4 {
                members[count] = (i, to, plane, dither);
                count += 1;
            }
        });
        // One field without dithering is left to its field loop.
        if count == 0 || count == 1 && members[0].3 == 0.0 {
            return;
        }
        let output = self.field_out(words, members[0].1, 0);
        let (mut pack, mut inputs) = (Pack::new(output.outlet), [UNUSED; 4]);
        few!(i in 0..count => {
            let (way, field, plane, dither) = members[i];
            pack.push(words.place(field).1, field.bits(), dither);
            (inputs[i], ways[way]) = (buffers.floats[plane], Way::Kept);
        });
        self.push(pack.pass(), &inputs, &[output.slot], Plain);
    }

    /// The word of the field before this one, if both fill their words with the same codes, as the colours of grey do.
    const fn repeated_word(&self, way: Way, number: usize, buffers: &Buffers) -> Option<Slot> {
        let (Way::Plain(from), 1..) = (way, number) else {
            return None;
        };
        let (planes, fields) = (&self.recipe.planes[1], self.target_fields());
        let ((ours, field), (theirs, before)) =
            (planes.find(fields[number]), planes.find(fields[number - 1]));
        let is_alike = matches!(self.recipe.ways[number - 1], Way::Plain(other) if other.offset() == from.offset())
            && (field.bits() == before.bits() && field.encoding() as u8 == before.encoding() as u8);
        if ours == theirs && is_alike && buffers.targets[ours].is_filled_by(field) {
            buffers.targets[ours].word_of(before)
        } else {
            None
        }
    }

    /// Writes the target's field of this number.
    pub(super) const fn add_way(
        &mut self,
        mut way: Way,
        number: usize,
        buffers: &mut Buffers,
        stages: &Stages<'_>,
    ) {
        let field = self.target_fields()[number];
        if let Some(codes) = self.repeated_word(way, number, buffers) {
            let (target, field) = self.recipe.planes[1].find(field);
            return buffers.targets[target].take_word(field, codes);
        }
        let from = match way {
            Way::Color { plane, .. } if self.table.is_some() => {
                let Some(origin) = origin(self.recipe, plane) else {
                    return self.fail();
                };
                let (from, size) = (
                    self.source_field(buffers, origin),
                    field.bits().div_ceil(8) as usize,
                );
                let (indices, codes) = (self.in_bytes(from), self.new_buffer(size));
                self.add(
                    Lookup::pass(origin.bits(), 2 * number, size),
                    indices,
                    codes,
                );
                way = Way::Plain(field);
                FieldIn::alone(codes, size, field)
            }
            Way::Kept | Way::Constant(_) => return,
            Way::Plain(from) | Way::Depth(from) | Way::Index(from) => {
                self.source_field(buffers, from)
            }
            Way::Entry => FieldIn::alone(buffers.floats[0], 4, INDICES),
            Way::Color { plane, .. } => FieldIn::plane(buffers.floats[plane as usize]),
        };
        let (target, field) = self.recipe.planes[1].find(field);
        let words = &mut buffers.targets[target];
        // A word that only moves needs no pass.
        let moves =
            matches!(way, Way::Plain(_) | Way::Color { .. }) && self.keeps_code(from.field, field);
        if moves && words.is_filled_by(field) && from.inlet.width as usize == words.width {
            return words.take_word(field, from.slot);
        }
        let low = self.field_out(words, field, 0);
        if !words.crosses(field) {
            return self.add_field(way, from, low, stages);
        }
        // A field that lies in two words is made in a word of its own first.
        let high = self.field_out(words, field, 1);
        let (codes, whole) = self.spare_words(field);
        self.add_field(way, from, whole, stages);
        self.add_move(codes, low);
        self.add_move(codes, high);
    }

    /// Adds the field loop of a way.
    const fn add_field(&mut self, way: Way, from: FieldIn, to: FieldOut, stages: &Stages<'_>) {
        match way {
            Way::Kept | Way::Constant(_) | Way::Plain(_) => self.add_plain(from, to),
            Way::Depth(_) => {
                let arithmetic = Arithmetic::Scaled {
                    scale: stages.modes.depth_scale,
                    bias: stages.modes.depth_bias,
                    clamps: stages.modes.clamp_depth,
                };
                self.add_wide(from, arithmetic, to);
            }
            Way::Index(_) => self.add_integer(from, true, to),
            Way::Entry => self.add_integer(from, false, to),
            Way::Color { dither: step, .. } => {
                if step != 0.0 {
                    self.add_on(dither(step), from.slot);
                }
                self.add_encode(from.slot, false, to);
            }
        }
    }

    /// Writes the target's one word from three planes.
    pub(super) const fn add_shared_exponent(&mut self, buffers: &mut Buffers) {
        few!(plane in 0..3 => {
            if let Way::Plain(field) = self.recipe.ways[plane] {
                let from = self.source_field(buffers, field);
                buffers.floats[plane] = self.slot_or_buffer(is_f32(field), from.slot, 4);
                self.add_values(from, true, buffers.floats[plane]);
            } else if let Way::Constant(_) = self.recipe.ways[plane] {
                buffers.floats[plane] = self.new_buffer(4);
                self.add_on(Fill::pass(0, 4), buffers.floats[plane]);
            }
        });
        let colors = buffers.floats.split_at(3).0;
        let word = self.field_out(&mut buffers.targets[0], F32, 0).slot;
        self.push(share_exponent(), colors, &[word], Plain);
    }
}
