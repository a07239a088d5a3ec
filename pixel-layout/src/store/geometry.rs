//! The stride maths.

#![deny(clippy::arithmetic_side_effects)]

use super::{Alignment, Extent, PixelStore};
use crate::{Error, PixelLayout};
use pixel_layout_core::error;

/// The byte positions of an image under some storage modes.
///
/// Pixel `(x, y, z, t)` begins `t × volume_stride + z × image_stride + y × row_stride` bytes and
/// `x` pixels after the first, which is in the byte [`start`](Self::start). In a bit stream, skipped
/// pixels may leave the first within that byte. A stride that no pixel uses and that does not fit a
/// `usize` reads `usize::MAX`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Geometry {
    pub(crate) start: usize,
    /// The bits that precede the first pixel in its byte.
    pub(crate) first_bit: u8,
    pub(crate) strides: [usize; 3],
    required_len: usize,
}

impl Geometry {
    /// The offset of the byte that holds the first pixel; 0 for an empty image.
    #[must_use]
    pub const fn start(&self) -> usize {
        self.start
    }

    /// The bytes from one row to the next.
    #[must_use]
    pub const fn row_stride(&self) -> usize {
        self.strides[0]
    }

    /// The bytes from one image to the next.
    #[must_use]
    pub const fn image_stride(&self) -> usize {
        self.strides[1]
    }

    /// The bytes from one volume to the next.
    #[must_use]
    pub const fn volume_stride(&self) -> usize {
        self.strides[2]
    }

    /// The least length of a buffer that holds the image. The last row needs no padding, and an
    /// empty image no bytes.
    #[must_use]
    pub const fn required_len(&self) -> usize {
        self.required_len
    }
}

impl PixelStore {
    /// Where an image of this layout and extent lies under these modes.
    ///
    /// # Errors
    ///
    /// The image would end past `isize::MAX` bytes, the limit of a slice.
    #[inline]
    pub fn geometry(
        &self,
        layout: PixelLayout,
        extent: impl Into<Extent>,
    ) -> Result<Geometry, Error> {
        self.const_geometry(layout, extent.into())
    }

    /// [`geometry`](Self::geometry) as a `const fn`, to size a static buffer.
    ///
    /// ```
    /// use pixel_layout::{Extent, PixelFormat, PixelStore};
    ///
    /// const LEN: usize = match PixelStore::new().const_geometry(<[u8; 3]>::LAYOUT, Extent::new([3, 2])) {
    ///     Ok(geometry) => geometry.required_len(),
    ///     Err(_) => panic!("too large"),
    /// };
    /// static FRAME: [u8; LEN] = [0; 21];
    /// ```
    ///
    /// # Errors
    ///
    /// As [`geometry`](Self::geometry).
    #[inline(always)]
    pub const fn const_geometry(
        &self,
        layout: PixelLayout,
        extent: Extent,
    ) -> Result<Geometry, Error> {
        match self.unchecked_geometry(layout, extent) {
            (geometry, _) if geometry.required_len <= isize::MAX as usize => Ok(geometry),
            (_, row) => Err(too_large(
                extent.pack(),
                layout.bits_per_pixel() as u64,
                row,
            )),
        }
    }

    /// The geometry, and its row stride at any size. Sums and products saturate, so an overflow that matters shows in
    /// the required length.
    #[inline(always)]
    pub(crate) const fn unchecked_geometry(
        &self,
        layout: PixelLayout,
        extent: Extent,
    ) -> (Geometry, u64) {
        let bits = layout.bits_per_pixel() as u64;
        let [width, height, depth, volumes] = extent.size;
        let row = if self.row_stride != 0 {
            self.row_stride as u64
        } else {
            let padding = (self.alignment as u64).saturating_sub(1);
            bits.saturating_mul(or(self.row_length, width))
                .div_ceil(8)
                .saturating_add(padding)
                & !padding
        };
        let (image_height, skip_images) = if extent.dimensions >= 3 {
            (self.image_height, self.skip_images)
        } else {
            (0, 0)
        };
        let (image_depth, skip_volumes) = if extent.dimensions >= 4 {
            (self.image_depth, self.skip_volumes)
        } else {
            (0, 0)
        };
        let image = row.saturating_mul(or(image_height, height));
        let strides = [row, image, image.saturating_mul(or(image_depth, depth))];

        let skipped_bits = bits.saturating_mul(self.skip_pixels as u64);
        let first_bit = skipped_bits % 8;
        let start = offset(strides, [self.skip_rows, skip_images, skip_volumes])
            .saturating_add(skipped_bits / 8);
        let last_row = offset(
            strides,
            [
                height.saturating_sub(1),
                depth.saturating_sub(1),
                volumes.saturating_sub(1),
            ],
        );
        let row_len = bits
            .saturating_mul(width as u64)
            .saturating_add(first_bit)
            .div_ceil(8);
        let (start, end) = if extent.is_empty() {
            (0, 0)
        } else {
            (
                start,
                start.saturating_add(last_row).saturating_add(row_len),
            )
        };
        let geometry = Geometry {
            start: start as usize,
            first_bit: first_bit as u8,
            strides: [
                to_usize(strides[0]),
                to_usize(strides[1]),
                to_usize(strides[2]),
            ],
            required_len: to_usize(end),
        };
        (geometry, row)
    }

    /// Why an image with this [`unchecked_geometry`](Self::unchecked_geometry) does not fit a buffer of `len` bytes.
    #[cold]
    pub(crate) fn misfit(
        self,
        layout: PixelLayout,
        extent: Extent,
        (needed, row): (usize, u64),
        len: usize,
    ) -> Error {
        if needed > isize::MAX as usize {
            return too_large(extent.pack(), layout.bits_per_pixel().into(), row);
        }
        let (unpadded, _) = self
            .with_alignment(Alignment::One)
            .unchecked_geometry(layout, extent);
        if unpadded.required_len <= len {
            error!(
                BufferTooSmall,
                "an image of {extent} pixels needs {needed} bytes, got {len}; it would fit with alignment 1 \
                 (PixelStore::TIGHT; for gl calls, PACK_ALIGNMENT to read and UNPACK_ALIGNMENT to upload), \
                 but the alignment is {alignment}, which pads each row",
                extent = extent.pack() => Extent::unpack, needed = needed, len = len, alignment = self.alignment,
            )
        } else {
            error!(
                BufferTooSmall, "an image of {extent} pixels needs {needed} bytes, got {len}",
                extent = extent.pack() => Extent::unpack, needed = needed, len = len,
            )
        }
    }
}

/// A mode of 0 stands for the image's own size.
#[inline]
const fn or(mode: u32, size: u32) -> u64 {
    (if mode == 0 { size } else { mode }) as u64
}

#[inline]
const fn offset([row, image, volume]: [u64; 3], [rows, images, volumes]: [u32; 3]) -> u64 {
    row.saturating_mul(rows as u64)
        .saturating_add(image.saturating_mul(images as u64))
        .saturating_add(volume.saturating_mul(volumes as u64))
}

#[inline]
const fn to_usize(bytes: u64) -> usize {
    if bytes > usize::MAX as u64 {
        usize::MAX
    } else {
        bytes as usize
    }
}

/// Inlined, its fields would cut a view that shares their `Result` into pieces, which are slow to copy.
#[cold]
#[inline(never)]
const fn too_large(extent: i128, bits: u64, row: u64) -> Error {
    error!(
        TooLarge,
        "{extent} pixels of {bits} bits, in rows of {row} bytes and with their skips, pass the limit of {limit} bytes",
        extent = extent => Extent::unpack,
        bits = bits,
        row = row,
        limit = isize::MAX,
    )
}
