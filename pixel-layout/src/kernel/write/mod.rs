//! Writers: from planes of words to a way of storing pixels.

mod bits;
mod fields;
mod join;
mod merge;

pub(crate) use bits::WriteBits;
pub(crate) use fields::Pack;
pub(crate) use join::join;
pub(crate) use merge::{Fill, Merge, copy};
