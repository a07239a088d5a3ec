//! rawdump's colour spaces, and the picture in their manual.

use crate::sandbox::{Picture, Sandbox};
use png::ColorType::Rgb;

/// The nearest bytes to a picture's 16-bit samples.
fn narrowed(picture: &Picture) -> Vec<u8> {
    let words = picture
        .bytes
        .as_chunks()
        .0
        .iter()
        .map(|&word| u16::from_be_bytes(word));
    words
        .map(|word| (f64::from(word) / 257.0).round() as u8)
        .collect()
}

#[test]
fn an_hdr_dump_becomes_an_srgb_png() {
    let sandbox = Sandbox::new("rawdump", "hdr");
    let greys = [400_u32, 594, 700, 769].map(|code| (code * 0x10_0401).to_le_bytes());
    sandbox.write("screen.raw", greys.as_flattened());
    sandbox.succeeds(
        "-l DRM_FORMAT_XRGB2101010 -s 4x1 --space HDR10 --tone-map 1000 screen.raw screen.png",
    );
    assert_eq!(
        narrowed(&sandbox.read_png("screen.png")),
        [106, 229, 253, 255].map(|code| [code; 3]).as_flattened()
    );

    // Floats above 1 must reach the conversion unclamped.
    sandbox.write(
        "floats.raw",
        [3_f32, 1.5, 0.0].map(f32::to_ne_bytes).as_flattened(),
    );
    sandbox.succeeds("-l Rgb32F -s 1x1 --space scrgb --png-space srgb@240 floats.raw floats.png");
    assert_eq!(narrowed(&sandbox.read_png("floats.png")), [255, 188, 0]);
}

#[test]
fn frames_are_converted_both_ways() {
    let sandbox = Sandbox::new("rawdump", "hdr-frames");
    let white = Picture::new((2, 2), Rgb, 8, &[255; 12]);
    sandbox.write_png("white.png", &white);
    sandbox.succeeds("-l p010le --matrix 2020 --space 9/16 white.png white.raw");
    // 203 cd/m² is 58% of PQ's range, and so 64 + 876 × 0.5807.
    assert_eq!(
        sandbox.read("white.raw"),
        [573_u16, 573, 573, 573, 512, 512]
            .map(|code| (code << 6).to_le_bytes())
            .as_flattened()
    );
    sandbox.succeeds("-l p010le -s 2x2 --matrix 2020 --space 9/16 white.raw back.png");
    assert_eq!(narrowed(&sandbox.read_png("back.png")), white.bytes);
}

#[test]
fn a_png_in_another_space_says_so() {
    let sandbox = Sandbox::new("rawdump", "tagged");
    sandbox.write("red.raw", &[255, 0, 0]);
    sandbox.succeeds("-l Rgb8 -s 1x1 --png-space display_p3 red.raw red.png");
    assert_eq!(sandbox.read_png("red.png").bytes, [234, 51, 35]);
    let reader = png::Decoder::new(std::io::Cursor::new(sandbox.read("red.png")))
        .read_info()
        .unwrap();
    let tag = reader.info().coding_independent_code_points.unwrap();
    assert_eq!((tag.color_primaries, tag.transfer_function), (12, 13));

    sandbox.write_png("orange.png", &Picture::new((1, 1), Rgb, 8, &[200, 100, 50]));
    sandbox.succeeds("-l Rgb8 --png-space display-p3 orange.png orange.raw");
    assert_eq!(sandbox.read("orange.raw"), [215, 93, 31]);
}

#[test]
fn mistaken_colour_options_are_explained() {
    let sandbox = Sandbox::new("rawdump", "colour-mistakes");
    sandbox.write("a.raw", &[0; 4]);
    for (options, message) in [
        (
            "-l Rgba8 --space pq",
            "one of srgb, display-p3, bt709, hdr10, hlg, scrgb, or",
        ),
        ("-l Rgba8 --space 9/17", "ST 428"),
        ("-l Rgba8 --png-space srgb@bright", "not `bright`"),
        (
            "-l Rgba8 --png-space srgb@0",
            "white must be finite and above 0",
        ),
        ("-l Rgba8 --space hlg --tone-map -3", "not -3"),
        (
            "-l Rgba8 --tone-map 1000",
            "--tone-map needs --space or --png-space",
        ),
        ("-l d32 --space hlg", "need a layout of colour"),
        ("--guess --space hlg", "need a layout of colour"),
    ] {
        sandbox.fails(&format!("{options} -s 1x1 a.raw a.png"), message);
    }
}

#[test]
fn the_picture_in_the_docs_is_the_one_that_the_example_draws() {
    let sandbox = Sandbox::new("hdr", "docs");
    sandbox.succeeds("");
    assert!(sandbox.read_png("hdr.png") == Picture::open("docs/hdr.png".as_ref()));
}
