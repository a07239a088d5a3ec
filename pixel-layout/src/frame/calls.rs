//! The conversions that views offer.

use super::cores::Cores;
use super::job;
use super::view::sealed::{Source, Target};
use super::{FrameMut, FrameRef, FrameView};
use crate::kernel::loop_level;
use crate::transfer::Stages;
use crate::{Borrowed, Error, RawImageMut, RawImageRef, Transfer};
#[cfg(feature = "alloc")]
use crate::{Image, PixelFormat};

/// Plans a conversion, and runs it.
fn convert(
    source: &FrameRef<'_>,
    target: &mut FrameMut<'_>,
    stages: &Stages<'_>,
) -> Result<(), Error> {
    job::convert(loop_level(), source, target, stages, None, Cores::One)
}

impl<S: Borrowed> FrameView<S> {
    /// Converts each pixel into the same place in an image. Nothing is allocated.
    ///
    /// # Errors
    ///
    /// The sizes differ, or the classes cannot meet; YUV is colour. Nothing is written.
    pub fn convert_into(&self, target: &mut RawImageMut<'_>) -> Result<(), Error> {
        convert(&self.view(), &mut target.frame_mut()?, &Stages::NONE)
    }

    /// [`convert_into`](Self::convert_into), through the stages of `transfer`, which work on red, green,
    /// blue and alpha.
    ///
    /// # Errors
    ///
    /// The target's size is not the source's, as the orientation leaves it, or the classes cannot meet.
    /// Nothing is written.
    pub fn convert_into_with(
        &self,
        target: &mut RawImageMut<'_>,
        transfer: &Transfer,
    ) -> Result<(), Error> {
        convert(&self.view(), &mut target.frame_mut()?, &transfer.stages())
    }

    /// Converts into another frame. Nothing is allocated.
    ///
    /// Between YUV of one matrix and range, samples are moved or rescaled, and never pass through RGB.
    ///
    /// # Errors
    ///
    /// As [`convert_into`](Self::convert_into).
    pub fn convert_into_frame(&self, target: &mut FrameMut<'_>) -> Result<(), Error> {
        convert(&self.view(), target, &Stages::NONE)
    }

    /// [`convert_into_frame`](Self::convert_into_frame), through the stages of `transfer`. Those that change
    /// colour take YUV through RGB; an orientation and dithering do not.
    ///
    /// # Errors
    ///
    /// As [`convert_into_with`](Self::convert_into_with).
    pub fn convert_into_frame_with(
        &self,
        target: &mut FrameMut<'_>,
        transfer: &Transfer,
    ) -> Result<(), Error> {
        convert(&self.view(), target, &transfer.stages())
    }

    /// The frame, converted to a pixel type.
    ///
    /// # Errors
    ///
    /// The classes cannot meet, or the result cannot be allocated.
    #[cfg(feature = "alloc")]
    pub fn to_image<P: PixelFormat>(&self) -> Result<Image<P>, Error> {
        self.to_image_with(&Transfer::new())
    }

    /// [`to_image`](Self::to_image), through the stages of `transfer`, in the size that its orientation gives.
    ///
    /// # Errors
    ///
    /// As [`to_image`](Self::to_image).
    #[cfg(feature = "alloc")]
    pub fn to_image_with<P: PixelFormat>(&self, transfer: &Transfer) -> Result<Image<P>, Error> {
        let mut image = Image::try_new(transfer.modes.orientation.size_after(self.size()))?;
        self.convert_into_with(&mut image.as_raw_mut(), transfer)?;
        Ok(image)
    }
}

impl FrameMut<'_> {
    /// Fills the frame from an image. Nothing is allocated.
    ///
    /// For YUV, colour is clamped to [0, 1], and chroma is that of the mean of its block's pixels.
    ///
    /// # Errors
    ///
    /// The sizes differ, or the classes cannot meet; YUV is colour. Nothing is written.
    pub fn convert_from(&mut self, source: &RawImageRef<'_>) -> Result<(), Error> {
        convert(&source.frame()?, self, &Stages::NONE)
    }

    /// [`convert_from`](Self::convert_from), through the stages of `transfer`, which come before the matrix.
    ///
    /// # Errors
    ///
    /// As [`convert_into_with`](Self::convert_into_with).
    pub fn convert_from_with(
        &mut self,
        source: &RawImageRef<'_>,
        transfer: &Transfer,
    ) -> Result<(), Error> {
        convert(&source.frame()?, self, &transfer.stages())
    }
}
