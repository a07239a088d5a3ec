//! The general way: each side is split into buffers of words, and a loop for each field leads from one to the
//! other. Colour that has steps goes through the recipe's planes of `f32`.

mod grey;
mod read;
mod write;

use super::builder::Manner::InPlace;
use super::builder::{Builder, UNUSED};
use super::field::{FieldIn, is_f32, is_same_code, is_short_unorm};
use super::sides::Pixels;
use super::words::{Widths, Words};
use crate::kernel::Slot;
use crate::kernel::step::step;
use crate::kernel::write::{Fill, copy};
use crate::scalar::{MOST_PLANES, Read, Step, Way, few, is_normalized, plane_of};
use crate::transfer::Stages;
use crate::{Channel, Encoding, Field, PixelLayout, Swizzle};
use pixel_layout_core::__private::new_field;

const WIDE_FIRST: Widths = [4, 2, 1];
const SHORT_FIRST: Widths = [2, 1, 4];
const BYTES_FIRST: Widths = [1, 2, 4];
/// One pass packs the fields of a padded word, and a shuffle drops the padding.
const PADDED: Widths = [4; 3];

/// The field of a plane of 32-bit indices on their way to or from colour.
const INDICES: Field = new_field(Channel::Red, Encoding::Uint, 0, 32);

/// The word sizes for fields that go through `f32`. Words of four bytes fill the 32-bit lanes without widening, but
/// half floats have quicker loops for words of two.
const fn widths_for_floats(layout: &PixelLayout) -> Widths {
    let mut are_short = true;
    few!(i in 0..layout.fields().len() => { are_short &= layout.fields()[i].bits() == 16 && !is_normalized(layout.fields()[i]) });
    if are_short { SHORT_FIRST } else { WIDE_FIRST }
}

/// The buffers of a conversion while it is planned.
struct Buffers {
    /// The words of each plane of the source, and of the target.
    sources: [Words; MOST_PLANES],
    targets: [Words; MOST_PLANES],
    /// The recipe's planes of `f32`, and what each is filled with.
    floats: [Slot; 5],
    reads: [Read; 5],
}

impl Builder<'_> {
    pub(super) const fn go_by_words(
        &mut self,
        sources: &[Pixels],
        targets: &[Pixels],
        stages: &Stages<'_>,
    ) {
        let (recipe, fields, mut ways) = (self.recipe, self.target_fields(), self.recipe.ways);
        let grey = self.grey_sum(sources);
        let (mut is_short, mut only_moves) = (true, sources.len() + targets.len() > 2);
        few!(i in 0..fields.len() => {
            let (to, is_constant) = (fields[i], matches!(ways[i], Way::Constant(_)));
            is_short &= is_constant || matches!(ways[i], Way::Plain(from) if is_short_unorm(from) && is_short_unorm(to));
            only_moves &= is_constant || matches!(ways[i], Way::Plain(from) if self.keeps_code(from, to));
        });
        let looks_up = self.table.is_some();
        only_moves |= looks_up;
        let blank = Words::new(&sources[0], BYTES_FIRST);
        let mut buffers = Buffers {
            sources: [blank; _],
            targets: [blank; _],
            floats: [UNUSED; 5],
            reads: recipe.reads,
        };
        few!(plane in 0..sources.len() => {
            buffers.sources[plane] = Words::new(&sources[plane], match recipe.reads {
                _ if grey.is_some() => [sources[0].size.next_power_of_two(); 3],
                [Read::Linear(_), ..] => BYTES_FIRST,
                _ if only_moves => BYTES_FIRST,
                _ if is_short => SHORT_FIRST,
                _ => widths_for_floats(&sources[plane].layout),
            });
        });
        few!(plane in 0..targets.len() => {
            let widths = if only_moves { BYTES_FIRST } else if is_short || grey.is_some() { SHORT_FIRST } else if targets[plane].size == 3 && matches!(ways[0], Way::Color { .. }) { PADDED } else { widths_for_floats(&targets[plane].layout) };
            buffers.targets[plane] = Words::new(&targets[plane], widths);
        });
        few!(i in 0..fields.len() => {
            let (target, to) = recipe.planes[1].find(fields[i]);
            let plane = plane_of(to);
            match ways[i] {
                Way::Constant(code) => buffers.targets[target].set_constant(to, code),
                Way::Plain(from) if !looks_up && self.suits_a_plane(from, to) && matches!(buffers.reads[plane], Read::Unused) => {
                    buffers.reads[plane] = Read::Value(from);
                    ways[i] = Way::Color { plane: plane as u8, clamps: false, dither: 0.0 };
                }
                _ => {}
            }
        });
        if let Some(sum) = grey
            && self.add_grey(sum, &mut buffers)
        {
            ways[0] = Way::Kept;
        } else if !looks_up {
            self.add_reads(&mut buffers, stages);
            self.add_steps(&mut buffers, stages);
        }
        if recipe.shares_exponent() {
            self.add_shared_exponent(&mut buffers);
        } else {
            few!(i in 0..fields.len() => {
                if !looks_up {
                    self.add_pack(i, &mut ways, &mut buffers);
                }
                self.add_way(ways[i], i, &mut buffers, stages);
            });
        }
        few!(plane in 0..targets.len() => { self.write_words(&mut buffers.targets[plane]) });
    }

    const fn keeps_code(&self, from: Field, to: Field) -> bool {
        self.recipe.copies || is_same_code(from, to)
    }

    /// Whether a plain way is better taken through the recipe's plane. A buffer of `f32` is a plane already, and
    /// one pass can then unpack or pack all the short fields of a word.
    const fn suits_a_plane(&self, from: Field, to: Field) -> bool {
        let unpacks = is_short_unorm(from) && is_f32(to);
        let packs = is_f32(from) && is_short_unorm(to) && plane_of(from) == plane_of(to);
        (unpacks || packs && self.recipe.rounds_to_nearest(from, to))
            && self.recipe.steps().is_empty()
    }

    /// Where to read a field of the recipe's source, in whichever plane it lies.
    const fn source_field(&mut self, buffers: &mut Buffers, field: Field) -> FieldIn {
        let (source, field) = self.recipe.planes[0].find(field);
        self.field_in(&mut buffers.sources[source], field)
    }

    /// The buffer of one of the recipe's planes, which is added when it is first needed.
    const fn float_plane(&mut self, buffers: &mut Buffers, plane: usize) -> Slot {
        if buffers.floats[plane].is(UNUSED) {
            buffers.floats[plane] = self.new_buffer(4);
        }
        buffers.floats[plane]
    }

    /// Adds the recipe's steps, and one more for the ways that clamp.
    const fn add_steps(&mut self, buffers: &mut Buffers, stages: &Stages<'_>) {
        let (steps, ways, mut clamped) = (self.recipe.steps(), self.recipe.ways(), 0);
        few!(i in 0..steps.len() => { self.add_step(steps[i], buffers, stages) });
        few!(i in 0..ways.len() => {
            if let Way::Color { plane, clamps: true, .. } = ways[i] {
                clamped |= 1 << plane;
            }
        });
        if clamped != 0 {
            self.add_step((Step::Clamp, clamped), buffers, stages);
        }
    }

    const fn add_step(
        &mut self,
        (kind, changed): (Step, u8),
        buffers: &mut Buffers,
        stages: &Stages<'_>,
    ) {
        let (before, mut operands) = (buffers.floats, [UNUSED; 5]);
        few!(plane in 0..5 => {
            if let (Step::Swizzle(picks), 1) = (kind, changed >> plane & 1) {
                let slot = self.new_buffer(4);
                buffers.floats[plane] = slot;
                match picks[plane].plane() {
                    Some(picked) => self.add(copy(4), before[picked], slot),
                    None => self.add_on(Fill::pass((matches!(picks[plane], Swizzle::One) as u8 as f32).to_bits(), 4), slot),
                }
            } else if kind.operands(changed) >> plane & 1 != 0 {
                operands[plane] = self.float_plane(buffers, plane);
            }
        });
        match step(kind, changed, stages.loops) {
            Some(work) => self.push(work, &[], &operands, InPlace),
            None if matches!(kind, Step::Swizzle(_)) => {}
            None => self.fail(),
        }
    }
}
