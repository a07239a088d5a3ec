//! Conversion on all cores, with the same bits.

use super::grid::Grid;
use super::owned::allocated;
use super::rows::convert_rows;
use super::{
    Borrowed, Image, ImageBuffer, RawImage, RawImageMut, RawImageRef, Storage, StorageMut,
};
use crate::job::Job;
use crate::pixel::{check_same_len, convert_run};
use crate::plan::check_classes;
use crate::scalar::Run;
use crate::{ConvertTo, Error, Orientation, PixelFormat, Transfer, TransferTo};

/// Work of fewer bytes, read and written, is not divided: waking a thread would take longer.
const WORTH_DIVIDING: u64 = 4 << 20;

/// A plain conversion of fewer bytes runs from the caches as fast as one core can copy.
const WORTH_DIVIDING_PLAIN: u64 = 32 << 20;

/// The bytes that converting a view to pixels of `target_bits` reads and writes.
#[inline]
fn bytes_moved(source: &Grid, target_bits: u16) -> u64 {
    source
        .extent
        .pixels()
        .saturating_mul(u64::from(source.bits_per_pixel) + u64::from(target_bits))
        / 8
}

/// [`convert`](crate::convert) on rayon's threads. Small slices stay on the calling one.
///
/// # Errors
///
/// The lengths differ. Nothing is written.
pub fn par_convert<S: ConvertTo<T>, T: PixelFormat>(
    source: &[S],
    target: &mut [T],
) -> Result<(), Error> {
    if (size_of_val(source) as u64 + size_of_val(target) as u64) < WORTH_DIVIDING_PLAIN {
        return crate::convert(source, target);
    }
    check_same_len(source.len(), target.len())?;
    let sizes = [size_of::<S>(), size_of::<T>()];
    divide_run(
        bytemuck::cast_slice(source),
        bytemuck::cast_slice_mut(target),
        sizes,
        convert_run::<S, T>,
    );
    Ok(())
}

fn divide_run(source: &[u8], target: &mut [u8], [from, to]: [usize; 2], convert: fn(Run<'_>)) {
    let pixels = source.len() / from;
    if (source.len() as u64 + target.len() as u64) < WORTH_DIVIDING {
        return convert(Run::new(source, target, pixels));
    }
    let source = source.split_at(pixels / 2 * from);
    let target = target.split_at_mut(pixels / 2 * to);
    rayon::join(
        || divide_run(source.0, target.0, [from, to], convert),
        || divide_run(source.1, target.1, [from, to], convert),
    );
}

/// Halves a target, and the source with it, along its last dimension until the parts are small.
fn divide(
    source: RawImageRef<'_>,
    mut target: RawImageMut<'_>,
    orientation: Orientation,
    convert: &(dyn Fn(&RawImageRef<'_>, &mut RawImageMut<'_>) + Sync),
) {
    let (from, to) = (source.grid, target.grid);
    let bytes = bytes_moved(&from, to.bits_per_pixel);
    let axis = to
        .extent
        .size
        .iter()
        .rposition(|&size| size > 1)
        .unwrap_or(0);
    // Two parts must not share a byte, as they would within a bitmap's row or in rows that overlap.
    if bytes < WORTH_DIVIDING
        || (axis == 0 && !(from.bits_per_pixel | to.bits_per_pixel).is_multiple_of(8))
        || to.overlaps()
    {
        return convert(&source, &mut target);
    }
    let (middle, layout) = (to.extent.size[axis] / 2, target.layout);
    let source_axis = if axis < 2 {
        orientation.exchanged([0, 1])[axis]
    } else {
        axis
    };
    let is_reversed = orientation.reverses().get(source_axis) == Some(&true);
    let (Ok(mut sources), Ok(targets)) = (
        from.divide(
            source_axis,
            if is_reversed {
                to.extent.size[axis] - middle
            } else {
                middle
            },
        ),
        to.split(target.storage, axis, middle),
    ) else {
        unreachable!("the middle of an image lies in it");
    };
    if is_reversed {
        sources.reverse();
    }
    let [first_source, second_source] = sources.map(|grid| RawImage { grid, ..source });
    let [first_target, second_target] = targets.map(|(storage, grid)| RawImage {
        storage,
        layout,
        grid,
    });
    rayon::join(
        || divide(first_source, first_target, orientation, convert),
        || divide(second_source, second_target, orientation, convert),
    );
}

impl<S: Borrowed> RawImage<S> {
    /// [`convert_into`](Self::convert_into) on rayon's threads. Small images stay on the calling one.
    ///
    /// # Errors
    ///
    /// As [`convert_into`](Self::convert_into).
    pub fn par_convert_into(&self, target: &mut RawImageMut<'_>) -> Result<(), Error> {
        if bytes_moved(&self.grid, target.grid.bits_per_pixel) < WORTH_DIVIDING_PLAIN {
            return self.convert_into(target);
        }
        self.par_convert_into_with(target, &Transfer::new())
    }

    /// [`convert_into_with`](Self::convert_into_with) on rayon's threads.
    ///
    /// # Errors
    ///
    /// As [`convert_into_with`](Self::convert_into_with).
    pub fn par_convert_into_with(
        &self,
        target: &mut RawImageMut<'_>,
        transfer: &Transfer,
    ) -> Result<(), Error> {
        let stages = transfer.stages();
        #[cfg(feature = "resize")]
        if self.view().is_resized(target, &stages) {
            return self
                .view()
                .resize_into(target, &stages, crate::frame::cores::Cores::All);
        }
        self.grid
            .check_turned_size(stages.modes.orientation, &target.grid)?;
        check_classes(&self.layout, &target.layout, &stages)?;
        self.view().check_indices(&target.layout, &stages)?;
        let job = &mut Job::new(crate::kernel::loop_level());
        job.plan_images(
            [self.layout, target.layout],
            &stages,
            self.grid.extent.pixels(),
        );
        divide(
            self.view(),
            target.view_mut(),
            stages.modes.orientation,
            &|source, target| job.convert(source, target, &stages),
        );
        Ok(())
    }
}

impl<P: PixelFormat, S: Storage> ImageBuffer<P, S> {
    /// [`convert`](Self::convert) on rayon's threads. Small images stay on the calling one.
    ///
    /// # Panics
    ///
    /// The result cannot be allocated.
    #[must_use]
    #[track_caller]
    pub fn par_convert<Target: PixelFormat>(&self) -> Image<Target>
    where
        P: ConvertTo<Target>,
    {
        let mut target = Image::new(self.size());
        allocated(self.par_convert_into(&mut target).map(|()| target))
    }

    /// [`convert_into`](Self::convert_into) on rayon's threads.
    ///
    /// # Errors
    ///
    /// The sizes differ. Nothing is written.
    pub fn par_convert_into<Target: PixelFormat>(
        &self,
        target: &mut ImageBuffer<Target, impl StorageMut>,
    ) -> Result<(), Error>
    where
        P: ConvertTo<Target>,
    {
        if bytes_moved(&self.grid, target.grid.bits_per_pixel) < WORTH_DIVIDING_PLAIN {
            return self.convert_into(target);
        }
        self.grid.check_same_size(&target.grid)?;
        divide(
            self.as_raw(),
            target.as_raw_mut(),
            Orientation::Identity,
            &|source, target| {
                convert_rows(
                    (Some(source.storage), &source.grid),
                    (target.storage, &target.grid),
                    false,
                    &convert_run::<P, Target>,
                );
            },
        );
        Ok(())
    }

    /// [`convert_into_with`](Self::convert_into_with) on rayon's threads.
    ///
    /// # Errors
    ///
    /// As [`convert_into_with`](Self::convert_into_with).
    pub fn par_convert_into_with<Target: PixelFormat>(
        &self,
        target: &mut ImageBuffer<Target, impl StorageMut>,
        transfer: &Transfer,
    ) -> Result<(), Error>
    where
        P: TransferTo<Target>,
    {
        self.as_raw()
            .par_convert_into_with(&mut target.as_raw_mut(), transfer)
    }
}
