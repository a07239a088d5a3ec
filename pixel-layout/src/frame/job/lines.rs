//! Arithmetic on a stretch of one channel: interpolating its samples, averaging them, and rounding to codes.

use super::{LARGEST_BLOCK, STRETCH};
use crate::frame::Chroma;
use crate::frame::layout::Scale;
use crate::kernel::Level;
use crate::scalar::low_bits;
use crate::scalar::stage::{ROUND_F32, dither_offset};

/// A stretch with the rest of its first and last blocks, or their samples with one more at each end.
pub(super) type Line<T> = [T; STRETCH + 2 * LARGEST_BLOCK as usize];

/// For each pixel of a block along one axis, the weights of the sample before the block's, of its own and of
/// the next. They are eighths, so every sum is exact.
pub(super) type Weights = [[f32; 3]; LARGEST_BLOCK as usize];

pub(super) const NEAREST: Weights = [[0.0, 1.0, 0.0]; LARGEST_BLOCK as usize];

/// Along rows if `axis` is 0, else along columns.
pub(super) fn weights(chroma: Chroma, axis: usize, block: u32) -> Weights {
    if chroma == Chroma::Nearest {
        return NEAREST;
    }
    let site = (u32::from(chroma.sites()[axis]) * (block - 1)) as f32 / 2.0;
    core::array::from_fn(|pixel| {
        let distance = (pixel as f32 - site) / block as f32;
        [
            (-distance).max(0.0),
            1.0 - distance.abs(),
            distance.max(0.0),
        ]
    })
}

/// Gives `sums` the codes times `weight`, or adds that to them.
#[inline(never)]
pub(super) fn weigh(level: Level, codes: &[u16], weight: f32, adds: bool, sums: &mut [f32]) {
    widest!(
        level,
        for (sum, &code) in sums.iter_mut().zip(codes) {
            *sum = f32::from(code) * weight + if adds { *sum } else { 0.0 };
        }
    );
}

/// Fills whole blocks of `block` pixels from their samples, which begin with the one before the first's.
pub(super) fn spread(
    level: Level,
    block: u32,
    weights: &Weights,
    samples: &Line<f32>,
    values: &mut [f32],
) {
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

/// Fills `means` from as many blocks of sums. Only those of `columns` count, for `rows` pixels each.
pub(super) fn take_means<'a>(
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

/// Takes a value, or a code of another depth, to the nearest code of a channel.
#[derive(Clone, Copy)]
pub(super) struct Quantizer {
    zeros: [f32; 2],
    ratio: f32,
    largest: f32,
    dithers: bool,
}

impl Quantizer {
    pub(super) fn new(from: Scale, to: Scale, bits: u32, dithers: bool) -> Self {
        Self {
            zeros: [from.zero as f32, to.zero as f32],
            ratio: to.unit as f32 / from.unit as f32,
            largest: low_bits(bits) as f32,
            dithers,
        }
    }

    /// For the samples from `x` of row `y` on. It spoils the values.
    #[inline(never)]
    pub(super) fn apply(
        self,
        level: Level,
        [x, y]: [u32; 2],
        values: &mut [f32],
        codes: &mut [u16],
    ) {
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

/// In the form that is one instruction for each limit.
#[inline(always)]
pub(super) fn clamped(value: f32, limit: f32) -> f32 {
    let value = if value > 0.0 { value } else { 0.0 };
    if value < limit { value } else { limit }
}
