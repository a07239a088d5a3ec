//! Layouts from a list of fields, and the rules that every layout keeps.

use crate::excerpt::Spot;
use crate::field::new_field;
use crate::layout::{MAX_FIELDS, new_layout};
use crate::text::{Reader, encoding_name};
use crate::{ByteOrder, Channel, Encoding, Error, PixelLayout, error};

/// A field that is not yet checked: its channel, encoding, offset and width.
pub(crate) type Draft = (Channel, Encoding, u32, u32);

impl PixelLayout {
    /// A layout from the channel, encoding, [offset](crate::Field::offset) and width of each field,
    /// as X11, RFB, fbdev and KTX describe one.
    ///
    /// The fields may come in any order, and bits in none of them are padding. The words are
    /// little-endian on every host; [`with_byte_order`](Self::with_byte_order) changes that.
    ///
    /// ```
    /// # use pixel_layout_core::*;
    /// use {Channel::*, Encoding::*};
    ///
    /// let bump = [(Red, Snorm, 0, 5), (Green, Snorm, 5, 5), (Blue, Unorm, 10, 6)];
    /// assert_eq!(PixelLayout::from_fields(16, 16, &bump)?, "b6 g5:snorm r5:snorm".parse()?);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`InvalidValue`](crate::ErrorKind::InvalidValue), unless all of this holds:
    ///
    /// - The pixel is one word of 1 to 32 bits or of 64, or up to five words of 8, 16 or 32, or up to four of 64.
    /// - A field of 64 bits is a word of colour that is `Float`, `Uint` or `Sint`. Several words of 64 bits
    ///   hold no other fields.
    /// - Any other field has 1 to 32 bits of one word to itself. A signed normalised one has at least 2,
    ///   a float 16 or 32, and an unsigned float 10 or 11. Only `e5 b9 g9 r9` shares an exponent.
    /// - The channels are some of red, green and blue, or luminance, or all four inks, each with or
    ///   without alpha; or alpha; or depth, stencil or both; or an index.
    /// - Colour is all integers or has none, and luminance, ink and depth are no integers. Only colour
    ///   is inverted or scaled. An index
    ///   or stencil is an integer or a float, and stencil beside depth an unsigned integer.
    pub const fn from_fields(
        bits_per_pixel: u32,
        word_bits: u32,
        fields: &[(Channel, Encoding, u32, u32)],
    ) -> Result<Self, Error> {
        FieldList {
            bits_per_pixel,
            word_bits,
            fields,
            source: None,
        }
        .layout()
    }
}

pub(crate) struct FieldList<'a> {
    pub(crate) bits_per_pixel: u32,
    pub(crate) word_bits: u32,
    pub(crate) fields: &'a [Draft],
    /// The text that the fields were read from, and where each begins in it.
    pub(crate) source: Option<(&'a [u8], &'a [usize])>,
}

/// Channels that can be in one pixel are of one model, or alpha.
const fn model(channel: Channel) -> u8 {
    use Channel::*;
    match channel {
        Red | Green | Blue => 0,
        Luminance => 1,
        Cyan | Magenta | Yellow | Black => 2,
        Alpha => 3,
        Depth | Stencil => 4,
        Index => 5,
    }
}

const fn is_integer(encoding: Encoding) -> bool {
    matches!(encoding, Encoding::Uint | Encoding::Sint)
}

impl FieldList<'_> {
    /// The little-endian layout, if the list keeps every rule.
    pub(crate) const fn layout(&self) -> Result<PixelLayout, Error> {
        if !matches!(self.fields.len(), 1..=MAX_FIELDS) {
            return Err(error!(
                InvalidValue,
                "a pixel has one to five channels, not {count}",
                count = self.fields.len(),
            ));
        }
        attempt!(self.check_size());
        let mut fields = [new_field(Channel::Red, Encoding::Unorm, 0, 0); MAX_FIELDS];
        let (mut i, mut inks) = (0, 0);
        while i < self.fields.len() {
            attempt!(self.check_place(i));
            attempt!(self.check_encoding(i));
            let mut earlier = 0;
            while earlier < i {
                attempt!(self.check_pair(earlier, i));
                earlier += 1;
            }
            let (channel, encoding, offset, bits) = self.fields[i];
            fields[i] = new_field(channel, encoding, offset, bits);
            inks += (model(channel) == model(Channel::Cyan)) as u8;
            i += 1;
        }
        if inks % 4 != 0 {
            return Err(error!(
                InvalidValue,
                "the pixel has {inks} of the inks c, m, y and k, but needs all four; grey is `l`",
                inks = inks,
            ));
        }
        let layout = new_layout(self.bits_per_pixel, self.word_bits, fields.split_at(i).0);
        Ok(layout.with_byte_order(ByteOrder::Little))
    }

    const fn spot(&self, i: usize) -> i128 {
        match self.source {
            Some((text, starts)) => Reader::new(text).spot_at(starts[i]),
            None => Spot::pack(self.fields[i].0.name().as_bytes(), 0),
        }
    }

    const fn check_size(&self) -> Result<(), Error> {
        let (bits, word) = (self.bits_per_pixel, self.word_bits);
        if bits == word && !matches!(bits, 1..=32 | 64) {
            Err(error!(
                InvalidValue,
                "a word has 1 to 32 bits or 64, not {bits}; for several words, as in `r16, g16, b16`, say where each ends",
                bits = bits,
            ))
        } else if bits != word
            && !(matches!(word, 8 | 16 | 32 | 64)
                && bits % word == 0
                && matches!(bits / word, 2..=5)
                && bits <= 256)
        {
            Err(error!(
                InvalidValue,
                "a pixel of several words has two to five of 8, 16 or 32 bits, not {bits} bits in words of {word} (or up to four of 64); \
                 the fields of one word are written without commas, as in `r5 g6 b5`",
                bits = bits,
                word = word,
            ))
        } else {
            Ok(())
        }
    }

    const fn check_place(&self, i: usize) -> Result<(), Error> {
        let (_, _, offset, bits) = self.fields[i];
        if !matches!(bits, 1..=32 | 64) {
            Err(error!(
                InvalidValue, "{field} needs a width from 1 to 32, not {bits}; only a whole word may have 64",
                field = self.spot(i) => Spot, bits = bits,
            ))
        } else if bits < 64 && self.word_bits == 64 && self.bits_per_pixel > 64 {
            Err(error!(
                InvalidValue, "{field} has {bits} bits, but each of several words of 64 is one field",
                field = self.spot(i) => Spot, bits = bits,
            ))
        } else if offset >= self.bits_per_pixel || offset % self.word_bits + bits > self.word_bits {
            Err(error!(
                InvalidValue, "{field} has the bits {offset}..{end}, which do not lie in one of the pixel's words of {word}",
                field = self.spot(i) => Spot, offset = offset, end = offset as u64 + bits as u64, word = self.word_bits,
            ))
        } else {
            Ok(())
        }
    }

    const fn check_encoding(&self, i: usize) -> Result<(), Error> {
        use {Channel::*, Encoding::*};
        const RULES: [&str; 9] = [
            "stencil beside depth is `uint`",
            "an index or stencil is `uint`, `sint` or `float`",
            "depth is `unorm`, `snorm` or `float`",
            "integer colour has only r, g, b and a",
            "a signed normalised field has at least 2 bits",
            "a float has 16 or 32 bits, or a word of 64, and one of 10 or 11 is `ufloat`",
            "an unsigned float has 10 or 11 bits",
            "only `e5 b9 g9 r9` shares an exponent",
            "a field of 64 bits is colour that is `float`, `uint` or `sint`",
        ];
        let (channel, encoding, _, bits) = self.fields[i];
        let rule = match (channel, encoding) {
            (Depth | Stencil | Index, _)
            | (_, Unorm | Snorm | LegacySnorm | Inverted | Uscaled | Sscaled)
                if bits == 64 =>
            {
                8
            }
            (Stencil, Sint | Float) if self.fields.len() > 1 => 0,
            (
                Stencil | Index,
                Unorm | Snorm | LegacySnorm | UnsignedFloat | Inverted | Uscaled | Sscaled,
            ) => 1,
            (Depth, Uint | Sint | UnsignedFloat | Inverted | Uscaled | Sscaled) => 2,
            (Luminance | Cyan | Magenta | Yellow | Black, Uint | Sint) => 3,
            (_, Snorm | LegacySnorm) if bits < 2 => 4,
            (_, Float) if !matches!(bits, 16 | 32 | 64) => 5,
            (_, UnsignedFloat) if !matches!(bits, 10 | 11) => 6,
            (_, SharedExponent) if !self.is_shared_exponent() => 7,
            _ => return Ok(()),
        };
        Err(error!(
            InvalidValue, "{field} cannot be `{encoding}` with a width of {bits}: {rule}",
            field = self.spot(i) => Spot, bits = bits,
            encoding = encoding => (|encoding| encoding_name(Encoding::ALL[encoding as usize])),
            rule = rule => (|rule| RULES[rule as usize]),
        ))
    }

    /// Whether this is `e5 b9 g9 r9`, given that no channel stands twice.
    const fn is_shared_exponent(&self) -> bool {
        let mut fields = self.fields;
        while let [(channel, Encoding::SharedExponent, offset, 9), rest @ ..] = fields
            && model(*channel) == model(Channel::Red)
            && *offset == 9 * *channel as u32
        {
            fields = rest;
        }
        fields.is_empty()
            && matches!(
                (self.fields.len(), self.bits_per_pixel, self.word_bits),
                (3, 32, 32)
            )
    }

    const fn check_pair(&self, earlier: usize, later: usize) -> Result<(), Error> {
        const RULES: [&str; 4] = [
            "a channel stands only once",
            "a pixel holds RGB, grey or ink, each with or without alpha; or depth and stencil; or an index",
            "integers mix only with integers",
            "their bits overlap",
        ];
        const ALPHA: u8 = model(Channel::Alpha);
        let (one, other) = (self.fields[earlier], self.fields[later]);
        let (ours, theirs) = (model(one.0), model(other.0));
        let is_color = ours <= ALPHA && theirs <= ALPHA;
        let rule = if one.0 as u8 == other.0 as u8 {
            0
        } else if ours != theirs && !(is_color && (ours == ALPHA || theirs == ALPHA)) {
            1
        } else if is_color && is_integer(one.1) != is_integer(other.1) {
            2
        } else if one.2 < other.2 + other.3 && other.2 < one.2 + one.3 {
            3
        } else {
            return Ok(());
        };
        Err(error!(
            InvalidValue, "{field} cannot go with {other}: {rule}",
            field = self.spot(later) => Spot, other = self.spot(earlier) => Spot,
            rule = rule => (|rule| RULES[rule as usize]),
        ))
    }
}
