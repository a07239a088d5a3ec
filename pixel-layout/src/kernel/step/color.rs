//! Scale and bias, the clamp, the maps, and alpha.

use super::{Settings, each_plane, planes, update, update_all};
use crate::Swizzle;
use crate::kernel::instructions::{clamp_unit, fused};
use crate::kernel::{Call, GROUP, Loop};
use crate::scalar::Step;
use crate::scalar::stage::{ROUND_F32, distance};
use fearless_simd::prelude::*;

#[inline(always)]
pub(crate) fn scale_plane<S: Simd>(simd: S, plane: &mut [u8], scale: f32, bias: f32) {
    let (scale, bias) = (S::f32s::splat(simd, scale), S::f32s::splat(simd, bias));
    update(
        simd,
        plane,
        #[inline(always)]
        |values| fused(simd, values, scale, bias),
    );
}

#[inline(always)]
pub(super) fn scale<S: Simd>(simd: S, &(_, chosen): &Settings, call: Call<'_>) {
    let modes = &call.context.stages.modes;
    each_plane(
        call,
        chosen,
        #[inline(always)]
        |i, plane| scale_plane(simd, plane, modes.scale[i], modes.bias[i]),
    );
}

#[inline(always)]
pub(super) fn clamp<S: Simd>(simd: S, &(_, chosen): &Settings, call: Call<'_>) {
    each_plane(
        call,
        chosen,
        #[inline(always)]
        |_, plane| {
            update(
                simd,
                plane,
                #[inline(always)]
                |values| clamp_unit(simd, values),
            )
        },
    );
}

/// Replaces each value by the number of the entry that it selects among `len`, as a 32-bit word.
#[inline(always)]
pub(crate) fn select_entries<S: Simd>(simd: S, plane: &mut [u8], len: usize) {
    let last = S::f32s::splat(simd, (len - 1) as f32);
    let round = S::f32s::splat(simd, ROUND_F32);
    update(
        simd,
        plane,
        #[inline(always)]
        |values| {
            S::f32s::from_bits(
                fused(simd, clamp_unit(simd, values), last, round).to_bits() - ROUND_F32.to_bits(),
            )
        },
    );
}

/// Replaces each 32-bit word by the entry that it numbers. Scalar loads do that best.
#[inline(never)]
pub(crate) fn look_up(plane: &mut [u8], entry: impl Fn(usize) -> f32) {
    for words in plane.as_chunks_mut::<4>().0.as_chunks_mut::<4>().0 {
        for word in words {
            *word = entry(u32::from_ne_bytes(*word) as usize).to_ne_bytes();
        }
    }
}

#[inline(always)]
pub(super) fn map<S: Simd>(simd: S, &(_, chosen): &Settings, call: Call<'_>) {
    let maps = &call.context.stages.color_maps;
    each_plane(
        call,
        chosen,
        #[inline(always)]
        |i, plane| {
            let map = maps[i];
            select_entries(simd, plane, map.len());
            look_up(plane, move |entry| map[entry]);
        },
    );
}

/// Turns a plane of 32-bit indices into one channel, by index-to-colour map number `map`.
pub(crate) const fn index_to_color(map: u8) -> Loop {
    fn kernel(&map: &u8, call: &mut Call<'_>) {
        let map = call.context.stages.index_to_color_maps[usize::from(map)];
        look_up(&mut call.output[..4 * call.pixels], move |index| {
            map[index & (map.len() - 1)]
        });
    }
    Loop::IndexToColor(kernel, map)
}

#[inline(always)]
pub(super) fn find_entry<S: Simd>(simd: S, _: &Settings, call: Call<'_>) {
    let stages = call.context.stages;
    update_all(
        simd,
        planes(call),
        #[inline(always)]
        |colors| {
            let mut least = S::f32s::splat(simd, f32::INFINITY);
            let (mut found, mut number) = (S::u32s::splat(simd, 0), S::u32s::splat(simd, 0));
            for entry in stages.palette() {
                let distance = distance(colors, entry);
                found = distance.simd_lt(least).select(number, found);
                (least, number) = (least.min(distance), number + 1);
            }
            [S::f32s::from_bits(found)]
        },
    );
}

#[inline(always)]
pub(super) fn premultiply<S: Simd>(simd: S, _: &Settings, call: Call<'_>) {
    update_all(
        simd,
        planes(call),
        #[inline(always)]
        |[r, g, b, a]| [r * a, g * a, b * a],
    );
}

#[inline(always)]
pub(super) fn unpremultiply<S: Simd>(simd: S, _: &Settings, call: Call<'_>) {
    let zero = S::f32s::splat(simd, 0.0);
    update_all(
        simd,
        planes(call),
        #[inline(always)]
        |[r, g, b, a]| {
            let is_clear = a.simd_eq(zero);
            [
                is_clear.select(zero, r / a),
                is_clear.select(zero, g / a),
                is_clear.select(zero, b / a),
            ]
        },
    );
}

#[inline(always)]
pub(super) fn over<S: Simd>(simd: S, &(step, _): &Settings, call: Call<'_>) {
    let Step::Over(background) = step else { return };
    update_all(
        simd,
        planes(call),
        #[inline(always)]
        |[r, g, b, a]| {
            let rest = S::f32s::splat(simd, 1.0) - a;
            [
                fused(simd, r, a, rest * background[0]),
                fused(simd, g, a, rest * background[1]),
                fused(simd, b, a, rest * background[2]),
            ]
        },
    );
}

/// It only copies, which needs no level of its own.
pub(super) fn swizzle(&(step, _): &Settings, call: &mut Call<'_>) {
    let Step::Swizzle(picks) = step else { return };
    let groups = call.pixels / GROUP;
    let mut planes =
        planes::<4>(call.reborrow()).map(|plane| plane.as_chunks_mut::<{ 4 * GROUP }>().0);
    for group in 0..groups {
        let before = planes.each_ref().map(|plane| plane[group]);
        for (plane, pick) in planes.iter_mut().zip(picks) {
            plane[group] = match pick.plane() {
                Some(picked) => before[picked],
                None => bytemuck::cast([f32::from(pick == Swizzle::One); GROUP]),
            };
        }
    }
}
