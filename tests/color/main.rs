//! Colour spaces and HDR.

mod accuracy;
mod codes;
#[allow(dead_code)]
#[path = "../frames/colors.rs"]
mod colors;
mod errors;
mod known_faults;
mod model;
#[allow(dead_code)]
#[path = "../conversion/oracle.rs"]
mod oracle;
mod other_stages;
mod special_values;
#[allow(dead_code)]
#[path = "../frames/model.rs"]
mod yuv_model;

use bytemuck::Pod;
use pixel_layout::{Conversion, Transfer, view};

/// Converts a row of pixels whose three channels are one number each.
fn convert<S: Pod, T: Pod>(
    pixels: &[[S; 3]],
    [from, to]: [&str; 2],
    transfer: &Transfer,
) -> Vec<[T; 3]> {
    let source = view(pixels, from, (pixels.len() as u32, 1)).unwrap();
    let values: Vec<T> = Conversion::of(&source).with(transfer).to_vec(to).unwrap();
    values.as_chunks().0.to_vec()
}

/// Three words with ten bits in each.
const RGB10: &str = "x6 r10, x6 g10, x6 b10";
