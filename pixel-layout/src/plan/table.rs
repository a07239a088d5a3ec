//! A conversion from pixels of up to a byte, folded into the table of its results.

use super::builder::{Builder, Planar, first_bytes, in_words};
use super::{Plan, Run, run_program};
use crate::kernel::fused::{Lookup, Table};
use crate::kernel::read::ReadBits;
use crate::kernel::{Level, Program};
use crate::scalar::pixel_size;
use crate::transfer::Stages;

/// From this many pixels on, a table repays making it.
const WORTH_A_TABLE: u64 = 2048;

#[derive(Clone)]
pub(crate) struct Tabled {
    table: Table,
    program: Program,
}

impl Tabled {
    /// The table of `plan`, if there can be one and it is quicker for about `pixels` pixels.
    #[inline]
    pub(crate) fn of(plan: &Plan, stages: &Stages<'_>, pixels: u64) -> Option<Self> {
        let recipe = &plan.recipe;
        // A stream's writer follows a lookup too.
        let writes_stream = !recipe.target.bits_per_pixel().is_multiple_of(8);
        // A table of 256 entries is read pixel by pixel, which takes as long as two vector loops.
        let passes_of_a_lookup = if recipe.source.bits_per_pixel() == 8 {
            2
        } else {
            1
        };
        let suits = matches!(recipe.source.bits_per_pixel(), 1..=4 | 8)
            && pixels >= WORTH_A_TABLE
            && pixel_size(&recipe.target) <= 4
            && plan.program.passes().count() > passes_of_a_lookup + usize::from(writes_stream)
            && !recipe.keeps_target()
            && !recipe.dithers();
        suits.then(|| Self::new(plan, stages))
    }

    #[inline(never)]
    pub(super) fn new(plan: &Plan, stages: &Stages<'_>) -> Self {
        let (recipe, mut program) = (&plan.recipe, Program::EMPTY);
        let (bits, size) = (recipe.source.bits_per_pixel(), pixel_size(&recipe.target));
        let pixels = core::array::from_fn::<u8, 256, _>(|byte| byte as u8);
        let mut results = [0; 4 * 256];
        let mut of_words = Plan::new(
            &in_words(&recipe.source, 1),
            &in_words(&recipe.target, size),
            stages,
        );
        // Streams of two widths can have the same words, which must still not be copied with their padding.
        of_words.recipe.copies &= recipe.copies;
        of_words.run(&mut Run::new(&pixels, &mut results, 1 << bits), stages);

        let mut builder = Builder::new(recipe, &mut program, Planar::Neither);
        let (source, target) = (builder.source.slot, builder.target.slot);
        if bits < 8 && recipe.target.bits_per_pixel() == 8 {
            builder.add_alone(ReadBits::looking_up(bits), [true; 2]);
        } else if size == 3 {
            let output = builder.area(4);
            builder.add(Lookup::pass(bits, size), source, output);
            builder.shuffle((output, 4), &first_bytes(3)[..3], &[0; 3], target);
        } else {
            builder.add(Lookup::pass(bits, size), source, target);
        }
        builder.finish();
        Self {
            table: Table::new(&results[..size << bits], size),
            program,
        }
    }

    /// Converts a run, unless the level has no loops.
    pub(crate) fn run_quickly(&self, level: Level, run: &mut Run<'_>) -> bool {
        run_program(&self.program, level, run, &Stages::NONE, Some(&self.table))
    }
}
