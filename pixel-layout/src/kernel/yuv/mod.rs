//! The passes on the samples of YUV: the matrix both ways, and rounding to codes.
//!
//! Each has a plain form too, which is the scalar rule. Codes in memory are little-endian.

mod floats;
mod from_pixels;
mod quantize;
mod tap;
mod to_blocks;
mod to_pixels;

pub(crate) use floats::{Decode, encode};
pub(crate) use from_pixels::{ToChroma, ToLuma};
pub(crate) use quantize::{Quantize, Rescale};
pub(crate) use tap::Tap;
pub(crate) use to_blocks::ToBlocks;
pub(crate) use to_pixels::{Output, YuvToPixels};

use super::instructions::{mul_high, mul_round};
use crate::scalar::yuv::matrix::ShortLanes;
use fearless_simd::prelude::*;

/// A sample as it lies in a plane: a code of one or two bytes, or an `f32`.
pub(crate) trait Sample: bytemuck::Pod {
    #[inline(always)]
    fn code(self) -> u16 {
        match *bytemuck::must_cast_slice(&[self]) {
            [low, high, ..] => u16::from_le_bytes([low, high]),
            [byte] => u8::into(byte),
            [] => 0,
        }
    }

    /// The `f32`, or the bits of a code that are in `mask`.
    #[inline(always)]
    fn value(self, mask: u16) -> f32 {
        match *bytemuck::must_cast_slice(&[self]) {
            [a, b, c, d] => f32::from_ne_bytes([a, b, c, d]),
            _ => f32::from(self.code() & mask),
        }
    }

    #[inline(always)]
    fn from_code(code: u16) -> Self {
        bytemuck::pod_read_unaligned(&u32::from(code).to_le_bytes()[..size_of::<Self>()])
    }
}

impl<const SIZE: usize> Sample for [u8; SIZE] {}

impl<S: Simd> ShortLanes for S {
    type Short = S::u16s;

    #[inline(always)]
    fn short(self, value: u16) -> S::u16s {
        S::u16s::splat(self, value)
    }

    #[inline(always)]
    fn mul_high(self, a: S::u16s, b: S::u16s) -> S::u16s {
        mul_high(self, a, b)
    }

    #[inline(always)]
    fn mul_round(self, a: S::u16s, b: S::u16s) -> S::u16s {
        mul_round(self, a, b)
    }

    #[inline(always)]
    fn add_saturating(self, a: S::u16s, b: S::u16s) -> S::u16s {
        a.cast_signed()
            .saturating_add(b.cast_signed())
            .cast_unsigned()
    }

    #[inline(always)]
    fn clamp_short(self, value: S::u16s, least: i16, greatest: i16) -> S::u16s {
        value.cast_signed().max(least).min(greatest).cast_unsigned()
    }

    #[inline(always)]
    fn shift_down(self, value: S::u16s, bits: u32) -> S::u16s {
        (value.cast_signed() >> bits).cast_unsigned()
    }
}
