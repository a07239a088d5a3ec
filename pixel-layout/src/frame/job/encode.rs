//! The general writer of YUV: one matrix on planes of `f32`, and the mean of each block for chroma.

use super::lines::{Line, Quantizer, take_means};
use super::samples::Walk;
use super::tile::{Tile, blocks, pieces};
use super::{LARGEST_BLOCK, STRETCH};
use crate::frame::FrameMut;
use crate::frame::layout::Scale;
use crate::frame::layout::yuv::{A, U, V, X, Y, Yuv};
use crate::kernel::Level;
use crate::transfer::Rectangle;

#[derive(Clone, Copy)]
pub(super) struct Encoder {
    yuv: Yuv,
    /// Y, U and V as factors of green, red − green and blue − green.
    factors: [[f32; 3]; 3],
    quantizers: [Quantizer; 4],
}

impl Encoder {
    /// Takes red, green, blue and alpha from 0 to 1.
    pub(super) fn new(yuv: &Yuv, dithers: bool) -> Self {
        Self {
            yuv: *yuv,
            factors: yuv
                .matrix
                .to_yuv()
                .map(|row| row.map(|factor| factor as f32)),
            quantizers: [Y, U, V, A].map(|channel| {
                Quantizer::new(Scale::ONE, yuv.scale(channel), yuv.bits(channel), dithers)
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
