//! What the fuzz targets share: their inputs, and the references that they compare with.

pub mod choose;
pub mod memory;
#[path = "../../tests/conversion/oracle.rs"]
pub mod oracle;

use pixel_layout::{Error, PixelLayout};

/// Checks one pixel of a plain conversion against the exact formulas.
pub fn check_pixel(source: &PixelLayout, target: &PixelLayout, [pixel, before, got]: [&[u8]; 3]) {
    // The formulas hold codes of up to 32 bits; `tests/conversion/encodings.rs` has the wider ones.
    let is_wide = |layout: &PixelLayout| layout.fields().iter().any(|field| field.bits() > 32);
    if is_wide(source) || is_wide(target) {
        return;
    }
    // Channels mix in `f32`, so the formulas do not say what an overflow or a NaN gives.
    let is_ordinary = |value: &f64| value.abs() < 1e4;
    if oracle::mixes(source, target) && !oracle::rgba(source, pixel).iter().all(is_ordinary) {
        return;
    }
    assert!(
        oracle::is_right(source, target, pixel, before, got),
        "{source} to {target}: {pixel:02x?} over {before:02x?} gave {got:02x?}"
    );
}

/// Checks that an error prints as one short sentence.
pub fn check_message(error: &Error) {
    let message = error.to_string();
    assert!((10..400).contains(&message.len()), "{message}");
}
