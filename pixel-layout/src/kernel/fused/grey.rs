//! The luminance of three unsigned fields in one word, to an unsigned field of up to 16 bits.
//!
//! The weighted sum is a whole number below 2^24, so any order of adding gives the same `f32`. Bytes take
//! two dot products for it, and other fields a masked multiplication each.

use crate::kernel::field::{Outlet, each_batch, load_batch, map};
use crate::kernel::instructions::{dot_products, fused, nearest_bytes, store};
use crate::kernel::{Call, Kernel, Loop};
use crate::scalar::stage::{ROUND_F32, split_ratio};
use crate::scalar::{each, low_bits};
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct Grey {
    outlet: Outlet,
    masks: [u32; 3],
    /// What each field's code adds to the sum.
    weights: [u32; 3],
    /// The sum of white, as the two terms of its reciprocal. They round as a division by it does.
    reciprocal: [f32; 2],
    unit: u16,
}

impl Grey {
    /// For words of `width` bytes, and a field of `bits` bits.
    pub(crate) const fn pass(
        width: usize,
        masks: [u32; 3],
        weights: [u32; 3],
        whole: u32,
        bits: u32,
        outlet: Outlet,
    ) -> Option<Loop> {
        let mut are_bytes = true;
        each!(i in 0..3 => {
            let shift = masks[i].trailing_zeros();
            are_bytes &= masks[i] == 0 || shift.is_multiple_of(8) && masks[i] >> shift == 0xFF && weights[i] < 1 << 15;
        });
        // A field that is no byte is converted where it lies, as a signed number.
        let is_positive = (masks[0] | masks[1] | masks[2]) >> 31 == 0;
        let kernel: Kernel<Self> = match (width, outlet.width, bits) {
            (4, 1, 8) if are_bytes => entry!(Grey, of_bytes::<_, 1>),
            (4, 2, _) if are_bytes => entry!(Grey, of_bytes::<_, 2>),
            (2, 1, 8) => entry!(Grey, of_fields::<_, 2, 1>),
            (2, 2, _) => entry!(Grey, of_fields::<_, 2, 2>),
            (4, 1, 8) if is_positive => entry!(Grey, of_fields::<_, 4, 1>),
            (4, 2, _) if is_positive => entry!(Grey, of_fields::<_, 4, 2>),
            _ => return None,
        };
        let settings = Self {
            outlet: outlet.prepared(),
            masks,
            weights,
            reciprocal: split_ratio(1.0, whole, 0),
            unit: low_bits(bits) as u16,
        };
        Some(Loop::Grey(kernel, settings))
    }

    #[inline(always)]
    fn run<S: Simd, const TO: u8>(
        self,
        simd: S,
        call: Call<'_>,
        width: u8,
        sum: impl Fn(S::u32s) -> S::f32s,
    ) {
        let (high, low) = (S::f32s::splat(simd, self.reciprocal[0]), self.reciprocal[1]);
        let unit = S::f32s::splat(simd, self.unit.into());
        each_batch::<S>(
            call,
            [width, TO],
            #[inline(always)]
            |source, target| {
                let values = map!(words in load_batch(simd, source) => {
                    let sum = sum(words);
                    fused(simd, sum, high, sum * low)
                });
                // Only a plain sum of the colours can pass white.
                if const { TO == 1 } {
                    return store::<S>(nearest_bytes(simd, values), target);
                }
                let round = S::f32s::splat(simd, ROUND_F32);
                self.outlet.store(simd, map!(lanes in values => fused(simd, lanes.min(1.0), unit, round).to_bits() & 0xFFFF), target);
            },
        );
    }
}

#[inline(always)]
fn of_bytes<S: Simd, const TO: u8>(simd: S, &grey: &Grey, call: Call<'_>) {
    // Those of the even bytes, and those of the odd ones.
    let mut weights = [0; 2];
    for (mask, weight) in grey
        .masks
        .into_iter()
        .zip(grey.weights)
        .filter(|&(mask, _)| mask != 0)
    {
        let byte = mask.trailing_zeros() / 8;
        weights[byte as usize % 2] += weight << (byte / 2 * 16);
    }
    let (even, odd) = (
        S::u32s::splat(simd, weights[0]).bitcast(),
        S::u32s::splat(simd, weights[1]).bitcast(),
    );
    grey.run::<S, TO>(
        simd,
        call,
        4,
        #[inline(always)]
        |words| {
            let bytes: S::u16s = words.bitcast();
            (dot_products::<S>(bytes & 0xFF, even) + dot_products::<S>(bytes >> 8, odd))
                .cast_signed()
                .to_float()
        },
    );
}

#[inline(always)]
fn of_fields<S: Simd, const FROM: u8, const TO: u8>(simd: S, &grey: &Grey, call: Call<'_>) {
    let weights = [0, 1, 2]
        .map(|i| grey.weights[i] as f32 / (1_u64 << grey.masks[i].trailing_zeros()) as f32);
    grey.run::<S, TO>(
        simd,
        call,
        FROM,
        #[inline(always)]
        |words| {
            let code =
                inlined!(|i: usize| (words & grey.masks[i]).cast_signed().to_float::<S::f32s>());
            code(2).mul_add(
                weights[2],
                code(1).mul_add(weights[1], code(0) * weights[0]),
            )
        },
    );
}
