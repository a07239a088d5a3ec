//! A word for each pixel, to a bit stream.
//!
//! Neighbours are multiplied and added into one 32-bit lane, which is then lifted to its place within a
//! byte. Only neighbouring lanes share a byte, so a shuffle of the even ones and one of the odd ones make
//! the stream. For `l10` that is `0x3FF, 0x001, 0x002, 0x003` → `0xFFC01, 0x00803` → `0xFFC010, 0x000803`
//! → `FF C0 10 00 00 | 00 00 00 08 03`. Pixels of under a byte are first joined in pairs.

use crate::kernel::field::ShortScale;
use crate::kernel::instructions::{
    SEGMENT, ZERO, byte_dot_products, dot_products, load, mul_high, mul_round, repeat, shuffle,
    unhoisted,
};
use crate::kernel::{Call, Kernel, Loop};
use crate::scalar::{self, each, low_bits};
use fearless_simd::prelude::*;

/// The bits of the widest pixel whose pair still fits its lane after the lift.
const WIDEST: usize = 14;

#[derive(Clone, Copy)]
pub(crate) struct WriteBits {
    bits: u8,
    /// How a word is narrowed, if each is one number that fills it.
    narrowing: Option<ShortScale>,
}

impl WriteBits {
    /// For pixels of `bits` bits in the smallest words that hold them, with zeros above.
    pub(crate) const fn pass(bits: u32) -> Loop {
        Self::with(bits, None)
    }

    /// For unsigned normalised numbers that fill words of one or two bytes, which it rounds.
    pub(crate) const fn narrowing(bits: u32, rounding: crate::Rounding) -> Loop {
        let scale = ShortScale::new(bits.next_multiple_of(8), bits, rounding);
        Self::with(bits, Some(scale))
    }

    /// Whether the loop for pixels of `bits` bits overruns its output.
    pub(crate) const fn overruns(bits: u32) -> bool {
        bits as usize <= WIDEST && !bits.is_power_of_two()
    }

    const fn with(bits: u32, narrowing: Option<ShortScale>) -> Loop {
        let kernel: Kernel<Self> = match bits as usize {
            1 => entry!(WriteBits, in_lanes::<_, 1, 2>),
            2 => entry!(WriteBits, in_lanes::<_, 1, 4>),
            4 => entry!(WriteBits, in_lanes::<_, 1, 8>),
            ..8 => entry!(WriteBits, in_lanes::<_, 1, SEGMENT>),
            8..=WIDEST => entry!(WriteBits, in_lanes::<_, 2, SEGMENT>),
            _ => |settings, operands| one_by_one(settings, &mut operands.into()),
        };
        let bits = bits as u8;
        Loop::WriteBits(kernel, Self { bits, narrowing })
    }
}

/// How the eight 16-bit lanes of a segment, with `n` bits in each, become `n` bytes.
#[derive(Clone, Copy)]
struct Compaction {
    lifts: [u32; 4],
    /// The indices for the even and for the odd pairs.
    shuffles: [[u8; SEGMENT]; 2],
}

/// By `lsb_first` and by `n`.
static COMPACTIONS: [[Compaction; WIDEST + 1]; 2] = {
    let empty = Compaction {
        lifts: [0; 4],
        shuffles: [[ZERO; SEGMENT]; 2],
    };
    let mut all = [[empty; WIDEST + 1]; 2];
    each!(order in 0..2 => {
        each!(n in 2..WIDEST + 1 => {
            each!(pair in 0..4 => {
                let (first, last, shift) = scalar::bits::span((2 * n * pair) as u64, 2 * n as u32, order == 1);
                all[order][n].lifts[pair] = 1 << shift;
                each!(byte in 0..last - first + 1 => {
                    let place = if order == 1 { first + byte } else { last - byte };
                    all[order][n].shuffles[pair % 2][place] = (4 * pair + byte) as u8;
                });
            });
        });
    });
    all
};

/// For words of `SIZE` bytes. It stores `STORED` bytes of each segment: all, or just those that it fills.
#[inline(always)]
fn in_lanes<S: Simd, const SIZE: usize, const STORED: usize>(
    simd: S,
    settings: &WriteBits,
    mut call: Call<'_>,
) {
    let (side, WriteBits { bits, narrowing }) = (call.sides[1], *settings);
    if side.first_bit != 0 {
        return one_by_one(settings, &mut call);
    }
    let n = if STORED < SEGMENT {
        STORED
    } else {
        (2 * usize::from(bits) / SIZE).min(WIDEST)
    };
    let compaction = &COMPACTIONS[usize::from(side.lsb_first)][n];
    let lifts: S::u32s = repeat(simd, &compaction.lifts);
    let even: S::u8s = repeat(simd, &compaction.shuffles[0]);
    let odd: S::u8s = repeat(simd, &compaction.shuffles[1]);
    // The factors that join two neighbours of `width` bits, each in a lane of `lane` bits.
    let joining = |width: usize, lane: usize| -> u32 {
        if side.lsb_first {
            1 | 1 << (lane + width)
        } else {
            1 << width | 1 << lane
        }
    };
    let of_bytes = S::u16s::splat(simd, joining(n / 2, 8) as u16);
    let of_words: S::u16s = S::u32s::splat(simd, joining(n, 16)).bitcast();
    // For bytes, the nearest factor of a rounding multiplication is exact. Tests try them all.
    let byte_factor = S::u16s::splat(simd, (((low_bits(n as u32 / 2) << 15) + 127) / 255) as u16);
    let factor = S::u16s::splat(simd, narrowing.map_or(0, |rescale| rescale.factor));
    let factor = unhoisted(&factor);
    let (len, segments) = (S::u8s::LEN, S::u8s::LEN / SEGMENT);
    let mut output = call.output;
    for words in call.input[..SIZE * call.pixels].chunks_exact(len) {
        let mut words: S::u16s = load(simd, words);
        if const { SIZE == 1 } {
            if narrowing.is_some_and(|rescale| rescale.drops_fraction) {
                words = (words >> (8 - n as u32 / 2)) & (low_bits(n as u32 / 2) * 0x0101) as u16;
            } else if narrowing.is_some() {
                words = mul_round(simd, words & 0xFF, byte_factor)
                    | mul_round(simd, words >> 8, byte_factor) << 8;
            }
            // The pixels take the signed side of the product, since a factor may be 128 and no pixel is.
            words = byte_dot_products(simd, of_bytes, words);
        } else if let Some(rescale) = narrowing {
            words = rescale.rounded::<S>(mul_high(simd, words, *factor));
        }
        let pairs = dot_products::<S>(words, of_words) * lifts;
        let stream = shuffle::<S, S::u8s>(pairs, even) | shuffle::<S, S::u8s>(pairs, odd);
        let target = &mut output[..(segments - 1) * n + STORED];
        each!(segment in 0..segments => { target[segment * n..][..STORED].copy_from_slice(&stream.as_slice()[segment * SEGMENT..][..STORED]) });
        output = &mut output[segments * n..];
    }
}

/// For wide pixels, and for rows that begin within a byte.
#[inline(never)]
fn one_by_one(settings: &WriteBits, call: &mut Call<'_>) {
    match settings.bits {
        ..8 => collect::<1>(settings, call),
        8..16 => collect::<2>(settings, call),
        _ => collect::<4>(settings, call),
    }
}

/// Collects pixels in a register, and stores four bytes whenever it has them.
fn collect<const SIZE: usize>(settings: &WriteBits, call: &mut Call<'_>) {
    let bits = u32::from(settings.bits);

    let lsb_first = call.sides[1].lsb_first;
    let (mut count, mut at) = (u32::from(call.sides[1].first_bit), 0);
    let mut pending = if count == 0 {
        0
    } else {
        u64::from(scalar::bits::read(call.output, 0, count, lsb_first))
    };
    for word in &call.input.as_chunks::<SIZE>().0[..call.pixels] {
        let mut pixel = word
            .iter()
            .rfold(0, |pixel, &byte| pixel << 8 | u64::from(byte));
        if SIZE <= 2
            && let Some(rescale) = settings.narrowing
        {
            pixel = rescale
                .apply((pixel << (16 - 8 * SIZE.min(2))) as u16)
                .into();
        }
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
