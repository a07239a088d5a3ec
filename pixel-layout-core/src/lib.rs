//! The table of OpenGL's pixel formats and the layout descriptions derived from it.
//!
//! The `#[pixel_format]` macro reads this table while compiling and `pixel_layout` reads it while
//! running, so the two cannot disagree. Depend on `pixel-layout`, which re-exports what users need.

#![no_std]
#![forbid(unsafe_code)]

mod api;
mod bit_list;
mod diagram;
mod error;
mod field;
mod format;
mod gl_pair;
mod layout;
mod masks;
mod profile;
mod token_name;
mod ty;

pub use error::{Error, ErrorKind};
pub use field::{Channel, Encoding, Field};
pub use format::Format;
pub use layout::{ByteOrder, Class, PixelLayout, SignedRule};
pub use profile::Profile;
pub use ty::Type;

/// What the other two crates of pixel-layout need. Not part of the public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::api::{FormatTable, drm::DRM, dxgi::DXGI, vulkan::VULKAN};
    pub use crate::error::{Values, new_error, pad_values};
    pub use crate::field::new_field;
    pub use crate::layout::{class_name, memory_byte, new_layout};
    pub use crate::token_name::nearest;
}
