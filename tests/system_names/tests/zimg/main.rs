//! Colour spaces against zimg, which takes the same numbers of H.273.

mod library;

use library::{Aligned, Format, Graph, Settings};
use pixel_layout::color::ColorSpace;
use pixel_layout::{Conversion, Transfer, view, view_mut};

const SIZE: (u32, u32) = (128, 16);
const PLANES: &str = "Rgb16 planar";

/// In steps of 16 bits. Both libraries round, and both work in `f32`.
const SLACK: u16 = 3;

/// Pastel colours, which lie inside every gamut here: zimg does not clip light as we do.
fn picture(layout: &str, [primaries, transfer]: [u8; 2]) -> Aligned {
    let channel = |i: u32| (130 + (i / 6 % 64 * (5 + 6 * (i % 3)) + i / 768 * 29) % 70) as u8;
    let colors: Vec<u8> = (0..3 * SIZE.0 * SIZE.1).map(channel).collect();
    let space = ColorSpace::from_h273(primaries, transfer).unwrap();
    let mut bytes = Aligned::new(6 * (SIZE.0 * SIZE.1) as usize);
    Conversion::of(&view(&colors, "Rgb8", SIZE).unwrap())
        .with(&Transfer::new().with_color_spaces(ColorSpace::SRGB, space))
        .write_to(&mut view_mut(bytes.bytes(), layout, SIZE).unwrap())
        .unwrap();
    bytes
}

/// The largest difference between the two libraries, in steps of 16 bits.
fn difference(layout: &str, format: Format, [from, to]: [[u8; 2]; 2]) -> u16 {
    let (mut source, mut theirs) = (
        picture(layout, from),
        Aligned::new(6 * (SIZE.0 * SIZE.1) as usize),
    );
    Graph::new(format, Format::rgb(SIZE, 16, to), Settings::default())
        .run(source.bytes(), theirs.bytes());
    let [from, to] =
        [from, to].map(|[primaries, transfer]| ColorSpace::from_h273(primaries, transfer).unwrap());
    let ours: Vec<u16> = Conversion::of(&view(source.bytes(), layout, SIZE).unwrap())
        .with(&Transfer::new().with_color_spaces(from, to))
        .to_vec(PLANES)
        .unwrap();
    let theirs = theirs
        .bytes()
        .as_chunks()
        .0
        .iter()
        .map(|&word| u16::from_ne_bytes(word));
    theirs.zip(ours).map(|(a, b)| a.abs_diff(b)).max().unwrap()
}

#[test]
fn every_curve_and_all_primaries_agree_both_ways() {
    let curves = [1, 4, 5, 6, 8, 13, 14, 15, 16, 18].map(|transfer| [9, transfer]);
    let primaries = [4, 5, 6, 7, 8, 10, 11, 12, 22].map(|primaries| [primaries, 8]);
    let pairs = curves
        .into_iter()
        .chain(primaries)
        .flat_map(|space| [[space, [1, 13]], [[1, 13], space]]);
    // zimg 3.0 refuses EBU's primaries in a target.
    for spaces in pairs.filter(|[_, to]| to[0] != 22) {
        let steps = difference(PLANES, Format::rgb(SIZE, 16, spaces[0]), spaces);
        assert!(steps <= SLACK, "{spaces:?} differ by {steps} of 65535");
    }
}

#[test]
fn hdr_video_agrees() {
    for space in [[9, 16], [9, 18]] {
        let steps = difference(
            "I010 bt2020",
            Format::rgb(SIZE, 10, space).into_video(),
            [space, [1, 13]],
        );
        assert!(
            steps <= SLACK,
            "video in {space:?} differs by {steps} of 65535"
        );
    }
}
