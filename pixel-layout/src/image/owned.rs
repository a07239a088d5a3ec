//! Images that own their pixels.

use super::storage::sealed;
use super::{ImageBuffer, ImageRef, Storage, StorageMut};
use crate::{Error, Extent, PixelFormat, PixelStore};
use alloc::vec::Vec;
use bytemuck::Pod;
use pixel_layout_core::error;

/// An image that owns its pixels, in rows that touch. Its methods are those of [`ImageBuffer`].
///
/// ```
/// use pixel_layout::Image;
///
/// let ramp = Image::from_fn((256, 2), |x, _| [x as u8, 0, 0]);
/// let wide: Image<[u16; 4]> = ramp.convert();
/// assert_eq!(wide[(0x12, 1)], [0x1212, 0, 0, 0xFFFF]);
/// ```
pub type Image<P> = ImageBuffer<P, Vec<P>>;

impl<P: PixelFormat> Image<P> {
    /// An image whose bytes are all zero.
    ///
    /// # Panics
    ///
    /// The image cannot be allocated. For sizes from outside, use [`try_new`](Self::try_new).
    #[must_use]
    #[track_caller]
    pub fn new(size: (u32, u32)) -> Self {
        allocated(Self::try_new(size))
    }

    /// An image whose bytes are all zero.
    ///
    /// # Errors
    ///
    /// The image is too large for the address space, or the allocator refuses it.
    pub fn try_new(size: (u32, u32)) -> Result<Self, Error> {
        let len = PixelStore::TIGHT.geometry(P::LAYOUT, size)?.required_len();
        let pixels = bytemuck::allocation::try_zeroed_vec(len / size_of::<P>()).map_err(|()| {
            error!(
                OutOfMemory, "could not allocate {len} bytes for an image of {extent} pixels",
                len = len, extent = Extent::from(size).pack() => Extent::unpack,
            )
        })?;
        Self::from_vec(pixels, size)
    }

    /// An image of one colour.
    ///
    /// # Panics
    ///
    /// As [`new`](Self::new).
    #[must_use]
    #[track_caller]
    pub fn filled(size: (u32, u32), pixel: P) -> Self {
        let mut image = Self::new(size);
        image.fill(pixel);
        image
    }

    /// An image whose pixel at `(x, y)` is `pixel(x, y)`, asked for row by row.
    ///
    /// # Panics
    ///
    /// As [`new`](Self::new).
    #[must_use]
    #[track_caller]
    pub fn from_fn(size: (u32, u32), mut pixel: impl FnMut(u32, u32) -> P) -> Self {
        let mut image = Self::new(size);
        for (row, y) in image
            .storage
            .chunks_exact_mut(size.0.max(1) as usize)
            .zip(0..size.1)
        {
            row.iter_mut()
                .zip(0..size.0)
                .for_each(|(target, x)| *target = pixel(x, y));
        }
        image
    }

    /// An image of the rows that follow each other in `pixels`. Nothing is copied.
    ///
    /// # Errors
    ///
    /// There are not exactly `width × height` pixels.
    pub fn from_vec(pixels: Vec<P>, size: (u32, u32)) -> Result<Self, Error> {
        Self::from_tight(pixels, size)
    }

    /// The pixels, row after row. Nothing is copied.
    #[must_use]
    pub fn into_vec(self) -> Vec<P> {
        self.storage
    }

    /// The bytes, row after row. They are copied only if `P` is aligned to more than one byte.
    #[must_use]
    pub fn into_bytes(self) -> Vec<u8> {
        let len = self.as_bytes().len();
        recast(self.storage, len)
    }

    /// A view of the image, last row first.
    #[must_use]
    pub fn flipped(&self) -> ImageRef<'_, P> {
        self.view().flipped()
    }

    /// A view of the rectangle of `size` whose first pixel is at `origin`.
    ///
    /// # Errors
    ///
    /// The rectangle does not lie in the image.
    pub fn sub_image(
        &self,
        origin: (u32, u32),
        size: (u32, u32),
    ) -> Result<ImageRef<'_, P>, Error> {
        self.view().sub_image(origin, size)
    }
}

/// The storage of an [`Image`] of `Former` after [`convert_in_place`](ImageBuffer::convert_in_place) or
/// [`reinterpret`](ImageBuffer::reinterpret): its allocation, with pixels of another type in it.
///
/// It is not `Clone`, as a copy would only be sure to be aligned for `Former`.
/// [`into_image`](ImageBuffer::into_image) gives an image that is.
#[derive(Debug)]
pub struct Reused<Former>(Vec<Former>);

impl<Former> sealed::Reuse<Vec<Former>> for Reused<Former> {
    fn reuse(pixels: Vec<Former>) -> Self {
        Self(pixels)
    }
}

impl<P: PixelFormat, Former: PixelFormat> ImageBuffer<P, Reused<Former>> {
    /// An [`Image`] of the pixels. Rust frees memory with the alignment that it was allocated with, so they
    /// are copied if the two types differ in that.
    #[must_use]
    pub fn into_image(self) -> Image<P> {
        let len = self.as_bytes().len();
        Image::from_parts(recast(self.storage.0, len), self.grid)
    }
}

macro_rules! storages {
    ($($storage:ident $(.$field:tt)?),*) => {$(
        impl<P: PixelFormat> Storage for $storage<P> {
            type Retyped = Reused<P>;
        }

        impl<P: PixelFormat> StorageMut for $storage<P> {}

        impl<P: PixelFormat> sealed::Bytes for $storage<P> {
            #[inline]
            fn bytes(&self) -> &[u8] {
                bytemuck::cast_slice(&self$(.$field)?[..])
            }
        }

        impl<P: PixelFormat> sealed::BytesMut for $storage<P> {
            #[inline]
            fn bytes_mut(&mut self) -> &mut [u8] {
                bytemuck::cast_slice_mut(&mut self$(.$field)?[..])
            }
        }
    )*};
}
storages!(Vec, Reused.0);

/// The first `len` bytes of `vec` as items of another type, in the same allocation if they can be.
fn recast<A: Pod, B: Pod>(mut vec: Vec<A>, len: usize) -> Vec<B> {
    let is_whole = |count: usize| (count * size_of::<A>()).is_multiple_of(size_of::<B>());
    if align_of::<A>() == align_of::<B>() && !(is_whole(vec.len()) && is_whole(vec.capacity())) {
        // The length and the capacity have to be whole numbers of both.
        let mut count = len.div_ceil(size_of::<A>());
        while !is_whole(count) {
            count += 1;
        }
        vec.reserve_exact(count.saturating_sub(vec.len()));
        vec.resize(count, A::zeroed());
        vec.shrink_to_fit();
    }
    match bytemuck::try_cast_vec(vec) {
        Ok(mut items) => {
            items.truncate(len / size_of::<B>());
            items
        }
        Err((_, vec)) => bytemuck::pod_collect_to_vec(&bytemuck::cast_slice::<A, u8>(&vec)[..len]),
    }
}

#[track_caller]
pub(super) fn allocated<P>(image: Result<Image<P>, Error>) -> Image<P> {
    match image {
        Ok(image) => image,
        Err(error) => panic!("{error}"),
    }
}
