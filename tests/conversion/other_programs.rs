//! What a port needs to keep its bytes and its errors: rounding down, shifts, padding, strict palettes and rows.

use crate::oracle::{self, Real, code, set_code, size, value};
use crate::samples::{convert_with, hex, invented_layout, pixels};
use fastrand::Rng;
use num_traits::ToPrimitive;
use pixel_layout::formats::*;
use pixel_layout::{
    Channel, Class, Conversion, Converter, Encoding, Error, ErrorKind, Image, PixelFormat,
    PixelLayout, Rounding, Transfer, view, view_mut,
};
use std::cell::LazyCell;

const TRUNCATE: Transfer = Transfer::new().with_rounding(Rounding::Truncate);
const SHIFT: Transfer = Transfer::new().with_rounding(Rounding::Shift);

fn layout(text: &str) -> PixelLayout {
    text.parse().unwrap()
}

fn bytes(
    source: &[u8],
    from: &str,
    width: u32,
    transfer: &Transfer,
    to: &str,
) -> Result<Vec<u8>, Error> {
    Conversion::of(&view(source, from, (width, 1))?)
        .with(transfer)
        .to_vec(to)
}

/// Compares each unsigned normalised field of the results with its rule.
fn assert_rounded(source: PixelLayout, target: PixelLayout, input: &[u8]) {
    let [truncated, shifted] =
        [&TRUNCATE, &SHIFT].map(|it| convert_with(source, target, input, it));
    for (i, pixel) in input.chunks(size(&source)).enumerate() {
        let nearest = LazyCell::new(|| oracle::convert(&source, &target, pixel, &[]));
        for &to in target
            .fields()
            .iter()
            .filter(|to| to.encoding() == Encoding::Unorm)
        {
            let got = |results: &[u8]| code(&target, to, &results[i * size(&target)..]);
            let (from, unit) = (source.field(to.channel()), (1_u64 << to.bits()) - 1);
            let floor = match from.map(|from| value(&source, from, pixel)) {
                Some(Real::Finite(value)) => {
                    let floor = oracle::times(&value, unit as i64).floor();
                    floor.to_f64().unwrap().clamp(0.0, unit as f64) as u32
                }
                _ => code(&target, to, &nearest),
            };
            let shift = match from {
                Some(from) if from.encoding() == Encoding::Unorm => {
                    (u64::from(code(&source, from, pixel)) << to.bits() >> from.bits()) as u32
                }
                _ => code(&target, to, &nearest),
            };
            assert_eq!(
                [got(&truncated), got(&shifted)],
                [floor, shift],
                "{source} to {target}: {pixel:02x?}"
            );
        }
    }
}

#[test]
fn every_width_is_truncated_and_shifted_to_every_other() {
    let mut rng = Rng::with_seed(1);
    let red = |bits| {
        PixelLayout::from_fields(32, 32, &[(Channel::Red, Encoding::Unorm, 0, bits)]).unwrap()
    };
    for (from, to) in (1..=32).flat_map(|from| (1..=32).map(move |to| (from, to))) {
        let mut input = pixels(&red(from), 70, false, &mut rng);
        // The codes that land just on a code of the target, or just below one.
        let units = [from, to].map(|bits| (1_u64 << bits) - 1);
        for (pixel, less) in input.chunks_mut(4).take(40).zip([0, 1].into_iter().cycle()) {
            let edge = (rng.u64(..=units[1]) * units[0])
                .div_ceil(units[1])
                .saturating_sub(less);
            set_code(&red(from), red(from).fields()[0], edge as u32, pixel);
        }
        assert_rounded(red(from), red(to), &input);
    }
}

#[test]
fn any_layout_is_truncated_and_shifted() {
    let mut rng = Rng::with_seed(2);
    let common = [
        "r5 g6 b5",
        "a1 r5 g5 b5",
        "r4 g4 b4 a4",
        "rgb8",
        "bgra8",
        "a2 b10 g10 r10",
        "rgba64le",
        "rgb48be",
        "Rgba32F",
        "Rgba16F",
    ];
    let mut pairs = Vec::from_iter(
        common
            .iter()
            .flat_map(|source| common.map(|target| [layout(source), layout(target)])),
    );
    pairs.extend((0..600).map(|_| [(); 2].map(|()| invented_layout(Class::Color, &mut rng))));
    pairs.extend((0..50).map(|_| [(); 2].map(|()| invented_layout(Class::Depth, &mut rng))));
    let is_left_out = |layout: &PixelLayout| {
        !layout.bits_per_pixel().is_multiple_of(8)
            || [Channel::Luminance, Channel::Cyan]
                .iter()
                .any(|&it| layout.field(it).is_some())
    };
    for [source, target] in pairs
        .into_iter()
        .filter(|pair| !pair.iter().any(is_left_out))
    {
        assert_rounded(source, target, &pixels(&source, 70, rng.bool(), &mut rng));
    }
}

#[test]
fn a_port_that_shifted_or_truncated_keeps_its_bytes() -> Result<(), Error> {
    assert_eq!(bytes(&[0xF8], "l4", 2, &SHIFT, "L8")?, hex("f0 80"));
    assert_eq!(
        bytes(
            &hex("c8 01 ff 80"),
            "Rgba8",
            1,
            &TRUNCATE.with_premultiply(true),
            "Rgba8"
        )?,
        hex("64 00 80 80")
    );
    assert_eq!(
        Rgb565::new(3, 0, 0).convert_with::<[u8; 3]>(&TRUNCATE)?,
        [24, 0, 0]
    );
    Ok(())
}

#[test]
fn alpha_on_bytes_is_the_floor_of_its_formula() -> Result<(), Error> {
    let all = Image::from_fn((256, 256), |color, alpha| {
        [color as u8, 0, 255, alpha as u8]
    });
    let multiplied: Image<[u8; 4]> = all.convert_with(&TRUNCATE.with_premultiply(true))?;
    let divided: Image<[u8; 4]> = all.convert_with(&TRUNCATE.with_unpremultiply(true))?;
    for (color, alpha) in (0..256_u32).flat_map(|color| (0..256).map(move |alpha| (color, alpha))) {
        let quotient = |color: u32| (color * 255).checked_div(alpha).unwrap_or(0).min(255);
        assert_eq!(
            multiplied[(color, alpha)].map(u32::from),
            [color * alpha / 255, 0, alpha, alpha]
        );
        assert_eq!(
            divided[(color, alpha)].map(u32::from),
            [quotient(color), 0, quotient(255), alpha]
        );
    }
    Ok(())
}

#[test]
fn grey_stays_the_same_grey_when_it_is_rounded_down() -> Result<(), Error> {
    let greys = Vec::from_iter(0..=255_u8);
    let thrice = Vec::from_iter(greys.iter().flat_map(|&grey| [grey; 3]));
    assert_eq!(bytes(&thrice, "rgb8", 256, &TRUNCATE, "L8")?, greys);
    let yuv = [&greys[..], &[128; 512]].concat();
    assert_eq!(bytes(&yuv, "yuv444p full", 256, &TRUNCATE, "rgb8")?, thrice);
    // (Y − 16) × 255 / 219 for Y = 20 is 4.66.
    assert_eq!(
        bytes(&[20, 128, 128], "yuv444p", 1, &TRUNCATE, "rgb8")?,
        [4; 3]
    );
    Ok(())
}

#[test]
fn padding_can_be_written_as_ones() -> Result<(), Error> {
    let ones = Transfer::new().with_padding_as_ones(true);
    let black: [(&str, &[u8]); 6] = [
        ("rgb8", &[0; 9000]),
        ("bgr0", &[0; 12000]),
        ("x1 r5 g5 b5", &[0; 6000]),
        ("l2", &[0; 750]),
        ("yuv444p", &[[16; 3000], [128; 3000], [128; 3000]].concat()),
        ("Rgb32F planar", &[0; 36000]),
    ];
    let padded = [
        ("bgr0", "00 00 00 ff"),
        ("x1 r5 g5 b5", "00 80"),
        ("x1 r5 g5 b5 big-endian", "80 00"),
        ("x2 r10 g10 b10", "00 00 00 c0"),
        ("x1 l3", "88"),
        ("x2 r2 g2 b2", "c0"),
        ("rgb8", "00"),
    ];
    for ((from, source), (to, pixel)) in black
        .into_iter()
        .flat_map(|from| padded.map(|to| (from, to)))
    {
        let (got, pixel) = (bytes(source, from, 3000, &ones, to)?, hex(pixel));
        assert!(
            got.chunks(pixel.len()).all(|it| it == pixel),
            "{from} to {to}: {:02x?}",
            &got[..8]
        );
    }
    Ok(())
}

#[test]
fn a_strict_palette_names_the_first_index_outside_it() -> Result<(), Error> {
    let strict = Transfer::new()
        .with_palette(&[[0_u8; 3], [9; 3]])?
        .with_strict_indices(true);
    let mut target = [7_u8; 12];
    let source = view(&[0x1B_u8], "i2", (4, 1))?;
    let error = Conversion::of(&source)
        .with(&strict)
        .write_to(&mut view_mut(&mut target, "rgb8", (4, 1))?)
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "index 2 at (2, 0) lies outside the palette, whose indices are 0..=1"
    );
    let converter = Converter::new_with(layout("i2"), layout("rgb8"), &strict)?;
    let error = converter
        .convert_padded_row(5, 4, &[0x1B], &mut target)
        .unwrap_err();
    assert!(
        error.to_string().starts_with("index 2 at (2, 5)"),
        "{error}"
    );
    assert_eq!(target, [7; 12]);
    // The indices after the row's end are padding.
    converter.convert_padded_row(5, 2, &[0x1B], &mut target)?;
    assert_eq!(target, [0, 0, 0, 9, 9, 9, 7, 7, 7, 7, 7, 7]);

    let mut indices = Image::from_fn((700, 3), |x, y| {
        Index8::new(if (x, y) == (600, 2) { 200 } else { 1 })
    });
    let errors = [
        indices.convert_with::<Rgb8>(&strict).unwrap_err(),
        indices
            .as_raw_mut()
            .convert_in_place_with(L8::LAYOUT, &strict)
            .unwrap_err(),
    ];
    for error in errors {
        assert!(
            error.to_string().starts_with("index 200 at (600, 2)"),
            "{error}"
        );
    }
    assert_eq!(indices[(0, 0)], Index8::new(1));
    assert_eq!(
        indices.convert_with::<[u8; 3]>(&strict.with_strict_indices(false))?[(600, 2)],
        [0; 3]
    );
    Ok(())
}

#[test]
fn a_palette_can_start_at_another_index() -> Result<(), Error> {
    let colors = [[10_u8; 3], [200; 3]];
    for palette in [
        Transfer::new()
            .with_palette(&colors)?
            .with_palette_start(254)?,
        Transfer::new()
            .with_palette_start(254)?
            .with_palette(&colors)?,
    ] {
        assert_eq!(
            bytes(&[254, 255, 0], "i8", 3, &palette, "L8")?,
            [10, 200, 0]
        );
        assert_eq!(bytes(&[0, 150], "L8", 2, &palette, "i8")?, [254, 255]);
        assert_eq!(
            bytes(&[0], "L8", 1, &palette, "i4").unwrap_err().kind(),
            ErrorKind::InvalidValue
        );
        let error = bytes(
            &[254, 253],
            "i8",
            2,
            &palette.clone().with_strict_indices(true),
            "L8",
        )
        .unwrap_err();
        assert_eq!(
            error.to_string(),
            "index 253 at (1, 0) lies outside the palette, whose indices are 254..=255"
        );
        assert!(
            palette
                .with_palette_start(65535)
                .unwrap_err()
                .to_string()
                .contains("would reach index 65536")
        );
    }
    Ok(())
}

#[test]
fn a_row_has_a_width_and_may_have_padding() -> Result<(), Error> {
    let converter = Converter::new(layout("l4"), layout("l1"))?;
    assert_eq!(
        (converter.source_layout(), converter.target_layout()),
        (layout("l4"), layout("l1"))
    );
    let mut target = [0b0101_0101, 0xAA];
    converter.convert_padded_row(0, 3, &hex("f0 ff ff ff"), &mut target)?;
    assert_eq!(target, [0b1011_0101, 0xAA]);
    let error = converter
        .convert_padded_row(0, 3, &[0], &mut target)
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the source's row of 3 pixels needs 2 bytes, got 1"
    );
    let error = converter
        .convert_padded_row(0, 17, &[0; 9], &mut target)
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the target's row of 17 pixels needs 3 bytes, got 2"
    );
    Ok(())
}
