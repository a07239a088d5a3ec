//! Shuffles for pixels that do not fill a vector: each segment works on a window of a few whole ones.

use super::instructions::{
    SEGMENT, crosses_segments, load, load_segments, repeat, shuffle, shuffle_wide, store,
    store_segments,
};
use super::{Call, OVERRUN};
use fearless_simd::prelude::*;

/// The bytes from one window to the next, in the input and in the output. Neither is over [`SEGMENT`].
pub(super) type Strides = [usize; 2];

/// Fills `len` bytes of the output, window by window, and overruns both slices.
///
/// Each window is shuffled by `indices`, and then passes through `change`.
#[inline(always)]
pub(super) fn each_window<S: Simd>(
    simd: S,
    call: Call<'_>,
    len: usize,
    strides: Strides,
    indices: S::u8s,
    change: impl Fn(S::u8s) -> S::u8s,
) {
    debug_assert!(strides.iter().all(|stride| (1..=SEGMENT).contains(stride)));
    let [from, to] = [strides[0].min(SEGMENT), strides[1].min(SEGMENT)];
    let (vectors, segments) = (OVERRUN / S::u8s::LEN, S::u8s::LEN / SEGMENT);
    let indices = if const { crosses_segments::<S>() } {
        close_up(simd, indices, [from, to])
    } else {
        indices
    };
    let (mut input, mut output) = (call.input, &mut call.output[..len + OVERRUN]);
    while output.len() > OVERRUN {
        let (source, target) = (&input[..OVERRUN], &mut output[..OVERRUN]);
        for i in 0..vectors {
            let (source, target) = (
                &source[i * segments * from..],
                &mut target[i * segments * to..],
            );
            if const { crosses_segments::<S>() } {
                store::<S>(
                    change(shuffle_wide(simd, load(simd, source), indices)),
                    target,
                );
                continue;
            }
            let result = change(shuffle::<S, _>(load_segments(simd, source, from), indices));
            if to == SEGMENT {
                store::<S>(result, target);
            } else {
                store_segments::<S>(result, target, to);
            }
        }
        input = &input[(vectors * segments * from).min(input.len())..];
        output = &mut output[vectors * segments * to..];
    }
}

/// One shuffle of a whole vector that does to four windows what `indices` does to one.
#[inline(always)]
fn close_up<S: Simd>(simd: S, indices: S::u8s, [from, to]: Strides) -> S::u8s {
    let (places, window) = in_windows(simd, to);
    shuffle::<S, S::u8s>(indices, places) + window * from as u8
}

/// The bytes of one window, in each window of a vector of results.
#[inline(always)]
pub(super) fn in_each_window<S: Simd>(simd: S, bytes: &[u8; SEGMENT], stride: usize) -> S::u8s {
    let repeated = repeat(simd, bytes);
    if const { crosses_segments::<S>() } {
        shuffle::<S, _>(repeated, in_windows(simd, stride).0)
    } else {
        repeated
    }
}

/// For each byte of four windows without gaps, its place in its window and that window's number.
#[inline(always)]
fn in_windows<S: Simd>(simd: S, stride: usize) -> (S::u8s, S::u8s) {
    let (mut places, mut window) = (
        S::u8s::from_fn(simd, |byte| byte as u8),
        S::u8s::splat(simd, 0),
    );
    for _ in 1..4 {
        let is_later = places.simd_ge(stride as u8);
        (places, window) = (
            is_later.select(places - stride as u8, places),
            is_later.select(window + 1, window),
        );
    }
    (places, window)
}
