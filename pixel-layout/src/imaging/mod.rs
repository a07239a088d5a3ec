//! OpenGL's imaging subset: colour tables, convolution, the colour matrix, histogram and minmax.
//!
//! A [`Pipeline`] runs the stages on any image. A state made
//! [`with_imaging`](crate::gl::PixelState::with_imaging) has OpenGL's calls for them, and runs them
//! inside its pixel calls.

mod channels;
pub(crate) mod color_table;
mod convolver;
pub(crate) mod filter;
pub(crate) mod matrix;
mod pipeline;
mod row;
mod statistics;
pub(crate) mod steps;

pub use channels::Channels;
pub use color_table::ColorTable;
pub use filter::{Border, Filter};
pub use pipeline::Pipeline;
pub use statistics::{Histogram, Minmax};
