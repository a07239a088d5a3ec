//! Planes of RGB convert as the same fields in one pixel do.

use crate::model::{Part, any_size, pixels};
use crate::{convert, convert_with, hex, layout, noise};
use fastrand::Rng;
use pixel_layout::frame::{Frame, FrameLayout, FrameRef};
use pixel_layout::{ErrorKind, PixelLayout, Transfer};

/// Planes, and one pixel that has their bytes in that order.
const PAIRS: [(&str, &str); 12] = [
    ("b32 float / r32 float / g32 float", "b32, r32, g32 float"),
    ("l8 / a8", "l8, a8"),
    ("g8 / b8 / r8", "g8, b8, r8"),
    ("r8 / g8 / b8 / a8", "r8, g8, b8, a8"),
    (
        "x6 g10 big-endian / x6 b10 big-endian / x6 r10 big-endian",
        "x6 g10, x6 b10, x6 r10 big-endian",
    ),
    ("r32 float / g32 float / b32 float", "r32, g32, b32 float"),
    (
        "r16 float / g16 float / b16 float / a16",
        "r16:float, g16:float, b16:float, a16",
    ),
    ("r16 snorm / b16, g16 snorm", "r16, b16, g16 snorm"),
    ("r5 g6 b5 / a16", "r5 g6 b5, a16"),
    ("b8, g8, r8 / a4 x4", "b8, g8, r8, a4 x4"),
    ("l32 / a32", "l32, a32"),
    ("c8, m8, y8, k8 / a8", "c8, m8, y8, k8, a8"),
];

/// The bytes of each pixel's planes, side by side.
fn interleaved(frame: &Frame) -> Vec<u8> {
    let view = frame.view();
    let planes: Vec<_> = (0..frame.layout().plane_count())
        .map(|index| view.plane(index).unwrap())
        .collect();
    let mut bytes = Vec::new();
    for pixel in pixels(frame.size()) {
        planes
            .iter()
            .for_each(|plane| bytes.extend(plane.sub_image(pixel, 1).unwrap().as_bytes()));
    }
    bytes
}

/// What the calls for images give.
fn as_an_image(source: &Frame, part: Part, target: &str, transfer: &Transfer) -> Frame {
    let mut result = Frame::new(layout(target), part.size).unwrap();
    let view = source.view();
    let image = view
        .plane(0)
        .unwrap()
        .sub_image(part.origin, part.size)
        .unwrap();
    image
        .convert_into_with(&mut result.view_mut().plane_mut(0).unwrap(), transfer)
        .unwrap();
    result
}

#[test]
fn planes_give_the_bits_of_whole_pixels() {
    let rng = &mut Rng::with_seed(4);
    let transfers = [
        Transfer::new(),
        Transfer::new()
            .with_scale([0.5, 2.0, 1.0, 0.9])
            .with_bias([0.1; 4])
            .with_dither(true),
        Transfer::new()
            .with_srgb_to_linear(true)
            .with_premultiply(true),
    ];
    for (from, to) in PAIRS
        .into_iter()
        .flat_map(|from| PAIRS.map(|to| (from, to)))
        .filter(|(from, to)| from != to)
    {
        for transfer in &transfers {
            let part = Part::any(any_size(rng), rng);
            // By way of integers, so that no float is a NaN.
            let planes = convert(
                noise(layout("Rgba16"), part.whole, rng).view(),
                layout(from.0),
            );
            let image = Frame::from_vec(interleaved(&planes), layout(from.1), part.whole).unwrap();
            let expected = as_an_image(&image, part, to.1, transfer);
            for source in [&planes, &image] {
                let source = source.view().sub_image(part.origin, part.size).unwrap();
                for target in [to.0, to.1] {
                    let result = convert_with(source, layout(target), transfer);
                    assert!(
                        interleaved(&result) == expected.as_bytes(),
                        "{source:?} to {target}, {transfer:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn three_planes_of_words_give_the_bits_of_whole_pixels() {
    let rng = &mut Rng::with_seed(9);
    let scaled = Transfer::new().with_scale([0.5, 2.0, 3.0, 1.0]);
    for from in [
        "Bgr8",
        "argb",
        "L8",
        "Rgb565",
        "a2 b10 g10 r10",
        "r8, g8, b8 snorm",
        "x4 r8 g8 b8 x4",
    ] {
        for (planes, whole) in [
            ("r32 float / g32 float / b32 float", "r32, g32, b32 float"),
            (
                "r32 float big-endian / g32 float big-endian / b32 float big-endian",
                "r32, g32, b32 float big-endian",
            ),
            ("r32 / g32 / b32", "r32, g32, b32"),
            (
                "r32, a32 float / g32 float / b32 float",
                "r32, a32, g32, b32 float",
            ),
        ] {
            for transfer in [&Transfer::new(), &scaled] {
                let source = noise(layout(from), (70, 2), rng);
                let [planar, expected] =
                    [planes, whole].map(|to| convert_with(source.view(), layout(to), transfer));
                assert!(
                    interleaved(&planar) == expected.as_bytes(),
                    "{from} to {planes}, {transfer:?}"
                );
            }
        }
    }
}

#[test]
fn alpha_can_be_one_bit_in_either_order() {
    let bytes = hex("01 02 03 04 05 06 07 08 09  40");
    let icon = FrameRef::from_bytes(&bytes, layout("Bgr8 / a1"), (3, 1)).unwrap();
    let image = convert(icon, layout("Rgba8"));
    assert_eq!(
        image.as_bytes(),
        hex("03 02 01 00  06 05 04 ff  09 08 07 00")
    );
    assert_eq!(
        convert(icon.with_lsb_first(true), layout("a8")).as_bytes(),
        [0; 3]
    );

    let mut target = Frame::from_vec(vec![0xFF; 16], icon.layout(), (5, 1)).unwrap();
    image
        .view()
        .convert_into_frame(&mut target.view_mut().sub_image((1, 0), (3, 1)).unwrap())
        .unwrap();
    assert_eq!(
        target.as_bytes(),
        hex("ff ff ff 01 02 03 04 05 06 07 08 09 ff ff ff  af")
    );
}

#[test]
fn integers_stay_integers() {
    let frame = FrameRef::from_bytes(&[200, 0xFF], layout("r8 uint / g8 sint"), (1, 1)).unwrap();
    assert_eq!(
        convert(frame, layout("r16, g16 sint")).as_bytes(),
        [200, 0, 0xFF, 0xFF]
    );
    let mut yuv = Frame::new(FrameLayout::NV12, (1, 1)).unwrap();
    assert_eq!(
        frame
            .convert_into_frame(&mut yuv.view_mut())
            .unwrap_err()
            .kind(),
        ErrorKind::ClassMismatch
    );
}

#[test]
fn planes_must_make_one_pixel() {
    for (planes, cause) in [
        (&[][..], "one to four planes, not 0"),
        (&["r8"; 5], "one to four planes, not 5"),
        (
            &["r8, g8", "g8"],
            "plane 1 has a channel that an earlier plane has",
        ),
        (&["r8", "d16"], "plane 1 holds no colour"),
        (&["e5 b9 g9 r9 ufloat", "a8"], "plane 0 shares an exponent"),
        (&["r8", "l8"], "`l`"),
        (&["r8", "g8 uint"], "integer"),
    ] {
        let planes: Vec<PixelLayout> = planes.iter().map(|text| text.parse().unwrap()).collect();
        let message = FrameLayout::from_planes(&planes).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
