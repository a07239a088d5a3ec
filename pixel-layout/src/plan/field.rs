//! Picks the loop for one field: the one with the narrowest lanes that is exact.

use super::builder::Builder;
use crate::kernel::Slot;
use crate::kernel::field::{
    Arithmetic, FloatField, Inlet, IntegerField, Outlet, Scale, Scales, ShortField, ShortScale,
    WideField,
};
use crate::scalar::normalized::denominator;
use crate::scalar::stage::{is_wide, scale_of_codes, split_ratio};
use crate::scalar::{is_index, is_normalized};
use crate::{Channel, Encoding, Field, Rounding};
use pixel_layout_core::__private::new_field;

/// The one field of a plane of `f32`.
pub(super) const F32: Field = new_field(Channel::Red, Encoding::Float, 0, 32);

/// A field to read, and where it lies.
#[derive(Clone, Copy)]
pub(super) struct FieldIn {
    pub(super) slot: Slot,
    pub(super) inlet: Inlet,
    pub(super) field: Field,
}

/// A field to write, and where it goes.
#[derive(Clone, Copy)]
pub(super) struct FieldOut {
    pub(super) slot: Slot,
    pub(super) outlet: Outlet,
    pub(super) field: Field,
}

impl FieldIn {
    /// A field that has words of `width` bytes to itself.
    pub(super) const fn alone(slot: Slot, width: usize, field: Field) -> Self {
        let mut inlet = Inlet::PLANE;
        inlet.width = width as u8;
        Self { slot, inlet, field }
    }

    pub(super) const fn plane(slot: Slot) -> Self {
        Self::alone(slot, 4, F32)
    }
}

impl FieldOut {
    /// A field that has words of `width` bytes to itself.
    pub(super) const fn alone(slot: Slot, width: usize, field: Field) -> Self {
        let mut outlet = Outlet::PLANE;
        outlet.width = width as u8;
        Self {
            slot,
            outlet,
            field,
        }
    }

    pub(super) const fn plane(slot: Slot) -> Self {
        Self::alone(slot, 4, F32)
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

/// Whether both fields have the same bits for every value. `Snorm` does not, as it has two codes for −1.
pub(super) const fn is_same_code(from: Field, to: Field) -> bool {
    let changes = matches!(from.encoding(), Encoding::Snorm | Encoding::SharedExponent)
        || is_index(from) && !matches!(from.encoding(), Encoding::Uint);
    from.encoding() as u8 == to.encoding() as u8 && from.bits() == to.bits() && !changes
}

/// The scale that gives the nearest `f32` to a field's value, if there is one.
pub(super) const fn nearest_scale(field: Field) -> Option<Scale> {
    if !is_normalized(field) {
        return Some(Scale::NONE);
    } else if field.bits() > f32::MANTISSA_DIGITS {
        return None;
    }
    // The error of the sum of two products is less than the quotient's distance from a tie.
    let [high, low] = split_ratio(1.0, denominator(field), 0);
    let factors = [low, high];
    Some(Scale { factors, bias: 0.0 })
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

/// The scale that decodes `from` to an `f32` on its way to `to`, if one is exact enough.
pub(super) const fn plain_scale(from: Field, to: Field) -> Option<Scale> {
    if is_small_float(to) {
        scale_for_rounding_again(from)
    } else {
        nearest_scale(from)
    }
}

/// The scale that decodes a field and applies the scale-and-bias stage at once. The field must not be wide.
pub(super) const fn staged_scale(field: Field, scale: f32, bias: f32) -> Scale {
    let factors = if is_normalized(field) {
        scale_of_codes(field, scale)
    } else {
        [0.0, scale]
    };
    Scale { factors, bias }
}

/// Whether going through `f32` could give the wrong code: an exact result is at least 2^−(bits + 1) of a step from a tie.
pub(super) const fn needs_f64(from: Field, to: Field) -> bool {
    is_normalized(from)
        && is_normalized(to)
        && (!is_reached_from_f32(to) || from.bits() + to.bits() >= f32::MANTISSA_DIGITS)
}

impl Builder<'_> {
    /// Copies a field's code unchanged.
    pub(super) const fn add_move(&mut self, from: FieldIn, to: FieldOut) {
        if !from.slot.is(to.slot) {
            let work = IntegerField::moving(from.inlet, from.field.bits(), to.outlet).pass();
            self.add(work, from.slot, to.slot);
        }
    }

    /// A new buffer of 32-bit words for a field's codes, which every loop can read and write.
    pub(super) const fn spare_words(&mut self, field: Field) -> (FieldIn, FieldOut) {
        let slot = self.new_buffer(4);
        (
            FieldIn::alone(slot, 4, field),
            FieldOut::alone(slot, 4, field),
        )
    }

    /// Converts through `f32`, in one loop if there is one: see [`FloatField::pass`].
    pub(super) const fn add_float(
        &mut self,
        from: FieldIn,
        scales: &Scales,
        are_fractions: bool,
        to: FieldOut,
    ) {
        let (input, output) = ((from.inlet, from.field), (to.outlet, to.field));
        if let Some(work) = FloatField::pass(input, scales, are_fractions, output) {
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

    /// Fills a plane of `f32` with the scaled values of a field.
    pub(super) const fn add_decode(&mut self, from: FieldIn, scales: &Scales, plane: Slot) {
        self.add_float(from, scales, false, FieldOut::plane(plane));
    }

    /// Fills a plane with the nearest `f32` to each value of a field. With `rounds_again`, the floats are instead
    /// chosen to round on to a smaller float as the exact values would.
    pub(super) const fn add_values(&mut self, from: FieldIn, rounds_again: bool, plane: Slot) {
        let (arithmetic, scale) = match rounds_again {
            true => (
                Arithmetic::ForRoundingAgain,
                scale_for_rounding_again(from.field),
            ),
            false => (Arithmetic::Plain, nearest_scale(from.field)),
        };
        match scale {
            _ if is_f32(from.field) && from.slot.is(plane) => {}
            Some(scale) => self.add_decode(from, &[scale; 4], plane),
            None => self.add_wide(from, arithmetic, FieldOut::plane(plane)),
        }
    }

    /// A plane of `f32` with a field's values. A field that is an `f32` is one already.
    const fn decoded(&mut self, from: FieldIn, rounds_again: bool) -> Slot {
        let plane = if is_f32(from.field) {
            from.slot
        } else {
            self.spare_plane()
        };
        self.add_values(from, rounds_again, plane);
        plane
    }

    /// Rounds the values of a plane to a field: see [`FloatField::pass`].
    pub(super) const fn add_encode(&mut self, plane: Slot, are_fractions: bool, to: FieldOut) {
        let (input, output) = ((Inlet::PLANE, F32), (to.outlet, to.field));
        if is_f32(to.field) {
            self.add_move(FieldIn::plane(plane), to);
        } else if !is_reached_from_f32(to.field) {
            self.add_wide(FieldIn::plane(plane), Arithmetic::Plain, to);
        } else if let Some(work) = FloatField::pass(input, &[Scale::NONE; 4], are_fractions, output)
        {
            self.add(work, plane, to.slot);
        } else {
            let (words, encoded) = self.spare_words(to.field);
            self.add_encode(plane, are_fractions, encoded);
            self.add_move(words, to);
        }
    }

    /// Converts through `f64`. That loop takes no small floats, so they go through a plane of `f32` before or after it.
    pub(super) const fn add_wide(
        &mut self,
        mut from: FieldIn,
        arithmetic: Arithmetic,
        to: FieldOut,
    ) {
        if !is_normalized(from.field) {
            from = FieldIn::plane(self.decoded(from, false));
        }
        if !is_normalized(to.field) && !is_f32(to.field) {
            let plane = self.new_buffer(4);
            self.add_wide(from, arithmetic, FieldOut::plane(plane));
            return self.add_encode(plane, false, to);
        }
        let work = WideField::pass(from.inlet, from.field, arithmetic, to.field, to.outlet);
        self.add(work, from.slot, to.slot);
    }

    /// Converts an integer, or an index through its stages if `staged`.
    pub(super) const fn add_integer(&mut self, from: FieldIn, staged: bool, to: FieldOut) {
        if !is_integer(from.field) || !is_integer(to.field) {
            return self.fail();
        }
        let work = IntegerField::new(from.inlet, from.field, to.field, staged, to.outlet).pass();
        self.add(work, from.slot, to.slot);
    }

    /// Bit replication at any width: each pass copies the code's top bits to the highest bits that are still unfilled.
    /// Without `repeats` there is one pass, which is a shift.
    const fn add_repeats(&mut self, from: FieldIn, to: FieldOut, repeats: bool) {
        let (bits, mut unfilled, mut outlet) = (from.field.bits(), to.field.bits(), to.outlet);
        while unfilled > 0 {
            let taken = if bits < unfilled { bits } else { unfilled };
            unfilled -= taken;
            let inlet = Inlet {
                shift: from.inlet.shift + (bits - taken) as u8,
                ..from.inlet
            };
            outlet.shift = to.outlet.shift + unfilled as i8;
            let work = IntegerField::moving(inlet, taken, outlet).pass();
            self.add(work, from.slot, to.slot);
            (outlet.merges, unfilled) = (true, if repeats { unfilled } else { 0 });
        }
    }

    /// Rounds down, as the nearest code to a value that is just under half a step less.
    const fn add_truncated(&mut self, from: FieldIn, to: FieldOut) {
        if !is_normalized(from.field) || is_wide(from.field) {
            return self.fail();
        }
        let steps = 0.5 - 0.5 / denominator(from.field) as f64;
        let arithmetic = Arithmetic::Scaled {
            scale: 1.0,
            bias: (-steps / denominator(to.field) as f64) as f32,
            clamps: false,
        };
        self.add_wide(from, arithmetic, to);
    }

    /// Converts a field without stages: its exact value, rounded once as the recipe says.
    pub(super) const fn add_plain(&mut self, from: FieldIn, to: FieldOut) {
        let (source, target) = (from.field, to.field);
        let (from_bits, to_bits) = (source.bits(), target.bits());
        let rounding = self.recipe.rounding(source, target);
        let is_in_long_words = from.inlet.width == 4 && to.outlet.width == 4;
        let fills_words = matches!(
            (from.inlet.width, from_bits, to.outlet.width, to_bits),
            (1, 8, 2, 16)
        );
        if fills_words
            && is_short_unorm(source)
            && is_short_unorm(target)
            && matches!(rounding, Rounding::Nearest)
        {
            // A byte becomes the word that has it twice.
            self.shuffle((from.slot, 1), &[0, 0], &[0, 0], to.slot);
        } else if is_short_unorm(source)
            && is_short_unorm(target)
            && ShortScale::exists(from_bits, to_bits, rounding)
            && !(is_in_long_words && is_same_code(source, target))
        {
            let work = ShortField::pass(from.inlet, from_bits, to_bits, rounding, to.outlet);
            self.add(work, from.slot, to.slot);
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
            let are_fractions = matches!(source.encoding(), Encoding::Unorm) && from_bits <= 14;
            match plain_scale(source, target) {
                Some(scale) if !is_f32(source) && is_reached_from_f32(target) => {
                    self.add_float(from, &[scale; 4], are_fractions, to)
                }
                _ => {
                    let plane = self.decoded(from, is_small_float(target));
                    self.add_encode(plane, are_fractions, to);
                }
            }
        }
    }
}
