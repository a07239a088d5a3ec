//! The command line.

use lexopt::prelude::*;
use pixel_layout::{Alignment, Extent, Format, PixelLayout, PixelStore, Type};
use std::error::Error;
use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

pub const HELP: &str = "\
Turns a raw dump of pixels into a PNG, or a PNG into a dump. The name that ends in .png is the PNG.

Usage: rawdump --format FORMAT --type TYPE --size WxH [OPTIONS] DUMP PICTURE.png
       rawdump --format FORMAT --type TYPE [OPTIONS] PICTURE.png DUMP

  -f, --format FORMAT   OpenGL's format, by name or value: RGB, GL_BGRA, 0x1908
  -t, --type TYPE       OpenGL's type: UNSIGNED_BYTE, UNSIGNED_SHORT_5_6_5, FLOAT
  -s, --size WxH        in pixels; the images of WxHxD or WxHxDxV lie one below the other in the PNG
      --flip            the dump's first row is the bottom one, as from glReadPixels
      --offset BYTES    a header before the pixels
      --allow-extra     the dump may go on after the image
  -h, --help

Storage modes, as in glPixelStore:
      --alignment 1|2|4|8   each row is padded to a multiple of this; 4 by default, as in OpenGL
      --row-length PIXELS   from one row to the next
      --row-stride BYTES    the same in bytes (the pitch); it overrides the two above
      --image-height ROWS   from one image to the next
      --image-depth IMAGES  from one volume to the next
      --skip-pixels N, --skip-rows N, --skip-images N, --skip-volumes N
      --swap-bytes          each word has the other byte order
      --lsb-first           a BITMAP's first pixel is the lowest bit

The PNG has 16-bit samples if a channel has over 8 bits. Floats are clamped to 0..1. Integers and
indices keep their numbers as far as a sample holds them, depth is grey, and of DEPTH_STENCIL only
depth is kept. The limits are 134217728 pixels and a dump of 4 GiB.";

pub struct Options {
    pub layout: PixelLayout,
    pub extent: Option<Extent>,
    pub store: PixelStore,
    pub flip: bool,
    pub offset: usize,
    pub allow_extra: bool,
    pub input: PathBuf,
    pub output: PathBuf,
}

/// `None` if the user asks for help.
pub fn parse() -> Result<Option<Options>, Box<dyn Error>> {
    let (mut format, mut ty, mut extent) = (None::<Format>, None::<Type>, None);
    let (mut flip, mut allow_extra, mut offset) = (false, false, 0);
    let (mut store, mut paths) = (PixelStore::new(), Vec::new());
    let parser = &mut lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Short('h') | Long("help") => return Ok(None),
            Short('f') | Long("format") => format = Some(parser.value()?.string()?.parse()?),
            Short('t') | Long("type") => ty = Some(parser.value()?.string()?.parse()?),
            Short('s') | Long("size") => extent = Some(size(&parser.value()?.string()?)?),
            Long("flip") => flip = true,
            Long("allow-extra") => allow_extra = true,
            Long("swap-bytes") => store = store.with_swap_bytes(true),
            Long("lsb-first") => store = store.with_lsb_first(true),
            Long("offset") => offset = number(parser, "offset")?,
            Long("row-stride" | "pitch") => {
                store = store.with_row_stride(number(parser, "row-stride")?);
            }
            Long("alignment") => {
                let bytes: u32 = number(parser, "alignment")?;
                store = store.with_alignment(Alignment::try_from(bytes)?);
            }
            Long(flag) => match COUNTS.iter().find(|(name, _)| *name == flag) {
                Some((name, set)) => store = set(store, number(parser, name)?),
                None => return Err(format!("{}; try --help", argument.unexpected()).into()),
            },
            Value(path) => paths.push(PathBuf::from(path)),
            Short(_) => return Err(format!("{}; try --help", argument.unexpected()).into()),
        }
    }
    let (Some(format), Some(ty)) = (format, ty) else {
        return Err("both --format and --type are needed; try --help".into());
    };
    let [input, output] = <[PathBuf; 2]>::try_from(paths).map_err(|paths| {
        format!(
            "an input and an output file are needed, got {}",
            paths.len()
        )
    })?;
    Ok(Some(Options {
        layout: PixelLayout::from_gl(format, ty)?,
        extent,
        store,
        flip,
        offset,
        allow_extra,
        input,
        output,
    }))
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

fn size(text: &str) -> Result<Extent, String> {
    let parts = text.split(['x', 'X', '×', ',', '*']);
    let sizes: Result<Vec<u32>, _> = parts.map(|part| part.trim().parse()).collect();
    match sizes.as_deref() {
        Ok(sizes) if sizes.contains(&0) => Err(format!("--size {text} holds no pixel")),
        Ok(&[w, h]) => Ok((w, h).into()),
        Ok(&[w, h, d]) => Ok((w, h, d).into()),
        Ok(&[w, h, d, v]) => Ok((w, h, d, v).into()),
        _ => Err(format!(
            "--size takes two to four numbers, as in 640x480, not `{text}`"
        )),
    }
}
