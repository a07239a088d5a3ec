//! Reads a list of fields, such as `d32, x24 s8 float`.

use super::Reader;
use super::suffix::{Suffix, is_comma_before_suffix, read_own_encoding, take_word_encoding};
use crate::excerpt::Spot;
use crate::field_list::{Draft, FieldList};
use crate::layout::MAX_FIELDS;
use crate::{ByteOrder, Channel, Encoding, Error, PixelLayout, error};

/// `order` is the byte order if the text states none, and `host` the one of `native-endian`.
pub(crate) const fn read_fields(
    text: &[u8],
    order: ByteOrder,
    host: ByteOrder,
) -> Result<PixelLayout, Error> {
    let mut reader = Reader::new(text);
    let mut words = Words {
        fields: [(Channel::Red, Encoding::Unorm, 0, 0); MAX_FIELDS],
        own_encodings: [None; MAX_FIELDS],
        starts: [0; MAX_FIELDS],
        count: 0,
        bits: 0,
        word_bits: 0,
        exponent: None,
    };
    attempt!(words.read_word(&mut reader));
    while matches!(reader.part(), b",") && !is_comma_before_suffix(&reader) {
        let comma = reader.start();
        reader.skip_part();
        if reader.field().is_none() {
            return Err(error!(
                InvalidValue, "{comma} needs a field after it: a letter and a width, such as `g8`",
                comma = reader.spot_at(comma) => Spot,
            ));
        }
        attempt!(words.read_word(&mut reader));
    }
    let suffix = attempt!(Suffix::read(&mut reader, host));
    attempt!(words.set_encodings(&suffix, &reader));
    let list = FieldList {
        bits_per_pixel: words.bits,
        word_bits: words.word_bits,
        fields: words.fields.split_at(words.count).0,
        source: Some((text, &words.starts)),
    };
    suffix.apply(attempt!(list.layout()).with_byte_order(order))
}

/// The words that were read so far.
struct Words {
    fields: [Draft; MAX_FIELDS],
    own_encodings: [Option<Encoding>; MAX_FIELDS],
    /// Where each field begins in the text.
    starts: [usize; MAX_FIELDS],
    count: usize,
    bits: u32,
    word_bits: u32,
    /// Where `e5` begins in the text.
    exponent: Option<usize>,
}

impl Words {
    const fn read_word(&mut self, reader: &mut Reader<'_>) -> Result<(), Error> {
        let (start, mut first, mut used) = (reader.start(), self.count, 0);
        while let Some((letter, bits)) = reader.field() {
            let widest = if letter == b'x' { 63 } else { 32 };
            let channel = channel_of(letter);
            if channel.is_none() && !matches!((letter, bits), (b'x', _) | (b'e', 5)) {
                return Err(error!(
                    InvalidValue, "{part} is no field; each is one of the letters r, g, b, a, l, c, m, y, k, d, s, i, x and a width",
                    part = reader.spot() => Spot,
                ));
            } else if bits == 0 || bits > widest && bits != 64 {
                return Err(error!(
                    InvalidValue, "{part} needs a width from 1 to {widest}, or 64",
                    part = reader.spot() => Spot, widest = widest,
                ));
            }
            used += bits;
            if let Some(channel) = channel {
                // The offset counts from the top until the word's size is known.
                attempt!(self.read_field((channel, Encoding::Unorm, used, bits), reader));
            } else {
                if letter == b'e' {
                    self.exponent = Some(reader.start());
                }
                reader.skip_part();
            }
        }
        if self.bits > 0 && used != self.word_bits {
            return Err(error!(
                InvalidValue, "the word that begins with {part} has {bits} bits, but the first has {first}; \
                 commas part words of one size, and spaces the fields of a word",
                part = reader.spot_at(start) => Spot, bits = used, first = self.word_bits,
            ));
        }
        (self.word_bits, self.bits) = (used, self.bits + used);
        let encoding = take_word_encoding(reader);
        while first < self.count {
            if self.own_encodings[first].is_none() {
                self.own_encodings[first] = encoding;
            }
            self.fields[first].2 = self.bits - self.fields[first].2;
            first += 1;
        }
        Ok(())
    }

    const fn read_field(&mut self, field: Draft, reader: &mut Reader<'_>) -> Result<(), Error> {
        if self.count == MAX_FIELDS {
            return Err(error!(
                InvalidValue, "{part} is a sixth channel, and a pixel has at most five",
                part = reader.spot() => Spot,
            ));
        }
        (self.fields[self.count], self.starts[self.count]) = (field, reader.start());
        reader.skip_part();
        if let b":" = reader.part() {
            self.own_encodings[self.count] = Some(attempt!(read_own_encoding(reader)));
        }
        self.count += 1;
        Ok(())
    }

    const fn set_encodings(&mut self, suffix: &Suffix, reader: &Reader<'_>) -> Result<(), Error> {
        let mut i = 0;
        while i < self.count {
            let channel = self.fields[i].0;
            let stated = match (self.own_encodings[i], suffix.encoding) {
                (Some(own), _) => Some(own),
                // The suffix of depth and stencil is the depth's, unless that has its own.
                _ if matches!(channel, Channel::Stencil)
                    && self.count == 2
                    && self.own_encodings[1 - i].is_none() =>
                {
                    None
                }
                (None, Some((common, _))) => Some(common),
                (None, None) => None,
            };
            self.fields[i].1 = match (self.exponent, stated, channel) {
                (Some(_), None | Some(Encoding::UnsignedFloat), _) => Encoding::SharedExponent,
                (Some(start), ..) => {
                    return Err(error!(
                        InvalidValue, "{part} is a shared exponent, which only `e5 b9 g9 r9 ufloat` has",
                        part = reader.spot_at(start) => Spot,
                    ));
                }
                (None, Some(encoding), _) => encoding,
                (None, None, Channel::Stencil | Channel::Index) => Encoding::Uint,
                (None, None, _) => Encoding::Unorm,
            };
            i += 1;
        }
        Ok(())
    }
}

const fn channel_of(letter: u8) -> Option<Channel> {
    Some(match letter {
        b'r' => Channel::Red,
        b'g' => Channel::Green,
        b'b' => Channel::Blue,
        b'l' => Channel::Luminance,
        b'c' => Channel::Cyan,
        b'm' => Channel::Magenta,
        b'y' => Channel::Yellow,
        b'k' => Channel::Black,
        b'a' => Channel::Alpha,
        b'd' => Channel::Depth,
        b's' => Channel::Stencil,
        b'i' => Channel::Index,
        _ => return None,
    })
}
