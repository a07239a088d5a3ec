//! OpenGL's calls for the imaging stages.

mod convolution;
mod data;
mod matrix;
mod statistics;
mod tables;

use crate::gl::state::imaging::{ImagingState, SWITCHES};
use crate::gl::state::{Api, PixelState};
use crate::{Error, Extent};
use alloc::boxed::Box;
use pixel_layout_core::error;

fn no_imaging() -> Error {
    error!(
        InvalidOperation,
        "the state lacks the imaging subset; make it with_imaging()"
    )
}

impl PixelState {
    /// Adds `ARB_imaging`, with every stage off. Without it, or outside the compatibility profile,
    /// its calls give `INVALID_OPERATION` and its tokens `INVALID_ENUM`.
    ///
    /// ```
    /// use pixel_layout::{Image, gl};
    ///
    /// let mut state = gl::PixelState::new().with_imaging();
    /// state.histogram(gl::HISTOGRAM, 2, gl::LUMINANCE, true)?;
    /// state.enable(gl::HISTOGRAM)?;
    /// state.draw_pixels(&mut gl::Framebuffer::new(), 0, 0, 3, 1, gl::RED, gl::UNSIGNED_BYTE, &[9, 200, 250])?;
    ///
    /// let mut counts = [0; 2];
    /// state.get_histogram(gl::HISTOGRAM, false, gl::LUMINANCE, gl::UNSIGNED_BYTE, &mut counts)?;
    /// assert_eq!(counts, [1, 2]);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    #[must_use]
    pub fn with_imaging(mut self) -> Self {
        self.imaging
            .get_or_insert_with(|| Box::new(ImagingState::new()));
        self
    }

    /// Switches on one of the three colour tables or filters, `HISTOGRAM` or `MINMAX`.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` for any other capability.
    #[doc(alias = "glEnable")]
    pub fn enable(&mut self, cap: u32) -> Result<(), Error> {
        self.set_switch(cap, true)
    }

    /// The reverse of [`enable`](Self::enable).
    ///
    /// # Errors
    ///
    /// As [`enable`](Self::enable).
    #[doc(alias = "glDisable")]
    pub fn disable(&mut self, cap: u32) -> Result<(), Error> {
        self.set_switch(cap, false)
    }

    /// Whether a stage is switched on.
    ///
    /// # Errors
    ///
    /// As [`enable`](Self::enable).
    #[doc(alias = "glIsEnabled")]
    pub fn is_enabled(&self, cap: u32) -> Result<bool, Error> {
        let switch = self.imaging_token(cap, &SWITCHES)?;
        Ok(self.imaging()?.enabled[switch])
    }

    /// The size that a colour image of `size` has after the stages, which a reducing convolution
    /// makes smaller. [`read_pixels`](Self::read_pixels) packs that size, and a texture takes it.
    #[must_use]
    pub fn convolved_size<const N: usize>(&self, size: [i32; N]) -> [i32; N] {
        let extent = self.result_extent(
            Extent::new(size.map(|size| size.max(0).cast_unsigned())),
            crate::Class::Color,
        );
        core::array::from_fn(|axis| extent.size[axis].cast_signed())
    }

    fn set_switch(&mut self, cap: u32, on: bool) -> Result<(), Error> {
        let switch = self.imaging_token(cap, &SWITCHES)?;
        self.imaging_mut()?.enabled[switch] = on;
        Ok(())
    }

    /// The place of `token` in `known`, for a call that exists without the subset too.
    fn imaging_token(&self, token: u32, known: &[u32]) -> Result<usize, Error> {
        self.enter(Api::Es2)?;
        self.imaging_target(token, known)
            .map_err(|_| self.unknown(token))
    }

    /// The first check of a call of the subset: the place of `target` in `known`.
    fn imaging_target(&self, target: u32, known: &[u32]) -> Result<usize, Error> {
        self.imaging()?;
        known
            .iter()
            .position(|&token| token == target)
            .ok_or_else(|| self.unknown(target))
    }

    fn imaging(&self) -> Result<&ImagingState, Error> {
        self.enter(Api::Compatibility)?;
        self.imaging.as_deref().ok_or_else(no_imaging)
    }

    fn imaging_mut(&mut self) -> Result<&mut ImagingState, Error> {
        self.enter(Api::Compatibility)?;
        self.imaging.as_deref_mut().ok_or_else(no_imaging)
    }
}

/// Writes the integer and the float form of a call that gets a target's parameter.
macro_rules! parameter_queries {
    ($(#[doc = $doc:literal])* $integers:ident $integers_name:literal, $floats:ident $floats_name:literal: $answer:ident) => {
        $(#[doc = $doc])*
        ///
        /// # Errors
        ///
        /// `INVALID_ENUM` for another target or parameter.
        #[doc(alias = $integers_name)]
        pub fn $integers(&self, target: u32, pname: u32, params: &mut [i32]) -> Result<(), Error> {
            self.$answer(target, pname)?.write_integers(params)
        }

        #[doc = concat!("[`", stringify!($integers), "`](Self::", stringify!($integers), ") as floats.")]
        ///
        /// # Errors
        ///
        /// `INVALID_ENUM` for another target or parameter.
        #[doc(alias = $floats_name)]
        pub fn $floats(&self, target: u32, pname: u32, params: &mut [f32]) -> Result<(), Error> {
            self.$answer(target, pname)?.write_floats(params)
        }
    };
}
use parameter_queries;
