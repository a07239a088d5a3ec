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
    /// The analogue NTSC of 1953, as the FCC's rules give it.
    Fcc,
    /// SMPTE 240M, for early high-definition video.
    Smpte240,
    /// U is green chroma (Cg) and V is orange chroma (Co). In limited range both have luma's scale.
    YCgCo,
}

impl Matrix {
    /// The matrix of a `MatrixCoefficients` code point of ITU-T H.273, which H.264, H.265, AV1 and
    /// FFmpeg's `AVColorSpace` share.
    ///
    /// # Errors
    ///
    /// The code leaves the matrix unspecified, or is none of 0, 1 and 4 to 9.
    #[doc(alias = "cicp")]
    pub const fn from_h273(code: u8) -> Result<Self, Error> {
        match code {
            0 => Ok(Self::Identity),
            1 => Ok(Self::Bt709),
            4 => Ok(Self::Fcc),
            5 | 6 => Ok(Self::Bt601),
            7 => Ok(Self::Smpte240),
            8 => Ok(Self::YCgCo),
            9 => Ok(Self::Bt2020),
            2 => Err(error!(
                InvalidValue,
                "matrix code 2 means unspecified; players then take BT.709 for high definition, and BT.601 below it"
            )),
            _ => Err(error!(
                Unsupported,
                "matrix code {code} of H.273 is not supported; 0 (identity), 1 (BT.709), 4 (FCC), 5 and 6 (BT.601), 7 (SMPTE 240M), 8 (YCgCo) and 9 (BT.2020) are",
                code = code,
            )),
        }
    }

    /// The shares of red and of blue in luma, if U and V are blue and red less luma.
    pub(crate) const fn weights(self) -> Option<[f64; 2]> {
        match self {
            Self::Bt601 => Some([0.299, 0.114]),
            Self::Bt709 => Some([0.2126, 0.0722]),
            Self::Bt2020 => Some([0.2627, 0.0593]),
            Self::Fcc => Some([0.30, 0.11]),
            Self::Smpte240 => Some([0.212, 0.087]),
            Self::Identity | Self::YCgCo => None,
        }
    }

    /// Red, green and blue, each as factors of Y, U and V.
    pub(crate) const fn to_rgb(self) -> [[f64; 3]; 3] {
        let Some([red, blue]) = self.weights() else {
            return match self {
                Self::YCgCo => [[1.0, -1.0, 1.0], [1.0, 1.0, 0.0], [1.0, -1.0, -1.0]],
                _ => [[0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]],
            };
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
            return match self {
                Self::YCgCo => [[1.0, 0.25, 0.25], [0.0, -0.25, -0.25], [0.0, 0.5, -0.5]],
                _ => [[1.0, 0.0, 0.0], [1.0, 0.0, 1.0], [1.0, 1.0, 0.0]],
            };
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

    /// The codes of luma, or with `is_difference`, of chroma.
    pub(crate) const fn scale(self, bits: u32, is_difference: bool) -> CodeRange {
        let (zero, unit) = match (self, is_difference) {
            (Self::Limited, false) => (16 << (bits - 8), 219 << (bits - 8)),
            (Self::Limited, true) => (1 << (bits - 1), 224 << (bits - 8)),
            (Self::Full, false) => (0, low_bits(bits)),
            (Self::Full, true) => (1 << (bits - 1), low_bits(bits)),
        };
        CodeRange { zero, unit }
    }
}

/// A value's code is `zero + unit × value`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct CodeRange {
    pub(crate) zero: u32,
    pub(crate) unit: u32,
}

impl CodeRange {
    /// The range of plain values, which are their own codes.
    pub(crate) const ONE: Self = Self { zero: 0, unit: 1 };
}

/// Where a sample of chroma lies in its block of pixels.
///
/// The place holds for writing as for reading. Along an axis on which it is the block's centre, a sample
/// that is written is the mean of its block. Where it is one pixel of two, it is ¼, ½ and ¼ of that pixel
/// and its neighbours.
#[doc(alias("siting", "ChromaLocation", "upsampling"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Chroma {
    /// No known place: each pixel takes its block's sample, and a sample is its block's mean.
    #[default]
    Nearest,
    /// Interpolated between samples that lie in each block's left column, halfway down, as in MPEG-2,
    /// H.264 and H.265.
    LinearLeft,
    /// Interpolated between samples that lie in the centre of each block, as in JPEG.
    LinearCenter,
    /// Interpolated between samples that lie on each block's first pixel, as in BT.2020.
    LinearTopLeft,
    /// Interpolated between samples that lie in each block's top row, halfway across.
    LinearTop,
    /// Interpolated between samples that lie on the first pixel of each block's bottom row.
    LinearBottomLeft,
    /// Interpolated between samples that lie in each block's bottom row, halfway across.
    LinearBottom,
}

impl Chroma {
    /// The place of a `Chroma420SampleLocType` code point of ITU-T H.273, which H.264 and H.265 share.
    /// FFmpeg's `AVChromaLocation` is one more.
    ///
    /// # Errors
    ///
    /// The code is over 5.
    #[doc(alias("chroma_sample_loc_type", "AVChromaLocation"))]
    pub const fn from_h273(code: u8) -> Result<Self, Error> {
        match code {
            0 => Ok(Self::LinearLeft),
            1 => Ok(Self::LinearCenter),
            2 => Ok(Self::LinearTopLeft),
            3 => Ok(Self::LinearTop),
            4 => Ok(Self::LinearBottomLeft),
            5 => Ok(Self::LinearBottom),
            _ => Err(error!(
                InvalidValue,
                "a chroma location of H.273 is a code from 0 to 5, not {code}",
                code = code,
            )),
        }
    }

    /// Across and down: 0 on a block's first pixel, 1 at its centre and 2 on its last pixel.
    pub(crate) const fn sites(self) -> [u8; 2] {
        match self {
            Self::Nearest | Self::LinearCenter => [1, 1],
            Self::LinearLeft => [0, 1],
            Self::LinearTopLeft => [0, 0],
            Self::LinearTop => [1, 0],
            Self::LinearBottomLeft => [0, 2],
            Self::LinearBottom => [1, 2],
        }
    }
}
