use pixel_layout::prelude::*;

#[derive(Clone, Copy, PixelFormat)]
#[pixel_format(type = "UNSIGNED_BYTE", format = "BGR", endian = "middle", singed = "legacy")]
struct Screen { r: i8, g: i8, b: i8 }

fn main() {}
