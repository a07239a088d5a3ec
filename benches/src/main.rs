//! The benchmark. Every figure is a ratio between contenders that ran interleaved in this process.
//!
//! `cd benches && cargo run --release -- [section…] [--only TEXT] [--chart FILE] [--check]`
//!
//! Run in that folder, Cargo has clang build libyuv. `RUSTFLAGS='--cfg disable_dispatch_avx512'`
//! holds this library and its peers to AVX2.
//!
//! The sections `video`, `more-video` and `released-…` have the released commit as a peer: run
//! `./fetch_released.sh` once, and build with `--features released`. `released` names all its groups.

mod bitwise;
mod calls;
mod chart;
mod color;
mod detours;
mod everyday;
mod frames;
mod layouts;
mod limit;
#[allow(dead_code)]
#[path = "../../tests/frames/model.rs"]
mod model;
#[allow(dead_code)]
#[path = "../../tests/conversion/oracle.rs"]
mod oracle;
mod pairs;
mod peers;
mod resize;
#[allow(dead_code)]
#[path = "../../tests/conversion/samples.rs"]
mod samples;
mod stages;
mod streams;
mod survey;
mod timing;
mod turns;
mod versions;
mod work;

use std::process::ExitCode;

type Report = fn(&Options);

const SECTIONS: [(&str, Report); 26] = [
    ("everyday", everyday::report),
    ("frames", frames::report),
    ("color", color::report),
    ("resize", resize::report),
    ("video", versions::video::report),
    ("more-video", versions::video::report_more),
    ("released-tensors", versions::groups::report_tensors),
    ("released-palettes", versions::groups::report_palettes),
    ("released-stages", versions::groups::report_stages),
    ("released-srgb", versions::groups::report_srgb),
    ("released-small", versions::groups::report_small),
    ("released-fast", versions::groups::report_fast),
    ("released-random", versions::groups::report_random),
    ("common", survey::report_common),
    ("random", survey::report_random),
    ("streams", streams::report),
    ("pairs", pairs::report),
    ("turns", turns::report),
    ("detours", detours::report),
    ("bitwise", bitwise::report),
    ("floats", pairs::report_floats),
    ("layouts", layouts::report_targets),
    ("sweep", layouts::report_sweep),
    ("calls", calls::report_overhead),
    ("scaling", calls::report_scaling),
    ("parallel", calls::report_parallel),
];

#[derive(Default)]
struct Options {
    /// Where to draw the chart's jobs, of those that run.
    chart: Option<String>,
    /// Checks every result, but takes one sample: for CI, where times mean nothing.
    check_only: bool,
    /// What a row's name must contain. `layouts`, `sweep` and the sections on calls ignore it.
    only: Option<String>,
}

impl Options {
    fn keeps(&self, name: &str) -> bool {
        self.only.as_ref().is_none_or(|text| name.contains(text))
    }
}

fn main() -> ExitCode {
    let (mut options, mut chosen) = (Options::default(), Vec::new());
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match (
            argument.as_str(),
            SECTIONS.iter().find(|(name, _)| *name == argument),
        ) {
            (_, Some(section)) => chosen.push(*section),
            ("released", _) => {
                chosen.extend(SECTIONS.iter().filter(|it| it.0.starts_with("released-")))
            }
            ("--chart", _) if arguments.len() > 0 => options.chart = arguments.next(),
            ("--only", _) if arguments.len() > 0 => options.only = arguments.next(),
            ("--check", _) => options.check_only = true,
            _ => {
                eprintln!(
                    "usage: [{}|released]… [--only TEXT] [--chart FILE.svg] [--check]",
                    SECTIONS.map(|(name, _)| name).join("|")
                );
                return ExitCode::FAILURE;
            }
        }
    }
    if cfg!(disable_dispatch_avx512) {
        peers::hold_to_avx2();
    }
    println!("{}; {}", machine(), peers::conditions());
    for (_, report) in if chosen.is_empty() {
        &SECTIONS[..]
    } else {
        &chosen
    } {
        report(&options);
    }
    if let Some(path) = &options.chart {
        std::fs::write(path, chart::draw(&machine()))
            .unwrap_or_else(|error| panic!("cannot write {path}: {error}"));
    }
    ExitCode::SUCCESS
}

fn machine() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let entry = |key| {
        info.lines()
            .find_map(|line| Some(line.strip_prefix(key)?.split_once(':')?.1.trim()))
            .unwrap_or("unknown")
    };
    let level = fearless_simd::dispatch!(fearless_simd::Level::new(), simd => format!("{simd:?}"));
    format!(
        "{} (family {}), {}",
        entry("model name"),
        entry("cpu family"),
        level.split([' ', '(']).next().unwrap_or_default()
    )
}
