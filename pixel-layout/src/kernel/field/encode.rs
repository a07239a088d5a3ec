//! For each encoding, the way from lanes of `f32` to the nearest code of a field: a float, or a
//! normalised field of up to 16 bits by the modern rule.

use super::{Batch, Outlet, map};
use crate::kernel::instructions::{
    clamp_unit, fused, max_or, nearest_bytes, round_to_small_float, store, to_halves,
};
use crate::scalar::low_bits;
use crate::scalar::stage::ROUND_F32;
use fearless_simd::prelude::*;

/// The field that is written.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub(super) outlet: Outlet,
    pub(super) bits: u8,
}

impl Target {
    /// The bits of an `f32`'s mantissa that this float lacks. Five of its own are its exponent.
    #[inline(always)]
    fn dropped_bits(self) -> u32 {
        23 + 5 - u32::from(self.bits)
    }
}

pub(super) trait Encoder {
    /// The bytes of a word.
    const WIDTH: u8;

    fn encode<S: Simd>(simd: S, field: Target, values: Batch<S::f32s>, words: &mut [u8]);
}

macro_rules! encoders {
    ($($(#[$doc:meta])* $name:ident $(<$generic:ident>)?: $width:expr, |$simd:pat_param, $field:pat_param, $values:ident, $words:ident| $body:expr;)*) => {$(
        $(#[$doc])*
        pub(super) struct $name $(<const $generic: u8>)?;

        impl $(<const $generic: u8>)? Encoder for $name $(<$generic>)? {
            const WIDTH: u8 = $width;

            #[inline(always)]
            fn encode<S: Simd>($simd: S, $field: Target, $values: Batch<S::f32s>, $words: &mut [u8]) {
                $body
            }
        }
    )*};
}

/// The nearest whole number to `values × unit`, in the bits of `mask`. The fused multiplication rounds
/// once, where a separate one would twice.
#[inline(always)]
pub(crate) fn nearest<S: Simd>(simd: S, values: S::f32s, unit: f32, mask: u32) -> S::u32s {
    let unit = S::f32s::splat(simd, unit);
    fused(simd, values, unit, S::f32s::splat(simd, ROUND_F32)).to_bits() & mask
}

encoders! {
    /// An unsigned field that fills a byte.
    Byte: 1, |simd, _, values, words| {
        store::<S>(nearest_bytes(simd, map!(lanes in values => clamp_unit(simd, lanes))), words)
    };
    Unsigned<WIDTH>: WIDTH, |simd, field, values, words| {
        let unit = low_bits(field.bits.into());
        let codes = map!(lanes in values => nearest(simd, clamp_unit(simd, lanes), unit as f32, unit));
        field.outlet.store::<S, WIDTH>(simd, codes, words)
    };
    Signed<WIDTH>: WIDTH, |simd, field, values, words| {
        let (mask, zero) = (low_bits(field.bits.into()), S::f32s::splat(simd, 0.0));
        let codes = map!(lanes in values => {
            nearest(simd, lanes.is_nan().select(zero, lanes).max(-1.0).min(1.0), (mask >> 1) as f32, mask)
        });
        field.outlet.store::<S, WIDTH>(simd, codes, words)
    };
    Float: 4, |_, _, values, words| {
        map!(i in [0, 1, 2, 3] => store::<S>(values[i], &mut words[i * S::u8s::LEN..]));
    };
    /// A half float that fills its word.
    WholeHalf: 2, |simd, _, values, words| {
        let len = S::u8s::LEN / 2;
        map!(i in [0, 1, 2, 3] => {
            words[i * len..][..len].copy_from_slice(&to_halves(simd, values[i]).to_bytes().as_slice()[..len])
        });
    };
    Half: 4, |simd, field, values, words| {
        field.outlet.store::<S, 4>(simd, map!(lanes in values => to_halves(simd, lanes).widen().0), words)
    };
    UnsignedFloat: 4, |simd, field, values, words| {
        let (dropped, zero) = (field.dropped_bits(), S::f32s::splat(simd, 0.0));
        let infinity = S::u32s::splat(simd, 31 << (field.bits - 5));
        let largest = f32::from_bits(65536_f32.to_bits() - (1 << dropped));
        let codes = map!(lanes in values => {
            let finite = round_to_small_float(simd, max_or(simd, lanes, zero).min(largest), dropped);
            lanes.simd_lt(f32::INFINITY).select(finite, infinity - lanes.is_nan().to_vector().cast_unsigned())
        });
        field.outlet.store::<S, 4>(simd, codes, words)
    };
    /// An unsigned float, for the values of an unsigned normalised field of up to 14 bits. None is a tie or out
    /// of range, and none but 0 is below the least normal one.
    UnsignedFloatOfFraction: 4, |simd, field, values, words| {
        // Subtracting `offset` changes the exponent's bias and adds half a step.
        let dropped = field.dropped_bits();
        let offset = ((127 - 15) << 23) - (1 << (dropped - 1));
        let codes = map!(lanes in values => (lanes.to_bits().max(offset) - offset) >> dropped);
        field.outlet.store::<S, 4>(simd, codes, words)
    };
}
