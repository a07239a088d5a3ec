//! Groups of jobs whose only peer is the released commit.

use super::{Call, Job, Picture, TENSOR, print_summary, print_title};
use crate::model::any_yuv;
use crate::stages::Stage;
use crate::survey::{Case, draw_staged};
use crate::work::{FULL_HD, IN_CACHE};
use crate::{Options, pairs};
use fastrand::Rng;
use pixel_layout::Orientation::{self, FlipHorizontal, Rotate90, Rotate180, Rotate270};
use pixel_layout::frame::FrameLayout;

/// The jobs that `--only` keeps, each with our seconds and the released commit's.
fn measure(options: &Options, jobs: impl IntoIterator<Item = Job>) -> Vec<(String, [f64; 2])> {
    let kept = jobs.into_iter().filter(|job| options.keeps(&job.name));
    kept.map(|job| {
        let job = job.fitted(options);
        let seconds = job.measure(options, None);
        (job.name, [seconds[0], seconds[1]])
    })
    .collect()
}

fn print_rows(rows: &[(String, [f64; 2])]) {
    println!(
        "| job | ours, µs | released, µs | speed ÷ released |\n|{}",
        " --- |".repeat(4)
    );
    for (name, [ours, released]) in rows {
        let digits = if *released < 1e-4 { 3 } else { 0 };
        println!(
            "| {name} | {:.digits$} | {:.digits$} | {:.2} |",
            1e6 * ours,
            1e6 * released,
            released / ours
        );
    }
}

fn ratio((_, [ours, released]): &(String, [f64; 2])) -> f64 {
    released / ours
}

fn print_ratios(rows: &[(String, [f64; 2])]) {
    let ratios: Vec<_> = rows.iter().map(ratio).collect();
    print_summary("the released commit", &ratios);
}

fn report(options: &Options, title: &str, jobs: impl IntoIterator<Item = Job>) {
    let rows = measure(options, jobs);
    if !rows.is_empty() {
        print_title(title);
        print_rows(&rows);
        print_ratios(&rows);
    }
}

pub fn report_tensors(options: &Options) {
    let tensor = |from| Job::new(Call::Frames, from, TENSOR).normalized();
    let grey = Job::new(Call::Frames, "NV12", "L8");
    let jobs = [tensor("NV12"), tensor("YUYV").turned(Rotate90), grey];
    report(options, "Tensors and grey at 1080p", jobs);
}

pub fn report_palettes(options: &Options) {
    let job = |from, picture, is_opaque, note| Job {
        picture,
        ..Job::new(Call::Raw, from, "i8")
            .with_palette(256, is_opaque)
            .noting(note)
    };
    let jobs = [
        job("Rgb8", Picture::Noise, true, "noise"),
        job("Rgb8", Picture::Smooth, true, "a smooth picture"),
        job("Rgba8", Picture::Noise, false, "a palette with alpha"),
        Job::new(Call::Raw, "Rgb8", "i8").with_own_palette(),
        Job::new(Call::Raw, "Rgb16", "i8").with_own_palette(),
    ];
    report(options, "The nearest of 256 colours at 1080p", jobs);
}

/// Whether a fused loop of the released commit could do the work: those take bytes to bytes, look
/// up bytes in a table, and move, dither or mix channels.
fn may_be_fused(
    Case {
        layouts, stages, ..
    }: &Case,
) -> bool {
    use Stage::*;
    let [from_bytes, to_bytes] = layouts.map(|layout| layout.fields()[0].bits() == 8);
    let only = |kinds: &[Stage]| stages.iter().all(|stage| kinds.contains(stage));
    let on_each_channel = [SrgbToLinear, ScaleAndBias, ColorMap, LinearToSrgb, Swizzle];
    from_bytes && (to_bytes || only(&on_each_channel))
        || only(&[Swizzle, Dither, Luminance601, LuminanceSum])
}

pub fn report_srgb(options: &Options) {
    use crate::stages::Stage::*;
    let jobs = [
        (
            "premultiplied in linear light",
            "Rgba8",
            "Bgra8",
            &[SrgbToLinear, Premultiply, LinearToSrgb][..],
        ),
        (
            "over a background in linear light",
            "Rgba8",
            "Rgb8",
            &[SrgbToLinear, Background, LinearToSrgb],
        ),
        ("sRGB to linear", "Rgba8", "Rgba32F", &[SrgbToLinear]),
        ("sRGB to linear", "Rgba16", "Rgba16F", &[SrgbToLinear]),
        ("linear to sRGB", "Rgba16F", "Rgba8", &[LinearToSrgb]),
    ];
    let jobs = jobs.into_iter().map(|(name, from, to, stages)| Job {
        name: format!("{from} → {to}, {name}"),
        stages: stages.to_vec(),
        ..Job::new(Call::Converter, from, to)
    });
    report(options, "The sRGB stages at 1080p", jobs);
}

pub fn report_stages(options: &Options) {
    let mut rng = Rng::with_seed(6);
    let cases = std::iter::repeat_with(|| draw_staged(&mut rng));
    let jobs = cases.filter(|case| !may_be_fused(case)).map(|case| {
        let [from, to] = case.layouts.map(|layout| layout.to_string());
        Job {
            name: case.name,
            stages: case.stages,
            ..Job::new(Call::Converter, &from, &to)
        }
    });
    report(options, "Stages with no fused loop at 1080p", jobs.take(30));
}

pub fn report_small(options: &Options) {
    for (title, size, raw, frames) in [
        ("Prepared", (32, 2), Call::Converter, Call::FrameConverter),
        ("Unprepared", (8, 8), Call::Raw, Call::Frames),
    ] {
        let jobs = [
            Job::new(raw, "Rgba8", "Bgra8"),
            Job::new(raw, "Bgr8", "Rgba8"),
            Job::new(raw, "Bgr8", "Rgb8").padded(),
            Job::new(raw, "Rgb565", "Rgba8").padded(),
            Job::new(raw, "Rgba16", "Rgb8"),
            Job::new(raw, "Rgba8", "Bgra8").staged(Stage::Premultiply),
            Job::new(raw, "i8", "Rgba8").with_palette(256, true),
            Job::new(raw, "i4", "Rgb8").with_palette(16, true),
            Job::new(frames, "NV12", "Bgra8"),
            Job::new(frames, "YUYV", "I420"),
        ];
        let title = format!("{title} calls on {} × {}, with their views", size.0, size.1);
        report(options, &title, jobs.map(|job| job.sized(size)));
    }
}

fn eleven_pairs() -> Vec<Job> {
    let both_calls = |pair: pairs::Pair| {
        let [from, to] = pair.layouts.map(|layout| layout.to_string());
        [(Call::Typed, "typed"), (Call::Converter, "raw")].map(|(call, note)| Job {
            name: format!("{}, {note}", pair.name),
            ..Job::new(call, &from, &to)
        })
    };
    pairs::eleven().into_iter().flat_map(both_calls).collect()
}

fn everyday() -> Vec<Job> {
    let job = |from, to| Job::new(Call::Converter, from, to);
    vec![
        job("Rgba8", "Rgba8").staged(Stage::Premultiply),
        job("Rgba8", "Bgra8").staged(Stage::Premultiply),
        job("Rgba8", "Rgba8").staged(Stage::Unpremultiply),
        job("Rgba8", "Rgba32F").staged(Stage::SrgbToLinear),
        job("Rgba32F", "Rgba8").staged(Stage::LinearToSrgb),
        job("Bgra8", "Rgb565").staged(Stage::Dither),
        job("Bgra8", "L8"),
        job("Bgr8", "L8"),
        job("L8", "Bgra8"),
        job("Rgb8", "Bgr8"),
        job("Rgb8", "Rgb32F"),
        job("Rgb32F", "Rgb8"),
        job("Rgba16", "Rgba8"),
        job("Rgb10A2", "Rgba16"),
        job("i8", "Rgba8").with_palette(256, false),
        Job::new(Call::InPlace, "Rgba8", "Bgra8").noting("in place"),
    ]
}

fn turns() -> Vec<Job> {
    let job = |from, to, turn| Job::new(Call::Converter, from, to).turned(turn);
    let alone = ["L8", "Rgb8", "Bgra8"].into_iter().flat_map(|layout| {
        [FlipHorizontal, Rotate180, Rotate90].map(|turn| job(layout, layout, turn))
    });
    let converting = [
        job("Rgba8", "Bgra8", Rotate90),
        job("Bgr8", "Bgra8", FlipHorizontal),
        job("Bgr8", "Bgra8", Rotate270),
        job("Bgra8", "Rgb565", Rotate90),
        job("Rgb565", "Bgra8", Rotate180),
    ];
    alone.chain(converting).collect()
}

fn streams() -> Vec<Job> {
    let job = |from: &str, to: &str| Job::new(Call::Converter, from, to);
    let greys = [1, 2, 4, 6, 10, 12].into_iter().flat_map(|bits| {
        let (stream, words) = (format!("l{bits}"), if bits < 8 { "l8" } else { "l16" });
        [job(&stream, words), job(words, &stream)]
    });
    let indices = [1, 4].map(|bits| job(&format!("i{bits}"), "Rgba8").with_palette(16, false));
    greys.chain(indices).collect()
}

fn fused_yuv() -> Vec<Job> {
    let pairs = [
        ("NV12", "Bgra8"),
        ("NV12", "Bgr8"),
        ("NV21", "Rgba8"),
        ("I420", "Bgra8"),
        ("I420", "Bgr8"),
        ("I444", "Bgra8"),
        ("YUYV", "Bgra8"),
        ("YUYV", "Bgr8"),
        ("P010", "Bgra8"),
        ("Bgra8", "NV12"),
        ("Bgra8", "I420"),
        ("Bgra8", "UYVY"),
        ("Bgra8", "NV12 linear-left"),
        ("Rgb8", TENSOR),
    ];
    Vec::from(pairs.map(|(from, to)| Job::new(Call::Frames, from, to)))
}

/// A row's name ends in its family and size, such as `turns in cache`, for `--only` to choose by.
pub fn report_fast(options: &Options) {
    for (family, jobs) in [
        ("pairs", eleven_pairs()),
        ("everyday", everyday()),
        ("turns", turns()),
        ("streams", streams()),
        ("frames", fused_yuv()),
    ] {
        for (size, place) in [(IN_CACHE, "in cache"), (FULL_HD, "at 1080p")] {
            let note = format!("{family} {place}");
            let jobs = jobs.iter().map(|job| job.clone().sized(size).noting(&note));
            report(options, &format!("Fast loops: {note}"), jobs);
        }
    }
}

fn draw_frames(rng: &mut Rng) -> Job {
    use Stage::*;
    const PLANES: [&str; 5] = ["gbrp", "gbrap", "gbrp10le", "Rgb8 / a8", TENSOR];
    const PACKED: [&str; 7] = [
        "Bgra8", "Rgb8", "Rgb565", "Rgb10A2", "Rgba16", "Rgba16F", "L8",
    ];
    let frame = |rng: &mut Rng| match rng.u8(..4) {
        0 => rng.choice(PLANES).unwrap().to_string(),
        _ => any_yuv(rng).to_string(),
    };
    let mut sides = [frame(rng), frame(rng)];
    if let Some(side) = sides.get_mut(rng.usize(..3)) {
        *side = rng.choice(PACKED).unwrap().into();
    }
    // The released commit makes this grey green, so its result is no check.
    if sides[0].contains("4:0:0") {
        sides[0] = sides[0].replace("identity", "bt601");
    }
    // Most conversions between YUV keep their matrix and range.
    let [from, to]: [FrameLayout; 2] = sides.each_ref().map(|text| text.parse().unwrap());
    if let (Some(matrix), Some(range), Some(_)) = (from.matrix(), from.range(), to.matrix())
        && rng.u8(..4) > 0
    {
        sides[1] = to.with_matrix(matrix).with_range(range).to_string();
    }
    // These stages hardly magnify an error, so two right results stay close.
    let stages = [Swizzle, ScaleAndBias, Background, Premultiply, Dither];
    let mut job = Job::new(Call::Frames, &sides[0], &sides[1]);
    if rng.u8(..3) == 0 {
        job = job.staged(rng.choice(stages).unwrap());
    }
    job.turned(Orientation::ALL[if rng.u8(..3) == 0 { rng.usize(..8) } else { 0 }])
}

pub fn report_random(options: &Options) {
    let mut rng = Rng::with_seed(7);
    let jobs = (0..48).map(|_| draw_frames(&mut rng).sized((1280, 720)));
    let mut rows = measure(options, jobs);
    print_title("Random frames at 720p");
    rows.sort_by(|a, b| b.1[0].total_cmp(&a.1[0]));
    println!("The ten slowest:\n");
    print_rows(&rows[..rows.len().min(10)]);
    rows.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
    println!("\nThe ten that gain least:\n");
    print_rows(&rows[..rows.len().min(10)]);
    print_ratios(&rows);
}
