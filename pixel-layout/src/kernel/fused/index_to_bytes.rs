//! Indices of up to a byte, through the index-to-colour maps, to pixels of four bytes. It needs no table of results, which
//! takes longer to make than an icon takes to convert.

use crate::kernel::instructions::store;
use crate::kernel::{Call, Kernel};
use crate::scalar::stage::ROUND_F32;
use crate::scalar::{Lanes, each};
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct IndexToBytes {
    /// The bits of a byte that are its index.
    pub(crate) mask: u8,
    /// For each byte of a pixel, the number of its map. That map has an entry for every byte.
    pub(crate) maps: [u8; 4],
    /// The bytes that no map fills have all ones in `unmapped`, and their values in `constants`.
    pub(crate) unmapped: [u8; 4],
    pub(crate) constants: [u8; 4],
}

impl IndexToBytes {
    pub(crate) const KERNEL: Kernel<Self> = entry!(IndexToBytes, convert, only AVX2);
}

#[inline(always)]
fn convert<S: Simd>(simd: S, &work: &IndexToBytes, call: Call<'_>) {
    let (all, len) = (&call.context.stages.index_to_color_maps, S::u8s::LEN);
    let mut maps = [&[0.0; 256]; 4];
    each!(i in 0..4 => { maps[i] = all[usize::from(work.maps[i])].first_chunk().unwrap_or(maps[i]) });
    let [unmapped, constants] = [work.unmapped, work.constants].map(u32::from_le_bytes);
    let pixels = call.output[..4 * call.pixels].chunks_exact_mut(len);
    for (indices, pixels) in call.input.chunks_exact(len / 4).zip(pixels) {
        let mut words = S::u32s::splat(simd, 0);
        each!(i in 0..4 => {
            let values = S::f32s::from_fn(simd, |x| maps[i][usize::from(indices[x] & work.mask)]);
            words |= (simd.fused(values, simd.real(255.0), simd.real(ROUND_F32)).to_bits() & 0xFF) << (8 * i as u32);
        });
        store::<S>(words & !unmapped | constants, pixels);
    }
}
