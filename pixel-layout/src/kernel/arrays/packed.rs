//! The kernel from arrays of `f32` to the packed floats, 11/11/10 and shared exponent.
//!
//! Four vectors of pixels are turned into a vector for each colour, with a lane for each pixel.

use super::walk::{ArrayTransform, walk};
use crate::kernel::instructions::{BLOCK, max_or};
use crate::kernel::lanes::{Affine, EXPONENT, Encode, Side, encode};
use crate::kernel::route::{EMPTY, Route, Table};
use crate::kernel::stream::Frame;
use crate::kernel::window::Window;
use crate::kernel::{Kernel, Level, Run, each, entry};
use crate::scalar::mix::has_rgb;
use crate::scalar::shared_exponent::LARGEST;
use crate::{ByteOrder, Encoding, Field, PixelLayout};
use fearless_simd::{dispatch, prelude::*};

#[derive(Clone, Copy)]
pub(crate) struct ToPackedFloats {
    pub(crate) kernel: Kernel<Self>,
    frame: Frame,
    /// Puts a pixel's red, green and blue in the first three lanes of its block.
    gather: Table,
    fields: [Field; 3],
}

impl ToPackedFloats {
    pub(crate) const fn new(source: &PixelLayout, target: &PixelLayout) -> Option<Self> {
        let (Some(32), &[red, green, blue]) = (super::float_bits(source), target.fields()) else {
            return None;
        };
        if !has_rgb(source)
            || target.bits_per_pixel() != 32
            || !matches!(target.byte_order(), ByteOrder::Little)
        {
            return None;
        }
        let mut gather = EMPTY;
        each!(byte in 0..12 => { gather[byte] = (source.fields()[byte / 4].offset() / 8) as u8 + byte as u8 % 4 });
        Some(Self {
            kernel: match red.encoding() {
                Encoding::UnsignedFloat => entry!(ToPackedFloats, kernel::<false>),
                Encoding::SharedExponent => entry!(ToPackedFloats, kernel::<true>),
                _ => return None,
            },
            frame: Frame {
                pixels_per_block: 1,
                source_size: (source.bits_per_pixel() / 8) as u8,
                target_size: 4,
                parts: 1,
            },
            gather,
            fields: [red, green, blue],
        })
    }
}

fn kernel<const SHARES_EXPONENT: bool>(level: Level, packed: &ToPackedFloats, run: &mut Run<'_>) {
    dispatch!(level, simd => pack::<_, SHARES_EXPONENT>(simd, packed, run));
}

#[cfg_attr(not(unoptimized), inline(always))]
fn pack<S: Simd, const SHARES_EXPONENT: bool>(simd: S, all: &ToPackedFloats, run: &mut Run<'_>) {
    let vectors = Vectors::<S, SHARES_EXPONENT> {
        size: all.frame.source_block(),
        gather: Route::gather(simd, all.frame, &all.gather),
        encode: unrolled!(plane => encode::UnsignedFloat::prepare(simd, &Side::of(all.fields[plane]), &Affine::NONE); 0, 1, 2),
        offsets: unrolled!(plane => S::u32s::splat(simd, all.fields[plane].offset()); 0, 1, 2),
    };
    walk(simd, [vectors.size, 4], run, &vectors);
}

struct Vectors<S: Simd, const SHARES_EXPONENT: bool> {
    size: usize,
    gather: Route<S>,
    encode: [<encode::UnsignedFloat as Encode>::Constants<S>; 3],
    offsets: [S::u32s; 3],
}

impl<S: Simd, const SHARES_EXPONENT: bool> ArrayTransform<S> for Vectors<S, SHARES_EXPONENT> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn convert<const NEAR_END: bool>(&self, simd: S, source: &[u8], target: &mut [u8]) {
        let distance = self.size * (S::u8s::LEN / BLOCK);
        let pixels: [S::f32s; 4] = unrolled!(vector => self.gather.apply(match vector {
            3 => Self::WINDOW.load_last(simd, &source[3 * distance..], self.size),
            _ => Self::WINDOW.load(simd, &source[vector * distance..], self.size),
        }); 0, 1, 2, 3);
        let (first, second) = (
            pixels[0].deinterleave(pixels[1]),
            pixels[2].deinterleave(pixels[3]),
        );
        let (red, blue) = first.0.deinterleave(second.0);
        let colors = [red, first.1.unzip_low(second.1), blue];

        let (codes, mut words);
        if SHARES_EXPONENT {
            let zero = S::f32s::splat(simd, 0.0);
            let [r, g, b] =
                unrolled!(plane => max_or(simd, colors[plane], zero).min(LARGEST); 0, 1, 2);
            let (exponent, factor) = encode::shared_exponent(simd, r.max(g).max(b));
            codes = unrolled!(color => encode::mantissa::<S>(color, factor); r, g, b);
            words = exponent << EXPONENT.offset();
        } else {
            codes = unrolled!(plane => encode::UnsignedFloat::encode(simd, &self.encode[plane], colors[plane]); 0, 1, 2);
            words = S::u32s::splat(simd, 0);
        }
        unrolled!(plane => words |= codes[plane] << self.offsets[plane]; 0, 1, 2);
        Window::Whole.store(simd, words.to_bytes(), target, BLOCK);
    }
}
