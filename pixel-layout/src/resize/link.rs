//! The jobs before and after the filter.

use crate::Error;
use crate::frame::cores::Cores;
use crate::frame::job::{is_row_by_row, locate, run_part};
use crate::frame::view::Shape;
use crate::frame::{FrameMut, FrameRef};
use crate::job::Job;
use crate::kernel::Level;
use crate::kernel::driver::{Area, Mapping};
use crate::scalar::Plane;
use crate::transfer::Stages;
use alloc::boxed::Box;

/// Converts between views of one size. Its job lies on the heap, as a resize has taken some of the stack already.
pub(super) fn convert(
    level: Option<Level>,
    source: &FrameRef<'_>,
    mut target: FrameMut<'_>,
    stages: Stages<'_>,
    cores: Cores,
) -> Result<(), Error> {
    if target.shape.area.pixels() > 0 {
        let link = Link::new(level, [&source.shape, &target.shape], stages)?;
        let sources = &source.planes[..source.shape.layout.plane_count()];
        cores.divide(&mut target, link.mapping.target, 1, &|targets, part| {
            link.run(sources, targets, part)
        });
    }
    Ok(())
}

/// A job between two views.
pub(super) struct Link<'a> {
    pub(super) job: Box<Job>,
    pub(super) mapping: Mapping,
    pub(super) stages: Stages<'a>,
    is_row_by_row: bool,
}

impl<'a> Link<'a> {
    #[inline(never)]
    pub(super) fn new(
        level: Option<Level>,
        [from, to]: [&Shape; 2],
        stages: Stages<'a>,
    ) -> Result<Self, Error> {
        let (mapping, placement) = locate(from, to, stages.modes.orientation);

        let (mut job, layouts) = (Job::boxed(level), [&from.layout, &to.layout]);
        job.plan_frames(layouts, (&placement, to.area.pixels()), &stages)?;
        Ok(Self {
            job,
            mapping,
            stages,
            is_row_by_row: is_row_by_row(layouts, stages.modes.orientation),
        })
    }

    pub(super) fn run(
        &self,
        sources: &[Plane<&[u8]>],
        targets: &mut [Plane<&mut [u8]>],
        part: Area,
    ) {
        run_part(
            &self.job,
            (&self.mapping, self.is_row_by_row),
            sources,
            targets,
            part,
            &self.stages,
        );
    }
}
