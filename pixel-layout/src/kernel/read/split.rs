//! Pixels of several words, to a plane for each word.

use crate::kernel::instructions::{shuffle, store};
use crate::kernel::transpose::{Shuffles, zip_rounds};
use crate::kernel::{Kernel, Loop, Operands};
use crate::scalar::each;
use fearless_simd::prelude::*;

/// For two to five words of one, two or four bytes.
pub(crate) const fn split(words: usize, width: usize) -> Option<Loop> {
    let kernel: Kernel<u8> = match words {
        2 => entry!(u8, split_words::<_, 2>, up to AVX2),
        3 => entry!(u8, split_words::<_, 3>),
        4 => entry!(u8, split_words::<_, 4>, up to AVX2),
        5 => entry!(u8, split_words::<_, 5>, up to AVX2),
        _ => return None,
    };
    Some(Loop::Split(kernel, width as u8))
}

#[inline(always)]
fn split_words<S: Simd, const K: usize>(simd: S, &width: &u8, call: &mut Operands<'_>) {
    let (width, step) = (usize::from(width), S::u8s::LEN);
    let shuffles = Shuffles::<S, K>::new::<true>(simd, width);
    let sorting = Shuffles::<S, K>::sorting(simd, width);
    let len = call.pixels * width;
    let (mut pixels, planes, mut done) = (&call.inputs[0][..K * len], call.outputs::<K>(len), 0);
    while pixels.len() >= K * step && done < len / step * step {
        let mut vectors = [S::u8s::splat(simd, 0); K];
        each!(i in 0..K => { vectors[i] = Shuffles::<S, K>::load(simd, &pixels[..K * step], i) });
        // Vectors of 64 bytes would be zipped as a whole, which this sorting does not suit.
        let words = if const { K.is_power_of_two() } {
            each!(i in 0..K => { vectors[i] = shuffle::<S, _>(vectors[i], sorting) });
            zip_rounds::<S, K, K>(simd, vectors)
        } else {
            shuffles.apply(simd, vectors)
        };
        each!(k in 0..K => { store::<S>(words[k], &mut planes[k][done..]) });
        (pixels, done) = (&pixels[K * step..], done + step);
    }
}
