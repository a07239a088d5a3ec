//! A 16-bit word of three or four narrow fields, to three or four bytes.
//!
//! Each field is shifted until its top is at bit 9 to 11 and masked, and one rounding multiplication
//! gives its byte. Five bits of 3 at bit 4: `(48 × 16845 + 2^14) >> 15` is 25. The two highest fields move
//! down and the others up. Tests show it exact for all widths, places and codes.

use crate::kernel::bundles::Bundles;
use crate::kernel::field::map;
use crate::kernel::instructions::{
    SEGMENT, deal_halves, load, mul_scale, narrow_segments, repeat, scale_factors, unzip_segments,
};
use crate::kernel::{Call, Kernel, Loop};
use crate::scalar::normalized::repeater;
use crate::scalar::{each, few, low_bits};
use crate::{Field, Rounding};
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
    /// Each byte of the target has a field, or else a constant. Three bytes need three fields, and overrun.
    pub(crate) const fn pass(
        fields: [Option<Field>; 4],
        constants: [u16; 4],
        size: usize,
        rounding: Rounding,
    ) -> Option<Loop> {
        let mut settings = Self {
            shifts: [0; 4],
            masks: [0; 4],
            factors: [0; 4],
            constant: 0,
            order: [0; 4],
        };
        let mut count = 0;
        few!(byte in 0..4 => {
            let Some(field) = fields[byte] else {
                (settings.constant, settings.order[byte]) = (constants[byte], 3);
                continue;
            };
            let mut rank = 0;
            few!(other in 0..4 => {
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
            settings.factors[rank] = match rounding {
                Rounding::Nearest => (((255 << (15 - new_top + bits)) + low_bits(bits) / 2) / low_bits(bits)) as u16,
                Rounding::Bitwise => repeater(bits, 8, 16 + 8 - new_top) as u16,
                Rounding::Shift => 1 << (16 + 8 - new_top),
                // What a factor that is rounded up adds must not reach the next code.
                Rounding::Truncate if bits + new_top > 16 => return None,
                Rounding::Truncate => (255_u32 << (16 - new_top + bits)).div_ceil(low_bits(bits)) as u16,
            };
            settings.order[byte] = rank as u8;
            count += 1;
        });
        let kernel: Kernel<Self> = match (count, size, !matches!(rounding, Rounding::Nearest)) {
            (3, 3, false) => entry!(ShortToBytes, widen::<_, 3, 3, false>),
            (3, 4, false) => entry!(ShortToBytes, widen::<_, 3, 4, false>),
            (4, 4, false) => entry!(ShortToBytes, widen::<_, 4, 4, false>),
            (3, 3, true) => entry!(ShortToBytes, widen::<_, 3, 3, true>),
            (3, 4, true) => entry!(ShortToBytes, widen::<_, 3, 4, true>),
            (4, 4, true) => entry!(ShortToBytes, widen::<_, 4, 4, true>),
            _ => return None,
        };
        Some(Loop::ShortToBytes(kernel, settings))
    }
}

#[inline(always)]
fn widen<S: Simd, const FIELDS: usize, const SIZE: usize, const BITWISE: bool>(
    simd: S,
    &settings: &ShortToBytes,
    call: Call<'_>,
) {
    // Before the last shuffle, a segment has a run of four bytes for each field of four pixels.
    let mut order = [0; SEGMENT];
    each!(byte in 0..4 * SIZE => { order[byte] = 4 * settings.order[byte % SIZE] + (byte / SIZE) as u8 });
    let bundles = Bundles::new(simd, repeat(simd, &order), [SEGMENT, 4 * SIZE]);
    let len = S::u8s::LEN;
    let factors = map!(factor in settings.factors => S::u16s::splat(simd, factor));
    let factors = scale_factors::<_, BITWISE>(&factors);
    let reach = SIZE * call.pixels + bundles.lens(2)[0] - bundles.lens(2)[1];
    let (mut input, mut output) = (&call.input[..2 * call.pixels], &mut call.output[..reach]);
    while input.len() >= len && output.len() >= 2 * len {
        let words: S::u16s = deal_halves(simd, load(simd, input)).bitcast();
        let mut bytes = [S::u16s::splat(simd, settings.constant); 4];
        each!(rank in 0..FIELDS => {
            let shift = u32::from(settings.shifts[rank]);
            let moved = if rank < 2 { words >> shift } else { words << shift };
            bytes[rank] = mul_scale::<S, BITWISE>(simd, moved & settings.masks[rank], factors[rank]);
        });
        let upper = narrow_segments(simd, bytes[0], bytes[1]);
        let lower = narrow_segments(simd, bytes[2], bytes[3]);
        let first = unzip_segments::<S, false>(simd, upper, lower);
        bundles.write(bundles.shuffle(simd, first), output, 0);
        let second = unzip_segments::<S, true>(simd, upper, lower);
        bundles.write(bundles.shuffle(simd, second), output, 1);
        (input, output) = (&input[len..], &mut output[bundles.lens(2)[1]..]);
    }
}
