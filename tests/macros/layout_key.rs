//! Types that the key `layout` names, with any fields.

use bytemuck::{Pod, Zeroable, bytes_of};
use pixel_layout::half::f16;
use pixel_layout::{PixelFormat, PixelLayout, formats::*, pixel_format};
use std::panic::catch_unwind;

#[pixel_format(layout = "b6 g5:snorm r5:snorm")]
struct Bump;

#[test]
fn the_key_means_what_the_text_does_at_run_time() {
    macro_rules! check {
        ($($text:literal)*) => {$({
            #[pixel_format(layout = $text)]
            struct Pixel;
            assert_eq!(Ok(Pixel::LAYOUT), $text.parse());
            assert_eq!(8 * size_of::<Pixel>(), Pixel::LAYOUT.bits_per_pixel() as usize);
        })*};
    }
    check!(
        "r8, g8, b8, a8 sRGB" "r16, g16 snorm big-endian" "x8 d24" "i8" "g32 float" "r7 g9 b8 sint"
        "c8, m8, y8, k8, a8" "e5 b9 g9 r9" "x24 s8, d32 float" "r32:float g21 b11:ufloat"
        "VK_FORMAT_B5G6R5_UNORM_PACK16" "DXGI_FORMAT_R16G16_FLOAT" "V4L2_PIX_FMT_BGR666" "gray10be" "Rgba32F"
    );
}

#[test]
fn endian_and_signed_go_with_it() {
    #[pixel_format(layout = "r5 g6 b5", endian = "big")]
    struct Big;
    #[pixel_format(layout = "r5 g6 b5", endian = "native")]
    struct Native;
    #[pixel_format(layout = "r8 g8:snorm", signed = "legacy")]
    struct Legacy;
    assert_eq!(bytes_of(&Big::new(31, 0, 0)), [0xF8, 0]);
    assert_eq!(Native::LAYOUT, Rgb565::LAYOUT);
    assert_eq!(Ok(Legacy::LAYOUT), "r8 g8:legacy snorm".parse());
}

#[test]
fn signed_accessors_extend_the_sign() {
    let signed = |code: u16| code as i8 - if code >= 16 { 32 } else { 0 };
    for bits in 0..=u16::MAX {
        let pixel = Bump::from_bits(bits);
        let channels = (
            signed(bits & 31),
            signed(bits >> 5 & 31),
            (bits >> 10) as u8,
        );
        assert_eq!((pixel.r(), pixel.g(), pixel.b()), channels);
        assert_eq!(Bump::try_new(channels.0, channels.1, channels.2), Ok(pixel));
    }
    assert_eq!(bytes_of(&Bump::new(15, -15, 63)), [0x2F, 0xFE]);
    assert_eq!(
        format!("{:?}", Bump::new(-16, 1, 2)),
        "Bump { r: -16, g: 1, b: 2 }"
    );

    #[pixel_format(layout = "a1 g11 r20 sint big-endian")]
    struct Wide;
    let (r, g, a): (i32, i16, i8) = (-524_288, -1, -1);
    let pixel = Wide::new(r, g, a);
    assert_eq!(bytes_of(&pixel), [0xFF, 0xF8, 0, 0]);
    assert_eq!((pixel.r(), pixel.g(), pixel.a()), (r, g, a));
}

#[test]
fn signed_accessors_check_their_range() {
    for value in [16, -17, i8::MIN] {
        let message = Bump::try_new(0, value, 0).unwrap_err().to_string();
        assert_eq!(
            message,
            format!("`g` is {value}, but its field holds -16 to 15")
        );
    }
    let outcome = catch_unwind(|| Bump::default().with_g(-17));
    let outcome = outcome.map_err(|panic| *panic.downcast::<&str>().unwrap());
    if cfg!(debug_assertions) {
        assert_eq!(
            outcome,
            Err("`g` is out of range: its field holds -16 to 15")
        );
    } else {
        assert_eq!(outcome, Ok(Bump::from_bits(15 << 5)));
    }
}

#[test]
fn floats_lie_anywhere_in_a_word() {
    #[pixel_format(layout = "a5 r11:ufloat g16:float")]
    struct Mixed;
    let pixel = Mixed::new(1.0, f16::from_f32(-2.0), 31);
    assert_eq!(pixel.to_bits(), 31 << 27 | 15 << 22 | 0xC000);
    assert_eq!((pixel.r(), pixel.g().to_f32(), pixel.a()), (1.0, -2.0, 31));
    assert_eq!(pixel.with_g(f16::ZERO), pixel.with_g(f16::NEG_ZERO));
}

#[test]
fn padding_prints_wherever_equality_sees_it() {
    #[pixel_format(layout = "x4 r4, g4 x4 snorm")]
    struct Padded;
    let printed = format!("{:?}", Padded::from_bits([0x1F, 0x23]));
    assert_eq!(printed, "Padded { r: -1, g: 2, padding: 0x10 0x3 }");
}

#[test]
fn the_derive_takes_the_key_too() {
    #[derive(Clone, Copy, Pod, Zeroable, PixelFormat)]
    #[pixel_format(layout = "g8:snorm, r8:snorm, a8")]
    #[repr(C)]
    struct Normal {
        g: i8,
        r: i8,
        a: u8,
    }
    let Normal { g, r, a } = Normal::new(-1, 2, 3);
    assert_eq!((g, r, a), (2, -1, 3));
}

#[test]
fn bits_keeps_ignoring_commas() {
    #[expect(deprecated, reason = "this is the warning")]
    mod warned {
        #[pixel_layout::pixel_format(bits = "r8, g8, b8, a8")]
        pub struct Word;
    }
    assert_eq!(warned::Word::new(1, 2, 3, 4).to_bits(), 0x0102_0304);

    #[deny(deprecated)]
    mod quiet {
        #[pixel_layout::pixel_format(bits = "r5, g6, b5")]
        pub struct NoLayout;
        #[pixel_layout::pixel_format(bits = "r8, g8, b8, a8", endian = "big")]
        pub struct SameBytes;
    }
    assert_eq!(
        Ok(quiet::NoLayout::LAYOUT),
        PixelLayout::from_bit_list("r5 g6 b5")
    );
    assert!(quiet::SameBytes::LAYOUT.same_bytes_as(&Rgba8::LAYOUT));
}

#[test]
fn each_field_converts_by_its_own_encoding() {
    let (pixel, floats) = (Bump::new(15, -15, 63), [1.0, -1.0, 1.0, 1.0]);
    assert_eq!((pixel.unpack(), Bump::pack(floats)), (floats, pixel));
    let mut unpacked = [[0.0; 4]; 100];
    Bump::unpack_slice(&[pixel; 100], &mut unpacked).unwrap();
    assert_eq!(unpacked, [floats; 100]);
}
