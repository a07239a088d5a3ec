//! The fused loops between YUV and bytes of RGB. They give the bits of [`crate::scalar::yuv`].
//!
//! They have several inputs or outputs, so they are no passes: each takes rows of at least [`LEAST`]
//! pixels, and ends with a vector that overlaps the one before it. They stop at AVX2.

mod from_rgb;
mod to_rgb;

pub(crate) use from_rgb::{Outputs, Packer};
pub(crate) use to_rgb::{Area, Tap, Unpacker};

/// The pixels that the widest vector takes.
pub(crate) const LEAST: usize = 32;

/// The ranges that cover `pixels` pixels in whole vectors of `step`.
#[inline(always)]
fn stretches(pixels: usize, step: usize) -> impl Iterator<Item = core::ops::Range<usize>> {
    debug_assert!(pixels >= LEAST && pixels.is_multiple_of(2));
    let whole = pixels / step * step;
    [0..whole, pixels - step..pixels]
        .into_iter()
        .take(if whole == pixels { 1 } else { 2 })
}
