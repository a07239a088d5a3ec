//! The general reader of YUV: chroma is brought to full size, and one matrix gives planes of `f32`.

use super::lines::{Line, NEAREST, Weights, clamped, spread, weigh, weights};
use super::samples::Walk;
use super::tile::{Tile, pieces};
use super::{LARGEST_BLOCK, STRETCH};
use crate::frame::FrameRef;
use crate::frame::layout::yuv::{A, U, V, Y, Yuv};
use crate::kernel::Level;
use crate::transfer::Rectangle;
use core::ops::Range;

#[derive(Clone, Copy)]
pub(super) struct Decoder {
    yuv: Yuv,
    /// Along rows, and along columns.
    weights: [Weights; 2],
    /// The codes of Y, U and V that stand for 0.
    zeros: [f32; 3],
    /// Red, green and blue as factors of what the codes have more than that.
    factors: [[f32; 3]; 3],
}

impl Decoder {
    /// Gives red, green and blue from 0 to 1, and alpha if there is any.
    pub(super) fn new(yuv: &Yuv) -> Self {
        let scales = [Y, U, V].map(|channel| yuv.scale(channel));
        let factor = |factor: f64, unit: u32| match (factor / f64::from(unit)) as f32 {
            // White must reach 1.
            rounded if factor == 1.0 && rounded * (unit as f32) < 1.0 => rounded.next_up(),
            rounded => rounded,
        };
        Self {
            yuv: *yuv,
            weights: [0, 1].map(|axis| match yuv.block_of(U)[axis] {
                1 => NEAREST,
                block => weights(yuv.chroma, axis, block),
            }),
            zeros: scales.map(|scale| scale.zero as f32),
            factors: yuv
                .matrix
                .to_rgb()
                .map(|row| [Y, U, V].map(|channel| factor(row[channel], scales[channel].unit))),
        }
    }

    #[inline(never)]
    pub(super) fn read(
        &self,
        level: Level,
        source: &FrameRef<'_>,
        part: Rectangle,
        mut tile: Tile<&mut [u8]>,
    ) {
        let (walks, [left, top], block) = (
            Walk::all(&self.yuv, source),
            part.corner,
            self.yuv.block_of(U),
        );
        let neutral = self.yuv.scale(U).zero as f32;
        let (mut codes, mut chroma): (Line<u16>, [Line<f32>; 2]) = ([0; _], [[neutral; _]; 2]);
        let mut samples = [0.0; _];
        for columns in pieces(left, part.size[0], STRETCH as u32, LARGEST_BLOCK) {
            let (within, phase) = (
                (columns.start - left) as usize..(columns.end - left) as usize,
                (columns.start % block[0]) as usize,
            );
            for row in 0..part.size[1] {
                let y = top + row;
                // The rows of a block share their chroma, unless it is interpolated.
                if row == 0 || y % block[1] == 0 || self.weights[1] != NEAREST {
                    for (walk, values) in walks[U..=V].iter().flatten().zip(&mut chroma) {
                        self.read_chroma(
                            level,
                            (walk, source),
                            (columns.clone(), y),
                            &mut codes,
                            &mut samples,
                        );
                        spread(
                            level,
                            block[0],
                            &self.weights[0],
                            &samples,
                            &mut values
                                [..(phase + within.len()).next_multiple_of(block[0] as usize)],
                        );
                    }
                }
                let codes = &mut codes[..within.len()];
                for walk in walks[Y].iter() {
                    walk.read(level, source, [columns.start, y], codes);
                }
                self.mix(
                    level,
                    codes,
                    [&chroma[0][phase..], &chroma[1][phase..]],
                    tile.colors_mut(row, within.clone()),
                );
                if let Some(walk) = &walks[A] {
                    walk.read(level, source, [columns.start, y], codes);
                    let unit = self.yuv.scale(A).unit as f32;
                    let alphas = tile.floats_mut(A, row, within.clone()).iter_mut();
                    alphas
                        .zip(&*codes)
                        .for_each(|(alpha, &code)| *alpha = f32::from(code) / unit);
                }
            }
        }
    }

    /// The chroma that row `y` has at each block of some columns, and at one more on each side.
    fn read_chroma(
        &self,
        level: Level,
        (walk, source): (&Walk, &FrameRef<'_>),
        (columns, y): (Range<u32>, u32),
        codes: &mut Line<u16>,
        samples: &mut Line<f32>,
    ) {
        let [across, down] = self.yuv.block_of(U);
        let (first, last) = (columns.start / across, (columns.end - 1) / across);
        let (codes, mut adds) = (&mut codes[..(last - first) as usize + 3], false);
        for (row, weight) in (i64::from(y / down) - 1..).zip(self.weights[1][(y % down) as usize]) {
            if weight != 0.0 {
                walk.read_around(level, source, [i64::from(first) - 1, row], codes);
                weigh(level, codes, weight, adds, samples);
                adds = true;
            }
        }
    }

    fn mix(
        &self,
        level: Level,
        luma: &[u16],
        [u, v]: [&[f32]; 2],
        [red, green, blue]: [&mut [f32]; 3],
    ) {
        #[inline(always)]
        fn each_pixel(
            &Decoder { zeros, factors, .. }: &Decoder,
            luma: &[u16],
            u: &[f32],
            v: &[f32],
            red: &mut [f32],
            green: &mut [f32],
            blue: &mut [f32],
        ) {
            let len = luma.len();
            let (u, v, red, green, blue) = (
                &u[..len],
                &v[..len],
                &mut red[..len],
                &mut green[..len],
                &mut blue[..len],
            );
            for i in 0..len {
                let (y, u, v) = (
                    f32::from(luma[i]) - zeros[0],
                    u[i] - zeros[1],
                    v[i] - zeros[2],
                );
                let color = |[a, b, c]: [f32; 3]| clamped(y * a + (u * b + v * c), 1.0);
                (red[i], green[i], blue[i]) =
                    (color(factors[0]), color(factors[1]), color(factors[2]));
            }
        }
        widest!(level, each_pixel(self, luma, u, v, red, green, blue));
    }
}
