//! The format table and everything derived from it, against statements made apart from it.

mod api_names;
mod api_numbers;
mod bit_list;
mod errors;
mod field_list;
mod gl_layouts;
mod masks;
mod memory;
mod names;
mod printing;
mod samples;
mod text;
mod tokens;
mod validity;
