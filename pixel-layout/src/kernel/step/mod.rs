//! Steps: the stages, on planes of `f32` where they lie. The formulas are those of `scalar`.

#[cfg(feature = "color")]
mod color;
mod dither;
mod invert;
mod palette;
mod shared_exponent;

pub(crate) use dither::{dither, dither_offsets};
pub(crate) use invert::Invert;
pub(crate) use shared_exponent::share_exponent;

use super::instructions::{load, store};
use super::interleaved::Interleaved;
use super::{Kernel, Loop, Operands, StageLoops, members};
use crate::scalar::{Lanes, Step, each, mix, srgb, stage};
use fearless_simd::prelude::*;

/// A step, and a bit for each plane that it changes.
type Settings = (Step, u8);

pub(super) const FIND_ENTRY: Kernel<Settings> = entry!(Settings, palette::find_entry, only AVX2);

/// The loop of a step whose outputs are the five planes, or those of them that it needs.
///
/// A swizzle only renames planes, and unpremultiplying bytes has only its fused loop.
pub(crate) const fn step(step: Step, changed: u8, loops: Option<&StageLoops>) -> Option<Loop> {
    /// The kernel that runs `$body` for a step that matches `$step`.
    macro_rules! kernel {
        ($step:pat, $($levels:ident)+, |$simd:ident, $changed:pat_param, $operands:ident| $body:expr) => {{
            #[inline(always)]
            fn body<S: Simd>($simd: S, &(step, $changed): &Settings, $operands: &mut Operands<'_>) {
                if let $step = step { $body }
            }
            entry!(Settings, body, $($levels)+)
        }};
    }
    /// For a step that changes each plane by itself.
    macro_rules! on_each {
        ($($levels:ident)+, |$simd:ident, $stages:pat_param, $i:pat_param, $plane:ident| $body:expr) => {
            kernel!(Step::Scale | Step::Clamp | Step::Map | Step::ToLinear | Step::FromLinear, $($levels)+, |$simd, changed, operands| {
                for i in members(changed.into()) {
                    let ($stages, $i, $plane) = (operands.context.stages, i, &mut operands.outputs[i][..4 * operands.pixels]);
                    $body;
                }
            })
        };
    }
    /// For a step that reads all the listed planes, and replaces the first few of them.
    macro_rules! mixing {
        ($step:pat, [$($plane:literal),+], |$simd:ident, $values:pat_param| $body:expr) => {
            kernel!($step, only AVX2, |$simd, _, operands| {
                let planes = [$(&mut core::mem::take(&mut operands.outputs[$plane])[..4 * operands.pixels]),+];
                update_all($simd, planes, #[inline(always)] |$values| $body)
            })
        };
    }
    let kernel: Kernel<Settings> = match step {
        Step::Swizzle(_) | Step::UnpremultiplyBytes => return None,
        Step::ToLinear => {
            on_each!(from AVX2, |simd, _, _, plane| Interleaved(simd).update([plane], #[inline(always)] |[values]| [srgb::to_linear(Interleaved(simd), values)]))
        }
        Step::FromLinear => {
            on_each!(from AVX2, |simd, _, _, plane| update(simd, plane, inlined!(|values| srgb::from_linear(simd, values))))
        }
        Step::Clamp => {
            on_each!(only AVX2, |simd, _, _, plane| update(simd, plane, inlined!(|values| simd.clamp_unit(values))))
        }
        Step::Scale => {
            on_each!(only AVX2, |simd, stages, i, plane| scale_plane(simd, plane, stages.modes.scale[i], stages.modes.bias[i]))
        }
        Step::Map => on_each!(only AVX2, |simd, stages, i, plane| {
            let map = stages.color_maps[i];
            select_entries(simd, plane, map.len());
            look_up(plane, move |entry| map[entry].to_bits())
        }),
        Step::Floor { .. } => {
            kernel!(Step::Floor { bits, computed }, only AVX2, |simd, changed, operands| {
                for i in members(changed.into()) {
                    let plane = &mut operands.outputs[i][..4 * operands.pixels];
                    update(simd, plane, inlined!(|values| stage::floored(simd, values, bits[i], computed >> i & 1 != 0)));
                }
            })
        }
        Step::Premultiply => mixing!(Step::Premultiply, [0, 1, 2, 3], |simd, [r, g, b, a]| [
            r * a,
            g * a,
            b * a
        ]),
        Step::Unpremultiply => mixing!(Step::Unpremultiply, [0, 1, 2, 3], |simd, [r, g, b, a]| {
            [
                stage::unpremultiplied(simd, r, a),
                stage::unpremultiplied(simd, g, a),
                stage::unpremultiplied(simd, b, a),
            ]
        }),
        Step::Over(_) => mixing!(Step::Over(under), [0, 1, 2, 3], |simd, [r, g, b, a]| {
            [
                stage::over(simd, r, a, under[0]),
                stage::over(simd, g, a, under[1]),
                stage::over(simd, b, a, under[2]),
            ]
        }),
        Step::Sum(_) => mixing!(Step::Sum(weights), [0, 1, 2], |simd, rgb| [
            weights.sum::<S>(rgb)
        ]),
        Step::Mean(_) => mixing!(Step::Mean(shares), [0, 1, 2], |simd, rgb| [mix::mean(
            simd, rgb, shares
        )]),
        Step::FromInks { .. } => mixing!(Step::FromInks { unit }, [0, 1, 2, 4], |simd, inks| {
            mix::light(simd, inks, unit)
        }),
        Step::ToInks { .. } => mixing!(
            Step::ToInks { unit, tie_breaker },
            [0, 1, 2, 4],
            |simd, [r, g, b, _]| mix::inks(simd, [r, g, b], unit, tie_breaker)
        ),
        #[cfg(feature = "color")]
        Step::ColorSpace { .. } => entry!(Settings, color::change_space, from AVX2),
        Step::FindEntry => match loops {
            Some(loops) => loops.find_entry,
            None => return None,
        },
    };
    Some(Loop::Step(kernel, (step, changed)))
}

/// From a plane of 32-bit indices to up to four channels, each by the index-to-colour map of that number.
pub(crate) const fn index_to_color(maps: [u8; 4]) -> Loop {
    fn kernel(maps: &[u8; 4], operands: &mut Operands<'_>) {
        let indices = operands.inputs[0][..4 * operands.pixels]
            .as_chunks::<32>()
            .0;
        for (values, &map) in operands.outputs.iter_mut().zip(maps) {
            let map = operands.context.stages.index_to_color_maps[usize::from(map)];
            let Some(last) = map.len().checked_sub(1) else {
                continue;
            };
            // Integers move through more of a CPU's units than floats do.
            let map: &[u32] = bytemuck::cast_slice(&map[..=last]);
            for (values, indices) in values.as_chunks_mut::<32>().0.iter_mut().zip(indices) {
                each!(i in 0..8 => { values.as_chunks_mut().0[i] = map[u32::from_ne_bytes(indices.as_chunks().0[i]) as usize & last].to_ne_bytes() });
            }
        }
    }
    Loop::IndexToColor(kernel, maps)
}

#[inline(always)]
pub(crate) fn scale_plane<S: Simd>(simd: S, plane: &mut [u8], scale: f32, bias: f32) {
    update(
        simd,
        plane,
        inlined!(|values| simd.fused(values, simd.real(scale), simd.real(bias))),
    );
}

/// Replaces each value by the number of the entry that it selects among `len`, as a 32-bit word.
#[inline(always)]
pub(crate) fn select_entries<S: Simd>(simd: S, plane: &mut [u8], len: usize) {
    let number =
        inlined!(|values| stage::entry(simd, values, len).to_bits() - stage::ROUND_F32.to_bits());
    update(
        simd,
        plane,
        inlined!(|values| S::f32s::from_bits(number(values))),
    );
}

/// Replaces each 32-bit word by the entry that it numbers. Scalar loads are faster here than a gather.
#[inline(never)]
pub(crate) fn look_up(plane: &mut [u8], entry: impl Fn(usize) -> u32) {
    for pairs in plane.as_chunks_mut::<8>().0.as_chunks_mut::<4>().0 {
        // Loads and stores limit the loop, so it takes two words at a time.
        for pair in pairs {
            let numbers = u64::from_ne_bytes(*pair);
            let (low, high) = (
                entry(numbers as u32 as usize),
                entry((numbers >> 32) as usize),
            );
            *pair = (u64::from(low) | u64::from(high) << 32).to_ne_bytes();
        }
    }
}

/// Replaces each vector of a plane by what `change` makes of it.
#[inline(always)]
fn update<S: Simd>(simd: S, plane: &mut [u8], change: impl Fn(S::f32s) -> S::f32s) {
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
    each!(k in 0..K => { planes[k] = &mut core::mem::take(&mut planes[k])[..len] });
    each!(i in 0..len / step => {
        let mut vectors = [S::f32s::splat(simd, 0.0); K];
        each!(k in 0..K => { vectors[k] = load(simd, &planes[k][i * step..]) });
        let results = change(vectors);
        each!(k in 0..OUTPUTS => { store::<S>(results[k], &mut planes[k][i * step..]) });
    });
}
