//! A conversion that is planned once and run many times.

use super::grid::Grid;
use super::rows::convert_rows;
use super::{Borrowed, RawImage, RawImageMut};
use crate::job::{Job, check_indices};
use crate::kernel::loop_level;
use crate::plan::check_classes;
use crate::scalar::{Plane, Run, Side};
use crate::transfer::Stages;
use crate::{Error, Orientation, PixelLayout, Transfer};
use core::fmt;
use pixel_layout_core::error;

impl Job {
    /// For views of the sizes that the orientation needs, and of the layouts that were planned for.
    #[inline]
    pub(crate) fn convert(
        &self,
        source: &RawImage<impl Borrowed>,
        target: &mut RawImageMut<'_>,
        stages: &Stages<'_>,
    ) {
        self.convert_rows(
            (Some(source.storage.bytes()), &source.grid),
            (target.storage, &target.grid),
            stages,
        );
    }

    /// Without bytes of its own, the source lies in the target's.
    #[inline]
    pub(super) fn convert_rows(
        &self,
        source: (Option<&[u8]>, &Grid),
        target: (&mut [u8], &Grid),
        stages: &Stages<'_>,
    ) {
        let needs_position =
            self.program.dithers || stages.modes.orientation != Orientation::Identity;
        convert_rows(source, target, needs_position, &|run| self.run(run, stages));
    }
}

/// A conversion between two layouts, planned once to run on many rows or frames.
///
/// It holds no pixels, so one value can serve many threads, and stream an image of any size.
///
/// ```
/// use pixel_layout::{Converter, PixelFormat};
///
/// let converter = Converter::new(<[u8; 3]>::LAYOUT, <[u8; 4]>::LAYOUT)?;
/// let mut out = [0; 8];
/// for (row, y) in [[1, 2, 3, 4, 5, 6], [7, 8, 9, 10, 11, 12]].iter().zip(0..) {
///     converter.convert_row(y, row, &mut out)?;
/// }
/// assert_eq!(out, [7, 8, 9, 255, 10, 11, 12, 255]);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[derive(Clone)]
pub struct Converter {
    source: PixelLayout,
    target: PixelLayout,
    transfer: Transfer,
    job: Job,
}

impl Converter {
    /// Plans a plain conversion. For swapped bytes, pass a [`swapped`](PixelLayout::swapped) layout.
    ///
    /// # Errors
    ///
    /// The classes cannot meet.
    pub fn new(source: PixelLayout, target: PixelLayout) -> Result<Self, Error> {
        Self::new_with(source, target, &Transfer::new())
    }

    /// Plans a conversion through the stages of `transfer`.
    ///
    /// # Errors
    ///
    /// The classes cannot meet: indices and colour need a palette between them.
    #[inline(never)]
    pub fn new_with(
        source: PixelLayout,
        target: PixelLayout,
        transfer: &Transfer,
    ) -> Result<Self, Error> {
        let stages = transfer.stages();
        check_classes(&source, &target, &stages)?;
        Job::with(loop_level(), |job| {
            job.plan_images([source, target], &stages, u64::MAX);
            job.kept(|job| Self {
                source,
                target,
                transfer: transfer.clone(),
                job,
            })
        })
    }

    /// The layout that it reads.
    #[must_use]
    pub const fn source_layout(&self) -> PixelLayout {
        self.source
    }

    /// The layout that it writes.
    #[must_use]
    pub const fn target_layout(&self) -> PixelLayout {
        self.target
    }

    /// Converts a frame, or a band of one.
    ///
    /// The dither pattern repeats every 8 rows, so bands in buffers of their own give the bits of
    /// the whole if their heights are multiples of 8.
    ///
    /// # Errors
    ///
    /// A view's layout is not the one planned for, or the target's extent is not the source's, as the
    /// orientation leaves it. Nothing is written.
    pub fn convert(
        &self,
        source: &RawImage<impl Borrowed>,
        target: &mut RawImageMut<'_>,
    ) -> Result<(), Error> {
        for (side, (view, planned)) in [
            (&source.layout, &self.source),
            (&target.layout, &self.target),
        ]
        .into_iter()
        .enumerate()
        {
            if !view.same_bytes_as(planned) {
                return Err(error!(
                    InvalidOperation,
                    "the {side}'s layout of {has} bits is not the one of {planned} bits that the converter was made for",
                    side = side => (|side| ["source", "target"][side as usize]),
                    has = view.bits_per_pixel(), planned = planned.bits_per_pixel(),
                ));
            }
        }
        let stages = self.transfer.stages();
        #[cfg(feature = "resize")]
        if source.is_resized(target, &stages) {
            return source.view().convert_through(target, &stages);
        }
        source
            .grid
            .check_turned_size(stages.modes.orientation, &target.grid)?;
        source.check_indices(&self.target, &stages)?;
        self.job.convert(source, target, &stages);
        Ok(())
    }

    /// Converts the pixels of one row. Its number, `y`, matters only to dithering.
    ///
    /// # Errors
    ///
    /// The slices do not hold the same whole number of pixels, or the orientation moves pixels to other rows. A
    /// slice does not tell the width of a bit stream, which needs [`convert_padded_row`](Self::convert_padded_row).
    /// Nothing is written.
    pub fn convert_row(&self, y: u32, source: &[u8], target: &mut [u8]) -> Result<(), Error> {
        let from = self.source.bits_per_pixel() as usize / 8;
        let to = self.target.bits_per_pixel() as usize / 8;
        if !(self.source.bits_per_pixel() | self.target.bits_per_pixel()).is_multiple_of(8) {
            return Err(error!(
                InvalidOperation,
                "a slice does not tell a bit stream's width; convert views of its rows, or give the width to convert_padded_row"
            ));
        }
        let pixels = source.len() / from;
        if pixels * from != source.len() {
            return Err(error!(
                SizeMismatch,
                "the source's {len} bytes are no whole number of {from}-byte pixels",
                len = source.len(),
                from = from,
            ));
        } else if pixels.checked_mul(to) != Some(target.len()) {
            if self.transfer.stages().may_resize() {
                return Err(error!(
                    InvalidOperation,
                    "a resize needs the whole picture, not a row; use Converter::convert on views of it"
                ));
            }
            return Err(error!(
                SizeMismatch,
                "{pixels} pixels need a target of {needed} bytes, got {len}",
                pixels = pixels,
                needed = pixels as i128 * to as i128,
                len = target.len(),
            ));
        }
        self.run_row(y, pixels, source, target)
    }

    /// Converts the first `width` pixels of a row, as an image file stores it. Whatever follows them in either
    /// slice is left alone. Pixels of 1, 2 or 4 bits begin at the top of their byte.
    ///
    /// ```
    /// use pixel_layout::{Converter, PixelFormat, Transfer};
    ///
    /// let palette = Transfer::new().with_palette(&[[0_u8; 3], [255, 128, 0]])?;
    /// let converter = Converter::new_with("i1".parse()?, <[u8; 3]>::LAYOUT, &palette)?;
    /// let mut pixels = [0; 6];
    /// converter.convert_padded_row(0, 2, &[0b0100_0000, 0, 0, 0], &mut pixels)?;
    /// assert_eq!(pixels, [0, 0, 0, 255, 128, 0]);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A slice is too short for `width` pixels, or the orientation moves pixels to other rows. Nothing is written.
    #[doc(alias = "scanline")]
    pub fn convert_padded_row(
        &self,
        y: u32,
        width: u32,
        source: &[u8],
        target: &mut [u8],
    ) -> Result<(), Error> {
        for (side, (layout, len)) in [(&self.source, source.len()), (&self.target, target.len())]
            .into_iter()
            .enumerate()
        {
            let needed = (u64::from(width) * u64::from(layout.bits_per_pixel())).div_ceil(8);
            if (len as u64) < needed {
                return Err(error!(
                    BufferTooSmall, "the {side}'s row of {width} pixels needs {needed} bytes, got {len}",
                    side = side => (|side| ["source", "target"][side as usize]), width = width, needed = needed, len = len,
                ));
            }
        }
        self.run_row(y, width as usize, source, target)
    }

    /// For slices that hold `pixels` pixels.
    #[inline]
    fn run_row(
        &self,
        y: u32,
        pixels: usize,
        source: &[u8],
        target: &mut [u8],
    ) -> Result<(), Error> {
        let stages = self.transfer.stages();
        let orientation = stages.modes.orientation;
        if orientation.transposes() || orientation.reverses()[1] {
            return Err(error!(
                InvalidOperation,
                "{orientation:?} moves pixels to other rows, and one row can only be mirrored; use Converter::convert on views of the whole image",
                orientation = orientation => Orientation::unpack,
            ));
        } else if orientation != Orientation::Identity && u32::try_from(pixels).is_err() {
            return Err(error!(
                TooLarge,
                "a row of {pixels} pixels is too long to mirror; an image's is below 2^32",
                pixels = pixels,
            ));
        }
        let row = Plane {
            bytes: source,
            side: Side::default(),
        };
        check_indices(row, [&self.source, &self.target], ([pixels, 1], y), &stages)?;
        self.job
            .run(Run::new(source, target, pixels).at([0, y]), &stages);
        Ok(())
    }
}

impl fmt::Debug for Converter {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Converter")
            .field("source", &self.source)
            .field("target", &self.target)
            .field("transfer", &self.transfer)
            .field("passes", &self.job)
            .finish_non_exhaustive()
    }
}
