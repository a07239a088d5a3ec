//! The imaging stages on RGBA8 at 1080p, against the `image` crate and the speed of copying.

use image::{ImageBuffer, Rgba, imageops::filter3x3};
use pixel_layout::imaging::{Border, Channels, ColorTable, Filter, Histogram, Minmax, Pipeline};
use pixel_layout::{Error, Image};
use pixel_layout_mesa::timing::{Limit, cpu, medians, random_bytes};
use std::hint::black_box;

const SIZE: (u32, u32) = (1920, 1080);
const PIXELS: usize = (SIZE.0 * SIZE.1) as usize;
const KERNEL: [f32; 9] = [0.0, -0.3, 0.0, -0.3, 2.2, -0.3, 0.0, -0.3, 0.0];
const SEPIA: [f32; 16] = [
    0.39, 0.35, 0.27, 0.0, 0.77, 0.69, 0.53, 0.0, 0.19, 0.17, 0.13, 0.0, 0.0, 0.0, 0.0, 1.0,
];

fn main() -> Result<(), Error> {
    let bytes = random_bytes(4 * PIXELS);
    let source = Image::<[u8; 4]>::from_vec(bytemuck::pod_collect_to_vec(&bytes), SIZE)?;
    let theirs = ImageBuffer::<Rgba<u8>, _>::from_raw(SIZE.0, SIZE.1, bytes).unwrap();
    let mut target = Image::<[u8; 4]>::new(SIZE);

    let filter = Filter::new(Channels::Rgba, (3, 3), &KERNEL.map(|weight| [weight; 4]))?;
    let mut sharpen = Pipeline::new().with_convolution(filter, Border::Replicate);
    sharpen.convert_into(&source.as_raw(), &mut target.as_raw_mut())?;
    // Their result has no border, and truncates.
    for (x, y, pixel) in filter3x3(&theirs, &KERNEL).enumerate_pixels() {
        let inside = (1..SIZE.0 - 1).contains(&x) && (1..SIZE.1 - 1).contains(&y);
        assert!(!inside || (0..4).all(|c| pixel[c].abs_diff(target[(x, y)][c]) <= 1));
    }
    let mut sepia = Pipeline::new().with_color_matrix(SEPIA);
    sepia.convert_into(&source.as_raw(), &mut target.as_raw_mut())?;
    for (from, to) in source.pixels().zip(target.pixels()) {
        let exact = |c: usize| {
            (0..4)
                .map(|i| f64::from(SEPIA[4 * i + c]) * f64::from(from[i]))
                .sum::<f64>()
                .min(255.0)
        };
        assert!((0..4).all(|c| (exact(c) - f64::from(to[c])).abs() <= 1.0));
    }

    let blur = [[1.0 / 7.0; 4]; 7];
    let negative: Vec<_> = (0..=255_u8)
        .map(|i| [1.0 - f32::from(i) / 255.0; 4])
        .collect();
    let stages = [
        ("3 × 3 filter", sharpen),
        ("colour matrix", sepia),
        (
            "7 × 7 separable filter",
            Pipeline::new().with_convolution(
                Filter::separable(Channels::Rgba, &blur, &blur)?,
                Border::Replicate,
            ),
        ),
        (
            "colour table",
            Pipeline::new().with_color_table(ColorTable::new(Channels::Rgba, &negative)?),
        ),
        (
            "histogram",
            Pipeline::new().with_histogram(Histogram::new(Channels::Rgba, 256)?),
        ),
        (
            "minmax",
            Pipeline::new().with_minmax(Minmax::new(Channels::Rgba)),
        ),
    ];
    println!("{}.\n", cpu());
    println!(
        "| stage | gigapixels a second | of the limit | times `filter3x3` |\n| --- | --- | --- | --- |"
    );
    let mut limit = Limit::new(4 * PIXELS, 4 * PIXELS);
    for (i, (name, mut pipeline)) in stages.into_iter().enumerate() {
        let mut run = || {
            pipeline
                .convert_into(&source.as_raw(), &mut target.as_raw_mut())
                .unwrap()
        };
        let mut run_peer = || drop((i == 0).then(|| black_box(filter3x3(&theirs, &KERNEL))));
        let [ours, copy, peer] = medians(21, [&mut run, &mut || limit.run(), &mut run_peer]);
        let against_peer = if i == 0 {
            format!("{:.1} ", peer / ours)
        } else {
            String::new()
        };
        println!(
            "| {name} | {:.2} | {:.2} | {against_peer}|",
            PIXELS as f64 / ours / 1e9,
            copy / ours
        );
    }
    Ok(())
}
