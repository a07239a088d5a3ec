//! Layouts from lists of bit fields.

use crate::samples::{bits, gl};
use pixel_layout_core::{Channel, ErrorKind, Format, PixelLayout, Type};

#[test]
fn a_list_reads_from_the_top_bit_down() {
    use Channel::*;
    let check = |list, size, expected: &[(Channel, u32, u32)]| {
        let layout = bits(list);
        assert_eq!((layout.bits_per_pixel(), layout.word_bits()), (size, size));
        let fields = layout
            .fields()
            .iter()
            .map(|f| (f.channel(), f.offset(), f.bits()));
        assert_eq!(fields.collect::<Vec<_>>(), expected, "{list}");
    };
    check("a3 l5", 8, &[(Luminance, 0, 5), (Alpha, 5, 3)]);
    check(
        "x1 b5 g5 r5",
        16,
        &[(Red, 0, 5), (Green, 5, 5), (Blue, 10, 5)],
    );
    check(
        "r6 x2 g6 x2 b6 x2",
        24,
        &[(Red, 18, 6), (Green, 10, 6), (Blue, 2, 6)],
    );
    check("l3 a1", 4, &[(Luminance, 1, 3), (Alpha, 0, 1)]);
    check("r6 g6 b6", 18, &[(Red, 12, 6), (Green, 6, 6), (Blue, 0, 6)]);
    check("g32", 32, &[(Green, 0, 32)]);
    check("r32 a32", 64, &[(Red, 32, 32), (Alpha, 0, 32)]);
    check("a1 x63", 64, &[(Alpha, 63, 1)]);
}

#[test]
fn case_and_separators_do_not_matter() {
    for list in [
        "r5 g6 b5",
        "R5G6B5",
        "r5, g6, b5",
        "r5_g6_b5",
        "\tr5\r\ng6  b5 ",
    ] {
        assert_eq!(
            bits(list),
            gl(Format::Rgb, Type::UnsignedShort565),
            "{list}"
        );
    }
}

#[test]
fn a_bad_list_is_told_why() {
    let no_channel = "the list has no channel; it needs one of r, g, b, a, l";
    let mixed = "`l` stands for red, green and blue, so it cannot go with `r`, `g` or `b`";
    #[rustfmt::skip]
    let cases = [
        ("", no_channel),
        ("x8", no_channel),
        ("l4 r4", mixed),
        ("g4 l4", mixed),
        ("r1 g1 b1 a1 l4", mixed),
        ("b4 l4", mixed),
        ("r11 g11 b11", "the fields add up to 33 bits, but a word has at most 32, or 64"),
        ("r16 g16 b16", "the fields add up to 48 bits, but a word has at most 32, or 64"),
        ("r8 x63 x63 x63 x63 x4", "the fields add up to 264 bits, but a word has at most 32, or 64"),
        ("r4 g8 R4", "field `R` stands twice; only `x` may repeat"),
        ("r g8", "field `r` needs a width from 1 to 32, but has 0"),
        ("r33 x31", "field `r` needs a width from 1 to 32, but has 33"),
        ("x64", "field `x` needs a width from 1 to 63, but has 64"),
        ("d8", "`d` is no field; each is one of the letters r, g, b, a, l, x and a width"),
        ("565", "`5` is no field; each is one of the letters r, g, b, a, l, x and a width"),
    ];
    for (list, message) in cases {
        let error = PixelLayout::from_bit_list(list).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidValue);
        assert_eq!(error.to_string(), message, "{list}");
    }
}

#[test]
fn a_width_cannot_wrap_into_a_valid_one() {
    for list in ["r264", "r4294967304", "r8 x4294967296", "r8é"] {
        assert!(PixelLayout::from_bit_list(list).is_err(), "{list}");
    }
}

#[test]
fn no_channel_may_repeat() {
    for letter in "rgbal".chars() {
        let list = format!("{letter}1").repeat(8);
        let message = PixelLayout::from_bit_list(&list).unwrap_err().to_string();
        assert!(message.contains("stands twice"), "{list}: {message}");
    }
}
