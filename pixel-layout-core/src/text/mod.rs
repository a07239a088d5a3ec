//! Reads a layout's list of fields and its suffixes. `diagram.rs` prints them.

mod fields;
mod reader;
mod suffix;

pub(crate) use fields::read_fields;
pub(crate) use reader::Reader;
pub(crate) use suffix::{Suffix, encoding_name};
