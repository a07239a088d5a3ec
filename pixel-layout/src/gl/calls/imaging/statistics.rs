//! glHistogram, glMinmax and their kin.

use super::parameter_queries;
use crate::gl::PixelState;
use crate::gl::calls::answer::Answer;
use crate::gl::rules::client::checked_extent;
use crate::gl::state::imaging::{MinmaxState, Shape};
use crate::gl::tokens::*;
use crate::imaging::color_table::check_table_len;
use crate::imaging::{Channels, Histogram, Minmax};
use crate::{Channel, Class, Encoding, Error, Format, PixelLayout, PixelStore, RawImageRef, Type};
use alloc::vec::Vec;
use pixel_layout_core::__private::{new_field, new_layout};

/// The same bytes as plain numbers, with luminance as red.
fn as_counters(layout: &PixelLayout) -> PixelLayout {
    let fields = layout.fields().iter().map(|field| {
        let channel = match field.channel() {
            Channel::Luminance => Channel::Red,
            other => other,
        };
        let encoding = match field.encoding() {
            Encoding::Unorm => Encoding::Uint,
            Encoding::Snorm => Encoding::Sint,
            other => other,
        };
        new_field(channel, encoding, field.offset(), field.bits())
    });
    new_layout(
        layout.bits_per_pixel(),
        layout.word_bits(),
        &fields.collect::<Vec<_>>(),
    )
    .with_byte_order(layout.byte_order())
}

impl PixelState {
    /// Defines the histogram, with all counts 0. With `sink`, pixels go no further than it.
    /// `PROXY_HISTOGRAM` only records whether it would fit.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` for an internal format that is not colour, is intensity, or is 1 to 4.
    /// `INVALID_VALUE` unless `width` is 0 or a power of two. `TABLE_TOO_LARGE` past 65,536.
    #[doc(alias = "glHistogram")]
    pub fn histogram(
        &mut self,
        target: u32,
        width: i32,
        internal_format: u32,
        sink: bool,
    ) -> Result<(), Error> {
        self.imaging_target(target, &[HISTOGRAM, PROXY_HISTOGRAM])?;
        let channels = self.counted_channels(internal_format)?;
        let width = checked_extent([width])?.width() as usize;
        let state = &mut self.imaging_mut()?.histogram;
        if target == HISTOGRAM {
            state.histogram = Histogram::new(channels, width)?;
            (state.format, state.sink) = (internal_format, sink);
        } else {
            state.proxy = Shape {
                format: internal_format,
                channels,
                width,
            }
            .proxy(check_table_len(width))?;
        }
        Ok(())
    }

    /// Sets every count to 0.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` unless `target` is `HISTOGRAM`.
    #[doc(alias = "glResetHistogram")]
    pub fn reset_histogram(&mut self, target: u32) -> Result<(), Error> {
        self.imaging_target(target, &[HISTOGRAM])?;
        self.imaging_mut()?.histogram.histogram.reset();
        Ok(())
    }

    /// Packs the counts into `values` as plain numbers, clamped to the type's range. With `reset`,
    /// every count is then 0, returned or not.
    ///
    /// Luminance is red's count. Cyan, magenta and yellow are those of red, green and blue, and
    /// black is 0.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` for a target other than `HISTOGRAM`, or a format that is not colour.
    #[doc(alias = "glGetHistogram")]
    pub fn get_histogram(
        &mut self,
        target: u32,
        reset: bool,
        format: u32,
        ty: u32,
        values: &mut [u8],
    ) -> Result<(), Error> {
        self.imaging_target(target, &[HISTOGRAM])?;
        let Histogram { channels, counts } = &self.imaging()?.histogram.histogram;
        let mut packed = self.color_target(counts.len() as u32, format, ty, values)?;
        packed.layout = as_counters(&packed.layout);
        let is_cmyk = packed.layout.field(Channel::Black).is_some();
        let is_float = packed.layout.class() == Class::Color;
        let mut words = Vec::new();
        for &bin in counts {
            let [r, g, b, a] = channels.returned(bin).map(|count| {
                if is_float {
                    (count as f32).to_bits()
                } else {
                    count
                }
            });
            words.extend([r, g, b].into_iter().chain(is_cmyk.then_some(0)).chain([a]));
        }
        let layout = as_counters(&PixelLayout::from_gl(
            if is_cmyk { Format::Cmyka } else { Format::Rgba },
            if is_float {
                Type::Float
            } else {
                Type::UnsignedInt
            },
        )?);
        RawImageRef::from_bytes(
            bytemuck::cast_slice(&words),
            layout,
            packed.extent(),
            &PixelStore::TIGHT,
        )?
        .convert_into(&mut packed)?;
        if reset {
            self.reset_histogram(target)
        } else {
            Ok(())
        }
    }

    parameter_queries! {
        /// Gets the width, format, component sizes or sink of the histogram. Its proxy has no sink.
        get_histogram_parameter_iv "glGetHistogramParameteriv",
        get_histogram_parameter_fv "glGetHistogramParameterfv": histogram_parameter
    }

    /// Defines the minmax stage, and resets it. With `sink`, pixels go no further than it.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` for an internal format that is not colour, is intensity, or is 1 to 4.
    #[doc(alias = "glMinmax")]
    pub fn minmax(&mut self, target: u32, internal_format: u32, sink: bool) -> Result<(), Error> {
        self.imaging_target(target, &[MINMAX])?;
        let minmax = Minmax::new(self.counted_channels(internal_format)?);
        self.imaging_mut()?.minmax = MinmaxState {
            minmax,
            sink,
            format: internal_format,
        };
        Ok(())
    }

    /// Sets each minimum to the largest float, and each maximum to the most negative.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` unless `target` is `MINMAX`.
    #[doc(alias = "glResetMinmax")]
    pub fn reset_minmax(&mut self, target: u32) -> Result<(), Error> {
        self.imaging_target(target, &[MINMAX])?;
        self.imaging_mut()?.minmax.minmax.reset();
        Ok(())
    }

    /// Packs two pixels into `values`: the minimum and the maximum. With `reset`, every channel is
    /// then reset, returned or not.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` for a target other than `MINMAX`, or a format that is not colour.
    #[doc(alias = "glGetMinmax")]
    pub fn get_minmax(
        &mut self,
        target: u32,
        reset: bool,
        format: u32,
        ty: u32,
        values: &mut [u8],
    ) -> Result<(), Error> {
        self.imaging_target(target, &[MINMAX])?;
        let minmax = &self.imaging()?.minmax.minmax;
        self.pack_entries(
            minmax.channels,
            &[minmax.min(), minmax.max()],
            self.color_target(2, format, ty, values)?,
        )?;
        if reset {
            self.reset_minmax(target)
        } else {
            Ok(())
        }
    }

    parameter_queries! {
        /// Gets `MINMAX_FORMAT` or `MINMAX_SINK`.
        get_minmax_parameter_iv "glGetMinmaxParameteriv",
        get_minmax_parameter_fv "glGetMinmaxParameterfv": minmax_parameter
    }

    fn counted_channels(&self, internal_format: u32) -> Result<Channels, Error> {
        match self.channels_of(internal_format)? {
            channels if channels == Channels::Intensity || internal_format <= 4 => {
                Err(self.unknown(internal_format))
            }
            channels => Ok(channels),
        }
    }

    fn histogram_parameter(&self, target: u32, pname: u32) -> Result<Answer, Error> {
        let i = self.imaging_target(target, &[HISTOGRAM, PROXY_HISTOGRAM])?;
        let state = &self.imaging()?.histogram;
        let own = Shape {
            format: state.format,
            channels: state.histogram.channels,
            width: state.histogram.counts.len(),
        };
        let shape = [own, state.proxy][i];
        Ok(Answer::one(match pname {
            HISTOGRAM_WIDTH => shape.width as u32,
            HISTOGRAM_FORMAT => shape.format,
            HISTOGRAM_RED_SIZE..=HISTOGRAM_LUMINANCE_SIZE => shape.bits(pname - HISTOGRAM_RED_SIZE),
            HISTOGRAM_SINK if target == HISTOGRAM => state.sink.into(),
            _ => return Err(self.unknown(pname)),
        }))
    }

    fn minmax_parameter(&self, target: u32, pname: u32) -> Result<Answer, Error> {
        self.imaging_target(target, &[MINMAX])?;
        let state = &self.imaging()?.minmax;
        match pname {
            MINMAX_FORMAT => Ok(Answer::one(state.format)),
            MINMAX_SINK => Ok(Answer::one(state.sink)),
            _ => Err(self.unknown(pname)),
        }
    }
}
