//! The `imgref` crate's buffers become images and come back, without a copy.
//!
//! | theirs | ours | there | back |
//! | --- | --- | --- | --- |
//! | `ImgRef<P>` | [`ImageRef<P>`] | `try_from` | `try_from` |
//! | `ImgRefMut<P>` | [`ImageMut<P>`] | `try_from` | `try_from` |
//! | `ImgVec<P>` | [`Image<P>`] | `try_from` | `from` |
//!
//! The way there fails if the buffer is too short, which `imgref` does not check. The way back
//! fails for a flipped view, or a row stride that is no whole number of pixels.
//!
//! ```
//! # use imgref_1 as imgref;
//! use pixel_layout::ImageRef;
//!
//! let theirs = imgref::ImgVec::new(vec![[255_u8, 0, 0]; 12], 4, 3);
//! let corner = ImageRef::try_from(theirs.sub_image(1, 1, 3, 2))?;
//! let wide = imgref::ImgVec::from(corner.convert::<[u16; 4]>());
//! assert_eq!(wide[(2_u32, 1_u32)], [0xFFFF, 0, 0, 0xFFFF]);
//! # Ok::<(), pixel_layout::Error>(())
//! ```

use crate::{Error, Image, ImageMut, ImageRef, PixelFormat, PixelStore, RawImage};
use ::imgref_1::{Img, ImgRef, ImgRefMut, ImgVec};
use pixel_layout_core::error;

impl<'a, P: PixelFormat> TryFrom<ImgRef<'a, P>> for ImageRef<'a, P> {
    type Error = Error;

    fn try_from(img: ImgRef<'a, P>) -> Result<Self, Error> {
        let (size, store) = shape(img);
        Self::from_bytes(bytemuck::cast_slice(img.into_buf()), size, &store)
    }
}

impl<'a, P: PixelFormat> TryFrom<ImgRefMut<'a, P>> for ImageMut<'a, P> {
    type Error = Error;

    fn try_from(img: ImgRefMut<'a, P>) -> Result<Self, Error> {
        let (size, store) = shape(img.as_ref());
        Self::from_bytes(bytemuck::cast_slice_mut(img.into_buf()), size, &store)
    }
}

/// Rows with gaps between them are moved together, within the same allocation.
impl<P: PixelFormat> TryFrom<ImgVec<P>> for Image<P> {
    type Error = Error;

    fn try_from(img: ImgVec<P>) -> Result<Self, Error> {
        let size = ImageRef::try_from(img.as_ref())?.size();
        if size.0 == 0 || size.1 == 0 {
            return Self::try_new(size);
        }
        Self::from_vec(img.into_contiguous_buf().0, size)
    }
}

impl<'a, P: PixelFormat> TryFrom<ImageRef<'a, P>> for ImgRef<'a, P> {
    type Error = Error;

    fn try_from(image: ImageRef<'a, P>) -> Result<Self, Error> {
        let (stride, (width, height)) = (stride_in_pixels(image)?, image.size());
        let RawImage { storage, grid, .. } = image.into();
        // Only an empty view can be misaligned.
        let pixels = bytemuck::try_cast_slice(&storage[grid.span()]).unwrap_or_default();
        Ok(Img::new_stride(
            pixels,
            width as usize,
            height as usize,
            stride,
        ))
    }
}

impl<'a, P: PixelFormat> TryFrom<ImageMut<'a, P>> for ImgRefMut<'a, P> {
    type Error = Error;

    fn try_from(image: ImageMut<'a, P>) -> Result<Self, Error> {
        let (stride, (width, height)) = (stride_in_pixels(image.view())?, image.size());
        let RawImage { storage, grid, .. } = image.into();
        let pixels = bytemuck::try_cast_slice_mut(&mut storage[grid.span()]).unwrap_or_default();
        Ok(Img::new_stride(
            pixels,
            width as usize,
            height as usize,
            stride,
        ))
    }
}

impl<P: PixelFormat> From<Image<P>> for ImgVec<P> {
    fn from(image: Image<P>) -> Self {
        let (width, height) = (image.width() as usize, image.height() as usize);
        Img::new_stride(image.into_vec(), width, height, width.max(1))
    }
}

fn shape<P>(img: ImgRef<'_, P>) -> ((u32, u32), PixelStore) {
    let stride = img.stride().saturating_mul(size_of::<P>());
    let size = (img.width() as u32, img.height() as u32);
    (size, PixelStore::TIGHT.with_row_stride(stride))
}

/// A stride that `Img::new_stride` takes: at least the width, and never 0.
fn stride_in_pixels<P: PixelFormat>(image: ImageRef<'_, P>) -> Result<usize, Error> {
    let (width, stride, size) = (image.width() as usize, image.row_stride(), size_of::<P>());
    if width == 0 || image.height() < 2 {
        Ok(width.max(1))
    } else if image.is_flipped() {
        Err(error!(
            InvalidOperation,
            "imgref cannot show a flipped view; convert it to an Image first"
        ))
    } else if stride % size != 0 || stride / size < width {
        Err(error!(
            InvalidOperation,
            "imgref needs a row stride of {width} or more whole pixels of {size} bytes, not {stride} bytes",
            width = width,
            size = size,
            stride = stride,
        ))
    } else {
        Ok(stride / size)
    }
}
