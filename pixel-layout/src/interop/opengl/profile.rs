//! The arguments of an upload in the profiles that lack some formats.

use super::internal_format::{DEPTH_COMPONENT24, DEPTH_COMPONENT32};
use super::{Pair, TextureFormat, texture_format, with_padding_as_alpha};
use crate::{Error, Format, PixelLayout, Profile, SignedRule, Type};
use pixel_layout_core::error;

/// [`texture_format`] for any profile: three arguments that it takes together, without extensions.
///
/// OpenGL ES and WebGL swap no bytes and drop no channel in an upload, so they have no answer for a
/// layout with padding. WebGL 2 takes `FLOAT_32_UNSIGNED_INT_24_8_REV` only from an unpack buffer.
///
/// ```
/// use pixel_layout::{PixelFormat, Profile, formats::*, interop::opengl};
///
/// let grey = opengl::texture_format_for(Profile::WebGl2, L8::LAYOUT)?;
/// assert_eq!(grey.internal_format(), 0x1909); // GL_LUMINANCE, as there is no GL_LUMINANCE8
/// assert!(opengl::texture_format_for(Profile::WebGl2, Bgra8::LAYOUT).is_err());
/// # Ok::<(), pixel_layout::Error>(())
/// ```
///
/// # Errors
///
/// [`Unsupported`](crate::ErrorKind::Unsupported) if the profile has no pair with these bytes, or no
/// texture that takes the pair and has the layout's sRGB mark.
#[inline]
pub const fn texture_format_for(
    profile: Profile,
    layout: PixelLayout,
) -> Result<TextureFormat, Error> {
    let desktop = match texture_format(layout) {
        Ok(desktop) if !matches!(profile, Profile::Compatibility) => desktop,
        answer => return answer,
    };
    let is_core = matches!(profile, Profile::Core);
    let pair = if !is_core {
        pair_in(profile, layout)
    } else if profile.check(desktop.format(), desktop.ty()).is_ok() {
        Some(desktop.pair)
    } else {
        // Such as ABGR bytes, which are also RGBA in a packed word.
        pair_in(profile, with_padding_as_alpha(layout))
    };
    let Some(pair) = pair else {
        return Err(error!(
            Unsupported,
            "the profile has no format and type for this layout of {bits} bits; convert the pixels first",
            bits = layout.bits_per_pixel(),
        ));
    };
    if is_core {
        return Ok(TextureFormat { pair, ..desktop });
    }
    let is_unsized = matches!(profile, Profile::Es2 | Profile::WebGl1)
        || matches!(
            pair.format,
            Format::Alpha | Format::Luminance | Format::LuminanceAlpha
        );
    let fits_srgb = matches!(
        (is_unsized, pair.format, pair.ty),
        (false, Format::Rgb | Format::Rgba, Type::UnsignedByte)
    );
    if layout.is_srgb() && !fits_srgb {
        return Err(error!(
            Unsupported,
            "the profile has no sRGB texture that takes this layout of {bits} bits; convert the pixels first",
            bits = layout.bits_per_pixel(),
        ));
    }
    let internal_format = match desktop.internal_format {
        _ if is_unsized => pair.format.to_gl(),
        DEPTH_COMPONENT32 => DEPTH_COMPONENT24,
        sized => sized,
    };
    Ok(TextureFormat {
        internal_format,
        pair,
    })
}

/// The profile's first pair with the bytes of `layout`.
#[inline]
const fn pair_in(profile: Profile, layout: PixelLayout) -> Option<Pair> {
    let wanted = layout.with_signed_rule(SignedRule::Modern);
    let mut formats = Format::ALL;
    while let &[format, ref later_formats @ ..] = formats {
        let mut types = Type::ALL;
        while let &[ty, ref later_types @ ..] = types {
            if profile.check(format, ty).is_ok()
                && let Ok(own) = PixelLayout::from_gl(format, ty)
                && own.same_bytes_as(&wanted)
            {
                return Some(Pair {
                    format,
                    ty,
                    swap_bytes: false,
                });
            }
            types = later_types;
        }
        formats = later_formats;
    }
    None
}
