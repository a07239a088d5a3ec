use pixel_layout::prelude::*;

#[pixel_format(type = "UNSIGNED_BYTE", format = "RED")]
enum Attribute { Off, On }

#[derive(Clone, Copy, PixelFormat)]
#[pixel_format(type = "UNSIGNED_BYTE", format = "RED")]
#[repr(u8)]
enum Derived { Off, On }

#[pixel_format(type = "UNSIGNED_BYTE", format = "RED")]
union Union { byte: u8 }

#[pixel_format(type = "UNSIGNED_BYTE", format = "RED")]
type Alias = u8;

fn main() {
    let _: (_, _, Alias) = (Attribute::On, Derived::Off, 0);
}
