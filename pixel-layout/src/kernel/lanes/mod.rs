//! The kernels that give each channel a 32-bit lane: every encoding to every other.
//!
//! They share the way into and out of the lanes, and differ in the [`Operation`] between.

mod choose;
mod decode;
mod encode;
mod integer;
mod rescale;
mod wide;

use super::instructions::{BLOCK, ZERO, repeat};
use super::route::{EMPTY, Route, Table, target_pattern};
use super::stream::{Frame, stream};
use super::wiring::{Wiring, bytes_of, is_whole_bytes, per_block};
use super::{Kernel, Level, Run, each};
use crate::scalar::shared_exponent::EXPONENT_SHIFT;
use crate::{Channel, Encoding, Field};
use fearless_simd::{dispatch, prelude::*};
use pixel_layout_core::__private::{memory_byte, new_field};

/// `value × scale + bias` for red, green, blue and alpha, then perhaps a clamp to [0, 1].
/// Depth uses the first of each.
#[derive(Clone, Copy)]
pub(crate) struct Affine {
    pub(crate) scale: [f32; 4],
    pub(crate) bias: [f32; 4],
    pub(crate) clamp: bool,
}

impl Affine {
    const NONE: Self = Self {
        scale: [1.0; 4],
        bias: [0.0; 4],
        clamp: false,
    };
}

/// The fields of one side, as they lie in the four lanes of a block.
#[derive(Clone, Copy)]
struct Side {
    encoding: Encoding,
    shift: [u32; 4],
    bits: [u32; 4],
}

impl Side {
    #[inline(always)]
    fn shift<S: Simd>(&self, simd: S) -> S::u32s {
        repeat(simd, &self.shift)
    }

    #[inline(always)]
    fn bits<S: Simd>(&self, simd: S) -> S::u32s {
        repeat(simd, &self.bits)
    }

    /// The bits of a lane that the field does not need.
    #[inline(always)]
    fn spare_bits<S: Simd>(&self, simd: S) -> S::u32s {
        S::u32s::splat(simd, 32) - self.bits(simd)
    }

    /// `2^bits − 1`.
    #[inline(always)]
    fn ones<S: Simd>(&self, simd: S) -> S::u32s {
        S::u32s::splat(simd, u32::MAX) >> self.spare_bits(simd)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Lanes {
    pub(crate) kernel: Kernel<Self>,
    frame: Frame,
    gather: Table,
    source: Side,
    target: Side,
    /// By lane, not by channel.
    affine: Affine,
    /// Whether integers are masked, and not saturated.
    is_index: bool,
    /// Whether an `f32` result will be rounded again.
    keeps_inexactness: bool,
    /// Fields that share a target byte go through different tables.
    scatter: [Table; 4],
    /// How many of those tables are in use; 0 if every field is whole bytes, which takes one.
    packed_layers: u8,
    constants: [u8; BLOCK],
}

/// Where a lane's byte of this significance lies in its block.
const fn lane_byte(lane: usize, significance: usize) -> usize {
    4 * lane
        + if cfg!(target_endian = "big") {
            3 - significance
        } else {
            significance
        }
}

impl Lanes {
    /// Routes the wires through lanes, unless a field is spread over more than four bytes.
    const fn route(wiring: &Wiring<'_>, kernel: Kernel<Self>, affine: &Affine) -> Option<Self> {
        let wires = wiring.wires();
        let (first_from, first_to) = (wiring.source.fields()[0], wires[0].to);
        let frame = wiring.frame(per_block(4 * wires.len()));
        let mut this = Self {
            kernel,
            frame,
            gather: EMPTY,
            // Lanes that are not used compute on zeros, with any valid shape.
            source: Side {
                encoding: first_from.encoding(),
                shift: [0; 4],
                bits: [first_from.bits(); 4],
            },
            target: Side {
                encoding: first_to.encoding(),
                shift: [0; 4],
                bits: [first_to.bits(); 4],
            },
            affine: Affine {
                clamp: affine.clamp,
                ..Affine::NONE
            },
            is_index: crate::scalar::is_index(first_to),
            keeps_inexactness: false,
            scatter: [EMPTY; 4],
            packed_layers: 0,
            constants: wiring.constants(),
        };
        each!(i in 0..wires.len() => {
            let wire = wires[i];
            let channel = match wire.to.channel() {
                Channel::Green => 1,
                Channel::Blue => 2,
                Channel::Alpha => 3,
                _ => 0,
            };
            each!(pixel in 0..frame.pixels_per_block as usize => {
                let lane = pixel * wires.len() + i;
                if let Some(from) = wire.from {
                    if !this.connect_source(wiring, from, pixel, lane) {
                        return None;
                    }
                    (this.affine.scale[lane], this.affine.bias[lane]) = (affine.scale[channel], affine.bias[channel]);
                } else {
                    let default = if channel == 3 { affine.scale[channel] } else { 0.0 };
                    (this.affine.scale[lane], this.affine.bias[lane]) = (0.0, default + affine.bias[channel]);
                }
                if !this.connect_target(wiring, wire.to, pixel, lane) {
                    return None;
                }
            });
        });
        if matches!(first_to.encoding(), Encoding::SharedExponent) {
            this.connect_target(
                wiring,
                new_field(Channel::Alpha, Encoding::Uint, EXPONENT_SHIFT, 5),
                0,
                3,
            );
        }
        Some(this)
    }

    const fn connect_source(
        &mut self,
        wiring: &Wiring<'_>,
        field: Field,
        pixel: usize,
        lane: usize,
    ) -> bool {
        let bytes = if matches!(field.encoding(), Encoding::SharedExponent) {
            0..4
        } else {
            bytes_of(field)
        };
        let first = bytes.start;
        if bytes.end - first > 4 {
            return false;
        }
        (self.source.shift[lane], self.source.bits[lane]) =
            (field.offset() - 8 * first as u32, field.bits());
        each!(byte in bytes => {
            self.gather[lane_byte(lane, byte - first)] = (pixel * wiring.source_size + memory_byte(wiring.source, byte)) as u8;
        });
        true
    }

    const fn connect_target(
        &mut self,
        wiring: &Wiring<'_>,
        field: Field,
        pixel: usize,
        lane: usize,
    ) -> bool {
        let first = bytes_of(field).start;
        if bytes_of(field).end - first > 4 {
            return false;
        }
        (self.target.shift[lane], self.target.bits[lane]) = (field.offset() % 8, field.bits());
        each!(byte in bytes_of(field) => {
            let place = pixel * wiring.target_size + memory_byte(wiring.target, byte);
            let mut layer = 0;
            while self.scatter[layer][place] != ZERO {
                layer += 1;
            }
            self.scatter[layer][place] = lane_byte(lane, byte - first) as u8;
            if !is_whole_bytes(field) && self.packed_layers <= layer as u8 {
                self.packed_layers = layer as u8 + 1;
            }
        });
        true
    }
}

/// What happens to the lanes between gathering and scattering.
trait Operation {
    /// Its constants as vectors.
    type Constants<S: Simd>;

    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> Self::Constants<S>;

    /// From the bytes that hold each source field, to the target field's code in the low bits.
    /// The bits above the code do not matter.
    fn apply<S: Simd>(simd: S, constants: &Self::Constants<S>, bytes: S::u32s) -> S::u32s;
}

/// The half of an [`Operation`] that ends in the nearest `f32`.
trait Decode {
    type Constants<S: Simd>;

    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> Self::Constants<S>;
    fn decode<S: Simd>(simd: S, constants: &Self::Constants<S>, bytes: S::u32s) -> S::f32s;
}

/// The half of an [`Operation`] that begins with an `f32`.
trait Encode {
    type Constants<S: Simd>;

    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> Self::Constants<S>;
    fn encode<S: Simd>(simd: S, constants: &Self::Constants<S>, values: S::f32s) -> S::u32s;
}

impl<D: Decode, E: Encode> Operation for (D, E) {
    type Constants<S: Simd> = (D::Constants<S>, E::Constants<S>);

    #[inline(always)]
    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> Self::Constants<S> {
        (D::prepare(simd, lanes), E::prepare(simd, lanes))
    }

    #[inline(always)]
    fn apply<S: Simd>(simd: S, constants: &Self::Constants<S>, bytes: S::u32s) -> S::u32s {
        E::encode(simd, &constants.1, D::decode(simd, &constants.0, bytes))
    }
}

/// Lanes that hold whole numbers below 2^31, as floats.
#[inline(always)]
fn to_float<S: Simd>(numbers: S::u32s) -> S::f32s {
    numbers.cast_signed().to_float()
}

/// Added to an `f32` of magnitude below 2^22, this leaves the nearest integer in the low bits.
pub(super) const ROUND_F32: f32 = (3 << 22) as f32;

fn kernel<O: Operation>(level: Level, lanes: &Lanes, run: Run<'_>) {
    dispatch!(level, simd => convert::<_, O>(simd, lanes, run));
}

#[inline(always)]
fn convert<S: Simd, O: Operation>(simd: S, lanes: &Lanes, run: Run<'_>) {
    let (frame, layers) = (lanes.frame, lanes.packed_layers);
    let gather = Route::gather(simd, frame, &lanes.gather);
    let operation = O::prepare(simd, lanes);
    let (ones, shift) = (lanes.target.ones(simd), lanes.target.shift(simd));
    let [first, second, third, fourth] = &lanes.scatter;
    let (first, second) = (
        Route::scatter(simd, frame, first),
        Route::scatter(simd, frame, second),
    );
    let (third, fourth) = (
        Route::scatter(simd, frame, third),
        Route::scatter(simd, frame, fourth),
    );
    let constants = target_pattern(simd, frame, &lanes.constants);
    stream::<S, 2>(
        simd,
        frame,
        run,
        #[inline(always)]
        |bytes| {
            let codes = O::apply(simd, &operation, gather.apply(bytes));
            if layers == 0 {
                return constants | first.apply::<S::u8s>(codes);
            }
            let fields = (codes & ones) << shift;
            let bytes = constants | first.apply::<S::u8s>(fields) | second.apply::<S::u8s>(fields);
            if layers <= 2 {
                bytes
            } else {
                bytes | third.apply::<S::u8s>(fields) | fourth.apply::<S::u8s>(fields)
            }
        },
    );
}
