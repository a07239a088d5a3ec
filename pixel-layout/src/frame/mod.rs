//! Frames: images whose pixel is not in one place, as in YUV, a Bayer mosaic or a plane for each channel.
//!
//! ```
//! use pixel_layout::frame::{FrameLayout, FrameRef, Matrix};
//! use pixel_layout::{ImageMut, formats::Rgb8};
//!
//! // Four samples of luma, and the one U and V that they share.
//! let bytes = [0x77, 0x77, 0x77, 0x77, 0x60, 0xB1];
//! let frame = FrameRef::from_bytes(&bytes, FrameLayout::NV12.with_matrix(Matrix::Bt709), (2, 2))?;
//! let mut pixels = [Rgb8::default(); 4];
//! frame.convert_into(&mut ImageMut::from_pixels(&mut pixels, (2, 2))?.into())?;
//! assert_eq!(pixels[0], Rgb8::new(0xD0, 0x65, 0x34));
//! # Ok::<(), pixel_layout::Error>(())
//! ```
//!
//! **The bytes do not say which [`Matrix`] and [`Range`] they have.** A wrong one gives a plausible but
//! wrong picture, and no error.
//!
//! | to | start from |
//! | --- | --- |
//! | name a format | [`FrameLayout`] |
//! | view a buffer, or planes with pitches | [`FrameRef`], [`FrameMut`] |
//! | own a frame | `Frame`, with the feature `alloc` |
//! | convert many frames alike, or on all cores | [`FrameConverter`] |
//!
//! The formulas are those of ITU-T H.273. A value of up to 12 bits is within 0.55 of a step of the exact
//! one, and a wider one within a step, with the same bits on every CPU. Black and white are exact, and
//! grey stays grey. Planes of RGB convert exactly as the same fields in one pixel would.

mod calls;
mod converter;
pub(crate) mod cores;
pub(crate) mod job;
mod layout;
pub(crate) mod view;

pub use converter::FrameConverter;
pub use layout::{Chroma, Demosaic, FrameLayout, Matrix, Range};
#[cfg(feature = "alloc")]
pub use view::Frame;
pub use view::{AsFrame, AsFrameMut, FrameMut, FrameRef, FrameView};
