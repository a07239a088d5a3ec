//! Finds a frame format by its name or its number, in the core crate's tables.

use super::FrameLayout;
use crate::{ByteOrder, Error, ErrorKind, PixelLayout};
use core::fmt;
use pixel_layout_core::__private::{
    COMMON, CORE_VIDEO, DRM, DXGI, Excerpt, FFMPEG, FormatTable, GSTREAMER, SDL, Unlikeness, V4L2,
    VULKAN, Values, is_known, nearest_row, new_error, unlikeness,
};

/// The APIs whose names and four-character codes stand without a prefix, where they agree.
static CODED: [&FormatTable; 4] = [&COMMON, &DXGI, &DRM, &V4L2];

/// A format's number, its name without its API's prefix, and the text of its planes.
type Row = (u32, &'static str, &'static str);

#[inline(never)]
fn strip_prefix<'a>(name: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = name.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix.as_ref()).then_some(rest)
}

/// The row of a name without its prefix. FFmpeg's `p010` is `p010le` or `p010be`, by the host.
fn row_named(api: &FormatTable, name: &str) -> Option<Row> {
    let is_big = ByteOrder::NATIVE == ByteOrder::Big;
    let host = if is_big { "be" } else { "le" };
    api.frames()
        .find(|row| strip_prefix(row.1, name).is_some_and(|rest| rest.is_empty() || rest == host))
}

fn row_numbered(api: &FormatTable, code: u32) -> Option<Row> {
    api.frames().find(|row| row.0 == code)
}

/// The row that a user may mean by a bare name, read as a name or else as a four-character code.
fn row_meant(api: &FormatTable, name: &str) -> Option<Row> {
    row_named(api, name).or_else(|| {
        let mut code: [u8; 4] = name.as_bytes().try_into().ok()?;
        let exact = row_numbered(api, u32::from_le_bytes(code));
        code.make_ascii_uppercase();
        exact.or(row_numbered(api, u32::from_le_bytes(code)))
    })
}

fn row_layout(api: &FormatTable, (.., text): Row) -> Result<FrameLayout, Error> {
    let (planes, order) = match text.rsplit_once(' ') {
        Some((planes, "little-endian")) => (planes, ByteOrder::Little),
        Some((planes, "big-endian")) => (planes, ByteOrder::Big),
        Some((planes, "native-endian")) => (planes, ByteOrder::NATIVE),
        _ if api.is_native => (text, ByteOrder::NATIVE),
        _ => (text, ByteOrder::Little),
    };
    Ok(FrameLayout::from_name(planes)?.with_byte_order(order))
}

/// The frame layout of a format's number, or else the pixel layout that `pixels` gives for the number.
fn layout_of(
    api: &FormatTable,
    code: u32,
    pixels: fn(u32) -> Result<PixelLayout, Error>,
) -> Result<FrameLayout, Error> {
    match row_numbered(api, code) {
        Some(row) => row_layout(api, row),
        None => pixels(code).map(FrameLayout::from),
    }
}

/// The frame layout of a name that [`PixelLayout::from_name`] refused with `pixel_error`.
pub(super) fn look_up(name: &str, pixel_error: Error) -> Result<FrameLayout, Error> {
    let find = |api: &FormatTable, name| Some(row_layout(api, row_named(api, name)?));
    for api in FormatTable::ALL {
        if !api.prefix.is_empty()
            && let Some(found) = strip_prefix(name, api.prefix).and_then(|rest| find(api, rest))
        {
            return found;
        }
    }
    let (kind, [a, b, c]) = (ErrorKind::InvalidEnum, Excerpt::pack(name.as_bytes()));
    let refuse = |template, describe: fn(Values, &mut fmt::Formatter<'_>) -> fmt::Result| {
        Err(new_error(kind, template, [a, b, c, 0], describe))
    };
    if pixel_error.kind() != ErrorKind::Unsupported {
        // With a name that is known, the mistake is not in its spelling.
        let is_spelled_right = is_known(name.as_bytes()) || PixelLayout::from_name(name).is_ok();
        let is_nearer = |own: Unlikeness| own.0 <= 2 && own < nearest_row(name.as_bytes()).0;
        return if !is_spelled_right && name.len() >= 4 && is_nearer(nearest(name).0) {
            refuse("frame name", unknown)
        } else {
            Err(pixel_error)
        };
    }
    let mut meanings = CODED
        .iter()
        .filter_map(|api| Some(row_layout(api, row_meant(api, name)?)));
    // By itself, `nv20` is FFmpeg's format and not the packed one of DRM and V4L2.
    let is_ffmpegs = name.eq_ignore_ascii_case("nv20");
    match meanings.next().filter(|_| !is_ffmpegs) {
        Some(first) if meanings.all(|other| other == first) => first,
        Some(_) => refuse("bare frame name", choices),
        None => find(&FFMPEG, name)
            .or_else(|| find(&VULKAN, name))
            .unwrap_or(Err(pixel_error)),
    }
}

/// The message for a bare name on which APIs disagree.
fn choices([a, b, c, _]: Values, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let (name, mut joint) = (Excerpt([a, b, c]), "; write");
    write!(f, "APIs disagree on `{name}`")?;
    for api in CODED.iter().chain(&[&FFMPEG]) {
        if let Some((_, name, planes)) = name.with_text(|name| row_meant(api, name)) {
            write!(f, "{joint} `{}{name}` for `{planes}`", api.prefix)?;
            joint = ", or";
        }
    }
    Ok(())
}

/// How far the nearest name of a frame format is, the prefix to print, and the name.
fn nearest(text: &str) -> (Unlikeness, &'static str, &'static str) {
    fn stem(name: &str) -> &str {
        name.strip_suffix("le")
            .or(name.strip_suffix("be"))
            .unwrap_or(name)
    }
    let text = stem(text);
    let mut best = ((usize::MAX, true), "", "");
    for (index, api) in FormatTable::ALL.iter().enumerate() {
        let rest = strip_prefix(text, api.prefix);
        let is_bare = rest.is_none() && index < FormatTable::GUESSED.len();
        let lacks_prefix = rest.is_none() && !is_bare;
        let prefix = if is_bare { "" } else { api.prefix };
        for (_, name, _) in api.frames() {
            let (rest, name) = (rest.unwrap_or(text), stem(name));
            let mut distance = unlikeness(rest.as_bytes(), name.as_bytes());
            distance.0 += usize::from(lacks_prefix);
            if distance < best.0 {
                best = (distance, prefix, name);
            }
        }
    }
    best
}

/// The message for a name that is nearly a frame format's.
fn unknown([a, b, c, _]: Values, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let text = Excerpt([a, b, c]);
    let (_, prefix, name) = text.with_text(nearest);
    write!(
        f,
        "`{text}` is no known name; the nearest of a frame is `{prefix}{name}`"
    )
}

/// Each takes the formats of one plane too, as the function of that name in [`PixelLayout`] does.
impl FrameLayout {
    /// The layout of a `VkFormat`, in the host's byte order. Its G is Y, its B is U and its R is V.
    ///
    /// # Errors
    ///
    /// [`Unsupported`](ErrorKind::Unsupported), with the reason, for a format that has no layout;
    /// [`InvalidEnum`](ErrorKind::InvalidEnum) for an unknown number.
    #[doc(alias = "VkFormat")]
    pub fn from_vulkan(format: u32) -> Result<Self, Error> {
        layout_of(&VULKAN, format, PixelLayout::from_vulkan)
    }

    /// The layout of a `DXGI_FORMAT`.
    ///
    /// # Errors
    ///
    /// As [`from_vulkan`](Self::from_vulkan).
    #[doc(alias = "DXGI_FORMAT")]
    pub fn from_dxgi(format: u32) -> Result<Self, Error> {
        layout_of(&DXGI, format, PixelLayout::from_dxgi)
    }

    /// The layout of a DRM format with the linear modifier.
    ///
    /// # Errors
    ///
    /// As [`from_vulkan`](Self::from_vulkan).
    pub fn from_drm_fourcc(fourcc: u32) -> Result<Self, Error> {
        layout_of(&DRM, fourcc, PixelLayout::from_drm_fourcc)
    }

    /// The layout of a `V4L2_PIX_FMT_` code.
    ///
    /// # Errors
    ///
    /// As [`from_vulkan`](Self::from_vulkan).
    #[doc(alias = "V4L2_PIX_FMT")]
    pub fn from_v4l2_fourcc(fourcc: u32) -> Result<Self, Error> {
        layout_of(&V4L2, fourcc, PixelLayout::from_v4l2_fourcc)
    }

    /// The layout of a `GstVideoFormat`. [`interop::gstreamer`](crate::interop::gstreamer) knows its padding.
    ///
    /// # Errors
    ///
    /// As [`from_vulkan`](Self::from_vulkan).
    #[doc(alias = "GstVideoFormat")]
    pub fn from_gstreamer(format: u32) -> Result<Self, Error> {
        layout_of(&GSTREAMER, format, PixelLayout::from_gstreamer)
    }

    /// The layout of an `SDL_PixelFormat` of SDL 2 or 3.
    ///
    /// # Errors
    ///
    /// As [`from_vulkan`](Self::from_vulkan).
    #[doc(alias = "SDL_PixelFormat")]
    pub fn from_sdl(format: u32) -> Result<Self, Error> {
        layout_of(&SDL, format, PixelLayout::from_sdl)
    }

    /// The layout of a `kCVPixelFormatType_` code of Core Video, with the range that its name gives.
    ///
    /// # Errors
    ///
    /// As [`from_vulkan`](Self::from_vulkan).
    #[doc(alias = "CVPixelBuffer")]
    pub fn from_core_video(format: u32) -> Result<Self, Error> {
        layout_of(&CORE_VIDEO, format, PixelLayout::from_core_video)
    }
}
