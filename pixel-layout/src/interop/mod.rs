//! Working with other crates and graphics APIs.
//!
//! [`opengl`] is always there, and `gstreamer`, `v4l2` and `wayland` come with the default feature `frame`.
//! They need no other crate. Each other module comes with the Cargo feature of its name, which is
//! off by default and carries the version that it serves, so that the next can be added beside it.
//!
//! | feature | for | needs |
//! | --- | --- | --- |
//! | `rgb-0_8` | its pixel types as ours | |
//! | `imgref-1` | its buffers as images, and back | `alloc` |
//! | `image-0_25` | its buffers as images, and back; saving files | `std` |
//! | `ndarray-0_17` | its arrays as sources and targets | `alloc`, `frame` |
//! | `wgpu-30`, `wgpu-31` | texture formats and buffer copies | `alloc` |
//! | `embedded-graphics-0_8` | its colours; drawing on an image or a raw view | |

#[cfg(feature = "embedded-graphics-0_8")]
pub mod embedded_graphics_0_8;
#[cfg(feature = "frame")]
pub mod gstreamer;
#[cfg(feature = "image-0_25")]
pub mod image_0_25;
#[cfg(feature = "imgref-1")]
pub mod imgref_1;
#[cfg(feature = "ndarray-0_17")]
pub mod ndarray_0_17;
pub mod opengl;
#[cfg(feature = "rgb-0_8")]
pub mod rgb_0_8;
mod rows;
#[cfg(feature = "frame")]
pub mod v4l2;
#[cfg(feature = "frame")]
pub mod wayland;
#[cfg(feature = "wgpu-30")]
pub mod wgpu_30;
#[cfg(feature = "wgpu-31")]
pub mod wgpu_31;
