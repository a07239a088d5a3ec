//! Mistakes that converters of frames have made.

use crate::{convert, convert_with, hex, layout, noise};
use fastrand::Rng;
use pixel_layout::frame::{Chroma, Frame, FrameLayout, FrameRef};
use pixel_layout::{Orientation, SignedRule, Transfer};

/// Pixels of RGB by letter: two colours, a grey, and `.` for black and `#` for white.
fn picture(letters: &str) -> Vec<u8> {
    let color = |letter| match letter {
        'A' => "c6 5d 37",
        'B' => "5a 7e a8",
        'G' => "78 78 78",
        '.' => "00 00 00",
        '#' => "ff ff ff",
        _ => "",
    };
    letters.chars().map(color).flat_map(hex).collect()
}

fn rgb(frame: FrameRef<'_>) -> Vec<u8> {
    frame.to_image::<[u8; 3]>().unwrap().into_bytes()
}

fn converted(from: &str, size: (u32, u32), bytes: &str, to: &str) -> Vec<u8> {
    convert(
        FrameRef::from_bytes(&hex(bytes), layout(from), size).unwrap(),
        layout(to),
    )
    .into_bytes()
}

const TWO_BLOCKS: &str = "77 77 77 77 77 77 77 77 60 b1 98 6d";

#[test]
fn the_size_of_chroma_rounds_up() {
    let bytes = "77 77 77 77 77 77 77 77 77 60 98 80 60 b1 6d 80 b1";
    assert_eq!(
        converted("I420", (3, 3), bytes, "Rgb8"),
        picture("AAB AAB GGA")
    );
    let error = FrameRef::from_bytes(&hex(bytes)[..16], FrameLayout::I420, (3, 3)).unwrap_err();
    assert_eq!(error.needed_len(), Some(17));
}

#[test]
fn chroma_lies_after_all_the_rows_of_luma() {
    let bytes = hex("77 77 77 77 ee ee ee ee 60 b1");
    let planes = FrameRef::from_planes(
        &[(&bytes[..8], 2), (&bytes[8..], 2)],
        FrameLayout::NV12,
        (2, 2),
    );
    assert_eq!(rgb(planes.unwrap()), picture("AA AA"));
    let allocated = FrameRef::from_bytes(
        b"\x77\x77\x77\x77\xee\xee\xee\xee\x60\xb1\xee\xee",
        FrameLayout::NV12,
        (2, 4),
    );
    assert_eq!(
        rgb(allocated.unwrap().sub_image((0, 0), (2, 2)).unwrap()),
        picture("AA AA")
    );
}

#[test]
fn android_planes_overlap_and_end_a_byte_short() {
    for blocks in [1, 40] {
        let (luma, chroma, width) = (
            vec![0x77; 8 * blocks],
            hex("b1 60 6d 98").repeat(blocks),
            4 * blocks,
        );
        let planes = [
            (&luma[..], width, 1),
            (&chroma[1..], width, 2),
            (&chroma[..width - 1], width, 2),
        ];
        let frame = FrameRef::from_stepped_planes(&planes, FrameLayout::I420, (width as u32, 2));
        assert_eq!(rgb(frame.unwrap()), picture("AABB").repeat(2 * blocks));
    }
}

#[test]
fn row_padding_is_skipped() {
    let bytes = hex("77 60 77 b1 ee ee 77 98 77 6d");
    let frame = FrameRef::from_planes(&[(&bytes, 6)], FrameLayout::YUYV, (2, 2));
    assert_eq!(rgb(frame.unwrap()), picture("AA BB"));
}

#[test]
fn u_and_v_are_not_exchanged() {
    for (name, color) in [
        ("NV12", "c6 5d 37"),
        ("I420", "c6 5d 37"),
        ("NV21", "45 7f db"),
        ("YV12", "45 7f db"),
    ] {
        assert_eq!(
            converted(name, (2, 2), "77 77 77 77 60 b1", "Rgb8"),
            hex(color).repeat(4),
            "{name}"
        );
    }
}

#[test]
fn yuyv_is_not_uyvy() {
    assert_eq!(
        converted("YUYV", (2, 1), "10 80 eb 80", "Rgb8"),
        picture(".#")
    );
    assert_eq!(
        converted("UYVY", (2, 1), "80 10 80 eb", "Rgb8"),
        picture(".#")
    );
}

#[test]
fn ayuv_needs_its_api() {
    assert_eq!(
        converted("DXGI_FORMAT_AYUV", (1, 1), "b1 60 77 cc", "Rgba8"),
        hex("c6 5d 37 cc")
    );
    let message = "AYUV".parse::<FrameLayout>().unwrap_err().to_string();
    assert!(
        message.contains("`DXGI_FORMAT_AYUV` for `v8, u8, y8, a8"),
        "{message}"
    );
    assert!(
        message.contains("`V4L2_PIX_FMT_AYUV32` for `a8, y8, u8, v8"),
        "{message}"
    );
}

#[test]
fn ten_bits_lie_at_the_end_that_the_name_says() {
    for (name, bytes) in [
        ("P010 bt2020", "40 78 80 61 40 af"),
        ("yuv420p10le bt2020", "e1 01 86 01 bd 02"),
        ("Y410 bt2020", "86 85 d7 eb"),
    ] {
        assert_eq!(
            converted(name, (1, 1), bytes, "Rgb8"),
            hex("c9 60 38"),
            "{name}"
        );
    }
}

#[test]
fn ten_bits_have_their_own_black_and_white() {
    assert_eq!(
        converted("P010", (2, 1), "00 eb 00 10 00 80 00 80", "Rgb16"),
        picture("##..")
    );
}

#[test]
fn matrix_and_range_decide_the_colour() {
    for (name, color) in [
        ("I444 full", "bc 5f 3e"),
        ("I444 bt709", "d0 65 34"),
        ("I444 bt709 full", "c4 66 3c"),
        ("I444 bt2020", "ca 5e 33"),
        ("I444 bt2020 full", "bf 60 3b"),
    ] {
        assert_eq!(
            converted(name, (1, 1), "77 60 b1", "Rgb8"),
            hex(color),
            "{name}"
        );
    }
}

#[test]
fn grey_gains_no_tint_and_results_are_rounded() {
    for name in ["I444", "NV12"] {
        let full = &format!("{name} full");
        assert_eq!(converted(full, (1, 1), "80 80 80", "Rgb8"), hex("80 80 80"));
        assert_eq!(converted("Rgb8", (1, 1), "80 80 80", full), hex("80 80 80"));
        assert_eq!(converted("Rgb8", (1, 1), "64 64 64", name), hex("66 80 80"));
    }
}

#[test]
fn a_crop_keeps_the_phase_of_chroma() {
    let bytes = hex(TWO_BLOCKS);
    let frame = FrameRef::from_bytes(&bytes, FrameLayout::NV12, (4, 2)).unwrap();
    assert_eq!(
        rgb(frame.sub_image((1, 0), (2, 2)).unwrap()),
        picture("AB AB")
    );
}

#[test]
fn chroma_is_interpolated_from_where_it_lies() {
    let bytes = hex(TWO_BLOCKS);
    for (chroma, row) in [
        (Chroma::LinearLeft, "c6 5d 37  90 6d 70  5a 7e a8  5a 7e a8"),
        (
            Chroma::LinearCenter,
            "c6 5d 37  ab 65 54  75 76 8c  5a 7e a8",
        ),
    ] {
        let frame = FrameRef::from_bytes(&bytes, FrameLayout::NV12.with_chroma(chroma), (4, 2));
        assert_eq!(rgb(frame.unwrap()), hex(row).repeat(2), "{chroma:?}");
    }
}

#[test]
fn a_tensor_has_a_plane_for_each_channel() {
    let tensor = converted(
        "Rgb8",
        (2, 2),
        "01 02 03 04 05 06 07 08 09 0a 0b 0c",
        "r8 / g8 / b8",
    );
    assert_eq!(tensor, hex("01 04 07 0a  02 05 08 0b  03 06 09 0c"));
}

/// Frames of two signed planes, of 8 bits and of 16, whose pixels have the given codes in both.
fn signed_planes(codes: impl Fn(u32) -> Vec<i32>) -> [(u32, Frame); 2] {
    [8, 16].map(|bits| {
        let codes = codes(bits);
        let bytes = |code: &i32| code.to_le_bytes().into_iter().take(bits as usize / 8);
        let plane: Vec<u8> = codes.iter().flat_map(bytes).collect();
        let planes = layout(&format!("r{bits} snorm / g{bits} snorm"));
        let frame = Frame::from_vec(plane.repeat(2), planes, (codes.len() as u32, 1));
        (bits, frame.unwrap())
    })
}

#[test]
fn signed_planes_keep_their_lowest_code() {
    let planes = "r8 snorm / g8 snorm";
    assert_eq!(converted(planes, (1, 1), "80 80", planes), hex("80 80"));
    for (bits, frame) in signed_planes(|bits| vec![-1 << (bits - 1); 70]) {
        let planes = frame.layout();
        assert!(convert(frame.view(), planes) == frame, "{planes}");
        // The same fields in one pixel are a copy too, and every code here is the same.
        let packed = convert(frame.view(), layout(&format!("r{bits}, g{bits} snorm")));
        assert_eq!(packed.as_bytes(), frame.as_bytes(), "from {planes}");
        assert!(convert(packed.view(), planes) == frame, "to {planes}");
    }
}

#[test]
fn signed_planes_follow_the_legacy_rule_down_to_their_lowest_code() {
    let legacy = Transfer::new().with_signed_rule(SignedRule::Legacy);
    let lowest = |bits: u32| (0..200).map(|i| (-1 << (bits - 1)) + i).collect::<Vec<_>>();
    for (bits, frame) in signed_planes(lowest) {
        let floats = convert_with(frame.view(), layout("r32, g32 float"), &legacy);
        let values = lowest(bits).into_iter().flat_map(|code| {
            let value = f64::from(2 * code + 1) / f64::from((1 << bits) - 1);
            [value as f32; 2]
        });
        let expected: Vec<u8> = values.flat_map(f32::to_le_bytes).collect();
        assert_eq!(floats.as_bytes()[..4], (-1.0_f32).to_le_bytes(), "{bits}");
        assert!(floats.as_bytes() == expected, "from {bits} bits");
        let back = convert_with(floats.view(), frame.layout(), &legacy);
        assert!(back == frame, "to {bits} bits");
    }
}

#[test]
fn luma_alone_is_grey_under_the_identity_matrix() {
    for (from, white, black) in [
        ("y8 4:0:0 identity full", "ff", "00"),
        ("y8 4:0:0 identity limited", "eb", "10"),
        ("x6 y10 4:0:0 identity limited", "ac 03", "40 00"),
        ("y16, a16 4:0:0 identity full", "ff ff ff ff", "00 00 ff ff"),
    ] {
        let row = format!("{white} {black} ").repeat(40);
        for (to, pair) in [
            ("Rgb8", "ff ff ff  00 00 00"),
            ("Bgra8", "ff ff ff ff  00 00 00 ff"),
            ("r5 g6 b5", "ff ff  00 00"),
            ("L8", "ff  00"),
            ("y8, u8, v8 4:4:4 bt709", "eb 80 80  10 80 80"),
            ("y8, u8, v8 4:4:4 identity full", "ff ff ff  00 00 00"),
        ] {
            let got = converted(from, (80, 1), &row, to);
            assert_eq!(got, hex(pair).repeat(40), "{from} to {to}");
        }
    }
}

#[test]
fn opaque_yuv_gives_an_inverted_alpha_of_zero() {
    let white = [vec![235; 128], vec![128; 64]].concat();
    let source = FrameRef::from_bytes(&white, layout("NV12"), (64, 2)).unwrap();
    for (target, expected) in [
        (
            "a2:inverted r10 g10 b10",
            &0x3FFF_FFFF_u32.to_le_bytes()[..],
        ),
        ("a1:inverted r5 g5 b5", &0x7FFF_u16.to_le_bytes()),
        ("r8, g8, b8, a8:inverted", &[0xFF, 0xFF, 0xFF, 0]),
    ] {
        assert_eq!(
            convert(source, layout(target)).as_bytes(),
            expected.repeat(128)
        );
    }
}

/// Its luma serves as chroma, so each tile needs the neighbours of its samples.
#[test]
fn luma_alone_turns_into_sited_chroma_without_seams() {
    let (size, turn) = (
        (300, 40),
        Transfer::new().with_orientation(Orientation::Rotate90),
    );
    let luma = noise(
        layout("y8 4:0:0 identity full"),
        size,
        &mut Rng::with_seed(4),
    );
    let planes = luma.as_bytes().repeat(3);
    let all_three = FrameRef::from_bytes(&planes, layout("I444 identity full"), size).unwrap();
    let results = [luma.view(), all_three].map(|source| {
        let mut target =
            Frame::new(layout("I420 identity full linear-top-left"), (40, 300)).unwrap();
        source
            .convert_into_frame_with(&mut target.view_mut(), &turn)
            .unwrap();
        target
    });
    assert!(results[0] == results[1]);
}
