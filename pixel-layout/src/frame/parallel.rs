//! Conversion of frames on all cores, with the same bits.

use super::job::{LARGEST_BLOCK, Work};
use super::view::Plane;
use super::{AsFrame, AsFrameMut, FrameConverter, FrameMut};
use crate::Error;
use crate::transfer::Rectangle;

/// Fewer pixels are not divided: waking a thread would take longer.
const WORTH_DIVIDING: u64 = 1 << 19;

/// Halves a part of the target between two rows of blocks, until the parts are small.
fn in_bands(mut target: FrameMut<'_>, part: Rectangle, work: &Work<'_>) {
    let ([x, y], [width, height], shape) = (part.corner, part.size, target.shape);
    let middle = (y + height / 2) / LARGEST_BLOCK * LARGEST_BLOCK;
    if u64::from(width) * u64::from(height) < WORTH_DIVIDING
        || middle <= y
        || target.has_overlapping_rows()
    {
        return work(&mut target, part);
    }
    let [mut upper, mut lower] = [(); 2].map(|()| FrameMut {
        planes: Default::default(),
        shape,
    });
    for (index, mut plane) in target
        .planes
        .into_iter()
        .enumerate()
        .take(shape.layout.plane_count())
    {
        let rows = shape
            .layout
            .yuv()
            .map_or(1, |yuv| yuv.groups[index].pixels[1].into());
        let is_backwards = plane.side.stride < 0;
        let boundary = plane
            .side
            .row((middle / rows) as usize - usize::from(is_backwards));
        let (bytes, later) = core::mem::take(&mut plane.bytes).split_at_mut(boundary);
        let (low, mut high) = (
            Plane { bytes, ..plane },
            Plane {
                bytes: later,
                ..plane
            },
        );
        high.side.start = high.side.start.wrapping_sub(boundary);
        (upper.planes[index], lower.planes[index]) = if is_backwards {
            (high, low)
        } else {
            (low, high)
        };
    }
    let band = |from, to| Rectangle {
        corner: [x, from],
        size: [width, to - from],
    };
    rayon::join(
        || in_bands(upper, band(y, middle), work),
        || in_bands(lower, band(middle, y + height), work),
    );
}

impl FrameConverter {
    /// [`convert`](Self::convert) on rayon's threads. A small frame stays on the calling one.
    ///
    /// # Errors
    ///
    /// As [`convert`](Self::convert).
    pub fn par_convert(
        &self,
        source: &impl AsFrame,
        target: &mut impl AsFrameMut,
    ) -> Result<(), Error> {
        self.run(&source.frame()?, target.frame_mut()?, in_bands)
    }
}
