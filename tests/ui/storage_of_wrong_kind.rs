use pixel_layout::prelude::*;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
#[pixel_format(type = "UNSIGNED_BYTE", format = "RGBA")]
#[repr(transparent)]
struct WordForBytes(u32);

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
#[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB")]
#[repr(transparent)]
struct BytesForWord([u8; 2]);

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
#[pixel_format(type = "SHORT", format = "RG")]
#[repr(C)]
struct UnsignedForSigned(u16, u16);

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
#[pixel_format(type = "HALF_FLOAT", format = "RED")]
#[repr(transparent)]
struct IntegerForHalf(u16);

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
#[pixel_format(type = "UNSIGNED_INT", format = "DEPTH_COMPONENT")]
#[repr(transparent)]
struct FloatForInteger(f32);

fn main() {}
