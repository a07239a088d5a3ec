//! The command line.

use crate::color::{Colors, Space, light};
use lexopt::prelude::*;
use pixel_layout::frame::{FrameLayout, Matrix, Range};
use pixel_layout::resize::Filter;
use pixel_layout::{Alignment, Class, Extent, Format, Orientation, PixelLayout, PixelStore, Type};
use std::error::Error;
use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

pub const HELP: &str = "\
Turns a raw dump of pixels into a PNG, or a PNG into a dump. The name that ends in .png is the PNG.

Usage: rawdump --layout LAYOUT --size WxH [OPTIONS] DUMP PICTURE.png
       rawdump --layout LAYOUT [OPTIONS] PICTURE.png DUMP
       rawdump --guess [--size WxH] [--offset BYTES] DUMP SHEET.png

  -l, --layout LAYOUT   a name or a list of fields: rgb565, nv12, yuv420p10le, DRM_FORMAT_XRGB2101010,
                        VK_FORMAT_R16G16_SFLOAT, 'r5 g5 b5 a1 big-endian', l4, v210, bayer_rggb8, SRGGB10P
  -f, --format FORMAT   instead, OpenGL's format, by name or value: RGB, GL_BGRA, 0x1908
  -t, --type TYPE       and its type: UNSIGNED_BYTE, UNSIGNED_SHORT_5_6_5, FLOAT
      --guess           draws the dump under the likely layouts and widths, the smoothest first
  -s, --size WxH        in pixels; the images of WxHxD or WxHxDxV lie one below the other in the PNG
      --flip            the dump's first row is the bottom one, as from glReadPixels
      --rotate DEGREES  90, 180 or 270: how far clockwise the dump must turn to be the PNG
      --resize WxH      the size of the output, by the Lanczos filter; by the nearest pixel if it is no colour
      --matrix 601|709|2020   of YUV; 601 by default
      --range limited|full    of YUV; limited by default
      --offset BYTES    a header before the pixels
      --allow-extra     the dump may go on after the image; the rest is not read
  -h, --help

Colour spaces; without these options, no colour changes:
      --space SPACE         the dump's: srgb (the default), display-p3, bt709, hdr10, hlg, scrgb, or
                            H.273's primaries/transfer, as in 9/16; srgb@240 sets white in cd/m²
      --png-space SPACE     the PNG's; srgb by default. It is written to a cICP chunk, but not read from one
      --tone-map PEAK       compresses highlights, from the input's peak in cd/m²; else they are clipped

Storage modes, as in glPixelStore:
      --alignment 1|2|4|8   each row is padded to a multiple of this; by default 1, or 4 with --type
      --row-length PIXELS   from one row to the next
      --row-stride BYTES    the same in bytes (the pitch); it overrides the two above
      --image-height ROWS   from one image to the next
      --image-depth IMAGES  from one volume to the next
      --skip-pixels N, --skip-rows N, --skip-images N, --skip-volumes N
      --swap-bytes          each word has the other byte order
      --lsb-first           the first pixel of a byte has its lowest bits
YUV and planes take only --row-stride, for the first plane; the others follow in proportion.

The PNG has 16-bit samples if a channel has over 8 bits. Floats are clamped to 0..1. Integers and
indices keep their numbers as far as a sample holds them, depth is grey, and of DEPTH_STENCIL only
depth is kept. The limits are 134217728 pixels and 4 GiB for an image in a dump.";

#[derive(Clone, Copy)]
pub enum Layout {
    Pixels(PixelLayout),
    /// With the pitch of its first plane.
    Frame(FrameLayout, Option<usize>),
    Unknown,
}

pub struct Options {
    pub layout: Layout,
    pub extent: Option<Extent>,
    pub store: PixelStore,
    /// Whether --row-stride was given.
    pub has_pitch: bool,
    pub flip: bool,
    pub turn: Orientation,
    pub colors: Colors,
    pub resize: Option<((u32, u32), Filter)>,
    pub offset: usize,
    pub allow_extra: bool,
    pub input: PathBuf,
    pub output: PathBuf,
}

/// `None` if the user asks for help.
pub fn parse() -> Result<Option<Options>, Box<dyn Error>> {
    let (mut name, mut format, mut ty, mut extent) = (None, None::<String>, None::<Type>, None);
    let (mut flip, mut allow_extra, mut guesses, mut offset) = (false, false, false, 0);
    let (mut matrix, mut range, mut turn) = (None, None, Orientation::Identity);
    let (mut alignment, mut pitch) = (None, None);
    let (mut store, mut paths) = (PixelStore::TIGHT, Vec::new());
    let (mut colors, mut new_size) = (Colors::default(), None);
    let parser = &mut lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Short('h') | Long("help") => return Ok(None),
            Short('f') | Long("format") => format = Some(parser.value()?.string()?),
            Short('l') | Long("layout") => name = Some(parser.value()?.string()?),
            Long("guess") => guesses = true,
            Long("matrix") => matrix = Some(choice(parser, "matrix", &MATRICES)?),
            Long("range") => range = Some(choice(parser, "range", &RANGES)?),
            Long("rotate") => turn = choice(parser, "rotate", &TURNS)?,
            Short('t') | Long("type") => ty = Some(parser.value()?.string()?.parse()?),
            Short('s') | Long("size") => extent = Some(size("size", &parser.value()?.string()?)?),
            Long("resize") => new_size = Some(size("resize", &parser.value()?.string()?)?),
            Long("space") => colors.dump = Some(Space::parse("space", &parser.value()?.string()?)?),
            Long("png-space") => {
                colors.png = Some(Space::parse("png-space", &parser.value()?.string()?)?)
            }
            Long("tone-map") => colors.peak = Some(light("tone-map", &parser.value()?.string()?)?),
            Long("flip") => flip = true,
            Long("allow-extra") => allow_extra = true,
            Long("swap-bytes") => store = store.with_swap_bytes(true),
            Long("lsb-first") => store = store.with_lsb_first(true),
            Long("offset") => offset = number(parser, "offset")?,
            Long("row-stride" | "pitch") => pitch = Some(number(parser, "row-stride")?),
            Long("alignment") => {
                alignment = Some(Alignment::try_from(number::<u32>(parser, "alignment")?)?);
            }
            Long(flag) => match COUNTS.iter().find(|(name, _)| *name == flag) {
                Some((name, set)) => store = set(store, number(parser, name)?),
                None => return Err(format!("{}; try --help", argument.unexpected()).into()),
            },
            Value(path) => paths.push(PathBuf::from(path)),
            Short(_) => return Err(format!("{}; try --help", argument.unexpected()).into()),
        }
    }
    let mut layout = match (name, format, ty, guesses) {
        (None, Some(format), Some(ty), false) => {
            alignment.get_or_insert(Alignment::Four);
            Layout::Pixels(PixelLayout::from_gl(format.parse()?, ty)?)
        }
        (Some(name), None, None, false) => named(&name, pitch)?,
        (None, Some(name), None, false) if name.parse::<Format>().is_err() => named(&name, pitch)?,
        (None, None, None, true) => Layout::Unknown,
        _ => {
            return Err(
                "give --layout, or both --format and --type, or --guess; try --help".into(),
            );
        }
    };
    let has_color = match layout {
        Layout::Pixels(pixels) => pixels.class() == Class::Color,
        Layout::Frame(..) => true,
        Layout::Unknown => false,
    };
    let resize = match new_size {
        Some(_) if guesses => return Err("--guess takes only --size and --offset".into()),
        Some(size) if size.depth() > 1 || size.volumes() > 1 => {
            return Err(format!("--resize takes a width and a height, not {size}").into());
        }
        size => size.map(|size| {
            (
                (size.width(), size.height()),
                if has_color {
                    Filter::Lanczos3
                } else {
                    Filter::Nearest
                },
            )
        }),
    };
    if colors.are_given() && !has_color {
        return Err("--space, --png-space and --tone-map need a layout of colour".into());
    } else if colors.peak.is_some() && colors.dump.or(colors.png).is_none() {
        return Err("--tone-map needs --space or --png-space, to say what the input is".into());
    }
    store = store.with_alignment(alignment.unwrap_or(Alignment::One));
    match &mut layout {
        Layout::Frame(..) if store != PixelStore::TIGHT => {
            return Err("of the storage modes, YUV and planes take only --row-stride".into());
        }
        Layout::Unknown
            if store != PixelStore::TIGHT
                || pitch.is_some()
                || flip
                || turn != Orientation::Identity =>
        {
            return Err("--guess takes only --size and --offset".into());
        }
        Layout::Frame(frame, _) if frame.matrix().is_some() => {
            *frame = matrix.map_or(*frame, |matrix| frame.with_matrix(matrix));
            *frame = range.map_or(*frame, |range| frame.with_range(range));
        }
        _ if matrix.is_some() || range.is_some() => {
            return Err("--matrix and --range need a --layout of YUV".into());
        }
        _ => store = pitch.map_or(store, |pitch| store.with_row_stride(pitch)),
    }
    let [input, output] = <[PathBuf; 2]>::try_from(paths).map_err(|paths| {
        format!(
            "an input and an output file are needed, got {}",
            paths.len()
        )
    })?;
    Ok(Some(Options {
        layout,
        extent,
        store,
        has_pitch: pitch.is_some(),
        flip,
        turn,
        colors,
        resize,
        offset,
        allow_extra,
        input,
        output,
    }))
}

fn named(name: &str, pitch: Option<usize>) -> Result<Layout, pixel_layout::Error> {
    let frame = |_| name.parse().map(|frame| Layout::Frame(frame, pitch));
    name.parse().map(Layout::Pixels).or_else(frame)
}

const MATRICES: [(&str, Matrix); 3] = [
    ("601", Matrix::Bt601),
    ("709", Matrix::Bt709),
    ("2020", Matrix::Bt2020),
];
const RANGES: [(&str, Range); 4] = [
    ("limited", Range::Limited),
    ("full", Range::Full),
    ("tv", Range::Limited),
    ("pc", Range::Full),
];
const TURNS: [(&str, Orientation); 5] = [
    ("0", Orientation::Identity),
    ("90", Orientation::Rotate90),
    ("180", Orientation::Rotate180),
    ("270", Orientation::Rotate270),
    ("-90", Orientation::Rotate270),
];

/// Letter case does not matter, nor a matrix's `BT.` or `Rec.`.
fn choice<T: Copy>(
    parser: &mut lexopt::Parser,
    flag: &str,
    choices: &[(&str, T)],
) -> Result<T, Box<dyn Error>> {
    let text = parser.value()?.string()?;
    let lower = text.trim().to_lowercase();
    let word = lower
        .trim_start_matches("bt")
        .trim_start_matches("rec")
        .trim_start_matches(['.', ' ']);
    let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
    match names.iter().position(|name| *name == word) {
        Some(index) => Ok(choices[index].1),
        None => Err(format!("--{flag} takes one of {}, not `{text}`", names.join(", ")).into()),
    }
}

type SetCount = fn(PixelStore, u32) -> PixelStore;

const COUNTS: [(&str, SetCount); 7] = [
    ("row-length", PixelStore::with_row_length),
    ("image-height", PixelStore::with_image_height),
    ("image-depth", PixelStore::with_image_depth),
    ("skip-pixels", PixelStore::with_skip_pixels),
    ("skip-rows", PixelStore::with_skip_rows),
    ("skip-images", PixelStore::with_skip_images),
    ("skip-volumes", PixelStore::with_skip_volumes),
];

fn number<T: FromStr<Err: Display>>(
    parser: &mut lexopt::Parser,
    flag: &str,
) -> Result<T, Box<dyn Error>> {
    let text = parser.value()?.string()?;
    let number = text.trim().parse();
    Ok(number.map_err(|error| format!("--{flag} takes a count, not `{text}`: {error}"))?)
}

fn size(flag: &str, text: &str) -> Result<Extent, String> {
    let parts = text.split(['x', 'X', '×', ',', '*']);
    let sizes: Result<Vec<u32>, _> = parts.map(|part| part.trim().parse()).collect();
    match sizes.as_deref() {
        Ok(sizes) if sizes.contains(&0) => Err(format!("--{flag} {text} holds no pixel")),
        Ok(&[w, h]) => Ok((w, h).into()),
        Ok(&[w, h, d]) => Ok((w, h, d).into()),
        Ok(&[w, h, d, v]) => Ok((w, h, d, v).into()),
        _ => Err(format!(
            "--{flag} takes two to four numbers, as in 640x480, not `{text}`"
        )),
    }
}
