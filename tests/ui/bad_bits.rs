use pixel_layout::prelude::*;

#[pixel_format(bits = "r5 g5 b5")]
struct DoesNotFillAWord;

#[pixel_format(bits = "r4 g4 b4 r4")]
struct Repeats;

#[pixel_format(bits = "y8 u4 v4")]
struct UnknownLetter;

#[pixel_format(bits = "rgb565")]
struct NoWidth;

fn main() {}
