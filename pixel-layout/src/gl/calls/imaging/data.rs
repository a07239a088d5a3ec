//! How tables and filters come in from client memory or a frame, and go back out.

use crate::gl::objects::framebuffer::Part;
use crate::gl::rules::client::Request;
use crate::gl::rules::internal_format::base_format;
use crate::gl::{self, Framebuffer, PixelState};
use crate::imaging::Channels;
use crate::imaging::matrix::ScaleAndBias;
use crate::imaging::steps::FLOATS;
use crate::placement::{AxisMap, Piece, paint};
use crate::plan::check_classes;
use crate::{Class, Error, Extent, PixelLayout, PixelStore, RawImageMut, RawImageRef, Type};
use alloc::{vec, vec::Vec};
use pixel_layout_core::error;

/// Where a call takes its entries from.
pub(super) enum Source<'a, 'f> {
    Client {
        format: u32,
        ty: u32,
        data: &'a [u8],
    },
    Frame {
        frame: &'a Framebuffer<'f>,
        corner: [i32; 2],
    },
}

/// The first `N` of a call's values.
pub(super) fn first_values<T: Copy, const N: usize>(params: &[T]) -> Result<[T; N], Error> {
    params.first_chunk().copied().ok_or(error!(
        BufferTooSmall,
        "the parameter has {needed} values, got {len}",
        needed = N,
        len = params.len(),
    ))
}

impl PixelState {
    pub(super) fn channels_of(&self, internal_format: u32) -> Result<Channels, Error> {
        Ok(match base_format(internal_format) {
            Some((gl::ALPHA, Class::Color)) => Channels::Alpha,
            Some((gl::LUMINANCE, Class::Color)) => Channels::Luminance,
            Some((gl::LUMINANCE_ALPHA, Class::Color)) => Channels::LuminanceAlpha,
            Some((gl::INTENSITY, Class::Color)) => Channels::Intensity,
            Some((gl::RGB, Class::Color)) => Channels::Rgb,
            Some((gl::RGBA, Class::Color)) => Channels::Rgba,
            _ => return Err(self.unknown(internal_format)),
        })
    }

    /// The image of `extent` in a pair, which must be one of colour.
    pub(super) fn color_request(
        &self,
        extent: Extent,
        format: u32,
        ty: u32,
    ) -> Result<Request, Error> {
        if !PixelLayout::from_gl(format.try_into()?, Type::Float)
            .is_ok_and(|layout| layout.class() == Class::Color)
        {
            return Err(self.unknown(format));
        }
        Ok(Request {
            extent,
            ..self.request([0], format, ty)?
        })
    }

    /// The entries of an image whose size was checked against its limit. Pixels outside a frame
    /// read as zeros.
    pub(super) fn load(
        &self,
        source: &Source<'_, '_>,
        extent: Extent,
        factors: &ScaleAndBias,
    ) -> Result<Vec<[f32; 4]>, Error> {
        let piece = match *source {
            Source::Client { format, ty, data } => {
                Piece::whole(self.unpack_view(&self.color_request(extent, format, ty)?, data)?)
            }
            Source::Frame { frame, corner } => {
                Piece::clipped(frame.source(Part::Color)?, corner, extent)?
            }
        };
        let stages = self.transfer.plain();
        check_classes(&piece.view.layout, &FLOATS, &stages)?;
        let mut entries = vec![[0.0; 4]; extent.pixels() as usize];
        let target = RawImageMut::from_bytes(
            bytemuck::cast_slice_mut(&mut entries),
            FLOATS,
            extent,
            &PixelStore::TIGHT,
        )?;
        paint(piece, target, AxisMap::IN_PLACE, stages)?;
        Ok(entries.into_iter().map(|entry| factors.of(entry)).collect())
    }

    /// The place in `data` for an image of `extent` in a pair of colour.
    pub(super) fn color_target<'a>(
        &self,
        extent: impl Into<Extent>,
        format: u32,
        ty: u32,
        data: &'a mut [u8],
    ) -> Result<RawImageMut<'a>, Error> {
        self.pack_view(&self.color_request(extent.into(), format, ty)?, data)
    }

    /// Packs entries with no transfer stage.
    pub(super) fn pack_entries(
        &self,
        channels: Channels,
        entries: &[[f32; 4]],
        mut target: RawImageMut<'_>,
    ) -> Result<(), Error> {
        let entries: Vec<_> = entries
            .iter()
            .map(|&entry| channels.returned(entry))
            .collect();
        let source = RawImageRef::from_bytes(
            bytemuck::cast_slice(&entries),
            FLOATS,
            target.extent(),
            &PixelStore::TIGHT,
        )?;
        source.convert_through(&mut target, &self.transfer.plain())
    }
}
