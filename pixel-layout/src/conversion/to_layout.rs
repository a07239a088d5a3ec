//! What may name a layout in a call.

use crate::frame::FrameLayout;
use crate::{Error, PixelLayout};
use pixel_layout_core::__private::Party;

/// What names a layout: a [`PixelLayout`], a [`FrameLayout`], or text as [`FrameLayout::from_name`] reads it.
///
/// Text is read on each call. To read it once, keep the result of `text.parse::<FrameLayout>()`.
pub trait ToLayout: sealed::Layout {}
impl<T: sealed::Layout + ?Sized> ToLayout for T {}

mod sealed {
    pub trait Layout {
        fn frame_layout(&self) -> Result<super::FrameLayout, super::Error>;
    }
}

/// The layout of one side of a conversion.
pub(crate) fn layout_of(name: &dyn ToLayout, party: Party) -> Result<FrameLayout, Error> {
    name.frame_layout().map_err(|error| party.blame(error))
}

impl sealed::Layout for FrameLayout {
    fn frame_layout(&self) -> Result<FrameLayout, Error> {
        Ok(*self)
    }
}

impl sealed::Layout for PixelLayout {
    fn frame_layout(&self) -> Result<FrameLayout, Error> {
        Ok((*self).into())
    }
}

impl sealed::Layout for str {
    fn frame_layout(&self) -> Result<FrameLayout, Error> {
        self.parse()
    }
}

#[cfg(feature = "alloc")]
impl sealed::Layout for alloc::string::String {
    fn frame_layout(&self) -> Result<FrameLayout, Error> {
        self.parse()
    }
}

impl<T: sealed::Layout + ?Sized> sealed::Layout for &T {
    fn frame_layout(&self) -> Result<FrameLayout, Error> {
        T::frame_layout(self)
    }
}
