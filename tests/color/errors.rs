//! Settings that mean nothing are refused by every call, before it writes.

use pixel_layout::color::{ColorSpace, Curve, Primaries};
use pixel_layout::formats::Rgb8;
use pixel_layout::frame::{FrameConverter, FrameLayout};
use pixel_layout::imaging::Pipeline;
use pixel_layout::{
    Conversion, Converter, ErrorKind, Image, PixelFormat, Transfer, view, view_mut,
};

#[track_caller]
fn assert_refused(transfer: &Transfer, kind: ErrorKind, message: &str) {
    let (source, mut target) = (
        Image::filled((2, 2), [9_u8; 3]),
        Image::filled((2, 2), [7_u8; 3]),
    );
    let (nv12, mut frame): (FrameLayout, _) = ("nv12".parse().unwrap(), [7_u8; 6]);
    let errors = [
        source.convert_into_with(&mut target, transfer).err(),
        Conversion::of(&source)
            .with(transfer)
            .write_to(&mut target)
            .err(),
        Conversion::of(&view(&[9_u8; 6], nv12, (2, 2)).unwrap())
            .with(transfer)
            .write_to(&mut view_mut(&mut frame, nv12, (2, 2)).unwrap())
            .err(),
        [9_u8; 3].convert_with::<Rgb8>(transfer).err(),
        Converter::new_with(Rgb8::LAYOUT, Rgb8::LAYOUT, transfer).err(),
        FrameConverter::new_with(nv12, nv12, transfer).err(),
        Pipeline::new()
            .with_transfer(transfer.clone())
            .measure(&source.as_raw())
            .err(),
    ];
    for (call, error) in errors.into_iter().enumerate() {
        let error = error.unwrap_or_else(|| panic!("call {call} succeeded"));
        assert!(
            error.kind() == kind && error.to_string().contains(message),
            "call {call}: {error:?}"
        );
    }
    assert_eq!((target.as_bytes(), frame), (&[7; 12][..], [7; 6]));
}

fn between(source: ColorSpace, target: ColorSpace) -> Transfer {
    Transfer::new().with_color_spaces(source, target)
}

#[test]
fn a_white_a_peak_and_a_power_must_be_finite_and_above_zero() {
    for number in [0.0, -1.5, f32::NAN, f32::INFINITY] {
        let (dim, flat) = (
            ColorSpace::SRGB.with_white(number),
            ColorSpace::SRGB.with_curve(Curve::Power(number)),
        );
        for (transfer, subject) in [
            (
                between(dim, dim),
                "source: a colour space's white must be finite and above 0 cd/m²",
            ),
            (
                between(ColorSpace::HDR10, dim),
                "target: a colour space's white must be finite and above 0 cd/m²",
            ),
            (
                between(flat, ColorSpace::SRGB),
                "source: a curve's power must be finite and above 0",
            ),
            (
                between(ColorSpace::HDR10, ColorSpace::SRGB).with_tone_map(number),
                "peak must be finite and above 0 cd/m²",
            ),
        ] {
            assert_refused(
                &transfer,
                ErrorKind::InvalidValue,
                &format!("{subject}, not {number}"),
            );
        }
    }
}

#[test]
fn primaries_must_span_a_triangle_around_their_white() {
    let [r, g, b, d65] = Primaries::Bt709.chromaticities();
    for ([red, green, blue, white], message) in [
        (
            [[0.1, 0.2], [0.2, 0.3], [0.4, 0.5], d65],
            "target: the primaries [0.1, 0.2], [0.2, 0.3] and [0.4, 0.5] span no triangle",
        ),
        ([r, r, b, d65], "span no triangle"),
        (
            [r, [f32::NAN, 0.6], b, d65],
            "[NaN, 0.6] and [0.15, 0.06] span no triangle",
        ),
        ([r, [f32::INFINITY, 0.6], b, d65], "span no triangle"),
        (
            [r, g, b, [0.3, 0.0]],
            "the white [0.3, 0.0] does not lie inside",
        ),
        (
            [r, g, b, [0.1, 0.8]],
            "the white [0.1, 0.8] does not lie inside",
        ),
        ([r, g, b, [f32::NAN; 2]], "does not lie inside"),
        ([r, g, b, r], "does not lie inside"),
        (
            [[1.0, 0.0], [0.0, 1.0], [0.0, 0.0], [0.9, 0.05]],
            "too far from any real white",
        ),
    ] {
        let space = ColorSpace::new(
            Primaries::Custom {
                red,
                green,
                blue,
                white,
            },
            Curve::Linear,
        );
        assert_refused(
            &between(ColorSpace::SRGB, space),
            ErrorKind::InvalidValue,
            message,
        );
    }
}

#[test]
fn colour_spaces_exclude_the_srgb_stages() {
    for source in [ColorSpace::HDR10, ColorSpace::SRGB] {
        let transfer = between(source, ColorSpace::SRGB);
        for both in [
            transfer.clone().with_srgb_to_linear(true),
            transfer.with_linear_to_srgb(true),
        ] {
            assert_refused(
                &both,
                ErrorKind::InvalidOperation,
                "cannot be combined with an sRGB stage",
            );
        }
    }
}

#[test]
fn a_tone_map_needs_colour_spaces_before_or_after_it() {
    let alone = Transfer::new().with_tone_map(1000.0);
    assert_refused(
        &alone,
        ErrorKind::InvalidOperation,
        "a tone map needs the colour spaces",
    );
    assert_eq!(
        alone.with_color_spaces(ColorSpace::HDR10, ColorSpace::SRGB),
        between(ColorSpace::HDR10, ColorSpace::SRGB).with_tone_map(1000.0)
    );
}
