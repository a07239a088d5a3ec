//! One way to convert, whatever is on either side. It is a thin layer over the calls of frames.

mod element;
#[cfg(feature = "resize")]
mod resized;
#[cfg(feature = "alloc")]
mod results;
mod to_layout;
mod views;

pub use to_layout::ToLayout;
pub(crate) use to_layout::layout_of;
pub use views::{view, view_mut, view_mut_with_pitch, view_with_pitch};

use crate::frame::cores::Cores;
use crate::frame::job;
use crate::frame::{AsFrame, AsFrameMut, FrameMut, FrameRef};
use crate::kernel::{StageLoops, loop_level};
use crate::transfer::Stages;
use crate::{Error, Transfer};
use core::fmt;
use pixel_layout_core::__private::Party;

/// A conversion of any picture into any other: an image, a raw view, a [`view`] of bytes or a frame.
///
/// Begin with [`of`](Self::of), and end with the call that names the target.
///
/// ```
/// use pixel_layout::{Conversion, Image, Orientation, Transfer, formats::Rgb8, view, view_mut};
///
/// let camera = view(&[235_u8, 128, 16, 128], "yuyv", (2, 1))?;
/// let image: Image<Rgb8> = Conversion::of(&camera).to_image()?;
/// assert_eq!(image.as_bytes(), [255, 255, 255, 0, 0, 0]);
///
/// let mut panel = [0_u16; 2];
/// let mirror = Transfer::new().with_orientation(Orientation::FlipHorizontal);
/// Conversion::of(&image).with(&mirror).write_to(&mut view_mut(&mut panel, "Rgb565", (2, 1))?)?;
/// assert_eq!(panel, [0x0000, 0xFFFF]);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
///
/// Each call plans anew. For many small pictures, plan once with a
/// [`FrameConverter`](crate::frame::FrameConverter).
#[doc(alias("convert", "sws_scale", "cvtColor"))]
#[derive(Clone, Copy)]
#[must_use = "nothing is converted until a target is named, as by `write_to`"]
pub struct Conversion<'a> {
    /// An error waits for the last call, so that a chain needs one `?`.
    source: Result<FrameRef<'a>, Error>,
    transfer: &'a Transfer,
    /// Only [`with`](Self::with) names them, so that a plain conversion links none.
    loops: Option<&'static StageLoops>,
    cores: Cores,
    /// The target's size, and the way there.
    #[cfg(feature = "resize")]
    resized: Option<((u32, u32), crate::resize::Resize)>,
}

impl<'a> Conversion<'a> {
    /// A plain conversion of `source`, on the calling thread.
    pub fn of(source: &'a impl AsFrame) -> Self {
        Self::of_frame(source.frame())
    }

    fn of_frame(source: Result<FrameRef<'a>, Error>) -> Self {
        static PLAIN: Transfer = Transfer::new();
        Self {
            source,
            transfer: &PLAIN,
            loops: None,
            cores: Cores::One,
            #[cfg(feature = "resize")]
            resized: None,
        }
    }

    /// Passes the pixels through the stages of `transfer`, in place of any that was given before.
    pub fn with(self, transfer: &'a Transfer) -> Self {
        Self {
            transfer,
            loops: Stages::BLANK.loops,
            ..self
        }
    }

    /// Divides the work between rayon's threads, with the same bits. A small picture stays on the calling one.
    #[cfg(feature = "rayon")]
    #[doc(alias("rayon", "threads", "par_convert"))]
    pub fn parallel(self) -> Self {
        Self {
            cores: Cores::All,
            ..self
        }
    }

    /// Converts into a picture that exists: a [`view_mut`], or any mutable image or frame. It needs no heap.
    ///
    /// # Errors
    ///
    /// The target's size is not the source's, as the orientation leaves it; the classes cannot meet; or a
    /// side has more than two dimensions. Nothing is written.
    pub fn write_to(&self, target: &mut impl AsFrameMut) -> Result<(), Error> {
        self.write_to_frame(target.frame_mut())
    }

    fn write_to_frame(&self, target: Result<FrameMut<'_>, Error>) -> Result<(), Error> {
        let source = self.source()?;
        let target = &mut target.map_err(|error| Party::Target.blame(error))?;
        let stages = Stages {
            loops: self.loops,
            ..self.transfer.stages()
        };
        #[cfg(feature = "resize")]
        let stages = self.resizing(stages, target.size())?;
        job::convert(loop_level(), source, target, &stages, None, self.cores)
    }

    fn source(&self) -> Result<&FrameRef<'a>, Error> {
        let source = self.source.as_ref();
        source.map_err(|&error| Party::Source.blame(error))
    }
}

impl fmt::Debug for Conversion<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Conversion")
            .field("source", &self.source)
            .field("transfer", self.transfer)
            .finish_non_exhaustive()
    }
}
