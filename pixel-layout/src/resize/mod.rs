//! Resizing, in the same pass as the conversion.
//!
//! ```
//! use pixel_layout::resize::{Filter, Fit, Resize};
//! use pixel_layout::{Conversion, view};
//!
//! let bytes = vec![128_u8; 1280 * 720 * 3 / 2];
//! let camera = view(&bytes, "nv12 bt709", (1280, 720))?;
//! let letterbox = Resize::new(Filter::Bilinear).with_fit(Fit::Contain);
//! let conversion = Conversion::of(&camera).resized((320, 320), letterbox);
//! let tensor: Vec<f32> = conversion.to_vec("Rgb32F planar")?;
//! assert_eq!(tensor.len(), 3 * 320 * 320);
//!
//! // The picture lies between two borders, and its middle is the camera's.
//! let fitted = conversion.fitted()?;
//! assert_eq!((fitted.origin(), fitted.size()), ((0, 70), (320, 180)));
//! assert_eq!(fitted.to_source((160.0, 160.0)), (640.0, 360.0));
//! # Ok::<(), pixel_layout::Error>(())
//! ```
//!
//! With [`Transfer::with_resize`](crate::Transfer::with_resize), every call that takes a target takes one of
//! another size. The orientation comes first, then a palette's colours, then the filter, then the other stages.
//!
//! A result is within one step of the exact one, for fields of up to 16 bits; wider ones have the precision of
//! `f32`. It is clamped only at the end, a flat picture stays flat, and every CPU gives the same bits. With equal
//! sizes there is no filter at all. A resize allocates its weights and a few rows.

// Strip by strip:  source ─► [job] ─► down the columns ─► along the rows ─► job ─► target
// Both jobs are ordinary conversions of the engine. The first is left out where the filter can read the source.

mod border;
mod fit;
mod forms;
mod link;
mod plan;
mod rows;
mod run;
mod settings;

mod split;
mod strips;
mod track;

pub use crate::scalar::filter::Filter;
pub use fit::{Fit, Fitted};
pub(crate) use run::convert;
pub use settings::Resize;
