//! Pieces of the user's text, held in an error's values, as an error cannot allocate.

use core::fmt::{self, Write};

/// Up to 16 bytes of `text` from `start`, with zeros after them.
const fn pack(text: &[u8], start: usize) -> i128 {
    let (mut bytes, mut i) = ([0; 16], 0);
    while i < bytes.len() && start + i < text.len() {
        // A zero would end the text early.
        bytes[i] = if text[start + i] == 0 {
            1
        } else {
            text[start + i]
        };
        i += 1;
    }
    i128::from_le_bytes(bytes)
}

fn unpack(bytes: &[u8]) -> &str {
    let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    text.trim_end_matches('\0')
}

/// Keeps a message on one line, whatever the user's text holds.
fn write_printable(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let printable = |c: char| if c.is_control() { '?' } else { c };
    text.chars().try_for_each(|c| f.write_char(printable(c)))
}

/// The first 48 bytes of a text.
pub struct Excerpt(pub [i128; 3]);

impl Excerpt {
    /// The values that hold it.
    pub const fn pack(text: &[u8]) -> [i128; 3] {
        [pack(text, 0), pack(text, 16), pack(text, 32)]
    }

    /// What `read` makes of it.
    pub fn with_text<T>(&self, read: impl FnOnce(&str) -> T) -> T {
        read(unpack(self.0.map(i128::to_le_bytes).as_flattened()))
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_text(|text| write_printable(text, f))
    }
}

/// A short part of a text and its column, in one value.
pub(crate) struct Spot(pub(crate) i128);

impl Spot {
    /// The bytes that are left beside the column's two.
    const LEN: usize = 14;

    /// Columns count from 1. With 0, `part` is the name of a field that came from no text.
    pub(crate) const fn pack(part: &[u8], column: usize) -> i128 {
        let is_cut = part.len() > Self::LEN;
        pack(part, 0) << 16 | (is_cut as i128) << 15 | column as i128
    }

    pub(crate) fn with_text<T>(&self, read: impl FnOnce(&str) -> T) -> T {
        read(unpack(&self.0.to_le_bytes()[2..]))
    }
}

impl fmt::Display for Spot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (column, is_cut) = (self.0 as u16 & 0x7FFF, self.0 & 0x8000 != 0);
        f.write_str(if column == 0 { "field `" } else { "`" })?;
        self.with_text(|text| write_printable(text, f))?;
        f.write_str(if is_cut { "…`" } else { "`" })?;
        match column {
            0 => Ok(()),
            _ => write!(f, " at column {column}"),
        }
    }
}
