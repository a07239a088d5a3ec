//! The general writer of YUV: one matrix on planes of `f32`, and the mean of each block for chroma.

use super::decode::clamped;
use super::samples::Walk;
use super::tiles::{Tile, blocks, pieces};
use super::{LARGEST_BLOCK, STRETCH};
use crate::frame::layout::Scale;
use crate::frame::layout::yuv::{A, U, V, X, Y, Yuv};
use crate::frame::{FrameMut, FrameRef, Matrix};
use crate::kernel::Level;
use crate::scalar::low_bits;
use crate::scalar::stage::{ROUND_F32, dither_offset};
use crate::transfer::Rectangle;

/// A stretch with the rest of its first and last blocks.
type Line<T> = [T; STRETCH + 2 * LARGEST_BLOCK as usize];

/// Takes a value, or a code of another depth, to the nearest code of a channel.
#[derive(Clone, Copy)]
struct Quantizer {
    zeros: [f32; 2],
    ratio: f32,
    largest: f32,
    dithers: bool,
}

impl Quantizer {
    fn new(from: Scale, to: Scale, bits: u32, dithers: bool) -> Self {
        Self {
            zeros: [from.zero as f32, to.zero as f32],
            ratio: to.unit as f32 / from.unit as f32,
            largest: low_bits(bits) as f32,
            dithers,
        }
    }

    /// For the samples from `x` of row `y` on. It spoils the values.
    #[inline(never)]
    fn apply(self, level: Level, [x, y]: [u32; 2], values: &mut [f32], codes: &mut [u16]) {
        let Self {
            zeros: [mut from, to],
            mut ratio,
            largest,
            dithers,
        } = self;
        if dithers {
            let offsets: [f32; 8] =
                core::array::from_fn(|i| dither_offset(x as usize % 8 + i, y as usize));
            for values in values.chunks_mut(offsets.len()) {
                values
                    .iter_mut()
                    .zip(offsets)
                    .for_each(|(value, offset)| *value = (*value - from) * ratio + offset);
            }
            (from, ratio) = (0.0, 1.0);
        }
        widest!(
            level,
            for (code, value) in codes.iter_mut().zip(&*values) {
                *code =
                    (clamped((value - from) * ratio + to, largest) + ROUND_F32).to_bits() as u16;
            }
        );
    }
}

#[derive(Clone, Copy)]
pub(super) struct Encoder {
    yuv: Yuv,
    /// Y, U and V as factors of green, red − green and blue − green.
    factors: [[f32; 3]; 3],
    quantizers: [Quantizer; 4],
}

impl Encoder {
    /// Takes red, green, blue and alpha from 0 to 1, or else the codes that `source` has for V, Y, U and alpha.
    pub(super) fn new(yuv: &Yuv, source: Option<&Yuv>, dithers: bool) -> Self {
        let matrix = if source.is_some() {
            Matrix::Identity
        } else {
            yuv.matrix
        };
        Self {
            yuv: *yuv,
            factors: matrix.to_yuv().map(|row| row.map(|factor| factor as f32)),
            quantizers: [Y, U, V, A].map(|channel| {
                let from = source.map_or(Scale::ONE, |source| source.scale(channel));
                let is_coarser =
                    source.is_none_or(|source| source.bits(channel) > yuv.bits(channel));
                Quantizer::new(
                    from,
                    yuv.scale(channel),
                    yuv.bits(channel),
                    dithers && is_coarser,
                )
            }),
        }
    }

    #[inline(never)]
    pub(super) fn write(
        &self,
        level: Level,
        tile: Tile<&[u8]>,
        target: &mut FrameMut<'_>,
        part: Rectangle,
    ) {
        let (walks, [left, top]) = (Walk::all(&self.yuv, target), part.corner);
        let ([mut sums, mut means], mut codes): ([Line<f32>; 2], Line<u16>) =
            ([[0.0; _]; 2], [0; _]);
        for (channel, walk) in walks.iter().enumerate() {
            let (Some(walk), [across, down]) = (walk, self.yuv.block_of(channel)) else {
                continue;
            };
            for rows in blocks(top, part.size[1], down) {
                for columns in pieces(left, part.size[0], STRETCH as u32, LARGEST_BLOCK) {
                    let within = (columns.start - left) as usize..(columns.end - left) as usize;
                    let (phase, place) = (
                        (columns.start % across) as usize,
                        [columns.start / across, rows.start / down],
                    );
                    let len = (phase + within.len()).div_ceil(across as usize);
                    let sums = &mut sums[..len * across as usize];
                    for y in rows.clone() {
                        let (plane, adds) = (
                            |plane| tile.floats(plane, y - top, within.clone()),
                            y > rows.start,
                        );
                        match channel {
                            X => {}
                            A => sums.copy_from_slice(plane(A)),
                            _ => mix(
                                level,
                                self.factors[channel],
                                [plane(0), plane(1), plane(2)],
                                adds,
                                &mut sums[phase..],
                            ),
                        }
                    }
                    let values = match across * down {
                        1 => sums,
                        _ => take_means(
                            level,
                            sums,
                            phase..phase + within.len(),
                            rows.len(),
                            &mut means[..len],
                        ),
                    };
                    match self.quantizers.get(channel) {
                        Some(quantizer) => quantizer.apply(level, place, values, &mut codes),
                        None => codes.fill(0),
                    }
                    walk.write(level, target, place, &codes[..len]);
                }
            }
        }
    }

    /// As reading the codes and [`write`](Self::write) would, if the blocks of both parts lie alike.
    #[inline(never)]
    pub(super) fn move_samples(
        &self,
        level: Level,
        (source, origin): (&FrameRef<'_>, Rectangle),
        (target, part): (&mut FrameMut<'_>, Rectangle),
    ) -> bool {
        let block = self.yuv.block_of(U);
        let is_in_phase =
            (0..2).all(|axis| origin.corner[axis] % block[axis] == part.corner[axis] % block[axis]);
        let Some(from) = source
            .shape
            .layout
            .yuv()
            .filter(|from| from.block == self.yuv.block && is_in_phase)
        else {
            return false;
        };
        let (readers, writers) = (Walk::all(from, source), Walk::all(&self.yuv, target));
        let (mut values, mut codes): (Line<f32>, Line<u16>) = ([0.0; _], [0; _]);
        for (row, channel) in
            (0..part.size[1]).flat_map(|row| (Y..=X).map(move |channel| (row, channel)))
        {
            let ([across, down], [left, top]) = (self.yuv.block_of(channel), part.corner);
            let Some(writer) = writers[channel]
                .as_ref()
                .filter(|_| row == 0 || (top + row) % down == 0)
            else {
                continue;
            };
            let (first, end) = (left / across, (left + part.size[0]).div_ceil(across));
            for samples in pieces(first, end - first, STRETCH as u32, 1) {
                let (len, place) = (samples.len(), [samples.start, (top + row) / down]);
                let from_place = [
                    origin.corner[0] / across + (samples.start - first),
                    (origin.corner[1] + row) / down,
                ];
                match (channel, &readers[channel]) {
                    (X, _) => codes.fill(0),
                    (_, Some(reader)) => reader.read(level, source, from_place, &mut codes[..len]),
                    (A, None) => codes.fill(1),
                    (_, None) => codes.fill(from.scale(channel).zero as u16),
                }
                if channel != X && from.bits(channel) != self.yuv.bits(channel) {
                    values
                        .iter_mut()
                        .zip(&codes[..len])
                        .for_each(|(value, &code)| *value = code.into());
                    self.quantizers[channel].apply(level, place, &mut values[..len], &mut codes);
                }
                writer.write(level, target, place, &codes[..len]);
            }
        }
        true
    }
}

/// Gives `sums` a channel of each pixel, or adds that to them.
fn mix(
    level: Level,
    [a, b, c]: [f32; 3],
    [red, green, blue]: [&[f32]; 3],
    adds: bool,
    sums: &mut [f32],
) {
    let pixels = sums.iter_mut().zip(red).zip(green).zip(blue);
    widest!(
        level,
        for (((sum, red), green), blue) in pixels {
            let value = green * a + ((red - green) * b + (blue - green) * c);
            *sum = if adds { *sum + value } else { value };
        }
    );
}

/// Fills `means` from as many blocks of sums. Only those of `columns` count, for `rows` pixels each.
fn take_means<'a>(
    level: Level,
    sums: &[f32],
    columns: core::ops::Range<usize>,
    rows: usize,
    means: &'a mut [f32],
) -> &'a mut [f32] {
    let (across, last) = (sums.len() / means.len(), means.len() - 1);
    let mean = |block: usize| {
        let sums = &sums[columns.start.max(block * across)..columns.end.min((block + 1) * across)];
        sums.iter().sum::<f32>() / (sums.len() * rows) as f32
    };
    if across == 2 {
        let (pairs, count) = (means.iter_mut().zip(sums.as_chunks().0), (2 * rows) as f32);
        widest!(
            level,
            pairs.for_each(|(mean, [left, right])| *mean = (left + right) / count)
        );
        (means[0], means[last]) = (mean(0), mean(last));
    } else {
        (0..=last).for_each(|block| means[block] = mean(block));
    }
    means
}
