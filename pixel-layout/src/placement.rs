//! Where a rectangle's pixels land: clipping and zoom.
//!
//! Everything is worked out from the target's pixels, so no size, position or zoom costs more than
//! the part of the target that it covers.

use crate::job::Job;
use crate::kernel::loop_level;
use crate::number::{ceil, floor};
use crate::scalar::bits;
#[cfg(feature = "imaging")]
use crate::scalar::{Pattern, Plane};
use crate::transfer::Stages;
use crate::{Error, Extent, PixelLayout, PixelStore, Position, RawImageMut, RawImageRef};
use alloc::vec::Vec;
use core::ops::Range;

/// The part of a call's rectangle that exists.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub(crate) view: RawImageRef<'a>,
    /// The place of the view's first pixel in the rectangle.
    pub(crate) at: [u32; 4],
}

impl<'a> Piece<'a> {
    #[inline]
    pub(crate) fn whole(view: RawImageRef<'a>) -> Self {
        Self { view, at: [0; 4] }
    }

    /// What `buffer` has of the rectangle of `size` at `corner`.
    #[inline]
    pub(crate) fn clipped(
        buffer: RawImageRef<'a>,
        corner: [i32; 2],
        size: Extent,
    ) -> Result<Self, Error> {
        let [columns, rows] = [0, 1].map(|axis| {
            overlap(
                corner[axis].into(),
                size.size[axis],
                buffer.extent().size[axis],
            )
        });
        let skipped =
            |range: &Range<u32>, corner: i32| range.start.wrapping_sub(corner.cast_unsigned());
        let view = buffer.sub_image(
            (columns.start, rows.start),
            (columns.len() as u32, rows.len() as u32),
        )?;
        if view.extent().is_empty() {
            return Ok(Self::whole(view));
        }
        Ok(Self {
            view,
            at: [
                skipped(&columns, corner[0]),
                skipped(&rows, corner[1]),
                0,
                0,
            ],
        })
    }
}

/// The part of `start..start + len` that lies in `0..limit`.
#[inline]
pub(crate) fn overlap(start: i64, len: u32, limit: u32) -> Range<u32> {
    let clip = |value: i64| value.clamp(0, limit.into()) as u32;
    clip(start)..clip(start.saturating_add(len.into()))
}

/// How a rectangle's columns, or its rows, map to the target's.
#[derive(Clone, Copy)]
pub(crate) enum AxisMap {
    /// Pixel `n` lands on `offset + n`.
    Shifted {
        offset: i64,
    },
    /// Pixel `n` fills the centres between `origin + zoom × n` and the next such edge, the lower
    /// edge included.
    Zoomed {
        origin: f64,
        zoom: f64,
    },
    Nowhere,
}

impl AxisMap {
    pub(crate) const IN_PLACE: [Self; 2] = [Self::Shifted { offset: 0 }; 2];

    #[inline]
    pub(crate) fn new(origin: f64, zoom: f32) -> Self {
        if !origin.is_finite() || !zoom.is_finite() || zoom == 0.0 {
            Self::Nowhere
        } else if zoom == 1.0 {
            Self::Shifted {
                offset: ceil(origin - 0.5),
            }
        } else {
            Self::Zoomed {
                origin,
                zoom: zoom.into(),
            }
        }
    }

    /// The pixel of the rectangle that fills `target`.
    #[inline]
    fn source_of(self, target: u32) -> i64 {
        match self {
            Self::Shifted { offset } => i64::from(target).saturating_sub(offset),
            Self::Zoomed { origin, zoom } => {
                let place = (f64::from(target) + 0.5 - origin) / zoom;
                if zoom > 0.0 {
                    floor(place)
                } else {
                    ceil(place).saturating_sub(1)
                }
            }
            Self::Nowhere => -1,
        }
    }

    /// The pixels below `limit` that `len` pixels from `first` fill.
    #[inline]
    pub(crate) fn covered(self, first: u32, len: u32, limit: u32) -> Range<u32> {
        let (start, end) = (i64::from(first), i64::from(first) + i64::from(len));
        match self {
            Self::Shifted { offset } => overlap(offset.saturating_add(start), len, limit),
            Self::Zoomed { zoom, .. } if zoom > 0.0 => {
                let edge = |source| first_where(limit, |target| self.source_of(target) >= source);
                edge(start)..edge(end)
            }
            Self::Zoomed { .. } => {
                let edge = |source| first_where(limit, |target| self.source_of(target) < source);
                edge(end)..edge(start)
            }
            Self::Nowhere => 0..0,
        }
    }
}

/// The least number below `limit` from which on `holds` is true, or else `limit`.
fn first_where(limit: u32, holds: impl Fn(u32) -> bool) -> u32 {
    let (mut low, mut high) = (0, limit);
    while low < high {
        let middle = low.midpoint(high);
        if holds(middle) {
            high = middle
        } else {
            low = middle + 1
        }
    }
    low
}

/// Converts a piece, whose class was checked to meet the target's, into its place in the target.
#[inline]
pub(crate) fn paint(
    piece: Piece<'_>,
    target: RawImageMut<'_>,
    axes: [AxisMap; 2],
    stages: Stages<'_>,
) -> Result<(), Error> {
    let source = (piece.view.layout, piece.view.extent());
    Job::with(loop_level(), |job| {
        Painter::new(job, source, target, axes, stages).paint(piece)
    })
}

/// Converts pieces of one rectangle into their places in a target.
pub(crate) struct Painter<'a, 's> {
    target: RawImageMut<'a>,
    axes: [AxisMap; 2],
    job: &'s Job,
    stages: Stages<'s>,
}

impl<'a, 's> Painter<'a, 's> {
    /// Plans `job` for about `extent` pixels of `layout`, whose class was checked to meet the target's.
    #[inline]
    pub(crate) fn new(
        job: &'s mut Job,
        (layout, extent): (PixelLayout, Extent),
        target: RawImageMut<'a>,
        axes: [AxisMap; 2],
        stages: Stages<'s>,
    ) -> Self {
        let pixels = extent.pixels().min(target.extent().pixels());
        job.plan_images([layout, target.layout], &stages, pixels);
        Self {
            target,
            axes,
            job,
            stages,
        }
    }

    /// The pixels that the target has of a row of `len` that is not zoomed, and where they go. Cutting views
    /// for each row would take as long as converting does.
    #[cfg(feature = "imaging")]
    #[inline]
    pub(crate) fn place_row(&mut self, len: u32, at: [u32; 4]) -> Option<PlacedRow<'_>> {
        let ([across, down], grid) = (self.axes, &self.target.grid);
        let columns = across.covered(at[0], len, grid.extent.width());
        let y = down.covered(at[1], 1, grid.extent.height()).next()?;
        if columns.is_empty() || grid.extent.is_empty() {
            return None;
        }
        let first = (across.source_of(columns.start) - i64::from(at[0])) as usize;
        let plane = Plane {
            bytes: &mut *self.target.storage,
            side: grid.side(columns.start, [y, at[2], at[3]]),
        };
        Some((
            first..first + columns.len(),
            plane,
            Pattern {
                position: grid.pattern_position(columns.start, y),
                direction: 1,
            },
        ))
    }

    /// Only a piece that is not zoomed may have more than one image.
    #[inline]
    pub(crate) fn paint(&mut self, Piece { view, at }: Piece<'_>) -> Result<(), Error> {
        let (axes, [_, _, depth, volumes]) = (self.axes, view.extent().size);
        let [columns, rows] = [0, 1]
            .map(|i| axes[i].covered(at[i], view.extent().size[i], self.target.extent().size[i]));
        if columns.is_empty() || rows.is_empty() || view.extent().is_empty() {
            return Ok(());
        }
        let source_of = |i: usize, target| (axes[i].source_of(target) - i64::from(at[i])) as u32;
        let width = columns.len() as u32;
        let mut convert = |source: RawImageRef<'_>, y: u32| {
            let corner = Position([columns.start, y, at[2], at[3]]);
            let mut target = self.target.view_mut().sub_image(corner, source.extent())?;
            self.job.convert(&source, &mut target, &self.stages);
            Ok(())
        };
        let left = source_of(0, columns.start);
        match axes {
            [AxisMap::Shifted { .. }, AxisMap::Shifted { .. }] => {
                let extent = (width, rows.len() as u32, depth, volumes);
                convert(
                    view.sub_image((left, source_of(1, rows.start)), extent)?,
                    rows.start,
                )
            }
            [AxisMap::Shifted { .. }, _] => rows
                .into_iter()
                .try_for_each(|y| convert(view.sub_image((left, source_of(1, y)), width)?, y)),
            _ => {
                let mut row = ZoomedRow::new(columns.clone().map(|x| source_of(0, x)).collect());
                rows.into_iter()
                    .try_for_each(|y| convert(row.of(&view, source_of(1, y))?, y))
            }
        }
    }
}

/// The pixels of a source row, one for each target column.
struct ZoomedRow {
    columns: Vec<u32>,
    bytes: Vec<u8>,
    y: Option<u32>,
}

impl ZoomedRow {
    #[inline]
    fn new(columns: Vec<u32>) -> Self {
        Self {
            columns,
            bytes: Vec::new(),
            y: None,
        }
    }

    #[inline]
    fn of(&mut self, source: &RawImageRef<'_>, y: u32) -> Result<RawImageRef<'_>, Error> {
        let (bits, grid) = (source.layout.bits_per_pixel(), &source.grid);
        if self.y.replace(y) != Some(y) {
            self.bytes
                .resize((self.columns.len() * bits as usize).div_ceil(8), 0);
            let row = &source.storage[grid.row([y, 0, 0])];
            let (columns, bytes) = (&self.columns[..], &mut self.bytes[..]);
            // A constant size turns each copy into one move.
            match bits {
                8 => gather(row, columns, bytes, 1),
                16 => gather(row, columns, bytes, 2),
                24 => gather(row, columns, bytes, 3),
                32 => gather(row, columns, bytes, 4),
                _ if bits.is_multiple_of(8) => gather(row, columns, bytes, bits as usize / 8),
                _ => (0..)
                    .step_by(bits as usize)
                    .zip(columns)
                    .for_each(|(place, &x)| {
                        let start = grid.bit_of(x);
                        bits::write(
                            bytes,
                            place,
                            bits,
                            false,
                            bits::read(row, start, bits, grid.lsb_first),
                        );
                    }),
            }
        }
        RawImageRef::from_bytes(
            &self.bytes,
            source.layout,
            self.columns.len() as u32,
            &PixelStore::TIGHT,
        )
    }
}

#[inline(always)]
fn gather(row: &[u8], columns: &[u32], target: &mut [u8], size: usize) {
    for (pixel, &x) in target.chunks_exact_mut(size).zip(columns) {
        pixel.copy_from_slice(&row[x as usize * size..][..size]);
    }
}

/// The pixels of a row that a target has, the bytes that they go to, and their place in the dither pattern.
#[cfg(feature = "imaging")]
type PlacedRow<'a> = (Range<usize>, Plane<&'a mut [u8]>, Pattern);
