//! Reading and writing a field's bits.

use super::low_bits;
use crate::{ByteOrder, Field, PixelLayout};

/// A field and the word that holds it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) field: Field,
    first_byte: u8,
    word_bytes: u8,
    shift: u8,
    order: ByteOrder,
}

impl Place {
    pub(super) const fn new(layout: &PixelLayout, field: Field) -> Self {
        let shift = field.offset() % layout.word_bits();
        Self {
            field,
            first_byte: ((field.offset() - shift) / 8) as u8,
            word_bytes: (layout.word_bits() / 8) as u8,
            shift: shift as u8,
            order: layout.byte_order(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read_word(self, pixel: &[u8]) -> u64 {
        let len = usize::from(self.word_bytes);
        let mut bytes = [0; 8];
        bytes[..len].copy_from_slice(&pixel[self.first_byte.into()..][..len]);
        self.in_order(u64::from_le_bytes(bytes))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write_word(self, word: u64, pixel: &mut [u8]) {
        let len = usize::from(self.word_bytes);
        pixel[self.first_byte.into()..][..len]
            .copy_from_slice(&self.in_order(word).to_le_bytes()[..len]);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_order(self, word: u64) -> u64 {
        match self.order {
            ByteOrder::Little => word,
            ByteOrder::Big => word.swap_bytes() >> (64 - 8 * self.word_bytes),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(self, pixel: &[u8]) -> u32 {
        (self.read_word(pixel) >> self.shift) as u32 & low_bits(self.field.bits())
    }

    /// Puts `code`, which must fit, into a field that holds zeros.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn insert(self, code: u32, pixel: &mut [u8]) {
        self.write_word(self.read_word(pixel) | u64::from(code) << self.shift, pixel);
    }
}
