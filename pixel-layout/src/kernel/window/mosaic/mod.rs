//! Between a Bayer mosaic and red, green and blue.
//!
//! The loops take a red or blue pixel and the green one after it as one number, so that all lanes follow the same
//! formula. This file has plain loops, of which the compiler makes good vector code for all but bytes.

mod bytes;

use crate::kernel::driver::{Area, WindowCall};
use crate::kernel::level::with_widest;
use crate::kernel::{Level, Loop};
use crate::scalar::sensor::{Demosaic, Mosaic};
use crate::scalar::{each, low_bits};
use crate::{Channel, PixelLayout};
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
    largest: u16,
    /// Whether a pixel begins with blue, and its fourth word.
    is_reversed: bool,
    fourth: u8,
    has_vectors: bool,
}

/// Stands for three planes of `f32`, in place of the words of a pixel.
const FLOATS: usize = 0;

impl Interpolate {
    /// To the nearest codes, ties to even, in pixels of three words like the samples' own, or of four bytes. Or, if
    /// `output` is a float, from words of two bytes to a plane of the nearest `f32` for each colour.
    pub(crate) fn pass(mosaic: Mosaic, bits: u32, output: &PixelLayout, has_vectors: bool) -> Loop {
        fn kernel<const MALVAR: bool>(
            output: &PixelLayout,
        ) -> fn(&Interpolate, &mut WindowCall<'_, '_>) {
            match (output.word_bits(), output.bits_per_pixel()) {
                (8, 24) => Interpolate::run::<i16, MALVAR, 3>,
                (8, _) => Interpolate::run::<i16, MALVAR, 4>,
                (16, _) => Interpolate::run::<i32, MALVAR, 3>,
                _ => Interpolate::run::<i32, MALVAR, FLOATS>,
            }
        }
        let settings = Self {
            mosaic,
            has_vectors,
            largest: low_bits(bits) as u16,
            is_reversed: output.fields()[0].offset() > 0,
            fourth: output.field(Channel::Alpha).map_or(0, |_| u8::MAX),
        };
        match mosaic.filter {
            Demosaic::Bilinear => Loop::Demosaic(kernel::<false>(output), settings),
            Demosaic::Malvar => Loop::Demosaic(kernel::<true>(output), settings),
        }
    }

    fn run<L: Sum, const MALVAR: bool, const WORDS: usize>(&self, call: &mut WindowCall<'_, '_>) {
        let rule = Rule::<L, MALVAR, WORDS> {
            largest: L::of(self.largest.into()),
            fourth: L::from(self.fourth),
        };
        let (size, source) = (size_of::<L>() / 2, call.patch.sources[0]);
        let ([left, top], [width, height]) = (call.areas[0].start, call.areas[0].size());
        let (held, whole, reach) = (call.held, call.limits[1], rule.filter().reach().into());
        let (skipped, len) = ((left - held.start[0]) as usize, held.size()[0]);
        let pixel = if WORDS == FLOATS { 4 } else { WORDS * size };
        for y in 0..height {
            let (mut rows, numbers) = ([&[][..]; 5], around(top + y as i64, reach, whole, 1));
            each!(i in 0..5 => {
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
            // A microcontroller has no flash to spare for the faster loops.
            let count = if cfg!(target_os = "none") { 0 } else { count };
            for x in (0..start.min(width)).chain(start + count..width) {
                let columns = around(left + x as i64, reach, whole, 0);
                let mut sums =
                    rule.filter()
                        .sums(is_green != (x % 2 == 1), L::from, |across, down| {
                            let column = (columns[(2 + across) as usize] - held.start[0]) as usize;
                            let word = &rows[(2 + down) as usize][column * size..][..size];
                            L::of(
                                word.iter()
                                    .rfold(0, |code, &byte| code << 8 | u32::from(byte)),
                            )
                        });
                if swaps {
                    sums.reverse();
                }
                each!(i in 0..WORDS.max(3) => {
                    if WORDS == FLOATS {
                        outputs[i][4 * x..][..4].copy_from_slice(&rule.value(sums[i]));
                    } else {
                        let code = sums.get(i).map_or(rule.fourth, |&sum| rule.code(sum)).into();
                        outputs[0][x * pixel + i * size..][..size].copy_from_slice(&code.to_le_bytes()[..size]);
                    }
                });
            }
            if count > 0 {
                let first = (skipped + start - 2) * size;
                each!(i in 0..5 => { rows[i] = &rows[i][first..][..(count + 4) * size] });
                if size == 1 && self.has_vectors && count >= bytes::FEWEST {
                    let pixels = &mut outputs[0][start * pixel..][..count * pixel];
                    bytes::interpolate::<MALVAR, WORDS>(
                        call.context.level,
                        &rows,
                        pixels,
                        (swaps, self.fourth),
                    );
                } else {
                    rule.pairs(call.context.level, rows, outputs, (start * pixel, swaps));
                }
            }
        }
    }
}

/// The five pixels around `place` on one axis of a picture that is mirrored about its edge pixels, which differ.
/// None is further away than `reach`.
#[inline(always)]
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
struct Rule<L, const MALVAR: bool, const WORDS: usize> {
    largest: L,
    fourth: L,
}

impl<L: Sum, const MALVAR: bool, const WORDS: usize> Rule<L, MALVAR, WORDS> {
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
        self.largest * L::from(1 << self.filter().fraction())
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

    /// Fills `outputs` from byte `start` on. `rows` have a pair more at each end. If it `swaps`, the colour that
    /// the middle row has is the last of the three.
    #[inline(never)]
    fn pairs(
        self,
        level: Level,
        rows: [&[u8]; 5],
        [a, b, c]: [&mut [u8]; 3],
        (start, swaps): (usize, bool),
    ) {
        fn pairs_of<T: Pod>(row: &mut [u8], start: usize, len: usize) -> &mut [T] {
            cast_slice_mut(&mut row[start..][..len * size_of::<T>()])
        }
        let len = rows[0].len() / size_of::<L>() - 2;
        let work = inlined!(|| {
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
                (
                    self.filter().sums(false, L::from, at),
                    self.filter()
                        .sums(true, L::from, inlined!(|x, y| at(x + 1, y))),
                    [at(0, 0), at(1, 0)],
                )
            });
            if WORDS == FLOATS {
                let (a, c) = if swaps { (c, a) } else { (a, c) };
                let (a, b, c) = (
                    pairs_of(a, start, len),
                    pairs_of(b, start, len),
                    pairs_of(c, start, len),
                );
                let (a, b, c) = (&mut a[..len], &mut b[..len], &mut c[..len]);
                return each!(i in 0..len => {
                    let values = inlined!(|color: usize| [self.value(pair(i).0[color]), self.value(pair(i).1[color])]);
                    (a[i], b[i], c[i]) = (values(0), values(1), values(2));
                });
            }
            let pixels: &mut [[L::Pair; WORDS]] = &mut pairs_of(a, start, len)[..len];
            each!(i in 0..len => {
                let (first, second, [a, e]) = pair(i);
                let [b, c, d, f] = [self.code(first[1]), self.code(first[2]), self.code(second[0]), self.code(second[2])];
                let [a, c, d, f] = if swaps { [c, a, f, d] } else { [a, c, d, f] };
                let words = match WORDS {
                    3 => [L::pair(a, b), L::pair(c, d), L::pair(e, f), L::pair(e, f)],
                    _ => [L::pair(a, b), L::pair(c, self.fourth), L::pair(d, e), L::pair(f, self.fourth)],
                };
                each!(word in 0..WORDS => { pixels[i][word] = words[word] });
            });
        });
        if size_of::<L>() == 2 {
            work()
        } else {
            with_widest(level, work)
        }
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
