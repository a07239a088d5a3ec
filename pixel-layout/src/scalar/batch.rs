//! A few pixels in a row, each as one little-endian number in 32-bit lanes, and the codes of their fields.
//!
//! Without optimisation a loop costs much the same whatever it does, unless it calls a function. So the loops
//! here are few, and use only indexing and built-in operators.

use super::{Side, bits, each, few, inversion, low_bits, padding, pixel_size};
use crate::{Field, PixelLayout};
use pixel_layout_core::__private::memory_byte;

/// The pixels in a batch: few, for the stack of a microcontroller.
pub(super) const BATCH: usize = if cfg!(target_os = "none") { 16 } else { 128 };

/// The lanes of the largest pixel that fills a batch.
const LARGEST: usize = 5;

/// One code of each pixel.
pub(super) type Codes = [u32; BATCH];

pub(super) struct Batch<'a> {
    layout: &'a PixelLayout,
    /// The bytes of a pixel, and its lanes.
    size: usize,
    stride: usize,
    /// Whether the pixels' bytes in memory are those of the lanes.
    is_native: bool,
    pub(super) count: usize,
    lanes: [u32; BATCH * LARGEST],
}

impl<'a> Batch<'a> {
    pub(super) fn new(layout: &'a PixelLayout) -> Self {
        let mut batch = Self {
            layout,
            size: 0,
            stride: 0,
            is_native: false,
            count: 0,
            lanes: [0; _],
        };
        batch.change_layout(layout);
        batch
    }

    /// Becomes an empty batch of another layout.
    pub(super) fn change_layout(&mut self, layout: &'a PixelLayout) -> &mut Self {
        (self.layout, self.size, self.count) = (layout, pixel_size(layout), 0);
        self.stride = self.size.div_ceil(4);
        self.is_native = cfg!(target_endian = "little")
            && self.size.is_multiple_of(4)
            && memory_byte(layout, 0) == 0;
        self
    }

    /// The most pixels that it holds.
    pub(super) fn capacity(&self) -> usize {
        BATCH >> u32::from(self.stride > LARGEST)
    }

    /// Flips the bits of the fields that are inverted in `layout`, which is otherwise the batch's own.
    pub(super) fn invert(&mut self, layout: &PixelLayout) {
        for &field in layout.fields() {
            if inversion(field) == 0 {
                continue;
            }
            let lane = field.offset() as usize / 32;
            let bits = u64::from(inversion(field)) << (field.offset() % 32);
            each!(half in 0..1 + usize::from(crosses_lanes(field)) => {
                each!(i in 0..self.count => { self.lanes[lane + half + i * self.stride] ^= (bits >> (32 * half)) as u32 });
            });
        }
    }

    /// The code of one pixel in a field of 64 bits.
    pub(super) fn long(&self, field: Field, pixel: usize) -> u64 {
        let lane = field.offset() as usize / 32 + pixel * self.stride;
        u64::from(self.lanes[lane]) | u64::from(self.lanes[lane + 1]) << 32
    }

    pub(super) fn set_long(&mut self, field: Field, pixel: usize, code: u64) {
        let lane = field.offset() as usize / 32 + pixel * self.stride;
        (self.lanes[lane], self.lanes[lane + 1]) = (code as u32, (code >> 32) as u32);
    }

    /// Becomes `count` pixels of zeros.
    pub(super) fn clear(&mut self, count: usize) {
        self.count = count;
        bytemuck::cast_slice_mut::<_, u8>(&mut self.lanes[..count * self.stride]).fill(0);
    }

    /// Takes `count` pixels of a row, from pixel `x` on.
    pub(super) fn load(&mut self, row: &[u8], side: &Side, x: usize, count: usize) {
        self.clear(count);
        let (bits, size, stride) = (self.layout.bits_per_pixel(), self.size, self.stride);
        if !bits.is_multiple_of(8) {
            let first = u64::from(side.first_bit) + x as u64 * u64::from(bits);
            each!(i in 0..count => { self.lanes[i] = bits::read(row, first + i as u64 * bits as u64, bits, side.lsb_first) });
        } else if self.is_native {
            bytemuck::cast_slice_mut(&mut self.lanes[..count * stride])
                .copy_from_slice(&row[x * size..][..count * size]);
        } else {
            each!(byte in 0..size => {
                let (first, lane, shift) = (x * size + memory_byte(self.layout, byte), byte / 4, byte % 4 * 8);
                each!(i in 0..count => { self.lanes[lane + i * stride] |= (row[first + i * size] as u32) << shift });
            });
        }
    }

    /// The reverse of [`load`](Self::load).
    pub(super) fn store(&self, row: &mut [u8], side: &Side, x: usize) {
        let bits = self.layout.bits_per_pixel();
        let size = self.size;
        let stride = self.stride;
        let count = self.count;
        if !bits.is_multiple_of(8) {
            let first = u64::from(side.first_bit) + x as u64 * u64::from(bits);
            each!(i in 0..count => { bits::write(row, first + i as u64 * bits as u64, bits, side.lsb_first, self.lanes[i]) });
        } else if self.is_native {
            row[x * size..][..count * size]
                .copy_from_slice(bytemuck::cast_slice(&self.lanes[..count * stride]));
        } else {
            each!(byte in 0..size => {
                let (first, lane, shift) = (x * size + memory_byte(self.layout, byte), byte / 4, byte % 4 * 8);
                each!(i in 0..count => { row[first + i * size] = (self.lanes[lane + i * stride] >> shift) as u8 });
            });
        }
    }

    /// The `bits` bits of each pixel from bit `offset` on.
    pub(super) fn read(&self, offset: u32, bits: u32, codes: &mut Codes) {
        let lane = offset as usize / 32;
        let shift = offset % 32;
        let stride = self.stride;
        let mask = low_bits(bits);
        each!(i in 0..self.count => { codes[i] = self.lanes[lane + i * stride] >> shift & mask });
        if shift + bits > 32 {
            each!(i in 0..self.count => { codes[i] |= self.lanes[lane + 1 + i * stride] << (32 - shift) & mask });
        }
    }

    /// Puts codes that fit into a field that holds zeros.
    pub(super) fn write(&mut self, field: Field, codes: &Codes) {
        let lane = field.offset() as usize / 32;
        let shift = field.offset() % 32;
        let stride = self.stride;
        each!(i in 0..self.count => { self.lanes[lane + i * stride] |= codes[i] << shift });
        if crosses_lanes(field) {
            each!(i in 0..self.count => { self.lanes[lane + 1 + i * stride] |= codes[i] >> (32 - shift) });
        }
    }

    /// Sets the bits that belong to no field.
    pub(super) fn fill_padding(&mut self) {
        each!(lane in 0..self.stride => {
            let ones = padding(self.layout, lane as u32);
            each!(i in 0..self.count => { self.lanes[lane + i * self.stride] |= ones });
        });
    }

    /// Becomes a copy of another batch.
    pub(super) fn take_pixels(&mut self, other: &Self) {
        let len = other.count * other.stride;
        self.change_layout(other.layout).count = other.count;
        self.lanes[..len].copy_from_slice(&other.lanes[..len]);
    }

    /// Copies the fields that `other` has too, by their channels, into fields that hold zeros.
    pub(super) fn take_fields(&mut self, other: &Batch<'_>, codes: &mut Codes) {
        for &to in self.layout.fields() {
            match other.layout.field(to.channel()) {
                Some(from) if to.bits() == 64 => {
                    each!(i in 0..self.count => { self.set_long(to, i, other.long(from, i)) })
                }
                Some(from) => {
                    other.read(from.offset(), from.bits(), codes);
                    self.write(to, codes);
                }
                None => {}
            }
        }
    }

    /// Fills a field that holds zeros with `table`'s entry for each pixel of `source`.
    pub(super) fn look_up(&mut self, field: Field, table: &ByteTable, source: &Batch<'_>) {
        let (lane, end) = (field.offset() as usize / 32, self.count * self.stride);
        table.add_entries(source, &mut self.lanes[lane..end], self.stride);
    }
}

pub(super) fn crosses_lanes(field: Field) -> bool {
    field.offset() % 32 + field.bits() > 32
}

/// What a field within one byte of the source becomes, for each value of that byte.
pub(super) struct ByteTable {
    byte: usize,
    entries: [u32; 256],
}

impl ByteTable {
    /// `convert` gives the target's codes for a batch of pixels. The entries are these codes shifted left by `shift`.
    /// `None` if the field is not within one byte.
    #[inline(never)]
    pub(super) fn new(
        source: &mut Batch<'_>,
        field: Field,
        shift: u32,
        convert: &mut dyn FnMut(&Batch<'_>, &mut Codes),
    ) -> Option<Self> {
        if field.offset() % 8 + field.bits() > 8 {
            return None;
        }
        let mut entries = [0; 256];
        for (first, codes) in (0..).step_by(BATCH).zip(entries.as_chunks_mut::<BATCH>().0) {
            few!(i in 0..BATCH => { codes[i] = (first + i as u32) >> (field.offset() % 8) & low_bits(field.bits()) });
            source.clear(BATCH);
            source.write(field, codes);
            convert(source, codes);
            few!(i in 0..BATCH => { codes[i] <<= shift });
        }
        let byte = (field.offset() as usize / 8) ^ if cfg!(target_endian = "big") { 3 } else { 0 };
        Some(Self { byte, entries })
    }

    /// Sets the bits of each pixel's entry in every `stride`th lane.
    pub(super) fn add_entries(&self, source: &Batch<'_>, lanes: &mut [u32], stride: usize) {
        let (bytes, step): (&[u8], _) = (bytemuck::cast_slice(&source.lanes), 4 * source.stride);
        let (mut from, mut to, end) = (self.byte, 0, lanes.len());
        while to < end {
            lanes[to] |= self.entries[bytes[from] as usize];
            from += step;
            to += stride;
        }
    }
}
