//! Faults that programs have shipped, each with the result that the specifications give.

use crate::model::Change;
use crate::{RGB10, convert};
use pixel_layout::color::ColorSpace;

fn to_bytes<T: bytemuck::Pod>(
    pixels: &[[T; 3]],
    layout: &str,
    from: ColorSpace,
    to: ColorSpace,
) -> Vec<[u8; 3]> {
    convert(pixels, [layout, "Rgb8"], &Change(from, to, None).transfer())
}

#[test]
fn an_hdr_screenshot_is_not_faded() {
    let got = to_bytes(
        &[[594_u16; 3], [545, 335, 225]],
        RGB10,
        ColorSpace::HDR10,
        ColorSpace::SRGB,
    );
    assert_eq!(got, [[255; 3], [255, 1, 0]]);
}

#[test]
fn highlights_are_not_cut_off() {
    let transfer = Change(ColorSpace::HDR10, ColorSpace::SRGB, Some(1000.0)).transfer();
    let got: Vec<[u8; 3]> = convert(
        &[400_u16, 594, 700, 769].map(|code| [code; 3]),
        [RGB10, "Rgb8"],
        &transfer,
    );
    assert_eq!(got, [106, 229, 253, 255].map(|code| [code; 3]));
}

#[test]
fn scrgb_is_not_too_bright() {
    let got = to_bytes(
        &[[3.0_f32, 1.5, 0.0]],
        "Rgb32F",
        ColorSpace::SCRGB,
        ColorSpace::SRGB.with_white(240.0),
    );
    assert_eq!(got, [[255, 188, 0]]);
}

#[test]
fn hlgs_gamma_works_on_luminance() {
    let got = to_bytes(
        &[[0.75_f32; 3], [0.6, 0.3, 0.2]],
        "Rgb32F",
        ColorSpace::HLG,
        ColorSpace::SRGB,
    );
    assert_eq!(got, [[255; 3], [193, 63, 45]]);
}

#[test]
fn display_p3_is_not_shown_as_srgb() {
    let (p3, srgb) = (ColorSpace::DISPLAY_P3, ColorSpace::SRGB);
    assert_eq!(
        to_bytes(&[[200_u8, 100, 50]], "Rgb8", p3, srgb),
        [[215, 93, 31]]
    );
    assert_eq!(
        to_bytes(&[[255_u8, 0, 0]], "Rgb8", srgb, p3),
        [[234, 51, 35]]
    );
}

#[test]
fn white_is_not_blinding_in_hdr() {
    let transfer = Change(ColorSpace::SRGB, ColorSpace::HDR10, None).transfer();
    assert_eq!(
        convert::<u8, u16>(&[[255; 3]], ["Rgb8", RGB10], &transfer),
        [[594; 3]]
    );
}
