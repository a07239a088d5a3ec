//! Exact, fast conversion between raw pixel layouts.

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
pub mod formats;
#[cfg(feature = "alloc")]
pub mod gl;
mod image;
#[cfg(feature = "imaging")]
pub mod imaging;
pub mod interop;
mod kernel;
mod macros;
mod pixel;
mod plan;
mod scalar;
mod store;
mod transfer;

pub use bytemuck;
pub use half;
#[cfg(feature = "alloc")]
pub use image::Image;
#[cfg(feature = "rayon")]
pub use image::par_convert;
pub use image::{
    Borrowed, Converter, ImageBuffer, ImageMut, ImageRef, RawImage, RawImageMut, RawImageRef,
    Storage, StorageMut,
};
pub use macros::*;
pub use pixel::{ConvertTo, PixelFormat, TransferTo, class, convert};
pub use pixel_layout_core::{
    ByteOrder, Channel, Class, Encoding, Error, ErrorKind, Field, Format, PixelLayout, Profile,
    SignedRule, Type,
};
pub use store::{Alignment, Extent, Geometry, PixelStore, Position};
pub use transfer::{Luminance, Transfer};

/// Both macros, and the traits that pixel types need in scope.
pub mod prelude {
    pub use crate::{ConvertTo, PixelFormat, pixel_format};
}
