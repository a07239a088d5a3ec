//! Which pixels of the source become which of the target.

use crate::Orientation;
use crate::kernel::{Margins, Reach, Space};
use crate::scalar::{Pattern, each};

/// A rectangle of pixels, or of cells.
#[derive(Clone, Copy, Default)]
pub(crate) struct Area {
    pub(crate) start: [i64; 2],
    pub(crate) end: [i64; 2],
}

impl Area {
    #[cfg(feature = "frame")]
    pub(crate) fn new([x, y]: [u32; 2], [width, height]: [u32; 2]) -> Self {
        let start = [x.into(), y.into()];
        Self {
            start,
            end: [start[0] + i64::from(width), start[1] + i64::from(height)],
        }
    }

    #[inline]
    pub(crate) fn size(self) -> [usize; 2] {
        let Self { start, end } = self;
        [(end[0] - start[0]) as usize, (end[1] - start[1]) as usize]
    }

    /// The cells that hold its pixels, where a cell's sides have these base-2 logarithms.
    #[inline]
    pub(crate) fn cells(self, [across, down]: [u8; 2]) -> Self {
        Self {
            start: [self.start[0] >> across, self.start[1] >> down],
            end: [
                ((self.end[0] - 1) >> across) + 1,
                ((self.end[1] - 1) >> down) + 1,
            ],
        }
    }

    /// With its margins, as far as they lie within `limit`.
    #[inline]
    pub(crate) fn grown(mut self, margins: Margins, limit: Self) -> Self {
        each!(axis in 0..2 => {
            self.start[axis] = limit.start[axis].max(self.start[axis] - i64::from(margins[axis][0]));
            self.end[axis] = limit.end[axis].min(self.end[axis] + i64::from(margins[axis][1]));
        });
        self
    }

    /// Mirrored within `0..len` along one axis, if `mirrors`.
    fn mirrored(mut self, axis: usize, len: i64, mirrors: bool) -> Self {
        if mirrors {
            (self.start[axis], self.end[axis]) = (len - self.end[axis], len - self.start[axis]);
        }
        self
    }

    fn exchanged(self, orientation: Orientation) -> Self {
        Self {
            start: orientation.exchanged(self.start),
            end: orientation.exchanged(self.end),
        }
    }
}

/// The rectangles of a call's source and target. Where the orientation reverses the source's rows, they are counted
/// from the last.
#[derive(Clone, Copy)]
pub(crate) struct Mapping {
    pub(crate) orientation: Orientation,
    /// In [`Space::Source`], the pixels that are converted, and all that the source's planes have.
    pub(crate) source: Area,
    pub(crate) whole_source: Area,
    pub(crate) target: Area,
    /// The size of the source's planes in whole blocks, within which pixels are mirrored.
    pub(super) padded: [i64; 2],
    /// The place in the dither pattern of the first pixel of the target's planes.
    pub(crate) pattern: Pattern,
}

impl Mapping {
    /// `source` lies in planes of size `whole`, which share samples within blocks of size `block`.
    #[cfg(feature = "frame")]
    pub(crate) fn new(
        orientation: Orientation,
        (source, whole, block): (Area, [u32; 2], [u32; 2]),
        target: Area,
        pattern: Pattern,
    ) -> Self {
        let pad =
            |len: u32, block: u32| (i64::from(len) + i64::from(block) - 1) & -i64::from(block);
        let padded = [pad(whole[0], block[0]), pad(whole[1], block[1])];
        let [columns, rows] = orientation.reverses();
        let turned = |area: Area| {
            area.mirrored(0, padded[0], columns)
                .mirrored(1, padded[1], rows)
                .exchanged(orientation)
        };
        Self {
            orientation,
            source: turned(source),
            whole_source: turned(Area::new([0; 2], whole)),
            target,
            padded,
            pattern,
        }
    }

    /// For a whole image. The size is that of the target.
    pub(crate) fn of_image(
        orientation: Orientation,
        [width, height]: [usize; 2],
        pattern: Pattern,
    ) -> Self {
        let all = Area {
            start: [0; 2],
            end: [width as i64, height as i64],
        };
        Self {
            orientation,
            source: all,
            whole_source: all,
            target: all,
            padded: orientation.exchanged(all.end),
            pattern,
        }
    }

    /// Whether the blocks of 2 × 2 that begin on even pixels of the target do so in every [`Space`].
    #[cfg(feature = "frame")]
    pub(crate) fn keeps_even_pixels(&self) -> bool {
        let shift = |axis: usize| self.source.start[axis] - self.target.start[axis];
        let mirror = if self.orientation.reverses()[0] {
            self.padded[0]
        } else {
            0
        };
        (shift(0) | shift(1) | mirror) & 1 == 0
    }

    /// What a tile of the target needs, by [`Reach`] and [`Space`].
    #[inline]
    pub(super) fn areas(&self, tile: Area, margins: [Margins; 2]) -> [[Area; 3]; 3] {
        let shift = |axis: usize| self.source.start[axis] - self.target.start[axis];
        let [x, y] = [shift(0), shift(1)];
        let in_source = |Area { start, end }| Area {
            start: [start[0] + x, start[1] + y],
            end: [end[0] + x, end[1] + y],
        };
        let by_space = |source: Area, target| {
            let mirrors = self.orientation.reverses()[0];
            let exchanged = source.exchanged(self.orientation);
            let unturned = exchanged.mirrored(0, self.padded[0], mirrors);
            const { assert!(Space::Source as u8 == 1 && Reach::Middle as u8 == 1) };
            [unturned, source, target]
        };
        let middle = tile.grown(margins[0], self.target);
        let source = in_source(middle).grown(margins[1], self.whole_source);
        [
            by_space(in_source(tile), tile),
            by_space(in_source(middle), middle),
            by_space(source, middle),
        ]
    }
}
