//! From YUV to YUV.

use crate::model::{Model, Part, Resampling, SITINGS, any_size, any_yuv, distance, pick, pixels};
use crate::{convert, hex, layout, noise};
use fastrand::Rng;
use pixel_layout::frame::{Frame, FrameLayout, FrameRef, Matrix, Range};
use pixel_layout::{Orientation, Transfer};

#[test]
fn samples_of_one_matrix_and_range_are_moved_rescaled_or_averaged() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..3000 {
        let common = [
            "NV12",
            "NV21",
            "I420",
            "YV12",
            "NV16",
            "yuv440p",
            "P016",
            "yuva420p",
            "P016 big-endian",
            "yuv420p16be",
            "y8 x8 / u8 x8, v8 x8 4:2:0",
            "x8 y8 / u8 / v8 4:2:0",
            "y8 / u8, v8 / a4 x4 4:2:0",
            "y8 / u8, v8 / x4 a4 4:2:0",
        ];
        let is_common = rng.u8(..3) == 0;
        let any_yuv = |rng: &mut Rng| match is_common {
            true => any_siting(layout(pick(&common, rng)), rng),
            false if rng.bool() => any_siting(any_yuv(rng), rng),
            false => any_yuv(rng),
        };
        let from = any_yuv(rng);
        // Planes that are alike take a way of their own.
        let to = if rng.u8(..4) == 0 { from } else { any_yuv(rng) }
            .with_matrix(from.matrix().unwrap())
            .with_range(from.range().unwrap());
        let orientation = Orientation::ALL[if rng.bool() { rng.usize(..8) } else { 0 }];
        let origin = Part::any(any_size(rng), rng);
        let part = Part::any(orientation.size_after(origin.size), rng);
        let (source, before) = (noise(from, origin.whole, rng), noise(to, part.whole, rng));
        let (reader, writer, mut target) = (
            Model::new(from, origin.whole),
            Model::new(to, part.whole),
            before.clone(),
        );
        let view = source.view().sub_image(origin.origin, origin.size).unwrap();
        let mut crop = target.view_mut().sub_image(part.origin, part.size).unwrap();
        view.convert_into_frame_with(&mut crop, &Transfer::new().with_orientation(orientation))
            .unwrap();
        for (channel, bits) in writer.channels() {
            let resampling = Resampling {
                grids: [reader.grids(channel), writer.grids(channel)],
                parts: [origin, part],
                orientation,
            };
            let [(zero, span), (new_zero, new_span)] =
                [&reader, &writer].map(|model| match channel {
                    3 => (0, (1 << model.bits(3).unwrap_or(1)) - 1),
                    _ => model.coding.scale(channel),
                });
            resampling.for_each_sample(|pixel, weights| {
                let code = writer.code(target.as_bytes(), channel, pixel);
                let (mut sum, mut parts) = (0, 0);
                for &(at, weight) in weights {
                    sum += weight * i128::from(reader.code(source.as_bytes(), channel, at));
                    parts += weight;
                }
                let exact = match parts {
                    0 => (writer.code(before.as_bytes(), channel, pixel).into(), 1),
                    _ => (
                        (sum - zero * parts) * new_span + new_zero * parts * span,
                        parts * span,
                    ),
                };
                let error = distance(code, exact, bits);
                assert!(
                    error <= 0.52,
                    "{from} to {to}, {orientation:?}, {origin:?}, {part:?}: channel {channel} of {pixel:?} is off by {error}"
                );
            });
        }
    }
}

/// Any siting on each side, of which [`any_yuv`] draws few pairs.
fn any_siting(layout: FrameLayout, rng: &mut Rng) -> FrameLayout {
    layout.with_chroma(pick(&SITINGS, rng))
}

#[test]
fn another_matrix_or_range_keeps_the_colour() {
    // The colour c6 5d 37, by the formulas of BT.601 and then those of BT.709.
    let bytes = hex("77 60 b1");
    let source = FrameRef::from_bytes(&bytes, FrameLayout::I444, (1, 1)).unwrap();
    let high_definition = FrameLayout::I444.with_matrix(Matrix::Bt709);
    assert_eq!(convert(source, high_definition).as_bytes(), hex("71 65 b0"));
    assert_eq!(
        convert(source, FrameLayout::I444.with_range(Range::Full)).as_bytes(),
        hex("78 5c b8")
    );
}

#[test]
fn padding_is_written_as_zeros() {
    let bytes = hex("77 60 b1");
    let source = FrameRef::from_bytes(&bytes, FrameLayout::I444, (1, 1)).unwrap();
    for (text, expected) in [
        ("v8, u8, y8, x8 4:4:4", "b1 60 77 00"),
        ("P010", "00 77 00 60 00 b1"),
        ("I010 big-endian", "01 dc 01 80 02 c4"),
        ("x2 v10 y10 u10 4:4:4", "80 71 47 2c"),
        ("bgr0", "37 5d c6 00"),
    ] {
        let mut target = Frame::from_vec(vec![0xFF; 6], layout(text), (1, 1)).unwrap();
        source.convert_into_frame(&mut target.view_mut()).unwrap();
        assert_eq!(target.as_bytes(), hex(expected), "{text}");
    }
}

#[test]
fn rows_of_chroma_repeat_into_a_row_that_ends_within_a_group() {
    let source = noise(layout("P016"), (3, 4), &mut fastrand::Rng::with_seed(1));
    let codes = |frame: &Frame| {
        let model = Model::new(frame.layout(), frame.size());
        let yuv = |pixel| [0, 1, 2].map(|channel| model.code(frame.as_bytes(), channel, pixel));
        Vec::from_iter(pixels(frame.size()).map(yuv))
    };
    for target in ["Y216", "yuv422p16le"] {
        let got = convert(source.view(), layout(target));
        assert_eq!(codes(&got), codes(&source), "{target}");
    }
}
