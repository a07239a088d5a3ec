//! glReadPixels.

use crate::gl::objects::framebuffer::{Framebuffer, Part};
use crate::gl::rules::client::Request;
use crate::gl::rules::number_kind::{has_field, is_float, is_signed};
use crate::gl::rules::path::{Path, check_classes};
use crate::gl::state::transfer_modes::clamps;
use crate::gl::state::{Api, PixelState, profile_at};
use crate::gl::tokens::Token;
use crate::placement::{AxisMap, Piece};
use crate::{Channel, Class, Error, Format, Luminance, PixelLayout, Profile, Type};
use pixel_layout_core::error;

impl PixelState {
    /// Packs a rectangle of the frame into `data`, through the transfer stages.
    ///
    /// Luminance is the sum of red, green and blue. The bytes of pixels outside the frame stay as
    /// they are.
    ///
    /// # Errors
    ///
    /// `INVALID_OPERATION` if the frame is multisampled or lacks the buffer that `format` names, if
    /// only one of the two is integer colour, for `COLOR_INDEX` outside index mode, and in OpenGL ES
    /// for a pair that is neither the buffer's fixed one nor `IMPLEMENTATION_COLOR_READ_FORMAT` and
    /// its type. In WebGL, luminance, depth and the depth-stencil types are `INVALID_ENUM`.
    #[doc(alias("glReadPixels", "glReadnPixels"))]
    #[inline]
    pub fn read_pixels(
        &mut self,
        frame: &Framebuffer<'_>,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        format: u32,
        ty: u32,
        data: &mut [u8],
    ) -> Result<(), Error> {
        self.enter(Api::Es2)?;
        self.check_read_tokens(format, ty)?;
        let request = self.request([width, height], format, ty)?;
        let passes = frame.passes(Part::of(request.layout.class()));
        for &part in passes {
            let buffer = frame.source(part)?.layout;
            check_classes(&buffer, &request.layout)?;
            self.check_read_pair(&buffer, &request)?;
        }
        let extent = self.result_extent(request.extent, request.layout.class());
        let mut target = self.pack_view(&Request { extent, ..request }, data)?;
        for &part in passes {
            let buffer = frame.source(part)?;
            let clamp = clamps(self.transfer.clamp_read, &buffer.layout);
            let path = Path {
                clamp,
                // Only a signed normalised buffer gives negative values to a signed normalised type.
                clamp_result: clamp || is_snorm(&request.layout) && !is_snorm(&buffer.layout),
                premultiply: false,
                luminance: Luminance::Sum,
                axes: AxisMap::IN_PLACE,
                dimensions: 2,
            };
            self.move_pixels(
                Piece::clipped(buffer, [x, y], request.extent)?,
                target.view_mut(),
                path,
            )?;
        }
        Ok(())
    }

    #[inline]
    fn check_read_pair(&self, buffer: &PixelLayout, request: &Request) -> Result<(), Error> {
        if self.has(Api::Core) {
            return Ok(());
        }
        let asked = (request.format, request.ty);
        let is_rgb10_a2 = buffer
            .fields()
            .iter()
            .map(|field| field.bits())
            .eq([10, 10, 10, 2]);
        if Part::of(buffer.class()) == Part::Color
            && (asked == fixed_read_pair(self.profile, buffer)
                || asked == preferred_read_pair(self.profile, buffer)
                || asked == (Format::Rgba, Type::UnsignedInt2101010Rev) && is_rgb10_a2)
        {
            return Ok(());
        }
        Err(error!(
            InvalidOperation, "{profile} does not read this buffer as {format} and {ty}",
            profile = self.profile => profile_at, format = request.format.to_gl() => Token, ty = request.ty.to_gl() => Token,
        ))
    }
}

#[inline]
fn is_snorm(layout: &PixelLayout) -> bool {
    layout.class() != Class::IntegerColor && has_field(layout, is_signed)
}

/// The pair that OpenGL ES always takes for a colour buffer of this kind.
#[inline]
fn fixed_read_pair(profile: Profile, buffer: &PixelLayout) -> (Format, Type) {
    match buffer.class() {
        Class::IntegerColor if has_field(buffer, is_signed) => (Format::RgbaInteger, Type::Int),
        Class::IntegerColor => (Format::RgbaInteger, Type::UnsignedInt),
        Class::Color
            if has_field(buffer, is_float)
                && !matches!(profile, Profile::Es2 | Profile::WebGl1) =>
        {
            (Format::Rgba, Type::Float)
        }
        _ => (Format::Rgba, Type::UnsignedByte),
    }
}

/// The buffer's own pair, if the profile has it: reading it is a copy.
#[inline]
pub(in crate::gl) fn preferred_read_pair(profile: Profile, buffer: &PixelLayout) -> (Format, Type) {
    let own = buffer
        .to_gl()
        .filter(|_| buffer.field(Channel::Luminance).is_none());
    own.filter(|&(format, ty)| profile.check(format, ty).is_ok())
        .unwrap_or(fixed_read_pair(profile, buffer))
}
