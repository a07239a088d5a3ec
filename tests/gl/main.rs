//! OpenGL's pixel calls against the specification's formulas. `tests/mesa` compares them with Mesa.

mod any_layout;
mod bitmaps;
mod compressed;
mod copy_rules;
mod drawing;
mod errors;
mod extremes;
mod largest_allocation;
mod lists;
mod profiles;
mod reading;
mod scene;
mod state;
mod textures;
mod upload_bytes;
mod webgl;
