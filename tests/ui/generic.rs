use pixel_layout::prelude::*;

#[pixel_format(type = "UNSIGNED_BYTE", format = "RGB")]
struct Attribute<T>;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
#[pixel_format(type = "UNSIGNED_BYTE", format = "RGB")]
#[repr(transparent)]
struct Derived<T>([T; 3]);

fn main() {}
