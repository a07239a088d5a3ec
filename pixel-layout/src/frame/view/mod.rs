//! Views of frames.

#[cfg(feature = "alloc")]
mod owned;
mod sides;

#[cfg(feature = "alloc")]
pub use owned::Frame;
pub(super) use sides::sealed;
pub use sides::{AsFrame, AsFrameMut};

use super::FrameLayout;
use super::layout::MOST_PLANES;
use crate::plan::{Rows, Side};
use crate::transfer::Rectangle;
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
    pub(super) planes: [Plane<S>; MOST_PLANES],
    pub(super) shape: Shape,
}

/// A frame to read from. Its methods are those of [`FrameView`].
pub type FrameRef<'a> = FrameView<&'a [u8]>;

/// A frame to write to. Its methods are those of [`FrameView`].
pub type FrameMut<'a> = FrameView<&'a mut [u8]>;

/// The rows of the whole frame, whatever part of it is viewed.
#[derive(Clone, Copy, Default)]
pub(super) struct Plane<S> {
    pub(super) bytes: S,
    pub(super) side: Side,
    /// In YUV, the bytes from one group of words to the next.
    pub(super) step: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) layout: FrameLayout,
    /// The size that the planes have, and the part of it that is viewed.
    pub(super) whole: [u32; 2],
    pub(super) area: Rectangle,
    /// The place of the planes' first pixel in the dither pattern, and what each row adds.
    pattern: ([u32; 2], i32),
}

impl Shape {
    fn new(layout: FrameLayout, size: (u32, u32)) -> Self {
        Self {
            layout,
            whole: size.into(),
            area: Rectangle {
                corner: [0; 2],
                size: size.into(),
            },
            pattern: ([0; 2], 1),
        }
    }

    /// The rows of a part, for the engine.
    pub(super) fn rows(
        &self,
        Rectangle {
            corner: [x, y],
            size,
        }: Rectangle,
    ) -> Rows {
        let ([left, top], direction) = self.pattern;
        Rows {
            count: size[1],
            position: [
                left.wrapping_add(x),
                top.wrapping_add_signed(direction.wrapping_mul(y.cast_signed())),
            ],
            direction,
        }
    }
}

/// A plane's bytes, its pitch, and its step if it has one of its own.
type Given<S> = (S, usize, Option<usize>);

impl<S: Borrowed + Default> FrameView<S> {
    fn new(
        given: impl Iterator<Item = Given<S>>,
        layout: FrameLayout,
        size: (u32, u32),
    ) -> Result<Self, Error> {
        let (mut planes, mut count) = (<[Given<S>; MOST_PLANES]>::default(), 0);
        for plane in given.take(usize::from(u8::MAX)) {
            if let Some(place) = planes.get_mut(count) {
                *place = plane;
            }
            count += 1;
        }
        let lens = planes
            .each_ref()
            .map(|(bytes, pitch, step)| (bytes.bytes().len(), *pitch, *step));
        let steps = check_planes(&lens, count, &layout, size)?;
        let mut view = Self {
            planes: Default::default(),
            shape: Shape::new(layout, size),
        };
        for ((plane, (bytes, pitch, _)), step) in view.planes.iter_mut().zip(planes).zip(steps) {
            let side = Side {
                stride: pitch.cast_signed(),
                ..Side::default()
            };
            *plane = Plane { bytes, side, step };
        }
        Ok(view)
    }

    /// Planes that follow each other, the first at `pitch` if its rows do not touch.
    fn in_one_buffer(
        bytes: S,
        split: fn(S, usize) -> (S, S),
        layout: FrameLayout,
        size: (u32, u32),
        pitch: Option<usize>,
    ) -> Result<Self, Error> {
        layout.required_len(size)?;
        let (given, last) = (bytes.bytes().len(), layout.plane_count() - 1);
        let (mut planes, mut ends) = ([(usize::MAX, 0, None); MOST_PLANES], [0; MOST_PLANES]);
        let mut needed = 0;
        for index in 0..=last {
            let (row, rows) = layout.plane_size(index, size, None);
            let pitch = match pitch {
                None => row,
                Some(first) if index == 0 => first as u128,
                // At an odd width, the last block may need more.
                Some(first) => layout.pitch_beside(index, first).max(row),
            };
            let spare = if index == last {
                pitch.saturating_sub(row)
            } else {
                0
            };
            needed += (pitch * u128::from(rows)).saturating_sub(spare);
            (planes[index].1, ends[index]) = (usize::try_from(pitch).unwrap_or(usize::MAX), needed);
        }
        // A pitch that no buffer would suit is the first cause.
        check_planes(&planes, last + 1, &layout, size)?;
        if let Some(plane) = ends.iter().position(|&end| end > given as u128) {
            return Err(error!(
                BufferTooSmall,
                "the frame needs {needed} bytes, got {given}, which end before plane {plane} does",
                needed = needed,
                given = given,
                plane = plane,
            ));
        }
        let (mut rest, mut start) = (bytes, 0);
        let planes = (0..=last).map(|index| {
            let plane;
            (plane, rest) = split(core::mem::take(&mut rest), ends[index] as usize - start);
            start = ends[index] as usize;
            (plane, planes[index].1, None)
        });
        Self::new(planes, layout, size)
    }

    /// An image as a frame of one plane.
    fn of_image(image: RawImage<S>) -> Result<Self, Error> {
        let (extent, grid) = (image.extent(), image.grid);
        if extent.depth() != 1 || extent.volumes() != 1 {
            return Err(error!(
                SizeMismatch, "a frame has two dimensions, but the image has {extent} pixels; take a slice of it",
                extent = extent.pack() => crate::Extent::unpack,
            ));
        }
        let shape = Shape::new(image.layout.into(), (extent.width(), extent.height()));
        let mut view = Self {
            planes: Default::default(),
            shape,
        };
        if !extent.is_empty() {
            view.planes[0] = Plane {
                bytes: image.storage,
                side: grid.side(0, [0; 3]),
                step: 0,
            };
            view.shape.pattern = (
                grid.pattern_position(0, 0),
                if grid.flipped { -1 } else { 1 },
            );
        }
        Ok(view)
    }
}

/// Checks the first `count` lengths, pitches and steps, and gives each plane's step.
fn check_planes(
    planes: &[Given<usize>; MOST_PLANES],
    count: usize,
    layout: &FrameLayout,
    size: (u32, u32),
) -> Result<[usize; MOST_PLANES], Error> {
    if count != layout.plane_count() {
        return Err(error!(
            SizeMismatch,
            "the layout's number of planes is {wanted}, got {count}",
            wanted = layout.plane_count(),
            count = count,
        ));
    }
    let mut steps = [0; MOST_PLANES];
    for (plane, &(len, pitch, step)) in planes[..count].iter().enumerate() {
        let tight = match layout.yuv() {
            Some(yuv) => yuv.groups[plane].size(),
            None => layout.pixel_planes()[plane].bits_per_pixel().div_ceil(8) as usize,
        };
        steps[plane] = step.unwrap_or(tight);
        if steps[plane] < tight || steps[plane] > tight && layout.yuv().is_none() {
            return Err(error!(
                InvalidValue,
                "plane {plane} has a step of {step} bytes, but its samples take {tight}, and only YUV can have gaps",
                plane = plane,
                step = steps[plane],
                tight = tight,
            ));
        }
        let (row, rows) = layout.plane_size(plane, size, step);
        if (pitch as u128) < row {
            return Err(error!(
                InvalidValue,
                "plane {plane} has a pitch of {pitch} bytes, but its rows take {row}",
                plane = plane,
                pitch = pitch,
                row = row,
            ));
        }
        let needed = pitch as u128 * u128::from(rows.saturating_sub(1)) + row;
        if needed > isize::MAX as u128 {
            return Err(error!(
                TooLarge,
                "plane {plane} is too large: {rows} rows at a pitch of {pitch} take {bytes} bytes",
                plane = plane,
                rows = rows,
                pitch = pitch,
                bytes = needed,
            ));
        } else if needed > len as u128 {
            return Err(error!(
                BufferTooSmall,
                "plane {plane} needs {needed} bytes at a pitch of {pitch}, got {given}",
                plane = plane,
                needed = needed,
                pitch = pitch,
                given = len,
            ));
        }
    }
    Ok(steps)
}

impl<'a> FrameRef<'a> {
    /// A view of a frame whose rows touch, and whose planes follow each other from the start of `bytes`.
    ///
    /// # Errors
    ///
    /// The buffer is shorter than [`FrameLayout::required_len`], or that overflows.
    pub fn from_bytes(
        bytes: &'a [u8],
        layout: FrameLayout,
        size: (u32, u32),
    ) -> Result<Self, Error> {
        Self::in_one_buffer(bytes, <[u8]>::split_at, layout, size, None)
    }

    /// A view of planes that follow each other, as V4L2 and X video give them. `pitch` is the bytes from one row
    /// of the first plane to the next. The other planes are padded in proportion: NV12's second has
    /// the same pitch, and I420's have half of it, rounded up. None has less than its row.
    ///
    /// ```
    /// use pixel_layout::frame::{FrameLayout, FrameRef};
    ///
    /// let frame = FrameRef::from_bytes_with_pitch(&[0; 24], FrameLayout::I420, (6, 2), 8)?;
    /// assert_eq!(frame.plane(2)?.row_stride(), 4);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The pitch is less than a row, the size overflows, or the buffer ends before the last sample.
    #[doc(alias = "bytesperline")]
    pub fn from_bytes_with_pitch(
        bytes: &'a [u8],
        layout: FrameLayout,
        size: (u32, u32),
        pitch: usize,
    ) -> Result<Self, Error> {
        Self::in_one_buffer(bytes, <[u8]>::split_at, layout, size, Some(pitch))
    }

    /// A view of planes in the layout's order, each with its pitch: the bytes from one row to the next.
    ///
    /// # Errors
    ///
    /// The layout has another number of planes, a pitch is less than its row, a plane is too short, or its
    /// size overflows.
    #[doc(alias("stride", "linesize"))]
    pub fn from_planes(
        planes: &[(&'a [u8], usize)],
        layout: FrameLayout,
        size: (u32, u32),
    ) -> Result<Self, Error> {
        Self::new(
            planes.iter().map(|&(bytes, pitch)| (bytes, pitch, None)),
            layout,
            size,
        )
    }

    /// A view of planes of YUV, each with its pitch and its step: the bytes from one sample, or one group
    /// of them, to the next. The planes may overlap.
    ///
    /// Android's `YUV_420_888` is [`FrameLayout::I420`], with each plane's row stride and pixel stride.
    ///
    /// # Errors
    ///
    /// As [`from_planes`](Self::from_planes), or a step is less than its samples.
    #[doc(alias("YUV_420_888", "pixelStride"))]
    pub fn from_stepped_planes(
        planes: &[(&'a [u8], usize, usize)],
        layout: FrameLayout,
        size: (u32, u32),
    ) -> Result<Self, Error> {
        Self::new(
            planes
                .iter()
                .map(|&(bytes, pitch, step)| (bytes, pitch, Some(step))),
            layout,
            size,
        )
    }
}

impl<'a> FrameMut<'a> {
    /// A view of a frame whose rows touch, and whose planes follow each other from the start of `bytes`.
    ///
    /// # Errors
    ///
    /// The buffer is shorter than [`FrameLayout::required_len`], or that overflows.
    pub fn from_bytes(
        bytes: &'a mut [u8],
        layout: FrameLayout,
        size: (u32, u32),
    ) -> Result<Self, Error> {
        Self::in_one_buffer(bytes, <[u8]>::split_at_mut, layout, size, None)
    }

    /// A view of planes that follow each other, as for [`FrameRef::from_bytes_with_pitch`].
    ///
    /// # Errors
    ///
    /// The pitch is less than a row, the size overflows, or the buffer ends before the last sample.
    #[doc(alias = "bytesperline")]
    pub fn from_bytes_with_pitch(
        bytes: &'a mut [u8],
        layout: FrameLayout,
        size: (u32, u32),
        pitch: usize,
    ) -> Result<Self, Error> {
        Self::in_one_buffer(bytes, <[u8]>::split_at_mut, layout, size, Some(pitch))
    }

    /// A view of planes in the layout's order, each with its pitch: the bytes from one row to the next.
    ///
    /// # Errors
    ///
    /// The layout has another number of planes, a pitch is less than its row, a plane is too short, or its
    /// size overflows.
    pub fn from_planes(
        planes: impl IntoIterator<Item = (&'a mut [u8], usize)>,
        layout: FrameLayout,
        size: (u32, u32),
    ) -> Result<Self, Error> {
        Self::new(
            planes
                .into_iter()
                .map(|(bytes, pitch)| (bytes, pitch, None)),
            layout,
            size,
        )
    }

    /// A view of planes of YUV, each with its pitch and its step. What lies between the samples stays.
    ///
    /// # Errors
    ///
    /// As [`from_planes`](Self::from_planes), or a step is less than its samples.
    pub fn from_stepped_planes(
        planes: impl IntoIterator<Item = (&'a mut [u8], usize, usize)>,
        layout: FrameLayout,
        size: (u32, u32),
    ) -> Result<Self, Error> {
        Self::new(
            planes
                .into_iter()
                .map(|(bytes, pitch, step)| (bytes, pitch, Some(step))),
            layout,
            size,
        )
    }

    /// A mutable view of the whole frame that leaves this one usable afterwards.
    #[must_use]
    pub fn view_mut(&mut self) -> FrameMut<'_> {
        FrameView {
            planes: self.planes.each_mut().map(|plane| Plane {
                bytes: &mut *plane.bytes,
                side: plane.side,
                step: plane.step,
            }),
            shape: self.shape,
        }
    }

    /// Only those of an image can.
    pub(super) fn has_overlapping_rows(&self) -> bool {
        let side = self.planes[0].side;
        matches!(self.shape.layout.pixel_planes(), [image]
            if (side.stride.unsigned_abs() as u64) < side.row_len(self.shape.whole[0], image.bits_per_pixel()))
    }

    /// [`plane`](Self::plane), to change it.
    ///
    /// # Errors
    ///
    /// As [`plane`](Self::plane).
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
                step: plane.step,
            }),
            shape: self.shape,
        }
    }

    /// Sets the order of the pixels in planes that are bit streams, as [`PixelStore::with_lsb_first`] does.
    #[must_use]
    pub fn with_lsb_first(mut self, lsb_first: bool) -> Self {
        self.planes
            .iter_mut()
            .for_each(|plane| plane.side.lsb_first = lsb_first);
        self
    }

    /// The rectangle of `size` whose first pixel is at `origin`, which may lie inside a block of chroma.
    /// Nothing is copied.
    ///
    /// Its pixels read as they do in the whole frame. A sample of chroma that it shares with pixels outside
    /// it is written too, as the mean of those inside.
    ///
    /// # Errors
    ///
    /// The rectangle does not lie in the frame.
    #[doc(alias = "crop")]
    pub fn sub_image(mut self, origin: (u32, u32), size: (u32, u32)) -> Result<Self, Error> {
        let (area, origin, size) = (
            &mut self.shape.area,
            <[u32; 2]>::from(origin),
            <[u32; 2]>::from(size),
        );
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
    /// In YUV, a pixel of it is a group of samples, which count as red, green, blue and alpha in the order in
    /// which they lie: NV12 has `r8` and `r8, g8`, and YUYV has `r8, g8, b8, a8` at half its width. Of a
    /// sub-image it has every group that serves one of its pixels.
    ///
    /// # Errors
    ///
    /// There is no such plane, or it has gaps between its samples.
    pub fn plane(&self, index: usize) -> Result<RawImageRef<'_>, Error> {
        let Shape {
            layout,
            whole,
            area,
            ..
        } = &self.shape;
        if index >= layout.plane_count() {
            return Err(error!(
                InvalidValue,
                "there is no plane {index}, as the last is {last}",
                index = index,
                last = layout.plane_count() - 1,
            ));
        }
        let plane = &self.planes[index];
        let ((texel, texels), served) = match layout.yuv() {
            Some(yuv) if plane.step != yuv.groups[index].size() => {
                return Err(error!(
                    InvalidOperation,
                    "plane {index} has a step of {step} bytes, and an image has no gaps; convert the frame",
                    index = index,
                    step = plane.step,
                ));
            }
            Some(yuv) => (yuv.texel(index), yuv.groups[index].pixels.map(u32::from)),
            None => ((layout.pixel_planes()[index], 1), [1, 1]),
        };
        let scaled = |[x, y]: [u32; 2]| match x.checked_mul(texels) {
            Some(x) => Ok((x, y)),
            None => Err(error!(
                TooLarge,
                "plane {index} is too wide for an image",
                index = index
            )),
        };
        let first = [0, 1].map(|axis| area.corner[axis] / served[axis]);
        let size = [0, 1].map(|axis| match area.size[axis] {
            0 => 0,
            size => (area.corner[axis] + size).div_ceil(served[axis]) - first[axis],
        });
        let store = PixelStore::TIGHT
            .with_row_stride(plane.side.stride.cast_unsigned())
            .with_lsb_first(plane.side.lsb_first);
        let whole = scaled([0, 1].map(|axis| whole[axis].div_ceil(served[axis])))?;
        RawImageRef::from_bytes(plane.bytes.bytes(), texel, whole, &store)?
            .sub_image(scaled(first)?, scaled(size)?)
    }
}

impl<S> fmt::Debug for FrameView<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [width, height] = self.shape.area.size;
        write!(f, "FrameView({width} × {height}, {})", self.shape.layout)
    }
}
