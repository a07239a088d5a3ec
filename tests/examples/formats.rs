use crate::sandbox::{Picture, Sandbox};
use png::ColorType::*;

/// The words of a type's line in the table.
fn line<'a>(table: &'a str, name: &str) -> Vec<&'a str> {
    let line = table.lines().find(|line| line.starts_with(name));
    line.unwrap().split_whitespace().collect()
}

#[test]
fn chart_is_off_by_at_most_half_a_step_of_the_narrowest_field() {
    let table = Sandbox::new("formats", "chart").succeeds("");
    for (name, bits) in [
        ("Bgra8", 8),
        ("Rgb10A2", 10),
        ("Rgb565", 5),
        ("Rgba4444", 4),
        ("Rgb332", 2),
    ] {
        let half_step = 127.5 / f64::from((1 << bits) - 1);
        let error: f64 = line(&table, name)[1].parse().unwrap();
        assert!(
            error > 0.9 * half_step && error < half_step + 0.006,
            "{name}: {error}"
        );
    }
    assert_eq!(line(&table, "Rgb565")[5], "rrrrrggggggbbbbb");
}

#[test]
fn sheet_in_the_docs_is_the_one_that_the_example_draws() {
    let sandbox = Sandbox::new("formats", "docs");
    sandbox.succeeds("");
    let drawn = sandbox.read_png("contact-sheet.png");
    let kept = Picture::open("docs/contact-sheet.png".as_ref());
    assert_eq!((drawn.size, drawn.color), (kept.size, kept.color));
    // The chart uses `sin` and `exp`, whose last bits differ between systems.
    let changed = drawn
        .bytes
        .iter()
        .zip(&kept.bytes)
        .filter(|(a, b)| a != b)
        .count();
    assert!(
        changed < 500,
        "{changed} bytes differ; run the example with -o docs/contact-sheet.png"
    );
}

#[test]
fn every_kind_of_png_reaches_the_sheet() {
    let sandbox = Sandbox::new("formats", "kinds");
    for (picture, shown) in [
        (Picture::new((1, 1), Grayscale, 8, &[77]), [77; 3]),
        (Picture::new((3, 1), Grayscale, 2, &[0b0101_0100]), [85; 3]),
        (
            Picture::new((1, 1), GrayscaleAlpha, 16, &[0x12, 0x00, 0xFF, 0xFF]),
            [0x12; 3],
        ),
        (Picture::new((3, 2), Indexed, 1, &[0xE0, 0xE0]), [0, 0, 255]),
        (
            Picture::new((1, 1), Rgb, 16, &[0xFF, 0, 0, 0xFF, 0x80, 0x80]),
            [254, 1, 128],
        ),
        (Picture::new((1, 3001), Rgb, 8, &[9; 9003]), [9; 3]),
        (Picture::new((3001, 1), Rgba, 8, &[255; 12004]), [255; 3]),
    ] {
        sandbox.write_png("in.png", &picture);
        let (width, height) = picture.size;
        let table = sandbox.succeeds("in.png --output out.png");
        assert!(
            table.starts_with(&format!("in.png, {width} × {height}")),
            "{table}"
        );
        let sheet = sandbox.read_png("out.png");
        let centre_of_first_tile = 3 * (133 * sheet.size.0 as usize + 147);
        assert_eq!(
            sheet.bytes[centre_of_first_tile..][..3],
            shown,
            "{width} × {height}"
        );
    }
}

#[test]
fn bad_input_is_named() {
    let sandbox = Sandbox::new("formats", "bad");
    sandbox.write("text.png", b"This is no picture.");
    sandbox.write_png("good.png", &Picture::new((1, 1), Grayscale, 8, &[0]));
    sandbox.write("cut.png", &sandbox.read("good.png")[..45]);
    sandbox.fails("missing.png", "cannot open missing.png");
    sandbox.fails("text.png", "cannot read text.png as a PNG");
    sandbox.fails("cut.png", "cannot read cut.png as a PNG");
    sandbox.fails(
        "good.png -o nowhere/out.png",
        "cannot write nowhere/out.png",
    );
    sandbox.fails("good.png extra.png", "try --help");
}

#[test]
fn header_that_claims_too_many_pixels_is_refused() {
    let sandbox = Sandbox::new("formats", "huge");
    let mut file = Vec::new();
    let mut writer = png::Encoder::new(&mut file, 60000, 60000)
        .write_header()
        .unwrap();
    writer.write_chunk(png::chunk::IDAT, &[0]).unwrap();
    drop(writer);
    sandbox.write("huge.png", &file);
    sandbox.fails("huge.png", "1 to 134217728 pixels, not 60000 × 60000");
}
