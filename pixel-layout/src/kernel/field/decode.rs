//! From a field to a plane of `f32`, with a scale and bias. Normalised fields have at most 24 bits.

use super::{Batch, Inlet, by_width, each_batch, load_batch, map};
use crate::kernel::instructions::{from_halves, fused, load_part, store};
use crate::kernel::{Call, Kernel, Loop};
use crate::scalar::low_bits;
use crate::scalar::shared_exponent::EXPONENT_SHIFT;
use crate::{Encoding, Field};
use fearless_simd::prelude::*;

/// A normalised field's value is `numerator × factors[1] + (numerator × factors[0] + bias)`, and a
/// float's is `float × factors[1] + bias`. Each sum is rounded once.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    pub(crate) factors: [f32; 2],
    pub(crate) bias: f32,
}

impl Scale {
    /// Adding −0 keeps the sign of a zero.
    pub(crate) const NONE: Self = Self {
        factors: [0.0, 1.0],
        bias: -0.0,
    };

    pub(crate) const fn by(factor: f32) -> Self {
        Self {
            factors: [0.0, factor],
            bias: 0.0,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Decode {
    shift: u8,
    bits: u8,
    is_legacy: bool,
    scale: Scale,
}

impl Decode {
    /// `None` if the field has to be moved to a 32-bit word first.
    pub(crate) const fn pass(inlet: Inlet, field: Field, scale: Scale) -> Option<Loop> {
        let kernel: Kernel<Self> = match (field.encoding(), field.bits(), inlet.width) {
            (Encoding::Unorm, 8, 1) => entry!(Decode, whole::<_, 1>),
            (Encoding::Unorm, 16, 2) => entry!(Decode, whole::<_, 2>),
            (Encoding::Unorm, _, 2) => entry!(Decode, unsigned::<_, 2>),
            (Encoding::Unorm, _, 4) => entry!(Decode, unsigned::<_, 4>),
            (Encoding::Snorm | Encoding::LegacySnorm, _, width) => by_width!(width, Decode, signed),
            (Encoding::Float, 16, 2) => entry!(Decode, half),
            (Encoding::Float, 32, _) => entry!(Decode, float),
            (Encoding::SharedExponent, ..) => entry!(Decode, shared_exponent),
            (_, _, 4) => entry!(Decode, small_float),
            _ => return None,
        };
        let is_legacy = matches!(field.encoding(), Encoding::LegacySnorm);
        Some(Loop::Decode(
            kernel,
            Self {
                shift: inlet.shift,
                bits: field.bits() as u8,
                is_legacy,
                scale,
            },
        ))
    }

    /// Runs `decode` on each batch of words of `width` bytes, and scales what it gives.
    #[inline(always)]
    fn run<S: Simd, const NUMERATORS: bool>(
        &self,
        simd: S,
        call: Call<'_>,
        width: u8,
        decode: impl Fn(&[u8]) -> Batch<S::f32s>,
    ) {
        let Scale { factors, bias } = self.scale;
        let (first, second, bias) = (
            S::f32s::splat(simd, factors[0]),
            S::f32s::splat(simd, factors[1]),
            S::f32s::splat(simd, bias),
        );
        each_batch::<S>(
            call,
            [width, 4],
            #[inline(always)]
            |source, target| {
                for (numbers, target) in decode(source)
                    .into_iter()
                    .zip(target.chunks_exact_mut(S::u8s::LEN))
                {
                    let bias = if NUMERATORS {
                        fused(simd, numbers, first, bias)
                    } else {
                        bias
                    };
                    store::<S>(fused(simd, numbers, second, bias), target);
                }
            },
        );
    }

    #[inline(always)]
    fn shift_and_mask(&self) -> (u32, u32) {
        (self.shift.into(), low_bits(self.bits.into()))
    }
}

/// An unsigned field that fills its word.
#[inline(always)]
fn whole<S: Simd, const WIDTH: u8>(simd: S, field: &Decode, call: Call<'_>) {
    field.run::<S, true>(
        simd,
        call,
        WIDTH,
        #[inline(always)]
        |source| map!(words in load_batch(simd, source) => words.cast_signed().to_float()),
    );
}

#[inline(always)]
fn unsigned<S: Simd, const WIDTH: u8>(simd: S, field: &Decode, call: Call<'_>) {
    let (shift, mask) = field.shift_and_mask();
    field.run::<S, true>(simd, call, WIDTH, #[inline(always)] |source| {
        map!(words in load_batch(simd, source) => ((words >> shift) & mask).cast_signed().to_float())
    });
}

/// The legacy rule's numerator is `2 × code + 1`. The modern one has two codes for −1.
#[inline(always)]
fn signed<S: Simd, const WIDTH: u8>(simd: S, field: &Decode, call: Call<'_>) {
    let (bits, legacy) = (u32::from(field.bits), u32::from(field.is_legacy));
    let (up, down) = (32 - u32::from(field.shift) - bits, 32 - bits - legacy);
    let least = -low_bits(bits + legacy - 1).cast_signed();
    field.run::<S, true>(simd, call, WIDTH, #[inline(always)] |source| {
        map!(words in load_batch(simd, source) => (((words << up).cast_signed() >> down) | legacy.cast_signed()).max(least).to_float())
    });
}

#[inline(always)]
fn float<S: Simd>(simd: S, field: &Decode, call: Call<'_>) {
    field.run::<S, false>(
        simd,
        call,
        4,
        #[inline(always)]
        |source| map!(words in load_batch(simd, source) => S::f32s::from_bits(words)),
    );
}

#[inline(always)]
fn half<S: Simd>(simd: S, field: &Decode, call: Call<'_>) {
    field.run::<S, false>(simd, call, 2, #[inline(always)] |source| {
        map!(i in [0, 1, 2, 3] => from_halves(simd, load_part::<S, _, 2>(simd, &source[i * S::u8s::LEN / 2..])))
    });
}

/// A float without a sign is a half float without that and its lowest bits.
#[inline(always)]
fn small_float<S: Simd>(simd: S, field: &Decode, call: Call<'_>) {
    let ((shift, mask), lift) = (
        field.shift_and_mask(),
        1 << 15_u8.saturating_sub(field.bits),
    );
    field.run::<S, false>(simd, call, 4, #[inline(always)] |source| {
        let [a, b, c, d] = map!(words in load_batch(simd, source) => (words >> shift) & mask);
        let (first, second) = (a.relaxed_narrow(b) * lift, c.relaxed_narrow(d) * lift);
        let upper = inlined!(|halves: S::u16s| load_part::<S, _, 2>(simd, &halves.to_bytes().as_slice()[S::u8s::LEN / 2..]));
        map!(halves in [first, upper(first), second, upper(second)] => from_halves(simd, halves))
    });
}

#[inline(always)]
fn shared_exponent<S: Simd>(simd: S, field: &Decode, call: Call<'_>) {
    let (shift, mask) = field.shift_and_mask();
    field.run::<S, false>(
        simd,
        call,
        4,
        #[inline(always)]
        |source| {
            map!(words in load_batch(simd, source) => {
                let step = S::f32s::from_bits(((words >> EXPONENT_SHIFT) + (127 - 24)) << 23);
                ((words >> shift) & mask).cast_signed().to_float::<S::f32s>() * step
            })
        },
    );
}
