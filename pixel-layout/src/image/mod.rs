//! Images: typed buffers, raw views, and conversion between them.

mod converter;
mod grid;
mod in_place;
#[cfg(feature = "alloc")]
mod owned;
#[cfg(feature = "alloc")]
mod palette;
#[cfg(feature = "rayon")]
mod parallel;
mod raw;
mod raw_convert;
mod rows;
mod storage;
mod typed;
mod typed_convert;

pub use converter::Converter;

#[cfg(feature = "alloc")]
pub use owned::{Image, Reused};
#[cfg(feature = "rayon")]
pub use parallel::par_convert;
pub use raw::{RawImage, RawImageMut, RawImageRef};
pub use storage::{Borrowed, Storage, StorageMut};
pub use typed::{ImageBuffer, ImageMut, ImageRef};
