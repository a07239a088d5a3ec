//! Turns a raw dump of pixels into a PNG, and back. `--help` lists the flags.

mod color;
mod dump;
mod fit;
mod guess;
mod header;
#[path = "../lettering/mod.rs"]
mod lettering;
mod options;
mod planes;
#[path = "../png_file/mod.rs"]
mod png_file;
mod repeats;
mod sheet;

use dump::{Dump, check_len};
use fit::Shape;
use options::{Layout, Options};
use pixel_layout::{Extent, Orientation, PixelLayout, RawImageMut, RawImageRef};
use planes::Planes;
use png_file::{Png, needs_wide_samples};
use std::error::Error;
use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

fn dump_to_png(options: &Options) -> Result<(), Box<dyn Error>> {
    let extent = options
        .extent
        .ok_or("a dump needs its --size, as in 640x480; --guess looks for it");
    let png = match options.layout {
        Layout::Pixels(layout) => read_pixels(options, layout, extent?)?,
        Layout::Frame(layout, pitch) => {
            let size = flat(extent?)?;
            read_frame(
                options,
                Planes {
                    layout,
                    size,
                    pitch,
                },
            )?
        }
        Layout::Unknown => return draw_guesses(options, &Dump::read(options, usize::MAX)?.bytes),
    };
    resized(options, png.turned(orientation(options))?)?
        .save_tagged(&options.output, options.colors.png_tag())
}

fn resized(options: &Options, png: Png) -> Result<Png, Box<dyn Error>> {
    match options.resize {
        Some((size, filter)) => png.resized(size, filter),
        None => Ok(png),
    }
}

/// From the dump to the PNG. A view of pixels flips by itself, as that turns each image of a volume.
fn orientation(options: &Options) -> Orientation {
    match options.layout {
        Layout::Frame(..) if options.flip => Orientation::FlipVertical.then(options.turn),
        _ => options.turn,
    }
}

fn flat(extent: Extent) -> Result<(u32, u32), String> {
    match extent.dimensions() {
        2 => Ok((extent.width(), extent.height())),
        _ => Err(format!("this takes a --size of two numbers, not {extent}")),
    }
}

fn draw_guesses(options: &Options, bytes: &[u8]) -> Result<(), Box<dyn Error>> {
    let mut guesses = guess::guesses(bytes, options.extent.map(flat).transpose()?);
    if guesses.is_empty() {
        return Err(format!(
            "no likely layout makes a picture of these {} bytes",
            bytes.len()
        )
        .into());
    }
    guesses.truncate(sheet::TILES);
    let sheet = sheet::draw(&guesses, bytes, options.offset)?;
    Png::from_view(sheet.as_raw(), false)?.save(&options.output)?;
    let line = |(rank, guess): (u32, &guess::Guess)| {
        format!("{rank:2}  {}\n", guess.flags(options.offset))
    };
    let lines: String = (1..).zip(&guesses).map(line).collect();
    Ok(io::stdout().write_all(lines.as_bytes())?)
}

fn read_frame(options: &Options, planes: Planes) -> Result<Png, Box<dyn Error>> {
    let (needed, (width, height)) = (planes.padded_len()?, planes.size);
    let dump = Dump::read(options, needed)?;
    let len = dump.len;
    if !(len == planes.least_len()? || len == needed || options.allow_extra && len > needed) {
        let name = options.input.display();
        let mut message = format!(
            "{name} has {len} bytes of pixels, but a frame of {width} × {height} needs {needed}"
        );
        if let Some(advice) = header::advice(&dump, needed) {
            return Err((message + &advice).into());
        }
        if len > needed && len.is_multiple_of(needed) {
            message += &format!("\n  it would hold {} such frames", len / needed);
        }
        message += &surplus_advice(&dump, needed);
        return Err(message.into());
    }
    Png::from_frame(
        &planes.view(&dump.bytes)?,
        planes.layout.depth() > 8,
        &options.colors.dump_to_png(),
    )
}

/// The two places where a dump's bytes past `needed` may lie.
fn surplus_advice(dump: &Dump, needed: usize) -> String {
    if dump.len <= needed {
        return String::new();
    }
    format!(
        "\n  --offset {} skips a header before the image\n  --allow-extra ignores the bytes after the image",
        dump.offset.saturating_add(dump.len - needed)
    )
}

fn read_pixels(
    options: &Options,
    layout: PixelLayout,
    extent: Extent,
) -> Result<Png, Box<dyn Error>> {
    let (store, name) = (options.store, options.input.display());
    let shape = Shape {
        layout,
        extent,
        store,
    };
    let needed = *shape.lengths()?.start();
    if options.has_pitch {
        shape.check_rows()?;
    }
    let dump = Dump::read(options, needed)?;
    let len = dump.len;
    if !(shape.fits(len) || options.allow_extra && len > needed) {
        let (bits, stride) = (
            layout.bits_per_pixel(),
            store.geometry(layout, extent)?.row_stride(),
        );
        let mut message = format!(
            "{name} has {len} bytes of pixels, but {extent} pixels of {bits} bits \
             in rows of {stride} bytes need {needed}"
        );
        if let Some(advice) = header::advice(&dump, needed) {
            return Err((message + &advice).into());
        }
        for remedy in shape.remedies(len) {
            message += &format!("\n  it would fit with {remedy}");
        }
        message += &surplus_advice(&dump, needed);
        return Err(message.into());
    }

    let view = RawImageRef::from_bytes(&dump.bytes, layout, extent, &store)?;
    let view = if options.flip { view.flipped() } else { view };
    Png::from_view_with(
        view,
        needs_wide_samples(layout),
        &options.colors.dump_to_png(),
    )
}

fn png_to_dump(options: &Options) -> Result<(), Box<dyn Error>> {
    let png = resized(
        options,
        Png::open(&options.input)?.turned(orientation(options).inverse())?,
    )?;
    let extent = options.extent.unwrap_or(png.view()?.extent());
    let bytes = match options.layout {
        Layout::Pixels(layout) => write_pixels(options, layout, extent, &png)?,
        Layout::Frame(layout, pitch) => {
            let size = flat(extent)?;
            write_frame(
                options,
                Planes {
                    layout,
                    size,
                    pitch,
                },
                &png,
            )?
        }
        Layout::Unknown => return Err("--guess reads a dump, not a PNG".into()),
    };
    let name = options.output.display();
    Ok(fs::write(&options.output, bytes)
        .map_err(|error| format!("cannot write {name}: {error}"))?)
}

fn write_frame(options: &Options, planes: Planes, png: &Png) -> Result<Vec<u8>, Box<dyn Error>> {
    let len = planes.padded_len()?.saturating_add(options.offset);
    check_len(len as u64)?;
    let mut bytes = vec![0; len];
    planes
        .view_mut(&mut bytes[options.offset..])?
        .convert_from_with(&png.view()?, &options.colors.png_to_dump())?;
    Ok(bytes)
}

fn write_pixels(
    options: &Options,
    layout: PixelLayout,
    extent: Extent,
    png: &Png,
) -> Result<Vec<u8>, Box<dyn Error>> {
    let store = options.store;
    let shape = Shape {
        layout,
        extent,
        store,
    };
    shape.check_rows()?;
    shape.check_images()?;
    let len = shape.lengths()?.end().saturating_add(options.offset);
    check_len(len as u64)?;

    let mut bytes = vec![0; len];
    let view = RawImageMut::from_bytes(&mut bytes[options.offset..], layout, extent, &store)?;
    png.copy_into(
        &mut if options.flip { view.flipped() } else { view },
        &options.colors.png_to_dump(),
    )?;
    Ok(bytes)
}

fn run() -> Result<(), Box<dyn Error>> {
    let Some(options) = options::parse()? else {
        return Ok(writeln!(io::stdout(), "{}", options::HELP)?);
    };
    let is_png = |path: &Path| {
        path.extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("png"))
    };
    match (is_png(&options.input), is_png(&options.output)) {
        (false, true) => dump_to_png(&options),
        (true, false) => png_to_dump(&options),
        _ => Err("exactly one of the two file names must end in .png".into()),
    }
}

fn main() -> ExitCode {
    let Err(error) = run() else {
        return ExitCode::SUCCESS;
    };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}
