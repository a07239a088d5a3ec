//! From one integer field to another, in 32-bit lanes. Colour saturates; an index is shifted, offset,
//! mapped and masked. It also moves any field that does not change.

use super::{Inlet, Outlet, each_batch, load_batch, map};
use crate::kernel::{Call, Loop};
use crate::scalar::{integer_range, is_index, low_bits};
use crate::{Encoding, Field};
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct IntegerField {
    inlet: Inlet,
    outlet: Outlet,
    from_bits: u8,
    is_signed: bool,
    /// The target, if this is an index that passes through its stages.
    staged: Option<Field>,
    /// The range that values saturate to, if the source's is wider.
    limits: Option<[i32; 2]>,
    mask: u32,
}

impl IntegerField {
    /// Moves `bits` bits.
    pub(crate) const fn moving(mut inlet: Inlet, mut bits: u32, mut outlet: Outlet) -> Self {
        if outlet.shift < 0 {
            let skipped = outlet.shift.unsigned_abs();
            (inlet.shift, bits, outlet.shift) = (inlet.shift + skipped, bits - skipped as u32, 0);
        }
        Self {
            inlet,
            outlet: outlet.prepared(),
            from_bits: bits as u8,
            is_signed: false,
            staged: None,
            limits: None,
            mask: low_bits(bits),
        }
    }

    /// With `staged`, an index is shifted and offset, and mapped if `to` is an index. On the way to colour, `to` is red.
    pub(crate) const fn new(
        inlet: Inlet,
        from: Field,
        to: Field,
        staged: bool,
        outlet: Outlet,
    ) -> Self {
        let (least, greatest) = integer_range(to);
        let (from_least, from_greatest) = integer_range(from);
        let saturates = !is_index(from) && (least > from_least || greatest < from_greatest);
        let greatest = if greatest < from_greatest {
            greatest
        } else {
            from_greatest
        };
        Self {
            is_signed: matches!(from.encoding(), Encoding::Sint),
            staged: if staged { Some(to) } else { None },
            limits: if saturates {
                Some([least as i32, greatest as i32])
            } else {
                None
            },
            mask: if is_index(from) {
                integer_range(to).1 as u32
            } else {
                low_bits(to.bits())
            },
            ..Self::moving(inlet, from.bits(), outlet)
        }
    }

    pub(crate) const fn pass(self) -> Loop {
        Loop::IntegerField(entry!(IntegerField, convert, up to AVX2), self)
    }
}

#[inline(always)]
fn convert<S: Simd>(simd: S, &field: &IntegerField, call: Call<'_>) {
    let IntegerField { inlet, outlet, .. } = field;
    let (stages, down) = (call.context.stages, 32 - u32::from(field.from_bits));
    let up = down - u32::from(inlet.shift);
    let shift = stages.modes.index_shift;
    let offset = stages.modes.index_offset;
    let map = field
        .staged
        .filter(|&to| is_index(to))
        .map_or(&[][..], |to| stages.map_of(to));
    // Only the low 32 bits of an index reach a field or a map.
    let left = shift.clamp(0, 31).unsigned_abs();
    let right = shift.clamp(-31, 0).unsigned_abs();
    let survivors = if shift.unsigned_abs() < 32 {
        u32::MAX
    } else {
        0
    };
    each_batch::<S>(
        call,
        [inlet.width, outlet.width],
        #[inline(always)]
        |source, target| {
            let tops = map!(words in load_batch(simd, source) => words << up);
            let mut numbers = if field.is_signed {
                map!(top in tops => (top.cast_signed() >> down).cast_unsigned())
            } else {
                map!(top in tops => top >> down)
            };
            match field.limits {
                Some([least, greatest]) if field.is_signed => {
                    numbers = map!(lanes in numbers => lanes.cast_signed().max(least).min(greatest).cast_unsigned());
                }
                Some([_, greatest]) => {
                    numbers = map!(lanes in numbers => lanes.min(greatest.cast_unsigned()))
                }
                None if field.staged.is_some() => {
                    numbers = map!(lanes in numbers => (((lanes << left) >> right) & survivors) + offset.cast_unsigned());
                    if !map.is_empty() {
                        numbers = look_up::<S>(numbers, map);
                    }
                }
                None => {}
            }
            outlet.store_any(simd, map!(lanes in numbers => lanes & field.mask), target);
        },
    );
}

#[inline(never)]
fn look_up<S: Simd>(mut indices: super::Batch<S::u32s>, map: &[u32]) -> super::Batch<S::u32s> {
    for index in indices.iter_mut().flat_map(|lanes| lanes.as_mut_slice()) {
        *index = map[*index as usize & (map.len() - 1)];
    }
    indices
}
