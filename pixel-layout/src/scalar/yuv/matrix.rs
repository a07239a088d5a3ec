//! The colour matrix, both ways: in 16-bit integers where the other side has small fields, and else in `f32`.
//!
//! Each result is within 0.55 of a step of the exact one. Grey stays grey, and black and white are exact.

use super::{U, V, Y, Yuv};
use crate::scalar::mix::common_unit;
use crate::scalar::{Input, Lanes, One, each, few, inputs_of, low_bits};
use crate::{Field, PixelLayout};
use core::num::Wrapping;
use core::ops::{Add, Mul};
use pixel_layout_core::__private::memory_byte;

/// The 16-bit counterpart of [`Lanes`]. Sums and products wrap.
pub(crate) trait ShortLanes: Copy {
    type Short: Copy + Add<Output = Self::Short> + Mul<Output = Self::Short>;

    fn short(self, value: u16) -> Self::Short;
    /// `(a × b) >> 16`, unsigned.
    fn mul_high(self, a: Self::Short, b: Self::Short) -> Self::Short;
    /// `(a × b + 2^14) >> 15`, signed.
    fn mul_round(self, a: Self::Short, b: Self::Short) -> Self::Short;
    fn add_saturating(self, a: Self::Short, b: Self::Short) -> Self::Short;
    /// Clamps signed values to `least..=greatest`.
    fn clamp_short(self, value: Self::Short, least: i16, greatest: i16) -> Self::Short;
    /// Shifts signed values right.
    fn shift_down(self, value: Self::Short, bits: u32) -> Self::Short;
}

impl ShortLanes for One {
    type Short = Wrapping<u16>;

    #[inline(always)]
    fn short(self, value: u16) -> Self::Short {
        Wrapping(value)
    }

    #[inline(always)]
    fn mul_high(self, a: Self::Short, b: Self::Short) -> Self::Short {
        Wrapping(((a.0 as u32 * b.0 as u32) >> 16) as u16)
    }

    #[inline(always)]
    fn mul_round(self, a: Self::Short, b: Self::Short) -> Self::Short {
        Wrapping(((a.0 as i16 as i32 * b.0 as i16 as i32 + (1 << 14)) >> 15) as u16)
    }

    #[inline(always)]
    fn add_saturating(self, a: Self::Short, b: Self::Short) -> Self::Short {
        Wrapping((a.0 as i16).saturating_add(b.0 as i16) as u16)
    }

    #[inline(always)]
    fn clamp_short(self, value: Self::Short, least: i16, greatest: i16) -> Self::Short {
        Wrapping((value.0 as i16).max(least).min(greatest) as u16)
    }

    #[inline(always)]
    fn shift_down(self, value: Self::Short, bits: u32) -> Self::Short {
        Wrapping((value.0 as i16 >> bits) as u16)
    }
}

/// The nearest whole number, in two's complement.
fn fixed(value: f64) -> u16 {
    (value + if value < 0.0 { -0.5 } else { 0.5 }) as i32 as u16
}

/// The bits of a byte's fraction that the sums of [`ToRgb`] keep. With more, they would overflow 16 bits.
const FRACTION: u32 = 6;
const HALF: u16 = 1 << (FRACTION - 1);
const WHITE: u16 = 255 << FRACTION;

/// From samples at the top of 16 bits to sums: a colour's byte, plus a half, with [`FRACTION`] more bits.
///
/// Each term and each factor is rounded, by at most 1/128 of a step. `T` is a number, or a vector of numbers.
#[derive(Clone, Copy)]
pub(crate) struct ToRgb<T> {
    /// Luma's factor in units of 2^−16, and the offset that takes black to zero and adds the half.
    pub(crate) luma: [T; 2],
    /// In units of 2^−15: the first chroma channel's factors in its own colour and in green, then the second's.
    pub(crate) chroma: [T; 4],
}

impl ToRgb<u16> {
    /// For a matrix with [`weights`](super::Matrix::weights), whose chroma comes in this order.
    pub(crate) fn new(yuv: &Yuv, [first, second]: [usize; 2]) -> Self {
        let (matrix, raise) = (yuv.matrix.to_rgb(), 16 - yuv.bits(Y));
        let per_code =
            |channel: usize| f64::from(WHITE) / f64::from(yuv.scale(channel).unit << raise);
        let luma = fixed(per_code(Y) * 65536.0);
        let black = f64::from(yuv.scale(Y).zero << raise) * f64::from(luma) / 65536.0;
        let factor = |color: usize, channel: usize| {
            fixed(matrix[color][channel] * per_code(channel) * 32768.0)
        };
        let own = |channel: usize| factor(if channel == U { 2 } else { 0 }, channel);
        Self {
            luma: [luma, fixed(f64::from(HALF) - black)],
            chroma: [own(first), factor(1, first), own(second), factor(1, second)],
        }
    }
}

impl<T: Copy + Add<Output = T>> ToRgb<T> {
    #[inline(always)]
    pub(crate) fn luma<L: ShortLanes<Short = T>>(&self, on: L, luma: T) -> T {
        on.mul_high(luma, self.luma[0]) + self.luma[1]
    }

    /// What signed chroma adds to the first channel's colour, to green, and to the second's colour.
    #[inline(always)]
    pub(crate) fn terms<L: ShortLanes<Short = T>>(&self, on: L, first: T, second: T) -> [T; 3] {
        let [a, b, c, d] = self.chroma;
        [
            on.mul_round(first, a),
            on.mul_round(first, b) + on.mul_round(second, d),
            on.mul_round(second, c),
        ]
    }
}

/// The byte of a sum of [`ToRgb`], before it is clamped.
#[inline(always)]
pub(crate) fn byte_of_sum<L: ShortLanes>(on: L, sum: L::Short) -> L::Short {
    on.shift_down(sum, FRACTION)
}

/// From the sums of [`ToRgb`] to a word of narrow fields, or to a grey byte. Going by way of bytes would
/// round twice.
#[derive(Clone, Copy)]
pub(crate) struct Narrowing<T> {
    /// For each colour: its factor in units of 2^−16, and the offset that removes the sum's half and rounds.
    pub(crate) factors: [T; 3],
    pub(crate) offsets: [T; 3],
    /// The value of each field's lowest bit.
    pub(crate) places: [T; 3],
    /// The bits of fraction in each scaled sum.
    pub(crate) fractions: [u8; 3],
}

impl Narrowing<u16> {
    /// To fields of up to seven bits.
    pub(crate) fn to_fields(fields: [Field; 3]) -> Self {
        let mut rule = Self::to_grey([0.0; 3]);
        few!(i in 0..3 => {
            let fraction = 8 + FRACTION - fields[i].bits();
            let share = f64::from(low_bits(fields[i].bits()) << fraction) / f64::from(WHITE);
            rule.factors[i] = fixed(share * 65536.0);
            rule.offsets[i] = fixed(f64::from(1 << (fraction - 1)) - share * f64::from(HALF));
            (rule.places[i], rule.fractions[i]) = (1 << fields[i].offset(), fraction as u8);
        });
        rule
    }

    /// To grey, as the mean by these shares. The offset makes up for the three products, which are rounded down.
    pub(crate) fn to_grey(shares: [f32; 3]) -> Self {
        let factor = |i: usize| fixed(f64::from(shares[i]) * 65536.0);
        Self {
            factors: [factor(0), factor(1), factor(2)],
            offsets: [1; 3],
            places: [0; 3],
            fractions: [0; 3],
        }
    }
}

impl<T: Copy + Add<Output = T> + Mul<Output = T>> Narrowing<T> {
    #[inline(always)]
    fn scaled<L: ShortLanes<Short = T>>(&self, on: L, sums: [T; 3], i: usize) -> T {
        let clamped = on.clamp_short(sums[i], HALF as i16, (WHITE + HALF) as i16);
        on.mul_high(clamped, self.factors[i])
    }

    #[inline(always)]
    fn field<L: ShortLanes<Short = T>>(&self, on: L, sums: [T; 3], i: usize) -> T {
        let sum = self.scaled(on, sums, i) + self.offsets[i];
        on.shift_down(sum, self.fractions[i].into()) * self.places[i]
    }

    #[inline(always)]
    pub(crate) fn word<L: ShortLanes<Short = T>>(&self, on: L, sums: [T; 3]) -> T {
        self.field(on, sums, 0) + self.field(on, sums, 1) + self.field(on, sums, 2)
    }

    #[inline(always)]
    pub(crate) fn grey<L: ShortLanes<Short = T>>(&self, on: L, sums: [T; 3]) -> T {
        let mean = self.scaled(on, sums, 0) + self.scaled(on, sums, 1) + self.scaled(on, sums, 2);
        byte_of_sum(on, mean + self.offsets[0])
    }
}

/// How a small pixel's red, green and blue become *levels*: whole numbers of up to 14 bits, in one unit.
#[derive(Clone, Copy)]
pub(crate) struct Levels {
    /// Of the pixel as a little-endian number, a level is `(pixel >> shift & mask) × factor`.
    pub(crate) shifts: [u8; 3],
    pub(crate) masks: [u16; 3],
    pub(crate) factors: [u16; 3],
    white: u16,
}

impl Levels {
    /// The low bits of a level that are 0. Without them, chroma's filters have room for their fraction.
    pub(crate) const SPARE_BITS: u32 = 3;

    /// For unsigned normalised colours that are bytes, or lie in a little-endian word. `None` if their common unit is too large.
    pub(crate) fn of(layout: &PixelLayout) -> Option<Self> {
        const LARGEST: u32 = low_bits(14 - Levels::SPARE_BITS);
        let inputs = inputs_of(layout);
        let unit = common_unit(&inputs[..3], LARGEST);
        let white = (LARGEST / unit * unit) << Self::SPARE_BITS;
        let mut levels = Self {
            shifts: [0; 3],
            masks: [0; 3],
            factors: [0; 3],
            white: white as u16,
        };
        few!(i in 0..3 => {
            let Input::Field(field) = inputs[i] else { continue };
            let (byte, mask) = (memory_byte(layout, field.offset() as usize / 8), low_bits(field.bits()));
            if !unit.is_multiple_of(mask) {
                return None;
            }
            levels.shifts[i] = (8 * byte as u32 + field.offset() % 8) as u8;
            (levels.masks[i], levels.factors[i]) = (mask as u16, (white / mask) as u16);
        });
        Some(levels)
    }

    /// A pixel's green, and its red and blue less green.
    #[inline(always)]
    pub(crate) fn of_pixel(&self, bytes: &[u8]) -> (Wrapping<u16>, [Wrapping<u16>; 2]) {
        let mut pixel = 0;
        each!(byte in 0..bytes.len() => { pixel |= (bytes[byte] as u32) << (8 * byte) });
        let level = |i: usize| {
            Wrapping((pixel >> self.shifts[i]) as u16 & self.masks[i]) * Wrapping(self.factors[i])
        };
        (level(1), [level(0) - level(1), level(2) - level(1)])
    }

    pub(crate) fn are_bytes(&self) -> bool {
        matches!(self.masks, [0 | 255, 0 | 255, 0 | 255])
    }
}

/// From [`Levels`] to one channel of 8-bit YUV. Its inputs are green, red − green and blue − green, so no
/// rounding can tint grey. Its sum has seven bits of fraction.
#[derive(Clone, Copy)]
pub(crate) struct FromRgb {
    /// The factor of four times green, in units of 2^−16, and the differences' in units of 2^−15. Chroma takes twice
    /// the differences.
    pub(crate) factors: [u16; 3],
    /// The code of 0, and the half that rounds.
    offset: u16,
}

impl FromRgb {
    const FRACTION: u32 = 7;

    pub(crate) fn new(yuv: &Yuv, channel: usize, levels: &Levels) -> Self {
        let (scale, [green, red, blue]) = (yuv.scale(channel), yuv.matrix.to_yuv()[channel]);
        let unit = f64::from(scale.unit << (Self::FRACTION + 14)) / f64::from(levels.white);
        let of_difference =
            |factor: f64| fixed(factor * unit * if channel == Y { 2.0 } else { 1.0 });
        Self {
            factors: [fixed(green * unit), of_difference(red), of_difference(blue)],
            offset: ((2 * scale.zero + 1) << (Self::FRACTION - 1)) as u16,
        }
    }

    /// The channel's code. `green` is green times its factor, which is 0 in chroma.
    #[inline(always)]
    pub(crate) fn code<L: ShortLanes>(
        self,
        on: L,
        green: L::Short,
        [red, blue]: [L::Short; 2],
    ) -> L::Short {
        let differences = on.mul_round(red, on.short(self.factors[1]))
            + on.mul_round(blue, on.short(self.factors[2]));
        let sum = on.add_saturating(differences, green + on.short(self.offset));
        on.shift_down(sum, Self::FRACTION)
    }
}

/// From codes to red, green and blue from 0 to 1.
#[derive(Clone, Copy)]
pub(crate) struct ToFloats {
    /// The codes of Y, U and V that stand for 0.
    zeros: [f32; 3],
    /// Red, green and blue as factors of the codes less `zeros`.
    factors: [[f32; 3]; 3],
}

impl ToFloats {
    /// For codes of Y, U and V that were shifted left by `raises`.
    pub(crate) fn new(yuv: &Yuv, raises: [u8; 3]) -> Self {
        let (matrix, mut zeros, mut factors) = (yuv.matrix.to_rgb(), [0.0; 3], [[0.0; 3]; 3]);
        for channel in [Y, U, V] {
            let (scale, raise) = (yuv.scale(channel), raises[channel]);
            let unit = scale.unit << raise;
            zeros[channel] = (scale.zero << raise) as f32;
            for (row, exact) in factors.iter_mut().zip(&matrix) {
                let rounded = (exact[channel] / f64::from(unit)) as f32;
                // White must reach 1.
                let is_low = exact[channel] == 1.0 && rounded * (unit as f32) < 1.0;
                row[channel] = if is_low { rounded.next_up() } else { rounded };
            }
        }
        Self { zeros, factors }
    }

    /// Whether luma counts alike in all colours, red has no U, and blue no V.
    pub(crate) fn is_sparse(&self) -> bool {
        matches!(self.factors, [[a, 0.0, _], [b, _, _], [c, _, 0.0]] if a == b && b == c)
    }

    /// `SPARSE` leaves out the work that [`is_sparse`](Self::is_sparse) makes idle.
    #[inline(always)]
    pub(crate) fn apply<L: Lanes, const SPARSE: bool>(
        &self,
        on: L,
        [y, u, v]: [L::Real; 3],
    ) -> [L::Real; 3] {
        let (y, u, v) = (y - self.zeros[Y], u - self.zeros[U], v - self.zeros[V]);
        let [r, g, b] = self.factors;
        let green = y * g[Y] + (u * g[U] + v * g[V]);
        let (red, blue) = match SPARSE {
            true => (y * g[Y] + v * r[V], y * g[Y] + u * b[U]),
            false => (
                y * r[Y] + (u * r[U] + v * r[V]),
                y * b[Y] + (u * b[U] + v * b[V]),
            ),
        };
        [
            on.clamp_unit(red),
            on.clamp_unit(green),
            on.clamp_unit(blue),
        ]
    }
}

/// Y, U and V from colours, which are clamped to [0, 1] first, by the factors of [`Matrix::to_yuv`](super::Matrix::to_yuv).
#[inline(always)]
pub(crate) fn from_floats<L: Lanes>(
    on: L,
    [y, u, v]: &[[f32; 3]; 3],
    [r, g, b]: [L::Real; 3],
) -> [L::Real; 3] {
    let g = on.clamp_unit(g);
    let (r, b) = (on.clamp_unit(r) - g, on.clamp_unit(b) - g);
    [
        g * y[0] + (r * y[1] + b * y[2]),
        g * u[0] + (r * u[1] + b * u[2]),
        g * v[0] + (r * v[1] + b * v[2]),
    ]
}
