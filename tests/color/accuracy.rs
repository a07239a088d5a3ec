//! Every pair of spaces against the formulas in `f64`.

use crate::model::{Change, Rgb, from_nits};
use crate::{RGB10, convert};
use pixel_layout::color::{ColorSpace, Curve, Primaries};
use pixel_layout::half::f16;

/// ProPhoto RGB, whose white is D50.
const PROPHOTO: Primaries = Primaries::Custom {
    red: [0.7347, 0.2653],
    green: [0.1596, 0.8404],
    blue: [0.0366, 0.0001],
    white: [0.3457, 0.3585],
};

const SPACES: [ColorSpace; 13] = [
    ColorSpace::SRGB,
    ColorSpace::DISPLAY_P3,
    ColorSpace::BT709,
    ColorSpace::HDR10,
    ColorSpace::HLG,
    ColorSpace::SCRGB,
    ColorSpace::new(Primaries::Bt601_525, Curve::Bt1886).with_white(100.0),
    ColorSpace::new(Primaries::Bt601_625, Curve::Power(2.8)),
    ColorSpace::new(Primaries::AdobeRgb, Curve::Power(563.0 / 256.0)),
    ColorSpace::new(Primaries::Bt2020, Curve::Linear).with_white(10_000.0),
    ColorSpace::new(Primaries::DisplayP3, Curve::Pq),
    ColorSpace::new(Primaries::Bt709, Curve::Hlg),
    ColorSpace::new(PROPHOTO, Curve::Power(1.8)),
];

/// Each pair of different spaces, without a tone map and with two.
fn changes() -> impl Iterator<Item = Change> {
    let pairs = SPACES
        .into_iter()
        .flat_map(|from| SPACES.map(|to| (from, to)));
    pairs
        .filter(|(from, to)| from != to)
        .flat_map(|(from, to)| {
            [None, Some(1000.0), Some(10_000.0)].map(|peak| Change(from, to, peak))
        })
}

fn values_of(codes: [u16; 3], largest: u16) -> Rgb {
    codes.map(|code| f64::from(code) / f64::from(largest))
}

#[test]
fn every_ten_bit_grey_stays_grey_and_is_within_a_step() {
    let greys: Vec<[u16; 3]> = (0..1024).map(|code| [code; 3]).collect();
    for change in changes() {
        let transfer = change.transfer();
        let bytes: Vec<[u8; 3]> = convert(&greys, [RGB10, "Rgb8"], &transfer);
        let words: Vec<[u16; 3]> = convert(&greys, [RGB10, "Rgb16"], &transfer);
        let halves: Vec<[f16; 3]> = convert(&greys, [RGB10, "Rgb16F"], &transfer);
        let floats: Vec<[f32; 3]> = convert(&greys, [RGB10, "Rgb32F"], &transfer);
        for (i, &grey) in greys.iter().enumerate() {
            let (exact, half) = (
                change.exact(values_of(grey, 1023))[0],
                halves[i][0].to_bits(),
            );
            let is_right = floats[i] == [floats[i][0]; 3]
                && (f64::from(bytes[i][0]) - 255.0 * exact.min(1.0)).abs() < 0.502
                && (f64::from(words[i][0]) - 65535.0 * exact.min(1.0)).abs() < 1.0
                && half.abs_diff(f16::from_f64(exact).to_bits()) <= 1
                && (f64::from(floats[i][0]) - exact).abs() <= 1e-5 * exact + 1e-7;
            assert!(
                is_right,
                "{change:?}: {grey:?} gave {:?} and {:?}, not {exact}",
                words[i], floats[i]
            );
        }
    }
}

/// Any colours, dark ones, and those on the faces of the cube.
fn seeded_colors() -> Vec<[u16; 3]> {
    let mut rng = fastrand::Rng::with_seed(24);
    let mut channel = |kind| match (kind, rng.u8(..3)) {
        (0, _) => rng.u16(..) >> rng.u8(..12),
        (1, 0) => 0,
        (1, 1) => u16::MAX,
        _ => rng.u16(..),
    };
    (0..600).map(|i| [i % 4; 3].map(&mut channel)).collect()
}

/// Whether a value is within a step of what the exact light gives, or light that is off by 10^−5 of its
/// largest channel. The second matters only where primaries cancel.
pub fn is_near(change: Change, source: Rgb, got: Rgb, step: f64) -> bool {
    let light = change.light(source);
    let largest = light.into_iter().map(f64::abs).fold(0.0, f64::max);
    let slack = if change.0.primaries() == change.1.primaries() {
        0.0
    } else {
        1e-5 * largest
    };
    (0..3).all(|i| {
        let [least, most] = [-slack, slack].map(|error| {
            let mut moved = light;
            moved[i] += error;
            from_nits(change.1, moved)[i].clamp(0.0, 1.0)
        });
        (least - step..=most + step).contains(&got[i])
    })
}

#[test]
fn seeded_colours_are_within_a_step() {
    let words = seeded_colors();
    let bytes: Vec<[u8; 3]> = words
        .iter()
        .map(|color| color.map(|code| (code >> 8) as u8))
        .collect();
    for change in changes() {
        let results: Vec<[u16; 3]> = convert(&words, ["Rgb16"; 2], &change.transfer());
        for (&color, got) in words.iter().zip(results) {
            let source = values_of(color, u16::MAX);
            assert!(
                is_near(change, source, values_of(got, u16::MAX), 1.0 / 65535.0),
                "{change:?}: {color:?} gave {got:?}, not {:?}",
                change.exact(source).map(|value| 65535.0 * value)
            );
        }
        let results: Vec<[u8; 3]> = convert(&bytes, ["Rgb8"; 2], &change.transfer());
        for (color, got) in bytes.iter().zip(results) {
            let [source, values] = [*color, got].map(|codes| values_of(codes.map(u16::from), 255));
            assert!(
                is_near(change, source, values, 0.502 / 255.0),
                "{change:?}: {color:?} gave {got:?}"
            );
        }
    }
}

#[test]
fn a_linear_float_target_keeps_light_below_zero_and_above_one() {
    let colors = seeded_colors();
    for source in SPACES {
        let change = Change(source, ColorSpace::SCRGB, None);
        let results: Vec<[f32; 3]> = convert(&colors, ["Rgb16", "Rgb32F"], &change.transfer());
        for (&color, got) in colors.iter().zip(&results) {
            let exact = change.exact(values_of(color, u16::MAX));
            let slack = 1e-5 * exact.into_iter().fold(1e-5, f64::max);
            assert!(
                (0..3).all(|i| (f64::from(got[i]) - exact[i]).abs() <= slack),
                "{source:?}: {color:?} gave {got:?}, not {exact:?}"
            );
        }
        if source == ColorSpace::HDR10 {
            let values = results.as_flattened();
            assert!(
                values.iter().any(|&value| value < -1.0)
                    && values.iter().any(|&value| value > 100.0)
            );
        }
    }
}

#[test]
fn black_and_white_stay_exact_between_spaces_with_one_white() {
    let has_usual_white = |space: ColorSpace| {
        space.white() == 203.0 && !matches!(space.curve(), Curve::Pq | Curve::Hlg)
    };
    for change in changes().filter(|&Change(from, to, peak)| {
        has_usual_white(from) && has_usual_white(to) && peak.is_none()
    }) {
        let ends = [[0.0_f32; 3], [1.0; 3]];
        assert_eq!(
            convert::<_, f32>(&ends, ["Rgb32F"; 2], &change.transfer()),
            ends,
            "{change:?}"
        );
    }
}

#[test]
fn a_tone_map_never_makes_a_lighter_grey_darker() {
    let greys: Vec<[u16; 3]> = (0..1024).map(|code| [code; 3]).collect();
    // The last knee lies below black.
    for (peak, white) in [
        (203.001, 203.0),
        (400.0, 100.0),
        (4000.0, 203.0),
        (10_000.0, 5.0),
    ] {
        let change = Change(
            ColorSpace::HDR10,
            ColorSpace::SRGB.with_white(white),
            Some(peak),
        );
        let words: Vec<[u16; 3]> = convert(&greys, [RGB10, "Rgb16"], &change.transfer());
        assert!(
            words.is_sorted() && words[0] == [0; 3] && words[1023] == [u16::MAX; 3],
            "{change:?}"
        );
        for (&grey, got) in greys.iter().zip(words) {
            assert!(
                is_near(
                    change,
                    values_of(grey, 1023),
                    values_of(got, u16::MAX),
                    1.0 / 65535.0
                ),
                "{change:?}: {grey:?}"
            );
        }
    }
}

/// The matrix from sRGB to XYZ with D50's white, as ICC's profile of sRGB has it in its three colorant tags.
#[test]
fn bradfords_adaptation_gives_the_colorants_of_iccs_srgb_profile() {
    let (white, sum) = ([0.9642, 1.0, 0.8249], 0.9642 + 1.0 + 0.8249);
    let xyz = Primaries::Custom {
        red: [1.0, 0.0],
        green: [0.0, 1.0],
        blue: [0.0, 0.0],
        white: [white[0] / sum, white[1] / sum],
    };
    let change = Change(ColorSpace::SRGB, ColorSpace::new(xyz, Curve::Linear), None);
    let got: Vec<[f32; 3]> = convert(
        &[[255_u8, 0, 0], [0, 255, 0], [0, 0, 255]],
        ["Rgb8", "Rgb32F"],
        &change.transfer(),
    );
    let colorants = [
        [0.4361, 0.2225, 0.0139],
        [0.3851, 0.7169, 0.0971],
        [0.1431, 0.0606, 0.7141],
    ];
    for (got, colorant) in got.iter().zip(colorants) {
        assert!(
            (0..3).all(|i| (got[i] * white[i] - colorant[i]).abs() < 3e-4),
            "{got:?}"
        );
    }
}
