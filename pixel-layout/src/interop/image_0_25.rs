//! The `image` crate's buffers become images and come back, so any colour image can be saved.
//!
//! | from | to | copies |
//! | --- | --- | --- |
//! | `&RgbaImage`, `&mut RgbaImage`, `RgbaImage` | [`ImageRef`], [`ImageMut`], [`Image`] of [`Rgba8`] | nothing |
//! | `&DynamicImage`, `&mut DynamicImage` | [`RawImageRef`], [`RawImageMut`] | nothing |
//! | [`Image`] of any colour type | `RgbaImage` | nothing if the bytes agree; else it converts |
//! | [`RawImageRef`] of any colour layout | `DynamicImage` | into the smallest variant that holds it |
//!
//! What is said of `RgbaImage` holds for each of the ten buffers in a `DynamicImage`. That crate's
//! `save` needs its feature for the file type, and writes no floats to a PNG.
//!
//! A layout has no colour space, so a buffer that is made from an [`Image`] or a view is marked as
//! sRGB, whatever its pixels came from; `set_color_space` passes the source's on. A buffer that is
//! changed or filled through a `&mut` view keeps its own.
//!
//! ```
//! # use image_0_25 as image;
//! use pixel_layout::{Image, ImageRef, formats::Rgb565};
//!
//! let photo = image::RgbImage::from_pixel(3, 2, image::Rgb([255, 128, 0]));
//! let texture: Image<Rgb565> = ImageRef::from(&photo).convert();
//! let preview = image::RgbaImage::from(texture); // ready for .save("preview.png")
//! assert_eq!(preview[(0, 0)].0, [255, 130, 0, 255]);
//! ```

use crate::formats::{L8, L16, La8, La16, Rgb8, Rgb16, Rgb32F, Rgba8, Rgba16, Rgba32F};
use crate::{Channel, Encoding, Error, PixelFormat, class};
use crate::{Image, ImageMut, ImageRef, RawImageMut, RawImageRef};
use ::image_0_25::{DynamicImage, ImageBuffer, Luma, LumaA, Rgb, Rgba};
use alloc::vec::Vec;
use bytemuck::Pod;
use bytemuck::allocation::{cast_slice_box, cast_vec, try_cast_vec};
use core::ops::{Deref, DerefMut};
use pixel_layout_core::error;

const FITS: &str = "an ImageBuffer holds all its pixels";

/// The samples that the pixels take. A buffer may have more.
fn sample_count<P, Sample>((width, height): (u32, u32)) -> usize {
    width as usize * height as usize * (size_of::<P>() / size_of::<Sample>())
}

fn into_pixels<P: PixelFormat, Sample: Pod>(
    mut samples: Vec<Sample>,
    size: (u32, u32),
) -> Image<P> {
    samples.truncate(sample_count::<P, Sample>(size));
    // The capacity too must be a whole number of pixels.
    let pixels = try_cast_vec(samples)
        .unwrap_or_else(|(_, samples)| cast_slice_box(samples.into_boxed_slice()).into_vec());
    Image::from_vec(pixels, size).expect(FITS)
}

fn into_samples<P, Target, Sample>(image: Image<P>) -> Vec<Sample>
where
    P: PixelFormat<Class = class::Color>,
    Target: PixelFormat<Class = class::Color>,
    Sample: Pod,
{
    if const { P::LAYOUT.same_bytes_as(&Target::LAYOUT) && align_of::<P>() == align_of::<Sample>() }
    {
        cast_vec(image.into_vec())
    } else {
        cast_vec(image.convert::<Target>().into_vec())
    }
}

macro_rules! buffers {
    ($($variant:ident: $theirs:ident<$sample:ty> = $ours:ident;)*) => {
        $(
            impl<'a, C: Deref<Target = [$sample]>> From<&'a ImageBuffer<$theirs<$sample>, C>> for ImageRef<'a, $ours> {
                fn from(buffer: &'a ImageBuffer<$theirs<$sample>, C>) -> Self {
                    let size = buffer.dimensions();
                    let samples = &(**buffer)[..sample_count::<$ours, $sample>(size)];
                    Self::from_pixels(bytemuck::cast_slice(samples), size).expect(FITS)
                }
            }

            impl<'a, C: DerefMut<Target = [$sample]>> From<&'a mut ImageBuffer<$theirs<$sample>, C>> for ImageMut<'a, $ours> {
                fn from(buffer: &'a mut ImageBuffer<$theirs<$sample>, C>) -> Self {
                    let size = buffer.dimensions();
                    let samples = &mut (**buffer)[..sample_count::<$ours, $sample>(size)];
                    Self::from_pixels(bytemuck::cast_slice_mut(samples), size).expect(FITS)
                }
            }

            impl From<ImageBuffer<$theirs<$sample>, Vec<$sample>>> for Image<$ours> {
                fn from(buffer: ImageBuffer<$theirs<$sample>, Vec<$sample>>) -> Self {
                    let size = buffer.dimensions();
                    into_pixels(buffer.into_raw(), size)
                }
            }

            impl<P: PixelFormat<Class = class::Color>> From<Image<P>> for ImageBuffer<$theirs<$sample>, Vec<$sample>> {
                fn from(image: Image<P>) -> Self {
                    let (width, height) = image.size();
                    Self::from_raw(width, height, into_samples::<P, $ours, $sample>(image)).expect(FITS)
                }
            }
        )*

        /// Fails only for a variant that `image` added after 0.25.10.
        impl<'a> TryFrom<&'a DynamicImage> for RawImageRef<'a> {
            type Error = Error;

            fn try_from(image: &'a DynamicImage) -> Result<Self, Error> {
                match image {
                    $(DynamicImage::$variant(buffer) => Ok(ImageRef::from(buffer).into()),)*
                    _ => Err(UNKNOWN_VARIANT),
                }
            }
        }

        /// Fails only for a variant that `image` added after 0.25.10.
        impl<'a> TryFrom<&'a mut DynamicImage> for RawImageMut<'a> {
            type Error = Error;

            fn try_from(image: &'a mut DynamicImage) -> Result<Self, Error> {
                match image {
                    $(DynamicImage::$variant(buffer) => Ok(ImageMut::from(buffer).into()),)*
                    _ => Err(UNKNOWN_VARIANT),
                }
            }
        }
    };
}
buffers! {
    ImageLuma8: Luma<u8> = L8;
    ImageLumaA8: LumaA<u8> = La8;
    ImageRgb8: Rgb<u8> = Rgb8;
    ImageRgba8: Rgba<u8> = Rgba8;
    ImageLuma16: Luma<u16> = L16;
    ImageLumaA16: LumaA<u16> = La16;
    ImageRgb16: Rgb<u16> = Rgb16;
    ImageRgba16: Rgba<u16> = Rgba16;
    ImageRgb32F: Rgb<f32> = Rgb32F;
    ImageRgba32F: Rgba<f32> = Rgba32F;
}

const UNKNOWN_VARIANT: Error = error!(
    Unsupported,
    "this kind of DynamicImage is newer than pixel-layout"
);

/// Unsigned normalised channels of up to 8 or 16 bits get that many, and all others `f32`.
///
/// Fails unless the view is one image of colour, or if the result cannot be allocated.
impl TryFrom<RawImageRef<'_>> for DynamicImage {
    type Error = Error;

    fn try_from(view: RawImageRef<'_>) -> Result<Self, Error> {
        let layout = view.layout();
        let widths = layout.fields().iter().map(|field| match field.encoding() {
            Encoding::Unorm | Encoding::Inverted => field.bits(),
            _ => 32,
        });
        let [grey, alpha] = [Channel::Luminance, Channel::Alpha].map(|c| layout.field(c).is_some());
        Ok(match (widths.fold(0, u32::max), grey, alpha) {
            (..=8, true, false) => Self::ImageLuma8(view.to_image::<L8>()?.into()),
            (..=8, true, true) => Self::ImageLumaA8(view.to_image::<La8>()?.into()),
            (..=8, false, false) => Self::ImageRgb8(view.to_image::<Rgb8>()?.into()),
            (..=8, false, true) => Self::ImageRgba8(view.to_image::<Rgba8>()?.into()),
            (..=16, true, false) => Self::ImageLuma16(view.to_image::<L16>()?.into()),
            (..=16, true, true) => Self::ImageLumaA16(view.to_image::<La16>()?.into()),
            (..=16, false, false) => Self::ImageRgb16(view.to_image::<Rgb16>()?.into()),
            (..=16, false, true) => Self::ImageRgba16(view.to_image::<Rgba16>()?.into()),
            (_, _, false) => Self::ImageRgb32F(view.to_image::<Rgb32F>()?.into()),
            (_, _, true) => Self::ImageRgba32F(view.to_image::<Rgba32F>()?.into()),
        })
    }
}
