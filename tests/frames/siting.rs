//! Chroma is written where its siting says. The values are worked out from the weights, and hold for the
//! model as for the library.

use crate::layout;
use crate::model::{Model, Part, Resampling};
use pixel_layout::Orientation::{self, FlipHorizontal, Identity, Rotate90, Transpose};
use pixel_layout::Transfer;
use pixel_layout::frame::Frame;

const RAMP: &[u8] = &[16, 24, 32, 40, 48, 56, 64, 72];

/// A source with two rows of eight pixels, the U in each of its rows, an orientation, a target, and the U
/// along the target's longer side.
type Case = (
    &'static str,
    &'static [u8],
    Orientation,
    &'static str,
    &'static [u8],
);

#[rustfmt::skip]
const CASES: &[Case] = &[
    // ¼, ½, ¼ around every second pixel, where the edge's pixel repeats.
    ("I444", RAMP, Identity, "I420 linear-left", &[18, 32, 48, 64]),
    ("I444", RAMP, Identity, "I420 linear-center", &[20, 36, 52, 68]),
    ("I444", RAMP, Identity, "I420 nearest", &[20, 36, 52, 68]),
    ("I444", RAMP, FlipHorizontal, "I420 linear-left", &[70, 56, 40, 24]),
    ("I444", RAMP, Transpose, "I420 linear-left", &[20, 36, 52, 68]),
    ("I444", RAMP, Transpose, "I420 linear-top-left", &[18, 32, 48, 64]),
    ("I444", RAMP, Identity, "I420 linear-top", &[20, 36, 52, 68]),
    ("I444", RAMP, Transpose, "I420 linear-top", &[18, 32, 48, 64]),
    ("I444", RAMP, Identity, "I420 linear-bottom-left", &[18, 32, 48, 64]),
    ("I444", RAMP, Transpose, "I420 linear-bottom-left", &[24, 40, 56, 70]),
    ("I444", RAMP, Transpose, "I420 linear-bottom", &[24, 40, 56, 70]),
    // ⅛, ¼, ¼, ¼, ⅛ around every fourth.
    ("I444", RAMP, Identity, "yuv411p linear-left", &[20, 48]),
    // A quarter of the way to the next sample, or to the one before.
    ("I420 linear-left", &[16, 32, 64, 128], Identity, "I420 linear-center", &[20, 40, 80, 128]),
    ("I420 linear-center", &[16, 32, 64, 128], Identity, "I420 linear-left", &[16, 28, 56, 112]),
    ("I420 linear-left", &[16, 32, 64, 128], Rotate90, "I420 linear-left", &[20, 40, 80, 128]),
    // A mirror leaves each sample on its block's last pixel, so the first lies halfway between two.
    ("I420 linear-left", &[16, 32, 64, 128], FlipHorizontal, "I420 linear-left", &[128, 96, 48, 24]),
    ("I420 linear-left", &[16, 32, 64, 128], Identity, "I420 linear-left", &[16, 32, 64, 128]),
    ("I420 nearest", &[16, 32, 64, 128], Identity, "I420 linear-left", &[16, 32, 64, 128]),
    ("I420 linear-left", &[16, 32, 64, 128], FlipHorizontal, "I420 nearest", &[128, 64, 32, 16]),
];

const SIZE: (u32, u32) = (8, 2);

fn source(from: &str, row: &[u8]) -> Frame {
    let mut frame = Frame::new(layout(from), SIZE).unwrap();
    let len = frame.planes().nth(1).unwrap().0.len();
    frame.as_bytes_mut()[16..][..len].copy_from_slice(&row.repeat(len / row.len()));
    frame
}

/// The first pixel of each block along the target's longer side.
fn blocks(size: (u32, u32), count: usize) -> impl Iterator<Item = (u32, u32)> {
    let places = (0..8).step_by(8 / count);
    places.map(move |place| if size == SIZE { (place, 0) } else { (0, place) })
}

#[test]
fn chroma_is_written_where_it_lies() {
    for &(from, row, orientation, to, expected) in CASES {
        let size = orientation.size_after(SIZE);
        let mut target = Frame::new(layout(to), size).unwrap();
        let transfer = Transfer::new().with_orientation(orientation);
        (source(from, row).view())
            .convert_into_frame_with(&mut target.view_mut(), &transfer)
            .unwrap();
        let model = Model::new(target.layout(), size);
        let code = |pixel| model.code(target.as_bytes(), 1, pixel) as u8;
        let got: Vec<_> = blocks(size, expected.len()).map(code).collect();
        assert_eq!(got, expected, "{from} to {to}, {orientation:?}");
    }
}

#[test]
fn the_model_has_the_same_weights() {
    for &(from, row, orientation, to, expected) in CASES {
        let (source, size) = (source(from, row), orientation.size_after(SIZE));
        let (reader, writer) = (Model::new(layout(from), SIZE), Model::new(layout(to), size));
        let resampling = Resampling {
            grids: [reader.grids(1), writer.grids(1)],
            parts: [SIZE, size].map(Part::all),
            orientation,
        };
        for (pixel, &code) in blocks(size, expected.len()).zip(expected) {
            let excess = resampling.weights(pixel).into_iter().map(|(at, weight)| {
                weight * (i128::from(reader.code(source.as_bytes(), 1, at)) - i128::from(code))
            });
            assert_eq!(
                excess.reduce(|a, b| a + b),
                Some(0),
                "{from} to {to}, {orientation:?}, {pixel:?}"
            );
        }
    }
}

#[test]
fn chroma_of_rgb_is_written_where_it_lies() {
    // Under the identity matrix, U is blue.
    let pixels = RAMP.repeat(2).into_iter().flat_map(|blue| [0, 0, blue]);
    let image = Frame::from_vec(pixels.collect(), layout("Rgb8"), SIZE).unwrap();
    let frame = crate::convert(image.view(), layout("I420 identity full linear-left"));
    assert_eq!(frame.as_bytes()[16..20], [18, 32, 48, 64]);
}
