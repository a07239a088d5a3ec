//! The formulas of `scalar` on vectors.

use super::instructions::{clamp_unit, fused};
use crate::scalar::Lanes;
use fearless_simd::prelude::*;

impl<S: Simd> Lanes for S {
    type Real = S::f32s;

    #[inline(always)]
    fn real(self, value: f32) -> S::f32s {
        S::f32s::splat(self, value)
    }

    #[inline(always)]
    fn fused(self, a: S::f32s, b: S::f32s, c: S::f32s) -> S::f32s {
        fused(self, a, b, c)
    }

    #[inline(always)]
    fn clamp_unit(self, value: S::f32s) -> S::f32s {
        clamp_unit(self, value)
    }

    #[inline(always)]
    fn larger(self, a: S::f32s, b: S::f32s) -> S::f32s {
        a.max(b)
    }

    #[inline(always)]
    fn root(self, value: S::f32s) -> S::f32s {
        value.sqrt()
    }

    #[inline(always)]
    fn if_less(self, a: S::f32s, b: S::f32s, [then, otherwise]: [S::f32s; 2]) -> S::f32s {
        a.simd_lt(b).select(then, otherwise)
    }

    #[inline(always)]
    fn if_zero(self, value: S::f32s, [then, otherwise]: [S::f32s; 2]) -> S::f32s {
        value.simd_eq(0.0).select(then, otherwise)
    }

    #[inline(always)]
    fn if_finite(self, value: S::f32s, [then, otherwise]: [S::f32s; 2]) -> S::f32s {
        value.is_finite().select(then, otherwise)
    }

    #[inline(always)]
    fn scale_bits(self, value: S::f32s, [factor, offset]: [f32; 2]) -> S::f32s {
        let bits = self.fused(
            value.to_bits().cast_signed().to_float(),
            self.real(factor),
            self.real(offset),
        );
        S::f32s::from_bits(bits.to_int::<S::i32s>().cast_unsigned())
    }

    #[cfg(feature = "color")]
    #[inline(always)]
    fn clamp_to(self, value: S::f32s, most: f32) -> S::f32s {
        super::instructions::max_or(self, value, self.real(0.0)).min(most)
    }

    #[cfg(feature = "color")]
    #[inline(always)]
    fn split_exponent(self, value: S::f32s) -> [S::f32s; 2] {
        use crate::scalar::LEAST_MANTISSA;
        let bits = value.to_bits() - LEAST_MANTISSA;
        [
            (bits.cast_signed() >> 23).to_float(),
            S::f32s::from_bits((bits & 0x7F_FFFF) + LEAST_MANTISSA),
        ]
    }

    #[cfg(feature = "color")]
    #[inline(always)]
    fn power_of_two(self, value: S::f32s) -> S::f32s {
        S::f32s::from_bits(value.to_bits() << 23)
    }
}
