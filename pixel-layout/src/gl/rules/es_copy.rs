//! Which colour buffers OpenGL ES copies to which textures (ES 3.0, section 3.8.5).

use crate::Channel::{self, Alpha, Blue, Green, Red};
use crate::gl::objects::texture::{Texture, has_channels, holder, kept_channels};
use crate::gl::rules::internal_format::es_types;
use crate::gl::rules::number_kind::{has_field, is_float, is_signed};
use crate::gl::tokens::*;
use crate::{Class, Error, PixelLayout, Profile};
use pixel_layout_core::error;

const CHANNELS: [Channel; 4] = [Red, Green, Blue, Alpha];

/// The bits of red, green, blue and alpha.
type Widths = [u32; 4];

/// A fixed-point buffer counts as the first of these formats whose range holds its widths. Each has
/// its least widths, and then its own.
const EFFECTIVE_FORMATS: [[Widths; 2]; 8] = [
    [[1, 0, 0, 0], [8, 0, 0, 0]],
    [[1, 1, 0, 0], [8, 8, 0, 0]],
    [[1, 1, 1, 0], [5, 6, 5, 0]],
    [[6, 7, 6, 0], [8, 8, 8, 0]],
    [[1, 1, 1, 1], [4, 4, 4, 4]],
    [[5, 5, 5, 1], [5, 5, 5, 1]],
    [[5, 5, 5, 2], [8, 8, 8, 8]],
    [[9, 9, 9, 2], [10, 10, 10, 2]],
];

/// Checks a copy in one of the two ES profiles, between classes that meet.
#[inline]
pub(in crate::gl) fn check_es_copy(
    profile: Profile,
    buffer: &PixelLayout,
    texture: &Texture<'_>,
) -> Result<(), Error> {
    let internal = texture.internal_format;
    let is_es3 = matches!(profile, Profile::Es3 | Profile::WebGl2);
    let wrong = if kept_channels(texture.base).is_empty()
        || matches!(internal, RGB9_E5 | R8_SNORM..=RGBA8_SNORM)
    {
        return Err(
            error!(InvalidOperation, "OpenGL ES copies nothing to {internal}", internal = internal => Token),
        );
    } else if !has_channels(buffer, texture.base) {
        0
    } else if !has_kind_of_number(buffer, texture) {
        1
    } else if is_es3 && buffer.is_srgb() != matches!(internal, SRGB8 | SRGB8_ALPHA8) {
        2
    } else if is_es3 && !has_widths(buffer, texture) {
        3
    } else {
        return Ok(());
    };
    Err(error!(
        InvalidOperation, "OpenGL ES cannot copy to {internal}, as the colour buffer {cause}",
        internal = internal => Token,
        cause = wrong => (|wrong| [
            "lacks one of its channels", "holds another kind of number", "differs in the sRGB mark", "has other field widths",
        ][wrong as usize]),
    ))
}

#[inline]
fn has_kind_of_number(buffer: &PixelLayout, texture: &Texture<'_>) -> bool {
    let types = es_types(texture.internal_format);
    let kind = (
        types.contains(&FLOAT),
        matches!(types, [BYTE | SHORT | INT]),
    );
    kept_channels(texture.base)
        .iter()
        .filter_map(|&kept| buffer.field(holder(buffer, kept)))
        .all(|field| (is_float(field.encoding()), is_signed(field.encoding())) == kind)
}

#[inline]
fn has_widths(buffer: &PixelLayout, texture: &Texture<'_>) -> bool {
    let own = CHANNELS.map(|channel| {
        buffer
            .field(holder(buffer, channel))
            .map_or(0, |field| field.bits())
    });
    // An unsized format takes the buffer's widths, of which it has none past 8 bits.
    if texture.internal_format == texture.base {
        return own.iter().all(|&bits| bits <= 8);
    }
    let effective = EFFECTIVE_FORMATS
        .into_iter()
        .filter(|_| buffer.class() == Class::Color && !has_field(buffer, is_float))
        .find(|[least, most]| (0..4).all(|i| (least[i]..=most[i]).contains(&own[i])))
        .map_or(own, |[_, widths]| widths);
    // Sized formats keep the first of the four channels.
    let kept = ..kept_channels(texture.base).len();
    effective[kept] == sized_widths(texture.internal_format)[kept]
}

#[inline]
fn sized_widths(internal_format: u32) -> Widths {
    match (internal_format, es_types(internal_format)) {
        (RGB565, _) => [5, 6, 5, 0],
        (RGBA4, _) => [4; 4],
        (RGB5_A1, _) => [5, 5, 5, 1],
        (RGB10_A2 | RGB10_A2UI, _) => [10, 10, 10, 2],
        (R11F_G11F_B10F, _) => [11, 11, 10, 0],
        (_, [BYTE | UNSIGNED_BYTE]) => [8; 4],
        (_, [SHORT | UNSIGNED_SHORT | HALF_FLOAT, ..]) => [16; 4],
        _ => [32; 4],
    }
}
