//! Primaries, and the matrix between two sets of them.

use super::matrix::{Matrix, determinant, diagonal, inverse, product, times_vector, transposed};
use crate::Error;
use crate::scalar::each;
use pixel_layout_core::error;

/// The colours of a space's red, green, blue and white. All the named ones have the white D65.
#[doc(alias("gamut", "chromaticities"))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Primaries {
    /// Of HD video, sRGB and scRGB.
    Bt709,
    /// Of standard-definition video with 525 lines.
    #[doc(alias("NTSC", "SMPTE170M"))]
    Bt601_525,
    /// Of standard-definition video with 625 lines.
    #[doc(alias("PAL", "BT470BG"))]
    Bt601_625,
    /// Of UHD video, HDR10 and HLG.
    #[doc(alias = "BT.2100")]
    Bt2020,
    /// Of many phones and laptops.
    DisplayP3,
    /// Of Adobe RGB (1998).
    AdobeRgb,
    /// Any others, each as CIE 1931 `[x, y]`. White must lie inside the triangle of the other three.
    ///
    /// Between spaces whose whites differ, colours are adapted by Bradford's method, so white stays white.
    #[allow(missing_docs)]
    Custom {
        red: [f32; 2],
        green: [f32; 2],
        blue: [f32; 2],
        white: [f32; 2],
    },
}

pub(super) const D65: [f32; 2] = [0.3127, 0.3290];

/// From XYZ to the responses that Bradford's adaptation scales.
const BRADFORD: Matrix = [
    [0.8951, 0.2664, -0.1614],
    [-0.7502, 1.7135, 0.0367],
    [0.0389, -0.0685, 1.0296],
];

const fn xyz([x, y]: [f32; 2]) -> [f64; 3] {
    [x as f64, y as f64, 1.0 - x as f64 - y as f64]
}

impl Primaries {
    /// The CIE 1931 `[x, y]` of red, green, blue and white.
    #[must_use]
    pub const fn chromaticities(self) -> [[f32; 2]; 4] {
        match self {
            Self::Bt709 => [[0.640, 0.330], [0.300, 0.600], [0.150, 0.060], D65],
            Self::Bt601_525 => [[0.630, 0.340], [0.310, 0.595], [0.155, 0.070], D65],
            Self::Bt601_625 => [[0.640, 0.330], [0.290, 0.600], [0.150, 0.060], D65],
            Self::Bt2020 => [[0.708, 0.292], [0.170, 0.797], [0.131, 0.046], D65],
            Self::DisplayP3 => [[0.680, 0.320], [0.265, 0.690], [0.150, 0.060], D65],
            Self::AdobeRgb => [[0.640, 0.330], [0.210, 0.710], [0.150, 0.060], D65],
            Self::Custom {
                red,
                green,
                blue,
                white,
            } => [red, green, blue, white],
        }
    }

    pub(super) const fn is_same(self, other: Self) -> bool {
        let (ours, theirs, mut is_same) = (self.chromaticities(), other.chromaticities(), true);
        each!(i in 0..4 => { is_same &= ours[i][0] == theirs[i][0] && ours[i][1] == theirs[i][1] });
        is_same
    }

    /// A column of x, y and z for each primary.
    const fn corners(self) -> Matrix {
        let [red, green, blue, _] = self.chromaticities();
        transposed([xyz(red), xyz(green), xyz(blue)])
    }

    /// White's XYZ, with a luminance of 1.
    const fn white(self) -> [f64; 3] {
        let [x, y, z] = xyz(self.chromaticities()[3]);
        [x / y, 1.0, z / y]
    }

    /// How much of each corner white is made of.
    const fn shares_of_white(self) -> [f64; 3] {
        times_vector(inverse(self.corners()), self.white())
    }

    const fn to_xyz(self) -> Matrix {
        product(self.corners(), diagonal(self.shares_of_white()))
    }

    /// The shares of red, green and blue in luminance.
    pub(super) const fn luminance(self) -> [f32; 3] {
        if self.is_same(Self::Bt2020) {
            // BT.2100 defines HLG with these rounded ones.
            return [0.2627, 0.6780, 0.0593];
        }
        let [r, g, b] = self.to_xyz()[1];
        [r as f32, g as f32, b as f32]
    }

    /// From linear light in these primaries to `target`'s. Each row adds up to 1.
    pub(super) const fn matrix_to(self, target: Self) -> Matrix {
        let from = times_vector(BRADFORD, self.white());
        let to = times_vector(BRADFORD, target.white());
        let gains = diagonal([to[0] / from[0], to[1] / from[1], to[2] / from[2]]);
        let adaptation = product(inverse(BRADFORD), product(gains, BRADFORD));
        product(inverse(target.to_xyz()), product(adaptation, self.to_xyz()))
    }

    pub(super) fn check(self) -> Result<(), Error> {
        /// Below this, an area or a share may be no more than the rounding of the `f32`s.
        const LEAST: f64 = 1e-6;

        let Self::Custom { .. } = self else {
            return Ok(());
        };
        let pack = |[x, y]: [f32; 2]| u64::from(x.to_bits()) << 32 | u64::from(y.to_bits());
        const fn unpack(bits: i128) -> [f32; 2] {
            [
                f32::from_bits((bits >> 32) as u32),
                f32::from_bits(bits as u32),
            ]
        }
        let [red, green, blue, white] = self.chromaticities().map(pack);
        let is_ample = |number: f64| number.is_finite() && number > LEAST;
        if !is_ample(determinant(self.corners()).abs()) {
            return Err(error!(
                InvalidValue, "the primaries {red:?}, {green:?} and {blue:?} span no triangle",
                red = red => unpack, green = green => unpack, blue = blue => unpack,
            ));
        } else if !self.shares_of_white().into_iter().all(is_ample) {
            return Err(error!(
                InvalidValue, "the white {white:?} does not lie inside the primaries {red:?}, {green:?} and {blue:?}",
                white = white => unpack, red = red => unpack, green = green => unpack, blue = blue => unpack,
            ));
        } else if !times_vector(BRADFORD, self.white())
            .into_iter()
            .all(is_ample)
        {
            return Err(error!(
                InvalidValue, "the white {white:?} is too far from any real white for Bradford's adaptation",
                white = white => unpack,
            ));
        }
        Ok(())
    }
}
