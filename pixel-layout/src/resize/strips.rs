//! Runs a plan, a strip of the working picture at a time.

use super::plan::{Finish, Plan};
use super::rows::{Feed, Origin, Ring};
use super::track::{Buffers, MOST_ROWS, Track};
use crate::Error;
use crate::kernel::Level;
use crate::kernel::driver::Area;
use crate::kernel::level::widest;
use crate::kernel::window::filter::ROWS;
use crate::scalar::stage::ROUND_F32;
use crate::scalar::{MOST_PLANES, One, Plane, Run, Side};
use alloc::vec::Vec;
use core::ops::Range;

/// The pixels that a strip should have at least.
const STRIP_PIXELS: usize = 8 << 10;

/// All that one thread needs.
pub(super) struct Memory {
    ring: Option<Ring>,
    narrowed: Vec<Buffers>,
    buffers: Vec<Buffers>,
}

/// Gives each track's buffers its results for some columns and rows of pixels.
fn fill(
    level: Option<Level>,
    tracks: &[Track],
    buffers: &mut [Buffers],
    pixels: [Range<usize>; 2],
    feed: &mut Feed<'_>,
) {
    tracks
        .iter()
        .zip(&mut *buffers)
        .for_each(|(track, buffers)| track.begin(buffers, &pixels));
    // Row by row, so that all tracks read the same rows of the source.
    for y in pixels[1].clone() {
        for (track, buffers) in tracks.iter().zip(&mut *buffers) {
            if y == pixels[1].start || y.is_multiple_of(track.block[1]) {
                track.make_row(level, y / track.block[1], feed, buffers);
            }
        }
    }
}

impl Plan<'_> {
    /// The pixels across and down that the last job needs around those that it writes.
    fn margins(&self) -> [u8; 2] {
        let [writing, reading] = self.last.job.program.margins;
        let wider = |[before, after]: [u8; 2]| before.max(after);
        [0, 1].map(|axis| wider(writing[axis]) + wider(reading[axis]))
    }

    /// The working picture's rows in a strip. Strips that become columns of the target part none of its cells.
    fn strip_height(&self) -> usize {
        let block = self
            .tracks
            .iter()
            .map(|track| track.block[1])
            .max()
            .unwrap_or(1);
        let is_plain = !self.orientation().transposes() && self.margins()[1] == 0;
        let rows = block * if is_plain { ROWS } else { 3 * ROWS };
        // Each strip is a call of the last job, which a narrow one would not repay.
        rows * (STRIP_PIXELS / rows / self.working.area.size[0] as usize).clamp(1, 8)
    }

    #[inline(never)]
    pub(super) fn memory(&self) -> Result<Memory, Error> {
        let rows =
            self.strip_height() + 2 * usize::from(self.orientation().exchanged(self.margins())[1]);
        let origins = self.origins();
        let readers = if self.narrowing.is_empty() {
            &self.tracks
        } else {
            &self.narrowing
        };
        let held = readers.iter().map(|track| {
            (track.weights[1].taps.min(MOST_ROWS) + 1) * origins[track.plane].cell_height
        });
        Ok(Memory {
            ring: self
                .first
                .as_ref()
                .map(|_| Ring::new(&self.input, held.max().unwrap_or(0)))
                .transpose()?,
            narrowed: self
                .narrowing
                .iter()
                .map(|track| track.buffers(track.weights[1].spans.len()))
                .collect::<Result<_, _>>()?,
            buffers: self
                .tracks
                .iter()
                .map(|track| track.buffers(rows))
                .collect::<Result<_, _>>()?,
        })
    }

    /// The columns and rows of the working picture that a part of the target needs.
    fn working_pixels(&self, part: Area) -> [Range<usize>; 2] {
        let (orientation, target) = (self.orientation(), self.last.mapping.target);
        let (part, area) = (
            part.grown(self.margins().map(|it| [it; 2]), target),
            self.working.area,
        );
        let ends = orientation.exchanged([0, 1].map(|axis| {
            [part.start, part.end].map(|end| (end[axis] - target.start[axis]) as usize)
        }));
        [0, 1].map(|axis| {
            let [start, end] = ends[axis];
            let first = area.corner[axis] as usize;
            let size = area.size[axis] as usize;
            if orientation.reverses()[axis] {
                first + size - end..first + size - start
            } else {
                first + start..first + end
            }
        })
    }

    /// Fills a part of the target.
    #[inline(never)]
    pub(super) fn run(
        &self,
        sources: &[Plane<&[u8]>],
        targets: &mut [Plane<&mut [u8]>],
        part: Area,
        memory: &mut Memory,
    ) {
        let orientation = self.orientation();
        let whole = Area::new(self.input.area.corner, self.input.area.size);
        let job = self
            .first
            .as_ref()
            .zip(memory.ring.as_mut())
            .map(|(link, ring)| (link, ring, whole));
        let mut feed = Feed::new(sources, self.origins(), job);
        let mut narrowed = [Plane::default(); MOST_PLANES];
        if !self.narrowing.is_empty() {
            for (plane, (track, buffers)) in narrowed
                .iter_mut()
                .zip(self.narrowing.iter().zip(&mut memory.narrowed))
            {
                let all = [0, 1].map(|axis| 0..track.weights[axis].spans.len() * track.block[axis]);
                fill(
                    self.level,
                    core::slice::from_ref(track),
                    core::slice::from_mut(buffers),
                    all,
                    &mut feed,
                );
                *plane = buffers.plane(0);
            }
            feed = Feed::new(&narrowed, [Origin::default(); _], None);
        }
        let (axis, height) = (orientation.exchanged([0, 1])[1], self.strip_height() as i64);
        let [first, last] = [part.start[axis], part.end[axis] - 1].map(|end| end / height);
        for number in 0..=last - first {
            // In the order of the source's rows.
            let number = if orientation.reverses()[1] {
                last - number
            } else {
                first + number
            };
            let mut strip = part;
            (strip.start[axis], strip.end[axis]) = (
                part.start[axis].max(number * height),
                part.end[axis].min((number + 1) * height),
            );
            fill(
                self.level,
                &self.tracks,
                &mut memory.buffers,
                self.working_pixels(strip),
                &mut feed,
            );
            self.finish(&mut memory.buffers);
            let mut planes = [Plane::default(); MOST_PLANES];
            for (number, &[track, plane]) in self.planes.iter().enumerate() {
                planes[number] = memory.buffers[track].plane(plane);
            }
            self.last.run(&planes[..self.planes.len()], targets, strip);
        }
    }

    fn finish(&self, buffers: &mut [Buffers]) {
        if let Finish::Nothing = self.finish {
            return;
        }
        // Each plane's bytes and stride, the columns that are held, and the number of rows.
        let mut planes: [(&mut [u8], usize, [usize; 3]); MOST_PLANES] = Default::default();
        for (track, buffers) in buffers.iter_mut().enumerate() {
            let len = buffers.range_of(0).len();
            let stride = buffers.results.stride;
            let size = [
                buffers.area[0].start,
                buffers.area[0].end,
                buffers.area[1].len(),
            ];
            for (own, bytes) in buffers
                .results
                .bytes_mut()
                .chunks_exact_mut(len)
                .enumerate()
            {
                if let Some(number) = self.planes.iter().position(|&it| it == [track, own]) {
                    planes[number] = (bytes, stride, size);
                }
            }
        }
        let level = self.level.unwrap_or(Level::baseline());
        match (&self.finish, planes) {
            (Finish::Nothing, _) => {}
            (Finish::Matrix(rule), [(y, stride, [left, right, height]), (u, ..), (v, ..), _]) => {
                for row in 0..height {
                    let [y, u, v] = [&mut *y, &mut *u, &mut *v]
                        .map(|plane| &mut plane[row * stride..].as_chunks_mut().0[left..right]);
                    widest!(
                        level,
                        for ((y, u), v) in y.iter_mut().zip(u).zip(v) {
                            let [r, g, b] = rule.apply::<_, false>(
                                One,
                                [
                                    f32::from_le_bytes(*y),
                                    f32::from_le_bytes(*u),
                                    f32::from_le_bytes(*v),
                                ],
                            );
                            (*y, *u, *v) = (r.to_le_bytes(), g.to_le_bytes(), b.to_le_bytes());
                        }
                    );
                }
            }
            (Finish::Words(rules), planes) => {
                for (&[factor, offset], (bytes, stride, [left, right, height])) in
                    rules.iter().zip(planes)
                {
                    for (row, x) in (0..height)
                        .flat_map(|row| (left..right).step_by(16).map(move |x| (row * stride, x)))
                    {
                        let values: [[u8; 4]; 16] =
                            bytemuck::pod_read_unaligned(&bytes[row + 4 * x..][..64]);
                        let code = |value| {
                            ((f32::from_le_bytes(value) * factor + offset).clamp(0.0, 65535.0)
                                + ROUND_F32)
                                .to_bits() as u16
                        };
                        bytes[row + 2 * x..][..32].copy_from_slice(
                            values.map(|value| code(value).to_le_bytes()).as_flattened(),
                        );
                    }
                }
            }
            (Finish::Curve(link), [(bytes, stride, [left, right, rows]), ..]) => {
                let start = left * (link.job.recipe.source.bits_per_pixel() / 8) as usize;
                let sides = [Side {
                    start,
                    stride: stride as isize,
                    ..Side::default()
                }; 2];
                link.job.run(
                    Run {
                        source: None,
                        sides,
                        rows,
                        ..Run::new(&[], bytes, right - left)
                    },
                    &link.stages,
                );
            }
        }
    }
}
