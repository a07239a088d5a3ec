//! The luminance of three unsigned fields in one word, to an unsigned field of up to 16 bits.
//!
//! The weighted sum is a whole number below 2^24, so any order of adding gives the same `f32`. Bytes take
//! two dot products for it, and other fields a masked multiplication each.

use crate::kernel::field::{Outlet, each_batch, load_batch, map};
use crate::kernel::instructions::{dot_products, fused};
use crate::kernel::{Call, Loop};
use crate::scalar::stage::{ROUND_F32, split_ratio};
use crate::scalar::{each, low_bits};
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct Grey {
    width: u8,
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
    pub(crate) const fn new(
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
        // A field is converted where it lies, as a signed number.
        if !are_bytes && (masks[0] | masks[1] | masks[2]) >> 31 != 0 {
            return None;
        }
        let settings = Self {
            width: width as u8,
            outlet: outlet.prepared(),
            masks,
            weights,
            reciprocal: split_ratio(1.0, whole, 0),
            unit: low_bits(bits) as u16,
        };
        Some(Loop::Grey(
            if are_bytes {
                entry!(Grey, of_bytes)
            } else {
                entry!(Grey, of_fields)
            },
            settings,
        ))
    }

    #[inline(always)]
    fn run<S: Simd>(self, simd: S, call: Call<'_>, sum: impl Fn(S::u32s) -> S::f32s) {
        let [high, low] = self.reciprocal;
        let (high, unit, round) = (
            S::f32s::splat(simd, high),
            S::f32s::splat(simd, self.unit.into()),
            S::f32s::splat(simd, ROUND_F32),
        );
        each_batch::<S>(
            call,
            [self.width, self.outlet.width],
            #[inline(always)]
            |source, target| {
                let codes = map!(words in load_batch(simd, source) => {
                    let sum = sum(words);
                    // Only a plain sum of the colours can pass white.
                    (fused(simd, fused(simd, sum, high, sum * low), unit, round).to_bits() - ROUND_F32.to_bits()).min(u32::from(self.unit))
                });
                self.outlet.store(simd, codes, target);
            },
        );
    }
}

#[inline(always)]
fn of_bytes<S: Simd>(simd: S, &grey: &Grey, call: Call<'_>) {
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
    grey.run(
        simd,
        call,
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
fn of_fields<S: Simd>(simd: S, &grey: &Grey, call: Call<'_>) {
    let weights = [0, 1, 2]
        .map(|i| grey.weights[i] as f32 / (1_u64 << grey.masks[i].trailing_zeros()) as f32);
    grey.run(
        simd,
        call,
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
