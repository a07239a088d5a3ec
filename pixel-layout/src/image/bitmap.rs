//! Rows of single bits. Kernels see them as rows of bytes that hold 0 or 1.

use super::grid::Grid;
use super::rows::{each_row, pattern_position};
use crate::plan::Run;
use crate::{Class, Format, PixelLayout, Type, pixel::gl_layout};

/// The pixels that are widened to bytes at a time.
const CHUNK: usize = 1024;

/// The layout that kernels work on: a bitmap becomes indices of one byte.
#[inline]
pub(super) const fn as_bytes(layout: PixelLayout) -> PixelLayout {
    match (layout.bits_per_pixel(), layout.class()) {
        (1, Class::Stencil) => const { gl_layout(Format::StencilIndex, Type::UnsignedByte) },
        (1, _) => const { gl_layout(Format::ColorIndex, Type::UnsignedByte) },
        _ => layout,
    }
}

/// As `convert_rows`, where either image is a bitmap.
pub(super) fn convert_bit_rows(
    (source, from): (&[u8], &Grid),
    (target, to): (&mut [u8], &Grid),
    convert: &dyn Fn(Run<'_>),
) {
    let (mut read, mut written) = ([0; CHUNK], [0; CHUNK]);
    let width = to.extent.width() as usize;
    each_row(to, |row| {
        let (source, target) = (&source[from.row(row)], &mut target[to.row(row)]);
        let [left, y] = pattern_position(to, row[0]);
        for x in (0..width).step_by(CHUNK) {
            let count = CHUNK.min(width - x);
            let position = [left.wrapping_add(x as u32), y];
            let byte_of = |grid: &Grid| x / 8 * usize::from(grid.bits_per_pixel);
            let mut source = &source[byte_of(from)..];
            if from.bits_per_pixel == 1 {
                unpack(source, from, &mut read[..count.next_multiple_of(8)]);
                source = &read;
            }
            if to.bits_per_pixel == 1 {
                convert(Run::new(source, &mut written, count).at(position));
                pack(&written, count, &mut target[byte_of(to)..], to);
            } else {
                convert(Run::new(source, &mut target[byte_of(to)..], count).at(position));
            }
        }
    });
}

/// Between a bitmap's bit order and least significant bit first.
fn in_order(byte: u8, grid: &Grid) -> u8 {
    if grid.lsb_first {
        byte
    } else {
        byte.reverse_bits()
    }
}

const LOW_BIT_OF_EACH_BYTE: u64 = u64::from_le_bytes([1; 8]);

fn unpack(bits: &[u8], grid: &Grid, pixels: &mut [u8]) {
    for (i, eight) in pixels.as_chunks_mut::<8>().0.iter_mut().enumerate() {
        let pair =
            [bits[i], bits.get(i + 1).copied().unwrap_or(0)].map(|byte| in_order(byte, grid));
        let byte = (u16::from_le_bytes(pair) >> grid.first_bit) as u8;
        // Byte n of the word keeps bit n, and adding 0x7F carries that to the byte's top.
        let picked = (u64::from(byte) * LOW_BIT_OF_EACH_BYTE) & 0x8040_2010_0804_0201;
        *eight = ((picked + 0x7F * LOW_BIT_OF_EACH_BYTE) >> 7 & LOW_BIT_OF_EACH_BYTE).to_le_bytes();
    }
}

/// Writes the low bit of `count` pixels, and leaves every other bit as it is.
fn pack(pixels: &[u8; CHUNK], count: usize, bits: &mut [u8], grid: &Grid) {
    for (i, eight) in pixels.as_chunks::<8>().0[..count.div_ceil(8)]
        .iter()
        .enumerate()
    {
        // The product moves the low bit of byte n to bit 56 + n.
        let byte = (u64::from_le_bytes(*eight) & LOW_BIT_OF_EACH_BYTE)
            .wrapping_mul(0x0102_0408_1020_4080)
            >> 56;
        let used = (1_u16 << (count - 8 * i).min(8)) - 1;
        let values = ((byte as u16 & used) << grid.first_bit).to_le_bytes();
        let masks = (used << grid.first_bit).to_le_bytes();
        for ((target, value), mask) in bits[i..].iter_mut().zip(values).zip(masks) {
            *target = *target & !in_order(mask, grid) | in_order(value, grid);
        }
    }
}

/// Passes each byte of a bitmap through `edit`, and keeps the result for the view's own bits.
pub(super) fn edit_bits(bytes: &mut [u8], grid: &Grid, edit: impl Fn(u8) -> u8) {
    let end = u64::from(grid.first_bit) + u64::from(grid.extent.width());
    let after_last = (end.next_multiple_of(8) - end) as u32;
    each_row(grid, |row| {
        let row = &mut bytes[grid.row(row)];
        let last = row.len() - 1;
        for (i, byte) in row.iter_mut().enumerate() {
            let from_first = if i == 0 { 0xFF << grid.first_bit } else { 0xFF };
            let to_last = if i == last { 0xFF >> after_last } else { 0xFF };
            let own = in_order(from_first & to_last, grid);
            *byte = *byte & !own | edit(*byte) & own;
        }
    });
}
