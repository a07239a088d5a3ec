//! One plane on its way through the filter.

use super::rows::{Feed, Lines};
use crate::Error;
use crate::kernel::Level;
use crate::kernel::window::filter::{ROWS, along, down, scratch_len};
use crate::scalar::filter::{Along, Down, Pixel, Span, Weights, with_base, zeros};
use crate::scalar::{One, Plane, Side};
use alloc::vec::Vec;
use core::ops::Range;

/// The most rows of the source that are held at once. A taller filter sums them in parts.
pub(super) const MOST_ROWS: usize = 64;

pub(super) struct Track {
    /// The plane that it reads, and the pixels there.
    pub(super) plane: usize,
    pub(super) pixel: Pixel,
    /// The bytes of a pixel, if pixels are only picked, whatever they hold.
    pub(super) picked_size: Option<usize>,
    /// Whether its source is weighted by alpha already, and whether its results stay so.
    pub(super) stays_weighted: [bool; 2],
    /// Along the rows, and down the columns.
    pub(super) weights: [Weights; 2],
    /// The columns and rows of the pixels that share a result.
    pub(super) block: [usize; 2],
    /// The code of 1, by which results in floats are divided.
    pub(super) unit: f32,
    /// Whether each lane's results get a plane of their own.
    pub(super) is_planar: bool,
}

/// What a track needs while it runs.
pub(super) struct Buffers {
    /// [`ROWS`] rows that are filtered down, and wait to be filtered along.
    rows: Lines,
    scratch: Lines,
    /// For a filter of more than [`MOST_ROWS`]: its heaviest row, and the sums of its parts.
    base: Vec<u8>,
    totals: Vec<f64>,
    pub(super) results: Lines,
    /// The rows of each plane of the results.
    height: usize,
    /// The results that are held.
    pub(super) area: [Range<usize>; 2],
}

impl Track {
    fn is_in_integers(&self) -> bool {
        self.weights[0].shift.is_some()
    }

    pub(super) fn plane_count(&self) -> usize {
        if self.is_planar { self.pixel.lanes } else { 1 }
    }

    /// The bytes of a result in one plane.
    fn result_size(&self) -> usize {
        let lanes = self.pixel.lanes / self.plane_count();
        self.picked_size.unwrap_or(if self.is_in_integers() {
            lanes
        } else {
            4 * lanes
        })
    }

    /// For up to `rows` rows of pixels at a time.
    pub(super) fn buffers(&self, rows: usize) -> Result<Buffers, Error> {
        let [columns, _] = &self.weights;
        let height = (rows.div_ceil(self.block[1]) + usize::from(self.block[1] > 1))
            .min(self.weights[1].spans.len())
            .next_multiple_of(ROWS);
        let is_filtered = u64::from(self.picked_size.is_none());
        let samples = is_filtered
            * columns.widest_reach(columns.spans.len()) as u64
            * self.pixel.lanes as u64;
        let in_parts = if self.weights[1].taps > MOST_ROWS {
            samples
        } else {
            0
        };
        Ok(Buffers {
            rows: Lines::new(samples * if self.is_in_integers() { 2 } else { 4 }, ROWS)?,
            scratch: Lines::new(is_filtered * scratch_len(columns, self.pixel.lanes), 1)?,
            base: zeros(in_parts * self.pixel.sample.size() as u64)?,
            totals: zeros(in_parts)?,
            results: Lines::new(
                columns.spans.len() as u64 * self.result_size() as u64,
                height * self.plane_count(),
            )?,
            height,
            area: [0..0, 0..0],
        })
    }

    /// Makes the buffers ready for the results that serve these columns and rows of pixels.
    pub(super) fn begin(&self, buffers: &mut Buffers, pixels: &[Range<usize>; 2]) {
        buffers.area = [0, 1].map(|axis| {
            pixels[axis].start / self.block[axis]..pixels[axis].end.div_ceil(self.block[axis])
        });
    }

    /// Makes a row of results. They are complete once all the rows of the area were made, in order.
    pub(super) fn make_row(
        &self,
        level: Option<Level>,
        y: usize,
        feed: &mut Feed<'_>,
        buffers: &mut Buffers,
    ) {
        let ([columns, rows], stride) = (buffers.area.clone(), buffers.results.stride);
        let left = columns.start * self.result_size();
        let (number, first) = (y - rows.start, self.weights[1].spans[y].start as usize);
        if let Some(size) = self.picked_size {
            let (results, len) = (
                &mut buffers.results.bytes_mut()[left..],
                columns.len() * size,
            );
            if number > 0 && self.weights[1].spans[y - 1].start as usize == first {
                return results.copy_within(
                    (number - 1) * stride..(number - 1) * stride + len,
                    number * stride,
                );
            }
            feed.hold(self.plane, first..first + 1);
            return pick(
                feed.row(self.plane, first),
                &self.weights[0].spans[columns],
                size,
                &mut results[number * stride..][..len],
            );
        }
        let reach = self.weights[0].reach(columns.clone());
        self.filter_down(level, y, reach.clone(), feed, (buffers, number % ROWS));
        if number % ROWS == ROWS - 1 || y + 1 == rows.end {
            let call = Along {
                pixel: Pixel {
                    alpha: self.pixel.alpha.filter(|_| !self.stays_weighted[1]),
                    ..self.pixel
                },
                weights: &self.weights[0],
                columns,
                source: buffers.rows.bytes(),
                source_stride: buffers.rows.stride,
                rows: number % ROWS + 1,
                first: reach.start,
                unit: self.unit,
                target: &mut buffers.results.bytes_mut()[number / ROWS * ROWS * stride + left..],
                target_stride: stride,
                plane_gap: self.is_planar.then_some(buffers.height * stride),
            };
            along(level, call, buffers.scratch.bytes_mut());
        }
    }

    /// Filters the source's `columns` down into row `slot` of the rows that wait.
    fn filter_down(
        &self,
        level: Option<Level>,
        y: usize,
        columns: Range<usize>,
        feed: &mut Feed<'_>,
        (buffers, slot): (&mut Buffers, usize),
    ) {
        let (table, size, samples) = (
            &self.weights[1],
            self.pixel.lanes * self.pixel.sample.size(),
            columns.len() * self.pixel.lanes,
        );
        let ((span, weights), bytes, stride) = (
            table.of(y),
            columns.start * size..columns.end * size,
            buffers.rows.stride,
        );
        let (start, count, heaviest) = (
            span.start as usize,
            span.count as usize,
            span.heaviest as usize,
        );
        let target = &mut buffers.rows.bytes_mut()[slot * stride..]
            [..samples * if self.is_in_integers() { 2 } else { 4 }];
        let pixel = Pixel {
            alpha: self.pixel.alpha.filter(|_| !self.stays_weighted[0]),
            ..self.pixel
        };
        let sum = |rows: &[&[u8]], weights: &[u32], is_part, target: &mut [u8]| {
            down(
                level,
                Down {
                    pixel,
                    rows,
                    weights,
                    shift: table.shift,
                    is_part,
                    target,
                },
            )
        };
        if count <= MOST_ROWS {
            feed.hold(self.plane, start..start + count);
            let mut rows = [&[][..]; MOST_ROWS + 1];
            // The last pair of integers may end in a weight of 0.
            for (tap, row) in rows[..=count].iter_mut().enumerate() {
                *row = &feed.row(self.plane, start + tap.min(count - 1))[bytes.clone()];
            }
            if self.is_in_integers() {
                return sum(&rows, weights, false, target);
            }
            // The heaviest row goes first, and needs no weight.
            let mut others = [0; MOST_ROWS];
            others[..count].copy_from_slice(weights);
            (others[heaviest], (rows[0], rows[heaviest])) = (others[0], (rows[heaviest], rows[0]));
            return sum(&rows, &others[1..count], false, target);
        }
        let (base, totals) = (
            &mut buffers.base[..bytes.len()],
            &mut buffers.totals[..samples],
        );
        feed.hold(self.plane, start + heaviest..start + heaviest + 1);
        base.copy_from_slice(&feed.row(self.plane, start + heaviest)[bytes.clone()]);
        totals.fill(0.0);
        for (weights, first) in weights.chunks(MOST_ROWS).zip((start..).step_by(MOST_ROWS)) {
            feed.hold(self.plane, first..first + weights.len());
            let mut rows = [&*base; MOST_ROWS + 1];
            for (row, y) in rows[1..=weights.len()].iter_mut().zip(first..) {
                *row = &feed.row(self.plane, y)[bytes.clone()];
            }
            sum(&rows, weights, true, target);
            for (total, &part) in totals.iter_mut().zip(target.as_chunks().0) {
                *total += f64::from(f32::from_le_bytes(part));
            }
        }
        sum(&[base], &[], false, target);
        for (value, &total) in target.as_chunks_mut().0.iter_mut().zip(&*totals) {
            *value = with_base(One, f32::from_le_bytes(*value), total as f32).to_le_bytes();
        }
    }
}

impl Buffers {
    /// The bytes of a plane of the results, which begin with the first row that is held.
    pub(super) fn range_of(&self, plane: usize) -> Range<usize> {
        plane * self.height * self.results.stride..(plane + 1) * self.height * self.results.stride
    }

    /// A plane of the results, as the part of a whole plane that it is.
    pub(super) fn plane(&self, plane: usize) -> Plane<&[u8]> {
        let side = Side {
            stride: self.results.stride as isize,
            ..Side::NONE
        };
        Plane {
            bytes: &self.results.bytes()[self.range_of(plane)],
            side: side.at([0, -(self.area[1].start as i64)], 0),
        }
    }
}

/// Copies the first pixel of each span, which has `size` bytes.
fn pick(row: &[u8], spans: &[Span], size: usize, target: &mut [u8]) {
    fn of_size<const SIZE: usize>(row: &[u8], spans: &[Span], target: &mut [u8]) {
        let row = row.as_chunks::<SIZE>().0;
        for (pixel, span) in target.as_chunks_mut().0.iter_mut().zip(spans) {
            *pixel = row[span.start as usize];
        }
    }
    match size {
        1 => of_size::<1>(row, spans, target),
        2 => of_size::<2>(row, spans, target),
        3 => of_size::<3>(row, spans, target),
        4 => of_size::<4>(row, spans, target),
        6 => of_size::<6>(row, spans, target),
        8 => of_size::<8>(row, spans, target),
        12 => of_size::<12>(row, spans, target),
        16 => of_size::<16>(row, spans, target),
        _ => {
            for (pixel, span) in target.chunks_exact_mut(size).zip(spans) {
                pixel.copy_from_slice(&row[span.start as usize * size..][..size]);
            }
        }
    }
}
