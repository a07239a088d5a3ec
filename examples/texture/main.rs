//! Turns an uncompressed KTX 1, KTX 2 or DDS texture into a PNG.
//!
//! Each container names its pixels in its own way: by an OpenGL pair, a `VkFormat`, a
//! `DXGI_FORMAT` or bit masks. All four become a `PixelLayout`, and the rest is the same.
//! The YUV of a DDS file becomes a `FrameLayout`.

mod dds;
mod ktx1;
mod ktx2;
mod level;
#[path = "../png_file/mod.rs"]
#[expect(dead_code, reason = "shared with the other examples")]
mod png_file;

use level::Level;
use lexopt::prelude::*;
use std::error::Error;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

const HELP: &str = "\
Turns an uncompressed KTX 1, KTX 2 or DDS texture into a PNG.

Usage: texture [--level N] [--8-bit] [--yuv TEXT] TEXTURE PICTURE.png

      --level N   the mipmap level; 0, the largest, by default
      --8-bit     write 8-bit samples even if a channel has more bits
      --yuv TEXT  how to read YUV, as in 'bt709 full'; 'bt601 limited' by default

Of an array, a cube or a volume it takes the first image. Rows and sRGB values stay as stored.";

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn read(file: &[u8], level: u32) -> Result<Level<'_>> {
    match file {
        [0xAB, b'K', b'T', b'X', b' ', b'1', b'1', ..] => ktx1::read(file, level),
        [0xAB, b'K', b'T', b'X', b' ', b'2', b'0', ..] => ktx2::read(file, level),
        [b'D', b'D', b'S', b' ', ..] => dds::read(file, level),
        _ => Err("it is no KTX 1, KTX 2 or DDS file".into()),
    }
}

fn run() -> Result<()> {
    let (mut level, mut narrow, mut paths) = (0, false, Vec::new());
    let mut yuv = String::new();
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Short('h') | Long("help") => return Ok(writeln!(io::stdout(), "{HELP}")?),
            Long("level") => level = parser.value()?.parse()?,
            Long("8-bit") => narrow = true,
            Long("yuv") => yuv = parser.value()?.string()?,
            Value(path) => paths.push(PathBuf::from(path)),
            _ => return Err(format!("{}; try --help", argument.unexpected()).into()),
        }
    }
    let [input, output] = &paths[..] else {
        return Err("a texture and a PNG file are needed; try --help".into());
    };
    let unreadable = |error: Box<dyn Error>| format!("cannot read {}: {error}", input.display());
    let file = std::fs::read(input).map_err(|error| unreadable(error.into()))?;
    let level = read(&file, level).map_err(unreadable)?;
    let (width, height) = level.size;
    let (png, layout) = level.decode(narrow, &yuv).map_err(unreadable)?;
    png.save(output)?;
    Ok(writeln!(
        io::stdout(),
        "{width} × {height} pixels of {layout}"
    )?)
}

fn main() -> ExitCode {
    let Err(error) = run() else {
        return ExitCode::SUCCESS;
    };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}
