//! From one integer type to another: colour saturates, and an index is masked.

use super::{Lanes, Operation};
use crate::Encoding;
use fearless_simd::prelude::*;

pub(super) struct Integer;

pub(super) struct Constants<S: Simd> {
    is_signed: bool,
    is_index: bool,
    /// The shifts that put the field at the top of its lane, and from there at the bottom.
    up: S::u32s,
    down: S::u32s,
    least: S::i32s,
    greatest: S::u32s,
}

impl Operation for Integer {
    type Constants<S: Simd> = Constants<S>;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> Constants<S> {
        let (down, ones) = (lanes.source.spare_bits(simd), lanes.target.ones(simd));
        let (least, greatest) = match lanes.target.encoding {
            Encoding::Sint => (!(ones >> 1).cast_signed(), ones >> 1),
            _ => (S::i32s::splat(simd, 0), ones),
        };
        let is_signed = lanes.source.encoding == Encoding::Sint;
        Constants {
            is_signed,
            is_index: lanes.is_index,
            up: down - lanes.source.shift(simd),
            down,
            least,
            greatest,
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<S: Simd>(_: S, constants: &Constants<S>, bytes: S::u32s) -> S::u32s {
        let Constants {
            is_signed,
            is_index,
            up,
            down,
            least,
            greatest,
        } = *constants;
        let top = bytes << up;
        let values = if is_signed {
            (top.cast_signed() >> down.cast_signed()).cast_unsigned()
        } else {
            top >> down
        };
        if is_index {
            values & greatest
        } else if is_signed {
            values
                .cast_signed()
                .max(least)
                .min(greatest.min(u32::MAX >> 1).cast_signed())
                .cast_unsigned()
        } else {
            values.min(greatest)
        }
    }
}
