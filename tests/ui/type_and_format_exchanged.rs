use pixel_layout::prelude::*;

#[pixel_format(type = "RGBA", format = "UNSIGNED_BYTE")]
struct Both;

#[pixel_format(type = "RGBA", format = "RGBA")]
struct One;

fn main() {}
