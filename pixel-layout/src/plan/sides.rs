//! Where the pixels of a source and of a target lie.

use crate::kernel::Slot;
use crate::scalar::{MOST_PLANES, few};
use crate::{Field, PixelLayout};
use pixel_layout_core::__private::memory_byte;

/// The slot of each plane of one side.
pub(super) type PlaneSlots = [Slot; MOST_PLANES];

pub(super) const SOURCES: PlaneSlots = [
    Slot::source(0),
    Slot::source(1),
    Slot::source(2),
    Slot::source(3),
];
pub(super) const TARGETS: PlaneSlots = [
    Slot::target(0),
    Slot::target(1),
    Slot::target(2),
    Slot::target(3),
];

/// Pixels of whole bytes, and where they lie.
#[derive(Clone, Copy)]
pub(super) struct Pixels {
    pub(super) slot: Slot,
    pub(super) layout: PixelLayout,
    pub(super) size: usize,
}

impl Pixels {
    #[inline]
    pub(super) const fn new(slot: Slot, layout: &PixelLayout) -> Self {
        Self {
            slot,
            layout: *layout,
            size: layout.bits_per_pixel() as usize / 8,
        }
    }

    /// The offset in the pixel's memory of a field's byte number `byte`, where 0 is the least significant.
    pub(super) const fn byte_of(&self, field: Field, byte: usize) -> usize {
        memory_byte(&self.layout, field.offset() as usize / 8 + byte)
    }

    /// Sets the bits of `code` in a field of `pixel`.
    pub(super) const fn insert(&self, field: Field, code: u32, pixel: &mut [u8]) {
        let bytes = ((code as u64) << (field.offset() % 8)).to_le_bytes();
        few!(byte in 0..(field.offset() % 8 + field.bits()).div_ceil(8) as usize => { pixel[self.byte_of(field, byte)] |= bytes[byte] });
    }
}
