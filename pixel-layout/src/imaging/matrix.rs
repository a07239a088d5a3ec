//! The colour matrix, and scale and bias.

use super::lanes::{every_pixel, map_vectors};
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
    pub(super) fn apply<S: Simd>(&self, simd: S, pixels: &mut [[f32; 4]]) {
        if *self != Self::NONE {
            let (scale, bias) = (every_pixel(simd, self.scale), every_pixel(simd, self.bias));
            map_vectors(
                simd,
                pixels,
                #[inline(always)]
                |rgba| rgba * scale + bias,
            );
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
    pub(super) fn apply<S: Simd>(&self, simd: S, after: &ScaleAndBias, pixels: &mut [[f32; 4]]) {
        if *self == Self::IDENTITY {
            return after.apply(simd, pixels);
        }
        // Diagonal n meets the pixel rotated by n channels, which takes three shuffles and not four.
        let diagonals: [[f32; 4]; 4] =
            from_fn(|n| from_fn(|row| after.scale[row] * self.at(row, (row + n) % 4)));
        let (d0, d1) = (
            every_pixel(simd, diagonals[0]),
            every_pixel(simd, diagonals[1]),
        );
        let (d2, d3) = (
            every_pixel(simd, diagonals[2]),
            every_pixel(simd, diagonals[3]),
        );
        let bias = every_pixel(simd, after.bias);
        map_vectors(
            simd,
            pixels,
            #[inline(always)]
            |rgba| {
                let gbar = rgba.slide_within_blocks::<1>(rgba);
                let barg = rgba.slide_within_blocks::<2>(rgba);
                let argb = rgba.slide_within_blocks::<3>(rgba);
                let half = gbar.mul_add_precise(d1, rgba.mul_add_precise(d0, bias));
                argb.mul_add_precise(d3, barg.mul_add_precise(d2, half))
            },
        );
    }
}
