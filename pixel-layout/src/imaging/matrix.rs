//! The colour matrix, and scale and bias.

use crate::kernel::instructions::fused;
use crate::kernel::step::{scale_plane, update_all};
use core::array::from_fn;
use fearless_simd::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ScaleAndBias {
    pub(crate) scale: [f32; 4],
    pub(crate) bias: [f32; 4],
}

impl ScaleAndBias {
    pub(crate) const NONE: Self = Self {
        scale: [1.0; 4],
        bias: [0.0; 4],
    };

    pub(crate) fn of(&self, rgba: [f32; 4]) -> [f32; 4] {
        from_fn(|i| rgba[i] * self.scale[i] + self.bias[i])
    }

    #[inline(always)]
    pub(super) fn apply<S: Simd>(&self, simd: S, planes: &mut [&mut [u8]; 4]) {
        for ((plane, scale), bias) in planes.iter_mut().zip(self.scale).zip(self.bias) {
            if (scale, bias) != (1.0, 0.0) {
                scale_plane(simd, plane, scale, bias);
            }
        }
    }
}

/// Column after column, as OpenGL stores it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Matrix(pub(crate) [f32; 16]);

impl Matrix {
    pub(crate) const IDENTITY: Self = Self([
        1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.,
    ]);

    pub(crate) fn from_fn(element: impl Fn(usize, usize) -> f32) -> Self {
        Self(from_fn(|i| element(i % 4, i / 4)))
    }

    pub(super) fn at(&self, row: usize, column: usize) -> f32 {
        self.0[4 * column + row]
    }

    pub(crate) fn transposed(&self) -> Self {
        Self::from_fn(|row, column| self.at(column, row))
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        Self::from_fn(|row, column| {
            (0..4)
                .map(|i| f64::from(self.at(row, i)) * f64::from(other.at(i, column)))
                .sum::<f64>() as f32
        })
    }

    /// The matrix and the scale and bias after it, in one pass.
    #[inline(always)]
    pub(super) fn apply<S: Simd>(
        &self,
        simd: S,
        after: &ScaleAndBias,
        planes: &mut [&mut [u8]; 4],
    ) {
        if *self == Self::IDENTITY {
            return after.apply(simd, planes);
        }
        let scaled = Self::from_fn(|row, column| after.scale[row] * self.at(row, column));
        let bias = after.bias;
        update_all(
            simd,
            planes.each_mut().map(|plane| &mut **plane),
            #[inline(always)]
            |rgba: [S::f32s; 4]| {
                let mut sums = rgba;
                for (row, sum) in sums.iter_mut().enumerate() {
                    *sum = S::f32s::splat(simd, bias[row]);
                    for column in [row, (row + 1) % 4, (row + 2) % 4, (row + 3) % 4] {
                        *sum = fused(
                            simd,
                            rgba[column],
                            S::f32s::splat(simd, scaled.at(row, column)),
                            *sum,
                        );
                    }
                }
                sums
            },
        );
    }
}
