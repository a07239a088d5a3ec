//! The general way: each side is split into buffers of words, and a loop for each field leads from one to the
//! other. Colour that has steps goes through the recipe's planes of `f32`.

use super::builder::Manner::{InPlace, Plain, ReadsPastInput};
use super::builder::{Builder, UNUSED};
use super::field::{
    F32, FieldIn, FieldOut, is_f32, is_same_code, is_short_unorm, nearest_scale, needs_f64,
    staged_scale,
};
use super::pixels::Pixels;
use super::table::origin;
use super::words::{Widths, Words};
use crate::kernel::field::{Arithmetic, Scale};
use crate::kernel::fused::{Grey, Lookup};
use crate::kernel::instructions::ZERO;
use crate::kernel::read::Unpack;
use crate::kernel::step::{dither, index_to_color, share_exponent, step};
use crate::kernel::write::{Fill, Pack, copy};
use crate::kernel::{Gather, Slot, Space};
use crate::scalar::stage::is_wide;
use crate::scalar::{ALPHA, MOST_PLANES, Read, Step, Way, few, is_normalized, low_bits, plane_of};
use crate::transfer::Stages;
use crate::{Channel, Encoding, Field, PixelLayout, Swizzle};
use pixel_layout_core::__private::{memory_byte, new_field};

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

/// The field of a read and the scale that decodes it, if the loops in `f32` are exact enough.
const fn scaled_field(read: Read, plane: usize, stages: &Stages<'_>) -> Option<(Field, Scale)> {
    match read {
        Read::Value(field) => match nearest_scale(field) {
            Some(scale) => Some((field, scale)),
            None => None,
        },
        Read::InUnits(field, unit) => {
            Some((field, Scale::by((unit / low_bits(field.bits())) as f32)))
        }
        Read::Scaled(field) if !is_wide(field) => Some((
            field,
            staged_scale(field, stages.modes.scale[plane], stages.modes.bias[plane]),
        )),
        _ => None,
    }
}

/// The lowest bit of a field in the lane that [`Unpack`] reads: a small pixel as a whole, or else the field's word.
const fn place_in_lane(words: &Words, field: Field) -> u32 {
    if words.pixels.size <= 4 {
        field.offset()
    } else {
        words.place(field).1
    }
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

/// The source's red, green and blue, each with its weight in luminance, and the divisor of their sum.
type GreySum = ([Option<(Field, u32)>; 3], u32);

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
            self.add_steps(&mut buffers);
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

    /// Fills the recipe's planes.
    const fn add_reads(&mut self, buffers: &mut Buffers, stages: &Stages<'_>) {
        // After a swizzle, a plain way may read a buffer that the steps on another plane would overwrite.
        let (fields, mut is_swizzled) = (self.target_fields(), false);
        few!(i in 0..fields.len() => {
            is_swizzled |= matches!(self.recipe.ways[i], Way::Plain(from) if from.channel() as u8 != fields[i].channel() as u8);
        });
        few!(plane in 0..5 => {
            if buffers.floats[plane].is(UNUSED) && !self.add_unpack(plane, buffers, stages) {
                self.add_read(plane, is_swizzled, buffers, stages);
            }
        });
    }

    /// Fills plane `first` and the later planes whose fields lie in the same word, in one pass. It declines if that
    /// is fewer than two planes.
    const fn add_unpack(
        &mut self,
        first: usize,
        buffers: &mut Buffers,
        stages: &Stages<'_>,
    ) -> bool {
        // `home` is the plane of the source and the word that all the members share.
        let (mut members, mut count, mut home) = ([(0, F32, Scale::NONE); 4], 0, (0, 0));
        few!(plane in first..5 => {
            let Some((field, scale)) = scaled_field(buffers.reads[plane], plane, stages) else { continue };
            let (source, field) = self.recipe.planes[0].find(field);
            // A pixel of up to four bytes is read where it lies.
            let (words, is_small) = (&buffers.sources[source], buffers.sources[source].pixels.size <= 4);
            let word = if is_small { 0 } else { words.place(field).0 };
            let suits = matches!(field.encoding(), Encoding::Unorm) && Unpack::takes(scale) && (is_small || words.width == 4 && !words.crosses(field));
            // After a swizzle, two planes may read one field, and only the first may hold the sign of the lane.
            let repeats_sign = count > 0 && field.offset() == members[0].1.offset() && place_in_lane(words, field) + field.bits() == 32;
            if suits && !repeats_sign && (plane == first || count > 0 && count < 4 && home.0 == source && home.1 == word) {
                (members[count], home) = ((plane, field, scale), (source, word));
                if place_in_lane(words, field) > place_in_lane(words, members[0].1) {
                    members.swap(0, count);
                }
                count += 1;
            }
        });
        if count < 2 {
            return false;
        }
        let (pixels, mut gather) = (buffers.sources[home.0].pixels, Gather::NONE);
        let input = if pixels.size <= 4 {
            (gather.size, gather.bytes) = (pixels.size as u8, [ZERO; 4]);
            few!(byte in 0..pixels.size => { gather.bytes[byte] = memory_byte(&pixels.layout, byte) as u8 });
            pixels.slot
        } else {
            self.field_in(&mut buffers.sources[home.0], members[0].1)
                .slot
        };
        let (mut unpack, mut outputs) = (Unpack::new(gather), [UNUSED; 4]);
        few!(i in 0..count => {
            let (plane, field, scale) = members[i];
            unpack.push(place_in_lane(&buffers.sources[home.0], field), field.bits(), scale);
            outputs[i] = self.float_plane(buffers, plane);
        });
        let gathers = !gather.is_none();
        let manner = if gathers { ReadsPastInput } else { Plain };
        self.push(unpack.pass(), &[input], &outputs, manner);
        true
    }

    /// Fills one of the recipe's planes.
    const fn add_read(
        &mut self,
        plane: usize,
        is_swizzled: bool,
        buffers: &mut Buffers,
        stages: &Stages<'_>,
    ) {
        let read = buffers.reads[plane];
        let Some(field) = read.field() else {
            if let Read::Constant(value) = read {
                let slot = self.float_plane(buffers, plane);
                self.add_on(Fill::pass(value.to_bits(), 4), slot);
            }
            return;
        };
        let from = self.source_field(buffers, field);
        // A buffer of `f32` serves as the plane itself, unless a step would then overwrite the source.
        let is_scratch =
            from.slot.is_in_arena() && !matches!(self.buffer(from.slot).space, Space::Source);
        let is_unchanged = matches!(self.recipe.reads[plane], Read::Unused);
        if matches!(read, Read::Value(field) if is_f32(field) && plane_of(field) == plane)
            && (is_scratch || is_unchanged)
            && !is_swizzled
        {
            buffers.floats[plane] = from.slot;
            return;
        }
        let slot = self.float_plane(buffers, plane);
        match (read, scaled_field(read, plane, stages)) {
            (Read::Unused | Read::Constant(_) | Read::Value(_), _) => {
                self.add_values(from, false, slot)
            }
            (Read::InUnits(..) | Read::Scaled(_), Some((_, scale))) => {
                self.add_decode(from, &[scale; 4], slot)
            }
            (Read::InUnits(..) | Read::Scaled(_), None) => {
                let arithmetic = Arithmetic::Scaled {
                    scale: stages.modes.scale[plane],
                    bias: stages.modes.bias[plane],
                    clamps: false,
                };
                self.add_wide(from, arithmetic, FieldOut::plane(slot));
            }
            (Read::Linear(_), _) => {
                let bytes = self.in_bytes(from);
                self.add(Lookup::linear_light(), bytes, slot);
            }
            (Read::Indexed(..), _) => {
                // One pass fills this plane and the later ones.
                let (indices, mut maps, mut outputs) = (self.new_buffer(4), [0; 4], [UNUSED; 4]);
                few!(plane in plane..4 => {
                    if let Read::Indexed(_, map) = buffers.reads[plane] {
                        (maps[plane], outputs[plane]) = (map, self.float_plane(buffers, plane));
                    }
                });
                self.add_integer(from, true, FieldOut::alone(indices, 4, INDICES));
                self.add_many(index_to_color(maps), &[indices], &outputs);
            }
        }
    }

    /// A buffer with the codes of an unsigned normalised field of up to eight bits, each alone in a byte.
    const fn in_bytes(&mut self, from: FieldIn) -> Slot {
        if from.inlet.width == 1 && from.field.bits() == 8 {
            return from.slot;
        }
        let bytes = self.new_buffer(1);
        self.add_plain(from, FieldOut::alone(bytes, 1, from.field));
        bytes
    }

    /// Adds the recipe's steps, and one more for the ways that clamp.
    const fn add_steps(&mut self, buffers: &mut Buffers) {
        let (steps, ways, mut clamped) = (self.recipe.steps(), self.recipe.ways(), 0);
        few!(i in 0..steps.len() => { self.add_step(steps[i], buffers) });
        few!(i in 0..ways.len() => {
            if let Way::Color { plane, clamps: true, .. } = ways[i] {
                clamped |= 1 << plane;
            }
        });
        if clamped != 0 {
            self.add_step((Step::Clamp, clamped), buffers);
        }
    }

    const fn add_step(&mut self, (kind, changed): (Step, u8), buffers: &mut Buffers) {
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
        match step(kind, changed) {
            Some(work) => self.push(work, &[], &operands, InPlace),
            None if matches!(kind, Step::Swizzle(_)) => {}
            None => self.fail(),
        }
    }

    /// Packs the target's field `first` and the later fields of its word from their planes, in one pass. The ways of
    /// the packed fields become [`Way::Kept`], so that nothing writes them again.
    const fn add_pack(&mut self, first: usize, ways: &mut [Way; 5], buffers: &mut Buffers) {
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
                    if from.offset() == alpha.offset() && changed >> ALPHA & 1 == 0 && is_short_unorm(from) && !needs_f64(from, to)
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
    const fn add_way(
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
    const fn add_shared_exponent(&mut self, buffers: &mut Buffers) {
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

    /// The terms of luminance, if the recipe's only step is a weighted sum of the fields of one word.
    const fn grey_sum(&self, sources: &[Pixels]) -> Option<GreySum> {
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
    const fn add_grey(&mut self, (terms, divisor): GreySum, buffers: &mut Buffers) -> bool {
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
