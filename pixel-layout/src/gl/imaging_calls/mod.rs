//! OpenGL's calls for the imaging stages, and the state that they keep.

mod convolution;
mod data;
mod matrix;
mod statistics;
mod tables;

use super::query::Answer;
use super::state::{Api, PixelState};
use super::tokens::*;
use crate::imaging::matrix::{Matrix, ScaleAndBias};
use crate::imaging::steps::Steps;
use crate::{Error, Extent};
use alloc::{boxed::Box, vec::Vec};
use convolution::FilterState;
use pixel_layout_core::error;
use statistics::{HistogramState, MinmaxState};
use tables::TableState;

/// The stages that `enable` switches.
const SWITCHES: [u32; 8] = [
    COLOR_TABLE,
    POST_CONVOLUTION_COLOR_TABLE,
    POST_COLOR_MATRIX_COLOR_TABLE,
    CONVOLUTION_1D,
    CONVOLUTION_2D,
    SEPARABLE_2D,
    HISTOGRAM,
    MINMAX,
];

#[derive(Clone, Debug, PartialEq)]
pub(super) struct ImagingState {
    /// By [`SWITCHES`].
    enabled: [bool; 8],
    tables: [TableState; 3],
    /// One dimension, two, and separable.
    filters: [FilterState; 3],
    after_convolution: ScaleAndBias,
    matrix: Matrix,
    saved_matrices: Vec<Matrix>,
    after_matrix: ScaleAndBias,
    histogram: HistogramState,
    minmax: MinmaxState,
}

impl ImagingState {
    fn is_on(&self, switch: u32) -> bool {
        SWITCHES
            .into_iter()
            .zip(self.enabled)
            .any(|entry| entry == (switch, true))
    }

    /// The number of the filter that acts on an image of this many dimensions.
    fn active_filter(&self, dimensions: u32) -> Option<usize> {
        let targets: &[u32] = match dimensions {
            1 => &[CONVOLUTION_1D],
            2 => &[CONVOLUTION_2D, SEPARABLE_2D],
            _ => &[],
        };
        targets
            .iter()
            .find(|&&target| self.is_on(target))
            .map(|target| (target - CONVOLUTION_1D) as usize)
    }

    /// The size of what the stages make of a call's colour image.
    pub(super) fn result_extent(&self, extent: Extent) -> Extent {
        self.active_filter(extent.dimensions()).map_or(extent, |i| {
            self.filters[i]
                .filter
                .result_extent(self.filters[i].border(), extent)
        })
    }

    /// The stages for a call whose image has this many dimensions.
    pub(super) fn steps(&mut self, dimensions: u32) -> Steps<'_> {
        let counts = self.is_on(HISTOGRAM);
        let histogram_sinks = counts && self.histogram.sink;
        let keeps_extremes = self.is_on(MINMAX) && !histogram_sinks;
        Steps {
            tables: [0, 1, 2].map(|i| self.enabled[i].then_some(&self.tables[i].table)),
            convolution: self
                .active_filter(dimensions)
                .map(|i| (&self.filters[i].filter, self.filters[i].border())),
            after_convolution: self.after_convolution,
            matrix: self.matrix,
            after_matrix: self.after_matrix,
            sink: histogram_sinks || keeps_extremes && self.minmax.sink,
            histogram: counts.then_some(&mut self.histogram.histogram),
            minmax: keeps_extremes.then_some(&mut self.minmax.minmax),
        }
    }

    /// Sets a mode of glPixelTransfer, if it is one of ours.
    pub(super) fn set_transfer_mode(&mut self, pname: u32, param: f32) -> Option<()> {
        *factor(&mut self.after_convolution, &mut self.after_matrix, pname)? = param;
        Some(())
    }

    /// Answers glGet, if the parameter is one of ours.
    pub(super) fn query(&self, pname: u32) -> Option<Answer> {
        Some(match pname {
            COLOR_MATRIX => Answer::list(&self.matrix.0),
            TRANSPOSE_COLOR_MATRIX => Answer::list(&self.matrix.transposed().0),
            COLOR_MATRIX_STACK_DEPTH => Answer::one(self.saved_matrices.len() as u32 + 1),
            MAX_COLOR_MATRIX_STACK_DEPTH => Answer::one(matrix::STACK_LIMIT as u32),
            _ if SWITCHES.contains(&pname) => Answer::one(self.is_on(pname)),
            _ => Answer::one(*factor(
                &mut { self.after_convolution },
                &mut { self.after_matrix },
                pname,
            )?),
        })
    }
}

/// The scale or bias that `pname` names. Each stage's four scales are followed by its four biases.
fn factor<'a>(
    after_convolution: &'a mut ScaleAndBias,
    after_matrix: &'a mut ScaleAndBias,
    pname: u32,
) -> Option<&'a mut f32> {
    let (stage, first) = match pname {
        POST_CONVOLUTION_RED_SCALE..=POST_CONVOLUTION_ALPHA_BIAS => {
            (after_convolution, POST_CONVOLUTION_RED_SCALE)
        }
        POST_COLOR_MATRIX_RED_SCALE..=POST_COLOR_MATRIX_ALPHA_BIAS => {
            (after_matrix, POST_COLOR_MATRIX_RED_SCALE)
        }
        _ => return None,
    };
    stage
        .scale
        .iter_mut()
        .chain(&mut stage.bias)
        .nth((pname - first) as usize)
}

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
        self.imaging.get_or_insert_with(|| {
            Box::new(ImagingState {
                enabled: [false; 8],
                tables: [(); 3].map(|()| TableState::new()),
                filters: [false, false, true].map(FilterState::new),
                after_convolution: ScaleAndBias::NONE,
                matrix: Matrix::IDENTITY,
                saved_matrices: Vec::new(),
                after_matrix: ScaleAndBias::NONE,
                histogram: HistogramState::new(),
                minmax: MinmaxState::new(),
            })
        });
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
