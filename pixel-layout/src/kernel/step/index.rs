//! Steps on colour and stencil indices.

use super::{Block, Context, step, update};
use crate::Encoding;
use crate::kernel::Level;
use fearless_simd::prelude::*;

/// The whole numbers that a vector of unpacked indices holds. Floats are floored, and saturate.
#[cfg_attr(not(unoptimized), inline(always))]
fn read<S: Simd>(words: S::f32s, encoding: Encoding) -> (S::i64s, S::i64s) {
    match encoding {
        Encoding::Uint => {
            let (low, high) = words.to_bits().widen();
            (low.cast_signed(), high.cast_signed())
        }
        Encoding::Sint => words.to_bits().cast_signed().widen(),
        _ => {
            let (low, high) = words.floor().widen();
            (low.to_int_precise(), high.to_int_precise())
        }
    }
}

#[cfg_attr(not(unoptimized), inline(always))]
fn adjust<S: Simd>(simd: S, indices: S::i64s, shift: i32, offset: i32) -> S::i64s {
    let shifted = match shift {
        0..64 => indices << shift.unsigned_abs(),
        -63..0 => {
            indices
                .simd_lt(0)
                .select(indices & i64::from(u32::MAX), indices)
                >> shift.unsigned_abs()
        }
        _ => S::i64s::splat(simd, 0),
    };
    shifted + i64::from(offset)
}

step! {
    /// Shifts and offsets. The result is the nearest float if `TO_FLOAT`, else its low 32 bits.
    fn shift_and_offset<const TO_FLOAT: bool>(simd, context, words) {
        let (shift, offset) = (context.stages.modes.index_shift, context.stages.modes.index_offset);
        update(simd, &mut words[..context.pixels], #[cfg_attr(not(unoptimized), inline(always))] |words| {
            let (low, high) = read::<S>(words, context.setup.indices);
            let (low, high) = (adjust(simd, low, shift, offset), adjust(simd, high, shift, offset));
            if TO_FLOAT {
                low.to_float::<S::f64s>().narrow(high.to_float())
            } else {
                S::f32s::from_bits(low.narrow(high).cast_unsigned())
            }
        });
    }
}

/// Replaces each index by its entry in the stencil or index map, as a float if `TO_FLOAT`.
pub(crate) fn map<const STENCIL: bool, const TO_FLOAT: bool>(
    _: Level,
    context: &Context<'_>,
    block: &mut Block,
) {
    let map = if STENCIL {
        context.stages.stencil_map
    } else {
        context.stages.index_map
    };
    let indices: &mut [u32] = bytemuck::cast_slice_mut(&mut block.0[..context.pixels]);
    for index in indices {
        let entry = map[*index as usize & (map.len() - 1)];
        *index = if TO_FLOAT {
            (entry as f32).to_bits()
        } else {
            entry
        };
    }
}

/// Replaces each index by RGBA. Pixels grow, so it goes from the last to the first.
pub(crate) fn to_rgba(_: Level, context: &Context<'_>, block: &mut Block) {
    let defaults: [&[f32]; 4] = [&[0.0], &[0.0], &[0.0], &[1.0]];
    let given = context.stages.index_to_color_maps;
    let maps: [&[f32]; 4] = core::array::from_fn(|i| {
        if given[i].is_empty() {
            defaults[i]
        } else {
            given[i]
        }
    });
    let words: &mut [u32] = bytemuck::cast_slice_mut(&mut block.0[..4 * context.pixels]);
    for pixel in (0..context.pixels).rev() {
        let index = words[pixel] as usize;
        words[4 * pixel..][..4]
            .copy_from_slice(&maps.map(|map| map[index & (map.len() - 1)].to_bits()));
    }
}
