//! Conversions that nobody picked by hand, at 1080p, against `memcpy`.

use crate::stages::{self, Stage};
use crate::timing::{geometric_mean, least, race};
use crate::work::{FULL_HD, Work};
use crate::{Options, limit, oracle, samples};
use fastrand::Rng;
use pixel_layout::formats::*;
use pixel_layout::{Converter, PixelFormat, PixelLayout};

const COMMON: [(&str, PixelLayout); 14] = [
    ("5_6_5", Rgb565::LAYOUT),
    ("4_4_4_4", Rgba4444::LAYOUT),
    ("5_5_5_1", Rgba5551::LAYOUT),
    ("RGB8", Rgb8::LAYOUT),
    ("BGRA8", Bgra8::LAYOUT),
    ("L8", L8::LAYOUT),
    ("LA8", La8::LAYOUT),
    ("L16", L16::LAYOUT),
    ("2_10_10_10", Rgb10A2::LAYOUT),
    ("RGB16", Rgb16::LAYOUT),
    ("RGBA16", Rgba16::LAYOUT),
    ("RGBA f16", Rgba16F::LAYOUT),
    ("RGB f32", Rgb32F::LAYOUT),
    ("11_11_10", Rg11B10F::LAYOUT),
];

pub struct Case {
    pub name: String,
    pub layouts: [PixelLayout; 2],
    pub stages: Vec<Stage>,
}

struct Measured {
    case: Case,
    gigapixels: f64,
    of_copy: f64,
}

fn measure(options: &Options, case: Case) -> Measured {
    let [from, to] = case.layouts;
    // A check needs only a few whole vectors and a remainder.
    let size = if options.check_only { (67, 2) } else { FULL_HD };
    let mut work = Work::new(from, to, size);
    let mut ours = work.planned(&stages::transfer(&case.stages));
    work.name.clone_from(&case.name);
    if case.stages.is_empty() {
        work.check(&mut ours);
    } else {
        work.check_with(&mut ours, |source, target| {
            stages::is_near(&case.stages, oracle::rgba(&from, source), &to, target)
        });
    }
    let copy = limit::copy(work.pixels(), oracle::size(&from), oracle::size(&to));
    let seconds = race(
        options,
        11,
        &work.source,
        &mut work.target,
        &mut [copy, ours],
    );
    Measured {
        case,
        gigapixels: work.gigapixels_a_second(seconds[1]),
        of_copy: seconds[0] / seconds[1],
    }
}

/// Measures the cases that `--only` keeps, and prints their summary.
fn report(options: &Options, title: &str, cases: impl Iterator<Item = Case>) -> Vec<Measured> {
    println!("\n## {title} at 1080p, against `memcpy`\n");
    let mut results: Vec<_> = cases
        .filter(|case| options.keeps(&case.name))
        .map(|case| measure(options, case))
        .collect();
    if results.is_empty() {
        return results;
    }
    results.sort_by(|a, b| a.of_copy.total_cmp(&b.of_copy));
    let ratios: Vec<_> = results.iter().map(|result| result.of_copy).collect();
    println!(
        "{} conversions: geometric mean {:.2}, least {:.2}.",
        ratios.len(),
        geometric_mean(&ratios),
        least(&ratios)
    );
    println!("\n| the ten slowest | gigapixels a second | ours ÷ `memcpy` |\n| --- | --- | --- |");
    for result in results.iter().take(10) {
        println!(
            "| {} | {:.2} | {:.2} |",
            result.case.name, result.gigapixels, result.of_copy
        );
    }
    results
}

fn print_matrix(results: &[Measured]) {
    let numbers: String = (1..=COMMON.len()).map(|n| format!(" {n:4} |")).collect();
    println!(
        "\n| from ↓ to →   |{numbers}\n| ------------- |{}",
        " ---- |".repeat(COMMON.len())
    );
    for (number, (name, from)) in (1..).zip(COMMON) {
        let cells = COMMON.map(|(_, to)| {
            results
                .iter()
                .find(|result| result.case.layouts == [from, to])
                .map_or("   –".into(), |result| format!("{:.2}", result.of_copy))
        });
        println!("| {number:2} {name:10} | {} |", cells.join(" | "));
    }
}

pub fn report_common(options: &Options) {
    let cases = COMMON
        .into_iter()
        .flat_map(|source| COMMON.map(|target| (source, target)))
        .filter(|(source, target)| source != target)
        .map(|(source, target)| Case {
            name: format!("{} → {}", source.0, target.0),
            layouts: [source.1, target.1],
            stages: Vec::new(),
        });
    let results = report(options, "Every pair of common layouts", cases);
    if !results.is_empty() {
        print_matrix(&results);
    }
}

/// The stages come first, so that those which suit few layouts are drawn as often as the rest.
pub fn draw_staged(rng: &mut Rng) -> Case {
    let mut stages = Stage::ALL.to_vec();
    rng.shuffle(&mut stages);
    stages.truncate(rng.usize(1..=2));
    stages.sort();
    if matches!(stages[..], [first, second] if first.clashes(second)) {
        return draw_staged(rng);
    }
    loop {
        let [source, target] = [(); 2].map(|()| rng.choice(COMMON).unwrap());
        if stages
            .iter()
            .all(|stage| stage.matters(&source.1, &target.1))
        {
            let names: Vec<_> = stages.iter().map(|stage| stage.name()).collect();
            return Case {
                name: format!("{} → {}, {}", source.0, target.0, names.join(", ")),
                layouts: [source.1, target.1],
                stages,
            };
        }
    }
}

fn draw_plain(gl_layouts: &[PixelLayout], rng: &mut Rng) -> Case {
    loop {
        let [source, target] = [(); 2].map(|()| samples::any_layout(gl_layouts, rng));
        if Converter::new(source, target).is_ok() {
            return Case {
                name: format!("{source} → {target}"),
                layouts: [source, target],
                stages: Vec::new(),
            };
        }
    }
}

fn print_stages(results: &[Measured]) {
    println!(
        "\n| stage | conversions | geometric mean | least |\n|{}",
        " --- |".repeat(4)
    );
    for stage in Stage::ALL {
        let ratios: Vec<_> = results
            .iter()
            .filter(|result| result.case.stages.contains(&stage))
            .map(|result| result.of_copy)
            .collect();
        if !ratios.is_empty() {
            println!(
                "| {} | {} | {:.2} | {:.2} |",
                stage.name(),
                ratios.len(),
                geometric_mean(&ratios),
                least(&ratios)
            );
        }
    }
}

pub fn report_random(options: &Options) {
    let mut rng = Rng::with_seed(4);
    let cases = (0..120).map(|_| draw_staged(&mut rng));
    let results = report(options, "Random stages between common layouts", cases);
    if !results.is_empty() {
        print_stages(&results);
    }

    let (gl_layouts, mut rng) = (samples::gl_layouts(), Rng::with_seed(5));
    let cases = (0..60).map(|_| draw_plain(&gl_layouts, &mut rng));
    report(options, "Random layouts of any kind", cases);
}
