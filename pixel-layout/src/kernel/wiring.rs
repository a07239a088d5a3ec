//! Which source field feeds which target field, in a conversion where channels do not mix.

use super::each;
use super::instructions::BLOCK;
use super::stream::Frame;
use crate::scalar::{default_code, supplier};
use crate::{Field, PixelLayout};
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
        self.tile(self.constant)
    }

    /// One target pixel, first byte lowest, repeated over a block.
    #[inline]
    pub(super) const fn tile(&self, mut pixels: u128) -> [u8; BLOCK] {
        let mut filled = self.target_size;
        while filled < BLOCK {
            pixels |= pixels << (8 * filled);
            filled *= 2;
        }
        pixels.to_le_bytes()
    }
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

/// Whether a field is a whole number of whole bytes.
#[inline]
pub(super) const fn is_whole_bytes(field: Field) -> bool {
    (field.offset() | field.bits()).is_multiple_of(8)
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
