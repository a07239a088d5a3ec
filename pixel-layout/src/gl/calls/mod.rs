//! The methods of `PixelState`, in a file for each family of OpenGL's calls.

pub(super) mod answer;
mod bitmap;
mod buffer;
pub(super) mod capture;
pub(super) mod compressed;
mod draw;
#[cfg(feature = "imaging")]
mod imaging;
mod pixel_map;
mod query;
mod read;
mod store;
mod texture;
mod transfer;
mod upload_bytes;
