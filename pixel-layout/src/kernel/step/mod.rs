//! Steps: the stages, on planes of `f32` where they lie. Each mirrors its formula in `scalar`, operation
//! by operation.

pub(crate) mod color;
mod dither;
mod mix;
mod shared_exponent;
mod srgb;

pub(crate) use color::index_to_color;
pub(crate) use dither::dither;
pub(crate) use shared_exponent::share_exponent;

use super::instructions::{load, store};
use super::{Call, Kernel, Loop};
use crate::scalar::Step;
use fearless_simd::prelude::*;

/// A step, and a bit for each plane that it changes.
type Settings = (Step, u8);

/// The loop of a step that changes `planes`. Unpremultiplying bytes has only its fused one.
pub(crate) const fn step(step: Step, planes: u8) -> Option<Loop> {
    let kernel: Kernel<Settings> = match step {
        Step::FromInks { .. } => entry!(Settings, mix::from_inks, only AVX2),
        Step::Swizzle(_) => color::swizzle,
        Step::ToLinear => entry!(Settings, srgb::to_linear, from AVX2),
        Step::Unpremultiply => entry!(Settings, color::unpremultiply, only AVX2),
        Step::UnpremultiplyBytes => return None,
        Step::Scale => entry!(Settings, color::scale, only AVX2),
        Step::Clamp => entry!(Settings, color::clamp, only AVX2),
        Step::Map => entry!(Settings, color::map, only AVX2),
        Step::Premultiply => entry!(Settings, color::premultiply, only AVX2),
        Step::Over(_) => entry!(Settings, color::over, only AVX2),
        Step::FromLinear => entry!(Settings, srgb::from_linear, from AVX2),
        Step::Sum(_) | Step::Mean(_) => entry!(Settings, mix::luminance, only AVX2),
        Step::ToInks { .. } => entry!(Settings, mix::to_inks, only AVX2),
        Step::FindEntry => entry!(Settings, color::find_entry, only AVX2),
    };
    Some(Loop::Step(kernel, (step, planes)))
}

/// The first `K` planes of a step's block.
#[inline(always)]
fn planes<const K: usize>(call: Call<'_>) -> [&mut [u8]; K] {
    super::transpose::planes_mut(call.output, 4 * call.spacing[1], 4 * call.pixels)
}

/// Hands `change` each plane that has its bit in `chosen`, with its number.
#[inline(always)]
fn each_plane(call: Call<'_>, chosen: u8, mut change: impl FnMut(usize, &mut [u8])) {
    let mut rest = chosen;
    while rest != 0 {
        let plane = rest.trailing_zeros() as usize;
        change(
            plane,
            &mut call.output[4 * plane * call.spacing[1]..][..4 * call.pixels],
        );
        rest &= rest - 1;
    }
}

/// Replaces each vector of a plane by what `change` makes of it.
#[inline(always)]
pub(crate) fn update<S: Simd>(simd: S, plane: &mut [u8], change: impl Fn(S::f32s) -> S::f32s) {
    for lanes in plane.chunks_exact_mut(S::u8s::LEN) {
        store::<S>(change(load(simd, lanes)), lanes);
    }
}

/// Hands `change` a vector of each plane, and stores the first `OUTPUTS` that it leaves.
#[inline(always)]
pub(crate) fn update_all<S: Simd, const K: usize, const OUTPUTS: usize>(
    simd: S,
    mut planes: [&mut [u8]; K],
    change: impl Fn([S::f32s; K]) -> [S::f32s; OUTPUTS],
) {
    let (len, step) = (planes[0].len(), S::u8s::LEN);
    for plane in &mut planes {
        *plane = &mut core::mem::take(plane)[..len];
    }
    for i in 0..len / step {
        let mut vectors = [S::f32s::splat(simd, 0.0); K];
        for (vector, plane) in vectors.iter_mut().zip(&planes) {
            *vector = load(simd, &plane[i * step..]);
        }
        for (vector, plane) in change(vectors).into_iter().zip(&mut planes) {
            store::<S>(vector, &mut plane[i * step..]);
        }
    }
}
