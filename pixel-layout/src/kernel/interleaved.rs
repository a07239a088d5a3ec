//! Lanes of four vectors, for long formulas.
//!
//! In a curve each operation waits for the one before it, and a CPU does not look far enough ahead to reach the
//! next vector's. Here the operations of four vectors take turns, which keeps its units busy.

use super::instructions::{load, store};
use crate::scalar::{Lanes, each};
use core::ops::{Add, Div, Mul, Sub};
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(super) struct Interleaved<S>(pub(super) S);

#[derive(Clone, Copy)]
pub(super) struct Four<V>(pub(super) [V; 4]);

/// The [`Four`] of what `$body` gives, where each name stands for one of its vectors in turn.
macro_rules! each_vector {
    ($($name:ident),* => $body:expr) => {
        Four(crate::kernel::field::map!(_i in [0, 1, 2, 3] => { $(let $name = $name.0[_i];)* $body }))
    };
}

impl<S: Simd> Interleaved<S> {
    /// The values at the start of `bytes`.
    #[inline(always)]
    pub(super) fn load(self, bytes: &[u8]) -> Four<S::f32s> {
        let (bytes, parts) = (&bytes[..4 * S::u8s::LEN], Four([0, 1, 2, 3]));
        each_vector!(parts => load(self.0, &bytes[parts * S::u8s::LEN..]))
    }

    /// Hands `change` the values of each plane, and stores what it makes of them.
    #[inline(always)]
    pub(super) fn update<const K: usize>(
        self,
        planes: [&mut [u8]; K],
        change: impl Fn([Four<S::f32s>; K]) -> [Four<S::f32s>; K],
    ) {
        let (len, parts) = (S::u8s::LEN, Four([0, 1, 2, 3]));
        each!(batch in 0..planes[0].len() / (4 * len) => {
            let (mut values, start) = ([self.real(0.0); K], 4 * len * batch);
            each!(k in 0..K => { values[k] = self.load(&planes[k][start..]) });
            let results = change(values);
            each!(k in 0..K => {
                let (values, bytes) = (results[k], &mut planes[k][start..][..4 * len]);
                each_vector!(values, parts => store::<S>(values, &mut bytes[parts * len..]));
            });
        });
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),+) => {$(
        impl<V: Copy + $operator<Output = V>> $operator for Four<V> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, right: Self) -> Self {
                let left = self;
                each_vector!(left, right => left.$method(right))
            }
        }

        impl<V: Copy + $operator<f32, Output = V>> $operator<f32> for Four<V> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, right: f32) -> Self {
                let left = self;
                each_vector!(left => left.$method(right))
            }
        }
    )+};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd> Lanes for Interleaved<S> {
    type Real = Four<S::f32s>;

    #[inline(always)]
    fn real(self, value: f32) -> Self::Real {
        Four([self.0.real(value); 4])
    }

    #[inline(always)]
    fn fused(self, a: Self::Real, b: Self::Real, c: Self::Real) -> Self::Real {
        each_vector!(a, b, c => self.0.fused(a, b, c))
    }

    #[inline(always)]
    fn clamp_unit(self, value: Self::Real) -> Self::Real {
        each_vector!(value => self.0.clamp_unit(value))
    }

    #[inline(always)]
    fn larger(self, a: Self::Real, b: Self::Real) -> Self::Real {
        each_vector!(a, b => self.0.larger(a, b))
    }

    #[inline(always)]
    fn root(self, value: Self::Real) -> Self::Real {
        each_vector!(value => self.0.root(value))
    }

    #[inline(always)]
    fn if_less(
        self,
        a: Self::Real,
        b: Self::Real,
        [then, otherwise]: [Self::Real; 2],
    ) -> Self::Real {
        each_vector!(a, b, then, otherwise => self.0.if_less(a, b, [then, otherwise]))
    }

    #[inline(always)]
    fn if_zero(self, value: Self::Real, [then, otherwise]: [Self::Real; 2]) -> Self::Real {
        each_vector!(value, then, otherwise => self.0.if_zero(value, [then, otherwise]))
    }

    #[inline(always)]
    fn if_finite(self, value: Self::Real, [then, otherwise]: [Self::Real; 2]) -> Self::Real {
        each_vector!(value, then, otherwise => self.0.if_finite(value, [then, otherwise]))
    }

    /// To save registers, LLVM would take one vector through the whole formula and then the next.
    #[inline(always)]
    fn in_step(self, value: Self::Real) -> Self::Real {
        core::hint::black_box(value)
    }

    #[inline(always)]
    fn scale_bits(self, value: Self::Real, factor_and_offset: [f32; 2]) -> Self::Real {
        each_vector!(value => self.0.scale_bits(value, factor_and_offset))
    }

    #[cfg(feature = "color")]
    #[inline(always)]
    fn clamp_to(self, value: Self::Real, most: f32) -> Self::Real {
        each_vector!(value => self.0.clamp_to(value, most))
    }

    #[cfg(feature = "color")]
    #[inline(always)]
    fn split_exponent(self, value: Self::Real) -> [Self::Real; 2] {
        let parts = each_vector!(value => self.0.split_exponent(value));
        [
            each_vector!(parts => parts[0]),
            each_vector!(parts => parts[1]),
        ]
    }

    #[cfg(feature = "color")]
    #[inline(always)]
    fn power_of_two(self, value: Self::Real) -> Self::Real {
        each_vector!(value => self.0.power_of_two(value))
    }
}
