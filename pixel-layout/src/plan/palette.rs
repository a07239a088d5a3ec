//! A pipeline for one-byte pixels, folded into the table of its 256 results.

use super::Plan;
use crate::kernel::{Lookup, Run, best_level};
use crate::transfer::Stages;

#[derive(Clone)]
pub(crate) struct Palette(Lookup);

impl Palette {
    /// The table of `plan`, if there can be one and `pixels` pixels repay making it.
    #[inline]
    pub(crate) fn of(plan: &Plan, stages: &Stages<'_>, pixels: u64) -> Option<Self> {
        let Plan::Pipeline(pipeline) = plan else {
            return None;
        };
        let size = usize::from(pipeline.target_size);
        let suits = pipeline.source_size == 1
            && size <= Lookup::LARGEST_PIXEL
            && !plan.keeps_target()
            && !plan.needs_position();
        (suits && pixels >= 2048).then(|| {
            let mut results = [0; 256 * Lookup::LARGEST_PIXEL];
            plan.run(
                Run::new(
                    &core::array::from_fn::<u8, 256, _>(|byte| byte as u8),
                    &mut results,
                    256,
                ),
                stages,
            );
            Self(Lookup::new(&results, size))
        })
    }

    pub(crate) fn run(&self, mut run: Run<'_>) {
        run.each_row(|row| self.0.run(best_level(), row));
    }
}
