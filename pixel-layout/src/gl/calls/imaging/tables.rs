//! glColorTable and its kin.

use super::data::{Source, first_values};
use super::parameter_queries;
use crate::Error;
use crate::gl::calls::answer::Answer;
use crate::gl::rules::client::checked_extent;
use crate::gl::state::imaging::Shape;
use crate::gl::tokens::*;
use crate::gl::{Framebuffer, PixelState};
use crate::imaging::ColorTable;
use crate::imaging::color_table::check_table_len;
use crate::imaging::matrix::ScaleAndBias;
use alloc::vec::Vec;
use pixel_layout_core::error;

const TABLES_AND_PROXIES: [u32; 6] = [
    COLOR_TABLE,
    POST_CONVOLUTION_COLOR_TABLE,
    POST_COLOR_MATRIX_COLOR_TABLE,
    PROXY_COLOR_TABLE,
    PROXY_POST_CONVOLUTION_COLOR_TABLE,
    PROXY_POST_COLOR_MATRIX_COLOR_TABLE,
];
const TABLES: &[u32] = TABLES_AND_PROXIES.split_at(3).0;

impl PixelState {
    /// Loads a colour table, through its own scale and bias. A proxy target takes no data, and only
    /// records whether the table would fit.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` unless the data and the internal format are colour. `INVALID_VALUE` unless
    /// `width` is 0 or a power of two. `TABLE_TOO_LARGE` past [`ColorTable::MAX_LEN`].
    #[doc(alias = "glColorTable")]
    pub fn color_table(
        &mut self,
        target: u32,
        internal_format: u32,
        width: i32,
        format: u32,
        ty: u32,
        data: &[u8],
    ) -> Result<(), Error> {
        let i = self.imaging_target(target, &TABLES_AND_PROXIES)?;
        let extent = self
            .color_request(checked_extent([width])?, format, ty)?
            .extent;
        let Some(i) = i.checked_sub(TABLES.len()) else {
            return self.load_table(
                i,
                internal_format,
                width,
                &Source::Client { format, ty, data },
            );
        };
        let shape = Shape {
            format: internal_format,
            channels: self.channels_of(internal_format)?,
            width: extent.width() as usize,
        };
        self.imaging_mut()?.tables[i].proxy = shape.proxy(check_table_len(shape.width))?;
        Ok(())
    }

    /// [`color_table`](Self::color_table) from a row of the frame, with no transfer stage.
    ///
    /// # Errors
    ///
    /// The same, and `INVALID_OPERATION` unless the frame has colour that can be read.
    #[doc(alias = "glCopyColorTable")]
    pub fn copy_color_table(
        &mut self,
        frame: &Framebuffer<'_>,
        target: u32,
        internal_format: u32,
        x: i32,
        y: i32,
        width: i32,
    ) -> Result<(), Error> {
        self.load_table(
            self.imaging_target(target, TABLES)?,
            internal_format,
            width,
            &Source::Frame {
                frame,
                corner: [x, y],
            },
        )
    }

    /// Replaces `count` entries of a colour table from `start` on.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` unless the data is colour. `INVALID_VALUE` unless the entries lie in the table.
    #[doc(alias = "glColorSubTable")]
    pub fn color_sub_table(
        &mut self,
        target: u32,
        start: i32,
        count: i32,
        format: u32,
        ty: u32,
        data: &[u8],
    ) -> Result<(), Error> {
        self.load_sub_table(target, start, count, &Source::Client { format, ty, data })
    }

    /// [`color_sub_table`](Self::color_sub_table) from a row of the frame, with no transfer stage.
    ///
    /// # Errors
    ///
    /// The same, and `INVALID_OPERATION` unless the frame has colour that can be read.
    #[doc(alias = "glCopyColorSubTable")]
    pub fn copy_color_sub_table(
        &mut self,
        frame: &Framebuffer<'_>,
        target: u32,
        start: i32,
        x: i32,
        y: i32,
        width: i32,
    ) -> Result<(), Error> {
        self.load_sub_table(
            target,
            start,
            width,
            &Source::Frame {
                frame,
                corner: [x, y],
            },
        )
    }

    /// Sets `COLOR_TABLE_SCALE` or `COLOR_TABLE_BIAS`, which act on entries as they are loaded.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` for a proxy target or another parameter.
    #[doc(alias = "glColorTableParameterfv")]
    pub fn color_table_parameter_fv(
        &mut self,
        target: u32,
        pname: u32,
        params: &[f32],
    ) -> Result<(), Error> {
        let i = self.imaging_target(target, TABLES)?;
        let which = self.imaging_target(pname, &[COLOR_TABLE_SCALE, COLOR_TABLE_BIAS])?;
        let ScaleAndBias { scale, bias } = &mut self.imaging_mut()?.tables[i].factors;
        *[scale, bias][which] = first_values(params)?;
        Ok(())
    }

    /// [`color_table_parameter_fv`](Self::color_table_parameter_fv) for integers.
    ///
    /// # Errors
    ///
    /// As [`color_table_parameter_fv`](Self::color_table_parameter_fv).
    #[doc(alias = "glColorTableParameteriv")]
    pub fn color_table_parameter_iv(
        &mut self,
        target: u32,
        pname: u32,
        params: &[i32],
    ) -> Result<(), Error> {
        let floats: Vec<_> = params.iter().take(4).map(|&value| value as f32).collect();
        self.color_table_parameter_fv(target, pname, &floats)
    }

    /// Packs a colour table into `data`. Luminance and intensity come back as red.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` for a proxy target, or a format that is not colour.
    #[doc(alias = "glGetColorTable")]
    pub fn get_color_table(
        &self,
        target: u32,
        format: u32,
        ty: u32,
        data: &mut [u8],
    ) -> Result<(), Error> {
        let table = &self.imaging()?.tables[self.imaging_target(target, TABLES)?].table;
        self.pack_entries(
            table.channels,
            &table.entries,
            self.color_target(table.entries.len() as u32, format, ty, data)?,
        )
    }

    parameter_queries! {
        /// Gets the format, width, component sizes, scale or bias of a colour table. A proxy has no
        /// scale or bias.
        get_color_table_parameter_iv "glGetColorTableParameteriv",
        get_color_table_parameter_fv "glGetColorTableParameterfv": table_parameter
    }

    fn table_parameter(&self, target: u32, pname: u32) -> Result<Answer, Error> {
        let i = self.imaging_target(target, &TABLES_AND_PROXIES)?;
        let (is_proxy, state) = (i >= TABLES.len(), &self.imaging()?.tables[i % TABLES.len()]);
        let own = Shape {
            format: state.format,
            channels: state.table.channels,
            width: state.table.entries.len(),
        };
        let shape = if is_proxy { state.proxy } else { own };
        Ok(match pname {
            COLOR_TABLE_SCALE if !is_proxy => Answer::list(&state.factors.scale),
            COLOR_TABLE_BIAS if !is_proxy => Answer::list(&state.factors.bias),
            COLOR_TABLE_FORMAT => Answer::one(shape.format),
            COLOR_TABLE_WIDTH => Answer::one(shape.width as u32),
            COLOR_TABLE_RED_SIZE..=COLOR_TABLE_INTENSITY_SIZE => {
                Answer::one(shape.bits(pname - COLOR_TABLE_RED_SIZE))
            }
            _ => return Err(self.unknown(pname)),
        })
    }

    fn load_table(
        &mut self,
        i: usize,
        internal_format: u32,
        width: i32,
        source: &Source<'_, '_>,
    ) -> Result<(), Error> {
        let (channels, extent) = (self.channels_of(internal_format)?, checked_extent([width])?);
        check_table_len(extent.width() as usize)?;
        let table = ColorTable::new(
            channels,
            &self.load(source, extent, &self.imaging()?.tables[i].factors)?,
        )?;
        let state = &mut self.imaging_mut()?.tables[i];
        (state.table, state.format) = (table, internal_format);
        Ok(())
    }

    fn load_sub_table(
        &mut self,
        target: u32,
        start: i32,
        count: i32,
        source: &Source<'_, '_>,
    ) -> Result<(), Error> {
        let i = self.imaging_target(target, TABLES)?;
        let state = &self.imaging()?.tables[i];
        let end = i64::from(start) + i64::from(count);
        let len = state.table.entries.len();
        if start < 0 || count < 0 || end > len as i64 {
            return Err(error!(
                InvalidValue,
                "entries {start}..{end} do not lie in a table of {len}",
                start = start,
                end = end,
                len = len
            ));
        }
        let entries = self.load(source, count.cast_unsigned().into(), &state.factors)?;
        self.imaging_mut()?.tables[i]
            .table
            .replace(start as usize, &entries);
        Ok(())
    }
}
