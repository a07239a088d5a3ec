use pixel_layout::prelude::*;

#[pixel_format(type = "UNSIGNED_BYTE", format = "RGBA", format = "BGRA")]
struct InOneAttribute;

#[pixel_format(type = "UNSIGNED_BYTE", format = "RGBA")]
#[pixel_format(type = "FLOAT")]
struct InTwo;

fn main() {}
