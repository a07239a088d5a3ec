//! Between the colour models: luminance and inks.

use super::{Input, Lanes, few, is_normalized, low_bits};
use crate::{Channel, Encoding, Luminance, PixelLayout};

/// Which colour channels a layout is built from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Model {
    /// Red, green and blue; also alpha alone, and every layout that is not colour.
    Rgb,
    Luminance,
    Cmyk,
}

impl Model {
    #[inline]
    pub(crate) const fn of(layout: &PixelLayout) -> Self {
        match layout.fields()[0].channel() {
            Channel::Luminance => Self::Luminance,
            Channel::Cyan => Self::Cmyk,
            _ => Self::Rgb,
        }
    }
}

pub(super) const fn greatest_common_divisor(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The least common denominator of some unsigned normalised fields and constants, if it is at most
/// `limit`; else 1.
///
/// Times this denominator, every channel is a whole number, and whole numbers mix with fewer roundings.
pub(super) const fn common_unit(inputs: &[Input], limit: u32) -> u32 {
    let mut unit = 1_u64;
    few!(i in 0..inputs.len() => {
        let Input::Field(field) = inputs[i] else { continue };
        if !matches!(field.encoding(), Encoding::Unorm) {
            return 1;
        }
        let own = low_bits(field.bits()) as u64;
        unit = unit / greatest_common_divisor(own, unit) * own;
        if unit > limit as u64 {
            return 1;
        }
    });
    unit as u32
}

/// Luminance as `(r × parts[0] + g × parts[1] + b × parts[2]) / whole`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LuminanceWeights {
    pub(crate) parts: [f32; 3],
    pub(crate) whole: f32,
}

impl LuminanceWeights {
    /// The weights of a rule, in lowest terms.
    pub(crate) const fn of(rule: Luminance) -> Self {
        let (parts, whole) = match rule {
            Luminance::Rec709 => ([1063.0, 3576.0, 361.0], 5000.0),
            Luminance::Rec601 => ([299.0, 587.0, 114.0], 1000.0),
            Luminance::Rec2020 => ([2627.0, 6780.0, 593.0], 10000.0),
            Luminance::Sum => ([1.0; 3], 1.0),
            Luminance::Red => ([1.0, 0.0, 0.0], 1.0),
        };
        Self { parts, whole }
    }

    /// The largest unit in which every weighted sum is exact in `f32`.
    pub(super) const fn largest_unit(&self) -> u32 {
        let exact =
            (1 << f32::MANTISSA_DIGITS) / (self.parts[0] + self.parts[1] + self.parts[2]) as u32;
        if exact < 4095 { exact } else { 4095 }
    }

    pub(crate) const fn shares(&self) -> [f32; 3] {
        let [r, g, b] = self.parts;
        [r / self.whole, g / self.whole, b / self.whole]
    }

    #[inline(always)]
    pub(crate) fn sum<L: Lanes>(&self, [r, g, b]: [L::Real; 3]) -> L::Real {
        (r * self.parts[0] + g * self.parts[1] + b * self.parts[2]) / self.whole
    }
}

/// The weighted mean of red, green and blue, by shares that add up to 1.
#[inline(always)]
pub(crate) fn mean<L: Lanes>(on: L, [r, g, b]: [L::Real; 3], shares: [f32; 3]) -> L::Real {
    // In this form a grey keeps its value, but infinities cancel.
    let from_green = g + ((r - g) * shares[0] + (b - g) * shares[2]);
    let direct = r * shares[0] + g * shares[1] + b * shares[2];
    on.if_finite(from_green, [from_green, direct])
}

/// Red, green and blue from inks in `unit`s: the light that each ink and black let through together.
#[inline(always)]
pub(crate) fn light<L: Lanes>(on: L, [c, m, y, k]: [L::Real; 4], unit: f32) -> [L::Real; 3] {
    let (full, whole) = (on.real(unit), unit * unit);
    [
        (full - c) * (full - k) / whole,
        (full - m) * (full - k) / whole,
        (full - y) * (full - k) / whole,
    ]
}

/// The factor for inks from colours in `unit`s. From bytes to narrow fields it is just over 1: enough to
/// round a half-way ink up, and too little to carry any other across.
pub(super) const fn tie_breaker(unit: u32, target: &PixelLayout) -> f32 {
    few!(i in 0..3 => {
        if unit == 1 || unit > 255 || !is_normalized(target.fields()[i]) || target.fields()[i].bits() > 12 {
            return 1.0;
        }
    });
    1.0 + 2.0 * f32::EPSILON
}

/// Cyan, magenta, yellow and black. Ink has no meaning outside [0, 1], so values are clamped first.
#[inline(always)]
pub(crate) fn inks<L: Lanes>(
    on: L,
    [mut r, mut g, mut b]: [L::Real; 3],
    unit: f32,
    tie_breaker: f32,
) -> [L::Real; 4] {
    #[inline(always)]
    fn ink<L: Lanes>(on: L, color: L::Real, brightest: L::Real, tie_breaker: f32) -> L::Real {
        let share = (brightest - color) / brightest * tie_breaker;
        on.if_zero(brightest, [on.real(0.0), share])
    }
    if unit == 1.0 {
        (r, g, b) = (on.clamp_unit(r), on.clamp_unit(g), on.clamp_unit(b));
    }
    let brightest = on.larger(on.larger(r, g), b);
    let black = (on.real(unit) - brightest) / unit;
    [
        ink(on, r, brightest, tie_breaker),
        ink(on, g, brightest, tie_breaker),
        ink(on, b, brightest, tie_breaker),
        black,
    ]
}
