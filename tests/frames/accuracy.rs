//! YUV to RGB and back, against the formulas.
//!
//! The long tests: `cargo test --release --test frames accuracy -- --ignored --nocapture`

use crate::colors::CHANNELS;
use crate::model::{
    Coding, MATRICES, Model, Part, RARE_MATRICES, any_rare_yuv, any_size, distance, pixels,
    tolerance,
};
use crate::{convert, layout, noise};
use fastrand::Rng;
use pixel_layout::frame::{Frame, FrameLayout, Range};
use pixel_layout::{Channel, Image, PixelLayout};

/// Little-endian, so that the bytes are the same on every host.
fn any_rgb(rng: &mut Rng) -> PixelLayout {
    let texts = [
        "r8, g8, b8, a8",
        "b8, g8, r8, a8",
        "r8, g8, b8",
        "b8, g8, r8",
        "b8, g8, r8, x8",
        "a8, r8, g8, b8",
        "r5 g6 b5",
        "a2 b10 g10 r10",
        "x4 r12, x4 g12, x4 b12",
        "r16, g16, b16, a16",
    ];
    rng.choice(texts).unwrap().parse().unwrap()
}

/// A channel's code and its bits. Missing alpha is one bit that is set.
fn field(rgb: PixelLayout, image: &Frame, channel: usize, (x, y): (u32, u32)) -> (u32, u32) {
    let Some(field) = rgb.field(CHANNELS[channel]) else {
        return (1, 1);
    };
    let size = rgb.bits_per_pixel() as usize / 8;
    let bytes = &image.as_bytes()[(y * image.size().0 + x) as usize * size..][..size];
    let pixel = bytes
        .iter()
        .rfold(0, |pixel, &byte| pixel << 8 | u64::from(byte));
    (
        (pixel >> field.offset()) as u32 & ((1 << field.bits()) - 1),
        field.bits(),
    )
}

fn largest(bits: u32) -> i128 {
    (1 << bits) - 1
}

/// Checks a seeded sample of conversions to RGB, and gives their results.
fn check_decoding(count: usize) -> Vec<Frame> {
    let rng = &mut Rng::with_seed(1);
    let check = |_| {
        let (yuv, rgb, part) = (
            any_rare_yuv(rng),
            any_rgb(rng),
            Part::any(any_size(rng), rng),
        );
        let (model, frame) = (Model::new(yuv, part.whole), noise(yuv, part.whole, rng));
        let image = convert(
            frame.view().sub_image(part.origin, part.size).unwrap(),
            rgb.into(),
        );
        for pixel in pixels(part.size) {
            let (bytes, at) = (frame.as_bytes(), part.outside(pixel));
            let [u, v] = [1, 2].map(|channel| model.chroma(bytes, channel, at));
            // A code of one bit is the value itself.
            let colors = model
                .coding
                .decode([model.code(bytes, 0, at).into(), u, v], 1);
            for channel in 0..3 + usize::from(rgb.field(Channel::Alpha).is_some()) {
                let (code, bits) = field(rgb, &image, channel, pixel);
                let exact = match colors.get(channel) {
                    Some(&(value, unit)) => (value * largest(bits), unit),
                    None => (
                        i128::from(model.code(bytes, 3, at)) * largest(bits),
                        largest(model.bits(3).unwrap_or(1)),
                    ),
                };
                let error = distance(code, exact, bits);
                assert!(
                    error <= tolerance(bits),
                    "{yuv} to {rgb}, {part:?}: channel {channel} of {pixel:?} is off by {error}"
                );
            }
        }
        image
    };
    (0..count).map(check).collect()
}

/// The same from RGB.
fn check_encoding(count: usize) -> Vec<Frame> {
    let rng = &mut Rng::with_seed(2);
    let check = |_| {
        let (yuv, rgb, part) = (
            any_rare_yuv(rng),
            any_rgb(rng),
            Part::any(any_size(rng), rng),
        );
        let (model, before, image) = (
            Model::new(yuv, part.whole),
            noise(yuv, part.whole, rng),
            noise(rgb.into(), part.size, rng),
        );
        let mut frame = before.clone();
        let mut target = frame.view_mut().sub_image(part.origin, part.size).unwrap();
        target
            .convert_from(&image.view().plane(0).unwrap())
            .unwrap();
        let units = [0, 1, 2, 3].map(|channel| largest(field(rgb, &image, channel, (0, 0)).1));
        let unit = units[0] * units[1];
        let codes = Vec::from_iter(
            pixels(part.size)
                .map(|pixel| [0, 1, 2, 3].map(|channel| field(rgb, &image, channel, pixel).0)),
        );
        let factors = units.map(|own| unit / own);
        for (channel, bits) in model.channels() {
            let resampling = model.resampling_of_rgb(channel, part);
            resampling.for_each_sample(|pixel, weights| {
                let code = model.code(frame.as_bytes(), channel, pixel);
                let (mut sums, mut total) = ([0; 4], 0);
                for &((x, y), weight) in weights {
                    let color = codes[(y * part.size.0 + x) as usize];
                    (0..4).for_each(|i| sums[i] += weight * i128::from(color[i]));
                    total += weight;
                }
                let exact = match channel {
                    _ if weights.is_empty() => {
                        (model.code(before.as_bytes(), channel, pixel).into(), 1)
                    }
                    3 => (sums[3] * largest(bits), total * units[3]),
                    _ => model.coding.encode(
                        channel,
                        [0, 1, 2].map(|i| sums[i] * factors[i]),
                        unit * total,
                    ),
                };
                let error = distance(code, exact, bits);
                let limit = if weights.is_empty() {
                    0.0
                } else {
                    tolerance(bits)
                };
                assert!(
                    error <= limit,
                    "{rgb} to {yuv}, {part:?}: channel {channel} of {pixel:?} is off by {error}"
                );
            });
        }
        frame
    };
    (0..count).map(check).collect()
}

#[test]
fn any_yuv_becomes_rgb_within_the_tolerance() {
    check_decoding(2000);
}

#[test]
fn rgb_becomes_any_yuv_within_the_tolerance_and_nothing_else_changes() {
    check_encoding(2000);
}

#[test]
fn every_word_of_narrow_fields_becomes_yuv_within_the_tolerance() {
    let words = Vec::from_iter((0..=u16::MAX).flat_map(u16::to_le_bytes));
    let rng = &mut Rng::with_seed(3);
    // The last has no common unit that 16-bit lanes hold.
    for rgb in [
        "r5 g6 b5",
        "a1 b5 g5 r5",
        "r4 g4 b4 a4",
        "x1 r7 g7 b1",
        "x2 r5 g4 b5",
        "r7 g6 b3",
    ] {
        let rgb: PixelLayout = rgb.parse().unwrap();
        let image = Frame::from_vec(words.clone(), rgb.into(), (256, 256)).unwrap();
        let units = [0, 1, 2].map(|channel| largest(field(rgb, &image, channel, (0, 0)).1));
        let unit: i128 = units.iter().product();
        for range in [Range::Limited, Range::Full] {
            let yuv = FrameLayout::I444
                .with_matrix(rng.choice(MATRICES).unwrap())
                .with_range(range);
            let (model, frame) = (Model::new(yuv, (256, 256)), convert(image.view(), yuv));
            for pixel in pixels((256, 256)) {
                let color = [0, 1, 2]
                    .map(|i| i128::from(field(rgb, &image, i, pixel).0) * (unit / units[i]));
                for channel in 0..3 {
                    let exact = model.coding.encode(channel, color, unit);
                    let error = distance(model.code(frame.as_bytes(), channel, pixel), exact, 8);
                    assert!(
                        error <= tolerance(8),
                        "{rgb} to {yuv}: channel {channel} of {pixel:?} is off by {error}"
                    );
                }
            }
        }
    }
}

/// CI compares the digest between CPUs.
#[test]
fn corpus_has_a_digest() {
    let frames = check_decoding(300).into_iter().chain(check_encoding(300));
    let bytes = frames.flat_map(Frame::into_bytes);
    let digest = bytes.fold(0_u64, |digest, byte| {
        (digest ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3)
    });
    println!("frame digest: {digest:016x}");
}

#[test]
fn black_and_white_are_exact_and_grey_has_no_tint() {
    let matrices = MATRICES.into_iter().chain(RARE_MATRICES);
    for (bits, matrix) in matrices.flat_map(|matrix| (8..=16).map(move |bits| (bits, matrix))) {
        for range in [Range::Limited, Range::Full] {
            let (coding, padding) = (
                Coding {
                    matrix,
                    range,
                    bits,
                },
                if bits < 16 {
                    format!("x{}", 16 - bits)
                } else {
                    String::new()
                },
            );
            let yuv = layout(&format!(
                "{padding} y{bits} / {padding} u{bits}, {padding} v{bits} 4:2:2"
            ))
            .with_matrix(matrix)
            .with_range(range);
            let ((black, span), neutral) = (coding.scale(0), coding.scale(1).0 as u16);
            let lumas = (0..256).map(|i| (black + span * i / 255) as u16);
            let bytes = lumas
                .chain([neutral; 256])
                .flat_map(u16::to_le_bytes)
                .collect();
            let ramp = Frame::from_vec(bytes, yuv, (256, 1)).unwrap();
            macro_rules! check {
                ($($channel:ty: $white:expr),*) => {$(
                    let image: Image<[$channel; 3]> = ramp.view().to_image().unwrap();
                    assert_eq!([image[(0, 0)], image[(255, 0)]], [[Default::default(); 3], [$white; 3]], "{yuv}");
                    assert!((0..256).all(|x| image[(x, 0)] == [image[(x, 0)][0]; 3]), "{yuv}");
                    let mut back = Frame::new(yuv, (256, 1)).unwrap();
                    back.view_mut().convert_from(&image.as_raw()).unwrap();
                    for same in [0..2, 510..1024] {
                        assert_eq!(back.as_bytes()[same.clone()], ramp.as_bytes()[same], "{yuv}");
                    }
                )*};
            }
            check!(u8: 255, u16: 65535, f32: 1.0);
        }
    }
}

#[test]
fn rare_matrices_have_the_weights_of_h273() {
    // Red, green and blue, as three planes of Y, U and V.
    for (matrix, expected) in [
        (
            "fcc",
            [20915, 37174, 10263, 23103, 13761, 61440, 61440, 8602, 28262],
        ),
        (
            "smpte240m",
            [15982, 43397, 8974, 26110, 10754, 61440, 61440, 7262, 29602],
        ),
        (
            "ycgco",
            [18112, 32128, 18112, 18752, 60800, 18752, 60800, 32768, 4736],
        ),
    ] {
        let primaries = vec![255, 0, 0, 0, 255, 0, 0, 0, 255];
        let image = Frame::from_vec(primaries, layout("Rgb8"), (3, 1)).unwrap();
        let frame = convert(image.view(), layout(&format!("yuv444p16le {matrix}")));
        let codes = frame.as_bytes().as_chunks().0.iter();
        let errors = codes
            .zip(expected)
            .map(|(&code, expected)| u16::from_le_bytes(code).abs_diff(expected));
        assert!(errors.max() <= Some(1), "{matrix}: {:?}", frame.as_bytes());
    }
}

#[test]
fn floats_are_clamped_before_they_become_yuv() {
    let encode = |color: [f32; 3]| {
        let mut frame = Frame::new(FrameLayout::I444, (1, 1)).unwrap();
        frame
            .view_mut()
            .convert_from(&Image::filled((1, 1), color).as_raw())
            .unwrap();
        frame.into_bytes()
    };
    assert_eq!(encode([f32::INFINITY, f32::NAN, -3.0]), [81, 90, 240]);
    assert_eq!(encode([2.0; 3]), [235, 128, 128]);
}

/// Runs `worst` on a frame of 256 × 256 for every value of the third byte, and checks what it returns.
fn for_all_bytes(what: &str, worst: impl Fn(Coding, u8) -> f64) {
    for (matrix, range) in MATRICES
        .into_iter()
        .chain(RARE_MATRICES)
        .flat_map(|matrix| [(matrix, Range::Limited), (matrix, Range::Full)])
    {
        let error = (0..=255)
            .map(|third| {
                worst(
                    Coding {
                        matrix,
                        range,
                        bits: 8,
                    },
                    third,
                )
            })
            .fold(0.0, f64::max);
        println!("{what}, {matrix:?}, {range:?}: {error:.4} of a step");
        assert!(error <= 0.55);
    }
}

#[test]
#[ignore = "takes a minute"]
fn every_yuv_of_bytes_becomes_rgb_within_the_tolerance() {
    for_all_bytes("to RGB", |coding, luma| {
        let yuv = layout("y8, u8, v8 4:4:4")
            .with_matrix(coding.matrix)
            .with_range(coding.range);
        let codes = Image::from_fn((256, 256), |u, v| [luma, u as u8, v as u8]);
        let frame = Frame::from_vec(codes.into_bytes(), yuv, (256, 256)).unwrap();
        // The second takes the arithmetic in floats.
        let images =
            ["r8, g8, b8", "r8, g8, b8, a4 x4"].map(|rgb| convert(frame.view(), layout(rgb)));
        let errors = pixels((256, 256)).enumerate().flat_map(|(i, (u, v))| {
            let exact = coding.decode([luma.into(), (64 * u).into(), (64 * v).into()], 8);
            let error = |image: usize, color: usize| {
                distance(
                    images[image].as_bytes()[(3 + image) * i + color].into(),
                    exact[color],
                    8,
                )
            };
            [0, 1, 2].map(|color| error(0, color).max(error(1, color)))
        });
        errors.fold(0.0, f64::max)
    });
}

#[test]
#[ignore = "takes minutes"]
fn every_rgb_of_bytes_becomes_yuv_within_the_tolerance() {
    for_all_bytes("from RGB", |coding, red| {
        // Each block has one colour. The first two take the integer arithmetic.
        let frames = [
            (FrameLayout::I420, 2, 2),
            (FrameLayout::I422, 2, 1),
            (FrameLayout::I444, 1, 1),
        ]
        .map(|(yuv, across, down)| {
            let image = Image::from_fn((256 * across, 256 * down), |x, y| {
                [red, (x / across) as u8, (y / down) as u8]
            });
            let mut frame = Frame::new(
                yuv.with_matrix(coding.matrix).with_range(coding.range),
                image.size(),
            )
            .unwrap();
            frame.view_mut().convert_from(&image.as_raw()).unwrap();
            (
                Model::new(frame.layout(), frame.size()),
                frame,
                across,
                down,
            )
        });
        let errors = pixels((256, 256)).flat_map(|(green, blue)| {
            [0, 1, 2].map(|channel| {
                let exact = coding.encode(channel, [red.into(), green.into(), blue.into()], 255);
                let errors = frames.iter().map(|(model, frame, across, down)| {
                    distance(
                        model.code(frame.as_bytes(), channel, (green * across, blue * down)),
                        exact,
                        8,
                    )
                });
                errors.fold(0.0, f64::max)
            })
        });
        errors.fold(0.0, f64::max)
    });
}
