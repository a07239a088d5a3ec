//! Kinds of fault that this library or others have shipped, each with the right result.

use crate::oracle;
use crate::samples::{convert, convert_with, gl, hex, pixels};
use pixel_layout::{
    Alignment, ByteOrder, Channel, Encoding, ErrorKind, PixelLayout, PixelStore, RawImageMut,
    RawImageRef, Rounding, Swizzle, Transfer,
};

/// The bytes below are those of a little-endian host.
fn little(pair: &str) -> PixelLayout {
    let (format, ty) = pair.split_once('/').unwrap();
    gl(
        format,
        &ty.replace("UB", "UNSIGNED_BYTE")
            .replace("US", "UNSIGNED_SHORT")
            .replace("UI", "UNSIGNED_INT"),
    )
    .with_byte_order(ByteOrder::Little)
}

fn floats(values: &[f32]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect()
}

#[test]
fn sizes_follow_the_formula() {
    let (default, tight) = (PixelStore::new(), PixelStore::TIGHT);
    for (pair, size, store, needed) in [
        ("RGB/UB", (1, 2), default, 7),
        ("RGB/UB", (390, 449), default, 526_226),
        ("ALPHA/UB", (36, 40), tight.with_row_length(512), 20004),
        ("ALPHA/UB", (36, 40), tight.with_row_length(0), 1440),
        (
            "RED/UB",
            (2, 2),
            tight
                .with_row_length(4)
                .with_skip_pixels(1)
                .with_skip_rows(1),
            11,
        ),
        ("RED/FLOAT", (10, 10), default.with_row_stride(256), 2344),
        ("RGB/UB", (10, 10), default.with_row_stride(256), 2334),
        ("RGB/US_5_6_5", (3, 2), default, 14),
        ("RGBA/UB", (0, 2), default, 0),
        ("RGBA/UB", (2, 0), default.with_skip_rows(3), 0),
    ] {
        assert_eq!(
            store.geometry(little(pair), size).unwrap().required_len(),
            needed,
            "{pair} {size:?}"
        );
    }
}

#[test]
fn a_buffer_without_row_padding_is_told_about_the_alignment() {
    let short = |len, store: PixelStore| {
        RawImageRef::from_bytes(&vec![0; len], little("RGB/UB"), (1, 2), &store).unwrap_err()
    };
    let error = short(6, PixelStore::new());
    assert_eq!(
        (error.kind(), error.gl_code()),
        (ErrorKind::BufferTooSmall, 0x0502)
    );
    assert_eq!(
        error.to_string(),
        "an image of 1 × 2 pixels needs 7 bytes, got 6; it would fit with alignment 1 (PixelStore::TIGHT; for gl calls, PACK_ALIGNMENT to read and UNPACK_ALIGNMENT to upload), but the alignment is 4, which pads each row"
    );
    assert_eq!(
        short(5, PixelStore::new().with_alignment(Alignment::Eight)).to_string(),
        "an image of 1 × 2 pixels needs 11 bytes, got 5"
    );
}

fn tightly(view: RawImageRef<'_>, len: usize) -> Vec<u8> {
    let mut out = vec![0; len];
    view.convert_into(
        &mut RawImageMut::from_bytes(&mut out, view.layout(), view.extent(), &PixelStore::TIGHT)
            .unwrap(),
    )
    .unwrap();
    out
}

#[test]
fn last_row_needs_no_padding() {
    let store = PixelStore::TIGHT
        .with_row_length(4)
        .with_skip_pixels(1)
        .with_skip_rows(1);
    let bytes: Vec<u8> = (0..11).collect();
    assert_eq!(
        tightly(
            RawImageRef::from_bytes(&bytes, little("RED/UB"), (2, 2), &store).unwrap(),
            4
        ),
        hex("05 06 09 0a")
    );
}

#[test]
fn bottom_up_rows_need_no_more_bytes() {
    let bytes = hex("01 02 03 ee 04 05 06");
    let view =
        RawImageRef::from_bytes(&bytes, little("RGB/UB"), (1, 2), &PixelStore::new()).unwrap();
    assert_eq!(tightly(view.flipped(), 6), hex("04 05 06 01 02 03"));
}

#[test]
fn any_address_works() {
    for start in 0..4 {
        let mut bytes = [0; 8];
        bytes[start..][..4].copy_from_slice(&hex("00 00 80 3e"));
        assert_eq!(
            convert(little("RED/FLOAT"), little("RED/UB"), &bytes[start..][..4]),
            [0x40]
        );
    }
}

#[test]
fn orders_and_numbers_are_right() {
    let power = |exponent| 2_f32.powi(exponent);
    let below_one = 1.0 - power(-11);
    for (source, input, target, expected) in [
        (
            "RGBA/US_1_5_5_5_REV",
            hex("1f 80"),
            "RGBA/UB",
            hex("ff 00 00 ff"),
        ),
        (
            "RGBA/UI_8_8_8_8",
            hex("11 22 33 44"),
            "RGBA/UB",
            hex("44 33 22 11"),
        ),
        (
            "RGBA/UI_8_8_8_8_REV",
            hex("11 22 33 44"),
            "RGBA/UB",
            hex("11 22 33 44"),
        ),
        (
            "DEPTH_STENCIL/UI_24_8",
            hex("aa 00 00 80"),
            "STENCIL_INDEX/UB",
            hex("aa"),
        ),
        (
            "DEPTH_STENCIL/UI_24_8",
            hex("aa 00 00 80"),
            "DEPTH_COMPONENT/FLOAT",
            hex("01 00 00 3f"),
        ),
        (
            "DEPTH_STENCIL/UI_24_8",
            hex("aa 00 00 80"),
            "DEPTH_COMPONENT/UI",
            hex("80 00 00 80"),
        ),
        (
            "RGB/US_5_6_5",
            hex("ff ff 63 19"),
            "RGB/UB",
            hex("ff ff ff 19 2d 19"),
        ),
        ("RED/US", hex("ff 00 00 ff"), "RED/UB", hex("01 fe")),
        ("RGB/UB", hex("07 03 f8"), "RGB/US_5_6_5", hex("3e 08")),
        (
            "RED/BYTE",
            hex("80 81 00 7f"),
            "RED/FLOAT",
            floats(&[-1.0, -1.0, 0.0, 1.0]),
        ),
        (
            "RGBA/FLOAT",
            floats(&[f32::NAN, f32::INFINITY, -1.0, 0.5]),
            "RGBA/UB",
            hex("00 ff 00 80"),
        ),
        (
            "RED/FLOAT",
            floats(&[1.0 + power(-11), 1.0 + 3.0 * power(-11), 3.0 * power(-26)]),
            "RED/HALF_FLOAT",
            hex("00 3c 02 3c 01 00"),
        ),
        (
            "RGB/FLOAT",
            floats(&[-1.0, power(-20), power(-50), 131_072.0, 0.0, 0.0]),
            "RGB/UI_10F_11F_11F_REV",
            hex("00 08 00 00 bf 07 00 00"),
        ),
        (
            "RGB/FLOAT",
            floats(&[below_one, below_one, below_one, 65408.0, 0.0, 0.0]),
            "RGB/UI_5_9_9_9_REV",
            hex("00 01 02 84 ff 01 00 f8"),
        ),
        (
            "RGB/FLOAT",
            floats(&[1.0 + power(-9), 0.0, 0.0, 1e6, f32::NAN, -1.0]),
            "RGB/UI_5_9_9_9_REV",
            hex("01 01 00 80 ff 01 00 f8"),
        ),
        (
            "RGB/UB",
            hex("0a 14 1e ff 00 00 00 ff 00 00 00 ff"),
            "LUMINANCE/UB",
            vec![19, 54, 182, 18],
        ),
        (
            "RGB/UB",
            vec![204, 102, 51],
            "CMYK/UB",
            vec![0, 128, 191, 51],
        ),
        (
            "CMYK/UB",
            vec![0, 128, 191, 51],
            "RGB/UB",
            vec![204, 102, 51],
        ),
    ] {
        assert_eq!(
            convert(little(source), little(target), &input),
            expected,
            "{source} to {target}"
        );
    }
}

#[test]
fn small_floats_keep_infinity_and_nan() {
    let bytes = convert(
        little("RGB/UI_10F_11F_11F_REV"),
        gl("RGB", "FLOAT"),
        &hex("c0 07 3f 00"),
    );
    let [r, g, b]: [f32; 3] = bytemuck::pod_read_unaligned(&bytes);
    assert!(r == f32::INFINITY && g.is_nan() && b == 0.0, "{r} {g} {b}");
}

#[test]
fn a_display_gets_the_high_byte_first() {
    let mut out = [0; 2];
    let store = PixelStore::new().with_swap_bytes(true);
    RawImageMut::from_bytes(&mut out, little("RGB/US_5_6_5"), 1, &store)
        .unwrap()
        .write_pixel(0, [0xFF_u8, 0, 0])
        .unwrap();
    assert_eq!(out, [0xF8, 0x00]);
}

#[test]
fn premultiplying_and_back_keeps_white() {
    let rgba = little("RGBA/UB");
    let premultiplied = convert_with(
        rgba,
        rgba,
        &hex("ff ff ff 80"),
        &Transfer::new().with_premultiply(true),
    );
    assert_eq!(premultiplied, hex("80 80 80 80"));
    assert_eq!(
        convert_with(
            rgba,
            rgba,
            &premultiplied,
            &Transfer::new().with_unpremultiply(true)
        ),
        hex("ff ff ff 80")
    );
}

#[test]
fn a_scaled_missing_alpha_is_the_same_in_either_byte_order_of_the_host() {
    // As an `f32`, 0.9 is a little less, so 255 times it is under 229.5.
    let transfer = pixel_layout::Transfer::new().with_scale([1.0, 1.0, 1.0, 0.9]);
    let source = gl("RGB", "UNSIGNED_SHORT_5_6_5");
    let target = gl("ALPHA", "UNSIGNED_BYTE");
    let alpha = convert_with(source, target, &[0, 0], &transfer);
    assert_eq!(alpha, [229]);
}

fn layout(text: &str) -> PixelLayout {
    text.parse().unwrap()
}

/// Converts a row of one pixel, long enough for vectors and a remainder, and gives the pixel's result.
fn convert_one(from: &str, pixel: &str, to: &str, transfer: &Transfer) -> Vec<u8> {
    let row = convert_with(layout(from), layout(to), &hex(pixel).repeat(150), transfer);
    let first = &row[..row.len() / 150];
    assert_eq!(row, first.repeat(150), "{from} to {to}");
    first.to_vec()
}

#[test]
fn a_field_of_any_width_and_place_in_its_word_passes_a_stage() {
    let doubled = Transfer::new().with_scale([2.0, 2.0, 2.0, 1.0]);
    let got = convert_one("x8 l16 big-endian", "00 20 20", "Rgb8", &doubled);
    assert_eq!(got, hex("40 40 40"));

    let rng = &mut fastrand::Rng::with_seed(1);
    let places = [8, 16, 24, 32, 64].into_iter().flat_map(|word: u32| {
        let widths = [1, 5, 8, 10, 16, 24, 32].into_iter();
        let widths = widths.filter(move |&bits| bits <= word);
        widths.flat_map(move |bits| (0..=word - bits).step_by(4).map(move |at| (word, at, bits)))
    });
    for (word, offset, bits) in places {
        let field = (Channel::Luminance, Encoding::Unorm, offset, bits);
        let grey = PixelLayout::from_fields(word, word, &[field]).unwrap();
        for grey in [grey, grey.swapped()] {
            let others = ["Rgb8", "L8", "Rgba16", "r5 g6 b5"].map(layout);
            for (from, to) in others.into_iter().flat_map(|it| [(grey, it), (it, grey)]) {
                let source = pixels(&from, 70, true, rng);
                let target = convert_with(from, to, &source, &doubled);
                let results = target.chunks(oracle::size(&to));
                for (pixel, got) in source.chunks(oracle::size(&from)).zip(results).step_by(23) {
                    let [r, g, b, a] = oracle::rgba(&from, pixel);
                    let is_near = to.fields().iter().all(|&field| {
                        let exact =
                            oracle::from_rgba([2.0 * r, 2.0 * g, 2.0 * b, a], field.channel());
                        // Stages work in `f32`, which is coarser than the widest fields.
                        oracle::is_near(&to, field, got, exact, 1e-6)
                    });
                    assert!(is_near, "{from} to {to}: {pixel:02x?} gave {got:02x?}");
                }
            }
        }
    }
}

#[test]
fn in_place_a_field_that_the_source_lacks_becomes_zero() {
    let in_place = |from: PixelLayout, to: PixelLayout, width: usize| {
        let mut bytes = vec![0x3F; width * oracle::size(&from)];
        RawImageMut::from_bytes(&mut bytes, from, width as u32, &PixelStore::TIGHT)
            .unwrap()
            .convert_in_place(to)
            .unwrap();
        bytes.truncate(width * oracle::size(&to));
        bytes
    };
    let got = in_place(layout("d32 float"), layout("d16 s8"), 576);
    let mut wrong = got
        .chunks(3)
        .enumerate()
        .filter(|it| it.1 != [0x00, 0x3E, 0xBF]);
    assert_eq!(wrong.next(), None);

    for from in ["d32 float", "d32", "x8 d24", "s32", "x24 s8"].map(layout) {
        for to in ["d16 s8", "s8 d16", "d24 s8", "s8 d24 big-endian", "d8, s8"].map(layout) {
            let expected = oracle::convert(&from, &to, &[0x3F; 4], &[0; 4]);
            for width in [1, 63, 64, 65, 511, 576, 1024, 1100, 2113, 5000] {
                let got = in_place(from, to, width);
                let wrong = got.chunks(expected.len()).position(|it| it != expected);
                assert_eq!(wrong, None, "{from} to {to}, {width} pixels");
            }
        }
    }
}

#[test]
fn grey_is_clamped_whichever_channels_have_a_map() {
    let clamped = Transfer::new().with_clamp(true);
    let red = clamped.clone().with_color_map(Channel::Red, &[1.0]);
    assert_eq!(convert_one("l8 snorm", "81", "L8", &red.unwrap()), [0x36]);

    let channels = [Channel::Red, Channel::Green, Channel::Blue, Channel::Alpha];
    for mapped in 0..16 {
        let has_map = |index: usize| mapped >> index & 1 == 1;
        let transfer = (0..4)
            .filter(|&i| has_map(i))
            .fold(clamped.clone(), |transfer, i| {
                transfer.with_color_map(channels[i], &[0.75]).unwrap()
            });
        // −1, −0.5 and 3, with the value that the clamp leaves.
        for (from, pixel, grey) in [
            ("l8 snorm", "81", 0.0),
            ("l16, a16 float", "00 b8 00 3c", 0.0),
            ("l32 float", "00 00 40 40", 1.0),
        ] {
            let rgba = [0, 1, 2, 3].map(|i| match has_map(i) {
                true => 0.75,
                false => [grey, grey, grey, 1.0][i],
            });
            for to in ["L8", "La8", "l16 snorm", "l32 float", "Rgb8", "Rgba32F"] {
                let (got, to) = (convert_one(from, pixel, to, &transfer), layout(to));
                let is_near = to.fields().iter().all(|&field| {
                    let exact = oracle::from_rgba(rgba, field.channel());
                    oracle::is_near(&to, field, &got, exact, 1e-6)
                });
                assert!(is_near, "{from} to {to}, maps {mapped:04b}: {got:02x?}");
            }
        }
    }
}

#[test]
fn alpha_beside_inks_follows_the_rounding() {
    const INKS: &str = "c8, m8, y8, k8, a8";
    let bitwise = Transfer::new().with_rounding(Rounding::Bitwise);
    let spread = bitwise.clone().with_swizzle([Swizzle::Alpha; 4]);
    assert_eq!(convert_one(INKS, "00 00 00 00 07", "x3 r5", &spread), [0]);

    let with_alpha = |alpha| [10, 20, 30, 40, alpha];
    let source: Vec<u8> = (0..=255).flat_map(with_alpha).collect();
    for (from, to, transfer, channel) in [
        (INKS, "x3 r5", &spread, Channel::Red),
        (INKS, "r5 g6 b5", &spread, Channel::Green),
        (INKS, "r4 g4 b4 a4", &spread, Channel::Blue),
        (INKS, "r4 g4 b4 a4", &bitwise, Channel::Alpha),
        (INKS, "x3 a5", &bitwise, Channel::Alpha),
        (INKS, "l3 a5", &bitwise, Channel::Alpha),
        (INKS, "c8, m8, y8, k8, x3 a5", &bitwise, Channel::Alpha),
        (
            "r8, g8, b8, x8, a8",
            "c8, m8, y8, k8, x3 a5",
            &bitwise,
            Channel::Alpha,
        ),
    ] {
        let (from, to) = (layout(from), layout(to));
        let (target, field) = (
            convert_with(from, to, &source, transfer),
            to.field(channel).unwrap(),
        );
        for (alpha, pixel) in (0..).zip(target.chunks(oracle::size(&to))) {
            let expected = alpha >> (8 - field.bits());
            assert_eq!(
                oracle::code(&to, field, pixel),
                expected,
                "{from} to {to}, alpha {alpha}"
            );
        }
    }
}
