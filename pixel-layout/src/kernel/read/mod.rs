//! Readers: from a way of storing pixels to planes of words.

mod bits;
mod fields;
mod split;

pub(crate) use bits::{ReadBits, word_size};
pub(crate) use fields::Unpack;
pub(crate) use split::split;
