//! The steps of the block pipeline. Each changes a block of unpacked pixels where it lies.
//!
//! Steps use no operation whose rounding differs between CPUs.

pub(crate) mod color;
pub(crate) mod dither;
pub(crate) mod index;
pub(crate) mod mix;
pub(crate) mod srgb;

use super::{HAS_VECTORS, Level};
use crate::Encoding;
use crate::transfer::Stages;
use fearless_simd::prelude::*;

/// The pixels in a block, a multiple of 16. Its two buffers stay in the first-level cache, or take
/// little of a microcontroller's stack.
pub(crate) const BLOCK_PIXELS: usize = if HAS_VECTORS { 256 } else { 32 };

/// Room for five channels a pixel, and for one vector's surplus.
const BLOCK_WORDS: usize = 5 * BLOCK_PIXELS + 16;

/// Unpacked pixels: `f32` channels side by side, or 32-bit indices.
#[repr(align(64))]
pub(crate) struct Block([f32; BLOCK_WORDS]);

impl Default for Block {
    fn default() -> Self {
        Self([0.0; BLOCK_WORDS])
    }
}

impl Block {
    pub(crate) fn bytes(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}

/// What the planner tells the steps about the layouts.
#[derive(Clone, Copy)]
pub(crate) struct Setup {
    /// The channels of a pixel when it is packed.
    pub(crate) channels: u8,
    /// The distance between the target's values in each of those, or 0 for no dithering.
    pub(crate) dither: [f32; 5],
    /// How indices were unpacked.
    pub(crate) indices: Encoding,
}

/// All that a step may read beside its block.
pub(crate) struct Context<'a> {
    pub(crate) stages: &'a Stages<'a>,
    pub(crate) setup: &'a Setup,
    /// The pixels in use, rounded up to a multiple of 16.
    pub(crate) pixels: usize,
    /// The first pixel's place in the dither pattern.
    pub(crate) position: [u32; 2],
}

pub(crate) type Step = fn(Level, &Context<'_>, &mut Block);

/// Declares a [`Step`] whose body is compiled for each SIMD level.
macro_rules! step {
    (
        $(#[$doc:meta])*
        fn $name:ident $(<const $flag:ident: bool>)? ($simd:ident, $context:ident, $words:ident) $body:block
    ) => {
        $(#[$doc])*
        pub(crate) fn $name $(<const $flag: bool>)? (
            level: fearless_simd::Level,
            context: &super::Context<'_>,
            block: &mut super::Block,
        ) {
            #[cfg_attr(not(unoptimized), inline(always))]
            fn vectorized<S: Simd $(, const $flag: bool)?>($simd: S, $context: &super::Context<'_>, $words: &mut [f32]) $body
            fearless_simd::dispatch!(level, simd => vectorized::<_ $(, $flag)?>(simd, context, &mut block.0));
        }
    };
}
use step;

/// Replaces each vector of `words` by what `change` makes of it.
#[cfg_attr(not(unoptimized), inline(always))]
fn update<S: Simd>(simd: S, words: &mut [f32], change: impl Fn(S::f32s) -> S::f32s) {
    for vector in words.chunks_exact_mut(S::f32s::LEN) {
        change(S::f32s::from_slice(simd, vector)).store_slice(vector);
    }
}

/// The vector that begins at word `start`.
#[cfg_attr(not(unoptimized), inline(always))]
fn load<S: Simd>(simd: S, words: &[f32], start: usize) -> S::f32s {
    S::f32s::from_slice(simd, &words[start..][..S::f32s::LEN])
}

#[cfg_attr(not(unoptimized), inline(always))]
fn store<S: Simd>(vector: S::f32s, words: &mut [f32], start: usize) {
    vector.store_slice(&mut words[start..][..S::f32s::LEN]);
}
