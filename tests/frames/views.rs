//! Making views, and what they refuse.

use crate::{convert, hex, layout, noise};
use fastrand::Rng;
use pixel_layout::frame::{Frame, FrameConverter, FrameLayout, FrameMut, FrameRef, Matrix};
use pixel_layout::{
    Error, ErrorKind, Image, Orientation, PixelFormat, PixelStore, RawImageMut, Transfer,
};

fn check<T>(result: Result<T, Error>, kind: ErrorKind, message: &str) {
    let error = result.err().expect(message);
    assert_eq!((error.kind(), &*error.to_string()), (kind, message));
}

#[test]
fn errors_name_the_plane_and_the_numbers() {
    use ErrorKind::*;
    let (bytes, nv12, huge) = (&[0; 64][..], FrameLayout::NV12, (u32::MAX, u32::MAX));
    let planes = |planes: &[(&'static [u8], usize)]| FrameRef::from_planes(planes, nv12, (5, 3));
    check(
        planes(&[(bytes, 5)]),
        SizeMismatch,
        "the layout's number of planes is 2, got 1",
    );
    check(
        planes(&[(bytes, 8); 6]),
        SizeMismatch,
        "the layout's number of planes is 2, got 6",
    );
    check(
        planes(&[(bytes, 5), (bytes, 5)]),
        InvalidValue,
        "plane 1 has a pitch of 5 bytes, but its rows take 6",
    );
    check(
        planes(&[(bytes, 5), (&bytes[..13], 8)]),
        BufferTooSmall,
        "plane 1 needs 14 bytes at a pitch of 8, got 13",
    );
    let (pitch, end) = (usize::MAX, 2 * usize::MAX as u128 + 5);
    check(
        planes(&[(bytes, pitch), (bytes, 6)]),
        TooLarge,
        &format!("plane 0 is too large: 3 rows at a pitch of {pitch} take {end} bytes"),
    );
    check(
        FrameRef::from_bytes(&bytes[..26], nv12, (5, 3)),
        BufferTooSmall,
        "a frame of 5 × 3 pixels needs 27 bytes, got 26, which end before plane 1 does",
    );
    let too_large = "a frame of 4294967295 × 4294967295 pixels is too large: plane 0 would end at byte 18446744065119617025";
    check(FrameRef::from_bytes(bytes, nv12, huge), TooLarge, too_large);
    check(Frame::new(nv12, huge), TooLarge, too_large);
    check(
        FrameRef::from_stepped_planes(&[(bytes, 8, 1), (bytes, 8, 1)], nv12, (5, 3)),
        InvalidValue,
        "plane 1 has a step of 1 bytes, but its samples take 2, and only YUV can have gaps",
    );
    let frame = planes(&[(bytes, 5), (bytes, 6)]).unwrap();
    check(
        frame.sub_image((0, u32::MAX), (1, 1)),
        InvalidValue,
        "rows 4294967295..4294967296 do not lie in a frame that has 3",
    );
    check(
        frame.plane(2),
        InvalidValue,
        "there is no plane 2, as the last is 1",
    );
    let mut target = Frame::new(nv12, (4, 3)).unwrap();
    check(
        frame.convert_into_frame(&mut target.view_mut()),
        SizeMismatch,
        "the source has 5 × 3 pixels, but the target has 4 × 3",
    );
    let turn = Transfer::new().with_orientation(Orientation::Rotate90);
    check(
        frame.convert_into_frame_with(&mut target.view_mut(), &turn),
        SizeMismatch,
        "with Rotate90, a source of 5 × 3 pixels needs a target of 3 × 5, not 4 × 3",
    );
}

#[test]
fn a_refused_conversion_writes_nothing() {
    let frame = Frame::new(FrameLayout::NV12, (4, 2)).unwrap();
    let mut bytes = [7; 64];
    let mut convert = |text: &str, extent, transfer: &Transfer| {
        let mut target = RawImageMut::from_bytes(
            &mut bytes,
            text.parse().unwrap(),
            extent,
            &PixelStore::TIGHT,
        )
        .unwrap();
        frame
            .view()
            .convert_into_with(&mut target, transfer)
            .unwrap_err()
            .kind()
    };
    let (plain, turn) = (
        Transfer::new(),
        Transfer::new().with_orientation(Orientation::Rotate90),
    );
    assert_eq!(convert("Rgb8", (2, 4, 1), &plain), ErrorKind::SizeMismatch);
    assert_eq!(convert("Rgb8", (4, 2, 1), &turn), ErrorKind::SizeMismatch);
    assert_eq!(convert("Rgb8", (4, 2, 2), &plain), ErrorKind::SizeMismatch);
    assert_eq!(convert("d16", (4, 2, 1), &plain), ErrorKind::ClassMismatch);
    assert_eq!(bytes, [7; 64]);

    let mut image = Image::filled((4, 2), [7_u8; 3]);
    let converter = FrameConverter::new(
        FrameLayout::NV12.with_matrix(Matrix::Bt709),
        <[u8; 3]>::LAYOUT,
    )
    .unwrap();
    assert_eq!(
        converter.convert(&frame, &mut image).unwrap_err().kind(),
        ErrorKind::InvalidOperation
    );
    assert_eq!(image.as_bytes(), [7; 24]);
}

#[test]
fn an_empty_frame_needs_no_bytes() {
    for size in [(0, 0), (0, u32::MAX), (u32::MAX, 0)] {
        let frame = FrameRef::from_bytes(&[], FrameLayout::I420, size).unwrap();
        assert_eq!(frame.to_image::<[u8; 4]>().unwrap().size(), size);
        assert!(frame.plane(2).unwrap().as_bytes().is_empty());
        assert!(convert(frame, FrameLayout::YUYV).as_bytes().is_empty());
    }
}

#[test]
fn a_plane_is_an_image_of_its_groups() {
    let bytes: Vec<u8> = (0..96).collect();
    for (name, index, texel, expected) in [
        ("NV12", 0, "r8", "05 06"),
        ("NV12", 1, "r8, g8", "08 09 0a 0b"),
        ("YV12", 2, "r8", "0a 0b"),
        ("YUYV", 0, "r8, g8, b8, a8", "08 09 0a 0b 0c 0d 0e 0f"),
        ("P010", 1, "r10 x6, g10 x6", "10 11 12 13 14 15 16 17"),
        ("Y410", 0, "a2 b10 g10 r10", "14 15 16 17 18 19 1a 1b"),
        ("uyyvyy411", 0, "r8", "06 07 08 09 0a 0b"),
        ("gbrp", 1, "b8", "0d 0e"),
    ] {
        let frame = FrameRef::from_bytes(&bytes, layout(name), (4, 2)).unwrap();
        let crop = frame.sub_image((1, 1), (2, 1)).unwrap();
        let plane = crop.plane(index).unwrap();
        assert_eq!(
            (plane.layout(), plane.as_bytes()),
            (texel.parse().unwrap(), &hex(expected)[..]),
            "{name}"
        );
    }
}

#[test]
fn a_flipped_image_is_read_and_written_from_its_last_row() {
    let frame = FrameRef::from_bytes(&[16, 235, 128, 128], FrameLayout::NV12, (1, 2)).unwrap();
    let mut image = Image::<[u8; 3]>::new((1, 2));
    frame
        .convert_into(&mut image.as_raw_mut().flipped())
        .unwrap();
    assert_eq!(image.as_bytes(), [255, 255, 255, 0, 0, 0]);
    let mut back = Frame::new(FrameLayout::NV12, (1, 2)).unwrap();
    back.view_mut()
        .convert_from(&image.as_raw().flipped())
        .unwrap();
    assert_eq!(back.as_bytes(), [16, 235, 128, 128]);
}

#[test]
fn of_rows_that_overlap_the_last_is_written_last() {
    let rng = &mut Rng::with_seed(8);
    for (name, orientation) in [
        ("Bgra8", Orientation::Identity),
        ("Bgra8", Orientation::Rotate90),
        ("Rgba16", Orientation::Identity),
    ] {
        let (rgb, size) = (name.parse().unwrap(), (2500, 6));
        let frame = noise(FrameLayout::NV12, orientation.size_after(size), rng);
        let convert = |bytes: &mut [u8], store: &PixelStore| {
            let mut target = RawImageMut::from_bytes(bytes, rgb, size, store).unwrap();
            let turn = Transfer::new().with_orientation(orientation);
            frame.view().convert_into_with(&mut target, &turn).unwrap();
        };
        let pixel = rgb.bits_per_pixel() as usize / 8;
        let (row, stride) = (2500 * pixel, 100 * pixel);
        let (mut apart, mut bytes) = (vec![0; 6 * row], vec![0; 5 * stride + row]);
        let mut expected = bytes.clone();
        convert(&mut apart, &PixelStore::TIGHT);
        for (y, pixels) in apart.chunks(row).enumerate() {
            expected[y * stride..][..row].copy_from_slice(pixels);
        }
        convert(&mut bytes, &PixelStore::TIGHT.with_row_length(100));
        assert!(bytes == expected, "{name}, {orientation:?}");
    }
}

#[test]
fn one_pitch_places_every_plane() {
    // By V4L2's rule, a plane's pitch is the first one's, divided as the width is.
    let bytes: Vec<u8> = (0..=255).collect();
    for (name, pitch, starts_and_pitches, len) in [
        ("I420", 8, &[(0, 8), (24, 4), (32, 4)][..], 39),
        ("I420", 5, &[(0, 5), (15, 3), (21, 3)], 27),
        ("I420", 7, &[(0, 7), (21, 4), (29, 4)], 36),
        ("NV12", 8, &[(0, 8), (24, 8)], 38),
        ("NV12", 7, &[(0, 7), (21, 7)], 34),
        ("NV12", 5, &[(0, 5), (15, 6)], 27),
        ("P010", 13, &[(0, 13), (39, 13)], 64),
        ("NV24", 8, &[(0, 8), (24, 16)], 66),
        ("P010", 16, &[(0, 16), (48, 16)], 76),
        ("yuv410p", 8, &[(0, 8), (24, 2), (26, 2)], 28),
        ("YUYV", 13, &[(0, 13)], 38),
        ("Rgb8 / a1", 28, &[(0, 28), (84, 2)], 89),
    ] {
        let view =
            |len| FrameRef::from_bytes_with_pitch(&bytes[..len], layout(name), (5, 3), pitch);
        let frame = view(len).unwrap();
        for (index, &expected) in starts_and_pitches.iter().enumerate() {
            let plane = frame.plane(index).unwrap();
            assert_eq!(
                (plane.as_bytes()[0], plane.row_stride()),
                expected,
                "{name}"
            );
        }
        assert_eq!(view(len - 1).unwrap_err().needed_len(), Some(len), "{name}");
    }
    let mut bytes = [0; 64];
    let mut view = |pitch| {
        FrameMut::from_bytes_with_pitch(&mut bytes, FrameLayout::NV12, (5, 3), pitch).map(drop)
    };
    assert_eq!(view(8), Ok(()));
    check(
        view(4),
        ErrorKind::InvalidValue,
        "plane 0 has a pitch of 4 bytes, but its rows take 5",
    );
    assert_eq!(view(usize::MAX).unwrap_err().kind(), ErrorKind::TooLarge);
    let short = FrameRef::from_bytes_with_pitch(&[], FrameLayout::NV12, (5, 3), 4);
    assert_eq!(short.unwrap_err().kind(), ErrorKind::InvalidValue);
}

#[test]
fn an_owned_frame_lends_its_planes() {
    let frame = Frame::from_vec((0..17).collect(), FrameLayout::I420, (3, 3)).unwrap();
    let bytes = frame.as_bytes();
    assert!(
        frame
            .planes()
            .eq([(&bytes[..9], 3), (&bytes[9..13], 2), (&bytes[13..], 2)])
    );
}
