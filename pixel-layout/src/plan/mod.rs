//! The planner: from a recipe to the passes that follow it.
//!
//! It is a `const fn`. Typed conversions evaluate it while compiling, raw ones once for each call.

mod builder;
mod field;
mod fused;
mod planes;
mod stream;
mod table;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod turn;
mod words;

pub(crate) use crate::scalar::{Rows, Run, Side};
pub(crate) use builder::Planar;
pub(crate) use table::Tabled;
pub(crate) use turn::turn_in_place;
#[cfg(feature = "frame")]
pub(crate) use {field::is_f32, field::nearest_scale, field::staged_scale};

use crate::kernel::fused::Table;
use crate::kernel::{Context, HAS_VECTORS, Level, Program, best_level};
use crate::scalar::{Recipe, follow, integer_range};
use crate::transfer::Stages;
use crate::{Class, Encoding, Error, Field, PixelLayout};
use builder::Builder;
use core::fmt;
use pixel_layout_core::__private::class_name;
use pixel_layout_core::error;

/// Checks what [`Plan::new`] takes for granted.
#[inline]
pub(crate) fn check_classes(
    source: &PixelLayout,
    target: &PixelLayout,
    stages: &Stages<'_>,
) -> Result<(), Error> {
    match (source.class(), target.class()) {
        (from, to) if from.meets(to) => Ok(()),
        (Class::ColorIndex, Class::Color)
            if stages.index_to_color_maps.iter().any(|map| !map.is_empty()) =>
        {
            Ok(())
        }
        (Class::ColorIndex, Class::Color) => Err(error!(
            ClassMismatch,
            "a colour index becomes colour only through a Transfer with a palette or index-to-colour maps"
        )),
        (Class::Color, Class::ColorIndex) => check_palette(stages.palette_len, target.fields()[0]),
        (from, Class::Color) => Err(error!(
            ClassMismatch,
            "{from} pixels cannot be converted to colour pixels; to look at them, first reinterpret the view under a colour layout of its size, such as `l16` for `d16`",
            from = from => class_name,
        )),
        (from, to) => Err(error!(
            ClassMismatch, "{from} pixels cannot be converted to {to} pixels",
            from = from => class_name, to = to => class_name,
        )),
    }
}

fn check_palette(len: usize, index: Field) -> Result<(), Error> {
    /// Each pixel is compared with every entry.
    const MOST_SEARCHED: i64 = 256;

    let most = match index.encoding() {
        Encoding::Float => MOST_SEARCHED,
        _ => MOST_SEARCHED.min(integer_range(index).1 + 1),
    };
    match len as i64 {
        0 => Err(error!(
            ClassMismatch,
            "colour becomes a colour index only through a Transfer with a palette"
        )),
        len if len > most => Err(error!(
            InvalidValue,
            "colour can become {bits}-bit indices into a palette of at most {most} entries, not {len}",
            bits = index.bits(),
            most = most,
            len = len,
        )),
        _ => Ok(()),
    }
}

/// How to convert runs of pixels.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub(crate) recipe: Recipe,
    /// It has no passes where the bytes are copied, or where the scalar rule must do: in a build without
    /// vectors, for indices in floats, and for some pixels of odd shapes.
    program: Program,
}

impl Plan {
    #[inline]
    pub(crate) const fn new(
        source: &PixelLayout,
        target: &PixelLayout,
        stages: &Stages<'_>,
    ) -> Self {
        Self::with_planes(source, target, stages, Planar::Neither)
    }

    pub(crate) const fn with_planes(
        source: &PixelLayout,
        target: &PixelLayout,
        stages: &Stages<'_>,
        planar: Planar,
    ) -> Self {
        let mut plan = Self {
            recipe: Recipe::new(source, target, stages),
            program: Program::EMPTY,
        };
        plan.recipe.copies &= matches!(planar, Planar::Neither);
        if const { HAS_VECTORS } && !plan.copies_bytes() {
            let mut builder = Builder::new(&plan.recipe, &mut plan.program, planar);
            if plan.recipe.copies {
                builder.copy_words();
            } else if !matches!(planar, Planar::Neither)
                || !(builder.rescale_stream() || builder.fuse(stages))
            {
                builder.go_by_planes(stages);
            }
            builder.finish();
        }
        plan
    }

    const fn copies_bytes(&self) -> bool {
        self.recipe.copies && self.recipe.source.bits_per_pixel().is_multiple_of(8)
    }

    /// Converts a run. The stages are those that the plan was made with.
    #[inline]
    pub(crate) fn run(&self, run: &mut Run<'_>, stages: &Stages<'_>) {
        self.run_at(best_level(), run, stages);
    }

    pub(crate) fn run_at(&self, level: Level, run: &mut Run<'_>, stages: &Stages<'_>) {
        if !self.run_quickly(level, run, stages) {
            follow(&self.recipe, run, stages);
        }
    }

    /// Converts a run, unless that takes the scalar rule.
    #[inline]
    pub(crate) fn run_quickly(&self, level: Level, run: &mut Run<'_>, stages: &Stages<'_>) -> bool {
        if self.copies_bytes() {
            copy_rows(run, self.recipe.source.bits_per_pixel() as usize / 8);
            return true;
        }
        run_program(&self.program, level, run, stages, None)
    }
}

#[inline]
fn run_program(
    program: &Program,
    level: Level,
    run: &mut Run<'_>,
    stages: &Stages<'_>,
    table: Option<&Table>,
) -> bool {
    let runs = const { HAS_VECTORS } && program.runs_at(level);
    if runs {
        program.run(
            run,
            Context {
                level,
                stages,
                table,
                sides: run.sides,
                position: [0; 2],
            },
        );
    }
    runs
}

#[inline]
fn copy_rows(run: &mut Run<'_>, pixel_size: usize) {
    let len = run.pixels * pixel_size;
    for y in 0..run.rows.count {
        match (run.source, run.starts(y)) {
            (Some(source), [from, to]) => {
                run.target[to..][..len].copy_from_slice(&source[from..][..len])
            }
            (None, [from, to]) if from != to => run.target.copy_within(from..from + len, to),
            (None, _) => {}
        }
    }
}

/// The passes, by name.
impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.copies_bytes(), self.program.is_empty()) {
            (true, _) => f.write_str("[Copy]"),
            (_, true) => f.write_str("[Scalar]"),
            _ => self.program.fmt(f),
        }
    }
}
