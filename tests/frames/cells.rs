//! Samples that share bytes, against cells that are put together as each format's document draws them.

use crate::{convert, hex, layout, noise};
use fastrand::Rng;
use pixel_layout::frame::{Frame, FrameMut, FrameRef};
use pixel_layout::{Conversion, ErrorKind, Orientation, Transfer, view, view_with_pitch};

/// The bytes of one cell of these samples.
fn cell(packing: &str, bits: usize, samples: &[u16]) -> Vec<u8> {
    let digits =
        |sample: &u16, count| Vec::from_iter((0..count).map(|bit| (sample >> bit & 1) as u8));
    let from_bottom = |count| {
        let digits = Vec::from_iter(samples.iter().flat_map(|sample| digits(sample, count)));
        Vec::from_iter(
            digits
                .chunks(8)
                .map(|byte| byte.iter().rfold(0, |all, bit| all << 1 | bit)),
        )
    };
    match packing {
        "mipi" => samples
            .iter()
            .map(|sample| (sample >> (bits - 8)) as u8)
            .chain(from_bottom(bits - 8))
            .collect(),
        "msb-packed" => {
            let number = samples
                .iter()
                .fold(0, |all, &sample| all << bits | u64::from(sample));
            number.to_be_bytes()[8 - samples.len() * bits / 8..].into()
        }
        "4-in-64" => [from_bottom(bits), vec![0]].concat(),
        _ => from_bottom(bits),
    }
}

/// The planes, the ratio and the packing; the bits of a sample; and for each plane, the samples that are packed
/// together and those of a cell.
const FORMATS: [Format; 18] = [
    (
        "u10, y10, v10, y10",
        "4:2:2",
        "3-in-32-align-128",
        10,
        3,
        &[12],
    ),
    ("u10, y10, v10, y10", "4:2:2", "msb-packed", 10, 4, &[4]),
    ("y10 / u10, v10", "4:2:0", "lsb-packed", 10, 4, &[4, 4]),
    ("y10 / u10, v10", "4:2:2", "lsb-packed", 10, 4, &[4, 4]),
    ("y10 / u10, v10", "4:4:4", "lsb-packed", 10, 4, &[4, 4]),
    ("y10 / u10, v10", "4:2:0", "3-in-32", 10, 3, &[3, 6]),
    ("y10 / u10 / v10", "4:4:4", "3-in-32", 10, 3, &[3, 3, 3]),
    ("l10", "", "mipi", 10, 4, &[4]),
    ("l12", "", "mipi", 12, 2, &[2]),
    ("l14", "", "mipi", 14, 4, &[4]),
    ("l12", "", "lsb-packed", 12, 2, &[2]),
    ("l14", "", "lsb-packed", 14, 4, &[4]),
    ("l12", "", "msb-packed", 12, 2, &[2]),
    ("l14", "", "msb-packed", 14, 4, &[4]),
    ("l10", "", "6-in-64", 10, 6, &[6]),
    ("l12", "", "5-in-64", 12, 5, &[5]),
    ("l14", "", "4-in-64", 14, 4, &[4]),
    ("l10", "", "25-in-256", 10, 25, &[25]),
];

/// Runs `check` on frames of noise in words, and the same in cells whose unused samples are `unused`.
fn each_twin(unused: u16, mut check: impl FnMut(&Frame, &Frame, &mut Rng)) {
    let rng = &mut Rng::with_seed(25);
    for (planes, ratio, packing, bits, together, cells) in FORMATS {
        let padded = |word: &str| match word.trim() {
            "" => String::new(),
            word => format!("x{} {word} ", 16 - bits),
        };
        let words = String::from_iter(planes.split_inclusive([',', '/']).map(padded));
        let (loose, packed) = (
            layout(&format!("{words} {ratio}")),
            layout(&format!("{planes} {ratio} {packing}")),
        );
        assert_eq!(packed.to_string().parse(), Ok(packed));
        for width in (1..30).chain([47, 48, 49, 200, 1283, 6000]) {
            let size = (width, rng.u32(1..6));
            let (mut frame, mut bytes) = (noise(loose, size, rng), Vec::new());
            frame
                .as_bytes_mut()
                .iter_mut()
                .skip(1)
                .step_by(2)
                .for_each(|high| *high >>= 16 - bits);
            if planes.starts_with('u') && width % 2 == 1 {
                // The last group's second luma belongs to no pixel.
                for row in frame.as_bytes_mut().chunks_mut(4 * width as usize + 4) {
                    *row.last_chunk_mut().unwrap() = (unused >> (16 - bits)).to_le_bytes();
                }
            }
            for ((plane, pitch), &count) in frame.planes().zip(cells) {
                for row in plane.chunks(pitch) {
                    let mut samples = Vec::from_iter(
                        row.as_chunks()
                            .0
                            .iter()
                            .map(|&word| u16::from_le_bytes(word)),
                    );
                    samples.resize(samples.len().next_multiple_of(count), unused >> (16 - bits));
                    bytes.extend(
                        samples
                            .chunks(together)
                            .flat_map(|samples| cell(packing, bits, samples)),
                    );
                    if packing.ends_with("128") {
                        bytes.resize(bytes.len().next_multiple_of(128), 0);
                    }
                }
            }
            assert_eq!(
                packed.required_len(size),
                Ok(bytes.len()),
                "{packed} {size:?}"
            );
            check(&frame, &Frame::from_vec(bytes, packed, size).unwrap(), rng);
        }
    }
}

#[test]
fn samples_are_written_where_the_documents_put_them() {
    each_twin(0, |words, cells, _| {
        assert!(convert(words.view(), cells.layout()) == *cells, "{cells:?}");
        assert!(convert(cells.view(), words.layout()) == *words, "{cells:?}");
    });
}

fn any_rectangle((width, height): (u32, u32), rng: &mut Rng) -> ((u32, u32), (u32, u32)) {
    let corner = (rng.u32(..width.min(30)), rng.u32(..height));
    (
        corner,
        (
            rng.u32(1..=width - corner.0),
            rng.u32(1..=height - corner.1),
        ),
    )
}

#[test]
fn any_crop_reads_as_that_of_the_same_samples_in_words() {
    each_twin(u16::MAX, |words, cells, rng| {
        for (corner, size) in [((0, 0), words.size()), any_rectangle(words.size(), rng)] {
            let turn = Transfer::new().with_orientation(Orientation::ALL[rng.usize(..8)]);
            let target = ["Rgb16", "Bgra8", "I420", "P010"][rng.usize(..4)];
            let [expected, got] = [words, cells].map(|frame| {
                let crop = frame.view().sub_image(corner, size).unwrap();
                Conversion::of(&crop).with(&turn).to_frame(target).unwrap()
            });
            assert!(got == expected, "{cells:?} {corner:?} {size:?} to {target}");
        }
    });
}

#[test]
fn writing_a_crop_keeps_the_other_samples_of_its_cells() {
    each_twin(u16::MAX, |words, cells, rng| {
        let (corner, size) = any_rectangle(words.size(), rng);
        let picture = noise(layout(["Rgb8", "I010"][rng.usize(..2)]), size, rng);
        let [expected, got] = [words, cells].map(|frame| {
            let mut frame = frame.clone();
            let mut crop = frame.view_mut().sub_image(corner, size).unwrap();
            picture.view().convert_into_frame(&mut crop).unwrap();
            convert(frame.view(), words.layout())
        });
        assert!(got == expected, "{cells:?} {corner:?} {size:?}");
    });
}

#[test]
fn v210_keeps_the_last_pixels_of_a_row() {
    let planes = [64_u16, 940, 300, 700].map(u16::to_le_bytes);
    let source = view(&planes, "yuv422p10le", (2, 1)).unwrap();
    let mut expected = hex("2c 01 c1 2b ac 03 00 00");
    expected.resize(128, 0);
    assert_eq!(
        Conversion::of(&source).to_vec::<u8>("v210").unwrap(),
        expected
    );

    // What follows the cell's four samples is not the picture's, and stays.
    let mut row = [0xFF; 128];
    source
        .convert_into_frame(&mut FrameMut::from_bytes(&mut row, layout("v210"), (2, 1)).unwrap())
        .unwrap();
    assert_eq!(row[..9], hex("2c 01 c1 2b ac ff ff 3f ff"));
    assert_eq!(row[9..], [0xFF; 119]);
}

#[test]
fn raw10_has_the_low_bits_of_its_first_pixel_lowest() {
    let bytes = hex("10 20 30 40 e4");
    let source = view(&bytes, "V4L2_PIX_FMT_Y10P", (4, 1)).unwrap();
    let codes: Vec<u16> = Conversion::of(&source)
        .to_vec("x6 l10 native-endian")
        .unwrap();
    assert_eq!(codes, [64, 129, 194, 259]);
    assert_eq!(source.plane(0).unwrap().extent().width(), 5);
}

#[test]
fn a_row_is_whole_cells() {
    let bytes = [0_u8; 256];
    let error = view(&bytes[..255], "v210", (7, 2)).unwrap_err();
    assert_eq!(error.needed_len(), Some(256));
    view_with_pitch(&bytes[..64], "v210", (7, 2), 32).unwrap();
    for (name, pitch, row) in [
        ("v210", 31, 32),
        ("DRM_FORMAT_NV15", 9, 10),
        ("V4L2_PIX_FMT_SRGGB10P", 9, 10),
    ] {
        let message = view_with_pitch(&bytes, name, (7, 2), pitch)
            .unwrap_err()
            .to_string();
        assert!(
            message.ends_with(&format!("pitch of {pitch} bytes, but its rows take {row}")),
            "{message}"
        );
    }
    let gaps = FrameRef::from_stepped_planes(&[(&bytes, 128, 32)], layout("v210"), (7, 2));
    assert_eq!(gaps.unwrap_err().kind(), ErrorKind::InvalidValue);
}

#[test]
fn a_wrong_packing_says_why() {
    for (text, cause) in [
        ("l16 mipi", "packs no samples of 16 bits"),
        ("l12 3-in-32", "packs no samples of 12 bits"),
        ("x6 l10 mipi", "without padding"),
        ("r10 mipi", "field `l`"),
        ("l10 mipi lsb-packed", "at most one packing"),
        ("l10 mipi malvar", "nothing can follow packed grey"),
        ("y10 / u10, v10 4:2:0", "unless a packing"),
        ("x6 y10 4:0:0 mipi", "must be one sample"),
        ("y10 / a12 4:0:0 mipi", "must be one sample"),
        ("v210 big-endian", "its own order"),
    ] {
        let message = view(&[0_u8; 0], text, (0, 0)).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

type Format = (
    &'static str,
    &'static str,
    &'static str,
    usize,
    usize,
    &'static [usize],
);
