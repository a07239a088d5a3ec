//! Making a view of a frame, and the checks that let no conversion fail later.

use super::{FrameMut, FrameRef, FrameView, Shape};
use crate::frame::FrameLayout;
use crate::scalar::{MOST_PLANES, Pattern, Plane};
use crate::{Borrowed, Error, Extent, RawImage};
use pixel_layout_core::error;

/// A plane as the caller gives it: its bytes, its pitch, and perhaps its step, the bytes from one cell to the next.
type Given<S> = (S, usize, Option<usize>);

impl<S: Borrowed + Default> FrameView<S> {
    /// A view of a frame whose rows touch, and whose planes follow each other from the start of `bytes`.
    ///
    /// # Errors
    ///
    /// The buffer is shorter than [`FrameLayout::required_len`], or that overflows.
    pub fn from_bytes(bytes: S, layout: FrameLayout, size: (u32, u32)) -> Result<Self, Error> {
        Self::in_one_buffer(bytes, layout, size, None)
    }

    /// A view of planes that follow each other, as V4L2 gives them. `pitch` is the bytes from one row
    /// of the first plane to the next. The other planes are padded in proportion: NV12's second has
    /// the same pitch, and I420's have half of it, rounded up. None has less than its row.
    /// GStreamer and X video pad otherwise: see [`interop::gstreamer`](crate::interop::gstreamer).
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
        bytes: S,
        layout: FrameLayout,
        size: (u32, u32),
        pitch: usize,
    ) -> Result<Self, Error> {
        Self::in_one_buffer(bytes, layout, size, Some(pitch))
    }

    fn from_given(
        given: impl Iterator<Item = Given<S>>,
        layout: FrameLayout,
        size: (u32, u32),
    ) -> Result<Self, Error> {
        let (mut planes, mut count) = (<[Given<S>; MOST_PLANES]>::default(), 0);
        // Surplus planes are counted for the error, but an endless iterator must not hang.
        for plane in given.take(usize::from(u8::MAX)) {
            if let Some(place) = planes.get_mut(count) {
                *place = plane;
            }
            count += 1;
        }
        Self::new(planes, count, layout, size)
    }

    /// A view of the first `count` planes.
    fn new(
        planes: [Given<S>; MOST_PLANES],
        count: usize,
        layout: FrameLayout,
        size: (u32, u32),
    ) -> Result<Self, Error> {
        let lens = planes
            .each_ref()
            .map(|(bytes, pitch, step)| (bytes.bytes().len(), *pitch, *step));
        let steps = check_planes(&lens, count, &layout, size)?;
        let mut view = Self {
            planes: Default::default(),
            shape: Shape::new(layout, size),
        };
        if layout.yuv().is_some() && layout.packing().is_none() {
            view.shape.steps = steps;
        }
        for (plane, (bytes, pitch, _)) in view.planes.iter_mut().zip(planes) {
            (plane.bytes, plane.side.stride) = (bytes, pitch.cast_signed());
        }
        Ok(view)
    }

    /// Planes that follow each other. `pitch` is the first plane's, or `None` if rows touch.
    fn in_one_buffer(
        mut bytes: S,
        layout: FrameLayout,
        size: (u32, u32),
        pitch: Option<usize>,
    ) -> Result<Self, Error> {
        let spans = plane_spans(bytes.bytes().len(), &layout, size, pitch)?;
        let mut planes = <[Plane<S>; MOST_PLANES]>::default();
        for (plane, &(len, pitch)) in planes.iter_mut().zip(&spans[..layout.plane_count()]) {
            (plane.bytes, bytes) = S::divide(bytes, len);
            plane.side.stride = pitch.cast_signed();
        }
        let shape = Shape::new(layout, size);
        Ok(Self { planes, shape })
    }

    /// An image as a frame of one plane.
    pub(super) fn of_image(image: RawImage<S>) -> Result<Self, Error> {
        let (extent, grid) = (image.extent(), image.grid);
        if extent.depth() != 1 || extent.volumes() != 1 {
            return Err(error!(
                SizeMismatch, "a frame has two dimensions, but the image has {extent} pixels; take a slice of it",
                extent = extent.pack() => Extent::unpack,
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
            };
            view.shape.pattern = Pattern {
                position: grid.pattern_position(0, 0),
                direction: if grid.flipped { -1 } else { 1 },
            };
        }
        Ok(view)
    }
}

/// The length and the pitch of each plane, where the planes follow each other in a buffer of `given` bytes.
fn plane_spans(
    given: usize,
    layout: &FrameLayout,
    size: (u32, u32),
    first_pitch: Option<usize>,
) -> Result<[(usize, usize); MOST_PLANES], Error> {
    layout.check_size(size)?;
    let (count, mut needed, mut first_cut) = (layout.plane_count(), 0, None);
    let mut spans = [(0, 0); MOST_PLANES];
    for (plane, span) in spans[..count].iter_mut().enumerate() {
        let (row, rows) = layout.plane_size(plane, size, None);
        // The padding of a tight row belongs to the row, in the last row too.
        let row = first_pitch.map_or(layout.tight_pitch(row), |_| row);
        let pitch = match first_pitch {
            None => row,
            Some(first) if plane == 0 => first as u128,
            // At an odd width, the last block may need more.
            Some(first) => layout.pitch_beside(plane, first).max(row),
        };
        let mut len = pitch * u128::from(rows);
        if plane + 1 == count {
            // The buffer may end with the last sample.
            len = len.saturating_sub(pitch.saturating_sub(row));
        }
        needed += len;
        first_cut = first_cut.or((needed > given as u128 || pitch < row).then_some(plane));
        *span = (len as usize, usize::try_from(pitch).unwrap_or(usize::MAX));
    }
    let Some(plane) = first_cut else {
        return Ok(spans);
    };
    // A size or a pitch that no buffer would suit is reported before a buffer that is too short.
    layout.required_len(size)?;
    let endless = spans.map(|(_, pitch)| (usize::MAX, pitch, None));
    check_planes(&endless, count, layout, size)?;
    Err(error!(
        BufferTooSmall,
        "a frame of {size} pixels needs {needed} bytes, got {given}, which end before plane {plane} does",
        size = Extent::from(size).pack() => Extent::unpack,
        needed = needed,
        given = given,
        plane = plane,
    ))
}

/// Checks the length, pitch and step of the first `count` planes, and gives each plane's step.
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
    layout.check_size(size)?;
    let mut steps = [0; MOST_PLANES];
    for (plane, &(len, pitch, step)) in planes[..count].iter().enumerate() {
        let tight = layout.cell(plane).0.div_ceil(8) as usize;
        steps[plane] = step.unwrap_or(tight);
        if steps[plane] < tight
            || steps[plane] > tight && (layout.yuv().is_none() || layout.packing().is_some())
        {
            return Err(error!(
                InvalidValue,
                "plane {plane} has a step of {step} bytes, but its samples take {tight}, and only YUV can have gaps{unless}",
                plane = plane,
                step = steps[plane],
                tight = tight,
                unless = layout.packing().is_some() => (|is_packed| ["", ", unless it is packed"][is_packed as usize]),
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
        let given = planes.iter().map(|&(bytes, pitch)| (bytes, pitch, None));
        Self::from_given(given, layout, size)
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
        let planes = planes.iter();
        let given = planes.map(|&(bytes, pitch, step)| (bytes, pitch, Some(step)));
        Self::from_given(given, layout, size)
    }
}

impl<'a> FrameMut<'a> {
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
        let planes = planes.into_iter();
        let given = planes.map(|(bytes, pitch)| (bytes, pitch, None));
        Self::from_given(given, layout, size)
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
        let planes = planes.into_iter();
        let given = planes.map(|(bytes, pitch, step)| (bytes, pitch, Some(step)));
        Self::from_given(given, layout, size)
    }
}
