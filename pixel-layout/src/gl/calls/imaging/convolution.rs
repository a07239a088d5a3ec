//! glConvolutionFilter and its kin.

use super::data::{Source, first_values};
use super::parameter_queries;
use crate::gl::calls::answer::Answer;
use crate::gl::rules::client::checked_extent;
use crate::gl::state::imaging::FilterState;
use crate::gl::tokens::*;
use crate::gl::{Framebuffer, PixelState};
use crate::imaging::filter::check_filter_size;
use crate::imaging::{Channels, Filter};
use crate::{Error, Extent};
use alloc::vec::Vec;

const FILTERS: [u32; 3] = [CONVOLUTION_1D, CONVOLUTION_2D, SEPARABLE_2D];
const SEPARABLE: usize = 2;

impl PixelState {
    /// Loads the filter of one-dimensional textures, through its own scale and bias.
    ///
    /// # Errors
    ///
    /// As [`convolution_filter_2d`](Self::convolution_filter_2d).
    #[doc(alias = "glConvolutionFilter1D")]
    pub fn convolution_filter_1d(
        &mut self,
        target: u32,
        internal_format: u32,
        width: i32,
        format: u32,
        ty: u32,
        data: &[u8],
    ) -> Result<(), Error> {
        self.load_filter(
            target,
            internal_format,
            [width],
            &Source::Client { format, ty, data },
        )
    }

    /// Loads the filter of two-dimensional images, through its own scale and bias. If both are
    /// enabled, it wins over the separable one.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` unless the data and the internal format are colour. `INVALID_VALUE` past
    /// [`Filter::MAX_SIZE`].
    #[doc(alias = "glConvolutionFilter2D")]
    pub fn convolution_filter_2d(
        &mut self,
        target: u32,
        internal_format: u32,
        width: i32,
        height: i32,
        format: u32,
        ty: u32,
        data: &[u8],
    ) -> Result<(), Error> {
        self.load_filter(
            target,
            internal_format,
            [width, height],
            &Source::Client { format, ty, data },
        )
    }

    /// [`convolution_filter_1d`](Self::convolution_filter_1d) from the frame, with no transfer stage.
    ///
    /// # Errors
    ///
    /// The same, and `INVALID_OPERATION` unless the frame has colour that can be read.
    #[doc(alias = "glCopyConvolutionFilter1D")]
    pub fn copy_convolution_filter_1d(
        &mut self,
        frame: &Framebuffer<'_>,
        target: u32,
        internal_format: u32,
        x: i32,
        y: i32,
        width: i32,
    ) -> Result<(), Error> {
        self.load_filter(
            target,
            internal_format,
            [width],
            &Source::Frame {
                frame,
                corner: [x, y],
            },
        )
    }

    /// [`convolution_filter_2d`](Self::convolution_filter_2d) from the frame, with no transfer stage.
    ///
    /// # Errors
    ///
    /// The same, and `INVALID_OPERATION` unless the frame has colour that can be read.
    #[doc(alias = "glCopyConvolutionFilter2D")]
    pub fn copy_convolution_filter_2d(
        &mut self,
        frame: &Framebuffer<'_>,
        target: u32,
        internal_format: u32,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
    ) -> Result<(), Error> {
        self.load_filter(
            target,
            internal_format,
            [width, height],
            &Source::Frame {
                frame,
                corner: [x, y],
            },
        )
    }

    /// Loads the separable filter from two one-dimensional images. Scale and bias act on each.
    ///
    /// # Errors
    ///
    /// As [`convolution_filter_2d`](Self::convolution_filter_2d).
    #[doc(alias = "glSeparableFilter2D")]
    pub fn separable_filter_2d(
        &mut self,
        target: u32,
        internal_format: u32,
        width: i32,
        height: i32,
        format: u32,
        ty: u32,
        row: &[u8],
        column: &[u8],
    ) -> Result<(), Error> {
        self.imaging_target(target, &[SEPARABLE_2D])?;
        let (channels, extent) = self.filter_shape(internal_format, [width, height])?;
        let factors = &self.imaging()?.filters[SEPARABLE].factors;
        let load =
            |data, len: u32| self.load(&Source::Client { format, ty, data }, len.into(), factors);
        let filter = Filter::separable(
            channels,
            &load(row, extent.width())?,
            &load(column, extent.height())?,
        )?;
        self.set_filter(SEPARABLE, filter, internal_format)
    }

    /// Sets `CONVOLUTION_BORDER_MODE`: `REDUCE`, `CONSTANT_BORDER`, `REPLICATE_BORDER` or
    /// `IGNORE_BORDER_HP`.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` for another parameter or mode.
    #[doc(alias = "glConvolutionParameteri")]
    pub fn convolution_parameter_i(
        &mut self,
        target: u32,
        pname: u32,
        param: i32,
    ) -> Result<(), Error> {
        let i = self.imaging_target(target, &FILTERS)?;
        let mode = param.cast_unsigned();
        self.imaging_target(pname, &[CONVOLUTION_BORDER_MODE])?;
        self.imaging_target(
            mode,
            &[REDUCE, CONSTANT_BORDER, REPLICATE_BORDER, IGNORE_BORDER_HP],
        )?;
        self.imaging_mut()?.filters[i].border_mode = mode;
        Ok(())
    }

    /// [`convolution_parameter_i`](Self::convolution_parameter_i) for a float.
    ///
    /// # Errors
    ///
    /// As [`convolution_parameter_i`](Self::convolution_parameter_i).
    #[doc(alias = "glConvolutionParameterf")]
    pub fn convolution_parameter_f(
        &mut self,
        target: u32,
        pname: u32,
        param: f32,
    ) -> Result<(), Error> {
        self.convolution_parameter_i(target, pname, crate::number::round_to_int(param.into()))
    }

    /// Sets the border mode, `CONVOLUTION_BORDER_COLOR`, or `CONVOLUTION_FILTER_SCALE` or
    /// `CONVOLUTION_FILTER_BIAS`, which act on weights as they are loaded.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` for another parameter or mode.
    #[doc(alias = "glConvolutionParameterfv")]
    pub fn convolution_parameter_fv(
        &mut self,
        target: u32,
        pname: u32,
        params: &[f32],
    ) -> Result<(), Error> {
        let i = self.imaging_target(target, &FILTERS)?;
        if pname == CONVOLUTION_BORDER_MODE {
            let [mode] = first_values(params)?;
            return self.convolution_parameter_f(target, pname, mode);
        }
        let which = self.imaging_target(
            pname,
            &[
                CONVOLUTION_FILTER_SCALE,
                CONVOLUTION_FILTER_BIAS,
                CONVOLUTION_BORDER_COLOR,
            ],
        )?;
        let FilterState {
            factors,
            border_color,
            ..
        } = &mut self.imaging_mut()?.filters[i];
        *[&mut factors.scale, &mut factors.bias, border_color][which] = first_values(params)?;
        Ok(())
    }

    /// [`convolution_parameter_fv`](Self::convolution_parameter_fv) for integers. In the border
    /// colour, `i32::MAX` is 1.
    ///
    /// # Errors
    ///
    /// As [`convolution_parameter_fv`](Self::convolution_parameter_fv).
    #[doc(alias = "glConvolutionParameteriv")]
    pub fn convolution_parameter_iv(
        &mut self,
        target: u32,
        pname: u32,
        params: &[i32],
    ) -> Result<(), Error> {
        let unit = if pname == CONVOLUTION_BORDER_COLOR {
            i32::MAX as f32
        } else {
            1.0
        };
        let floats: Vec<_> = params
            .iter()
            .take(4)
            .map(|&value| value as f32 / unit)
            .collect();
        self.convolution_parameter_fv(target, pname, &floats)
    }

    /// Packs the filter of `CONVOLUTION_1D` or `CONVOLUTION_2D` into `data`. Luminance and intensity
    /// come back as red.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` for another target, or a format that is not colour.
    #[doc(alias = "glGetConvolutionFilter")]
    pub fn get_convolution_filter(
        &self,
        target: u32,
        format: u32,
        ty: u32,
        data: &mut [u8],
    ) -> Result<(), Error> {
        let filter =
            &self.imaging()?.filters[self.imaging_target(target, &FILTERS[..SEPARABLE])?].filter;
        self.pack_entries(
            filter.channels,
            &filter.weights,
            self.color_target(filter.size, format, ty, data)?,
        )
    }

    /// Packs the row and the column of the separable filter. OpenGL's unused `span` is left out.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` for a target other than `SEPARABLE_2D`, or a format that is not colour.
    #[doc(alias = "glGetSeparableFilter")]
    pub fn get_separable_filter(
        &self,
        target: u32,
        format: u32,
        ty: u32,
        row: &mut [u8],
        column: &mut [u8],
    ) -> Result<(), Error> {
        self.imaging_target(target, &[SEPARABLE_2D])?;
        let filter = &self.imaging()?.filters[SEPARABLE].filter;
        let row = self.color_target(filter.size.0, format, ty, row)?;
        let column = self.color_target(filter.size.1, format, ty, column)?;
        self.pack_entries(filter.channels, filter.factors().0, row)?;
        self.pack_entries(filter.channels, filter.factors().1, column)
    }

    parameter_queries! {
        /// Gets a filter's format, size, limits, border, scale or bias. That of one dimension has no
        /// height.
        get_convolution_parameter_iv "glGetConvolutionParameteriv",
        get_convolution_parameter_fv "glGetConvolutionParameterfv": filter_parameter
    }

    fn filter_parameter(&self, target: u32, pname: u32) -> Result<Answer, Error> {
        let state = &self.imaging()?.filters[self.imaging_target(target, &FILTERS)?];
        Ok(match pname {
            CONVOLUTION_FILTER_SCALE => Answer::list(&state.factors.scale),
            CONVOLUTION_FILTER_BIAS => Answer::list(&state.factors.bias),
            CONVOLUTION_BORDER_MODE => Answer::one(state.border_mode),
            CONVOLUTION_BORDER_COLOR => Answer::color(state.border_color),
            CONVOLUTION_FORMAT => Answer::one(state.format),
            CONVOLUTION_WIDTH => Answer::one(state.filter.size.0),
            CONVOLUTION_HEIGHT if target != CONVOLUTION_1D => Answer::one(state.filter.size.1),
            MAX_CONVOLUTION_WIDTH => Answer::one(Filter::MAX_SIZE),
            MAX_CONVOLUTION_HEIGHT if target != CONVOLUTION_1D => Answer::one(Filter::MAX_SIZE),
            _ => return Err(self.unknown(pname)),
        })
    }

    fn filter_shape<const N: usize>(
        &self,
        internal_format: u32,
        size: [i32; N],
    ) -> Result<(Channels, Extent), Error> {
        let (channels, extent) = (self.channels_of(internal_format)?, checked_extent(size)?);
        check_filter_size(extent.width() as usize, extent.height() as usize)?;
        Ok((channels, extent))
    }

    fn load_filter<const N: usize>(
        &mut self,
        target: u32,
        internal_format: u32,
        size: [i32; N],
        source: &Source<'_, '_>,
    ) -> Result<(), Error> {
        self.imaging_target(target, &[FILTERS[N - 1]])?;
        let (channels, extent) = self.filter_shape(internal_format, size)?;
        let weights = self.load(source, extent, &self.imaging()?.filters[N - 1].factors)?;
        self.set_filter(
            N - 1,
            Filter::new(channels, (extent.width(), extent.height()), &weights)?,
            internal_format,
        )
    }

    fn set_filter(&mut self, i: usize, filter: Filter, internal_format: u32) -> Result<(), Error> {
        let state = &mut self.imaging_mut()?.filters[i];
        (state.filter, state.format) = (filter, internal_format);
        Ok(())
    }
}
