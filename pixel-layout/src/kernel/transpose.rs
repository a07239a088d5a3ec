//! Between `K` vectors of pixels of `K` words, and a vector for each word.
//!
//! Two or four words take one or two rounds of zipping within segments. With any other number each result is
//! put together from a shuffle of every input.

use super::instructions::{
    SEGMENT, ZERO, crosses_segments, load, load_segments, pair_segments, repeat, shuffle_wide,
    store, store_segments, zip_segments,
};
use crate::scalar::each;
use fearless_simd::prelude::*;

/// Interleaves `K` vectors within their segments, which have `LANES` lanes. With `K` lanes, that transposes them. Vectors
/// of 64 bytes are interleaved as a whole.
#[inline(always)]
pub(super) fn zip_rounds<S: Simd, const K: usize, const LANES: usize>(
    simd: S,
    mut vectors: [S::u8s; K],
) -> [S::u8s; K] {
    each!(_round in 0..K.ilog2() => {
        let before = vectors;
        each!(i in 0..K / 2 => { [vectors[2 * i], vectors[2 * i + 1]] = zip_segments::<S, LANES>(simd, before[i], before[i + K / 2]) });
    });
    vectors
}

/// Pixels from a vector for each of their one, two or four words, of which a segment holds `LANES`.
#[inline(always)]
pub(super) fn zip_all<S: Simd, const K: usize, const LANES: usize>(
    simd: S,
    words: [S::u8s; K],
) -> [S::u8s; K] {
    let zipped = zip_rounds::<S, K, LANES>(simd, words);
    let mut pixels = zipped;
    if const { S::u8s::LEN == 2 * SEGMENT } {
        // Crossing segments is slow, so it is done once, and not in each round.
        each!(i in 0..K / 2 => { [pixels[i], pixels[i + K / 2]] = pair_segments(simd, [zipped[2 * i], zipped[2 * i + 1]]) });
    }
    pixels
}

/// For each result and each input, the indices of a shuffle that reaches `reach` bytes.
type Routes<const K: usize, const REACH: usize> = [[[u8; REACH]; K]; K];

const fn routes<const K: usize, const REACH: usize>(
    width: usize,
    to_planes: bool,
) -> Routes<K, REACH> {
    let mut routes = [[[ZERO; REACH]; K]; K];
    each!(byte in 0..K * REACH => {
        let (plane, place) = (byte / width % K, byte / width / K * width + byte % width);
        if to_planes {
            routes[plane][byte / REACH][place] = (byte % REACH) as u8;
        } else {
            routes[byte / REACH][plane][byte % REACH] = place as u8;
        }
    });
    routes
}

/// The shuffles for any number of words.
pub(super) struct Shuffles<S: Simd, const K: usize>([[S::u8s; K]; K]);

impl<S: Simd, const K: usize> Shuffles<S, K> {
    /// For words of one, two or four bytes.
    #[inline(always)]
    pub(super) fn new<const TO_PLANES: bool>(simd: S, width: usize) -> Self {
        let mut indices = [[S::u8s::splat(simd, 0); K]; K];
        each!(i in 0..K * K => {
            indices[i / K][i % K] = if const { crosses_segments::<S>() } {
                let all = const { &[routes::<K, 64>(1, TO_PLANES), routes(2, TO_PLANES), routes(4, TO_PLANES)] };
                load(simd, &all[width / 2][i / K][i % K])
            } else {
                let all = const { &[routes::<K, SEGMENT>(1, TO_PLANES), routes(2, TO_PLANES), routes(4, TO_PLANES)] };
                repeat(simd, &all[width / 2][i / K][i % K])
            };
        });
        Self(indices)
    }

    /// For two or four words: the shuffle that sorts a segment of whole pixels by the number of each word.
    #[inline(always)]
    pub(super) fn sorting(simd: S, width: usize) -> S::u8s {
        const fn of<const K: usize>(width: usize) -> [u8; SEGMENT] {
            let (routes, mut indices) = (routes::<K, SEGMENT>(width, true), [0; SEGMENT]);
            each!(byte in 0..SEGMENT => { indices[byte] = routes[byte * K / SEGMENT][0][byte % (SEGMENT / K)] });
            indices
        }
        repeat(
            simd,
            &const { &[of::<K>(1), of::<K>(2), of::<K>(4)] }[width / 2],
        )
    }

    #[inline(always)]
    pub(super) fn apply(&self, simd: S, inputs: [S::u8s; K]) -> [S::u8s; K] {
        let mut results = [S::u8s::splat(simd, 0); K];
        each!(result in 0..K => {
            each!(input in 0..K => { results[result] |= shuffle_wide(simd, inputs[input], self.0[result][input]) });
        });
        results
    }

    /// Input `i` of `K` vectors of pixels. Where a shuffle stays in its segment, each segment gets whole pixels.
    #[inline(always)]
    pub(super) fn load(simd: S, pixels: &[u8], i: usize) -> S::u8s {
        if const { crosses_segments::<S>() } {
            load(simd, &pixels[i * S::u8s::LEN..])
        } else {
            load_segments(simd, &pixels[i * SEGMENT..], K * SEGMENT)
        }
    }

    /// The reverse of [`load`](Self::load).
    #[inline(always)]
    pub(super) fn store(vector: S::u8s, pixels: &mut [u8], i: usize) {
        if const { crosses_segments::<S>() } {
            store::<S>(vector, &mut pixels[i * S::u8s::LEN..]);
        } else {
            store_segments::<S>(vector, &mut pixels[i * SEGMENT..], K * SEGMENT);
        }
    }
}
