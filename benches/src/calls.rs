//! The cost of a call, and how the cost grows with the image and the cores.

use crate::pairs::eleven;
use crate::timing::Contender;
use crate::work::{FULL_HD, IN_CACHE, SMALL, Work};
use crate::{Options, peers};
use pixel_layout::formats::{L8, Rgb565, Rgba8, Rgba32F};
use pixel_layout::{PixelFormat, PixelLayout};

pub fn report_overhead(options: &Options) {
    println!("\n## The cost of a call, nanoseconds\n");
    println!(
        "| pair | 16 × 16, slices | 16 × 16, images | 16 × 16, making typed views | 16 × 16, libyuv | two raw views and a plan | 64 × 64, typed |\n|{}",
        " --- |".repeat(7)
    );
    for pair in eleven() {
        let [from, to] = pair.layouts;
        let mut small = Work::new(from, to, SMALL);
        let mut ours = [(pair.typed_slices)(SMALL), (pair.typed)(SMALL)];
        ours.iter_mut().for_each(|contender| small.check(contender));
        let [slices, views] = ours;
        let ours = [slices, (pair.typed_images)(&small), views];
        let libyuv = peers::libyuv(&small, pair.libyuv);
        let (_, mut seconds) = small.race(options, 101, ours.into_iter().chain([libyuv]).collect());
        let planning = Work::new(from, to, (0, 1)).raw(None);
        seconds.extend(
            Work::new(from, to, (64, 64))
                .race(options, 101, vec![planning, (pair.typed)((64, 64))])
                .1,
        );
        let cells: Vec<_> = seconds
            .iter()
            .map(|seconds| format!("{:.0}", seconds * 1e9))
            .collect();
        println!("| {} | {} |", pair.name, cells.join(" | "));
    }
}

/// One pair for each kind of kernel.
const KINDS: [(&str, PixelLayout, PixelLayout); 4] = [
    ("RGBA8 → 5_6_5", Rgba8::LAYOUT, Rgb565::LAYOUT),
    ("5_6_5 → RGBA8", Rgb565::LAYOUT, Rgba8::LAYOUT),
    ("RGBA8 → RGBA f32", Rgba8::LAYOUT, Rgba32F::LAYOUT),
    ("RGBA8 → luminance", Rgba8::LAYOUT, L8::LAYOUT),
];

pub fn report_scaling(options: &Options) {
    println!(
        "\n## Ten times the pixels, ours ÷ limit\n\n| pair | 1440p | 8K | change |\n|{}",
        " --- |".repeat(4)
    );
    for (name, from, to) in KINDS {
        let [small, large] = [(2560, 1440), (7680, 4320)].map(|size| {
            let mut work = Work::new(from, to, size);
            work.check(&mut work.raw(None));
            let (limit, seconds) = work.race(options, 9, vec![work.raw(None)]);
            limit / seconds[0]
        });
        println!(
            "| {name} | {small:.2} | {large:.2} | {:+.0}% |",
            100.0 * (large / small - 1.0)
        );
    }
}

pub fn report_parallel(options: &Options) {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    println!("\n## `par_convert_into` on {threads} threads ÷ `convert_into`, speed\n");
    println!(
        "| pair | 16 × 16 | 256 × 128 | 1024 × 768 | 1080p | 8K |\n|{}",
        " --- |".repeat(6)
    );
    for (name, from, to) in KINDS {
        let cells = [SMALL, IN_CACHE, (1024, 768), FULL_HD, (7680, 4320)].map(|size| {
            let mut work = Work::new(from, to, size);
            let mut parallel: Contender<'_> =
                work.with_views(|source, target| source.par_convert_into(target).unwrap());
            work.check(&mut parallel);
            let (_, seconds) = work.race(options, 15, vec![work.raw(None), parallel]);
            format!("{:.2}", seconds[0] / seconds[1])
        });
        println!("| {name} | {} |", cells.join(" | "));
    }
}
