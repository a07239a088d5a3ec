use pixel_layout::prelude::*;

#[pixel_format(layout = "r8, g8 snrom")]
struct MisspeltEncoding;

#[pixel_format(layout = "VK_FORMAT_R8G8B8A8_UNROM")]
struct MisspeltName;

#[pixel_format(layout = "RGBA8888")]
struct Disputed;

#[pixel_format(layout = "nv12")]
struct Yuv;

#[pixel_format(layout = "l4")]
struct BitStream;

#[pixel_format(layout = "rgb565le", endian = "big")]
struct TwoOrders;

#[pixel_format(layout = "l8", bits = "l8")]
struct TwoLayouts;

fn main() {}
