use pixel_layout::prelude::*;

#[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGBA")]
#[derive(PartialOrd)]
pub struct Attribute;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, PixelFormat)]
#[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGBA")]
#[repr(transparent)]
pub struct Derived(u16);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Palette([Attribute; 2]);

impl Attribute {
    pub const RED: Self = Self::new(31, 0, 0);
}

impl From<Derived> for Attribute {
    fn from(pixel: Derived) -> Self {
        pixel.convert()
    }
}

const _: () = assert!(size_of::<Attribute>() == 2);
const GREEN: Derived = Derived::new(0, 63, 0);

fn main() -> Result<(), pixel_layout::Error> {
    assert_eq!(Attribute::RED.with_g(1).to_bits(), Attribute::from_bits(0).to_bits());
    println!("{:?} {}", Attribute::pack([0.0; 4]), Attribute::LAYOUT);

    let mut pixel = Derived::try_new(1, 2, 3, 4)?;
    pixel.set_r(GREEN.with_b(2).b());
    let _: [u8; 4] = Derived::from_bits(pixel.to_bits()).convert();
    pixel_layout::convert(&[pixel], &mut [Attribute::default()])
}
