//! From YUV to YUV of the same matrix and range, channel by channel and without the matrix.
//!
//! A plane that is alike on both sides moves as an image. Of the others, the source's codes are turned tile by
//! tile, and each sample becomes the mean of what the pixels of its block have in the source.

use super::lines::{Line, NEAREST, Quantizer, Weights, spread, take_means, weigh, weights};
use super::samples::Walk;
use super::tile::{Memory, Tile, blocks, pieces, rows, run, turn_tile};
use super::{LARGEST_BLOCK, STRETCH};
use crate::Orientation;
use crate::frame::layout::yuv::{A, Samples, U, X, Yuv};
use crate::frame::{FrameMut, FrameRef};
use crate::kernel::{HAS_VECTORS, Level};
use crate::plan::{Plan, Side};
use crate::transfer::{Rectangle, Stages};

/// The pixels of a tile whose rows stay rows, and of one that is transposed. With a margin, both fit a [`Memory`].
const STRIP: [u32; 2] = [STRETCH as u32, if HAS_VECTORS { 8 } else { 4 }];
const SQUARE: [u32; 2] = if HAS_VECTORS { [192, 64] } else { [16, 16] };

#[derive(Clone, Copy)]
pub(in crate::frame) struct Resampler {
    from: Yuv,
    to: Yuv,
    orientation: Orientation,
    dithers: bool,
}

/// How the source's samples lie along one axis of a tile of the target.
#[derive(Clone, Copy)]
struct Axis {
    /// The pixels that share a sample, and how many of the first sample's lie before the tile.
    block: u32,
    phase: u32,
    weights: Weights,
    /// The samples that the tile has beyond its pixels' own, at each end.
    margin: u32,
    /// The lowest of them all in the source, and their number.
    first: i64,
    count: u32,
}

/// Room for a row on its way from the tile to the target.
struct Lines {
    samples: Line<f32>,
    pixels: Line<f32>,
    means: Line<f32>,
    codes: Line<u16>,
}

impl Resampler {
    pub(super) fn new(from: &Yuv, to: &Yuv, orientation: Orientation, dithers: bool) -> Self {
        Self {
            from: *from,
            to: *to,
            orientation,
            dithers,
        }
    }

    /// Fills a part of the target. `origin` gives the source's rectangle for one of the target.
    #[inline(never)]
    pub(super) fn run(
        &self,
        level: Level,
        (source, origin): (&FrameRef<'_>, &dyn Fn(Rectangle) -> Rectangle),
        (target, part): (&mut FrameMut<'_>, Rectangle),
    ) {
        let (readers, mut writers) = (Walk::all(&self.from, source), Walk::all(&self.to, target));
        for plane in 0..self.to.plane_count {
            if self.move_plane(level, plane, (source, origin(part)), (target, part)) {
                writers = writers.map(|walk| walk.filter(|walk| walk.samples.plane != plane));
            }
        }
        if writers.iter().all(Option::is_none) {
            return;
        }
        let (mut read, mut turned) = (Memory::default(), None);
        let mut lines = Lines {
            samples: [0.0; _],
            pixels: [0.0; _],
            means: [0.0; _],
            codes: [0; _],
        };
        let size = if self.orientation.transposes() {
            SQUARE
        } else {
            STRIP
        };
        let along = |axis: usize| {
            pieces(
                part.corner[axis],
                part.size[axis],
                size[axis],
                self.to.block_of(U)[axis],
            )
        };
        for (rows, columns) in
            along(1).flat_map(|rows| along(0).map(move |columns| (rows.clone(), columns)))
        {
            let part = Rectangle {
                corner: [columns.start, rows.start],
                size: [columns.len() as u32, rows.len() as u32],
            };
            let origin = origin(part);
            for (channel, (reader, writer)) in readers.iter().zip(&writers).enumerate() {
                let Some(writer) = writer else { continue };
                let axes = [0, 1].map(|axis| self.axis(channel, axis, origin));
                let mut tile = tile_of(&mut read, axes);
                for (y, row) in (0..axes[1].count).zip(axes[1].first..) {
                    let codes = tile.codes_mut(y, axes[0].count);
                    match (channel, reader) {
                        (X, _) => codes.fill(0),
                        (_, Some(walk)) => {
                            walk.read_around(level, source, [axes[0].first, row], codes)
                        }
                        (A, None) => codes.fill(1),
                        (_, None) => codes.fill(self.from.scale(channel).zero as u16),
                    }
                }
                let axes = self.orientation.exchanged(axes);
                if self.orientation != Orientation::Identity {
                    let mut output = tile_of(turned.get_or_insert_with(Memory::default), axes);
                    turn_tile(
                        level,
                        self.orientation,
                        (16, 1),
                        tile.view(),
                        output.view_mut(),
                        axes.map(|axis| axis.count),
                    );
                    tile = output;
                }
                self.write(
                    level,
                    (channel, writer),
                    (tile.view(), &axes),
                    (target, part),
                    &mut lines,
                );
            }
        }
    }

    /// Fills a part of a plane of the target, if one of the source has the same groups for the same pixels.
    fn move_plane(
        &self,
        level: Level,
        plane: u8,
        (source, origin): (&FrameRef<'_>, Rectangle),
        (target, part): (&mut FrameMut<'_>, Rectangle),
    ) -> bool {
        let Some((channel, alike)) = self.alike_plane(plane) else {
            return false;
        };
        let (from, to) = (
            &source.planes[usize::from(alike)],
            &mut target.planes[usize::from(plane)],
        );
        let (size, block) = (
            self.to.groups[usize::from(plane)].size(),
            self.to.block_of(channel),
        );
        let axes = [0, 1].map(|axis| self.axis(channel, axis, origin));
        let turned = self.orientation.exchanged(axes);
        let is_in_phase = |axis: usize| {
            (turned[axis].block, turned[axis].phase)
                == (block[axis], part.corner[axis] % block[axis])
        };
        if [from.step, to.step] != [size; 2] || !is_in_phase(0) || !is_in_phase(1) {
            return false;
        }
        let (layout, bits) = (self.to.texel(plane.into()).0, 8 * size as u32);
        let from = Tile {
            bytes: from.bytes,
            side: from.side.at(axes.map(|axis| axis.first as u32), bits),
        };
        let to = Tile {
            side: to
                .side
                .at([0, 1].map(|axis| part.corner[axis] / block[axis]), bits),
            bytes: &mut *to.bytes,
        };
        let copy = Plan::new(&layout, &layout, &Stages::NONE);
        copy.run_turned(
            level,
            self.orientation,
            run(from, to, turned[0].count, rows(turned[1].count)),
            &|mut run| copy.run_at(level, &mut run, &Stages::NONE),
        );
        true
    }

    /// A channel of a plane of the target, and the source's plane whose words are the same samples. Padding would
    /// have to be cleared, and the samples of several pixels to be turned within their group.
    pub(super) fn alike_plane(&self, plane: u8) -> Option<(usize, u8)> {
        let words = |yuv: &Yuv, plane: u8| {
            yuv.channels.map(|samples| {
                samples
                    .filter(|samples| samples.plane == plane)
                    .map(|samples| Samples {
                        plane: 0,
                        ..samples
                    })
            })
        };
        let (ours, word_size) = (
            words(&self.to, plane),
            self.to.groups[usize::from(plane)].word_size,
        );
        let channel = ours.iter().position(Option::is_some)?;
        let alike = self.from.channels[channel]?.plane;
        let is_alike = ours == words(&self.from, alike)
            && ours[X].is_none()
            && ours
                .iter()
                .flatten()
                .all(|samples| samples.count == 1 && samples.bits == 8 * word_size)
            && word_size == self.from.groups[usize::from(alike)].word_size
            && (word_size == 1 || self.from.order == self.to.order);
        is_alike.then_some((channel, alike))
    }

    /// Along an axis of the source, in the direction that the target takes it.
    fn axis(&self, channel: usize, axis: usize, origin: Rectangle) -> Axis {
        let block = self.from.block_of(channel)[axis];
        let (start, last) = (
            origin.corner[axis],
            origin.corner[axis] + origin.size[axis] - 1,
        );
        // Chroma is interpolated only where the target has more of it.
        let mut weights = match block > self.orientation.exchanged(self.to.block_of(channel))[axis]
        {
            true => weights(self.from.chroma, axis, block),
            false => NEAREST,
        };
        let (margin, mut phase) = (u32::from(weights != NEAREST), start % block);
        if self.orientation.reverses()[axis] {
            weights[..block as usize].as_flattened_mut().reverse();
            phase = block - 1 - last % block;
        }
        Axis {
            block,
            phase,
            weights,
            margin,
            first: i64::from(start / block) - i64::from(margin),
            count: last / block - start / block + 1 + 2 * margin,
        }
    }

    fn write(
        &self,
        level: Level,
        (channel, walk): (usize, &Walk),
        (tile, [columns, rows]): (Tile<&[u8]>, &[Axis; 2]),
        (target, part): (&mut FrameMut<'_>, Rectangle),
        lines: &mut Lines,
    ) {
        let ([across, down], [left, top]) = (self.to.block_of(channel), part.corner);
        let [from_bits, to_bits] = [&self.from, &self.to].map(|yuv| yuv.bits(channel));
        let quantizer = Quantizer::new(
            self.from.scale(channel),
            self.to.scale(channel),
            to_bits,
            self.dithers && from_bits > to_bits,
        );
        let within = (left % across) as usize..(left % across + part.size[0]) as usize;
        let len = within.end.div_ceil(across as usize);
        let has_same_columns = (columns.block, columns.phase) == (across, left % across);
        let keeps_codes =
            has_same_columns && rows.margin == 0 && (from_bits == to_bits || channel == X);
        for block in blocks(top, part.size[1], down) {
            let place = [left / across, block.start / down];
            let pixel_rows = block.start - top + rows.phase..block.end - top + rows.phase;
            let first = pixel_rows.start / rows.block;
            if keeps_codes && first == (pixel_rows.end - 1) / rows.block {
                walk.write(level, target, place, tile.codes(first, columns.count));
                continue;
            }
            // The first sample of the line is the one before the first pixel's.
            let (samples, mut adds) = (&mut lines.samples[1 - columns.margin as usize..], false);
            for y in pixel_rows {
                for (i, weight) in (0..).zip(rows.weights[(y % rows.block) as usize]) {
                    if weight != 0.0 {
                        let codes = tile.codes(y / rows.block + rows.margin + i - 1, columns.count);
                        weigh(level, codes, weight / block.len() as f32, adds, samples);
                        adds = true;
                    }
                }
            }
            let values = if has_same_columns {
                &mut samples[..len]
            } else {
                let (phase, width) = (columns.phase as usize, within.len());
                // The pixels begin at the largest block's end, so that either side's first block has room.
                let pixels = &mut lines.pixels[LARGEST_BLOCK as usize - phase..];
                spread(
                    level,
                    columns.block,
                    &columns.weights,
                    &lines.samples,
                    &mut pixels[..(phase + width).next_multiple_of(columns.block as usize)],
                );
                let pixels = &mut lines.pixels[LARGEST_BLOCK as usize - within.start..]
                    [..len * across as usize];
                match across {
                    1 => pixels,
                    _ => take_means(level, pixels, within.clone(), 1, &mut lines.means[..len]),
                }
            };
            quantizer.apply(level, place, values, &mut lines.codes);
            walk.write(level, target, place, &lines.codes[..len]);
        }
    }
}

fn tile_of(memory: &mut Memory, [columns, _]: [Axis; 2]) -> Tile<&mut [u8]> {
    Tile {
        bytes: &mut memory.0,
        side: Side {
            stride: 2 * columns.count as isize,
            ..Side::default()
        },
    }
}
