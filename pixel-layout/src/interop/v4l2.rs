//! What the numbers of a `v4l2_pix_format` say about its pixels.
//!
//! ```
//! use pixel_layout::{Conversion, interop::v4l2, view_with_pitch};
//!
//! let (pixelformat, colorspace) = (u32::from_le_bytes(*b"YUYV"), 3); // V4L2_COLORSPACE_REC709
//! let layout = v4l2::layout(pixelformat, colorspace, 0, 0)?;
//! let camera = view_with_pitch(&[0x84_u8, 0x3F, 0x84, 0x34], layout, (2, 1), 4)?;
//! assert_eq!(Conversion::of(&camera).to_vec::<u8>("rgb24")?[..3], [0, 189, 0]);
//! # Ok::<(), pixel_layout::Error>(())
//! ```

use crate::Error;
use crate::frame::{FrameLayout, Matrix, Range};
use pixel_layout_core::error;

const COLORSPACE_SMPTE240M: u32 = 2;
const COLORSPACE_REC709: u32 = 3;
const COLORSPACE_JPEG: u32 = 7;
const COLORSPACE_BT2020: u32 = 10;
const COLORSPACE_DCI_P3: u32 = 12;

const YCBCR_ENC_DEFAULT: u32 = 0;
const YCBCR_ENC_601: u32 = 1;
const YCBCR_ENC_709: u32 = 2;
const YCBCR_ENC_XV601: u32 = 3;
const YCBCR_ENC_XV709: u32 = 4;
const YCBCR_ENC_SYCC: u32 = 5;
const YCBCR_ENC_BT2020: u32 = 6;
const YCBCR_ENC_BT2020_CONST_LUM: u32 = 7;
const YCBCR_ENC_SMPTE240M: u32 = 8;

const QUANTIZATION_DEFAULT: u32 = 0;
const QUANTIZATION_FULL_RANGE: u32 = 1;
const QUANTIZATION_LIM_RANGE: u32 = 2;

/// The layout of a format, with its matrix and range. The arguments are the fields of those names.
///
/// Where `ycbcr_enc` or `quantization` is 0, it follows from `colorspace`, as in `videodev2.h`:
///
/// | `V4L2_COLORSPACE_` | matrix | range |
/// | --- | --- | --- |
/// | `REC709`, `DCI_P3` | BT.709 | limited |
/// | `BT2020` | BT.2020 | limited |
/// | `SMPTE240M` | SMPTE 240M | limited |
/// | `JPEG` | BT.601 | full |
/// | any other | BT.601 | limited |
///
/// RGB and grey have no matrix, and their range is full.
///
/// # Errors
///
/// As [`FrameLayout::from_v4l2_fourcc`]; or `ycbcr_enc` or `quantization` is unknown; or they ask for constant
/// luminance, or for RGB or grey in limited range.
#[doc(alias("v4l2_pix_format", "colorspace", "ycbcr_enc", "quantization"))]
#[inline]
pub fn layout(
    pixelformat: u32,
    colorspace: u32,
    ycbcr_enc: u32,
    quantization: u32,
) -> Result<FrameLayout, Error> {
    let layout = FrameLayout::from_v4l2_fourcc(pixelformat)?;
    let range = range(colorspace, quantization)?;
    if layout.matrix().is_some() {
        Ok(layout
            .with_matrix(matrix(colorspace, ycbcr_enc)?)
            .with_range(range))
    } else if quantization == QUANTIZATION_LIM_RANGE {
        Err(error!(
            Unsupported,
            "quantization 2 is limited range, which only YUV has here; \
             pass 0 to read the codes as they are, and stretch them with a scale and bias"
        ))
    } else {
        Ok(layout)
    }
}

#[inline]
fn matrix(colorspace: u32, ycbcr_enc: u32) -> Result<Matrix, Error> {
    match ycbcr_enc {
        YCBCR_ENC_DEFAULT => Ok(match colorspace {
            COLORSPACE_REC709 | COLORSPACE_DCI_P3 => Matrix::Bt709,
            COLORSPACE_BT2020 => Matrix::Bt2020,
            COLORSPACE_SMPTE240M => Matrix::Smpte240,
            _ => Matrix::Bt601,
        }),
        YCBCR_ENC_601 | YCBCR_ENC_XV601 | YCBCR_ENC_SYCC => Ok(Matrix::Bt601),
        YCBCR_ENC_709 | YCBCR_ENC_XV709 => Ok(Matrix::Bt709),
        YCBCR_ENC_BT2020 => Ok(Matrix::Bt2020),
        YCBCR_ENC_SMPTE240M => Ok(Matrix::Smpte240),
        YCBCR_ENC_BT2020_CONST_LUM => Err(error!(
            Unsupported,
            "ycbcr_enc 7 is BT.2020 with constant luminance, which no matrix describes"
        )),
        _ => Err(error!(
            InvalidEnum,
            "V4L2's ycbcr_enc is a number from 0 to 8, not {number}",
            number = ycbcr_enc,
        )),
    }
}

#[inline]
fn range(colorspace: u32, quantization: u32) -> Result<Range, Error> {
    match (quantization, colorspace) {
        (QUANTIZATION_FULL_RANGE, _) | (QUANTIZATION_DEFAULT, COLORSPACE_JPEG) => Ok(Range::Full),
        (QUANTIZATION_DEFAULT | QUANTIZATION_LIM_RANGE, _) => Ok(Range::Limited),
        _ => Err(error!(
            InvalidEnum,
            "V4L2's quantization is 0, 1 or 2, not {number}",
            number = quantization,
        )),
    }
}
