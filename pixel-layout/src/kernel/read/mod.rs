//! Readers: from a way of storing pixels to planes of words.

mod bits;
mod split;

pub(crate) use bits::{ReadBits, word_size};
pub(crate) use split::split;
