//! The planner: from two layouts and some stages to the kernels that convert between them.
//!
//! It is a `const fn`. Typed conversions evaluate it while compiling, raw ones once for each call.

mod color;
mod depth;
mod index;
mod palette;
mod pass;
mod pipeline;
#[cfg(test)]
mod tests;

pub(crate) use crate::kernel::{Rows, Run};
pub(crate) use palette::Palette;
pub(crate) use pass::Pass;

use crate::kernel::{Level, Merge, best_level};
use crate::transfer::Stages;
use crate::{Channel, Class, Error, Field, PixelLayout, SignedRule};

use pipeline::{Part, Pipeline};
use pixel_layout_core::__private::{class_name, new_layout};
use pixel_layout_core::error;

/// How to convert runs of pixels of whole bytes.
#[derive(Clone, Copy)]
#[expect(clippy::large_enum_variant, reason = "planning must not allocate")]
pub(crate) enum Plan {
    Direct(Pass),
    Pipeline(Pipeline),
}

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
        (from, to) => Err(error!(
            ClassMismatch, "{from} pixels cannot be converted to {to} pixels",
            from = from => class_name, to = to => class_name,
        )),
    }
}

impl Plan {
    pub(crate) const fn new(
        source: &PixelLayout,
        target: &PixelLayout,
        stages: &Stages<'_>,
    ) -> Self {
        let (source, target) = match stages.modes.signed_rule {
            SignedRule::Modern => (*source, *target),
            rule => (source.with_signed_rule(rule), target.with_signed_rule(rule)),
        };
        let (depth, stencil) = (
            half(&source, &target, Channel::Depth),
            half(&source, &target, Channel::Stencil),
        );
        let changes_pixels = match target.class() {
            Class::Color => color::changes(&source, &target, stages),
            Class::IntegerColor => false,
            Class::ColorIndex => index::changes(&target, stages),
            _ => {
                matches!(depth, Some((from, to)) if depth::changes(&from, &to, stages))
                    || matches!(stencil, Some((_, to)) if index::changes(&to, stages))
            }
        };
        if !changes_pixels && source.same_bytes_as(&target) {
            return Self::Direct(Pass::copy(&source));
        }
        let (first, second) = match (target.class(), depth, stencil) {
            (_, Some((from, to)), Some((stencil_from, stencil_to))) => {
                let stencil = index::plan(&stencil_from, &stencil_to, stages);
                (
                    depth::plan(&from, &to, stages),
                    Some(keeping(stencil, &target, Channel::Depth)),
                )
            }
            (_, Some((from, to)), None) => (
                keeping(depth::plan(&from, &to, stages), &target, Channel::Stencil),
                None,
            ),
            (_, None, Some((from, to))) => (
                keeping(index::plan(&from, &to, stages), &target, Channel::Depth),
                None,
            ),
            (Class::ColorIndex, ..) => (index::plan(&source, &target, stages), None),
            (Class::IntegerColor, ..) => (Part::plain(&source, &target), None),
            _ => (color::plan(&source, &target, stages), None),
        };
        match (first.as_single_pass(), second) {
            (Some(pass), None) => Self::Direct(pass),
            _ => Self::Pipeline(Pipeline::new(&source, &target, first, second)),
        }
    }

    /// Whether some of the target's bits stay as they are.
    pub(crate) fn keeps_target(&self) -> bool {
        matches!(self, Self::Pipeline(pipeline) if pipeline.keeps_target())
    }

    /// Whether the result depends on where a pixel lies.
    #[inline]
    pub(crate) fn needs_position(&self) -> bool {
        matches!(self, Self::Pipeline(pipeline) if pipeline.needs_position())
    }

    /// Converts a run. The stages are those that the plan was made with.
    #[inline(always)]
    pub(crate) fn run(&self, run: Run<'_>, stages: &Stages<'_>) {
        self.run_at(best_level(), run, stages);
    }

    #[inline(always)]
    fn run_at(&self, level: Level, run: Run<'_>, stages: &Stages<'_>) {
        match self {
            Self::Direct(pass) => pass.run(level, run),
            Self::Pipeline(pipeline) => pipeline.run(level, run, stages),
        }
    }
}

/// A layout of the same size and byte order with other fields.
const fn with_fields(layout: &PixelLayout, fields: &[Field]) -> PixelLayout {
    new_layout(layout.bits_per_pixel(), layout.word_bits(), fields)
        .with_byte_order(layout.byte_order())
}

/// Both layouts with `channel` alone and the rest as padding, if both have it.
const fn half(
    source: &PixelLayout,
    target: &PixelLayout,
    channel: Channel,
) -> Option<(PixelLayout, PixelLayout)> {
    match (source.field(channel), target.field(channel)) {
        (Some(from), Some(to)) => Some((with_fields(source, &[from]), with_fields(target, &[to]))),
        _ => None,
    }
}

/// Makes `part` leave the target's `channel` alone, if it has one.
const fn keeping(mut part: Part, target: &PixelLayout, channel: Channel) -> Part {
    if let Some(field) = target.field(channel) {
        part.merge = Some(Merge::keeping(target, field));
    }
    part
}
