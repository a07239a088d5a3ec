//! A view's rows as graphics APIs count them.

use crate::{Error, Extent, RawImageRef};
use pixel_layout_core::error;

/// Where a view has only one row or image, these are its own sizes and not its parent's.
pub(super) struct Rows {
    /// The bytes from one row to the next.
    pub(super) stride: usize,
    /// The rows from one image to the next.
    pub(super) per_image: usize,
}

impl Rows {
    /// Fails for a view that no API can walk: backwards, or through a fourth dimension.
    pub(super) fn of(view: RawImageRef<'_>) -> Result<Self, Error> {
        let (extent, [row_stride, image_stride, _]) = (view.extent(), view.grid.strides);
        let (height, depth) = (extent.height(), extent.depth());
        if extent.is_empty() || (height, depth, extent.volumes()) == (1, 1, 1) {
            let row_bits = u64::from(extent.width()) * u64::from(view.layout().bits_per_pixel());
            let row_len = (row_bits + u64::from(view.grid.first_bit)).div_ceil(8);
            return Ok(Self {
                stride: usize::try_from(row_len).unwrap_or(usize::MAX),
                per_image: height as usize,
            });
        }
        if extent.volumes() > 1 {
            return Err(error!(
                InvalidOperation, "a texture has at most three dimensions, not {extent}; take a slice",
                extent = extent.pack() => Extent::unpack,
            ));
        }
        if view.is_flipped() && height > 1 {
            return Err(error!(
                InvalidOperation,
                "a flipped view has a negative row stride, which the API cannot be told; \
                 convert it into a new buffer, or flip the texture coordinates instead"
            ));
        }
        Ok(Self {
            stride: row_stride,
            // A store makes every image a whole number of rows.
            per_image: if depth > 1 {
                image_stride / row_stride
            } else {
                height as usize
            },
        })
    }
}
