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

#[inline(always)]
fn add_offsets<S: Simd>(simd: S, &step: &f32, call: Call<'_>) {
    let ([x, y], len) = (call.context.place_in_pattern(), S::u8s::LEN);
    let row: &[u8] = bytemuck::cast_slice(&OFFSETS[y][x..][..24]);
    let offsets = map!(i in [0, 1, 2, 3] => load::<S, S::f32s>(simd, &row[i * len % 32..]) * step);
    for batch in call.output[..4 * call.pixels].chunks_exact_mut(4 * len) {
        for (values, offsets) in batch.chunks_exact_mut(len).zip(offsets) {
            store::<S>(load::<S, S::f32s>(simd, values) + offsets, values);
        }
    }
}
