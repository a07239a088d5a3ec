//! sRGB, premultiplied alpha and dithering.

use crate::samples::{convert_numbers, gl};
use crate::stage_formulas::{dither_offset, to_linear, to_srgb};
use pixel_layout::formats::*;
use pixel_layout::{Image, Transfer};

const DECODE: Transfer = Transfer::new().with_srgb_to_linear(true);
const ENCODE: Transfer = Transfer::new().with_linear_to_srgb(true);
const DITHER: Transfer = Transfer::new().with_dither(true);

#[test]
fn the_srgb_curve_has_f32s_precision_and_spares_alpha() {
    let layout = gl("RGBA", "FLOAT");
    let input: Vec<[f32; 4]> = (0..=20_000).map(|i| [i as f32 / 20_000.0; 4]).collect();
    for (transfer, curve) in [(DECODE, to_linear as fn(f64) -> f64), (ENCODE, to_srgb)] {
        let output: Vec<[f32; 4]> = convert_numbers(layout, layout, &input, &transfer);
        for (from, got) in input.iter().zip(&output) {
            let exact = curve(from[0].into());
            assert!(
                (f64::from(got[0]) - exact).abs() <= 6e-7 * exact
                    && got[..3] == [got[0]; 3]
                    && got[3] == from[3],
                "{from:?} gave {got:?}"
            );
        }
        assert_eq!((output[0], output[20_000]), ([0.0; 4], [1.0; 4]));
    }
}

#[test]
fn encoding_srgb_clamps_and_decoding_does_not() {
    let (layout, input) = (gl("RGB", "FLOAT"), [-12.92, 4.0, f32::NAN]);
    assert_eq!(
        convert_numbers::<f32, f32>(layout, layout, &input, &ENCODE),
        [0.0, 1.0, 0.0]
    );
    let linear: Vec<f32> = convert_numbers(layout, layout, &input, &DECODE);
    assert!(
        (linear[0] + 1.0).abs() < 1e-6
            && (f64::from(linear[1]) - to_linear(4.0)).abs() < 1e-4
            && linear[2].is_nan(),
        "{linear:?}"
    );
}

#[test]
fn every_byte_survives_the_way_through_linear_floats() {
    let bytes = Image::from_fn((256, 1), |x, _| [x as u8; 4]);
    assert_eq!(
        bytes
            .convert_with::<Rgba16F>(&DECODE)
            .unwrap()
            .convert_with::<[u8; 4]>(&ENCODE)
            .unwrap(),
        bytes
    );
    assert_eq!(
        bytes
            .convert_with::<Rgba32F>(&DECODE)
            .unwrap()
            .convert_with::<[u8; 4]>(&ENCODE)
            .unwrap(),
        bytes
    );
    assert_eq!(
        Image::filled((1, 1), [0.5_f32; 4])
            .convert_with::<[u8; 4]>(&ENCODE)
            .unwrap()[(0, 0)],
        [188, 188, 188, 128]
    );
}

#[test]
fn premultiplying_and_its_inverse_give_the_nearest_byte() {
    let all = Image::from_fn((256, 256), |color, alpha| {
        [color as u8, 0, 255, alpha as u8]
    });
    let multiplied: Image<[u8; 4]> = all
        .convert_with(&Transfer::new().with_premultiply(true))
        .unwrap();
    let divided: Image<[u8; 4]> = all
        .convert_with(&Transfer::new().with_unpremultiply(true))
        .unwrap();
    for (color, alpha) in (0..256).flat_map(|color| (0..256).map(move |alpha| (color, alpha))) {
        assert_eq!(
            multiplied[(color, alpha)].map(u32::from),
            [(color * alpha + 127) / 255, 0, alpha, alpha]
        );
        let [got, _, _, kept] = divided[(color, alpha)].map(u32::from);
        let is_nearest = if alpha == 0 {
            got == 0
        } else {
            2 * (got * alpha).abs_diff(color.min(alpha) * 255) <= alpha
        };
        assert!(is_nearest && kept == alpha, "{color} / {alpha} gave {got}");
    }
}

#[test]
fn alpha_is_applied_in_linear_light() {
    let transfer = DECODE.with_premultiply(true).with_linear_to_srgb(true);
    assert_eq!(
        Image::filled((1, 1), [1.0_f32, 1.0, 0.0, 0.5])
            .convert_with::<[u8; 4]>(&transfer)
            .unwrap()[(0, 0)],
        [188, 188, 0, 128]
    );
}

#[test]
fn a_dithered_tile_has_the_mean_of_its_source() {
    for grey in 0..=255_u8 {
        let tile = Image::filled((8, 8), [grey; 3]);
        let exact = f64::from(grey) * 31.0 / 255.0;
        let reds: Vec<f64> = tile
            .convert_with::<Rgb565>(&DITHER)
            .unwrap()
            .pixels()
            .map(|pixel| pixel.r().into())
            .collect();
        assert!(reds.iter().all(|red| (red - exact).abs() < 1.0), "{grey}");
        assert!(
            (reds.iter().sum::<f64>() / 64.0 - exact).abs() <= 1.0 / 128.0,
            "{grey}"
        );
    }
}

#[test]
fn the_bit_that_a_sign_takes_is_dithered() {
    let tile = Image::filled((8, 8), [1_u8; 4]);
    let signed = tile.convert_with::<Rgba8Snorm>(&DITHER).unwrap();
    // 1/255 is 127/255 of a step, and the nearest share of 64 pixels is 32.
    for channel in 0..4 {
        let codes = signed.as_bytes().iter().skip(channel).step_by(4);
        let count = |code: u8| codes.clone().filter(|&&byte| byte == code).count();
        assert_eq!([count(0), count(1)], [32, 32]);
    }
}

#[test]
fn dithering_leaves_values_that_the_target_holds() {
    let words = Image::from_fn((65536, 8), |x, _| R16::new(x as u16));
    assert!(
        words
            .convert::<R32F>()
            .convert_with::<R16>(&DITHER)
            .unwrap()
            == words
    );
    let bytes = Image::from_fn((2048, 8), |x, _| La8::new((x / 8) as u8, !(x / 8) as u8));
    assert!(
        bytes
            .convert::<Rgba16>()
            .convert_with::<La8>(&DITHER)
            .unwrap()
            == bytes
    );
    let narrow = Image::from_fn((256, 8), |x, _| Rgb565::new(x as u8 / 8, x as u8 / 4, 0));
    let nearest = Image::from_fn((256, 8), |x, _| {
        [(x / 8 * 255 + 15) / 31, (x / 4 * 255 + 31) / 63, 0].map(|code| code as u8)
    });
    assert!(narrow.convert_with::<[u8; 3]>(&DITHER).unwrap() == nearest);
}

#[test]
fn dithering_follows_bayers_matrix_however_the_image_is_cut() {
    let source = Image::from_fn((300, 13), |x, y| [x as u8, (19 * y) as u8, 77]);
    for flipped in [false, true] {
        let [mut whole, mut parts] = [(); 2].map(|()| Image::<Rgb332>::new((300, 13)));
        let [mut whole_view, mut view] = [&mut whole, &mut parts].map(|image| {
            if flipped {
                image.view_mut().flipped()
            } else {
                image.view_mut()
            }
        });
        source.convert_into_with(&mut whole_view, &DITHER).unwrap();
        for (origin, size) in [((0, 0), (300, 3)), ((0, 3), (21, 10)), ((21, 3), (279, 10))] {
            source
                .sub_image(origin, size)
                .unwrap()
                .convert_into_with(
                    &mut view.view_mut().sub_image(origin, size).unwrap(),
                    &DITHER,
                )
                .unwrap();
        }
        // The pattern is anchored to the rows in memory.
        let expected = Image::from_fn((300, 13), |x, y| {
            let color = source[(x, if flipped { 12 - y } else { y })];
            let [r, g, b] = [0, 1, 2].map(|i| {
                let exact = f64::from(color[i]) / 255.0 * [7.0, 7.0, 3.0][i];
                (exact + dither_offset((x, y))).round() as u8
            });
            Rgb332::new(r, g, b)
        });
        assert!(whole == expected && parts == expected, "flipped: {flipped}");
    }
}
