//! The rules of a plain conversion in exact rational arithmetic, written from the specifications.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use pixel_layout::{ByteOrder, Channel, Class, Encoding, Field, PixelLayout};

#[derive(Clone, Debug, PartialEq)]
pub enum Real {
    Finite(BigRational),
    NegativeZero,
    Infinite { negative: bool },
    Nan,
}

impl Real {
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Finite(value) => value.to_f64().unwrap(),
            Self::NegativeZero => -0.0,
            Self::Infinite { negative: true } => f64::NEG_INFINITY,
            Self::Infinite { negative: false } => f64::INFINITY,
            Self::Nan => f64::NAN,
        }
    }

    /// The value within `least..=greatest`, with 0 for NaN.
    fn clamped(&self, least: i64, greatest: i64) -> BigRational {
        match self {
            Self::Finite(value) => value.clone().clamp(whole(least), whole(greatest)),
            Self::Infinite { negative } => whole(if *negative { least } else { greatest }),
            Self::NegativeZero | Self::Nan => whole(0),
        }
    }
}

fn whole(number: i64) -> BigRational {
    BigRational::from_integer(number.into())
}

/// Fractions stay unreduced, since reducing them would take most of the tests' time.
fn fraction(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> BigRational {
    BigRational::new_raw(numerator.into(), denominator.into())
}

pub fn times(value: &BigRational, factor: i64) -> BigRational {
    fraction(value.numer() * factor, value.denom().clone())
}

fn times_two_to(value: &BigRational, exponent: i32) -> BigRational {
    fraction(
        value.numer() << exponent.max(0),
        value.denom() << (-exponent).max(0),
    )
}

fn two_to(exponent: i32) -> BigRational {
    times_two_to(&whole(1), exponent)
}

fn round_ties_even(value: &BigRational) -> i64 {
    let below = value.floor().numer().to_i64().unwrap();
    let twice_the_rest: BigInt = (value.numer() - value.denom() * below) * 2;
    match twice_the_rest.cmp(value.denom()) {
        std::cmp::Ordering::Less => below,
        std::cmp::Ordering::Equal => below + (below & 1),
        std::cmp::Ordering::Greater => below + 1,
    }
}

/// `floor(log2(value))` of a positive value.
fn log2(value: &BigRational) -> i32 {
    let estimate = value.numer().bits() as i32 - value.denom().bits() as i32;
    estimate - i32::from(*value < two_to(estimate))
}

fn ones(bits: u32) -> i64 {
    (1 << bits) - 1
}

pub fn size(layout: &PixelLayout) -> usize {
    layout.bits_per_pixel() as usize / 8
}

/// The bytes of a pixel on its own. That of a bit stream is then a little-endian number.
pub fn lone_size(layout: &PixelLayout) -> usize {
    layout.bits_per_pixel().div_ceil(8) as usize
}

/// The byte and the mask of each bit, from the lowest, of the pixel that begins `start` bits into
/// a bit stream.
fn places(
    layout: &PixelLayout,
    start: usize,
    lsb_first: bool,
) -> impl Iterator<Item = (usize, u8)> {
    let bits = layout.bits_per_pixel() as usize;
    (0..bits).map(move |bit| {
        if lsb_first {
            ((start + bit) / 8, 1 << ((start + bit) % 8))
        } else {
            let from_top = start + bits - 1 - bit;
            (from_top / 8, 0x80 >> (from_top % 8))
        }
    })
}

/// The pixel that begins `start` bits into `memory`, on its own.
/// Only a bit stream heeds `lsb_first`.
pub fn load(layout: &PixelLayout, memory: &[u8], start: usize, lsb_first: bool) -> Vec<u8> {
    if layout.bits_per_pixel().is_multiple_of(8) {
        return memory[start / 8..][..size(layout)].to_vec();
    }
    let mut pixel = vec![0; lone_size(layout)];
    for (bit, (byte, mask)) in places(layout, start, lsb_first).enumerate() {
        pixel[bit / 8] |= u8::from(memory[byte] & mask != 0) << (bit % 8);
    }
    pixel
}

/// The reverse of [`load`].
pub fn store(layout: &PixelLayout, pixel: &[u8], memory: &mut [u8], start: usize, lsb_first: bool) {
    if layout.bits_per_pixel().is_multiple_of(8) {
        return memory[start / 8..][..size(layout)].copy_from_slice(pixel);
    }
    for (bit, (byte, mask)) in places(layout, start, lsb_first).enumerate() {
        memory[byte] = memory[byte] & !mask | (mask * (pixel[bit / 8] >> (bit % 8) & 1));
    }
}

/// The byte in memory that holds a bit of a pixel.
fn byte_of(layout: &PixelLayout, bit: u32) -> usize {
    let (word, within) = (bit / layout.word_bits(), bit % layout.word_bits() / 8);
    let word_bytes = layout.word_bits() / 8;
    (word * word_bytes
        + if layout.byte_order() == ByteOrder::Big {
            word_bytes - 1 - within
        } else {
            within
        }) as usize
}

fn read_bits(layout: &PixelLayout, offset: u32, bits: u32, pixel: &[u8]) -> u32 {
    let bytes = (offset / 8..(offset + bits).div_ceil(8)).map(|i| pixel[byte_of(layout, 8 * i)]);
    let number = bytes.rfold(0, |number, byte| number << 8 | i64::from(byte));
    (number >> (offset % 8) & ones(bits)) as u32
}

fn write_bits(layout: &PixelLayout, offset: u32, bits: u32, code: u32, pixel: &mut [u8]) {
    for bit in offset..offset + bits {
        let byte = &mut pixel[byte_of(layout, bit)];
        *byte = *byte & !(1 << (bit % 8)) | ((code >> (bit - offset) & 1) as u8) << (bit % 8);
    }
}

pub fn code(layout: &PixelLayout, field: Field, pixel: &[u8]) -> u32 {
    read_bits(layout, field.offset(), field.bits(), pixel)
}

pub fn set_code(layout: &PixelLayout, field: Field, code: u32, pixel: &mut [u8]) {
    write_bits(layout, field.offset(), field.bits(), code, pixel);
}

/// The bits of a float field's exponent and mantissa.
fn float_shape(field: Field) -> (u32, u32) {
    match field.bits() {
        32 => (8, 23),
        16 => (5, 10),
        bits => (5, bits - 5),
    }
}

pub fn value(layout: &PixelLayout, field: Field, pixel: &[u8]) -> Real {
    let (bits, code) = (field.bits(), i64::from(code(layout, field, pixel)));
    let signed = if code >> (bits - 1) == 1 {
        code - (1 << bits)
    } else {
        code
    };
    Real::Finite(match field.encoding() {
        Encoding::Unorm => fraction(code, ones(bits)),
        Encoding::Snorm => fraction(signed, ones(bits - 1)).max(whole(-1)),
        Encoding::LegacySnorm => fraction(2 * signed + 1, ones(bits)),
        Encoding::Inverted => fraction(ones(bits) - code, ones(bits)),
        Encoding::Uint | Encoding::Uscaled => whole(code),
        Encoding::Sint | Encoding::Sscaled => whole(signed),
        Encoding::SharedExponent => {
            times_two_to(&whole(code), read_bits(layout, 27, 5, pixel) as i32 - 24)
        }
        _ => {
            let (exponent_bits, mantissa_bits) = float_shape(field);
            let (mantissa, exponent) = (
                code & ones(mantissa_bits),
                code >> mantissa_bits & ones(exponent_bits),
            );
            let negative = code >> (exponent_bits + mantissa_bits) == 1;
            if exponent == ones(exponent_bits) {
                return if mantissa == 0 {
                    Real::Infinite { negative }
                } else {
                    Real::Nan
                };
            } else if (exponent, mantissa, negative) == (0, 0, true) {
                return Real::NegativeZero;
            }
            let significand = mantissa + (i64::from(exponent > 0) << mantissa_bits);
            let scale = exponent.max(1) - ones(exponent_bits - 1) - i64::from(mantissa_bits);
            let signed = if negative { -significand } else { significand };
            times_two_to(&whole(signed), scale as i32)
        }
    })
}

fn nearest_float(field: Field, value: &Real) -> i64 {
    let (exponent_bits, mantissa_bits) = float_shape(field);
    let infinity = ones(exponent_bits) << mantissa_bits;
    let (negative, magnitude) = match value {
        Real::Nan => return infinity + 1,
        Real::NegativeZero => (true, 0),
        Real::Infinite { negative } => (*negative, infinity),
        Real::Finite(value) if value.is_zero() => (false, 0),
        Real::Finite(value) => {
            let least = 1 - ones(exponent_bits - 1) as i32;
            let exponent = log2(&value.abs()).max(least);
            let significand =
                round_ties_even(&times_two_to(&value.abs(), mantissa_bits as i32 - exponent));
            let greatest = infinity - i64::from(field.encoding() == Encoding::UnsignedFloat);
            (
                value.is_negative(),
                ((i64::from(exponent - least) << mantissa_bits) + significand).min(greatest),
            )
        }
    };
    match (negative, field.encoding()) {
        (true, Encoding::UnsignedFloat) => 0,
        _ => magnitude | i64::from(negative) << (exponent_bits + mantissa_bits),
    }
}

/// The least and the greatest value of a field whose value is its code.
fn whole_range(field: Field) -> (i64, i64) {
    let bits = field.bits();
    match field.encoding() {
        Encoding::Sint | Encoding::Sscaled => (-1 << (bits - 1), ones(bits - 1)),
        _ => (0, ones(bits)),
    }
}

fn nearest_code(field: Field, value: &Real) -> u32 {
    let (bits, (least, greatest)) = (field.bits(), whole_range(field));
    let is_index = matches!(field.channel(), Channel::Index | Channel::Stencil);
    let index = || value.clamped(i64::MIN, i64::MAX).floor();
    (match field.encoding() {
        Encoding::Unorm => round_ties_even(&times(&value.clamped(0, 1), ones(bits))),
        Encoding::Inverted => {
            ones(bits) - round_ties_even(&times(&value.clamped(0, 1), ones(bits)))
        }
        Encoding::Snorm => round_ties_even(&times(&value.clamped(-1, 1), ones(bits - 1))),
        Encoding::LegacySnorm => {
            round_ties_even(&((value.clamped(-1, 1) * whole(ones(bits)) - whole(1)) / whole(2)))
        }
        Encoding::Uint | Encoding::Sint if is_index => round_ties_even(&index()) & greatest,
        Encoding::Uint | Encoding::Sint | Encoding::Uscaled | Encoding::Sscaled => {
            round_ties_even(&value.clamped(least, greatest))
        }
        _ if is_index => nearest_float(field, &Real::Finite(index())),
        _ => nearest_float(field, value),
    }) as u32
}

fn shared_exponent_word(rgb: &[Real]) -> u32 {
    let rgb: Vec<_> = rgb.iter().map(|value| value.clamped(0, 65408)).collect();
    let largest = rgb.iter().max().unwrap();
    let mantissa = |value: &BigRational, exponent: i32| {
        round_ties_even(&(value / two_to(exponent - 24) + two_to(-1)).floor()) as u32
    };
    let mut exponent = if largest.is_zero() {
        0
    } else {
        log2(largest).max(-16) + 16
    };
    exponent += i32::from(mantissa(largest, exponent) == 512);
    rgb.iter()
        .zip([0, 9, 18])
        .map(|(value, shift)| mantissa(value, exponent) << shift)
        .sum::<u32>()
        | (exponent as u32) << 27
}

/// A channel where nothing mixes: the field itself, luminance for a colour, or the default.
fn channel_value(layout: &PixelLayout, channel: Channel, pixel: &[u8]) -> Real {
    let grey = layout
        .field(Channel::Luminance)
        .filter(|_| channel != Channel::Alpha);
    let default = Real::Finite(whole((channel == Channel::Alpha).into()));
    layout
        .field(channel)
        .or(grey)
        .map_or(default, |field| value(layout, field, pixel))
}

/// Whether a target channel depends on several source channels.
pub fn mixes(source: &PixelLayout, target: &PixelLayout) -> bool {
    let has = |layout: &PixelLayout, channel| layout.field(channel).is_some();
    let only_alpha = target.fields()[0].channel() == Channel::Alpha;
    !only_alpha
        && (has(source, Channel::Cyan) != has(target, Channel::Cyan)
            || has(target, Channel::Luminance) && !has(source, Channel::Luminance))
}

/// What `pixel` becomes where nothing mixes, in a target that held `before`.
pub fn convert(source: &PixelLayout, target: &PixelLayout, pixel: &[u8], before: &[u8]) -> Vec<u8> {
    if source.same_bytes_as(target) {
        return pixel.to_vec();
    }
    let mut result = vec![0; lone_size(target)];
    let values: Vec<_> = target
        .fields()
        .iter()
        .map(|field| channel_value(source, field.channel(), pixel))
        .collect();
    if target.fields()[0].encoding() == Encoding::SharedExponent {
        write_bits(target, 0, 32, shared_exponent_word(&values), &mut result);
        return result;
    }
    for (&field, value) in target.fields().iter().zip(&values) {
        let stays =
            target.class() == Class::DepthStencil && source.field(field.channel()).is_none();
        set_code(
            target,
            field,
            if stays {
                code(target, field, before)
            } else {
                nearest_code(field, value)
            },
            &mut result,
        );
    }
    result
}

/// A colour pixel as red, green, blue and alpha.
pub fn rgba(layout: &PixelLayout, pixel: &[u8]) -> [f64; 4] {
    let get = |channel| channel_value(layout, channel, pixel).to_f64();
    let [r, g, b] = match layout.field(Channel::Cyan) {
        Some(_) => [Channel::Cyan, Channel::Magenta, Channel::Yellow]
            .map(|ink| (1.0 - get(ink)) * (1.0 - get(Channel::Black))),
        None => [Channel::Red, Channel::Green, Channel::Blue].map(get),
    };
    [r, g, b, get(Channel::Alpha)]
}

/// A channel of a colour; luminance by Rec. 709.
pub fn from_rgba([r, g, b, a]: [f64; 4], channel: Channel) -> f64 {
    let unit = [r, g, b].map(|value| value.clamp(0.0, 1.0));
    // This is `1 − K`, which `1.0 - black` would round to 0 for the darkest floats.
    let brightest = unit.into_iter().fold(0.0, f64::max);
    let ink = |value: f64| {
        if brightest == 0.0 {
            0.0
        } else {
            (brightest - value) / brightest
        }
    };
    match channel {
        Channel::Red => r,
        Channel::Green => g,
        Channel::Blue => b,
        Channel::Luminance => 0.2126 * r + 0.7152 * g + 0.0722 * b,
        Channel::Cyan => ink(unit[0]),
        Channel::Magenta => ink(unit[1]),
        Channel::Yellow => ink(unit[2]),
        Channel::Black => 1.0 - brightest,
        _ => a,
    }
}

/// Whether a field of `pixel` is within one step of `exact`, or within `slack` if that is more.
pub fn is_near(layout: &PixelLayout, field: Field, pixel: &[u8], exact: f64, slack: f64) -> bool {
    let bits = field.bits();
    let (exact, step) = match field.encoding() {
        Encoding::Unorm | Encoding::Inverted => (exact.clamp(0.0, 1.0), 1.0 / ones(bits) as f64),
        Encoding::Uscaled | Encoding::Sscaled => {
            let (least, greatest) = whole_range(field);
            (exact.clamp(least as f64, greatest as f64), 1.0)
        }
        Encoding::Snorm | Encoding::LegacySnorm => {
            (exact.clamp(-1.0, 1.0), 1.0 / ones(bits - 1) as f64)
        }
        Encoding::SharedExponent => (
            exact.clamp(0.0, 65408.0),
            two_to(read_bits(layout, 27, 5, pixel) as i32 - 24)
                .to_f64()
                .unwrap(),
        ),
        encoding => {
            let exact = if encoding == Encoding::UnsignedFloat {
                exact.max(0.0)
            } else {
                exact
            };
            (
                exact,
                exact.abs().max(2_f64.powi(-14)) / f64::from(1 << float_shape(field).1),
            )
        }
    };
    (value(layout, field, pixel).to_f64() - exact).abs() <= step.max(slack)
}

/// Checks one converted pixel: exactly, or within one step where channels mix.
pub fn is_right(
    source: &PixelLayout,
    target: &PixelLayout,
    pixel: &[u8],
    before: &[u8],
    got: &[u8],
) -> bool {
    if mixes(source, target) {
        let rgba = rgba(source, pixel);
        let slack = rgba
            .into_iter()
            .fold(1.0, |largest, value| value.abs().max(largest))
            * 4.0
            * f64::from(f32::EPSILON);
        return target
            .fields()
            .iter()
            .all(|&field| is_near(target, field, got, from_rgba(rgba, field.channel()), slack));
    }
    let mut expected = convert(source, target, pixel, before);
    if expected != got {
        for &field in target.fields() {
            if [&expected[..], got].map(|pixel| value(target, field, pixel))
                == [Real::Nan, Real::Nan]
            {
                set_code(target, field, code(target, field, got), &mut expected);
            }
        }
    }
    expected == got
}
