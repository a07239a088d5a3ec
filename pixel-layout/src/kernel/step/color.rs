//! The colour stage on vectors.

use super::Settings;
use crate::kernel::Operands;
use crate::kernel::interleaved::{Four, Interleaved};
use crate::scalar::Step;
use crate::scalar::color::{Colors, apply};
use fearless_simd::prelude::*;

#[inline(always)]
pub(super) fn change_space<S: Simd>(simd: S, (step, _): &Settings, operands: &mut Operands<'_>) {
    if let (&Step::ColorSpace { is_decoded }, Some(stage)) = (step, operands.context.stages.color) {
        apply(
            Interleaved(simd),
            stage,
            is_decoded,
            &mut operands.outputs::<3>(4 * operands.pixels),
        );
    }
}

impl<S: Simd> Colors<Interleaved<S>> for [&mut [u8]; 3] {
    #[inline(always)]
    fn update(
        &mut self,
        on: Interleaved<S>,
        change: impl Fn([Four<S::f32s>; 3]) -> [Four<S::f32s>; 3],
    ) {
        let [r, g, b] = self;
        on.update([r, g, b], change);
    }

    #[inline(always)]
    fn update_each(&mut self, on: Interleaved<S>, change: impl Fn(Four<S::f32s>) -> Four<S::f32s>) {
        for plane in self {
            on.update(
                [plane],
                #[inline(always)]
                |[values]| [change(values)],
            );
        }
    }
}
