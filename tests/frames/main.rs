//! Frames: YUV and planes.

mod accuracy;
mod between_frames;
mod cells;
mod colors;
mod known_faults;
mod model;
mod mosaics;
mod names;
#[allow(dead_code)]
#[path = "../conversion/oracle.rs"]
mod oracle;
mod planes;
mod released;
mod siting;
#[allow(dead_code)]
#[path = "../conversion/stage_formulas.rs"]
mod stage_formulas;
mod stages;
mod steps;
mod views;

// `colors` uses this name, since the other tests that include it have a `model` of their own.
use model as yuv_model;
use pixel_layout::Transfer;
use pixel_layout::frame::{Frame, FrameLayout, FrameRef};

fn layout(text: &str) -> FrameLayout {
    text.parse()
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn hex(text: &str) -> Vec<u8> {
    let bytes = text.split_whitespace();
    bytes
        .map(|byte| u8::from_str_radix(byte, 16).unwrap())
        .collect()
}

fn noise(layout: FrameLayout, size: (u32, u32), rng: &mut fastrand::Rng) -> Frame {
    let mut frame = Frame::new(layout, size).unwrap();
    // `Rng::fill` gives other bytes on a big-endian host.
    frame.as_bytes_mut().fill_with(|| rng.u8(..));
    frame
}

fn convert_with(source: FrameRef<'_>, target: FrameLayout, transfer: &Transfer) -> Frame {
    let mut frame = Frame::new(target, source.size()).unwrap();
    source
        .convert_into_frame_with(&mut frame.view_mut(), transfer)
        .unwrap();
    frame
}

fn convert(source: FrameRef<'_>, target: FrameLayout) -> Frame {
    convert_with(source, target, &Transfer::new())
}
