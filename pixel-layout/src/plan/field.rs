//! Picks the loop for one field: the one with the narrowest lanes that is exact.

use super::builder::Builder;
use crate::kernel::Slot;
use crate::kernel::field::{
    Arithmetic, FloatField, Inlet, IntegerField, Outlet, Rescale, Scale, Scales, ShortField,
    WideField,
};
use crate::scalar::stage::{denominator, is_wide, scale_of_codes, split_ratio};
use crate::scalar::{is_index, is_normalized};
use crate::{Channel, Encoding, Field, Rounding};
use pixel_layout_core::__private::new_field;

/// The one field of a plane of `f32`.
pub(super) const F32: Field = new_field(Channel::Red, Encoding::Float, 0, 32);

/// A field to read, and where it lies.
#[derive(Clone, Copy)]
pub(super) struct From {
    pub(super) slot: Slot,
    pub(super) inlet: Inlet,
    pub(super) field: Field,
}

/// A field to write.
#[derive(Clone, Copy)]
pub(super) struct To {
    pub(super) slot: Slot,
    pub(super) outlet: Outlet,
    pub(super) field: Field,
}

impl From {
    pub(super) const fn plane(slot: Slot) -> Self {
        Self {
            slot,
            inlet: Inlet::PLANE,
            field: F32,
        }
    }
}

impl To {
    pub(super) const fn plane(slot: Slot) -> Self {
        Self {
            slot,
            outlet: Outlet::PLANE,
            field: F32,
        }
    }
}

pub(super) const fn is_short_unorm(field: Field) -> bool {
    matches!(field.encoding(), Encoding::Unorm) && field.bits() <= 16
}

const fn is_integer(field: Field) -> bool {
    matches!(field.encoding(), Encoding::Uint | Encoding::Sint)
}

pub(super) const fn is_f32(field: Field) -> bool {
    matches!(field.encoding(), Encoding::Float) && field.bits() == 32
}

/// Whether the loop in `f32` can round to this field.
pub(super) const fn is_reached_from_f32(field: Field) -> bool {
    !is_wide(field) && !matches!(field.encoding(), Encoding::LegacySnorm)
}

/// Whether both fields have the same bits for every value. A signed one has two codes for −1.
pub(super) const fn is_same_code(from: Field, to: Field) -> bool {
    let changes = matches!(from.encoding(), Encoding::Snorm | Encoding::SharedExponent)
        || is_index(from) && !matches!(from.encoding(), Encoding::Uint);
    from.encoding() as u8 == to.encoding() as u8 && from.bits() == to.bits() && !changes
}

/// The scale that gives the nearest `f32` to a field's value, if there is one.
pub(super) const fn nearest_scale(field: Field) -> Option<Scale> {
    if !is_normalized(field) {
        return Some(Scale::NONE);
    }
    // The sum of the two products is nearer to the quotient than that is to a tie.
    let [high, low] = split_ratio(1.0, denominator(field), 0);
    if field.bits() <= f32::MANTISSA_DIGITS {
        Some(Scale {
            factors: [low, high],
            bias: 0.0,
        })
    } else {
        None
    }
}

/// The scale that gives an `f32` that rounds on to any narrower float as the field's value would.
const fn scale_for_rounding_again(field: Field) -> Option<Scale> {
    let unit = denominator(field);
    match unit.count_ones() {
        // A value is at least 2^−(12 + bits) of itself from a tie, and rounding moves it by 2^−24.
        bits if bits <= 12 || !is_normalized(field) => nearest_scale(field),
        // From here on, no tie lies between a value and `numerator / 2^bits`, which is just below it.
        ..=21 => Some(Scale::by((1.0 + f32::EPSILON) / (unit + 1) as f32)),
        _ => None,
    }
}

const fn is_small_float(field: Field) -> bool {
    !is_normalized(field) && !is_f32(field)
}

/// The scale that gives an `f32` that stands for a field's value on its way to `to`, if there is one.
pub(super) const fn plain_scale(from: Field, to: Field) -> Option<Scale> {
    if is_small_float(to) {
        scale_for_rounding_again(from)
    } else {
        nearest_scale(from)
    }
}

/// A scale and bias as the first stage, for a field that is not wide.
pub(super) const fn staged_scale(field: Field, scale: f32, bias: f32) -> Scale {
    let factors = if is_normalized(field) {
        scale_of_codes(field, scale)
    } else {
        [0.0, scale]
    };
    Scale { factors, bias }
}

/// Whether rounding twice could miss: an exact result is at least 2^−(bits + 1) of a step from a tie.
pub(super) const fn needs_f64(from: Field, to: Field) -> bool {
    is_normalized(from)
        && is_normalized(to)
        && (!is_reached_from_f32(to) || from.bits() + to.bits() >= f32::MANTISSA_DIGITS)
}

impl Builder<'_> {
    pub(super) const fn add_move(&mut self, from: From, to: To) {
        if !from.slot.is(to.slot) {
            self.add(
                IntegerField::moving(from.inlet, from.field.bits(), to.outlet).pass(),
                from.slot,
                to.slot,
            );
        }
    }

    /// A plane of 32-bit words for a field's codes, from which any loop can read it or to which any can write.
    pub(super) const fn spare_words(&mut self, field: Field) -> (From, To) {
        let slot = self.new_buffer(4);
        (
            From {
                field,
                ..From::plane(slot)
            },
            To {
                field,
                ..To::plane(slot)
            },
        )
    }

    /// Converts through `f32`, in one loop if there is one: see [`FloatField::pass`].
    pub(super) const fn add_float(
        &mut self,
        from: From,
        scales: &Scales,
        are_fractions: bool,
        to: To,
    ) {
        let ends = ((from.inlet, from.field), (to.outlet, to.field));
        if let Some(work) = FloatField::pass(ends.0, scales, are_fractions, ends.1) {
            return self.add(work, from.slot, to.slot);
        }
        if is_f32(to.field) && to.outlet.shift == 0 {
            // Every encoding has a loop for words of four bytes.
            let (words, moved) = self.spare_words(from.field);
            self.add_move(from, moved);
            return self.add_float(words, scales, are_fractions, to);
        }
        let plane = self.spare_plane();
        self.add_decode(from, scales, plane);
        self.add_encode(plane, are_fractions, to);
    }

    /// Gives a plane the scaled values of a field.
    pub(super) const fn add_decode(&mut self, from: From, scales: &Scales, plane: Slot) {
        self.add_float(from, scales, false, To::plane(plane));
    }

    /// Gives a plane the nearest `f32` to the values of a field, or if they are to be rounded again, ones
    /// that then round as the values would.
    pub(super) const fn add_values(&mut self, from: From, rounds_again: bool, plane: Slot) {
        let (scale, arithmetic) = if rounds_again {
            (
                scale_for_rounding_again(from.field),
                Arithmetic::ForRoundingAgain,
            )
        } else {
            (nearest_scale(from.field), Arithmetic::Plain)
        };
        match scale {
            _ if is_f32(from.field) && from.slot.is(plane) => {}
            Some(scale) => self.add_decode(from, &[scale; 4], plane),
            None => self.add_wide(from, arithmetic, To::plane(plane)),
        }
    }

    /// The plane that has a field's values: its own if it is an `f32`.
    const fn plane_of(&mut self, from: From, rounds_again: bool) -> Slot {
        let plane = if is_f32(from.field) {
            from.slot
        } else {
            self.spare_plane()
        };
        self.add_values(from, rounds_again, plane);
        plane
    }

    /// Rounds the values of a plane to a field: see [`FloatField::pass`].
    pub(super) const fn add_encode(&mut self, plane: Slot, are_fractions: bool, to: To) {
        if is_f32(to.field) {
            self.add_move(From::plane(plane), to);
        } else if !is_reached_from_f32(to.field) {
            self.add_wide(From::plane(plane), Arithmetic::Plain, to);
        } else if let Some(encode) = FloatField::pass(
            (Inlet::PLANE, F32),
            &[Scale::NONE; 4],
            are_fractions,
            (to.outlet, to.field),
        ) {
            self.add(encode, plane, to.slot);
        } else {
            let (words, encoded) = self.spare_words(to.field);
            self.add_encode(plane, are_fractions, encoded);
            self.add_move(words, to);
        }
    }

    /// Adds the loop in `f64`, with planes of `f32` before and after it for the floats that it lacks.
    pub(super) const fn add_wide(&mut self, mut from: From, arithmetic: Arithmetic, to: To) {
        if !is_normalized(from.field) {
            from = From::plane(self.plane_of(from, false));
        }
        let is_direct = is_normalized(to.field) || is_f32(to.field);
        let first = if is_direct {
            to
        } else {
            To::plane(self.new_buffer(4))
        };
        self.add(
            WideField::pass(
                from.inlet,
                from.field,
                arithmetic,
                first.field,
                first.outlet,
            ),
            from.slot,
            first.slot,
        );
        if !is_direct {
            self.add_encode(first.slot, false, to);
        }
    }

    /// Converts an integer, or an index through its stages if `staged`.
    pub(super) const fn add_integer(&mut self, from: From, staged: bool, to: To) {
        if !is_integer(from.field) || !is_integer(to.field) {
            return self.fail();
        }
        self.add(
            IntegerField::new(from.inlet, from.field, to.field, staged, to.outlet).pass(),
            from.slot,
            to.slot,
        );
    }

    /// Bitwise rounding at any width: moves the code's top bits to the top of what is still unfilled. A shift does
    /// that once.
    const fn add_repeats(&mut self, from: From, to: To, repeats: bool) {
        let (bits, mut unfilled, mut outlet) = (from.field.bits(), to.field.bits(), to.outlet);
        while unfilled > 0 {
            let taken = if bits < unfilled { bits } else { unfilled };
            unfilled -= taken;
            let inlet = Inlet {
                shift: from.inlet.shift + (bits - taken) as u8,
                ..from.inlet
            };
            outlet.shift = to.outlet.shift + unfilled as i8;
            self.add(
                IntegerField::moving(inlet, taken, outlet).pass(),
                from.slot,
                to.slot,
            );
            (outlet.merges, unfilled) = (true, if repeats { unfilled } else { 0 });
        }
    }

    /// Rounds down, as the nearest code to a value that is just under half a step less.
    const fn add_truncated(&mut self, from: From, to: To) {
        if !is_normalized(from.field) || is_wide(from.field) {
            return self.fail();
        }
        let steps = 0.5 - 0.5 / denominator(from.field) as f64;
        let bias = (-steps / denominator(to.field) as f64) as f32;
        self.add_wide(
            from,
            Arithmetic::Scaled {
                scale: 1.0,
                bias,
                clamps: false,
            },
            to,
        );
    }

    /// The exact value, rounded once as the recipe says.
    pub(super) const fn add_plain(&mut self, from: From, to: To) {
        let (source, target) = (from.field, to.field);
        let rounding = self.recipe.rounding(source, target);
        let is_in_long_words = from.inlet.width == 4 && to.outlet.width == 4;
        if is_short_unorm(source)
            && is_short_unorm(target)
            && Rescale::exists(source.bits(), target.bits(), rounding)
            && !(is_in_long_words && is_same_code(source, target))
        {
            self.add(
                ShortField::pass(
                    from.inlet,
                    source.bits(),
                    target.bits(),
                    rounding,
                    to.outlet,
                ),
                from.slot,
                to.slot,
            );
        } else if matches!(rounding, Rounding::Truncate) {
            self.add_truncated(from, to);
        } else if !matches!(rounding, Rounding::Nearest) {
            self.add_repeats(from, to, matches!(rounding, Rounding::Bitwise));
        } else if is_same_code(source, target) || self.recipe.copies {
            self.add_move(from, to);
        } else if is_integer(source) || is_index(source) {
            self.add_integer(from, false, to);
        } else if needs_f64(source, target) {
            self.add_wide(from, Arithmetic::Plain, to);
        } else if is_f32(target) && to.outlet.shift == 0 {
            self.add_values(from, false, to.slot);
        } else {
            let are_fractions = matches!(source.encoding(), Encoding::Unorm) && source.bits() <= 14;
            match plain_scale(source, target) {
                Some(scale) if !is_f32(source) && is_reached_from_f32(target) => {
                    self.add_float(from, &[scale; 4], are_fractions, to)
                }
                _ => {
                    let plane = self.plane_of(from, is_small_float(target));
                    self.add_encode(plane, are_fractions, to);
                }
            }
        }
    }
}
