//! The inherent methods of types with integer fields.

use pixel_layout::formats::*;
use pixel_layout::{ErrorKind, pixel_format};
use std::panic::catch_unwind;

#[test]
fn every_method_is_const() {
    const PIXEL: Rgba5551 = {
        let mut pixel = Rgba5551::new(31, 0, 0, 1).with_g(7);
        pixel.set_b(pixel.g() + 1);
        Rgba5551::from_bits(pixel.to_bits())
    };
    const { assert!(Rgb565::try_new(32, 0, 0).is_err()) };
    assert_eq!(PIXEL.to_bits(), 31 << 11 | 7 << 6 | 8 << 1 | 1);
}

#[test]
fn a_setter_changes_no_other_bit() {
    #[pixel_format(bits = "x1 b5 g5 r5")]
    struct Gba;
    for bits in 0..=u16::MAX {
        let pixel = Gba::from_bits(bits);
        assert_eq!(u16::from(pixel.g()), bits >> 5 & 31);
        assert_eq!(pixel.with_g(21).to_bits(), bits & !0x03E0 | 21 << 5);
    }
}

#[test]
fn accessors_take_the_smallest_type_that_fits() {
    let (ten, two): (u16, u8) = (1023, 3);
    let pixel = Rgb10A2::new(ten, 0, 0, two);
    assert_eq!((pixel.r(), pixel.a()), (ten, two));
    assert_eq!(Depth24Stencil8::new(0xFF_FFFF, 0).depth(), 0xFF_FFFF_u32);
    assert_eq!(Rg8Snorm::new(-128, 0).r(), i8::MIN);
}

#[test]
fn overflow_panics_in_debug_and_keeps_the_low_bits_in_release() {
    let ways: [fn() -> Rgb565; 2] = [|| Rgb565::new(0, 65, 0), || Rgb565::default().with_g(65)];
    for way in ways {
        let outcome = catch_unwind(way).map_err(|panic| *panic.downcast::<&str>().unwrap());
        if cfg!(debug_assertions) {
            assert_eq!(outcome, Err("`g` is too large: its field holds at most 63"));
        } else {
            assert_eq!(outcome, Ok(Rgb565::from_bits(1 << 5)));
        }
    }
}

#[test]
fn try_new_names_the_channel_the_value_and_the_limit() {
    assert_eq!(Rgb565::try_new(31, 63, 31), Ok(Rgb565::from_bits(0xFFFF)));
    for (error, message) in [
        (
            Rgb565::try_new(31, 64, 0).err(),
            "`g` is 64, but its field holds 0 to 63",
        ),
        (
            Rgb10A2::try_new(0, 0, 0, 255).err(),
            "`a` is 255, but its field holds 0 to 3",
        ),
        (
            Depth24Stencil8::try_new(u32::MAX, 0).err(),
            "`depth` is 4294967295, but its field holds 0 to 16777215",
        ),
    ] {
        assert_eq!(error.unwrap().kind(), ErrorKind::InvalidValue);
        assert_eq!(error.unwrap().to_string(), message);
    }
}

#[test]
fn to_bits_of_several_words_is_unsigned_and_in_memory_order() {
    assert_eq!(Bgra8::new(1, 2, 3, 4).to_bits(), [3, 2, 1, 4]);
    assert_eq!(Rg8Snorm::new(-1, 1).to_bits(), [0xFF_u8, 1]);
    assert_eq!(Rg32F::new(1.0, -2.0).to_bits(), [0x3F80_0000, 0xC000_0000]);
    assert_eq!(R32F::from_bits(0x3F80_0000).r(), 1.0);
    assert_eq!(
        Depth32FStencil8::new(0.5, 200).to_bits(),
        [0x3F00_0000, 200]
    );
}
