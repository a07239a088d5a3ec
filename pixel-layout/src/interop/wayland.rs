//! The numbers by which Wayland describes a buffer.
//!
//! ```
//! use pixel_layout::{Orientation, interop::wayland};
//!
//! assert_eq!(wayland::layout(1)?, "DRM_FORMAT_XRGB8888".parse()?);
//! assert_eq!(wayland::orientation(1)?, Orientation::Rotate90);
//! # Ok::<(), pixel_layout::Error>(())
//! ```

use crate::frame::FrameLayout;
use crate::{Error, Orientation};
use pixel_layout_core::error;

/// The layout of a `wl_shm.format`. Wayland's alpha is premultiplied, which a layout does not say.
///
/// # Errors
///
/// As [`FrameLayout::from_drm_fourcc`], whose codes these are, but for 0 and 1.
#[doc(alias = "wl_shm")]
#[inline]
pub fn layout(format: u32) -> Result<FrameLayout, Error> {
    FrameLayout::from_drm_fourcc(match format {
        0 => u32::from_le_bytes(*b"AR24"),
        1 => u32::from_le_bytes(*b"XR24"),
        code => code,
    })
}

/// The orientation that makes a buffer with this `wl_output.transform` upright, as for a screenshot.
///
/// To draw for such an output, use its [`inverse`](Orientation::inverse).
///
/// # Errors
///
/// The number is not from 0 to 7.
#[doc(alias = "wl_output")]
#[inline]
pub fn orientation(transform: u32) -> Result<Orientation, Error> {
    use Orientation::*;
    // Bit 2 mirrors left and right, and the low bits then count quarter turns against the clock.
    let mirror = match transform {
        0..4 => Identity,
        4..8 => FlipHorizontal,
        _ => {
            return Err(error!(
                InvalidValue,
                "a wl_output transform is a number from 0 to 7, not {transform}",
                transform = transform,
            ));
        }
    };
    let turn = [Identity, Rotate270, Rotate180, Rotate90][transform as usize % 4];
    Ok(mirror.then(turn).inverse())
}
