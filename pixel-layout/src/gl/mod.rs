//! OpenGL's pixel calls: raw arguments in, OpenGL's bytes and errors out.
//!
//! A [`PixelState`] is the part of a context that the pixel calls read. Each call has OpenGL's name
//! in snake case and OpenGL's arguments in their order, with a byte slice for the pointer. Images
//! stay the caller's, who lends them as a [`Framebuffer`] or a [`Texture`].
//!
//! ```
//! use pixel_layout::{Image, gl};
//!
//! let screen = Image::filled((640, 480), [255_u8, 128, 0, 255]);
//! let frame = gl::Framebuffer::new().with_color(screen.view());
//!
//! let mut state = gl::PixelState::new();
//! state.pixel_store_i(gl::PACK_ALIGNMENT, 1)?;
//! let mut bytes = [0; 6];
//! state.read_pixels(&frame, 10, 10, 1, 2, gl::BGR, gl::UNSIGNED_BYTE, &mut bytes)?;
//! assert_eq!(bytes, [0, 128, 255, 0, 128, 255]);
//!
//! let error = state.pixel_store_i(gl::PACK_ALIGNMENT, 3).unwrap_err();
//! assert_eq!(error.gl_code(), gl::INVALID_VALUE);
//! # Ok::<(), pixel_layout::Error>(())
//! ```
//!
//! # Errors
//!
//! A call that fails changes nothing, and [`Error::gl_code`](crate::Error::gl_code) is what
//! `glGetError` would return. Beside the errors that each call lists, these hold for all:
//!
//! | error | cause |
//! | --- | --- |
//! | `INVALID_OPERATION` | the call comes between `begin` and `end`, or the profile lacks it |
//! | `INVALID_ENUM` | a token is unknown to the call or the profile |
//! | `INVALID_VALUE` | a size is negative |
//! | `INVALID_ENUM`, `INVALID_OPERATION` | [`Profile::check`](crate::Profile::check) refuses the format and type |
//! | `INVALID_OPERATION` | a slice is too short, or the bound pixel buffer is mapped |
//! | `INVALID_OPERATION` | a view to be written is read-only, or a view holds the wrong kind of data |
//! | `INVALID_OPERATION` | in WebGL, the skipped pixels and the width pass the row length, or in three dimensions the skipped rows and the height pass the image height |

// All but the loops over pixels is `#[inline]`, so that only programs that make a call pay for compiling it.

#![allow(
    clippy::too_many_arguments,
    reason = "the calls take OpenGL's arguments"
)]

mod calls;
mod objects;
mod rules;
mod state;
mod tokens;

pub use calls::capture::Captured;
pub use calls::compressed::CompressedTexture;
pub use objects::framebuffer::Framebuffer;
pub use objects::picture::Picture;
pub use objects::texture::Texture;
pub use objects::view::View;
pub use state::PixelState;
pub use tokens::*;
