//! Borrowed images, and other readings of their bytes.

use crate::{
    Channel, Error, ImageMut, ImageRef, PixelFormat, PixelLayout, RawImageMut, RawImageRef,
};
use pixel_layout_core::__private::{new_field, new_layout};
use pixel_layout_core::error;

/// An image that is lent to a [`Framebuffer`](crate::gl::Framebuffer) or a [`Texture`](crate::gl::Texture).
///
/// Every raw or typed view converts into one. A read-only view serves the calls that only read it.
#[derive(Debug)]
pub struct View<'a>(Access<'a>);

#[derive(Debug)]
enum Access<'a> {
    Read(RawImageRef<'a>),
    Write(RawImageMut<'a>),
}

impl<'a> From<RawImageRef<'a>> for View<'a> {
    #[inline]
    fn from(view: RawImageRef<'a>) -> Self {
        Self(Access::Read(view))
    }
}

impl<'a> From<RawImageMut<'a>> for View<'a> {
    #[inline]
    fn from(view: RawImageMut<'a>) -> Self {
        Self(Access::Write(view))
    }
}

impl<'a, P: PixelFormat> From<ImageRef<'a, P>> for View<'a> {
    #[inline]
    fn from(view: ImageRef<'a, P>) -> Self {
        RawImageRef::from(view).into()
    }
}

impl<'a, P: PixelFormat> From<ImageMut<'a, P>> for View<'a> {
    #[inline]
    fn from(view: ImageMut<'a, P>) -> Self {
        RawImageMut::from(view).into()
    }
}

impl View<'_> {
    #[inline]
    pub(in crate::gl) fn read(&self) -> RawImageRef<'_> {
        match &self.0 {
            Access::Read(view) => *view,
            Access::Write(view) => view.view(),
        }
    }

    #[inline]
    pub(in crate::gl) fn write(&mut self) -> Result<RawImageMut<'_>, Error> {
        match &mut self.0 {
            Access::Read(_) => Err(error!(
                InvalidOperation,
                "the call writes to an image that was lent as a read-only view"
            )),
            Access::Write(view) => Ok(view.view_mut()),
        }
    }
}

/// The same bytes, in which each `(from, to)` reads the field of `from` as `to`. Other fields become
/// padding. The layout must have one of the channels at least.
#[inline]
pub(in crate::gl) fn relabel(layout: &PixelLayout, channels: &[(Channel, Channel)]) -> PixelLayout {
    let (mut fields, mut count) = ([layout.fields()[0]; 4], 0);
    for &(from, to) in channels {
        if let Some(field) = layout.field(from) {
            fields[count] = new_field(to, field.encoding(), field.offset(), field.bits());
            count += 1;
        }
    }
    new_layout(
        layout.bits_per_pixel(),
        layout.word_bits(),
        &fields[..count],
    )
    .with_byte_order(layout.byte_order())
}
