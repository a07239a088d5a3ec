//! The matrix in `f32`, between planes of Y, U and V and planes of red, green and blue.

use super::{Sample, Tap};
use crate::Field;
use crate::kernel::field::map;
use crate::kernel::instructions::{SEGMENT, load, repeat, shuffle, store};
use crate::kernel::interleaved::{Four, Interleaved};
use crate::kernel::level::widest;
use crate::kernel::step::update_all;
use crate::kernel::{Kernel, Loop, Operands};
use crate::scalar::stage::ROUND_F32;
use crate::scalar::yuv::Matrix;
use crate::scalar::yuv::matrix::{ToFloats, from_floats};
use crate::scalar::{Lanes, One, each, low_bits};
use core::mem::take;
use fearless_simd::prelude::*;

/// The vector loops read through the taps, and past their pixels. The plain loop takes a 16-bit word for each pixel, or
/// for chroma an `f32`.
#[derive(Clone, Copy)]
pub(crate) struct Decode {
    rule: ToFloats,
    taps: [Tap; 3],
    /// For the loop to words: each colour's largest code and its lowest bit, and what is added to their sum.
    fields: [[u16; 2]; 3],
    constant: u32,
}

impl Decode {
    pub(crate) fn new(rule: ToFloats, taps: [Tap; 3]) -> Self {
        Self {
            rule,
            taps,
            fields: [[0; 2]; 3],
            constant: 0,
        }
    }

    pub(crate) fn pass(self, has_vectors: bool) -> Loop {
        let kernel: Kernel<Self> =
            match (self.taps[1].word_size, has_vectors, self.rule.is_sparse()) {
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

fn decode_plainly<T: Sample>(&Decode { rule, taps, .. }: &Decode, operands: &mut Operands<'_>) {
    let (inputs, pixels) = (operands.inputs, operands.pixels);
    let luma = &inputs[0].as_chunks::<2>().0[..pixels];
    let chroma = |i: usize| -> &[T] { bytemuck::cast_slice(&inputs[i][..pixels * size_of::<T>()]) };
    let (u, v, [red, green, blue]) = (chroma(1), chroma(2), floats_of(operands));
    widest!(
        operands.context.level,
        each!(x in 0..pixels => {
            let [r, g, b] = rule.apply::<_, false>(One, [luma[x].value(taps[0].mask), u[x].value(taps[1].mask), v[x].value(taps[2].mask)]);
            (red[x], green[x], blue[x]) = (r.to_ne_bytes(), g.to_ne_bytes(), b.to_ne_bytes());
        })
    );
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
    // The pixel of each lane, in both of its halves.
    const PIXELS: [[u16; 2]; 8] = [
        [0; 2], [1; 2], [2; 2], [3; 2], [4; 2], [5; 2], [6; 2], [7; 2],
    ];
    let Decode {
        rule,
        taps,
        fields,
        constant,
    } = settings;
    let (len, pixels) = (S::u8s::LEN, load(simd, bytemuck::bytes_of(&PIXELS)));
    let indices = inlined!(|i: usize| taps[i].indices::<S>(pixels).to_bytes());
    let indices = [indices(0), indices(1), indices(2)];
    let (mut inputs, mut outputs) = (operands.inputs, take(&mut operands.outputs));
    let count = if PACKS { 1 } else { 3 };
    each!(i in 0..count => { outputs[i] = &mut take(&mut outputs[i])[..4 * operands.pixels] });
    let on = Interleaved(simd);
    each!(batch in 0..operands.pixels / len => {
        let codes = inlined!(|i: usize| {
            let (window, mask) = (&inputs[i][..4 * SEGMENT], u32::from(taps[i].mask));
            let segments = map!(vector in [0, 1, 2, 3] => repeat::<S, S::u8s>(simd, &window[vector * taps[i].len(len / 4)..].as_chunks::<SEGMENT>().0[0]));
            Four(map!(bytes in segments => (shuffle::<S, S::u32s>(bytes, indices[i]) & mask).cast_signed().to_float()))
        });
        let colors = rule.apply::<_, SPARSE>(on, [codes(0), codes(1), codes(2)]);
        let field = inlined!(|i: usize| {
            let codes = on.fused(colors[i], on.real(fields[i][0].into()), on.real(ROUND_F32));
            Four(map!(lanes in codes.0 => lanes.to_bits() << S::u32s::splat(simd, fields[i][1].into())))
        });
        each!(i in 0..count => {
            let results = match PACKS {
                true => map!(words in (field(0) + field(1) + field(2)).0 => (words + constant).to_bytes()),
                false => map!(values in colors[i].0 => values.to_bytes()),
            };
            let output = &mut outputs[i][4 * batch * len..][..4 * len];
            each!(vector in 0..4 => { store::<S>(results[vector], &mut output[vector * len..]) });
        });
        each!(i in 0..3 => { inputs[i] = &inputs[i][4 * taps[i].len(len / 4)..] });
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
