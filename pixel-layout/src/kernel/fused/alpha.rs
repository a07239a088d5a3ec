//! Premultiplying, a background, and unpremultiplying, for pixels of four bytes, into any order. All
//! work in place.

use super::{each_vector, in_each_lane};
use crate::kernel::field::map;
use crate::kernel::instructions::{ZERO, fused, mul_high, narrow_segments, repeat, shuffle};
use crate::kernel::{Call, Kernel, Loop, StageLoops};
use crate::scalar::stage::ROUND_F32;
use crate::scalar::{Step, each};
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct Alpha {
    /// The source's byte that holds alpha.
    alpha: u8,
    /// For each byte of the target, the source's byte that it comes from, or [`ZERO`].
    order: [u8; 4],
    /// For each byte of the source, what it is laid over.
    background: [u8; 4],
}

impl Alpha {
    pub(crate) const MULTIPLY: Kernel<Self> = entry!(Alpha, multiply::<_, false>);
    pub(crate) const DIVIDE: Kernel<Self> = entry!(Alpha, divide);
    pub(crate) const LAY_OVER: Kernel<Self> = entry!(Alpha, multiply::<_, true>);

    pub(crate) const fn pass(
        loops: &StageLoops,
        step: Step,
        mut background: [u8; 4],
        alpha: u8,
        order: [u8; 4],
    ) -> Loop {
        background[alpha as usize] = 255;
        let kernel = match step {
            Step::Over(_) => loops.lay_over,
            Step::UnpremultiplyBytes => loops.unpremultiply,
            _ => loops.premultiply,
        };
        Loop::Alpha(
            kernel,
            Self {
                alpha,
                order,
                background,
            },
        )
    }
}

/// The even and the odd bytes get 16-bit lanes, where `(color × alpha + 128) × 257 >> 16` is the nearest
/// byte to `color × alpha / 255`. Alpha's own lane is set to 255 first, which gives alpha.
///
/// `OVER` a background, the product is `(color − background) × alpha + background × 255`.
#[inline(always)]
fn multiply<S: Simd, const OVER: bool>(simd: S, &settings: &Alpha, call: Call<'_>) {
    let Alpha { alpha, order, .. } = settings;
    let alphas = in_each_lane(simd, [alpha, ZERO, alpha, ZERO]);
    let opaque = S::u32s::splat(simd, 0xFF << (8 * alpha)).to_bytes();
    let background = if OVER { settings.background } else { [0; 4] };
    let under: S::u16s = S::u32s::splat(simd, u32::from_le_bytes(background)).bitcast();
    // A segment of the result has the even bytes of its four pixels, and then the odd ones.
    let places: [u8; 16] = const {
        let mut places = [0; 16];
        each!(byte in 0..16 => { places[byte] = (byte / 2 + byte % 2 * 8) as u8 });
        places
    };
    let order = in_each_lane(simd, order);
    let order = shuffle::<S, S::u8s>(repeat::<S, S::u8s>(simd, &places), order) | (order & ZERO);
    let len = 4 * call.pixels;
    each_vector(
        simd,
        call,
        len,
        #[inline(always)]
        |pixels| {
            let (alpha, lanes): (S::u16s, S::u16s) =
                (shuffle::<S, _>(pixels, alphas), (pixels | opaque).bitcast());
            let scaled = inlined!(|colors: S::u16s, under: S::u16s| mul_high(
                simd,
                (colors - under) * alpha + (under * 255 + 128),
                S::u16s::splat(simd, 257)
            ));
            let even = scaled(lanes & 0xFF, under & 0xFF);
            let odd = scaled(lanes >> 8, under >> 8);
            shuffle::<S, _>(narrow_segments(simd, even, odd), order)
        },
    );
}

/// One division serves a pixel. Its quotient is a little too large: enough to round a tie up, and at most
/// 2^−13 of a step, where any other result is 1/510 from a tie.
#[inline(always)]
fn divide<S: Simd>(simd: S, &Alpha { alpha, order, .. }: &Alpha, call: Call<'_>) {
    const WHITE: f32 = 255.0 * (1.0 + 2.0 * f32::EPSILON);
    let (mut reads, mut writes) = ([S::u8s::splat(simd, 0); 3], [S::u8s::splat(simd, 0); 3]);
    let goes_to =
        |from: u8, index: u8| map!(byte in order => if byte == from { index } else { ZERO });
    each!(color in 0..3 => {
        let from = (alpha + 1 + color as u8) % 4;
        reads[color] = in_each_lane(simd, [from, ZERO, ZERO, ZERO]);
        writes[color] = in_each_lane(simd, goes_to(from, 0));
    });
    let alphas = in_each_lane(simd, [alpha; 4]);
    let kept = in_each_lane(simd, goes_to(alpha, alpha));
    let len = 4 * call.pixels;
    each_vector(
        simd,
        call,
        len,
        #[inline(always)]
        |pixels| {
            let alphas: S::u8s = shuffle::<S, _>(pixels, alphas);
            let alpha = (alphas.bitcast::<S::i32s>() & 0xFF)
                .max(1)
                .to_float::<S::f32s>();
            let (factor, colors) = (S::f32s::splat(simd, WHITE) / alpha, pixels.min(alphas));
            let mut result: S::u8s = shuffle::<S, _>(pixels, kept);
            each!(i in 0..3 => {
                let color = shuffle::<S, S::i32s>(colors, reads[i]).to_float();
                result |= shuffle::<S, S::u8s>(fused(simd, color, factor, S::f32s::splat(simd, ROUND_F32)), writes[i]);
            });
            result
        },
    );
}
