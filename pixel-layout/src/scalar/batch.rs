//! A few pixels in a row, as whole bytes side by side, and the codes of their fields.
//!
//! The loops use only indexing and built-in operators, which need no calls without optimisation.

use super::{Side, bits, each, low_bits, pixel_size};
use crate::{Field, PixelLayout};
use pixel_layout_core::__private::memory_byte;

/// The pixels in a batch: few, for the stack of a microcontroller.
pub(super) const BATCH: usize = if cfg!(target_os = "none") { 16 } else { 128 };

/// The bytes of the largest pixel.
const LARGEST: usize = 32;

/// One code of each pixel.
pub(super) type Codes = [u32; BATCH];

pub(super) struct Batch<'a> {
    layout: &'a PixelLayout,
    size: usize,
    pub(super) count: usize,
    pub(super) bytes: [u8; BATCH * LARGEST],
}

impl<'a> Batch<'a> {
    pub(super) fn new(layout: &'a PixelLayout) -> Self {
        Self {
            layout,
            size: pixel_size(layout),
            count: 0,
            bytes: [0; BATCH * LARGEST],
        }
    }

    /// Becomes `count` pixels of zeros.
    pub(super) fn clear(&mut self, count: usize) {
        self.count = count;
        self.bytes[..count * self.size].fill(0);
    }

    /// Takes `count` pixels of a row, from pixel `x` on.
    pub(super) fn load(&mut self, row: &[u8], side: &Side, x: usize, count: usize) {
        self.count = count;
        let (bits, size, bytes) = (
            self.layout.bits_per_pixel(),
            self.size,
            &mut self.bytes[..count * self.size],
        );
        if !bits.is_multiple_of(8) {
            for (x, pixel) in (x as u64..).zip(bytes.chunks_exact_mut(size)) {
                let word = bits::read(
                    row,
                    u64::from(side.first_bit) + x * u64::from(bits),
                    bits,
                    side.lsb_first,
                );
                pixel.copy_from_slice(&word.to_le_bytes()[..size]);
            }
        } else if side.pitch == 0 {
            bytes.copy_from_slice(&row[x * size..][..count * size]);
        } else {
            each!(i in 0..count * size => { bytes[i] = row[planar_address(self.layout, side, x * size + i)] });
        }
    }

    /// The reverse of [`load`](Self::load).
    pub(super) fn store(&self, row: &mut [u8], side: &Side, x: usize) {
        let (bits, size, bytes) = (
            self.layout.bits_per_pixel(),
            self.size,
            &self.bytes[..self.count * self.size],
        );
        if !bits.is_multiple_of(8) {
            for (x, pixel) in (x as u64..).zip(bytes.chunks_exact(size)) {
                let word = pixel
                    .iter()
                    .rfold(0, |word, &byte| word << 8 | u32::from(byte));
                bits::write(
                    row,
                    u64::from(side.first_bit) + x * u64::from(bits),
                    bits,
                    side.lsb_first,
                    word,
                );
            }
        } else if side.pitch == 0 {
            row[x * size..][..bytes.len()].copy_from_slice(bytes);
        } else {
            each!(i in 0..bytes.len() => { row[planar_address(self.layout, side, x * size + i)] = bytes[i] });
        }
    }

    /// The `bits` bits of each pixel from bit `offset` on.
    pub(super) fn read(&self, offset: u32, bits: u32, codes: &mut Codes) {
        let (size, count, mask) = (self.size, self.count, low_bits(bits));
        codes[..count].fill(0);
        each!(byte in offset / 8..(offset + bits).div_ceil(8) => {
            let mut at = memory_byte(self.layout, byte as usize);
            let (down, up) = (offset.saturating_sub(8 * byte), (8 * byte).saturating_sub(offset));
            each!(i in 0..count => {
                codes[i] |= (self.bytes[at] as u32) >> down << up & mask;
                at += size;
            });
        });
    }

    /// Puts codes that fit into a field that holds zeros.
    pub(super) fn write(&mut self, field: Field, codes: &Codes) {
        let (size, count, offset) = (self.size, self.count, field.offset());
        each!(byte in offset / 8..(offset + field.bits()).div_ceil(8) => {
            let mut at = memory_byte(self.layout, byte as usize);
            let (up, down) = (offset.saturating_sub(8 * byte), (8 * byte).saturating_sub(offset));
            each!(i in 0..count => {
                self.bytes[at] |= (codes[i] >> down << up) as u8;
                at += size;
            });
        });
    }
}

/// Where a byte of a row would lie if each word of a pixel had a plane of its own.
fn planar_address(layout: &PixelLayout, side: &Side, byte: usize) -> usize {
    let (size, word) = (pixel_size(layout), layout.word_bits() as usize / 8);
    byte % size / word * side.pitch + byte / size * word + byte % word
}
