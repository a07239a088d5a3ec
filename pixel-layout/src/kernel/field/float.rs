//! From one field to another through `f32`: a decoder, a scale and bias, and an encoder.
//!
//! Every decoder has a loop to a plane of `f32`, and every encoder one from there. A few pairs also
//! have a loop together, which saves the store and the load between them.

use super::decode::{self, Decoder, Source};
use super::encode::{self, Encoder, Target};
use super::{Inlet, Outlet, each_batch, map};
use crate::kernel::instructions::{fused, repeat};
use crate::kernel::{Call, Kernel, Loop};
use crate::scalar::each;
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

/// The scales of four words in a row. They differ where the words are the channels of a pixel.
pub(crate) type Scales = [Scale; 4];

#[derive(Clone, Copy)]
pub(crate) struct FloatField {
    source: Source,
    target: Target,
    /// The two factors and the bias, for each of four words.
    terms: [[f32; 4]; 3],
}

/// What picks a decoder or an encoder.
#[derive(Clone, Copy)]
enum Kind {
    Byte,
    Word,
    Unsigned(u8),
    Signed(u8),
    Float,
    WholeHalf,
    /// A half float or an unsigned one, in a word of four bytes.
    Small(Encoding),
    SharedExponent,
    Other,
}

const fn kind(field: Field, width: u8) -> Kind {
    match (field.encoding(), field.bits(), width) {
        (Encoding::Unorm, 8, 1) => Kind::Byte,
        (Encoding::Unorm, 16, 2) => Kind::Word,
        (Encoding::Unorm, ..) => Kind::Unsigned(width),
        (Encoding::Snorm | Encoding::LegacySnorm, ..) => Kind::Signed(width),
        (Encoding::Float, 32, _) => Kind::Float,
        (Encoding::Float, 16, 2) => Kind::WholeHalf,
        (Encoding::SharedExponent, ..) => Kind::SharedExponent,
        (encoding, _, 4) => Kind::Small(encoding),
        _ => Kind::Other,
    }
}

impl FloatField {
    /// `None` if no loop goes from the one to the other.
    ///
    /// With `are_fractions`, the values are those of an unsigned normalised field of up to 14 bits.
    pub(crate) const fn pass(
        (inlet, from): (Inlet, Field),
        scales: &Scales,
        are_fractions: bool,
        (outlet, to): (Outlet, Field),
    ) -> Option<Loop> {
        let (mut terms, mut is_scaled) = ([[0.0; 4]; 3], false);
        each!(i in 0..4 => {
            let Scale { factors, bias } = scales[i];
            (terms[0][i], terms[1][i], terms[2][i]) = (factors[0], factors[1], bias);
            is_scaled |= factors[1] != 1.0 || bias.to_bits() != Scale::NONE.bias.to_bits();
        });
        let kinds = (kind(from, inlet.width), kind(to, outlet.width));
        let Some(kernel) = kernel(kinds, is_scaled, are_fractions) else {
            return None;
        };
        if outlet.shift < 0 || to.bits() == 32 && outlet.shift != 0 {
            return None;
        }
        let settings = Self {
            source: Source {
                shift: inlet.shift,
                bits: from.bits() as u8,
                is_legacy: matches!(from.encoding(), Encoding::LegacySnorm),
            },
            target: Target {
                outlet: outlet.prepared(),
                bits: to.bits() as u8,
            },
            terms,
        };
        Some(Loop::FloatField(kernel, settings))
    }
}

const fn kernel(
    kinds: (Kind, Kind),
    is_scaled: bool,
    are_fractions: bool,
) -> Option<Kernel<FloatField>> {
    use Encoding::UnsignedFloat;
    use Kind::*;
    macro_rules! from {
        ($decoder:ty => $encoder:ty) => {
            entry!(FloatField, convert::<_, $decoder, $encoder>, only AVX2)
        };
        ($decoder:ty => $encoder:ty, also AVX-512) => {
            entry!(FloatField, convert::<_, $decoder, $encoder>, from AVX2)
        };
    }
    type Plane = decode::Float<0>;
    Some(match kinds {
        (Byte, Float) => from!(decode::Whole<1> => encode::Float, also AVX-512),
        (Word, Float) => from!(decode::Whole<2> => encode::Float),
        (Unsigned(2), Float) => from!(decode::Unsigned<2> => encode::Float),
        (Unsigned(4), Float) => from!(decode::Unsigned<4> => encode::Float, also AVX-512),
        (Signed(1), Float) => from!(decode::Signed<1> => encode::Float),
        (Signed(2), Float) => from!(decode::Signed<2> => encode::Float),
        (Signed(_), Float) => from!(decode::Signed<4> => encode::Float),
        (Float, Float) => from!(decode::Float<1> => encode::Float),
        (WholeHalf, Float) => from!(decode::Half => encode::Float),
        (Small(_), Float) => from!(decode::SmallFloat => encode::Float),
        (SharedExponent, Float) => from!(decode::SharedExponent => encode::Float),

        (Float, _) if is_scaled => return None,
        (Float, Byte) => from!(Plane => encode::Byte, also AVX-512),
        (Float, Word | Unsigned(2)) => from!(Plane => encode::Unsigned<2>),
        (Float, Unsigned(4)) => from!(Plane => encode::Unsigned<4>, also AVX-512),
        (Float, Signed(1)) => from!(Plane => encode::Signed<1>),
        (Float, Signed(2)) => from!(Plane => encode::Signed<2>),
        (Float, Signed(_)) => from!(Plane => encode::Signed<4>),
        (Float, WholeHalf) => from!(Plane => encode::WholeHalf),
        (Float, Small(UnsignedFloat)) if are_fractions => {
            from!(Plane => encode::UnsignedFloatOfFraction)
        }
        (Float, Small(UnsignedFloat)) => from!(Plane => encode::UnsignedFloat),
        (Float, Small(_)) => from!(Plane => encode::Half),

        (Byte, Byte) => from!(decode::Whole<1> => encode::Byte, also AVX-512),
        (Byte, Signed(1)) => from!(decode::Whole<1> => encode::Signed<1>),
        (Signed(1), Byte) => from!(decode::Signed<1> => encode::Byte),
        (Byte, WholeHalf) => from!(decode::Whole<1> => encode::WholeHalf, also AVX-512),
        (Word, WholeHalf) => from!(decode::Whole<2> => encode::WholeHalf),
        (WholeHalf, Byte) => from!(decode::Half => encode::Byte, also AVX-512),
        (WholeHalf, Word | Unsigned(2)) => from!(decode::Half => encode::Unsigned<2>),
        (Small(_), Word | Unsigned(2)) => from!(decode::SmallFloat => encode::Unsigned<2>),
        (Small(_), Unsigned(4)) => from!(decode::SmallFloat => encode::Unsigned<4>),
        (Unsigned(2), Small(UnsignedFloat)) if are_fractions => {
            from!(decode::Unsigned<2> => encode::UnsignedFloatOfFraction)
        }
        (Unsigned(4), Small(UnsignedFloat)) if are_fractions => {
            from!(decode::Unsigned<4> => encode::UnsignedFloatOfFraction)
        }
        _ => return None,
    })
}

#[inline(always)]
fn convert<S: Simd, D: Decoder, E: Encoder>(simd: S, field: &FloatField, call: Call<'_>) {
    let (source, target) = (field.source, field.target);
    let first: S::f32s = repeat(simd, &field.terms[0]);
    let second: S::f32s = repeat(simd, &field.terms[1]);
    let bias: S::f32s = repeat(simd, &field.terms[2]);
    each_batch::<S>(
        call,
        [D::WIDTH, E::WIDTH],
        #[inline(always)]
        |from, to| {
            let mut values = D::decode(simd, source, from);
            if const { D::FACTORS == 2 } {
                values = map!(lanes in values => fused(simd, lanes, second, fused(simd, lanes, first, bias)));
            } else if const { D::FACTORS == 1 } {
                values = map!(lanes in values => fused(simd, lanes, second, bias));
            }
            E::encode(simd, target, values, to);
        },
    );
}
