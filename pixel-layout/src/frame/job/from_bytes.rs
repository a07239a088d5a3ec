//! The writer of 8-bit 4:2:0 and 4:2:2 for sources whose fields are all bytes, in integer arithmetic.

use super::STRETCH;
use super::form::{Form, byte_of};
use super::samples::Walk;
use super::tile::{Tile, blocks, pieces};
use crate::frame::FrameMut;
use crate::frame::layout::yuv::{A, U, V, X, Y, Yuv};
use crate::kernel::yuv::{LEAST, Outputs, Packer};
use crate::kernel::{Level, has_loops};
use crate::scalar::yuv::FromRgb;
use crate::transfer::Rectangle;
use crate::{Channel, PixelFormat, PixelLayout};
use core::ops::Range;

/// How the samples lie, for the loop.
#[derive(Clone, Copy)]
pub(super) enum Arrangement {
    Planar,
    Paired,
    Packed { is_luma_first: bool },
}

#[derive(Clone, Copy)]
pub(super) struct FromBytes {
    yuv: Yuv,
    /// What it takes: four bytes, of which three are red, green and blue.
    pub(super) layout: PixelLayout,
    packer: Packer,
    /// The chroma channels, in the order in which they lie.
    channels: [usize; 2],
}

impl FromBytes {
    pub(super) fn suits(yuv: &Yuv) -> bool {
        yuv.matrix.weights().is_some()
            && yuv.bits(Y) == 8
            && yuv.block[0] == 2
            && !yuv.has(A)
            && !yuv.has(X)
    }

    pub(super) fn new(yuv: &Yuv, Form { layout, is_planar }: Form) -> Self {
        let (layout, places) = match [Channel::Red, Channel::Green, Channel::Blue]
            .map(|channel| byte_of(&layout, channel))
        {
            [Some(red), Some(green), Some(blue)] if layout.bits_per_pixel() == 32 && !is_planar => {
                (layout, [red, green, blue])
            }
            _ => (<[u8; 4]>::LAYOUT, [0, 1, 2]),
        };
        let place =
            |channel: usize| yuv.channels[channel].map(|samples| (samples.plane, samples.words[0]));
        let channels = if place(U) < place(V) { [U, V] } else { [V, U] };
        let factors = [Y, channels[0], channels[1]].map(|channel| {
            let [across, down] = yuv.block_of(channel);
            let unit = f64::from(yuv.scale(channel).unit) / f64::from(255 * across * down);
            yuv.matrix.to_yuv()[channel].map(|factor| factor * unit)
        });
        let packer = Packer {
            rule: FromRgb::new(yuv.scale(Y).zero, factors),
            places,
        };
        Self {
            yuv: *yuv,
            layout,
            packer,
            channels,
        }
    }

    /// `None` if the loop cannot write such planes.
    pub(super) fn arrangement(walks: &[Walk; 3]) -> Option<Arrangement> {
        let [luma, first, second] = walks.each_ref().map(|walk| {
            Some((walk.samples.plane, walk.spacing?)).filter(|_| walk.group.word_size == 1)
        });
        match [luma?, first?, second?] {
            [(0, (0, 1)), (1, (0, 1)), (2, (0, 1))] => Some(Arrangement::Planar),
            [(0, (0, 1)), (1, (0, 2)), (1, (1, 2))] => Some(Arrangement::Paired),
            [(0, (0, 2)), (0, (1, 4)), (0, (3, 4))] => Some(Arrangement::Packed {
                is_luma_first: true,
            }),
            [(0, (1, 2)), (0, (0, 4)), (0, (2, 4))] => Some(Arrangement::Packed {
                is_luma_first: false,
            }),
            _ => None,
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
        let (all, [left, top], down) = (
            Walk::all(&self.yuv, target),
            part.corner,
            self.yuv.block_of(U)[1],
        );
        let [Some(luma), Some(first), Some(second)] =
            [all[Y], all[self.channels[0]], all[self.channels[1]]]
        else {
            unreachable!("chroma that is subsampled exists");
        };
        let (walks, right) = ([luma, first, second], left + part.size[0]);
        let body = left.saturating_add(1) & !1..right & !1;
        let arrangement =
            Self::arrangement(&walks).filter(|_| body.len() >= LEAST && has_loops(level));
        for rows in blocks(top, part.size[1], down) {
            let pixels = |y: u32, columns: &Range<u32>| {
                &tile.bytes
                    [tile.side.row((y - top) as usize) + 4 * (columns.start - left) as usize..]
                    [..4 * columns.len()]
            };
            let mut done = left..left;
            if let Some(arrangement) = arrangement.filter(|_| rows.len() == down as usize) {
                let inputs = [pixels(rows.start, &body), pixels(rows.end - 1, &body)];
                self.packer.run(
                    level,
                    &inputs[..rows.len()],
                    outputs(target, arrangement, body.start as usize, rows.clone()),
                );
                done = body.clone();
            }
            for edge in [left..done.start, done.end..right] {
                for columns in pieces(edge.start, edge.len() as u32, STRETCH as u32 / 4, 2) {
                    let inputs = [pixels(rows.start, &columns), pixels(rows.end - 1, &columns)];
                    self.follow_rule(level, inputs, (target, &walks), [columns, rows.clone()]);
                }
            }
        }
    }

    /// Writes some columns of a row of blocks, from its first and last rows. A block that lacks a row or a
    /// column counts the other twice, which gives the mean of what it has.
    fn follow_rule(
        &self,
        level: Level,
        inputs: [&[u8]; 2],
        (target, walks): (&mut FrameMut<'_>, &[Walk; 3]),
        [columns, rows]: [Range<u32>; 2],
    ) {
        let (Packer { rule, places }, down) = (&self.packer, self.yuv.block_of(U)[1]);
        let color = |row: &[u8], x: u32| {
            let pixel = &row[4 * (x - columns.start) as usize..];
            [
                pixel[places[0] as usize] as i32,
                pixel[places[1] as usize] as i32,
                pixel[places[2] as usize] as i32,
            ]
        };
        let mut codes = [[0; STRETCH / 4]; 2];
        for (row, y) in inputs.into_iter().zip(rows.clone()) {
            codes[0]
                .iter_mut()
                .zip(columns.clone())
                .for_each(|(code, x)| *code = rule.luma(color(row, x)));
            walks[0].write(
                level,
                target,
                [columns.start, y],
                &codes[0][..columns.len()],
            );
        }
        let mut count = 0;
        for block in blocks(columns.start, columns.len() as u32, 2) {
            let mut sums = [0; 3];
            for row in &inputs[..down as usize] {
                let (a, b) = (color(row, block.start), color(row, block.end - 1));
                sums = [
                    sums[0] + a[0] + b[0],
                    sums[1] + a[1] + b[1],
                    sums[2] + a[2] + b[2],
                ];
            }
            (codes[0][count], codes[1][count]) = (rule.chroma(0, sums), rule.chroma(1, sums));
            count += 1;
        }
        for (walk, codes) in walks[1..].iter().zip(&codes) {
            walk.write(
                level,
                target,
                [columns.start / 2, rows.start / down],
                &codes[..count],
            );
        }
    }
}

/// The rows of the planes for a whole row of blocks, from column `x` on.
fn outputs<'a>(
    target: &'a mut FrameMut<'_>,
    arrangement: Arrangement,
    x: usize,
    rows: Range<u32>,
) -> Outputs<'a> {
    let (pitch, y) = (
        target.planes[0].side.stride.cast_unsigned(),
        rows.start as usize,
    );
    let [luma, first, second, _] = &mut target.planes;
    let from = |plane: &'a mut crate::frame::view::Plane<&mut [u8]>, byte: usize, y: usize| {
        &mut plane.bytes[plane.side.row(y) + byte..]
    };
    let lumas = |bytes: &'a mut [u8]| {
        <[_; 2]>::from(bytes.split_at_mut(if rows.len() == 2 { pitch } else { bytes.len() }))
    };
    let shared = y >> (rows.len() - 1);
    match arrangement {
        Arrangement::Planar => Outputs::Planar(
            lumas(from(luma, x, y)),
            [from(first, x / 2, shared), from(second, x / 2, shared)],
        ),
        Arrangement::Paired => Outputs::Paired(lumas(from(luma, x, y)), from(first, x, shared)),
        Arrangement::Packed { is_luma_first } => {
            Outputs::Packed(from(luma, 2 * x, y), is_luma_first)
        }
    }
}
