//! Pixel types: the trait that they implement, and conversion between them.

mod arrays;
pub mod class;
mod convert;

#[cfg(feature = "alloc")]
pub(crate) use arrays::gl_layout;
#[cfg(feature = "rayon")]
pub(crate) use convert::check_same_len;
pub(crate) use convert::{assert_no_larger, convert_run, convert_run_in_place};
pub use convert::{convert, convert_in_place};

use crate::scalar::PixelRule;
use crate::{Error, ImageMut, ImageRef, PixelLayout, Transfer};
use bytemuck::Pod;
use class::{Meets, PixelClass, Reaches};

/// A type whose bytes are one pixel of a known layout.
///
/// The `#[pixel_format]` attribute and the derive implement it. Arrays of three or four `u8`,
/// `u16`, `f16` or `f32` are RGB and RGBA pixels.
///
/// It can be implemented by hand. A size or class that disagrees with `LAYOUT` then fails the
/// build of any code that converts or views the type:
///
/// ```compile_fail,E0080
/// use pixel_layout::{PixelFormat, PixelLayout, bytemuck, class};
///
/// #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
/// #[repr(transparent)]
/// struct TooSmall(u16);
///
/// impl PixelFormat for TooSmall {
///     const LAYOUT: PixelLayout = <[u8; 4]>::LAYOUT;
///     type Class = class::Color;
/// }
///
/// TooSmall(0).unpack();
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a pixel type",
    note = "make one with `#[pixel_format(type = \"…\", format = \"…\")]`, or take one from `pixel_layout::formats`"
)]
pub trait PixelFormat: Pod {
    /// Where the channels lie, and how they are read.
    const LAYOUT: PixelLayout;

    /// `LAYOUT`'s class as a type from [`class`].
    type Class: PixelClass;

    /// This pixel in another layout: the exact value, rounded once to nearest.
    ///
    /// For many pixels, [`convert()`] gives the same bits faster.
    #[inline]
    #[must_use]
    fn convert<Target: PixelFormat>(self) -> Target
    where
        Self: ConvertTo<Target>,
    {
        let mut target = Target::zeroed();
        convert_pixel(&self, &mut target);
        target
    }

    /// [`convert`](Self::convert), through the stages of `transfer`. It plans a conversion on every call, so for
    /// many pixels convert an image or a [row](crate::Converter::convert_row).
    ///
    /// ```
    /// use pixel_layout::{PixelFormat, Rounding, Transfer, formats::Rgb565};
    ///
    /// let truncate = Transfer::new().with_rounding(Rounding::Truncate);
    /// assert_eq!(Rgb565::new(3, 0, 31).convert_with::<[u8; 3]>(&truncate)?, [24, 0, 255]);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// No palette leads between an index and colour, or the index lies outside a
    /// [strict](Transfer::with_strict_indices) one.
    fn convert_with<Target: PixelFormat>(self, transfer: &Transfer) -> Result<Target, Error>
    where
        Self: TransferTo<Target>,
    {
        let mut target = [Target::zeroed()];
        ImageRef::from_pixels(&[self], (1, 1))?
            .convert_into_with(&mut ImageMut::from_pixels(&mut target, (1, 1))?, transfer)?;
        Ok(target[0])
    }

    /// The nearest pixel to red, green, blue and alpha.
    #[inline]
    #[must_use]
    fn pack(rgba: [f32; 4]) -> Self
    where
        [f32; 4]: ConvertTo<Self>,
    {
        rgba.convert()
    }

    /// Red, green, blue and alpha. A missing colour reads 0, and a missing alpha 1.
    #[inline]
    #[must_use]
    fn unpack(self) -> [f32; 4]
    where
        Self: ConvertTo<[f32; 4]>,
    {
        self.convert()
    }

    /// [`pack`](Self::pack) for a whole slice.
    ///
    /// # Errors
    ///
    /// The lengths differ.
    #[inline]
    fn pack_slice(source: &[[f32; 4]], target: &mut [Self]) -> Result<(), Error>
    where
        [f32; 4]: ConvertTo<Self>,
    {
        convert(source, target)
    }

    /// [`unpack`](Self::unpack) for a whole slice.
    ///
    /// # Errors
    ///
    /// The lengths differ.
    #[inline]
    fn unpack_slice(source: &[Self], target: &mut [[f32; 4]]) -> Result<(), Error>
    where
        Self: ConvertTo<[f32; 4]>,
    {
        convert(source, target)
    }
}

mod sealed {
    pub trait ConvertTo<Target> {}
    pub trait TransferTo<Target> {}
}

/// The bound for generic code that converts: `S: ConvertTo<T>` holds when the two classes meet.
///
/// ```
/// use pixel_layout::prelude::*;
///
/// fn first<S: ConvertTo<T>, T: PixelFormat>(pixels: &[S]) -> T {
///     pixels[0].convert()
/// }
/// assert_eq!(first::<_, [u16; 4]>(&[[0x12_u8, 0, 0xFF]]), [0x1212, 0, 0xFFFF, 0xFFFF]);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be converted to `{Target}`",
    note = "both must be pixel types whose classes meet",
    note = "to see bytes as pixels, use `ImageRef::from_bytes` or `pixel_layout::bytemuck::cast_slice`"
)]
pub trait ConvertTo<Target: PixelFormat>: PixelFormat + sealed::ConvertTo<Target> {}

impl<S: PixelFormat<Class: Meets<T::Class>>, T: PixelFormat> sealed::ConvertTo<T> for S {}
impl<S: PixelFormat<Class: Meets<T::Class>>, T: PixelFormat> ConvertTo<T> for S {}

/// The bound for converting with a `Transfer`: as [`ConvertTo`], and between colour index and colour.
pub trait TransferTo<Target: PixelFormat>: PixelFormat + sealed::TransferTo<Target> {}

impl<S: PixelFormat<Class: Reaches<T::Class>>, T: PixelFormat> sealed::TransferTo<T> for S {}
impl<S: PixelFormat<Class: Reaches<T::Class>>, T: PixelFormat> TransferTo<T> for S {}

/// `P::LAYOUT`, once it is known to describe `P`. Call it in a `const` block.
pub(crate) const fn checked_layout<P: PixelFormat>() -> PixelLayout {
    assert!(
        size_of::<P>() * 8 == P::LAYOUT.bits_per_pixel() as usize,
        "the size of a pixel type disagrees with its LAYOUT"
    );
    assert!(
        P::Class::CLASS as u8 == P::LAYOUT.class() as u8,
        "the Class of a pixel type disagrees with its LAYOUT"
    );
    P::LAYOUT
}

/// The scalar rule with both layouts known, which folds to plain shifts and multiplies.
#[inline]
fn convert_pixel<S: PixelFormat, T: PixelFormat>(source: &S, target: &mut T) {
    let rule = const { &PixelRule::new(&checked_layout::<S>(), &checked_layout::<T>()) };
    rule.apply(bytemuck::bytes_of(source), bytemuck::bytes_of_mut(target));
}
