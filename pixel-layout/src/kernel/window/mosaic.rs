//! Between a Bayer mosaic and a plane for each of red, green and blue.
//!
//! The loops are plain ones, of which the compiler makes vector code. They take a red or blue pixel and the green
//! one after it as one number, so that all lanes follow the same formula.

use crate::kernel::driver::WindowCall;
use crate::kernel::level::widest;
use crate::kernel::{Level, Loop};
use crate::scalar::sensor::{Demosaic, Mosaic};
use crate::scalar::{each, low_bits};
use bytemuck::{Pod, cast_slice, cast_slice_mut};
use core::ops::{Add, BitAnd, Mul, Shr, Sub};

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

/// From samples that have nothing else in their words.
#[derive(Clone, Copy)]
pub(crate) struct Interpolate {
    mosaic: Mosaic,
    largest: u32,
}

impl Interpolate {
    /// From words of one or two bytes to the nearest codes in such words, ties to even; or, with a `width` of
    /// four, from words of two bytes to the nearest `f32`.
    pub(crate) fn pass(mosaic: Mosaic, bits: u32, width: u32) -> Loop {
        let kernel = match (mosaic.filter, width) {
            (Demosaic::Bilinear, 1) => Self::run::<i16, false, false>,
            (Demosaic::Bilinear, 2) => Self::run::<i32, false, false>,
            (Demosaic::Bilinear, _) => Self::run::<i32, false, true>,
            (Demosaic::Malvar, 1) => Self::run::<i16, true, false>,
            (Demosaic::Malvar, 2) => Self::run::<i32, true, false>,
            (Demosaic::Malvar, _) => Self::run::<i32, true, true>,
        };
        let largest = low_bits(bits);
        Loop::Demosaic(kernel, Self { mosaic, largest })
    }

    fn run<L: Sum, const MALVAR: bool, const FLOATS: bool>(&self, call: &mut WindowCall<'_, '_>) {
        let rule = Rule::<L, MALVAR, FLOATS>(L::of(self.largest));
        let (size, reach) = (size_of::<L>() / 2, i64::from(rule.filter().reach()));
        let (result_size, source) = (if FLOATS { 4 } else { size }, call.patch.sources[0]);
        let ([left, top], [width, height]) = (call.areas[0].start, call.areas[0].size());
        let (held, whole) = (call.held, call.limits[1]);
        // The places of the five pixels around one, of which those beyond the filter's reach are not held.
        let around = |axis: usize, place: i64| {
            let (first, last) = (whole.start[axis], whole.end[axis] - 1);
            [-reach, -1, 0, 1, reach].map(|distance| mirrored(place + distance, first, last))
        };
        let (skipped, len) = ((left - held.start[0]) as usize, held.size()[0]);
        let [red, green, blue] = call.patch.targets else {
            unreachable!("the window writes three planes")
        };
        for y in 0..height {
            let rows = around(1, top + y as i64).map(|row| {
                let start = source.side.row((row - top) as usize);
                &source.bytes[start.wrapping_sub(skipped * size)..][..len * size]
            });
            let (is_green, has_red) = self.mosaic.site([left, top + y as i64]);
            let mut colors = [&mut *red, &mut *green, &mut *blue]
                .map(|plane| &mut plane.bytes[plane.side.row(y)..][..width * result_size]);
            if !has_red {
                colors.swap(0, 2);
            }
            // The pairs that have another on each side.
            let start =
                usize::from(is_green) + 2 * usize::from(skipped + usize::from(is_green) < 2);
            let pairs = width
                .min((len - skipped).saturating_sub(2))
                .saturating_sub(start)
                / 2;
            if pairs > 0 {
                rule.pairs(
                    call.context.level,
                    rows.map(|row| {
                        cast_slice(&row[(skipped + start - 2) * size..][..2 * (pairs + 2) * size])
                    }),
                    colors
                        .each_mut()
                        .map(|row| &mut row[start * result_size..][..2 * pairs * result_size]),
                );
            }
            for x in (0..start.min(width)).chain(start + 2 * pairs..width) {
                let columns =
                    around(0, left + x as i64).map(|column| (column - held.start[0]) as usize);
                let sums = rule
                    .filter()
                    .sums(is_green != (x % 2 == 1), |across, down| {
                        let word = &rows[(2 + down) as usize]
                            [columns[(2 + across) as usize] * size..][..size];
                        L::of(
                            word.iter()
                                .rfold(0, |code, &byte| code << 8 | u32::from(byte)),
                        )
                    });
                for (row, sum) in colors.iter_mut().zip(sums) {
                    let bytes = match FLOATS {
                        true => rule.value(sum),
                        false => rule.code(sum).into().to_le_bytes(),
                    };
                    row[x * result_size..][..result_size].copy_from_slice(&bytes[..result_size]);
                }
            }
        }
    }
}

/// The pixel from `first` to `last`, which differ, that shows at `place` if the picture is mirrored about both.
#[inline]
fn mirrored(mut place: i64, first: i64, last: i64) -> i64 {
    while place < first || place > last {
        place = 2 * place.max(first).min(last) - place;
    }
    place
}

/// From sums to results, with the largest code of a sample.
#[derive(Clone, Copy)]
struct Rule<L, const MALVAR: bool, const FLOATS: bool>(L);

impl<L: Sum, const MALVAR: bool, const FLOATS: bool> Rule<L, MALVAR, FLOATS> {
    #[inline(always)]
    fn filter(self) -> Demosaic {
        if MALVAR {
            Demosaic::Malvar
        } else {
            Demosaic::Bilinear
        }
    }

    /// The sum of white.
    #[inline(always)]
    fn unit(self) -> L {
        self.0 * L::from(1 << self.filter().fraction())
    }

    #[inline(always)]
    fn clamped(self, sum: L) -> L {
        if MALVAR {
            sum.max(L::from(0)).min(self.unit())
        } else {
            sum
        }
    }

    #[inline(always)]
    fn code(self, sum: L) -> L {
        let (sum, bits) = (self.clamped(sum), self.filter().fraction());
        (sum + L::from((1 << (bits - 1)) - 1) + (sum >> bits & L::from(1))) >> bits
    }

    #[inline(always)]
    fn value(self, sum: L) -> [u8; 4] {
        (self.clamped(sum).into() as f32 / self.unit().into() as f32).to_ne_bytes()
    }

    /// `rows` have a pair more than `colors` at each end.
    #[inline(never)]
    fn pairs(self, level: Level, rows: [&[L::Pair]; 5], colors: [&mut [u8]; 3]) {
        widest!(level, {
            if FLOATS {
                self.each_pair(
                    rows,
                    colors,
                    inlined!(|a, b| [self.value(a), self.value(b)]),
                );
            } else {
                self.each_pair(
                    rows,
                    colors,
                    inlined!(|a, b| L::pair(self.code(a), self.code(b))),
                );
            }
        });
    }

    #[inline(always)]
    fn each_pair<T: Pod>(
        self,
        rows: [&[L::Pair]; 5],
        [a, b, c]: [&mut [u8]; 3],
        result: impl Fn(L, L) -> T,
    ) {
        let a: &mut [T] = cast_slice_mut(a);
        let len = a.len();
        let (b, c): (&mut [T], &mut [T]) =
            (&mut cast_slice_mut(b)[..len], &mut cast_slice_mut(c)[..len]);
        let row =
            inlined!(|y: usize| [&rows[y][..len], &rows[y][1..][..len], &rows[y][2..][..len]]);
        let rows = [row(0), row(1), row(2), row(3), row(4)];
        each!(i in 0..len => {
            let at = inlined!(|x: isize, y: isize| L::half(rows[(2 + y) as usize][(2 + x) as usize / 2][i], x & 1 != 0));
            let first = self.filter().sums(false, at);
            let second = self.filter().sums(true, inlined!(|x, y| at(x + 1, y)));
            (a[i], b[i], c[i]) = (result(first[0], second[0]), result(first[1], second[1]), result(first[2], second[2]));
        });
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
            let [even, odd] = if is_green { [1, color] } else { [color, 1] }.map(|color| {
                let plane = call.patch.sources[color];
                &plane.bytes[plane.side.row(y)..][..len]
            });
            let (row, paired) = (
                &mut target.bytes[target.side.row(y)..][..len],
                len - len % size_of::<L>(),
            );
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
