//! Conversion of typed slices.

use super::{ConvertTo, PixelFormat, convert_pixel};
use crate::Error;
use pixel_layout_core::error;

/// Converts each pixel of `source` into the same place in `target`.
///
/// # Errors
///
/// The lengths differ. Nothing is written.
#[inline]
pub fn convert<S: ConvertTo<T>, T: PixelFormat>(
    source: &[S],
    target: &mut [T],
) -> Result<(), Error> {
    if source.len() != target.len() {
        return Err(error!(
            SizeMismatch,
            "the source has {from} pixels, but the target has {to}",
            from = source.len(),
            to = target.len(),
        ));
    }
    for (source, target) in source.iter().zip(target) {
        convert_pixel(source, target);
    }
    Ok(())
}
