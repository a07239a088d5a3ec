//! Mistakes that resizers are known for, each with its right result.

use crate::resized;
use pixel_layout::Transfer;
use pixel_layout::resize::{Filter, Resize};

fn row(grey: &[u8], width: u32, resize: impl Into<Resize>) -> Vec<u8> {
    resized(
        (grey, "L8", (grey.len() as u32, 1)),
        ("L8", (width, 1)),
        resize,
        &Transfer::new(),
    )
}

#[test]
fn nearest_heeds_pixel_centres() {
    assert_eq!(
        row(&[10, 20, 30, 40, 50, 60, 70], 3, Filter::Nearest),
        [20, 40, 60]
    );
}

#[test]
fn shrinking_does_not_alias_unless_asked() {
    let dots = [0, 0, 0, 255, 0, 0, 0, 255];
    assert_eq!(row(&dots, 2, Filter::Area), [64, 64]);
    assert_eq!(row(&dots, 2, Filter::Bilinear), [46, 73]);
    assert_eq!(
        row(
            &dots,
            2,
            Resize::new(Filter::Bilinear).with_antialias(false)
        ),
        [0, 0]
    );
}

#[test]
fn enlarging_does_not_shift_the_picture() {
    assert_eq!(row(&[0, 200], 4, Filter::Bilinear), [0, 50, 150, 200]);
}

#[test]
fn overshoot_does_not_wrap() {
    assert_eq!(
        row(&[0, 0, 255, 255], 8, Filter::Bicubic),
        [0, 0, 0, 52, 203, 255, 255, 255]
    );
}

#[test]
fn area_takes_parts_of_pixels() {
    assert_eq!(row(&[0, 90, 180], 2, Filter::Area), [30, 150]);
}

#[test]
fn hidden_colour_makes_no_halo() {
    let pixels = [255_u8, 0, 0, 255, 0, 255, 0, 0];
    assert_eq!(
        resized::<_, u8>(
            (&pixels, "Rgba8", (2, 1)),
            ("Rgba8", (1, 1)),
            Filter::Bilinear,
            &Transfer::new()
        ),
        [255, 0, 0, 128]
    );
}

#[test]
fn fine_detail_keeps_its_brightness_in_linear_light() {
    assert_eq!(
        row(
            &[0, 255],
            1,
            Resize::new(Filter::Area).with_linear_light(true)
        ),
        [188]
    );
}
