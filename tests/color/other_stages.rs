//! The stage's place among the others, and that no shortcut of the planner passes it by.

use crate::colors::{colors, turned, worst_error};
use crate::model::Change;
use pixel_layout::color::ColorSpace;
use pixel_layout::imaging::{Channels, Minmax, Pipeline};
use pixel_layout::resize::{Filter, Resize};
use pixel_layout::{Conversion, Image, Orientation, PixelFormat, view};

const TO_SRGB: Change = Change(ColorSpace::HDR10, ColorSpace::SRGB, Some(1000.0));

#[test]
fn it_lies_between_unpremultiplying_and_the_scale_and_spares_alpha() {
    let transfer = TO_SRGB
        .transfer()
        .with_unpremultiply(true)
        .with_scale([0.5, 1.0, 1.0, 1.0])
        .with_premultiply(true);
    let got: [f32; 4] = [0.25_f32, 0.2, 0.15, 0.5].convert_with(&transfer).unwrap();
    let [r, g, b] = TO_SRGB.exact([0.5, 0.4, 0.3]);
    let exact = [r * 0.25, g * 0.5, b * 0.5, 0.5];
    assert!(
        (0..4).all(|i| (f64::from(got[i]) - exact[i]).abs() < 1e-5),
        "{got:?}, not {exact:?}"
    );
}

/// Copies, tables, fused loops and YUV's samples must all give what the formula makes of the plain colours.
#[test]
fn every_kind_of_layout_passes_the_stage() {
    let (size, mut rng) = ((96, 32), fastrand::Rng::with_seed(5));
    let picture = Image::from_fn(size, |_, _| [(); 3].map(|()| rng.u8(60..160)));
    for (from, to) in [
        ("Rgba8", "Rgba8"),
        ("Rgb8", "bgr0"),
        ("L8", "L8"),
        ("r3 g3 b2", "Rgb8"),
        ("Rgb10A2", "g8"),
        ("c8, m8, y8, k8", "c8, m8, y8, k8"),
        ("gbrp", "gbrp"),
        ("nv12", "Bgra8"),
        ("nv12", "L8"),
        ("p010 bt2020", "Rgb8"),
        ("p010 bt2020", "Rgb10A2"),
        ("yuv444p", "yuv444p"),
        ("p010 bt2020", "nv12 bt709"),
        ("Rgb8", "nv12"),
    ] {
        let source = Conversion::of(&picture).to_frame(from).unwrap();
        let plain = colors(&source);
        for change in [
            TO_SRGB,
            Change(
                ColorSpace::DISPLAY_P3.with_white(150.0),
                ColorSpace::SRGB,
                None,
            ),
        ] {
            let exact = Vec::from_iter(plain.iter().map(|&[r, g, b, alpha]| {
                let [r, g, b] = change.exact([r, g, b]);
                [r, g, b, alpha]
            }));
            for turn in [Orientation::Identity, Orientation::Rotate90] {
                let transfer = change.transfer().with_orientation(turn);
                let got = Conversion::of(&source)
                    .with(&transfer)
                    .to_frame(to)
                    .unwrap();
                let error = worst_error(&got, &turned(&exact, size, turn));
                assert!(
                    error <= 1.0,
                    "{from} to {to}, {change:?}, {turn:?}: off by {error}"
                );
            }
        }
    }
}

#[test]
fn one_call_turns_resizes_and_tone_maps_a_p010_frame() {
    let (left, right) = ([0.7_f32, 0.5, 0.3], [0.2, 0.3, 0.55]);
    let halves = Image::from_fn((64, 32), |x, _| if x < 32 { left } else { right });
    let frame = Conversion::of(&halves).to_frame("p010 bt2020").unwrap();
    let stored = colors(&frame);
    let transfer = TO_SRGB.transfer().with_orientation(Orientation::Rotate90);
    for in_linear_light in [false, true] {
        let resize = Resize::new(Filter::Bilinear).with_linear_light(in_linear_light);
        let small: Image<[u8; 3]> = Conversion::of(&frame)
            .with(&transfer)
            .resized((6, 12), resize)
            .to_image()
            .unwrap();
        // A quarter turn clockwise takes the left half to the top.
        for (got, [r, g, b, _]) in [(small[(3, 1)], stored[0]), (small[(3, 10)], stored[63])] {
            let exact = TO_SRGB.exact([r, g, b]);
            assert!(
                (0..3).all(|i| (f64::from(got[i]) - 255.0 * exact[i]).abs() <= 1.0),
                "{got:?}, not {exact:?}"
            );
        }
    }
}

#[test]
fn a_palettes_colours_pass_the_stage() {
    let transfer = Change(ColorSpace::DISPLAY_P3, ColorSpace::SRGB, None)
        .transfer()
        .with_palette(&[[0_u8, 0, 0], [200, 100, 50]])
        .unwrap();
    let indices = view(&[1_u8; 4096], "i8", (64, 64)).unwrap();
    assert_eq!(
        Conversion::of(&indices)
            .with(&transfer)
            .to_vec::<u8>("Rgb8")
            .unwrap(),
        [215, 93, 31].repeat(4096)
    );
}

#[test]
fn an_imaging_pipeline_runs_the_stage_once() {
    let transfer = Change(ColorSpace::DISPLAY_P3, ColorSpace::SRGB, None).transfer();
    let (source, mut target) = (
        Image::filled((3, 2), [200_u8, 100, 50]),
        Image::<[u8; 3]>::new((3, 2)),
    );
    let mut pipeline = Pipeline::new()
        .with_transfer(transfer)
        .with_minmax(Minmax::new(Channels::Rgb));
    pipeline
        .convert_into(&source.as_raw(), &mut target.as_raw_mut())
        .unwrap();
    assert_eq!(target.as_bytes(), [215, 93, 31].repeat(6));
}
