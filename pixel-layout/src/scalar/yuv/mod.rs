//! The rules for YUV: where samples lie, what their codes mean, and the way to and from RGB.

mod color;
mod layout;
pub(crate) mod matrix;
pub(crate) mod route;
pub(crate) mod siting;

pub(crate) use color::CodeRange;
pub use color::{Chroma, Matrix, Range};
pub(crate) use layout::{A, Group, LETTERS, MOST_SAMPLES, Samples, U, V, X, Y, Yuv};
