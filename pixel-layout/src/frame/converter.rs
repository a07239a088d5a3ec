//! A conversion of frames that is planned once and run many times.

use super::cores::Cores;
use super::job;
use super::{AsFrame, AsFrameMut, FrameLayout, FrameMut, FrameRef};
use crate::job::Job;
use crate::kernel::loop_level;
use crate::plan::yuv::Placement;
use crate::scalar::yuv::route::Picture;
use crate::{Error, Transfer};
use core::fmt;
use pixel_layout_core::error;

/// A conversion between two layouts, planned once to run on many frames of any size.
///
/// Either side may be an image. It holds no pixels, so one value can serve many threads.
///
/// ```
/// use pixel_layout::frame::{FrameConverter, FrameLayout, FrameRef};
/// use pixel_layout::{Image, PixelFormat};
///
/// let converter = FrameConverter::new(FrameLayout::YUYV, <[u8; 3]>::LAYOUT)?;
/// let mut image = Image::<[u8; 3]>::new((2, 1));
/// for bytes in [[235, 128, 16, 128], [16, 128, 235, 128]] {
///     converter.convert(&FrameRef::from_bytes(&bytes, FrameLayout::YUYV, (2, 1))?, &mut image)?;
/// }
/// assert_eq!(image.as_bytes(), [0, 0, 0, 255, 255, 255]);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[derive(Clone)]
pub struct FrameConverter {
    layouts: [FrameLayout; 2],
    transfer: Transfer,
    job: Job,
}

impl FrameConverter {
    /// Plans a plain conversion. Each layout is a [`FrameLayout`] or a [`PixelLayout`](crate::PixelLayout).
    ///
    /// # Errors
    ///
    /// The classes cannot meet; YUV is colour.
    pub fn new(
        source: impl Into<FrameLayout>,
        target: impl Into<FrameLayout>,
    ) -> Result<Self, Error> {
        Self::new_with(source, target, &Transfer::new())
    }

    /// Plans a conversion through the stages of `transfer`.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    pub fn new_with(
        source: impl Into<FrameLayout>,
        target: impl Into<FrameLayout>,
        transfer: &Transfer,
    ) -> Result<Self, Error> {
        Self::planned([source.into(), target.into()], transfer)
    }

    #[inline(never)]
    fn planned(layouts: [FrameLayout; 2], transfer: &Transfer) -> Result<Self, Error> {
        let placement = Placement::usual([&layouts[0].0, &layouts[1].0]);
        Job::with(loop_level(), |job| {
            job.plan_frames(
                layouts.each_ref(),
                (&placement, u64::MAX),
                &transfer.stages(),
            )?;
            job.kept(|job| Self {
                layouts,
                transfer: transfer.clone(),
                job,
            })
        })
    }

    /// The layout that it reads.
    #[must_use]
    pub const fn source_layout(&self) -> FrameLayout {
        self.layouts[0]
    }

    /// The layout that it writes.
    #[must_use]
    pub const fn target_layout(&self) -> FrameLayout {
        self.layouts[1]
    }

    /// Converts a frame or an image into another.
    ///
    /// # Errors
    ///
    /// A layout is not the one planned for, or, without a resize, the target's size is not the source's as the
    /// orientation leaves it. Nothing is written.
    pub fn convert(
        &self,
        source: &impl AsFrame,
        target: &mut impl AsFrameMut,
    ) -> Result<(), Error> {
        self.run_between(source, target, Cores::One)
    }

    /// [`convert`](Self::convert) on rayon's threads. A small frame stays on the calling one.
    ///
    /// # Errors
    ///
    /// As [`convert`](Self::convert).
    #[cfg(feature = "rayon")]
    pub fn par_convert(
        &self,
        source: &impl AsFrame,
        target: &mut impl AsFrameMut,
    ) -> Result<(), Error> {
        self.run_between(source, target, Cores::All)
    }

    /// Borrows the views where they lie. With `?`, each would be copied once more.
    #[inline]
    fn run_between(
        &self,
        source: &impl AsFrame,
        target: &mut impl AsFrameMut,
        cores: Cores,
    ) -> Result<(), Error> {
        match (&source.frame(), &mut target.frame_mut()) {
            (Ok(source), Ok(target)) => self.run(source, target, cores),
            (&Err(error), _) | (_, &mut Err(error)) => Err(error),
        }
    }

    fn run(
        &self,
        source: &FrameRef<'_>,
        target: &mut FrameMut<'_>,
        cores: Cores,
    ) -> Result<(), Error> {
        let layouts = [&source.shape.layout, &target.shape.layout];
        for (side, planned) in self.layouts.iter().enumerate() {
            let has = layouts[side];
            let is_alike = match (&has.0, &planned.0) {
                (Picture::Pixels(ours), Picture::Pixels(theirs)) => ours.same_bytes_as(theirs),
                (ours, theirs) => ours == theirs,
            };
            if !is_alike {
                return Err(error!(
                    InvalidOperation,
                    "the {side}'s layout is not the one that the converter was made for; in YUV, the matrix, range and chroma count too",
                    side = side => (|side| ["source", "target"][side as usize]),
                ));
            }
        }
        let (stages, job) = (self.transfer.stages(), Some(&self.job));
        job::convert(loop_level(), source, target, &stages, job, cores)
    }
}

impl fmt::Debug for FrameConverter {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrameConverter")
            .field("source", &self.layouts[0])
            .field("target", &self.layouts[1])
            .field("transfer", &self.transfer)
            .field("passes", &self.job)
            .finish_non_exhaustive()
    }
}
