//! One channel of YUV from one grid to another: down the columns into a line, and then along that line.
//!
//! Each result is a weighted sum that is not rounded: 16 times the value in 16-bit lanes, or else an `f32`.
//! The loops are plain ones, of which the compiler makes vector code.

use crate::kernel::driver::WindowCall;
use crate::kernel::level::widest;
use crate::kernel::yuv::Sample;
use crate::kernel::{HAS_VECTORS, Level, Loop};
use crate::scalar::each;
use crate::scalar::yuv::siting::{Axis, Taps};
use core::ops::Range;

/// The samples of the source in a line.
const LINE: usize = if HAS_VECTORS { 1024 } else { 64 };

/// A number in which samples are summed.
trait Sum: Copy + Default {
    type Stored: Sample;
    /// What the weights along one axis add up to.
    const UNIT: f32;

    fn from_weight(weight: f32) -> Self;
    fn of(sample: impl Sample) -> Self;
    fn plus(self, value: Self, weight: Self) -> Self;
    fn divided(self, divisor: f32) -> Self;
    fn stored(self) -> Self::Stored;
}

/// It wraps, so it serves signed differences too.
impl Sum for u16 {
    type Stored = [u8; 2];
    const UNIT: f32 = 4.0;

    #[inline(always)]
    fn from_weight(weight: f32) -> Self {
        (weight * Self::UNIT) as u16
    }

    #[inline(always)]
    fn of(sample: impl Sample) -> Self {
        sample.code()
    }

    #[inline(always)]
    fn plus(self, value: Self, weight: Self) -> Self {
        self.wrapping_add(value.wrapping_mul(weight))
    }

    #[inline(always)]
    fn divided(self, divisor: f32) -> Self {
        // The weights were divided instead.
        let _ = divisor;
        self
    }

    #[inline(always)]
    fn stored(self) -> [u8; 2] {
        self.to_le_bytes()
    }
}

impl Sum for f32 {
    type Stored = [u8; 4];
    const UNIT: f32 = 1.0;

    #[inline(always)]
    fn from_weight(weight: f32) -> Self {
        weight
    }

    #[inline(always)]
    fn of(sample: impl Sample) -> Self {
        sample.value(u16::MAX)
    }

    #[inline(always)]
    fn plus(self, value: Self, weight: Self) -> Self {
        self + value * weight
    }

    #[inline(always)]
    fn divided(self, divisor: f32) -> Self {
        self / divisor
    }

    #[inline(always)]
    fn stored(self) -> [u8; 4] {
        self.to_ne_bytes()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Resample {
    axes: [Axis; 2],
}

impl Resample {
    /// The bits that a sum in 16-bit lanes has more than its samples.
    pub(crate) const FRACTION: u8 = 4;

    /// From samples of `width` bytes that have nothing else in their words, to sums of `sum_width` bytes.
    /// Sums of two bytes need blocks of up to two pixels.
    pub(crate) fn pass(axes: [Axis; 2], width: u8, sum_width: u8) -> Loop {
        let kernel = match (width, sum_width) {
            (1, _) if HAS_VECTORS => resample::<[u8; 1], u16>,
            (_, 2) => resample::<[u8; 2], u16>,
            (2, _) => resample::<[u8; 2], f32>,
            _ => resample::<[u8; 4], f32>,
        };
        Loop::Resample(kernel, Self { axes })
    }
}

/// One axis of a call. Samples are counted from the first pixel's.
struct Span {
    axis: Axis,
    /// The pixels, counted from the start of the source's first block, and where the target's first begins.
    pixels: Range<isize>,
    origin: isize,
    /// The first and the last of the source's samples. Past them, they repeat.
    limits: [isize; 2],
}

impl Span {
    fn new(axis: Axis, call: &WindowCall<'_, '_>, number: usize) -> Self {
        let (from, to) = (i64::from(axis.from.block), i64::from(axis.to.block));
        let (start, shift) = (call.areas[0].start[number], from.ilog2());
        // Shared samples are interpolated as in the whole frame. All else ends with the picture.
        let limit = call.held.grown(
            [0; 2],
            *call.limits[usize::from(axis.interpolates() && from > 1)],
        );
        let first = (start & (from - 1)) as isize;
        Self {
            axis,
            pixels: first..first + call.areas[0].size()[number] as isize,
            origin: first - (call.areas[1].start[number] & (to - 1)) as isize,
            limits: [limit.start[number], limit.end[number] - 1]
                .map(|pixel| ((pixel >> shift) - (start >> shift)) as isize),
        }
    }

    fn block(&self, sample: usize) -> Range<isize> {
        let size = isize::from(self.axis.to.block);
        self.origin + sample as isize * size..self.origin + (sample as isize + 1) * size
    }

    /// The taps of a sample of the target, and whether all the pixels of its block exist.
    fn taps(&self, sample: usize) -> (Taps, bool) {
        let block = self.block(sample);
        let inside = block.start.max(self.pixels.start)..block.end.min(self.pixels.end);
        (self.axis.taps(block.start, inside.clone()), inside == block)
    }

    fn clamped(&self, sample: isize) -> isize {
        sample.max(self.limits[0]).min(self.limits[1])
    }
}

fn resample<T: Sample, L: Sum>(&Resample { axes }: &Resample, call: &mut WindowCall<'_, '_>) {
    let (across, down) = (Span::new(axes[0], call, 0), Span::new(axes[1], call, 1));
    let level = call.context.level;
    let [width, height] = call.patch.size;
    let source = call.patch.sources[0];
    // Every `outputs` samples of the target take the same weights, `inputs` samples further on.
    let [from, to] = [axes[0].from.block, axes[0].to.block].map(usize::from);
    let (outputs, inputs) = ((from / to).max(1), (to / from).max(1));
    let whole = |sample| {
        if axes[0].is_identity() {
            axes[0].taps(0, 0..1)
        } else {
            axes[0].taps(across.block(sample).start, across.block(sample))
        }
    };
    let (first, mut weights) = (whole(0).list()[0].0, [[0.0; 5]; 4]);
    each!(phase in 0..outputs => {
        let taps = whole(phase);
        taps.list().iter().for_each(|&(sample, weight)| weights[phase][(sample - first) as usize] += weight / taps.divisor);
    });
    let weights = weights.map(|taps| taps.map(L::from_weight));
    let mut line = [L::default(); LINE + 8];
    for y in 0..height {
        let ((rows, is_whole), target) = (down.taps(y), &mut call.patch.targets[0]);
        let sums: &mut [L::Stored] = bytemuck::cast_slice_mut(
            &mut target.bytes[target.side.row(y)..][..width * size_of::<L::Stored>()],
        );
        for (stretch, sums) in sums.chunks_mut(LINE / inputs).enumerate() {
            let (done, periods) = (stretch * (LINE / inputs), sums.len() / outputs);
            let start = first + (done / outputs * inputs) as isize;
            let line = &mut line[..(periods + 1) * inputs + 4];
            let held = [
                across.clamped(start),
                across.clamped(start + line.len() as isize - 1),
            ];
            let skipped = ((held[0] - start).max(0) as usize).min(line.len() - 1);
            let inside = skipped..skipped + (held[1] - held[0]) as usize + 1;
            for (i, pair) in rows.list().chunks(2).enumerate() {
                let row = |&(row, _): &(isize, f32)| -> &[T] {
                    let start = source
                        .side
                        .row(down.clamped(row) as usize)
                        .wrapping_add_signed(held[0] * size_of::<T>() as isize);
                    bytemuck::cast_slice(&source.bytes[start..][..inside.len() * size_of::<T>()])
                };
                let weight = |tap: Option<&(isize, f32)>| {
                    L::from_weight(tap.map_or(0.0, |tap| tap.1 / rows.divisor))
                };
                let kept = L::from_weight(f32::from(i > 0) / L::UNIT);
                weigh(
                    level,
                    [row(&pair[0]), row(&pair[pair.len() - 1])],
                    [kept, weight(pair.first()), weight(pair.get(1))],
                    &mut line[inside.clone()],
                );
            }
            let edges = [line[inside.start], line[inside.end - 1]];
            line[..inside.start].fill(edges[0]);
            line[inside.end..].fill(edges[1]);
            spread(level, (outputs, inputs), &weights, line, sums);
            // What no whole period covers, and blocks of four that lack pixels, whose mean has other weights.
            let is_odd = to == 4 || from == 4 && to == 2;
            let all = if is_whole || down.axis.to.block < 4 {
                0
            } else {
                sums.len()
            };
            let ends = [0, sums.len() - 1].into_iter().filter(|_| is_odd);
            for x in (0..all)
                .chain(ends)
                .chain(periods * outputs..sums.len())
                .filter(|_| !axes[0].is_identity())
            {
                let (taps, mut sum) = (across.taps(done + x).0, L::default());
                let scale = if L::UNIT == 1.0 { 1.0 } else { taps.divisor };
                for &(sample, weight) in taps.list() {
                    sum = sum.plus(
                        line[(sample - start) as usize],
                        L::from_weight(weight / scale),
                    );
                }
                sums[x] = sum.divided(taps.divisor).stored();
            }
        }
    }
}

/// Gives `line` the weighted sum of itself and two rows.
#[inline(never)]
fn weigh<T: Sample, L: Sum>(
    level: Level,
    [first, second]: [&[T]; 2],
    [kept, a, b]: [L; 3],
    line: &mut [L],
) {
    widest!(
        level,
        for ((sum, &first), &second) in line.iter_mut().zip(first).zip(second) {
            *sum = L::default()
                .plus(*sum, kept)
                .plus(L::of(first), a)
                .plus(L::of(second), b);
        }
    );
}

/// Fills the whole periods of `sums` from a line.
#[inline(never)]
fn spread<L: Sum>(
    level: Level,
    shape: (usize, usize),
    weights: &[[L; 5]; 4],
    line: &[L],
    sums: &mut [L::Stored],
) {
    #[inline(always)]
    fn each_period<L: Sum, const OUTPUTS: usize, const INPUTS: usize, const TAPS: usize>(
        weights: [[L; 5]; 4],
        line: &[L],
        sums: &mut [L::Stored],
    ) {
        let periods = sums.as_chunks_mut::<OUTPUTS>().0;
        let line = &line[..periods.len() * INPUTS + TAPS];
        each!(period in 0..periods.len() => {
            each!(phase in 0..OUTPUTS => {
                let mut sum = L::default();
                each!(tap in 0..TAPS => { sum = sum.plus(line[period * INPUTS + tap], weights[phase][tap]) });
                periods[period][phase] = sum.stored();
            });
        });
    }
    match shape {
        (1, 1) => widest!(level, each_period::<L, 1, 1, 2>(*weights, line, sums)),
        (2, _) => widest!(level, each_period::<L, 2, 1, 3>(*weights, line, sums)),
        (_, 2) => widest!(level, each_period::<L, 1, 2, 3>(*weights, line, sums)),
        _ if L::UNIT > 1.0 => unreachable!("blocks of four are summed in floats"),
        (4, _) => each_period::<L, 4, 1, 3>(*weights, line, sums),
        _ => each_period::<L, 1, 4, 5>(*weights, line, sums),
    }
}
