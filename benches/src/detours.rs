//! One call of ours against two of ours that give the same bytes. Where two are much faster, a plan is poor.

use crate::Options;
use crate::timing::{Contender, geometric_mean, least, race};
use crate::work::FULL_HD;
use fastrand::Rng;
use pixel_layout::frame::{FrameConverter, FrameLayout, FrameMut, FrameRef};
use pixel_layout::{Orientation, Transfer};

const LAYOUTS: [&str; 24] = [
    "Rgba8",
    "Bgra8",
    "Rgb8",
    "Rgb565",
    "Rgba4444",
    "Rgb10A2",
    "Rgba16",
    "rgba64be",
    "Rgba16F",
    "Rgb32F",
    "L8",
    "l4",
    "gbrp",
    "Rgb32F planar",
    "NV12",
    "NV12 linear-left",
    "I420",
    "I444",
    "UYVY",
    "P010",
    "I010",
    "v210",
    "yuva420p",
    "bayer_rggb8",
];

/// The pairs that are turned too.
const TURNED: [[&str; 2]; 16] = [
    ["Rgba8", "Bgra8"],
    ["Bgra8", "Rgb8"],
    ["Rgb8", "Bgra8"],
    ["Bgra8", "Rgb565"],
    ["Rgb565", "Bgra8"],
    ["Bgra8", "L8"],
    ["Rgba16", "Rgba8"],
    ["Bgra8", "NV12"],
    ["NV12", "Bgra8"],
    ["UYVY", "Bgra8"],
    ["NV12", "I420"],
    ["UYVY", "I420"],
    ["NV12 linear-left", "Bgra8"],
    ["Bgra8", "NV12 linear-left"],
    ["v210", "Bgra8"],
    ["P010", "Rgb10A2"],
];

type Size = (u32, u32);

fn layout(name: &str) -> FrameLayout {
    name.parse().unwrap()
}

fn blank(name: &str, size: Size) -> Vec<u8> {
    vec![0; layout(name).required_len(size).unwrap()]
}

fn call([from, to]: [&str; 2], size: Size, turn: Orientation) -> Contender<'static> {
    let (from, to) = (layout(from), layout(to));
    let converter =
        FrameConverter::new_with(from, to, &Transfer::new().with_orientation(turn)).unwrap();
    Box::new(move |source, target| {
        let source = FrameRef::from_bytes(source, from, size).unwrap();
        let target = FrameMut::from_bytes(target, to, turn.size_after(size));
        converter.convert(&source, &mut target.unwrap()).unwrap();
    })
}

/// The buffer between the two calls is allocated beforehand.
fn two_calls(
    [from, via, to]: [&str; 3],
    size: Size,
    turns: [Orientation; 2],
) -> Contender<'static> {
    let middle = turns[0].size_after(size);
    let (mut first, mut second) = (
        call([from, via], size, turns[0]),
        call([via, to], middle, turns[1]),
    );
    let mut between = blank(via, middle);
    Box::new(move |source, target| {
        first(source, &mut between);
        second(&between, target);
    })
}

/// Random colours, so that no float is a NaN.
fn picture(name: &str, size: Size) -> Vec<u8> {
    let (mut noise, mut picture) = (blank("Rgba16", size), blank(name, size));
    Rng::with_seed(3).fill(&mut noise);
    call(["Rgba16", name], size, Orientation::Identity)(&noise, &mut picture);
    picture
}

/// The speed of `direct` as a share of that of the fastest detour with its result, if there is one.
fn ratio(
    options: &Options,
    (source, mut target): (&[u8], Vec<u8>),
    mut direct: Contender<'static>,
    mut detours: Vec<Contender<'static>>,
) -> Option<f64> {
    direct(source, &mut target);
    let expected = target.clone();
    detours.retain_mut(|detour| {
        detour(source, &mut target);
        target == expected
    });
    detours.insert(0, direct);
    let seconds = race(options, 5, source, &mut target, &mut detours);
    (seconds.len() > 1).then(|| least(&seconds[1..]) / seconds[0])
}

fn print(title: &str, mut rows: Vec<(String, f64)>) {
    if rows.is_empty() {
        return;
    }
    rows.sort_by(|a, b| a.1.total_cmp(&b.1));
    println!("\n## {title}\n\n| the worst jobs | one call's speed ÷ two calls' |\n| --- | --- |");
    rows.iter()
        .take(12)
        .for_each(|(name, ratio)| println!("| {name} | {ratio:.2} |"));
    let ratios: Vec<_> = rows.iter().map(|row| row.1).collect();
    let losses = ratios.iter().filter(|&&ratio| ratio < 0.9).count();
    println!(
        "\n{} jobs: geometric mean {:.2}, least {:.2}; {losses} are under 0.9.",
        ratios.len(),
        geometric_mean(&ratios),
        least(&ratios)
    );
}

fn report_pairs(options: &Options, size: Size) {
    use Orientation::Identity;
    let mut rows = Vec::new();
    for from in LAYOUTS {
        let source = picture(from, size);
        for to in LAYOUTS {
            let name = format!("{from} → {to}");
            if from == to || !options.keeps(&name) {
                continue;
            }
            let vias = LAYOUTS.into_iter().filter(|&via| via != from && via != to);
            let detours = vias
                .map(|via| two_calls([from, via, to], size, [Identity; 2]))
                .collect();
            let direct = call([from, to], size, Identity);
            rows.extend(
                ratio(options, (&source, blank(to, size)), direct, detours)
                    .map(|ratio| (name, ratio)),
            );
        }
    }
    print(
        &format!(
            "Pairs at {} × {}, against the best way through a third layout",
            size.0, size.1
        ),
        rows,
    );
}

fn report_turns(options: &Options, size: Size, turn: Orientation) {
    let mut rows = Vec::new();
    for [from, to] in TURNED {
        let name = format!("{from} → {to}, {turn:?}");
        if options.keeps(&name) {
            let detours = vec![
                two_calls([from, from, to], size, [turn, Orientation::Identity]),
                two_calls([from, to, to], size, [Orientation::Identity, turn]),
            ];
            let buffers = (&picture(from, size)[..], blank(to, turn.size_after(size)));
            rows.extend(
                ratio(options, buffers, call([from, to], size, turn), detours)
                    .map(|ratio| (name, ratio)),
            );
        }
    }
    print(
        &format!(
            "{turn:?} at {} × {}, against a turn and a conversion",
            size.0, size.1
        ),
        rows,
    );
}

pub fn report(options: &Options) {
    let fitted = |size| if options.check_only { (48, 4) } else { size };
    report_pairs(options, fitted(FULL_HD));
    for size in [FULL_HD, (3840, 2160)] {
        for turn in [Orientation::FlipHorizontal, Orientation::Rotate90] {
            report_turns(options, fitted(size), turn);
        }
    }
}
