//! Finds a frame format by its name or its number.
//!
//! The tables of pixel layouts know every format's name and number, and why one has no layout at all.
//! Those here add only the planes.

use super::FrameLayout;
use super::tables::{self, Row};
use crate::{ByteOrder, Error, ErrorKind, PixelLayout};
use core::fmt;
use pixel_layout_core::__private::{
    DRM, DXGI, Excerpt, FormatTable, V4L2, VULKAN, Values, edit_distance, is_known, new_error,
};

struct Api {
    prefix: &'static str,
    rows: &'static [Row],
    numbers: Option<&'static FormatTable>,
    /// Whether words have the host's byte order, unless the name ends in `le` or `be`.
    is_native: bool,
}

const fn api(
    prefix: &'static str,
    rows: &'static [Row],
    numbers: Option<&'static FormatTable>,
    is_native: bool,
) -> Api {
    Api {
        prefix,
        rows,
        numbers,
        is_native,
    }
}

static FOURCC: Api = api("", tables::FOURCC, None, false);
static FFMPEG: Api = api("AV_PIX_FMT_", tables::FFMPEG, None, true);
static VULKAN_API: Api = api("VK_FORMAT_", tables::VULKAN, Some(&VULKAN), true);
static DXGI_API: Api = api("DXGI_FORMAT_", tables::DXGI, Some(&DXGI), false);
static DRM_API: Api = api("DRM_FORMAT_", tables::DRM, Some(&DRM), false);
static V4L2_API: Api = api("V4L2_PIX_FMT_", tables::V4L2, Some(&V4L2), false);

/// Those whose names and four-character codes stand without a prefix, where they agree.
static CODED: [&Api; 4] = [&FOURCC, &DXGI_API, &DRM_API, &V4L2_API];
static APIS: [&Api; 6] = [
    &FFMPEG,
    &FOURCC,
    &VULKAN_API,
    &DXGI_API,
    &DRM_API,
    &V4L2_API,
];

fn strip_prefix<'a>(name: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = name.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix.as_ref()).then_some(rest)
}

impl Api {
    fn row(&self, name: &str) -> Option<&'static Row> {
        self.rows
            .iter()
            .find(|row| row.0.eq_ignore_ascii_case(name))
    }

    fn numbered(&self, code: u32) -> Option<&'static Row> {
        self.row(self.numbers?.formats().find(|format| format.0 == code)?.1)
    }

    /// The row that a bare name may mean: one of that name, or of that four-character code.
    fn meant(&self, name: &str) -> Option<&'static Row> {
        self.row(name).or_else(|| {
            let letters: [u8; 4] = name.as_bytes().try_into().ok()?;
            self.numbered(u32::from_le_bytes(
                letters.map(|letter| letter.to_ascii_uppercase()),
            ))
        })
    }

    fn layout(&self, row: &Row) -> Result<FrameLayout, Error> {
        let order = if self.is_native {
            ByteOrder::NATIVE
        } else {
            ByteOrder::Little
        };
        match row.1.ends_with("big-endian") {
            true => FrameLayout::from_name(row.1),
            false => in_order(row, order),
        }
    }

    fn named(&self, name: &str) -> Option<Result<FrameLayout, Error>> {
        if let Some(row) = self.row(name) {
            return Some(self.layout(row));
        }
        let (stem, ending) = name.split_at_checked(name.len().checked_sub(2)?)?;
        let endings = [("le", ByteOrder::Little), ("be", ByteOrder::Big)];
        let (_, order) = endings
            .into_iter()
            .find(|it| it.0.eq_ignore_ascii_case(ending))?;
        let row = self.row(stem).filter(|_| core::ptr::eq(self, &FFMPEG))?;
        // Bytes have no order, and their names no ending.
        (in_order(row, ByteOrder::Little) != in_order(row, ByteOrder::Big))
            .then(|| in_order(row, order))
    }

    /// The frame format of this number, or else its pixel layout.
    fn layout_of(
        &self,
        code: u32,
        pixels: fn(u32) -> Result<PixelLayout, Error>,
    ) -> Result<FrameLayout, Error> {
        match self.numbered(code) {
            Some(row) => self.layout(row),
            None => pixels(code).map(FrameLayout::from),
        }
    }
}

fn in_order(row: &Row, order: ByteOrder) -> Result<FrameLayout, Error> {
    Ok(FrameLayout::from_name(row.1)?.with_byte_order(order))
}

/// The format of a name that is no pixel layout for the reason given.
pub(super) fn look_up(name: &str, no_pixels: Error) -> Result<FrameLayout, Error> {
    let mut prefixed = APIS.iter().filter(|api| !api.prefix.is_empty());
    if let Some(found) = prefixed.find_map(|api| api.named(strip_prefix(name, api.prefix)?)) {
        return found;
    }
    let [a, b, c] = Excerpt::pack(name.as_bytes());
    let refuse = |kind, template, describe: fn(Values, &mut fmt::Formatter<'_>) -> fmt::Result| {
        Err(new_error(kind, template, [a, b, c, 0], describe))
    };
    if no_pixels.kind() != ErrorKind::Unsupported {
        // With a name that is known, the mistake is not in its spelling.
        let is_right = is_known(name.as_bytes()) || PixelLayout::from_name(name).is_ok();
        return if !is_right && name.len() >= 4 && nearest(name).0 <= 2 {
            refuse(ErrorKind::InvalidEnum, "frame name", unknown)
        } else {
            Err(no_pixels)
        };
    }
    let mut meanings = CODED
        .iter()
        .filter_map(|api| Some(api.layout(api.meant(name)?)));
    match meanings.next() {
        Some(first) if meanings.all(|other| other == first) => first,
        Some(_) => refuse(ErrorKind::InvalidEnum, "bare frame name", choices),
        None => FFMPEG
            .named(name)
            .or_else(|| VULKAN_API.named(name))
            .unwrap_or(Err(no_pixels)),
    }
}

fn choices([a, b, c, _]: Values, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let (name, mut joint) = (Excerpt([a, b, c]), "; write");
    write!(f, "APIs disagree on `{name}`")?;
    for api in CODED {
        if let Some((name, planes)) = name.with_text(|name| api.meant(name)) {
            write!(f, "{joint} `{}{name}` for `{planes}`", api.prefix)?;
            joint = ", or";
        }
    }
    Ok(())
}

/// The distance to the nearest name, and its prefix and the rest of it.
fn nearest(text: &str) -> (usize, &'static str, &'static str) {
    let text = text.trim_end_matches("le").trim_end_matches("be");
    let mut best = (usize::MAX, "", "");
    for api in APIS {
        let (prefix, rest) =
            strip_prefix(text, api.prefix).map_or(("", text), |rest| (api.prefix, rest));
        for (name, _) in api.rows {
            let distance = edit_distance(rest.as_bytes(), name.as_bytes());
            if distance < best.0 {
                best = (distance, prefix, name);
            }
        }
    }
    best
}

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
        VULKAN_API.layout_of(format, PixelLayout::from_vulkan)
    }

    /// The layout of a `DXGI_FORMAT`.
    ///
    /// # Errors
    ///
    /// As [`from_vulkan`](Self::from_vulkan).
    #[doc(alias = "DXGI_FORMAT")]
    pub fn from_dxgi(format: u32) -> Result<Self, Error> {
        DXGI_API.layout_of(format, PixelLayout::from_dxgi)
    }

    /// The layout of a DRM format with the linear modifier.
    ///
    /// # Errors
    ///
    /// As [`from_vulkan`](Self::from_vulkan).
    pub fn from_drm_fourcc(fourcc: u32) -> Result<Self, Error> {
        DRM_API.layout_of(fourcc, PixelLayout::from_drm_fourcc)
    }

    /// The layout of a `V4L2_PIX_FMT_` code.
    ///
    /// # Errors
    ///
    /// As [`from_vulkan`](Self::from_vulkan).
    #[doc(alias = "V4L2_PIX_FMT")]
    pub fn from_v4l2_fourcc(fourcc: u32) -> Result<Self, Error> {
        V4L2_API.layout_of(fourcc, PixelLayout::from_v4l2_fourcc)
    }
}
