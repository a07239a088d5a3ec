//! Small textures, written here from each container's specification.

use crate::sandbox::{Picture, Sandbox};
use png::ColorType::*;

fn little(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// Big-endian 5_6_5, 1 × 2 with padded rows, and a second level.
fn ktx1() -> Vec<u8> {
    let header = [
        0x0403_0201,
        0x8363,
        2,
        0x1907,
        0x8D62,
        0x1907,
        1,
        2,
        0,
        0,
        1,
        2,
        0,
    ];
    let levels = [8, 0xF800_EEEE, 0x001F_EEEE, 4, 0x07E0_EEEE];
    let words = header.into_iter().chain(levels).flat_map(u32::to_be_bytes);
    b"\xABKTX 11\xBB\r\n\x1A\n"
        .iter()
        .copied()
        .chain(words)
        .collect()
}

/// 1 × 2, with an empty data format descriptor.
fn ktx2(vk_format: u32, pixels: &[u8]) -> Vec<u8> {
    let len = pixels.len() as u32;
    let header = little(&[vk_format, 1, 1, 2, 0, 0, 1, 1, 0, 104, 4, 0, 0, 0, 0, 0, 0]);
    let level_and_descriptor = little(&[108, 0, len, 0, len, 0, 4]);
    [
        b"\xABKTX 20\xBB\r\n\x1A\n",
        &header[..],
        &level_and_descriptor,
        pixels,
    ]
    .concat()
}

/// 2 × 1, with two levels. `format` is the flags, FourCC, bits per pixel and four masks.
fn dds(format: [u32; 7], rest: &[u8]) -> Vec<u8> {
    let start = little(&[124, 0x2_1007, 1, 2, 0, 0, 2]);
    let end = little(&[0x1000, 0, 0, 0, 0]);
    [
        b"DDS ",
        &start[..],
        &[0; 44],
        &little(&[32]),
        &little(&format),
        &end,
        rest,
    ]
    .concat()
}

fn dds_with_code(code: u32, rest: &[u8]) -> Vec<u8> {
    dds([4, code, 0, 0, 0, 0, 0], rest)
}

#[test]
fn a_dds_of_one_bit_a_pixel_has_the_first_at_the_top() {
    let sandbox = Sandbox::new("texture", "one_bit");
    let rest = [&little(&[66, 3, 0, 1, 0])[..], &[0x7F, 0x80]].concat();
    sandbox.write("in", &dds_with_code(u32::from_le_bytes(*b"DX10"), &rest));
    for (level, width, bytes) in [(0, 2, &[0, 0, 0, 255, 0, 0][..]), (1, 1, &[255, 0, 0])] {
        sandbox.succeeds(&format!("--level {level} in out.png"));
        assert_eq!(
            sandbox.read_png("out.png"),
            Picture::new((width, 1), Rgb, 8, bytes)
        );
    }
}

#[test]
fn a_dds_of_yuv_is_read_as_the_option_says() {
    let sandbox = Sandbox::new("texture", "yuv");
    let levels = [0x77, 0x60, 0x77, 0xB1, 0xEB, 0x80, 0, 0x80];
    sandbox.write("in", &dds_with_code(u32::from_le_bytes(*b"YUY2"), &levels));
    for (flags, width, color) in [
        ("", 2, [0xC6, 0x5D, 0x37]),
        ("--yuv bt709", 2, [0xD0, 0x65, 0x34]),
        ("--level 1", 1, [255; 3]),
    ] {
        sandbox.succeeds(&format!("{flags} in out.png"));
        assert_eq!(
            sandbox.read_png("out.png"),
            Picture::new((width, 1), Rgb, 8, &color.repeat(width as usize))
        );
    }
    sandbox.fails("--yuv bt708 in out.png", "`bt708` cannot follow YUV");
}

#[test]
fn each_container_names_its_layout_in_its_own_way() {
    let sandbox = Sandbox::new("texture", "containers");
    let masked = dds(
        [0x40, 0, 16, 0x7C00, 0x03E0, 0x001F, 0],
        &[0, 0x7C, 0x1F, 0, 0xE0, 3],
    );
    let grey = dds([0x2_0001, 0, 16, 0xFF, 0, 0, 0xFF00], &[1, 2, 3, 4]);
    let dxgi = dds_with_code(
        u32::from_le_bytes(*b"DX10"),
        &little(&[87, 3, 0, 1, 0, 0x0403_0201, 0]),
    );
    let floats = dds_with_code(114, &little(&[0.25_f32.to_bits(), 9.0_f32.to_bits()]));
    for (file, flags, picture) in [
        (
            &ktx1(),
            "",
            Picture::new((1, 2), Rgb, 8, &[255, 0, 0, 0, 0, 255]),
        ),
        (
            &ktx1(),
            "--level 1",
            Picture::new((1, 1), Rgb, 8, &[0, 255, 0]),
        ),
        (
            &ktx2(30, &[1, 2, 3, 4, 5, 6]),
            "",
            Picture::new((1, 2), Rgb, 8, &[3, 2, 1, 6, 5, 4]),
        ),
        (
            &ktx2(124, &[1, 2, 3, 4]),
            "",
            Picture::new((1, 2), Grayscale, 16, &[2, 1, 4, 3]),
        ),
        (
            &masked,
            "",
            Picture::new((2, 1), Rgb, 8, &[255, 0, 0, 0, 0, 255]),
        ),
        (
            &masked,
            "--level 1",
            Picture::new((1, 1), Rgb, 8, &[0, 255, 0]),
        ),
        (
            &grey,
            "",
            Picture::new((2, 1), GrayscaleAlpha, 8, &[1, 2, 3, 4]),
        ),
        (
            &dxgi,
            "",
            Picture::new((2, 1), Rgba, 8, &[3, 2, 1, 4, 0, 0, 0, 0]),
        ),
        (
            &floats,
            "--8-bit",
            Picture::new((2, 1), Rgb, 8, &[64, 0, 0, 255, 0, 0]),
        ),
    ] {
        sandbox.write("in", file);
        sandbox.succeeds(&format!("{flags} in out.png"));
        assert_eq!(sandbox.read_png("out.png"), picture);
    }
}

#[test]
fn bad_input_is_named() {
    let sandbox = Sandbox::new("texture", "bad");
    let mut huge = ktx1();
    huge[36..44].fill(0x0F);
    for (file, flags, message) in [
        (&b"GIF89a"[..], "", "no KTX 1, KTX 2 or DDS file"),
        (&ktx1()[..30], "", "cut short at 30 bytes"),
        (&ktx1()[..70], "", "cut short at 70 bytes"),
        (&ktx1(), "--level 2", "its last level is 1"),
        (&huge, "", "252645135 × 252645135 pixels needs"),
        (&ktx2(131, &[0; 8]), "", "it is compressed"),
        (&ktx2(30, &[0; 5]), "", "needs 6 bytes, got 5"),
        (
            &dds_with_code(u32::from_le_bytes(*b"DXT1"), &[0; 8]),
            "",
            "it is compressed",
        ),
        (
            &dds_with_code(u32::from_le_bytes(*b"MET1"), &[0; 8]),
            "",
            "`MET1`",
        ),
        (
            &dds_with_code(114, &[0; 2]),
            "--level 1",
            "needs 4 bytes, got 0",
        ),
    ] {
        sandbox.write("in", file);
        sandbox.fails(&format!("{flags} in out.png"), message);
    }
    sandbox.fails("missing out.png", "cannot read missing");
}
