//! Inverted fields, scaled integers and fields of 64 bits.

use crate::orientation::upright;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use pixel_layout::{
    Conversion, Orientation, PixelLayout, PixelStore, RawImageMut, Rounding, Transfer, view,
};

/// One row of `from` as `to`, both in the host's byte order.
fn convert_with<S: bytemuck::Pod, T: bytemuck::Pod>(
    values: &[S],
    [from, to]: [&str; 2],
    transfer: &Transfer,
) -> Vec<T> {
    let [from, to] = [from, to].map(|text| {
        format!("{text} native-endian")
            .parse::<PixelLayout>()
            .unwrap()
    });
    let width = 8 * size_of_val(values) as u32 / from.bits_per_pixel();
    Conversion::of(&view(values, from, (width, 1)).unwrap())
        .with(transfer)
        .to_vec(to)
        .unwrap()
}

fn convert<S: bytemuck::Pod, T: bytemuck::Pod>(values: &[S], from: &str, to: &str) -> Vec<T> {
    convert_with(values, [from, to], &Transfer::new())
}

#[test]
fn an_inverted_field_converts_as_its_complement_does() {
    // Each layout, the same without `inverted`, and the bits of those fields in a run of bytes.
    let twins: [(&str, &str, &[u8]); 9] = [
        ("l1 inverted", "l1", &[0xFF]),
        ("l4 inverted", "l4", &[0xFF]),
        ("l8 inverted", "l8", &[0xFF]),
        ("l12 inverted", "l12", &[0xFF]),
        ("c8, m8, y8, k8 inverted", "c8, m8, y8, k8", &[0xFF]),
        (
            "c8, m8, y8, k8, a8:unorm inverted",
            "c8, m8, y8, k8, a8",
            &[0xFF, 0xFF, 0xFF, 0xFF, 0],
        ),
        (
            "a1:inverted r5 g5 b5 big-endian",
            "a1 r5 g5 b5 big-endian",
            &[0x80, 0],
        ),
        ("r8, g8:inverted, b8", "r8, g8, b8", &[0, 0xFF, 0]),
        ("r16 inverted / g16 inverted", "r16 / g16", &[0xFF]),
    ];
    let transfers = [
        Transfer::new(),
        Transfer::new()
            .with_dither(true)
            .with_orientation(Orientation::Rotate180),
        Transfer::new().with_rounding(Rounding::Bitwise),
        Transfer::new()
            .with_premultiply(true)
            .with_scale([0.9, 1.1, 0.5, 1.0]),
    ];
    let rng = &mut fastrand::Rng::with_seed(1);
    for ((inverted, plain, bits), size) in twins
        .into_iter()
        .flat_map(|twin| [(twin, (8, 2)), (twin, (328, 9))])
    {
        let flipped = |bytes: &[u8]| {
            Vec::from_iter(
                bytes
                    .iter()
                    .zip(bits.iter().cycle())
                    .map(|(byte, bits)| byte ^ bits),
            )
        };
        let noise = Vec::from_iter((0..8 * size.0 * size.1).map(|_| rng.u8(..)));
        let run = |bytes: &[u8], from: &str, to: &str, transfer| -> Vec<u8> {
            Conversion::of(&view(bytes, from, size).unwrap())
                .with(transfer)
                .to_vec(to)
                .unwrap()
        };
        for transfer in &transfers {
            for other in ["Rgba8", "Rgb565", "La16", "l2", "a8", "nv12", plain] {
                let what = format!("{inverted} and {other}, {transfer:?}");
                assert!(
                    run(&noise, inverted, other, transfer)
                        == run(&flipped(&noise), plain, other, transfer),
                    "{what}"
                );
                assert!(
                    run(&noise, other, inverted, transfer)
                        == flipped(&run(&noise, other, plain, transfer)),
                    "{what}"
                );
            }
            assert!(
                run(&noise, inverted, inverted, transfer)
                    == flipped(&run(&flipped(&noise), plain, plain, transfer))
            );
        }
    }
    assert_eq!(
        convert::<u8, f32>(&[0, 51, 255], "l8 inverted", "l32 float"),
        [1.0, 0.8, 0.0]
    );
}

#[test]
fn a_model_gets_each_byte_less_128() {
    let centred = Transfer::new()
        .with_scale([255.0, 255.0, 255.0, 1.0])
        .with_bias([-128.0, -128.0, -128.0, 0.0]);
    let bytes = Vec::from_iter(0..=255_u8);
    let codes: Vec<u8> = convert_with(&bytes, ["l8", "l8 sscaled"], &centred);
    assert_eq!([codes[0], codes[0x80], codes[0xFF]], [0x80, 0x00, 0x7F]);
    assert!(
        codes
            .iter()
            .zip(bytes)
            .all(|(code, byte)| *code == byte ^ 0x80)
    );
}

#[test]
fn a_scaled_fields_value_is_its_code() {
    let floats = [
        f32::NAN,
        -1e30,
        -2.5,
        -0.5,
        0.5,
        1.5,
        2.5,
        126.6,
        300.0,
        f32::INFINITY,
    ];
    assert_eq!(
        convert::<_, u8>(&floats, "r32 float", "r8 uscaled"),
        [0, 0, 0, 0, 0, 2, 2, 127, 255, 255]
    );
    assert_eq!(
        convert::<_, i8>(&floats, "r32 float", "r8 sscaled"),
        [0, -128, -2, 0, 0, 2, 2, 127, 127, 127]
    );
    let codes = [i16::MIN, -1, 0, 1, 2, i16::MAX];
    assert_eq!(
        convert::<_, f32>(&codes, "r16 sscaled", "r32 float"),
        codes.map(f32::from)
    );
    assert_eq!(
        convert::<_, u8>(&codes, "r16 sscaled", "r8"),
        [0, 0, 0, 255, 255, 255]
    );
    assert_eq!(
        convert::<_, i8>(&codes, "r16 sscaled", "r8 snorm"),
        [-127, -127, 0, 127, 127, 127]
    );
    assert_eq!(
        convert::<u8, u8>(&[127, 128], "r8", "r8, a8 uscaled"),
        [0, 1, 1, 1]
    );
    // No `f32` lies between these.
    let wide = [0x7FFF_FFFE_u32, 0x8000_0001];
    assert_eq!(
        convert::<_, i32>(&wide, "r32 uscaled", "r32 sscaled"),
        [0x7FFF_FFFE, i32::MAX]
    );
    assert_eq!(
        convert::<_, f64>(&wide, "r32 uscaled", "r64 float"),
        wide.map(f64::from)
    );
}

#[test]
fn a_double_is_rounded_once() {
    let rng = &mut fastrand::Rng::with_seed(2);
    for bits in [8, 16, 32] {
        let largest = (1_u64 << bits) - 1;
        // The doubles around the middle between two codes, which an `f32` on the way would confuse.
        let middles = (0..300).map(|_| (rng.u64(..largest) as f64 + 0.5) / largest as f64);
        let doubles = Vec::from_iter(
            middles
                .filter(|&it| it != 0.5)
                .flat_map(|it| [it.next_down(), it, it.next_up()]),
        );
        let exact = |&value: &f64| {
            BigRational::from_float(value).unwrap() * BigRational::from_integer(largest.into())
        };
        let expected = Vec::from_iter(
            doubles
                .iter()
                .map(|value| exact(value).round().to_u32().unwrap()),
        );
        let word = if bits == 32 {
            "r32".into()
        } else {
            format!("x{} r{bits}", 32 - bits)
        };
        assert_eq!(convert::<_, u32>(&doubles, "r64 float", &word), expected);
        let codes = Vec::from_iter(
            expected
                .iter()
                .map(|&code| f64::from(code) / largest as f64),
        );
        let floors = Vec::from_iter(
            codes
                .iter()
                .map(|value| exact(value).floor().to_u32().unwrap()),
        );
        let truncate = Transfer::new().with_rounding(Rounding::Truncate);
        assert_eq!(
            convert_with::<_, u32>(&codes, ["r64 float", &word], &truncate),
            floors
        );
        assert_eq!(convert::<_, f64>(&expected, &word, "r64 float"), codes);
    }
    // Just above the middle between the halves 1 and 1 + 2^−10.
    let above = [(1.0 + 0.5_f64.powi(11)).next_up()];
    assert_eq!(
        convert::<_, u16>(&above, "r64 float", "r16 float"),
        [0x3C01]
    );
    assert_eq!(
        convert::<f64, u8>(&[f64::NAN, -3.0, 0.5, 7.0], "r64 float", "r8"),
        [0, 0, 128, 255]
    );
}

#[test]
fn integers_of_64_bits_saturate() {
    let (unsigned, signed) = ([0, 1 << 40, u64::MAX], [i64::MIN, -1, 1 << 40]);
    assert_eq!(
        convert::<_, u64>(&unsigned, "r64 uint", "a64, r64 uint"),
        [1, 0, 1, 1 << 40, 1, u64::MAX]
    );
    assert_eq!(
        convert::<_, i64>(&unsigned, "r64 uint", "r64 sint"),
        [0, 1 << 40, i64::MAX]
    );
    assert_eq!(
        convert::<_, u32>(&unsigned, "r64 uint", "r32 uint"),
        [0, u32::MAX, u32::MAX]
    );
    assert_eq!(
        convert::<_, u64>(&signed, "r64 sint", "r64 uint"),
        [0, 0, 1 << 40]
    );
    assert_eq!(
        convert::<_, i8>(&signed, "r64 sint", "r8 sint"),
        [-128, -1, 127]
    );
    assert_eq!(
        convert::<i8, i64>(&[-128, 5], "r8 sint", "r64 sint"),
        [-128, 5]
    );
}

#[test]
fn pixels_of_256_bits_are_turned_parted_and_converted_in_place() {
    const RGBA: &str = "r64, g64, b64, a64 float native-endian";
    let (size, count) = ((150, 7), 150 * 7);
    let bytes = Vec::from_iter((0..4 * count).map(|i| (i * 7 % 251) as u8));
    let picture = view(&bytes, "rgba", size).unwrap();
    let mut doubles: Vec<f64> = Conversion::of(&picture).to_vec(RGBA).unwrap();
    assert!(
        doubles
            .iter()
            .zip(&bytes)
            .all(|(&value, &byte)| value == f64::from(byte) / 255.0)
    );
    let wide = view(&doubles, RGBA, size).unwrap();
    for orientation in Orientation::ALL {
        let (exif, width) = (orientation.to_exif(), orientation.size_after(size).0);
        let premultiplies = exif % 2 == 0;
        let turn = Transfer::new()
            .with_orientation(orientation)
            .with_premultiply(premultiplies);
        let mut expected = vec![[0; 3]; count];
        for (pixel, i) in bytes.chunks(4).zip(0..) {
            let (x, y) = upright(exif, (i % size.0, i / size.0), size);
            let alpha = if premultiplies { pixel[3].into() } else { 255 };
            expected[(y * width + x) as usize] =
                [0, 1, 2].map(|color| ((u32::from(pixel[color]) * alpha + 127) / 255) as u8);
        }
        for target in [
            "bgra",
            "r64, b64, g64, a64 float big-endian",
            "r64, g64, b64 float planar",
        ] {
            for source in [wide, picture] {
                let frame = Conversion::of(&source)
                    .with(&turn)
                    .to_frame(target)
                    .unwrap();
                let got: Vec<[u8; 3]> = Conversion::of(&frame).to_vec("rgb24").unwrap();
                assert!(got == expected, "{source:?} to {target}, {orientation:?}");
            }
        }
    }
    let planes: Vec<f64> = Conversion::of(&wide)
        .to_vec(format!("{RGBA} planar"))
        .unwrap();
    assert!((0..4 * count).all(|i| planes[i % 4 * count + i / 4] == doubles[i]));
    let memory = bytemuck::cast_slice_mut(&mut doubles);
    let mut image =
        RawImageMut::from_bytes(memory, RGBA.parse().unwrap(), size, &PixelStore::TIGHT).unwrap();
    image.convert_in_place("rgba".parse().unwrap()).unwrap();
    assert!(Conversion::of(&image).to_vec::<u8>("rgba").unwrap() == bytes);
}

#[test]
fn each_reads_back_what_it_prints_or_says_why_not() {
    for text in [
        "l1 inverted",
        "a1:inverted l7 unorm",
        "r8, g8 uscaled",
        "r64, x64, b64 float big-endian",
        "r64 uint",
    ] {
        assert_eq!(text.parse::<PixelLayout>().unwrap().to_string(), text);
    }
    for (text, cause) in [
        ("r64", "a field of 64 bits is colour that is `float`"),
        ("d64 float", "a field of 64 bits is colour"),
        ("r48 x16 uint", "from 1 to 32, or 64"),
        (
            "r32 g32, b64 float",
            "each of several words of 64 is one field",
        ),
        ("c64, m64, y64, k64, a64 float", "up to four of 64"),
        ("r64 float / g32 float", "fields of 64 bits, or neither"),
        ("d16 inverted", "depth is"),
        ("i8 uscaled", "an index or stencil is"),
        ("r8:uscaled, g8 uint", "integers mix only with integers"),
    ] {
        let message = view(&[0_u8; 0], text, (0, 0)).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}
