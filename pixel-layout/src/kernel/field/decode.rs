//! For each encoding, the way from a field to lanes of `f32`. Normalised fields have at most 24 bits.

use super::{Batch, load_batch, map};
use crate::kernel::instructions::{from_halves, load_part};
use crate::scalar::low_bits;
use crate::scalar::shared_exponent::EXPONENT_SHIFT;
use fearless_simd::prelude::*;

/// The field that is read.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub(super) shift: u8,
    pub(super) bits: u8,
    pub(super) is_legacy: bool,
}

impl Source {
    #[inline(always)]
    fn codes<S: Simd>(self, words: S::u32s) -> S::u32s {
        (words >> u32::from(self.shift)) & low_bits(self.bits.into())
    }
}

pub(super) trait Decoder {
    /// The bytes of a word.
    const WIDTH: u8;
    /// How many factors of a [`Scale`](super::Scale) apply: two to a numerator, and one to a value.
    const FACTORS: usize;

    fn decode<S: Simd>(simd: S, field: Source, words: &[u8]) -> Batch<S::f32s>;
}

macro_rules! decoders {
    ($($(#[$doc:meta])* $name:ident $(<$generic:ident>)?: $width:expr, $factors:expr, |$simd:ident, $field:pat_param, $words:ident| $body:expr;)*) => {$(
        $(#[$doc])*
        pub(super) struct $name $(<const $generic: u8>)?;

        impl $(<const $generic: u8>)? Decoder for $name $(<$generic>)? {
            const WIDTH: u8 = $width;
            const FACTORS: usize = $factors;

            #[inline(always)]
            fn decode<S: Simd>($simd: S, $field: Source, $words: &[u8]) -> Batch<S::f32s> {
                $body
            }
        }
    )*};
}

decoders! {
    /// An unsigned field that fills its word.
    Whole<WIDTH>: WIDTH, 2, |simd, _, words| {
        map!(codes in load_batch(simd, words) => codes.cast_signed().to_float())
    };
    Unsigned<WIDTH>: WIDTH, 2, |simd, field, words| {
        map!(words in load_batch(simd, words) => field.codes::<S>(words).cast_signed().to_float())
    };
    /// The legacy rule's numerator is `2 × code + 1`. The modern one has two codes for −1.
    Signed<WIDTH>: WIDTH, 2, |simd, field, words| {
        let (bits, legacy) = (u32::from(field.bits), u32::from(field.is_legacy));
        let (up, down) = (32 - u32::from(field.shift) - bits, 32 - bits - legacy);
        let least = -low_bits(bits + legacy - 1).cast_signed();
        map!(words in load_batch(simd, words) => {
            (((words << up).cast_signed() >> down) | legacy.cast_signed()).max(least).to_float()
        })
    };
    /// An `f32`, which is scaled if `FACTORS` is 1.
    Float<FACTORS>: 4, FACTORS as usize, |simd, _, words| {
        map!(words in load_batch(simd, words) => S::f32s::from_bits(words))
    };
    Half: 2, 1, |simd, _, words| {
        map!(i in [0, 1, 2, 3] => from_halves(simd, load_part::<S, _, 2>(simd, &words[i * S::u8s::LEN / 2..])))
    };
    /// A float without a sign is a half float without its sign bit and its lowest bits.
    SmallFloat: 4, 1, |simd, field, words| {
        let lift = 1 << 15_u8.saturating_sub(field.bits);
        let [a, b, c, d] = map!(words in load_batch(simd, words) => field.codes::<S>(words));
        let (first, second) = (a.relaxed_narrow(b) * lift, c.relaxed_narrow(d) * lift);
        let upper = inlined!(|halves: S::u16s| load_part::<S, _, 2>(simd, &halves.to_bytes().as_slice()[S::u8s::LEN / 2..]));
        map!(halves in [first, upper(first), second, upper(second)] => from_halves(simd, halves))
    };
    /// A mantissa's step is `2^(exponent − 24)`.
    SharedExponent: 4, 1, |simd, field, words| {
        map!(words in load_batch(simd, words) => {
            let step = S::f32s::from_bits(((words >> EXPONENT_SHIFT) + (127 - 24)) << 23);
            field.codes::<S>(words).cast_signed().to_float::<S::f32s>() * step
        })
    };
}
