//! WebGL's premultiplying of integer colour, on which no stage acts.

use crate::gl::rules::number_kind::{self, has_field};
use crate::gl::rules::tight::tight_conversion;
use crate::pixel::gl_layout;
use crate::transfer::Stages;
use crate::{Channel, Error, Format, PixelLayout, PixelStore, RawImageRef, Type};
use alloc::vec::Vec;

/// The pixels of `source` in `layout` and in rows that touch, with colour multiplied by alpha as a
/// fraction of its field's largest value, and rounded to nearest.
#[inline]
pub(in crate::gl) fn premultiply_integers(
    source: RawImageRef<'_>,
    layout: PixelLayout,
) -> Result<Vec<u8>, Error> {
    let is_signed = has_field(&layout, number_kind::is_signed);
    let alpha_bits = layout
        .field(Channel::Alpha)
        .map_or(32, |alpha| alpha.bits());
    let opaque = (1_i128 << (alpha_bits - u32::from(is_signed))) - 1;
    let read = |word: [u8; 4]| match u32::from_ne_bytes(word) {
        bits if is_signed => i128::from(bits.cast_signed()),
        bits => i128::from(bits),
    };
    let (ty, most) = if is_signed {
        (Type::Int, i32::MAX.into())
    } else {
        (Type::UnsignedInt, u32::MAX.into())
    };

    let wide = gl_layout(Format::RgbaInteger, ty);
    let mut words = tight_conversion(&source, wide, &Stages::NONE)?;
    for [colors @ .., alpha] in words.as_chunks_mut::<4>().0.as_chunks_mut::<4>().0 {
        for color in colors {
            // The divisor is odd, so there are no ties.
            let product = (read(*color) * read(*alpha) + opaque / 2).div_euclid(opaque);
            *color = (product.clamp(i32::MIN.into(), most) as u32).to_ne_bytes();
        }
    }
    let products = RawImageRef::from_bytes(&words, wide, source.extent(), &PixelStore::TIGHT)?;
    tight_conversion(&products, layout, &Stages::NONE)
}
