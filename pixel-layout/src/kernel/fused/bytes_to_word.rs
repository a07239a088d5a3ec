//! Four bytes, to unsigned normalised fields in a word of up to 32 bits.
//!
//! The even bytes of a pixel are one pair of 16-bit lanes and the odd bytes another. A rounding
//! multiplication scales each byte, and a dot product with the fields' places joins each pair. For
//! 5_6_5, red of 200 gives `(200 × 3984 + 2^14) >> 15`, or 24, which is multiplied by 2^11.
//!
//! For bitwise rounding the multiplication is by 257, which repeats the byte, and drops the fraction.

use super::in_each_lane;
use crate::Field;
use crate::kernel::field::{map, repeated};
use crate::kernel::instructions::{
    ZERO, byte_dot_products, dot_products, load, mul_high, mul_scale, narrow_four, scale_factors,
    shuffle, store,
};
use crate::kernel::{Call, Gather, Loop};
use crate::scalar::stage::DITHER_RANKS;
use crate::scalar::{each, few, low_bits};
use fearless_simd::prelude::*;

/// The arrays of four have an entry for each byte of a pixel, after `gather`.
#[derive(Clone, Copy)]
pub(crate) struct BytesToWord {
    width: u8,
    gather: Gather,
    /// `(2^bits − 1) / 255` is `factor × fraction / 2^15`.
    factors: [u8; 4],
    fractions: [u16; 4],
    /// The value of each field's lowest bit, within its pair.
    places: [u16; 4],
    /// Where the pair of the odd bytes lies in a long word.
    odd_shift: u8,
    constant: u32,
}

/// By width, the least factor below 128 with which some fraction is exact for every byte, and that fraction.
const SCALES: [Option<(u8, u16)>; 15] = {
    const fn search(unit: u32) -> Option<(u8, u16)> {
        each!(factor in unit.div_ceil(255)..128 => {
            let nearest = ((unit << 15) + 255 * factor / 2) / (255 * factor);
            let fraction = if nearest < 0x7FFF { nearest } else { 0x7FFF };
            let mut byte = 256;
            while byte > 0 && ((byte - 1) * factor * fraction + (1 << 14)) >> 15 == ((byte - 1) * unit + 127) / 255 {
                byte -= 1;
            }
            if byte == 0 {
                return Some((factor as u8, fraction as u16));
            }
        });
        None
    }
    let mut scales = [None; 15];
    each!(bits in 1..15 => { scales[bits] = search(low_bits(bits as u32)) });
    scales
};

/// The factor and the fraction for a field of `bits` bits.
const fn scale_to(bits: u32, is_bitwise: bool) -> Option<(u8, u16)> {
    match (bits, is_bitwise) {
        (..=7, true) => Some((1, 257 << bits)),
        (..=13, true) => Some((1 << (bits - 7), 257 << 7)),
        (..=14, false) => SCALES[bits as usize],
        _ => None,
    }
}

impl BytesToWord {
    const fn empty(width: usize, constant: u32) -> Self {
        Self {
            width: width as u8,
            gather: Gather {
                size: 4,
                bytes: [ZERO; 4],
            },
            factors: [0; 4],
            fractions: [0; 4],
            places: [0; 4],
            odd_shift: 0,
            constant,
        }
    }

    /// To a word of one or two bytes. `fields` has the field of each byte after `gather`, and `dithers`
    /// applies to every field that loses precision.
    pub(crate) const fn short(
        gather: Gather,
        fields: [Option<Field>; 4],
        width: usize,
        constant: u32,
        dithers: bool,
        is_bitwise: bool,
    ) -> Option<Loop> {
        let mut settings = Self {
            gather,
            ..Self::empty(width, constant)
        };
        few!(byte in 0..4 => {
            let Some(field) = fields[byte] else { continue };
            let (..=7, Some((1, fraction))) = (field.bits() - !dithers as u32, scale_to(field.bits(), is_bitwise && !dithers)) else { return None };
            settings.factors[byte] = low_bits(field.bits()) as u8;
            // The top bits of an odd byte are those of its lane, so it needs no shift.
            let fraction = if is_bitwise && byte % 2 == 1 { 1 << field.bits() } else { fraction };
            (settings.fractions[byte], settings.places[byte]) = (fraction, 1 << field.offset());
        });
        let kernel = match (dithers, gather.is_none(), is_bitwise) {
            (false, true, false) => entry!(BytesToWord, short::<_, false, false>),
            (false, false, false) => entry!(BytesToWord, short::<_, true, false>),
            (false, true, true) => entry!(BytesToWord, short::<_, false, true>),
            (false, false, true) => entry!(BytesToWord, short::<_, true, true>),
            (true, true, _) => entry!(BytesToWord, dithered::<_, false>),
            (true, false, _) => entry!(BytesToWord, dithered::<_, true>, up to AVX2),
        };
        Some(Loop::BytesToWord(kernel, settings))
    }

    /// To a word of four bytes. `fields` has each field with the source's byte for it.
    pub(crate) const fn long(
        fields: &[(Field, u8)],
        constant: u32,
        is_bitwise: bool,
    ) -> Option<Loop> {
        let (mut settings, mut sorted) = (Self::empty(4, constant), [None; 4]);
        few!(i in 0..fields.len() => {
            let mut rank = 0;
            few!(other in 0..fields.len() => { rank += (fields[other].0.offset() < fields[i].0.offset()) as usize });
            sorted[rank] = Some(fields[i]);
        });
        // The lowest fields make the even pair, as long as the signed dot product can reach them.
        let (mut pair, mut side) = (0, 0);
        few!(rank in 0..fields.len() => {
            let Some((field, byte)) = sorted[rank] else { break };
            if pair == 0 && (side == 2 || field.offset() > 14) {
                (pair, side, settings.odd_shift) = (1, 0, field.offset() as u8);
            }
            let place = field.offset() - settings.odd_shift as u32;
            if side == 2 || place > 14 || field.bits() > 14 {
                return None;
            }
            let (Some(scale), lane) = (scale_to(field.bits(), is_bitwise), pair + 2 * side) else { return None };
            (settings.factors[lane], settings.fractions[lane]) = scale;
            (settings.gather.bytes[lane], settings.places[lane]) = (byte, 1 << place);
            side += 1;
        });
        let kernel = match is_bitwise {
            true => entry!(BytesToWord, long::<_, true>),
            false => entry!(BytesToWord, long::<_, false>),
        };
        Some(Loop::BytesToWord(kernel, settings))
    }

    /// The factors of the even and of the odd bytes, with zeros for the others.
    #[inline(always)]
    fn byte_factors<S: Simd>(&self, simd: S) -> [S::u16s; 2] {
        let all: S::u16s = S::u32s::splat(simd, u32::from_le_bytes(self.factors)).bitcast();
        [all & 0x00FF, all & 0xFF00]
    }

    /// Runs a loop to short words. `scale` gives the fields of the even and the odd bytes of vector `i`.
    #[inline(always)]
    fn run_short<S: Simd, const GATHERS: bool>(
        &self,
        simd: S,
        call: Call<'_>,
        scale: impl Fn(usize, S::u16s) -> [S::u16s; 2],
    ) {
        let (places, len, width) = (pairs(simd, self.places), S::u8s::LEN, self.width);
        let constant = S::u32s::splat(simd, repeated(self.constant, width.into())).to_bytes();
        self.gather.each_batch::<S, GATHERS>(
            simd,
            call,
            width,
            #[inline(always)]
            |pixels, target| {
                // A place of 2^15 counts as negative, which changes none of the low 16 bits.
                let words @ [a, b, c, d] = map!(i in [0, 1, 2, 3] => {
                    let [even, odd] = scale(i, pixels[i].bitcast());
                    dot_products::<S>(even, places[0]) + dot_products::<S>(odd, places[1])
                });
                if target.len() == 2 * len {
                    store::<S>(a.narrow(b).to_bytes() | constant, target);
                    store::<S>(c.narrow(d).to_bytes() | constant, &mut target[len..]);
                } else {
                    store::<S>(narrow_four(simd, words) | constant, target);
                }
            },
        );
    }
}

/// The entries of the even bytes in each pair of lanes, and those of the odd bytes.
#[inline(always)]
fn pairs<S: Simd>(simd: S, [a, b, c, d]: [u16; 4]) -> [S::u16s; 2] {
    let pair = inlined!(|low: u16, high: u16| S::u32s::splat(
        simd,
        u32::from(low) | u32::from(high) << 16
    )
    .bitcast());
    [pair(a, c), pair(b, d)]
}

#[inline(always)]
fn short<S: Simd, const GATHERS: bool, const BITWISE: bool>(
    simd: S,
    settings: &BytesToWord,
    call: Call<'_>,
) {
    let fractions = pairs(simd, settings.fractions);
    let [even, odd] = scale_factors::<_, BITWISE>(&fractions);
    settings.run_short::<S, GATHERS>(
        simd,
        call,
        #[inline(always)]
        |_, bytes| {
            [
                mul_scale::<S, BITWISE>(simd, bytes & 0xFF, *even),
                mul_scale::<S, BITWISE>(simd, if BITWISE { bytes } else { bytes >> 8 }, *odd),
            ]
        },
    );
}

/// For each row of the dither pattern and enough columns, twice: `255 × (rank + 1/2) / 64`, rounded up.
///
/// With a threshold `t`, `(byte × unit + t) × 257 >> 16` is `byte × unit / 255 + (rank + 1/2) / 64`, rounded down.
static THRESHOLDS: [[[u16; 2]; 32]; 8] = {
    let mut thresholds = [[[0; 2]; 32]; 8];
    each!(y in 0..8 => { each!(x in 0..32 => { thresholds[y][x] = [255 * (2 * DITHER_RANKS[y][x % 8] as u16 + 1) / 128 + 1; 2] }) });
    thresholds
};

#[inline(always)]
fn dithered<S: Simd, const GATHERS: bool>(simd: S, settings: &BytesToWord, call: Call<'_>) {
    let [x, y] = call.position.map(|place| place as usize % 8);
    let row: &[u8] = bytemuck::cast_slice(&THRESHOLDS[y][x..][..24]);
    let thresholds =
        map!(i in [0, 1, 2, 3] => load::<S, S::u16s>(simd, &row[i * S::u8s::LEN % 32..]));
    let [even, odd] = settings.byte_factors(simd);
    settings.run_short::<S, GATHERS>(
        simd,
        call,
        #[inline(always)]
        |i, bytes| {
            let scaled = inlined!(|units| mul_high(
                simd,
                byte_dot_products(simd, bytes, units) + thresholds[i],
                S::u16s::splat(simd, 257)
            ));
            [scaled(even), scaled(odd)]
        },
    );
}

#[inline(always)]
fn long<S: Simd, const BITWISE: bool>(simd: S, &settings: &BytesToWord, call: Call<'_>) {
    let gather = in_each_lane(simd, settings.gather.bytes);
    let factors = settings.byte_factors(simd);
    let fractions = pairs(simd, settings.fractions);
    let places = pairs(simd, settings.places);
    let len = 4 * call.pixels;
    let fractions = scale_factors::<_, BITWISE>(&fractions);
    super::each_vector(
        simd,
        call,
        len,
        #[inline(always)]
        |pixels| {
            let bytes = shuffle::<S, _>(pixels, gather);
            let pair = inlined!(|i: usize| dot_products::<S>(
                mul_scale::<S, BITWISE>(
                    simd,
                    byte_dot_products(simd, bytes, factors[i]),
                    fractions[i]
                ),
                places[i]
            ));
            (pair(0) | (pair(1) << u32::from(settings.odd_shift)) | settings.constant).to_bytes()
        },
    );
}
