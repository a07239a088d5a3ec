//! What can stand on either side of a prepared conversion.

use super::{FrameMut, FrameRef, FrameView};
use crate::{
    Borrowed, Error, ImageBuffer, PixelFormat, RawImage, RawImageMut, Storage, StorageMut,
};

pub(crate) mod sealed {
    use super::{Error, FrameMut, FrameRef};

    pub trait Source {
        fn frame(&self) -> Result<FrameRef<'_>, Error>;
    }

    pub trait Target {
        fn frame_mut(&mut self) -> Result<FrameMut<'_>, Error>;
    }
}

/// What a [`FrameConverter`](crate::frame::FrameConverter) reads: any frame or image.
pub trait AsFrame: sealed::Source {}
impl<T: sealed::Source> AsFrame for T {}

/// What a [`FrameConverter`](crate::frame::FrameConverter) writes: any frame or image that is mutable.
pub trait AsFrameMut: sealed::Target {}
impl<T: sealed::Target> AsFrameMut for T {}

impl<S: Borrowed> sealed::Source for FrameView<S> {
    fn frame(&self) -> Result<FrameRef<'_>, Error> {
        Ok(self.view())
    }
}

impl sealed::Target for FrameMut<'_> {
    fn frame_mut(&mut self) -> Result<FrameMut<'_>, Error> {
        Ok(self.view_mut())
    }
}

impl<S: Borrowed> sealed::Source for RawImage<S> {
    fn frame(&self) -> Result<FrameRef<'_>, Error> {
        FrameView::of_image(self.view())
    }
}

impl sealed::Target for RawImageMut<'_> {
    fn frame_mut(&mut self) -> Result<FrameMut<'_>, Error> {
        FrameView::of_image(self.view_mut())
    }
}

impl<P: PixelFormat, S: Storage> sealed::Source for ImageBuffer<P, S> {
    fn frame(&self) -> Result<FrameRef<'_>, Error> {
        FrameView::of_image(self.as_raw())
    }
}

impl<P: PixelFormat, S: StorageMut> sealed::Target for ImageBuffer<P, S> {
    fn frame_mut(&mut self) -> Result<FrameMut<'_>, Error> {
        FrameView::of_image(self.as_raw_mut())
    }
}
