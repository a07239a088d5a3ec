//! Plans and runs a conversion of frames. An image is a frame of one plane.

use super::cores::Cores;
use super::view::Shape;
use super::{FrameLayout, FrameMut, FrameRef};
use crate::job::{Job, check_indices};
use crate::kernel::Level;
use crate::kernel::driver::{Area, Mapping};
use crate::plan::yuv::{Placement, with_yuv};
use crate::plan::{Effort, check_classes};
use crate::scalar::yuv::route::{Picture, Route};
use crate::scalar::{Plane, Run};
use crate::transfer::Stages;
use crate::{Error, Extent, Orientation, PixelLayout};
use pixel_layout_core::error;

/// Which pixels of one view become which of another, and what a plan for them takes for granted.
#[inline]
pub(crate) fn locate(from: &Shape, to: &Shape, orientation: Orientation) -> (Mapping, Placement) {
    let source = Area::new(from.area.corner, from.area.size);
    let target = Area::new(to.area.corner, to.area.size);
    let pictures = [&from.layout.0, &to.layout.0];
    let source = (source, from.whole, pictures[0].block());
    let mapping = Mapping::new(orientation, source, target, to.pattern);
    let placement = Placement::new(pictures, &mapping, [from.steps, to.steps]);
    (mapping, placement)
}

/// The way between two pictures, if their classes meet.
#[inline]
pub(crate) fn checked_route(
    pictures: [&Picture; 2],
    gap: [u8; 2],
    stages: &Stages<'_>,
) -> Result<Route, Error> {
    let route = Route::new(pictures, gap, stages);
    // The planes of a side are all of one class.
    check_classes(
        &route.planes[0].layouts()[0],
        &route.planes[1].layouts()[0],
        stages,
    )?;
    Ok(route)
}

impl Job {
    /// Plans for two layouts that lie as `placement` says, and about `pixels` pixels of work.
    #[inline(never)]
    pub(crate) fn plan_frames(
        &mut self,
        layouts: [&FrameLayout; 2],
        (placement, pixels): (&Placement, u64),
        stages: &Stages<'_>,
    ) -> Result<(), Error> {
        let pictures = [&layouts[0].0, &layouts[1].0];
        let route = checked_route(pictures, placement.gap, stages)?;
        self.recipe.planes = route.planes;
        let reads_samples = layouts[0].pixel_planes().is_empty();
        let writes_samples = layouts[1].pixel_planes().is_empty();
        if !(reads_samples || writes_samples) {
            self.plan(stages, pixels);
            return Ok(());
        }
        let mut own = *stages;
        own.is_source_computed |= reads_samples;
        own.modes.pads_with_ones &= !writes_samples;
        self.recipe.rewrite(&own);
        let (program, between) = (&mut self.program, (&route, &self.recipe));
        let effort = Effort::new(self.level, pixels);
        with_yuv(program, between, pictures, placement, stages, effort);
        Ok(())
    }
}

/// Whether both sides are images, and the rows of one become those of the other. They need no tiles then.
#[inline]
pub(crate) fn is_row_by_row(layouts: [&FrameLayout; 2], orientation: Orientation) -> bool {
    orientation == Orientation::Identity
        && layouts
            .iter()
            .all(|layout| layout.pixel_planes().len() == 1)
}

/// Fills a part of the target that is not empty.
pub(crate) fn run_part(
    job: &Job,
    (mapping, is_row_by_row): (&Mapping, bool),
    sources: &[Plane<&[u8]>],
    targets: &mut [Plane<&mut [u8]>],
    part: Area,
    stages: &Stages<'_>,
) {
    let ([source], [target], true) = (sources, &mut *targets, is_row_by_row) else {
        return job.run_planes(sources, targets, mapping, part, stages);
    };
    let corner =
        |axis: usize| mapping.source.start[axis] + part.start[axis] - mapping.target.start[axis];
    let (from, to) = (&job.recipe.source, &job.recipe.target);
    let ([x, y], [pixels, rows]) = (part.start, part.size());
    let run = Run {
        sides: [
            source
                .side
                .at([corner(0), corner(1)], from.bits_per_pixel()),
            target.side.at([x, y], to.bits_per_pixel()),
        ],
        rows,
        pattern: mapping.pattern.at([x as usize, y as usize]),
        ..Run::new(source.bytes, target.bytes, pixels)
    };
    job.run(run, stages);
}

/// Converts a frame. `prepared` is a job for the usual placement of these layouts; any other placement is planned here.
pub(crate) fn convert(
    level: Option<Level>,
    source: &FrameRef<'_>,
    target: &mut FrameMut<'_>,
    stages: &Stages<'_>,
    prepared: Option<&Job>,
    cores: Cores,
) -> Result<(), Error> {
    let (from, to, orientation) = (&source.shape, &target.shape, stages.modes.orientation);
    #[cfg(feature = "resize")]
    if let Some(resize) = stages.resize
        && orientation.size_after(source.size()) != target.size()
    {
        return crate::resize::convert(level, source, target.view_mut(), resize, stages, cores);
    }
    let layouts = [&from.layout, &to.layout];
    let (mapping, placement) = locate(from, to, orientation);

    let sources = &source.planes[..from.layout.plane_count()];
    let way = (&mapping, is_row_by_row(layouts, orientation));
    let run = |job: &Job, target: &mut FrameMut<'_>| {
        check_sizes(source.size(), target.size(), orientation)?;
        if target.shape.area.size.contains(&0) {
            return Ok(());
        }
        source.check_indices(&job.recipe.target, stages)?;
        cores.divide(target, mapping.target, 1, &|targets, part| {
            run_part(job, way, sources, targets, part, stages)
        });
        Ok(())
    };
    match prepared {
        Some(job) if placement == Placement::usual([&from.layout.0, &to.layout.0]) => {
            run(job, target)
        }
        _ => Job::with(level, |job| {
            let Shape { layout, area, .. } = &target.shape;
            job.plan_frames([&from.layout, layout], (&placement, area.pixels()), stages)?;
            run(job, target)
        }),
    }
}

impl FrameRef<'_> {
    /// [`check_indices`], for a view that is not empty.
    pub(crate) fn check_indices(
        &self,
        target: &PixelLayout,
        stages: &Stages<'_>,
    ) -> Result<(), Error> {
        let ([layout], Plane { bytes, side }) = (self.shape.layout.pixel_planes(), self.planes[0])
        else {
            return Ok(());
        };
        let area = Area::new(self.shape.area.corner, self.shape.area.size);
        let side = side.at(area.start, layout.bits_per_pixel());
        let rows = Plane { bytes, side };
        check_indices(rows, [layout, target], (area.size(), 0), stages)
    }
}

fn check_sizes(
    source: (u32, u32),
    target: (u32, u32),
    orientation: Orientation,
) -> Result<(), Error> {
    let (from, to) = (Extent::from(source).pack(), Extent::from(target).pack());
    let turned = Extent::from(orientation.size_after(source)).pack();
    if turned == to {
        Ok(())
    } else if turned == from {
        Err(error!(
            SizeMismatch, "the source has {from} pixels, but the target has {to}",
            from = from => Extent::unpack, to = to => Extent::unpack,
        ))
    } else {
        Err(error!(
            SizeMismatch, "with {orientation:?}, a source of {from} pixels needs a target of {turned}, not {to}",
            orientation = orientation => Orientation::unpack, from = from => Extent::unpack,
            turned = turned => Extent::unpack, to = to => Extent::unpack,
        ))
    }
}
