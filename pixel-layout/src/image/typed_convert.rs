//! Conversion of typed images.

use super::rows::convert_rows;
#[cfg(feature = "alloc")]
use super::{Image, owned::allocated};
use super::{ImageBuffer, Storage, StorageMut};
use crate::pixel::convert_run;
use crate::{ConvertTo, Error, PixelFormat, Transfer, TransferTo};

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
    /// The result cannot be allocated, or a colour index is to become colour without a map.
    #[cfg(feature = "alloc")]
    pub fn convert_with<Target: PixelFormat>(
        &self,
        transfer: &Transfer,
    ) -> Result<Image<Target>, Error>
    where
        P: TransferTo<Target>,
    {
        let mut target = Image::try_new(self.size())?;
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
        let source = (self.storage.bytes(), &self.grid);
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
    /// The sizes differ, or a colour index is to become colour without a map. Nothing is written.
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
}
