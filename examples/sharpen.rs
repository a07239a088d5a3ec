//! Sharpens a picture, and draws it before and after, each above its histogram.
//!
//! `cargo run --example sharpen -- [INPUT.png] OUTPUT.png`. Without an input it draws a soft scene.

#[path = "png_file/mod.rs"]
#[expect(dead_code, reason = "shared with the other examples")]
mod png_file;

use pixel_layout::imaging::{Border, Channels, Filter, Histogram, Pipeline};
use pixel_layout::{Image, ImageMut};
use png_file::Png;
use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

type Rgb = [u8; 3];

const BINS: u32 = 256;
const CHART_HEIGHT: u32 = 120;
const GAP: u32 = 8;
/// How much of the difference from a blurred copy is added.
const AMOUNT: f32 = 2.0;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let has_option = paths
        .iter()
        .any(|path| path.to_string_lossy().starts_with('-'));
    let (picture, output) = match &paths[..] {
        [output] if !has_option => (soft_scene(), output),
        [input, output] if !has_option => (Png::open(input)?.view()?.to_image()?, output),
        _ => return Err("usage: sharpen [INPUT.png] OUTPUT.png".into()),
    };

    let counting = Pipeline::new().with_histogram(Histogram::new(Channels::Rgb, BINS as usize)?);
    let sharpening = counting
        .clone()
        .with_convolution(unsharp_mask()?, Border::Replicate);

    let (width, height) = picture.size();
    let column = width.max(BINS);
    let mut sheet = Image::filled((2 * column + GAP, height + GAP + CHART_HEIGHT), [255; 3]);
    for (mut pipeline, left) in [(counting, 0), (sharpening, column + GAP)] {
        let place = sheet.view_mut().sub_image((left, 0), (width, height))?;
        pipeline.convert_into(&picture.as_raw(), &mut place.into())?;
        let chart = sheet
            .view_mut()
            .sub_image((left, height + GAP), (column, CHART_HEIGHT))?;
        draw_histogram(
            chart.flipped(),
            pipeline.histogram().map_or(&[], Histogram::counts),
        );
    }
    Png::from_view(sheet.as_raw(), false)?.save(output)
}

fn unsharp_mask() -> Result<Filter, pixel_layout::Error> {
    const BINOMIAL: [f32; 7] = [1.0, 6.0, 15.0, 20.0, 15.0, 6.0, 1.0];
    let mut weights: [[f32; 4]; 49] =
        std::array::from_fn(|i| [-AMOUNT * BINOMIAL[i % 7] * BINOMIAL[i / 7] / 4096.0; 4]);
    weights[24] = weights[24].map(|weight| weight + 1.0 + AMOUNT);
    Filter::new(Channels::Rgb, (7, 7), &weights)
}

/// Each channel's bars light up that channel. Heights go by the root, so that small counts show.
fn draw_histogram(mut chart: ImageMut<'_, Rgb>, counts: &[[u32; 4]]) {
    let width = chart.width() as usize;
    let most = counts.iter().flatten().copied().max().unwrap_or(0).max(1);
    for (y, row) in chart.rows_mut().enumerate() {
        let level = ((y as f32 + 0.5) / CHART_HEIGHT as f32).powi(2) * most as f32;
        for (x, pixel) in row.iter_mut().enumerate() {
            let bin = counts[x * counts.len() / width];
            *pixel =
                std::array::from_fn(|channel| if bin[channel] as f32 > level { 220 } else { 30 });
        }
    }
}

/// Discs and narrowing stripes with soft edges, on a gradient.
fn soft_scene() -> Image<Rgb> {
    let scene = Image::from_fn((512, 320), |x, y| {
        let (x, y) = (x as f32, y as f32);
        let mut color = [0.15 + x / 1200.0, 0.25 + y / 900.0, 0.7 - x / 1500.0];
        let mut cover = |distance: f32, paint: [f32; 3]| {
            let share = 1.0 / (1.0 + (distance / 0.9).exp());
            color = std::array::from_fn(|i| color[i] + share * (paint[i] - color[i]));
        };
        cover(
            (x - 130.0).hypot(y - 110.0) - 75.0,
            [0.85, 0.3 + y / 600.0, 0.2],
        );
        cover(
            (x - 230.0).hypot(y - 130.0) - 55.0,
            [0.2, 0.4 + x / 800.0, 0.4],
        );
        let rings = (x - 400.0).hypot(y - 110.0);
        cover(
            (rings - 78.0).max((rings % 16.0 - 8.0).abs() - 4.0),
            [0.85, 0.8, 0.7 - y / 900.0],
        );
        let period = 3000.0 / (x + 60.0);
        cover(
            ((y - 260.0).abs() - 35.0)
                .max((((x + 60.0).powi(2) / 6000.0).fract() - 0.5).abs() * period - period / 4.0),
            [0.12; 3],
        );
        color
    });
    scene.convert()
}
