//! What each key does.

use bytemuck::bytes_of;
use pixel_layout::formats::*;
use pixel_layout::prelude::*;

#[test]
fn tokens_are_taken_as_people_type_them() {
    #[pixel_format(format = "gl_bgra_ext", r#type = " Unsigned_Byte ")]
    struct Lax;
    #[pixel_format(type = "GL_HALF_FLOAT_OES")]
    #[pixel_format(format = "0x1908", profile = "ES3")]
    struct Split;
    assert_eq!(
        (Lax::LAYOUT, Split::LAYOUT),
        (Bgra8::LAYOUT, Rgba16F::LAYOUT)
    );
}

#[test]
fn endian_moves_the_bytes_and_not_the_number() {
    #[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB", endian = "big")]
    struct Big;
    #[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB", endian = "little")]
    struct Little;
    #[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB", endian = "native")]
    struct Native;

    let (big, little) = (Big::new(31, 0, 1), Little::new(31, 0, 1));
    assert_eq!((big.to_bits(), little.to_bits()), (0xF801, 0xF801));
    assert_eq!(
        [bytes_of(&big), bytes_of(&little)],
        [[0xF8, 0x01], [0x01, 0xF8]]
    );
    assert_eq!(bytes_of(&Native::new(31, 0, 1)), 0xF801_u16.to_ne_bytes());
    assert_eq!(big.convert::<Little>(), little);
    assert_eq!(Big::from_bits(0xF801), big);
}

#[test]
fn endian_swaps_each_word_and_keeps_their_order() {
    #[pixel_format(type = "SHORT", format = "RG", endian = "big")]
    struct Shorts;
    #[pixel_format(
        type = "FLOAT_32_UNSIGNED_INT_24_8_REV",
        format = "DEPTH_STENCIL",
        endian = "big"
    )]
    struct Mixed;

    assert_eq!(bytes_of(&Shorts::new(-2, 0x0102)), [0xFF, 0xFE, 1, 2]);
    assert_eq!(Shorts::new(-2, 0x0102).to_bits(), [0xFFFE, 0x0102]);
    assert_eq!(
        bytes_of(&Mixed::new(0.5, 200)),
        [0x3F, 0, 0, 0, 0, 0, 0, 200]
    );
}

#[test]
fn a_word_of_24_bits_takes_three_bytes() {
    #[pixel_format(bits = "r6 x2 g6 x2 b6 x2", endian = "big")]
    struct Big;
    #[pixel_format(bits = "a8 r5 g6 b5", endian = "little")]
    struct Little;
    #[pixel_format(bits = "r8 g8 b8")]
    struct Native;

    assert_eq!((size_of::<Big>(), align_of::<Big>()), (3, 1));
    assert_eq!(bytes_of(&Big::new(63, 1, 2)), [0xFC, 0x04, 0x08]);
    assert_eq!(Big::new(63, 1, 2).to_bits(), 0x00FC_0408_u32);
    assert_eq!(bytes_of(&Little::new(31, 0, 1, 0x80)), [0x01, 0xF8, 0x80]);
    assert_eq!(Little::from_bits(0xAA12_3456).to_bits(), 0x12_3456);
    let expected = if cfg!(target_endian = "big") {
        [1, 2, 3]
    } else {
        [3, 2, 1]
    };
    assert_eq!(bytes_of(&Native::new(1, 2, 3)), expected);
}

#[test]
fn bit_lists_fill_words_of_8_to_64_bits() {
    #[pixel_format(bits = "a4 l4")]
    struct Byte;
    #[pixel_format(bits = "l32")]
    struct Whole;
    #[pixel_format(bits = "x1 r21 g32 b10")]
    struct Wide;

    assert_eq!(Byte::new(1, 15).to_bits(), 0xF1_u8);
    assert_eq!(Whole::new(u32::MAX).unpack(), [1.0; 4]);
    let wide = Wide::new(0x1F_FFFF, 0x8000_0001, 3);
    assert_eq!(wide.to_bits(), 0x1F_FFFF_u64 << 42 | 0x8000_0001 << 10 | 3);
    assert_eq!(
        (wide.r(), wide.g(), wide.b()),
        (0x1F_FFFF_u32, 0x8000_0001_u32, 3_u16)
    );
}

#[test]
fn signed_picks_the_formula() {
    #[pixel_format(type = "BYTE", format = "RED", signed = "legacy")]
    struct Legacy;
    #[pixel_format(type = "BYTE", format = "RED", signed = "modern")]
    struct Modern;
    assert_eq!(Legacy::new(0).unpack()[0], 1.0 / 255.0);
    assert_eq!(Modern::new(0).unpack()[0], 0.0);
}

#[test]
fn a_profile_changes_nothing_in_a_pair_that_it_has() {
    #[pixel_format(type = "UNSIGNED_BYTE", format = "LUMINANCE", profile = "es2")]
    struct Es2;
    #[pixel_format(type = "UNSIGNED_BYTE", format = "BGRA", profile = "core")]
    struct Core;
    assert_eq!((Es2::LAYOUT, Core::LAYOUT), (L8::LAYOUT, Bgra8::LAYOUT));

    #[pixel_format(type = "UNSIGNED_BYTE", format = "LUMINANCE", profile = "webgl1")]
    struct WebGl1;
    #[pixel_format(type = "UNSIGNED_BYTE", format = "RED", profile = "webgl2")]
    struct WebGl2;
    assert_eq!((WebGl1::LAYOUT, WebGl2::LAYOUT), (L8::LAYOUT, R8::LAYOUT));
}

#[test]
fn without_accessors_the_names_are_the_users() {
    #[pixel_format(bits = "r5 g6 b5", accessors = false)]
    struct Own;
    impl Own {
        fn new() -> Self {
            Self(0xF800)
        }
        fn r(self) -> f32 {
            self.unpack()[0]
        }
    }
    assert_eq!(Own::new().r(), 1.0);
    assert_eq!(format!("{:?}", Own::new()), "Own { r: 31, g: 0, b: 0 }");
}

#[test]
fn crate_may_be_a_reexport() {
    mod engine {
        pub use pixel_layout as pixels;
    }
    #[pixel_format(bits = "r5 g6 b5", crate = "engine::pixels")]
    struct Pixel;
    assert_eq!(Pixel::LAYOUT, Rgb565::LAYOUT);
}
