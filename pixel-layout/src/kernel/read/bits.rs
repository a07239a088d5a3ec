//! A bit stream, to a word for each pixel.
//!
//! Eight pixels of `n` bits are a window of `n` bytes. Each gets a 16-bit lane with the two bytes that
//! hold it, a multiplication lifts it to the lane's top, and one shift brings all down. For `l12` that is
//! `12 3A BC` → `0x123A, 0x3ABC` → `0x123A, 0xABC0` → `0x123, 0xABC`. Pixels of up to four bits go in
//! pairs, which end as a lane's two bytes.

use crate::kernel::instructions::{repeat, shuffle};
use crate::kernel::windows::each_window;
use crate::kernel::{Call, Loop};
use crate::scalar::{self, Side, low_bits};
use fearless_simd::prelude::*;

/// The bytes of the word that a pixel of `bits` bits becomes.
pub(crate) const fn word_size(bits: u32) -> usize {
    match bits {
        ..=4 => 1,
        5..=16 => 2,
        _ => 4,
    }
}

/// It overruns both slices.
pub(crate) const fn bits(bits: u32) -> Loop {
    Loop::ReadBits(read, bits as u8)
}

fn read(&bits: &u8, call: &mut Call<'_>) {
    let Side {
        first_bit,
        lsb_first,
        ..
    } = call.context.sides[0];
    // Pixels begin at multiples of this many bits, so the latest begins that far from its byte's end.
    let grain = 1 << (bits | first_bit | 8).trailing_zeros();
    if 8 - grain + bits <= 16 {
        return entry!(u8, in_lanes)(&bits, call);
    }
    for (x, word) in
        (0..call.pixels as u64).zip(call.output.chunks_exact_mut(word_size(bits.into())))
    {
        let pixel = scalar::bits::read(
            call.input,
            u64::from(first_bit) + x * u64::from(bits),
            bits.into(),
            lsb_first,
        );
        word.iter_mut()
            .zip(pixel.to_le_bytes())
            .for_each(|(byte, value)| *byte = value);
    }
}

#[inline(always)]
fn in_lanes<S: Simd>(simd: S, &bits: &u8, call: Call<'_>) {
    let (
        Side {
            first_bit,
            lsb_first,
            ..
        },
        bits,
    ) = (call.context.sides[0], u32::from(bits));
    let (size, mask) = (word_size(bits), low_bits(bits) as u16);
    let lane_bits = (bits * 2 / size as u32) as u16;
    let starts = repeat::<S, S::u16s>(simd, &[0_u16, 1, 2, 3, 4, 5, 6, 7]) * lane_bits
        + u16::from(first_bit);
    let (bytes, within) = ((starts >> 3) * 0x0101, starts & 7);
    // A lane's low byte is the earlier one only if the row is little-endian.
    let (indices, lifts) = if lsb_first {
        (
            bytes + 0x0100,
            S::u16s::splat(simd, 16 - lane_bits) - within,
        )
    } else {
        (bytes + 0x0001, within)
    };
    // Looked up at `n` and at `n + 8` modulo 16, these are the low and the high byte of 2^n.
    let powers: S::u8s = repeat(
        simd,
        &[1_u8, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0],
    );
    let factors: S::u16s = shuffle::<S, _>(powers, ((lifts * 0x0101 + 0x0800) & 0x0F0F).to_bytes());
    // The shifts that bring a lane's first pixel to its low byte, and a second one to its high byte.
    let (first, second, second_mask) = match (size, lsb_first) {
        (1, false) => (16 - bits, 8 - 2 * bits, mask << 8),
        (1, true) => (16 - 2 * bits, 8 - bits, mask << 8),
        _ => (16 - bits, 0, 0),
    };
    let len = size * call.pixels;
    each_window(
        simd,
        call,
        len,
        [lane_bits.into(), 16],
        indices.to_bytes(),
        #[inline(always)]
        |lanes| {
            let tops = S::u16s::from_bytes(lanes) * factors;
            (((tops >> first) & mask) | ((tops >> second) & second_mask)).to_bytes()
        },
    );
}
