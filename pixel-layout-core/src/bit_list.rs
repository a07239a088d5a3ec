//! Layouts from a list of bit fields, such as `x1 b5 g5 r5`.

use crate::field::new_field;
use crate::layout::new_layout;
use crate::{Channel, Encoding, Error, PixelLayout, error};

/// A byte of the input, for messages.
fn character(byte: i128) -> core::ascii::EscapeDefault {
    (byte as u8).escape_ascii()
}

/// The number that `text` begins with, or 0, and what follows it.
pub(crate) const fn split_width(mut text: &[u8]) -> (u32, &[u8]) {
    let mut bits = 0_u32;
    while let [digit @ b'0'..=b'9', tail @ ..] = text {
        bits = bits
            .saturating_mul(10)
            .saturating_add((*digit - b'0') as u32);
        text = tail;
    }
    (bits, text)
}

impl PixelLayout {
    /// A layout of unsigned normalised fields in one word of the host's byte order.
    ///
    /// The list goes from the most significant bit down. Each field is one of the letters
    /// `r g b a l x` and a width of at most 32; `x` is padding, and alone may repeat or be wider.
    /// Letter case and the spaces, commas or underscores between fields do not matter. A list of
    /// under 32 bits that fills no whole bytes is a bit stream.
    ///
    /// **A comma does not begin a new word here**, as it does in the text that a layout prints and
    /// [`from_name`](Self::from_name) reads. On a little-endian host the list `r8, g8, b8, a8` has
    /// alpha in its first byte; for bytes in the order written, use `from_name`.
    ///
    /// # Errors
    ///
    /// The list is malformed, mixes `l` with `r`, `g` or `b`, has no channel, or has more
    /// than 32 bits and not 64.
    pub const fn from_bit_list(list: &str) -> Result<Self, Error> {
        // Offsets count from the top until the total is known.
        let mut fields = [new_field(Channel::Red, Encoding::Unorm, 0, 0); 5];
        let (mut count, mut total, mut seen) = (0, 0_u32, 0_u32);
        let mut rest = list.as_bytes();
        while let [letter, tail @ ..] = rest {
            rest = tail;
            let channel = match letter.to_ascii_lowercase() {
                b'r' => Some(Channel::Red),
                b'g' => Some(Channel::Green),
                b'b' => Some(Channel::Blue),
                b'a' => Some(Channel::Alpha),
                b'l' => Some(Channel::Luminance),
                b'x' => None,
                b',' | b'_' => continue,
                other if other.is_ascii_whitespace() => continue,
                _ => {
                    return Err(error!(
                        InvalidValue,
                        "`{letter}` is no field; each is one of the letters r, g, b, a, l, x and a width",
                        letter = *letter => character,
                    ));
                }
            };
            let (bits, tail) = split_width(rest);
            rest = tail;
            let widest = if channel.is_some() { 32 } else { 63 };
            if bits == 0 || bits > widest {
                return Err(error!(
                    InvalidValue,
                    "field `{letter}` needs a width from 1 to {widest}, but has {bits}",
                    letter = *letter => character, widest = widest, bits = bits,
                ));
            }
            total = total.saturating_add(bits);
            if let Some(channel) = channel {
                if seen & 1 << channel as u32 != 0 {
                    return Err(error!(
                        InvalidValue,
                        "field `{letter}` stands twice; only `x` may repeat",
                        letter = *letter => character,
                    ));
                }
                seen |= 1 << channel as u32;
                fields[count] = new_field(channel, Encoding::Unorm, total, bits);
                count += 1;
            }
        }
        let luminance = 1 << Channel::Luminance as u32;
        if seen & luminance != 0 && seen & (luminance - 1) != 0 {
            return Err(error!(
                InvalidValue,
                "`l` stands for red, green and blue, so it cannot go with `r`, `g` or `b`"
            ));
        }
        if count == 0 {
            return Err(error!(
                InvalidValue,
                "the list has no channel; it needs one of r, g, b, a, l"
            ));
        }
        if !matches!(total, 1..=32 | 64) {
            return Err(error!(
                InvalidValue,
                "the fields add up to {total} bits, but a word has at most 32, or 64",
                total = total,
            ));
        }
        let mut i = 0;
        while i < count {
            let field = fields[i];
            fields[i] = new_field(
                field.channel(),
                Encoding::Unorm,
                total - field.offset(),
                field.bits(),
            );
            i += 1;
        }
        Ok(new_layout(total, total, fields.split_at(count).0))
    }
}
