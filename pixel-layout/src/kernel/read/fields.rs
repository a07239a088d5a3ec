//! All the unsigned normalised fields of a word in one pass, each to a plane of `f32` with its scale and bias.

use crate::kernel::field::{Scale, map};
use crate::kernel::instructions::store;
use crate::kernel::{Call, Gather, Kernel, Loop, Operands};
use crate::scalar::Lanes;
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct Unpack {
    gather: Gather,
    count: u8,
    /// Each field's lowest bit and its width, which is at most 24.
    fields: [[u8; 2]; 4],
    scales: [Scale; 4],
}

impl Unpack {
    /// For the words that `gather` makes, before any field is added.
    pub(crate) const fn new(gather: Gather) -> Self {
        Self {
            gather,
            count: 0,
            fields: [[0; 2]; 4],
            scales: [Scale::NONE; 4],
        }
    }

    /// Adds the field of the next output.
    pub(crate) const fn push(&mut self, shift: u32, bits: u32, scale: Scale) {
        self.fields[self.count as usize] = [shift as u8, bits as u8];
        self.scales[self.count as usize] = scale;
        self.count += 1;
    }

    pub(crate) const fn pass(self) -> Loop {
        let kernel: Kernel<Self> = match self.gather.is_none() {
            true => entry!(Unpack, unpack::<_, false>, only AVX2),
            false => entry!(Unpack, unpack::<_, true>, only AVX2),
        };
        Loop::Unpack(kernel, self)
    }
}

#[inline(always)]
fn unpack<S: Simd, const GATHERS: bool>(simd: S, settings: &Unpack, operands: &mut Operands<'_>) {
    let (call, len, mut done) = (Call::from(&mut *operands), S::u8s::LEN, 0);
    let masks = map!(field in settings.fields => (1_u32 << field[1]) - 1);
    let field = inlined!(|i: usize, words: [S::u32s; 4], values: &mut [u8]| {
        let Scale { factors, bias } = settings.scales[i];
        let [first, second] = factors;
        let shift = S::u32s::splat(simd, settings.fields[i][0].into());
        map!(part in [0, 1, 2, 3] => {
            let codes = ((words[part] >> shift) & masks[i]).cast_signed().to_float();
            let scaled = simd.fused(codes, simd.real(second), simd.fused(codes, simd.real(first), simd.real(bias)));
            store::<S>(scaled, &mut values[part * len..]);
        });
    });
    settings.gather.each_batch::<S, GATHERS>(
        simd,
        call,
        4,
        #[inline(always)]
        |words, first| {
            field(0, words, first);
            for i in 1..usize::from(settings.count).min(4) {
                field(i, words, &mut operands.outputs[i][done..][..4 * len]);
            }
            done += 4 * len;
        },
    );
}
