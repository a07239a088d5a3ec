//! glGet.

use crate::gl::calls::answer::Answer;
use crate::gl::calls::read::preferred_read_pair;
use crate::gl::calls::store::CLIENT_STACK_LIMIT;
use crate::gl::objects::framebuffer::{Framebuffer, Part};
use crate::gl::state::{Api, PixelState};
use crate::gl::tokens::*;

use crate::{Class, Error, Transfer};
use pixel_layout_core::error;

impl PixelState {
    /// Writes a parameter's values to the start of `params`, rounded to nearest.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` for a parameter that is not pixel state. Those of a frame, such as
    /// `INDEX_MODE`, come from [`get_framebuffer_parameter_iv`](Self::get_framebuffer_parameter_iv).
    #[doc(alias = "glGetIntegerv")]
    #[inline]
    pub fn get_integer_v(&self, pname: u32, params: &mut [i32]) -> Result<(), Error> {
        self.query(pname)?.write_integers(params)
    }

    /// [`get_integer_v`](Self::get_integer_v) as floats.
    ///
    /// # Errors
    ///
    /// As [`get_integer_v`](Self::get_integer_v).
    #[doc(alias = "glGetFloatv")]
    #[inline]
    pub fn get_float_v(&self, pname: u32, params: &mut [f32]) -> Result<(), Error> {
        self.query(pname)?.write_floats(params)
    }

    /// [`get_integer_v`](Self::get_integer_v) as doubles, which hold every value exactly.
    ///
    /// # Errors
    ///
    /// As [`get_integer_v`](Self::get_integer_v).
    #[doc(alias = "glGetDoublev")]
    #[inline]
    pub fn get_double_v(&self, pname: u32, params: &mut [f64]) -> Result<(), Error> {
        self.query(pname)?.write(params, |value| value)
    }

    /// [`get_integer_v`](Self::get_integer_v) as booleans: any value but 0 is true.
    ///
    /// # Errors
    ///
    /// As [`get_integer_v`](Self::get_integer_v).
    #[doc(alias = "glGetBooleanv")]
    #[inline]
    pub fn get_boolean_v(&self, pname: u32, params: &mut [bool]) -> Result<(), Error> {
        self.query(pname)?.write(params, |value| value != 0.0)
    }

    /// The parameters that depend on the frame: `INDEX_MODE`, `RGBA_MODE`, `SAMPLES`,
    /// `SAMPLE_BUFFERS`, `IMPLEMENTATION_COLOR_READ_FORMAT` and `IMPLEMENTATION_COLOR_READ_TYPE`.
    ///
    /// # Errors
    ///
    /// `INVALID_OPERATION` for the last two, if the frame has no colour buffer to read.
    #[doc(alias("glGetFramebufferParameteriv", "INDEX_MODE"))]
    #[inline]
    pub fn get_framebuffer_parameter_iv(
        &self,
        frame: &Framebuffer<'_>,
        pname: u32,
        params: &mut [i32],
    ) -> Result<(), Error> {
        self.enter(Api::Es2)?;
        let index_mode = frame
            .color()
            .is_some_and(|color| color.layout().class() == Class::ColorIndex);
        let pair = || {
            frame
                .source(Part::Color)
                .map(|color| preferred_read_pair(self.profile, &color.layout()))
        };
        let value = match pname {
            INDEX_MODE if self.has(Api::Compatibility) => index_mode.into(),
            RGBA_MODE if self.has(Api::Compatibility) => (!index_mode).into(),
            SAMPLES => frame.samples,
            SAMPLE_BUFFERS => frame.samples.min(1),
            IMPLEMENTATION_COLOR_READ_FORMAT => pair()?.0.to_gl(),
            IMPLEMENTATION_COLOR_READ_TYPE => pair()?.1.to_gl(),
            _ => return Err(self.unknown(pname)),
        };
        Answer::one(value).write_integers(params)
    }

    #[inline]
    fn query(&self, pname: u32) -> Result<Answer, Error> {
        self.enter(Api::Es2)?;
        let answer = match pname {
            INDEX_MODE
            | RGBA_MODE
            | SAMPLES
            | SAMPLE_BUFFERS
            | IMPLEMENTATION_COLOR_READ_FORMAT
            | IMPLEMENTATION_COLOR_READ_TYPE => {
                return Err(error!(
                    InvalidEnum, "{pname} depends on the frame; ask get_framebuffer_parameter_iv",
                    pname = pname => Token,
                ));
            }
            PIXEL_PACK_BUFFER_BINDING if self.has(Api::Es3) => {
                Some(self.pack.buffer.cast_signed().into())
            }
            PIXEL_UNPACK_BUFFER_BINDING if self.has(Api::Es3) => {
                Some(self.unpack.buffer.cast_signed().into())
            }
            CLAMP_READ_COLOR if self.has(Api::Core) => Some(self.transfer.clamp_read.into()),
            _ => self.store_mode(pname).map(f64::from),
        };
        answer
            .map(Answer::one)
            .or_else(|| self.query_compatibility(pname))
            .ok_or_else(|| self.unknown(pname))
    }

    #[inline]
    fn query_compatibility(&self, pname: u32) -> Option<Answer> {
        if !self.has(Api::Compatibility) {
            return None;
        }
        #[cfg(feature = "imaging")]
        if let Some(answer) = self
            .imaging
            .as_ref()
            .and_then(|imaging| imaging.query(pname))
        {
            return Some(answer);
        }
        Some(match pname {
            PACK_CMYK_HINT_EXT => Answer::one(self.pack.cmyk_hint),
            UNPACK_CMYK_HINT_EXT => Answer::one(self.unpack.cmyk_hint),
            CLIENT_ATTRIB_STACK_DEPTH => Answer::one(self.client_stack.len() as u32),
            MAX_CLIENT_ATTRIB_STACK_DEPTH => Answer::one(CLIENT_STACK_LIMIT as u32),
            ZOOM_X => Answer::one(self.zoom[0]),
            ZOOM_Y => Answer::one(self.zoom[1]),
            CLAMP_FRAGMENT_COLOR => Answer::one(self.transfer.clamp_fragment),
            CURRENT_RASTER_COLOR => Answer::color(self.raster_color),
            CURRENT_RASTER_INDEX => Answer::one(self.raster_index),
            MAX_PIXEL_MAP_TABLE => Answer::one(Transfer::MAX_MAP_LEN as u32),
            PIXEL_MAP_I_TO_I_SIZE..=PIXEL_MAP_A_TO_A_SIZE => {
                Answer::one(self.transfer.maps.size(pname)? as u32)
            }
            _ => Answer::one(self.transfer.get(pname)?),
        })
    }
}
