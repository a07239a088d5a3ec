//! Two-dimensional images of a pixel type.

use super::grid::Grid;
use super::{Borrowed, RawImage, RawImageMut, RawImageRef, Storage, StorageMut};
use crate::pixel::checked_layout;
use crate::{Error, Extent, PixelFormat, PixelStore};
use core::fmt;
use core::marker::PhantomData;
use core::ops::{Index, IndexMut};
use pixel_layout_core::error;

/// Rows of pixels of type `P`, a fixed number of bytes apart, in storage `S`.
///
/// Name it as `Image`, [`ImageRef`] or [`ImageMut`]. It is checked once, when it is made.
/// Positions are `(x, y)`, and sizes `(width, height)`.
///
/// ```
/// use pixel_layout::{ImageRef, PixelStore};
///
/// // One RGB pixel a row, padded to OpenGL's four bytes.
/// let bytes = [1, 2, 3, 0xEE, 4, 5, 6];
/// let view = ImageRef::<[u8; 3]>::from_bytes(&bytes, (1, 2), &PixelStore::new())?;
/// assert_eq!(view.flipped()[(0, 0)], [4, 5, 6]);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct ImageBuffer<P, S> {
    pub(super) storage: S,
    pub(super) grid: Grid,
    pixel: PhantomData<P>,
}

/// An image that borrows its pixels. Its methods are those of [`ImageBuffer`].
pub type ImageRef<'a, P> = ImageBuffer<P, &'a [u8]>;

/// An image that borrows its pixels and can change them. Its methods are those of [`ImageBuffer`].
pub type ImageMut<'a, P> = ImageBuffer<P, &'a mut [u8]>;

impl<'a, P: PixelFormat> ImageRef<'a, P> {
    /// A view of the image that lies in `bytes` under the modes of `store`.
    ///
    /// # Errors
    ///
    /// The buffer is too short, the extent is more than one image, or the data is swapped or
    /// misaligned for `P`. A [`RawImageRef`] takes the last three.
    #[inline]
    pub fn from_bytes(
        bytes: &'a [u8],
        extent: impl Into<Extent>,
        store: &PixelStore,
    ) -> Result<Self, Error> {
        let raw = RawImageRef::from_bytes(bytes, P::LAYOUT, extent, store)?;
        if store.swap_bytes() {
            return Self::try_from(raw);
        }
        Self::from_raw(raw)
    }

    /// A view of rows that follow each other in `pixels`.
    ///
    /// # Errors
    ///
    /// There are not exactly `width × height` pixels.
    #[inline]
    pub fn from_pixels(pixels: &'a [P], size: (u32, u32)) -> Result<Self, Error> {
        Self::from_tight(bytemuck::cast_slice(pixels), size)
    }
}

impl<'a, P: PixelFormat> ImageMut<'a, P> {
    /// A view of the image that lies in `bytes` under the modes of `store`.
    ///
    /// # Errors
    ///
    /// The buffer is too short, the extent is more than one image, the rows overlap, or the data
    /// is swapped or misaligned for `P`. A [`RawImageMut`] takes all but the first.
    #[inline]
    pub fn from_bytes(
        bytes: &'a mut [u8],
        extent: impl Into<Extent>,
        store: &PixelStore,
    ) -> Result<Self, Error> {
        let raw = RawImageMut::from_bytes(bytes, P::LAYOUT, extent, store)?;
        if store.swap_bytes() {
            return Self::try_from(raw);
        }
        Self::from_raw(raw)
    }

    /// A view of rows that follow each other in `pixels`.
    ///
    /// # Errors
    ///
    /// There are not exactly `width × height` pixels.
    #[inline]
    pub fn from_pixels(pixels: &'a mut [P], size: (u32, u32)) -> Result<Self, Error> {
        Self::from_tight(bytemuck::cast_slice_mut(pixels), size)
    }

    /// The rows before `y`, and the rest. Each part can go to its own thread.
    ///
    /// # Errors
    ///
    /// `y` is greater than the height.
    pub fn split_at_row(self, y: u32) -> Result<(Self, Self), Error> {
        let parts = self.grid.split(self.storage, 1, y)?;
        Ok(parts
            .map(|(bytes, grid)| Self::from_parts(bytes, grid))
            .into())
    }
}

impl<P: PixelFormat, S: Borrowed> ImageBuffer<P, S> {
    /// From a view that has `P`'s layout.
    #[inline(always)]
    fn from_raw(raw: RawImage<S>) -> Result<Self, Error> {
        let grid = raw.view().typed_grid(align_of::<P>())?;
        if S::IS_MUTABLE && grid.overlaps() {
            return Err(error!(
                InvalidOperation,
                "rows of {len} bytes overlap at a stride of {stride}; only a RawImageMut can write those",
                len = grid.row_len(),
                stride = grid.strides[0],
            ));
        }
        Ok(Self::from_parts(raw.storage, grid))
    }

    /// The same pixels, last row first. Nothing is copied.
    #[doc(alias("upside down", "flip_vertical"))]
    #[must_use]
    pub fn flipped(self) -> Self {
        Self {
            grid: self.grid.flip(),
            ..self
        }
    }

    /// The rectangle of `size` whose first pixel is at `origin`. Nothing is copied.
    ///
    /// # Errors
    ///
    /// The rectangle does not lie in the image.
    #[doc(alias = "crop")]
    pub fn sub_image(self, origin: (u32, u32), size: (u32, u32)) -> Result<Self, Error> {
        Ok(Self {
            grid: self.grid.cut(origin.into(), size.into())?,
            ..self
        })
    }
}

impl<P: PixelFormat, S: Storage> ImageBuffer<P, S> {
    pub(super) fn from_parts(storage: S, grid: Grid) -> Self {
        const { checked_layout::<P>() };
        Self {
            storage,
            grid,
            pixel: PhantomData,
        }
    }

    #[inline]
    pub(super) fn from_tight(storage: S, size: (u32, u32)) -> Result<Self, Error> {
        let (extent, len) = (Extent::from(size), storage.bytes().len());
        let (needed, given) = (extent.pixels(), len / size_of::<P>());
        if needed != given as u64 {
            return Err(error!(
                SizeMismatch, "an image of {extent} has {needed} pixels, got {given}",
                extent = extent.pack() => Extent::unpack, needed = needed, given = given,
            ));
        }
        let (geometry, _) = PixelStore::TIGHT.unchecked_geometry(P::LAYOUT, extent);
        Ok(Self::from_parts(
            storage,
            Grid::new(P::LAYOUT, extent, &geometry, false),
        ))
    }

    /// The pixels in a row.
    #[must_use]
    pub fn width(&self) -> u32 {
        self.grid.extent.width()
    }

    /// The number of rows.
    #[must_use]
    pub fn height(&self) -> u32 {
        self.grid.extent.height()
    }

    /// The width and the height.
    #[must_use]
    pub fn size(&self) -> (u32, u32) {
        (self.width(), self.height())
    }

    /// The bytes from one row to the next in memory.
    #[must_use]
    pub fn row_stride(&self) -> usize {
        self.grid.strides[0]
    }

    /// Whether row 0 is the last in memory.
    #[must_use]
    pub fn is_flipped(&self) -> bool {
        self.grid.flipped
    }

    /// A view of the whole image.
    #[must_use]
    pub fn view(&self) -> ImageRef<'_, P> {
        ImageBuffer::from_parts(self.storage.bytes(), self.grid)
    }

    /// A view whose layout is a value and not a type.
    #[must_use]
    pub fn as_raw(&self) -> RawImageRef<'_> {
        self.view().into()
    }

    /// The bytes from the first pixel in memory to the last, with what lies between the rows.
    ///
    /// Flipping does not change them. To get the rows in the view's order, convert it.
    #[must_use]
    pub fn as_bytes(&self) -> &[u8] {
        &self.storage.bytes()[self.grid.span()]
    }

    /// All pixels as one slice, if the rows touch and are not flipped.
    #[must_use]
    pub fn as_pixels(&self) -> Option<&[P]> {
        self.grid.is_contiguous().then(|| cast(self.as_bytes()))
    }

    /// Row `y`, if there is one.
    #[inline]
    #[must_use]
    pub fn row(&self, y: u32) -> Option<&[P]> {
        (y < self.height()).then(|| cast(&self.storage.bytes()[row_bytes(&self.grid, y)]))
    }

    /// The rows, from row 0 on.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &[P]> + ExactSizeIterator {
        (0..self.height()).map(|y| cast(&self.storage.bytes()[row_bytes(&self.grid, y)]))
    }

    /// The pixels, row by row.
    pub fn pixels(&self) -> impl Iterator<Item = &P> {
        self.rows().take_while(|row| !row.is_empty()).flatten()
    }

    /// The pixel at `(x, y)`, if there is one.
    #[inline]
    #[must_use]
    pub fn get(&self, (x, y): (u32, u32)) -> Option<&P> {
        self.row(y)?.get(x as usize)
    }
}

impl<P: PixelFormat, S: StorageMut> ImageBuffer<P, S> {
    /// A mutable view of the whole image.
    #[must_use]
    pub fn view_mut(&mut self) -> ImageMut<'_, P> {
        ImageBuffer::from_parts(self.storage.bytes_mut(), self.grid)
    }

    /// A mutable view whose layout is a value and not a type.
    #[must_use]
    pub fn as_raw_mut(&mut self) -> RawImageMut<'_> {
        self.view_mut().into()
    }

    /// [`as_bytes`](Self::as_bytes), to change them.
    #[must_use]
    pub fn as_bytes_mut(&mut self) -> &mut [u8] {
        &mut self.storage.bytes_mut()[self.grid.span()]
    }

    /// [`as_pixels`](Self::as_pixels), to change them.
    #[must_use]
    pub fn as_pixels_mut(&mut self) -> Option<&mut [P]> {
        self.grid
            .is_contiguous()
            .then(|| cast_mut(self.as_bytes_mut()))
    }

    /// Row `y`, if there is one.
    #[inline]
    #[must_use]
    pub fn row_mut(&mut self, y: u32) -> Option<&mut [P]> {
        (y < self.height())
            .then(|| cast_mut(&mut self.storage.bytes_mut()[row_bytes(&self.grid, y)]))
    }

    /// The rows, from row 0 on.
    pub fn rows_mut(&mut self) -> impl DoubleEndedIterator<Item = &mut [P]> + ExactSizeIterator {
        let (grid, len) = (self.grid, self.grid.row_len());
        let chunks = self
            .as_bytes_mut()
            .chunks_mut(grid.strides[0].max(len).max(1));
        RowChunks {
            chunks,
            left: grid.extent.height() as usize,
            flipped: grid.flipped,
        }
        .map(move |row| cast_mut(&mut row[..len]))
    }

    /// The pixels, row by row.
    pub fn pixels_mut(&mut self) -> impl Iterator<Item = &mut P> {
        self.rows_mut().take_while(|row| !row.is_empty()).flatten()
    }

    /// The pixel at `(x, y)`, if there is one.
    #[inline]
    #[must_use]
    pub fn get_mut(&mut self, (x, y): (u32, u32)) -> Option<&mut P> {
        self.row_mut(y)?.get_mut(x as usize)
    }

    /// Sets every pixel.
    pub fn fill(&mut self, pixel: P) {
        self.rows_mut()
            .take_while(|row| !row.is_empty())
            .for_each(|row| row.fill(pixel));
    }
}

#[inline]
fn row_bytes(grid: &Grid, y: u32) -> core::ops::Range<usize> {
    if grid.extent.width() == 0 {
        0..0
    } else {
        grid.row([y, 0, 0])
    }
}

// A view's alignment was checked when it was made, but an empty one may lie anywhere.
#[inline]
fn cast<P: PixelFormat>(bytes: &[u8]) -> &[P] {
    if bytes.is_empty() {
        &[]
    } else {
        bytemuck::cast_slice(bytes)
    }
}

#[inline]
fn cast_mut<P: PixelFormat>(bytes: &mut [u8]) -> &mut [P] {
    if bytes.is_empty() {
        &mut []
    } else {
        bytemuck::cast_slice_mut(bytes)
    }
}

/// Each row with the gap after it. Rows of no pixels have no chunk, hence the count.
struct RowChunks<'a> {
    chunks: core::slice::ChunksMut<'a, u8>,
    left: usize,
    flipped: bool,
}

impl<'a> RowChunks<'a> {
    fn take_row(&mut self, last_in_memory: bool) -> Option<&'a mut [u8]> {
        self.left = self.left.checked_sub(1)?;
        let chunk = if last_in_memory {
            self.chunks.next_back()
        } else {
            self.chunks.next()
        };
        Some(chunk.unwrap_or_default())
    }
}

impl<'a> Iterator for RowChunks<'a> {
    type Item = &'a mut [u8];

    fn next(&mut self) -> Option<Self::Item> {
        self.take_row(self.flipped)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl DoubleEndedIterator for RowChunks<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.take_row(!self.flipped)
    }
}

impl ExactSizeIterator for RowChunks<'_> {}

#[cold]
#[track_caller]
fn outside((x, y): (u32, u32), (width, height): (u32, u32)) -> ! {
    panic!("pixel ({x}, {y}) is outside an image of {width} × {height}")
}

/// Panics if `(x, y)` is outside the image; [`get`](ImageBuffer::get) does not.
impl<P: PixelFormat, S: Storage> Index<(u32, u32)> for ImageBuffer<P, S> {
    type Output = P;

    #[inline]
    fn index(&self, position: (u32, u32)) -> &P {
        let Some(pixel) = self.get(position) else {
            outside(position, self.size())
        };
        pixel
    }
}

impl<P: PixelFormat, S: StorageMut> IndexMut<(u32, u32)> for ImageBuffer<P, S> {
    #[inline]
    fn index_mut(&mut self, position: (u32, u32)) -> &mut P {
        let size = self.size();
        let Some(pixel) = self.get_mut(position) else {
            outside(position, size)
        };
        pixel
    }
}

/// Images are equal if their sizes and pixels are, however they are stored.
impl<P: PixelFormat + PartialEq, S: Storage, T: Storage> PartialEq<ImageBuffer<P, T>>
    for ImageBuffer<P, S>
{
    fn eq(&self, other: &ImageBuffer<P, T>) -> bool {
        self.size() == other.size() && (self.width() == 0 || self.rows().eq(other.rows()))
    }
}

impl<P: PixelFormat + Eq, S: Storage> Eq for ImageBuffer<P, S> {}

impl<P: PixelFormat, S: Storage> fmt::Debug for ImageBuffer<P, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ImageBuffer({}, {})", self.grid.extent, P::LAYOUT)
    }
}

impl<P: PixelFormat, S: Borrowed> From<ImageBuffer<P, S>> for RawImage<S> {
    fn from(image: ImageBuffer<P, S>) -> Self {
        Self {
            storage: image.storage,
            layout: P::LAYOUT,
            grid: image.grid,
        }
    }
}

/// Fails unless the view is one image whose bytes mean what `P`'s do, aligned for `P`. The rows of
/// a mutable one must not overlap.
impl<P: PixelFormat, S: Borrowed> TryFrom<RawImage<S>> for ImageBuffer<P, S> {
    type Error = Error;

    fn try_from(raw: RawImage<S>) -> Result<Self, Error> {
        raw.view().check_layout(&P::LAYOUT)?;
        Self::from_raw(raw)
    }
}
