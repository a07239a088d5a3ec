//! NaN, infinite and negative pixels, and conversions that change nothing.

use crate::accuracy::is_near;
use crate::convert;
use crate::model::Change;
use pixel_layout::color::{ColorSpace, Curve, Primaries};

const CURVES: [Curve; 6] = [
    Curve::Linear,
    Curve::Srgb,
    Curve::Bt1886,
    Curve::Power(2.2),
    Curve::Pq,
    Curve::Hlg,
];
const ODD: [f32; 7] = [
    f32::NAN,
    f32::INFINITY,
    f32::NEG_INFINITY,
    f32::MAX,
    -0.25,
    1.5,
    0.5,
];

fn odd_pixels() -> Vec<[f32; 3]> {
    (0..7 * 7 * 7)
        .map(|i| [ODD[i % 7], ODD[i / 7 % 7], ODD[i / 49]])
        .collect()
}

fn floats(pixels: &[[f32; 3]], change: Change) -> Vec<[f32; 3]> {
    convert(pixels, ["Rgb32F"; 2], &change.transfer())
}

#[test]
fn nan_counts_as_zero_and_other_values_are_held_to_the_curves_range() {
    let pixels = odd_pixels();
    for (from, to) in CURVES
        .into_iter()
        .flat_map(|from| CURVES.map(|to| (from, to)))
    {
        let (least, most) = if from == Curve::Linear {
            (-(2_f32.powi(64)), 2_f32.powi(64))
        } else {
            (0.0, 1.0)
        };
        let tame = |value: f32| {
            if value.is_nan() {
                0.0
            } else {
                value.clamp(least, most)
            }
        };
        let tamed: Vec<_> = pixels.iter().map(|pixel| pixel.map(tame)).collect();
        for peak in [None, Some(100.0), Some(4000.0)] {
            let change = Change(
                ColorSpace::new(Primaries::Bt2020, from),
                ColorSpace::new(Primaries::Bt709, to),
                peak,
            );
            let got = floats(&pixels, change);
            assert_eq!(got, floats(&tamed, change), "{change:?}");
            for (source, got) in tamed.iter().zip(&got) {
                let values = got.map(|value| f64::from(value).clamp(0.0, 1.0));
                assert!(
                    is_near(change, source.map(f64::from), values, 1.0 / 65535.0),
                    "{change:?}: {source:?} gave {got:?}"
                );
            }
            let is_allowed = |value: &f32| {
                (0.0..=1.0).contains(value) || to == Curve::Linear && value.is_finite()
            };
            assert!(got.as_flattened().iter().all(is_allowed), "{change:?}");
        }
    }
}

#[test]
fn infinite_light_is_the_brightest_of_its_hue() {
    let pixels = [
        [f32::INFINITY; 3],
        [f32::INFINITY, 0.0, f32::NAN],
        [f32::NEG_INFINITY; 3],
    ];
    for peak in [None, Some(1000.0)] {
        let transfer = Change(ColorSpace::SCRGB, ColorSpace::SRGB, peak).transfer();
        assert_eq!(
            convert::<_, u8>(&pixels, ["Rgb32F", "Rgb8"], &transfer),
            [[255; 3], [255, 0, 0], [0; 3]]
        );
    }
}

#[test]
fn negative_scrgb_is_a_colour_of_a_wider_gamut() {
    // BT.2020's green in BT.709's primaries, from the matrix of ITU-R BT.2407.
    let wide = ColorSpace::new(Primaries::Bt2020, Curve::Linear).with_white(80.0);
    let [got] = floats(
        &[[-0.5876, 1.1329, -0.1006]],
        Change(ColorSpace::SCRGB, wide, None),
    )[..] else {
        panic!()
    };
    assert!(
        got[0].abs() < 1e-4 && (got[1] - 1.0).abs() < 1e-4 && got[2].abs() < 1e-4,
        "{got:?}"
    );
}

#[test]
fn from_a_space_to_itself_every_bit_stays() {
    let pixels = odd_pixels();
    let [red, green, blue, white] = Primaries::Bt709.chromaticities();
    let spelt_out = ColorSpace::new(
        Primaries::Custom {
            red,
            green,
            blue,
            white,
        },
        Curve::Power(2.4),
    );
    let same = CURVES
        .map(|curve| ColorSpace::SRGB.with_curve(curve))
        .map(|space| Change(space, space, None));
    for change in same.into_iter().chain([
        Change(ColorSpace::BT709, spelt_out, None),
        Change(
            ColorSpace::HDR10,
            ColorSpace::HDR10.with_white(80.0),
            Some(1000.0),
        ),
    ]) {
        let got = floats(&pixels, change);
        assert_eq!(
            bytemuck::cast_slice::<_, u32>(&got),
            bytemuck::cast_slice::<_, u32>(&pixels),
            "{change:?}"
        );
    }
}

#[test]
fn a_tone_map_compresses_within_one_space_too() {
    let change = Change(ColorSpace::SCRGB, ColorSpace::SCRGB, Some(1000.0));
    let (got, exact) = (
        floats(&[[4.0, 2.0, -1.0]], change)[0],
        change.exact([4.0, 2.0, -1.0]),
    );
    assert!(
        got[0] < 1.0 && (0..3).all(|i| (f64::from(got[i]) - exact[i]).abs() < 1e-5),
        "{got:?}"
    );
}

#[test]
fn a_peak_past_pqs_range_counts_as_its_end() {
    let with_peak = |peak| {
        floats(
            &odd_pixels(),
            Change(ColorSpace::SCRGB, ColorSpace::SRGB, Some(peak)),
        )
    };
    assert_eq!(with_peak(1e9), with_peak(10_000.0));
}
