#![deny(deprecated)]

use pixel_layout::prelude::*;

#[pixel_format(bits = "r8, g8, b8, a8")]
struct Reversed;

fn main() {}
