//! One plane on its way through the filter.

use super::rows::{Feed, Lines};
use crate::Error;
use crate::kernel::Level;
use crate::kernel::window::filter::{Picks, ROWS, along, down, scratch_len};
use crate::scalar::filter::{Along, Axis, Down, Pixel, Sample, Weights, with_base, zeros};
use crate::scalar::{One, Plane, Side};
use alloc::vec::Vec;
use core::ops::Range;

/// The most rows of the source that are held at once. A taller filter sums them in parts.
pub(super) const MOST_ROWS: usize = 64;
const FEW_ROWS: usize = 8;

pub(super) struct Track {
    /// The plane that it reads, and the pixels there.
    pub(super) plane: usize,
    pub(super) pixel: Pixel,
    /// If pixels are only picked, whatever they hold.
    pub(super) picks: Option<Picks>,
    /// The bytes of a sample of the results: 1 or 2 from integers, and 4 from floats.
    pub(super) sample_size: usize,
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
    /// One that works in floats, and gives their sums as they are.
    pub(super) fn new(plane: usize, pixel: Pixel, [along, down]: [Axis; 2]) -> Result<Self, Error> {
        Ok(Self {
            plane,
            pixel,
            picks: None,
            sample_size: 4,
            stays_weighted: [false; 2],
            weights: [Weights::new(along)?, Weights::new(down)?],
            block: [along.to.block as usize, down.to.block as usize],
            unit: 1.0,
            is_planar: false,
        })
    }

    /// One that picks pixels of `size` bytes.
    pub(super) fn picking(plane: usize, size: usize, axes: [Axis; 2]) -> Result<Self, Error> {
        let track = Self::new(
            plane,
            Pixel {
                sample: Sample::Byte,
                lanes: 1,
                alpha: None,
            },
            axes,
        )?;
        Ok(Self {
            picks: Some(Picks::new(&track.weights[0], size)?),
            sample_size: size,
            ..track
        })
    }

    /// Has all the tracks work in integers, and give samples of `size` bytes, if they all can.
    pub(super) fn use_integers(
        tracks: &mut [Self],
        size: usize,
        is_planar: bool,
    ) -> Result<(), Error> {
        // Errors grow with the taps. A matrix may follow words, and triple them.
        let (mut all, most_taps) = (Vec::new(), if size == 1 { 48 } else { 12 });
        for Self {
            pixel,
            weights: [along, down],
            ..
        } in &*tracks
        {
            if pixel.sample != Sample::Byte || pixel.alpha.is_some() || down.taps > MOST_ROWS {
                return Ok(());
            }
            let (Some(along), Some(down)) = (
                along.in_integers(most_taps, true)?,
                down.in_integers(most_taps, false)?,
            ) else {
                return Ok(());
            };
            all.push([along, down]);
        }
        for (track, weights) in tracks.iter_mut().zip(all) {
            (track.weights, track.sample_size, track.is_planar) = (weights, size, is_planar);
        }
        Ok(())
    }
    fn is_in_integers(&self) -> bool {
        self.weights[0].shift.is_some()
    }

    pub(super) fn plane_count(&self) -> usize {
        if self.is_planar { self.pixel.lanes } else { 1 }
    }

    /// The bytes of a result in one plane.
    fn result_size(&self) -> usize {
        self.pixel.lanes / self.plane_count() * self.sample_size
    }

    /// For up to `rows` rows of pixels at a time.
    pub(super) fn buffers(&self, rows: usize) -> Result<Buffers, Error> {
        let [columns, _] = &self.weights;
        let height = (rows.div_ceil(self.block[1]) + usize::from(self.block[1] > 1))
            .min(self.weights[1].spans.len())
            .next_multiple_of(ROWS);
        let is_filtered = u64::from(self.picks.is_none());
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
        if let Some(picks) = &self.picks {
            let (results, start) = (buffers.results.bytes_mut(), number * stride + left);
            if number > 0 && self.weights[1].spans[y - 1].start as usize == first {
                return results.copy_within(
                    start - stride..start - stride + columns.len() * picks.size,
                    start,
                );
            }
            feed.hold(self.plane, first..first + 1);
            return picks.run(
                level,
                &self.weights[0].spans,
                columns,
                feed.row(self.plane, first),
                &mut results[number * stride..],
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
                sample_size: self.sample_size,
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
        let table = &self.weights[1];
        let size = self.pixel.lanes * self.pixel.sample.size();
        let samples = columns.len() * self.pixel.lanes;
        let (span, weights) = table.of(y);
        let bytes = columns.start * size..columns.end * size;
        let stride = buffers.rows.stride;
        let start = span.start as usize;
        let count = span.count as usize;
        let heaviest = span.heaviest as usize;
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
            // Clearing the longest list would take longer than a short row.
            let (mut few, mut many);
            let (rows, others): (&mut [&[u8]], &mut [u32]) = if count < FEW_ROWS {
                few = ([&[][..]; FEW_ROWS], [0; FEW_ROWS]);
                (&mut few.0, &mut few.1)
            } else {
                many = ([&[][..]; MOST_ROWS + 1], [0; MOST_ROWS]);
                (&mut many.0, &mut many.1)
            };
            // The last pair of integers may end in a weight of 0.
            for (tap, row) in rows[..=count].iter_mut().enumerate() {
                *row = &feed.row(self.plane, start + tap.min(count - 1))[bytes.clone()];
            }
            if self.is_in_integers() {
                return sum(rows, weights, false, target);
            }
            // The heaviest row goes first, and needs no weight.

            others[..count].copy_from_slice(weights);
            (others[heaviest], (rows[0], rows[heaviest])) = (others[0], (rows[heaviest], rows[0]));
            return sum(rows, &others[1..count], false, target);
        }
        let base = &mut buffers.base[..bytes.len()];
        let totals = &mut buffers.totals[..samples];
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
            ..Side::default()
        };
        Plane {
            bytes: &self.results.bytes()[self.range_of(plane)],
            side: side.at([0, -(self.area[1].start as i64)], 0),
        }
    }
}
