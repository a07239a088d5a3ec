//! Between pixels and planes of little-endian words, in which the field loops work.

use super::builder::{Builder, Manner, UNUSED};
use super::pixels::Pixels;
use crate::kernel::field::{Inlet, Outlet};
use crate::kernel::fused::Shuffle;
use crate::kernel::instructions::ZERO;
use crate::kernel::write::Fill;
use crate::kernel::{Slot, read, write};
use crate::scalar::each;
use crate::{ByteOrder, Field};
use pixel_layout_core::__private::memory_byte;

/// The bytes of a word, from the best to the worst.
pub(super) type Widths = [usize; 3];

/// The pixels of one plane, as a buffer for each of their words.
#[derive(Clone, Copy)]
pub(super) struct Words {
    pub(super) pixels: Pixels,
    /// The words side by side, and each word's own buffer. All are [`UNUSED`] until they are needed.
    joined: Slot,
    slots: [Slot; 5],
    pub(super) width: usize,
    count: usize,
    /// Whether the bytes are reordered to little-endian. Fields within a byte do not need that.
    pub(super) swaps: bool,
    /// For the target: each word's constant bits, and a bit for each plane that was written.
    constants: [u32; 5],
    written: u8,
}

impl Words {
    /// In the first of `widths` that holds each field, or else in words of four bytes.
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
        each!(i in 0..pixels.layout.fields().len() => {
            let field = pixels.layout.fields()[i];
            words.swaps |= matches!(pixels.layout.byte_order(), ByteOrder::Big) && field.offset() % 8 + field.bits() > 8;
        });
        each!(i in 0..widths.len() => {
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
        each!(i in 0..fields.len() => {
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
        (
            byte >> (self.width / 2),
            8 * (byte & (self.width - 1)) as u32 + field.offset() % 8,
        )
    }

    pub(super) const fn crosses(&self, field: Field) -> bool {
        self.place(field).1 + field.bits() > 8 * self.width as u32
    }

    pub(super) const fn is_filled_by(&self, field: Field) -> bool {
        field.bits() as usize == 8 * self.width && !self.crosses(field)
    }

    /// Where a field of the target goes in the word in which it begins, or for `part` 1 in the next.
    pub(super) const fn outlet(&self, field: Field, part: usize) -> Outlet {
        let (first, shift) = self.place(field);
        let merges = self.written >> (first + part) & 1 != 0;
        let constant = self.constants[first + part];
        Outlet {
            width: self.width as u8,
            shift: shift as i8 - 32 * part as i8,
            merges,
            constant,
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

    /// The shuffle between a pixel and its words, either way, and the bytes that it takes as one.
    const fn reordering(&self) -> ([u8; Shuffle::LARGEST], usize) {
        let is_padded = self.size() != self.pixels.size;
        let len = if is_padded {
            self.pixels.size
        } else {
            self.pixels.layout.word_bits() as usize / 8
        };
        let mut indices = [ZERO; Shuffle::LARGEST];
        each!(byte in 0..if len <= indices.len() { len } else { 0 } => {
            indices[byte] = if self.swaps { memory_byte(&self.pixels.layout, byte) } else { byte } as u8;
        });
        (indices, len)
    }
}

/// Where a field is written: in one word, or in two.
pub(super) type Outlets = [Option<(Slot, Outlet)>; 2];

impl Builder<'_> {
    /// Adds the shuffle between one side's pixels and its words, from `input` to `output`.
    const fn reorder(&mut self, words: &Words, [input, output]: [Slot; 2], is_source: bool) {
        let (indices, len) = words.reordering();
        let padded = len + words.size() - words.pixels.size;
        if padded > indices.len() {
            return self.fail();
        }
        let (from, to) = if is_source {
            (len, padded)
        } else {
            (padded, len)
        };
        self.repeat = words.pixels.size / len;
        self.shuffle(
            (input, from),
            indices.split_at(to).0,
            &[0; Shuffle::LARGEST],
            output,
        );
        self.repeat = 1;
    }

    /// Adds what makes the source's words, unless that was done.
    const fn read_words(&mut self, words: &mut Words) {
        if !words.joined.is(UNUSED) {
            return;
        }
        words.joined = if words.needs_shuffle() {
            self.new_buffer(words.size())
        } else {
            words.pixels.slot
        };
        if words.needs_shuffle() {
            self.reorder(words, [words.pixels.slot, words.joined], true);
        }
        words.slots[0] = words.joined;
        if words.count > 1 {
            let Some(split) = read::split(words.count, words.width) else {
                return self.fail();
            };
            each!(word in 0..words.count => { words.slots[word] = self.new_buffer(words.width) });
            self.push(split, &[words.joined], &words.slots, Manner::Plain);
        }
    }

    /// Where to read a field of the source.
    pub(super) const fn inlet(&mut self, words: &mut Words, field: Field) -> (Slot, Inlet) {
        self.read_words(words);
        let (word, shift) = words.place(field);
        if !words.crosses(field) {
            return (
                words.slots[word],
                Inlet {
                    width: words.width as u8,
                    shift: shift as u8,
                },
            );
        }
        // It gets a word of its own, if four bytes hold it.
        if shift % 8 + field.bits() > 32 {
            self.fail();
        }
        let first = (4 * word + shift as usize / 8) as u8;
        let slot = self.shuffled(
            (words.joined, words.size()),
            &[first, first + 1, first + 2, first + 3],
        );
        (
            slot,
            Inlet {
                width: 4,
                shift: shift as u8 % 8,
            },
        )
    }

    /// The buffer of a word of the target.
    const fn target_word(&mut self, words: &mut Words, word: usize) -> Slot {
        if words.slots[word].is(UNUSED) {
            words.slots[word] = if words.count == 1 && !words.needs_shuffle() {
                words.pixels.slot
            } else {
                self.new_buffer(words.width)
            };
        }
        words.slots[word]
    }

    /// Where to write a field of the target, after those that were asked for before it.
    pub(super) const fn outlets(&mut self, words: &mut Words, field: Field) -> Outlets {
        let mut outlets = [None; 2];
        each!(part in 0..1 + words.crosses(field) as usize => {
            let word = words.place(field).0 + part;
            outlets[part] = Some((self.target_word(words, word), words.outlet(field, part)));
            words.written |= 1 << word;
        });
        outlets
    }

    /// Makes a buffer that has the codes of a field the word that the field fills.
    pub(super) const fn take_word(&mut self, words: &mut Words, field: Field, codes: Slot) {
        let word = words.place(field).0;
        (words.slots[word], words.written) = (codes, words.written | 1 << word);
    }

    /// Adds what makes the target of its words.
    pub(super) const fn write_words(&mut self, words: &mut Words) {
        each!(word in 0..words.count => {
            if words.written >> word & 1 == 0 {
                let slot = self.target_word(words, word);
                self.add_on(Fill::pass(words.constants[word], words.width), slot);
            }
        });
        let mut joined = words.slots[0];
        if words.count > 1 {
            let Some(join) = write::join(words.count, words.width) else {
                return self.fail();
            };
            joined = if words.needs_shuffle() {
                self.new_buffer(words.size())
            } else {
                words.pixels.slot
            };
            self.push(join, &words.slots, &[joined], Manner::Plain);
        }
        if words.needs_shuffle() {
            self.reorder(words, [joined, words.pixels.slot], false);
        } else if !joined.is(words.pixels.slot) {
            self.deliver(joined, words.pixels.slot);
        }
    }
}
