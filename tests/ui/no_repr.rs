use pixel_layout::prelude::*;

#[derive(Clone, Copy, PixelFormat)]
#[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB")]
struct Lcd(u16);

#[derive(Clone, Copy, PixelFormat)]
#[pixel_format(type = "UNSIGNED_BYTE", format = "RG")]
struct Normal { r: u8, g: u8 }

fn main() {}
