//! Conversion of typed images.

use super::grid::Grid;
use super::rows::convert_rows;
#[cfg(feature = "alloc")]
use super::{Image, owned::allocated};
use super::{ImageBuffer, Storage, StorageMut};
use crate::pixel::convert_run;
use crate::scalar::Run;
use crate::{ConvertTo, Error, PixelFormat, Transfer, TransferTo};
use core::ops::Range;

impl<P: PixelFormat, S: Storage> ImageBuffer<P, S> {
    /// The image in another pixel type, or a copy in the same one.
    ///
    /// # Panics
    ///
    /// The result cannot be allocated. [`try_convert`](Self::try_convert) reports that.
    #[cfg(feature = "alloc")]
    #[must_use]
    #[track_caller]
    pub fn convert<Target: PixelFormat>(&self) -> Image<Target>
    where
        P: ConvertTo<Target>,
    {
        allocated(self.try_convert())
    }

    /// The image in another pixel type, or a copy in the same one.
    ///
    /// # Errors
    ///
    /// The result cannot be allocated.
    #[cfg(feature = "alloc")]
    pub fn try_convert<Target: PixelFormat>(&self) -> Result<Image<Target>, Error>
    where
        P: ConvertTo<Target>,
    {
        let mut target = Image::try_new(self.size())?;
        self.convert_into(&mut target)?;
        Ok(target)
    }

    /// The image in another pixel type, through the stages of `transfer`.
    ///
    /// # Errors
    ///
    /// The result cannot be allocated, or there is no [palette](Transfer::with_palette) that leads
    /// between indices and colour.
    #[cfg(feature = "alloc")]
    pub fn convert_with<Target: PixelFormat>(
        &self,
        transfer: &Transfer,
    ) -> Result<Image<Target>, Error>
    where
        P: TransferTo<Target>,
    {
        let mut target = Image::try_new(transfer.modes.orientation.size_after(self.size()))?;
        self.convert_into_with(&mut target, transfer)?;
        Ok(target)
    }

    /// Converts each pixel into the same place in `target`. Nothing is allocated.
    ///
    /// # Errors
    ///
    /// The sizes differ. Nothing is written.
    #[inline]
    pub fn convert_into<Target: PixelFormat>(
        &self,
        target: &mut ImageBuffer<Target, impl StorageMut>,
    ) -> Result<(), Error>
    where
        P: ConvertTo<Target>,
    {
        self.grid.check_same_size(&target.grid)?;
        if let (Some(from), Some(to)) = (self.tight_span(), target.tight_span()) {
            let pixels = to.len() / size_of::<Target>();
            convert_run::<P, Target>(Run::new(
                &self.storage.bytes()[from],
                &mut target.storage.bytes_mut()[to],
                pixels,
            ));
            return Ok(());
        }
        let source = (Some(self.storage.bytes()), &self.grid);
        convert_rows(
            source,
            (target.storage.bytes_mut(), &target.grid),
            false,
            &convert_run::<P, Target>,
        );
        Ok(())
    }

    /// [`convert_into`](Self::convert_into), through the stages of `transfer`.
    ///
    /// # Errors
    ///
    /// The target's size is not the source's, as the orientation leaves it, or there is no
    /// [palette](Transfer::with_palette) that leads between indices and colour. Nothing is written.
    pub fn convert_into_with<Target: PixelFormat>(
        &self,
        target: &mut ImageBuffer<Target, impl StorageMut>,
        transfer: &Transfer,
    ) -> Result<(), Error>
    where
        P: TransferTo<Target>,
    {
        self.as_raw()
            .convert_into_with(&mut target.as_raw_mut(), transfer)
    }

    /// The bytes of the pixels, if the rows touch. With two dimensions and a known type that is
    /// quicker to tell than for any grid, which counts on a small image.
    #[inline]
    fn tight_span(&self) -> Option<Range<usize>> {
        let Grid {
            extent,
            start,
            strides: [stride, ..],
            flipped,
            ..
        } = self.grid;
        let is_tight =
            !flipped && stride as u64 == u64::from(extent.width()) * size_of::<P>() as u64;
        is_tight.then(|| start..start + stride * extent.height() as usize)
    }
}
