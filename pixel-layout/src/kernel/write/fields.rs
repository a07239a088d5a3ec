//! Planes of `f32` to all the unsigned normalised fields of a word in one pass, dithered or not.

use crate::kernel::field::{Outlet, load_batch, map};
use crate::kernel::step::dither_offsets;
use crate::kernel::{Kernel, Loop, Operands};
use crate::scalar::stage::ROUND_F32;
use crate::scalar::{Lanes, each, low_bits};
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct Pack {
    outlet: Outlet,
    count: u8,
    /// Each field's largest code, its lowest bit, and the distance between its values if it is dithered.
    fields: [(f32, u32, f32); 4],
    /// Takes away what the floats that hold the codes add to a word.
    correction: u32,
}

impl Pack {
    /// For the words of an outlet, before any field is added.
    pub(crate) const fn new(outlet: Outlet) -> Self {
        Self {
            outlet: Outlet { shift: 0, ..outlet }.prepared(),
            count: 0,
            fields: [(0.0, 0, 0.0); 4],
            correction: 0,
        }
    }

    /// Adds the field of the next input, which has up to 16 bits.
    pub(crate) const fn push(&mut self, shift: u32, bits: u32, dither: f32) {
        self.fields[self.count as usize] = (low_bits(bits) as f32, shift, dither);
        self.correction = self.correction.wrapping_sub(ROUND_F32.to_bits() << shift);
        self.count += 1;
    }

    pub(crate) const fn pass(self) -> Loop {
        let kernel: Kernel<Self> = match self.fields {
            [(.., 0.0), (.., 0.0), (.., 0.0), (.., 0.0)] => {
                entry!(Pack, pack::<_, false>, from AVX2)
            }
            _ => entry!(Pack, pack::<_, true>, from AVX2),
        };
        Loop::Pack(kernel, self)
    }
}

#[inline(always)]
fn pack<S: Simd, const DITHERS: bool>(simd: S, settings: &Pack, operands: &mut Operands<'_>) {
    let (len, outlet, count) = (S::u8s::LEN, settings.outlet, settings.count);
    let (offsets, inputs) = (dither_offsets(simd, operands.position), operands.inputs);
    let (width, mut done) = (usize::from(outlet.width) * len, 0);
    let mut output = &mut operands.outputs[0][..usize::from(outlet.width) * operands.pixels];
    while output.len() >= width {
        let mut words = [S::u32s::splat(simd, settings.correction); 4];
        each!(i in 0..4 => {
            if i >= count.into() {
                break;
            }
            let (unit, shift, step) = settings.fields[i];
            let values = load_batch(simd, &inputs[i][done..][..4 * len]);
            words = map!(part in [0, 1, 2, 3] => {
                let value = S::f32s::from_bits(values[part]);
                let value = simd.clamp_unit(if DITHERS { value + offsets[part] * step } else { value });
                words[part] + (simd.fused(value, simd.real(unit), simd.real(ROUND_F32)).to_bits() << S::u32s::splat(simd, shift))
            });
        });
        outlet.store_any(simd, words, &mut output[..width]);
        (output, done) = (&mut output[width..], done + 4 * len);
    }
}
