//! The kernels that give each channel a 32-bit lane: every encoding to every other.
//!
//! They share the way into and out of the lanes, and differ in the [`Operation`] between.

pub(super) mod choose;
pub(super) mod decode;
pub(super) mod encode;
mod integer;
mod rescale;
pub(super) mod wide;

use super::instructions::{BLOCK, ROUND_F32, ZERO, repeat};
use super::route::{EMPTY, Gather, Layer, Table, target_pattern};
use super::stream::{Frame, Transform, stream};
use super::wiring::{Wire, Wiring, bytes_of, bytes_to_read, is_whole_bytes, per_block};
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
    pub(super) const NONE: Self = Self {
        scale: [1.0; 4],
        bias: [0.0; 4],
        clamp: false,
    };

    /// The scale and bias for a wire's source field. Without one, the bias is the whole result.
    pub(super) const fn of_wire(&self, wire: Wire) -> (f32, f32) {
        let channel = match wire.to.channel() {
            Channel::Green => 1,
            Channel::Blue => 2,
            Channel::Alpha => 3,
            _ => 0,
        };
        match wire.from {
            Some(_) => (self.scale[channel], self.bias[channel]),
            None if channel == 3 => (0.0, self.scale[channel] + self.bias[channel]),
            None => (0.0, self.bias[channel]),
        }
    }

    /// Whether `f32` can scale straight to codes of so many bits with an error of under 1/8 step.
    pub(super) const fn is_gentle(&self, bits: u32) -> bool {
        each!(i in 0..4 => {
            let magnitude = self.scale[i].abs() + self.bias[i].abs();
            if magnitude.is_nan() || magnitude > (1 << (18 - bits)) as f32 {
                return false;
            }
        });
        true
    }
}

/// The fields of one side, as they lie in the four lanes of a block.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) encoding: Encoding,
    pub(super) shift: [u32; 4],
    pub(super) bits: [u32; 4],
}

impl Side {
    /// One source field in every lane.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn to_read(field: Field) -> Self {
        Self {
            shift: [field.offset() - 8 * bytes_to_read(field).start as u32; 4],
            ..Self::of(field)
        }
    }

    /// One field in every lane.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn of(field: Field) -> Self {
        Self {
            encoding: field.encoding(),
            shift: [field.offset() % 8; 4],
            bits: [field.bits(); 4],
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn shift<S: Simd>(&self, simd: S) -> S::u32s {
        repeat(simd, &self.shift)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn bits<S: Simd>(&self, simd: S) -> S::u32s {
        repeat(simd, &self.bits)
    }

    /// The bits of a lane that the field does not need.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn spare_bits<S: Simd>(&self, simd: S) -> S::u32s {
        S::u32s::splat(simd, 32) - self.bits(simd)
    }

    /// `2^bits − 1`.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn ones<S: Simd>(&self, simd: S) -> S::u32s {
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

/// The shared exponent, as the fourth field of its pixel.
pub(super) const EXPONENT: Field = new_field(Channel::Alpha, Encoding::Uint, EXPONENT_SHIFT, 5);

/// Where a lane's byte of this significance lies in its block.
pub(super) const fn lane_byte(lane: usize, significance: usize) -> usize {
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
        // Grey is converted once for all three colours, where they can share the lane's bytes.
        let shared = if wiring.repeats_grey() { 2 } else { 0 };
        let lanes_per_pixel = wires.len() - shared;
        let frame = wiring.frame(per_block(4 * lanes_per_pixel));
        let mut this = Self {
            kernel,
            frame,
            gather: EMPTY,
            // Lanes that are not used compute on anything, with any valid shape.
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
            each!(pixel in 0..frame.pixels_per_block as usize => {
                let lane = pixel * lanes_per_pixel + i.saturating_sub(shared);
                (this.affine.scale[lane], this.affine.bias[lane]) = affine.of_wire(wire);
                if let Some(from) = wire.from && !this.connect_source(wiring, from, pixel, lane) {
                    return None;
                }
                if !this.connect_target(wiring, wire.to, pixel, lane) {
                    return None;
                }
            });
        });
        if matches!(first_to.encoding(), Encoding::SharedExponent) {
            this.connect_target(wiring, EXPONENT, 0, 3);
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
        let bytes = bytes_to_read(field);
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
    /// Whether the target's fields can be other than whole bytes.
    const MAY_PACK: bool = true;
    /// As in [`Transform`].
    const IS_LONG: bool = false;

    /// Whether it needs zeros in the bytes of a lane that its field does not touch.
    const NEEDS_ZEROS: bool = false;

    /// Its constants as vectors.
    type Constants<S: Simd>;

    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> Self::Constants<S>;

    /// From the bytes that hold each source field, to the target field's code in the low bits.
    /// The lane's other bits may hold anything, before and after.
    fn apply<S: Simd>(simd: S, constants: &Self::Constants<S>, bytes: S::u32s) -> S::u32s;
}

/// The half of an [`Operation`] that ends in an `f32`: the nearest, unless it says otherwise.
pub(super) trait Decode {
    /// Whether every value lies in [0, 1].
    const IN_UNIT_RANGE: bool = false;
    /// As in [`Operation`].
    const NEEDS_ZEROS: bool = false;

    type Constants<S: Simd>;

    fn prepare<S: Simd>(simd: S, side: &Side, affine: &Affine) -> Self::Constants<S>;
    fn decode<S: Simd>(simd: S, constants: &Self::Constants<S>, bytes: S::u32s) -> S::f32s;

    /// What `decode` gives for 1.0, if it gives codes and not values.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn unit<S: Simd>(_: &Self::Constants<S>) -> Option<S::f32s> {
        None
    }
}

/// The half of an [`Operation`] that begins with an `f32`.
pub(super) trait Encode {
    /// As in [`Operation`].
    const MAY_PACK: bool = true;

    type Constants<S: Simd>;

    fn prepare<S: Simd>(simd: S, side: &Side, affine: &Affine) -> Self::Constants<S>;
    fn encode<S: Simd>(simd: S, constants: &Self::Constants<S>, values: S::f32s) -> S::u32s;

    /// The same for values that are known to lie in [0, 1], give or take a rounding error.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn encode_unit<S: Simd>(simd: S, constants: &Self::Constants<S>, values: S::f32s) -> S::u32s {
        Self::encode(simd, constants, values)
    }
}

impl<D: Decode, E: Encode> Operation for (D, E) {
    const MAY_PACK: bool = E::MAY_PACK;
    const NEEDS_ZEROS: bool = D::NEEDS_ZEROS;

    type Constants<S: Simd> = (D::Constants<S>, E::Constants<S>);

    #[cfg_attr(not(unoptimized), inline(always))]
    fn prepare<S: Simd>(simd: S, lanes: &Lanes) -> Self::Constants<S> {
        (
            D::prepare(simd, &lanes.source, &lanes.affine),
            E::prepare(simd, &lanes.target, &lanes.affine),
        )
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<S: Simd>(simd: S, constants: &Self::Constants<S>, bytes: S::u32s) -> S::u32s {
        let values = D::decode(simd, &constants.0, bytes);
        if D::IN_UNIT_RANGE {
            E::encode_unit(simd, &constants.1, values)
        } else {
            E::encode(simd, &constants.1, values)
        }
    }
}

/// Lanes that hold whole numbers below 2^31, as floats.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn to_float<S: Simd>(numbers: S::u32s) -> S::f32s {
    numbers.cast_signed().to_float()
}

fn kernel<O: Operation>(level: Level, lanes: &Lanes, run: &mut Run<'_>) {
    dispatch!(level, simd => convert::<_, O>(simd, lanes, run));
}

#[cfg_attr(not(unoptimized), inline(always))]
fn convert<S: Simd, O: Operation>(simd: S, lanes: &Lanes, run: &mut Run<'_>) {
    let frame = lanes.frame;
    let [first, second, third, fourth] = &lanes.scatter;

    let vectors = Vectors::<S, O> {
        gather: Gather::new(simd, frame, &lanes.gather, O::NEEDS_ZEROS),
        operation: O::prepare(simd, lanes),
        ones: lanes.target.ones(simd),
        shift: lanes.target.shift(simd),
        packed_layers: lanes.packed_layers,
        layers: [
            Layer::scatter(simd, frame, first),
            Layer::scatter(simd, frame, second),
            Layer::scatter(simd, frame, third),
            Layer::scatter(simd, frame, fourth),
        ],
        constants: target_pattern(simd, frame, &lanes.constants),
    };
    stream(simd, frame, run, &vectors);
}

struct Vectors<S: Simd, O: Operation> {
    gather: Gather<S>,
    operation: O::Constants<S>,
    ones: S::u32s,
    shift: S::u32s,
    packed_layers: u8,
    layers: [Layer<S>; 4],
    constants: S::u8s,
}

impl<S: Simd, O: Operation> Transform<S> for Vectors<S, O> {
    const IS_LONG: bool = O::IS_LONG;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn apply<const N: usize>(&self, simd: S, vectors: &mut [S::u8s; N]) {
        let [first, second, third, fourth] = self.layers;
        for bytes in &mut *vectors {
            *bytes = O::apply(simd, &self.operation, self.gather.apply(*bytes)).to_bytes();
        }
        if !O::MAY_PACK || self.packed_layers == 0 {
            for codes in vectors {
                *codes = first.over(self.constants, *codes);
            }
            return;
        }
        let mut fields = [self.ones; N];
        for (fields, bytes) in fields.iter_mut().zip(&mut *vectors) {
            *fields = (bytes.bitcast::<S::u32s>() & self.ones) << self.shift;
            *bytes = second.over(first.over(self.constants, *fields), *fields);
        }
        if self.packed_layers > 2 {
            for (fields, bytes) in fields.iter().zip(vectors) {
                *bytes = fourth.over(third.over(*bytes, *fields), *fields);
            }
        }
    }
}
