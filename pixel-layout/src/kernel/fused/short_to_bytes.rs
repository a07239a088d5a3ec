//! A 16-bit word of three or four narrow fields, to four bytes.
//!
//! Each field is shifted until its top is at bit 9 to 11 and masked, and one rounding multiplication
//! gives its byte. Five bits of 3 at bit 4: `(48 × 16845 + 2^14) >> 15` is 25. The two highest fields move
//! down and the others up. Tests show it exact for all widths, places and codes.

use crate::Field;
use crate::kernel::field::{each_batch, map};
use crate::kernel::instructions::{
    deal_halves, load, mul_scale, narrow_segments, repeat, scale_factors, shuffle, store,
    unzip_segments,
};
use crate::kernel::{Call, Kernel, Loop};
use crate::scalar::normalized::repeater;
use crate::scalar::{each, low_bits};
use fearless_simd::prelude::*;

/// The arrays go from the highest field to the lowest.
#[derive(Clone, Copy)]
pub(crate) struct ShortToBytes {
    shifts: [u8; 4],
    masks: [u16; 4],
    factors: [u16; 4],
    /// Takes the place of a missing fourth field.
    constant: u16,
    /// For each byte of the target, the rank of its field.
    order: [u8; 4],
}

impl ShortToBytes {
    /// Each byte of the target has a field, or else a constant.
    pub(crate) const fn pass(
        fields: [Option<Field>; 4],
        constants: [u16; 4],
        is_bitwise: bool,
    ) -> Option<Loop> {
        let mut settings = Self {
            shifts: [0; 4],
            masks: [0; 4],
            factors: [0; 4],
            constant: 0,
            order: [0; 4],
        };
        let mut count = 0;
        each!(byte in 0..4 => {
            let Some(field) = fields[byte] else {
                (settings.constant, settings.order[byte]) = (constants[byte], 3);
                continue;
            };
            let mut rank = 0;
            each!(other in 0..4 => {
                if let Some(above) = fields[other] {
                    rank += (above.offset() > field.offset() || above.offset() == field.offset() && other < byte) as usize;
                }
            });
            let (bits, top) = (field.bits(), field.offset() + field.bits());
            let new_top = if rank < 2 || top < 9 { 9 } else { top };
            if bits > 8 || new_top > 11 || rank < 2 && top < 9 {
                return None;
            }
            settings.shifts[rank] = new_top.abs_diff(top) as u8;
            settings.masks[rank] = (low_bits(bits) << (new_top - bits)) as u16;
            settings.factors[rank] = if is_bitwise {
                repeater(bits, 8, 16 + 8 - new_top) as u16
            } else {
                (((255 << (15 - new_top + bits)) + low_bits(bits) / 2) / low_bits(bits)) as u16
            };
            settings.order[byte] = rank as u8;
            count += 1;
        });
        let kernel: Kernel<Self> = match (count, is_bitwise) {
            (3, false) => entry!(ShortToBytes, widen::<_, 3, false>),
            (4, false) => entry!(ShortToBytes, widen::<_, 4, false>),
            (3, true) => entry!(ShortToBytes, widen::<_, 3, true>),
            (4, true) => entry!(ShortToBytes, widen::<_, 4, true>),
            _ => return None,
        };
        Some(Loop::ShortToBytes(kernel, settings))
    }
}

#[inline(always)]
fn widen<S: Simd, const FIELDS: usize, const BITWISE: bool>(
    simd: S,
    &settings: &ShortToBytes,
    call: Call<'_>,
) {
    let len = S::u8s::LEN;
    // Before the last shuffle, a segment has a run of four bytes for each field of four pixels.
    let order = S::u32s::splat(simd, u32::from_le_bytes(settings.order) << 2).to_bytes()
        + repeat::<S, S::u8s>(simd, &[0_u32, 0x0101_0101, 0x0202_0202, 0x0303_0303]);
    let factors = map!(factor in settings.factors => S::u16s::splat(simd, factor));
    let factors = scale_factors::<_, BITWISE>(&factors);
    each_batch::<S>(
        call,
        [2, 4],
        #[inline(always)]
        |source, target| {
            for (source, target) in source
                .chunks_exact(len)
                .zip(target.chunks_exact_mut(2 * len))
            {
                let words: S::u16s = deal_halves(simd, load(simd, source)).bitcast();
                let mut bytes = [S::u16s::splat(simd, settings.constant); 4];
                for (rank, byte) in bytes[..FIELDS].iter_mut().enumerate() {
                    let shift = u32::from(settings.shifts[rank]);
                    let moved = if rank < 2 {
                        words >> shift
                    } else {
                        words << shift
                    };
                    *byte =
                        mul_scale::<S, BITWISE>(simd, moved & settings.masks[rank], factors[rank]);
                }
                let (upper, lower) = (
                    narrow_segments(simd, bytes[0], bytes[1]),
                    narrow_segments(simd, bytes[2], bytes[3]),
                );
                store::<S>(
                    shuffle::<S, S::u8s>(unzip_segments::<S, false>(simd, upper, lower), order),
                    target,
                );
                store::<S>(
                    shuffle::<S, S::u8s>(unzip_segments::<S, true>(simd, upper, lower), order),
                    &mut target[len..],
                );
            }
        },
    );
}
