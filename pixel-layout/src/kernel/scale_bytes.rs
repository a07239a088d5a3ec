//! The kernel that scales and biases unsigned normalised bytes into bytes.
//!
//! It computes as [`Lanes`](super::Lanes) does, but four vectors share a load, a clamp and a store.

use super::instructions::{BLOCK, repeat, round_to_bytes};
use super::lanes::Affine;
use super::route::{EMPTY, Gather, IDENTITY, Route, Table};
use super::stream::{Frame, Transform, stream};
use super::wiring::{Wiring, is_unorm_byte, tile_indices};
use super::{Kernel, Level, Run, each};
use fearless_simd::{dispatch, prelude::*};
use pixel_layout_core::__private::memory_byte;

/// Each of a block's four pixels has a vector, with a lane for each target byte.
#[derive(Clone, Copy)]
pub(crate) struct ScaleBytes {
    pub(crate) kernel: Kernel<Self>,
    frame: Frame,
    /// For the first pixel.
    gather: Table,
    /// By lane.
    affine: Affine,
    scatter: Table,
}

impl ScaleBytes {
    /// The wiring is [complete](Wiring::complete).
    pub(crate) const fn new(wiring: &Wiring<'_>, affine: &Affine) -> Option<Self> {
        if cfg!(target_endian = "big")
            || wiring.source_size > 4
            || wiring.target_size > 4
            || !affine.is_gentle(8)
        {
            return None;
        }
        let frame = wiring.frame(4);
        let mut this = Self {
            kernel,
            frame,
            gather: EMPTY,
            affine: Affine {
                scale: [0.0; 4],
                ..Affine::NONE
            },
            scatter: tile_indices(
                IDENTITY,
                Frame {
                    source_size: 4,
                    ..frame
                },
            ),
        };
        each!(i in 0..wiring.wires().len() => {
            let wire = wiring.wires()[i];
            if !is_unorm_byte(wire.to) {
                return None;
            }
            let lane = memory_byte(wiring.target, wire.to.offset() as usize / 8);
            (this.affine.scale[lane], this.affine.bias[lane]) = affine.of_wire(wire);
            match wire.from {
                Some(from) if !is_unorm_byte(from) => return None,
                Some(from) => this.gather[4 * lane] = memory_byte(wiring.source, from.offset() as usize / 8) as u8,
                None => {}
            }
        });
        Some(this)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn gather<S: Simd>(&self, simd: S, pixel: u8) -> Gather<S> {
        let table = self
            .gather
            .map(|index| index + pixel * self.frame.source_size);
        Gather::new(simd, self.frame, &table, true)
    }
}

fn kernel(level: Level, scale_bytes: &ScaleBytes, run: &mut Run<'_>) {
    dispatch!(level, simd => scale(simd, scale_bytes, run));
}

#[cfg_attr(not(unoptimized), inline(always))]
fn scale<S: Simd>(simd: S, all: &ScaleBytes, run: &mut Run<'_>) {
    let vectors = Vectors {
        gather: [
            all.gather(simd, 0),
            all.gather(simd, 1),
            all.gather(simd, 2),
            all.gather(simd, 3),
        ],
        scale: repeat(simd, &all.affine.scale),
        bias: repeat::<S, S::f32s>(simd, &all.affine.bias) * 255.0,
        scatter: Route::scatter(simd, all.frame, &all.scatter),
        is_in_place: all.frame.target_block() == BLOCK,
    };
    stream(simd, all.frame, run, &vectors);
}

struct Vectors<S: Simd> {
    gather: [Gather<S>; 4],
    scale: S::f32s,
    bias: S::f32s,
    scatter: Route<S>,
    is_in_place: bool,
}

impl<S: Simd> Transform<S> for Vectors<S> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<const N: usize>(&self, simd: S, vectors: &mut [S::u8s; N]) {
        for bytes in &mut *vectors {
            let mut pixels = [self.bias; 4];
            for (values, gather) in pixels.iter_mut().zip(self.gather) {
                let codes: S::f32s = gather.apply::<S::i32s>(*bytes).to_float();
                *values = codes.mul_add_precise(self.scale, self.bias);
            }
            *bytes = round_to_bytes(simd, pixels);
        }
        if !self.is_in_place {
            for bytes in vectors {
                *bytes = self.scatter.apply(*bytes);
            }
        }
    }
}
