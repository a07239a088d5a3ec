//! Frames at 1080p beside libyuv, the `yuv` crate and garb, with each one's largest error.

mod peers;

use crate::Options;
use crate::model::{Model, Part, distance, pixels};
use crate::timing::{Contender, geometric_mean, least, race};
use pixel_layout::frame::{Frame, FrameLayout, FrameMut, FrameRef};
use pixel_layout::{Orientation, Transfer};

const SIZE: (u32, u32) = (1920, 1080);

const TENSOR: &str = "r32 float / g32 float / b32 float";

/// The largest error of a result, in steps of eight bits, in every seventh pixel.
fn largest_error(source: &Frame, target: FrameLayout, result: &[u8]) -> f64 {
    let sample = || pixels(SIZE).step_by(7);
    let (from, bytes) = (source.layout(), source.as_bytes());
    // Red, green and blue, from pixels that begin with blue.
    let color = |bytes: &[u8], (x, y): (u32, u32)| {
        let pixel =
            &bytes[(y * SIZE.0 + x) as usize * (bytes.len() / (SIZE.0 * SIZE.1) as usize)..];
        [pixel[2], pixel[1], pixel[0]].map(u32::from)
    };
    let errors: Vec<[f64; 3]> = match (from.matrix(), target.matrix()) {
        (Some(_), None) => {
            let model = Model::new(from, SIZE);
            let error = |pixel| {
                let [y, u, v] =
                    [0, 1, 2].map(|channel| i128::from(model.code(bytes, channel, pixel)));
                let exact = model.coding.decode([y, 64 * u, 64 * v], 8);
                [0, 1, 2].map(|i| distance(color(result, pixel)[i], exact[i], 8))
            };
            sample().map(error).collect()
        }
        (None, Some(_)) => {
            let model = Model::new(target, SIZE);
            let error = |channel, pixel| {
                let weights = (model.resampling_of_rgb(channel, Part::all(SIZE))).weights(pixel);
                let total: i128 = weights.iter().map(|&(_, weight)| weight).sum();
                let sums = [0, 1, 2].map(|i| {
                    let code = |pixel| i128::from(color(bytes, pixel)[i]);
                    weights.iter().map(|&(at, weight)| weight * code(at)).sum()
                });
                let exact = model.coding.encode(channel, sums, 255 * total);
                distance(model.code(result, channel, pixel), exact, 8)
            };
            sample()
                .map(|pixel| [0, 1, 2].map(|channel| error(channel, pixel)))
                .collect()
        }
        _ => {
            let (values, count): (&[f32], _) = (bytemuck::cast_slice(result), bytes.len() / 3);
            // garb does not divide by 255.
            let unit = if values[..count].iter().any(|&value| value > 1.0) {
                1.0
            } else {
                255.0
            };
            let error = |i: usize, color: usize| {
                (f64::from(values[color * count + i]) * unit - f64::from(bytes[3 * i + color]))
                    .abs()
            };
            (0..count)
                .step_by(7)
                .map(|i| [0, 1, 2].map(|color| error(i, color)))
                .collect()
        }
    };
    errors.into_iter().flatten().fold(0.0, f64::max)
}

/// A frame of random colours, so that every code is legal, and room for the result.
fn buffers(from: FrameLayout, to: FrameLayout) -> (Frame, Vec<u8>) {
    let mut colors = Frame::new("Rgba16".parse().unwrap(), SIZE).unwrap();
    fastrand::Rng::with_seed(16).fill(colors.as_bytes_mut());
    let mut source = Frame::new(from, SIZE).unwrap();
    colors
        .view()
        .convert_into_frame(&mut source.view_mut())
        .unwrap();
    (source, vec![0; to.required_len(SIZE).unwrap()])
}

/// Makes its views and its plan on every call.
fn ours(from: FrameLayout, to: FrameLayout, orientation: Orientation) -> Contender<'static> {
    let transfer = Transfer::new().with_orientation(orientation);
    Box::new(move |source, target| {
        let mut target = FrameMut::from_bytes(target, to, orientation.size_after(SIZE)).unwrap();
        FrameRef::from_bytes(source, from, SIZE)
            .unwrap()
            .convert_into_frame_with(&mut target, &transfer)
            .unwrap();
    })
}

fn name(from: &str, to: &str) -> String {
    format!("{from} → {to}").replace(TENSOR, "three f32 planes")
}

pub fn report(options: &Options) {
    println!("\n## Frames at 1080p: milliseconds, and in brackets the largest error in steps\n");
    println!(
        "| job | ours | libyuv | yuv | garb | ours ÷ best peer |\n|{}",
        " --- |".repeat(6)
    );
    let mut ratios = Vec::new();
    for (from, to, peers) in peers::jobs()
        .into_iter()
        .filter(|job| options.keeps(&name(job.0, job.1)))
    {
        let layouts = [from, to].map(|text| text.parse().unwrap());
        let (source, mut target) = buffers(layouts[0], layouts[1]);
        let columns = peers.each_ref().map(Option::is_some);
        let mut contenders = vec![ours(layouts[0], layouts[1], Orientation::Identity)];
        contenders.extend(peers.into_iter().flatten());
        let seconds = race(options, 61, source.as_bytes(), &mut target, &mut contenders);
        let mut results = contenders
            .iter_mut()
            .zip(&seconds)
            .map(|(contender, seconds)| {
                target.fill(0);
                contender(source.as_bytes(), &mut target);
                (1e3 * seconds, largest_error(&source, layouts[1], &target))
            });
        let cell = |(time, error): (f64, f64)| format!("{time:.2} ({error:.2})");
        let own = results.next().unwrap();
        assert!(own.1 <= 0.55, "{} is off by {}", name(from, to), own.1);
        let cells = columns.map(|is_there| {
            if is_there {
                results.next().map_or(String::new(), cell)
            } else {
                String::new()
            }
        });
        let ratio = least(&seconds[1..]) / seconds[0];
        println!(
            "| {} | {} | {} | {ratio:.2} |",
            name(from, to),
            cell(own),
            cells.join(" | ")
        );
        for ((peer, _), theirs) in ["libyuv", "yuv", "garb"]
            .iter()
            .zip(columns)
            .filter(|it| it.1)
            .zip(&seconds[1..])
        {
            crate::chart::record(&name(from, to), peer, theirs / seconds[0]);
        }
        // Without libyuv, a peer that lacks vector code would decide the mean.
        ratios.extend(columns[0].then_some(ratio));
    }
    if !ratios.is_empty() {
        println!(
            "\nAgainst the best peer, in the jobs that libyuv has: geometric mean {:.2}, least {:.2}.",
            geometric_mean(&ratios),
            least(&ratios)
        );
    }
    report_others(options);
}

/// Jobs that take the general ways.
fn report_others(options: &Options) {
    use Orientation::{Identity, Rotate90};
    println!(
        "\n| job | ours | ours ÷ NV12 → Bgra8 |\n|{}",
        " --- |".repeat(3)
    );
    let [nv12, bgra] = ["NV12", "Bgra8"].map(|text| text.parse().unwrap());
    let (usual, mut usual_target) = buffers(nv12, bgra);
    for (from, to, orientation) in [
        ("NV12", "Bgra8", Rotate90),
        ("NV12 linear-left", "Bgra8", Identity),
        ("NV12", "Rgb565", Identity),
        ("P010", "Rgba16F", Identity),
        ("Y410", "Bgra8", Identity),
        ("yuva420p", "Bgra8", Identity),
        ("YUYV", TENSOR, Identity),
        ("YUYV", TENSOR, Rotate90),
        ("Rgb8", "I420", Identity),
        ("Bgra8", "I444", Identity),
        ("Rgba16", "P010", Identity),
        ("NV12", "I420", Identity),
        ("NV12", "NV12", Rotate90),
        ("YUYV", "NV12", Identity),
        ("P010", "NV12", Identity),
        ("gbrp", "Bgra8", Identity),
        ("Bgra8", "gbrp", Identity),
        (TENSOR, "Rgb8", Identity),
    ] {
        let name = name(from, to)
            + if orientation == Identity {
                ""
            } else {
                ", turned"
            };
        if !options.keeps(&name) {
            continue;
        }
        let [from, to] = [from, to].map(|text| text.parse().unwrap());
        let (source, mut target) = buffers(from, to);
        let mut reference = ours(nv12, bgra, Identity);
        let reference: Contender<'_> =
            Box::new(|_, _| reference(usual.as_bytes(), &mut usual_target));
        let seconds = race(
            options,
            21,
            source.as_bytes(),
            &mut target,
            &mut [ours(from, to, orientation), reference],
        );
        println!(
            "| {name} | {:.2} | {:.2} |",
            1e3 * seconds[0],
            seconds[1] / seconds[0]
        );
    }
}
