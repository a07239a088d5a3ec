//! Runs a filter down an image, keeping only as many rows as the filter is tall.

use super::lanes::{GROUP, Row, channel_mask, every_pixel};
use super::{Border, Filter};
use crate::Error;
use alloc::{vec, vec::Vec};
use core::ops::Range;
use fearless_simd::{Level, dispatch, prelude::*};

/// Wider images are filtered in strips, so that the rows stay in the cache and take little memory.
pub(super) const STRIP: u32 = 2048;

/// Fills a slice with the pixels of an image from `(x, y)` on.
pub(super) type Reader<'a> = dyn FnMut(u32, u32, &mut [[f32; 4]]) -> Result<(), Error> + 'a;

/// One pass of weighted sums.
struct Window {
    width: usize,
    weights: Vec<[f32; 4]>,
    changed: [bool; 4],
}

impl Window {
    /// `rows` has one for each row of weights. `target` is whole groups.
    fn run(&self, level: Level, rows: &[Row], target: &mut [[f32; 4]]) {
        dispatch!(level, simd => self.run_vectors(simd, rows, target));
    }

    #[inline(always)]
    fn run_vectors<S: Simd>(&self, simd: S, rows: &[Row], target: &mut [[f32; 4]]) {
        // Several sums at once hide the time that each addition takes.
        let step = 4 * S::f32s::LEN;
        let target = target.as_flattened_mut();
        let (start, mut blocks) = (target.len() / step * step, target.chunks_exact_mut(step));
        for (i, block) in blocks.by_ref().enumerate() {
            self.sum::<S, 4>(simd, rows, i * step, block);
        }
        for (i, vector) in blocks
            .into_remainder()
            .chunks_exact_mut(S::f32s::LEN)
            .enumerate()
        {
            self.sum::<S, 1>(simd, rows, start + i * S::f32s::LEN, vector);
        }
    }

    /// Fills `N` vectors, whose windows begin at lane `start` of the rows.
    #[inline(always)]
    fn sum<S: Simd, const N: usize>(
        &self,
        simd: S,
        rows: &[Row],
        start: usize,
        target: &mut [f32],
    ) {
        let len = S::f32s::LEN;
        let mut sums = [S::f32s::splat(simd, 0.0); N];
        for (row, weights) in rows.iter().zip(self.weights.chunks(self.width)) {
            let windows = row.pixels().as_flattened()[start..]
                .windows(N * len)
                .step_by(4);
            for (lanes, &weight) in windows.zip(weights) {
                let weight = every_pixel(simd, weight);
                for (sum, lanes) in sums.iter_mut().zip(lanes.chunks_exact(len)) {
                    *sum += S::f32s::from_slice(simd, lanes) * weight;
                }
            }
        }
        let changed = channel_mask(simd, self.changed);
        let centres = &rows[rows.len() / 2].pixels().as_flattened()[start + self.width / 2 * 4..];
        for (i, sum) in sums.into_iter().enumerate() {
            let centre = S::f32s::from_slice(simd, &centres[i * len..][..len]);
            changed
                .select(sum, centre)
                .store_slice(&mut target[i * len..][..len]);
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
        let row = Row::new((image[0].min(STRIP) + width) as usize + GROUP);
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
    ) -> Result<(), Error> {
        let first_new = if y == 0 { 0 } else { self.filter[1] - 1 };
        for m in first_new..self.filter[1] {
            self.push_row(
                &columns,
                i64::from(y) + i64::from(m) - i64::from(self.lead(1)),
                read,
            )?;
        }
        let target = &mut target.pixels_mut()[..columns.len().next_multiple_of(GROUP)];
        self.window.run(self.level, &self.rows, target);
        if self.border == Border::Ignore {
            let fits = |axis: usize, place: u32| {
                let start = place.checked_sub(self.lead(axis));
                start.is_some_and(|start| self.filter[axis] <= self.image[axis] - start)
            };
            let unfiltered = &self.rows[self.rows.len() / 2].pixels()[self.lead(0) as usize..];
            for ((x, pixel), original) in columns.zip(target).zip(unfiltered) {
                if !fits(0, x) || !fits(1, y) {
                    *pixel = *original;
                }
            }
        }
        Ok(())
    }

    /// Drops the oldest row, and adds row `y` of the image, which may lie outside it.
    fn push_row(
        &mut self,
        columns: &Range<u32>,
        y: i64,
        read: &mut Reader<'_>,
    ) -> Result<(), Error> {
        let [width, height] = self.image;
        let before = self.lead(0).saturating_sub(columns.start) as usize;
        let x = columns.start.saturating_sub(self.lead(0));
        let len = columns.len() + self.filter[0] as usize - 1;
        let inside = before..len.min(before.saturating_add((width - x) as usize));
        let nearest = y.clamp(0, i64::from(height) - 1);

        self.rows.rotate_left(1);
        let newest = &mut self.rows[self.filter[1] as usize - 1];
        let row = self.across.as_mut().map_or(&mut *newest, |(_, row)| row);
        let pixels = &mut row.pixels_mut()[..len];
        match self.border {
            Border::Constant(color) if y != nearest => pixels.fill(color),
            border => {
                read(x, nearest as u32, &mut pixels[inside.clone()])?;
                let [left, right] = match border {
                    Border::Constant(color) => [color; 2],
                    _ => [pixels[inside.start], pixels[inside.end - 1]],
                };
                pixels[..inside.start].fill(left);
                pixels[inside.end..].fill(right);
            }
        }
        if let Some((window, row)) = &self.across {
            let target = &mut newest.pixels_mut()[..columns.len().next_multiple_of(GROUP)];
            window.run(self.level, core::slice::from_ref(row), target);
        }
        Ok(())
    }
}
