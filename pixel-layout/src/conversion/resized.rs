//! The calls of a conversion that change its size.

use super::Conversion;

use crate::resize::{Filter, Fit, Fitted, Resize};
use crate::transfer::Stages;
use crate::{Error, Extent, Image, PixelFormat};
use alloc::vec::Vec;
use pixel_layout_core::error;

impl<'a> Conversion<'a> {
    /// Gives the result this size, by a [`Filter`] or a [`Resize`]. It takes the place of the transfer's own resize.
    ///
    /// The size is the target's, after any orientation.
    #[doc(alias("resize", "scale", "thumbnail", "letterbox"))]
    pub fn resized(self, size: (u32, u32), resize: impl Into<Resize>) -> Self {
        Self {
            resized: Some((size, resize.into())),
            ..self
        }
    }

    /// Where the picture lies in a [resized](Self::resized) result.
    ///
    /// # Errors
    ///
    /// The source has more than two dimensions.
    pub fn fitted(&self) -> Result<Fitted, Error> {
        let turned = self
            .transfer
            .modes
            .orientation
            .size_after(self.source()?.size());
        let (size, resize) = self.resized.unwrap_or((turned, Filter::Nearest.into()));
        Ok(resize.fitted(turned, size))
    }

    /// The result and its mipmaps, down to 1 × 1. Each level has half the size of the one before, rounded down.
    ///
    /// Every level is [resized](Self::resized) straight from the source: the filter comes first, then the other stages
    /// and the target's rounding. So each level costs a pass over the whole source, which makes 11 passes for
    /// 1024 × 1024. Nothing is allocated but the levels and a resize's rows.
    ///
    /// Choose `resize` as for any resize of the source. Keep [antialiasing](Resize::with_antialias) on, and for sRGB ask
    /// for [linear light](Resize::with_linear_light). Its fit is ignored: the conversion's own fit holds for all
    /// levels, and a border is rounded to whole pixels in each.
    ///
    /// ```
    /// use pixel_layout::resize::{Filter, Resize};
    /// use pixel_layout::{Conversion, Image};
    ///
    /// let stripes = Image::from_fn((6, 3), |x, _| [[0_u8, 0, 0, 255], [255; 4]][x as usize % 2]);
    /// let filter = Resize::new(Filter::Area).with_linear_light(true);
    /// let levels: Vec<Image<[u8; 4]>> = Conversion::of(&stripes).to_mipmaps(filter)?;
    /// assert_eq!(Vec::from_iter(levels.iter().map(Image::size)), [(6, 3), (3, 1), (1, 1)]);
    /// assert_eq!(levels[2][(0, 0)], [188, 188, 188, 255]);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`to_image`](Self::to_image), or the filter cannot take the pixels' class.
    #[doc(alias("mip", "glGenerateMipmap"))]
    pub fn to_mipmaps<P: PixelFormat>(
        &self,
        resize: impl Into<Resize>,
    ) -> Result<Vec<Image<P>>, Error> {
        let mut levels = alloc::vec![self.to_image::<P>()?];
        let fitted = self.fitted()?;
        // Small levels have other shapes than the first, so `Cover` would crop each of them differently.
        let shown = Self {
            source: fitted.shown(self.source()?, self.transfer.modes.orientation),
            ..*self
        };
        let resize = match &self.resized {
            Some((size, first)) if fitted.size() != *size => resize.into().with_fit_of(first),
            _ => resize.into().with_fit(Fit::Stretch),
        };
        while let Some(last) = levels.last()
            && let (width @ 1.., height @ 1..) = last.size()
            && width.max(height) > 1
        {
            let size = ((width / 2).max(1), (height / 2).max(1));
            levels.push(shown.resized(size, resize).to_image()?);
        }
        Ok(levels)
    }

    /// The stages with the conversion's own resize, for a target of size `target`.
    pub(super) fn resizing<'s>(
        &'s self,
        stages: Stages<'s>,
        target: (u32, u32),
    ) -> Result<Stages<'s>, Error> {
        match &self.resized {
            None => Ok(stages),
            Some((size, resize)) if *size == target => Ok(Stages {
                resize: Some(resize),
                ..stages
            }),
            Some((size, _)) => Err(error!(
                SizeMismatch, "the picture is resized to {size} pixels, but the target has {target}",
                size = Extent::from(*size).pack() => Extent::unpack, target = Extent::from(target).pack() => Extent::unpack,
            )),
        }
    }
}
