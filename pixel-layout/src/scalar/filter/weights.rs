//! The weights of one axis.

use super::zeros;
use crate::Error;
use crate::scalar::mix::greatest_common_divisor;
use alloc::vec::Vec;
use core::ops::Range;

/// How the source's pixels are weighted in a pixel of the target.
///
/// With `s` = source pixels ÷ target pixels, target pixel `x` has its centre at `c = (x + ½) s`. The last three
/// filters give source pixel `i` the weight `k((i + ½ − c) / max(s, 1))`, or `k(i + ½ − c)` without antialiasing.
/// Weights are divided by their sum over the pixels that exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// The pixel `floor(c)`. Only this filter takes indices that stay indices, stencil and integers.
    #[doc(alias = "point")]
    Nearest,
    /// Each pixel by its overlap with the target's.
    #[doc(alias("box", "INTER_AREA"))]
    Area,
    /// A triangle.
    #[doc(alias("linear", "triangle"))]
    Bilinear,
    /// The Catmull-Rom spline, which is sharper, and overshoots at edges.
    #[doc(alias = "CatmullRom")]
    Bicubic,
    /// Lanczos's windowed sinc with three lobes, which is the sharpest, and rings a little.
    Lanczos3,
}

/// `sinc(x) × sinc(x / 3)` for `x` up to 3. With θ = πx / 3, `sin 3θ` is `3 sin θ − 4 sin³ θ`.
fn lanczos(x: f64) -> f64 {
    // Taylor's series of sin θ / θ, in θ², from the highest power. It is within 10^−11 up to π.
    const SERIES: [f64; 11] = {
        let mut series = [1.0; 11];
        crate::scalar::each!(n in 1..11 => { series[10 - n] = -series[11 - n] / (2 * n * (2 * n + 1)) as f64 });
        series
    };
    let square = x * x * (core::f64::consts::FRAC_PI_3 * core::f64::consts::FRAC_PI_3);
    let sinc = SERIES.iter().fold(0.0, |sum, term| sum * square + term);
    sinc * sinc * (1.0 - 4.0 / 3.0 * sinc * sinc * square)
}

/// Where a channel's samples lie among the pixels of an axis.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub(crate) pixels: u32,
    /// The pixels that share a sample, and how many pixels of the first block lie before the picture.
    pub(crate) block: u32,
    pub(crate) phase: u32,
    /// 0 on a block's first pixel, 1 at its centre and 2 on its last pixel.
    pub(crate) site: u8,
}

impl Grid {
    pub(crate) fn of_pixels(pixels: u32) -> Self {
        Self {
            pixels,
            block: 1,
            phase: 0,
            site: 1,
        }
    }

    pub(crate) fn samples(self) -> usize {
        (u64::from(self.phase) + u64::from(self.pixels)).div_ceil(self.block.into()) as usize
    }

    /// Where the first sample lies, in half pixels from the picture's edge.
    fn first_place(self) -> i128 {
        1 + i128::from(self.site) * i128::from(self.block - 1) - 2 * i128::from(self.phase)
    }
}

/// How one axis is resized.
#[derive(Clone, Copy)]
pub(crate) struct Axis {
    pub(crate) filter: Filter,
    pub(crate) antialias: bool,
    pub(crate) from: Grid,
    pub(crate) to: Grid,
    /// Whether the result is mirrored afterwards. A centre on the edge between two pixels then takes the earlier.
    pub(crate) is_reversed: bool,
}

/// The run of the source's samples that make one sample of the target.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) count: u32,
    /// The tap with the largest weight, counted from `start`.
    pub(crate) heaviest: u32,
}

/// The filter's taps for each sample of the target along one axis.
pub(crate) struct Weights {
    pub(crate) spans: Vec<Span>,
    /// For each span, `stride` words that end in zeros. A word is an `f32`, or two `i16` with `shift` bits of fraction.
    pub(crate) words: Vec<u32>,
    pub(crate) stride: usize,
    pub(crate) shift: Option<u32>,
    /// The most samples of a span.
    pub(crate) taps: usize,
    /// In the source's samples: the first centre, the distance between centres, and the filter's reach from one.
    origin: f64,
    pub(crate) step: f64,
    radius: f64,
    /// The number of the source's samples.
    samples: usize,
}

impl Weights {
    pub(crate) fn new(axis: Axis) -> Result<Self, Error> {
        let (filter, from, to) = (axis.filter, axis.from, axis.to);
        // Centre `x` is exactly `(first + x × advance) / divisor`.
        let [n, m, block] = [from.pixels, to.pixels, from.block].map(i128::from);
        let first = to.first_place() * n - (from.first_place() - block) * m;
        let advance = 2 * i128::from(to.block) * n;
        let divisor = 2 * m * block;
        let step = advance as f64 / divisor as f64;
        let width = if axis.antialias { step.max(1.0) } else { 1.0 };
        let radius = match filter {
            Filter::Nearest => 0.5,
            Filter::Area => 0.5 * step + 0.5,
            Filter::Bilinear => width,
            Filter::Bicubic => 2.0 * width,
            Filter::Lanczos3 => 3.0 * width,
        };
        let (samples, count) = (from.samples(), to.samples());
        let stride = if filter == Filter::Nearest {
            1
        } else {
            samples.min((2.0 * radius) as usize + 1)
        };
        let mut table = Self {
            spans: zeros(count as u64)?,
            words: zeros((count as u64).saturating_mul(stride as u64))?,
            stride,
            shift: None,
            taps: 1,
            origin: first as f64 / divisor as f64,
            step,
            radius,
            samples,
        };
        if filter == Filter::Nearest {
            let first = first - i128::from(axis.is_reversed);
            let mut place = (first.div_euclid(divisor), first.rem_euclid(divisor));
            let (whole, rest) = (advance / divisor, advance % divisor);
            for span in &mut table.spans {
                (span.start, span.count) = (place.0.clamp(0, samples as i128 - 1) as u32, 1);
                let carry = i128::from(place.1 + rest >= divisor);
                place = (place.0 + whole + carry, place.1 + rest - carry * divisor);
            }
            table.words.fill(1_f32.to_bits());
        } else {
            let common = greatest_common_divisor(advance as u64, divisor as u64);
            let period = [divisor, advance].map(|it| (it as u64 / common) as usize);
            table.fill(filter, width, period);
        }
        Ok(table)
    }

    /// Where sample `x` of the target lies among the source's samples.
    fn centre(&self, x: usize) -> f64 {
        (self.origin + x as f64 * self.step).clamp(0.0, self.samples as f64)
    }

    /// Computes the spans and their weights. Away from the edges they repeat every `period` samples of the target,
    /// `advance` samples further on in the source.
    fn fill(&mut self, filter: Filter, width: f64, [period, advance]: [usize; 2]) {
        let (last, scale) = (self.samples as f64, 1.0 / width);
        for x in 0..self.spans.len() {
            let centre = self.centre(x);
            if x >= period && centre - advance as f64 > self.radius && centre + self.radius < last {
                self.spans[x] = self.spans[x - period];
                self.spans[x].start += advance as u32;
                let (from, to) = ((x - period) * self.stride, x * self.stride);
                self.words.copy_within(from..from + self.stride, to);
                continue;
            }
            let weight = |sample: usize| {
                let distance = (sample as f64 + 0.5 - centre).abs();
                match (filter, distance * scale) {
                    (Filter::Area, _) => {
                        (self.radius - distance).min(1.0).min(self.step).max(0.0)
                            / self.step.min(1.0)
                    }
                    (Filter::Bilinear, x @ ..1.0) => 1.0 - x,
                    (Filter::Bicubic, x @ ..1.0) => (1.5 * x - 2.5) * x * x + 1.0,
                    (Filter::Bicubic, x @ ..2.0) => ((2.5 - 0.5 * x) * x - 4.0) * x + 2.0,
                    (Filter::Lanczos3, x @ ..3.0) => lanczos(x),
                    _ => 0.0,
                }
            };
            let first = ((centre - self.radius + 0.5) as usize).min(self.samples - 1);
            let words = &mut self.words[x * self.stride..][..self.stride];
            // A sample at the very end of the filter's reach does not count, lest it spread a NaN.
            let (mut start, mut count, mut sum, mut heaviest) = (first, 0, 0.0, (0.0, 0));
            for sample in first..self.samples.min(first + self.stride) {
                let weight = weight(sample);
                if weight.abs() > 1e-9 {
                    count = sample + 1 - start;
                } else if count == 0 {
                    start += 1;
                    continue;
                }
                (words[sample - start], sum) = ((weight as f32).to_bits(), sum + weight);
                if weight > heaviest.0 {
                    heaviest = (weight, sample - start);
                }
            }
            let share = 1.0 / sum;
            for (tap, word) in words.iter_mut().enumerate() {
                *word = if tap < count {
                    ((f64::from(f32::from_bits(*word)) * share) as f32).to_bits()
                } else {
                    0
                };
            }
            self.spans[x] = Span {
                start: start as u32,
                count: count as u32,
                heaviest: heaviest.1 as u32,
            };
            self.taps = self.taps.max(count);
        }
    }

    /// These weights as pairs of integers, in spans that begin on even samples if `is_aligned`. It is `None` if their
    /// total error could pass the error of `most_taps` weights of 14 bits, which is a 256th of a byte's step for each.
    pub(crate) fn in_integers(
        &self,
        most_taps: usize,
        is_aligned: bool,
    ) -> Result<Option<Self>, Error> {
        // Without their signs, floats are ordered as their bits are.
        let magnitudes = self.words.iter().map(|word| word << 1 >> 1);
        let largest = f32::from_bits(magnitudes.fold(0, u32::max));
        let shift = 14 + u32::from(largest < 0.999) + u32::from(largest < 0.499);
        if self.taps > most_taps << (shift - 14) {
            return Ok(None);
        }
        let skipped = |span: &Span| if is_aligned { span.start % 2 } else { 0 };
        let counts = self.spans.iter().map(|span| skipped(span) + span.count);
        let taps = counts.fold(0, u32::max) as usize;
        let count = self.spans.len() as u64;
        let stride = taps.div_ceil(2);
        let unit = (1 << shift) as f32;
        let mut table = Self {
            spans: zeros(count)?,
            words: zeros(count * stride as u64)?,
            stride,
            shift: Some(shift),
            taps,
            ..*self
        };
        let rows = table.words.chunks_exact_mut(stride);
        for (x, (own, words)) in table.spans.iter_mut().zip(rows).enumerate() {
            let (span, weights) = self.of(x);
            *own = Span {
                start: span.start - skipped(&span),
                count: span.count + skipped(&span),
                heaviest: 0,
            };
            // Each running sum is rounded, so that errors cancel and the whole is exactly 1.
            let (mut sum, mut before) = (0.0, 0);
            for (&weight, tap) in weights.iter().zip(skipped(&span)..) {
                sum += f32::from_bits(weight);
                // The sum is above −1, so the cast rounds down.
                let after = if tap + 1 == own.count {
                    1 << shift
                } else {
                    ((sum + 1.0) * unit + 0.5) as i32 - (1 << shift)
                };
                words[tap as usize / 2] |= u32::from((after - before) as u16) << (tap % 2 * 16);
                before = after;
            }
        }
        Ok(Some(table))
    }

    /// The span of a sample of the target, and the words of its weights.
    #[inline(always)]
    pub(crate) fn of(&self, x: usize) -> (Span, &[u32]) {
        let span = self.spans[x];
        let words = span.count.div_ceil(1 + u32::from(self.shift.is_some()));
        (span, &self.words[x * self.stride..][..words as usize])
    }

    /// The source's samples that a range of the target's samples needs, and a few more. The start is even.
    pub(crate) fn reach(&self, target: Range<usize>) -> Range<usize> {
        let start = (self.centre(target.start) - self.radius - 1.0) as usize;
        let end = (self.centre(target.end - 1) + self.radius + 2.0) as usize;
        start & !1..end.min(self.samples)
    }

    /// The most samples in the reach of `count` samples of the target.
    pub(crate) fn widest_reach(&self, count: usize) -> usize {
        self.samples
            .min((count as f64 * self.step + 2.0 * self.radius + 6.0) as usize)
    }
}
