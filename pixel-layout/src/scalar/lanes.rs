//! The arithmetic in which formulas are written, so that one body serves a number and a vector.

use super::each;
use crate::number::clamp_unit;
use core::ops::{Add, Div, Mul, Sub};

/// A way to compute: on [`One`] value at a time, or on the vectors of a SIMD level. All give the same bits.
pub(crate) trait Lanes: Copy {
    type Real: Copy
        + Add<Output = Self::Real>
        + Sub<Output = Self::Real>
        + Mul<Output = Self::Real>
        + Div<Output = Self::Real>
        + Sub<f32, Output = Self::Real>
        + Mul<f32, Output = Self::Real>
        + Div<f32, Output = Self::Real>;

    /// `value` in every lane.
    fn real(self, value: f32) -> Self::Real;
    /// `a × b + c`, rounded once.
    fn fused(self, a: Self::Real, b: Self::Real, c: Self::Real) -> Self::Real;
    /// Clamps to [0, 1]; NaN gives 0.
    fn clamp_unit(self, value: Self::Real) -> Self::Real;
    /// The larger of two values, of which neither is NaN.
    fn larger(self, a: Self::Real, b: Self::Real) -> Self::Real;
    /// The square root.
    fn root(self, value: Self::Real) -> Self::Real;
    /// The first of `choices` where `a < b`, and else the second.
    fn if_less(self, a: Self::Real, b: Self::Real, choices: [Self::Real; 2]) -> Self::Real;
    fn if_zero(self, value: Self::Real, choices: [Self::Real; 2]) -> Self::Real;
    fn if_finite(self, value: Self::Real, choices: [Self::Real; 2]) -> Self::Real;
    /// The value itself. Lanes of several vectors finish all of them here, before any goes on.
    #[inline(always)]
    fn in_step(self, value: Self::Real) -> Self::Real {
        value
    }
    /// The float whose bits are `factor × bits + offset`, where `bits` are those of `value`.
    fn scale_bits(self, value: Self::Real, factor_and_offset: [f32; 2]) -> Self::Real;
    /// Clamps to [0, `most`]; NaN gives 0.
    #[cfg(feature = "color")]
    fn clamp_to(self, value: Self::Real, most: f32) -> Self::Real;
    /// A whole `e` and an `m` from √½ to √2, of which a positive normal value is `2^e × m`.
    #[cfg(feature = "color")]
    fn split_exponent(self, value: Self::Real) -> [Self::Real; 2];
    /// The float whose sign and exponent are the low nine bits of `value`, and whose mantissa is 0.
    #[cfg(feature = "color")]
    fn power_of_two(self, value: Self::Real) -> Self::Real;
}

/// The bits of the least `m` that [`Lanes::split_exponent`] gives.
#[cfg(feature = "color")]
pub(crate) const LEAST_MANTISSA: u32 = core::f32::consts::FRAC_1_SQRT_2.to_bits();

/// A polynomial in `x` by Horner's rule. The first coefficient is for the highest power.
#[inline(always)]
pub(super) fn polynomial<L: Lanes, const N: usize>(
    on: L,
    x: L::Real,
    coefficients: [f32; N],
) -> L::Real {
    let mut sum = on.real(coefficients[0]);
    each!(i in 1..N => { sum = on.fused(sum, x, on.real(coefficients[i])) });
    sum
}

/// The scalar rule's lanes.
#[derive(Clone, Copy)]
pub(crate) struct One;

impl Lanes for One {
    type Real = f32;

    #[inline(always)]
    fn real(self, value: f32) -> f32 {
        value
    }

    #[inline(always)]
    fn fused(self, a: f32, b: f32, c: f32) -> f32 {
        // The C library's `fmaf` is quick in any build, but very slow on an x86 CPU without FMA.
        #[cfg(feature = "std")]
        if const { cfg!(unoptimized) || !cfg!(any(target_arch = "x86", target_arch = "x86_64")) } {
            return a.mul_add(b, c);
        }
        libm::fmaf(a, b, c)
    }

    #[inline(always)]
    fn clamp_unit(self, value: f32) -> f32 {
        clamp_unit(value)
    }

    #[inline(always)]
    fn larger(self, a: f32, b: f32) -> f32 {
        a.max(b)
    }

    #[inline(always)]
    fn root(self, value: f32) -> f32 {
        libm::sqrtf(value)
    }

    #[inline(always)]
    fn if_less(self, a: f32, b: f32, [then, otherwise]: [f32; 2]) -> f32 {
        if a < b { then } else { otherwise }
    }

    #[inline(always)]
    fn if_zero(self, value: f32, [then, otherwise]: [f32; 2]) -> f32 {
        if value == 0.0 { then } else { otherwise }
    }

    #[inline(always)]
    fn if_finite(self, value: f32, [then, otherwise]: [f32; 2]) -> f32 {
        if value.is_finite() { then } else { otherwise }
    }

    #[inline(always)]
    fn scale_bits(self, value: f32, [factor, offset]: [f32; 2]) -> f32 {
        f32::from_bits(self.fused(value.to_bits().cast_signed() as f32, factor, offset) as u32)
    }

    #[cfg(feature = "color")]
    #[inline(always)]
    fn clamp_to(self, value: f32, most: f32) -> f32 {
        // Compares bits, as on aarch64 a choice between floats may let a signalling NaN through.
        let is_kept = value.to_bits() <= f32::INFINITY.to_bits();
        if is_kept { value.min(most) } else { 0.0 }
    }

    #[cfg(feature = "color")]
    #[inline(always)]
    fn split_exponent(self, value: f32) -> [f32; 2] {
        let bits = value.to_bits().wrapping_sub(LEAST_MANTISSA);
        [
            (bits.cast_signed() >> 23) as f32,
            f32::from_bits((bits & 0x7F_FFFF) + LEAST_MANTISSA),
        ]
    }

    #[cfg(feature = "color")]
    #[inline(always)]
    fn power_of_two(self, value: f32) -> f32 {
        f32::from_bits(value.to_bits() << 23)
    }
}
