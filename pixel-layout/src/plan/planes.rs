//! The general way: words in planes, a loop for each field, and the steps between them.

use super::builder::Builder;
use super::field::{F32, From, To, is_short_unorm, staged_scale};
use super::words::{Widths, Words};
use crate::kernel::field::{Arithmetic, Outlet, Scale};
use crate::kernel::fused::{Grey, Lookup};
use crate::kernel::step::{dither, index_to_color, share_exponent, step};
use crate::kernel::write::Fill;
use crate::kernel::{Loop, Slot};
use crate::scalar::mix::Model;
use crate::scalar::stage::is_wide;
use crate::scalar::{Read, Step, Way, each, is_normalized, low_bits};
use crate::transfer::Stages;
use crate::{Channel, Encoding, Field, PixelLayout};
use pixel_layout_core::__private::new_field;

const WIDE_FIRST: Widths = [4, 2, 1];
const SHORT_FIRST: Widths = [2, 1, 4];
const BYTES_FIRST: Widths = [1, 2, 4];
/// One word for a whole pixel.
const fn whole(size: usize) -> Widths {
    [size.next_power_of_two(); 3]
}

/// A plane of 32-bit indices on their way to or from colour.
const INDICES: Field = new_field(Channel::Red, Encoding::Uint, 0, 32);

/// Floats take 32-bit lanes, and long words fill those at once. But half floats have quicker loops for
/// words of their own.
const fn widths_for_floats(layout: &PixelLayout) -> Widths {
    let mut are_short = true;
    each!(i in 0..layout.fields().len() => { are_short &= layout.fields()[i].bits() == 16 && !is_normalized(layout.fields()[i]) });
    if are_short { SHORT_FIRST } else { WIDE_FIRST }
}

impl Builder<'_> {
    pub(super) const fn go_by_planes(&mut self, stages: &Stages<'_>) {
        let (recipe, grey) = (self.recipe, self.grey_fields());
        let mut is_short = grey.is_none();
        each!(i in 0..recipe.ways().len() => {
            is_short &= match recipe.ways[i] {
                Way::Plain(from) => is_short_unorm(from) && is_short_unorm(recipe.target.fields()[i]),
                way => matches!(way, Way::Constant(_)),
            };
        });
        let mut target = self.target_words(if is_short || grey.is_some() {
            SHORT_FIRST
        } else {
            widths_for_floats(&recipe.target)
        });
        // The loop for luminance reads pixels of three bytes where they lie.
        let mut source = Words::new(&self.source, whole(self.source.size));
        let has_alpha = !matches!(recipe.ways(), [_] | [_, Way::Constant(_)]);
        let mut is_grey_done =
            self.source.size == 3 && !has_alpha && self.add_grey(grey, 3, &source, &mut target);
        if !is_grey_done {
            source = self.read_words(match recipe.reads {
                _ if grey.is_some() => whole(self.source.size),
                [Read::Linear(_), ..] => BYTES_FIRST,
                _ if is_short => SHORT_FIRST,
                _ => widths_for_floats(&recipe.source),
            });
            is_grey_done = self.add_grey(grey, source.width, &source, &mut target);
        }
        let planes = if is_grey_done {
            Slot::TARGET
        } else {
            self.add_steps(&source, &target, stages)
        };
        if recipe.shares_exponent() {
            self.add_shared_exponent(&source, planes, &mut target);
        }
        each!(i in is_grey_done as usize..if recipe.shares_exponent() { 0 } else { recipe.ways().len() } => {
            let (way, field) = (recipe.ways[i], recipe.target.fields()[i]);
            if matches!(way, Way::Kept | Way::Constant(_)) {
                continue;
            }
            match target.outlets(field) {
                [Some((slot, outlet)), None] => self.add_way(way, &source, planes, To { slot, outlet, field }, stages),
                parts => {
                    let (codes, whole) = self.spare_words(field);
                    self.add_way(way, &source, planes, whole, stages);
                    each!(part in 0..parts.len() => {
                        if let Some((slot, outlet)) = parts[part] {
                            self.add_move(codes, To { slot, outlet, field });
                        }
                    });
                }
            }
        });
        self.write_words(&target);
    }

    const fn from(&mut self, words: &Words, field: Field) -> From {
        let (slot, inlet) = self.inlet(words, field);
        From { slot, inlet, field }
    }

    /// Fills the planes of colour, runs the steps on them, and gives where they lie.
    const fn add_steps(&mut self, source: &Words, target: &Words, stages: &Stages<'_>) -> Slot {
        let recipe = self.recipe;
        if matches!(
            recipe.reads,
            [
                Read::Unused,
                Read::Unused,
                Read::Unused,
                Read::Unused,
                Read::Unused
            ]
        ) && !recipe.shares_exponent()
        {
            return Slot::TARGET;
        }
        let has_inks = matches!(Model::of(&recipe.source), Model::Cmyk)
            || matches!(Model::of(&recipe.target), Model::Cmyk);
        // Where one side's words are the planes already, the steps work there.
        let mut are_values = true;
        each!(plane in 0..4 => {
            are_values &= match recipe.reads[plane] {
                Read::Value(field) => field.offset() as usize == 32 * plane,
                read => matches!(read, Read::Unused),
            };
        });
        // A swizzle may take a field from a plane that the work on another changes.
        each!(i in 0..recipe.ways().len() => {
            are_values &= !matches!(recipe.ways[i], Way::Plain(from) if from.channel() as u8 != recipe.target.fields()[i].channel() as u8);
        });
        let planes = match (source.as_planes(), target.as_planes()) {
            (Some(planes), _) if are_values && !has_inks => planes,
            (_, Some(planes)) if !has_inks => planes,
            _ => self.area(if has_inks { 4 * 5 } else { 4 * 4 }),
        };
        each!(plane in 0..5 => { self.add_read(plane, source, planes.plane(plane, 4), stages) });
        each!(i in 0..recipe.steps().len() => { self.add_step(recipe.steps()[i], planes) });
        let mut clamped = 0;
        each!(i in 0..recipe.ways().len() => {
            if let Way::Color { plane, clamps: true, .. } = recipe.ways[i] {
                clamped |= 1 << plane;
            }
        });
        self.add_step((Step::Clamp, clamped), planes);
        planes
    }

    const fn add_step(&mut self, (kind, changed): (Step, u8), planes: Slot) {
        match step(kind, changed) {
            _ if changed == 0 => {}
            Some(work) => self.add_on(work, planes),
            None => self.fail(),
        }
    }

    const fn add_read(&mut self, plane: usize, source: &Words, slot: Slot, stages: &Stages<'_>) {
        let read = self.recipe.reads[plane];
        let from = match read {
            Read::Unused => return,
            Read::Constant(value) => return self.add_on(Fill::pass(value.to_bits(), 4), slot),
            Read::Value(field)
            | Read::InUnits(field, _)
            | Read::Scaled(field)
            | Read::Linear(field)
            | Read::Indexed(field, _) => self.from(source, field),
        };
        match read {
            Read::InUnits(field, unit) => self.add_decode(
                from,
                &[Scale::by((unit / low_bits(field.bits())) as f32); 4],
                slot,
            ),
            Read::Scaled(field) => {
                let (scale, bias) = (stages.modes.scale[plane], stages.modes.bias[plane]);
                if is_wide(field) {
                    return self.add_wide(
                        from,
                        Arithmetic::Scaled {
                            scale,
                            bias,
                            clamps: false,
                        },
                        To::plane(slot),
                    );
                }
                self.add_decode(from, &[staged_scale(field, scale, bias); 4], slot);
            }
            Read::Linear(_) if from.inlet.width == 1 => {
                self.add(Lookup::linear_light(), from.slot, slot)
            }
            Read::Linear(field) => {
                let bytes = self.area(1);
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
            Read::Indexed(_, map) => {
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
            _ => self.add_values(from, false, slot),
        }
    }

    const fn add_way(
        &mut self,
        way: Way,
        source: &Words,
        planes: Slot,
        to: To,
        stages: &Stages<'_>,
    ) {
        let modes = &stages.modes;
        match way {
            Way::Kept | Way::Constant(_) => {}
            Way::Plain(field) | Way::Depth(field) | Way::Index(field) => {
                let from = self.from(source, field);
                let depth = Arithmetic::Scaled {
                    scale: modes.depth_scale,
                    bias: modes.depth_bias,
                    clamps: modes.clamp_depth,
                };
                match way {
                    Way::Depth(_) => self.add_wide(from, depth, to),
                    Way::Index(_) => self.add_integer(from, true, to),
                    _ => self.add_plain(from, to),
                }
            }
            Way::Entry => {
                let from = From {
                    field: INDICES,
                    ..From::plane(planes.plane(0, 4))
                };
                self.add_integer(from, false, to);
            }
            Way::Color {
                plane,
                dither: step,
                ..
            } => {
                let plane = planes.plane(plane as usize, 4);
                if step != 0.0 {
                    self.add_on(dither(step), plane);
                }
                self.add_encode(plane, false, to);
            }
        }
    }

    const fn add_shared_exponent(&mut self, source: &Words, planes: Slot, target: &mut Words) {
        each!(plane in 0..3 => {
            match self.recipe.ways[plane] {
                Way::Plain(field) => {
                    let from = self.from(source, field);
                    self.add_values(from, true, planes.plane(plane, 4));
                }
                Way::Constant(_) => self.add_on(Fill::pass(0, 4), planes.plane(plane, 4)),
                _ => {}
            }
        });
        if let [Some((slot, _)), _] = target.outlets(F32) {
            self.add(share_exponent(), planes, slot);
        }
    }

    /// Red, green and blue, if a weighted sum of fields in one word is all that happens to them.
    const fn grey_fields(&self) -> Option<[Option<(Field, u32)>; 3]> {
        let (recipe, mut fields) = (self.recipe, [None; 3]);
        let ([(Step::Sum(weights), _)], Way::Color { dither: 0.0, .. }) =
            (recipe.steps(), recipe.ways[0])
        else {
            return None;
        };
        if self.source.size > 4
            || !is_short_unorm(recipe.target.fields()[0])
            || !matches!(recipe.reads[3], Read::Unused)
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
        width: usize,
        source: &Words,
        target: &mut Words,
    ) -> bool {
        let Some(fields) = fields else { return false };
        if width == 3 && source.swaps {
            return false;
        }
        let (mut masks, mut weights, grey) = ([0; 3], [0; 3], self.recipe.target.fields()[0]);
        each!(i in 0..3 => {
            let Some((field, weight)) = fields[i] else { continue };
            (masks[i], weights[i]) = (low_bits(field.bits()) << source.place(field).1, weight);
        });
        let mut taken = *target;
        let ([(Step::Sum(sum), _)], [Some((slot, outlet)), None]) =
            (self.recipe.steps(), taken.outlets(grey))
        else {
            return false;
        };
        let work: Option<Loop> =
            Grey::pass(width, masks, weights, sum.whole as u32, grey.bits(), outlet);
        if let Some(work) = work {
            if width == 3 {
                self.add_gathering(work, source.slot, slot)
            } else {
                self.add(work, source.slot, slot)
            }
            *target = taken;
        }
        work.is_some()
    }
}
