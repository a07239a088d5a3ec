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
