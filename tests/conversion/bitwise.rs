//! Bitwise rounding, against its definition bit by bit.

use crate::oracle::{self, code, size};
use crate::samples::{convert, convert_with, hex, invented_layout, pixels};
use fastrand::Rng;
use pixel_layout::formats::*;
use pixel_layout::{Channel, Class, Encoding, Image, PixelLayout, Rounding, Transfer};

const BITWISE: Transfer = Transfer::new().with_rounding(Rounding::Bitwise);

/// From the top, each bit is the source's next one, and after its last comes its first again.
fn repeated(code: u32, from: u32, to: u32) -> u32 {
    (0..to).fold(0, |result, i| {
        result << 1 | code >> (from - 1 - i % from) & 1
    })
}

fn assert_bitwise(source: PixelLayout, target: PixelLayout, rng: &mut Rng) {
    let input = pixels(&source, 150, false, rng);
    let (got, nearest) = (
        convert_with(source, target, &input, &BITWISE),
        convert(source, target, &input),
    );
    let results = got.chunks(size(&target)).zip(nearest.chunks(size(&target)));
    for (pixel, (got, nearest)) in input.chunks(size(&source)).zip(results) {
        for &to in target.fields() {
            let is_color = matches!(to.channel(), Channel::Red | Channel::Green | Channel::Blue);
            let from = source
                .field(to.channel())
                .or(source.field(Channel::Luminance).filter(|_| is_color));
            let is_nan = |pixel| oracle::value(&target, to, pixel) == oracle::Real::Nan;
            let expected = match from {
                Some(from) if [from.encoding(), to.encoding()] == [Encoding::Unorm; 2] => {
                    repeated(code(&source, from, pixel), from.bits(), to.bits())
                }
                // A NaN's payload is free.
                _ if is_nan(nearest) && is_nan(got) => continue,
                _ => code(&target, to, nearest),
            };
            assert_eq!(
                code(&target, to, got),
                expected,
                "{source} to {target}: {pixel:02x?}"
            );
        }
    }
}

#[test]
fn every_width_becomes_every_other() {
    let mut rng = Rng::with_seed(1);
    let red = |bits| {
        PixelLayout::from_fields(32, 32, &[(Channel::Red, Encoding::Unorm, 32 - bits, bits)])
            .unwrap()
    };
    for (from, to) in (1..=32).flat_map(|from| (1..=32).map(move |to| (from, to))) {
        assert_bitwise(red(from), red(to), &mut rng);
    }
}

#[test]
fn only_unsigned_normalised_fields_that_do_not_mix_are_bitwise() {
    let mut rng = Rng::with_seed(2);
    let common = [
        "r5 g6 b5",
        "a1 r5 g5 b5",
        "r4 g4 b4 a4",
        "r3 g3 b2",
        "a2 b10 g10 r10",
        "rgb8",
        "bgra8",
        "l8",
        "rgba64le",
        "rgb48be",
        "gray10le",
    ];
    let common = common.map(|name| name.parse().unwrap());
    for (source, target) in common
        .into_iter()
        .flat_map(|source| common.map(|target| (source, target)))
    {
        assert_bitwise(source, target, &mut rng);
    }
    for _ in 0..1500 {
        let class = *rng
            .choice(&[
                Class::Color,
                Class::Color,
                Class::Depth,
                Class::DepthStencil,
            ])
            .unwrap();
        let layouts @ [source, target] = [(); 2].map(|()| invented_layout(class, &mut rng));
        if layouts
            .iter()
            .all(|layout| layout.bits_per_pixel().is_multiple_of(8))
        {
            assert_bitwise(source, target, &mut rng);
        }
    }
}

#[test]
fn bit_streams_are_bitwise_too() {
    let mut bytes = hex("3f 40 bf c0");
    let store = pixel_layout::PixelStore::TIGHT;
    let mut view =
        pixel_layout::RawImageMut::from_bytes(&mut bytes, "l8".parse().unwrap(), 4, &store)
            .unwrap();
    view.convert_in_place_with("l2".parse().unwrap(), &BITWISE)
        .unwrap();
    assert_eq!(view.as_bytes(), [0b00_01_10_11]);
}

#[test]
fn dithering_and_computed_values_are_not_bitwise() {
    let image = Image::from_fn((256, 8), |x, _| Rgba8::new(x as u8, 7, 250, 200));
    for other in [
        Transfer::new().with_dither(true),
        Transfer::new().with_premultiply(true),
    ] {
        let both = other.clone().with_rounding(Rounding::Bitwise);
        let [got, expected] = [both, other].map(|it| image.convert_with::<Rgb565>(&it).unwrap());
        assert!(got == expected);
    }
}
