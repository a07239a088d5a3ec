//! Between a Bayer mosaic and red, green and blue.
//!
//! The loops take a red or blue pixel and the green one after it as one number, so that all lanes follow the same
//! formula. This file has plain loops, of which the compiler makes good vector code for all but bytes.

mod bytes;

use crate::kernel::driver::{Area, WindowCall};
use crate::kernel::level::{has_all_loops, vectorized};
use crate::kernel::{HAS_VECTORS, Level, Loop};
use crate::scalar::sensor::{Demosaic, Mosaic};
use crate::scalar::{each, few, low_bits};
use crate::{Channel, PixelLayout};
use bytemuck::{Pod, cast_slice, cast_slice_mut};
use core::mem::take;
use core::ops::{Add, BitAnd, Mul, Shr, Sub};

/// Whether the loops over pairs are linked. A microcontroller has no flash to spare for them.
const HAS_PAIRS: bool = !cfg!(target_os = "none");

/// A number in which samples of half its width are summed.
trait Sum:
    Copy
    + Ord
    + From<u8>
    + Into<i32>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + BitAnd<Output = Self>
    + Shr<u8, Output = Self>
{
    /// Two samples as they lie in a row.
    type Pair: Pod;

    fn of(code: u32) -> Self;
    fn half(pair: Self::Pair, is_second: bool) -> Self;
    fn pair(first: Self, second: Self) -> Self::Pair;
}

macro_rules! sums {
    ($($sum:ty, $pair:ty, $sample:ty;)*) => {$(
        impl Sum for $sum {
            type Pair = [u8; size_of::<$pair>()];

            #[inline(always)]
            fn of(code: u32) -> Self {
                code as Self
            }

            #[inline(always)]
            fn half(pair: Self::Pair, is_second: bool) -> Self {
                (<$pair>::from_le_bytes(pair) >> (u32::from(is_second) * <$sample>::BITS)) as $sample as Self
            }

            #[inline(always)]
            fn pair(first: Self, second: Self) -> Self::Pair {
                (first as $pair | (second as $pair) << <$sample>::BITS).to_le_bytes()
            }
        }
    )*};
}
sums! { i16, u16, u8; i32, u32, u16; }

/// Demosaics samples that have nothing else in their words.
#[derive(Clone, Copy)]
pub(crate) struct Interpolate {
    mosaic: Mosaic,
    largest: u16,
    /// Whether a pixel begins with blue, and its fourth word.
    is_reversed: bool,
    fourth: u8,
    has_vectors: bool,
    /// The bytes of a sample, and the words of a pixel or [`FLOATS`].
    size: u8,
    words: u8,
    fill_pairs: FillPairs,
}

/// Fills outputs from rows that have a pair more at each end. With `true`, the colour that the middle row has is the
/// last of the three.
type FillPairs = fn(&Interpolate, Level, &[&[u8]; 5], [&mut [u8]; 3], bool);

/// Stands for three planes of `f32`, in place of the words of a pixel.
const FLOATS: usize = 0;

impl Interpolate {
    /// To the nearest codes, ties to even, in pixels of three words like the samples' own, or of four bytes. Or, if
    /// `output` is a float, from words of two bytes to a plane of the nearest `f32` for each colour.
    pub(crate) fn pass(mosaic: Mosaic, bits: u32, output: &PixelLayout, has_vectors: bool) -> Loop {
        fn kernel<const MALVAR: bool>(output: &PixelLayout) -> (u8, u8, FillPairs) {
            match (output.word_bits(), output.bits_per_pixel()) {
                (8, 24) => (1, 3, fill_pairs::<i16, MALVAR, 3>),
                (8, _) => (1, 4, fill_pairs::<i16, MALVAR, 4>),
                (16, _) => (2, 3, fill_pairs::<i32, MALVAR, 3>),
                _ => (2, FLOATS as u8, fill_pairs::<i32, MALVAR, FLOATS>),
            }
        }
        let (size, words, fill_pairs) = match mosaic.filter {
            Demosaic::Bilinear => kernel::<false>(output),
            Demosaic::Malvar => kernel::<true>(output),
        };
        let settings = Self {
            mosaic,
            has_vectors,
            largest: low_bits(bits) as u16,
            is_reversed: output.fields()[0].offset() > 0,
            fourth: output.field(Channel::Alpha).map_or(0, |_| u8::MAX),
            size,
            words,
            fill_pairs,
        };
        Loop::Demosaic(Self::run, settings)
    }

    #[inline(always)]
    fn rule<L: Sum>(&self, filter: Demosaic) -> Rule<L> {
        Rule {
            filter,
            largest: L::of(self.largest.into()),
        }
    }

    /// Whether a loop over pairs takes so many pixels. A build with vectors has those loops only as vector code.
    fn takes_pairs(&self, level: Level, pixels: usize) -> bool {
        let fills_a_vector = self.size > 1 || pixels >= bytes::FEWEST;
        HAS_PAIRS && (!HAS_VECTORS || self.has_vectors && has_all_loops(level) && fills_a_vector)
    }

    fn run(&self, call: &mut WindowCall<'_, '_>) {
        let (size, words) = (usize::from(self.size), usize::from(self.words));
        let (filter, source) = (self.mosaic.filter, call.patch.sources[0]);
        let ([left, top], [width, height]) = (call.areas[0].start, call.areas[0].size());
        let (held, whole, reach) = (call.held, call.limits[1], filter.reach().into());
        let (skipped, len) = ((left - held.start[0]) as usize, held.size()[0]);
        let pixel = if words == FLOATS { 4 } else { words * size };
        for y in 0..height {
            let (mut rows, numbers) = ([&[][..]; 5], around(top + y as i64, reach, whole, 1));
            few!(i in 0..5 => {
                let start = source.side.row((numbers[i] - top) as usize);
                rows[i] = &source.bytes[start.wrapping_sub(skipped * size)..][..len * size];
            });
            let mut outputs: [&mut [u8]; 3] = Default::default();
            for (output, plane) in outputs.iter_mut().zip(&mut *call.patch.targets) {
                *output = &mut plane.bytes[plane.side.row(y)..][..width * pixel];
            }
            let (is_green, has_red) = self.mosaic.site([left, top + y as i64]);
            let swaps = has_red == self.is_reversed;
            // The pixels of the pairs that have another on each side.
            let start =
                usize::from(is_green) + 2 * usize::from(skipped + usize::from(is_green) < 2);
            let count = width
                .min((len - skipped).saturating_sub(2))
                .saturating_sub(start)
                & !1;
            let count = if self.takes_pairs(call.context.level, count) {
                count
            } else {
                0
            };
            for x in (0..start.min(width)).chain(start + count..width) {
                let columns = around(left + x as i64, reach, whole, 0);
                let mut sums = filter.sums(is_green != (x % 2 == 1), i32::from, |across, down| {
                    let column = (columns[(2 + across) as usize] - held.start[0]) as usize;
                    sample(rows[(2 + down) as usize], column, size)
                });
                if swaps {
                    sums.reverse();
                }
                self.write_pixel(sums, &mut outputs, x * pixel);
            }
            if count > 0 {
                let first = (skipped + start - 2) * size;
                each!(i in 0..5 => { rows[i] = &rows[i][first..][..(count + 4) * size] });
                for output in outputs.iter_mut().filter(|output| !output.is_empty()) {
                    *output = &mut take(output)[start * pixel..][..count * pixel];
                }
                (self.fill_pairs)(self, call.context.level, &rows, outputs, swaps);
            }
        }
    }

    fn write_pixel(&self, sums: [i32; 3], outputs: &mut [&mut [u8]; 3], start: usize) {
        let (rule, size) = (self.rule(self.mosaic.filter), usize::from(self.size));
        if usize::from(self.words) == FLOATS {
            each!(i in 0..3 => { outputs[i][start..][..4].copy_from_slice(&rule.value(sums[i])) });
        }
        few!(i in 0..usize::from(self.words) => {
            let code = sums.get(i).map_or(self.fourth.into(), |&sum| rule.code(sum));
            few!(byte in 0..size => { outputs[0][start + i * size + byte] = (code >> (8 * byte)) as u8 });
        });
    }
}

/// A sample of one or two bytes.
#[inline(never)]
fn sample(row: &[u8], column: usize, size: usize) -> i32 {
    match size {
        1 => row[column].into(),
        _ => u16::from_le_bytes(row.as_chunks().0[column]).into(),
    }
}

/// The five pixels around `place` on one axis, none further away than `reach`. The picture is mirrored about its
/// edge pixels, so it needs at least two.
#[inline(never)]
fn around(place: i64, reach: i64, picture: &Area, axis: usize) -> [i64; 5] {
    let (first, last) = (picture.start[axis], picture.end[axis] - 1);
    let mut places = [place - reach, place - 1, place, place + 1, place + reach];
    for place in &mut places {
        while *place < first || *place > last {
            *place = 2 * (*place).max(first).min(last) - *place;
        }
    }
    places
}

/// From sums to results.
#[derive(Clone, Copy)]
struct Rule<L> {
    filter: Demosaic,
    largest: L,
}

impl<L: Sum> Rule<L> {
    /// The sum of white.
    #[inline(always)]
    fn unit(self) -> L {
        self.largest * L::from(1 << self.filter.fraction())
    }

    #[inline(always)]
    fn clamped(self, sum: L) -> L {
        if matches!(self.filter, Demosaic::Malvar) {
            sum.max(L::from(0)).min(self.unit())
        } else {
            sum
        }
    }

    #[inline(always)]
    fn code(self, sum: L) -> L {
        let (sum, bits) = (self.clamped(sum), self.filter.fraction());
        (sum + L::from((1 << (bits - 1)) - 1) + (sum >> bits & L::from(1))) >> bits
    }

    #[inline(always)]
    fn value(self, sum: L) -> [u8; 4] {
        (self.clamped(sum).into() as f32 / self.unit().into() as f32).to_ne_bytes()
    }
}

/// A [`FillPairs`].
fn fill_pairs<L: Sum, const MALVAR: bool, const WORDS: usize>(
    settings: &Interpolate,
    level: Level,
    rows: &[&[u8]; 5],
    [a, b, c]: [&mut [u8]; 3],
    swaps: bool,
) {
    if !HAS_PAIRS {
        return;
    }
    let len = rows[0].len() / size_of::<L>() - 2;
    if const { HAS_VECTORS && size_of::<L>() == 2 } {
        return bytes::interpolate::<MALVAR, WORDS>(level, rows, a, (swaps, settings.fourth));
    }
    let work = inlined!(|| {
        let filter = if MALVAR {
            Demosaic::Malvar
        } else {
            Demosaic::Bilinear
        };
        let (rule, fourth) = (settings.rule::<L>(filter), L::from(settings.fourth));
        let row = inlined!(|y: usize| {
            let pairs: &[L::Pair] = cast_slice(rows[y]);
            [&pairs[..len], &pairs[1..][..len], &pairs[2..][..len]]
        });
        let rows = [row(0), row(1), row(2), row(3), row(4)];
        // The sums of a pair's two pixels, and their samples.
        let pair = inlined!(|i: usize| {
            let at = inlined!(|x: isize, y: isize| L::half(
                rows[(2 + y) as usize][(2 + x) as usize / 2][i],
                x & 1 != 0
            ));
            let green = filter.sums(true, L::from, inlined!(|x, y| at(x + 1, y)));
            (filter.sums(false, L::from, at), green, [at(0, 0), at(1, 0)])
        });
        if const { WORDS == FLOATS } {
            let (a, c) = if swaps { (c, a) } else { (a, c) };
            let (a, b, c) = (cast_slice_mut(a), cast_slice_mut(b), cast_slice_mut(c));
            let (a, b, c) = (&mut a[..len], &mut b[..len], &mut c[..len]);
            return each!(i in 0..len => {
                let (first, second, _) = pair(i);
                let values = inlined!(|color: usize| [rule.value(first[color]), rule.value(second[color])]);
                (a[i], b[i], c[i]) = (values(0), values(1), values(2));
            });
        }
        let pixels: &mut [[L::Pair; WORDS]] = &mut cast_slice_mut(a)[..len];
        each!(i in 0..len => {
            let (first, second, [a, e]) = pair(i);
            let [b, c, d, f] = [rule.code(first[1]), rule.code(first[2]), rule.code(second[0]), rule.code(second[2])];
            let [a, c, d, f] = if swaps { [c, a, f, d] } else { [a, c, d, f] };
            let words = match WORDS {
                3 => [L::pair(a, b), L::pair(c, d), L::pair(e, f), L::pair(e, f)],
                _ => [L::pair(a, b), L::pair(c, fourth), L::pair(d, e), L::pair(f, fourth)],
            };
            each!(word in 0..WORDS => { pixels[i][word] = words[word] });
        });
    });
    if const { HAS_VECTORS } {
        vectorized!(only AVX2: level, _simd => work());
    } else {
        work();
    }
}

/// The window that takes each pixel's word, of one or two bytes, from the plane of its colour.
pub(crate) fn pick_sites(mosaic: Mosaic, width: u32) -> Loop {
    fn run<L: Sum>(mosaic: &Mosaic, call: &mut WindowCall<'_, '_>) {
        let ([left, top], [width, height]) = (call.areas[1].start, call.patch.size);
        let (len, target) = (width * size_of::<L>() / 2, &mut call.patch.targets[0]);
        for y in 0..height {
            let (is_green, has_red) = mosaic.site([left, top + y as i64]);
            let color = if has_red { 0 } else { 2 };
            let row = |color: usize| {
                &call.patch.sources[color].bytes[call.patch.sources[color].side.row(y)..][..len]
            };
            let (even, odd) = if is_green {
                (row(1), row(color))
            } else {
                (row(color), row(1))
            };
            let row = &mut target.bytes[target.side.row(y)..][..len];
            let paired = len - len % size_of::<L>();
            let sources = cast_slice(&even[..paired])
                .iter()
                .zip(cast_slice(&odd[..paired]));
            for (pair, (&even, &odd)) in cast_slice_mut(&mut row[..paired]).iter_mut().zip(sources)
            {
                *pair = L::pair(L::half(even, false), L::half(odd, true));
            }
            row[paired..].copy_from_slice(&even[paired..]);
        }
    }
    Loop::PickSites(if width == 1 { run::<i16> } else { run::<i32> }, mosaic)
}
