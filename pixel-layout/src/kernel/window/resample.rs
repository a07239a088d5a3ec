//! Channels of YUV, all alike, from one grid to another: down the columns into a line, and then along that line.
//!
//! Each result is a weighted sum: 16 times the value in 16-bit lanes, or an `f32`, or else the nearest byte.
//! The loops are plain ones, of which the compiler makes vector code.

use crate::kernel::driver::WindowCall;
use crate::kernel::level::widest;
use crate::kernel::yuv::Sample;
use crate::kernel::{HAS_VECTORS, Level, Loop, NO_MARGINS};
use crate::scalar::yuv::siting::{ChromaAxis, Taps};
use crate::scalar::{each, few};
use bytemuck::{cast_slice, cast_slice_mut};
use core::ops::Range;

/// The samples of the source in a line. Each call zeroes one, which from 2 KB on is slow to start.
const LINE: usize = if HAS_VECTORS { 488 } else { 64 };

type Weigher<L> = fn(Level, [&[u8]; 2], [L; 3], &mut [L]);

/// A number in which samples are summed.
trait Sum: Copy + Default {
    /// What the weights along one axis add up to.
    const UNIT: f32;

    /// The [`weigh`] for samples of `size` bytes.
    fn weigher(size: usize) -> Weigher<Self>;
    fn from_weight(weight: f32) -> Self;
    fn of(sample: impl Sample) -> Self;
    fn plus(self, value: Self, weight: Self) -> Self;
    fn divided(self, divisor: f32) -> Self;
    fn stored<T: Sample>(self) -> T;
}

/// It wraps, so it serves signed differences too.
impl Sum for u16 {
    const UNIT: f32 = 4.0;

    fn weigher(size: usize) -> Weigher<Self> {
        match size {
            1 if HAS_VECTORS => weigh::<[u8; 1], Self>,
            _ => weigh::<[u8; 2], Self>,
        }
    }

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
    fn divided(self, _: f32) -> Self {
        // The weights were divided instead.
        self
    }

    #[inline(always)]
    fn stored<T: Sample>(self) -> T {
        T::from_code(match size_of::<T>() {
            1 => (self + 7 + (self >> Resample::FRACTION & 1)) >> Resample::FRACTION,
            _ => self,
        })
    }
}

impl Sum for f32 {
    const UNIT: f32 = 1.0;

    fn weigher(size: usize) -> Weigher<Self> {
        match size {
            2 => weigh::<[u8; 2], Self>,
            _ => weigh::<[u8; 4], Self>,
        }
    }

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
    fn stored<T: Sample>(self) -> T {
        bytemuck::cast(self)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Resample {
    axes: [ChromaAxis; 2],
    /// The bytes of a source's sample.
    width: u8,
}

impl Resample {
    /// The bits that a sum in 16-bit lanes has more than its samples.
    pub(crate) const FRACTION: u8 = 4;

    /// From samples of `width` bytes that have nothing else in their words, to sums of `sum_width` bytes.
    /// Sums of one byte are rounded. Sums of one or two bytes need blocks of at most two pixels.
    pub(crate) fn pass(axes: [ChromaAxis; 2], width: u8, sum_width: u8) -> Loop {
        let kernel = match sum_width {
            1 if HAS_VECTORS => resample::<u16, [u8; 1]>,
            2 => resample::<u16, [u8; 2]>,
            _ => resample::<f32, [u8; 4]>,
        };
        Loop::Resample(kernel, Self { axes, width })
    }
}

/// Which samples of the source make each sample of the target, along one axis of a call. Samples
/// are counted from the first pixel's.
struct AxisMap {
    axis: ChromaAxis,
    /// The pixels, counted from the start of the source's first block, and where the target's first begins.
    pixels: Range<isize>,
    origin: isize,
    /// The first and the last of the source's samples. Past them, they repeat.
    limits: [isize; 2],
}

impl AxisMap {
    #[inline(never)]
    fn new(axis: ChromaAxis, call: &WindowCall<'_, '_>, number: usize) -> Self {
        let (from, to) = (i64::from(axis.from.block), i64::from(axis.to.block));
        let (start, shift) = (call.areas[0].start[number], from.ilog2());
        // Shared samples are interpolated as in the whole frame. All else ends with the picture.
        let reaches_out = axis.interpolates() && from > 1;
        let limit = call.limits[usize::from(reaches_out)];
        let limit = call.held.grown(NO_MARGINS, *limit);
        let first = (start & (from - 1)) as isize;
        let sample = |pixel: i64| ((pixel >> shift) - (start >> shift)) as isize;
        Self {
            axis,
            pixels: first..first + call.areas[0].size()[number] as isize,
            origin: first - (call.areas[1].start[number] & (to - 1)) as isize,
            limits: [sample(limit.start[number]), sample(limit.end[number] - 1)],
        }
    }

    fn block(&self, sample: usize) -> Range<isize> {
        let size = isize::from(self.axis.to.block);
        self.origin + sample as isize * size..self.origin + (sample as isize + 1) * size
    }

    /// The pixels of a sample's block that exist.
    fn inside(&self, sample: usize) -> Range<isize> {
        let block = self.block(sample);
        block.start.max(self.pixels.start)..block.end.min(self.pixels.end)
    }

    fn taps(&self, sample: usize) -> Taps {
        self.axis
            .taps(self.block(sample).start, self.inside(sample))
    }

    /// After how many samples of the target the weights repeat, and how many samples of the source that period spans.
    fn period(&self) -> (usize, usize) {
        let (from, to) = (self.axis.from.block, self.axis.to.block);
        (
            (from >> to.ilog2()).max(1).into(),
            (to >> from.ilog2()).max(1).into(),
        )
    }

    /// The first sample that the first period takes, and from there the weights of each of its results.
    fn shares(&self) -> (isize, [[f32; 5]; 4]) {
        let whole = |sample| match self.axis.is_identity() {
            true => self.axis.taps(0, 0..1),
            false => self.axis.taps(self.block(sample).start, self.block(sample)),
        };
        let (first, mut shares) = (whole(0).list()[0].0, [[0.0; 5]; 4]);
        few!(phase in 0..self.period().0 => {
            let taps = whole(phase);
            for &(sample, weight) in taps.list() {
                shares[phase][(sample - first) as usize] += weight / taps.divisor;
            }
        });
        (first, shares)
    }

    /// One sample of the target, from a line that begins with sample `start` of the source.
    #[inline(never)]
    fn sum<L: Sum>(&self, sample: usize, line: &[L], start: isize) -> L {
        let (taps, mut sum) = (self.taps(sample), L::default());
        let scale = if L::UNIT == 1.0 { 1.0 } else { taps.divisor };
        for &(sample, weight) in taps.list() {
            let weight = L::from_weight(weight / scale);
            sum = sum.plus(line[(sample - start) as usize], weight);
        }
        sum.divided(taps.divisor)
    }

    fn clamped(&self, sample: isize) -> isize {
        sample.max(self.limits[0]).min(self.limits[1])
    }
}

/// The rows of the source that make a row of the target, two by two, with the weights for [`weigh`].
#[derive(Clone, Copy, Default)]
struct RowPairs<L> {
    pairs: [([isize; 2], [L; 3]); 3],
    count: usize,
}

impl<L: Sum> RowPairs<L> {
    /// The rows are counted from `origin`.
    #[inline(never)]
    fn new(taps: &Taps, origin: isize) -> Self {
        let mut all = Self::default();
        let weight = |tap: Option<&(isize, f32)>| {
            L::from_weight(tap.map_or(0.0, |tap| tap.1 / taps.divisor))
        };
        for pair in taps.list().chunks(2) {
            let kept = L::from_weight(f32::from(all.count > 0) / L::UNIT);
            let rows = [pair[0].0 - origin, pair[pair.len() - 1].0 - origin];
            all.pairs[all.count] = (rows, [kept, weight(pair.first()), weight(pair.get(1))]);
            all.count += 1;
        }
        all
    }
}

fn resample<L: Sum, T: Sample>(settings: &Resample, call: &mut WindowCall<'_, '_>) {
    let across = AxisMap::new(settings.axes[0], call, 0);
    let down = AxisMap::new(settings.axes[1], call, 1);
    let (level, sources) = (call.context.level, call.patch.sources);
    let ([width, height], size) = (call.patch.size, usize::from(settings.width));
    let ((outputs, inputs), (phases, advance)) = (across.period(), down.period());
    let (first, shares) = across.shares();
    let (mut weights, mut line) = ([[L::default(); 5]; 4], [L::default(); LINE + 8]);
    few!(i in 0..5 * outputs => { weights[i / 5][i % 5] = L::from_weight(shares[i / 5][i % 5]) });
    // The pairs of each phase's whole blocks, which short rows would take longer to find than to sum.
    let mut known = [RowPairs::<L>::default(); 4];
    let stretch = (LINE >> inputs.ilog2()) * outputs;
    for done in (0..width).step_by(stretch) {
        let len = stretch.min(width - done);
        let periods = len >> outputs.ilog2();
        let start = first + ((done >> outputs.ilog2()) * inputs) as isize;
        let line = &mut line[..(periods + 1) * inputs + 4];
        let held = [
            across.clamped(start),
            across.clamped(start + line.len() as isize - 1),
        ];
        let skipped = ((held[0] - start).max(0) as usize).min(line.len() - 1);
        let inside = skipped..skipped + (held[1] - held[0]) as usize + 1;
        for y in 0..height {
            let (is_whole, origin) = (
                down.inside(y) == down.block(y),
                ((y >> phases.ilog2()) * advance) as isize,
            );
            let rows = &mut known[y & (phases - 1)];
            if rows.count == 0 || !is_whole {
                *rows = RowPairs::new(&down.taps(y), origin);
            }
            // One by one: what no whole period covers, and blocks of four that lack pixels, whose mean has other weights.
            let (from, to) = (across.axis.from.block, across.axis.to.block);
            let has_odd_ends = usize::from(to == 4 || from == 4 && to == 2);
            let covered = match is_whole || down.axis.to.block < 4 {
                _ if across.axis.is_identity() => 0..len,
                true => has_odd_ends..(periods * outputs).min(len - has_odd_ends),
                false => 0..0,
            };
            for (source, target) in sources.iter().zip(&mut *call.patch.targets) {
                let row = |row: isize| {
                    let start = source.side.row(down.clamped(origin + row) as usize);
                    &source.bytes[start.wrapping_add_signed(held[0] * size as isize)..]
                        [..inside.len() * size]
                };
                for &([a, b], weights) in &rows.pairs[..rows.count] {
                    L::weigher(size)(level, [row(a), row(b)], weights, &mut line[inside.clone()]);
                }
                let edges = [line[inside.start], line[inside.end - 1]];
                few!(i in 0..inside.start => { line[i] = edges[0] });
                few!(i in inside.end..line.len() => { line[i] = edges[1] });
                let bytes = &mut target.bytes[target.side.row(y) + done * size_of::<T>()..];
                let sums = cast_slice_mut::<_, T>(&mut bytes[..len * size_of::<T>()]);
                spread(level, (outputs, inputs), &weights, line, sums);
                for x in (0..covered.start).chain(covered.end..len) {
                    sums[x] = across.sum(done + x, line, start).stored();
                }
            }
            rows.count *= usize::from(is_whole);
        }
    }
}

/// Gives `line` the weighted sum of itself and two rows.
#[inline(never)]
fn weigh<T: Sample, L: Sum>(
    level: Level,
    [first, second]: [&[u8]; 2],
    [kept, a, b]: [L; 3],
    line: &mut [L],
) {
    let (first, second): (&[T], &[T]) = (cast_slice(first), cast_slice(second));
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
fn spread<L: Sum, T: Sample>(
    level: Level,
    shape: (usize, usize),
    weights: &[[L; 5]; 4],
    line: &[L],
    sums: &mut [T],
) {
    #[inline(always)]
    fn each_period<
        L: Sum,
        T: Sample,
        const OUTPUTS: usize,
        const INPUTS: usize,
        const TAPS: usize,
    >(
        weights: [[L; 5]; 4],
        line: &[L],
        sums: &mut [T],
    ) {
        let periods = sums.as_chunks_mut::<OUTPUTS>().0;
        // With slices of one length, the loop has no bounds to check.
        let mut later: [&[[L; INPUTS]]; TAPS] = [&[]; _];
        each!(i in 0..TAPS.div_ceil(INPUTS) => { later[i] = &line.as_chunks().0[i..][..periods.len()] });
        each!(period in 0..periods.len() => {
            let result = inlined!(|phase: usize| -> T {
                let mut sum = L::default();
                each!(tap in 0..TAPS => { sum = sum.plus(later[tap / INPUTS][period][tap % INPUTS], weights[phase][tap]) });
                sum.stored()
            });
            if const { size_of::<[T; OUTPUTS]>() == OUTPUTS && OUTPUTS == 2 } {
                // As one number, two bytes need no shuffle to interleave them.
                let pair = result(0).code() | result(1).code() << 8;
                cast_slice_mut(&mut periods[period]).copy_from_slice(&pair.to_le_bytes());
            } else {
                each!(phase in 0..OUTPUTS => { periods[period][phase] = result(phase) });
            }
        });
    }
    match shape {
        (1, 1) => widest!(level, each_period::<L, T, 1, 1, 2>(*weights, line, sums)),
        (2, _) => widest!(level, each_period::<L, T, 2, 1, 3>(*weights, line, sums)),
        (_, 2) => widest!(level, each_period::<L, T, 1, 2, 3>(*weights, line, sums)),
        _ if const { L::UNIT > 1.0 } => unreachable!("blocks of four are summed in floats"),
        (4, _) => widest!(level, each_period::<L, T, 4, 1, 3>(*weights, line, sums)),
        _ => each_period::<L, T, 1, 4, 5>(*weights, line, sums),
    }
}
