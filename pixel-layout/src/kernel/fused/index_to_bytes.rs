//! Indices of up to a byte, through the index-to-colour maps, to pixels of four bytes. It needs no table of results, which
//! takes longer to make than an icon takes to convert.

use crate::kernel::field::nearest;
use crate::kernel::instructions::store;
use crate::kernel::{Call, Kernel};
use crate::scalar::each;
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct IndexToBytes {
    /// The bits of a byte that are its index.
    pub(crate) mask: u8,
    /// For each byte of a pixel, the number of its map, which has an entry for every byte; or else its constant.
    pub(crate) maps: [Option<u8>; 4],
    pub(crate) constants: [u8; 4],
}

impl IndexToBytes {
    pub(crate) const KERNEL: Kernel<Self> = entry!(IndexToBytes, convert, only AVX2);
}

#[inline(always)]
fn convert<S: Simd>(simd: S, &work: &IndexToBytes, call: Call<'_>) {
    let (all, len) = (&call.context.stages.index_to_color_maps, S::u8s::LEN);
    let mut maps = [&[0.0; 256]; 4];
    each!(i in 0..4 => { maps[i] = work.maps[i].and_then(|map| all[usize::from(map)].first_chunk()).unwrap_or(maps[i]) });
    let pixels = call.output[..4 * call.pixels].chunks_exact_mut(len);
    for (indices, pixels) in call.input.chunks_exact(len / 4).zip(pixels) {
        let mut words = S::u32s::splat(simd, u32::from_le_bytes(work.constants));
        each!(i in 0..4 => {
            let values = S::f32s::from_fn(simd, |x| maps[i][usize::from(indices[x] & work.mask)]);
            words |= nearest(simd, values, 255.0, 0xFF) << (8 * i as u32);
        });
        store::<S>(words, pixels);
    }
}
