//! The types that the attribute and the derive make. Their errors are tested in `tests/ui`.

mod accessors;
mod attribute;
mod derive;
mod encodings;
mod every_pair;
mod floats;
mod formats;
mod keys;
mod layout_key;
