//! Steps between RGBA and the other colour models. They mirror `scalar::mix` operation by operation.

use super::{load, step, store, update};
use crate::kernel::instructions::{clamp_unit, max_of_rgb, pick_lanes, with_alpha};
use crate::kernel::planes::luminance_of;

use crate::transfer::Luminance;
use fearless_simd::prelude::*;

step! {
    /// From RGBA to luminance, with alpha if the target has it.
    fn luminance(simd, context, words) {
        let len = S::f32s::LEN;
        let (sums, has_alpha) = (context.stages.modes.luminance == Luminance::Sum, context.setup.channels == 2);
        for pixel in (0..context.pixels).step_by(len) {
            let rgba = &words[4 * pixel..][..4 * len];
            let (first_rb, first_ga) = load(simd, rgba, 0).deinterleave(load(simd, rgba, len));
            let (second_rb, second_ga) = load(simd, rgba, 2 * len).deinterleave(load(simd, rgba, 3 * len));
            let ((r, b), (g, a)) = (first_rb.deinterleave(second_rb), first_ga.deinterleave(second_ga));
            let luminance = luminance_of::<S>([r, g, b], sums);
            if has_alpha {
                let (first, second) = luminance.interleave(a);
                store::<S>(first, words, 2 * pixel);
                store::<S>(second, words, 2 * pixel + len);
            } else {
                store::<S>(luminance, words, pixel);
            }
        }
    }
}

/// The fourth lane of the result has no meaning.
#[cfg_attr(not(unoptimized), inline(always))]
fn rgb_of<S: Simd>(simd: S, cmyk: S::f32s) -> S::f32s {
    let light = S::f32s::splat(simd, 1.0) - cmyk;
    light * pick_lanes::<S, 0x3333>(simd, light)
}

#[cfg_attr(not(unoptimized), inline(always))]
fn cmyk_of<S: Simd>(simd: S, rgba: S::f32s) -> S::f32s {
    let clamped = clamp_unit(simd, rgba);
    let brightest = max_of_rgb(simd, clamped);
    let ink = brightest
        .simd_gt(0.0)
        .select((brightest - clamped) / brightest, S::f32s::splat(simd, 0.0));
    with_alpha(simd, ink, S::f32s::splat(simd, 1.0) - brightest)
}

/// The byte indices that give each lane the word that `$word` computes from the lane's number.
macro_rules! word_indices {
    ($simd:ident, $lane:ident => $word:expr) => {{
        let bytes: [u8; 64] = const {
            let mut bytes = [0; 64];
            crate::kernel::each!(byte in 0..S::u8s::LEN => {
                let $lane = byte / 4;
                bytes[byte] = (4 * $word + byte % 4) as u8;
            });
            bytes
        };
        S::u8s::from_slice($simd, &bytes[..S::u8s::LEN])
    }};
}

/// One vector of RGBA is five quarters of a vector of CMYKA, which is read as a vector at its
/// start and one at its end. This is where a word lies in the two together.
const fn in_overlapping_pair(word: usize, len: usize) -> usize {
    if word < len {
        word
    } else {
        word + len - len / 4
    }
}

/// Where a word of CMYKA lies in a vector of CMYK followed by one of RGBA.
const fn in_cmyk_and_rgba(word: usize, len: usize) -> usize {
    if word % 5 < 4 {
        word / 5 * 4 + word % 5
    } else {
        len + word / 5 * 4 + 3
    }
}

step! {
    fn cmyk_to_rgba(simd, context, words) {
        update(simd, &mut words[..4 * context.pixels], #[cfg_attr(not(unoptimized), inline(always))] |cmyk| {
            with_alpha(simd, rgb_of(simd, cmyk), S::f32s::splat(simd, 1.0))
        });
    }
}

step! {
    fn cmyka_to_rgba(simd, context, words) {
        let per_vector = S::f32s::LEN / 4;
        let inks = word_indices!(simd, lane => in_overlapping_pair(lane / 4 * 5 + lane % 4, S::f32s::LEN));
        let alphas = word_indices!(simd, lane => in_overlapping_pair(lane / 4 * 5 + 4, S::f32s::LEN));
        for pixel in (0..context.pixels).step_by(per_vector) {
            let (start, end) = (load(simd, words, 5 * pixel), load(simd, words, 5 * pixel + per_vector));
            let rgb = rgb_of(simd, start.concat_swizzle_dyn(end, inks));
            store::<S>(with_alpha(simd, rgb, start.concat_swizzle_dyn(end, alphas)), words, 4 * pixel);
        }
    }
}

step! {
    fn rgba_to_cmyk(simd, context, words) {
        update(simd, &mut words[..4 * context.pixels], #[cfg_attr(not(unoptimized), inline(always))] |rgba| cmyk_of(simd, rgba));
    }
}

step! {
    /// Pixels grow, so it goes from the last to the first.
    fn rgba_to_cmyka(simd, context, words) {
        let per_vector = S::f32s::LEN / 4;
        let start = word_indices!(simd, lane => in_cmyk_and_rgba(lane, S::f32s::LEN));
        let end = word_indices!(simd, lane => in_cmyk_and_rgba(lane + S::f32s::LEN / 4, S::f32s::LEN));
        for vector in (0..context.pixels / per_vector).rev() {
            let pixel = vector * per_vector;
            let rgba = load(simd, words, 4 * pixel);
            let cmyk = cmyk_of(simd, rgba);
            store::<S>(cmyk.concat_swizzle_dyn(rgba, start), words, 5 * pixel);
            store::<S>(cmyk.concat_swizzle_dyn(rgba, end), words, 5 * pixel + per_vector);
        }
    }
}
