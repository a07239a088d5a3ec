use pixel_layout::prelude::*;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
#[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB")]
#[repr(transparent)]
struct TooWide(u32);

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
#[pixel_format(type = "FLOAT", format = "RGBA")]
#[repr(C)]
struct NoAlpha([f32; 3]);

#[pixel_format(type = "UNSIGNED_BYTE", format = "RGB")]
#[repr(align(4))]
struct Padded;

fn main() {}
