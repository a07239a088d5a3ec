//! The matrix in `f32`, between planes of Y, U and V and planes of red, green and blue.

use super::Sample;
use crate::Field;
use crate::kernel::instructions::{deal_halves, load, store, zip_segments};
use crate::kernel::step::update_all;
use crate::kernel::{Kernel, Loop, Operands};
use crate::scalar::stage::ROUND_F32;
use crate::scalar::yuv::Matrix;
use crate::scalar::yuv::matrix::{ToFloats, from_floats};
use crate::scalar::{Lanes, One, each, low_bits};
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
    let pixels = operands.pixels;
    let luma = operands.inputs[0].as_chunks::<2>().0;
    let [u, v]: [&[T]; 2] =
        [1, 2].map(|i| bytemuck::cast_slice(&operands.inputs[i][..pixels * size_of::<T>()]));
    let [red, green, blue] = operands
        .outputs(4 * pixels)
        .map(|plane| plane.as_chunks_mut().0);
    each!(x in 0..pixels => {
        let [r, g, b] = rule.apply::<_, false>(One, [luma[x].value(masks[0]), u[x].value(masks[1]), v[x].value(masks[2])]);
        (red[x], green[x], blue[x]) = (r.to_ne_bytes(), g.to_ne_bytes(), b.to_ne_bytes());
    });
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
    let [y, u, v] = operands.inputs(2 * operands.pixels);
    let [first, green, blue, ..] = &mut operands.outputs;
    let mut others = green
        .chunks_exact_mut(2 * len)
        .zip(blue.chunks_exact_mut(2 * len));
    let inputs = y
        .chunks_exact(len)
        .zip(u.chunks_exact(len))
        .zip(v.chunks_exact(len));
    for (((y, u), v), first) in inputs.zip(first.chunks_exact_mut(2 * len)) {
        let codes = inlined!(|words: &[u8], channel: usize| {
            let codes = (load::<S, S::u16s>(simd, words) & masks[channel]).to_bytes();
            zip_segments::<S, 8>(simd, deal_halves(simd, codes), exponents)
        });
        let [y, u, v] = [codes(y, 0), codes(u, 1), codes(v, 2)];
        let (green, blue) = if PACKS {
            Default::default()
        } else {
            others.next().unwrap_or_default()
        };
        each!(half in 0..2 => {
            let lifted = [y[half].bitcast(), u[half].bitcast(), v[half].bitcast()];
            let colors = rule.apply::<S, SPARSE>(simd, lifted);
            if PACKS {
                let field = inlined!(|i: usize| simd.fused(colors[i], simd.real(fields[i][0].into()), simd.real(ROUND_F32)).to_bits() << u32::from(fields[i][1]));
                store::<S>(field(0) + field(1) + (field(2) + constant), &mut first[half * len..]);
            } else {
                store::<S>(colors[0], &mut first[half * len..]);
                store::<S>(colors[1], &mut green[half * len..]);
                store::<S>(colors[2], &mut blue[half * len..]);
            }
        });
    }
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
        let [a, b, c] = operands
            .outputs(4 * operands.pixels)
            .map(|plane| plane.as_chunks_mut::<4>().0);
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
