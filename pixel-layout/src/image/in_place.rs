//! The same bytes under another layout: as they are, or converted where they lie.

use super::grid::Grid;
use super::rows::convert_rows;
use super::storage::sealed::Reuse;
use super::{Borrowed, ImageBuffer, RawImage, RawImageMut, Storage, StorageMut};
use crate::job::Job;
use crate::kernel::window::turn_in_place;
use crate::kernel::{best_level, loop_level};
use crate::pixel::{assert_no_larger, convert_run_in_place};
use crate::plan::check_classes;
use crate::transfer::Stages;
use crate::{ConvertTo, Error, Orientation, PixelFormat, PixelLayout, Transfer, TransferTo};
use pixel_layout_core::error;

impl<S: Borrowed> RawImage<S> {
    /// The same bytes as pixels of another layout of the same size. Nothing is converted or copied.
    ///
    /// This is the way between classes that do not meet, as from depth to grey.
    ///
    /// # Errors
    ///
    /// The pixels differ in size.
    #[doc(alias("cast", "transmute"))]
    #[inline]
    pub fn reinterpret(self, layout: PixelLayout) -> Result<Self, Error> {
        let (from, to) = (self.layout.bits_per_pixel(), layout.bits_per_pixel());
        if from != to {
            return Err(error!(
                SizeMismatch,
                "pixels of {from} bits cannot be viewed as pixels of {to}; name the spare bits as padding, as in `l24 x8`, or convert first",
                from = from,
                to = to,
            ));
        }
        Ok(Self { layout, ..self })
    }
}

impl RawImageMut<'_> {
    /// Converts the pixels where they lie, to a layout of the same size or a smaller one, which the
    /// view then has.
    ///
    /// If nothing lay between the rows, they move together. Otherwise each begins where it did.
    ///
    /// # Errors
    ///
    /// The new pixels are larger, the classes cannot meet, the rows overlap, or they begin within a
    /// byte and the new pixels are whole bytes. Nothing is written.
    #[inline]
    pub fn convert_in_place(&mut self, layout: PixelLayout) -> Result<(), Error> {
        self.convert_in_place_through(layout, &Stages::NONE)
    }

    /// [`convert_in_place`](Self::convert_in_place), through the stages of `transfer`.
    ///
    /// # Errors
    ///
    /// As [`convert_in_place`](Self::convert_in_place), or the orientation makes rows of columns.
    #[inline]
    pub fn convert_in_place_with(
        &mut self,
        layout: PixelLayout,
        transfer: &Transfer,
    ) -> Result<(), Error> {
        self.convert_in_place_through(layout, &transfer.stages())
    }

    #[inline]
    fn convert_in_place_through(
        &mut self,
        layout: PixelLayout,
        stages: &Stages<'_>,
    ) -> Result<(), Error> {
        let from = self.grid;
        let mut stages = Stages {
            is_in_place: true,
            ..*stages
        };
        let orientation = core::mem::take(&mut stages.modes.orientation);
        if stages.may_resize() {
            return Err(error!(
                InvalidOperation,
                "a picture cannot be resized in place; use convert_into_with with a second image"
            ));
        }
        check_in_place(&from, layout.bits_per_pixel(), orientation)?;
        check_classes(&self.layout, &layout, &stages)?;
        self.view().check_indices(&layout, &stages)?;
        if orientation != Orientation::Identity {
            convert_rows((None, &from), (self.storage, &from), true, &|run| {
                turn_in_place(
                    (best_level(), stages.loops),
                    orientation,
                    from.bits_per_pixel.into(),
                    run,
                );
            });
        }
        let to = from.shrunk(layout.bits_per_pixel());
        Job::with(loop_level(), |job| {
            job.plan_images([self.layout, layout], &stages, from.extent.pixels());
            job.convert_rows(
                (None, &from.in_memory_order()),
                (self.storage, &to.in_memory_order()),
                &stages,
            );
        });
        (self.layout, self.grid) = (layout, to);
        Ok(())
    }
}

/// Checks that no result would be written over a pixel that is still to be read.
#[inline]
fn check_in_place(grid: &Grid, bits: u32, orientation: Orientation) -> Result<(), Error> {
    if bits > grid.bits_per_pixel.into() {
        Err(error!(
            SizeMismatch,
            "pixels of {from} bits have no room for ones of {to} bits in place; use convert_into with a second image",
            from = grid.bits_per_pixel,
            to = bits,
        ))
    } else if orientation.transposes() {
        Err(error!(
            InvalidOperation,
            "{orientation:?} cannot be done in place, as a flip or a half turn can; use convert_into_with with a second image of {turned} pixels",
            orientation = orientation => Orientation::unpack,
            turned = orientation.extent_after(grid.extent).pack() => crate::Extent::unpack,
        ))
    } else if grid.overlaps() {
        Err(error!(
            InvalidOperation,
            "rows or images that overlap cannot be converted in place"
        ))
    } else if grid.first_bit != 0 && bits.is_multiple_of(8) {
        Err(error!(
            Misaligned,
            "rows that begin {skipped} bits into a byte cannot hold whole bytes in place; use convert_into with a second image",
            skipped = grid.first_bit,
        ))
    } else {
        Ok(())
    }
}

impl<P: PixelFormat, S: Storage> ImageBuffer<P, S> {
    /// The same bytes as pixels of another type of the same size. Nothing is converted or copied.
    ///
    /// This is the way between classes that do not meet. Types of different sizes fail the build.
    ///
    /// ```
    /// use pixel_layout::{Image, formats::{Depth16, L8, L16}};
    ///
    /// let depth = Image::filled((1, 1), Depth16::new(0x8080));
    /// let grey: Image<L8> = depth.view().reinterpret::<L16>()?.convert();
    /// assert_eq!(grey.as_bytes(), [0x80]);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The address or the stride is misaligned for `Target`.
    #[doc(alias("cast", "transmute"))]
    pub fn reinterpret<Target: PixelFormat>(
        self,
    ) -> Result<ImageBuffer<Target, S::Retyped>, Error> {
        const {
            assert!(
                size_of::<P>() == size_of::<Target>(),
                "an image can be reinterpreted only as pixels of the same size"
            );
        };
        let grid = self.grid_for::<Target>()?;
        Ok(ImageBuffer::from_parts(Reuse::reuse(self.storage), grid))
    }

    /// Where pixels of `Target` would lie, if they are aligned there.
    fn grid_for<Target: PixelFormat>(&self) -> Result<Grid, Error> {
        const { assert_no_larger::<P, Target>() };
        let grid = self.grid.shrunk(Target::LAYOUT.bits_per_pixel());
        RawImage {
            grid,
            ..self.as_raw()
        }
        .typed_grid(align_of::<Target>())
    }
}

impl<P: PixelFormat, S: StorageMut> ImageBuffer<P, S> {
    /// Converts the pixels where they lie, to a type of the same size or a smaller one. A larger one
    /// fails the build.
    ///
    /// If nothing lay between the rows, they move together. Otherwise each begins where it did. An
    /// owned image keeps its allocation, as `Reused`; `into_image` makes an `Image` of the result.
    ///
    /// ```
    /// use pixel_layout::Image;
    ///
    /// let floats = Image::filled((2, 1), [0.0_f32, 0.5, 1.0]);
    /// let address = floats.as_bytes().as_ptr();
    /// let bytes = floats.convert_in_place::<[u8; 3]>()?;
    /// assert_eq!(bytes.as_bytes(), [0, 128, 255, 0, 128, 255]);
    /// assert_eq!(bytes.as_bytes().as_ptr(), address);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The address or the stride is misaligned for `Target`. Nothing is written, but the image is
    /// dropped; to keep an owned one, convert its [`view_mut`](Self::view_mut).
    pub fn convert_in_place<Target: PixelFormat>(
        mut self,
    ) -> Result<ImageBuffer<Target, S::Retyped>, Error>
    where
        P: ConvertTo<Target>,
    {
        let grid = self.grid_for::<Target>()?;
        convert_rows(
            (None, &self.grid.in_memory_order()),
            (self.storage.bytes_mut(), &grid.in_memory_order()),
            false,
            &convert_run_in_place::<P, Target>,
        );
        Ok(ImageBuffer::from_parts(Reuse::reuse(self.storage), grid))
    }

    /// [`convert_in_place`](Self::convert_in_place), through the stages of `transfer`.
    ///
    /// # Errors
    ///
    /// As [`convert_in_place`](Self::convert_in_place), or the orientation makes rows of columns, or
    /// there is no palette that leads between indices and colour.
    pub fn convert_in_place_with<Target: PixelFormat>(
        mut self,
        transfer: &Transfer,
    ) -> Result<ImageBuffer<Target, S::Retyped>, Error>
    where
        P: TransferTo<Target>,
    {
        let grid = self.grid_for::<Target>()?;
        self.as_raw_mut()
            .convert_in_place_with(Target::LAYOUT, transfer)?;
        Ok(ImageBuffer::from_parts(Reuse::reuse(self.storage), grid))
    }
}
