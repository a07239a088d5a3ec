//! Picks the fastest operation that is exact for a pair of encodings.

use super::decode::{Rough, ScaledSigned, ScaledUnorm, Signed, Unorm};
use super::integer::Integer;
use super::rescale::{Rescale, ScaledRescale};
use super::wide::{Precise, Wide, WideRescale};
use super::{Affine, Lanes, decode, encode, kernel};
use crate::kernel::{Kernel, Wiring, each, entry};
use crate::scalar::widest_field;
use crate::{Encoding, PixelLayout};

/// The kernel of an operation.
macro_rules! with {
    ($operation:ty) => {
        entry!(Lanes, kernel::<$operation>)
    };
}

const WIDE: Kernel<Lanes> = with!(Wide<false, false>);
const WIDE_TO_FLOAT: Kernel<Lanes> = with!(Wide<false, true>);
const FLOAT_TO_WIDE: Kernel<Lanes> = with!(Wide<true, false>);

/// An encoding, as far as it decides the operation.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    /// Normalised, in up to 16 bits; likewise the next two.
    Unorm,
    Snorm,
    Legacy,
    /// Normalised in any way, with a field of more than 16 bits.
    WideNorm,
    Integer,
    Float,
    Half,
    UnsignedFloat,
    SharedExponent,
}

pub(crate) const fn kind(layout: &PixelLayout) -> Kind {
    match (layout.fields()[0].encoding(), widest_field(layout)) {
        (Encoding::Unorm | Encoding::Snorm | Encoding::LegacySnorm, 17..) => Kind::WideNorm,
        (Encoding::Unorm, _) => Kind::Unorm,
        (Encoding::Snorm, _) => Kind::Snorm,
        (Encoding::LegacySnorm, _) => Kind::Legacy,
        (Encoding::Float, 32) => Kind::Float,
        (Encoding::Float, _) => Kind::Half,
        (Encoding::UnsignedFloat, _) => Kind::UnsignedFloat,
        (Encoding::SharedExponent, _) => Kind::SharedExponent,
        _ => Kind::Integer,
    }
}

/// The widest normalised field that may go through `f32` to a half float: such a value is at least
/// `2^−(12 + bits)` of itself away from a tie, and two roundings move it by `2^−23`.
pub(crate) const SAFE_THROUGH_F32: u32 = 10;

/// Whether a rescaling in floats of this precision rounds right on every wire. An exact result is
/// at least `1 / 2^(from + 1)` from a tie, and far more where one width divides the other.
const fn rescales_within(wiring: &Wiring<'_>, precision: u32, or_dividing: bool) -> bool {
    each!(i in 0..wiring.wires().len() => {
        let wire = wiring.wires()[i];
        let Some(from) = wire.from else { continue };
        let (from, to) = (from.bits(), wire.to.bits());
        if from + to > precision && !(or_dividing && (from.is_multiple_of(to) || to.is_multiple_of(from))) {
            return false;
        }
    });
    true
}

impl Lanes {
    /// A plain conversion, unless it takes two passes with `f32` between them.
    pub(crate) const fn plain(wiring: &Wiring<'_>) -> Option<Self> {
        use Kind as K;
        let through_f32 = widest_field(wiring.source) <= SAFE_THROUGH_F32;
        let is_exact_in_f32 = matches!(wiring.source.fields()[0].encoding(), Encoding::Unorm)
            && widest_field(wiring.source) <= f32::MANTISSA_DIGITS;
        let has_legacy = matches!(wiring.source.fields()[0].encoding(), Encoding::LegacySnorm)
            || matches!(wiring.target.fields()[0].encoding(), Encoding::LegacySnorm);
        let chosen: Kernel<Self> = match (kind(wiring.source), kind(wiring.target)) {
            (K::Integer, K::Integer) => with!(Integer),
            (K::Integer, _) | (_, K::Integer) => return None,

            (K::Unorm, K::Unorm) if rescales_within(wiring, 22, true) => with!(Rescale<false>),
            (K::Snorm | K::Legacy, K::Unorm) if rescales_within(wiring, 22, false) => {
                with!(Rescale<true>)
            }
            (K::Unorm, K::Snorm) if rescales_within(wiring, 24, false) => {
                with!((Unorm, encode::Unorm))
            }
            (K::Snorm | K::Legacy, K::Unorm) if rescales_within(wiring, 24, false) => {
                with!((Signed, encode::Unorm))
            }
            (
                K::Unorm | K::Snorm | K::Legacy | K::WideNorm,
                K::Unorm | K::Snorm | K::Legacy | K::WideNorm,
            ) => {
                if rescales_within(wiring, 50, false) && !has_legacy {
                    with!(WideRescale)
                } else {
                    with!(Precise)
                }
            }

            (K::Unorm, K::Float) => with!((Unorm, encode::Float)),
            (K::Snorm | K::Legacy, K::Float) => with!((Signed, encode::Float)),
            (K::WideNorm, K::Float) if is_exact_in_f32 => with!((decode::Divided, encode::Float)),
            (K::WideNorm, K::Float) => WIDE_TO_FLOAT,
            (K::Half, K::Float) => with!((decode::Half, encode::Float)),
            (K::UnsignedFloat, K::Float) => with!((decode::UnsignedFloat, encode::Float)),
            (K::SharedExponent, K::Float) => with!((decode::SharedExponent, encode::Float)),

            (K::Float, K::Unorm) => with!((decode::Float, encode::Unorm)),
            (K::Float, K::Snorm) => with!((decode::Float, encode::Snorm)),
            (K::Float, K::Legacy | K::WideNorm) => FLOAT_TO_WIDE,
            (K::Float, K::Half) => with!((decode::Float, encode::Half)),
            (K::Float, K::UnsignedFloat) => with!((decode::Float, encode::UnsignedFloat)),
            (K::Float, K::SharedExponent) => with!((decode::Float, encode::SharedExponent)),

            (K::Unorm, K::Half) if through_f32 => with!((Rough, encode::Half)),
            (K::Unorm, K::UnsignedFloat) if through_f32 => {
                with!((Rough, encode::UnsignedFloatOfFraction))
            }
            (K::Unorm, K::SharedExponent) if through_f32 => {
                with!((Unorm, encode::SharedExponent))
            }
            (K::Half, K::Unorm) => with!((decode::Half, encode::Unorm)),
            (K::UnsignedFloat, K::Unorm) => with!((decode::UnsignedFloat, encode::Unorm)),
            (K::SharedExponent, K::Unorm) => with!((decode::SharedExponent, encode::Unorm)),
            _ => return None,
        };
        Self::route(wiring, chosen, &Affine::NONE)
    }

    /// Whether rounding `source` to the nearest `f32` and that on to `target` could miss the nearest.
    pub(crate) const fn would_round_twice(source: &PixelLayout, target: &PixelLayout) -> bool {
        matches!(
            kind(source),
            Kind::Unorm | Kind::Snorm | Kind::Legacy | Kind::WideNorm
        ) && widest_field(source) > SAFE_THROUGH_F32
            && matches!(
                kind(target),
                Kind::Half | Kind::UnsignedFloat | Kind::SharedExponent
            )
    }

    /// From normalised fields to an `f32` that rounds on to narrower floats as the exact value would.
    pub(crate) const fn for_rounding_again(wiring: &Wiring<'_>) -> Option<Self> {
        match Self::route(wiring, WIDE_TO_FLOAT, &Affine::NONE) {
            Some(lanes) => Some(Self {
                keeps_inexactness: true,
                ..lanes
            }),
            None => None,
        }
    }

    /// Colour with a scale and bias, which are applied before any rounding can be magnified.
    /// The wiring is [complete](Wiring::complete).
    pub(crate) const fn scaled(wiring: &Wiring<'_>, affine: &Affine) -> Option<Self> {
        let chosen: Kernel<Self> = match (kind(wiring.source), kind(wiring.target)) {
            (Kind::Unorm, Kind::Unorm)
                if affine.is_gentle(widest_field(wiring.target)) && wiring.reads_whole_bytes() =>
            {
                with!(ScaledRescale)
            }
            (Kind::Unorm, Kind::Float) => with!((ScaledUnorm, encode::Float)),
            (Kind::Snorm | Kind::Legacy, Kind::Float) => with!((ScaledSigned, encode::Float)),
            (Kind::WideNorm, Kind::Float) => WIDE_TO_FLOAT,
            _ => return None,
        };
        Self::route(wiring, chosen, affine)
    }

    /// Depth with a scale, bias and clamp, in `f64`, unless a side is a half float.
    pub(crate) const fn scaled_depth(wiring: &Wiring<'_>, affine: &Affine) -> Option<Self> {
        let chosen: Kernel<Self> = match (kind(wiring.source), kind(wiring.target)) {
            (Kind::Half, _) | (_, Kind::Half) => return None,
            (Kind::Float, Kind::Float) => with!(Wide<true, true>),
            (Kind::Float, _) => FLOAT_TO_WIDE,
            (_, Kind::Float) => WIDE_TO_FLOAT,
            _ => WIDE,
        };
        Self::route(wiring, chosen, affine)
    }
}
