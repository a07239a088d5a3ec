//! From one unsigned normalised field of up to 16 bits to another, in 16-bit lanes.
//!
//! The code is lifted to the top of its lane, where a high multiplication scales it to the new width
//! with a fraction below. Five bits of 3 on their way to four: `0x1800` × `0xF7BE` is `0x1739`, or 1.45,
//! which rounds to 1. A wider result is the code followed by the code rescaled to the bits that are new,
//! as `2^m − 1 = (2^n − 1) × 2^(m − n) + 2^(m − n) − 1`. Tests show it exact for all widths and codes.

use super::{Inlet, Outlet, each_batch, load_batch, map};
use crate::kernel::instructions::{load, load_part, mul_high, unhoisted};
use crate::kernel::{Call, Loop};
use crate::scalar::low_bits;
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct ShortField {
    inlet: Inlet,
    outlet: Outlet,
    from_bits: u8,
    to_bits: u8,
    factor: u16,
    /// The bits of the product below its whole number.
    fraction_bits: u8,
}

impl ShortField {
    pub(crate) const fn new(inlet: Inlet, from_bits: u32, to_bits: u32, outlet: Outlet) -> Loop {
        debug_assert!(from_bits <= 16 && to_bits <= 16);
        let rescaled = if to_bits >= from_bits {
            to_bits - from_bits
        } else {
            to_bits
        };
        // The factor has to stay below 2^16.
        let fraction_bits = if rescaled < from_bits && rescaled > 0 {
            16
        } else {
            15
        } - rescaled;
        let unit = low_bits(from_bits);
        let factor = ((low_bits(rescaled) << (fraction_bits + from_bits)) + unit / 2) / unit;
        let settings = Self {
            inlet,
            outlet: outlet.prepared(),
            from_bits: from_bits as u8,
            to_bits: to_bits as u8,
            factor: factor as u16,
            fraction_bits: fraction_bits as u8,
        };
        Loop::ShortField(entry!(ShortField, rescale), settings)
    }
}

#[inline(always)]
fn rescale<S: Simd>(simd: S, &field: &ShortField, call: Call<'_>) {
    let ShortField {
        inlet,
        outlet,
        from_bits,
        to_bits,
        ..
    } = field;
    let (len, fraction_bits) = (S::u8s::LEN, u32::from(field.fraction_bits));
    let in_lane = if inlet.width == 4 { 0 } else { inlet.shift };
    let (lift, top) = (
        1 << (16 - in_lane - from_bits),
        (low_bits(from_bits.into()) << (16 - from_bits)) as u16,
    );
    let (factor, half) = (
        S::u16s::splat(simd, field.factor),
        (1 << fraction_bits) >> 1,
    );
    let factor = unhoisted(&factor);
    each_batch::<S>(
        call,
        [inlet.width, outlet.width],
        #[inline(always)]
        |source, target| {
            let mut lanes: [S::u16s; 2] = if source.len() == 2 * len {
                [load(simd, source), load(simd, &source[len..])]
            } else if source.len() == len {
                [
                    load_part::<S, S::u8s, 2>(simd, source).widen().0,
                    load_part::<S, S::u8s, 2>(simd, &source[len / 2..])
                        .widen()
                        .0,
                ]
            } else {
                let [a, b, c, d] = map!(words in load_batch(simd, &source[..4 * len]) => (words >> u32::from(inlet.shift)) & 0xFFFF);
                [a.relaxed_narrow(b), c.relaxed_narrow(d)]
            };
            let tops = [(lanes[0] * lift) & top, (lanes[1] * lift) & top];
            for (lanes, top) in lanes.iter_mut().zip(tops) {
                *lanes = (mul_high(simd, top, *factor) + half) >> fraction_bits;
            }
            if to_bits >= from_bits {
                for (lanes, top) in lanes.iter_mut().zip(tops) {
                    *lanes += top >> u32::from(16 - to_bits);
                }
            }
            if target.len() == 4 * len {
                let ((a, b), (c, d)) = (lanes[0].widen(), lanes[1].widen());
                return outlet.store(simd, [a, b, c, d], target);
            }
            let [low, high] = [
                lanes[0] << outlet.shift as u32,
                lanes[1] << outlet.shift as u32,
            ];
            if target.len() == 2 * len {
                outlet.store_words(simd, [low.to_bytes(), high.to_bytes()], target);
            } else {
                outlet.store_words(simd, [low.relaxed_narrow(high)], target);
            }
        },
    );
}
