//! Raw pixel memory: zero-cost pixel types, exact conversion between any two layouts, and OpenGL's
//! pixel path.
//!
//! ```
//! use pixel_layout::{Conversion, Image, pixel_format, view, view_mut};
//!
//! #[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB", endian = "big")]
//! pub struct Panel;
//!
//! // A white and a black pixel from a webcam.
//! let camera = view(&[235_u8, 128, 16, 128], "yuyv", (2, 1))?;
//! let image: Image<Panel> = Conversion::of(&camera).to_image()?;
//! assert_eq!(image.as_bytes(), [0xFF, 0xFF, 0x00, 0x00]);
//!
//! let mut window = [0_u8; 8];
//! Conversion::of(&image).write_to(&mut view_mut(&mut window, "bgra", (2, 1))?)?;
//! assert_eq!(window, [255, 255, 255, 255, 0, 0, 0, 255]);
//! # Ok::<(), pixel_layout::Error>(())
//! ```
//!
//! | to | start from |
//! | --- | --- |
//! | convert any picture into any other | [`Conversion`] |
//! | say what a slice holds | [`view`], [`view_mut`], [`view_with_pitch`], [`view_mut_with_pitch`] |
//! | name a layout | [`PixelLayout::from_name`], and for YUV and planes [`frame::FrameLayout::from_name`] |
//! | name a pixel type | [`formats`], [`macro@pixel_format`] |
//! | hold or view an image of such pixels | [`Image`], [`ImageRef`], [`ImageMut`] |
//! | turn, swizzle, scale, normalise, map, dither, premultiply, or apply the sRGB curve | [`Transfer`] |
//! | go between HDR10, HLG, Display P3, sRGB and other colour spaces | `color`, with that feature |
//! | resize, letterbox or make mipmaps | `resize`, with the feature of that name |
//! | convert a pixel, or a slice of them | [`PixelFormat::convert`], [`convert()`], [`convert_in_place()`] |
//! | plan once for many rows or frames | [`Converter`], [`frame::FrameConverter`] |
//! | view planes in separate buffers | [`frame`] |
//! | use OpenGL's storage modes, or volumes | [`PixelStore`], [`RawImageRef`] |
//! | implement OpenGL's calls | [`gl`] |
//! | work with `image`, `ndarray`, wgpu, GStreamer, V4L2 and others | [`interop`] |
//!
//! A plain conversion gives the exact value rounded once to nearest, ties to even. The stages of a
//! [`Transfer`], and mixing into luminance, CMYK or YUV, are within one step of it. Every CPU gives the same
//! bits. A call that returns an [`Error`] has written nothing.
//!
//! Without optimisation, a plain conversion is about as slow as a loop of your own, and stages and frames
//! are slower. For full speed in debug builds, add this to `Cargo.toml`:
//!
//! ```toml
//! [profile.dev.package.pixel-layout]
//! opt-level = 3
//! debug = false
//! debug-assertions = false
//! overflow-checks = false
//! ```

#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;
// The macros name this crate by its absolute path.
extern crate self as pixel_layout;

#[doc(hidden)]
pub mod __private;
#[cfg(feature = "color")]
pub mod color;
#[cfg(feature = "frame")]
mod conversion;
pub mod formats;
#[cfg(feature = "frame")]
pub mod frame;
#[cfg(feature = "alloc")]
pub mod gl;
mod image;
#[cfg(feature = "imaging")]
pub mod imaging;
pub mod interop;
mod job;
mod kernel;
mod macros;
mod number;
mod pixel;
#[cfg(feature = "alloc")]
mod placement;
mod plan;
#[cfg(feature = "resize")]
pub mod resize;
mod scalar;
mod store;
mod transfer;

pub use bytemuck;
#[cfg(feature = "frame")]
pub use conversion::{Conversion, ToLayout, view, view_mut, view_mut_with_pitch, view_with_pitch};
pub use half;
#[cfg(feature = "rayon")]
pub use image::par_convert;
pub use image::{
    Borrowed, Converter, ImageBuffer, ImageMut, ImageRef, RawImage, RawImageMut, RawImageRef,
    Storage, StorageMut,
};
#[cfg(feature = "alloc")]
pub use image::{Image, Reused};
pub use macros::*;
pub use pixel::{ConvertTo, PixelFormat, TransferTo, class, convert, convert_in_place};
pub use pixel_layout_core::{
    ByteOrder, Channel, Class, Encoding, Error, ErrorKind, Field, Format, PixelLayout, Profile,
    SignedRule, Type,
};
pub use store::{Alignment, Extent, Geometry, PixelStore, Position};
pub use transfer::{Luminance, Orientation, Rounding, Swizzle, Transfer};

/// Both macros, and the traits that pixel types need in scope.
pub mod prelude {
    pub use crate::{ConvertTo, PixelFormat, pixel_format};
}
