//! One format in an API's table.
//!
//! Whatever the API's own naming rule, its fields are written in the text form of a layout.

use crate::text::read_fields;
use crate::{ByteOrder, PixelLayout};

pub(crate) struct Row {
    pub(crate) code: u32,
    pub(crate) name: &'static str,
    pub(crate) fields: Result<&'static str, Refusal>,
    /// The text of its frame layout, if it has one and no pixel layout.
    pub(super) planes: Option<&'static str>,
}

pub(super) const fn plain(code: u32, name: &'static str, fields: &'static str) -> Row {
    Row {
        code,
        name,
        fields: Ok(fields),
        planes: None,
    }
}

/// A format without a number.
pub(super) const fn named(name: &'static str, fields: &'static str) -> Row {
    plain(0, name, fields)
}

pub(super) const fn refused(code: u32, name: &'static str, why: Refusal) -> Row {
    Row {
        code,
        name,
        fields: Err(why),
        planes: None,
    }
}

/// A format whose images are frames.
pub(super) const fn frame(
    code: u32,
    name: &'static str,
    why: Refusal,
    planes: &'static str,
) -> Row {
    Row {
        code,
        name,
        fields: Err(why),
        planes: Some(planes),
    }
}

impl Row {
    /// Rows are read when they are asked for, as reading them all would slow every build.
    pub(super) const fn layout(
        &self,
        order: ByteOrder,
        host: ByteOrder,
    ) -> Result<PixelLayout, Refusal> {
        match self.fields {
            Ok(text) => match read_fields(text.as_bytes(), order, host) {
                Ok(layout) => Ok(layout),
                Err(_) => panic!("a table's row is no layout"),
            },
            Err(why) => Err(why),
        }
    }
}

/// Why a format has no layout.
#[derive(Clone, Copy)]
pub(crate) enum Refusal {
    Undefined,
    Compressed,
    Planar,
    PlanarYuv,
    Yuv,
    Subsampled,
    Typeless,
    OtherRange,
    Deep,
    FixedPoint,
    OtherFloat,
    Boolean,
    IndexAndAlpha,
    LsbFirst,
    Opaque,
    PlanarRgb,
    Bayer,
    UnknownOrder,
    Stereo,
    OtherModel,
    Vendor,
    Tiled,
    Packed,
    PartialYuv,
    MixedRows,
    FloatYuv,
}

/// The refusal with this discriminant, for messages.
pub(crate) const fn reason(refusal: i128) -> &'static str {
    [
        "it stands for no format",
        "it is compressed",
        "it is planar, with alpha in a second plane, so its images are frames: see `frame::FrameLayout`",
        "it is planar YUV, so its images are frames: see `frame::FrameLayout`",
        "it is YUV, so its images are frames: see `frame::FrameLayout`",
        "it is subsampled like YUV 4:2:2, so its images are frames: see `frame::FrameLayout`",
        "it is typeless, so it does not say how all its bits are read",
        "its black and white lie at codes that no encoding here has",
        "it packs samples of over 16 bits",
        "it holds fixed-point numbers",
        "it holds 8-bit floats or bfloat16",
        "it holds booleans",
        "it holds alpha beside a palette index",
        "a byte's first pixel is its lowest, which a view says and not a layout: take the MSB format, and `with_lsb_first(true)`",
        "it is opaque: only the driver knows its bits",
        "it is planar, so its images are frames: see `frame::FrameLayout`",
        "it is a Bayer mosaic, so its images are frames: see `frame::FrameLayout`",
        "it is a Bayer mosaic whose order its name does not give; write it out, as in `l16 bayer-rggb`",
        "it interleaves the two images of a stereo pair",
        "its colours are not RGB, grey or ink",
        "it is one vendor's own",
        "it is tiled",
        "it packs the samples of several pixels across words, so its images are frames: see `frame::FrameLayout`",
        "it is YUV without luma, or with samples of under 8 bits",
        "it puts rows of chroma between those of luma",
        "it is YUV in floats",
    ][refusal as usize]
}
