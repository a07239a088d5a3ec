//! The kernel from unsigned normalised fields of up to 15 bits to bytes, in 16-bit lanes.
//!
//! Each target byte has a lane, which takes the two bytes that hold its field. One multiplication
//! scales the masked field to 8 bits and a fraction, wherever it lies, and a second rounds.

use super::instructions::{
    BLOCK, ZERO, crosses_blocks, mul_high, mul_round, narrow_blocks, repeat,
};
use super::route::{EMPTY, Route, Table};
use super::stream::{Frame, stream};
use super::wiring::{Wiring, is_whole_bytes};
use super::{Kernel, Level, Run, each};
use crate::scalar::low_bits;
use crate::{Encoding, Field};
use fearless_simd::{dispatch, prelude::*};
use pixel_layout_core::__private::memory_byte;

/// The lanes of one block; the first half of each array is one vector, and the rest another.
#[derive(Clone, Copy)]
pub(crate) struct ToBytes {
    pub(crate) kernel: Kernel<Self>,
    frame: Frame,
    gather: [Table; 2],
    mask: [u16; BLOCK],
    /// Bits to set: a constant, or half a step where there is no fraction to round.
    nudge: [u16; BLOCK],
    scale: [u16; BLOCK],
    round: [u16; BLOCK],
}

/// `round(255 / (2^bits − 1) × 2^(7 + bits))`. Tests show it exact for every value and place.
const SCALES: [u16; 16] = {
    let mut scales = [0; 16];
    each!(bits in 1..16 => { scales[bits as usize] = (((255 << (7 + bits)) + low_bits(bits) / 2) / low_bits(bits)) as u16 });
    scales
};

/// Makes `mul_round` the identity for small values, as 2^15 does not fit.
const NO_ROUNDING: u16 = 0x7FFF;

impl ToBytes {
    pub(crate) const fn new(wiring: &Wiring<'_>) -> Option<Self> {
        if cfg!(target_endian = "big") {
            return None;
        }
        let frame = wiring.frame(BLOCK);
        let mut this = Self {
            kernel,
            frame,
            gather: [EMPTY; 2],
            mask: [0; BLOCK],
            nudge: [0; BLOCK],
            scale: [1 << 15; BLOCK],
            round: [NO_ROUNDING; BLOCK],
        };
        each!(i in 0..wiring.wires().len() => {
            let wire = wiring.wires()[i];
            let Some(from) = wire.from else { return None };
            if !suits(from, wire.to) {
                return None;
            }
            // The product has `top − 9` bits of fraction, so a field must reach at least bit 8.
            let (byte, top) = (from.offset() as usize / 8, from.offset() % 8 + from.bits());
            let first = memory_byte(wiring.source, byte) as u8;
            let (low, high, top) = if top <= 8 { (ZERO, first, top + 8) } else { (first, memory_byte(wiring.source, byte + 1) as u8, top) };
            let mut lane = memory_byte(wiring.target, wire.to.offset() as usize / 8);
            each!(pixel in 0..frame.pixels_per_block => {
                this.gather[lane / 8][lane % 8 * 2] = low + pixel * frame.source_size;
                this.gather[lane / 8][lane % 8 * 2 + 1] = high + pixel * frame.source_size;
                this.mask[lane] = (low_bits(from.bits()) << (top - from.bits())) as u16;
                this.scale[lane] = SCALES[from.bits() as usize];
                this.nudge[lane] = (top == 9) as u16;
                this.round[lane] = if top == 9 { NO_ROUNDING } else { 1 << (24 - top) };
                lane += wiring.target_size;
            });
        });
        let constants = wiring.constants();
        each!(lane in 0..BLOCK => { this.nudge[lane] |= 2 * constants[lane] as u16 });
        Some(this)
    }
}

const fn suits(from: Field, to: Field) -> bool {
    let (shift, bits) = (from.offset() % 8, from.bits());
    matches!((from.encoding(), to.encoding()), (Encoding::Unorm, Encoding::Unorm))
        && to.bits() == 8
        && is_whole_bytes(to)
        && bits < 16
        && shift + bits <= 16
        // This one has neither a fraction nor room for the nudge.
        && !(shift == 0 && bits == 9)
}

fn kernel(level: Level, to_bytes: &ToBytes, run: Run<'_>) {
    dispatch!(level, simd => widen(simd, to_bytes, run));
}

struct Half<S: Simd> {
    gather: Route<S>,
    mask: S::u16s,
    nudge: S::u16s,
    scale: S::u16s,
    round: S::u16s,
}

impl<S: Simd> Half<S> {
    #[inline(always)]
    fn new(simd: S, all: &ToBytes, half: usize) -> Self {
        Self {
            gather: Route::gather(simd, all.frame, &all.gather[half]),
            mask: repeat(simd, &all.mask.as_chunks::<8>().0[half]),
            nudge: repeat(simd, &all.nudge.as_chunks::<8>().0[half]),
            scale: repeat(simd, &all.scale.as_chunks::<8>().0[half]),
            round: repeat(simd, &all.round.as_chunks::<8>().0[half]),
        }
    }

    #[inline(always)]
    fn apply(&self, simd: S, bytes: S::u8s) -> S::u16s {
        let fields = self.gather.apply::<S::u16s>(bytes) & self.mask | self.nudge;
        mul_round(simd, mul_high(simd, fields, self.scale), self.round)
    }
}

#[inline(always)]
fn widen<S: Simd>(simd: S, to_bytes: &ToBytes, run: Run<'_>) {
    let frame = to_bytes.frame;
    let (low, high) = (Half::new(simd, to_bytes, 0), Half::new(simd, to_bytes, 1));
    let has_gaps = const { crosses_blocks::<S>() } && frame.target_block() < BLOCK;
    let close_gaps = Route::scatter(
        simd,
        frame,
        &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15],
    );
    stream::<S, 4>(
        simd,
        frame,
        run,
        #[inline(always)]
        |bytes| {
            let blocks = narrow_blocks(simd, low.apply(simd, bytes), high.apply(simd, bytes));
            if has_gaps {
                close_gaps.apply(blocks)
            } else {
                blocks
            }
        },
    );
}
