//! Pixels of several words, to a plane for each word.

use crate::kernel::instructions::{SEGMENT, repeat, shuffle, store};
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

/// The shuffle that sorts a segment of whole pixels by the number of each word.
const fn by_word(words: usize, width: usize) -> [u8; SEGMENT] {
    let mut indices = [0; SEGMENT];
    each!(byte in 0..SEGMENT => {
        let (word, place) = (byte / width % words, byte / width / words * width + byte % width);
        indices[(word * (SEGMENT / words) + place) % SEGMENT] = byte as u8;
    });
    indices
}

#[inline(always)]
fn split_words<S: Simd, const K: usize>(simd: S, &width: &u8, call: &mut Operands<'_>) {
    let (width, step) = (usize::from(width), S::u8s::LEN);
    let shuffles = Shuffles::<S, K>::new::<true>(simd, width);
    let sorting = repeat(
        simd,
        &const { &[by_word(K, 1), by_word(K, 2), by_word(K, 4)] }[width / 2],
    );
    let len = call.pixels * width;
    let (mut pixels, planes, mut done) = (&call.inputs[0][..K * len], call.outputs::<K>(len), 0);
    while pixels.len() >= K * step && done < len / step * step {
        let mut vectors = [S::u8s::splat(simd, 0); K];
        each!(i in 0..K => { vectors[i] = Shuffles::<S, K>::load(simd, &pixels[..K * step], i) });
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
