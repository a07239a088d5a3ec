//! glTexImage, glCopyTexImage, their sub-image forms, and glGetTexImage.

use crate::gl::objects::framebuffer::{Framebuffer, Part};
use crate::gl::objects::texture::{Texture, fill_other_channels, has_channels, kept_channels};
use crate::gl::rules::client::{Request, checked_extent};
use crate::gl::rules::es_copy::check_es_copy;
use crate::gl::rules::integer_alpha::premultiply_integers;
use crate::gl::rules::internal_format::es_types;
use crate::gl::rules::number_kind::has_field;
use crate::gl::rules::path::{Path, check_classes};
use crate::gl::rules::tight::zeroed;
use crate::gl::state::{Api, PixelState, profile_at};
use crate::gl::tokens::*;
use crate::placement::{AxisMap, Piece};
use crate::{Class, Encoding, Error, Extent, PixelStore, Position, RawImage, RawImageRef, Type};
use pixel_layout_core::error;

/// The box of a texture that a call writes: all of it, or from some offsets on.
type Offsets<'a> = Option<&'a [i32]>;

/// Writes the calls of one number of dimensions.
macro_rules! upload_calls {
    ($($api:ident $image:ident $image_name:literal, $sub_image:ident $sub_image_name:literal: $($offset:ident $size:ident),+;)*) => {$(
        /// Unpacks `data` into the whole texture, through the transfer stages.
        ///
        /// # Errors
        ///
        /// `INVALID_OPERATION` if the size is not the view's, if `format` and the internal format
        /// hold different kinds of data, or if OpenGL ES does not list the two with `ty`.
        /// In WebGL also for flipping or premultiplying in three dimensions or from an unpack
        /// buffer, and for `FLOAT_32_UNSIGNED_INT_24_8_REV` without such a buffer.
        #[doc(alias = $image_name)]
        #[inline]
        pub fn $image(&mut self, texture: &mut Texture<'_>, $($size: i32,)+ format: u32, ty: u32, data: &[u8]) -> Result<(), Error> {
            self.enter(Api::$api)?;
            self.upload(texture, None, self.request([$($size),+], format, ty)?, data)
        }

        #[doc = concat!("[`", stringify!($image), "`](Self::", stringify!($image), ") for a part of the texture.")]
        ///
        /// # Errors
        ///
        /// The same, but `INVALID_VALUE` if the part does not lie in the view. In WebGL 1,
        /// `INVALID_OPERATION` unless `ty` is [the texture's](Texture::with_type). In WebGL 2,
        /// `FLOAT_32_UNSIGNED_INT_24_8_REV` without an unpack buffer is `INVALID_ENUM`.
        #[doc(alias = $sub_image_name)]
        #[inline]
        pub fn $sub_image(&mut self, texture: &mut Texture<'_>, $($offset: i32,)+ $($size: i32,)+ format: u32, ty: u32, data: &[u8]) -> Result<(), Error> {
            self.enter(Api::$api)?;
            self.upload(texture, Some(&[$($offset),+]), self.request([$($size),+], format, ty)?, data)
        }
    )*};
}

/// Writes the calls that copy from a frame.
macro_rules! copy_calls {
    ($($(#[doc = $doc:literal])* $api:ident $call:ident $name:literal: $(at [$($offset:ident),+])? size [$($size:ident),+];)*) => {$(
        $(#[doc = $doc])*
        ///
        /// Pixels pass the transfer stages. The internal format decides which buffer is read, and
        /// texels of pixels outside the frame stay as they are. WebGL sets them to zero in a call
        /// that defines the whole texture.
        ///
        /// # Errors
        ///
        /// Those of the size, as in an upload. `INVALID_ENUM` if the whole texture is to get an
        /// internal format of 1 to 4, or one that the profile lacks. `INVALID_OPERATION` if the
        /// frame is multisampled or lacks the buffer, or if only one side is integer colour. In
        /// OpenGL ES also if the texture has a channel that the colour buffer lacks, or another kind
        /// of number, and in ES 3.0 for another sRGB mark or other field widths.
        #[doc(alias = $name)]
        #[inline]
        pub fn $call(&mut self, frame: &Framebuffer<'_>, texture: &mut Texture<'_>, $($($offset: i32,)+)? x: i32, y: i32, $($size: i32),+) -> Result<(), Error> {
            self.enter(Api::$api)?;
            self.copy_to_texture(frame, texture, None$(.or(Some(&[$($offset),+][..])))?, [x, y], checked_extent([$($size),+])?)
        }
    )*};
}

impl PixelState {
    upload_calls! {
        Core tex_image_1d "glTexImage1D", tex_sub_image_1d "glTexSubImage1D": xoffset width;
        Es2 tex_image_2d "glTexImage2D", tex_sub_image_2d "glTexSubImage2D": xoffset width, yoffset height;
        Es3 tex_image_3d "glTexImage3D", tex_sub_image_3d "glTexSubImage3D": xoffset width, yoffset height, zoffset depth;
        Compatibility tex_image_4d "glTexImage4DSGIS", tex_sub_image_4d "glTexSubImage4DSGIS":
            xoffset width, yoffset height, zoffset depth, woffset size4d;
    }

    copy_calls! {
        /// Copies a row of the frame into the whole texture.
        Core copy_tex_image_1d "glCopyTexImage1D": size [width];
        /// Copies a rectangle of the frame into the whole texture.
        Es2 copy_tex_image_2d "glCopyTexImage2D": size [width, height];
        /// Copies a row of the frame into a part of the texture.
        Core copy_tex_sub_image_1d "glCopyTexSubImage1D": at [xoffset] size [width];
        /// Copies a rectangle of the frame into a part of the texture.
        Es2 copy_tex_sub_image_2d "glCopyTexSubImage2D": at [xoffset, yoffset] size [width, height];
        /// Copies a rectangle of the frame into a part of one image of the texture.
        Es3 copy_tex_sub_image_3d "glCopyTexSubImage3D": at [xoffset, yoffset, zoffset] size [width, height];
    }

    /// [`tex_image_2d`](Self::tex_image_2d), or its kin of `N` dimensions, for a null pointer: the
    /// texture becomes zeros. WebGL demands that, and OpenGL allows it. No storage mode counts.
    ///
    /// # Errors
    ///
    /// Those of the size, the pair and the internal format, as in an upload. `INVALID_OPERATION` if
    /// an unpack buffer is bound.
    #[doc(alias("glTexImage2D", "null"))]
    pub fn tex_image_without_data<const N: usize>(
        &self,
        texture: &mut Texture<'_>,
        size: [i32; N],
        format: u32,
        ty: u32,
    ) -> Result<(), Error> {
        self.enter(match N {
            1 => Api::Core,
            2 => Api::Es2,
            3 => Api::Es3,
            _ => Api::Compatibility,
        })?;
        let request = self.request(size, format, ty)?;
        self.check_upload_pair(texture, &request)?;
        self.check_no_unpack_buffer()?;
        place(texture.view().extent(), None, request.extent)?;
        clear(texture)?;
        texture.ty = request.ty;
        Ok(())
    }

    /// Packs the whole texture into `data`, with no transfer stage.
    ///
    /// Luminance and intensity come back as red, and red as luminance. Other channels that the
    /// internal format lacks read 0, and alpha 1.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` for `COLOR_INDEX`. `INVALID_OPERATION` if the texture does not hold the kind
    /// of data that `format` names.
    #[doc(alias("glGetTexImage", "glGetnTexImage"))]
    #[inline]
    pub fn get_tex_image(
        &self,
        texture: &Texture<'_>,
        format: u32,
        ty: u32,
        data: &mut [u8],
    ) -> Result<(), Error> {
        self.enter(Api::Core)?;
        if format == COLOR_INDEX {
            return Err(self.unknown(format));
        }
        let source = RawImage {
            layout: texture.kept_layout(),
            ..texture.view()
        };
        let request = Request {
            extent: source.extent(),
            ..self.request([0], format, ty)?
        };
        let class = request.layout.class();
        if class != texture.class
            && !(texture.class == Class::DepthStencil && class.meets(texture.class))
        {
            return Err(wrong_kind(texture, &request));
        }
        source.convert_through(&mut self.pack_view(&request, data)?, &self.transfer.plain())
    }

    #[inline]
    fn upload(
        &mut self,
        texture: &mut Texture<'_>,
        offsets: Offsets<'_>,
        request: Request,
        data: &[u8],
    ) -> Result<(), Error> {
        if offsets.is_some() {
            self.check_sub_image_type(texture, request.ty)?;
        }
        self.check_upload_pair(texture, &request)?;
        let (corner, extent) = self.written_box(texture, offsets, request.extent)?;
        let (mut source, premultiply) = self.upload_source(&request, data)?;
        let products;
        if premultiply && texture.class == Class::IntegerColor {
            products = premultiply_integers(source, request.layout)?;
            source = RawImageRef::from_bytes(
                &products,
                request.layout,
                request.extent,
                &PixelStore::TIGHT,
            )?;
        }
        let piece = Piece::whole(Part::of(texture.class).select(source));
        self.store_texels(texture, corner, extent, piece, premultiply)?;
        if offsets.is_none() {
            texture.ty = request.ty;
        }
        Ok(())
    }

    #[inline]
    fn check_upload_pair(&self, texture: &Texture<'_>, request: &Request) -> Result<(), Error> {
        self.check_internal_format(texture)?;
        let fits = match (request.layout.class(), texture.class) {
            (Class::Depth | Class::DepthStencil, Class::Depth | Class::DepthStencil)
            | (Class::ColorIndex, Class::Color) => true,
            (from, to) => from == to,
        };
        if !fits {
            return Err(wrong_kind(texture, request));
        }
        if !self.has(Api::Core) && !es_uploads(texture, request) {
            return Err(error!(
                InvalidOperation, "{profile} does not upload {format} and {ty} to {internal}",
                profile = self.profile => profile_at, format = request.format.to_gl() => Token,
                ty = request.ty.to_gl() => Token, internal = texture.internal_format => Token,
            ));
        }
        Ok(())
    }

    #[inline]
    fn copy_to_texture(
        &mut self,
        frame: &Framebuffer<'_>,
        texture: &mut Texture<'_>,
        offsets: Offsets<'_>,
        from: [i32; 2],
        extent: Extent,
    ) -> Result<(), Error> {
        let known = self.check_internal_format(texture);
        // To glCopyTexImage the internal format is a token, and never a count of channels.
        if offsets.is_none() && (known.is_err() || texture.internal_format <= 4) {
            return Err(self.unknown(texture.internal_format));
        }
        known?;
        let (corner, written) = self.written_box(texture, offsets, extent)?;
        let passes = frame.passes(Part::of(texture.class));
        for &part in passes {
            let buffer = frame.source(part)?.layout;
            check_classes(&buffer, &texture.view().layout)?;
            if !self.has(Api::Core) {
                check_es_copy(self.profile, &buffer, texture)?;
            }
        }
        for &part in passes {
            let piece = Piece::clipped(frame.source(part)?, from, extent)?;
            if self.is_webgl() && offsets.is_none() && piece.view.extent().size != extent.size {
                clear(texture)?;
            }
            self.store_texels(texture, corner, written, piece, false)?;
        }
        if offsets.is_none() {
            texture.ty = Type::UnsignedByte;
        }
        Ok(())
    }

    /// The corner and the size of the box that an image of `extent` fills after the stages.
    #[inline]
    fn written_box(
        &self,
        texture: &Texture<'_>,
        offsets: Offsets<'_>,
        extent: Extent,
    ) -> Result<(Position, Extent), Error> {
        let mut result = self.result_extent(extent, texture.class);
        // An image that a filter reduces to nothing is no error, wherever it was to go.
        if result.is_empty() && !extent.is_empty() {
            result.size = [0; 4];
            return Ok((Position::default(), result));
        }
        Ok((place(texture.view().extent(), offsets, result)?, result))
    }

    /// Writes a piece of the box of `extent` at `corner`.
    #[inline]
    fn store_texels(
        &mut self,
        texture: &mut Texture<'_>,
        corner: Position,
        extent: Extent,
        piece: Piece<'_>,
        premultiply: bool,
    ) -> Result<(), Error> {
        let (base, kept) = (texture.base, texture.kept_layout());
        let mut texels = texture.view.write()?.sub_image(corner, extent)?;
        // Float and signed textures keep what lies outside [0, 1].
        let path = Path::inward(
            !has_field(&kept, |encoding| {
                !matches!(encoding, Encoding::Unorm | Encoding::Inverted)
            }),
            AxisMap::IN_PLACE,
            extent.dimensions(),
        );
        let written = self.move_pixels(
            piece,
            RawImage {
                layout: kept,
                ..texels.view_mut()
            },
            Path {
                premultiply,
                ..path
            },
        )?;
        if written.is_empty() {
            return Ok(());
        }
        fill_other_channels(texels.sub_image(Position(piece.at), written)?, base)
    }

    #[inline]
    fn check_internal_format(&self, texture: &Texture<'_>) -> Result<(), Error> {
        let format = texture.internal_format;
        let known = if self.has(Api::Core) {
            self.has(Api::Compatibility)
                || format > 4
                    && !matches!(
                        texture.base,
                        ALPHA | LUMINANCE | LUMINANCE_ALPHA | INTENSITY
                    )
        } else {
            !es_types(format).is_empty() && (self.has(Api::Es3) || format == texture.base)
        };
        if known {
            return Ok(());
        }
        Err(error!(
            InvalidValue, "{profile} has no internal format {format}",
            profile = self.profile => profile_at, format = format => Token,
        ))
    }
}

/// Sets the channels that the internal format keeps to zero.
#[inline]
fn clear(texture: &mut Texture<'_>) -> Result<(), Error> {
    let (base, kept, extent) = (texture.base, texture.kept_layout(), texture.view().extent());
    // Rows a byte apart share their zeros.
    let store = PixelStore::TIGHT.with_row_stride(1);
    let bytes = zeroed(store.geometry(kept, extent)?.required_len())?;
    let zeros =
        Part::of(texture.class).select(RawImageRef::from_bytes(&bytes, kept, extent, &store)?);
    let mut texels = texture.view.write()?;
    zeros.convert_into(&mut RawImage {
        layout: kept,
        ..texels.view_mut()
    })?;
    fill_other_channels(texels, base)
}

/// OpenGL ES converts only between types, and only between some.
#[inline]
fn es_uploads(texture: &Texture<'_>, request: &Request) -> bool {
    let is_grey = |format| matches!(format, LUMINANCE | LUMINANCE_ALPHA);
    request.layout.class() == texture.class
        && is_grey(request.format.to_gl()) == is_grey(texture.base)
        && has_channels(&request.layout, texture.base)
        && (kept_channels(texture.base).is_empty()
            || request.layout.fields().len() == kept_channels(texture.base).len())
        && es_types(texture.internal_format).contains(&request.ty.to_gl())
}

#[inline]
fn wrong_kind(texture: &Texture<'_>, request: &Request) -> Error {
    error!(
        ClassMismatch, "{format} and the internal format {internal} hold different kinds of data",
        format = request.format.to_gl() => Token, internal = texture.internal_format => Token,
    )
}

/// The corner of the box of `extent` that a call writes in a texture of `size`.
#[inline]
pub(in crate::gl) fn place(
    size: Extent,
    offsets: Offsets<'_>,
    extent: Extent,
) -> Result<Position, Error> {
    let Some(offsets) = offsets else {
        return if extent.size == size.size {
            Ok(Position::default())
        } else {
            Err(error!(
                SizeMismatch, "the call makes a texture of {extent} pixels, but its view has {size}",
                extent = extent.pack() => Extent::unpack, size = size.pack() => Extent::unpack,
            ))
        };
    };
    let mut corner = Position::default();
    for axis in 0..4 {
        let start = i64::from(offsets.get(axis).copied().unwrap_or(0));
        let end = start + i64::from(extent.size[axis]);
        if start < 0 || end > size.size[axis].into() {
            return Err(error!(
                InvalidValue, "{start}..{end} along {axis} does not lie in a texture of {size} pixels",
                start = start, end = end, axis = axis => (|axis| ["x", "y", "z", "w"][axis as usize]),
                size = size.pack() => Extent::unpack,
            ));
        }
        corner.0[axis] = start as u32;
    }
    Ok(corner)
}
