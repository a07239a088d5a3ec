//! Ordered dithering: less than half a step is added to each value before it is rounded.

use crate::kernel::field::map;
use crate::kernel::instructions::{load, store};
use crate::kernel::{Call, Loop};
use crate::scalar::each;
use crate::scalar::stage::dither_offset;
use fearless_simd::prelude::*;

/// For one plane, on its way to a field whose values are `step` apart.
pub(crate) const fn dither(step: f32) -> Loop {
    Loop::Dither(entry!(f32, add_offsets, only AVX2), step)
}

/// For each row of the pattern, enough offsets to load two vectors at any column.
static OFFSETS: [[f32; 32]; 8] = {
    let mut offsets = [[0.0; 32]; 8];
    each!(y in 0..8 => { each!(x in 0..32 => { offsets[y][x] = dither_offset(x, y) }) });
    offsets
};

/// What dithering adds to a batch that begins at this place in the pattern, in steps.
#[inline(always)]
pub(crate) fn dither_offsets<S: Simd>(simd: S, [x, y]: [u32; 2]) -> [S::f32s; 4] {
    let row: &[u8] = bytemuck::cast_slice(&OFFSETS[y as usize % 8][x as usize % 8..][..24]);
    map!(i in [0, 1, 2, 3] => load(simd, &row[i * S::u8s::LEN % 32..]))
}

#[inline(always)]
fn add_offsets<S: Simd>(simd: S, &step: &f32, call: Call<'_>) {
    let offsets = map!(offsets in dither_offsets(simd, call.position) => offsets * step);
    let len = S::u8s::LEN;
    for batch in call.output[..4 * call.pixels].chunks_exact_mut(4 * len) {
        each!(i in 0..4 => { store::<S>(load::<S, S::f32s>(simd, &batch[i * len..]) + offsets[i], &mut batch[i * len..]) });
    }
}
