//! Resizing, against its formulas in `f64`.

mod calls;
#[allow(dead_code)]
#[path = "../frames/colors.rs"]
mod colors;
mod known_faults;
mod mipmaps;
mod model;
#[allow(dead_code)]
#[path = "../conversion/oracle.rs"]
mod oracle;
mod pixels;
#[allow(dead_code)]
#[path = "../conversion/stage_formulas.rs"]
mod stage_formulas;
mod yuv;
#[allow(dead_code)]
#[path = "../frames/model.rs"]
mod yuv_model;

use pixel_layout::resize::{Filter, Resize};
use pixel_layout::{Conversion, Transfer, view};

type Size = (u32, u32);

const FILTERS: [Filter; 5] = [
    Filter::Nearest,
    Filter::Area,
    Filter::Bilinear,
    Filter::Bicubic,
    Filter::Lanczos3,
];

#[track_caller]
fn resized<S: bytemuck::Pod, T: bytemuck::Pod>(
    (data, from, size): (&[S], &str, Size),
    (to, new_size): (&str, Size),
    resize: impl Into<Resize>,
    transfer: &Transfer,
) -> Vec<T> {
    let source = view(data, from, size).unwrap();
    Conversion::of(&source)
        .with(transfer)
        .resized(new_size, resize)
        .to_vec(to)
        .unwrap()
}

/// Mostly small, and at times long and thin.
fn any_size(rng: &mut fastrand::Rng) -> Size {
    match rng.u8(..10) {
        0 => (rng.u32(300..900), rng.u32(1..4)),
        1 => (rng.u32(1..4), rng.u32(150..400)),
        2 => (rng.u32(1..4), rng.u32(1..4)),
        _ => (rng.u32(1..110), rng.u32(1..40)),
    }
}
