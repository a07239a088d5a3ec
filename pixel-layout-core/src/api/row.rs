//! One format in an API's table.
//!
//! Whatever the API's own naming rule, fields are written as a layout prints them: words in memory
//! order with commas between, each from its most significant bit down.

use crate::bit_list::split_width;
use crate::field::new_field;
use crate::layout::new_layout;
use crate::{ByteOrder, Channel, Encoding, PixelLayout};

pub(super) struct Row {
    pub(super) code: u32,
    pub(super) name: &'static str,
    meaning: Meaning,
}

enum Meaning {
    Fields(&'static str, Encoding),
    Srgb(&'static str),
    Refused(Refusal),
}

/// A format whose fields have `encoding`, but for stencil, which is always an unsigned integer.
pub(super) const fn plain(
    code: u32,
    name: &'static str,
    fields: &'static str,
    encoding: Encoding,
) -> Row {
    let meaning = Meaning::Fields(fields, encoding);
    Row {
        code,
        name,
        meaning,
    }
}

pub(super) const fn srgb(code: u32, name: &'static str, fields: &'static str) -> Row {
    let meaning = Meaning::Srgb(fields);
    Row {
        code,
        name,
        meaning,
    }
}

pub(super) const fn refused(code: u32, name: &'static str, why: Refusal) -> Row {
    let meaning = Meaning::Refused(why);
    Row {
        code,
        name,
        meaning,
    }
}

impl Row {
    pub(super) const fn layout(&self, order: ByteOrder) -> Result<PixelLayout, Refusal> {
        let (fields, encoding, srgb) = match self.meaning {
            Meaning::Fields(fields, encoding) => (fields, encoding, false),
            Meaning::Srgb(fields) => (fields, Encoding::Unorm, true),
            Meaning::Refused(why) => return Err(why),
        };
        Ok(parse(fields, encoding)
            .with_byte_order(order)
            .with_srgb(srgb))
    }
}

const fn parse(text: &str, encoding: Encoding) -> PixelLayout {
    // The first pass finds the size of a word, which the second counts down from.
    let mut word_bits = 0;
    let mut rest = text.as_bytes();
    while let [letter, tail @ ..] = rest
        && *letter != b','
    {
        let (bits, tail) = split_width(tail);
        word_bits += bits;
        rest = tail;
    }

    let mut fields = [new_field(Channel::Red, encoding, 0, 0); 4];
    let (mut count, mut total, mut offset) = (0, word_bits, word_bits);
    rest = text.as_bytes();
    while let [letter, tail @ ..] = rest {
        let (bits, tail) = split_width(tail);
        rest = tail;
        offset -= bits;
        let (channel, encoding) = match letter {
            b'r' => (Channel::Red, encoding),
            b'g' => (Channel::Green, encoding),
            b'b' => (Channel::Blue, encoding),
            b'a' => (Channel::Alpha, encoding),
            b'd' => (Channel::Depth, encoding),
            b'i' => (Channel::Index, encoding),
            b's' => (Channel::Stencil, Encoding::Uint),
            b',' => {
                total += word_bits;
                offset = total;
                continue;
            }
            // Spaces, padding and the shared exponent are no fields.
            _ => continue,
        };
        fields[count] = new_field(channel, encoding, offset, bits);
        count += 1;
    }
    new_layout(total, word_bits, fields.split_at(count).0)
}

/// Why a format has no layout.
#[derive(Clone, Copy)]
pub(super) enum Refusal {
    Undefined,
    Compressed,
    Planar,
    PlanarYuv,
    Yuv,
    Subsampled,
    Typeless,
    Scaled,
    Wide,
    SubByte,
    FixedPoint,
    OtherFloat,
    Boolean,
    IndexAndAlpha,
    Darkness,
    Opaque,
}

/// The refusal with this discriminant, for messages.
pub(super) const fn reason(refusal: i128) -> &'static str {
    [
        "it stands for no format",
        "it is compressed",
        "it is planar, with alpha in a second plane",
        "it is planar YUV",
        "it is YUV",
        "it is subsampled like YUV 4:2:2, so two pixels share their red and blue",
        "it is typeless, so it does not say how all its bits are read",
        "it holds scaled integers; the UINT or SINT format has the same bits",
        "it has 64-bit fields, and the limit is 32",
        "its pixels are smaller than a byte",
        "it holds fixed-point numbers",
        "it holds 8-bit floats or bfloat16",
        "it holds booleans",
        "it holds alpha beside a palette index",
        "it holds darkness, the inverse of brightness",
        "it is opaque: only the driver knows its bits",
    ][refusal as usize]
}
