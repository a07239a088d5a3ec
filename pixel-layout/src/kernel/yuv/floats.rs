//! The matrix in `f32`, between planes of Y, U and V and planes of red, green and blue.

use super::Sample;
use crate::Field;
use crate::kernel::instructions::{deal_halves, load, pair_segments, store, zip_segments};
use crate::kernel::step::update_all;
use crate::kernel::{Kernel, Loop, Operands};
use crate::scalar::stage::ROUND_F32;
use crate::scalar::yuv::Matrix;
use crate::scalar::yuv::matrix::{ToFloats, from_floats};
use crate::scalar::{Lanes, One, each, low_bits};
use core::mem::take;
use fearless_simd::prelude::*;

/// From 16-bit words, of which the bits `masks` count. Chroma may be `f32` instead.
#[derive(Clone, Copy)]
pub(crate) struct Decode {
    rule: ToFloats,
    masks: [u16; 3],
    /// For the loop to words: each colour's largest code and its lowest bit, and what is added to their sum.
    fields: [[u16; 2]; 3],
    constant: u32,
}

impl Decode {
    pub(crate) fn new(rule: ToFloats, masks: [u16; 3]) -> Self {
        Self {
            rule,
            masks,
            fields: [[0; 2]; 3],
            constant: 0,
        }
    }

    pub(crate) fn pass(self, chroma_width: u8, has_vectors: bool) -> Loop {
        let kernel: Kernel<Self> = match (chroma_width, has_vectors, self.rule.is_sparse()) {
            (4, ..) => decode_plainly::<[u8; 4]>,
            (_, false, _) => decode_plainly::<[u8; 2]>,
            (.., true) => entry!(Decode, decode::<_, true, false>, only AVX2),
            (.., false) => entry!(Decode, decode::<_, false, false>, only AVX2),
        };
        Loop::Decode(kernel, self)
    }

    /// The loop that also rounds the colours, to unsigned fields of up to 16 bits in one 32-bit word.
    pub(crate) fn packing(mut self, fields: [Field; 3], constant: u32) -> Option<Loop> {
        self.constant = constant;
        for (own, field) in self.fields.iter_mut().zip(fields) {
            *own = [low_bits(field.bits()) as u16, field.offset() as u16];
            // Each code comes with the bits of the number that rounded it.
            let rounder = ROUND_F32.to_bits() << field.offset();
            self.constant = self.constant.wrapping_sub(rounder);
        }
        let kernel = entry!(Decode, decode::<_, true, true>, only AVX2);
        self.rule.is_sparse().then_some(Loop::Decode(kernel, self))
    }
}

fn decode_plainly<T: Sample>(&Decode { rule, masks, .. }: &Decode, operands: &mut Operands<'_>) {
    let (inputs, pixels) = (operands.inputs, operands.pixels);
    let luma = &inputs[0].as_chunks::<2>().0[..pixels];
    let chroma = |i: usize| -> &[T] { bytemuck::cast_slice(&inputs[i][..pixels * size_of::<T>()]) };
    let (u, v, [red, green, blue]) = (chroma(1), chroma(2), floats_of(operands));
    each!(x in 0..pixels => {
        let [r, g, b] = rule.apply::<_, false>(One, [luma[x].value(masks[0]), u[x].value(masks[1]), v[x].value(masks[2])]);
        (red[x], green[x], blue[x]) = (r.to_ne_bytes(), g.to_ne_bytes(), b.to_ne_bytes());
    });
}

/// The first three outputs, as planes of `f32`.
#[inline(always)]
fn floats_of<'a>(operands: &mut Operands<'a>) -> [&'a mut [[u8; 4]]; 3] {
    let [a, b, c] = operands.outputs(4 * operands.pixels);
    [
        a.as_chunks_mut().0,
        b.as_chunks_mut().0,
        c.as_chunks_mut().0,
    ]
}

#[inline(always)]
fn decode<S: Simd, const SPARSE: bool, const PACKS: bool>(
    simd: S,
    &settings: &Decode,
    operands: &mut Operands<'_>,
) {
    // Below the upper half of this float, a code is its own value.
    const LIFT: f32 = (1 << 23) as f32;
    let exponents = S::u16s::splat(simd, (LIFT.to_bits() >> 16) as u16).to_bytes();
    let (rule, masks) = (settings.rule.lifted(LIFT), settings.masks);
    let (fields, constant) = (settings.fields, settings.constant);
    let len = S::u8s::LEN;
    let inputs = operands.inputs::<3>(2 * operands.pixels);
    let (mut outputs, count) = (take(&mut operands.outputs), if PACKS { 1 } else { 3 });
    each!(i in 0..count => { outputs[i] = &mut take(&mut outputs[i])[..4 * operands.pixels] });
    each!(vector in 0..2 * operands.pixels / len => {
        let codes = inlined!(|channel: usize| {
            let words = &inputs[channel][vector * len..];
            let codes = (load::<S, S::u16s>(simd, words) & masks[channel]).to_bytes();
            // Either the codes or the results are put in order, whichever are fewer.
            zip_segments::<S, 8>(simd, if PACKS { codes } else { deal_halves(simd, codes) }, exponents)
        });
        let [y, u, v] = [codes(0), codes(1), codes(2)];
        let mut results = [[y[0]; 2]; 3];
        each!(half in 0..2 => {
            let colors = rule.apply::<S, SPARSE>(simd, [y[half].bitcast(), u[half].bitcast(), v[half].bitcast()]);
            each!(i in 0..3 => { results[i][half] = colors[i].to_bytes() });
            if const { PACKS } {
                let field = inlined!(|i: usize| simd.fused(colors[i], simd.real(fields[i][0].into()), simd.real(ROUND_F32)).to_bits() << S::u32s::splat(simd, fields[i][1].into()));
                results[0][half] = (field(0) + field(1) + (field(2) + constant)).to_bytes();
            }
        });
        each!(i in 0..count => {
            let [low, high] = if PACKS { pair_segments(simd, results[i]) } else { results[i] };
            let output = &mut outputs[i][2 * vector * len..][..2 * len];
            store::<S>(low, output);
            store::<S>(high, &mut output[len..]);
        });
    });
}

/// Turns planes of red, green and blue into Y, U and V, where they lie.
pub(crate) fn encode(matrix: Matrix, has_vectors: bool) -> Loop {
    #[inline(always)]
    fn with_vectors<S: Simd>(simd: S, &factors: &[[f32; 3]; 3], operands: &mut Operands<'_>) {
        update_all(
            simd,
            operands.outputs(4 * operands.pixels),
            #[inline(always)]
            |colors| from_floats(simd, &factors, colors),
        );
    }
    fn plainly(factors: &[[f32; 3]; 3], operands: &mut Operands<'_>) {
        let [a, b, c] = floats_of(operands);
        each!(x in 0..a.len() => {
            let [y, u, v] = from_floats(One, factors, [a[x].value(0), b[x].value(0), c[x].value(0)]);
            (a[x], b[x], c[x]) = (y.to_ne_bytes(), u.to_ne_bytes(), v.to_ne_bytes());
        });
    }
    let kernel = if has_vectors {
        entry!([[f32; 3]; 3], with_vectors, only AVX2)
    } else {
        plainly
    };
    let (exact, mut factors) = (matrix.to_yuv(), [[0.0; 3]; 3]);
    each!(i in 0..9 => { factors[i / 3][i % 3] = exact[i / 3][i % 3] as f32 });
    Loop::Encode(kernel, factors)
}
