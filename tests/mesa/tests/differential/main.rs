//! Makes the same calls on Mesa and on a `PixelState`, and compares errors and bytes.
//!
//! Every buffer that Mesa sees has the length that our state asks for, and spare bytes after it.

mod both;
mod compare;
mod departures;
mod errors;
mod frames;
mod memory;
mod state;
mod textures;
