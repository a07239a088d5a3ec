//! Turning and mirroring, against EXIF's definitions.

use crate::oracle::{load, store};
use crate::samples::{CLASSES, FILLER, hex, invented_layout};
use fastrand::Rng;
use pixel_layout::formats::*;
use pixel_layout::{
    Converter, ErrorKind, Image, ImageMut, ImageRef, Orientation, PixelFormat, PixelLayout,
    PixelStore, RawImageMut, RawImageRef, Transfer,
};

fn turning(orientation: Orientation) -> Transfer {
    Transfer::new().with_orientation(orientation)
}

/// Where a stored pixel is seen. EXIF names the sides on which row 0 and column 0 belong.
pub fn upright(exif: u32, (x, y): (u32, u32), (width, height): (u32, u32)) -> (u32, u32) {
    let (x_from_end, y_from_end) = (width - 1 - x, height - 1 - y);
    match exif {
        1 => (x, y),                   // top, left
        2 => (x_from_end, y),          // top, right
        3 => (x_from_end, y_from_end), // bottom, right
        4 => (x, y_from_end),          // bottom, left
        5 => (y, x),                   // left, top
        6 => (y_from_end, x),          // right, top
        7 => (y_from_end, x_from_end), // right, bottom
        _ => (y, x_from_end),          // left, bottom
    }
}

fn six() -> Image<L8> {
    Image::from_fn((3, 2), |x, y| L8::new(1 + (x + 3 * y) as u8))
}

#[test]
fn each_exif_number_makes_its_picture_upright() {
    for (exif, size, expected) in [
        (1, (3, 2), "01 02 03 04 05 06"),
        (2, (3, 2), "03 02 01 06 05 04"),
        (3, (3, 2), "06 05 04 03 02 01"),
        (4, (3, 2), "04 05 06 01 02 03"),
        (5, (2, 3), "01 04 02 05 03 06"),
        (6, (2, 3), "04 01 05 02 06 03"),
        (7, (2, 3), "06 03 05 02 04 01"),
        (8, (2, 3), "03 06 02 05 01 04"),
    ] {
        let orientation = Orientation::from_exif(exif).unwrap();
        let got: Image<L8> = six().convert_with(&turning(orientation)).unwrap();
        assert_eq!(
            (got.size(), got.as_bytes()),
            (size, &hex(expected)[..]),
            "{exif}"
        );
        assert_eq!(orientation.to_exif(), exif);
    }
    for number in [0, 9] {
        let message = format!("an EXIF orientation is a number from 1 to 8, not {number}");
        assert_eq!(
            Orientation::from_exif(number).unwrap_err().to_string(),
            message
        );
    }
}

#[test]
fn a_turn_takes_each_sides_own_stride() {
    let (input, mut output) = (hex("01 02 03 00 04 05 06"), [FILLER; 8]);
    let pitch = |bytes| PixelStore::TIGHT.with_row_stride(bytes);
    let mut target = ImageMut::<L8>::from_bytes(&mut output, (2, 3), &pitch(3)).unwrap();
    ImageRef::<L8>::from_bytes(&input, (3, 2), &pitch(4))
        .unwrap()
        .convert_into_with(&mut target, &turning(Orientation::Rotate90))
        .unwrap();
    assert_eq!(output[..], hex("04 01 ee 05 02 ee 06 03"));
}

#[test]
fn orientations_compose_and_invert_as_pictures_do() {
    let turned = |image: &Image<L8>, by| image.convert_with::<L8>(&turning(by)).unwrap();
    for first in Orientation::ALL {
        let once = turned(&six(), first);
        assert_eq!(turned(&once, first.inverse()), six(), "{first:?}");
        for next in Orientation::ALL {
            assert!(
                turned(&once, next) == turned(&six(), first.then(next)),
                "{first:?}, {next:?}"
            );
        }
    }
}

/// Rows with gaps, that may begin within a byte.
fn any_store(width: u32, rng: &mut Rng) -> PixelStore {
    PixelStore::TIGHT
        .with_row_length(width + 9 * rng.u32(..2))
        .with_skip_pixels(rng.u32(..2) * rng.u32(..9))
        .with_lsb_first(rng.bool())
}

/// The turned conversion gives what moving the pixels by hand and converting them does. That holds for
/// dithering, for the bits beside the pixels, and for target rows that overlap.
fn assert_turns(from: PixelLayout, to: PixelLayout, size: (u32, u32), rng: &mut Rng) {
    let (orientation, depth) = (*rng.choice(&Orientation::ALL).unwrap(), rng.u32(1..=2));
    let (turned, bits) = (orientation.size_after(size), from.bits_per_pixel() as usize);
    let (extent, turned_extent) = ((size.0, size.1, depth), (turned.0, turned.1, depth));
    let (source_store, mut target_store) = (any_store(size.0, rng), any_store(turned.0, rng));
    if rng.u8(..8) == 0 {
        target_store = target_store.with_row_length(turned.0.div_ceil(2));
    }
    let (flips_source, flips_target) = (rng.bool(), rng.bool());
    let mut input = vec![0; source_store.geometry(from, extent).unwrap().required_len()];
    rng.fill(&mut input);
    let source = RawImageRef::from_bytes(&input, from, extent, &source_store).unwrap();

    let row_bits = (turned.0 as usize * bits).next_multiple_of(8);
    let mut moved = vec![0; row_bits / 8 * (turned.1 * depth) as usize];
    for (y, z) in (0..depth).flat_map(|z| (0..size.1).map(move |y| (y, z))) {
        let row = (z * size.1 + if flips_source { size.1 - 1 - y } else { y }) as usize;
        for x in 0..size.0 {
            let start =
                8 * row * source.row_stride() + (x + source_store.skip_pixels()) as usize * bits;
            let pixel = load(&from, &input, start, source_store.lsb_first());
            let (x, y) = upright(orientation.to_exif(), (x, y), size);
            let start = (z * turned.1 + y) as usize * row_bits + x as usize * bits;
            store(&from, &pixel, &mut moved, start, false);
        }
    }
    let moved = RawImageRef::from_bytes(&moved, from, turned_extent, &PixelStore::TIGHT).unwrap();

    let transfer = Transfer::new().with_dither(rng.bool());
    let source = if flips_source {
        source.flipped()
    } else {
        source
    };
    let [got, expected] =
        [(source, orientation), (moved, Orientation::Identity)].map(|(source, by)| {
            let mut bytes = vec![
                FILLER;
                target_store
                    .geometry(to, turned_extent)
                    .unwrap()
                    .required_len()
            ];
            let target =
                RawImageMut::from_bytes(&mut bytes, to, turned_extent, &target_store).unwrap();
            let mut target = if flips_target {
                target.flipped()
            } else {
                target
            };
            let converter = Converter::new_with(from, to, &transfer.clone().with_orientation(by));
            converter.unwrap().convert(&source, &mut target).unwrap();
            bytes
        });
    assert!(
        got == expected,
        "{from} to {to}, {size:?}, {orientation:?}, {source_store:?}, {target_store:?}"
    );
}

#[test]
fn any_layout_turns_on_its_way_to_any_other() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1500 {
        let class = *rng.choice(&CLASSES).unwrap();
        let [from, other] = [(); 2].map(|()| invented_layout(class, &mut rng));
        let size = (rng.u32(..50), rng.u32(..50));
        assert_turns(from, if rng.bool() { from } else { other }, size, &mut rng);
    }
}

#[test]
fn tiles_leave_no_seams() {
    let mut rng = Rng::with_seed(2);
    let layouts = [
        "l1", "l8", "r5 g6 b5", "rgb8", "bgra8", "rgba64le", "Rgba32F",
    ];
    let layouts = layouts.map(|name| name.parse().unwrap());
    for from in layouts {
        for _ in 0..24 {
            let (long, short) = (rng.u32(500..2300), rng.u32(1..80));
            let size = if rng.bool() {
                (long, short)
            } else {
                (short, long)
            };
            let to = if rng.bool() {
                from
            } else {
                *rng.choice(&layouts[..4]).unwrap()
            };
            assert_turns(from, to, size, &mut rng);
        }
    }
    assert_turns(layouts[4], layouts[2], (40_000, 2), &mut rng);
}

#[test]
fn a_target_of_the_wrong_size_is_told_the_right_one() {
    let mut target = Image::filled((3, 2), L8::new(FILLER));
    let error = six()
        .convert_into_with(&mut target, &turning(Orientation::Rotate270))
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::SizeMismatch);
    assert_eq!(
        error.to_string(),
        "with Rotate270, a source of 3 × 2 pixels needs a target of 2 × 3, not 3 × 2"
    );
    assert_eq!(target.as_bytes(), [FILLER; 6]);
}

#[test]
fn one_row_can_only_be_mirrored() {
    for orientation in Orientation::ALL {
        let converter =
            Converter::new_with(L8::LAYOUT, La8::LAYOUT, &turning(orientation)).unwrap();
        let mut row = [FILLER; 4];
        let result = converter.convert_row(0, &[1, 2], &mut row);
        match orientation {
            Orientation::Identity => assert_eq!((result, row), (Ok(()), [1, 255, 2, 255])),
            Orientation::FlipHorizontal => assert_eq!((result, row), (Ok(()), [2, 255, 1, 255])),
            _ => {
                assert!(
                    result
                        .unwrap_err()
                        .to_string()
                        .contains("use Converter::convert")
                );
                assert_eq!(row, [FILLER; 4]);
            }
        }
    }
}
