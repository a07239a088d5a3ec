//! A word for each pixel, to a bit stream.

use crate::kernel::{Call, Loop};
use crate::scalar::{self, Side};

/// For pixels of `bits` bits in the smallest words that hold them, with zeros above.
pub(crate) const fn bits(bits: u32) -> Loop {
    Loop::WriteBits(write, bits as u8)
}

fn write(&bits: &u8, call: &mut Call<'_>) {
    match bits {
        ..8 => one_by_one::<1>(bits.into(), call),
        8..16 => one_by_one::<2>(bits.into(), call),
        _ => one_by_one::<4>(bits.into(), call),
    }
}

/// Collects pixels in a register, and stores four bytes whenever it has them.
fn one_by_one<const SIZE: usize>(bits: u32, call: &mut Call<'_>) {
    let Side {
        first_bit,
        lsb_first,
        ..
    } = call.context.sides[1];
    let (mut count, mut at) = (u32::from(first_bit), 0);
    let mut pending = if count == 0 {
        0
    } else {
        u64::from(scalar::bits::read(call.output, 0, count, lsb_first))
    };
    for word in &call.input.as_chunks::<SIZE>().0[..call.pixels] {
        let pixel = word
            .iter()
            .rfold(0, |pixel, &byte| pixel << 8 | u64::from(byte));
        pending = if lsb_first {
            pending | pixel << count
        } else {
            pending << bits | pixel
        };
        count += bits;
        if count >= 32 {
            count -= 32;
            let bytes = if lsb_first {
                (pending as u32).to_le_bytes()
            } else {
                ((pending >> count) as u32).to_be_bytes()
            };
            call.output[at..][..4].copy_from_slice(&bytes);
            pending >>= if lsb_first { 32 } else { 0 };
            at += 4;
        }
    }
    // A group is whole words, so what is left is as many bits as preceded the first pixel.
    if count > 0 {
        scalar::bits::write(&mut call.output[at..], 0, count, lsb_first, pending as u32);
    }
}
