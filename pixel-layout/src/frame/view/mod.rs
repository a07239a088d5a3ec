//! Views of frames.

mod construct;
#[cfg(feature = "alloc")]
mod owned;
mod sides;

#[cfg(feature = "alloc")]
pub use owned::Frame;
pub(crate) use sides::sealed;
pub use sides::{AsFrame, AsFrameMut};

use super::FrameLayout;
use crate::scalar::{MOST_PLANES, Pattern, Plane};
use crate::{Borrowed, Error, PixelStore, RawImage, RawImageMut, RawImageRef};
use core::fmt;
use pixel_layout_core::error;

/// A view of the planes of a frame, at any addresses.
///
/// Name it as [`FrameRef`] or [`FrameMut`]. It is checked once, when it is made. Bytes between rows are
/// never changed, and a plane's last row needs no padding.
///
/// ```
/// use pixel_layout::{ImageRef, frame::{FrameLayout, FrameMut}};
///
/// let white = [[255_u8; 3]; 4];
/// let (mut luma, mut chroma) = ([0; 6], [0; 2]);
/// let mut frame = FrameMut::from_planes([(&mut luma[..], 4), (&mut chroma[..], 2)], FrameLayout::NV12, (2, 2))?;
/// frame.convert_from(&ImageRef::from_pixels(&white, (2, 2))?.into())?;
/// assert_eq!((luma, chroma), ([235, 235, 0, 0, 235, 235], [128, 128]));
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct FrameView<S> {
    /// The rows of the whole frame, whatever part of it is viewed.
    pub(crate) planes: [Plane<S>; MOST_PLANES],
    pub(crate) shape: Shape,
}

/// A frame to read from. Its methods are those of [`FrameView`].
pub type FrameRef<'a> = FrameView<&'a [u8]>;

/// A frame to write to. Its methods are those of [`FrameView`].
pub type FrameMut<'a> = FrameView<&'a mut [u8]>;

#[derive(Clone, Copy)]
pub(crate) struct Rectangle {
    pub(crate) corner: [u32; 2],
    pub(crate) size: [u32; 2],
}

impl Rectangle {
    pub(crate) fn pixels(self) -> u64 {
        u64::from(self.size[0]) * u64::from(self.size[1])
    }
}

/// All that a view knows beside its bytes.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) layout: FrameLayout,
    /// The size of the whole frame in pixels, and the rectangle that is viewed.
    pub(crate) whole: [u32; 2],
    pub(crate) area: Rectangle,
    /// For each plane of YUV, the bytes from one group of words to the next.
    pub(crate) steps: [usize; MOST_PLANES],
    /// Where the planes' rows lie in the dither pattern.
    pub(crate) pattern: Pattern,
}

impl Shape {
    #[inline(always)]
    pub(crate) fn new(layout: FrameLayout, size: (u32, u32)) -> Self {
        Self {
            layout,
            whole: size.into(),
            area: Rectangle {
                corner: [0; 2],
                size: size.into(),
            },
            steps: layout.0.tight_steps(),
            pattern: Pattern::ORIGIN,
        }
    }
}

impl FrameMut<'_> {
    /// A mutable view of the whole frame that leaves this one usable afterwards.
    #[must_use]
    pub fn view_mut(&mut self) -> FrameMut<'_> {
        FrameView {
            planes: self.planes.each_mut().map(|plane| Plane {
                bytes: &mut *plane.bytes,
                side: plane.side,
            }),
            shape: self.shape,
        }
    }

    /// [`plane`](Self::plane), to change it.
    ///
    /// # Errors
    ///
    /// As [`plane`](Self::plane).
    #[inline]
    pub fn plane_mut(&mut self, index: usize) -> Result<RawImageMut<'_>, Error> {
        let RawImage { layout, grid, .. } = self.plane(index)?;
        Ok(RawImage {
            storage: self.planes[index].bytes,
            layout,
            grid,
        })
    }
}

impl<S: Borrowed> FrameView<S> {
    /// The layout.
    #[must_use]
    pub fn layout(&self) -> FrameLayout {
        self.shape.layout
    }

    /// The width and height in pixels.
    #[must_use]
    pub fn size(&self) -> (u32, u32) {
        self.shape.area.size.into()
    }

    /// A read-only view of the whole frame.
    #[must_use]
    pub fn view(&self) -> FrameRef<'_> {
        FrameView {
            planes: self.planes.each_ref().map(|plane| Plane {
                bytes: plane.bytes.bytes(),
                side: plane.side,
            }),
            shape: self.shape,
        }
    }

    /// Sets the order of the pixels in planes that are bit streams, as [`PixelStore::with_lsb_first`] does.
    #[must_use]
    pub fn with_lsb_first(mut self, lsb_first: bool) -> Self {
        for plane in &mut self.planes {
            plane.side.lsb_first = lsb_first;
        }
        self
    }

    /// The rectangle of `size` whose first pixel is at `origin`, which may lie inside a block of chroma, a
    /// packed cell or a mosaic's block. Nothing is copied, and the layout stays that of the whole frame.
    ///
    /// Its pixels read as they do in the whole frame. A sample of chroma that it shares with pixels outside
    /// it is written too, as the mean of those inside.
    ///
    /// # Errors
    ///
    /// The rectangle does not lie in the frame.
    #[doc(alias = "crop")]
    pub fn sub_image(mut self, origin: (u32, u32), size: (u32, u32)) -> Result<Self, Error> {
        let area = &mut self.shape.area;
        let origin = <[u32; 2]>::from(origin);
        let size = <[u32; 2]>::from(size);
        for axis in 0..2 {
            let end = u64::from(origin[axis]) + u64::from(size[axis]);
            if end > area.size[axis].into() {
                return Err(error!(
                    InvalidValue, "{axis} {from}..{end} do not lie in a frame that has {count}",
                    axis = axis => (|axis| ["columns", "rows"][axis as usize]),
                    from = origin[axis], end = end, count = area.size[axis],
                ));
            }
            area.corner[axis] += origin[axis];
        }
        area.size = size;
        Ok(self)
    }

    /// A plane as an image of its own, as for a texture upload. Nothing is copied.
    ///
    /// In YUV, a pixel of the image is a group of samples, which count as red, green, blue and alpha in the order in
    /// which they lie: NV12 has `r8` and `r8, g8`, and YUYV has `r8, g8, b8, a8` at half its width. The plane of a
    /// sub-image has every group that serves one of its pixels. A mosaic is grey, and a packed plane is the
    /// bytes of its cells, as `r8`.
    ///
    /// # Errors
    ///
    /// There is no such plane, or it has gaps between its samples.
    #[inline]
    pub fn plane(&self, index: usize) -> Result<RawImageRef<'_>, Error> {
        let (layout, area) = (&self.shape.layout, self.shape.area);
        if index >= layout.plane_count() {
            return Err(error!(
                InvalidValue,
                "there is no plane {index}, as the last is {last}",
                index = index,
                last = layout.plane_count() - 1,
            ));
        }
        let (plane, step) = (&self.planes[index], self.shape.steps[index]);
        if matches!(layout.yuv(), Some(yuv) if step != yuv.groups[index].size()) {
            return Err(error!(
                InvalidOperation,
                "plane {index} has a step of {step} bytes, and an image has no gaps; convert the frame",
                index = index,
                step = step,
            ));
        }
        let ((texel, texels), cell) = (layout.texel(index), layout.cell(index).1);
        let in_texels = |[x, y]: [u32; 2]| match x.checked_mul(texels) {
            Some(x) => Ok((x, y)),
            None => Err(error!(
                TooLarge,
                "plane {index} is too wide for an image",
                index = index
            )),
        };
        let first = [0, 1].map(|axis| area.corner[axis] / cell[axis]);
        let size = [0, 1].map(|axis| match area.size[axis] {
            0 => 0,
            size => (area.corner[axis] + size).div_ceil(cell[axis]) - first[axis],
        });
        let store = PixelStore::TIGHT
            .with_row_stride(plane.side.stride.cast_unsigned())
            .with_lsb_first(plane.side.lsb_first);
        let whole = in_texels([0, 1].map(|axis| self.shape.whole[axis].div_ceil(cell[axis])))?;
        RawImageRef::from_bytes(plane.bytes.bytes(), texel, whole, &store)?
            .sub_image(in_texels(first)?, in_texels(size)?)
    }
}

impl<S> fmt::Debug for FrameView<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [width, height] = self.shape.area.size;
        write!(f, "FrameView({width} × {height}, {})", self.shape.layout)
    }
}
