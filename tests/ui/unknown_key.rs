use pixel_layout::prelude::*;

#[pixel_format(type = "UNSIGNED_BYTE", fromat = "RGBA")]
struct Misspelt;

#[pixel_format(bits = "r5 g6 b5", endianness = "big")]
struct TooLong;

fn main() {}
