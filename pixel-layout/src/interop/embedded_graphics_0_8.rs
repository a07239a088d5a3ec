//! `embedded-graphics` draws on images of any colour type, and its colours convert to ours.
//!
//! An [`ImageMut`](crate::ImageMut) or `Image` is a `DrawTarget` whose colour is `Rgb888`. For
//! things to draw in another colour, call that crate's `color_converted` on it. What falls outside
//! the image is left out.
//!
//! ```
//! # use embedded_graphics_core_0_4 as embedded_graphics;
//! use embedded_graphics::{Pixel, pixelcolor::Rgb888, prelude::*};
//! use pixel_layout::{ImageMut, PixelStore, pixel_format};
//!
//! #[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB", endian = "big")]
//! struct Panel;
//!
//! let mut pixels = [Panel::default(); 2];
//! let mut frame = ImageMut::from_pixels(&mut pixels, (2, 1))?;
//! Pixel(Point::new(1, 0), Rgb888::RED).draw(&mut frame);
//! assert_eq!(frame.as_bytes(), [0, 0, 0xF8, 0]);
//! # Ok::<(), pixel_layout::Error>(())
//! ```
//!
//! So is a [`RawImageMut`] of any colour layout, which serves panels of 1, 2 or 4 bits. Drawing on
//! it fails only if the layout is not colour. Of several images, it draws on the first.

use crate::{Class, Error, PixelStore, RawImageMut, RawImageRef};
use crate::{ImageBuffer, PixelFormat, Storage, StorageMut, class::Color, pixel_format};
use core::convert::Infallible;
use embedded_graphics_core_0_4::pixelcolor::{
    Bgr555, Bgr565, Bgr666, Bgr888, BinaryColor, Gray2, Gray4, Gray8, Rgb555, Rgb565, Rgb666,
    Rgb888,
};
use embedded_graphics_core_0_4::prelude::*;
use embedded_graphics_core_0_4::primitives::Rectangle;
use pixel_layout_core::{__private::class_name, error};

mod sealed {
    pub trait Sealed {}
}

/// A colour of `embedded-graphics`. Those are not `Pod`, so they cannot be pixel types themselves.
pub trait ToPixel: sealed::Sealed {
    /// The nearest pixel of type `P`. `BinaryColor::On` is white.
    ///
    /// ```
    /// # use embedded_graphics_core_0_4 as embedded_graphics;
    /// use embedded_graphics::pixelcolor::Rgb565;
    /// use pixel_layout::interop::embedded_graphics_0_8::ToPixel;
    ///
    /// assert_eq!(Rgb565::new(3, 11, 31).to_pixel::<[u8; 3]>(), [25, 45, 255]);
    /// ```
    #[must_use]
    fn to_pixel<P: PixelFormat<Class = Color>>(self) -> P;
}

macro_rules! colors {
    ($($color:ident: $bits:literal,)*) => {$(
        impl sealed::Sealed for $color {}

        impl ToPixel for $color {
            #[inline]
            fn to_pixel<P: PixelFormat<Class = Color>>(self) -> P {
                #[pixel_format(bits = $bits, accessors = false)]
                struct Twin;

                bytemuck::must_cast::<_, Twin>(self.into_storage()).convert()
            }
        }
    )*};
}
colors! {
    BinaryColor: "x7 l1",
    Gray2: "x6 l2",
    Gray4: "x4 l4",
    Gray8: "l8",
    Rgb555: "x1 r5 g5 b5",
    Bgr555: "x1 b5 g5 r5",
    Rgb565: "r5 g6 b5",
    Bgr565: "b5 g6 r5",
    Rgb666: "x14 r6 g6 b6",
    Bgr666: "x14 b6 g6 r6",
    Rgb888: "x8 r8 g8 b8",
    Bgr888: "x8 b8 g8 r8",
}

fn drawable_size(width: u32, height: u32) -> Size {
    // A `Rectangle` computes its corners in `i32`.
    Size::new(width, height).component_min(Size::new_equal(i32::MAX as u32))
}

/// The start and length of the part of a span that lies in `0..limit`.
fn clip(start: i32, length: u32, limit: u32) -> (u32, u32) {
    let ends = [start.into(), i64::from(start) + i64::from(length)];
    let [start, end] = ends.map(|end| end.clamp(0, limit.into()) as u32);
    (start, end - start)
}

impl<P: PixelFormat, S: Storage> OriginDimensions for ImageBuffer<P, S> {
    fn size(&self) -> Size {
        drawable_size(self.width(), self.height())
    }
}

impl<P: PixelFormat<Class = Color>, S: StorageMut> DrawTarget for ImageBuffer<P, S> {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb888>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, color) in pixels {
            if let Ok(position) = point.try_into()
                && let Some(pixel) = self.get_mut(position)
            {
                *pixel = color.to_pixel();
            }
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: Rgb888) -> Result<(), Infallible> {
        let (x, width) = clip(area.top_left.x, area.size.width, self.width());
        let (y, height) = clip(area.top_left.y, area.size.height, self.height());
        let pixel = color.to_pixel();
        for row in self.rows_mut().skip(y as usize).take(height as usize) {
            row[x as usize..][..width as usize].fill(pixel);
        }
        Ok(())
    }
}

impl OriginDimensions for RawImageMut<'_> {
    fn size(&self) -> Size {
        match self.extent() {
            extent if extent.depth() == 0 || extent.volumes() == 0 => Size::zero(),
            extent => drawable_size(extent.width(), extent.height()),
        }
    }
}

/// Each conversion into a raw view is planned anew, so up to this many pixels of a row go at once.
const RUN: u32 = 64;

fn check_is_color(view: &RawImageMut<'_>) -> Result<(), Error> {
    match view.layout().class() {
        Class::Color => Ok(()),
        class => Err(error!(
            ClassMismatch, "embedded-graphics draws colour, but the view holds {class}",
            class = class => class_name,
        )),
    }
}

/// Converts a box of `colors` into `view`. Each of its rows begins one colour after the one before.
fn paint(
    view: &mut RawImageMut<'_>,
    corner: (u32, u32),
    size: (u32, u32),
    colors: &[[u8; 3]],
) -> Result<(), Error> {
    if size.0 == 0 {
        return Ok(());
    }
    let store = PixelStore::TIGHT.with_row_length(1);
    RawImageRef::from_bytes(colors.as_flattened(), <[u8; 3]>::LAYOUT, size, &store)?
        .convert_into(&mut view.view_mut().sub_image(corner, size)?)
}

impl DrawTarget for RawImageMut<'_> {
    type Color = Rgb888;
    type Error = Error;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb888>>>(&mut self, pixels: I) -> Result<(), Error> {
        check_is_color(self)?;
        let size = self.size();
        let (mut colors, mut start, mut len) = ([[0; 3]; RUN as usize], (0, 0), 0);
        for Pixel(point, color) in pixels {
            if let Ok((x, y)) = <(u32, u32)>::try_from(point)
                && x < size.width
                && y < size.height
            {
                if len == RUN || (x, y) != (start.0 + len, start.1) {
                    paint(self, start, (len, 1), &colors)?;
                    (start, len) = ((x, y), 0);
                }
                colors[len as usize] = [color.r(), color.g(), color.b()];
                len += 1;
            }
        }
        paint(self, start, (len, 1), &colors)
    }

    fn fill_solid(&mut self, area: &Rectangle, color: Rgb888) -> Result<(), Error> {
        check_is_color(self)?;
        let (left, width) = clip(area.top_left.x, area.size.width, self.size().width);
        let (top, height) = clip(area.top_left.y, area.size.height, self.size().height);
        let colors = [[color.r(), color.g(), color.b()]; 2 * RUN as usize];
        for y in (0..height).step_by(RUN as usize) {
            for x in (0..width).step_by(RUN as usize) {
                let size = (RUN.min(width - x), RUN.min(height - y));
                paint(self, (left + x, top + y), size, &colors)?;
            }
        }
        Ok(())
    }
}
