//! All the unsigned normalised fields of a word in one pass, each to a plane of `f32` with its scale and bias.

use crate::kernel::field::{Scale, map};
use crate::kernel::instructions::store;
use crate::kernel::{Call, Gather, Kernel, Loop, Operands};
use crate::scalar::{Lanes, each, low_bits};
use fearless_simd::prelude::*;

/// Only the first field is shifted down, as it may hold the sign of its lane. The others are masked where they lie, and
/// their factors are as much smaller.
#[derive(Clone, Copy)]
pub(crate) struct Unpack {
    gather: Gather,
    count: u8,
    shift: u8,
    masks: [u32; 4],
    scales: [Scale; 4],
}

impl Unpack {
    /// For the words that `gather` makes, before any field is added.
    pub(crate) const fn new(gather: Gather) -> Self {
        Self {
            gather,
            count: 0,
            shift: 0,
            masks: [0; 4],
            scales: [Scale::NONE; 4],
        }
    }

    /// Whether the factors keep all their bits when they are made smaller.
    pub(crate) const fn takes(
        Scale {
            factors: [a, b], ..
        }: Scale,
    ) -> bool {
        const LEAST: f32 = f32::MIN_POSITIVE * (1_u32 << 31) as f32;
        (a == 0.0 || a.abs() >= LEAST) && (b == 0.0 || b.abs() >= LEAST)
    }

    /// Adds the field of the next output, which has at most 24 bits. The highest field must come first.
    pub(crate) const fn push(&mut self, mut shift: u32, bits: u32, mut scale: Scale) {
        if self.count == 0 {
            (self.shift, shift) = (shift as u8, 0);
        }
        let step = (1_u32 << shift) as f32;
        scale.factors = [scale.factors[0] / step, scale.factors[1] / step];
        self.masks[self.count as usize] = low_bits(bits) << shift;
        self.scales[self.count as usize] = scale;
        self.count += 1;
    }

    pub(crate) const fn pass(self) -> Loop {
        let kernel: Kernel<Self> = match self.gather.is_none() {
            true => entry!(Unpack, unpack::<_, false>, from AVX2),
            false => entry!(Unpack, unpack::<_, true>, from AVX2),
        };
        Loop::Unpack(kernel, self)
    }
}

#[inline(always)]
fn unpack<S: Simd, const GATHERS: bool>(simd: S, settings: &Unpack, operands: &mut Operands<'_>) {
    let (call, len) = (Call::from(&mut *operands), S::u8s::LEN);
    let (count, shift, mut done) = (
        settings.count,
        S::u32s::splat(simd, settings.shift.into()),
        0,
    );
    let field = inlined!(|i: usize, words: [S::u32s; 4], values: &mut [u8]| {
        let Scale {
            factors: [first, second],
            bias,
        } = settings.scales[i];
        map!(part in [0, 1, 2, 3] => {
            let codes = (words[part] & settings.masks[i]).cast_signed().to_float();
            let scaled = simd.fused(codes, simd.real(second), simd.fused(codes, simd.real(first), simd.real(bias)));
            store::<S>(scaled, &mut values[part * len..]);
        });
    });
    let [_, second, third, fourth, _] = &mut operands.outputs;
    let others = [&mut **second, &mut **third, &mut **fourth];
    settings.gather.each_batch::<S, GATHERS>(
        simd,
        call,
        4,
        #[inline(always)]
        |words, first| {
            field(0, map!(words in words => words >> shift), first);
            each!(i in 1..4 => {
                if i < count.into() {
                    field(i, words, &mut others[i - 1][done..][..4 * len]);
                }
            });
            done += 4 * len;
        },
    );
}
