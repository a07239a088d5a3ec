//! The table of OpenGL's pixel formats and the layout descriptions derived from it.
//!
//! The `#[pixel_format]` macro reads this table while compiling and `pixel_layout` reads it while
//! running, so the two cannot disagree. Depend on `pixel-layout`, which re-exports what users need.

#![no_std]
#![forbid(unsafe_code)]

/// `?`, which a `const fn` cannot use.
macro_rules! attempt {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

mod api;
mod bit_list;
mod channels;
mod diagram;
mod error;
mod excerpt;
mod field;
mod field_list;
mod format;
mod gl_pair;
mod layout;
mod masks;
mod name;
mod profile;
mod text;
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
    pub use crate::api::{
        FormatTable, common::COMMON, core_video::CORE_VIDEO, drm::DRM, dxgi::DXGI, ffmpeg::FFMPEG,
        gstreamer::GSTREAMER, ready::READY, sdl::SDL, v4l2::V4L2, vulkan::VULKAN,
    };
    pub use crate::error::{Party, Role, Values, new_error, pad_values, with_roles};
    pub use crate::excerpt::Excerpt;
    pub use crate::field::new_field;
    pub use crate::layout::{class_name, memory_byte, new_layout, upright};
    pub use crate::name::nearest_row;
    pub use crate::name::{MAX_TEXT_LEN, from_name_on, is_known};
    pub use crate::token_name::{Unlikeness, nearest, unlikeness};
}
