//! A frame layout as text: a name or its planes, and then suffixes.

use super::{Chroma, FrameLayout, MOST_PLANES, Matrix, Picture, Range};
use super::{names, sensor_text, yuv_text};
use crate::scalar::packing::Packing;
use crate::scalar::yuv::{Y, Yuv};
use crate::{ByteOrder, Error, PixelLayout};
use core::{fmt, ops};
use pixel_layout_core::__private::{Excerpt, MAX_TEXT_LEN, Values, new_error};
use pixel_layout_core::{ErrorKind, error};

/// The property of YUV that a suffix sets.
#[derive(Clone, Copy)]
enum Suffix {
    Order(ByteOrder),
    Matrix(Matrix),
    Range(Range),
    Chroma(Chroma),
}

impl Suffix {
    fn applied_to(self, mut yuv: Yuv) -> Yuv {
        match self {
            Self::Order(order) => yuv.set_byte_order(order),
            Self::Matrix(matrix) => yuv.matrix = matrix,
            Self::Range(range) => yuv.range = range,
            Self::Chroma(chroma) => yuv.chroma = chroma,
        }
        yuv
    }

    /// Whether the text of `yuv` has this suffix. Little-endian and nearest chroma go without saying.
    fn is_printed_for(self, yuv: &Yuv) -> bool {
        match self {
            Self::Order(order) => yuv.order == order && order != ByteOrder::Little,
            Self::Matrix(matrix) => yuv.matrix == matrix,
            Self::Range(range) => yuv.range == range,
            Self::Chroma(chroma) => yuv.chroma == chroma && chroma != Chroma::Nearest,
        }
    }
}

/// The suffixes of YUV, in the order in which they are printed.
static SUFFIXES: [(&str, Suffix); 18] = [
    ("little-endian", Suffix::Order(ByteOrder::Little)),
    ("big-endian", Suffix::Order(ByteOrder::Big)),
    ("bt601", Suffix::Matrix(Matrix::Bt601)),
    ("bt709", Suffix::Matrix(Matrix::Bt709)),
    ("bt2020", Suffix::Matrix(Matrix::Bt2020)),
    ("identity", Suffix::Matrix(Matrix::Identity)),
    ("fcc", Suffix::Matrix(Matrix::Fcc)),
    ("smpte240m", Suffix::Matrix(Matrix::Smpte240)),
    ("ycgco", Suffix::Matrix(Matrix::YCgCo)),
    ("limited", Suffix::Range(Range::Limited)),
    ("full", Suffix::Range(Range::Full)),
    ("nearest", Suffix::Chroma(Chroma::Nearest)),
    ("linear-left", Suffix::Chroma(Chroma::LinearLeft)),
    ("linear-center", Suffix::Chroma(Chroma::LinearCenter)),
    ("linear-top-left", Suffix::Chroma(Chroma::LinearTopLeft)),
    ("linear-top", Suffix::Chroma(Chroma::LinearTop)),
    (
        "linear-bottom-left",
        Suffix::Chroma(Chroma::LinearBottomLeft),
    ),
    ("linear-bottom", Suffix::Chroma(Chroma::LinearBottom)),
];

impl FrameLayout {
    /// A layout from a name, or from the text that it prints. `str::parse` does the same.
    ///
    /// | text | means |
    /// | --- | --- |
    /// | `yuv420p10le`, `gbrp` | A format of FFmpeg |
    /// | `YUY2`, `I420`, `P010` | A four-character code, unless APIs disagree on it |
    /// | `VK_FORMAT_…`, `DXGI_FORMAT_…`, `DRM_FORMAT_…`, `V4L2_PIX_FMT_…`, `AV_PIX_FMT_…`, `WL_SHM_FORMAT_…`, `GST_VIDEO_FORMAT_…`, `SDL_PIXELFORMAT_…`, `kCVPixelFormatType_…` | That API's format |
    /// | `y10 x6 / u10 x6, v10 x6 4:2:0` | YUV: planes with `/` between them, their words in memory order with commas between, each from its top bit down; then the subsampling |
    /// | `b8, g8, r8 / a1` | Planes that are each a [`PixelLayout`] with suffixes of its own, as for [`from_planes`](Self::from_planes) |
    /// | `Rgb32F planar` | Each word of a [`PixelLayout`] in a plane of its own, as by [`planar`](Self::planar) |
    /// | `y10 / u10, v10 4:2:0 lsb-packed`, `l12 mipi` | Samples that share bytes. The packing is `mipi`, `lsb-packed`, `msb-packed`, or so many samples in so many bits: `3-in-32`, `3-in-32-align-128`, `6-in-64`, `5-in-64`, `4-in-64`, `25-in-256` |
    /// | `x6 l10 bayer-rggb`, `l10 mipi bayer-bggr` | A Bayer mosaic, with the colours of its first two rows: also `bayer-grbg` and `bayer-gbrg`. A [filter](super::Demosaic) may follow any mosaic: `bilinear` or `malvar` |
    ///
    /// YUV may be followed by a matrix (`bt601`, `bt709`, `bt2020`, `identity`, `fcc`, `smpte240m`, `ycgco`),
    /// a range (`limited`, `full`), chroma's place (`nearest`, or `linear-` and one of `left`, `center`,
    /// `top-left`, `top`, `bottom-left` and `bottom`) and a byte order (`little-endian`, `big-endian`). Two of
    /// a kind that differ are an error, but what is appended to a printed layout replaces its own. Letter case,
    /// extra spaces and a comma before a suffix do not matter.
    ///
    /// ```
    /// use pixel_layout::frame::FrameLayout;
    ///
    /// let layout: FrameLayout = "YUY2 bt709".parse()?;
    /// assert_eq!(layout.to_string(), "y8, u8, y8, v8 4:2:2 bt709 limited");
    /// assert_eq!(layout.to_string().parse(), Ok(layout));
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`InvalidEnum`](ErrorKind::InvalidEnum) for a name that is unknown or needs its API's prefix;
    /// [`Unsupported`](ErrorKind::Unsupported), with the reason, for a format that is tiled, compressed or
    /// opaque; [`InvalidValue`](ErrorKind::InvalidValue) for other mistakes.
    #[doc(alias("parse", "AV_PIX_FMT", "fourcc"))]
    pub fn from_name(text: &str) -> Result<Self, Error> {
        let text = text.trim_ascii_end();
        let mut parts = parts_of(text);
        let name = parts.next().unwrap_or(text);
        if let Some(ratio) = find_part(text, 0, is_ratio) {
            read_yuv(text, ratio.end)
        } else if let Some(keyword) = find_part(text, parts.end, sensor_text::is_keyword) {
            read_sensor(text, keyword.start)
        } else if text.contains('/') {
            read_planes(text)
        } else if let Some(planar) = find_part(text, parts.end, is_planar) {
            read_planar(text, planar)
        } else {
            match PixelLayout::from_name(text) {
                Ok(layout) => Ok(layout.into()),
                Err(error) => with_suffixes(names::look_up(name, error)?.0, parts, false),
            }
        }
    }
}

/// The parts of `text` between spaces and commas.
#[derive(Clone)]
struct Parts<'a> {
    text: &'a str,
    /// The byte after the last part that was taken.
    end: usize,
}

impl<'a> Iterator for Parts<'a> {
    type Item = &'a str;

    // One copy serves every search through a text, which saves build time.
    #[inline(never)]
    fn next(&mut self) -> Option<&'a str> {
        let is_separator = |c: char| c == ',' || c.is_ascii_whitespace();
        let rest = self.text[self.end..].trim_start_matches(is_separator);
        let len = rest.find(is_separator).unwrap_or(rest.len());
        self.end = self.text.len() - rest.len() + len;
        (len > 0).then_some(&rest[..len])
    }
}

fn parts_of(text: &str) -> Parts<'_> {
    Parts { text, end: 0 }
}

/// Where the first part from byte `start` on lies that `is_wanted`.
fn find_part(text: &str, start: usize, is_wanted: fn(&str) -> bool) -> Option<ops::Range<usize>> {
    let mut parts = Parts { text, end: start };
    let part = parts.find(|part| is_wanted(part))?;
    Some(parts.end - part.len()..parts.end)
}

fn is_ratio(part: &str) -> bool {
    part.starts_with(|first: char| first.is_ascii_digit()) && part.contains(':')
}

fn is_planar(part: &str) -> bool {
    part.eq_ignore_ascii_case("planar")
}

/// Reads YUV planes whose ratio ends at byte `end`, then perhaps a packing, and then suffixes.
fn read_yuv(text: &str, end: usize) -> Result<FrameLayout, Error> {
    let mut suffixes = Parts { text, end };
    let packing = suffixes.clone().next().and_then(Packing::named);
    let mut yuv = yuv_text::read(&text[..end], packing.is_some())?;
    if let Some(named) = packing {
        yuv.packing = Some(sensor_text::packing_for(named, yuv.bits(Y))?);
        suffixes.next();
    }
    with_suffixes(Picture::Yuv(yuv), suffixes, true)
}

/// Reads a sample's layout, the keywords that begin at byte `start`, and then suffixes.
fn read_sensor(text: &str, start: usize) -> Result<FrameLayout, Error> {
    let word = PixelLayout::from_name(text[..start].trim_ascii_end().trim_end_matches(','))?;
    let suffix = find_part(text, start, |part| !sensor_text::is_keyword(part));
    let end = suffix.map_or(text.len(), |suffix| suffix.start);
    let sensor = sensor_text::read(word, parts_of(&text[start..end]))?;
    with_suffixes(Picture::Sensor(sensor), Parts { text, end }, false)
}

/// Reads a pixel layout that has the suffix `planar` in the given bytes.
fn read_planar(text: &str, planar: ops::Range<usize>) -> Result<FrameLayout, Error> {
    let mut copy = [0; MAX_TEXT_LEN];
    let Some(copy) = copy.get_mut(..text.len()) else {
        // This gives the error for a text that is too long.
        return PixelLayout::from_name(text).map(FrameLayout::from);
    };
    // Blanks take the suffix's place, so that an error's column is still that of the user's text.
    let before = text[..planar.start].trim_ascii_end();
    copy.copy_from_slice(text.as_bytes());
    copy[before.strip_suffix(',').unwrap_or(before).len()..planar.end].fill(b' ');
    let pixel = str::from_utf8(copy).unwrap_or_default();
    let is_repeated = find_part(text, planar.end, is_planar).is_some();
    match PixelLayout::from_name(pixel) {
        Err(_) if is_repeated || FrameLayout::from_name(pixel).is_ok() => Err(error!(
            InvalidValue,
            "`planar` follows only a pixel layout, and only once; YUV has its planes in its name, as in `yuv420p`"
        )),
        pixel => FrameLayout::planar(pixel?),
    }
}

/// Reads pixel layouts with `/` between them.
fn read_planes(text: &str) -> Result<FrameLayout, Error> {
    let (mut planes, count) = ([super::R8; MOST_PLANES], text.split('/').count());
    super::check_plane_count(count)?;
    let mut fields = text.as_bytes().split(|byte| !byte.is_ascii_alphanumeric());
    if fields.any(|field| matches!(field, [b'u' | b'U', b'0'..=b'9', ..])) {
        // This gives the error for YUV that lacks its ratio.
        yuv_text::read(text, false)?;
    }
    for (plane, text) in planes.iter_mut().zip(text.split('/')) {
        *plane = text.parse()?;
    }
    check_suffixes(text)?;
    FrameLayout::from_planes(&planes[..count])
}

/// Refuses `r32 / g32 / b32 float`, whose suffix seems to apply to every plane, but applies only to the last.
fn check_suffixes(text: &str) -> Result<(), Error> {
    let is_field = |part: &str| part.bytes().skip(1).all(|byte| byte.is_ascii_digit());
    let is_suffix = |part: &str| {
        !part.bytes().any(|byte| byte.is_ascii_digit()) && !part.eq_ignore_ascii_case("unorm")
    };
    let (earlier, last) = text.rsplit_once('/').unwrap_or_default();
    let mut planes = earlier.split('/');
    match planes.position(|plane| parts_of(plane).all(is_field)) {
        Some(plane) if parts_of(last).skip(1).any(is_suffix) => Err(error!(
            InvalidValue,
            "a suffix holds only for its own plane, and plane {plane} has none; repeat it there, as in `r32 float / g32 float`, or write `unorm`",
            plane = plane,
        )),
        _ => Ok(()),
    }
}

/// Applies the suffixes that follow a name, or with `has_planes`, YUV planes that are written out.
fn with_suffixes(
    mut picture: Picture,
    mut suffixes: Parts<'_>,
    has_planes: bool,
) -> Result<FrameLayout, Error> {
    match &mut picture {
        Picture::Yuv(yuv) => apply_yuv_suffixes(yuv, suffixes, has_planes)?,
        Picture::Sensor(sensor) => {
            suffixes.try_for_each(|it| sensor_text::set_filter(sensor, it))?
        }
        Picture::Pixels(_) if suffixes.next().is_none() => {}
        Picture::Pixels(_) => {
            return Err(error!(
                InvalidValue,
                "nothing can follow the name of RGB planes"
            ));
        }
    }
    Ok(FrameLayout(picture))
}

/// Two suffixes that contradict each other are an error, except after a printed layout: one with its planes written
/// out, a matrix and a range. There the later suffix wins, so that a program can append what its user typed.
fn apply_yuv_suffixes(yuv: &mut Yuv, suffixes: Parts<'_>, has_planes: bool) -> Result<(), Error> {
    let (mut is_given, mut has_matrix, mut is_printed) = ([false; SUFFIXES.len()], false, false);
    for part in suffixes {
        let index = suffix_index(yuv, part)?;
        let suffix = SUFFIXES[index].1;
        (*yuv, is_given[index]) = (suffix.applied_to(*yuv), true);
        let is_undone = |&i: &usize| is_given[i] && SUFFIXES[i].1.applied_to(*yuv) != *yuv;
        if !is_printed && let Some(earlier) = (0..SUFFIXES.len()).find(is_undone) {
            return Err(error!(
                InvalidValue, "`{later}` contradicts `{earlier}`; write only one of them",
                later = index => suffix_name, earlier = earlier => suffix_name,
            ));
        }
        has_matrix |= matches!(suffix, Suffix::Matrix(_));
        is_printed |= has_planes && has_matrix && matches!(suffix, Suffix::Range(_));
    }
    Ok(())
}

fn suffix_name(index: i128) -> &'static str {
    SUFFIXES[index as usize].0
}

/// The index in [`SUFFIXES`] of a part that follows `yuv`.
fn suffix_index(yuv: &Yuv, part: &str) -> Result<usize, Error> {
    if yuv.packing.is_some() && part.eq_ignore_ascii_case("big-endian") {
        return Err(error!(
            InvalidValue,
            "`big-endian` cannot follow packed samples, whose packing has its own order"
        ));
    }
    let is_named = |(name, _): &(&str, _)| name.eq_ignore_ascii_case(part);
    SUFFIXES.iter().position(is_named).ok_or_else(|| {
        let (kind, [a, b, c]) = (ErrorKind::InvalidValue, Excerpt::pack(part.as_bytes()));
        new_error(kind, "frame suffix", [a, b, c, 0], unknown_suffix)
    })
}

/// The message for a part that is no suffix of YUV.
fn unknown_suffix([a, b, c, _]: Values, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let part = Excerpt([a, b, c]);
    write!(f, "`{part}` cannot follow YUV, but these can:")?;
    SUFFIXES.iter().try_for_each(|it| write!(f, " `{}`", it.0))
}

impl core::str::FromStr for FrameLayout {
    type Err = Error;

    /// As [`FrameLayout::from_name`].
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_name(text)
    }
}

/// Text that [`FrameLayout::from_name`] reads back.
impl fmt::Display for FrameLayout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Picture::Sensor(sensor) => sensor_text::write(sensor, f),
            Picture::Pixels(planes) => {
                let mut planes = planes.layouts().iter().enumerate();
                planes.try_for_each(|(i, it)| write!(f, "{}{it}", if i > 0 { " / " } else { "" }))
            }
            Picture::Yuv(yuv) => {
                yuv_text::write(yuv, f)?;
                let mut printed = SUFFIXES.iter().filter(|it| it.1.is_printed_for(yuv));
                printed.try_for_each(|(name, _)| write!(f, " {name}"))
            }
        }
    }
}

impl fmt::Debug for FrameLayout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FrameLayout({self})")
    }
}
