//! Bit streams: pixels that follow each other without gaps.
//!
//! A row is one number: big-endian with its first pixel at the top, or with `lsb_first`
//! little-endian with its first pixel at the bottom.

use super::{few, low_bits};

/// The first and the last byte that a pixel touches, and the pixel's lowest bit in the number that the bytes form.
#[inline(always)]
pub(crate) const fn span(start: u64, bits: u32, lsb_first: bool) -> (usize, usize, u32) {
    let end = start + bits as u64;
    let shift = if lsb_first {
        start % 8
    } else {
        (8 - end % 8) % 8
    };
    ((start / 8) as usize, ((end - 1) / 8) as usize, shift as u32)
}

/// The pixel of `bits` bits that begins `start` bits into `row`.
#[inline]
pub(crate) fn read(row: &[u8], start: u64, bits: u32, lsb_first: bool) -> u32 {
    let (first, last, shift) = span(start, bits, lsb_first);
    let mut number = 0;
    few!(i in 0..last - first + 1 => {
        number |= (row[if lsb_first { first + i } else { last - i }] as u64) << (8 * i);
    });
    (number >> shift) as u32 & low_bits(bits)
}

/// Replaces the pixel that begins `start` bits into `row` by the low bits of `pixel`. No other bit changes.
#[inline]
pub(crate) fn write(row: &mut [u8], start: u64, bits: u32, lsb_first: bool, pixel: u32) {
    let (first, last, shift) = span(start, bits, lsb_first);
    let (mask, number) = ((low_bits(bits) as u64) << shift, (pixel as u64) << shift);
    few!(i in 0..last - first + 1 => {
        let (byte, own) = (&mut row[if lsb_first { first + i } else { last - i }], (mask >> (8 * i)) as u8);
        *byte = *byte & !own | (number >> (8 * i)) as u8 & own;
    });
}
