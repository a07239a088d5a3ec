//! Checks a resize, allocates all that it needs, and runs it.

use super::border::Border;
use super::plan::Plan;
use super::split::{is_opaque, split};
use super::{Filter, Resize};
use crate::frame::cores::Cores;
use crate::frame::job::checked_route;
use crate::frame::{FrameLayout, FrameMut, FrameRef};
use crate::kernel::Level;
use crate::kernel::driver::Area;
use crate::transfer::Stages;
use crate::{Channel, Class, Error, Extent};
use pixel_layout_core::__private::class_name;
use pixel_layout_core::error;

/// Converts between views whose sizes differ, as the orientation leaves them.
#[inline(never)]
pub(crate) fn convert(
    level: Option<Level>,
    source: &FrameRef<'_>,
    mut target: FrameMut<'_>,
    resize: &Resize,
    stages: &Stages<'_>,
    cores: Cores,
) -> Result<(), Error> {
    let mut stages = Stages {
        resize: None,
        ..*stages
    };
    let layouts = [source.layout(), target.layout()];
    let orientation = stages.modes.orientation;
    let is_empty = |(width, height): (u32, u32)| width == 0 || height == 0;
    check_classes(layouts.each_ref(), resize.filter, &stages)?;
    if is_empty(target.size()) {
        return Ok(());
    } else if is_empty(source.size()) {
        return Err(error!(
            SizeMismatch, "a source of {from} pixels is empty, and cannot be resized to {to}",
            from = Extent::from(source.size()).pack() => Extent::unpack, to = Extent::from(target.size()).pack() => Extent::unpack,
        ));
    }
    if let [layout] = layouts[1].pixel_planes() {
        source.check_indices(layout, &stages)?;
    } else {
        source.check_indices(&<[u8; 4] as crate::PixelFormat>::LAYOUT, &stages)?;
    }
    stages.modes.strict_indices = false;

    let fitted = resize.fitted(orientation.size_after(source.size()), target.size());
    let source = fitted.shown(source, orientation)?;
    let mut colored = stages;
    if layouts.map(|layout| layout.class()) == [Class::ColorIndex, Class::Color] {
        // A palette's colours skip these stages.
        colored.modes.scale = [1.0; 4];
        colored.modes.bias = [0.0; 4];
        colored.color_maps = Stages::NONE.color_maps;
    }
    let border = match fitted.size() == target.size() {
        true => None,
        false => Some(Border::new(
            resize.border,
            layouts.each_ref(),
            colored,
            target.size().0,
        )?),
    };
    let fill_border = |target: &mut FrameMut<'_>| {
        border.as_ref().map_or(Ok(()), |border| {
            border.fill(level, target, fitted.target, cores)
        })
    };
    if fitted.source_size() == fitted.size() {
        fill_border(&mut target)?;
        let part = target.sub_image(fitted.origin(), fitted.size())?;
        return super::link::convert(level, &source, part, stages, cores);
    }

    #[cfg(feature = "color")]
    let curves = stages.color.and_then(|stage| stage.to_linear_and_back());

    let mut split = split(
        &layouts[0],
        resize,
        if resize.filter == Filter::Nearest {
            stages
        } else {
            colored
        },
    );
    split.weighs = split.weighs && !is_opaque(&source);
    #[cfg(feature = "color")]
    if let (Some([undo, apply]), true) = (&curves, split.is_linear) {
        (split.before.modes.decode_srgb, split.before.color) = (false, Some(undo));
        split.curve = Some(Stages {
            color: Some(apply),
            ..Stages::BLANK
        });
        split.after.modes.encode_srgb = false;
    }

    let shape = target
        .view_mut()
        .sub_image(fitted.origin(), fitted.size())?
        .shape;
    let plan = Plan::new(level, [&source.shape, &shape], resize, split)?;
    let area = Area::new(shape.area.corner, shape.area.size);
    let sources = &source.planes[..layouts[0].plane_count()];
    let cost = 1 + source.shape.area.pixels() / shape.area.pixels();
    match cores {
        #[cfg(feature = "rayon")]
        Cores::All if Cores::divides(area, cost) => {
            // A thread runs one band at a time, so there are always buffers left.
            let pool = (0..=rayon::current_num_threads())
                .map(|_| plan.memory())
                .collect::<Result<alloc::vec::Vec<_>, _>>()?;
            let pool = std::sync::Mutex::new(pool);
            let lock = || {
                pool.lock()
                    .unwrap_or_else(std::sync::PoisonError::into_inner)
            };
            fill_border(&mut target)?;
            cores.divide(&mut target, area, cost, &|targets, part| {
                let Some(mut memory) = lock().pop() else {
                    unreachable!("each thread has buffers")
                };
                plan.run(sources, targets, part, &mut memory);
                lock().push(memory);
            });
        }
        _ => {
            let (mut memory, _) = (plan.memory()?, cost);
            fill_border(&mut target)?;
            plan.run(
                sources,
                &mut target.planes[..layouts[1].plane_count()],
                area,
                &mut memory,
            );
        }
    }
    Ok(())
}

fn check_classes(
    layouts: [&FrameLayout; 2],
    filter: Filter,
    stages: &Stages<'_>,
) -> Result<(), Error> {
    checked_route([&layouts[0].0, &layouts[1].0], [0; 2], stages)?;
    let has_stencil = |layout: &FrameLayout| {
        layout
            .pixel_planes()
            .iter()
            .any(|plane| plane.field(Channel::Stencil).is_some())
    };
    match layouts.map(FrameLayout::class) {
        _ if filter == Filter::Nearest => Ok(()),
        [Class::Color, _] | [_, Class::Color] => Ok(()),
        [Class::Depth | Class::DepthStencil, _] if !layouts.into_iter().all(has_stencil) => Ok(()),
        [class, _] => Err(error!(
            ClassMismatch, "{class} pixels cannot be averaged, so only Filter::Nearest resizes them",
            class = class => class_name,
        )),
    }
}
