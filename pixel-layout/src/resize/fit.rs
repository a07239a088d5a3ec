//! Which rectangle of the source becomes which of the target.

use super::Resize;
use crate::frame::FrameRef;
use crate::{Error, Orientation};

/// What happens where the target has another shape than the picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fit {
    /// The whole picture fills the whole target.
    #[default]
    Stretch,
    /// The whole picture keeps its shape, in the middle of a [border](Resize::with_border).
    ///
    /// Its size is rounded to nearest, and is at least 1. An odd pixel of border lies at the right or bottom.
    #[doc(alias("letterbox", "pad"))]
    Contain,
    /// The middle of the picture fills the whole target. It is cut to whole pixels, as `Contain` rounds.
    #[doc(alias = "center_crop")]
    Cover,
}

/// Where a resized picture lies in its target, and which part of the source it shows.
///
/// The source is taken as the orientation leaves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fitted {
    /// A corner and a size.
    pub(super) source: [[u32; 2]; 2],
    pub(super) target: [[u32; 2]; 2],
}

impl Resize {
    /// Where a picture of size `source` lies in a target of size `target`.
    #[must_use]
    pub fn fitted(&self, source: (u32, u32), target: (u32, u32)) -> Fitted {
        let [from, to] = [source, target].map(<[u32; 2]>::from);
        let mut fitted = Fitted {
            source: [[0; 2], from],
            target: [[0; 2], to],
        };
        match self.fit {
            _ if from.contains(&0) || to.contains(&0) => {}
            Fit::Stretch => {}
            Fit::Contain => fitted.target = centred(from, to),
            Fit::Cover => fitted.source = centred(to, from),
        }
        fitted
    }
}

/// The corner and size of the largest rectangle of `shape` in the middle of `room`.
fn centred(shape: [u32; 2], room: [u32; 2]) -> [[u32; 2]; 2] {
    let size = [[0, 1], [1, 0]].map(|[axis, other]| {
        let product = u64::from(shape[axis]) * u64::from(room[other]);
        let divisor = u64::from(shape[other]);
        let (whole, rest) = (product / divisor, product % divisor);
        let nearest = whole + u64::from(2 * rest + whole % 2 > divisor);
        nearest.clamp(1, room[axis].into()) as u32
    });
    [[0, 1].map(|axis| (room[axis] - size[axis]) / 2), size]
}

impl Fitted {
    /// The picture's first pixel in the target.
    #[must_use]
    pub fn origin(&self) -> (u32, u32) {
        self.target[0].into()
    }

    /// The picture's width and height in the target.
    #[must_use]
    pub fn size(&self) -> (u32, u32) {
        self.target[1].into()
    }

    /// The first pixel of the source that is shown.
    #[must_use]
    pub fn source_origin(&self) -> (u32, u32) {
        self.source[0].into()
    }

    /// The width and height of the part of the source that is shown.
    #[must_use]
    pub fn source_size(&self) -> (u32, u32) {
        self.source[1].into()
    }

    /// The part of a source that is shown, as it lies before the orientation.
    pub(crate) fn shown<'a>(
        &self,
        source: &FrameRef<'a>,
        orientation: Orientation,
    ) -> Result<FrameRef<'a>, Error> {
        let [mut corner, size] = self.source.map(|pair| orientation.exchanged(pair));
        let whole = <[u32; 2]>::from(source.size());
        for axis in (0..2).filter(|&axis| orientation.reverses()[axis]) {
            corner[axis] = whole[axis] - size[axis] - corner[axis];
        }
        source.sub_image(corner.into(), size.into())
    }

    /// Maps a point of the target, such as a corner of a detector's box, back to the source.
    ///
    /// Pixel `x` reaches from `x` to `x + 1`. A point on the border lands outside the source.
    #[must_use]
    pub fn to_source(&self, point: (f32, f32)) -> (f32, f32) {
        let ([corner, size], [origin, scaled]) = (self.source, self.target);
        let back = |axis: usize, place: f32| {
            let share =
                (f64::from(place) - f64::from(origin[axis])) / f64::from(scaled[axis].max(1));
            (f64::from(corner[axis]) + share * f64::from(size[axis])) as f32
        };
        (back(0, point.0), back(1, point.1))
    }
}
