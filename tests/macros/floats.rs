//! The methods and equality of types with floating-point fields.

use pixel_layout::formats::*;
use pixel_layout::pixel_format;

#[test]
fn small_floats_round_to_even_and_clamp() {
    for (value, code) in [
        (1.0 + 1.0 / 128.0, 0x3C0),
        (1.0 + 3.0 / 128.0, 0x3C2),
        (1.0 / 1_048_576.0, 1),
        (-1.0, 0),
        (131_072.0, 0x7BF),
        (f32::INFINITY, 0x7C0),
    ] {
        assert_eq!(Rg11B10F::new(value, 0.0, 0.0).to_bits(), code);
        assert_eq!(
            Rg11B10F::from_bits(!0).with_g(value).to_bits(),
            !(0x7FF << 11) | code << 11
        );
    }
    let pixel = Rg11B10F::from_bits(0x003F_07C0);
    assert!(pixel.r() == f32::INFINITY && pixel.g().is_nan() && pixel.b() == 0.0);
}

#[test]
fn shared_exponent_channels_are_rounded_together() {
    const PIXEL: Rgb9E5 = Rgb9E5::new(256.0, 1.25, 0.25);
    assert_eq!((PIXEL.r(), PIXEL.g(), PIXEL.b()), (256.0, 1.0, 0.0));
    assert_eq!(Rgb9E5::new(1e6, f32::NAN, -1.0).to_bits(), 0xF800_01FF);
}

#[test]
fn try_new_refuses_what_new_would_clamp() {
    assert!(Rg11B10F::try_new(65024.0, f32::INFINITY, f32::NAN).is_ok());
    assert!(Rgb9E5::try_new(65408.0, -0.0, 0.1).is_ok());
    for (error, message) in [
        (
            Rg11B10F::try_new(-0.5, 0.0, 0.0).err(),
            "`r` is -0.5, but its field holds 0 to 65024",
        ),
        (
            Rg11B10F::try_new(0.0, 0.0, 65000.0).err(),
            "`b` is 65000.0, but its field holds 0 to 64512",
        ),
        (
            Rgb9E5::try_new(0.0, f32::NAN, 0.0).err(),
            "`g` is NaN, but its field holds 0 to 65408",
        ),
        (
            Rgb9E5::try_new(0.0, f32::INFINITY, 0.0).err(),
            "`g` is inf, but its field holds 0 to 65408",
        ),
    ] {
        assert_eq!(error.unwrap().to_string(), message);
    }
}

#[test]
fn floats_compare_by_value_however_they_are_stored() {
    #[pixel_format(type = "FLOAT", format = "RED", endian = "big")]
    struct Big;
    #[pixel_format(type = "HALF_FLOAT", format = "RED", endian = "little")]
    struct Little;

    assert_eq!(R32F::new(0.0), R32F::new(-0.0));
    assert_eq!(Big::new(0.0), Big::new(-0.0));
    assert_eq!(Little::from_bits(0), Little::from_bits(0x8000));
    assert_ne!(Big::new(1.0), Big::new(2.0));
    assert_ne!(Big::new(f32::NAN), Big::new(f32::NAN));
    // Swapped, the bytes of this number are a NaN.
    assert_eq!(Big::from_bits(0x0000_C07F), Big::from_bits(0x0000_C07F));
    // 2 × 2^0 and 1 × 2^1.
    assert_eq!(
        Rgb9E5::from_bits(24 << 27 | 2),
        Rgb9E5::from_bits(25 << 27 | 1)
    );
    assert_eq!(
        Depth32FStencil8::from_bits([0, 0xFF07]),
        Depth32FStencil8::new(-0.0, 7)
    );
    assert_ne!(Depth32FStencil8::new(0.0, 6), Depth32FStencil8::new(0.0, 7));
}
