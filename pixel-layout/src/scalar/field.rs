//! Small facts about fields.

use crate::{Encoding, Field, PixelLayout};

/// A mask of the lowest `count` bits, for a count of 0 to 32.
#[inline(always)]
pub(crate) const fn low_bits(count: u32) -> u32 {
    ((1_u64 << count) - 1) as u32
}

/// The bytes of a pixel. One of a bit stream counts as the smallest word that holds it.
#[inline]
pub(crate) const fn pixel_size(layout: &PixelLayout) -> usize {
    match layout.bits_per_pixel() as usize {
        bits if bits.is_multiple_of(8) => bits / 8,
        bits => bits.div_ceil(8).next_power_of_two(),
    }
}

#[inline]
pub(crate) const fn is_normalized(field: Field) -> bool {
    matches!(
        field.encoding(),
        Encoding::Unorm | Encoding::Snorm | Encoding::LegacySnorm
    )
}

#[inline]
pub(crate) const fn is_unorm_byte(field: Field) -> bool {
    matches!(field.encoding(), Encoding::Unorm) && field.bits() == 8
}

/// The bits of 1 in a field that has an encoding to itself.
#[inline]
pub(crate) const fn code_of_one(field: Field) -> u32 {
    match field.encoding() {
        Encoding::Unorm => low_bits(field.bits()),
        Encoding::Snorm | Encoding::LegacySnorm => low_bits(field.bits() - 1),
        Encoding::Float if field.bits() == 16 => half::f16::ONE.to_bits() as u32,
        Encoding::Float => 1_f32.to_bits(),
        Encoding::UnsignedFloat => 15 << (field.bits() - 5),
        _ => 1 & integer_range(field).1 as u32,
    }
}

/// The least and greatest number that an integer field holds.
#[inline]
pub(crate) const fn integer_range(field: Field) -> (i64, i64) {
    match field.encoding() {
        Encoding::Sint => (-1 << (field.bits() - 1), low_bits(field.bits() - 1) as i64),
        _ => (0, low_bits(field.bits()) as i64),
    }
}
