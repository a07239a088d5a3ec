//! Shuffles for pixels that do not fill a vector: each segment works on a bundle of a few whole ones.

use super::field::{Batch, each_batch, load_batch, map};
use super::instructions::{
    SEGMENT, crosses_segments, load, load_segments, repeat, shuffle, shuffle_wide, store,
    store_segments,
};
use super::{Call, OVERRUN};
use crate::scalar::each;
use fearless_simd::prelude::*;

/// The bytes from one bundle to the next, in the input and in the output. Neither is over [`SEGMENT`].
pub(super) type Strides = [usize; 2];

/// A shuffle from bundles to bundles.
#[derive(Clone, Copy)]
pub(super) struct Bundles<S: Simd> {
    indices: S::u8s,
    from: usize,
    to: usize,
}

impl<S: Simd> Bundles<S> {
    /// Each segment of `indices` serves one bundle.
    #[inline(always)]
    pub(super) fn new(simd: S, indices: S::u8s, strides: Strides) -> Self {
        debug_assert!(strides.iter().all(|stride| (1..=SEGMENT).contains(stride)));
        // The limit shows the compiler that no access leaves its slice.
        let (from, to) = (strides[0].min(SEGMENT), strides[1].min(SEGMENT));
        let indices = if const { crosses_segments::<S>() } {
            close_up(simd, indices, [from, to])
        } else {
            indices
        };
        Self { indices, from, to }
    }

    /// The bytes that the bundles of `vectors` vectors take in the input, and in the output.
    #[inline(always)]
    pub(super) fn lens(self, vectors: usize) -> [usize; 2] {
        let bundles = vectors * S::u8s::LEN / SEGMENT;
        [bundles * self.from, bundles * self.to]
    }

    /// Shuffles a vector whose bundles fill their segments.
    #[inline(always)]
    pub(super) fn shuffle(self, simd: S, bundles: S::u8s) -> S::u8s {
        shuffle_wide(simd, bundles, self.indices)
    }

    /// Loads and shuffles vector number `i` of the input.
    #[inline(always)]
    pub(super) fn read(self, simd: S, input: &[u8], i: usize) -> S::u8s {
        let bytes = &input[self.lens(i)[0]..];
        if const { crosses_segments::<S>() } {
            self.shuffle(simd, load(simd, bytes))
        } else {
            self.shuffle(simd, load_segments(simd, bytes, self.from))
        }
    }

    /// Stores a shuffled vector as number `i` of the output.
    #[inline(always)]
    pub(super) fn write(self, vector: S::u8s, output: &mut [u8], i: usize) {
        let bytes = &mut output[self.lens(i)[1]..];
        if const { crosses_segments::<S>() } || self.to == SEGMENT {
            store::<S>(vector, bytes);
        } else {
            store_segments::<S>(vector, bytes, self.to);
        }
    }
}

/// Fills `len` bytes of the output, bundle by bundle, and overruns both slices.
///
/// Each bundle is shuffled by `indices`, and then passes through `change`.
#[inline(always)]
pub(super) fn each_bundle<S: Simd>(
    simd: S,
    call: Call<'_>,
    len: usize,
    strides: Strides,
    indices: S::u8s,
    change: impl Fn(S::u8s) -> S::u8s,
) {
    let (bundles, vectors) = (Bundles::new(simd, indices, strides), OVERRUN / S::u8s::LEN);
    let [from, to] = bundles.lens(vectors);
    let (mut input, mut output) = (call.input, &mut call.output[..len + OVERRUN]);
    while output.len() > OVERRUN {
        let (source, target) = (&input[..OVERRUN], &mut output[..OVERRUN]);
        each!(i in 0..vectors => { bundles.write(change(bundles.read(simd, source, i)), target, i) });
        (input, output) = (&input[from..], &mut output[to..]);
    }
}

/// Which bytes of a pixel of up to four go to the four of a 32-bit lane.
#[derive(Clone, Copy)]
pub(crate) struct Gather {
    pub(crate) size: u8,
    pub(crate) bytes: [u8; 4],
}

impl Gather {
    /// For pixels that already are 32-bit lanes. Every other gather overruns the input.
    pub(crate) const NONE: Self = Self {
        size: 4,
        bytes: [0, 1, 2, 3],
    };

    pub(crate) const fn is_none(self) -> bool {
        matches!((self.size, self.bytes), (4, [0, 1, 2, 3]))
    }

    /// Hands `convert` each batch of lanes, and its output of `width` bytes a pixel.
    #[inline(always)]
    pub(super) fn each_batch<S: Simd, const GATHERS: bool>(
        self,
        simd: S,
        call: Call<'_>,
        width: u8,
        mut convert: impl FnMut(Batch<S::u32s>, &mut [u8]),
    ) {
        debug_assert!(GATHERS || self.is_none());
        if const { !GATHERS } {
            return each_batch::<S>(
                call,
                [4, width],
                #[inline(always)]
                |source, target| convert(load_batch(simd, source), target),
            );
        }
        let firsts = repeat::<S, S::u32s>(simd, &[0_u32, 0x0101_0101, 0x0202_0202, 0x0303_0303])
            * u32::from(self.size);
        let indices = (firsts + u32::from_le_bytes(self.bytes)).to_bytes();
        let bundles = Bundles::new(simd, indices, [4 * usize::from(self.size), SEGMENT]);
        let (half, len) = (bundles.lens(2)[0], usize::from(width) * S::u8s::LEN);
        let mut input = call.input;
        let mut output = &mut call.output[..usize::from(width) * call.pixels];
        while output.len() >= len {
            let halves = [&input[..2 * S::u8s::LEN], &input[half..][..2 * S::u8s::LEN]];
            convert(
                map!(i in [0, 1, 2, 3] => bundles.read(simd, halves[i / 2], i % 2).bitcast()),
                &mut output[..len],
            );
            (input, output) = (&input[2 * half..], &mut output[len..]);
        }
    }
}

/// One shuffle of a whole vector that does to four bundles what `indices` does to one.
#[inline(always)]
fn close_up<S: Simd>(simd: S, indices: S::u8s, [from, to]: Strides) -> S::u8s {
    let (places, bundle) = in_bundles(simd, to);
    shuffle::<S, S::u8s>(indices, places) + bundle * from as u8
}

/// The bytes of one bundle, in each bundle of a vector of results.
#[inline(always)]
pub(super) fn in_each_bundle<S: Simd>(simd: S, bytes: &[u8; SEGMENT], stride: usize) -> S::u8s {
    let repeated = repeat(simd, bytes);
    if const { crosses_segments::<S>() } {
        shuffle::<S, _>(repeated, in_bundles(simd, stride).0)
    } else {
        repeated
    }
}

/// For each byte of four bundles without gaps, its place in its bundle and the bundle's number.
#[inline(always)]
fn in_bundles<S: Simd>(simd: S, stride: usize) -> (S::u8s, S::u8s) {
    let mut places = S::u8s::from_fn(simd, |byte| byte as u8);
    let mut bundle = S::u8s::splat(simd, 0);
    for _ in 1..4 {
        let is_later = places.simd_ge(stride as u8);
        places = is_later.select(places - stride as u8, places);
        bundle = is_later.select(bundle + 1, bundle);
    }
    (places, bundle)
}
