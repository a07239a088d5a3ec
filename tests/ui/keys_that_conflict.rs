use pixel_layout::prelude::*;

#[pixel_format(bits = "r5 g6 b5", format = "RGB")]
struct BitsAndFormat;

#[pixel_format(bits = "r5 g6 b5", profile = "es2")]
struct BitsAndProfile;

#[pixel_format(type = "UNSIGNED_BYTE", format = "RG", signed = "legacy")]
struct NothingSigned;

fn main() {}
