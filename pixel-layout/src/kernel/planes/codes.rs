//! Reads fields as their codes, for formulas that scale them on the way.

use crate::kernel::lanes::{Affine, Decode, Side, to_float};
use fearless_simd::prelude::*;

/// Unsigned fields. They are not shifted down: the unit is shifted as the field is.
pub(super) struct Unsigned<const WHOLE_BYTES: bool>;

impl<const WHOLE_BYTES: bool> Decode for Unsigned<WHOLE_BYTES> {
    const IN_UNIT_RANGE: bool = true;
    const NEEDS_ZEROS: bool = WHOLE_BYTES;

    type Constants<S: Simd> = S::u32s;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, side: &Side, _: &Affine) -> S::u32s {
        side.ones(simd) << side.shift(simd)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn decode<S: Simd>(_: S, &mask: &S::u32s, bytes: S::u32s) -> S::f32s {
        to_float::<S>(if WHOLE_BYTES { bytes } else { bytes & mask })
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn unit<S: Simd>(&mask: &S::u32s) -> Option<S::f32s> {
        Some(to_float::<S>(mask))
    }
}

/// Signed fields of whole bytes, which lie at the top of their lanes.
pub(super) struct Signed;

impl Decode for Signed {
    const NEEDS_ZEROS: bool = true;

    type Constants<S: Simd> = S::f32s;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, side: &Side, _: &Affine) -> S::f32s {
        to_float::<S>((side.ones(simd) >> 1) << side.spare_bits(simd))
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn decode<S: Simd>(_: S, &unit: &S::f32s, bytes: S::u32s) -> S::f32s {
        to_float::<S>(bytes).max(-unit)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn unit<S: Simd>(&unit: &S::f32s) -> Option<S::f32s> {
        Some(unit)
    }
}
