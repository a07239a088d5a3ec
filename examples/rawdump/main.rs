//! Turns a raw dump of pixels into a PNG, and back. `--help` lists the flags.

mod fit;
mod options;
#[path = "../png_file/mod.rs"]
mod png_file;

use fit::Shape;
use options::Options;
use pixel_layout::{RawImageMut, RawImageRef};
use png_file::{Png, needs_wide_samples};
use std::error::Error;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;

const MAX_DUMP_BYTES: u64 = 4 << 30;

fn dump_to_png(options: &Options) -> Result<(), Box<dyn Error>> {
    let (layout, store, name) = (options.layout, options.store, options.input.display());
    let extent = options
        .extent
        .ok_or("a dump needs its --size, as in 640x480")?;
    let file = read_dump(&options.input).map_err(|error| format!("cannot read {name}: {error}"))?;
    let (offset, len) = (options.offset, file.len());
    let bytes = file.get(offset..);
    let bytes = bytes.ok_or(format!(
        "--offset {offset} is past the {len} bytes of {name}"
    ))?;

    let shape = Shape {
        layout,
        extent,
        store,
    };
    let (needed, len) = (*shape.lengths()?.start(), bytes.len());
    if !(shape.fits(len) || options.allow_extra && len > needed) {
        let (bits, stride) = (
            layout.bits_per_pixel(),
            store.geometry(layout, extent)?.row_stride(),
        );
        let mut message = format!(
            "{name} has {len} bytes of pixels, but {extent} pixels of {bits} bits \
             in rows of {stride} bytes need {needed}"
        );
        for remedy in shape.remedies(len) {
            message += &format!("\n  it would fit with {remedy}");
        }
        if len > needed {
            message += "\n  --allow-extra ignores the bytes after the image";
        }
        return Err(message.into());
    }

    let view = RawImageRef::from_bytes(bytes, layout, extent, &store)?;
    let view = if options.flip { view.flipped() } else { view };
    Png::from_view(view, needs_wide_samples(layout))?.save(&options.output)
}

fn read_dump(path: &Path) -> Result<Vec<u8>, Box<dyn Error>> {
    let (file, mut bytes) = (File::open(path)?, Vec::new());
    check_len(file.metadata()?.len())?;
    // A pipe or a device does not tell its length.
    file.take(MAX_DUMP_BYTES + 1).read_to_end(&mut bytes)?;
    check_len(bytes.len() as u64)?;
    Ok(bytes)
}

fn png_to_dump(options: &Options) -> Result<(), Box<dyn Error>> {
    let (layout, store, name) = (options.layout, options.store, options.output.display());
    let png = Png::open(&options.input)?;
    let extent = options.extent.unwrap_or(png.view()?.extent());
    let len = Shape {
        layout,
        extent,
        store,
    }
    .lengths()?
    .end()
    .saturating_add(options.offset);
    check_len(len as u64)?;

    let mut bytes = vec![0; len];
    let view = RawImageMut::from_bytes(&mut bytes[options.offset..], layout, extent, &store)?;
    png.copy_into(&mut if options.flip { view.flipped() } else { view })?;
    Ok(fs::write(&options.output, bytes)
        .map_err(|error| format!("cannot write {name}: {error}"))?)
}

fn check_len(len: u64) -> Result<(), String> {
    if len > MAX_DUMP_BYTES {
        return Err(format!(
            "a dump of {len} bytes is past the limit of {MAX_DUMP_BYTES}"
        ));
    }
    Ok(())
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
