//! What the macros' output calls. Not part of the public API.
//!
//! `FIELD` is a place in `P::LAYOUT.fields()`, and `T` the type of that channel's accessors. All
//! goes through a pixel's bytes, so that it serves any storage in any byte order.

use crate::scalar::{LARGEST_PIXEL, Place, Word, low_bits, shared_exponent, small_float};
use crate::{ByteOrder, Encoding, Error, Field, PixelFormat, PixelLayout};
use bytemuck::{Pod, zeroed};
use core::{fmt, slice};
use pixel_layout_core::error;

/// A layout that the macro has already built once.
pub const fn validated(layout: Result<PixelLayout, Error>) -> PixelLayout {
    match layout {
        Ok(layout) => layout,
        Err(_) => panic!("the macro accepted a layout that the library rejects"),
    }
}

// `bytemuck::bytes_of` is not `const`.
#[inline(always)]
const fn bytes_of<T: Pod>(value: &T) -> &[u8] {
    bytemuck::must_cast_slice(slice::from_ref(value))
}

#[inline(always)]
const fn bytes_of_mut<T: Pod>(value: &mut T) -> &mut [u8] {
    bytemuck::must_cast_slice_mut(slice::from_mut(value))
}

/// A whole `T` as a word.
const fn word_of<T>() -> Word {
    Word::new(0, size_of::<T>(), ByteOrder::NATIVE)
}

#[inline(always)]
const fn bits_of<T: Pod>(value: T) -> u32 {
    const { word_of::<T>() }.read(bytes_of(&value)) as u32
}

const fn place<P: PixelFormat>(field: usize) -> Place {
    Place::new(&P::LAYOUT, P::LAYOUT.fields()[field])
}

/// The width of a small float's mantissa: what its five bits of exponent leave.
#[inline]
const fn mantissa_bits(field: Field) -> u32 {
    field.bits() - 5
}

/// The bits of a channel's value in the type of its accessors.
#[cfg_attr(not(unoptimized), inline(always))]
const fn read(place: Place, pixel: &[u8]) -> u64 {
    if place.field.bits() == 64 {
        return place.word.read(pixel);
    }
    let code = place.read(pixel);
    let bits = match place.field.encoding() {
        Encoding::UnsignedFloat => {
            small_float::decode_unsigned(code, mantissa_bits(place.field)).to_bits()
        }
        Encoding::SharedExponent => {
            shared_exponent::decode(code, place.word.read(pixel) as u32).to_bits()
        }
        Encoding::Snorm | Encoding::LegacySnorm | Encoding::Sint | Encoding::Sscaled => {
            sign_extend(code, place.field.bits()).cast_unsigned()
        }
        _ => code,
    };
    bits as u64
}

#[inline(always)]
const fn sign_extend(code: u32, bits: u32) -> i32 {
    (code << (32 - bits)).cast_signed() >> (32 - bits)
}

/// Reads a channel.
#[inline]
pub const fn get<P: PixelFormat, T: Pod, const FIELD: usize>(pixel: P) -> T {
    let bits = read(const { place::<P>(FIELD) }, bytes_of(&pixel));
    let mut value = zeroed();
    const { word_of::<T>() }.write(bits, bytes_of_mut(&mut value));
    value
}

/// Changes a channel and no other bit.
#[inline]
pub const fn set<P: PixelFormat, T: Pod, const FIELD: usize>(pixel: &mut P, value: T) {
    let place = const { place::<P>(FIELD) };
    if const { size_of::<T>() == 8 } {
        let word = const { word_of::<T>() }.read(bytes_of(&value));
        return place.word.write(word, bytes_of_mut(pixel));
    }
    let code = match place.field.encoding() {
        Encoding::UnsignedFloat => small_float::encode_unsigned(
            f32::from_bits(bits_of(value)) as f64,
            mantissa_bits(place.field),
        ),
        _ => bits_of(value),
    };
    place.replace(code, bytes_of_mut(pixel));
}

/// Checks a value for a field that is narrower than `T`.
#[inline]
pub const fn check<P: PixelFormat, T: Pod, const FIELD: usize>(value: T) -> Result<(), Error> {
    let field = const { place::<P>(FIELD).field };
    let (mut bits, float) = (bits_of(value), f32::from_bits(bits_of(value)));
    let mut least = 0;
    let (fits, limit) = match field.encoding() {
        Encoding::UnsignedFloat => {
            let largest = small_float::encode_unsigned(f64::MAX, mantissa_bits(field));
            let largest = small_float::decode_unsigned(largest, mantissa_bits(field));
            let too_large = float > largest && float.is_finite();
            (!(float < 0.0 || too_large), largest as u32)
        }
        Encoding::SharedExponent => {
            let largest = shared_exponent::LARGEST;
            (float >= 0.0 && float <= largest, largest as u32)
        }
        Encoding::Snorm | Encoding::LegacySnorm | Encoding::Sint | Encoding::Sscaled => {
            let number = sign_extend(bits, 8 * size_of::<T>() as u32);
            (bits, least) = (number.cast_unsigned(), -1 << (field.bits() - 1));
            (
                number >= least && number <= !least,
                (!least).cast_unsigned(),
            )
        }
        _ => (bits <= low_bits(field.bits()), low_bits(field.bits())),
    };
    if fits {
        return Ok(());
    }
    Err(error!(
        InvalidValue,
        "`{channel}` is {value:?}, but its field holds {least} to {limit}",
        channel = field.channel() => (|_| P::LAYOUT.fields()[FIELD].channel().name()),
        value = bits => (|bits| Number::new(P::LAYOUT.fields()[FIELD], bits as u64)),
        least = least,
        limit = limit,
    ))
}

/// The nearest pixel of a shared-exponent layout.
#[inline]
pub const fn with_shared_exponent<P: PixelFormat>(r: f32, g: f32, b: f32) -> P {
    from_bits(shared_exponent::encode([r as f64, g as f64, b as f64]))
}

/// Where word `index` lies in a `P`, and in the `Bits` that hold `P`'s words as numbers.
#[inline(always)]
const fn words<P: PixelFormat, Bits>(index: usize) -> (Word, Word) {
    let bytes = const { size_of::<Bits>() / word_count::<P>() };
    (
        Word::of(&P::LAYOUT, index),
        Word::new(index, bytes, ByteOrder::NATIVE),
    )
}

const fn word_count<P: PixelFormat>() -> usize {
    (P::LAYOUT.bits_per_pixel() / P::LAYOUT.word_bits()) as usize
}

/// The words of a pixel as numbers.
#[inline]
pub const fn to_bits<P: PixelFormat, Bits: Pod>(pixel: P) -> Bits {
    let (mut bits, mut index) = (zeroed(), 0);
    while index < const { word_count::<P>() } {
        let (stored, number) = words::<P, Bits>(index);
        number.write(stored.read(bytes_of(&pixel)), bytes_of_mut(&mut bits));
        index += 1;
    }
    bits
}

/// The reverse of [`to_bits`].
#[inline]
pub const fn from_bits<P: PixelFormat, Bits: Pod>(bits: Bits) -> P {
    let (mut pixel, mut index) = (zeroed(), 0);
    while index < const { word_count::<P>() } {
        let (stored, number) = words::<P, Bits>(index);
        stored.write(number.read(bytes_of(&bits)), bytes_of_mut(&mut pixel));
        index += 1;
    }
    pixel
}

/// What a getter returns, whichever type that is.
#[derive(PartialEq)]
enum Number {
    Integer(i128),
    Float(f32),
    Double(f64),
}

impl Number {
    fn new(field: Field, bits: u64) -> Self {
        match field.encoding() {
            Encoding::Unorm | Encoding::Inverted | Encoding::Uscaled | Encoding::Uint => {
                Self::Integer(bits.into())
            }
            Encoding::Sint if field.bits() == 64 => Self::Integer(bits.cast_signed().into()),
            Encoding::Float if field.bits() == 64 => Self::Double(f64::from_bits(bits)),
            Encoding::Snorm | Encoding::LegacySnorm | Encoding::Sint | Encoding::Sscaled => {
                Self::Integer((bits as i32).into())
            }
            Encoding::Float if field.bits() == 16 => {
                Self::Float(half::f16::from_bits(bits as u16).to_f32())
            }
            _ => Self::Float(f32::from_bits(bits as u32)),
        }
    }

    fn read(layout: &PixelLayout, field: Field, pixel: &[u8]) -> Self {
        Self::new(field, read(Place::new(layout, field), pixel))
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            // `{:x?}` would print a negative number with all the bits of this type.
            Self::Integer(value) if *value < 0 => fmt::Display::fmt(value, f),
            Self::Integer(value) => value.fmt(f),
            Self::Float(value) => value.fmt(f),
            Self::Double(value) => value.fmt(f),
        }
    }
}

/// `==` for a type whose floats are not stored as the machine's.
pub fn same_channels<P: PixelFormat>(left: &P, right: &P) -> bool {
    let number = |field, pixel| Number::read(&P::LAYOUT, field, bytes_of(pixel));
    let mut fields = const { &P::LAYOUT }.fields().iter();
    fields.all(|&field| number(field, left) == number(field, right))
}

/// Prints a pixel as a struct of its channels.
pub fn debug<P: PixelFormat>(pixel: &P, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    debug_bytes(&P::LAYOUT, bytes_of(pixel), name, f)
}

fn debug_bytes(
    layout: &PixelLayout,
    pixel: &[u8],
    name: &str,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut output = f.debug_struct(name);
    let mut padding = [0; LARGEST_PIXEL];
    padding[..pixel.len()].copy_from_slice(pixel);
    let mut has_float = false;
    for &field in layout.fields() {
        let number = Number::read(layout, field, pixel);
        has_float |= !matches!(number, Number::Integer(_));
        output.field(field.channel().name(), &number);
        match Place::new(layout, field) {
            place if field.bits() == 64 => place.word.write(0, &mut padding),
            place => place.replace(0, &mut padding),
        }
    }
    // Without floats `==` sees the padding, and two unequal pixels must not print alike.
    if !has_float && padding != [0; LARGEST_PIXEL] {
        output.field("padding", &HexWords(layout, &padding));
    }
    output.finish()
}

/// Prints the words of a pixel.
struct HexWords<'a>(&'a PixelLayout, &'a [u8]);

impl fmt::Debug for HexWords<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let &Self(layout, pixel) = self;
        (0..(layout.bits_per_pixel() / layout.word_bits()) as usize).try_for_each(|index| {
            let joint = if index == 0 { "" } else { " " };
            write!(f, "{joint}{:#x}", Word::of(layout, index).read(pixel))
        })
    }
}
