//! A frame layout as text: a name or its planes, and then suffixes.

use super::{
    Chroma, FrameLayout, MOST_PLANES, Matrix, Picture, Range, names, sensor_text, yuv_text,
};
use crate::scalar::packing::Packing;
use crate::scalar::yuv::Y;
use crate::{ByteOrder, Error, PixelLayout};
use core::fmt;
use pixel_layout_core::__private::{Excerpt, MAX_TEXT_LEN, new_error};
use pixel_layout_core::{ErrorKind, error};

type Suffix = (&'static str, fn(FrameLayout) -> FrameLayout);

/// What may follow YUV, in the order in which it is printed.
const SUFFIXES: [Suffix; 18] = [
    ("little-endian", |it| it.with_byte_order(ByteOrder::Little)),
    ("big-endian", |it| it.with_byte_order(ByteOrder::Big)),
    ("bt601", |it| it.with_matrix(Matrix::Bt601)),
    ("bt709", |it| it.with_matrix(Matrix::Bt709)),
    ("bt2020", |it| it.with_matrix(Matrix::Bt2020)),
    ("identity", |it| it.with_matrix(Matrix::Identity)),
    ("fcc", |it| it.with_matrix(Matrix::Fcc)),
    ("smpte240m", |it| it.with_matrix(Matrix::Smpte240)),
    ("ycgco", |it| it.with_matrix(Matrix::YCgCo)),
    ("limited", |it| it.with_range(Range::Limited)),
    ("full", |it| it.with_range(Range::Full)),
    ("nearest", |it| it.with_chroma(Chroma::Nearest)),
    ("linear-left", |it| it.with_chroma(Chroma::LinearLeft)),
    ("linear-center", |it| it.with_chroma(Chroma::LinearCenter)),
    ("linear-top-left", |it| {
        it.with_chroma(Chroma::LinearTopLeft)
    }),
    ("linear-top", |it| it.with_chroma(Chroma::LinearTop)),
    ("linear-bottom-left", |it| {
        it.with_chroma(Chroma::LinearBottomLeft)
    }),
    ("linear-bottom", |it| it.with_chroma(Chroma::LinearBottom)),
];

/// Suffixes that go without saying.
const UNPRINTED: [&str; 2] = ["little-endian", "nearest"];

const PLANAR: &str = "planar";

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
        let is_ratio = |part: &&str| {
            part.starts_with(|first: char| first.is_ascii_digit()) && part.contains(':')
        };
        let mut parts = words(text);
        let end_of = |part: &str| part.as_ptr().addr() - text.as_ptr().addr() + part.len();
        let (layout, end) = if let Some(ratio) = parts.clone().find(is_ratio) {
            let packing = words(&text[end_of(ratio)..]).next();
            let packing = packing.filter(|word| Packing::named(word).next().is_some());
            let mut yuv = yuv_text::read(&text[..end_of(ratio)], packing.is_some())?;
            yuv.packing = packing
                .map(|name| sensor_text::packing(name, yuv.bits(Y)))
                .transpose()?;
            (Self(Picture::Yuv(yuv)), end_of(packing.unwrap_or(ratio)))
        } else if let Some(first) = parts
            .clone()
            .skip(1)
            .find(|part| sensor_text::is_keyword(part))
        {
            let (word, rest) = text.split_at(end_of(first) - first.len());
            let word = PixelLayout::from_name(word.trim_ascii_end().trim_end_matches(','))?;
            let keywords = words(rest).take_while(|part| sensor_text::is_keyword(part));
            let end = end_of(keywords.clone().last().unwrap_or(first));
            (
                Self(Picture::Sensor(sensor_text::read(word, keywords)?)),
                end,
            )
        } else if text.contains('/') {
            return read_planes(text);
        } else if let Some(planar) = parts.clone().skip(1).find(|part| is_planar(part)) {
            return read_planar(text, end_of(planar));
        } else {
            let name = parts.next().unwrap_or(text);
            match PixelLayout::from_name(text) {
                Ok(layout) => return Ok(layout.into()),
                Err(error) => (names::look_up(name, error)?, end_of(name)),
            }
        };
        with_suffixes(
            layout,
            &text[end..],
            words(text).any(|part| is_ratio(&part)),
        )
    }
}

fn is_planar(word: &str) -> bool {
    word.eq_ignore_ascii_case(PLANAR)
}

/// The parts of a text between spaces and commas.
fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(|c: char| c == ',' || c.is_ascii_whitespace())
        .filter(|word| !word.is_empty())
}

/// Reads a pixel layout among whose suffixes `planar` ends at `end`.
fn read_planar(text: &str, end: usize) -> Result<FrameLayout, Error> {
    let mut copy = [0; MAX_TEXT_LEN];
    let Some(copy) = copy.get_mut(..text.len()) else {
        // It is too long, as this will say.
        return PixelLayout::from_name(text).map(FrameLayout::from);
    };
    // Blanks take the suffix's place, so that an error's column is still that of the user's text.
    let before = text[..end - PLANAR.len()].trim_ascii_end();
    copy.copy_from_slice(text.as_bytes());
    copy[before.strip_suffix(',').unwrap_or(before).len()..end].fill(b' ');
    let pixel = str::from_utf8(copy).unwrap_or_default();
    match PixelLayout::from_name(pixel) {
        Err(_) if words(&text[end..]).any(is_planar) || FrameLayout::from_name(pixel).is_ok() => {
            Err(error!(
                InvalidValue,
                "`planar` follows only a pixel layout, and only once; YUV has its planes in its name, as in `yuv420p`"
            ))
        }
        pixel => FrameLayout::planar(pixel?),
    }
}

fn read_planes(text: &str) -> Result<FrameLayout, Error> {
    let (mut planes, count) = ([super::NO_PLANE; MOST_PLANES], text.split('/').count());
    super::check_plane_count(count)?;
    if text
        .split(|c: char| !c.is_ascii_alphanumeric())
        .any(|part| matches!(part.as_bytes(), [b'u' | b'U', b'0'..=b'9', ..]))
    {
        // It is YUV without its ratio, as this will say.
        yuv_text::read(text, false)?;
    }
    for (plane, text) in planes.iter_mut().zip(text.split('/')) {
        *plane = text.parse()?;
    }
    check_suffixes(text)?;
    FrameLayout::from_planes(&planes[..count])
}

/// Refuses `r32 / g32 / b32 float`, whose suffix looks as if it were that of every plane.
fn check_suffixes(text: &str) -> Result<(), Error> {
    let is_field = |word: &str| word.bytes().skip(1).all(|byte| byte.is_ascii_digit());
    let is_suffix = |word: &str| {
        !word.contains(|c: char| c.is_ascii_digit()) && !word.eq_ignore_ascii_case("unorm")
    };
    let (earlier, last) = text.rsplit_once('/').unwrap_or_default();
    match earlier
        .split('/')
        .position(|plane| words(plane).all(is_field))
    {
        Some(plane) if words(last).skip(1).any(is_suffix) => Err(error!(
            InvalidValue,
            "a suffix holds only for its own plane, and plane {plane} has none; repeat it there, as in `r32 float / g32 float`, or write `unorm`",
            plane = plane,
        )),
        _ => Ok(()),
    }
}

/// A printed layout has its planes written out, a matrix and a range. Later suffixes replace its own, so that
/// a program can append what its user typed.
fn with_suffixes(
    mut layout: FrameLayout,
    text: &str,
    has_planes: bool,
) -> Result<FrameLayout, Error> {
    if let Picture::Sensor(_) = layout.0 {
        return words(text).try_fold(layout, with_filter);
    }
    let (mut is_given, mut is_printed) = ([false; SUFFIXES.len()], false);
    for part in words(text) {
        let index = find_suffix(&layout, part)?;
        (layout, is_given[index]) = (SUFFIXES[index].1(layout), true);
        let is_undone =
            |&earlier: &usize| is_given[earlier] && SUFFIXES[earlier].1(layout) != layout;
        if !is_printed && let Some(earlier) = (0..SUFFIXES.len()).find(is_undone) {
            return Err(error!(
                InvalidValue, "`{later}` contradicts `{earlier}`; write only one of them",
                later = index => suffix_name, earlier = earlier => suffix_name,
            ));
        }
        is_printed |= has_planes
            && matches!(SUFFIXES[index].0, "limited" | "full")
            && is_given[..index].contains(&true);
    }
    Ok(layout)
}

/// A sensor's layout with the filter that `part` names.
fn with_filter(layout: FrameLayout, part: &str) -> Result<FrameLayout, Error> {
    let mut filters = sensor_text::FILTERS.iter();
    match filters.find(|(name, _)| name.eq_ignore_ascii_case(part)) {
        Some(&(_, filter)) if layout.demosaic().is_some() => Ok(layout.with_demosaic(filter)),
        _ => Err(error!(
            InvalidValue,
            "only `bilinear` or `malvar` can follow a mosaic, and nothing can follow packed grey; \
             a byte order stands before the mosaic's order, as in `l16 big-endian bayer-rggb`"
        )),
    }
}

fn suffix_name(index: i128) -> &'static str {
    SUFFIXES[index as usize].0
}

/// The place in [`SUFFIXES`] of a part that follows `layout`.
fn find_suffix(layout: &FrameLayout, part: &str) -> Result<usize, Error> {
    if layout.yuv().is_none() {
        return Err(error!(
            InvalidValue,
            "nothing can follow the name of RGB planes"
        ));
    }
    if layout.packing().is_some() && part.eq_ignore_ascii_case("big-endian") {
        return Err(error!(
            InvalidValue,
            "`big-endian` cannot follow packed samples, whose packing has its own order"
        ));
    }
    if let Some(index) = SUFFIXES
        .iter()
        .position(|(name, _)| name.eq_ignore_ascii_case(part))
    {
        return Ok(index);
    }
    let [a, b, c] = Excerpt::pack(part.as_bytes());
    Err(new_error(
        ErrorKind::InvalidValue,
        "frame suffix",
        [a, b, c, 0],
        |[a, b, c, _], f| {
            write!(
                f,
                "`{}` cannot follow YUV, but these can:",
                Excerpt([a, b, c])
            )?;
            SUFFIXES
                .iter()
                .try_for_each(|(name, _)| write!(f, " `{name}`"))
        },
    ))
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
        if let Picture::Sensor(sensor) = &self.0 {
            return sensor_text::write(sensor, f);
        }
        let Some(yuv) = self.yuv() else {
            let mut planes = self.pixel_planes().iter().enumerate();
            return planes
                .try_for_each(|(i, plane)| write!(f, "{}{plane}", if i > 0 { " / " } else { "" }));
        };
        yuv_text::write(yuv, f)?;
        let holds = |(name, apply): &&Suffix| {
            apply(*self) == *self
                && !UNPRINTED.contains(name)
                && (*name != "big-endian" || yuv.order == ByteOrder::Big)
        };
        SUFFIXES
            .iter()
            .filter(holds)
            .try_for_each(|(name, _)| write!(f, " {name}"))
    }
}

impl fmt::Debug for FrameLayout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FrameLayout({self})")
    }
}
