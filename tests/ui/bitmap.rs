use pixel_layout::prelude::*;

#[pixel_format(type = "BITMAP", format = "COLOR_INDEX")]
struct Bit;

fn main() {}
