//! Finds the nearest entry of a palette to each colour.

use super::{Settings, update_all};
use crate::kernel::Operands;
use crate::scalar::stage::distance;
use fearless_simd::prelude::*;

#[inline(always)]
pub(super) fn find_entry<S: Simd>(simd: S, _: &Settings, operands: &mut Operands<'_>) {
    let stages = operands.context.stages;
    update_all(
        simd,
        operands.outputs(4 * operands.pixels),
        #[inline(always)]
        |colors| {
            let mut least = S::f32s::splat(simd, f32::INFINITY);
            let mut number = S::u32s::splat(simd, stages.palette_entries[0]);
            let mut found = number;
            for entry in stages.palette() {
                let distance = distance::<S>(colors, entry);
                found = distance.simd_lt(least).select(number, found);
                (least, number) = (least.min(distance), number + 1);
            }
            [S::f32s::from_bits(found)]
        },
    );
}
