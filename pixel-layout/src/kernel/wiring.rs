//! Which source field feeds which target field, in a conversion where channels do not mix.

use super::each;
use super::instructions::BLOCK;
use super::stream::Frame;
use crate::scalar::{default_code, supplier};
use crate::{Channel, Encoding, Field, PixelLayout};
use pixel_layout_core::__private::memory_byte;

/// One target field and what feeds it.
#[derive(Clone, Copy)]
pub(super) struct Wire {
    pub(super) from: Option<Field>,
    pub(super) to: Field,
}

/// The wires of a conversion whose pixels fit a block.
pub(crate) struct Wiring<'a> {
    pub(super) source: &'a PixelLayout,
    pub(super) target: &'a PixelLayout,
    wires: [Wire; 4],
    count: usize,
    complete: bool,
    parts: u8,
    pub(super) source_size: usize,
    pub(super) target_size: usize,
    /// One target pixel with the fields that no wire feeds at their defaults, first byte lowest.
    constant: u128,
}

impl<'a> Wiring<'a> {
    /// Wires for the fields that the source supplies. The others become constants.
    #[inline]
    pub(crate) const fn new(source: &'a PixelLayout, target: &'a PixelLayout) -> Option<Self> {
        Self::connect(source, target, false)
    }

    /// Wires for every target field, for kernels that compute those without a source too.
    pub(crate) const fn complete(source: &'a PixelLayout, target: &'a PixelLayout) -> Option<Self> {
        Self::connect(source, target, true)
    }

    #[inline]
    const fn connect(
        source: &'a PixelLayout,
        target: &'a PixelLayout,
        complete: bool,
    ) -> Option<Self> {
        let first = Wire {
            from: Some(source.fields()[0]),
            to: target.fields()[0],
        };
        let mut wiring = Self {
            source,
            target,
            wires: [first; 4],
            count: 0,
            complete,
            parts: 1,
            source_size: source.bits_per_pixel() as usize / 8,
            target_size: target.bits_per_pixel() as usize / 8,
            constant: 0,
        };
        if target.fields().len() == 5 {
            // Only CMYKA has five fields, always as equal words in the same order.
            (wiring.count, wiring.parts) = (1, 5);
            wiring.source_size /= 5;
            wiring.target_size /= 5;
            return if source.fields().len() == 5 {
                Some(wiring)
            } else {
                None
            };
        }
        if wiring.source_size > BLOCK || wiring.target_size > BLOCK {
            return None;
        }
        each!(i in 0..target.fields().len() => {
            let to = target.fields()[i];
            let from = supplier(source, to.channel());
            if from.is_some() || complete {
                wiring.wires[wiring.count] = Wire { from, to };
                wiring.count += 1;
            } else {
                wiring.constant |= in_memory(target, to, default_code(to));
            }
        });
        Some(wiring)
    }

    #[inline]
    pub(super) const fn wires(&self) -> &[Wire] {
        self.wires.split_at(self.count).0
    }

    /// Whether the first three wires take one field, unscaled, to equal words.
    pub(super) const fn repeats_grey(&self) -> bool {
        let [red, green, blue, _] = self.wires;
        matches!(self.source.fields()[0].channel(), Channel::Luminance)
            && matches!(blue.to.channel(), Channel::Blue)
            && matches!(green.to.channel(), Channel::Green)
            && !self.complete
            && self.target.word_bits() == red.to.bits()
    }

    /// Whether every source field is a whole number of whole bytes.
    pub(super) const fn reads_whole_bytes(&self) -> bool {
        each!(i in 0..self.source.fields().len() => {
            if !is_whole_bytes(self.source.fields()[i]) {
                return false;
            }
        });
        true
    }

    /// A frame with as many pixels a block as fit, but at most `limit`.
    #[inline]
    pub(super) const fn frame(&self, limit: usize) -> Frame {
        let larger = if self.source_size > self.target_size {
            self.source_size
        } else {
            self.target_size
        };
        let fit = per_block(larger);
        Frame {
            pixels_per_block: (if fit < limit { fit } else { limit }) as u8,
            source_size: self.source_size as u8,
            target_size: self.target_size as u8,
            parts: self.parts,
        }
    }

    /// A block of target pixels that hold only the fields without a wire.
    #[inline]
    pub(super) const fn constants(&self) -> [u8; BLOCK] {
        tile(self.constant, self.target_size)
    }
}

/// For each size, a 1 in the first byte of each pixel of a block, and each byte's pixel number.
const TILINGS: [[u128; 2]; BLOCK + 1] = {
    let mut tilings = [[0; 2]; BLOCK + 1];
    each!(size in 1..BLOCK + 1 => {
        each!(byte in 0..BLOCK / size * size => {
            tilings[size][0] |= ((byte % size == 0) as u128) << (8 * byte);
            tilings[size][1] |= ((byte / size) as u128) << (8 * byte);
        });
    });
    tilings
};

/// One pixel of `size` bytes, first byte lowest, repeated over a block.
#[inline]
pub(super) const fn tile(pixel: u128, size: usize) -> [u8; BLOCK] {
    (pixel * TILINGS[size][0]).to_le_bytes()
}

/// From the source indices of a block's first target pixel to those of all its pixels.
#[inline]
pub(super) const fn tile_indices(first: [u8; BLOCK], frame: Frame) -> [u8; BLOCK] {
    let [starts, numbers] = TILINGS[frame.target_size as usize];
    let first = u128::from_le_bytes(first) & (u128::MAX >> (128 - 8 * frame.target_size as u32));
    // Sums may carry only in pixels past the last that the source's block holds.
    (first * starts)
        .wrapping_add(numbers.wrapping_mul(frame.source_size as u128))
        .to_le_bytes()
}

/// A table of indices for the first lane, repeated for four pixels that lie `size` bytes apart.
#[inline]
pub(super) const fn for_each_lane(first: u32, size: u8) -> [u8; BLOCK] {
    let (starts, numbers) = (
        0x1_0000_0001_0000_0001_0000_0001,
        0x0303_0303_0202_0202_0101_0101_0000_0000,
    );
    (first as u128 * starts + size as u128 * numbers).to_le_bytes()
}

/// `16 / size`, without the division, which would be much of a run-time plan's cost.
#[inline]
pub(super) const fn per_block(size: usize) -> usize {
    [16_u8, 16, 8, 5, 4, 3, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1][size] as usize
}

/// The bytes of a pixel that a field touches, numbered as its bits are.
#[inline]
pub(super) const fn bytes_of(field: Field) -> core::ops::Range<usize> {
    field.offset() as usize / 8..(field.offset() + field.bits()).div_ceil(8) as usize
}

/// The bytes that a field's value depends on.
#[inline]
pub(super) const fn bytes_to_read(field: Field) -> core::ops::Range<usize> {
    if matches!(field.encoding(), Encoding::SharedExponent) {
        0..4
    } else {
        bytes_of(field)
    }
}

/// Whether a field is a whole number of whole bytes.
#[inline]
pub(super) const fn is_whole_bytes(field: Field) -> bool {
    (field.offset() | field.bits()).is_multiple_of(8)
}

/// Whether a field is a byte that runs from 0 to 1.
#[inline]
pub(super) const fn is_unorm_byte(field: Field) -> bool {
    matches!(field.encoding(), Encoding::Unorm) && field.bits() == 8 && is_whole_bytes(field)
}

/// A pixel that holds `code` in `field` and zeros elsewhere, with its first byte in memory lowest.
#[inline]
pub(super) const fn in_memory(layout: &PixelLayout, field: Field, code: u32) -> u128 {
    let mut rest = (code as u64) << (field.offset() % 8);
    let mut pixel = 0;
    each!(byte in bytes_of(field) => {
        pixel |= ((rest & 0xFF) as u128) << (8 * memory_byte(layout, byte));
        rest >>= 8;
    });
    pixel
}
