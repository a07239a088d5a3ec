use pixel_layout::prelude::*;

#[pixel_format(type = "UNSIGNED_BYTE")]
struct NoFormat;

#[pixel_format(format = "RGBA")]
struct NoType;

#[pixel_format]
struct NoKeys;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
#[repr(transparent)]
struct NoAttribute(u16);

fn main() {}
