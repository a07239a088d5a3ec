//! From the source's words to the recipe's planes of `f32`.

use super::{Buffers, INDICES};
use crate::kernel::field::{Arithmetic, Scale};
use crate::kernel::fused::Lookup;
use crate::kernel::instructions::ZERO;
use crate::kernel::read::Unpack;
use crate::kernel::step::index_to_color;
use crate::kernel::write::Fill;
use crate::kernel::{Gather, Slot, Space};
use crate::plan::builder::Manner::{Plain, ReadsPastInput};
use crate::plan::builder::{Builder, UNUSED};
use crate::plan::field::{F32, FieldIn, FieldOut, is_f32, nearest_scale, staged_scale};
use crate::plan::words::Words;
use crate::scalar::stage::is_wide;
use crate::scalar::{Read, Way, few, low_bits, plane_of};
use crate::transfer::Stages;
use crate::{Encoding, Field};
use pixel_layout_core::__private::memory_byte;

/// The field of a read and the scale that decodes it, if the loops in `f32` are exact enough.
const fn scaled_field(read: Read, plane: usize, stages: &Stages<'_>) -> Option<(Field, Scale)> {
    match read {
        Read::Value(field) => match nearest_scale(field) {
            Some(scale) => Some((field, scale)),
            None => None,
        },
        Read::InUnits(field, unit) => {
            Some((field, Scale::by((unit / low_bits(field.bits())) as f32)))
        }
        Read::Scaled(field) if !is_wide(field) => Some((
            field,
            staged_scale(field, stages.modes.scale[plane], stages.modes.bias[plane]),
        )),
        _ => None,
    }
}

/// The lowest bit of a field in the lane that [`Unpack`] reads: a small pixel as a whole, or else the field's word.
const fn place_in_lane(words: &Words, field: Field) -> u32 {
    if words.pixels.size <= 4 {
        field.offset()
    } else {
        words.place(field).1
    }
}

impl Builder<'_> {
    /// Fills the recipe's planes.
    pub(super) const fn add_reads(&mut self, buffers: &mut Buffers, stages: &Stages<'_>) {
        // After a swizzle, a plain way may read a buffer that the steps on another plane would overwrite.
        let (fields, mut is_swizzled) = (self.target_fields(), false);
        few!(i in 0..fields.len() => {
            is_swizzled |= matches!(self.recipe.ways[i], Way::Plain(from) if from.channel() as u8 != fields[i].channel() as u8);
        });
        few!(plane in 0..5 => {
            if buffers.floats[plane].is(UNUSED) && !self.add_unpack(plane, buffers, stages) {
                self.add_read(plane, is_swizzled, buffers, stages);
            }
        });
    }

    /// Fills plane `first` and the later planes whose fields lie in the same word, in one pass. It declines if that
    /// is fewer than two planes.
    const fn add_unpack(
        &mut self,
        first: usize,
        buffers: &mut Buffers,
        stages: &Stages<'_>,
    ) -> bool {
        // `home` is the plane of the source and the word that all the members share.
        let (mut members, mut count, mut home) = ([(0, F32, Scale::NONE); 4], 0, (0, 0));
        few!(plane in first..5 => {
            let Some((field, scale)) = scaled_field(buffers.reads[plane], plane, stages) else { continue };
            let (source, field) = self.recipe.planes[0].find(field);
            // A pixel of up to four bytes is read where it lies.
            let (words, is_small) = (&buffers.sources[source], buffers.sources[source].pixels.size <= 4);
            let word = if is_small { 0 } else { words.place(field).0 };
            let suits = matches!(field.encoding(), Encoding::Unorm) && Unpack::takes(scale) && (is_small || words.width == 4 && !words.crosses(field));
            // After a swizzle, two planes may read one field, and only the first may hold the sign of the lane.
            let repeats_sign = count > 0 && field.offset() == members[0].1.offset() && place_in_lane(words, field) + field.bits() == 32;
            if suits && !repeats_sign && (plane == first || count > 0 && count < 4 && home.0 == source && home.1 == word) {
                (members[count], home) = ((plane, field, scale), (source, word));
                if place_in_lane(words, field) > place_in_lane(words, members[0].1) {
                    members.swap(0, count);
                }
                count += 1;
            }
        });
        if count < 2 {
            return false;
        }
        let (pixels, mut gather) = (buffers.sources[home.0].pixels, Gather::NONE);
        let input = if pixels.size <= 4 {
            (gather.size, gather.bytes) = (pixels.size as u8, [ZERO; 4]);
            few!(byte in 0..pixels.size => { gather.bytes[byte] = memory_byte(&pixels.layout, byte) as u8 });
            pixels.slot
        } else {
            self.field_in(&mut buffers.sources[home.0], members[0].1)
                .slot
        };
        let (mut unpack, mut outputs) = (Unpack::new(gather), [UNUSED; 4]);
        few!(i in 0..count => {
            let (plane, field, scale) = members[i];
            unpack.push(place_in_lane(&buffers.sources[home.0], field), field.bits(), scale);
            outputs[i] = self.float_plane(buffers, plane);
        });
        let gathers = !gather.is_none();
        let manner = if gathers { ReadsPastInput } else { Plain };
        self.push(unpack.pass(), &[input], &outputs, manner);
        true
    }

    /// Fills one of the recipe's planes.
    const fn add_read(
        &mut self,
        plane: usize,
        is_swizzled: bool,
        buffers: &mut Buffers,
        stages: &Stages<'_>,
    ) {
        let read = buffers.reads[plane];
        let Some(field) = read.field() else {
            if let Read::Constant(value) = read {
                let slot = self.float_plane(buffers, plane);
                self.add_on(Fill::pass(value.to_bits(), 4), slot);
            }
            return;
        };
        let from = self.source_field(buffers, field);
        // A buffer of `f32` serves as the plane itself, unless a step would then overwrite the source.
        let is_scratch =
            from.slot.is_in_arena() && !matches!(self.buffer(from.slot).space, Space::Source);
        let is_unchanged = matches!(self.recipe.reads[plane], Read::Unused);
        if matches!(read, Read::Value(field) if is_f32(field) && plane_of(field) == plane)
            && (is_scratch || is_unchanged)
            && !is_swizzled
        {
            buffers.floats[plane] = from.slot;
            return;
        }
        let slot = self.float_plane(buffers, plane);
        match (read, scaled_field(read, plane, stages)) {
            (Read::Unused | Read::Constant(_) | Read::Value(_), _) => {
                self.add_values(from, false, slot)
            }
            (Read::InUnits(..) | Read::Scaled(_), Some((_, scale))) => {
                self.add_decode(from, &[scale; 4], slot)
            }
            (Read::InUnits(..) | Read::Scaled(_), None) => {
                let arithmetic = Arithmetic::Scaled {
                    scale: stages.modes.scale[plane],
                    bias: stages.modes.bias[plane],
                    clamps: false,
                };
                self.add_wide(from, arithmetic, FieldOut::plane(slot));
            }
            (Read::Linear(_), _) => {
                let bytes = self.in_bytes(from);
                self.add(Lookup::linear_light(), bytes, slot);
            }
            (Read::Indexed(..), _) => {
                // One pass fills this plane and the later ones.
                let (indices, mut maps, mut outputs) = (self.new_buffer(4), [0; 4], [UNUSED; 4]);
                few!(plane in plane..4 => {
                    if let Read::Indexed(_, map) = buffers.reads[plane] {
                        (maps[plane], outputs[plane]) = (map, self.float_plane(buffers, plane));
                    }
                });
                self.add_integer(from, true, FieldOut::alone(indices, 4, INDICES));
                self.add_many(index_to_color(maps), &[indices], &outputs);
            }
        }
    }

    /// A buffer with the codes of an unsigned normalised field of up to eight bits, each alone in a byte.
    pub(super) const fn in_bytes(&mut self, from: FieldIn) -> Slot {
        if from.inlet.width == 1 && from.field.bits() == 8 {
            return from.slot;
        }
        let bytes = self.new_buffer(1);
        self.add_plain(from, FieldOut::alone(bytes, 1, from.field));
        bytes
    }
}
