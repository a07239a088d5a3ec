//! Runs a conversion of frames on one core or on all, with the same bits.

use super::FrameMut;
use crate::kernel::driver::Area;
use crate::scalar::Plane;

/// Converts a part of the target's planes.
pub(crate) type Work<'a> = dyn Fn(&mut [Plane<&mut [u8]>], Area) + Sync + 'a;

/// Where a call runs.
#[derive(Clone, Copy)]
pub(crate) enum Cores {
    One,
    #[cfg(feature = "rayon")]
    All,
}

impl Cores {
    /// Whether a part is large enough to divide, where each pixel has this cost.
    #[cfg(feature = "rayon")]
    pub(crate) fn divides(part: Area, cost: u64) -> bool {
        /// For fewer pixels, waking a thread would take longer.
        const WORTH_DIVIDING: u64 = 1 << 19;
        (part.size()[0] as u64 * part.size()[1] as u64).saturating_mul(cost) >= WORTH_DIVIDING
    }

    /// Runs `work` on all of `part`, whole or in bands. A pixel takes `cost` times as long as in a plain conversion.
    #[cfg_attr(not(feature = "rayon"), allow(unused_variables))]
    pub(crate) fn divide(self, target: &mut FrameMut<'_>, part: Area, cost: u64, work: &Work<'_>) {
        let count = target.shape.layout.plane_count();
        match self {
            Self::One => work(&mut target.planes[..count], part),
            #[cfg(feature = "rayon")]
            Self::All => in_bands(target.view_mut(), part, cost, work),
        }
    }
}

/// Halves a part of the target between two rows of blocks, until the parts are small.
#[cfg(feature = "rayon")]
fn in_bands(mut target: FrameMut<'_>, part: Area, cost: u64, work: &Work<'_>) {
    /// The rows of the tallest block of pixels that share their chroma.
    const TALLEST_BLOCK: i64 = 4;

    let (shape, side) = (target.shape, target.planes[0].side);
    let middle = (part.start[1] + part.end[1]) / 2 / TALLEST_BLOCK * TALLEST_BLOCK;
    // Only the rows of an image can overlap.
    let overlaps = matches!(shape.layout.pixel_planes(), [image] if side.stride.unsigned_abs() < side.row_len(shape.whole[0] as usize, image.bits_per_pixel()));
    if !Cores::divides(part, cost) || middle <= part.start[1] || overlaps {
        return Cores::One.divide(&mut target, part, cost, work);
    }
    let empty = || FrameMut {
        planes: Default::default(),
        shape,
    };
    let (mut upper, mut lower, yuv) = (empty(), empty(), shape.layout.yuv());
    let planes = target.planes.into_iter().take(shape.layout.plane_count());
    for (index, mut plane) in planes.enumerate() {
        let rows = yuv.map_or(1, |yuv| yuv.groups[index].pixels[1].into());
        let is_backwards = plane.side.stride < 0;
        let boundary = plane
            .side
            .row((middle / rows) as usize - usize::from(is_backwards));
        let (bytes, later) = core::mem::take(&mut plane.bytes).split_at_mut(boundary);
        let low = Plane { bytes, ..plane };
        let mut high = Plane {
            bytes: later,
            ..plane
        };
        high.side.start = high.side.start.wrapping_sub(boundary);
        (upper.planes[index], lower.planes[index]) = if is_backwards {
            (high, low)
        } else {
            (low, high)
        };
    }
    let (mut above, mut below) = (part, part);
    (above.end[1], below.start[1]) = (middle, middle);
    rayon::join(
        || in_bands(upper, above, cost, work),
        || in_bands(lower, below, cost, work),
    );
}
