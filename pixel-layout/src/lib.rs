//! Exact, fast conversion between raw pixel layouts.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod pixel;
mod scalar;

pub use bytemuck;
pub use half;
pub use pixel::{ConvertTo, PixelFormat, TransferTo, class, convert};
pub use pixel_layout_core::{
    ByteOrder, Channel, Class, Encoding, Error, ErrorKind, Field, Format, PixelLayout, Profile,
    SignedRule, Type,
};

/// Both macros, and the traits that pixel types need in scope.
pub mod prelude {
    pub use crate::{ConvertTo, PixelFormat};
}
