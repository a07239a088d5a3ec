//! Steps that treat each channel alike: scale and bias, the clamp, the maps, and alpha.

use super::{step, update};
use crate::kernel::instructions::ROUND_F32;
use crate::kernel::instructions::{clamp_unit, pick_lanes, repeat, with_alpha};
use fearless_simd::prelude::*;

step! {
    fn scale_and_bias(simd, context, words) {
        let scale: S::f32s = repeat(simd, &context.stages.modes.scale);
        let bias: S::f32s = repeat(simd, &context.stages.modes.bias);
        update(simd, &mut words[..4 * context.pixels], #[cfg_attr(not(unoptimized), inline(always))] |rgba| rgba.mul_add_precise(scale, bias));
    }
}

step! {
    /// For half floats on both sides; other depth is scaled in `f64` as it is unpacked or packed.
    fn scale_and_bias_depth(simd, context, words) {
        let (scale, bias) = (context.stages.modes.depth_scale, context.stages.modes.depth_bias);
        update(simd, &mut words[..context.pixels], #[cfg_attr(not(unoptimized), inline(always))] |depth| depth.mul_add_precise(scale, bias));
    }
}

step! {
    /// `PACKED` if the block already has the target's channels, and not RGBA.
    fn clamp<const PACKED: bool>(simd, context, words) {
        let channels = if PACKED { context.setup.channels.into() } else { 4 };
        update(simd, &mut words[..channels * context.pixels], #[cfg_attr(not(unoptimized), inline(always))] |values| clamp_unit(simd, values));
    }
}

step! {
    fn map(simd, context, words) {
        let maps = context.stages.color_maps;
        let last: S::f32s = repeat(simd, &maps.map(|map| map.len() as f32 - 1.0));
        let words = &mut words[..4 * context.pixels];
        update(simd, words, #[cfg_attr(not(unoptimized), inline(always))] |rgba| {
            last.simd_lt(0.0).select(rgba, clamp_unit(simd, rgba).mul_add_precise(last, ROUND_F32))
        });
        for (channel, map) in maps.into_iter().enumerate().filter(|(_, map)| !map.is_empty()) {
            for rgba in words.as_chunks_mut::<4>().0 {
                rgba[channel] = map[(rgba[channel].to_bits() - ROUND_F32.to_bits()) as usize];
            }
        }
    }
}

step! {
    fn premultiply(simd, context, words) {
        update(simd, &mut words[..4 * context.pixels], #[cfg_attr(not(unoptimized), inline(always))] |rgba| {
            with_alpha(simd, rgba * pick_lanes::<S, 0x3333>(simd, rgba), rgba)
        });
    }
}

step! {
    fn unpremultiply(simd, context, words) {
        update(simd, &mut words[..4 * context.pixels], #[cfg_attr(not(unoptimized), inline(always))] |rgba| {
            let alpha = pick_lanes::<S, 0x3333>(simd, rgba);
            with_alpha(simd, alpha.simd_eq(0.0).select(S::f32s::splat(simd, 0.0), rgba / alpha), rgba)
        });
    }
}
