//! The kernel from bytes to unsigned normalised fields in a word of up to 32 bits.
//!
//! Each pixel has a 32-bit lane in two vectors: one for the word's two lower fields, and one for the
//! upper two. A rounding multiplication scales each byte, and a dot product joins each pair.

use super::instructions::{BLOCK, mul_round, repeat};
use super::route::{EMPTY, Route, Table, target_pattern};
use super::stream::{Frame, stream};
use super::wiring::{Wiring, bytes_of, is_whole_bytes};
use super::{Kernel, Level, Run, each};
use crate::Encoding;
use crate::scalar::low_bits;
use fearless_simd::{dispatch, prelude::*};
use pixel_layout_core::__private::memory_byte;

#[derive(Clone, Copy)]
pub(crate) struct FromBytes {
    pub(crate) kernel: Kernel<Self>,
    frame: Frame,
    gather: [Table; 2],
    /// `(2^bits − 1) / 255` is `whole + fraction / 2^15`.
    whole: [[u16; 2]; 2],
    fraction: [[u16; 2]; 2],
    /// The value of each field's lowest bit within its pair.
    place: [[u16; 2]; 2],
    upper_shift: u32,
    scatter: Table,
    constants: [u8; BLOCK],
}

/// `round((2^bits − 1) / 255 × 2^15)`. Tests show it exact for every byte.
const FRACTIONS: [u16; 9] = {
    let mut fractions = [0x7FFF; 9];
    each!(bits in 0..8 => { fractions[bits as usize] = (((low_bits(bits) << 15) + 127) / 255) as u16 });
    fractions
};

/// The dot product is signed, so its factors stay below 2^15.
const HIGHEST_PLACE: u32 = 14;

impl FromBytes {
    pub(crate) const fn new(wiring: &Wiring<'_>) -> Option<Self> {
        if cfg!(target_endian = "big") || wiring.target_size > 4 {
            return None;
        }
        let frame = wiring.frame(4);
        let mut this = Self {
            kernel: kernel::<false>,
            frame,
            gather: [EMPTY; 2],
            whole: [[0; 2]; 2],
            fraction: [[0; 2]; 2],
            place: [[0; 2]; 2],
            upper_shift: 0,
            scatter: EMPTY,
            constants: wiring.constants(),
        };
        let wires = wiring.wires();
        // Each wire's rank from the bottom of the word, and each rank's offset.
        let (mut ranks, mut offsets) = ([0; 4], [0; 4]);
        each!(i in 0..wires.len() => {
            each!(other in 0..wires.len() => { ranks[i] += (wires[other].to.offset() < wires[i].to.offset()) as usize });
            offsets[ranks[i]] = wires[i].to.offset();
        });
        let base = offsets[0] & !7;
        // With fewer than four fields, the lower pair may do with one.
        let skips_one = wires.len() > 1 && wires.len() < 4 && offsets[1] - base > HIGHEST_PLACE;
        let upper_base = offsets[2 - skips_one as usize];
        this.upper_shift = upper_base.saturating_sub(base);
        each!(i in 0..wires.len() => {
            let (Some(from), to) = (wires[i].from, wires[i].to) else { return None };
            let slot = ranks[i] + (skips_one && ranks[i] > 0) as usize;
            let (pair, side) = (slot / 2, slot % 2);
            let place = to.offset() - if pair == 0 { base } else { upper_base };
            let unorm = matches!((from.encoding(), to.encoding()), (Encoding::Unorm, Encoding::Unorm));
            if !unorm || from.bits() != 8 || !is_whole_bytes(from) || to.bits() > 15 || place > HIGHEST_PLACE {
                return None;
            }
            this.place[pair][side] = 1 << place;
            if to.bits() > 8 {
                // 2^bits − 1 = 255 × 2^(bits − 8) + 2^(bits − 8) − 1
                this.whole[pair][side] = 1 << (to.bits() - 8);
                this.kernel = kernel::<true>;
            }
            this.fraction[pair][side] = FRACTIONS[(to.bits() as usize - 1) % 8 + 1];
            let source_byte = memory_byte(wiring.source, from.offset() as usize / 8);
            each!(pixel in 0..frame.pixels_per_block as usize => {
                this.gather[pair][4 * pixel + 2 * side] = (source_byte + pixel * wiring.source_size) as u8;
                each!(byte in bytes_of(to) => {
                    let place = memory_byte(wiring.target, byte) + pixel * wiring.target_size;
                    this.scatter[place] = (4 * pixel + byte - base as usize / 8) as u8;
                });
            });
        });
        Some(this)
    }
}

fn kernel<const WIDENS: bool>(level: Level, from_bytes: &FromBytes, run: Run<'_>) {
    dispatch!(level, simd => pack::<_, WIDENS>(simd, from_bytes, run));
}

struct Pair<S: Simd> {
    gather: Route<S>,
    whole: S::u16s,
    fraction: S::u16s,
    place: S::i16s,
}

impl<S: Simd> Pair<S> {
    #[inline(always)]
    fn new(simd: S, all: &FromBytes, pair: usize) -> Self {
        Self {
            gather: Route::gather(simd, all.frame, &all.gather[pair]),
            whole: repeat(simd, &[all.whole[pair]; 4]),
            fraction: repeat(simd, &[all.fraction[pair]; 4]),
            place: repeat(simd, &[all.place[pair]; 4]),
        }
    }

    #[inline(always)]
    fn apply<const WIDENS: bool>(&self, simd: S, bytes: S::u8s) -> S::i32s {
        let values: S::u16s = self.gather.apply(bytes);
        let mut fields = mul_round(simd, values, self.fraction);
        if WIDENS {
            fields += values * self.whole;
        }
        fields.cast_signed().pairwise_dot_product(self.place)
    }
}

#[inline(always)]
fn pack<S: Simd, const WIDENS: bool>(simd: S, from_bytes: &FromBytes, run: Run<'_>) {
    let frame = from_bytes.frame;
    let (lower, upper) = (
        Pair::new(simd, from_bytes, 0),
        Pair::new(simd, from_bytes, 1),
    );
    let upper_shift = from_bytes.upper_shift;
    let scatter = Route::scatter(simd, frame, &from_bytes.scatter);
    let constants = target_pattern(simd, frame, &from_bytes.constants);
    stream::<S, 4>(
        simd,
        frame,
        run,
        #[inline(always)]
        |bytes| {
            let words = lower.apply::<WIDENS>(simd, bytes)
                | upper.apply::<WIDENS>(simd, bytes) << upper_shift;
            scatter.apply::<S::u8s>(words) | constants
        },
    );
}
