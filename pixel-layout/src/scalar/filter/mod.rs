//! Resizing's rule: which weights an axis has, and the order in which samples are summed by them.
//!
//! The vertical pass, [`Down`], comes first, and then the horizontal pass, [`Along`]. Bytes go through integers: the
//! row between the passes has 16-bit values with [`FRACTION`] bits of fraction. All else goes through `f32`, as a sum
//! of differences from the heaviest sample, so that a flat picture stays exactly flat.

mod weights;

pub use weights::Filter;
pub(crate) use weights::{Axis, Grid, Span, Weights};

use super::{Lanes, One, each};
use crate::Error;
use alloc::vec::Vec;
use core::ops::Range;
use pixel_layout_core::error;

pub(crate) const FRACTION: u32 = 6;

/// The most terms of one sum in `f32`. A longer sum is split into parts, or its error would reach a step.
pub(crate) const LONGEST_SUM: usize = 256;

/// Zeros on the heap, or an error.
pub(crate) fn zeros<T: bytemuck::Zeroable>(len: u64) -> Result<Vec<T>, Error> {
    let values = usize::try_from(len)
        .map_err(drop)
        .and_then(bytemuck::allocation::try_zeroed_vec);
    values.map_err(|()| {
        error!(
            OutOfMemory,
            "could not allocate {bytes} bytes for the weights and rows of a resize",
            bytes = i128::from(len) * size_of::<T>() as i128,
        )
    })
}

/// How a source stores one channel. Words and floats are little-endian.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sample {
    Byte,
    /// A 16-bit word, with the mask of the bits that hold the sample.
    Word(u16),
    Float,
}

impl Sample {
    pub(crate) const fn size(self) -> usize {
        match self {
            Self::Byte => 1,
            Self::Word(_) => 2,
            Self::Float => 4,
        }
    }

    fn value(self, row: &[u8], i: usize) -> f32 {
        match self {
            Self::Byte => row[i].into(),
            Self::Word(mask) => (u16::from_le_bytes([row[2 * i], row[2 * i + 1]]) & mask).into(),
            Self::Float => f32::from_le_bytes(row.as_chunks().0[i]),
        }
    }
}

/// The pixels of a plane that is filtered.
#[derive(Clone, Copy)]
pub(crate) struct Pixel {
    pub(crate) sample: Sample,
    /// The samples of a pixel, from one to four. With `alpha`, there are two or four.
    pub(crate) lanes: usize,
    /// The lane by which the others are weighted.
    pub(crate) alpha: Option<usize>,
}

/// The vertical pass: one row as a weighted sum of the source's rows, which all have the length that `target` needs.
pub(crate) struct Down<'a> {
    pub(crate) pixel: Pixel,
    /// In integers, two rows for each word of weights. In floats, the heaviest row and then a row for each weight.
    pub(crate) rows: &'a [&'a [u8]],
    pub(crate) weights: &'a [u32],
    /// The bits of fraction that integer weights have. `None` for floats.
    pub(crate) shift: Option<u32>,
    /// Whether the result is only the sum of the differences, as a part of a longer sum.
    pub(crate) is_part: bool,
    pub(crate) target: &'a mut [u8],
}

/// The weights of two samples, as a word holds them.
fn pair(word: u32) -> [i32; 2] {
    [(word as i16).into(), ((word >> 16) as i16).into()]
}

/// A sample plus the sum of the weighted differences from it. Infinity has no differences, and stays.
#[inline(always)]
pub(crate) fn with_base<L: Lanes>(on: L, base: L::Real, differences: L::Real) -> L::Real {
    on.if_finite(base, [base + differences, base])
}

impl Down<'_> {
    pub(crate) fn follow(self) {
        let (sample, lanes, alpha) = (self.pixel.sample, self.pixel.lanes, self.pixel.alpha);
        let (rows, weights) = (self.rows, self.weights);
        if let Some(shift) = self.shift {
            let (target, shift) = (self.target.as_chunks_mut().0, shift - FRACTION);
            return each!(i in 0..target.len() => {
                let mut sum = 1 << (shift - 1);
                each!(tap in 0..weights.len() => {
                    let [first, second] = pair(weights[tap]);
                    sum += first * rows[2 * tap][i] as i32 + second * rows[2 * tap + 1][i] as i32;
                });
                target[i] = ((sum >> shift) as i16).to_le_bytes();
            });
        }
        let value = |row, i| match alpha {
            Some(alpha) if i % lanes != alpha => {
                sample.value(row, i) * sample.value(row, i - i % lanes + alpha)
            }
            _ => sample.value(row, i),
        };
        let target = self.target.as_chunks_mut().0;
        each!(i in 0..target.len() => {
            let (base, mut sum) = (value(rows[0], i), 0.0);
            each!(tap in 0..weights.len() => { sum = One.fused(value(rows[tap + 1], i) - base, f32::from_bits(weights[tap]), sum) });
            target[i] = if self.is_part { sum } else { with_base(One, base, sum) }.to_le_bytes();
        });
    }
}

/// The horizontal pass, on rows that [`Down`] made. It gives bytes or words from integers, and floats from
/// floats. A word has [`FRACTION`] bits of fraction.
pub(crate) struct Along<'a> {
    pub(crate) pixel: Pixel,
    pub(crate) weights: &'a Weights,
    /// The pixels of the target that are made.
    pub(crate) columns: Range<usize>,
    /// The source's rows, their stride, their number, and the number of the first pixel that they hold.
    pub(crate) source: &'a [u8],
    pub(crate) source_stride: usize,
    pub(crate) rows: usize,
    pub(crate) first: usize,
    /// The code of 1, by which floats are divided.
    pub(crate) unit: f32,
    /// The bytes of a sample of the target.
    pub(crate) sample_size: usize,
    pub(crate) target: &'a mut [u8],
    pub(crate) target_stride: usize,
    /// If each lane gets a plane of its own, the bytes from one plane to the next.
    pub(crate) plane_gap: Option<usize>,
}

/// Turns a pixel's sums into values from 0 to 1. Colour that was weighted is divided by its alpha.
#[inline(always)]
pub(crate) fn finish<L: Lanes>(on: L, sums: &mut [L::Real], alpha: Option<usize>, unit: f32) {
    if let Some(alpha) = alpha {
        let mut weight = sums[0];
        each!(lane in 1..sums.len() => { if lane == alpha { weight = sums[lane] } });
        let share = super::stage::unpremultiplied(on, on.real(1.0), weight * unit);
        each!(lane in 0..sums.len() => { sums[lane] = if lane == alpha { weight / unit } else { sums[lane] * share } });
    } else if unit != 1.0 {
        each!(lane in 0..sums.len() => { sums[lane] = sums[lane] / unit });
    }
}

impl Along<'_> {
    /// The right shift from a sum of integers to its result. `None` for floats.
    pub(crate) fn shift(&self) -> Option<u32> {
        Some(self.weights.shift? + if self.sample_size == 1 { FRACTION } else { 0 })
    }

    pub(crate) fn follow(self) {
        let (lanes, size) = (self.pixel.lanes, self.sample_size);
        let [pixel_step, lane_step] = self
            .plane_gap
            .map_or([lanes * size, size], |gap| [size, gap]);
        for (y, x) in (0..self.rows).flat_map(|y| self.columns.clone().map(move |x| (y, x))) {
            let (span, weights) = self.weights.of(x);
            let row = &self.source[y * self.source_stride..];
            let start = (span.start as usize - self.first) * lanes;
            let place = y * self.target_stride + (x - self.columns.start) * pixel_step;
            let mut sums = [0.0; 4];
            each!(lane in 0..lanes => {
                if let Some(shift) = self.shift() {
                    let (values, mut sum) = (row.as_chunks().0, 1 << (shift - 1));
                    each!(tap in 0..span.count as usize => {
                        sum += pair(weights[tap / 2])[tap % 2] * i16::from_le_bytes(values[start + tap * lanes + lane]) as i32;
                    });
                    let code = if size == 1 { (sum >> shift).clamp(0, 255) } else { sum >> shift };
                    self.target[place + lane * lane_step..][..size].copy_from_slice(&code.to_le_bytes()[..size]);
                    continue;
                }
                let value = |tap: usize| Sample::Float.value(row, start + tap * lanes + lane);
                let (base, mut total, mut sum) = (value(span.heaviest as usize), 0.0, 0.0);
                each!(tap in 0..weights.len() => {
                    sum = One.fused(value(tap) - base, f32::from_bits(weights[tap]), sum);
                    if (tap + 1) % LONGEST_SUM == 0 {
                        (total, sum) = (total + sum, 0.0);
                    }
                });
                sums[lane] = with_base(One, base, total + sum);
            });
            finish(One, &mut sums[..lanes], self.pixel.alpha, self.unit);
            each!(lane in 0..if size == 4 { lanes } else { 0 } => {
                self.target[place + lane * lane_step..][..4].copy_from_slice(&sums[lane].to_le_bytes());
            });
        }
    }
}
