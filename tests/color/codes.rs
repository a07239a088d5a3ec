//! The numbers of H.273, DXGI and Vulkan.

use pixel_layout::color::{ColorSpace, Curve, Primaries};
use pixel_layout::{Error, ErrorKind};

#[track_caller]
fn assert_names(result: Result<ColorSpace, Error>, kind: ErrorKind, name: &str) {
    let error = result.unwrap_err();
    assert!(
        error.kind() == kind && error.to_string().contains(name),
        "{error:?}"
    );
}

#[test]
fn h273_gives_the_named_spaces() {
    for (primaries, transfer, space) in [
        (1, 13, ColorSpace::SRGB),
        (12, 13, ColorSpace::DISPLAY_P3),
        (1, 1, ColorSpace::BT709),
        (9, 16, ColorSpace::HDR10),
        (9, 18, ColorSpace::HLG),
        (6, 6, ColorSpace::new(Primaries::Bt601_525, Curve::Bt1886)),
        (
            7,
            4,
            ColorSpace::new(Primaries::Bt601_525, Curve::Power(2.2)),
        ),
        (
            5,
            5,
            ColorSpace::new(Primaries::Bt601_625, Curve::Power(2.8)),
        ),
        (9, 14, ColorSpace::new(Primaries::Bt2020, Curve::Bt1886)),
        (9, 15, ColorSpace::new(Primaries::Bt2020, Curve::Bt1886)),
        (1, 8, ColorSpace::new(Primaries::Bt709, Curve::Linear)),
    ] {
        assert_eq!(ColorSpace::from_h273(primaries, transfer), Ok(space));
    }
}

#[test]
fn every_other_code_of_h273_is_refused_by_name_or_number() {
    for code in 0..=u8::MAX {
        let (primaries, curve) = (
            ColorSpace::from_h273(code, 1),
            ColorSpace::from_h273(1, code),
        );
        match code {
            1 | 4..=12 | 22 => assert!(primaries.is_ok()),
            2 => assert_names(primaries, ErrorKind::InvalidValue, "unspecified"),
            _ => assert_names(
                primaries,
                ErrorKind::InvalidEnum,
                &format!("primaries code {code} "),
            ),
        }
        match code {
            1 | 4..=6 | 8 | 13..=16 | 18 => assert!(curve.is_ok()),
            2 => assert_names(curve, ErrorKind::InvalidValue, "unspecified"),
            7 => assert_names(curve, ErrorKind::Unsupported, "240M"),
            9 | 10 => assert_names(curve, ErrorKind::Unsupported, "logarithmic"),
            11 => assert_names(curve, ErrorKind::Unsupported, "xvYCC"),
            12 => assert_names(curve, ErrorKind::Unsupported, "BT.1361"),
            17 => assert_names(curve, ErrorKind::Unsupported, "ST 428"),
            _ => assert_names(
                curve,
                ErrorKind::InvalidEnum,
                &format!("characteristics code {code} "),
            ),
        }
    }
}

/// `DXGI_COLOR_SPACE_TYPE`, from 0 on.
const DXGI: &str = "RGB_FULL_G22_NONE_P709 RGB_FULL_G10_NONE_P709 RGB_STUDIO_G22_NONE_P709 RGB_STUDIO_G22_NONE_P2020 \
    RESERVED YCBCR_FULL_G22_NONE_P709_X601 YCBCR_STUDIO_G22_LEFT_P601 YCBCR_FULL_G22_LEFT_P601 \
    YCBCR_STUDIO_G22_LEFT_P709 YCBCR_FULL_G22_LEFT_P709 YCBCR_STUDIO_G22_LEFT_P2020 YCBCR_FULL_G22_LEFT_P2020 \
    RGB_FULL_G2084_NONE_P2020 YCBCR_STUDIO_G2084_LEFT_P2020 RGB_STUDIO_G2084_NONE_P2020 \
    YCBCR_STUDIO_G22_TOPLEFT_P2020 YCBCR_STUDIO_G2084_TOPLEFT_P2020 RGB_FULL_G22_NONE_P2020 \
    YCBCR_STUDIO_GHLG_TOPLEFT_P2020 YCBCR_FULL_GHLG_TOPLEFT_P2020 RGB_STUDIO_G24_NONE_P709 \
    RGB_STUDIO_G24_NONE_P2020 YCBCR_STUDIO_G24_LEFT_P709 YCBCR_STUDIO_G24_LEFT_P2020 YCBCR_STUDIO_G24_TOPLEFT_P2020";

#[test]
fn each_space_of_dxgi_is_what_its_name_says() {
    for (name, number) in DXGI.split(' ').zip(0..) {
        let (got, words) = (
            ColorSpace::from_dxgi(number),
            Vec::from_iter(name.split('_')),
        );
        let curve = match words[..] {
            ["RESERVED"] | ["RGB", "STUDIO", ..] => {
                assert!(got.unwrap_err().to_string().contains(name));
                continue;
            }
            ["RGB", _, "G22", ..] | [.., "X601"] => Curve::Srgb,
            [_, _, "G22" | "G24", ..] => Curve::Bt1886,
            [_, _, "G2084", ..] => Curve::Pq,
            [_, _, "GHLG", ..] => Curve::Hlg,
            _ => Curve::Linear,
        };
        let primaries = match words[4] {
            "P709" => Primaries::Bt709,
            "P601" => Primaries::Bt601_525,
            _ => Primaries::Bt2020,
        };
        let white = if curve == Curve::Linear { 80.0 } else { 203.0 };
        assert_eq!(
            got,
            Ok(ColorSpace::new(primaries, curve).with_white(white)),
            "{name}"
        );
    }
    assert_names(
        ColorSpace::from_dxgi(u32::MAX),
        ErrorKind::Unsupported,
        "CUSTOM",
    );
    assert_names(ColorSpace::from_dxgi(99), ErrorKind::InvalidEnum, "99");
}

#[test]
fn each_space_of_vulkan_is_known_or_refused_by_name() {
    let linear = |primaries| Ok(ColorSpace::new(primaries, Curve::Linear));
    let extension = [
        Ok(ColorSpace::DISPLAY_P3),
        Ok(ColorSpace::SCRGB),
        linear(Primaries::DisplayP3),
        Err("VK_COLOR_SPACE_DCI_P3_NONLINEAR_EXT"),
        linear(Primaries::Bt709),
        Ok(ColorSpace::BT709),
        linear(Primaries::Bt2020),
        Ok(ColorSpace::HDR10),
        Err("VK_COLOR_SPACE_DOLBYVISION_EXT"),
        Ok(ColorSpace::HLG),
        linear(Primaries::AdobeRgb),
        Ok(ColorSpace::new(
            Primaries::AdobeRgb,
            Curve::Power(2.199_218_8),
        )),
        Err("VK_COLOR_SPACE_PASS_THROUGH_EXT"),
        Err("VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT"),
    ];
    let others = [
        (0, Ok(ColorSpace::SRGB)),
        (1_000_213_000, Err("VK_COLOR_SPACE_DISPLAY_NATIVE_AMD")),
    ];
    for (number, expected) in (1_000_104_001..).zip(extension).chain(others) {
        match expected {
            Ok(space) => assert_eq!(ColorSpace::from_vulkan(number), Ok(space)),
            Err(name) => assert_names(
                ColorSpace::from_vulkan(number),
                ErrorKind::Unsupported,
                name,
            ),
        }
    }
    assert_names(ColorSpace::from_vulkan(7), ErrorKind::InvalidEnum, "7");
}
