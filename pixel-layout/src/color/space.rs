//! A colour space: primaries, a curve, and the light of white.

use super::Primaries;
use crate::Error;
use crate::scalar::color::{hlg, pq};
use pixel_layout_core::error;

/// How a pixel's values become a display's light.
///
/// Every curve but [`Linear`](Self::Linear) takes and gives values from 0 to 1, and clamps others.
#[doc(alias("gamma", "EOTF", "transfer function"))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Curve {
    /// Values are light, and may lie below 0 and above 1.
    Linear,
    /// Of sRGB and Display P3.
    Srgb,
    /// Of SDR video, on a display whose black is 0: a power of 2.4.
    Bt1886,
    /// Light is the value to this power, which must be finite and above 0.
    Power(f32),
    /// The perceptual quantiser of HDR10. It is absolute: 1.0 is 10,000 cd/m².
    #[doc(alias = "ST2084")]
    Pq,
    /// Hybrid log-gamma, on BT.2100's display of 1000 cd/m², with a gamma of 1.2 on luminance.
    Hlg,
}

/// What a pixel's red, green and blue mean as light.
///
/// Its numbers are checked by the conversion that uses it.
///
/// ```
/// use pixel_layout::color::{ColorSpace, Curve, Primaries};
///
/// let hdr10 = ColorSpace::new(Primaries::Bt2020, Curve::Pq);
/// assert_eq!(hdr10, ColorSpace::HDR10);
/// assert_eq!(hdr10, ColorSpace::from_h273(9, 16)?);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[doc(alias = "colourspace")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ColorSpace {
    primaries: Primaries,
    curve: Curve,
    white: f32,
}

impl ColorSpace {
    /// Of the web, and of most pictures that name no space.
    pub const SRGB: Self = Self::new(Primaries::Bt709, Curve::Srgb);
    /// P3's primaries with the sRGB curve.
    pub const DISPLAY_P3: Self = Self::new(Primaries::DisplayP3, Curve::Srgb);
    /// HD video, with BT.1886's curve.
    pub const BT709: Self = Self::new(Primaries::Bt709, Curve::Bt1886);
    /// BT.2020's primaries with the PQ curve.
    pub const HDR10: Self = Self::new(Primaries::Bt2020, Curve::Pq);
    /// BT.2020's primaries with the HLG curve.
    pub const HLG: Self = Self::new(Primaries::Bt2020, Curve::Hlg);
    /// Of Windows' HDR desktop: linear, with sRGB's primaries, and 80 cd/m² at 1.0.
    pub const SCRGB: Self = Self::new(Primaries::Bt709, Curve::Linear).with_white(80.0);

    /// A space whose white is 203 cd/m², the reference white of HDR production.
    #[must_use]
    pub const fn new(primaries: Primaries, curve: Curve) -> Self {
        Self {
            primaries,
            curve,
            white: 203.0,
        }
    }

    /// Sets the light of the value 1.0, in cd/m². It must be finite and above 0.
    ///
    /// PQ and HLG fix their own light, so it has no effect on them.
    #[doc(alias("nits", "paper white"))]
    #[must_use]
    pub const fn with_white(self, white: f32) -> Self {
        Self { white, ..self }
    }

    /// The same primaries and white, with another curve.
    #[must_use]
    pub const fn with_curve(self, curve: Curve) -> Self {
        Self { curve, ..self }
    }

    /// The colours of red, green, blue and white.
    #[must_use]
    pub const fn primaries(self) -> Primaries {
        self.primaries
    }

    /// How values become light.
    #[must_use]
    pub const fn curve(self) -> Curve {
        self.curve
    }

    /// The light of white in cd/m²: see [`with_white`](Self::with_white).
    #[must_use]
    pub const fn white(self) -> f32 {
        self.white
    }

    /// The light of the value 1.0, in cd/m².
    pub(crate) const fn full_scale(self) -> f32 {
        match self.curve {
            Curve::Pq => pq::PEAK,
            Curve::Hlg => hlg::PEAK,
            _ => self.white,
        }
    }

    /// Whether every value is the same light in both, however they are spelt.
    pub(super) const fn is_same(self, other: Self) -> bool {
        use Curve::*;
        let has_same_curve = match (self.curve, other.curve) {
            (Linear, Linear) | (Srgb, Srgb) | (Bt1886, Bt1886) | (Pq, Pq) | (Hlg, Hlg) => true,
            (Power(ours), Power(theirs)) => ours == theirs,
            (Bt1886, Power(power)) | (Power(power), Bt1886) => power == Curve::BT1886_POWER,
            _ => false,
        };
        has_same_curve
            && self.full_scale() == other.full_scale()
            && self.primaries.is_same(other.primaries)
    }

    pub(super) fn check(self) -> Result<(), Error> {
        if !is_positive(self.white) {
            return Err(error!(
                InvalidValue, "a colour space's white must be finite and above 0 cd/m², not {white}",
                white = self.white.to_bits() => float,
            ));
        } else if let Curve::Power(power) = self.curve
            && !is_positive(power)
        {
            return Err(error!(
                InvalidValue, "a curve's power must be finite and above 0, not {power}",
                power = power.to_bits() => float,
            ));
        }
        self.primaries.check()
    }
}

impl Curve {
    pub(crate) const BT1886_POWER: f32 = 2.4;
}

pub(super) fn is_positive(number: f32) -> bool {
    number.is_finite() && number > 0.0
}

/// The float whose bits an error holds.
pub(super) const fn float(bits: i128) -> f32 {
    f32::from_bits(bits as u32)
}
