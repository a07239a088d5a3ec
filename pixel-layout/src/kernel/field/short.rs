//! From one unsigned normalised field of up to 16 bits to another, in 16-bit lanes.
//!
//! The code is lifted to the top of its lane, where a high multiplication scales it to the new width
//! with a fraction below. Five bits of 3 on their way to four: `0x1800` × `0xF7BE` is `0x1739`, or 1.45,
//! which rounds to 1. A wider result is the code followed by the code rescaled to the bits that are new,
//! as `2^m − 1 = (2^n − 1) × 2^(m − n) + 2^(m − n) − 1`. Tests show it exact for all widths and codes.
//!
//! Every other rounding drops the fraction. The factor then repeats the code, for bitwise rounding; is rounded up,
//! for truncating; or is 0, for a shift.

use super::{Inlet, Outlet, each_batch, load_batch, map};
use crate::Rounding;
use crate::kernel::instructions::{load, load_part, mul_high, store, unhoisted};
use crate::kernel::{Call, Kernel, Loop};
use crate::scalar::low_bits;
use crate::scalar::normalized::repeater;
use core::cmp::Ordering;
use fearless_simd::prelude::*;

/// From a code at the top of its lane to a narrower code, or to the new bits of a wider one.
#[derive(Clone, Copy)]
pub(crate) struct ShortScale {
    /// The factor of the high multiplication.
    pub(crate) factor: u16,
    /// The bits of the product below its whole number.
    fraction_bits: u8,
    pub(crate) drops_fraction: bool,
}

impl ShortScale {
    /// Whether 16-bit lanes are exact for these widths.
    pub(crate) const fn exists(from_bits: u32, to_bits: u32, rounding: Rounding) -> bool {
        // A factor that is rounded up adds less than the last bit of the fraction, which must not reach the next code.
        let fraction_bits = Self::fraction_bits(from_bits, to_bits, rounding);
        from_bits <= 16
            && to_bits <= 16
            && (!matches!(rounding, Rounding::Truncate) || fraction_bits >= from_bits)
    }

    /// The width that the multiplication scales a code to.
    const fn new_bits(from_bits: u32, to_bits: u32) -> u32 {
        if to_bits >= from_bits {
            to_bits - from_bits
        } else {
            to_bits
        }
    }

    /// As many bits of fraction as keep the factor below 2^16.
    const fn fraction_bits(from_bits: u32, to_bits: u32, rounding: Rounding) -> u32 {
        let rescaled = Self::new_bits(from_bits, to_bits);
        let shrinks =
            rescaled < from_bits && rescaled > 0 && !matches!(rounding, Rounding::Bitwise);
        (15 + shrinks as u32).saturating_sub(rescaled)
    }

    pub(crate) const fn new(from_bits: u32, to_bits: u32, rounding: Rounding) -> Self {
        debug_assert!(Self::exists(from_bits, to_bits, rounding));
        let (rescaled, unit) = (Self::new_bits(from_bits, to_bits), low_bits(from_bits));
        let fraction_bits = Self::fraction_bits(from_bits, to_bits, rounding);
        let scaled = low_bits(rescaled) << (fraction_bits + from_bits);
        let factor = match rounding {
            Rounding::Nearest => (scaled + unit / 2) / unit,
            Rounding::Truncate => scaled.div_ceil(unit),
            Rounding::Bitwise => repeater(from_bits, rescaled, 15) as u32,
            Rounding::Shift => 0,
        };
        Self {
            factor: factor as u16,
            fraction_bits: fraction_bits as u8,
            drops_fraction: !matches!(rounding, Rounding::Nearest),
        }
    }

    /// The half that rounds a product, or 0.
    #[inline(always)]
    fn half(self) -> u16 {
        (u16::from(!self.drops_fraction) << self.fraction_bits) >> 1
    }

    /// The result for one code.
    #[inline(always)]
    pub(crate) fn apply(self, top: u16) -> u16 {
        (((u32::from(top) * u32::from(self.factor)) >> 16) as u16 + self.half())
            >> self.fraction_bits
    }

    /// The whole numbers that products round to.
    #[inline(always)]
    pub(crate) fn rounded<S: Simd>(self, products: S::u16s) -> S::u16s {
        (products + self.half()) >> u32::from(self.fraction_bits)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct ShortField {
    inlet: Inlet,
    outlet: Outlet,
    from_bits: u8,
    to_bits: u8,
    rescale: ShortScale,
}

impl ShortField {
    pub(crate) const fn pass(
        inlet: Inlet,
        from_bits: u32,
        to_bits: u32,
        rounding: Rounding,
        outlet: Outlet,
    ) -> Loop {
        let settings = Self {
            inlet,
            outlet: outlet.prepared(),
            from_bits: from_bits as u8,
            to_bits: to_bits as u8,
            rescale: ShortScale::new(from_bits, to_bits, rounding),
        };
        let kernel: Kernel<Self> = match (inlet.width, outlet.width) {
            (2, 1) if from_bits == 16 && to_bits == 8 && matches!(rounding, Rounding::Nearest) => {
                entry!(ShortField, words_to_bytes)
            }
            (1, 1) => entry!(ShortField, rescale::<_, 1, 1>, up to AVX2),
            (1, 2) => entry!(ShortField, rescale::<_, 1, 2>, up to AVX2),
            (1, _) => entry!(ShortField, rescale::<_, 1, 4>, up to AVX2),
            (2, 1) => entry!(ShortField, rescale::<_, 2, 1>, up to AVX2),
            (2, 2) => entry!(ShortField, rescale::<_, 2, 2>),
            (2, _) => entry!(ShortField, rescale::<_, 2, 4>, up to AVX2),
            (_, 1) => entry!(ShortField, rescale::<_, 4, 1>, up to AVX2),
            (_, 2) => entry!(ShortField, rescale::<_, 4, 2>, up to AVX2),
            _ => entry!(ShortField, rescale::<_, 4, 4>, up to AVX2),
        };
        Loop::ShortField(kernel, settings)
    }
}

#[inline(always)]
fn rescale<S: Simd, const FROM: u8, const TO: u8>(simd: S, &field: &ShortField, call: Call<'_>) {
    let ShortField { inlet, outlet, .. } = field;
    let (from_bits, to_bits, rescale) = (field.from_bits, field.to_bits, field.rescale);
    let len = S::u8s::LEN;
    let lift = 1 << (16 - if FROM == 4 { 0 } else { inlet.shift } - from_bits);
    let mask = (low_bits(from_bits.into()) << (16 - from_bits)) as u16;
    let factor = S::u16s::splat(simd, rescale.factor);
    let factor = unhoisted(&factor);
    let code = inlined!(|top: S::u16s| top >> u32::from(16 - to_bits));
    let scaled = inlined!(|top: S::u16s| rescale.rounded::<S>(mul_high(simd, top, *factor)));
    each_batch::<S>(
        call,
        [FROM, TO],
        #[inline(always)]
        |source, target| {
            let (low, high): (S::u16s, S::u16s) = if const { FROM == 1 } {
                (
                    load_part::<S, S::u8s, 2>(simd, source).widen().0,
                    load_part::<S, S::u8s, 2>(simd, &source[len / 2..])
                        .widen()
                        .0,
                )
            } else if const { FROM == 2 } {
                (load(simd, source), load(simd, &source[len..]))
            } else {
                let [a, b, c, d] = map!(words in load_batch(simd, source) => (words >> u32::from(inlet.shift)) & 0xFFFF);
                (a.relaxed_narrow(b), c.relaxed_narrow(d))
            };
            let (low, high) = ((low * lift) & mask, (high * lift) & mask);
            let (low, high) = match to_bits.cmp(&from_bits) {
                Ordering::Less => (scaled(low), scaled(high)),
                Ordering::Equal => (code(low), code(high)),
                Ordering::Greater => (code(low) + scaled(low), code(high) + scaled(high)),
            };
            if const { TO == 1 } {
                outlet.store_words(simd, [outlet.placed::<S>(low.relaxed_narrow(high))], target);
            } else if const { TO == 2 } {
                let words = [outlet.placed::<S>(low), outlet.placed::<S>(high)];
                outlet.store_words(simd, words, target);
            } else {
                let ((a, b), (c, d)) = (low.widen(), high.widen());
                outlet.store::<S, 4>(simd, [a, b, c, d], target);
            }
        },
    );
}

/// From 16 bits to 8, where both fields fill their words, so nothing is lifted or masked.
#[inline(always)]
fn words_to_bytes<S: Simd>(simd: S, field: &ShortField, call: Call<'_>) {
    let factor = S::u16s::splat(simd, field.rescale.factor);
    let factor = unhoisted(&factor);
    each_batch::<S>(
        call,
        [2, 1],
        #[inline(always)]
        |source, target| {
            let scaled =
                inlined!(|words: &[u8]| (mul_high(simd, load(simd, words), *factor) + 128) >> 8);
            store::<S>(
                scaled(source).relaxed_narrow(scaled(&source[S::u8s::LEN..])),
                target,
            );
        },
    );
}
