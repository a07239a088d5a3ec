//! A plain conversion between two pixel types, planned while compiling so that only its own loops are linked.

use crate::PixelFormat;
use crate::kernel::level::has_all_loops;
use crate::kernel::{Context, HAS_VECTORS, Leg, Pass, Program, best_level, has_loops};
use crate::pixel::checked_layout;
use crate::plan;
use crate::scalar::turn::copy_rows;
use crate::scalar::{Planes, Recipe, Run, follow_run};
use crate::transfer::Stages;
use core::marker::PhantomData;

pub(crate) struct FixedJob<S, T, const IN_PLACE: bool>(PhantomData<(S, T)>);

impl<S: PixelFormat, T: PixelFormat, const IN_PLACE: bool> FixedJob<S, T, IN_PLACE> {
    const RECIPE: &Recipe = &{
        let mut stages = Stages::NONE;
        stages.is_in_place = IN_PLACE;
        let source = Planes::new(&[checked_layout::<S>()]);
        Recipe::new(&source, &Planes::new(&[checked_layout::<T>()]), &stages)
    };

    /// It has no legs where the bytes are copied, or where the scalar rule must do.
    const PROGRAM: &Program = &{
        let mut program = Program::new();
        if HAS_VECTORS && !Self::RECIPE.copies_bytes() {
            plan::vector_loops(&mut program, Self::RECIPE);
        }
        program
    };

    /// A reference into the program would link all its 7 KB, so the usual few passes are copied out of it.
    const FEW_PASSES: &[Option<Pass>] = &{
        let [a, b, c, d, ..] = Self::PROGRAM.passes;
        [a, b, c, d]
    };

    const PASSES: &[Option<Pass>] = match Self::PROGRAM.pass_count as usize {
        count @ ..=4 => Self::FEW_PASSES.split_at(count).0,
        count => Self::PROGRAM.passes.split_at(count).0,
    };

    const LEG: &Option<Leg> = &match Self::PROGRAM.leg_count {
        0 => None,
        _ => Self::PROGRAM.legs[0],
    };

    /// Converts a run. It gives `false`, with nothing written, where the caller should convert pixel by pixel.
    #[inline(always)]
    pub(crate) fn run(run: &mut Run<'_>) -> bool {
        let (level, recipe, stages) = (best_level(), Self::RECIPE, &Stages::NONE);
        if run.pixels == 0 || run.rows == 0 {
            return true;
        } else if const { Self::RECIPE.copies_bytes() && (HAS_VECTORS || cfg!(unoptimized)) } {
            copy_rows(run, size_of::<S>());
        } else if const { cfg!(unoptimized) } {
            follow_run(recipe, run, stages);
        } else if const { HAS_VECTORS }
            && let Some(leg) = Self::LEG
            && if const { Self::PROGRAM.works_on_floats } {
                has_all_loops(level)
            } else {
                has_loops(level)
            }
        {
            let context = Context {
                level,
                stages,
                recipe,
                table: None,
            };
            leg.run_rows(Self::PASSES, run, &context);
        } else {
            return false;
        }
        true
    }
}
