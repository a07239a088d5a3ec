//! Picks the loop for one field: the one with the narrowest lanes that is exact.

use super::builder::Builder;
use crate::kernel::Slot;
use crate::kernel::field::{
    Arithmetic, FloatField, Inlet, IntegerField, Outlet, Scale, ShortField, WideField,
};
use crate::scalar::stage::{denominator, is_wide, split_ratio};
use crate::scalar::{is_index, is_normalized};
use crate::{Channel, Encoding, Field};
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

const fn is_f32(field: Field) -> bool {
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
        return Some(Scale::None);
    }
    // The sum of the two products is nearer to the quotient than that is to a tie.
    let [high, low] = split_ratio(1.0, denominator(field), 0);
    if field.bits() <= f32::MANTISSA_DIGITS {
        Some(Scale::Twice {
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
        _ if !is_normalized(field) => Some(Scale::None),
        // A value is at least 2^−(12 + bits) of itself from a tie, and each rounding moves it by 2^−24.
        ..=10 => Some(Scale::Once {
            factor: 1.0 / unit as f32,
            bias: 0.0,
        }),
        11..=12 => nearest_scale(field),
        // From here on, no tie lies between a value and `numerator / 2^bits`, which is just below it.
        13..=21 => Some(Scale::Once {
            factor: (1.0 + f32::EPSILON) / (unit + 1) as f32,
            bias: 0.0,
        }),
        _ => None,
    }
}

impl Builder<'_> {
    pub(super) const fn add_float(&mut self, from: From, scale: Scale, to: To) {
        let mut float = FloatField::new(from.inlet, from.field, to.field, to.outlet);
        float.scale = scale;
        self.add(float.pass(), from.slot, to.slot);
    }

    /// Adds the loop in `f64`, with planes of `f32` before and after it for the floats that it lacks.
    pub(super) const fn add_wide(&mut self, mut from: From, arithmetic: Arithmetic, to: To) {
        if !is_normalized(from.field) && !is_f32(from.field) {
            let plane = self.area(4);
            self.add_float(from, Scale::None, To::plane(plane));
            from = From::plane(plane);
        }
        let is_direct = is_normalized(to.field) || is_f32(to.field);
        let first = if is_direct {
            to
        } else {
            To::plane(self.area(4))
        };
        self.add(
            WideField::new(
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
            self.add_float(From::plane(first.slot), Scale::None, to);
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

    /// Gives a plane the values of a field, for a narrower float to be made of them.
    pub(super) const fn add_for_rounding_again(&mut self, from: From, plane: Slot) {
        match scale_for_rounding_again(from.field) {
            Some(scale) => self.add_float(from, scale, To::plane(plane)),
            None => self.add_wide(from, Arithmetic::ForRoundingAgain, To::plane(plane)),
        }
    }

    /// The exact value, rounded once.
    pub(super) const fn add_plain(&mut self, from: From, to: To) {
        let (source, target) = (from.field, to.field);
        let is_in_short_words = from.inlet.width < 4 || to.outlet.width < 4;
        if is_short_unorm(source)
            && is_short_unorm(target)
            && (is_in_short_words || source.bits() != target.bits())
        {
            return self.add(
                ShortField::new(from.inlet, source.bits(), target.bits(), to.outlet),
                from.slot,
                to.slot,
            );
        } else if is_same_code(source, target) {
            return self.add(
                IntegerField::moving(from.inlet, source.bits(), to.outlet).pass(),
                from.slot,
                to.slot,
            );
        } else if is_integer(source) || is_index(source) {
            return self.add_integer(from, false, to);
        }
        let is_to_small_float = !is_normalized(target) && !is_f32(target);
        // An exact result is at least 2^−(bits + 1) of a step from a tie.
        let is_precise_enough = !is_normalized(source)
            || !is_normalized(target)
            || source.bits() + target.bits() < f32::MANTISSA_DIGITS;
        match if is_to_small_float {
            scale_for_rounding_again(source)
        } else {
            nearest_scale(source)
        } {
            Some(scale) if is_reached_from_f32(target) && is_precise_enough => {
                let mut float = FloatField::new(from.inlet, source, target, to.outlet);
                float.scale = scale;
                if matches!(source.encoding(), Encoding::Unorm) {
                    float.of_fraction(source);
                }
                self.add(float.pass(), from.slot, to.slot);
            }
            _ => self.add_wide(
                from,
                if is_to_small_float {
                    Arithmetic::ForRoundingAgain
                } else {
                    Arithmetic::Plain
                },
                to,
            ),
        }
    }
}
