//! Palettes as bytes, and the way from colour to indices.

use fastrand::Rng;
use pixel_layout::formats::{Index8, L8, Rgb8, Rgba8, Rgba32F};
use pixel_layout::{
    Channel, Error, ErrorKind, Image, Orientation, PixelStore, RawImageMut, RawImageRef, Transfer,
};

fn convert(
    (bytes, from): (&[u8], &str),
    (target, to): (&mut [u8], &str),
    width: u32,
    transfer: &Transfer,
) -> Result<(), Error> {
    let store = &PixelStore::TIGHT;
    let mut target = RawImageMut::from_bytes(target, to.parse()?, width, store)?;
    RawImageRef::from_bytes(bytes, from.parse()?, width, store)?
        .convert_into_with(&mut target, transfer)
}

#[test]
fn each_pixel_gets_an_entry_that_no_other_is_nearer_than() {
    let mut rng = Rng::with_seed(17);
    let mut color = || [(); 4].map(|()| rng.u8(..));
    let distance = |a: [u8; 4], b: [u8; 4]| -> i32 {
        (0..4)
            .map(|i| ([1, 1, 1, 2][i] * i32::from(a[i].abs_diff(b[i]))).pow(2))
            .sum()
    };
    for len in [1, 2, 7, 16, 255, 256] {
        let colors: Vec<_> = (0..len).map(|_| color()).collect();
        let picture = Image::from_fn((133, 9), |_, _| color());
        let palette = Transfer::new().with_palette(&colors).unwrap();
        let indices: Image<Index8> = picture.convert_with(&palette).unwrap();
        for (&pixel, &index) in picture.pixels().zip(indices.as_bytes()) {
            let least = colors.iter().map(|&entry| distance(pixel, entry)).min();
            assert_eq!(Some(distance(pixel, colors[usize::from(index)])), least);
        }
    }
}

#[test]
fn indices_of_any_width_come_back_through_colour() {
    let mut rng = Rng::with_seed(18);
    for (name, bits) in [("i1", 1), ("i2", 2), ("i4", 4), ("i8", 8)] {
        // Neighbours differ by one step of one channel, which may be alpha.
        let entry = |i: u32| Rgba8::new(9, (i >> 1) as u8, 200, i as u8 & 1);
        let colors: Vec<_> = (0..1 << bits).map(entry).collect();
        let palette = Transfer::new().with_palette(&colors).unwrap();
        let (mut indices, mut back) = (vec![0; 300 * bits], vec![0; 300 * bits]);
        rng.fill(&mut indices);
        let mut picture = vec![0; 4 * 2400];
        convert((&indices, name), (&mut picture, "Rgba8"), 2400, &palette).unwrap();
        convert((&picture, "Rgba8"), (&mut back, name), 2400, &palette).unwrap();
        assert_eq!(back, indices, "{name}");
    }
}

#[test]
fn the_first_of_equal_entries_wins_and_padding_never_does() {
    let colors = [[255_u8, 0, 0], [90, 90, 90], [90, 90, 90]];
    let palette = Transfer::new().with_palette(&colors).unwrap();
    let picture = Image::from_vec(vec![[90_u8, 90, 90, 255], [0; 4]], (2, 1)).unwrap();
    let indices: Image<Index8> = picture.convert_with(&palette).unwrap();
    assert_eq!(indices.as_bytes(), [1, 1]);
}

#[test]
fn no_colour_outweighs_transparency() {
    let palette = Transfer::new()
        .with_palette(&[[255_u8; 4], [0; 4]])
        .unwrap();
    let picture = Image::from_vec(vec![[255_u8, 255, 255, 0], [0, 0, 0, 255]], (2, 1)).unwrap();
    let indices: Image<Index8> = picture.convert_with(&palette).unwrap();
    assert_eq!(indices.as_bytes(), [1, 0]);
}

#[test]
fn the_colour_stages_come_first() {
    let colors = [[0_u8, 0, 0, 255], [255; 4], [255, 255, 255, 0], [0; 4]];
    let palette = Transfer::new().with_palette(&colors).unwrap();
    let picture = Image::from_vec(
        vec![Rgba8::new(0, 0, 0, 0), Rgba8::new(0, 0, 0, 255)],
        (2, 1),
    );
    for (transfer, expected) in [
        (palette.clone(), [3, 0]),
        (palette.clone().with_background([1.0; 3]), [1, 0]),
        (palette.clone().with_bias([1.0, 1.0, 1.0, 0.0]), [2, 1]),
        (
            palette.clone().with_orientation(Orientation::Rotate180),
            [0, 3],
        ),
    ] {
        let indices: Image<Index8> = picture.as_ref().unwrap().convert_with(&transfer).unwrap();
        assert_eq!(indices.as_bytes(), expected, "{transfer:?}");
    }

    // Floats are clamped, and NaN is 0.
    let floats = vec![Rgba32F::new(1e30, 9.0, f32::INFINITY, f32::NAN); 70];
    let indices = Image::from_vec(floats, (70, 1)).unwrap();
    assert_eq!(
        indices.convert_with::<Index8>(&palette).unwrap().as_bytes(),
        [2; 70]
    );

    let greys = Image::from_fn((256, 16), |x, _| L8::new(x as u8));
    let indices: Image<Index8> = greys.convert_with(&palette).unwrap();
    assert!(
        greys
            .as_bytes()
            .iter()
            .zip(indices.as_bytes())
            .all(|(grey, index)| *index == grey >> 7)
    );
}

#[test]
fn a_palette_that_is_missing_or_too_long_is_refused() {
    let palette = |len| {
        Transfer::new()
            .with_palette(&vec![Rgb8::new(1, 2, 3); len])
            .unwrap()
    };
    let by_hand = palette(2)
        .with_index_to_color_map(Channel::Red, &[0.0])
        .unwrap();
    for (to, transfer, kind, text) in [
        (
            "i4",
            Transfer::new(),
            ErrorKind::ClassMismatch,
            "with a palette",
        ),
        ("i4", by_hand, ErrorKind::ClassMismatch, "with a palette"),
        (
            "i4",
            palette(17),
            ErrorKind::InvalidValue,
            "at most 16 entries, not 17",
        ),
        (
            "i8 sint",
            palette(129),
            ErrorKind::InvalidValue,
            "at most 128 entries, not 129",
        ),
        (
            "i16",
            palette(257),
            ErrorKind::InvalidValue,
            "at most 256 entries, not 257",
        ),
    ] {
        let mut target = [0xEE; 4];
        let error = convert((&[0; 6], "Rgb8"), (&mut target, to), 2, &transfer).unwrap_err();
        assert!(
            error.kind() == kind && error.to_string().contains(text),
            "{error}"
        );
        assert_eq!(target, [0xEE; 4]);
    }
}

#[test]
fn a_palette_is_read_from_bytes_at_any_address() {
    let raw = |bytes: &[u8], name: &str| Transfer::new().with_raw_palette(bytes, name.parse()?);
    let red_and_blue = [[255_u8, 0, 0], [0, 0, 255]];
    let expected = Ok(Transfer::new().with_palette(&red_and_blue).unwrap());
    let file = [7, 0, 0, 255, 9, 255, 0, 0, 9];
    assert_eq!(raw(&file[1..], "Bgrx8"), expected);
    assert_eq!(
        raw(&[0xF8, 0x01, 0x00, 0x3F], "r5 g5 b5 a1 big-endian"),
        expected
    );
    assert_eq!(raw(&[0xF0, 0x00, 0x0F], "r4 g4 b4"), expected);

    for (bytes, name, text) in [
        (
            &file[..],
            "Bgrx8",
            "9 bytes is no whole number of entries of 32 bits",
        ),
        (&[1, 2], "Rgb8", "2 bytes is no whole number"),
        (&[], "Rgb8", "not 0"),
        (&[0; 65_537], "L8", "not 65537"),
        (&file[..], "Index8", "index"),
    ] {
        let error = raw(bytes, name).unwrap_err().to_string();
        assert!(error.contains(text), "{error}");
    }
}
