//! Between pixels and planes of little-endian words, in which the field loops work.

use super::builder::{Builder, Pixels};
use super::field::is_f32;
use crate::kernel::field::{Inlet, Outlet};
use crate::kernel::fused::Shuffle;
use crate::kernel::instructions::ZERO;
use crate::kernel::write::Fill;
use crate::kernel::{Area, Slot, read, write};
use crate::scalar::{Way, each};
use crate::{ByteOrder, Channel, Field};
use pixel_layout_core::__private::memory_byte;

/// The bytes of a word, from the best to the worst.
pub(super) type Widths = [usize; 3];

/// Planes of words that hold one side's pixels.
#[derive(Clone, Copy)]
pub(super) struct Words {
    pixels: Pixels,
    /// The words side by side, and then in their planes.
    joined: Slot,
    pub(super) slot: Slot,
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
            joined: pixels.slot,
            slot: pixels.slot,
            width: 1,
            count: 0,
            swaps: false,
            constants: [0; 5],
            written: 0,
        };
        words.swaps =
            matches!(pixels.layout.byte_order(), ByteOrder::Big) && !words.hold_every_field();
        each!(i in 0..if pixels.is_planar { 0 } else { widths.len() } => {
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

    const fn crosses(&self, field: Field) -> bool {
        self.place(field).1 + field.bits() > 8 * self.width as u32
    }

    /// Whether they are red, green, blue and perhaps alpha as `f32`, as the steps take them.
    const fn are_colors(&self) -> bool {
        let fields = self.pixels.layout.fields();
        each!(i in 0..fields.len() => {
            if !is_f32(fields[i]) || fields[i].offset() as usize != 32 * i {
                return false;
            }
        });
        fields.len() == 4
            || fields.len() == 3
                && matches!(fields[2].channel(), Channel::Blue)
                && !self.pixels.is_planar
    }

    /// Where they lie, if they can serve as the steps' four planes.
    pub(super) const fn as_planes(&self) -> Option<Slot> {
        if self.are_colors() && !matches!(self.slot.area, Area::Source) {
            Some(self.slot)
        } else {
            None
        }
    }

    /// The working memory that their planes take, for each pixel.
    const fn depth(&self) -> usize {
        if self.are_colors() && self.count < 4 {
            4 * 4
        } else {
            self.size()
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

    pub(super) const fn read_words(&mut self, widths: Widths) -> Words {
        let mut words = Words::new(&self.source, widths);
        if words.needs_shuffle() {
            words.joined = self.area(words.size());
            self.reorder(&words, [self.source.slot, words.joined], true);
        }
        words.slot = words.joined;
        if words.count > 1 && !self.source.is_planar {
            words.slot = self.area(words.depth());
            match read::split(words.count, words.width) {
                Some(split) => self.add(split, words.joined, words.slot),
                None => self.fail(),
            }
        }
        words
    }

    pub(super) const fn inlet(&mut self, words: &Words, field: Field) -> (Slot, Inlet) {
        let (word, shift) = words.place(field);
        if !words.crosses(field) {
            return (
                words.slot.plane(word, words.width),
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

    pub(super) const fn target_words(&mut self, widths: Widths) -> Words {
        let mut words = Words::new(&self.target, widths);
        if words.count > 5 {
            self.fail();
            words.count = 5;
            return words;
        }
        if words.needs_shuffle() {
            words.joined = self.area(words.size());
        }
        words.slot = if words.count > 1 && !self.target.is_planar {
            self.area(words.depth())
        } else {
            words.joined
        };
        each!(i in 0..self.recipe.ways().len() => {
            let Way::Constant(code) = self.recipe.ways[i] else { continue };
            let (word, shift) = words.place(self.recipe.target.fields()[i]);
            words.constants[word] |= code << shift;
            if let upper @ 1.. = (code as u64) << shift >> 32 {
                words.constants[word + 1] |= upper as u32;
            }
        });
        words
    }

    /// Adds what makes the target of its words.
    pub(super) const fn write_words(&mut self, words: &Words) {
        each!(word in 0..words.count => {
            if words.written >> word & 1 == 0 {
                self.add_on(Fill::pass(words.constants[word], words.width), words.slot.plane(word, words.width));
            }
        });
        if words.count > 1 && !self.target.is_planar {
            match write::join(words.count, words.width) {
                Some(join) => self.add(join, words.slot, words.joined),
                None => self.fail(),
            }
        }
        if words.needs_shuffle() {
            self.reorder(words, [words.joined, self.target.slot], false);
        }
    }
}

impl Words {
    /// Where to write a field of the target, after those that were asked for before it.
    pub(super) const fn outlets(&mut self, field: Field) -> Outlets {
        let ((first, shift), mut outlets) = (self.place(field), [None; 2]);
        each!(part in 0..1 + self.crosses(field) as usize => {
            let word = first + part;
            if word >= self.count {
                break;
            }
            let outlet = Outlet {
                width: self.width as u8,
                shift: shift as i8 - 32 * part as i8,
                merges: self.written >> word & 1 != 0,
                constant: self.constants[word],
            };
            outlets[part] = Some((self.slot.plane(word, self.width), outlet));
            self.written |= 1 << word;
        });
        outlets
    }
}
