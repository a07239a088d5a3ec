use pixel_layout::prelude::*;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
#[pixel_format(type = "UNSIGNED_BYTE", format = "BGRA")]
#[repr(C)]
struct Screen { r: u8, g: u8, b: u8, a: u8 }

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
#[pixel_format(type = "UNSIGNED_BYTE", format = "CMYK")]
#[repr(C)]
struct Ink { red: u8, green: u8, blue: u8, alpha: u8 }

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
#[pixel_format(bits = "r8 g8 b8 x8", endian = "little")]
#[repr(C)]
struct WrongEnd { r: u8, g: u8, b: u8, unused: u8 }

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
#[pixel_format(bits = "r8 g8 b8")]
#[repr(C)]
struct EitherEnd { r: u8, g: u8, b: u8 }

fn main() {}
