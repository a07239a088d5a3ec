//! The ways that need no planes: a fused loop, or one field loop over an array of like channels.
//!
//! Each way adds no pass unless it can do the whole conversion. A shuffle before or after the loop adapts the pixels
//! to the form that the loop takes.

mod arrays;
mod indices;
mod linear;
mod small;

use super::builder::Builder;
use super::field::{is_same_code, staged_scale};
use crate::kernel::field::Scale;
use crate::kernel::fused::Shuffle;
use crate::kernel::instructions::ZERO;
use crate::scalar::stage::is_wide;
use crate::scalar::{Read, Way, few};
use crate::transfer::Stages;
use crate::{ByteOrder, Encoding, Field, PixelLayout, Rounding};

const LARGEST: usize = Shuffle::LARGEST;

const fn is_whole_bytes(field: Field) -> bool {
    (field.offset() | field.bits()).is_multiple_of(8)
}

const fn is_little(layout: &PixelLayout) -> bool {
    matches!(layout.byte_order(), ByteOrder::Little)
}

/// Whether a field is a whole word of its own size, with the width and the encoding of `other`.
const fn is_like(field: Field, other: Field) -> bool {
    matches!(field.bits(), 8 | 16 | 32)
        && field.offset() & (field.bits() - 1) == 0
        && field.bits() == other.bits()
        && field.encoding() as u8 == other.encoding() as u8
}

/// Where each field of the target comes from, in a recipe without steps.
struct Wiring {
    /// For each field of the target: its source field, or else its constant.
    sources: [Option<Field>; 5],
    constants: [u32; 5],
    /// The scale and bias of each field that has one.
    scales: [Option<Scale>; 5],
    /// The number of fields that have a source field, that are dithered, that are scaled, and that are clamped.
    wired: usize,
    dithered: usize,
    scaled: usize,
    clamped: usize,
    /// A bit for each field whose source is a byte in the sRGB curve.
    decoded: u8,
    /// The rounding of the fields that are not rounded to nearest. Every other unsigned normalised field has the same
    /// result either way.
    rounding: Rounding,
}

impl Wiring {
    const fn is_nearest(&self) -> bool {
        matches!(self.rounding, Rounding::Nearest)
    }

    const fn is_bitwise(&self) -> bool {
        matches!(self.rounding, Rounding::Bitwise)
    }
}

impl Builder<'_> {
    /// Adds the whole conversion, if one of the ways here takes it.
    pub(super) const fn fuse(&mut self, stages: &Stages<'_>) -> bool {
        if self.source.size > LARGEST || self.target.size > LARGEST {
            return false;
        }
        match self.wiring(stages) {
            None => match stages.loops {
                Some(loops) => {
                    self.map_indices(loops, stages)
                        || self.apply_alpha_to_bytes(loops)
                        || self.work_in_linear_light(loops, stages)
                }
                None => false,
            },
            Some(wiring) if wiring.scaled + wiring.clamped > 0 || wiring.decoded != 0 => {
                wiring.dithered == 0 && wiring.is_nearest() && self.convert_arrays(&wiring)
            }
            Some(wiring) if wiring.dithered > 0 => self.pack_bytes(&wiring),
            Some(wiring) => {
                self.move_bytes(&wiring)
                    || self.convert_arrays(&wiring)
                    || self.pack_bytes(&wiring)
                    || self.unpack_word(&wiring)
            }
        }
    }

    const fn wiring(&self, stages: &Stages<'_>) -> Option<Wiring> {
        let recipe = self.recipe;
        let mut wiring = Wiring {
            sources: [None; 5],
            constants: [0; 5],
            wired: 0,
            dithered: 0,
            rounding: Rounding::Nearest,
            scales: [None; 5],
            scaled: 0,
            clamped: 0,
            decoded: 0,
        };
        if !recipe.steps().is_empty() || recipe.shares_exponent() {
            return None;
        }
        few!(i in 0..recipe.ways().len() => {
            match recipe.ways[i] {
                Way::Kept => {}
                Way::Constant(code) => wiring.constants[i] = code,
                Way::Plain(field) => {
                    wiring.sources[i] = Some(field);
                    wiring.rounding = match (wiring.rounding, recipe.rounding(field, self.target_fields()[i])) {
                        (Rounding::Nearest, rounding) | (rounding, Rounding::Nearest) => rounding,
                        (so_far, own) if so_far as u8 == own as u8 => own,
                        _ => return None,
                    };
                }
                Way::Color { plane, clamps, dither } => {
                    let plane = plane as usize;
                    wiring.sources[i] = match recipe.reads[plane] {
                        Read::Value(field) if dither != 0.0 || clamps && !is_wide(field) => Some(field),
                        Read::Scaled(field) if !is_wide(field) => {
                            wiring.scales[i] = Some(staged_scale(field, stages.modes.scale[plane], stages.modes.bias[plane]));
                            wiring.scaled += 1;
                            Some(field)
                        }
                        Read::Linear(field) => {
                            wiring.decoded |= 1 << i;
                            Some(field)
                        }
                        _ => return None,
                    };
                    wiring.clamped += clamps as usize;
                    wiring.dithered += (dither != 0.0) as usize;
                }
                _ => return None,
            }
            wiring.wired += wiring.sources[i].is_some() as usize;
        });
        Some(wiring)
    }

    /// A pixel of the target with its constant fields, and zeros elsewhere.
    const fn constant_bytes(&self, wiring: &Wiring) -> [u8; LARGEST] {
        let fields = self.target_fields();
        let mut bytes = [0; LARGEST];
        few!(i in 0..fields.len() => {
            if wiring.constants[i] != 0 {
                self.target.insert(fields[i], wiring.constants[i], &mut bytes);
            }
        });
        bytes
    }

    /// One shuffle, if every field keeps its code, or is unsigned and only gains zeros or repeats or drops bytes.
    const fn move_bytes(&mut self, wiring: &Wiring) -> bool {
        let fields = self.target_fields();
        let mut indices = [ZERO; LARGEST];
        few!(i in 0..fields.len() => {
            let (Some(from), to) = (wiring.sources[i], fields[i]) else { continue };
            let (from_len, to_len) = (from.bits() as usize / 8, to.bits() as usize / 8);
            let filled = match (from.encoding(), to.encoding()) {
                _ if !is_whole_bytes(from) || !is_whole_bytes(to) => return false,
                _ if is_same_code(from, to) => to_len,
                _ if matches!(wiring.rounding, Rounding::Shift) => return false,
                (Encoding::Unorm, Encoding::Unorm) if to_len.is_multiple_of(from_len) || wiring.is_bitwise() => to_len,
                (Encoding::Uint, Encoding::Uint) if to_len > from_len => from_len,
                _ => return false,
            };
            // From the top byte down, the source field's bytes repeat.
            let (mut from_byte, mut byte) = (0, filled);
            while byte > 0 {
                (from_byte, byte) = (if from_byte == 0 { from_len } else { from_byte } - 1, byte - 1);
                indices[self.target.byte_of(to, byte)] = self.source.byte_of(from, from_byte) as u8;
            }
        });
        let source = (self.source.slot, self.source.size);
        self.shuffle_to_target(source, &indices, &self.constant_bytes(wiring));
        true
    }
}
