//! From one unsigned normalised width to another, by one multiplication.

use super::{Lanes, Operation, ROUND_F32, to_float};
use fearless_simd::prelude::*;

/// For widths at which `f32` has precision to spare, so the result is the same fused or not.
pub(super) struct Rescale;

impl Operation for Rescale {
    type Constants<S: Simd> = (S::u32s, S::f32s);

    #[inline(always)]
    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> Self::Constants<S> {
        let mask = lanes.source.ones(simd) << lanes.source.shift(simd);
        (
            mask,
            to_float::<S>(lanes.target.ones(simd)) / to_float::<S>(mask),
        )
    }

    #[inline(always)]
    fn apply<S: Simd>(_: S, &(mask, ratio): &Self::Constants<S>, bytes: S::u32s) -> S::u32s {
        to_float::<S>(bytes & mask)
            .mul_add(ratio, ROUND_F32)
            .to_bits()
    }
}
