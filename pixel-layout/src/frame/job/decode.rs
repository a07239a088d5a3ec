//! The general reader of YUV: chroma is brought to full size, and one matrix gives planes of `f32`.

use super::samples::Walk;
use super::tiles::{Tile, pieces};
use super::{LARGEST_BLOCK, STRETCH};
use crate::frame::layout::Scale;
use crate::frame::layout::yuv::{A, U, V, Y, Yuv};
use crate::frame::{Chroma, FrameRef, Matrix};
use crate::kernel::Level;
use crate::transfer::Rectangle;
use core::ops::Range;

/// For each pixel of a block along one axis, the weights of the sample before the block's, of its own and of
/// the next. They are eighths, so every sum is exact.
type Weights = [[f32; 3]; LARGEST_BLOCK as usize];

const NEAREST: Weights = [[0.0, 1.0, 0.0]; LARGEST_BLOCK as usize];

fn weights(block: u32, is_centered: bool) -> Weights {
    let site = if is_centered {
        (block - 1) as f32 / 2.0
    } else {
        0.0
    };
    core::array::from_fn(|pixel| {
        let distance = (pixel as f32 - site) / block as f32;
        [
            (-distance).max(0.0),
            1.0 - distance.abs(),
            distance.max(0.0),
        ]
    })
}

/// A stretch with the rest of its first and last blocks, or their samples with one more at each end.
type Line<T> = [T; STRETCH + 2 * LARGEST_BLOCK as usize];

#[derive(Clone, Copy)]
pub(super) struct Decoder {
    yuv: Yuv,
    /// Along rows, and along columns.
    weights: [Weights; 2],
    /// The codes of Y, U and V that stand for 0.
    zeros: [f32; 3],
    /// Red, green and blue as factors of what the codes have more than that.
    factors: [[f32; 3]; 3],
    /// The largest result.
    limit: f32,
    /// What alpha's code is divided by, if the tile has a plane for it.
    alpha_unit: Option<f32>,
}

impl Decoder {
    /// Gives red, green and blue from 0 to 1, and alpha if there is any.
    pub(super) fn of_colors(yuv: &Yuv) -> Self {
        let alpha_unit = yuv.has(A).then_some(yuv.scale(A).unit as f32);
        Self {
            limit: 1.0,
            alpha_unit,
            ..Self::new(
                yuv,
                yuv.matrix,
                [Y, U, V].map(|channel| yuv.scale(channel)),
                [1, 1],
            )
        }
    }

    /// Gives the codes of V, Y, U and perhaps alpha, for a target whose chroma serves blocks of this size.
    pub(super) fn of_codes(yuv: &Yuv, target_block: [u32; 2], has_alpha: bool) -> Self {
        Self {
            alpha_unit: has_alpha.then_some(1.0),
            ..Self::new(yuv, Matrix::Identity, [Scale::ONE; 3], target_block)
        }
    }

    fn new(yuv: &Yuv, matrix: Matrix, scales: [Scale; 3], target_block: [u32; 2]) -> Self {
        let is_centered = [
            yuv.chroma == Chroma::LinearCenter,
            yuv.chroma != Chroma::LinearTopLeft,
        ];
        let factor = |factor: f64, unit: u32| match (factor / f64::from(unit)) as f32 {
            // White must reach 1.
            rounded if factor == 1.0 && rounded * (unit as f32) < 1.0 => rounded.next_up(),
            rounded => rounded,
        };
        Self {
            yuv: *yuv,
            weights: [0, 1].map(|axis| match yuv.block_of(U)[axis] {
                block if yuv.chroma != Chroma::Nearest && block > target_block[axis] => {
                    weights(block, is_centered[axis])
                }
                _ => NEAREST,
            }),
            zeros: scales.map(|scale| scale.zero as f32),
            factors: matrix
                .to_rgb()
                .map(|row| [Y, U, V].map(|channel| factor(row[channel], scales[channel].unit))),
            limit: u16::MAX.into(),
            alpha_unit: None,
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
                if let Some(unit) = self.alpha_unit {
                    match &walks[A] {
                        Some(walk) => walk.read(level, source, [columns.start, y], codes),
                        None => codes.fill(1),
                    }
                    let alphas = tile.floats_mut(A, row, within.clone()).iter_mut();
                    alphas
                        .zip(&*codes)
                        .for_each(|(alpha, &code)| *alpha = f32::from(code) / unit);
                }
            }
        }
    }

    /// The chroma that row `y` has at each block of some columns, and at one more on each side. The frame's
    /// edges repeat.
    fn read_chroma(
        &self,
        level: Level,
        (walk, source): (&Walk, &FrameRef<'_>),
        (columns, y): (Range<u32>, u32),
        codes: &mut Line<u16>,
        samples: &mut Line<f32>,
    ) {
        let [across, down] = self.yuv.block_of(U);
        let [last_column, last_row] = [
            (source.shape.whole[0] - 1) / across,
            (source.shape.whole[1] - 1) / down,
        ];
        let (first, last) = (columns.start / across, (columns.end - 1) / across);
        let (from, to) = (first.saturating_sub(1), last_column.min(last + 1));
        let (count, skipped) = ((last - first) as usize + 3, usize::from(from == first));
        let rows = [
            (y / down).saturating_sub(1),
            y / down,
            last_row.min(y / down + 1),
        ];
        let (codes, samples) = (&mut codes[..count], &mut samples[..count]);
        let mut adds = false;
        for (row, weight) in rows.into_iter().zip(self.weights[1][(y % down) as usize]) {
            if weight == 0.0 {
                continue;
            }
            let end = skipped + (to - from) as usize + 1;
            walk.read(level, source, [from, row], &mut codes[skipped..end]);
            (codes[0], codes[count - 1]) = (codes[skipped], codes[end - 1]);
            widest!(
                level,
                samples
                    .iter_mut()
                    .zip(&*codes)
                    .for_each(|(sample, &code)| *sample =
                        f32::from(code) * weight + if adds { *sample } else { 0.0 })
            );
            adds = true;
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
            &Decoder {
                zeros,
                factors,
                limit,
                ..
            }: &Decoder,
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
                let color = |[a, b, c]: [f32; 3]| clamped(y * a + (u * b + v * c), limit);
                (red[i], green[i], blue[i]) =
                    (color(factors[0]), color(factors[1]), color(factors[2]));
            }
        }
        widest!(level, each_pixel(self, luma, u, v, red, green, blue));
    }
}

/// In the form that is one instruction for each limit.
#[inline(always)]
pub(super) fn clamped(value: f32, limit: f32) -> f32 {
    let value = if value > 0.0 { value } else { 0.0 };
    if value < limit { value } else { limit }
}

/// Fills whole blocks of `block` pixels from their samples, which begin with the one before the first's.
fn spread(level: Level, block: u32, weights: &Weights, samples: &Line<f32>, values: &mut [f32]) {
    #[inline(always)]
    fn each_block<const BLOCK: usize>(weights: Weights, samples: &[f32], values: &mut [f32]) {
        let blocks = values.as_chunks_mut::<BLOCK>().0;
        let samples = &samples[..blocks.len() + 2];
        for (((block, before), own), after) in blocks
            .iter_mut()
            .zip(samples)
            .zip(&samples[1..])
            .zip(&samples[2..])
        {
            for (value, [a, b, c]) in block.iter_mut().zip(weights) {
                *value = before * a + own * b + after * c;
            }
        }
    }
    match block {
        1 => values.copy_from_slice(&samples[1..][..values.len()]),
        2 => widest!(level, each_block::<2>(*weights, samples, values)),
        _ => each_block::<4>(*weights, samples, values),
    }
}
