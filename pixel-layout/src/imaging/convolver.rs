//! Runs a filter down an image, keeping only as many rows as the filter is tall.

use super::row::{LINE, Row};
use super::{Border, Filter};
use alloc::{vec, vec::Vec};
use core::ops::Range;
use fearless_simd::{Level, dispatch, prelude::*};

/// Wider images are filtered in strips, so that the rows stay in the cache and take little memory.
pub(super) const STRIP: u32 = 2048;

/// Fills some pixels of a row with those of an image from `(x, y)` on. It may overwrite later ones.
pub(super) type Reader<'a> = dyn FnMut(u32, u32, &mut Row, Range<usize>) + 'a;

/// One pass of weighted sums.
struct Window {
    width: usize,
    weights: Vec<[f32; 4]>,
    changed: [bool; 4],
}

impl Window {
    /// Fills `len` pixels of `target`. `rows` has one for each row of weights.
    fn run(&self, level: Level, rows: &[Row], target: &mut Row, len: usize) {
        for channel in 0..4 {
            let target = &mut target.plane_mut(channel)[..len.next_multiple_of(4 * LINE)];
            if self.changed[channel] {
                dispatch!(level, simd => self.sum(simd, rows, channel, target));
            } else {
                target[..len]
                    .copy_from_slice(&rows[rows.len() / 2].plane(channel)[self.width / 2..][..len]);
            }
        }
    }

    #[inline(always)]
    fn sum<S: Simd>(&self, simd: S, rows: &[Row], channel: usize, target: &mut [f32]) {
        // Several sums at once hide the time that each addition takes.
        let len = S::f32s::LEN;
        for (i, target) in target.chunks_exact_mut(4 * len).enumerate() {
            let mut sums = [S::f32s::splat(simd, 0.0); 4];
            for (row, weights) in rows.iter().zip(self.weights.chunks(self.width)) {
                for (lanes, weight) in row.plane(channel)[i * 4 * len..]
                    .windows(4 * len)
                    .zip(weights)
                {
                    for (sum, lanes) in sums.iter_mut().zip(lanes.chunks_exact(len)) {
                        *sum += S::f32s::from_slice(simd, lanes) * weight[channel % 4];
                    }
                }
            }
            for (sum, lanes) in sums.into_iter().zip(target.chunks_exact_mut(len)) {
                sum.store_slice(lanes);
            }
        }
    }
}

pub(super) struct Convolver {
    level: Level,
    border: Border,
    image: [u32; 2],
    filter: [u32; 2],
    /// The pass that a separable filter makes over each new row, and the row as it was read.
    across: Option<(Window, Row)>,
    window: Window,
    /// The rows under the filter, with their borders.
    rows: Vec<Row>,
}

impl Convolver {
    /// For images of this width and height.
    pub(super) fn new(level: Level, filter: &Filter, border: Border, image: [u32; 2]) -> Self {
        let size @ [width, height] = if filter.is_empty() {
            [1, 1]
        } else {
            filter.size.into()
        };
        let window = |width: u32, weights| Window {
            width: width as usize,
            weights,
            changed: filter.channels.changed(),
        };
        let row = Row::new((image[0].min(STRIP) + width) as usize);
        let (across, window) = if filter.is_empty() {
            (None, window(1, vec![[0.0; 4]]))
        } else if !filter.is_separable {
            (None, window(width, filter.weights.clone()))
        } else if border == Border::Ignore {
            // The edges need the rows as they were read, so there can be no first pass.
            let (row, column) = filter.factors();
            let products = column.iter().flat_map(|a| {
                row.iter()
                    .map(move |b| core::array::from_fn(|i| a[i] * b[i]))
            });
            (None, window(width, products.collect()))
        } else {
            let (across, down) = filter.factors();
            (
                Some((window(width, across.to_vec()), row.clone())),
                window(1, down.to_vec()),
            )
        };
        Self {
            level,
            border,
            image,
            filter: size,
            across,
            window,
            rows: vec![row; height as usize],
        }
    }

    /// How far the window begins before its pixel of the result.
    fn lead(&self, axis: usize) -> u32 {
        if self.border == Border::Reduce {
            0
        } else {
            self.filter[axis] / 2
        }
    }

    /// Fills `target` with `columns` of the result's row `y`. A strip's rows must come in order.
    pub(super) fn filter_row(
        &mut self,
        columns: Range<u32>,
        y: u32,
        read: &mut Reader<'_>,
        target: &mut Row,
    ) {
        let first_new = if y == 0 { 0 } else { self.filter[1] - 1 };
        for m in first_new..self.filter[1] {
            self.push_row(
                &columns,
                i64::from(y) + i64::from(m) - i64::from(self.lead(1)),
                read,
            );
        }
        self.window
            .run(self.level, &self.rows, target, columns.len());
        if self.border == Border::Ignore {
            let fits = |axis: usize, place: u32| {
                let start = place.checked_sub(self.lead(axis));
                start.is_some_and(|start| self.filter[axis] <= self.image[axis] - start)
            };
            let unfiltered = &self.rows[self.rows.len() / 2];
            for (i, _) in columns
                .enumerate()
                .filter(|&(_, x)| !fits(0, x) || !fits(1, y))
            {
                for channel in 0..4 {
                    target.plane_mut(channel)[i] =
                        unfiltered.plane(channel)[self.lead(0) as usize + i];
                }
            }
        }
    }

    /// Drops the oldest row, and adds row `y` of the image, which may lie outside it.
    fn push_row(&mut self, columns: &Range<u32>, y: i64, read: &mut Reader<'_>) {
        let [width, height] = self.image;
        let before = self.lead(0).saturating_sub(columns.start) as usize;
        let x = columns.start.saturating_sub(self.lead(0));
        let len = columns.len() + self.filter[0] as usize - 1;
        let inside = before..len.min(before.saturating_add((width - x) as usize));
        let nearest = y.clamp(0, i64::from(height) - 1);

        self.rows.rotate_left(1);
        let newest = &mut self.rows[self.filter[1] as usize - 1];
        let row = self.across.as_mut().map_or(&mut *newest, |(_, row)| row);
        let inside = if matches!(self.border, Border::Constant(_)) && y != nearest {
            0..0
        } else {
            inside
        };
        read(x, nearest as u32, row, inside.clone());
        for channel in 0..4 {
            let values = &mut row.plane_mut(channel)[..len];
            let [left, right] = match self.border {
                Border::Constant(color) => [color[channel]; 2],
                _ => [values[inside.start], values[inside.end - 1]],
            };
            values[..inside.start].fill(left);
            values[inside.end..].fill(right);
        }
        if let Some((window, row)) = &self.across {
            window.run(
                self.level,
                core::slice::from_ref(row),
                newest,
                columns.len(),
            );
        }
    }
}
