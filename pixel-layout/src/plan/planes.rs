//! The general way: words in planes, a loop for each field, and the steps between them.

use super::builder::Builder;
use super::field::{F32, From, To, is_reached_from_f32, is_short_unorm, nearest_scale};
use super::words::{Widths, Words};
use crate::kernel::field::{Arithmetic, FloatField, IntegerField, Outlet, Scale};
use crate::kernel::fused::{Grey, Lookup};
use crate::kernel::step::{index_to_color, share_exponent, step};
use crate::kernel::write::Fill;
use crate::kernel::{Loop, Slot};
use crate::scalar::stage::{is_wide, scale_of_codes};
use crate::scalar::{BLACK, Read, Step, Way, each, is_normalized, low_bits};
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

/// A plane of 32-bit indices on their way to colour.
const INDICES: Field = new_field(Channel::Red, Encoding::Uint, 0, 32);

const fn has_halves(layout: &PixelLayout) -> bool {
    each!(i in 0..layout.fields().len() => {
        if matches!(layout.fields()[i].encoding(), Encoding::Float) && layout.fields()[i].bits() == 16 {
            return true;
        }
    });
    false
}

/// The field that a plane is read from and its scale, if one loop in `f32` does that.
const fn as_one_loop(read: Read, plane: usize, stages: &Stages<'_>) -> Option<(Field, Scale)> {
    match read {
        Read::Value(field) => match nearest_scale(field) {
            Some(scale) => Some((field, scale)),
            None => None,
        },
        Read::InUnits(field, unit) => Some((
            field,
            Scale::Once {
                factor: (unit / low_bits(field.bits())) as f32,
                bias: 0.0,
            },
        )),
        Read::Scaled(field) if !is_wide(field) => {
            let (factor, bias) = (stages.modes.scale[plane], stages.modes.bias[plane]);
            let scale = if is_normalized(field) {
                Scale::Twice {
                    factors: scale_of_codes(field, factor),
                    bias,
                }
            } else {
                Scale::Once { factor, bias }
            };
            Some((field, scale))
        }
        _ => None,
    }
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
        let source = self.read_words(match recipe.reads {
            _ if grey.is_some() => whole(self.source.size),
            [Read::Linear(_), ..] => BYTES_FIRST,
            _ if is_short || has_halves(&recipe.source) => SHORT_FIRST,
            _ => WIDE_FIRST,
        });
        let mut target = self.target_words(if is_short || has_halves(&recipe.target) {
            SHORT_FIRST
        } else {
            WIDE_FIRST
        });
        let is_grey_done =
            matches!(grey, Some(fields) if self.add_grey(fields, &source, &mut target));
        let (planes, filled) = if is_grey_done {
            (Slot::TARGET, 0)
        } else {
            self.add_steps(&source, stages)
        };
        if recipe.shares_exponent() {
            self.add_shared_exponent(&source, planes, &mut target);
        }
        each!(i in is_grey_done as usize..if recipe.shares_exponent() { 0 } else { recipe.ways().len() } => {
            let (way, field) = (recipe.ways[i], recipe.target.fields()[i]);
            if matches!(way, Way::Kept | Way::Constant(_)) {
                continue;
            }
            let outlets = target.outlets(field);
            each!(part in 0..outlets.len() => {
                if let Some((slot, outlet)) = outlets[part] {
                    self.add_way(way, &source, (planes, filled), To { slot, outlet, field }, stages);
                }
            });
        });
        self.write_words(&target);
    }

    const fn from(&mut self, words: &Words, field: Field) -> From {
        let (slot, inlet) = self.inlet(words, field);
        From { slot, inlet, field }
    }

    /// Fills the planes that need it and runs the steps. Gives where they lie, and a bit for each.
    const fn add_steps(&mut self, source: &Words, stages: &Stages<'_>) -> (Slot, u8) {
        let (recipe, mut filled) = (self.recipe, 0);
        each!(i in 0..recipe.steps().len() => { filled |= recipe.steps()[i].1 | recipe.steps()[i].0.needs(recipe.steps()[i].1) });
        each!(plane in 0..5 => {
            let is_used = !matches!(recipe.reads[plane], Read::Unused);
            let goes_straight = !recipe.shares_exponent() && as_one_loop(recipe.reads[plane], plane, stages).is_some();
            filled |= ((is_used && !goes_straight) as u8) << plane;
        });
        if filled == 0 && !recipe.shares_exponent() {
            return (Slot::TARGET, 0);
        }
        let has_inks = matches!(
            recipe.steps(),
            [(Step::FromInks { .. }, _), ..] | [.., (Step::ToInks { .. }, _)]
        );
        let planes = self.area(if has_inks || filled >> BLACK != 0 {
            4 * 5
        } else {
            4 * 4
        });
        each!(plane in 0..5 => {
            if filled >> plane & 1 != 0 {
                self.add_read(plane, source, planes.plane(plane, 4), stages);
            }
        });
        each!(i in 0..recipe.steps().len() => {
            match step(recipe.steps()[i].0, recipe.steps()[i].1) {
                Some(work) => self.add_on(work, planes),
                None => self.fail(),
            }
        });
        (planes, filled)
    }

    const fn add_read(&mut self, plane: usize, source: &Words, slot: Slot, stages: &Stages<'_>) {
        let (read, to) = (self.recipe.reads[plane], To::plane(slot));
        if let Some((field, scale)) = as_one_loop(read, plane, stages) {
            let from = self.from(source, field);
            return self.add_float(from, scale, to);
        }
        let (Read::Value(field)
        | Read::InUnits(field, _)
        | Read::Scaled(field)
        | Read::Linear(field)
        | Read::Indexed(field, _)) = read
        else {
            if let Read::Constant(value) = read {
                self.add_on(Fill::new(value.to_bits(), 4), slot);
            }
            return;
        };
        let from = self.from(source, field);
        match read {
            Read::Scaled(_) => {
                let (scale, bias) = (stages.modes.scale[plane], stages.modes.bias[plane]);
                self.add_wide(
                    from,
                    Arithmetic::Scaled {
                        scale,
                        bias,
                        clamps: false,
                    },
                    to,
                );
            }
            Read::Linear(_) if from.inlet.width == 1 => {
                self.add(Lookup::linear_light(), from.slot, slot)
            }
            Read::Linear(_) => {
                let bytes = self.area(1);
                self.add(
                    IntegerField::moving(
                        from.inlet,
                        8,
                        Outlet {
                            width: 1,
                            ..Outlet::PLANE
                        },
                    )
                    .pass(),
                    from.slot,
                    bytes,
                );
                self.add(Lookup::linear_light(), bytes, slot);
            }
            Read::Indexed(_, map) => {
                self.add_integer(
                    from,
                    true,
                    To {
                        field: INDICES,
                        ..to
                    },
                );
                self.add_on(index_to_color(map), slot);
            }
            _ => self.add_wide(from, Arithmetic::Plain, to),
        }
    }

    const fn add_way(
        &mut self,
        way: Way,
        source: &Words,
        (planes, filled): (Slot, u8),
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
            Way::Color {
                plane,
                clamps,
                in_range,
                dither,
            } => {
                let plane = plane as usize;
                let (mut from, scale) = match as_one_loop(self.recipe.reads[plane], plane, stages) {
                    Some((field, scale)) if filled >> plane & 1 == 0 => {
                        (self.from(source, field), scale)
                    }
                    _ => (From::plane(planes.plane(plane, 4)), Scale::None),
                };
                let is_direct = is_reached_from_f32(to.field);
                if is_direct || clamps || dither != 0.0 || !matches!(scale, Scale::None) {
                    let first = if is_direct {
                        to
                    } else {
                        To::plane(self.area(4))
                    };
                    let mut float =
                        FloatField::new(from.inlet, from.field, first.field, first.outlet);
                    (float.scale, float.clamps, float.in_range, float.dither) =
                        (scale, clamps, in_range, dither);
                    self.add(float.pass(), from.slot, first.slot);
                    from = From::plane(first.slot);
                }
                if !is_direct {
                    self.add_wide(from, Arithmetic::Plain, to);
                }
            }
        }
    }

    const fn add_shared_exponent(&mut self, source: &Words, planes: Slot, target: &mut Words) {
        let mut clamped = 0;
        each!(plane in 0..3 => {
            match self.recipe.ways[plane] {
                Way::Plain(field) => {
                    // A step may have read this plane, but has not changed it.
                    let from = self.from(source, field);
                    self.add_for_rounding_again(from, planes.plane(plane, 4));
                }
                Way::Color { clamps, .. } => clamped |= (clamps as u8) << plane,
                _ => self.add_on(Fill::new(0, 4), planes.plane(plane, 4)),
            }
        });
        if clamped != 0
            && let Some(clamp) = step(Step::Clamp, clamped)
        {
            self.add_on(clamp, planes);
        }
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
        fields: [Option<(Field, u32)>; 3],
        source: &Words,
        target: &mut Words,
    ) -> bool {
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
        let work: Option<Loop> = Grey::new(
            source.width,
            masks,
            weights,
            sum.whole as u32,
            grey.bits(),
            outlet,
        );
        if let Some(work) = work {
            self.add(work, source.slot, slot);
            *target = taken;
        }
        work.is_some()
    }
}
