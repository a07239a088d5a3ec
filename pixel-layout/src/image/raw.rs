//! Views whose layout is known only at run time.

use super::grid::Grid;
use super::{Borrowed, Storage};
use crate::{Error, Extent, PixelLayout, PixelStore, Position};
use core::fmt;
use pixel_layout_core::error;

/// A view of bytes as an image of any layout, at any address, in one to four dimensions.
///
/// Name it as [`RawImageRef`] or [`RawImageMut`]. It is checked once, when it is made. Bytes between
/// rows, and bits beside a bit stream's pixels, are never written.
///
/// ```
/// use pixel_layout::{PixelFormat, PixelLayout, PixelStore, RawImageMut, RawImageRef};
///
/// let layout = PixelLayout::from_gl("RGB".parse()?, "UNSIGNED_SHORT_5_6_5".parse()?)?;
/// let source = RawImageRef::from_bytes(&[0xFF; 4], layout, (2, 1), &PixelStore::new())?;
/// let mut out = [0; 8];
/// let mut target = RawImageMut::from_bytes(&mut out, <[u8; 4]>::LAYOUT, (2, 1), &PixelStore::TIGHT)?;
/// source.convert_into(&mut target)?;
/// assert_eq!(out, [0xFF; 8]);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[derive(Clone, Copy)]
// In this order, the layout of a new view is copied in aligned pieces, which the next load need not wait for.
#[repr(C)]
pub struct RawImage<S> {
    pub(crate) layout: PixelLayout,
    pub(crate) storage: S,
    pub(crate) grid: Grid,
}

/// A raw view to read from. Its methods are those of [`RawImage`].
pub type RawImageRef<'a> = RawImage<&'a [u8]>;

/// A raw view to write to. Rows that overlap are written in order. Its methods are those of
/// [`RawImage`].
pub type RawImageMut<'a> = RawImage<&'a mut [u8]>;

impl<'a> RawImageRef<'a> {
    /// A view of the image that lies in `bytes` under the modes of `store`.
    ///
    /// # Errors
    ///
    /// The buffer is too short, or the sizes overflow.
    #[inline(always)]
    pub fn from_bytes(
        bytes: &'a [u8],
        layout: PixelLayout,
        extent: impl Into<Extent>,
        store: &PixelStore,
    ) -> Result<Self, Error> {
        Self::new(bytes, layout, extent.into(), store)
    }

    /// Checks that the view's bytes mean what those of a pixel type with this layout do.
    pub(super) fn check_layout(&self, layout: &PixelLayout) -> Result<(), Error> {
        if self.layout.same_bytes_as(layout) {
            Ok(())
        } else if self.layout.swapped().same_bytes_as(layout) {
            Err(error!(
                InvalidOperation,
                "the bytes are swapped, which a typed view cannot show; use a raw view (RawImageRef, RawImageMut)"
            ))
        } else {
            Err(error!(
                InvalidOperation,
                "the view's layout of {has} bits is not the pixel type's of {wanted} bits; convert it instead",
                has = self.layout.bits_per_pixel(),
                wanted = layout.bits_per_pixel(),
            ))
        }
    }

    /// The grid, if the view can be one of pixels with this alignment.
    #[inline(always)]
    pub(super) fn typed_grid(&self, align: usize) -> Result<Grid, Error> {
        let (extent, stride) = (self.grid.extent, self.grid.strides[0]);
        if extent.depth() != 1 || extent.volumes() != 1 {
            return Err(error!(
                InvalidOperation, "a typed view has two dimensions, not {extent}; use a raw view, or a slice of one",
                extent = extent.pack() => Extent::unpack,
            ));
        }
        let past = (self.storage.as_ptr().addr() + self.grid.start) % align;
        if !extent.is_empty() && past != 0 {
            return Err(error!(
                Misaligned,
                "the pixel type must be aligned to {align} bytes, but the first pixel's address is {past} past that; \
                 a raw view (RawImageRef, RawImageMut) takes any address",
                align = align,
                past = past,
            ));
        }
        if !extent.is_empty() && extent.height() > 1 && stride % align != 0 {
            return Err(error!(
                Misaligned,
                "the pixel type must be aligned to {align} bytes, but the row stride is {stride}; \
                 a raw view (RawImageRef, RawImageMut) takes any stride",
                align = align,
                stride = stride,
            ));
        }
        Ok(Grid {
            extent: Extent {
                dimensions: 2,
                ..extent
            },
            ..self.grid
        })
    }
}

impl<'a> RawImageMut<'a> {
    /// A view of the image that lies in `bytes` under the modes of `store`.
    ///
    /// # Errors
    ///
    /// The buffer is too short, or the sizes overflow.
    #[inline(always)]
    pub fn from_bytes(
        bytes: &'a mut [u8],
        layout: PixelLayout,
        extent: impl Into<Extent>,
        store: &PixelStore,
    ) -> Result<Self, Error> {
        Self::new(bytes, layout, extent.into(), store)
    }

    /// A mutable view of the whole image that leaves this one usable afterwards.
    #[must_use]
    pub fn view_mut(&mut self) -> RawImageMut<'_> {
        RawImage {
            storage: self.storage,
            layout: self.layout,
            grid: self.grid,
        }
    }

    /// [`as_bytes`](Self::as_bytes), to change them.
    #[must_use]
    pub fn as_bytes_mut(&mut self) -> &mut [u8] {
        &mut self.storage[self.grid.span()]
    }
}

impl<S: Borrowed> RawImage<S> {
    #[inline(always)]
    fn new(
        storage: S,
        layout: PixelLayout,
        extent: Extent,
        store: &PixelStore,
    ) -> Result<Self, Error> {
        // A `Result` between here and the caller would take longer to move than the grid takes to compute.
        let ((geometry, row), len) = (
            store.unchecked_geometry(layout, extent),
            storage.bytes().len(),
        );
        if geometry.required_len() > len {
            return Err(store.misfit(layout, extent, (geometry.required_len(), row), len));
        }
        let grid = Grid::new(layout, extent, &geometry, store.lsb_first());
        let layout = if store.swap_bytes() {
            layout.swapped()
        } else {
            layout
        };
        Ok(Self {
            storage,
            layout,
            grid,
        })
    }

    /// The layout of the bytes as they lie: [`swapped`](PixelLayout::swapped) if the store said so.
    #[must_use]
    pub fn layout(&self) -> PixelLayout {
        self.layout
    }

    /// The size in pixels.
    #[must_use]
    pub fn extent(&self) -> Extent {
        self.grid.extent
    }

    /// The bytes from one row to the next in memory.
    #[must_use]
    pub fn row_stride(&self) -> usize {
        self.grid.strides[0]
    }

    /// Whether row 0 of each image is the last in memory.
    #[must_use]
    pub fn is_flipped(&self) -> bool {
        self.grid.flipped
    }

    /// The bytes from the first pixel in memory to the last, with what lies between the rows.
    ///
    /// Flipping does not change them. To get the rows in the view's order, convert it.
    #[must_use]
    pub fn as_bytes(&self) -> &[u8] {
        &self.storage.bytes()[self.grid.span()]
    }

    /// A read-only view of the whole image.
    #[inline]
    #[must_use]
    pub fn view(&self) -> RawImageRef<'_> {
        RawImage {
            storage: self.storage.bytes(),
            layout: self.layout,
            grid: self.grid,
        }
    }

    /// The same pixels, with the last row of each image first. Nothing is copied.
    #[doc(alias("upside down", "PACK_INVERT_MESA", "UNPACK_FLIP_Y_WEBGL"))]
    #[must_use]
    pub fn flipped(self) -> Self {
        Self {
            grid: self.grid.flip(),
            ..self
        }
    }

    /// The box of `extent` whose first pixel is at `origin`. Nothing is copied.
    ///
    /// # Errors
    ///
    /// The box does not lie in the image.
    #[doc(alias = "crop")]
    pub fn sub_image(
        self,
        origin: impl Into<Position>,
        extent: impl Into<Extent>,
    ) -> Result<Self, Error> {
        Ok(Self {
            grid: self.grid.cut(origin.into(), extent.into())?,
            ..self
        })
    }

    /// One step along the last dimension, as a view with one dimension fewer: a volume of a 4D
    /// view, an image of a 3D one, a row of a 2D one. Of a row it is one pixel.
    ///
    /// # Errors
    ///
    /// `index` is past the last.
    pub fn slice(self, index: u32) -> Result<Self, Error> {
        let (mut origin, mut extent) = (Position::default(), self.grid.extent);
        let last = extent.dimensions - 1;
        (origin.0[last as usize], extent.size[last as usize]) = (index, 1);
        let mut slice = self.sub_image(origin, extent)?;
        slice.grid.extent.dimensions = last.max(1);
        Ok(slice)
    }
}

impl<S: Storage> fmt::Debug for RawImage<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RawImage({}, {})", self.grid.extent, self.layout)
    }
}
