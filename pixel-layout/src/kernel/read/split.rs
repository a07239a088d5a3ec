//! Pixels of several words, to a plane for each word.

use crate::kernel::instructions::{load, store};
use crate::kernel::transpose::{Shuffles, by_words, zip_all};
use crate::kernel::{Loop, Operands};
use crate::scalar::each;
use fearless_simd::prelude::*;

/// For two to five words of one, two or four bytes.
pub(crate) const fn split(words: usize, width: usize) -> Option<Loop> {
    match by_words!(words, width, zipped, shuffled) {
        Some(kernel) => Some(Loop::Split(kernel, width as u8)),
        None => None,
    }
}

#[inline(always)]
fn each_vector<S: Simd, const K: usize>(
    call: &mut Operands<'_>,
    width: usize,
    split: impl Fn(&[u8]) -> [S::u8s; K],
) {
    let (len, step) = (call.pixels * width, S::u8s::LEN);
    let (mut pixels, planes, mut done) = (&call.inputs[0][..K * len], call.outputs::<K>(len), 0);
    while pixels.len() >= K * step && done < len / step * step {
        let words = split(&pixels[..K * step]);
        each!(k in 0..K => { store::<S>(words[k], &mut planes[k][done..]) });
        (pixels, done) = (&pixels[K * step..], done + step);
    }
}

#[inline(always)]
fn zipped<S: Simd, const K: usize, const WIDTH: usize>(simd: S, _: &u8, call: &mut Operands<'_>) {
    each_vector::<S, K>(
        call,
        WIDTH,
        #[inline(always)]
        |pixels| {
            let mut vectors = [S::u8s::splat(simd, 0); K];
            each!(i in 0..K => { vectors[i] = load(simd, &pixels[i * S::u8s::LEN..]) });
            zip_all::<S, K, WIDTH, true>(vectors)
        },
    );
}

#[inline(always)]
fn shuffled<S: Simd, const K: usize>(simd: S, &width: &u8, call: &mut Operands<'_>) {
    let shuffles = Shuffles::<S, K>::new::<true>(simd, width.into());
    each_vector::<S, K>(
        call,
        width.into(),
        #[inline(always)]
        |pixels| {
            let mut vectors = [S::u8s::splat(simd, 0); K];
            each!(i in 0..K => { vectors[i] = Shuffles::<S, K>::load(simd, pixels, i) });
            shuffles.apply(simd, vectors)
        },
    );
}
