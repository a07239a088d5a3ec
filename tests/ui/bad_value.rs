use pixel_layout::prelude::*;

#[pixel_format(bits = "r5 g6 b5", endian = "network")]
struct Endian;

#[pixel_format(type = "BYTE", format = "RG", signed = "old", profile = "es4")]
struct SignedAndProfile;

#[pixel_format(bits = "r5 g6 b5", accessors = "false", crate = "pixel-layout")]
struct AccessorsAndCrate;

fn main() {}
