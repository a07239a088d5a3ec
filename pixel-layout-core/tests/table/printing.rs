//! Layouts as text.

use crate::samples::{bits, gl};
use pixel_layout_core::{ByteOrder, Class, Format::*, PixelLayout, SignedRule, Type::*};

#[test]
fn display_lists_words_in_memory_order_and_fields_from_the_top() {
    #[rustfmt::skip]
    let cases = [
        (gl(Rgb, UnsignedShort565Rev), "b5 g6 r5 unorm"),
        (gl(Bgra, Byte), "b8, g8, r8, a8 snorm"),
        (gl(Red, Short).with_signed_rule(SignedRule::Legacy), "r16 legacy snorm"),
        (gl(Cmyka, HalfFloat), "c16, m16, y16, k16, a16 float"),
        (gl(RgInteger, Int), "r32, g32 sint"),
        (gl(ColorIndex, Bitmap), "i1 uint"),
        (gl(Rgb, UnsignedInt10F11F11FRev), "b10 g11 r11 ufloat"),
        (gl(Rgb, UnsignedInt5999Rev), "e5 b9 g9 r9 ufloat"),
        (gl(DepthStencil, Float32UnsignedInt248Rev), "d32, x24 s8 float"),
        (gl(LuminanceAlpha, UnsignedByte).with_srgb(true), "l8, a8 unorm sRGB"),
        (bits("x1 x1 r4 x2"), "x2 r4 x2 unorm"),
    ];
    for (layout, text) in cases {
        assert_eq!(layout.with_byte_order(ByteOrder::Little).to_string(), text);
    }
}

#[test]
fn big_endian_words_are_said_to_be() {
    let big = |layout: PixelLayout| layout.with_byte_order(ByteOrder::Big);
    assert_eq!(
        big(bits("r5 g6 b5")).to_string(),
        "r5 g6 b5 unorm big-endian"
    );
    assert_eq!(
        format!("{:?}", big(bits("r4 g4"))),
        "PixelLayout(r4 g4 unorm)"
    );
}

#[test]
fn a_diagram_has_a_letter_for_each_bit() {
    #[rustfmt::skip]
    let cases = [
        (gl(Rgb, UnsignedByte233Rev), "bbgggrrr"),
        (gl(Rgba, UnsignedShort5551), "rrrrrgggggbbbbba"),
        (gl(Bgra, UnsignedShort1555Rev).swapped(), "arrrrrgggggbbbbb"),
        (gl(Bgr, UnsignedByte), "bbbbbbbb gggggggg rrrrrrrr"),
        (gl(Rgb, UnsignedInt5999Rev), "eeeeebbbbbbbbbgggggggggrrrrrrrrr"),
        (gl(DepthStencil, UnsignedInt248), "ddddddddddddddddddddddddssssssss"),
        (gl(StencilIndex, Bitmap), "s"),
        (bits("x1 b5 g5 r5"), "xbbbbbgggggrrrrr"),
    ];
    for (layout, diagram) in cases {
        assert_eq!(layout.diagram().to_string(), diagram);
    }
}

#[test]
fn classes_print_in_words() {
    use Class::*;
    assert_eq!(
        [
            Color,
            IntegerColor,
            ColorIndex,
            Depth,
            Stencil,
            DepthStencil
        ]
        .map(|c| c.to_string()),
        [
            "colour",
            "integer colour",
            "colour index",
            "depth",
            "stencil",
            "depth-stencil"
        ]
    );
}
