//! From a plane of `f32` to the nearest code of a field: a smaller float, or a normalised field of up to
//! 16 bits by the modern rule.

use super::{Batch, Outlet, by_width, each_batch, load_batch, map};
use crate::kernel::instructions::{clamp_unit, fused, max_or, round_to_small_float, to_halves};
use crate::kernel::{Call, Kernel, Loop};
use crate::scalar::low_bits;
use crate::scalar::stage::ROUND_F32;
use crate::{Encoding, Field};
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct Encode {
    outlet: Outlet,
    bits: u8,
}

impl Encode {
    /// `None` if the field has to be made in a 32-bit word of its own first.
    ///
    /// With `are_fractions`, the values are those of an unsigned normalised field of up to 14 bits.
    pub(crate) const fn pass(field: Field, outlet: Outlet, are_fractions: bool) -> Option<Loop> {
        let kernel: Kernel<Self> = match (field.encoding(), outlet.width) {
            _ if outlet.shift < 0 || field.bits() == 32 => return None,
            (Encoding::Unorm, width) => by_width!(width, Encode, unsigned),
            (Encoding::Snorm, width) => by_width!(width, Encode, signed),
            (Encoding::Float, 2) => entry!(Encode, whole_half),
            (Encoding::Float, 4) => entry!(Encode, half),
            (Encoding::UnsignedFloat, 4) if are_fractions => {
                entry!(Encode, unsigned_float_of_fraction)
            }
            (Encoding::UnsignedFloat, 4) => entry!(Encode, unsigned_float),
            _ => return None,
        };
        Some(Loop::Encode(
            kernel,
            Self {
                outlet: outlet.prepared(),
                bits: field.bits() as u8,
            },
        ))
    }

    #[inline(always)]
    fn run<S: Simd>(self, simd: S, call: Call<'_>, width: u8, encode: impl Fn(S::f32s) -> S::u32s) {
        each_batch::<S>(
            call,
            [4, width],
            #[inline(always)]
            |source, target| {
                let codes: Batch<_> =
                    map!(bits in load_batch(simd, source) => encode(S::f32s::from_bits(bits)));
                self.outlet.store(simd, codes, target);
            },
        );
    }
}

/// The nearest whole number to `values × unit`, in the bits of `mask`. The fused multiplication rounds
/// once, where a separate one would twice.
#[inline(always)]
fn nearest<S: Simd>(simd: S, values: S::f32s, unit: u32, mask: u32) -> S::u32s {
    fused(
        simd,
        values,
        S::f32s::splat(simd, unit as f32),
        S::f32s::splat(simd, ROUND_F32),
    )
    .to_bits()
        & mask
}

#[inline(always)]
fn unsigned<S: Simd, const WIDTH: u8>(simd: S, field: &Encode, call: Call<'_>) {
    let unit = low_bits(field.bits.into());
    field.run(
        simd,
        call,
        WIDTH,
        #[inline(always)]
        |values| nearest(simd, clamp_unit(simd, values), unit, unit),
    );
}

#[inline(always)]
fn signed<S: Simd, const WIDTH: u8>(simd: S, field: &Encode, call: Call<'_>) {
    let (mask, zero) = (low_bits(field.bits.into()), S::f32s::splat(simd, 0.0));
    field.run(
        simd,
        call,
        WIDTH,
        #[inline(always)]
        |values| {
            nearest(
                simd,
                values.is_nan().select(zero, values).max(-1.0).min(1.0),
                mask >> 1,
                mask,
            )
        },
    );
}

#[inline(always)]
fn whole_half<S: Simd>(simd: S, _: &Encode, call: Call<'_>) {
    let len = S::u8s::LEN / 2;
    each_batch::<S>(
        call,
        [4, 2],
        #[inline(always)]
        |source, target| {
            for (bits, target) in load_batch(simd, source)
                .into_iter()
                .zip(target.chunks_exact_mut(len))
            {
                target.copy_from_slice(
                    &to_halves(simd, S::f32s::from_bits(bits))
                        .to_bytes()
                        .as_slice()[..len],
                );
            }
        },
    );
}

#[inline(always)]
fn half<S: Simd>(simd: S, field: &Encode, call: Call<'_>) {
    field.run(
        simd,
        call,
        4,
        #[inline(always)]
        |values| to_halves(simd, values).widen().0,
    );
}

/// The bits of an `f32`'s mantissa that a float of `bits` bits lacks, five of which are its exponent.
const fn dropped_bits(bits: u8) -> u32 {
    23 + 5 - bits as u32
}

#[inline(always)]
fn unsigned_float<S: Simd>(simd: S, field: &Encode, call: Call<'_>) {
    let (dropped, infinity) = (
        dropped_bits(field.bits),
        S::u32s::splat(simd, 31 << (field.bits - 5)),
    );
    let largest = f32::from_bits(65536_f32.to_bits() - (1 << dropped));
    field.run(
        simd,
        call,
        4,
        #[inline(always)]
        |values| {
            let finite = round_to_small_float(
                simd,
                max_or(simd, values, S::f32s::splat(simd, 0.0)).min(largest),
                dropped,
            );
            values.simd_lt(f32::INFINITY).select(
                finite,
                infinity - values.is_nan().to_vector().cast_unsigned(),
            )
        },
    );
}

/// No such value is a tie or out of range, and none but 0 is below the least normal one.
#[inline(always)]
fn unsigned_float_of_fraction<S: Simd>(simd: S, field: &Encode, call: Call<'_>) {
    // Taking this away changes the exponent's bias and adds half a step.
    let dropped = dropped_bits(field.bits);
    let offset = ((127 - 15) << 23) - (1 << (dropped - 1));
    field.run(
        simd,
        call,
        4,
        #[inline(always)]
        |values| (values.to_bits().max(offset) - offset) >> dropped,
    );
}
