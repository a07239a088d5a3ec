//! What moving a conversion's bytes costs when nothing is computed.

use crate::timing::Contender;
use fearless_simd::{Level, dispatch, prelude::*};

/// `memcpy` of the mean of the source and target bytes. Both buffers must hold the larger side.
pub fn copy<'a>(pixels: usize, from: usize, to: usize) -> Contender<'a> {
    let mean = pixels * (from + to) / 2;
    Box::new(move |source, target| target[..mean].copy_from_slice(&source[..mean]))
}

/// [`copy`], and a vector loop that reads all of the source and writes all of the target. The limit
/// is the faster.
pub fn contenders<'a>(pixels: usize, from: usize, to: usize) -> [Contender<'a>; 2] {
    macro_rules! loops {
        ($($from:literal $to:literal),*) => {
            match (from, to) {
                $(($from, $to) => touch::<$from, $to>, ($to, $from) => touch::<$to, $from>,)*
                (4, 4) => touch::<4, 4>,
                _ => panic!("no loop from {from} to {to} bytes"),
            }
        };
    }
    let touch: fn(&[u8], &mut [u8]) = loops!(4 1, 4 2, 4 3, 4 5, 4 6, 4 8, 4 10, 4 12, 4 16, 4 20);
    [
        copy(pixels, from, to),
        Box::new(move |source, target| touch(&source[..pixels * from], &mut target[..pixels * to])),
    ]
}

fn touch<const FROM: usize, const TO: usize>(source: &[u8], target: &mut [u8]) {
    // Aligned vectors are the best case; this leaves out less than one at each end.
    let (source_start, target_start) = (
        source.as_ptr().align_offset(64),
        target.as_ptr().align_offset(64),
    );
    dispatch!(Level::new(), simd => touch_vectors::<_, FROM, TO>(simd, &source[source_start..], &mut target[target_start..]));
}

#[inline(always)]
fn touch_vectors<S: Simd, const FROM: usize, const TO: usize>(
    simd: S,
    source: &[u8],
    target: &mut [u8],
) {
    let len = S::u8s::LEN;
    for (source, target) in source
        .chunks_exact(FROM * len)
        .zip(target.chunks_exact_mut(TO * len))
    {
        let mut all = S::u8s::splat(simd, 0);
        for vector in source.chunks_exact(len) {
            all ^= S::u8s::from_slice(simd, vector);
        }
        for vector in target.chunks_exact_mut(len) {
            all.store_slice(vector);
        }
    }
}
