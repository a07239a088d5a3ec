//! The examples of resizing.

use crate::sandbox::Sandbox;

#[test]
fn a_box_in_the_letterbox_is_mapped_back_to_the_ball() {
    let said = Sandbox::new("letterbox", "ball").succeeds("");
    assert!(said.contains("(640, 360) at (0, 140)"), "{said}");
    assert!(
        said.contains("is [(1050.0, 300.0), (1350.0, 600.0)] in the frame"),
        "{said}"
    );
}

#[test]
fn the_manual_shows_the_filters_as_they_are() {
    let sandbox = Sandbox::new("filters", "sheet");
    sandbox.succeeds("");
    let manual = crate::sandbox::Picture::open(
        concat!(env!("CARGO_MANIFEST_DIR"), "/docs/filters.png").as_ref(),
    );
    let drawn = sandbox.read_png("filters.png");
    assert_eq!(drawn.size, manual.size);
    // The rings come from the platform's cosine.
    assert!(
        drawn
            .bytes
            .iter()
            .zip(manual.bytes)
            .all(|(drawn, shown)| drawn.abs_diff(shown) <= 1)
    );
}

#[test]
fn rawdump_resizes_its_output() {
    let sandbox = Sandbox::new("rawdump", "resize");
    sandbox.write("in.raw", &[10, 30, 10, 30]);
    sandbox.succeeds("-l l8 -s 2x2 --rotate 90 --resize 3x1 in.raw grey.png");
    assert_eq!(sandbox.read_png("grey.png").bytes, [20; 3]);
    sandbox.succeeds("-l l8 --resize 2x2 grey.png out.raw");
    assert_eq!(sandbox.read("out.raw"), [20; 4]);
    // Indices are not averaged.
    sandbox.succeeds("-l i8 -s 2x2 --resize 1x1 in.raw index.png");
    assert_eq!(sandbox.read_png("index.png").bytes, [30]);
    sandbox.fails(
        "-l l8 -s 2x2 --resize 0x1 in.raw no.png",
        "--resize 0x1 holds no pixel",
    );
    sandbox.fails(
        "-l l8 -s 2x2 --resize 99999x99999 in.raw no.png",
        "a picture must have 1 to",
    );
}
