//! Reads any text that stands for a layout: a list of fields, or a name in one of the APIs' tables.

mod advice;
mod look_up;
mod tables;

pub use look_up::is_known;

pub use advice::nearest_row;

use crate::text::{Reader, read_fields};
use crate::{ByteOrder, Error, PixelLayout, error};

/// The most bytes of a layout's text: well above the longest text that a layout prints.
pub const MAX_TEXT_LEN: usize = 256;

impl PixelLayout {
    /// A layout from the text that it prints, or from a name. `str::parse` does the same.
    ///
    /// | text | means |
    /// | --- | --- |
    /// | `r5 g6 b5` | One word, from its top bit down. A field is one of `r g b a l c m y k d s i` and a width; `x` is padding |
    /// | `b8, g8, r8` | Several words, in the order of memory |
    /// | `r16, g16 snorm` | An encoding: `unorm`, `snorm`, `legacy snorm`, `uint`, `sint`, `float`, `ufloat`, `inverted`, `uscaled` or `sscaled`. Without one it is `unorm`, and `uint` for an index or stencil |
    /// | `r64, g64 float` | Words of 64 bits that are each one field: `float`, `uint` or `sint` |
    /// | `b6 g5:snorm r5:snorm`, `d32 float, x24 s8` | Fields or words with encodings of their own |
    /// | `r5 g6 b5 sRGB big-endian` | The [sRGB mark](Self::is_srgb), and a byte order: `little-endian`, which is the default, `big-endian` or `native-endian` |
    /// | `l4`, `i2`, `r6 g6 b6` | A bit stream: under 32 bits that are no whole bytes |
    /// | `VK_FORMAT_…`, `DXGI_FORMAT_…`, `DRM_FORMAT_…`, `V4L2_PIX_FMT_…`, `AV_PIX_FMT_…`, `WL_SHM_FORMAT_…`, `GST_VIDEO_FORMAT_…`, `SDL_PIXELFORMAT_…`, `kCVPixelFormatType_…` | That API's format |
    /// | `Rgb565`, `gray10le` | A ready pixel type, or else a format of FFmpeg |
    /// | `GREY`, `Y16`, `Mono8`, `BGRx`, `XR24` | A common code that means the same bytes to all who use it |
    ///
    /// Letter case, extra spaces and a comma before a suffix do not matter. `sRGB` may follow a name, and so may a byte order
    /// if the name leaves that to the host. [`from_fields`](Self::from_fields) says which fields go
    /// together.
    ///
    /// ```
    /// # use pixel_layout_core::*;
    /// let layout: PixelLayout = "rgb565be".parse()?;
    /// assert_eq!(layout.to_string(), "r5 g6 b5 unorm big-endian");
    /// assert_eq!(layout.to_string().parse(), Ok(layout));
    ///
    /// let error = PixelLayout::from_name("r8, g8 snrom").unwrap_err();
    /// assert!(error.to_string().starts_with("`snrom` at column 8"));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`InvalidEnum`](crate::ErrorKind::InvalidEnum) for a name that is unknown or needs its API's
    /// prefix; [`Unsupported`](crate::ErrorKind::Unsupported) for a format that has no layout, such
    /// as YUV; [`InvalidValue`](crate::ErrorKind::InvalidValue) for any other mistake, and for a
    /// text of more than 256 bytes.
    #[doc(alias("parse", "AV_PIX_FMT"))]
    pub const fn from_name(text: &str) -> Result<Self, Error> {
        from_name_on(text, ByteOrder::NATIVE)
    }
}

impl core::str::FromStr for PixelLayout {
    type Err = Error;

    /// As [`PixelLayout::from_name`].
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_name(text)
    }
}

/// What `text` means on a host of this byte order. The macro needs this, as it may build for another CPU.
pub const fn from_name_on(text: &str, host: ByteOrder) -> Result<PixelLayout, Error> {
    if text.len() > MAX_TEXT_LEN {
        return Err(error!(
            InvalidValue,
            "the text of a layout has at most {limit} bytes, not {bytes}",
            limit = MAX_TEXT_LEN,
            bytes = text.len(),
        ));
    }
    let reader = Reader::new(text.as_bytes());
    let first = reader.part();
    if first.is_empty() {
        return Err(error!(
            InvalidValue,
            "the text is empty; a layout is a list of fields like `r5 g6 b5`, or a name like `Rgba8`"
        ));
    }
    // Some codes look like a field, as `P010` does, and `Y8` alone is grey and not yellow ink.
    let next = reader.next();
    let is_alone = next.field().is_none() && !matches!(next.part(), b"," | b":");
    let is_name = match reader.field() {
        Some((b'y', _)) if is_alone => true,
        Some(_) => first.len() == 4 && is_known(first),
        None => true,
    };
    if is_name {
        look_up::read_name(text.as_bytes(), host)
    } else {
        read_fields(text.as_bytes(), ByteOrder::Little, host)
    }
}
