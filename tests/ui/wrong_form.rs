use pixel_layout::prelude::*;

#[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB")]
struct AttributeOnFields(u16);

#[derive(PixelFormat)]
#[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB")]
struct DeriveOnUnit;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
#[pixel_layout::pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB")]
#[repr(transparent)]
struct WithPath(u16);

fn main() {
    let _ = AttributeOnFields(0).r() + WithPath(0).r();
}
