//! The examples, run as a user runs them.

mod color;
mod formats;
mod rawdump;
mod rawdump_files;
mod resizing;
mod sandbox;
mod texture;
mod texture_samples;
