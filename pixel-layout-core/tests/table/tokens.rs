//! Values, names and aliases of the GL tokens.

use core::fmt::{Debug, Display};
use core::str::FromStr;
use pixel_layout_core::__private::nearest;
use pixel_layout_core::{Error, ErrorKind, Format, Type};

/// Value, name, and the suffixes under which `gl.xml` has the same value.
const FORMATS: &str = "
    1900 COLOR_INDEX
    1901 STENCIL_INDEX OES
    1902 DEPTH_COMPONENT
    84F9 DEPTH_STENCIL EXT OES NV
    1903 RED EXT NV
    1904 GREEN NV
    1905 BLUE NV
    1906 ALPHA
    8227 RG EXT
    1907 RGB
    80E0 BGR EXT
    1908 RGBA
    80E1 BGRA EXT IMG
    8000 ABGR_EXT
    800C CMYK_EXT
    800D CMYKA_EXT
    1909 LUMINANCE
    190A LUMINANCE_ALPHA
    8D94 RED_INTEGER EXT
    8D95 GREEN_INTEGER EXT
    8D96 BLUE_INTEGER EXT
    8D97 ALPHA_INTEGER EXT
    8228 RG_INTEGER
    8D98 RGB_INTEGER EXT
    8D9A BGR_INTEGER EXT
    8D99 RGBA_INTEGER EXT
    8D9B BGRA_INTEGER EXT";

const TYPES: &str = "
    1400 BYTE
    1401 UNSIGNED_BYTE
    1402 SHORT
    1403 UNSIGNED_SHORT
    1404 INT
    1405 UNSIGNED_INT
    1406 FLOAT
    140B HALF_FLOAT ARB NV OES
    1A00 BITMAP
    8032 UNSIGNED_BYTE_3_3_2 EXT
    8362 UNSIGNED_BYTE_2_3_3_REV EXT
    8363 UNSIGNED_SHORT_5_6_5 EXT
    8364 UNSIGNED_SHORT_5_6_5_REV EXT
    8033 UNSIGNED_SHORT_4_4_4_4 EXT
    8365 UNSIGNED_SHORT_4_4_4_4_REV EXT IMG
    8034 UNSIGNED_SHORT_5_5_5_1 EXT
    8366 UNSIGNED_SHORT_1_5_5_5_REV EXT
    8035 UNSIGNED_INT_8_8_8_8 EXT
    8367 UNSIGNED_INT_8_8_8_8_REV EXT
    8036 UNSIGNED_INT_10_10_10_2 EXT
    8368 UNSIGNED_INT_2_10_10_10_REV EXT
    8C3B UNSIGNED_INT_10F_11F_11F_REV EXT APPLE
    8C3E UNSIGNED_INT_5_9_9_9_REV EXT APPLE
    84FA UNSIGNED_INT_24_8 EXT OES NV
    8DAD FLOAT_32_UNSIGNED_INT_24_8_REV NV";

const HALF_FLOAT_OES: u32 = 0x8D61;

fn rows(list: &str) -> impl Iterator<Item = (u32, &str, Vec<&str>)> {
    list.trim().lines().map(|line| {
        let mut words = line.split_whitespace();
        let value = u32::from_str_radix(words.next().unwrap(), 16).unwrap();
        (value, words.next().unwrap(), words.collect())
    })
}

fn check_list<T>(list: &str, all: &[T])
where
    T: TryFrom<u32, Error = Error> + FromStr<Err = Error> + Into<u32>,
    T: Copy + PartialEq + Debug + Display,
{
    assert_eq!(rows(list).count(), all.len());
    for (value, name, suffixes) in rows(list) {
        let token = T::try_from(value).unwrap();
        assert!(all.contains(&token));
        assert_eq!((token.into(), token.to_string().as_str()), (value, name));

        let bare = name.trim_end_matches("_EXT");
        let variant = format!("{token:?}").to_uppercase();
        assert_eq!(variant, bare.replace('_', ""));
        for text in [
            name.to_owned(),
            bare.to_owned(),
            format!("GL_{name}"),
            format!(" gl_{}\n", name.to_lowercase()),
            format!("{value:#x}"),
            format!(" 0X{value:X} "),
            format!("{value}"),
        ] {
            assert_eq!(text.parse(), Ok(token), "{text}");
        }
        for suffix in ["EXT", "OES", "ARB", "NV", "IMG", "APPLE", "MESA"] {
            let alias = format!("GL_{name}_{suffix}");
            let expected = suffixes.contains(&suffix).then_some(token);
            assert_eq!(alias.parse().ok(), expected, "{alias}");
        }
    }
}

#[test]
fn every_format_has_its_value_name_and_aliases() {
    assert_eq!(Format::ALL.len(), 27);
    check_list(FORMATS, Format::ALL);
}

#[test]
fn every_type_has_its_value_name_and_aliases() {
    assert_eq!(Type::ALL.len(), 25);
    check_list(TYPES, Type::ALL);
}

#[test]
fn half_float_has_a_second_value_and_an_irregular_name() {
    assert_eq!(Type::try_from(HALF_FLOAT_OES), Ok(Type::HalfFloat));
    assert_eq!("GL_HALF_APPLE".parse(), Ok(Type::HalfFloat));
}

#[test]
fn no_other_value_is_a_token() {
    let values = || (0..=0x2_0000).chain([u32::MAX]);
    assert_eq!(values().flat_map(Format::try_from).count(), 27);
    assert_eq!(values().flat_map(Type::try_from).count(), 25 + 1);
}

#[test]
fn an_unknown_value_is_named_in_hex() {
    let error = Format::try_from(0x1401).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidEnum);
    assert_eq!(error.to_string(), "0x1401 is no pixel format");
    let error = "7".parse::<Type>().unwrap_err();
    assert_eq!(error.to_string(), "0x0007 is no pixel type");
}

#[test]
fn a_misspelt_name_gets_the_nearest() {
    for (text, nearest) in [
        ("RBG", "RGB"),
        ("RBGA", "RGBA"),
        ("gl_luminence", "LUMINANCE"),
        ("DEPTH_STENCIL_MESA", "DEPTH_STENCIL"),
        ("RGBA8", "RGBA"),
        ("COLOUR_INDEX", "COLOR_INDEX"),
    ] {
        let error = text.parse::<Format>().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidEnum);
        let expected = format!("`{text}` is no pixel format; the nearest is {nearest}");
        assert_eq!(error.to_string(), expected);
    }
    assert_eq!(
        "UNSIGNED_SHORT_565"
            .parse::<Type>()
            .unwrap_err()
            .to_string(),
        "`UNSIGNED_SHORT_565` is no pixel type; the nearest is UNSIGNED_SHORT_5_6_5"
    );
}

#[test]
fn each_kind_of_slip_counts_as_one_edit() {
    // The first name is two edits away and would win a tie.
    for slip in ["abdc", "bacd", "abc", "bcd", "abcde", "zabcd", "abzd"] {
        let decoy = format!("{slip}__");
        assert_eq!(nearest(slip, &[&decoy, "abcd"]), 1, "{slip}");
        assert_eq!(nearest(slip, &["abcd", slip]), 1, "{slip}");
    }
}

#[test]
fn odd_text_is_an_error_with_a_short_message() {
    let (long, accented) = ("A".repeat(100_000), format!("a{}", "é".repeat(40)));
    for text in [
        "",
        " ",
        "GL_",
        "0x",
        "0x100001907",
        "-1",
        "é",
        "Gé",
        "RGB A",
        &long,
        &accented,
    ] {
        let error = text.parse::<Format>().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidEnum);
        let message = error.to_string();
        let start: String = text.trim().chars().take(20).collect();
        assert!(message.starts_with(&format!("`{start}")), "{message}");
        assert!(message.len() < 120, "{message}");
    }
}
