//! Copies of pixels in rows that touch, as [`PixelStore::TIGHT`] lays them out.

use crate::transfer::Stages;
use crate::{Error, Extent, PixelLayout, PixelStore, RawImageMut, RawImageRef};
use alloc::vec::Vec;
use pixel_layout_core::error;

#[inline]
pub(in crate::gl) fn zeroed(len: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    bytes
        .try_reserve_exact(len)
        .map_err(|_| error!(OutOfMemory, "{len} bytes cannot be allocated", len = len))?;
    bytes.resize(len, 0);
    Ok(bytes)
}

#[inline]
pub(in crate::gl) fn tight_len(layout: PixelLayout, extent: Extent) -> Result<usize, Error> {
    Ok(PixelStore::TIGHT.geometry(layout, extent)?.required_len())
}

/// The pixels of a view, in its layout.
#[inline]
pub(in crate::gl) fn tight_copy(view: &RawImageRef<'_>) -> Result<Vec<u8>, Error> {
    tight_conversion(view, view.layout, &Stages::NONE)
}

/// The pixels of a view after `stages`, in `layout`.
#[inline]
pub(in crate::gl) fn tight_conversion(
    view: &RawImageRef<'_>,
    layout: PixelLayout,
    stages: &Stages<'_>,
) -> Result<Vec<u8>, Error> {
    let mut bytes = zeroed(tight_len(layout, view.extent())?)?;
    let mut target =
        RawImageMut::from_bytes(&mut bytes, layout, view.extent(), &PixelStore::TIGHT)?;
    view.convert_through(&mut target, stages)?;
    Ok(bytes)
}
