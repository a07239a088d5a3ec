//! The luminance of three unsigned fields in one word, to an unsigned field of up to 16 bits.
//!
//! The weighted sum is a whole number below 2^24, so any order of adding gives the same `f32`. Bytes take
//! two dot products for it, and other fields a masked multiplication each.

use crate::kernel::field::{Batch, Outlet, each_batch, load_batch, map};
use crate::kernel::instructions::{dot_products, fused, nearest_bytes, store};
use crate::kernel::{Call, Gather, Kernel, Loop};
use crate::scalar::stage::{ROUND_F32, split_ratio};
use crate::scalar::{each, low_bits};
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct Grey {
    outlet: Outlet,
    masks: [u32; 3],
    /// What each field's code adds to the sum: 0 for one that is missing.
    weights: [u32; 3],
    /// The sum of white, as the two terms of its reciprocal. They round as a division by it does.
    reciprocal: [f32; 2],
    unit: u16,
}

impl Grey {
    /// For words of `width` bytes, and a field of `bits` bits. Words of three overrun the input.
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
            (3, 1, 8) if are_bytes => entry!(Grey, of_bytes::<_, true, 1>),
            (4, 1, 8) if are_bytes => entry!(Grey, of_bytes::<_, false, 1>),
            (4, 2, _) if are_bytes => entry!(Grey, of_bytes::<_, false, 2>, up to AVX2),
            (2, 1, 8) => entry!(Grey, of_fields::<_, 2, 1>, up to AVX2),
            (2, 2, _) => entry!(Grey, of_fields::<_, 2, 2>, up to AVX2),
            (4, 1, 8) if is_positive => entry!(Grey, of_fields::<_, 4, 1>, up to AVX2),
            (4, 2, _) if is_positive => entry!(Grey, of_fields::<_, 4, 2>, up to AVX2),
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

    /// Stores the luminance of a batch of sums.
    #[inline(always)]
    fn store<S: Simd, const TO: u8>(self, simd: S, sums: Batch<S::f32s>, target: &mut [u8]) {
        let (high, low) = (S::f32s::splat(simd, self.reciprocal[0]), self.reciprocal[1]);
        let values = map!(sum in sums => fused(simd, sum, high, sum * low));
        // Only a plain sum of the colours can pass white.
        if const { TO == 1 } {
            return store::<S>(nearest_bytes(simd, values), target);
        }
        let unit = S::f32s::splat(simd, self.unit.into());
        let round = S::f32s::splat(simd, ROUND_F32);
        let codes =
            map!(lanes in values => fused(simd, lanes.min(1.0), unit, round).to_bits() & 0xFFFF);
        self.outlet.store::<S, 2>(simd, codes, target);
    }
}

#[inline(always)]
fn of_bytes<S: Simd, const ARE_THREE: bool, const TO: u8>(simd: S, &grey: &Grey, call: Call<'_>) {
    // The weights of the even bytes, and of the odd ones.
    let mut weights = [0; 2];
    each!(i in 0..3 => {
        let byte = grey.masks[i].trailing_zeros() / 8 % 4;
        weights[byte as usize % 2] += grey.weights[i] << (byte / 2 * 16);
    });
    let even = S::u32s::splat(simd, weights[0]).bitcast();
    let odd = S::u32s::splat(simd, weights[1]).bitcast();
    let gather = Gather {
        size: if ARE_THREE { 3 } else { 4 },
        ..Gather::NONE
    };
    gather.each_batch::<S, ARE_THREE>(simd, call, TO, #[inline(always)] |pixels, target| {
        let sums = map!(words in pixels => {
            let bytes: S::u16s = words.bitcast();
            (dot_products::<S>(bytes & 0xFF, even) + dot_products::<S>(bytes >> 8, odd)).cast_signed().to_float()
        });
        grey.store::<S, TO>(simd, sums, target);
    });
}

#[inline(always)]
fn of_fields<S: Simd, const FROM: u8, const TO: u8>(simd: S, &grey: &Grey, call: Call<'_>) {
    let weight =
        |i: usize| grey.weights[i] as f32 / (1_u64 << grey.masks[i].trailing_zeros()) as f32;
    let weights = [weight(0), weight(1), weight(2)];
    each_batch::<S>(
        call,
        [FROM, TO],
        #[inline(always)]
        |source, target| {
            let sums = map!(words in load_batch(simd, source) => {
                let code = inlined!(|i: usize| (words & grey.masks[i]).cast_signed().to_float::<S::f32s>());
                code(2).mul_add(weights[2], code(1).mul_add(weights[1], code(0) * weights[0]))
            });
            grey.store::<S, TO>(simd, sums, target);
        },
    );
}
