use pixel_layout::prelude::*;

#[pixel_format(type = UNSIGNED_BYTE, format = gl::RGBA)]
struct NoQuotes;

#[pixel_format(type = "UNSIGNED_BYTE" format = "RGBA")]
struct NoComma;

#[pixel_format("RGBA")]
struct NoKey;

#[pixel_format(bits = "r5 g6 b5", endian)]
struct NoValue;

fn main() {}
