//! Cuts a text into parts: a comma, a colon, or a run of anything else but spaces.

use crate::bit_list::split_width;
use crate::excerpt::Spot;

/// Always stands at the start of a part, or at the end of the text.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    text: &'a [u8],
    start: usize,
    part: &'a [u8],
}

const fn ends_part(byte: u8) -> bool {
    matches!(byte, b',' | b':' | b' ' | b'\t'..=b'\r')
}

impl<'a> Reader<'a> {
    pub(crate) const fn new(text: &'a [u8]) -> Self {
        Self::at(text, 0)
    }

    const fn at(text: &'a [u8], mut start: usize) -> Self {
        while start < text.len() && matches!(text[start], b' ' | b'\t'..=b'\r') {
            start += 1;
        }
        let mut end = start;
        while end < text.len() && !ends_part(text[end]) {
            end += 1;
        }
        if end == start && end < text.len() {
            end += 1;
        }
        let part = text.split_at(end).0.split_at(start).1;
        Self { text, start, part }
    }

    pub(super) const fn start(&self) -> usize {
        self.start
    }

    /// Empty at the end of the text.
    pub(crate) const fn part(&self) -> &'a [u8] {
        self.part
    }

    /// A reader at the part after this one.
    pub(crate) const fn next(&self) -> Self {
        Self::at(self.text, self.start + self.part.len())
    }

    pub(crate) const fn skip_part(&mut self) {
        *self = self.next();
    }

    /// The letter, in lower case, and the width, if this part has the shape of a field.
    pub(crate) const fn field(&self) -> Option<(u8, u32)> {
        if let [letter @ (b'a'..=b'z' | b'A'..=b'Z'), digits @ ..] = self.part
            && let ([_, ..], (bits, [])) = (digits, split_width(digits))
        {
            return Some((letter.to_ascii_lowercase(), bits));
        }
        None
    }

    /// Skips `phrase` if it comes next. Spaces, hyphens and underscores within it are all alike.
    pub(super) const fn take(&mut self, phrase: &str) -> bool {
        let mut phrase = phrase.as_bytes();
        let mut rest = self.text.split_at(self.start).1;
        loop {
            match (phrase, rest) {
                ([b' ' | b'-', later @ ..], [b' ' | b'\t'..=b'\r' | b'-' | b'_', ..]) => {
                    while let [b' ' | b'\t'..=b'\r' | b'-' | b'_', tail @ ..] = rest {
                        rest = tail;
                    }
                    phrase = later;
                }
                ([wanted, later @ ..], [byte, tail @ ..]) if wanted.eq_ignore_ascii_case(byte) => {
                    (phrase, rest) = (later, tail);
                }
                ([], []) => break,
                ([], [next, ..]) if ends_part(*next) => break,
                _ => return false,
            }
        }
        *self = Self::at(self.text, self.text.len() - rest.len());
        true
    }

    /// This part and its column, for an error.
    pub(super) const fn spot(&self) -> i128 {
        Spot::pack(self.part, self.start + 1)
    }

    /// The part that begins at `start`, and its column.
    pub(crate) const fn spot_at(&self, start: usize) -> i128 {
        Self::at(self.text, start).spot()
    }
}
