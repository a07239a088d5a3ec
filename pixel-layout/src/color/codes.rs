//! Colour spaces by the numbers of H.273, DXGI and Vulkan.

use super::primaries::D65;
use super::{ColorSpace, Curve, Primaries};
use crate::Error;
use pixel_layout_core::error;

impl ColorSpace {
    /// The space of a `ColourPrimaries` and a `TransferCharacteristics` code point of ITU-T H.273, as AVIF,
    /// PNG's `cICP`, H.264, H.265, AV1 and FFmpeg carry them.
    ///
    /// The camera curves 1, 6, 14 and 15 give [`Curve::Bt1886`], by which a display shows them.
    ///
    /// # Errors
    ///
    /// A code is unspecified or reserved, or is one of the curves 7, 9 to 12 and 17. The message names it.
    #[doc(alias("cicp", "nclx"))]
    pub const fn from_h273(primaries: u8, transfer: u8) -> Result<Self, Error> {
        match (h273_primaries(primaries), h273_curve(transfer)) {
            (Ok(primaries), Ok(curve)) => Ok(Self::new(primaries, curve)),
            (Err(error), _) | (_, Err(error)) => Err(error),
        }
    }

    /// The primaries and curve of a `DXGI_COLOR_SPACE_TYPE`.
    ///
    /// The matrix, range and siting in a `YCBCR` name belong to the frame's layout. `G22` is the sRGB curve in
    /// RGB and in JPEG's space, and BT.1886 in video. `P601` has the primaries of 525 lines.
    ///
    /// # Errors
    ///
    /// The number is unknown, or stands for RGB in studio range or for a custom space.
    #[doc(alias = "DXGI_COLOR_SPACE_TYPE")]
    pub const fn from_dxgi(color_space: u32) -> Result<Self, Error> {
        const fn name_of(number: i128) -> &'static str {
            match number {
                2 => "G22_NONE_P709",
                3 => "G22_NONE_P2020",
                14 => "G2084_NONE_P2020",
                20 => "G24_NONE_P709",
                _ => "G24_NONE_P2020",
            }
        }
        match color_space {
            0 | 5 => Ok(Self::SRGB),
            1 => Ok(Self::SCRGB),
            6 | 7 => Ok(Self::new(Primaries::Bt601_525, Curve::Bt1886)),
            8 | 9 | 22 => Ok(Self::BT709),
            10 | 11 | 15 | 23 | 24 => Ok(Self::new(Primaries::Bt2020, Curve::Bt1886)),
            12 | 13 | 16 => Ok(Self::HDR10),
            17 => Ok(Self::new(Primaries::Bt2020, Curve::Srgb)),
            18 | 19 => Ok(Self::HLG),
            2 | 3 | 14 | 20 | 21 => Err(error!(
                Unsupported, "DXGI_COLOR_SPACE_RGB_STUDIO_{name} is not supported, as a colour space takes RGB in full range",
                name = color_space => name_of,
            )),
            u32::MAX => Err(error!(
                Unsupported,
                "DXGI_COLOR_SPACE_CUSTOM names no primaries or curve; give them to ColorSpace::new"
            )),
            4 => Err(error!(
                InvalidEnum,
                "DXGI_COLOR_SPACE_RESERVED (4) is no colour space"
            )),
            _ => Err(error!(
                InvalidEnum,
                "{number} is no known DXGI_COLOR_SPACE_TYPE",
                number = color_space,
            )),
        }
    }

    /// The space of a `VkColorSpaceKHR`.
    ///
    /// # Errors
    ///
    /// The number is unknown, or stands for DCI-P3, Dolby Vision, nonlinear extended sRGB, or a space that only
    /// the display knows.
    #[doc(alias = "VkColorSpaceKHR")]
    pub const fn from_vulkan(color_space: u32) -> Result<Self, Error> {
        const fn name_of(number: i128) -> &'static str {
            match number {
                1_000_104_004 => "DCI_P3_NONLINEAR_EXT",
                1_000_104_009 => "DOLBYVISION_EXT",
                1_000_104_013 => "PASS_THROUGH_EXT",
                1_000_104_014 => "EXTENDED_SRGB_NONLINEAR_EXT",
                _ => "DISPLAY_NATIVE_AMD",
            }
        }
        match color_space {
            0 => Ok(Self::SRGB),
            1_000_104_001 => Ok(Self::DISPLAY_P3),
            1_000_104_002 => Ok(Self::SCRGB),
            1_000_104_003 => Ok(Self::new(Primaries::DisplayP3, Curve::Linear)),
            1_000_104_005 => Ok(Self::new(Primaries::Bt709, Curve::Linear)),
            1_000_104_006 => Ok(Self::BT709),
            1_000_104_007 => Ok(Self::new(Primaries::Bt2020, Curve::Linear)),
            1_000_104_008 => Ok(Self::HDR10),
            1_000_104_010 => Ok(Self::HLG),
            1_000_104_011 => Ok(Self::new(Primaries::AdobeRgb, Curve::Linear)),
            // Adobe RGB's power is 2 + 51/256.
            1_000_104_012 => Ok(Self::new(Primaries::AdobeRgb, Curve::Power(563.0 / 256.0))),
            1_000_104_004 | 1_000_104_009 | 1_000_104_013 | 1_000_104_014 | 1_000_213_000 => {
                Err(error!(
                    Unsupported, "VK_COLOR_SPACE_{name} is not supported", name = color_space => name_of,
                ))
            }
            _ => Err(error!(
                InvalidEnum,
                "{number} is no known VkColorSpaceKHR",
                number = color_space,
            )),
        }
    }
}

const fn h273_primaries(code: u8) -> Result<Primaries, Error> {
    const ILLUMINANT_C: [f32; 2] = [0.310, 0.316];

    let [red, green, blue, white] = match code {
        1 => return Ok(Primaries::Bt709),
        5 => return Ok(Primaries::Bt601_625),
        6 | 7 => return Ok(Primaries::Bt601_525),
        9 => return Ok(Primaries::Bt2020),
        12 => return Ok(Primaries::DisplayP3),
        // BT.470's system M, generic film, CIE XYZ, DCI-P3 and EBU Tech 3213.
        4 => [[0.67, 0.33], [0.21, 0.71], [0.14, 0.08], ILLUMINANT_C],
        8 => [[0.681, 0.319], [0.243, 0.692], [0.145, 0.049], ILLUMINANT_C],
        10 => [[1.0, 0.0], [0.0, 1.0], [0.0, 0.0], [1.0 / 3.0; 2]],
        11 => [
            [0.680, 0.320],
            [0.265, 0.690],
            [0.150, 0.060],
            [0.314, 0.351],
        ],
        22 => [[0.630, 0.340], [0.295, 0.605], [0.155, 0.077], D65],
        2 => {
            return Err(error!(
                InvalidValue,
                "colour primaries code 2 of H.273 means unspecified; most such pictures have BT.709's, code 1"
            ));
        }
        _ => {
            return Err(error!(
                InvalidEnum,
                "colour primaries code {code} of H.273 is reserved",
                code = code,
            ));
        }
    };
    Ok(Primaries::Custom {
        red,
        green,
        blue,
        white,
    })
}

const fn h273_curve(code: u8) -> Result<Curve, Error> {
    const fn name_of(code: i128) -> &'static str {
        match code {
            7 => "SMPTE 240M",
            9 => "logarithmic, 100:1",
            10 => "logarithmic, 316:1",
            11 => "IEC 61966-2-4, xvYCC",
            12 => "BT.1361",
            _ => "SMPTE ST 428-1",
        }
    }
    match code {
        1 | 6 | 14 | 15 => Ok(Curve::Bt1886),
        4 => Ok(Curve::Power(2.2)),
        5 => Ok(Curve::Power(2.8)),
        8 => Ok(Curve::Linear),
        13 => Ok(Curve::Srgb),
        16 => Ok(Curve::Pq),
        18 => Ok(Curve::Hlg),
        2 => Err(error!(
            InvalidValue,
            "transfer characteristics code 2 of H.273 means unspecified; most such video has code 1, and most pictures code 13 (sRGB)"
        )),
        7 | 9..=12 | 17 => Err(error!(
            Unsupported, "transfer characteristics code {code} of H.273 ({name}) is not supported",
            code = code, name = code => name_of,
        )),
        _ => Err(error!(
            InvalidEnum,
            "transfer characteristics code {code} of H.273 is reserved",
            code = code,
        )),
    }
}
