//! The text form: fields and suffixes.

use crate::samples::{gl, many_layouts};
use pixel_layout_core::{ByteOrder, Channel::*, Encoding::*, ErrorKind, Format, PixelLayout, Type};

pub fn parse(text: &str) -> PixelLayout {
    text.parse()
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn every_named_layout_prints_and_parses_to_itself() {
    for layout in many_layouts()
        .into_iter()
        .flat_map(|l| [l, l.with_srgb(true)])
    {
        assert_eq!(layout.to_string().parse(), Ok(layout));
    }
}

#[test]
fn words_stand_in_memory_order_and_fields_from_the_top() {
    #[rustfmt::skip]
    let cases: [(_, _, &[_]); _] = [
        ("r16, g16 snorm", (32, 16), &[(Red, Snorm, 0, 16), (Green, Snorm, 16, 16)]),
        ("x8 d24", (32, 32), &[(Depth, Unorm, 0, 24)]),
        ("x3 s5 d16 x8", (32, 32), &[(Depth, Unorm, 8, 16), (Stencil, Uint, 24, 5)]),
        ("s8 x8, d16 float", (32, 16), &[(Depth, Float, 16, 16), (Stencil, Uint, 8, 8)]),
        ("i8", (8, 8), &[(Index, Uint, 0, 8)]),
        ("s16 sint", (16, 16), &[(Stencil, Sint, 0, 16)]),
        ("g32 float", (32, 32), &[(Green, Float, 0, 32)]),
        ("b6 g5:snorm r5:snorm", (16, 16), &[(Red, Snorm, 0, 5), (Green, Snorm, 5, 5), (Blue, Unorm, 10, 6)]),
        ("a5:unorm r11:ufloat g16 float", (32, 32), &[(Red, UnsignedFloat, 16, 11), (Green, Float, 0, 16), (Alpha, Unorm, 27, 5)]),
        ("r3:sint g5 uint", (8, 8), &[(Red, Sint, 5, 3), (Green, Uint, 0, 5)]),
        ("x4 l12 snorm", (16, 16), &[(Luminance, Snorm, 0, 12)]),
        ("l3 a1", (4, 4), &[(Luminance, Unorm, 1, 3), (Alpha, Unorm, 0, 1)]),
        ("l31", (31, 31), &[(Luminance, Unorm, 0, 31)]),
    ];
    for (text, sizes, expected) in cases {
        let layout = parse(text);
        let fields = layout
            .fields()
            .iter()
            .map(|f| (f.channel(), f.encoding(), f.offset(), f.bits()));
        assert_eq!(Vec::from_iter(fields), expected, "{text}");
        assert_eq!(
            (layout.bits_per_pixel(), layout.word_bits()),
            sizes,
            "{text}"
        );
        assert_eq!(layout.byte_order(), ByteOrder::Little, "{text}");
    }
    assert_eq!(
        parse("r8, g8, b8, a8"),
        gl(Format::Rgba, Type::UnsignedByte)
    );
}

#[test]
fn a_field_prints_its_encoding_only_where_it_differs() {
    for (text, printed) in [
        ("b6:unorm g5 r5 snorm", "b6 g5:snorm r5:snorm unorm"),
        ("r16:float, g16:legacy-snorm", "r16, g16:legacy snorm float"),
        ("r4:snorm g4:snorm", "r4 g4 snorm"),
        ("d32:float, s8:uint x24", "d32, s8 x24 float"),
        ("e5 b9 g9 r9", "e5 b9 g9 r9 ufloat"),
    ] {
        assert_eq!(parse(text).to_string(), printed);
        assert_eq!(parse(printed), parse(text));
    }
}

#[test]
fn case_spaces_and_the_order_of_suffixes_do_not_matter() {
    for text in [
        "R16,G16:LEGACY SNORM UNORM SRGB BIG-ENDIAN",
        "\t r16 ,\r\n g16 : legacy   snorm big endian srgb ",
        "r16:unorm, g16 big_endian legacy_snorm sRGB",
    ] {
        assert_eq!(
            parse(text).to_string(),
            "r16, g16:legacy snorm unorm sRGB big-endian"
        );
    }
    assert_eq!(
        parse("r5 g6 b5 native-endian"),
        gl(Format::Rgb, Type::UnsignedShort565)
    );
}

#[test]
fn a_mistake_gets_its_place_and_cause() {
    #[rustfmt::skip]
    let cases = [
        (" ", "the text is empty"),
        ("r8, g8 snrom", "`snrom` at column 8 is no field, encoding or byte order; the nearest is `snorm`"),
        ("l16 bigendian", "`bigendian` at column 5 is no field, encoding or byte order; the nearest is `big-endian`"),
        ("l16 BE", "`BE` at column 5 is no field, encoding or byte order; the nearest is `big-endian`"),
        ("X1R5G5B5", "`X1R5G5B5` runs its fields together; spaces part those of a word"),
        ("r8 unorm_and_then_some", "`unorm_and_then…` at column 4 is no field"),
        ("r16:flaot", "`flaot` at column 5 is no encoding; the nearest is `float`"),
        ("r16:", "`:` at column 4 needs an encoding"),
        ("x8:snorm r8", "`:` at column 3 is out of place"),
        ("r5 g6b5", "`g6b5` at column 4 is out of place"),
        ("r8, g8,", "`,` at column 7 needs a field after it"),
        ("r8,, g8", "`,` at column 3 needs a field after it"),
        ("r8 snorm g8", "`g8` at column 10 is a field after a name or suffix"),
        ("r8 snorm uint", "`uint` at column 10 is one too many"),
        ("r4 q4", "`q4` at column 4 is no field"),
        ("r0 g8", "`r0` at column 1 needs a width from 1 to 32"),
        ("r4294967304", "`r4294967304` at column 1 needs a width from 1 to 32"),
        ("r8 x264", "`x264` at column 4 needs a width from 1 to 63"),
        ("x8", "a pixel has one to five channels, not 0"),
        ("c1 m1 y1 k1 a1 r3", "`r3` at column 16 is a sixth channel"),
        ("r5, g6, b5", "the word that begins with `g6` at column 5 has 6 bits, but the first has 5"),
        ("r4, g4", "a pixel of several words has two to five of 8, 16 or 32 bits, not 8 bits in words of 4"),
        ("r8, x8, x8, x8, x8, x8", "a pixel of several words has two to five of 8, 16 or 32 bits, not 48 bits"),
        ("r16 g16 b16", "a word has 1 to 32 bits or 64, not 48"),
        ("r4 g8 R4", "`R4` at column 7 cannot go with `r4` at column 1: a channel stands only once"),
        ("l4 r4", "`r4` at column 4 cannot go with `l4` at column 1: a pixel holds RGB, grey or ink"),
        ("i4 a4", "`a4` at column 4 cannot go with `i4` at column 1"),
        ("r4 g4:uint", "`g4` at column 4 cannot go with `r4` at column 1: integers mix only with integers"),
        ("c8", "the pixel has 1 of the inks"),
        ("y8, a8", "the pixel has 1 of the inks c, m, y and k, but needs all four; grey is `l`"),
        ("a1 r15 snorm", "`a1` at column 1 cannot be `snorm` with a width of 1"),
        ("r8 float", "`r8` at column 1 cannot be `float` with a width of 8: a float has 16 or 32 bits"),
        ("r16 ufloat", "`r16` at column 1 cannot be `ufloat` with a width of 16"),
        ("i8 unorm", "`i8` at column 1 cannot be `unorm`"),
        ("d24 s8 uint", "`d24` at column 1 cannot be `uint`"),
        ("d24:unorm s8 sint", "`s8` at column 11 cannot be `sint` with a width of 8: stencil beside depth is `uint`"),
        ("l8 uint", "`l8` at column 1 cannot be `uint` with a width of 8: integer colour has only r, g, b and a"),
        ("e5 r9 g9 b9", "`r9` at column 4 cannot be `ufloat` with a width of 9: only `e5 b9 g9 r9` shares an exponent"),
        ("e5 b9 g9 r9 unorm", "`e5` at column 1 is a shared exponent"),
        ("d16 srgb", "`srgb` at column 5 marks only colour, and this is depth"),
        ("l12 little-endian", "`little-endian` at column 5 does not apply to a bit stream"),
    ];
    for (text, start) in cases {
        let message = PixelLayout::from_name(text).expect_err(text).to_string();
        assert!(message.starts_with(start), "{text}: {message}");
    }
}

#[test]
fn text_of_over_256_bytes_is_refused() {
    assert_eq!(parse(&format!("{:256}", "l8")), parse("l8"));
    let error = PixelLayout::from_name(&format!("{:257}", "l8")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidValue);
    assert_eq!(
        error.to_string(),
        "the text of a layout has at most 256 bytes, not 257"
    );
}

#[test]
fn any_short_text_is_an_error_on_one_line_or_reads_back() {
    let pieces = [
        "r8", "x1", "s", "e5", "7", " ", ",", ":", "snorm", "é", "\0", "\n", "Rgb8",
    ];
    let count = pieces.len();
    for n in 0..count.pow(4) {
        let text = [0, 1, 2, 3]
            .map(|digit| pieces[n / count.pow(digit) % count])
            .concat();
        match PixelLayout::from_name(&text) {
            Ok(layout) => assert_eq!(parse(&layout.to_string()), layout),
            // Finding the nearest name is too slow to do for all.
            Err(error) if error.kind() == ErrorKind::InvalidEnum && n % 50 != 0 => {}
            Err(error) => assert!(!error.to_string().contains(char::is_control), "{text:?}"),
        }
    }
}
