//! Layouts of pixels: every filter, size, depth and orientation.

use crate::model::{Plane, grids};
use crate::stage_formulas::{to_linear, to_srgb};
use crate::{FILTERS, Size, any_size, resized};
use fastrand::Rng;
use pixel_layout::color::ColorSpace;
use pixel_layout::resize::{Filter, Resize};
use pixel_layout::{Conversion, Orientation, Transfer, view};

const PLAIN: Transfer = Transfer::new();

/// A layout, and the steps of red, green, blue and alpha in it.
const TARGETS: [(&str, [f64; 4]); 9] = [
    ("Rgba8", [255.0; 4]),
    ("bgra", [255.0; 4]),
    ("Rgb8", [255.0, 255.0, 255.0, 0.0]),
    ("gbrap", [255.0; 4]),
    ("Rgba16", [65535.0; 4]),
    ("rgb48be", [65535.0, 65535.0, 65535.0, 0.0]),
    ("Rgb565", [31.0, 63.0, 31.0, 0.0]),
    ("Rgb10A2", [1023.0, 1023.0, 1023.0, 3.0]),
    ("Rgba32F planar", [1e5; 4]),
];
const SOURCES: &str = "L8 La8 Rgb8 bgr0 Rgba8 argb gbrp gbrap Rgb565 Rgba4444 Rgb10A2 L16 La16 Rgb16 Rgba16 rgb48be gray10le gbrp12le l1 l4 Rg8 \
    Rgb32F Rgba32F Rgba16F bayer_rggb8 Y10P";

/// Red, green, blue and alpha, as a plain conversion reads them.
fn channels(bytes: &[u8], layout: &str, size: Size) -> [Plane; 4] {
    let floats: Vec<f32> = Conversion::of(&view(bytes, layout, size).unwrap())
        .to_vec("Rgba32F")
        .unwrap();
    [0, 1, 2, 3].map(|channel| Plane::of(&floats, size.0, [channel, 4]))
}

fn noise(layout: &str, size: Size, rng: &mut Rng) -> Vec<u8> {
    // Extremes make a filter overshoot. Alpha stays clear of 0, where colour has no value.
    let value = |i: u32, rng: &mut Rng| {
        if i % 4 == 3 {
            0.6 + 0.4 * rng.f32()
        } else {
            (2.0 * rng.f32() - 0.5).clamp(0.0, 1.0)
        }
    };
    let floats = Vec::from_iter((0..4 * size.0 * size.1).map(|i| value(i, rng)));
    Conversion::of(&view(&floats, "Rgba32F", size).unwrap())
        .to_vec(layout)
        .unwrap()
}

#[test]
fn a_result_is_within_a_step_of_the_formula() {
    let (rng, sources) = (
        &mut Rng::with_seed(1),
        Vec::from_iter(SOURCES.split_whitespace()),
    );
    for _ in 0..1200 {
        let (from, (to, units)) = (
            sources[rng.usize(..sources.len())],
            rng.choice(TARGETS).unwrap(),
        );
        let (mut size, new_size) = (any_size(rng), any_size(rng));
        if from.starts_with("bayer") {
            size = (size.0.max(2), size.1.max(2));
        }
        let (filter, weighs, is_linear) = (
            (rng.choice(FILTERS).unwrap(), rng.u8(..4) > 0),
            rng.bool(),
            rng.u8(..6) == 0 && units[0] < 1e4,
        );
        let orientation = Orientation::ALL[rng.usize(..8) * rng.usize(..2)];
        let resize = Resize::new(filter.0)
            .with_antialias(filter.1)
            .with_alpha_weighting(weighs)
            .with_linear_light(is_linear);
        let bytes = noise(from, size, rng);
        let got: Vec<u8> = resized(
            (&bytes, from, size),
            (to, new_size),
            resize,
            &PLAIN.with_orientation(orientation),
        );

        let scaled = |plane: &Plane| {
            plane.turned(orientation).resized(
                filter,
                grids(orientation.size_after(size)),
                grids(new_size),
            )
        };
        let (source, got) = (channels(&bytes, from, size), channels(&got, to, new_size));
        let weight = source[3].map(|alpha| if weighs { alpha } else { 1.0 });
        let scaled_weight = scaled(&weight);
        for channel in (0..4).filter(|&channel| units[channel] > 0.0) {
            let exact = if channel == 3 {
                scaled(&source[3])
            } else {
                let light = source[channel].map(if is_linear { to_linear } else { |value| value });
                scaled(&light.zip(&weight, |color, weight| color * weight))
                    .zip(&scaled_weight, |color, weight| color / weight)
                    .map(if is_linear {
                        |light: f64| to_srgb(light.clamp(0.0, 1.0))
                    } else {
                        |value| value
                    })
            };
            let exact = exact.map(|value| {
                if to.contains("32F") {
                    value
                } else {
                    value.clamp(0.0, 1.0)
                }
            });
            got[channel].assert_near(
                &exact,
                1.0 / units[channel],
                &(from, size, to, new_size, resize, orientation, channel),
            );
        }
    }
}

#[test]
fn a_flat_picture_stays_exactly_flat() {
    let rng = &mut Rng::with_seed(2);
    for layout in [
        "L8", "Rgb8", "Rgba8", "Rgb565", "Rgba16", "Rgb32F", "Rgb16F", "Cmyk8",
    ] {
        for filter in FILTERS {
            let (size, new_size, pixel) =
                (any_size(rng), any_size(rng), noise(layout, (1, 1), rng));
            let got: Vec<u8> = resized(
                (&pixel.repeat((size.0 * size.1) as usize), layout, size),
                (layout, new_size),
                filter,
                &PLAIN,
            );
            assert!(
                got == pixel.repeat((new_size.0 * new_size.1) as usize),
                "{layout}, {filter:?}, {size:?} to {new_size:?}"
            );
        }
    }
}

#[test]
fn sixty_thousand_samples_sum_to_within_a_step() {
    let rng = &mut Rng::with_seed(3);
    let stripes =
        Vec::from_iter((0..60_000).map(|i| if i % 2 == 0 { 65_535 } else { rng.u16(..99) }));
    let words = "l16 native-endian";
    for size in [(60_000, 1), (1, 60_000)] {
        for (filter, new_size) in [
            (Filter::Area, (1, 1)),
            (Filter::Lanczos3, (2, 2)),
            (Filter::Bilinear, (size.1 / 20 + 1, size.0 / 20 + 1)),
        ] {
            let got: Vec<u16> = resized((&stripes, words, size), (words, new_size), filter, &PLAIN);
            // Shrinking first keeps the model's own picture small.
            let small = (new_size.0.min(size.0), new_size.1.min(size.1));
            let exact = Plane::of(&stripes, size.0, [0, 1])
                .resized((filter, true), grids(size), grids(small))
                .resized((filter, true), grids(small), grids(new_size));
            Plane::of(&got, new_size.0, [0, 1]).assert_near(&exact, 1.0, &(size, filter));
        }
    }
}

#[test]
fn nan_and_infinity_spread_no_further_than_the_filter_reaches() {
    for (filter, new_size) in FILTERS
        .into_iter()
        .flat_map(|filter| [(300, 36), (47, 5), (100, 7)].map(|size| (filter, size)))
    {
        let mut source = vec![0.5_f32; 100 * 12];
        (source[6 * 100 + 30], source[2 * 100 + 80]) = (f32::NAN, f32::INFINITY);
        let got: Vec<f32> = resized(
            (&source, "R32F", (100, 12)),
            ("R32F", new_size),
            filter,
            &PLAIN,
        );
        let exact = Plane::of(&source, 100, [0, 1]).resized(
            (filter, true),
            grids((100, 12)),
            grids(new_size),
        );
        let mark = |value: f64| if value.is_finite() { value } else { 9.0 };
        Plane::of(&got, new_size.0, [0, 1]).map(mark).assert_near(
            &exact.map(mark),
            1e-6,
            &(filter, new_size),
        );
    }
}

#[test]
fn stages_follow_the_filter() {
    let stripes = [0_u8, 0, 0, 255, 255, 255];
    let run = |resize: Resize, transfer: &Transfer| {
        resized::<_, f32>(
            (&stripes, "Rgb8", (2, 1)),
            ("Rgb32F", (1, 1)),
            resize,
            transfer,
        )[0]
    };
    let (area, linear) = (
        Resize::new(Filter::Area),
        Resize::new(Filter::Area).with_linear_light(true),
    );
    let cases = [
        (run(area, &PLAIN.with_srgb_to_linear(true)), to_linear(0.5)),
        (run(linear, &PLAIN.with_srgb_to_linear(true)), 0.5),
        (run(linear, &PLAIN.with_scale([0.5; 4])), to_srgb(0.5) / 2.0),
        (run(area, &PLAIN.with_normalize([0.25; 3], [0.5; 3])), 0.5),
        // The curve of BT.709's displays is a power of 2.4.
        (
            run(
                linear,
                &PLAIN.with_color_spaces(ColorSpace::BT709, ColorSpace::BT709),
            ),
            0.5_f64.powf(1.0 / 2.4),
        ),
        (
            run(
                linear,
                &PLAIN.with_color_spaces(ColorSpace::BT709, ColorSpace::SRGB),
            ),
            to_srgb(0.5),
        ),
    ];
    for (case, (got, exact)) in cases.into_iter().enumerate() {
        assert!(
            (f64::from(got) - exact).abs() < 1e-4,
            "case {case}: {got}, not {exact}"
        );
    }
    // Premultiplied colour is weighted already: (100 + 0) / 2 ÷ (102 + 51) / 2.
    let got: Vec<u8> = resized(
        (&[100_u8, 0, 0, 102, 0, 0, 0, 52], "Rgba8", (2, 1)),
        ("Rgba8", (1, 1)),
        area,
        &PLAIN.with_unpremultiply(true),
    );
    assert_eq!(got, [166, 0, 0, 77]);
}

#[test]
fn a_palette_gives_its_colours_before_the_filter() {
    let palette = PLAIN
        .with_palette(&[[0_u8, 0, 0], [9, 9, 9], [200, 100, 0]])
        .unwrap()
        .with_scale([0.0; 4]);
    assert_eq!(
        resized::<u8, u8>(
            (&[0b0010_0000], "i2", (2, 1)),
            ("Rgb8", (1, 1)),
            Filter::Area,
            &palette
        ),
        [100, 50, 0]
    );
    assert_eq!(
        resized::<u8, u8>(
            (&[0b0010_0000], "i2", (2, 1)),
            ("Rgb8", (1, 1)),
            Filter::Nearest,
            &palette
        ),
        [200, 100, 0]
    );
}

#[test]
fn nearest_takes_every_class_and_depth_takes_every_filter() {
    for layout in ["i8", "s8", "r8 uint", "r8 sint"] {
        assert_eq!(
            resized::<u8, u8>(
                (&[1, 2, 250], layout, (3, 1)),
                (layout, (2, 2)),
                Filter::Nearest,
                &PLAIN
            ),
            [1, 250, 1, 250]
        );
    }
    assert_eq!(
        resized::<u8, u8>(
            (&[0x12], "i4", (2, 1)),
            ("i4", (4, 1)),
            Filter::Nearest,
            &PLAIN
        ),
        [0x11, 0x22]
    );
    assert_eq!(
        resized::<u32, u32>(
            (&[0x1234_5678, 9], "d24 s8", (2, 1)),
            ("d24 s8", (4, 1)),
            Filter::Nearest,
            &PLAIN
        ),
        [0x1234_5678, 0x1234_5678, 9, 9]
    );
    assert_eq!(
        resized::<u16, u16>(
            (&[1000, 3000], "d16 native-endian", (2, 1)),
            ("d16 native-endian", (1, 1)),
            Filter::Bilinear,
            &PLAIN
        ),
        [2000]
    );
    assert_eq!(
        resized::<u32, f32>(
            (&[0xFFFF_FF07, 9], "d24 s8 native-endian", (2, 1)),
            ("d32 float native-endian", (1, 1)),
            Filter::Area,
            &PLAIN
        ),
        [0.5]
    );
}

#[test]
fn a_flat_picture_of_infinity_stays_flat() {
    for filter in FILTERS {
        for value in [f32::INFINITY, f32::NEG_INFINITY] {
            let source = (&[value; 100 * 12][..], "R32F", (100, 12));
            let got: Vec<f32> = resized(source, ("R32F", (70, 17)), filter, &PLAIN);
            assert_eq!(got, [value; 70 * 17], "{filter:?}");
        }
    }
}
