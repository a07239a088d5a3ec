//! A word of up to 32 bits, to four channels of 8 or 16 bits.
//!
//! Each channel has a 16-bit lane, which takes the two bytes that hold its field. One multiplication
//! scales the masked field and leaves a fraction, wherever the field lies, and a second rounds. Sixteen
//! bits are the field, lifted, plus the field rescaled to the bits that remain. Tests show it exact for
//! all widths, places and codes.

use crate::kernel::field::{each_batch, load_batch};
use crate::kernel::instructions::{
    ZERO, deal_halves, mul_high, mul_round, narrow_segments, repeat, shuffle, store, unhoisted,
};
use crate::kernel::{Call, Loop};
use crate::scalar::normalized::repeater;
use crate::scalar::{each, few, low_bits};
use crate::{Field, PixelLayout};
use fearless_simd::prelude::*;
use pixel_layout_core::__private::memory_byte;

/// The arrays have an entry for each channel of the target.
#[derive(Clone, Copy)]
pub(crate) struct WordToChannels {
    width: u8,
    bytes: [[u8; 2]; 4],
    lifts: [u16; 4],
    masks: [u16; 4],
    factors: [u16; 4],
    rounders: [u16; 4],
    constants: [u16; 4],
}

impl WordToChannels {
    /// Each channel has a field of `source`, or else a constant. The pixels lie in words of `width` bytes.
    pub(crate) const fn pass(
        source: &PixelLayout,
        width: usize,
        fields: [Option<Field>; 4],
        constants: [u16; 4],
        is_wide: bool,
        is_bitwise: bool,
    ) -> Option<Loop> {
        let mut settings = Self {
            width: width as u8,
            bytes: [[ZERO; 2]; 4],
            lifts: [0; 4],
            masks: [0; 4],
            factors: [0; 4],
            rounders: [0; 4],
            constants,
        };
        few!(i in 0..4 => {
            let Some(field) = fields[i] else { continue };
            let (byte, bits, reach) = (field.offset() as usize / 8, field.bits(), field.offset() % 8 + field.bits());
            // A field within one byte takes the lane's high byte.
            let top = if reach > 8 { reach } else { reach + 8 };
            if top > 16 || bits > 15 || !is_wide && top == 9 {
                return None;
            }
            settings.bytes[i] = [memory_byte(source, byte) as u8, memory_byte(source, byte + (reach > 8) as usize) as u8];
            let (rescaled, new_top) = if is_wide { (16 - bits, 16) } else { (8, top) };
            settings.lifts[i] = 1 << (new_top - top);
            settings.masks[i] = (low_bits(bits) << (new_top - bits)) as u16;
            settings.factors[i] = (((low_bits(rescaled) << (15 - rescaled + bits)) + low_bits(bits) / 2) / low_bits(bits)) as u16;
            // The product has `new_top − rescaled − 1` bits of fraction. A single bit leaves none, and takes
            // the factor −1: the sum then saturates, as it should.
            settings.rounders[i] = 1 << (16 + rescaled - new_top);
            if is_bitwise && bits > 2 {
                // The product is then the repeated bits, which the largest rounder leaves as they are. For one
                // or two bits, the nearest value is the same.
                settings.factors[i] = repeater(bits, rescaled, 16 + rescaled - new_top) as u16;
                settings.rounders[i] = i16::MAX as u16;
            }
        });
        let kernel = match is_wide {
            true => entry!(WordToChannels, to_words),
            false => entry!(WordToChannels, to_bytes),
        };
        Some(Loop::WordToChannels(kernel, settings))
    }

    /// The shuffles that give lanes to the first and to the last two pixels of a segment.
    #[inline(always)]
    fn gathers<S: Simd>(&self, simd: S) -> [S::u8s; 2] {
        let first = repeat::<S, S::u8s>(simd, &[self.bytes; 2])
            + repeat::<S, S::u8s>(simd, &[[0_u8; 8], [4; 8]]);
        [first, first + 8]
    }
}

#[inline(always)]
fn for_each_pixel<S: Simd>(simd: S, channels: [u16; 4]) -> S::u16s {
    repeat(simd, &[channels; 2])
}

#[inline(always)]
fn to_bytes<S: Simd>(simd: S, settings: &WordToChannels, call: Call<'_>) {
    let gathers = settings.gathers(simd);
    let factors = for_each_pixel(simd, settings.factors);
    let masks = for_each_pixel(simd, settings.masks);
    let rounders = for_each_pixel(simd, settings.rounders);
    let factors = unhoisted(&factors);
    let constants = for_each_pixel(simd, settings.constants);
    let constants = narrow_segments(simd, constants, constants);
    each_batch::<S>(
        call,
        [settings.width, 4],
        #[inline(always)]
        |source, target| {
            let (factors, words) = (*factors, load_batch(simd, source));
            each!(i in 0..4 => {
                let fields = inlined!(|half: usize| shuffle::<S, S::u16s>(words[i], gathers[half]) & masks);
                let scaled = inlined!(|half| mul_round(simd, mul_high(simd, fields(half), factors), rounders));
                store::<S>(narrow_segments(simd, scaled(0), scaled(1)) | constants, &mut target[i * S::u8s::LEN..]);
            });
        },
    );
}

#[inline(always)]
fn to_words<S: Simd>(simd: S, settings: &WordToChannels, call: Call<'_>) {
    let gathers = settings.gathers(simd);
    let factors = for_each_pixel(simd, settings.factors);
    let masks = for_each_pixel(simd, settings.masks);
    let rounders = for_each_pixel(simd, settings.rounders);
    let lifts = for_each_pixel(simd, settings.lifts);
    let constants = for_each_pixel(simd, settings.constants);
    let factors = unhoisted(&factors);
    each_batch::<S>(
        call,
        [settings.width, 8],
        #[inline(always)]
        |source, target| {
            let (factors, words) = (*factors, load_batch(simd, source));
            each!(i in 0..4 => {
                let words = deal_halves(simd, words[i].to_bytes());
                each!(half in 0..2 => {
                    let top = (shuffle::<S, S::u16s>(words, gathers[half]) * lifts) & masks;
                    let channels = top.saturating_add(mul_round(simd, mul_high(simd, top, factors), rounders));
                    store::<S>(channels | constants, &mut target[(2 * i + half) * S::u8s::LEN..]);
                });
            });
        },
    );
}
