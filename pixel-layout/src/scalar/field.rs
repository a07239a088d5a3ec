//! Small facts about fields.

use crate::{Encoding, Field, PixelLayout};

/// The bytes of the largest pixel: four words of 64 bits.
pub(crate) const LARGEST_PIXEL: usize = 32;

/// A mask of the lowest `count` bits, for a count of 0 to 32.
#[inline(always)]
pub(crate) const fn low_bits(count: u32) -> u32 {
    ((1_u64 << count) - 1) as u32
}

/// The bytes of a pixel. A pixel of a bit stream counts as the smallest word that holds it.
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

/// The XOR mask between an inverted field's code and an unsigned normalised code. It is 0 for other fields.
#[inline]
pub(crate) const fn inversion(field: Field) -> u32 {
    match field.encoding() {
        Encoding::Inverted => low_bits(field.bits()),
        _ => 0,
    }
}

/// The code of the value 1, in any encoding but a shared exponent. For a field of 64 bits it is the number 1, which
/// the caller must encode.
#[inline]
pub(crate) const fn code_of_one(field: Field) -> u32 {
    match field.encoding() {
        _ if field.bits() == 64 => 1,
        Encoding::Inverted => 0,
        Encoding::Unorm => low_bits(field.bits()),
        Encoding::Snorm | Encoding::LegacySnorm => low_bits(field.bits() - 1),
        Encoding::Float if field.bits() == 16 => half::f16::ONE.to_bits() as u32,
        Encoding::Float => 1_f32.to_bits(),
        Encoding::UnsignedFloat => 15 << (field.bits() - 5),
        _ => 1 & integer_range(field).1 as u32,
    }
}

/// The least and greatest number that an integer field of up to 32 bits holds.
#[inline]
pub(crate) const fn integer_range(field: Field) -> (i64, i64) {
    match field.encoding() {
        Encoding::Sint | Encoding::Sscaled => {
            (-1 << (field.bits() - 1), low_bits(field.bits() - 1) as i64)
        }
        _ => (0, low_bits(field.bits()) as i64),
    }
}

/// The bits that belong to no field, in one 32-bit lane of a pixel that is taken as a little-endian number.
#[inline(never)]
pub(crate) const fn padding(layout: &PixelLayout, lane: u32) -> u32 {
    const fn below(bit: u32, lane: u32) -> u32 {
        let count = bit.saturating_sub(32 * lane);
        low_bits(if count < 32 { count } else { 32 })
    }
    let mut ones = below(layout.bits_per_pixel(), lane);
    super::few!(i in 0..layout.fields().len() => {
        let field = layout.fields()[i];
        if matches!(field.encoding(), Encoding::SharedExponent) {
            return 0;
        }
        ones &= !below(field.offset() + field.bits(), lane) | below(field.offset(), lane);
    });
    ones
}

pub(crate) const fn has_padding(layout: &PixelLayout) -> bool {
    let mut ones = 0;
    super::few!(lane in 0..layout.bits_per_pixel().div_ceil(32) => { ones |= padding(layout, lane) });
    ones != 0
}
