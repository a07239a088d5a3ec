//! The general way: each side as buffers of words, loops over their fields, and the steps between them.

use super::builder::{Builder, Manner, UNUSED};
use super::field::{
    F32, From, To, is_f32, is_same_code, is_short_unorm, nearest_scale, needs_f64, staged_scale,
};
use super::pixels::Pixels;
use super::words::{Widths, Words};
use crate::kernel::field::{Arithmetic, Outlet, Scale};
use crate::kernel::fused::{Grey, Lookup};
use crate::kernel::instructions::ZERO;
use crate::kernel::read::Unpack;
use crate::kernel::step::{dither, index_to_color, share_exponent, step};
use crate::kernel::write::{Fill, Pack, copy};
use crate::kernel::{Gather, Slot, Space};
use crate::scalar::stage::is_wide;
use crate::scalar::{ALPHA, MOST_PLANES, Read, Step, Way, each, is_normalized, low_bits, plane_of};
use crate::transfer::Stages;
use crate::{Channel, Encoding, Field, PixelLayout, Swizzle};
use pixel_layout_core::__private::{memory_byte, new_field};

const WIDE_FIRST: Widths = [4, 2, 1];
const SHORT_FIRST: Widths = [2, 1, 4];
const BYTES_FIRST: Widths = [1, 2, 4];

/// A plane of 32-bit indices on their way to or from colour.
const INDICES: Field = new_field(Channel::Red, Encoding::Uint, 0, 32);

/// Floats take 32-bit lanes, and long words fill those at once. But half floats have quicker loops for
/// words of their own.
const fn widths_for_floats(layout: &PixelLayout) -> Widths {
    let mut are_short = true;
    each!(i in 0..layout.fields().len() => { are_short &= layout.fields()[i].bits() == 16 && !is_normalized(layout.fields()[i]) });
    if are_short { SHORT_FIRST } else { WIDE_FIRST }
}

/// The field that a read takes, with the scale by which the loops in `f32` give its values, if they can.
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
        Read::Scaled(_)
        | Read::Unused
        | Read::Constant(_)
        | Read::Linear(_)
        | Read::Indexed(..) => None,
    }
}

/// The buffers of a conversion on its way.
struct Sides {
    /// For each plane of the source, and of the target.
    sources: [Words; MOST_PLANES],
    targets: [Words; MOST_PLANES],
    /// The recipe's planes of `f32`, and what each is filled with.
    planes: [Slot; 5],
    reads: [Read; 5],
}

impl Builder<'_> {
    pub(super) const fn go_by_words(
        &mut self,
        sources: &[Pixels],
        targets: &[Pixels],
        stages: &Stages<'_>,
    ) {
        let (recipe, mut ways) = (self.recipe, self.recipe.ways);
        let grey = if sources.len() == 1 {
            self.grey_fields(sources[0].size)
        } else {
            None
        };
        let (mut is_short, mut only_moves) = (true, sources.len() + targets.len() > 2);
        each!(i in 0..recipe.ways().len() => {
            let to = recipe.target.fields()[i];
            is_short &= matches!(ways[i], Way::Constant(_)) || matches!(ways[i], Way::Plain(from) if is_short_unorm(from) && is_short_unorm(to));
            only_moves &= matches!(ways[i], Way::Constant(_)) || matches!(ways[i], Way::Plain(from) if self.keeps_code(from, to));
        });
        let blank = Words::new(&sources[0], BYTES_FIRST);
        let mut sides = Sides {
            sources: [blank; _],
            targets: [blank; _],
            planes: [UNUSED; 5],
            reads: recipe.reads,
        };
        each!(plane in 0..sources.len() => {
            sides.sources[plane] = Words::new(&sources[plane], match recipe.reads {
                _ if grey.is_some() => [sources[0].size.next_power_of_two(); 3],
                [Read::Linear(_), ..] => BYTES_FIRST,
                _ if only_moves => BYTES_FIRST,
                _ if is_short => SHORT_FIRST,
                _ => widths_for_floats(&sources[plane].layout),
            });
        });
        each!(plane in 0..targets.len() => {
            let widths = if only_moves { BYTES_FIRST } else if is_short || grey.is_some() { SHORT_FIRST } else { widths_for_floats(&targets[plane].layout) };
            sides.targets[plane] = Words::new(&targets[plane], widths);
        });
        each!(i in 0..recipe.ways().len() => {
            let (plane, field) = recipe.planes[1].find(recipe.target.fields()[i]);
            match ways[i] {
                Way::Constant(code) => sides.targets[plane].set_constant(field, code),
                // An `f32` is a plane that no step changes, and so can be read with its neighbours.
                Way::Plain(from) if is_f32(field) && is_short_unorm(from) && recipe.steps().is_empty() && matches!(sides.reads[plane_of(field)], Read::Unused) => {
                    sides.reads[plane_of(field)] = Read::Value(from);
                    ways[i] = Way::Color { plane: plane_of(field) as u8, clamps: false, dither: 0.0 };
                }
                // A buffer of `f32` is a plane already, and so can be written with its neighbours.
                Way::Plain(from) if is_f32(from) && is_short_unorm(field) && recipe.rounds_to_nearest(from, field) && recipe.steps().is_empty() && matches!(sides.reads[plane_of(from)], Read::Unused) && plane_of(from) == plane_of(field) => {
                    sides.reads[plane_of(from)] = Read::Value(from);
                    ways[i] = Way::Color { plane: plane_of(from) as u8, clamps: false, dither: 0.0 };
                }
                _ => {}
            }
        });
        if self.add_grey(grey, &mut sides) {
            ways[0] = Way::Kept;
        } else {
            self.add_reads(&mut sides, stages);
            self.add_steps(&mut sides);
        }
        if recipe.shares_exponent() {
            self.add_shared_exponent(&mut sides);
        }
        each!(i in 0..if recipe.shares_exponent() { 0 } else { recipe.ways().len() } => {
            self.add_pack(i, &mut ways, &mut sides);
            self.add_way(ways[i], recipe.target.fields()[i], &mut sides, stages);
        });
        each!(plane in 0..targets.len() => { self.write_words(&mut sides.targets[plane]) });
    }

    const fn keeps_code(&self, from: Field, to: Field) -> bool {
        self.recipe.copies || is_same_code(from, to)
    }

    const fn from(&mut self, sides: &mut Sides, field: Field) -> From {
        let (plane, field) = self.recipe.planes[0].find(field);
        let (slot, inlet) = self.inlet(&mut sides.sources[plane], field);
        From { slot, inlet, field }
    }

    /// One of the recipe's planes.
    const fn plane(&mut self, sides: &mut Sides, plane: usize) -> Slot {
        if sides.planes[plane].is(UNUSED) {
            sides.planes[plane] = self.new_buffer(4);
        }
        sides.planes[plane]
    }

    /// Fills the planes of colour.
    const fn add_reads(&mut self, sides: &mut Sides, stages: &Stages<'_>) {
        // A swizzle may take a field from a buffer that the work on another plane changes.
        let (recipe, mut is_swizzled) = (self.recipe, false);
        each!(i in 0..recipe.ways().len() => {
            is_swizzled |= matches!(recipe.ways[i], Way::Plain(from) if from.channel() as u8 != recipe.target.fields()[i].channel() as u8);
        });
        each!(plane in 0..5 => {
            if sides.planes[plane].is(UNUSED) && !self.add_unpack(plane, sides, stages) {
                self.add_read(plane, is_swizzled, sides, stages);
            }
        });
    }

    /// Fills a plane and the later ones whose fields share its word in one pass, if there are any.
    const fn add_unpack(&mut self, first: usize, sides: &mut Sides, stages: &Stages<'_>) -> bool {
        let (mut members, mut count, mut home) = ([(0, F32, Scale::NONE); 4], 0, (0, 0));
        each!(plane in first..5 => {
            let Some((field, scale)) = scaled_field(sides.reads[plane], plane, stages) else { continue };
            let (source, field) = self.recipe.planes[0].find(field);
            // A pixel of up to four bytes is read where it lies.
            let (words, is_small) = (&sides.sources[source], sides.sources[source].pixels.size <= 4);
            let word = if is_small { 0 } else { words.place(field).0 };
            let suits = matches!(field.encoding(), Encoding::Unorm) && (is_small || words.width == 4 && !words.crosses(field));
            if suits && (plane == first || count > 0 && count < 4 && home.0 == source && home.1 == word) {
                (members[count], home) = ((plane, field, scale), (source, word));
                count += 1;
            }
        });
        if count < 2 {
            return false;
        }
        let pixels = sides.sources[home.0].pixels;
        let mut gather = Gather::NONE;
        let mut outputs = [UNUSED; 4];
        let input = if pixels.size <= 4 {
            gather = Gather {
                size: pixels.size as u8,
                bytes: [ZERO; 4],
            };
            each!(byte in 0..pixels.size => { gather.bytes[byte] = memory_byte(&pixels.layout, byte) as u8 });
            pixels.slot
        } else {
            self.inlet(&mut sides.sources[home.0], members[0].1).0
        };
        let mut unpack = Unpack::new(gather);
        each!(i in 0..count => {
            let (plane, field, scale) = members[i];
            unpack.push(if pixels.size <= 4 { field.offset() } else { sides.sources[home.0].place(field).1 }, field.bits(), scale);
            outputs[i] = self.plane(sides, plane);
        });
        self.push(
            unpack.pass(),
            &[input],
            &outputs,
            if gather.is_none() {
                Manner::Plain
            } else {
                Manner::ReadsPastInput
            },
        );
        true
    }

    const fn add_read(
        &mut self,
        plane: usize,
        is_swizzled: bool,
        sides: &mut Sides,
        stages: &Stages<'_>,
    ) {
        let read = sides.reads[plane];
        let from = match read {
            Read::Unused => return,
            Read::Constant(value) => {
                let slot = self.plane(sides, plane);
                return self.add_on(Fill::pass(value.to_bits(), 4), slot);
            }
            Read::Value(field)
            | Read::InUnits(field, _)
            | Read::Scaled(field)
            | Read::Linear(field)
            | Read::Indexed(field, _) => self.from(sides, field),
        };
        // Where a buffer has the plane's values already, the steps work there, unless it holds the source.
        let is_own =
            from.slot.is_in_arena() && !matches!(self.buffer(from.slot).space, Space::Source);
        let is_unchanged = matches!(self.recipe.reads[plane], Read::Unused);
        if matches!(read, Read::Value(field) if is_f32(field) && plane_of(field) == plane)
            && (is_own || is_unchanged)
            && !is_swizzled
        {
            sides.planes[plane] = from.slot;
            return;
        }
        let slot = self.plane(sides, plane);
        match (read, scaled_field(read, plane, stages)) {
            (Read::Unused | Read::Constant(_) | Read::Value(_), _) => {
                self.add_values(from, false, slot)
            }
            (Read::InUnits(..) | Read::Scaled(_), Some((_, scale))) => {
                self.add_decode(from, &[scale; 4], slot)
            }
            (Read::InUnits(..) | Read::Scaled(_), None) => {
                let (scale, bias) = (stages.modes.scale[plane], stages.modes.bias[plane]);
                self.add_wide(
                    from,
                    Arithmetic::Scaled {
                        scale,
                        bias,
                        clamps: false,
                    },
                    To::plane(slot),
                );
            }
            (Read::Linear(field), _) => {
                let bytes = if from.inlet.width == 1 {
                    from.slot
                } else {
                    self.new_buffer(1)
                };
                self.add_move(
                    from,
                    To {
                        slot: bytes,
                        outlet: Outlet {
                            width: 1,
                            ..Outlet::PLANE
                        },
                        field,
                    },
                );
                self.add(Lookup::linear_light(), bytes, slot);
            }
            (Read::Indexed(_, map), _) => {
                self.add_integer(
                    from,
                    true,
                    To {
                        field: INDICES,
                        ..To::plane(slot)
                    },
                );
                self.add_on(index_to_color(map), slot);
            }
        }
    }

    const fn add_steps(&mut self, sides: &mut Sides) {
        let (recipe, mut clamped) = (self.recipe, 0);
        each!(i in 0..recipe.steps().len() => { self.add_step(recipe.steps()[i], sides) });
        each!(i in 0..recipe.ways().len() => {
            if let Way::Color { plane, clamps: true, .. } = recipe.ways[i] {
                clamped |= 1 << plane;
            }
        });
        if clamped != 0 {
            self.add_step((Step::Clamp, clamped), sides);
        }
    }

    const fn add_step(&mut self, (kind, changed): (Step, u8), sides: &mut Sides) {
        let (before, mut operands) = (sides.planes, [UNUSED; 5]);
        each!(plane in 0..5 => {
            if let (Step::Swizzle(picks), 1) = (kind, changed >> plane & 1) {
                sides.planes[plane] = self.new_buffer(4);
                match picks[plane].plane() {
                    Some(picked) => self.add(copy(4), before[picked], sides.planes[plane]),
                    None => self.add_on(Fill::pass((matches!(picks[plane], Swizzle::One) as u8 as f32).to_bits(), 4), sides.planes[plane]),
                }
            } else if kind.operands(changed) >> plane & 1 != 0 {
                operands[plane] = self.plane(sides, plane);
            }
        });
        match step(kind, changed) {
            Some(work) => self.push(work, &[], &operands, Manner::InPlace),
            None if matches!(kind, Step::Swizzle(_)) => {}
            None => self.fail(),
        }
    }

    /// Writes a field and the later ones of its word in one pass, if there are such, and leaves their ways idle.
    const fn add_pack(&mut self, first: usize, ways: &mut [Way; 5], sides: &mut Sides) {
        let (recipe, mut members, mut count) = (self.recipe, [(0, F32, 0, 0.0); 4], 0);
        let (home, field) = recipe.planes[1].find(recipe.target.fields()[first]);
        let (words, mut changed) = (&mut sides.targets[home], 0);
        each!(i in 0..recipe.steps().len() => { changed |= recipe.steps()[i].1 });
        each!(i in first..if matches!(ways[first], Way::Color { .. }) { recipe.ways().len() } else { 0 } => {
            let (target, to) = recipe.planes[1].find(recipe.target.fields()[i]);
            let (plane, dither) = match (ways[i], recipe.reads[ALPHA]) {
                (Way::Color { plane, dither, .. }, _) => (plane as usize, dither),
                // Alpha that a step has read can join the colours, where its float rounds as its code would.
                (Way::Plain(from), Read::Value(alpha))
                    if from.offset() == alpha.offset() && changed >> ALPHA & 1 == 0 && is_short_unorm(from) && !needs_f64(from, to) && recipe.rounds_to_nearest(from, to) && !matches!(ways[ALPHA], Way::Color { .. }) => (ALPHA, 0.0),
                _ => continue,
            };
            if target == home && words.place(to).0 == words.place(field).0 && is_short_unorm(to) && !words.crosses(to) && count < 4 {
                members[count] = (i, to, plane, dither);
                count += 1;
            }
        });
        if count == 0 || count == 1 && members[0].3 == 0.0 {
            return;
        }
        let [Some((slot, outlet)), _] = self.outlets(words, members[0].1) else {
            return;
        };
        let (mut pack, mut inputs) = (Pack::new(outlet), [UNUSED; 4]);
        each!(i in 0..count => {
            let (way, field, plane, dither) = members[i];
            pack.push(words.place(field).1, field.bits(), dither);
            (inputs[i], ways[way]) = (sides.planes[plane], Way::Kept);
        });
        self.push(pack.pass(), &inputs, &[slot], Manner::Plain);
    }

    const fn add_way(&mut self, way: Way, field: Field, sides: &mut Sides, stages: &Stages<'_>) {
        let from = match way {
            Way::Kept | Way::Constant(_) => return,
            Way::Plain(field) | Way::Depth(field) | Way::Index(field) => self.from(sides, field),
            Way::Entry => From {
                field: INDICES,
                ..From::plane(sides.planes[0])
            },
            Way::Color { plane, .. } => From::plane(sides.planes[plane as usize]),
        };
        let (plane, field) = self.recipe.planes[1].find(field);
        let words = &mut sides.targets[plane];
        // A word that only moves needs no pass.
        let moves =
            matches!(way, Way::Plain(_) | Way::Color { .. }) && self.keeps_code(from.field, field);
        if moves && words.is_filled_by(field) && from.inlet.width as usize == words.width {
            return self.take_word(words, field, from.slot);
        }
        let parts = self.outlets(words, field);
        // A field that lies in two words is made in one of its own first.
        let (codes, to) = match parts {
            [Some((slot, outlet)), None] => (
                from,
                To {
                    slot,
                    outlet,
                    field,
                },
            ),
            _ => self.spare_words(field),
        };
        let modes = &stages.modes;
        match way {
            Way::Kept | Way::Constant(_) | Way::Plain(_) => self.add_plain(from, to),
            Way::Depth(_) => self.add_wide(
                from,
                Arithmetic::Scaled {
                    scale: modes.depth_scale,
                    bias: modes.depth_bias,
                    clamps: modes.clamp_depth,
                },
                to,
            ),
            Way::Index(_) => self.add_integer(from, true, to),
            Way::Entry => self.add_integer(from, false, to),
            Way::Color { dither: step, .. } => {
                if step != 0.0 {
                    self.add_on(dither(step), from.slot);
                }
                self.add_encode(from.slot, false, to);
            }
        }
        if let [Some(low), Some(high)] = parts {
            self.add_move(
                codes,
                To {
                    slot: low.0,
                    outlet: low.1,
                    field,
                },
            );
            self.add_move(
                codes,
                To {
                    slot: high.0,
                    outlet: high.1,
                    field,
                },
            );
        }
    }

    const fn add_shared_exponent(&mut self, sides: &mut Sides) {
        each!(plane in 0..3 => {
            if let Way::Plain(field) = self.recipe.ways[plane] {
                let from = self.from(sides, field);
                sides.planes[plane] = if is_f32(field) { from.slot } else { self.new_buffer(4) };
                self.add_values(from, true, sides.planes[plane]);
            } else if let Way::Constant(_) = self.recipe.ways[plane] {
                sides.planes[plane] = self.new_buffer(4);
                self.add_on(Fill::pass(0, 4), sides.planes[plane]);
            }
        });
        if let [Some((slot, _)), _] = self.outlets(&mut sides.targets[0], F32) {
            self.push(
                share_exponent(),
                sides.planes.split_at(3).0,
                &[slot],
                Manner::Plain,
            );
        }
    }

    /// Red, green and blue with their weights, if a weighted sum of fields in one word is all that happens to them.
    const fn grey_fields(&self, source_size: usize) -> Option<[Option<(Field, u32)>; 3]> {
        let (recipe, mut fields) = (self.recipe, [None; 3]);
        let ([(Step::Sum(weights), _)], Way::Color { dither: 0.0, .. }) =
            (recipe.steps(), recipe.ways[0])
        else {
            return None;
        };
        if source_size > 4
            || !is_short_unorm(recipe.target.fields()[0])
            || !matches!(recipe.reads[ALPHA], Read::Unused)
        {
            return None;
        }
        each!(i in 0..3 => {
            match recipe.reads[i] {
                Read::InUnits(field, unit) => fields[i] = Some((field, unit / low_bits(field.bits()) * weights.parts[i] as u32)),
                Read::Constant(0.0) => {}
                _ => return None,
            }
        });
        Some(fields)
    }

    /// Adds the fused loop for luminance, if it can take these fields with their weights.
    const fn add_grey(
        &mut self,
        fields: Option<[Option<(Field, u32)>; 3]>,
        sides: &mut Sides,
    ) -> bool {
        let (Some(fields), [(Step::Sum(sum), _)]) = (fields, self.recipe.steps()) else {
            return false;
        };
        let (plane, grey) = self.recipe.planes[1].find(self.recipe.target.fields()[0]);
        let source = &mut sides.sources[0];
        let (mut masks, mut weights, target) = ([0; 3], [0; 3], &mut sides.targets[plane]);
        each!(i in 0..3 => {
            let Some((field, weight)) = fields[i] else { continue };
            (masks[i], weights[i]) = (low_bits(field.bits()) << source.place(field).1, weight);
        });
        // The loop reads pixels of three bytes where they lie, if their fields are bytes.
        let outlet = target.outlet(grey, 0);
        let is_direct = source.pixels.size == 3 && !source.swaps;
        let direct = if is_direct {
            Grey::pass(3, masks, weights, sum.whole as u32, grey.bits(), outlet)
        } else {
            None
        };
        let ((Some(work), _) | (_, Some(work)), false) = (
            (
                direct,
                Grey::pass(
                    source.width,
                    masks,
                    weights,
                    sum.whole as u32,
                    grey.bits(),
                    outlet,
                ),
            ),
            target.crosses(grey),
        ) else {
            return false;
        };
        let input = if direct.is_some() {
            source.pixels.slot
        } else {
            self.inlet(source, source.pixels.layout.fields()[0]).0
        };
        if let [Some((slot, _)), _] = self.outlets(target, grey) {
            self.add_as(
                if direct.is_some() {
                    Manner::ReadsPastInput
                } else {
                    Manner::Plain
                },
                work,
                input,
                slot,
            );
        }
        true
    }
}
