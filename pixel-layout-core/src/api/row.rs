//! One format in an API's table.
//!
//! Whatever the API's own naming rule, its fields are written in the text form of a layout.

use crate::text::read_fields;
use crate::{ByteOrder, PixelLayout};

pub(crate) struct Row {
    pub(crate) code: u32,
    pub(crate) name: &'static str,
    pub(crate) fields: Result<&'static str, Refusal>,
}

pub(super) const fn plain(code: u32, name: &'static str, fields: &'static str) -> Row {
    let fields = Ok(fields);
    Row { code, name, fields }
}

/// A format without a number.
pub(super) const fn named(name: &'static str, fields: &'static str) -> Row {
    plain(0, name, fields)
}

pub(super) const fn refused(code: u32, name: &'static str, why: Refusal) -> Row {
    let fields = Err(why);
    Row { code, name, fields }
}

impl Row {
    /// Rows are read when they are asked for, as reading them all would slow every build.
    pub(super) const fn layout(&self, order: ByteOrder) -> Result<PixelLayout, Refusal> {
        match self.fields {
            Ok(text) => match read_fields(text.as_bytes(), order, order) {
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
    Scaled,
    Wide,
    FixedPoint,
    OtherFloat,
    Boolean,
    IndexAndAlpha,
    Darkness,
    Opaque,
    PlanarRgb,
    Bayer,
    Grouped,
    Stereo,
    OtherModel,
    Vendor,
    Tiled,
    AcrossWords,
    PartialYuv,
    MixedRows,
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
        "it holds scaled integers; the UINT or SINT format has the same bits",
        "it has 64-bit fields, and the limit is 32",
        "it holds fixed-point numbers",
        "it holds 8-bit floats or bfloat16",
        "it holds booleans",
        "it holds alpha beside a palette index",
        "it holds darkness, the inverse of brightness",
        "it is opaque: only the driver knows its bits",
        "it is planar, so its images are frames: see `frame::FrameLayout`",
        "it is a Bayer mosaic, in which each pixel has only one of the colours",
        "it keeps a pixel's low bits apart from its high ones, or pads groups of pixels",
        "it interleaves the two images of a stereo pair",
        "its colours are not RGB, grey or ink",
        "it is one vendor's own",
        "it is tiled",
        "it packs the samples of several pixels across words",
        "it is YUV without luma, or with samples of under 8 bits",
        "it puts rows of chroma between those of luma",
    ][refusal as usize]
}
