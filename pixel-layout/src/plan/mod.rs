//! The planner: from a recipe to the passes that follow it. It runs nothing.
//!
//! What a plain conversion between images needs is `const`, so typed conversions are planned while compiling.

mod builder;
mod by_words;
mod detour;
mod field;
mod fused;
mod legs;
mod pixels;
mod sides;
mod stream;
mod table;
#[cfg(test)]
mod tests;
mod turn;
mod words;
#[cfg(feature = "frame")]
pub(crate) mod yuv;

pub(crate) use builder::Table;
#[cfg(any(feature = "resize", test))]
pub(crate) use pixels::in_words;

use crate::kernel::level::{has_all_loops, has_wide_vectors};
use crate::kernel::{Buffer, HAS_VECTORS, Level, Program, Reach, Space};
use crate::scalar::{Recipe, integer_range};
use crate::transfer::Stages;
use crate::{Class, Encoding, Error, Field, PixelLayout};
use builder::Builder;
use pixel_layout_core::__private::class_name;
use pixel_layout_core::error;

/// What a plan is made for.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// `None` for the scalar rule.
    pub(crate) level: Option<Level>,
    /// Whether there are enough pixels to repay planning in two ways.
    pub(crate) is_large: bool,
}

impl Effort {
    /// A second plan or a table takes 1 to 3 µs. Tests take those ways sooner, so that their pictures can be small.
    const LARGE: u64 = if cfg!(any(test, debug_assertions)) {
        2048
    } else {
        8192
    };

    #[inline]
    pub(crate) fn new(level: Option<Level>, pixels: u64) -> Self {
        let is_large = HAS_VECTORS && pixels >= Self::LARGE;
        Self { level, is_large }
    }
}

/// Checks what a [`Recipe`] takes for granted.
#[inline]
pub(crate) fn check_classes(
    source: &PixelLayout,
    target: &PixelLayout,
    stages: &Stages<'_>,
) -> Result<(), Error> {
    #[cfg(feature = "color")]
    if let Some(color) = stages.color {
        color.check(&stages.modes)?;
    }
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
        (Class::Color, Class::ColorIndex) => {
            check_palette(stages.palette_entries, target.fields()[0])
        }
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

fn check_palette([start, end]: [u32; 2], index: Field) -> Result<(), Error> {
    /// Each pixel is compared with every entry.
    const MOST_SEARCHED: i64 = 256;

    let most = match index.encoding() {
        Encoding::Float => MOST_SEARCHED,
        _ => (integer_range(index).1 + 1 - i64::from(start)).clamp(0, MOST_SEARCHED),
    };
    match i64::from(end - start) {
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

/// Plans a plain conversion between two images with vector loops, or leaves the program without legs.
#[inline]
pub(crate) const fn vector_loops(program: &mut Program, recipe: &Recipe) {
    let mut builder = Builder::new(recipe, program);
    let sources = builder.describe_sources(Buffer::of_pixels(0, Space::Source, Reach::Tile));
    builder.describe_targets();
    builder.add_recipe(&sources, &sides::TARGETS, &Stages::NONE);
    builder.finish();
}

/// Plans a conversion between planes of pixels. The table must be one that [suits](Table::suiting) it.
pub(crate) fn between_pixels(
    program: &mut Program,
    recipe: &Recipe,
    stages: &Stages<'_>,
    effort: Effort,
    table: Option<Table>,
) {
    at_level(program, recipe, effort, &mut |builder| {
        builder.table = table;
        builder.add_pixels(stages)
    });
}

/// Has `add` plan with vector loops. If that fails or the level lacks one of them, it plans with the scalar
/// rule: in a build without vectors, for indices in floats, and for some pixels of odd shapes.
fn at_level(
    program: &mut Program,
    recipe: &Recipe,
    Effort { level, is_large }: Effort,
    add: &mut dyn FnMut(&mut Builder<'_>),
) {
    let first = usize::from(level.is_none() || !HAS_VECTORS);
    for &level in &[level, None][first..] {
        let mut builder = Builder::new(recipe, program);
        (builder.level, builder.is_large) = (level, is_large);
        builder.looks_up_in_vectors = is_large && level.is_some_and(has_wide_vectors);
        add(&mut builder);
        if builder.finish() && (!program.works_on_floats || level.is_some_and(has_all_loops)) {
            return;
        }
    }
    unreachable!("the scalar rule has room for every conversion");
}
