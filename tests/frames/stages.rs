//! Frames through the stages of a transfer.

use crate::between_frames::source_of;
use crate::model::{any_size, any_yuv, pixels};
use crate::{convert, convert_with, layout, noise};
use fastrand::Rng;
use pixel_layout::frame::{Frame, FrameConverter, FrameLayout, FrameRef};
use pixel_layout::{ErrorKind, Image, Orientation, Swizzle, Transfer};

const RGB: [&str; 6] = ["Bgra8", "Rgb8", "argb", "Rgb565", "Rgba16", "L8"];

/// An image of whole bytes, turned pixel by pixel.
fn turned(image: &Frame, orientation: Orientation) -> Frame {
    let (size, len) = (
        orientation.size_after(image.size()),
        image.layout().required_len((1, 1)).unwrap(),
    );
    let bytes = pixels(size).flat_map(|pixel| {
        let (x, y) = source_of(orientation, pixel, size);
        &image.as_bytes()[(y * image.size().0 + x) as usize * len..][..len]
    });
    Frame::from_vec(bytes.copied().collect(), image.layout(), size).unwrap()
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

#[test]
fn stages_work_on_the_floats_that_yuv_stands_for() {
    let rng = &mut Rng::with_seed(6);
    let transfers = [
        Transfer::new().with_dither(true),
        Transfer::new()
            .with_scale([0.5, 2.0, 1.0, 0.9])
            .with_bias([0.1; 4]),
        Transfer::new()
            .with_srgb_to_linear(true)
            .with_premultiply(true)
            .with_dither(true),
        Transfer::new().with_background([0.2, 0.4, 1.0]),
        Transfer::new().with_swizzle([Swizzle::Blue, Swizzle::Alpha, Swizzle::Red, Swizzle::Green]),
    ];
    for transfer in transfers.iter().cycle().take(400) {
        let (yuv, rgb, size) = (
            any_yuv(rng),
            layout(rng.choice(RGB).unwrap()),
            any_size(rng),
        );
        let frame = noise(yuv, size, rng);
        let floats: Image<[f32; 4]> = frame.view().to_image().unwrap();
        let mut expected = Frame::new(rgb, size).unwrap();
        floats
            .as_raw()
            .convert_into_with(&mut expected.view_mut().plane_mut(0).unwrap(), transfer)
            .unwrap();
        assert!(
            convert_with(frame.view(), rgb, transfer) == expected,
            "{frame:?} to {rgb}, {transfer:?}"
        );

        let (image, transfer) = (
            noise(rgb, size, rng),
            &transfer.clone().with_dither(false).with_bias([0.01; 4]),
        );
        let floats = convert_with(image.view(), layout("Rgba32F"), transfer);
        assert!(
            convert_with(image.view(), yuv, transfer) == convert(floats.view(), yuv),
            "{image:?} to {yuv}, {transfer:?}"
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
    // Luma of 100¼ and chroma of 60¾, in 8-bit steps.
    let codes = [[401_u16; 256], [243; 256], [243; 256]].concat();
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
        [100 * 256, 61 * 256, 61 * 256]
    );
    assert_eq!(
        sums(convert_with(deep.view(), FrameLayout::I444, &dither)),
        [401 * 64, 243 * 64, 243 * 64]
    );
    let floats = convert(deep.view(), layout("Rgb32F"));
    assert!(sums(convert_with(floats.view(), FrameLayout::I444, &dither))[0] % 256 != 0);
}

#[test]
fn yuv_is_dithered_in_the_pattern_of_images() {
    // Fractions of a step that lie between the pattern's thresholds.
    let grey = |x: u32, y: u32| (100.0 + ((x / 8 + y) % 64) as f32 / 64.0) / 255.0;
    let image = Image::from_fn((600, 16), |x, y| [grey(x, y); 3]);
    let dither = Transfer::new().with_dither(true);
    let mut frames =
        ["y8 4:0:0 full", "L8"].map(|name| Frame::new(layout(name), (603, 21)).unwrap());
    for frame in &mut frames {
        let mut crop = frame.view_mut().sub_image((3, 5), (600, 16)).unwrap();
        crop.convert_from_with(&image.as_raw(), &dither).unwrap();
    }
    assert!(frames[0].as_bytes() == frames[1].as_bytes());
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
