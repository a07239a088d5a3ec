//! Colour spaces and HDR: what a pixel's numbers mean as light.
//!
//! A layout says where the numbers lie, and a [`ColorSpace`] says which colour they are.
//! [`Transfer::with_color_spaces`](crate::Transfer::with_color_spaces) takes pixels from one space to another.
//!
//! ```
//! use pixel_layout::color::ColorSpace;
//! use pixel_layout::{Image, Transfer, formats::Rgb10A2};
//!
//! // A white window in an HDR10 screenshot.
//! let screenshot = Image::filled((1, 1), Rgb10A2::new(594, 594, 594, 3));
//! assert_eq!(screenshot.convert::<[u8; 3]>()[(0, 0)], [148; 3]);
//!
//! let to_srgb = Transfer::new().with_color_spaces(ColorSpace::HDR10, ColorSpace::SRGB);
//! assert_eq!(screenshot.convert_with::<[u8; 3]>(&to_srgb)?[(0, 0)], [255; 3]);
//! # Ok::<(), pixel_layout::Error>(())
//! ```

mod codes;
mod matrix;
mod primaries;
mod space;
mod stage;

pub use primaries::Primaries;
pub use space::{ColorSpace, Curve};
pub(crate) use stage::ColorStage;
