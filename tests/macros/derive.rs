//! The structs that the derive takes.

use bytemuck::{Pod, Zeroable, bytes_of};
use pixel_layout::formats::*;
use pixel_layout::half::f16;
use pixel_layout::prelude::*;
use std::marker::PhantomData;

macro_rules! derived {
    ($(#[$attribute:meta])* struct $($rest:tt)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable, PixelFormat)]
        $(#[$attribute])*
        #[repr(C)]
        struct $($rest)*
    };
}

#[test]
fn a_newtype_gets_the_same_methods() {
    #[derive(Clone, Copy, Pod, Zeroable, PixelFormat)]
    #[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB")]
    #[repr(transparent)]
    struct Lcd(u16);

    const RED: Lcd = Lcd::new(31, 0, 0);
    assert_eq!(
        (RED.0, RED.with_b(1).to_bits(), Lcd(0x07E0).g()),
        (0xF800, 0xF801, 63)
    );
}

#[test]
fn named_fields_and_accessors_agree() {
    derived! {
        #[pixel_format(type = "UNSIGNED_BYTE", format = "BGRA")]
        struct Screen { pub b: u8, pub g: u8, pub r: u8, pub a: u8 }
    }
    let mut pixel = Screen::new(1, 2, 3, 4);
    assert_eq!(
        pixel,
        Screen {
            r: 1,
            g: 2,
            b: 3,
            a: 4
        }
    );
    pixel.r = 9;
    assert_eq!((pixel.r(), pixel.convert()), (9, Rgba8::new(9, 2, 3, 4)));
}

#[test]
fn fields_may_be_arrays_tuples_aliases_or_markers() {
    type Half = f16;
    const COLORS: usize = 3;
    derived! { #[pixel_format(type = "FLOAT", format = "RGBA")] struct Split { rgb: [f32; 3], alpha: f32 } }
    derived! { #[pixel_format(type = "SHORT", format = "RG")] struct Tuple(i16, core::primitive::i16); }
    derived! { #[pixel_format(type = "HALF_FLOAT", format = "RG")] struct Aliased { r: Half, g: Half } }
    derived! { #[pixel_format(type = "UNSIGNED_BYTE", format = "BGR")] struct Counted([u8; COLORS]); }
    derived! { #[pixel_format(bits = "l8")] struct Marked(u8, PhantomData<f64>); }

    assert_eq!(
        Split::new(1.0, 2.0, 3.0, 4.0),
        Split {
            rgb: [1.0, 2.0, 3.0],
            alpha: 4.0
        }
    );
    assert_eq!(Tuple::new(-1, 2), Tuple(-1, 2));
    assert_eq!(
        Aliased::pack([0.0, 1.0, 0.0, 0.0]),
        Aliased {
            r: f16::ZERO,
            g: f16::ONE
        }
    );
    assert_eq!(Counted::new(1, 2, 3), Counted([3, 2, 1]));
    assert_eq!(Marked::new(7), Marked(7, PhantomData));
}

#[test]
fn names_that_claim_no_other_channel_are_free() {
    derived! { #[pixel_format(type = "BYTE", format = "RGB")] struct Normal { x: i8, y: i8, z: i8 } }
    derived! { #[pixel_format(type = "UNSIGNED_BYTE", format = "RED")] struct Glyph { alpha: u8 } }
    derived! { #[pixel_format(type = "UNSIGNED_BYTE", format = "LUMINANCE_ALPHA")] struct Grey { y: u8, a: u8 } }
    assert_eq!(
        (
            Normal::new(1, 2, 3).y,
            Glyph::new(4).alpha,
            Grey::new(5, 6).y
        ),
        (2, 4, 5)
    );
}

#[test]
fn with_endian_a_word_may_be_stored_as_bytes() {
    derived! { #[pixel_format(bits = "r5 g6 b5", endian = "big")] struct Spi([u8; 2]); }
    derived! { #[pixel_format(type = "FLOAT", format = "RED", endian = "big")] struct Fits(u32); }
    derived! {
        #[pixel_format(bits = "x8 r8 g8 b8", endian = "little")]
        struct Xrgb { b: u8, g: u8, r: u8, a: u8 }
    }
    assert_eq!(Spi::new(31, 0, 1), Spi([0xF8, 0x01]));
    assert_eq!(bytes_of(&Fits::new(1.0)), [0x3F, 0x80, 0, 0]);
    assert_eq!(
        Xrgb::new(1, 2, 3),
        Xrgb {
            r: 1,
            g: 2,
            b: 3,
            a: 0
        }
    );
}

#[test]
fn depth_and_stencil_may_have_a_word_each() {
    derived! {
        #[pixel_format(type = "FLOAT_32_UNSIGNED_INT_24_8_REV", format = "DEPTH_STENCIL")]
        struct Texel { depth: f32, stencil: u32 }
    }
    assert_eq!(
        Texel::new(0.5, 200),
        Texel {
            depth: 0.5,
            stencil: 200
        }
    );
}
