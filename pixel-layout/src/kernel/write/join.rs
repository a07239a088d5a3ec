//! A plane for each word, to pixels of several words.

use crate::kernel::instructions::{SEGMENT, load, store};
use crate::kernel::transpose::{Shuffles, zip_all};
use crate::kernel::{Kernel, Loop, Operands};
use crate::scalar::each;
use fearless_simd::prelude::*;

/// For two to five words of one, two or four bytes.
pub(crate) const fn join(words: usize, width: usize) -> Option<Loop> {
    let kernel: Kernel<u8> = match (words, width) {
        (2, 1) => entry!(u8, zipped::<_, 2, 16>, up to AVX2),
        (2, 2) => entry!(u8, zipped::<_, 2, 8>, up to AVX2),
        (2, _) => entry!(u8, zipped::<_, 2, 4>, up to AVX2),
        (3, _) => entry!(u8, shuffled::<_, 3>),
        (4, 1) => entry!(u8, zipped::<_, 4, 16>),
        (4, 2) => entry!(u8, zipped::<_, 4, 8>, up to AVX2),
        (4, _) => entry!(u8, zipped::<_, 4, 4>),
        (5, _) => entry!(u8, shuffled::<_, 5>, up to AVX2),
        _ => return None,
    };
    Some(Loop::Join(kernel, width as u8))
}

#[inline(always)]
fn each_vector<S: Simd, const K: usize>(
    simd: S,
    call: &mut Operands<'_>,
    width: usize,
    join: impl Fn([S::u8s; K], &mut [u8]),
) {
    let (len, step) = (call.pixels * width, S::u8s::LEN);
    let (planes, mut pixels, mut done) =
        (call.inputs::<K>(len), &mut call.outputs[0][..K * len], 0);
    while pixels.len() >= K * step && done < len / step * step {
        let mut vectors = [S::u8s::splat(simd, 0); K];
        each!(k in 0..K => { vectors[k] = load(simd, &planes[k][done..]) });
        join(vectors, &mut pixels[..K * step]);
        (pixels, done) = (&mut pixels[K * step..], done + step);
    }
}

#[inline(always)]
fn zipped<S: Simd, const K: usize, const LANES: usize>(simd: S, _: &u8, call: &mut Operands<'_>) {
    each_vector::<S, K>(
        simd,
        call,
        SEGMENT / LANES,
        #[inline(always)]
        |words, pixels| {
            let vectors = zip_all::<S, K, LANES>(simd, words);
            each!(i in 0..K => { store::<S>(vectors[i], &mut pixels[i * S::u8s::LEN..]) });
        },
    );
}

#[inline(always)]
fn shuffled<S: Simd, const K: usize>(simd: S, &width: &u8, call: &mut Operands<'_>) {
    let shuffles = Shuffles::<S, K>::new::<false>(simd, width.into());
    each_vector::<S, K>(
        simd,
        call,
        width.into(),
        #[inline(always)]
        |words, pixels| {
            let vectors = shuffles.apply(simd, words);
            each!(i in 0..K => { Shuffles::<S, K>::store(vectors[i], pixels, i) });
        },
    );
}
