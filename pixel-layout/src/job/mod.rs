//! A conversion that is planned, and the calls that run it.

mod fixed;
mod indices;

pub(crate) use fixed::FixedJob;
pub(crate) use indices::check_indices;

use crate::kernel::driver::{Area, Mapping};
use crate::kernel::fused::LookupTable;
use crate::kernel::window::Turn;
use crate::kernel::{Context, HAS_VECTORS, Level, Program};
use crate::plan::{self, Effort, Table};
use crate::scalar::turn::copy_rows;
use crate::scalar::{Patch, Plane, Planes, Recipe, Run, few, pixel_size};
use crate::transfer::Stages;
use crate::{Orientation, PixelLayout};
use core::fmt;

/// A plan for one SIMD level. The stages that it runs with must be those that it was made with.
#[derive(Clone)]
pub(crate) struct Job {
    pub(crate) recipe: Recipe,
    pub(crate) program: Program,
    table: Option<LookupTable>,
    /// `None` for the scalar rule.
    pub(crate) level: Option<Level>,
}

impl Job {
    /// A job that runs nothing yet. It takes some 10 KB, so it is planned where it lies, and not returned.
    #[inline(never)]
    pub(crate) fn new(level: Option<Level>) -> Self {
        const ANY: Planes = Planes::new(&[indices::WORDS]);
        Self {
            recipe: const { Recipe::new(&ANY, &ANY, &Stages::NONE) },
            program: Program::new(),
            table: None,
            level,
        }
    }

    /// Lends `work` a new job, in a stack frame of its own, so that only the calls that plan have one on their stack.
    #[inline(never)]
    pub(crate) fn with<T>(level: Option<Level>, work: impl FnOnce(&mut Self) -> T) -> T {
        work(&mut Self::new(level))
    }

    /// What `keep` makes of a copy. Its moves take stack only here, and so not while the job is planned.
    #[inline(never)]
    pub(crate) fn kept<T, E>(&self, keep: impl FnOnce(Self) -> T) -> Result<T, E> {
        Ok(keep(self.clone()))
    }

    /// A new job on the heap, for a resize, whose jobs together would not fit a small stack.
    #[cfg(feature = "resize")]
    #[inline(never)]
    pub(crate) fn boxed(level: Option<Level>) -> alloc::boxed::Box<Self> {
        alloc::boxed::Box::new(Self::new(level))
    }

    /// Plans for images whose classes were checked to meet, and about `pixels` pixels of work.
    pub(crate) fn plan_images(
        &mut self,
        [source, target]: [PixelLayout; 2],
        stages: &Stages<'_>,
        pixels: u64,
    ) {
        self.recipe.planes = [Planes::new(&[source]), Planes::new(&[target])];
        self.plan(stages, pixels);
    }

    /// Plans for the recipe's planes of pixels, as [`plan_images`](Self::plan_images) does for one on each side.
    #[inline(never)]
    pub(crate) fn plan(&mut self, stages: &Stages<'_>, pixels: u64) {
        self.recipe.rewrite(stages);
        let effort = Effort::new(self.level, pixels);
        plan::between_pixels(&mut self.program, &self.recipe, stages, effort, None);
        if let Some(table) = Table::suiting(&self.recipe, &self.program, pixels) {
            self.make_table(table, stages);
        }
    }

    /// Converts every index that the table can have, and plans a lookup of the results.
    #[inline(never)]
    fn make_table(&mut self, table: Table, stages: &Stages<'_>) {
        let (recipe, mut straight, effort) = (self.recipe, *stages, Effort::new(self.level, 0));
        let ([source, target], mut results) =
            (table.layouts(&recipe), [0; LookupTable::LARGEST * 256]);
        let (count, size) = (
            1 << recipe.source.bits_per_pixel().min(8),
            pixel_size(&target),
        );
        let (mut indices, shift) = ([0; 4 * 256], pixel_size(&source).ilog2());
        few!(byte in 0..count << shift => { indices[byte] = (byte >> shift) as u8 });
        straight.modes.orientation = Orientation::Identity;
        straight.modes.pads_with_ones = false;
        self.recipe.planes = [Planes::new(&[source]), Planes::new(&[target])];
        self.recipe.rewrite(&straight);
        // Streams of two widths can have the same words, which must still not be copied with their padding.
        self.recipe.copies &= recipe.copies;
        plan::between_pixels(&mut self.program, &self.recipe, &straight, effort, None);
        self.run(Run::new(&indices, &mut results, count), &straight);
        self.recipe = recipe;
        self.table = Some(LookupTable::new(&results, count, size));
        plan::between_pixels(&mut self.program, &self.recipe, stages, effort, Some(table));
    }

    #[inline]
    fn context<'a>(&'a self, stages: &'a Stages<'a>) -> Context<'a> {
        Context {
            level: self.level.unwrap_or(Level::baseline()),
            stages,
            recipe: &self.recipe,
            table: self.table.as_ref(),
        }
    }

    /// Converts rows of an image. With an orientation, the run's size and pattern are the target's, and its
    /// source is the whole rectangle before it is turned.
    #[inline]
    pub(crate) fn run(&self, mut run: Run<'_>, stages: &Stages<'_>) {
        let orientation = stages.modes.orientation;
        if run.pixels == 0 || run.rows == 0 {
            return;
        } else if !HAS_VECTORS && !self.recipe.copies_bytes()
            || Turn::is_needed(orientation)
            || self.program.follows_recipe
        {
            return self.run_in_tiles(run, stages);
        } else if orientation == Orientation::FlipVertical {
            run.sides[0] = run.sides[0].backwards(run.rows);
        }
        if self.recipe.copies_bytes() {
            copy_rows(&mut run, self.recipe.source.bits_per_pixel() as usize / 8);
        } else if let Some(leg) = &self.program.legs[0] {
            leg.run_rows(self.program.passes_of(leg), &mut run, &self.context(stages));
        }
    }

    #[inline(never)]
    fn run_in_tiles(&self, mut run: Run<'_>, stages: &Stages<'_>) {
        let size = [run.pixels, run.rows];
        let mapping = Mapping::of_image(stages.modes.orientation, size, run.pattern);
        run.as_patch(|patch| {
            self.program
                .run(patch, &mapping, mapping.target, &self.context(stages))
        });
    }

    /// Fills a part of a target's planes that is not empty, and shares no cell with another part.
    #[cfg_attr(not(any(feature = "frame", feature = "imaging")), allow(dead_code))]
    pub(crate) fn run_planes(
        &self,
        sources: &[Plane<&[u8]>],
        targets: &mut [Plane<&mut [u8]>],
        mapping: &Mapping,
        part: Area,
        stages: &Stages<'_>,
    ) {
        let patch = &mut Patch {
            sources,
            targets,
            is_in_place: false,
            size: part.size(),
            pattern: mapping.pattern,
        };
        self.program
            .run(patch, mapping, part, &self.context(stages));
    }
}

/// The passes, by name.
impl fmt::Debug for Job {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.program.fmt(f)
    }
}
