//! Draws an HDR10 picture three ways: as its bare numbers, converted to sRGB, and tone-mapped.
//!
//! `cargo run --example hdr -- [SHEET.png]`

#[expect(dead_code, reason = "shared with the other examples")]
mod lettering;
#[expect(dead_code, reason = "shared with the other examples")]
mod png_file;

use embedded_graphics::mono_font::ascii::FONT_7X13;
use pixel_layout::color::{ColorSpace, Curve};
use pixel_layout::formats::Rgb10A2;
use pixel_layout::{Image, Transfer};
use std::error::Error;
use std::path::PathBuf;

const SIZE: (u32, u32) = (260, 170);
const GAP: u32 = 8;

/// A sunset above a row of swatches, in cd/m² and sRGB's primaries. The sun has 1000 cd/m².
fn scene(x: u32, y: u32) -> [f32; 3] {
    const SWATCHES: [[f32; 3]; 5] = [
        [203.0; 3],
        [203.0, 0.0, 0.0],
        [0.0, 203.0, 0.0],
        [0.0, 0.0, 203.0],
        [203.0, 160.0, 0.0],
    ];
    if y >= 146 {
        return SWATCHES[(5 * x / SIZE.0) as usize];
    }
    let (x, y) = (x as f32, y as f32);
    let hill = |top: f32, width: f32, height: f32| y > height + (x - top) * (x - top) / width;
    if hill(50.0, 420.0, 112.0) {
        return [3.0, 9.0, 3.0];
    } else if hill(215.0, 700.0, 118.0) {
        return [16.0, 20.0, 9.0];
    }
    let (low, distance) = (
        y / 130.0,
        (x - 160.0) * (x - 160.0) + (y - 78.0) * (y - 78.0),
    );
    if distance < 150.0 {
        return [1000.0, 940.0, 760.0];
    }
    let (sky, glow) = (low * low, 900.0 / (900.0 + distance));
    [
        8.0 + 150.0 * sky + 800.0 * glow * glow,
        26.0 + 30.0 * sky + 440.0 * glow * glow,
        95.0 - 70.0 * sky + 130.0 * glow * glow,
    ]
}

fn main() -> Result<(), Box<dyn Error>> {
    let output = std::env::args_os()
        .nth(1)
        .map_or("hdr.png".into(), PathBuf::from);
    let light = ColorSpace::SRGB.with_curve(Curve::Linear).with_white(1.0);
    let screenshot: Image<Rgb10A2> = Image::from_fn(SIZE, scene)
        .convert_with(&Transfer::new().with_color_spaces(light, ColorSpace::HDR10))?;

    let to_srgb = Transfer::new().with_color_spaces(ColorSpace::HDR10, ColorSpace::SRGB);
    let panels = [
        ("a plain conversion", Transfer::new()),
        ("with_color_spaces", to_srgb.clone()),
        ("and with_tone_map(1000.0)", to_srgb.with_tone_map(1000.0)),
    ];
    let mut sheet = Image::filled(
        (3 * (SIZE.0 + GAP) + GAP, SIZE.1 + 4 * GAP),
        lettering::BACKGROUND,
    );
    for ((label, transfer), left) in panels.iter().zip((GAP..).step_by((SIZE.0 + GAP) as usize)) {
        screenshot.convert_into_with(
            &mut sheet.view_mut().sub_image((left, GAP), SIZE)?,
            transfer,
        )?;
        lettering::write(
            &mut sheet.view_mut(),
            (left, SIZE.1 + GAP + 5),
            label,
            &FONT_7X13,
            lettering::BRIGHT,
        );
    }
    png_file::Png::from_view(sheet.as_raw(), false)?.save(&output)
}
