//! Frames that own their bytes.

use super::{FrameLayout, FrameMut, FrameRef, sealed};
use crate::Error;
use alloc::vec::Vec;
use core::fmt;
use pixel_layout_core::error;

/// A frame that owns its bytes: rows that touch, in planes that follow each other.
///
/// ```
/// use pixel_layout::{Image, frame::{Frame, FrameLayout}};
///
/// let red = Image::filled((2, 2), [255_u8, 0, 0]);
/// let mut frame = Frame::new(FrameLayout::I420, red.size())?;
/// frame.view_mut().convert_from(&red.as_raw())?;
/// assert_eq!(frame.as_bytes(), [81, 81, 81, 81, 90, 240]);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Frame {
    bytes: Vec<u8>,
    layout: FrameLayout,
    size: (u32, u32),
}

impl Frame {
    /// A frame whose bytes are all zero, which in YUV is green.
    ///
    /// # Errors
    ///
    /// The frame is too large for the address space, or the allocator refuses it.
    pub fn new(layout: FrameLayout, size: (u32, u32)) -> Result<Self, Error> {
        let len = layout.required_len(size)?;
        let bytes = bytemuck::allocation::try_zeroed_vec(len).map_err(|()| {
            error!(
                OutOfMemory,
                "could not allocate {bytes} bytes for a frame of {width} × {height} pixels",
                bytes = len,
                width = size.0,
                height = size.1,
            )
        })?;
        Ok(Self {
            bytes,
            layout,
            size,
        })
    }

    /// The frame that lies at the start of `bytes`. Nothing is copied, and bytes after it are dropped.
    ///
    /// # Errors
    ///
    /// As [`FrameRef::from_bytes`].
    pub fn from_vec(
        mut bytes: Vec<u8>,
        layout: FrameLayout,
        size: (u32, u32),
    ) -> Result<Self, Error> {
        FrameRef::from_bytes(&bytes, layout, size)?;
        bytes.truncate(layout.required_len(size)?);
        Ok(Self {
            bytes,
            layout,
            size,
        })
    }

    /// The layout.
    #[must_use]
    pub fn layout(&self) -> FrameLayout {
        self.layout
    }

    /// The width and height in pixels.
    #[must_use]
    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// A view to convert from, or to crop.
    #[must_use]
    pub fn view(&self) -> FrameRef<'_> {
        FrameRef::from_bytes(&self.bytes, self.layout, self.size)
            .unwrap_or_else(|_| unreachable!("{CHECKED}"))
    }

    /// A view to convert into.
    #[must_use]
    pub fn view_mut(&mut self) -> FrameMut<'_> {
        FrameMut::from_bytes(&mut self.bytes, self.layout, self.size)
            .unwrap_or_else(|_| unreachable!("{CHECKED}"))
    }

    /// Each plane's bytes and pitch, as an encoder takes them.
    pub fn planes(&self) -> impl ExactSizeIterator<Item = (&[u8], usize)> {
        let count = self.layout.plane_count();
        let planes = self.view().planes.into_iter().take(count);
        planes.map(|plane| (plane.bytes, plane.side.stride.cast_unsigned()))
    }

    /// The bytes of all the planes.
    #[must_use]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// [`as_bytes`](Self::as_bytes), to change them.
    #[must_use]
    pub fn as_bytes_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }

    /// The bytes of all the planes. Nothing is copied.
    #[must_use]
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }
}

const CHECKED: &str = "a frame's length was checked when it was made";

impl sealed::Source for Frame {
    fn frame(&self) -> Result<FrameRef<'_>, Error> {
        Ok(self.view())
    }
}

impl sealed::Target for Frame {
    fn frame_mut(&mut self) -> Result<FrameMut<'_>, Error> {
        Ok(self.view_mut())
    }
}

impl fmt::Debug for Frame {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (width, height) = self.size;
        write!(f, "Frame({width} × {height}, {})", self.layout)
    }
}
