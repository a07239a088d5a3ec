//! The colour stage on vectors.

use super::{Settings, update, update_all};
use crate::kernel::Operands;
use crate::scalar::Step;
use crate::scalar::color::{Colors, Rgb, apply};
use fearless_simd::prelude::*;

#[inline(always)]
pub(super) fn change_space<S: Simd>(simd: S, (step, _): &Settings, operands: &mut Operands<'_>) {
    if let (&Step::ColorSpace { is_decoded }, Some(stage)) = (step, operands.context.stages.color) {
        apply(
            simd,
            stage,
            is_decoded,
            &mut operands.outputs::<3>(4 * operands.pixels),
        );
    }
}

impl<S: Simd> Colors<S> for [&mut [u8]; 3] {
    #[inline(always)]
    fn update(&mut self, simd: S, change: impl Fn(Rgb<S>) -> Rgb<S>) {
        let [r, g, b] = self;
        update_all(simd, [r, g, b], change);
    }

    #[inline(always)]
    fn update_each(&mut self, simd: S, change: impl Fn(S::f32s) -> S::f32s) {
        for plane in self {
            update(simd, plane, inlined!(|values| change(values)));
        }
    }
}
