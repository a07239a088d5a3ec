//! The kernel from bytes to normalised fields that each lie within two bytes, in pixels of any size.
//!
//! Each field has a 16-bit lane, in which it is scaled as in a word and then shifted into place.

use super::as_sum;
use crate::Encoding;
use crate::kernel::instructions::{BLOCK, ZERO, mul_round, repeat};
use crate::kernel::route::{EMPTY, Gather, Layer, Table, target_pattern};
use crate::kernel::stream::{Frame, Transform, stream};
use crate::kernel::wiring::{Wiring, bytes_of, is_unorm_byte, per_block};
use crate::kernel::{Kernel, Level, Run, each};
use fearless_simd::{dispatch, prelude::*};
use pixel_layout_core::__private::memory_byte;

#[derive(Clone, Copy)]
pub(crate) struct LongFromBytes {
    pub(crate) kernel: Kernel<Self>,
    frame: Frame,
    gather: Table,
    /// By lane. The whole number is shifted into place.
    whole: [u16; 8],
    fraction: [u16; 8],
    place: [u16; 8],
    /// Two fields that share a byte go through different tables.
    scatter: [Table; 2],
    constants: [u8; BLOCK],
}

impl LongFromBytes {
    pub(crate) const fn new(wiring: &Wiring<'_>) -> Option<Self> {
        let wires = wiring.wires();
        if cfg!(target_endian = "big") || wires.is_empty() {
            return None;
        }
        let frame = wiring.frame(per_block(2 * wires.len()));
        let mut this = Self {
            kernel,
            frame,
            gather: EMPTY,
            whole: [0; 8],
            fraction: [0; 8],
            place: [0; 8],
            scatter: [EMPTY; 2],
            constants: wiring.constants(),
        };
        each!(i in 0..wires.len() => {
            let (Some(from), to) = (wires[i].from, wires[i].to) else { return None };
            // Nothing is negative, so a sign bit stays 0.
            let bits = match to.encoding() {
                Encoding::Unorm => to.bits(),
                Encoding::Snorm => to.bits() - 1,
                _ => return None,
            };
            let shift = to.offset() % 8;
            if !is_unorm_byte(from) || bits == 0 || shift + to.bits() > 16 {
                return None;
            }
            each!(pixel in 0..frame.pixels_per_block as usize => {
                let lane = pixel * wires.len() + i;
                let source_byte = memory_byte(wiring.source, from.offset() as usize / 8);
                this.gather[2 * lane] = (pixel * wiring.source_size + source_byte) as u8;
                (this.whole[lane], this.fraction[lane]) = (as_sum(bits).0 << shift, as_sum(bits).1);
                this.place[lane] = 1 << shift;
                each!(byte in bytes_of(to) => {
                    let place = pixel * wiring.target_size + memory_byte(wiring.target, byte);
                    let entry = &mut this.scatter[(this.scatter[0][place] != ZERO) as usize][place];
                    if *entry != ZERO {
                        return None;
                    }
                    *entry = (2 * lane + byte - bytes_of(to).start) as u8;
                });
            });
        });
        Some(this)
    }
}

fn kernel(level: Level, long: &LongFromBytes, run: &mut Run<'_>) {
    dispatch!(level, simd => widen(simd, long, run));
}

#[cfg_attr(not(unoptimized), inline(always))]
fn widen<S: Simd>(simd: S, long: &LongFromBytes, run: &mut Run<'_>) {
    let frame = long.frame;
    let vectors = Vectors {
        gather: Gather::new(simd, frame, &long.gather, true),
        whole: repeat(simd, &long.whole),
        fraction: repeat(simd, &long.fraction),
        place: repeat(simd, &long.place),
        layers: [
            Layer::scatter(simd, frame, &long.scatter[0]),
            Layer::scatter(simd, frame, &long.scatter[1]),
        ],
        constants: target_pattern(simd, frame, &long.constants),
    };
    stream(simd, frame, run, &vectors);
}

struct Vectors<S: Simd> {
    gather: Gather<S>,
    whole: S::u16s,
    fraction: S::u16s,
    place: S::u16s,
    layers: [Layer<S>; 2],
    constants: S::u8s,
}

impl<S: Simd> Transform<S> for Vectors<S> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<const N: usize>(&self, simd: S, vectors: &mut [S::u8s; N]) {
        let [first, second] = self.layers;
        for bytes in vectors {
            let values: S::u16s = self.gather.apply(*bytes);
            let fields = values * self.whole + mul_round(simd, values, self.fraction) * self.place;
            *bytes = second.over(first.over(self.constants, fields), fields);
        }
    }
}
