//! The examples, run as a user runs them.

mod formats;
mod rawdump;
mod sandbox;
mod texture;
mod texture_samples;
