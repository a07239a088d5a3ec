//! Runs cases in Chromium, on a page that is a local file.

use crate::case::{Call, Case, FILLER, Level, Outcome, Source};
use crate::formats::{Pair, Triple};
use pixel_layout::Profile;
use pixel_layout::gl::*;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::process::Command;

const FLAGS: [&str; 10] = [
    "--headless",
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    // No name resolves, so nothing can be sent.
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--dump-dom",
];

pub fn run(version: Profile, cases: &[Case]) -> Vec<Outcome> {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    let number = if version == Profile::WebGl1 { 1 } else { 2 };
    let calls: String = cases.iter().map(script).collect();
    let library = include_str!("page.js");
    let html =
        format!("<body><script>{library}\nreport(() => {{\nstart({number});\n{calls}}});</script>");
    fs::write(&page, html).unwrap();

    // Chromium does not start as root with its sandbox.
    let is_root = fs::metadata(&page).unwrap().uid() == 0;
    let output = Command::new("timeout")
        .args(["--kill-after=10", "300", "chromium"])
        .args(FLAGS)
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!(
            "--user-data-dir={}",
            folder.path().join("profile").display()
        ))
        .arg(format!("file://{}", page.display()))
        .output()
        .unwrap();
    let dom = String::from_utf8_lossy(&output.stdout);
    let results = dom
        .split_once("<body>RESULTS ")
        .and_then(|(_, rest)| rest.split_once(" END"));
    let Some((results, _)) = results else {
        let log = String::from_utf8_lossy(&output.stderr);
        panic!(
            "Chromium gave no results ({}): {dom:.2000}\n{log:.2000}",
            output.status
        );
    };
    let outcomes: Vec<_> = results.split(' ').map(outcome).collect();
    assert_eq!(outcomes.len(), cases.len());
    outcomes
}

fn outcome(line: &str) -> Outcome {
    let parts: Vec<_> = line.split(',').collect();
    let number = |i| parts.get(i).map_or(0, |part: &&str| part.parse().unwrap());
    let byte = |at| u8::from_str_radix(&parts[1][at..at + 2], 16).unwrap();
    Outcome {
        error: number(0),
        bytes: (0..parts[1].len()).step_by(2).map(byte).collect(),
        own_pair: Pair(number(2), number(3)),
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn list(Triple { internal, pair }: Triple) -> String {
    format!("[{internal},{},{}]", pair.0, pair.1)
}

fn or_null<T>(value: &Option<T>, show: impl Fn(&T) -> String) -> String {
    value.as_ref().map_or("null".into(), show)
}

/// The prefix of the sampler type that reads a texture.
fn sampler_kind(triple: Triple) -> &'static str {
    match triple.stored() {
        Pair(RED_INTEGER | RG_INTEGER | RGB_INTEGER | RGBA_INTEGER, BYTE | SHORT | INT) => "i",
        Pair(RED_INTEGER | RG_INTEGER | RGB_INTEGER | RGBA_INTEGER, _) => "u",
        _ => "",
    }
}

fn script(case: &Case) -> String {
    let offsets = |offsets: &Option<Vec<i32>>| or_null(offsets, |offsets| format!("{offsets:?}"));
    let (call, made) = match &case.call {
        Call::Store(pname, value) => (format!("'store',{pname},{value}"), None),
        Call::Upload {
            triple,
            offsets: at,
            size,
            source,
        } => {
            let source = match source {
                Source::Null => "null".into(),
                Source::Array(bytes) => format!("{{hex:'{}'}}", hex(bytes)),
                Source::Buffer(bytes, offset) => {
                    format!("{{hex:'{}',offset:{offset}}}", hex(bytes))
                }
                Source::Picture {
                    size,
                    bytes,
                    is_canvas,
                } => {
                    format!(
                        "{{hex:'{}',size:{size:?},isCanvas:{is_canvas}}}",
                        hex(bytes)
                    )
                }
            };
            (
                format!(
                    "'upload',{},{},{size:?},{source}",
                    list(*triple),
                    offsets(at)
                ),
                Some(*triple),
            )
        }
        Call::Read {
            rectangle,
            pair: Pair(format, ty),
            len,
            offset,
        } => {
            let offset = or_null(offset, usize::to_string);
            (
                format!("'read',{rectangle:?},[{format},{ty}],{len},{FILLER},{offset}"),
                None,
            )
        }
        Call::Copy {
            triple,
            offsets: at,
            rectangle,
        } => (
            format!("'copy',{},{},{rectangle:?}", list(*triple), offsets(at)),
            Some(*triple),
        ),
    };
    let level = |Level {
                     triple,
                     size,
                     bytes,
                 }: &Level| {
        format!(
            "{{triple:{},size:{size:?},hex:'{}'}}",
            list(*triple),
            hex(bytes)
        )
    };
    let [frame, texture] = [&case.frame, &case.texture].map(|it| or_null(it, level));
    let modes: Vec<_> = case
        .modes
        .iter()
        .map(|&(pname, value)| [pname.cast_signed(), value])
        .collect();
    let before = case.texture.as_ref().map(|level| level.triple);
    let kinds = [before, made].map(|triple| triple.map_or("", sampler_kind));
    format!("run({{frame:{frame},texture:{texture},modes:{modes:?},kinds:{kinds:?}}},{call});\n")
}
