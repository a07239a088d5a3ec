//! glDrawPixels and glCopyPixels.

use crate::formats::Rgba8;
use crate::gl::objects::framebuffer::{Framebuffer, Part};
use crate::gl::rules::client::checked_extent;
use crate::gl::rules::path::{Path, check_classes};
use crate::gl::rules::tight::tight_copy;
use crate::gl::state::transfer_modes::clamps;
use crate::gl::state::{Api, PixelState};
use crate::gl::tokens::*;
use crate::placement::{AxisMap, Piece};
use crate::{Class, Error, Extent, PixelFormat, PixelLayout, PixelStore, RawImageMut, RawImageRef};
use alloc::vec::Vec;
use pixel_layout_core::error;

impl PixelState {
    /// Draws `data` through the transfer stages and the zoom, with its first pixel's corner at the
    /// raster position `(x, y)`.
    ///
    /// Pixels replace what the frame holds; there is no test and no blending. Depth is drawn in the
    /// raster colour, if the colour buffer can be written. A position that is NaN or infinite is
    /// invalid, and draws nothing.
    ///
    /// # Errors
    ///
    /// `INVALID_OPERATION` for an integer format or colour buffer, for colour in index mode, and for
    /// depth or stencil without its buffer.
    #[doc(alias = "glDrawPixels")]
    pub fn draw_pixels(
        &mut self,
        frame: &mut Framebuffer<'_>,
        x: impl Into<f64>,
        y: impl Into<f64>,
        width: i32,
        height: i32,
        format: u32,
        ty: u32,
        data: &[u8],
    ) -> Result<(), Error> {
        self.enter(Api::Compatibility)?;
        let request = self.request([width, height], format, ty)?;
        let part = Part::of(request.layout.class());
        check_target(frame, part, &request.layout)?;
        let view = self.unpack_view(&request, data)?;
        let raster = [x.into(), y.into()];
        for &pass in frame.passes(part) {
            self.draw(frame, raster, part, pass, Piece::whole(pass.select(view)))?;
        }
        Ok(())
    }

    /// Draws a rectangle of the frame at the raster position, as [`draw_pixels`](Self::draw_pixels)
    /// does. `ty` is `COLOR`, `DEPTH`, `STENCIL` or `DEPTH_STENCIL`.
    ///
    /// All pixels are read before any is written, so the two places may overlap. Pixels outside the
    /// frame are not drawn.
    ///
    /// # Errors
    ///
    /// `INVALID_OPERATION` if the buffer is missing or holds integer colour, or the frame is
    /// multisampled.
    #[doc(alias = "glCopyPixels")]
    pub fn copy_pixels(
        &mut self,
        frame: &mut Framebuffer<'_>,
        raster_x: impl Into<f64>,
        raster_y: impl Into<f64>,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        ty: u32,
    ) -> Result<(), Error> {
        let (part, extent) = self.copy_request(width, height, ty)?;
        let mut copies = Vec::new();
        for &half in part.halves() {
            let Piece { view, at } = Piece::clipped(frame.source(half)?, [x, y], extent)?;
            copies.push((tight_copy(&view)?, view.layout, view.extent(), at));
        }
        let pieces = copies.iter().map(|(bytes, layout, extent, at)| {
            Ok(Piece {
                view: RawImageRef::from_bytes(bytes, *layout, *extent, &PixelStore::TIGHT)?,
                at: *at,
            })
        });
        self.draw_copy(frame, [raster_x.into(), raster_y.into()], part, pieces)
    }

    /// [`copy_pixels`](Self::copy_pixels) where the read framebuffer is not the draw framebuffer.
    ///
    /// # Errors
    ///
    /// As [`copy_pixels`](Self::copy_pixels), and `INVALID_OPERATION` for colour in index mode.
    pub fn copy_pixels_between(
        &mut self,
        read_frame: &Framebuffer<'_>,
        draw_frame: &mut Framebuffer<'_>,
        raster_x: impl Into<f64>,
        raster_y: impl Into<f64>,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        ty: u32,
    ) -> Result<(), Error> {
        let (part, extent) = self.copy_request(width, height, ty)?;
        let pieces = part
            .halves()
            .iter()
            .map(|&half| Piece::clipped(read_frame.source(half)?, [x, y], extent));
        self.draw_copy(draw_frame, [raster_x.into(), raster_y.into()], part, pieces)
    }

    #[inline]
    fn copy_request(&self, width: i32, height: i32, ty: u32) -> Result<(Part, Extent), Error> {
        self.enter(Api::Compatibility)?;
        let extent = checked_extent([width, height])?;
        let part = match ty {
            COLOR => Part::Color,
            DEPTH => Part::Depth,
            STENCIL => Part::Stencil,
            DEPTH_STENCIL => Part::DepthStencil,
            _ => return Err(self.unknown(ty)),
        };
        Ok((part, extent))
    }

    /// `pieces` has one for each half of `part`.
    fn draw_copy<'a>(
        &mut self,
        frame: &mut Framebuffer<'_>,
        raster: [f64; 2],
        part: Part,
        pieces: impl Iterator<Item = Result<Piece<'a>, Error>> + Clone,
    ) -> Result<(), Error> {
        let passes = part.halves().iter().zip(pieces);
        for (&half, piece) in passes.clone() {
            check_target(frame, half, &piece?.view.layout)?;
        }
        passes
            .into_iter()
            .try_for_each(|(&half, piece)| self.draw(frame, raster, part, half, piece?))
    }

    /// One pass of a call that draws `part`.
    #[inline]
    fn draw(
        &mut self,
        frame: &mut Framebuffer<'_>,
        raster: [f64; 2],
        part: Part,
        pass: Part,
        piece: Piece<'_>,
    ) -> Result<(), Error> {
        if !raster.iter().all(|coordinate| coordinate.is_finite()) {
            return Ok(());
        }
        let axes = [0, 1].map(|i| AxisMap::new(raster[i], self.zoom[i]));
        if part == Part::Depth
            && let Ok(Some(color)) = frame.target(Part::Color)
            && let Ok(mut brush) = self.raster_brush(color)
        {
            let [columns, rows] = [0, 1].map(|i| {
                axes[i].covered(piece.at[i], piece.view.extent().size[i], brush.size()[i])
            });
            rows.for_each(|y| brush.fill(columns.clone(), y));
        }
        let target = match frame.target(pass)? {
            Some(target) => target,
            // Colour passes the stages even if no buffer takes it, as they may count it.
            None => RawImageMut::from_bytes(&mut [], Rgba8::LAYOUT, 0, &PixelStore::TIGHT)?,
        };
        let path = Path::inward(
            clamps(self.transfer.clamp_fragment, &target.layout),
            axes,
            2,
        );
        self.move_pixels(piece, target, path).map(drop)
    }
}

/// Checks that the frame can take `part` from pixels of `source`.
#[inline]
fn check_target(
    frame: &mut Framebuffer<'_>,
    part: Part,
    source: &PixelLayout,
) -> Result<(), Error> {
    if source.class() == Class::IntegerColor {
        return Err(error!(
            InvalidOperation,
            "integer colour cannot be drawn or copied"
        ));
    }
    for &half in part.halves() {
        match frame.target(half)? {
            Some(target) => check_classes(source, &target.layout)?,
            None if half != Part::Color => return Err(half.missing()),
            None => {}
        }
    }
    Ok(())
}
