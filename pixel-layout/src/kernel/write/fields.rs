//! Planes of `f32` to all the unsigned normalised fields of a word in one pass, dithered or not.

use crate::kernel::field::{Outlet, load_batch, map, nearest};
use crate::kernel::step::dither_offsets;
use crate::kernel::{Kernel, Loop, Operands};
use crate::scalar::{Lanes, low_bits};
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct Pack {
    outlet: Outlet,
    count: u8,
    /// Each field's largest code, its lowest bit, and the distance between its values if it is dithered.
    fields: [(u32, u32, f32); 4],
}

impl Pack {
    /// For the words of an outlet, before any field is added.
    pub(crate) const fn new(outlet: Outlet) -> Self {
        Self {
            outlet: Outlet { shift: 0, ..outlet }.prepared(),
            count: 0,
            fields: [(0, 0, 0.0); 4],
        }
    }

    /// Adds the field of the next input, which has up to 16 bits.
    pub(crate) const fn push(&mut self, shift: u32, bits: u32, dither: f32) {
        self.fields[self.count as usize] = (low_bits(bits), shift, dither);
        self.count += 1;
    }

    pub(crate) const fn pass(self) -> Loop {
        let kernel: Kernel<Self> = match self.fields {
            [(.., 0.0), (.., 0.0), (.., 0.0), (.., 0.0)] => {
                entry!(Pack, pack::<_, false>, only AVX2)
            }
            _ => entry!(Pack, pack::<_, true>, only AVX2),
        };
        Loop::Pack(kernel, self)
    }
}

#[inline(always)]
fn pack<S: Simd, const DITHERS: bool>(simd: S, settings: &Pack, operands: &mut Operands<'_>) {
    let len = S::u8s::LEN;
    let outlet = settings.outlet;
    let offsets = dither_offsets(simd, operands.position);
    let units = map!(field in settings.fields => field.0.cast_signed() as f32);
    let output = &mut operands.outputs[0][..usize::from(outlet.width) * operands.pixels];
    for (batch, target) in output
        .chunks_exact_mut(usize::from(outlet.width) * len)
        .enumerate()
    {
        let mut words = [S::u32s::splat(simd, 0); 4];
        for (i, &unit) in units.iter().enumerate().take(settings.count.into()) {
            let (mask, shift, step) = settings.fields[i];
            let values = load_batch(simd, &operands.inputs[i][4 * batch * len..][..4 * len]);
            words = map!(part in [0, 1, 2, 3] => {
                let value = S::f32s::from_bits(values[part]);
                let value = simd.clamp_unit(if DITHERS { value + offsets[part] * step } else { value });
                words[part] | nearest(simd, value, unit, mask) << S::u32s::splat(simd, shift)
            });
        }
        outlet.store_any(simd, words, target);
    }
}
