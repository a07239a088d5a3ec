//! From a normalised field to an unsigned one, by one multiplication.

use super::decode::{Normalized, NormalizedConstants};
use super::{Decode, Lanes, Operation, ROUND_F32, to_float};
use crate::kernel::instructions::repeat;
use fearless_simd::prelude::*;

/// For widths at which `f32` has precision to spare, so the result is the same fused or not.
pub(super) struct Rescale<const SIGNED: bool>;

impl<const SIGNED: bool> Operation for Rescale<SIGNED> {
    type Constants<S: Simd> = (NormalizedConstants<S>, S::f32s);

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> Self::Constants<S> {
        let field = Normalized::<SIGNED, false>::prepare(simd, &lanes.source, &lanes.affine);
        let ratio = to_float::<S>(lanes.target.ones(simd)) / field.unit;
        (field, ratio)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<S: Simd>(_: S, (field, ratio): &Self::Constants<S>, bytes: S::u32s) -> S::u32s {
        let code = field.code::<SIGNED>(bytes);
        (if SIGNED { code.max(0.0) } else { code })
            .mul_add(*ratio, ROUND_F32)
            .to_bits()
    }
}

/// From whole unsigned bytes to unsigned fields, with a scale and bias that are small enough to fold into the ratio.
pub(super) struct ScaledRescale;

impl Operation for ScaledRescale {
    const NEEDS_ZEROS: bool = true;

    type Constants<S: Simd> = [S::f32s; 3];

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> Self::Constants<S> {
        let (_, ratio) = Rescale::<false>::prepare(simd, lanes);
        let unit = to_float::<S>(lanes.target.ones(simd));
        let (scale, bias): (S::f32s, S::f32s) = (
            repeat(simd, &lanes.affine.scale),
            repeat(simd, &lanes.affine.bias),
        );
        [ratio * scale, unit * bias, unit + ROUND_F32]
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<S: Simd>(
        _: S,
        [ratio, bias, greatest]: &Self::Constants<S>,
        bytes: S::u32s,
    ) -> S::u32s {
        let rounded = to_float::<S>(bytes).mul_add_precise(*ratio, *bias) + ROUND_F32;
        // Positive floats are ordered as their bits are, and integers take any of the CPU's ports.
        rounded
            .to_bits()
            .cast_signed()
            .max(ROUND_F32.to_bits().cast_signed())
            .min(greatest.to_bits().cast_signed())
            .cast_unsigned()
    }
}
