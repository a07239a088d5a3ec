//! Ready pixel types, made with [`pixel_format`].
//!
//! A name with one width, such as [`Bgra8`], lists the channels in memory order. A name with a
//! digit for each channel, such as [`Argb1555`], lists them from the top bit of one word down.
//! [`Rgb10A2`], [`Bgr10A2`], [`Rg11B10F`] and [`Rgb9E5`] follow the graphics APIs, which name them
//! from the bottom bit up. Each type's page has its bit diagram.
//!
//! ```
//! use pixel_layout::{formats::*, prelude::*};
//!
//! let orange: Rgb565 = Bgra8::new(255, 128, 0, 255).convert();
//! assert_eq!(orange, Rgb565::new(31, 32, 0));
//! ```

use crate::pixel_format;

/// Bytes of red, green, blue and alpha.
#[pixel_format(type = "UNSIGNED_BYTE", format = "RGBA")]
pub struct Rgba8;

/// Bytes of blue, green, red and alpha, as most window systems keep them.
#[pixel_format(type = "UNSIGNED_BYTE", format = "BGRA")]
pub struct Bgra8;

/// Bytes of alpha, red, green and blue.
#[pixel_format(bits = "a8 r8 g8 b8", endian = "big")]
pub struct Argb8;

/// Bytes of alpha, blue, green and red.
#[pixel_format(type = "UNSIGNED_BYTE", format = "ABGR")]
pub struct Abgr8;

/// Bytes of red, green and blue, and an unused one.
#[pixel_format(bits = "r8 g8 b8 x8", endian = "big")]
pub struct Rgbx8;

/// Bytes of blue, green and red, and an unused one.
#[pixel_format(bits = "b8 g8 r8 x8", endian = "big")]
pub struct Bgrx8;

/// Bytes of red, green and blue.
#[pixel_format(type = "UNSIGNED_BYTE", format = "RGB")]
pub struct Rgb8;

/// Bytes of blue, green and red.
#[pixel_format(type = "UNSIGNED_BYTE", format = "BGR")]
pub struct Bgr8;

/// Bytes of red and green.
#[pixel_format(type = "UNSIGNED_BYTE", format = "RG")]
pub struct Rg8;

/// A byte of red.
#[pixel_format(type = "UNSIGNED_BYTE", format = "RED")]
pub struct R8;

/// A byte of alpha.
#[pixel_format(type = "UNSIGNED_BYTE", format = "ALPHA")]
pub struct A8;

/// A byte of grey.
#[pixel_format(type = "UNSIGNED_BYTE", format = "LUMINANCE")]
#[doc(alias("Gray8", "Grey8", "Luma8"))]
pub struct L8;

/// Bytes of grey and alpha.
#[pixel_format(type = "UNSIGNED_BYTE", format = "LUMINANCE_ALPHA")]
pub struct La8;

/// Bytes of cyan, magenta, yellow and black ink.
#[pixel_format(type = "UNSIGNED_BYTE", format = "CMYK")]
pub struct Cmyk8;

/// Signed bytes of red, green, blue and alpha, from −1 to 1.
#[pixel_format(type = "BYTE", format = "RGBA")]
pub struct Rgba8Snorm;

/// Signed bytes of red and green, from −1 to 1, as in a normal map.
#[pixel_format(type = "BYTE", format = "RG")]
pub struct Rg8Snorm;

/// Red, green, blue and alpha of 16 bits each.
#[pixel_format(type = "UNSIGNED_SHORT", format = "RGBA")]
pub struct Rgba16;

/// Red, green and blue of 16 bits each.
#[pixel_format(type = "UNSIGNED_SHORT", format = "RGB")]
pub struct Rgb16;

/// Red and green of 16 bits each.
#[pixel_format(type = "UNSIGNED_SHORT", format = "RG")]
pub struct Rg16;

/// Red of 16 bits.
#[pixel_format(type = "UNSIGNED_SHORT", format = "RED")]
pub struct R16;

/// Grey of 16 bits.
#[pixel_format(type = "UNSIGNED_SHORT", format = "LUMINANCE")]
pub struct L16;

/// Grey and alpha of 16 bits each.
#[pixel_format(type = "UNSIGNED_SHORT", format = "LUMINANCE_ALPHA")]
pub struct La16;

/// Red, green, blue and alpha as `f16`.
#[pixel_format(type = "HALF_FLOAT", format = "RGBA")]
pub struct Rgba16F;

/// Red, green and blue as `f16`.
#[pixel_format(type = "HALF_FLOAT", format = "RGB")]
pub struct Rgb16F;

/// Red and green as `f16`.
#[pixel_format(type = "HALF_FLOAT", format = "RG")]
pub struct Rg16F;

/// Red as `f16`.
#[pixel_format(type = "HALF_FLOAT", format = "RED")]
pub struct R16F;

/// Red, green, blue and alpha as `f32`.
#[pixel_format(type = "FLOAT", format = "RGBA")]
pub struct Rgba32F;

/// Red, green and blue as `f32`.
#[pixel_format(type = "FLOAT", format = "RGB")]
pub struct Rgb32F;

/// Red and green as `f32`.
#[pixel_format(type = "FLOAT", format = "RG")]
pub struct Rg32F;

/// Red as `f32`.
#[pixel_format(type = "FLOAT", format = "RED")]
pub struct R32F;

/// Colour in one byte, with red at the top.
#[pixel_format(type = "UNSIGNED_BYTE_3_3_2", format = "RGB")]
pub struct Rgb332;

/// Colour in 16 bits, with red at the top.
#[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB")]
pub struct Rgb565;

/// Colour in 16 bits, with blue at the top.
#[pixel_format(type = "UNSIGNED_SHORT_5_6_5_REV", format = "RGB")]
pub struct Bgr565;

/// Five bits of each colour, and a bit of alpha at the bottom.
#[pixel_format(type = "UNSIGNED_SHORT_5_5_5_1", format = "RGBA")]
pub struct Rgba5551;

/// A bit of alpha at the top, then five each of red, green and blue.
#[pixel_format(type = "UNSIGNED_SHORT_1_5_5_5_REV", format = "BGRA")]
pub struct Argb1555;

/// A bit of alpha at the top, then five each of blue, green and red.
#[pixel_format(type = "UNSIGNED_SHORT_1_5_5_5_REV", format = "RGBA")]
pub struct Abgr1555;

/// Four bits each of red, green, blue and alpha, from the top.
#[pixel_format(type = "UNSIGNED_SHORT_4_4_4_4", format = "RGBA")]
pub struct Rgba4444;

/// Four bits each of alpha, red, green and blue, from the top.
#[pixel_format(type = "UNSIGNED_SHORT_4_4_4_4_REV", format = "BGRA")]
pub struct Argb4444;

/// Four bits each of alpha, blue, green and red, from the top.
#[pixel_format(type = "UNSIGNED_SHORT_4_4_4_4_REV", format = "RGBA")]
pub struct Abgr4444;

/// Ten bits of each colour and two of alpha, with red at the bottom.
#[pixel_format(type = "UNSIGNED_INT_2_10_10_10_REV", format = "RGBA")]
pub struct Rgb10A2;

/// Ten bits of each colour and two of alpha, with blue at the bottom.
#[pixel_format(type = "UNSIGNED_INT_2_10_10_10_REV", format = "BGRA")]
pub struct Bgr10A2;

/// Unsigned floats of 11, 11 and 10 bits, with red at the bottom.
#[pixel_format(type = "UNSIGNED_INT_10F_11F_11F_REV", format = "RGB")]
pub struct Rg11B10F;

/// Three 9-bit mantissas that share an exponent, with red at the bottom.
#[pixel_format(type = "UNSIGNED_INT_5_9_9_9_REV", format = "RGB")]
pub struct Rgb9E5;

/// Four `u8` that are never scaled.
#[pixel_format(type = "UNSIGNED_BYTE", format = "RGBA_INTEGER")]
pub struct Rgba8Uint;

/// Four `i8` that are never scaled.
#[pixel_format(type = "BYTE", format = "RGBA_INTEGER")]
pub struct Rgba8Sint;

/// Four `u16` that are never scaled.
#[pixel_format(type = "UNSIGNED_SHORT", format = "RGBA_INTEGER")]
pub struct Rgba16Uint;

/// Four `u32` that are never scaled.
#[pixel_format(type = "UNSIGNED_INT", format = "RGBA_INTEGER")]
pub struct Rgba32Uint;

/// Four `i32` that are never scaled.
#[pixel_format(type = "INT", format = "RGBA_INTEGER")]
pub struct Rgba32Sint;

/// A `u8` that is never scaled.
#[pixel_format(type = "UNSIGNED_BYTE", format = "RED_INTEGER")]
pub struct R8Uint;

/// A `u32` that is never scaled, as in a picking buffer.
#[pixel_format(type = "UNSIGNED_INT", format = "RED_INTEGER")]
pub struct R32Uint;

/// Depth of 16 bits.
#[pixel_format(type = "UNSIGNED_SHORT", format = "DEPTH_COMPONENT")]
pub struct Depth16;

/// Depth as `f32`.
#[pixel_format(type = "FLOAT", format = "DEPTH_COMPONENT")]
pub struct Depth32F;

/// Depth in the top 24 bits of a word, and stencil in the bottom 8.
#[pixel_format(type = "UNSIGNED_INT_24_8", format = "DEPTH_STENCIL")]
pub struct Depth24Stencil8;

/// Depth as `f32`, then a word with stencil in its bottom 8 bits.
#[pixel_format(type = "FLOAT_32_UNSIGNED_INT_24_8_REV", format = "DEPTH_STENCIL")]
pub struct Depth32FStencil8;

/// A byte of stencil.
#[pixel_format(type = "UNSIGNED_BYTE", format = "STENCIL_INDEX")]
pub struct Stencil8;

/// A byte that indexes a palette.
#[pixel_format(type = "UNSIGNED_BYTE", format = "COLOR_INDEX")]
pub struct Index8;
