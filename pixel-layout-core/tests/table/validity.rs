//! Which of the 675 pairs each profile takes, and GL's error for the rest.

use crate::samples::all_pairs;
use pixel_layout_core::{Format, PixelLayout, Profile, Type};

const VALID: u32 = 0;
const ENUM: u32 = 0x0500;
const OPERATION: u32 = 0x0502;

/// The columns of `DESKTOP`.
const TYPE_GROUPS: [&str; 7] = [
    "BYTE UNSIGNED_BYTE SHORT UNSIGNED_SHORT INT UNSIGNED_INT",
    "HALF_FLOAT FLOAT",
    "BITMAP",
    "UNSIGNED_BYTE_3_3_2 UNSIGNED_BYTE_2_3_3_REV UNSIGNED_SHORT_5_6_5 UNSIGNED_SHORT_5_6_5_REV",
    "UNSIGNED_SHORT_4_4_4_4 UNSIGNED_SHORT_4_4_4_4_REV UNSIGNED_SHORT_5_5_5_1
     UNSIGNED_SHORT_1_5_5_5_REV UNSIGNED_INT_8_8_8_8 UNSIGNED_INT_8_8_8_8_REV
     UNSIGNED_INT_10_10_10_2 UNSIGNED_INT_2_10_10_10_REV",
    "UNSIGNED_INT_10F_11F_11F_REV UNSIGNED_INT_5_9_9_9_REV",
    "UNSIGNED_INT_24_8 FLOAT_32_UNSIGNED_INT_24_8_REV",
];

/// `+` is valid, `E` is `INVALID_ENUM` and `O` is `INVALID_OPERATION`.
#[rustfmt::skip]
const DESKTOP: [(&str, &str); 9] = [
    ("+++OOOO", "COLOR_INDEX STENCIL_INDEX"),
    ("++EOOOO", "DEPTH_COMPONENT RED GREEN BLUE ALPHA RG BGR LUMINANCE LUMINANCE_ALPHA CMYKA_EXT"),
    ("EEEEEE+", "DEPTH_STENCIL"),
    ("++E+O+O", "RGB"),
    ("++EO+OO", "RGBA BGRA ABGR_EXT CMYK_EXT"),
    ("+OEOOOO", "RED_INTEGER GREEN_INTEGER BLUE_INTEGER ALPHA_INTEGER"),
    ("+OEOOOO", "RG_INTEGER BGR_INTEGER"),
    ("+OE+OOO", "RGB_INTEGER"),
    ("+OEO+OO", "RGBA_INTEGER BGRA_INTEGER"),
];

const NOT_IN_CORE: &str =
    "BITMAP COLOR_INDEX ALPHA ALPHA_INTEGER LUMINANCE LUMINANCE_ALPHA ABGR_EXT CMYK_EXT CMYKA_EXT";

/// Each format of a row goes with each of its types. ES 2.0 has the first three rows.
#[rustfmt::skip]
const ES: [(&str, &str); 9] = [
    ("RGBA RGB LUMINANCE LUMINANCE_ALPHA ALPHA", "UNSIGNED_BYTE"),
    ("RGBA", "UNSIGNED_SHORT_4_4_4_4 UNSIGNED_SHORT_5_5_5_1"),
    ("RGB", "UNSIGNED_SHORT_5_6_5"),
    ("RGBA RGB RG RED", "UNSIGNED_BYTE BYTE HALF_FLOAT FLOAT"),
    ("RGBA RGBA_INTEGER", "UNSIGNED_INT_2_10_10_10_REV"),
    ("RGB", TYPE_GROUPS[5]),
    ("RGBA_INTEGER RGB_INTEGER RG_INTEGER RED_INTEGER", TYPE_GROUPS[0]),
    ("DEPTH_COMPONENT", "UNSIGNED_SHORT UNSIGNED_INT FLOAT"),
    ("DEPTH_STENCIL", TYPE_GROUPS[6]),
];

fn lists(list: &str, name: &str) -> bool {
    list.split_whitespace().any(|word| word == name)
}

fn compatibility(format: &str, ty: &str) -> u32 {
    let column = TYPE_GROUPS.iter().position(|group| lists(group, ty));
    let (row, _) = DESKTOP.iter().find(|row| lists(row.1, format)).unwrap();
    match row.as_bytes()[column.unwrap()] {
        b'+' => VALID,
        b'E' => ENUM,
        _ => OPERATION,
    }
}

fn es(rows: &[(&str, &str)], format: &str, ty: &str) -> u32 {
    let any = |test: &dyn Fn(&(&str, &str)) -> bool| rows.iter().any(test);
    if any(&|row| lists(row.0, format) && lists(row.1, ty)) {
        VALID
    } else if any(&|row| lists(row.0, format)) && any(&|row| lists(row.1, ty)) {
        OPERATION
    } else {
        ENUM
    }
}

/// Compares every pair, and counts the valid, `ENUM` and `OPERATION` ones.
fn check_matrix(profile: Profile, expected: impl Fn(&str, &str) -> u32) -> [usize; 3] {
    let mut codes = Vec::new();
    for (format, ty) in all_pairs() {
        let code = profile
            .check(format, ty)
            .err()
            .map_or(VALID, |e| e.gl_code());
        assert_eq!(code, expected(format.name(), ty.name()), "{format} {ty}");
        codes.push(code);
    }
    assert_eq!(codes.len(), 675);
    [VALID, ENUM, OPERATION].map(|code| codes.iter().filter(|&&c| c == code).count())
}

#[test]
fn compatibility_takes_252_pairs() {
    assert_eq!(
        check_matrix(Profile::Compatibility, compatibility),
        [252, 47, 376]
    );
}

#[test]
fn core_takes_172_pairs() {
    let core = |format: &str, ty: &str| {
        if lists(NOT_IN_CORE, format) || lists(NOT_IN_CORE, ty) {
            ENUM
        } else {
            compatibility(format, ty)
        }
    };
    assert_eq!(check_matrix(Profile::Core, core)[0], 172);
}

#[test]
fn es3_takes_55_pairs() {
    assert_eq!(check_matrix(Profile::Es3, |f, t| es(&ES, f, t))[0], 55);
}

#[test]
fn es2_takes_8_pairs() {
    assert_eq!(check_matrix(Profile::Es2, |f, t| es(&ES[..3], f, t))[0], 8);
}

#[test]
fn from_gl_follows_the_default_profile() {
    assert_eq!(Profile::default(), Profile::Compatibility);
    for (format, ty) in all_pairs() {
        let result = PixelLayout::from_gl(format, ty).map(drop);
        assert_eq!(result, Profile::Compatibility.check(format, ty));
    }
}

#[test]
fn a_refused_pair_is_told_why() {
    use {Format::*, Profile::*, Type::*};
    #[rustfmt::skip]
    let cases = [
        (Core, Luminance, Bitmap, "the core profile has no format LUMINANCE"),
        (Es2, Rgb, Float, "OpenGL ES 2.0 has no type FLOAT"),
        (Es3, Rgba, Short, "OpenGL ES 3.0 does not take RGBA as SHORT"),
        (Compatibility, DepthStencil, Bitmap, "BITMAP holds a colour index or a stencil index, not DEPTH_STENCIL"),
        (Core, Rg, UnsignedInt248, "UNSIGNED_INT_24_8 packs depth and stencil, not RG"),
        (Core, DepthStencil, Float, "DEPTH_STENCIL needs a type that packs depth and stencil, not FLOAT"),
        (Core, RedInteger, HalfFloat, "RED_INTEGER holds integers, but HALF_FLOAT is floating-point"),
        (Core, Rgba, UnsignedShort565, "UNSIGNED_SHORT_5_6_5 packs 3 components, but RGBA has 4"),
        (Core, Rgba, UnsignedInt5999Rev, "UNSIGNED_INT_5_9_9_9_REV packs 3 components, but RGBA has 4"),
        (Core, Bgr, UnsignedByte332, "UNSIGNED_BYTE_3_3_2 packs red, green and blue in that order; BGR takes no packed type"),
    ];
    for (profile, format, ty, message) in cases {
        assert_eq!(profile.check(format, ty).unwrap_err().to_string(), message);
    }
    assert_eq!(Compatibility.to_string(), "the compatibility profile");
}
