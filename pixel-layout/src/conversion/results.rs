//! The ends of a conversion that allocate its target.

use super::element::Element;
use super::{Conversion, ToLayout, layout_of};
use crate::frame::{Frame, FrameLayout, FrameMut};
use crate::{Error, Extent, Image, PixelFormat};
use alloc::vec::Vec;
use bytemuck::Pod;
use pixel_layout_core::__private::Party;
use pixel_layout_core::error;

impl Conversion<'_> {
    /// The picture as an image of a pixel type.
    ///
    /// # Errors
    ///
    /// The classes cannot meet, the source has more than two dimensions, or the result cannot be allocated.
    pub fn to_image<P: PixelFormat>(&self) -> Result<Image<P>, Error> {
        let mut image = Image::try_new(self.target_size()?).map_err(in_target)?;
        self.write_bytes(image.as_bytes_mut(), P::LAYOUT.into())?;
        Ok(image)
    }

    /// The picture in any layout, as bytes or as other numbers. Its rows touch, and its planes follow each other.
    ///
    /// `T` says only how the bytes are held, and the layout says what they are.
    ///
    /// ```
    /// use pixel_layout::{Conversion, view};
    ///
    /// let picture = view(&[255_u8, 0, 0, 0, 0, 255], "rgb24", (2, 1))?;
    /// assert_eq!(Conversion::of(&picture).to_vec::<u8>("rgb565be")?, [0xF8, 0x00, 0x00, 0x1F]);
    /// assert_eq!(Conversion::of(&picture).to_vec::<f32>("Rgb32F planar")?, [1.0, 0.0, 0.0, 0.0, 0.0, 1.0]);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`to_frame`](Self::to_frame); or the bytes are no whole number of `T`; or `T` is a float, and the
    /// layout has no floats of its width.
    #[doc(alias("to_bytes", "tensor"))]
    pub fn to_vec<T: Pod>(&self, layout: impl ToLayout) -> Result<Vec<T>, Error> {
        let layout = layout_of(&layout, Party::Target)?;
        let len = self.value_count(&layout, Element::of::<T>())?;
        let mut values = bytemuck::allocation::try_zeroed_vec(len)
            .map_err(|()| out_of_memory(len * size_of::<T>()))?;
        self.write_bytes(bytemuck::cast_slice_mut(&mut values), layout)?;
        Ok(values)
    }

    /// The picture as a frame of any layout, which knows its size and its planes.
    ///
    /// # Errors
    ///
    /// As [`to_image`](Self::to_image), or the text is no layout.
    pub fn to_frame(&self, layout: impl ToLayout) -> Result<Frame, Error> {
        self.to_frame_of(layout_of(&layout, Party::Target)?)
    }

    fn to_frame_of(self, layout: FrameLayout) -> Result<Frame, Error> {
        let mut frame = Frame::new(layout, self.target_size()?).map_err(in_target)?;
        self.write_to(&mut frame)?;
        Ok(frame)
    }

    /// The size of every target that is allocated.
    pub(crate) fn target_size(&self) -> Result<(u32, u32), Error> {
        #[cfg(feature = "resize")]
        if let Some((size, _)) = self.resized {
            return Ok(size);
        }
        let orientation = self.transfer.modes.orientation;
        Ok(orientation.size_after(self.source()?.size()))
    }

    fn write_bytes(&self, bytes: &mut [u8], layout: FrameLayout) -> Result<(), Error> {
        self.write_to_frame(FrameMut::from_bytes(bytes, layout, self.target_size()?))
    }

    /// The length of a `Vec` of `element` that holds the target.
    fn value_count(&self, layout: &FrameLayout, element: Element) -> Result<usize, Error> {
        let size = self.target_size()?;
        let bytes = layout.required_len(size).map_err(in_target)?;
        element.check(layout).map_err(in_target)?;
        let value_size = element.size;
        if bytes.checked_rem(value_size) != Some(0) {
            return Err(in_target(error!(
                SizeMismatch, "{size} pixels take {bytes} bytes, which are no whole number of values of {value_size} bytes",
                size = Extent::from(size).pack() => Extent::unpack, bytes = bytes, value_size = value_size,
            )));
        }
        Ok(bytes / value_size)
    }
}

fn in_target(error: Error) -> Error {
    Party::Target.blame(error)
}

fn out_of_memory(bytes: usize) -> Error {
    in_target(error!(
        OutOfMemory,
        "could not allocate {bytes} bytes",
        bytes = bytes
    ))
}
