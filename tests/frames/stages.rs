//! Frames through the stages of a transfer.

use crate::colors::{self, Rgba, colors, worst_error, worst_error_of_pixels};
use crate::model::{any_size, any_yuv, pixels, tolerance};
use crate::stage_formulas::{dither_offset, to_linear};
use crate::{convert, convert_with, layout, noise};
use fastrand::Rng;
use pixel_layout::frame::{Frame, FrameConverter, FrameLayout, FrameRef};
use pixel_layout::{ErrorKind, Image, Orientation, Swizzle, Transfer};

const RGB: [&str; 6] = ["Bgra8", "Rgb8", "argb", "Rgb565", "Rgba16", "L8"];

/// An image of whole bytes, turned pixel by pixel.
fn turned(image: &Frame, orientation: Orientation) -> Frame {
    let len = image.layout().required_len((1, 1)).unwrap();
    let pixels = Vec::from_iter(image.as_bytes().chunks(len));
    let bytes = colors::turned(&pixels, image.size(), orientation).concat();
    Frame::from_vec(bytes, image.layout(), orientation.size_after(image.size())).unwrap()
}

fn convert_turning(
    source: &Frame,
    target: FrameLayout,
    orientation: Orientation,
    transfer: &Transfer,
) -> Frame {
    let mut frame = Frame::new(target, orientation.size_after(source.size())).unwrap();
    let converter = FrameConverter::new_with(
        source.layout(),
        target,
        &transfer.clone().with_orientation(orientation),
    );
    converter.unwrap().convert(source, &mut frame).unwrap();
    frame
}

#[test]
fn an_orientation_only_moves_pixels() {
    let (rng, plain) = (&mut Rng::with_seed(5), &Transfer::new());
    for orientation in Orientation::ALL.repeat(100) {
        let other = if rng.u8(..8) == 0 {
            layout(rng.choice(["gbrp", "Bgr8 / a1"]).unwrap())
        } else {
            any_yuv(rng)
        };
        let (rgb, size) = (layout(rng.choice(RGB).unwrap()), any_size(rng));
        let (frame, image) = (noise(other, size, rng), noise(rgb, size, rng));
        let expected = turned(&convert(frame.view(), rgb), orientation);
        assert!(
            convert_turning(&frame, rgb, orientation, plain) == expected,
            "{frame:?} to {rgb}, {orientation:?}"
        );
        let transfer = &Transfer::new().with_dither(rng.bool());
        let expected = convert_with(turned(&image, orientation).view(), other, transfer);
        assert!(
            convert_turning(&image, other, orientation, transfer) == expected,
            "{image:?} to {other}, {orientation:?}"
        );
    }
}

/// Stages, their formula, and whether the result is dithered.
type Case = (Transfer, fn(Rgba) -> Rgba, bool);

fn cases() -> [Case; 6] {
    let plain = Transfer::new;
    [
        (plain(), |color| color, false),
        (plain(), |color| color, true),
        (
            plain().with_scale([0.5, 2.0, 1.0, 0.9]).with_bias([0.1; 4]),
            |[r, g, b, a]| [0.5 * r, 2.0 * g, b, 0.9 * a].map(|value| value + 0.1),
            false,
        ),
        (
            plain().with_srgb_to_linear(true).with_premultiply(true),
            |[r, g, b, a]| [a * to_linear(r), a * to_linear(g), a * to_linear(b), a],
            true,
        ),
        (
            plain().with_background([0.2, 0.4, 1.0]),
            |[r, g, b, a]| {
                let over = |color: f64, under: f64| color * a + under * (1.0 - a);
                [over(r, 0.2), over(g, 0.4), over(b, 1.0), 1.0]
            },
            false,
        ),
        (
            plain().with_swizzle([Swizzle::Blue, Swizzle::Alpha, Swizzle::Red, Swizzle::Green]),
            |[r, g, b, a]| [b, a, r, g],
            false,
        ),
    ]
}

#[test]
fn stages_follow_the_matrix_when_yuv_is_read() {
    let rng = &mut Rng::with_seed(6);
    for (stages, formula, dithers) in cases().iter().cycle().take(400) {
        let (rgb, transfer) = (
            layout(rng.choice(RGB).unwrap()),
            stages.clone().with_dither(*dithers),
        );
        let frame = noise(any_yuv(rng), any_size(rng), rng);
        let exact = Vec::from_iter(colors(&frame).into_iter().map(formula));
        let got = convert_with(frame.view(), rgb, &transfer);
        let offset = if *dithers { dither_offset } else { |_| 0.0 };
        let error = worst_error_of_pixels(&got, &exact, offset);
        assert!(
            error <= tolerance(rgb.depth()),
            "{frame:?} to {rgb}, {transfer:?}: off by {error}"
        );
    }
}

#[test]
fn stages_precede_the_matrix_when_yuv_is_written() {
    let rng = &mut Rng::with_seed(7);
    for (stages, formula, dithers) in cases().iter().cycle().take(400) {
        let (yuv, transfer) = (any_yuv(rng), stages.clone().with_dither(*dithers));
        let image = noise(layout(rng.choice(RGB).unwrap()), any_size(rng), rng);
        let exact = Vec::from_iter(colors(&image).into_iter().map(formula));
        let error = worst_error(&convert_with(image.view(), yuv, &transfer), &exact);
        let limit = if *dithers {
            1.0
        } else {
            tolerance(yuv.depth())
        };
        assert!(
            error <= limit,
            "{image:?} to {yuv}, {transfer:?}: off by {error}"
        );
    }
}

#[test]
fn a_camera_frame_becomes_an_upright_normalised_tensor() {
    // Black and white, side by side.
    let frame = FrameRef::from_bytes(&[16, 128, 235, 128], FrameLayout::YUYV, (2, 1)).unwrap();
    let transfer = Transfer::new()
        .with_orientation(Orientation::Rotate270)
        .with_scale([2.0, 4.0, 8.0, 1.0])
        .with_bias([-1.0, -2.0, -3.0, 0.0]);
    let mut tensor = Frame::new(
        layout("R32F / g32 float native-endian / b32 float native-endian"),
        (1, 2),
    )
    .unwrap();
    frame
        .convert_into_frame_with(&mut tensor.view_mut(), &transfer)
        .unwrap();
    assert_eq!(
        bytemuck::pod_collect_to_vec::<u8, f32>(tensor.as_bytes()),
        [1.0, -1.0, 2.0, -2.0, 5.0, -3.0]
    );
}

#[test]
fn dithering_keeps_the_mean_of_what_yuv_cannot_hold() {
    // Luma of 100¼ and chroma of 120¾, in 8-bit steps.
    let codes = [[401_u16; 256], [483; 256], [483; 256]].concat();
    let deep = Frame::from_vec(
        codes.into_iter().flat_map(u16::to_le_bytes).collect(),
        layout("yuv444p10le"),
        (16, 16),
    )
    .unwrap();
    let sums = |frame: Frame| -> Vec<u32> {
        frame
            .as_bytes()
            .chunks(256)
            .map(|plane| plane.iter().map(|&code| u32::from(code)).sum())
            .collect()
    };
    let dither = Transfer::new().with_dither(true);
    assert_eq!(
        sums(convert(deep.view(), FrameLayout::I444)),
        [100 * 256, 121 * 256, 121 * 256]
    );
    let color = colors(&deep)[0].map(|value| (value as f32).to_ne_bytes());
    let floats = color.as_flattened().repeat(256);
    let floats = Frame::from_vec(floats, layout("Rgba32F"), (16, 16)).unwrap();
    for source in [deep, floats] {
        assert_eq!(
            sums(convert_with(source.view(), FrameLayout::I444, &dither)),
            [401 * 64, 483 * 64, 483 * 64],
            "{source:?}"
        );
    }
}

#[test]
fn yuv_and_images_are_dithered_by_bayers_matrix() {
    // Fractions of a step that lie between the pattern's thresholds.
    let grey = |x: u32, y: u32| 100.0 + f64::from((x / 8 + y) % 64) / 64.0;
    let image = Image::from_fn((600, 16), |x, y| [(grey(x, y) / 255.0) as f32; 3]);
    let dither = Transfer::new().with_dither(true);
    let expected = Vec::from_iter(pixels((603, 21)).map(|(x, y)| match (x, y) {
        (3.., 5..) => (grey(x - 3, y - 5) + dither_offset((x, y))).round() as u8,
        _ => 0,
    }));
    for name in ["y8 4:0:0 full", "L8"] {
        let mut frame = Frame::new(layout(name), (603, 21)).unwrap();
        let mut crop = frame.view_mut().sub_image((3, 5), (600, 16)).unwrap();
        crop.convert_from_with(&image.as_raw(), &dither).unwrap();
        assert!(frame.as_bytes() == expected, "{name}");
    }
}

#[test]
fn a_palette_becomes_yuv() {
    let indices = FrameRef::from_bytes(&[0b0100_0000], layout("i1"), (2, 1)).unwrap();
    let palette = Transfer::new()
        .with_palette(&[[0_u8; 4], [255; 4]])
        .unwrap();
    assert_eq!(
        convert_with(indices, FrameLayout::YUYV, &palette).as_bytes(),
        [16, 128, 235, 128]
    );
    let error = FrameConverter::new(indices.layout(), FrameLayout::YUYV).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ClassMismatch);
}

/// Programs rely on this even where a stage is idle, so it must not pick the matrix in integers.
#[test]
fn a_background_behind_opaque_yuv_gives_what_it_does_behind_its_floats() {
    let frame = noise(layout("NV12"), (256, 16), &mut Rng::with_seed(9));
    let (transfer, rgb) = (
        Transfer::new().with_background([0.2, 0.9, 0.4]),
        layout("Rgb8"),
    );
    let floats = convert(frame.view(), layout("Rgba32F"));
    assert!(
        convert_with(frame.view(), rgb, &transfer) == convert_with(floats.view(), rgb, &transfer)
    );
}
