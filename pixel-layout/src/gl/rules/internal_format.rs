//! Internal formats, and the base formats that decide their channels.

use crate::Class;
use crate::gl::tokens::*;

/// The base format and the class of an internal format.
#[rustfmt::skip]
#[inline]
pub(in crate::gl) fn base_format(internal_format: u32) -> Option<(u32, Class)> {
    Some(match internal_format {
        ALPHA | ALPHA4..=ALPHA16 => (ALPHA, Class::Color),
        1 | LUMINANCE | LUMINANCE4..=LUMINANCE16 | SLUMINANCE | SLUMINANCE8 => (LUMINANCE, Class::Color),
        2 | LUMINANCE_ALPHA | LUMINANCE4_ALPHA4..=LUMINANCE16_ALPHA16 | SLUMINANCE_ALPHA
        | SLUMINANCE8_ALPHA8 => (LUMINANCE_ALPHA, Class::Color),
        INTENSITY..=INTENSITY16 => (INTENSITY, Class::Color),
        RED | R8 | R16 | R8_SNORM | R16_SNORM | R16F | R32F => (RED, Class::Color),
        RG | RG8 | RG16 | RG8_SNORM | RG16_SNORM | RG16F | RG32F => (RG, Class::Color),
        3 | RGB | R3_G3_B2 | RGB4..=RGB16 | RGB565 | RGB8_SNORM | RGB16_SNORM | RGB16F | RGB32F
        | R11F_G11F_B10F | RGB9_E5 | SRGB | SRGB8 => (RGB, Class::Color),
        4 | RGBA | RGBA2..=RGBA16 | RGBA8_SNORM | RGBA16_SNORM | RGBA16F | RGBA32F | SRGB_ALPHA
        | SRGB8_ALPHA8 => (RGBA, Class::Color),
        R8I..=R32UI => (RED, Class::IntegerColor),
        RG8I..=RG32UI => (RG, Class::IntegerColor),
        RGB8I | RGB8UI | RGB16I | RGB16UI | RGB32I | RGB32UI => (RGB, Class::IntegerColor),
        RGBA8I | RGBA8UI | RGBA16I | RGBA16UI | RGBA32I | RGBA32UI | RGB10_A2UI => (RGBA, Class::IntegerColor),
        DEPTH_COMPONENT | DEPTH_COMPONENT16..=DEPTH_COMPONENT32 | DEPTH_COMPONENT32F => (DEPTH_COMPONENT, Class::Depth),
        DEPTH_STENCIL | DEPTH24_STENCIL8 | DEPTH32F_STENCIL8 => (DEPTH_STENCIL, Class::DepthStencil),
        STENCIL_INDEX | STENCIL_INDEX1..=STENCIL_INDEX16 => (STENCIL_INDEX, Class::Stencil),
        _ => return None,
    })
}

/// A generic compressed format only asks for compression, so a texture may hold its base format.
#[inline]
pub(in crate::gl) fn uncompressed(internal_format: u32) -> u32 {
    match internal_format {
        COMPRESSED_ALPHA => ALPHA,
        COMPRESSED_LUMINANCE | COMPRESSED_SLUMINANCE => LUMINANCE,
        COMPRESSED_LUMINANCE_ALPHA | COMPRESSED_SLUMINANCE_ALPHA => LUMINANCE_ALPHA,
        COMPRESSED_INTENSITY => INTENSITY,
        COMPRESSED_RED => RED,
        COMPRESSED_RG => RG,
        COMPRESSED_RGB | COMPRESSED_SRGB => RGB,
        COMPRESSED_RGBA | COMPRESSED_SRGB_ALPHA => RGBA,
        other => other,
    }
}

/// The types that OpenGL ES 3.0 uploads to an internal format; none if it lacks the format.
#[inline]
pub(in crate::gl) fn es_types(internal_format: u32) -> &'static [u32] {
    match internal_format {
        ALPHA | LUMINANCE | LUMINANCE_ALPHA | R8 | RG8 | RGB8 | SRGB8 | RGBA8 | SRGB8_ALPHA8 => {
            &[UNSIGNED_BYTE]
        }
        RGB | RGB565 => &[UNSIGNED_BYTE, UNSIGNED_SHORT_5_6_5],
        RGBA => &[
            UNSIGNED_BYTE,
            UNSIGNED_SHORT_4_4_4_4,
            UNSIGNED_SHORT_5_5_5_1,
        ],
        RGBA4 => &[UNSIGNED_BYTE, UNSIGNED_SHORT_4_4_4_4],
        RGB5_A1 => &[
            UNSIGNED_BYTE,
            UNSIGNED_SHORT_5_5_5_1,
            UNSIGNED_INT_2_10_10_10_REV,
        ],
        RGB10_A2 | RGB10_A2UI => &[UNSIGNED_INT_2_10_10_10_REV],
        R8_SNORM | RG8_SNORM | RGB8_SNORM | RGBA8_SNORM | R8I | RG8I | RGB8I | RGBA8I => &[BYTE],
        R8UI | RG8UI | RGB8UI | RGBA8UI => &[UNSIGNED_BYTE],
        R16I | RG16I | RGB16I | RGBA16I => &[SHORT],
        R16UI | RG16UI | RGB16UI | RGBA16UI => &[UNSIGNED_SHORT],
        R32I | RG32I | RGB32I | RGBA32I => &[INT],
        R32UI | RG32UI | RGB32UI | RGBA32UI | DEPTH_COMPONENT24 => &[UNSIGNED_INT],
        R16F | RG16F | RGB16F | RGBA16F => &[HALF_FLOAT, FLOAT],
        R32F | RG32F | RGB32F | RGBA32F | DEPTH_COMPONENT32F => &[FLOAT],
        R11F_G11F_B10F => &[UNSIGNED_INT_10F_11F_11F_REV, HALF_FLOAT, FLOAT],
        RGB9_E5 => &[UNSIGNED_INT_5_9_9_9_REV, HALF_FLOAT, FLOAT],
        DEPTH_COMPONENT16 => &[UNSIGNED_SHORT, UNSIGNED_INT],
        DEPTH24_STENCIL8 => &[UNSIGNED_INT_24_8],
        DEPTH32F_STENCIL8 => &[FLOAT_32_UNSIGNED_INT_24_8_REV],
        _ => &[],
    }
}
