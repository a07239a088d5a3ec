//! The rows that a filter reads: the source's own, or a few at a time that a job makes of them.

use super::link::Link;
use crate::Error;
use crate::frame::view::Shape;
use crate::kernel::CACHE_LINE;
use crate::kernel::driver::Area;
use crate::scalar::filter::zeros;
use crate::scalar::{MOST_PLANES, Plane, Side};
use alloc::vec::Vec;
use core::ops::Range;

/// The rows that a job converts at once: a multiple of the tallest block of chroma.
const BATCH: usize = 8;

/// Rows that begin on cache lines, with room for a loop to overrun each.
#[derive(Default)]
pub(super) struct Lines {
    bytes: Vec<u8>,
    pub(super) stride: usize,
}

impl Lines {
    pub(super) fn new(row_len: u64, rows: usize) -> Result<Self, Error> {
        // An odd number of lines from row to row keeps the rows out of each other's places in the cache.
        let stride = ((row_len.div_ceil(CACHE_LINE as u64) + 1) | 1) * CACHE_LINE as u64;
        Ok(Self {
            bytes: zeros(
                stride
                    .saturating_mul(rows as u64)
                    .saturating_add(CACHE_LINE as u64),
            )?,
            stride: stride as usize,
        })
    }

    fn start(&self) -> usize {
        self.bytes.as_ptr().addr().wrapping_neg() % CACHE_LINE
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes[self.start()..]
    }

    pub(super) fn bytes_mut(&mut self) -> &mut [u8] {
        let start = self.start();
        &mut self.bytes[start..]
    }
}

/// Where a view begins in one of its planes.
#[derive(Clone, Copy, Default)]
pub(super) struct Origin {
    /// The view's first cell, and the bits and the rows of pixels of a cell.
    pub(super) cell: [usize; 2],
    pub(super) bits: u32,
    pub(super) cell_height: usize,
}

impl Origin {
    pub(super) fn of_planes(shape: &Shape) -> [Self; MOST_PLANES] {
        let mut origins = [Self::default(); _];
        for (plane, origin) in origins[..shape.layout.plane_count()].iter_mut().enumerate() {
            let (bits, pixels) = shape.layout.cell(plane);
            *origin = Self {
                cell: [0, 1].map(|axis| (shape.area.corner[axis] / pixels[axis]) as usize),
                bits,
                cell_height: pixels[1] as usize,
            };
        }
        origins
    }
}

/// The latest rows that a job has converted. Row `y` of pixels takes the place of row `y − capacity`.
pub(super) struct Ring {
    planes: [Lines; MOST_PLANES],
    capacity: usize,
    held: Range<usize>,
}

impl Ring {
    /// For the view of `shape`, of which `rows` rows of pixels are needed at once.
    pub(super) fn new(shape: &Shape, rows: usize) -> Result<Self, Error> {
        let mut planes = <[Lines; MOST_PLANES]>::default();
        let capacity = (rows + 2 * BATCH).next_power_of_two();
        for (plane, lines) in planes[..shape.layout.plane_count()].iter_mut().enumerate() {
            let (bits, [width, height]) = shape.layout.cell(plane);
            let cells = u64::from(shape.whole[0].div_ceil(width));
            *lines = Lines::new(cells * u64::from(bits / 8), capacity / height as usize)?;
        }
        Ok(Self {
            planes,
            capacity,
            held: 0..0,
        })
    }
}

pub(super) struct Feed<'a> {
    pub(super) sources: &'a [Plane<&'a [u8]>],
    /// For the planes that are read: the job's results if there is a job, and else the source's.
    pub(super) origins: [Origin; MOST_PLANES],
    /// The job, its rows, and the pixels of the source that it converts.
    job: Option<(&'a Link<'a>, &'a mut Ring, Area)>,
}

impl<'a> Feed<'a> {
    pub(super) fn new(
        sources: &'a [Plane<&'a [u8]>],
        origins: [Origin; MOST_PLANES],
        mut job: Option<(&'a Link<'a>, &'a mut Ring, Area)>,
    ) -> Self {
        if let Some((_, ring, _)) = &mut job {
            ring.held = 0..0;
        }
        Self {
            sources,
            origins,
            job,
        }
    }

    /// Makes sure that [`row`](Self::row) has these rows of a plane, counted from the view's first.
    pub(super) fn hold(&mut self, plane: usize, rows: Range<usize>) {
        let Some((link, ring, area)) = &mut self.job else {
            return;
        };
        let Origin {
            cell: [_, top],
            cell_height,
            ..
        } = self.origins[plane];
        let start = (top + rows.start) * cell_height / BATCH * BATCH;
        let end = (top + rows.end) * cell_height;
        if start < ring.held.start || start > ring.held.end {
            ring.held = start..start;
        }
        while ring.held.end < end {
            let (y, mut part) = (ring.held.end, *area);
            part.start[1] = area.start[1].max(y as i64);
            part.end[1] = area.end[1].min((y + BATCH) as i64);
            let mut targets: [Plane<&mut [u8]>; MOST_PLANES] = Default::default();
            let count = self
                .origins
                .iter()
                .take_while(|origin| origin.bits > 0)
                .count();
            for ((target, lines), origin) in targets
                .iter_mut()
                .zip(&mut ring.planes)
                .zip(&self.origins[..count])
            {
                let first = (y - y % ring.capacity) / origin.cell_height;
                let side = Side {
                    stride: lines.stride as isize,
                    ..Side::default()
                };
                *target = Plane {
                    bytes: lines.bytes_mut(),
                    side: side.at([0, -(first as i64)], 0),
                };
            }
            link.run(self.sources, &mut targets[..count], part);
            ring.held = ring
                .held
                .start
                .max((y + BATCH).saturating_sub(ring.capacity))..y + BATCH;
        }
    }

    /// A row of a plane from the view's first cell on, and whatever follows it.
    #[inline]
    pub(super) fn row(&self, plane: usize, y: usize) -> &[u8] {
        let Origin {
            cell: [left, top],
            bits,
            cell_height,
        } = self.origins[plane];
        let (bytes, start) = match &self.job {
            Some((
                _,
                Ring {
                    planes, capacity, ..
                },
                _,
            )) => (
                planes[plane].bytes(),
                ((top + y) & ((capacity >> cell_height.ilog2()) - 1)) * planes[plane].stride,
            ),
            None => (
                self.sources[plane].bytes,
                self.sources[plane].side.row(top + y),
            ),
        };
        &bytes[start.wrapping_add(left * (bits / 8) as usize)..]
    }
}
