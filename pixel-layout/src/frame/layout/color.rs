//! What the codes of a YUV frame mean.

use crate::Error;
use crate::scalar::low_bits;
use pixel_layout_core::error;

/// The weights by which luma and chroma were made of red, green and blue.
#[doc(alias("colorspace", "MatrixCoefficients"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Matrix {
    /// Standard-definition video, JPEG and most webcams.
    #[default]
    Bt601,
    /// High-definition video.
    Bt709,
    /// Ultra-high-definition and HDR video, in the form with non-constant luminance.
    Bt2020,
    /// None: Y is green, U is blue and V is red.
    Identity,
}

impl Matrix {
    /// The matrix of a `MatrixCoefficients` code point of ITU-T H.273, which H.264, H.265, AV1 and
    /// FFmpeg's `AVColorSpace` share.
    ///
    /// # Errors
    ///
    /// The code leaves the matrix unspecified, or is none of 0, 1, 5, 6 and 9.
    #[doc(alias = "cicp")]
    pub const fn from_h273(code: u8) -> Result<Self, Error> {
        match code {
            0 => Ok(Self::Identity),
            1 => Ok(Self::Bt709),
            5 | 6 => Ok(Self::Bt601),
            9 => Ok(Self::Bt2020),
            2 => Err(error!(
                InvalidValue,
                "matrix code 2 means unspecified; players then take BT.709 for high definition, and BT.601 below it"
            )),
            _ => Err(error!(
                Unsupported,
                "matrix code {code} of H.273 is not supported; 0 (identity), 1 (BT.709), 5 and 6 (BT.601) and 9 (BT.2020) are",
                code = code,
            )),
        }
    }

    /// The shares of red and of blue in luma.
    pub(crate) const fn weights(self) -> Option<[f64; 2]> {
        match self {
            Self::Bt601 => Some([0.299, 0.114]),
            Self::Bt709 => Some([0.2126, 0.0722]),
            Self::Bt2020 => Some([0.2627, 0.0593]),
            Self::Identity => None,
        }
    }

    /// Red, green and blue, each as factors of Y, U and V.
    pub(crate) const fn to_rgb(self) -> [[f64; 3]; 3] {
        let Some([red, blue]) = self.weights() else {
            return [[0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
        };
        let (green, u, v) = (1.0 - red - blue, 2.0 * (1.0 - blue), 2.0 * (1.0 - red));
        [
            [1.0, 0.0, v],
            [1.0, -u * blue / green, -v * red / green],
            [1.0, u, 0.0],
        ]
    }

    /// Y, U and V, each as factors of green, red − green and blue − green. So no rounding can tint grey.
    pub(crate) const fn to_yuv(self) -> [[f64; 3]; 3] {
        let Some([red, blue]) = self.weights() else {
            return [[1.0, 0.0, 0.0], [1.0, 0.0, 1.0], [1.0, 1.0, 0.0]];
        };
        [
            [1.0, red, blue],
            [0.0, -0.5 * red / (1.0 - blue), 0.5],
            [0.0, 0.5, -0.5 * blue / (1.0 - red)],
        ]
    }
}

/// The codes that stand for black and white.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Range {
    /// In 8 bits, luma from 16 to 235 and chroma from 16 to 240, as in nearly all video.
    #[doc(alias("tv", "studio", "narrow", "mpeg"))]
    #[default]
    Limited,
    /// Every code, as in JPEG.
    #[doc(alias("pc", "jpeg"))]
    Full,
}

impl Range {
    /// The range that H.273's `VideoFullRangeFlag` stands for.
    #[must_use]
    pub const fn from_h273(full_range_flag: bool) -> Self {
        if full_range_flag {
            Self::Full
        } else {
            Self::Limited
        }
    }

    /// That of luma, or of a difference of colours.
    pub(crate) const fn scale(self, bits: u32, is_difference: bool) -> Scale {
        let (zero, unit) = match (self, is_difference) {
            (Self::Limited, false) => (16 << (bits - 8), 219 << (bits - 8)),
            (Self::Limited, true) => (1 << (bits - 1), 224 << (bits - 8)),
            (Self::Full, false) => (0, low_bits(bits)),
            (Self::Full, true) => (1 << (bits - 1), low_bits(bits)),
        };
        Scale { zero, unit }
    }
}

/// A value's code is `zero + unit × value`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Scale {
    pub(crate) zero: u32,
    pub(crate) unit: u32,
}

impl Scale {
    /// That of the values themselves.
    pub(crate) const ONE: Self = Self { zero: 0, unit: 1 };
}

/// How a pixel gets its chroma from a frame that has fewer samples of it.
///
/// It matters only when a frame is read. A sample that is written is always the mean of its block.
#[doc(alias("siting", "ChromaLocation", "upsampling"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Chroma {
    /// It takes that of its block.
    #[default]
    Nearest,
    /// Interpolated between samples that lie in each block's left column, halfway down, as in MPEG-2,
    /// H.264 and H.265.
    LinearLeft,
    /// Interpolated between samples that lie in the centre of each block, as in JPEG.
    LinearCenter,
    /// Interpolated between samples that lie on each block's first pixel, as in BT.2020.
    LinearTopLeft,
}
