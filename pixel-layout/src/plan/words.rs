//! Between pixels and planes of little-endian words, in which the field loops work.

use super::builder::{Builder, UNUSED};
use super::field::{FieldIn, FieldOut};
use super::sides::Pixels;
use crate::kernel::field::{Inlet, Outlet};
use crate::kernel::fused::Shuffle;
use crate::kernel::instructions::ZERO;
use crate::kernel::write::Fill;
use crate::kernel::{Slot, read, write};
use crate::scalar::few;
use crate::{ByteOrder, Field};
use pixel_layout_core::__private::memory_byte;

/// Word sizes in bytes, in the order of preference.
pub(super) type Widths = [usize; 3];

/// The pixels of one plane, as a buffer for each of their words.
#[derive(Clone, Copy)]
pub(super) struct Words {
    pub(super) pixels: Pixels,
    /// The buffer of the interleaved words, and each word's own buffer. All are [`UNUSED`] until they are needed.
    joined: Slot,
    slots: [Slot; 5],
    /// The bytes of a word, and the words of a pixel.
    pub(super) width: usize,
    count: usize,
    /// Whether the bytes are reordered to little-endian. Fields that lie within a byte need no swap.
    pub(super) swaps: bool,
    /// For the target: each word's constant bits, and a bit for each word that was written.
    constants: [u32; 5],
    written: u8,
}

impl Words {
    /// Takes the first of `widths` at which no field crosses from one word to the next, or else four bytes.
    pub(super) const fn new(pixels: &Pixels, widths: Widths) -> Self {
        let mut words = Self {
            pixels: *pixels,
            joined: UNUSED,
            slots: [UNUSED; 5],
            width: 4,
            count: 0,
            swaps: false,
            constants: [0; 5],
            written: 0,
        };
        few!(i in 0..pixels.layout.fields().len() => {
            let field = pixels.layout.fields()[i];
            words.swaps |= matches!(pixels.layout.byte_order(), ByteOrder::Big) && field.offset() % 8 + field.bits() > 8;
        });
        few!(i in 0..widths.len() => {
            (words.width, words.count) = (widths[i], pixels.size >> (widths[i] / 2));
            if words.width * words.count == pixels.size && words.count <= 5 && words.hold_every_field() {
                return words;
            }
        });
        (words.width, words.count) = (4, pixels.size.div_ceil(4));
        words
    }

    const fn hold_every_field(&self) -> bool {
        let fields = self.pixels.layout.fields();
        few!(i in 0..fields.len() => {
            if self.crosses(fields[i]) {
                return false;
            }
        });
        true
    }

    /// The word in which a field begins, and its lowest bit there.
    pub(super) const fn place(&self, field: Field) -> (usize, u32) {
        let byte = if self.swaps {
            field.offset() as usize / 8
        } else {
            self.pixels.byte_of(field, 0)
        };
        // For a width of 1, 2 or 4, `width / 2` is its logarithm.
        let (word, byte) = (byte >> (self.width / 2), byte & (self.width - 1));
        (word, 8 * byte as u32 + field.offset() % 8)
    }

    /// Whether a field reaches into the next word.
    pub(super) const fn crosses(&self, field: Field) -> bool {
        self.place(field).1 + field.bits() > 8 * self.width as u32
    }

    pub(super) const fn is_filled_by(&self, field: Field) -> bool {
        field.bits() as usize == 8 * self.width && !self.crosses(field)
    }

    /// Where a field of the target goes in the word in which it begins, or for `part` 1 in the next.
    pub(super) const fn outlet(&self, field: Field, part: usize) -> Outlet {
        let (first, shift) = self.place(field);
        Outlet {
            width: self.width as u8,
            shift: shift as i8 - 32 * part as i8,
            merges: self.written >> (first + part) & 1 != 0,
            constant: self.constants[first + part],
        }
    }

    /// Takes a buffer of a field's codes as the word of the target that the field fills.
    pub(super) const fn take_word(&mut self, field: Field, codes: Slot) {
        let word = self.place(field).0;
        (self.slots[word], self.written) = (codes, self.written | 1 << word);
    }

    /// The buffer of a word of the target that a field fills, once it is written.
    pub(super) const fn word_of(&self, field: Field) -> Option<Slot> {
        let word = self.place(field).0;
        if self.is_filled_by(field) && self.written >> word & 1 != 0 {
            Some(self.slots[word])
        } else {
            None
        }
    }

    /// Gives a field of the target its constant code.
    pub(super) const fn set_constant(&mut self, field: Field, code: u32) {
        let (word, shift) = self.place(field);
        self.constants[word] |= code << shift;
        if let upper @ 1.. = (code as u64) << shift >> 32 {
            self.constants[word + 1] |= upper as u32;
        }
    }

    const fn size(&self) -> usize {
        self.width * self.count
    }

    /// Whether the words are not just the pixel's bytes.
    const fn needs_shuffle(&self) -> bool {
        self.swaps || self.size() != self.pixels.size
    }
}

impl Builder<'_> {
    /// Takes pixels apart into a buffer for each of their words, which have `width` bytes.
    pub(super) const fn split(&mut self, pixels: Slot, width: usize, words: &[Slot]) {
        match read::split(words.len(), width) {
            Some(work) => self.add_many(work, &[pixels], words),
            None => self.fail(),
        }
    }

    /// The reverse of [`split`](Self::split).
    pub(super) const fn join(&mut self, words: &[Slot], width: usize, pixels: Slot) {
        match write::join(words.len(), width) {
            Some(work) => self.add_many(work, words, &[pixels]),
            None => self.fail(),
        }
    }

    /// Adds the shuffle that swaps or pads bytes: from pixels to words for the source, and back for the target.
    const fn reorder(&mut self, words: &Words, [input, output]: [Slot; 2], is_source: bool) {
        let (layout, size) = (&words.pixels.layout, words.pixels.size);
        // Without padding, the shuffle takes each of the layout's own words as a pixel.
        let len = match words.size() - size {
            0 => layout.word_bits() as usize / 8,
            _ => size,
        };
        let (padded, mut indices) = (len + words.size() - size, [ZERO; Shuffle::LARGEST]);
        if padded > indices.len() {
            return self.fail();
        }
        few!(byte in 0..len => { indices[byte] = if words.swaps { memory_byte(layout, byte) } else { byte } as u8 });
        let (from, to) = if is_source {
            (len, padded)
        } else {
            (padded, len)
        };
        let indices = indices.split_at(to).0;
        self.repeat = size / len;
        self.shuffle((input, from), indices, &[0; Shuffle::LARGEST], output);
        self.repeat = 1;
    }

    /// Adds the passes that split the source's pixels into words, the first time it is called.
    const fn read_words(&mut self, words: &mut Words) {
        if !words.joined.is(UNUSED) {
            return;
        }
        words.joined = self.slot_or_buffer(!words.needs_shuffle(), words.pixels.slot, words.size());
        if words.needs_shuffle() {
            self.reorder(words, [words.pixels.slot, words.joined], true);
        }
        words.slots[0] = words.joined;
        if words.count > 1 {
            few!(word in 0..words.count => { words.slots[word] = self.new_buffer(words.width) });
            self.split(
                words.joined,
                words.width,
                words.slots.split_at(words.count).0,
            );
        }
    }

    /// Where to read a field of the source.
    pub(super) const fn field_in(&mut self, words: &mut Words, field: Field) -> FieldIn {
        self.read_words(words);
        let (word, shift) = words.place(field);
        let (slot, width, shift) = if words.crosses(field) {
            // The field gets a word of its own, if four bytes hold it.
            if shift % 8 + field.bits() > 32 {
                self.fail();
            }
            let first = (4 * word + shift as usize / 8) as u8;
            let bytes = [first, first + 1, first + 2, first + 3];
            let slot = self.shuffled((words.joined, words.size()), &bytes);
            (slot, 4, shift as u8 % 8)
        } else {
            (words.slots[word], words.width as u8, shift as u8)
        };
        let inlet = Inlet { width, shift };
        FieldIn { slot, inlet, field }
    }

    /// The buffer of a word of the target.
    const fn target_word(&mut self, words: &mut Words, word: usize) -> Slot {
        if words.slots[word].is(UNUSED) {
            let is_pixel = words.count == 1 && !words.needs_shuffle();
            words.slots[word] = self.slot_or_buffer(is_pixel, words.pixels.slot, words.width);
        }
        words.slots[word]
    }

    /// Where to write a field of the target, or for `part` 1, its bits in the next word. The word then counts as
    /// written, so later fields merge into it.
    pub(super) const fn field_out(
        &mut self,
        words: &mut Words,
        field: Field,
        part: usize,
    ) -> FieldOut {
        let word = words.place(field).0 + part;
        let (slot, outlet) = (self.target_word(words, word), words.outlet(field, part));
        words.written |= 1 << word;
        FieldOut {
            slot,
            outlet,
            field,
        }
    }

    /// Adds the passes that join the target's words into pixels.
    pub(super) const fn write_words(&mut self, words: &mut Words) {
        few!(word in 0..words.count => {
            if words.written >> word & 1 == 0 {
                let slot = self.target_word(words, word);
                self.add_on(Fill::pass(words.constants[word], words.width), slot);
            }
        });
        let mut joined = words.slots[0];
        if words.count > 1 {
            joined = self.slot_or_buffer(!words.needs_shuffle(), words.pixels.slot, words.size());
            self.join(words.slots.split_at(words.count).0, words.width, joined);
        }
        if words.needs_shuffle() {
            self.reorder(words, [joined, words.pixels.slot], false);
        } else if !joined.is(words.pixels.slot) {
            self.deliver(joined, words.pixels.slot);
        }
    }
}
