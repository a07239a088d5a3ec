//! Packs a picture into a dozen pixel types, unpacks it again, and shows what each one keeps.

mod chart;
#[path = "../lettering/mod.rs"]
mod lettering;
#[path = "../png_file/mod.rs"]
#[expect(dead_code, reason = "shared with the other examples")]
mod png_file;
mod sheet;
mod trial;

use lexopt::prelude::*;
use pixel_layout::{Image, formats::Rgba16, prelude::*};
use png_file::Png;
use std::error::Error;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use trial::{Inputs, Trial};

const HELP: &str = "\
Packs a picture into a dozen pixel layouts, and draws what each one keeps on a contact sheet.

Usage: formats [PICTURE.png] [--output SHEET.png]

Without a picture it uses a test chart. The sheet goes to contact-sheet.png by default.";

#[pixel_format(type = "UNSIGNED_BYTE", format = "BGRA")]
struct Bgra8;
#[pixel_format(type = "HALF_FLOAT", format = "RGBA")]
struct Rgba16F;
#[pixel_format(type = "UNSIGNED_INT_2_10_10_10_REV", format = "RGBA")]
struct Rgb10A2;
#[pixel_format(type = "UNSIGNED_INT_10F_11F_11F_REV", format = "RGB")]
struct Rg11B10F;
#[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB")]
struct Rgb565;
#[pixel_format(type = "UNSIGNED_SHORT_5_5_5_1", format = "RGBA")]
struct Rgba5551;
#[pixel_format(type = "UNSIGNED_SHORT_4_4_4_4", format = "RGBA")]
struct Rgba4444;
#[pixel_format(type = "UNSIGNED_SHORT_4_4_4_4", format = "CMYK")]
struct Cmyk4444;
#[pixel_format(type = "UNSIGNED_BYTE_3_3_2", format = "RGB")]
struct Rgb332;
#[pixel_format(bits = "a2 r2 g2 b2")]
struct Argb2222;
#[pixel_format(bits = "l4 a4")]
struct La44;
#[pixel_format(bits = "x5 r1 g1 b1")]
struct Rgb111;

fn try_all(picture: &Image<Rgba16>) -> Result<[Trial; 12], pixel_layout::Error> {
    let inputs = Inputs::new(picture, sheet::PICTURE_SIZE);
    Ok([
        inputs.try_out::<Bgra8>()?,
        inputs.try_out::<Rgba16F>()?,
        inputs.try_out::<Rgb10A2>()?,
        inputs.try_out::<Rg11B10F>()?,
        inputs.try_out::<Rgb565>()?,
        inputs.try_out::<Rgba5551>()?,
        inputs.try_out::<Rgba4444>()?,
        inputs.try_out::<Cmyk4444>()?,
        inputs.try_out::<Rgb332>()?,
        inputs.try_out::<Argb2222>()?,
        inputs.try_out::<La44>()?,
        inputs.try_out::<Rgb111>()?,
    ])
}

fn print_table(out: &mut impl Write, trials: &[Trial]) -> io::Result<()> {
    writeln!(out, "           largest error       Mpixel/s")?;
    writeln!(out, "type       colour   alpha    pack  unpack  bits")?;
    for trial in trials {
        let alpha = trial
            .alpha_error
            .map_or("-".into(), |error| format!("{error:.2}"));
        let [pack, unpack] = trial.pixels_per_second.map(|speed| speed / 1e6);
        let (name, color, bits) = (trial.name, trial.color_error, trial.layout.diagram());
        writeln!(
            out,
            "{name:<9} {color:7.2} {alpha:>7} {pack:7.0} {unpack:7.0}  {bits}"
        )?;
    }
    writeln!(
        out,
        "\nErrors are in steps of 1/255. Speeds are from and to RGBA bytes, in cache."
    )?;
    if cfg!(debug_assertions) {
        writeln!(
            out,
            "This is a debug build; add --release for the real speeds."
        )?;
    }
    Ok(())
}

fn run() -> Result<(), Box<dyn Error>> {
    let mut out = io::stdout();
    let (mut input, mut output) = (None, PathBuf::from("contact-sheet.png"));
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Short('h') | Long("help") => return Ok(writeln!(out, "{HELP}")?),
            Short('o') | Long("output") => output = parser.value()?.into(),
            Value(path) if input.is_none() => input = Some(PathBuf::from(path)),
            _ => return Err(format!("{}; try --help", argument.unexpected()).into()),
        }
    }
    let (name, picture) = match &input {
        Some(path) => (
            path.display().to_string(),
            Png::open(path)?.view()?.to_image()?,
        ),
        None => ("test chart".into(), chart::draw(sheet::PICTURE_SIZE)),
    };

    let trials = try_all(&picture)?;
    Png::from_view(sheet::draw(&trials)?.as_raw(), false)?.save(&output)?;
    writeln!(out, "{name}, {} × {}\n", picture.width(), picture.height())?;
    print_table(&mut out, &trials)?;
    Ok(writeln!(out, "Wrote {}", output.display())?)
}

fn main() -> ExitCode {
    let Err(error) = run() else {
        return ExitCode::SUCCESS;
    };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}
