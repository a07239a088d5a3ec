//! Reading and writing a field's bits.

use super::low_bits;
use crate::{ByteOrder, Field, PixelLayout};

/// Where a word lies in a pixel, and the order of its bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    first_byte: u8,
    bytes: u8,
    order: ByteOrder,
}

impl Word {
    /// Word number `index` in a run of words of `bytes` bytes.
    #[inline]
    pub(crate) const fn new(index: usize, bytes: usize, order: ByteOrder) -> Self {
        Self {
            first_byte: (index * bytes) as u8,
            bytes: bytes as u8,
            order,
        }
    }

    #[inline]
    pub(crate) const fn of(layout: &PixelLayout, index: usize) -> Self {
        Self::new(index, layout.word_bits() as usize / 8, layout.byte_order())
    }

    /// The whole pixel as one word in which each field lies at its offset, if the pixel can be read so.
    pub(super) const fn whole(layout: &PixelLayout) -> Option<Self> {
        let (bits, order) = (layout.bits_per_pixel(), layout.byte_order());
        if bits <= 64 && (bits == layout.word_bits() || matches!(order, ByteOrder::Little)) {
            Some(Self::new(0, bits as usize / 8, order))
        } else {
            None
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(crate) const fn read(self, pixel: &[u8]) -> u64 {
        let (first, len) = (self.first_byte as usize, self.bytes as usize);
        let mut bytes = [0; 8];
        let stored = pixel.split_at(first).1.split_at(len).0;
        bytes.split_at_mut(len).0.copy_from_slice(stored);
        self.in_order(u64::from_le_bytes(bytes))
    }

    /// Stores the low bytes of `word`.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(crate) const fn write(self, word: u64, pixel: &mut [u8]) {
        let (first, len) = (self.first_byte as usize, self.bytes as usize);
        let stored = pixel.split_at_mut(first).1.split_at_mut(len).0;
        stored.copy_from_slice(self.in_order(word).to_le_bytes().split_at(len).0);
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    const fn in_order(self, word: u64) -> u64 {
        match (self.order, self.bytes) {
            (ByteOrder::Little, _) => word,
            // The general form does not always fold to a rotate.
            (ByteOrder::Big, 2) => (word as u16).swap_bytes() as u64,
            (ByteOrder::Big, bytes) => word.swap_bytes() >> (64 - 8 * bytes),
        }
    }
}

/// A field and the word that holds it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) field: Field,
    pub(crate) word: Word,
    shift: u8,
}

impl Place {
    pub(crate) const fn new(layout: &PixelLayout, field: Field) -> Self {
        Self {
            field,
            word: Word::of(layout, (field.offset() / layout.word_bits()) as usize),
            shift: (field.offset() % layout.word_bits()) as u8,
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(crate) const fn read(self, pixel: &[u8]) -> u32 {
        (self.word.read(pixel) >> self.shift) as u32 & low_bits(self.field.bits())
    }

    /// Puts `code`, which must fit, into a field that holds zeros.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) const fn insert(self, code: u32, pixel: &mut [u8]) {
        let word = self.word.read(pixel) | (code as u64) << self.shift;
        self.word.write(word, pixel);
    }

    /// Puts the low bits of `code` into the field, whatever it held.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(crate) const fn replace(self, code: u32, pixel: &mut [u8]) {
        let mask = low_bits(self.field.bits());
        let others = self.word.read(pixel) & !((mask as u64) << self.shift);
        let word = others | ((code & mask) as u64) << self.shift;
        self.word.write(word, pixel);
    }
}
