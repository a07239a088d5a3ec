//! The `ndarray` crate's arrays of three axes as the source or target of a [`Conversion`].
//!
//! A shape such as 3 × 4 × 3 does not say where its channels are, so the call does:
//!
//! | axes | source | target | a new array |
//! | --- | --- | --- | --- |
//! | rows × columns × channels | [`view_hwc`] | [`view_hwc_mut`] | [`Conversion::to_hwc`] |
//! | channels × rows × columns | [`view_chw`] | [`view_chw_mut`] | [`Conversion::to_chw`] |
//!
//! One channel is grey, two are grey and alpha, three are RGB and four RGBA. For BGR, add a swizzle.
//!
//! ```
//! # use ndarray_0_17 as ndarray;
//! use pixel_layout::{Conversion, interop::ndarray_0_17::view_hwc};
//!
//! let photo = ndarray::array![[[255_u8, 0, 0], [0, 0, 255]]];
//! let tensor = Conversion::of(&view_hwc(&photo)?).to_chw::<f32>(3)?;
//! assert_eq!(tensor, ndarray::array![[[1.0, 0.0]], [[0.0, 0.0]], [[0.0, 1.0]]]);
//! # Ok::<(), pixel_layout::Error>(())
//! ```
//!
//! An array's memory must have no gaps and lie in one of those two orders, whichever its axes have. One picture
//! of a batch does, and so does a permuted view. For a crop, view the whole array and call `sub_image`.

use crate::frame::{FrameLayout, FrameMut, FrameRef};
use crate::{Conversion, Encoding, Error, PixelLayout};
use ::ndarray_0_17::{Array3, ArrayView3, ArrayViewMut3};
use pixel_layout_core::__private::Party;
use pixel_layout_core::error;

/// The element of an array: `u8` or `u16` over its whole range, or `f16` or `f32` from 0 to 1.
pub trait Sample: sealed::Sample {}

mod sealed {
    pub trait Sample: bytemuck::Pod {
        const ENCODING: crate::Encoding;
    }
}

macro_rules! samples {
    ($($type:ty => $encoding:ident),*) => {$(
        impl Sample for $type {}
        impl sealed::Sample for $type {
            const ENCODING: Encoding = Encoding::$encoding;
        }
    )*};
}
samples!(u8 => Unorm, u16 => Unorm, half::f16 => Float, f32 => Float);

const CHANNELS_LAST: [usize; 3] = [1, 2, 0];
const CHANNELS_FIRST: [usize; 3] = [2, 0, 1];

/// An array of rows × columns × channels as a picture to convert from. Nothing is copied.
///
/// # Errors
///
/// It has not one to four channels, a size is past `u32::MAX`, or its memory has gaps or another order.
pub fn view_hwc<'a, T: Sample>(array: impl Into<ArrayView3<'a, T>>) -> Result<FrameRef<'a>, Error> {
    let array = array.into();
    let (layout, size) = describe(&array).map_err(|error| Party::Source.blame(error))?;
    let values = array.to_slice_memory_order().unwrap_or_default();
    crate::view(values, layout, size)
}

/// An array of channels × rows × columns as a picture to convert from. Nothing is copied.
///
/// # Errors
///
/// As [`view_hwc`].
pub fn view_chw<'a, T: Sample>(array: impl Into<ArrayView3<'a, T>>) -> Result<FrameRef<'a>, Error> {
    view_hwc(array.into().permuted_axes(CHANNELS_LAST))
}

/// An array of rows × columns × channels as a picture to convert into.
///
/// # Errors
///
/// As [`view_hwc`].
pub fn view_hwc_mut<'a, T: Sample>(
    array: impl Into<ArrayViewMut3<'a, T>>,
) -> Result<FrameMut<'a>, Error> {
    let array = array.into();
    let (layout, size) = describe(&array.view()).map_err(|error| Party::Target.blame(error))?;
    let values = array.into_slice_memory_order().unwrap_or_default();
    crate::view_mut(values, layout, size)
}

/// An array of channels × rows × columns as a picture to convert into.
///
/// # Errors
///
/// As [`view_hwc`].
pub fn view_chw_mut<'a, T: Sample>(
    array: impl Into<ArrayViewMut3<'a, T>>,
) -> Result<FrameMut<'a>, Error> {
    view_hwc_mut(array.into().permuted_axes(CHANNELS_LAST))
}

impl Conversion<'_> {
    /// The picture as an array of rows × columns × `channels`.
    ///
    /// # Errors
    ///
    /// As [`to_image`](Self::to_image), or there are not one to four channels.
    pub fn to_hwc<T: Sample>(&self, channels: usize) -> Result<Array3<T>, Error> {
        let pixel = pixel::<T>(channels).map_err(|error| Party::Target.blame(error))?;
        let (width, height) = self.target_size()?;
        self.to_array([height as usize, width as usize, channels], pixel.into())
    }

    /// The picture as an array of `channels` × rows × columns.
    ///
    /// # Errors
    ///
    /// As [`to_hwc`](Self::to_hwc).
    pub fn to_chw<T: Sample>(&self, channels: usize) -> Result<Array3<T>, Error> {
        let pixel = pixel::<T>(channels).map_err(|error| Party::Target.blame(error))?;
        let (width, height) = self.target_size()?;
        let shape = [channels, height as usize, width as usize];
        self.to_array(shape, FrameLayout::planar(pixel)?)
    }

    fn to_array<T: Sample>(
        self,
        shape: [usize; 3],
        layout: FrameLayout,
    ) -> Result<Array3<T>, Error> {
        // Only an empty picture can have its values, and yet a shape that overflows.
        Array3::from_shape_vec(shape, self.to_vec(layout)?).map_err(|_| {
            Party::Target.blame(error!(
                TooLarge,
                "an array cannot have the shape {a} × {b} × {c}",
                a = shape[0],
                b = shape[1],
                c = shape[2],
            ))
        })
    }
}

fn pixel<T: Sample>(channels: usize) -> Result<PixelLayout, Error> {
    PixelLayout::from_channels(channels, T::ENCODING, 8 * size_of::<T>() as u32)
}

/// The layout and size of an array of rows × columns × channels.
fn describe<T: Sample>(array: &ArrayView3<'_, T>) -> Result<(FrameLayout, (u32, u32)), Error> {
    let (rows, columns, channels) = array.dim();
    let (Ok(width), Ok(height), 1..=4) = (columns.try_into(), rows.try_into(), channels) else {
        return Err(error!(
            InvalidValue,
            "the array has {rows} rows, {columns} columns and {channels} channels, but a picture has one to four \
             channels, and sizes that fit a u32; `hwc` takes the last axis for channels, and `chw` the first",
            rows = rows,
            columns = columns,
            channels = channels,
        ));
    };
    let pixel = pixel::<T>(channels)?;
    if array.is_standard_layout() {
        Ok((pixel.into(), (width, height)))
    } else if array
        .view()
        .permuted_axes(CHANNELS_FIRST)
        .is_standard_layout()
    {
        Ok((FrameLayout::planar(pixel)?, (width, height)))
    } else {
        let strides = array.strides();
        Err(error!(
            InvalidOperation,
            "the array's rows, columns and channels have the strides {rows}, {columns} and {channels}, which leave \
             gaps or are in another order; use `as_standard_layout`, or view the whole array and take a `sub_image`",
            rows = strides[0],
            columns = strides[1],
            channels = strides[2],
        ))
    }
}
