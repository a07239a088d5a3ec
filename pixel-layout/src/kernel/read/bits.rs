//! A bit stream, to a word for each pixel.
//!
//! Eight pixels of `n` bits are a bundle of `n` bytes. Each gets a 16-bit lane with the two bytes that
//! hold it, a multiplication lifts it to the lane's top, and one shift brings all down. For `l12` that is
//! `12 3A BC` → `0x123A, 0x3ABC` → `0x123A, 0xABC0` → `0x123, 0xABC`. A pixel that touches a third byte
//! gets its last bits from a second shuffle. Pixels of up to four bits go in pairs, which end as a lane's
//! two bytes.

use crate::kernel::bundles::each_bundle;
use crate::kernel::field::ShortScale;
use crate::kernel::instructions::{SEGMENT, mul_high, repeat, shuffle, unhoisted};
use crate::kernel::{Call, Kernel, Loop, Operands};
use crate::scalar::low_bits;
use fearless_simd::prelude::*;

/// The bytes of the word that a pixel of `bits` bits becomes.
pub(crate) const fn word_size(bits: u32) -> usize {
    match bits {
        ..=4 => 1,
        5..=16 => 2,
        _ => 4,
    }
}

/// Its loops overrun both slices.
#[derive(Clone, Copy)]
pub(crate) struct ReadBits {
    bits: u8,
    /// Whether a byte becomes its entry in the context's table.
    looks_up: bool,
    /// How the word is filled, if it is.
    widening: Option<ShortScale>,
}

impl ReadBits {
    /// To words with zeros above the pixel.
    pub(crate) const fn pass(bits: u32) -> Loop {
        Self::with(bits, false, None)
    }

    /// For pixels that become bytes: to their entries in a table of bytes.
    pub(crate) const fn looking_up(bits: u32) -> Loop {
        debug_assert!(word_size(bits) == 1);
        Self::with(bits, true, None)
    }

    /// For pixels that become bytes or 16-bit words and are one unsigned normalised field: to one that fills its word.
    pub(crate) const fn widening(bits: u32, rounding: crate::Rounding) -> Loop {
        debug_assert!(word_size(bits) <= 2);
        let rescale = ShortScale::new(bits, 8 * word_size(bits) as u32, rounding);
        Self::with(bits, false, Some(rescale))
    }

    const fn with(bits: u32, looks_up: bool, widening: Option<ShortScale>) -> Loop {
        let kernel: Kernel<Self> = match word_size(bits) {
            1 => entry!(ReadBits, to_bytes),
            2 => entry!(ReadBits, to_shorts),
            _ => to_longs,
        };
        let settings = Self {
            bits: bits as u8,
            looks_up,
            widening,
        };
        Loop::ReadBits(kernel, settings)
    }
}

const IN_ORDER: [u8; SEGMENT] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// Where the eight units of a bundle lie.
struct Places<S: Simd> {
    /// The indices of each unit's two most significant bytes, and of the one below them.
    upper: S::u8s,
    lowest: S::u8s,
    /// The powers of two that lift each unit to the top of its lane.
    lifts: S::u16s,
}

impl<S: Simd> Places<S> {
    #[inline(always)]
    fn new(simd: S, bits: u8, call: &Call<'_>) -> Self {
        let (side, bits) = (call.sides[0], u16::from(bits));
        let starts = repeat::<S, S::u16s>(simd, &[0_u16, 1, 2, 3, 4, 5, 6, 7]) * bits
            + u16::from(side.first_bit);
        // Bytes outside the bundle give bits below the unit, which nothing uses.
        let (top, step, lifts) = if side.lsb_first {
            let lasts = starts + (bits - 1);
            (lasts >> 3, 15, !lasts & 7)
        } else {
            (starts >> 3, 1, starts & 7)
        };
        let powers: S::u8s = repeat(
            simd,
            &[1_u8, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0],
        );
        Self {
            upper: ((top << 8) | ((top + step) & 15)).to_bytes(),
            lowest: (((top + 2 * step) & 15) | 0x8000).to_bytes(),
            lifts: shuffle::<S, _>(powers, (lifts | 0x0800).to_bytes()),
        }
    }
}

#[inline(always)]
fn to_bytes<S: Simd>(simd: S, settings: &ReadBits, call: Call<'_>) {
    let bits = u32::from(settings.bits);
    let mask = low_bits(settings.bits.into()) as u16;
    let places = Places::new(simd, 2 * settings.bits, &call);
    let table = call.context.table.filter(|_| settings.looks_up);
    let mut entries: S::u8s = repeat(simd, table.map_or(&IN_ORDER, |table| table.first_bytes()));
    if let Some(rescale) = settings.widening {
        let factor = S::u16s::splat(simd, rescale.factor);
        let widened = inlined!(|codes: S::u16s| {
            let tops = codes << (16 - bits);
            (tops >> 8) + rescale.rounded::<S>(mul_high(simd, tops, factor))
        });
        let pairs = S::u16s::from_bytes(entries);
        entries = (widened(pairs) | widened(pairs >> 8) << 8).to_bytes();
    }
    // The shifts that bring a lane's first pixel to its low byte, and the second to its high byte.
    let (first, second) = if call.sides[0].lsb_first {
        (16 - 2 * bits, 8 - bits)
    } else {
        (16 - bits, 8 - 2 * bits)
    };
    let len = call.pixels;
    each_bundle(
        simd,
        call,
        len,
        [2 * bits as usize, SEGMENT],
        places.upper,
        #[inline(always)]
        |lanes| {
            let tops = S::u16s::from_bytes(lanes) * places.lifts;
            let pixels = ((tops >> first) & mask) | ((tops >> second) & (mask << 8));
            shuffle::<S, _>(entries, pixels.to_bytes())
        },
    );
}

#[inline(always)]
fn to_shorts<S: Simd>(simd: S, &ReadBits { bits, widening, .. }: &ReadBits, call: Call<'_>) {
    let places = Places::new(simd, bits, &call);
    // Pixels begin at multiples of this many bits, so the latest begins that far from its byte's end.
    let grain = 1 << (bits | call.sides[0].first_bit | 8).trailing_zeros();
    let (touches_three, below) = (8 - grain + bits > 16, 16 - u32::from(bits));
    let factor = S::u16s::splat(simd, widening.map_or(0, |rescale| rescale.factor));
    let (factor, len) = (unhoisted(&factor), 2 * call.pixels);
    each_bundle(
        simd,
        call,
        len,
        [bits.into(), SEGMENT],
        repeat(simd, &IN_ORDER),
        #[inline(always)]
        |bundle| {
            let mut tops = shuffle::<S, S::u16s>(bundle, places.upper) * places.lifts;
            if touches_three {
                tops |= (shuffle::<S, S::u16s>(bundle, places.lowest) * places.lifts) >> 8;
            }
            let Some(rescale) = widening else {
                return (tops >> below).to_bytes();
            };
            tops &= u16::MAX << below;
            (tops + rescale.rounded::<S>(mul_high(simd, tops, *factor))).to_bytes()
        },
    );
}

/// One pixel at a time, out of the eight bytes from its first on.
fn to_longs(settings: &ReadBits, operands: &mut Operands<'_>) {
    let call = Call::from(operands);
    let (side, bits) = (call.sides[0], usize::from(settings.bits));
    let words = &mut call.output.as_chunks_mut::<4>().0[..call.pixels];
    // Eight pixels end where they began in their byte.
    for (group, words) in words.as_chunks_mut::<8>().0.iter_mut().enumerate() {
        let bundle = &call.input[group * bits..][..40];
        for (x, word) in words.iter_mut().enumerate() {
            let start = (usize::from(side.first_bit) + x * bits) % 256;
            let mut bytes = [0; 8];
            bytes.copy_from_slice(&bundle[start / 8..][..8]);
            let pixel = if side.lsb_first {
                u64::from_le_bytes(bytes) >> (start % 8)
            } else {
                u64::from_be_bytes(bytes) >> (64 - bits - start % 8)
            };
            *word = (pixel as u32 & low_bits(bits as u32)).to_le_bytes();
        }
    }
}
