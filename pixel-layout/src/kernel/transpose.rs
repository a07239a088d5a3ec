//! Between `K` vectors of pixels of `K` words, and a vector for each word.
//!
//! Two or four words take one or two rounds of zipping. With any other number each result is
//! put together from a shuffle of every input.

use super::instructions::{
    SEGMENT, ZERO, crosses_segments, load, load_segments, repeat, shuffle_wide, store,
    store_segments,
};
use crate::scalar::each;
use fearless_simd::prelude::*;

/// The words of `WIDTH` bytes from two vectors in turn, or the reverse of that if `UNZIP`.
#[inline(always)]
fn zip<S: Simd, const WIDTH: usize, const UNZIP: bool>(a: S::u8s, b: S::u8s) -> (S::u8s, S::u8s) {
    #[inline(always)]
    fn lanes<S: Simd, V: SimdBase<S, ByteVector = S::u8s>, const UNZIP: bool>(
        a: S::u8s,
        b: S::u8s,
    ) -> (S::u8s, S::u8s) {
        let (a, b) = (V::from_bytes(a), V::from_bytes(b));
        let (a, b) = if const { UNZIP } {
            a.deinterleave(b)
        } else {
            a.interleave(b)
        };
        (a.to_bytes(), b.to_bytes())
    }
    if const { WIDTH == 1 } {
        lanes::<S, S::u8s, UNZIP>(a, b)
    } else if const { WIDTH == 2 } {
        lanes::<S, S::u16s, UNZIP>(a, b)
    } else {
        lanes::<S, S::f32s, UNZIP>(a, b)
    }
}

/// Pixels from a vector for each of their one, two or four words; the reverse if `UNZIP`.
#[inline(always)]
pub(super) fn zip_all<S: Simd, const K: usize, const WIDTH: usize, const UNZIP: bool>(
    mut vectors: [S::u8s; K],
) -> [S::u8s; K] {
    const { assert!(K.is_power_of_two()) };
    each!(_round in 0..K.ilog2() => {
        let before = vectors;
        each!(i in 0..K / 2 => {
            if const { UNZIP } {
                (vectors[i], vectors[i + K / 2]) = zip::<S, WIDTH, true>(before[2 * i], before[2 * i + 1]);
            } else {
                (vectors[2 * i], vectors[2 * i + 1]) = zip::<S, WIDTH, false>(before[i], before[i + K / 2]);
            }
        });
    });
    vectors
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

/// The kernel `$zipped::<_, K, WIDTH>` or `$shuffled::<_, K>` for a number of words and their width.
macro_rules! by_words {
    ($words:expr, $width:expr, $zipped:ident, $shuffled:ident) => {
        match ($words, $width) {
            (2, 1) => Some(entry!(u8, $zipped::<_, 2, 1>, up to AVX2) as crate::kernel::Kernel<u8>),
            (2, 2) => Some(entry!(u8, $zipped::<_, 2, 2>, up to AVX2) as _),
            (2, _) => Some(entry!(u8, $zipped::<_, 2, 4>, up to AVX2) as _),
            (3, _) => Some(entry!(u8, $shuffled::<_, 3>) as _),
            (4, 1) => Some(entry!(u8, $zipped::<_, 4, 1>) as _),
            (4, 2) => Some(entry!(u8, $zipped::<_, 4, 2>, up to AVX2) as _),
            (4, _) => Some(entry!(u8, $zipped::<_, 4, 4>) as _),
            (5, _) => Some(entry!(u8, $shuffled::<_, 5>, up to AVX2) as _),
            _ => None,
        }
    };
}
pub(super) use by_words;
