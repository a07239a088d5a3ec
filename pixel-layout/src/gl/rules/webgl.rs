//! Where WebGL is stricter than OpenGL ES, and what its storage modes do to an upload.

use crate::gl::objects::texture::Texture;
use crate::gl::rules::client::Request;
use crate::gl::state::PixelState;
use crate::gl::tokens::*;
use crate::{Channel, Error, PixelStore, Profile, RawImageRef, Type};
use pixel_layout_core::error;

impl PixelState {
    /// The skips must select a window of the client's image, so that no rows or images overlap.
    #[inline]
    pub(in crate::gl) fn check_window(
        &self,
        store: &PixelStore,
        request: &Request,
    ) -> Result<(), Error> {
        if !self.is_webgl() {
            return Ok(());
        }
        let (skip, width) = (store.skip_pixels(), request.extent.width());
        let length = match (store.row_stride(), store.row_length()) {
            (0, 0) => width.into(),
            (0, length) => length.into(),
            (pitch, _) => pitch as u64 / u64::from(request.layout.bits_per_pixel() / 8),
        };
        if u64::from(skip) + u64::from(width) > length {
            return Err(error!(
                InvalidOperation,
                "in WebGL, {skip} skipped pixels and a width of {width} must fit the row length, which is {length}",
                skip = skip,
                width = width,
                length = length,
            ));
        }
        let (skip, height) = (store.skip_rows(), request.extent.height());
        let limit = image_height(store, height);
        if request.extent.dimensions() >= 3 && u64::from(skip) + u64::from(height) > limit.into() {
            return Err(error!(
                InvalidOperation,
                "in WebGL, {skip} skipped rows and a height of {height} must fit the image height, which is {limit}",
                skip = skip,
                height = height,
                limit = limit,
            ));
        }
        Ok(())
    }

    /// The pixels of an upload with their rows in the texture's order, and whether their colour is
    /// still to be multiplied by alpha.
    #[inline]
    pub(in crate::gl) fn upload_source<'a>(
        &self,
        request: &Request,
        data: &'a [u8],
    ) -> Result<(RawImageRef<'a>, bool), Error> {
        let view = self.unpack_view(request, data)?;
        if !self.is_webgl() {
            return Ok((view, false));
        }
        if self.lacks_array_of(request.ty) {
            return Err(error!(
                InvalidOperation,
                "WebGL takes FLOAT_32_UNSIGNED_INT_24_8_REV only from an unpack buffer, or without data"
            ));
        }
        let (flip, premultiply) = (self.unpack.invert, self.unpack.premultiply);
        let has_buffer = self.unpack.buffer != 0;
        if (flip || premultiply) && (has_buffer || request.extent.dimensions() >= 3) {
            return Err(error!(
                InvalidOperation, "WebGL does not {act} an upload {place}",
                act = flip => (|flip| ["premultiply", "flip"][flip as usize]),
                place = has_buffer => (|has| ["of three dimensions", "from an unpack buffer"][has as usize]),
            ));
        }
        let has_alpha = view.layout.field(Channel::Alpha).is_some();
        Ok((
            if flip { view.flipped() } else { view },
            premultiply && has_alpha && view.layout.fields().len() > 1,
        ))
    }

    #[inline]
    pub(in crate::gl) fn check_sub_image_type(
        &self,
        texture: &Texture<'_>,
        ty: Type,
    ) -> Result<(), Error> {
        if self.lacks_array_of(ty) {
            Err(error!(
                InvalidEnum,
                "WebGL takes a sub-image of FLOAT_32_UNSIGNED_INT_24_8_REV only from an unpack buffer"
            ))
        } else if self.profile == Profile::WebGl1 && ty != texture.ty {
            Err(error!(
                InvalidOperation, "WebGL 1 takes a sub-image only in the texture's type, {own}, not {ty}",
                own = texture.ty.to_gl() => Token, ty = ty.to_gl() => Token,
            ))
        } else {
            Ok(())
        }
    }

    /// Tokens that only uploads take are unknown to a read.
    #[inline]
    pub(in crate::gl) fn check_read_tokens(&self, format: u32, ty: u32) -> Result<(), Error> {
        match (format, ty) {
            _ if !self.is_webgl() => Ok(()),
            (token @ (LUMINANCE | LUMINANCE_ALPHA | DEPTH_COMPONENT | DEPTH_STENCIL), _)
            | (_, token @ (UNSIGNED_INT_24_8 | FLOAT_32_UNSIGNED_INT_24_8_REV)) => {
                Err(self.unknown(token))
            }
            _ => Ok(()),
        }
    }

    /// No typed array holds a float beside an integer.
    #[inline]
    fn lacks_array_of(&self, ty: Type) -> bool {
        self.is_webgl() && ty == Type::Float32UnsignedInt248Rev && self.unpack.buffer == 0
    }
}

/// The rows from one image of `height` rows to the next.
#[inline]
pub(in crate::gl) fn image_height(store: &PixelStore, height: u32) -> u32 {
    match store.image_height() {
        0 => height,
        rows => rows,
    }
}
