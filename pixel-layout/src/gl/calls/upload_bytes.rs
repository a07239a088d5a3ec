//! The bytes of a WebGL upload, for a layer that hands them on to a driver.

use crate::gl::objects::picture::Picture;
use crate::gl::rules::client::Request;
use crate::gl::rules::integer_alpha::premultiply_integers;
use crate::gl::rules::tight::{tight_conversion, tight_len, zeroed};
use crate::gl::rules::webgl::image_height;
use crate::gl::state::{Api, PixelState};
use crate::gl::tokens::Token;
use crate::pixel::gl_layout;
use crate::transfer::Stages;
use crate::{
    Channel, Class, Error, Extent, Format, PixelLayout, PixelStore, RawImageMut, RawImageRef, Type,
};
use alloc::borrow::Cow;
use pixel_layout_core::{__private::class_name, error};

impl PixelState {
    /// The pixels that a WebGL upload of `size`, in two or three dimensions, takes from `data`:
    /// selected, flipped and premultiplied by the unpack modes, in rows that touch.
    ///
    /// They keep their format and type, and are borrowed if nothing has to change. A driver takes
    /// them with alignment 1, and all other modes at their defaults.
    ///
    /// ```
    /// use pixel_layout::{Profile, gl};
    ///
    /// let mut state = gl::PixelState::new().with_profile(Profile::WebGl1);
    /// state.pixel_store_i(gl::UNPACK_FLIP_Y_WEBGL, 1)?;
    /// let bytes = state.upload_bytes([1, 2], gl::RGB, gl::UNSIGNED_BYTE, &[1, 2, 3, 0, 4, 5, 6])?;
    /// assert_eq!(*bytes, [4, 5, 6, 1, 2, 3]);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`tex_image_2d`](Self::tex_image_2d) that need no texture. `INVALID_OPERATION` if
    /// the profile is not WebGL.
    #[inline]
    pub fn upload_bytes<'a, const N: usize>(
        &self,
        size: [i32; N],
        format: u32,
        ty: u32,
        data: &'a [u8],
    ) -> Result<Cow<'a, [u8]>, Error> {
        let request = self.webgl_request(size, format, ty)?;
        let (source, premultiply) = self.upload_source(&request, data)?;
        if premultiply && request.layout.class() == Class::IntegerColor {
            return Ok(premultiply_integers(source, request.layout)?.into());
        }
        let mut stages = self.transfer.plain();
        stages.modes.premultiply = premultiply;
        tight_bytes(source, request.layout, &stages)
    }

    /// [`upload_bytes`](Self::upload_bytes) from a picture, which is converted to `format` and `ty`.
    ///
    /// The picture is flipped first, and then the skips select `size` pixels of it. In three
    /// dimensions its rows are cut into images, `UNPACK_IMAGE_HEIGHT` apart. The alignment and the
    /// row length do not count. Luminance is red, and an integer format gets the normalised bytes.
    ///
    /// ```
    /// use pixel_layout::{Image, Profile, gl};
    ///
    /// let canvas = Image::filled((2, 1), [100_u8, 0, 0, 128]);
    /// let picture = gl::Picture::premultiplied(canvas.view());
    /// let state = gl::PixelState::new().with_profile(Profile::WebGl1);
    /// let bytes = state.upload_picture([2, 1], gl::LUMINANCE_ALPHA, gl::UNSIGNED_BYTE, picture)?;
    /// assert_eq!(*bytes, [199, 128, 199, 128]);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `INVALID_OPERATION` if the profile is not WebGL, an unpack buffer is bound, the picture is not
    /// one image of colour, or the selected pixels overlap or do not lie in it. WebGL makes no depth of a
    /// picture, no signed or wide integers, and no shared exponent.
    #[inline]
    pub fn upload_picture<'a, const N: usize>(
        &self,
        size: [i32; N],
        format: u32,
        ty: u32,
        picture: Picture<'a>,
    ) -> Result<Cow<'a, [u8]>, Error> {
        let request = self.webgl_request(size, format, ty)?;
        let layout = layout_for_picture(&request)?;
        self.check_no_unpack_buffer()?;
        let view = if self.unpack.invert {
            picture.view.flipped()
        } else {
            picture.view
        };
        let (store, extent) = (&self.unpack.store, request.extent);
        let (width, height, depth) = (extent.width(), extent.height(), extent.depth());
        let pitch = if N == 3 {
            image_height(store, height)
        } else {
            0
        };
        let rows = selected_rows(view, store, extent, pitch)?;

        let mut stages = self.transfer.plain();
        let has_alpha = view.layout.field(Channel::Alpha).is_some();
        stages.modes.premultiply =
            has_alpha && self.unpack.premultiply && !picture.is_premultiplied;
        stages.modes.unpremultiply =
            has_alpha && !self.unpack.premultiply && picture.is_premultiplied;
        if extent.is_empty() || depth == 1 || pitch == height {
            return tight_bytes(rows, layout, &stages);
        }
        let mut bytes = zeroed(tight_len(layout, extent)?)?;
        let mut target = RawImageMut::from_bytes(&mut bytes, layout, extent, &PixelStore::TIGHT)?;
        for z in 0..depth {
            let image = rows.sub_image((0, z * pitch), (width, height))?;
            image.convert_through(&mut target.view_mut().slice(z)?, &stages)?;
        }
        Ok(bytes.into())
    }

    fn webgl_request<const N: usize>(
        &self,
        size: [i32; N],
        format: u32,
        ty: u32,
    ) -> Result<Request, Error> {
        const { assert!(N == 2 || N == 3, "WebGL uploads two or three dimensions") };
        self.enter(if N == 2 { Api::Es2 } else { Api::Es3 })?;
        if !self.is_webgl() {
            return Err(self.lacks_call());
        }
        self.request(size, format, ty)
    }
}

/// The layout that a picture is converted to, for the pairs that WebGL makes of one.
#[inline]
fn layout_for_picture(request: &Request) -> Result<PixelLayout, Error> {
    use Format::{Red, RedInteger, Rg, RgInteger, Rgb, RgbInteger, Rgba, RgbaInteger};
    let format = match (request.format, request.ty) {
        (RedInteger, Type::UnsignedByte) => Red,
        (RgInteger, Type::UnsignedByte) => Rg,
        (RgbInteger, Type::UnsignedByte) => Rgb,
        (RgbaInteger, Type::UnsignedByte) => Rgba,
        (format, ty)
            if request.layout.class() == Class::Color
                && !matches!(ty, Type::Byte | Type::UnsignedInt5999Rev) =>
        {
            format
        }
        (format, ty) => {
            return Err(error!(
                InvalidOperation, "WebGL does not convert a picture to {format} and {ty}",
                format = format.to_gl() => Token, ty = ty.to_gl() => Token,
            ));
        }
    };
    Ok(gl_layout(format, request.ty))
}

/// The rectangle of a picture from the first selected row to the last, for images `pitch` rows apart.
#[inline]
fn selected_rows<'a>(
    picture: RawImageRef<'a>,
    store: &PixelStore,
    extent: Extent,
    pitch: u32,
) -> Result<RawImageRef<'a>, Error> {
    let (size, class) = (picture.extent(), picture.layout.class());
    if class != Class::Color || size.depth() != 1 || size.volumes() != 1 {
        return Err(error!(
            InvalidOperation, "a picture is one image of colour, not {size} pixels of {class}",
            size = size.pack() => Extent::unpack, class = class => class_name,
        ));
    }
    if extent.depth() > 1 && pitch < extent.height() {
        return Err(error!(
            InvalidOperation,
            "images of {height} rows would overlap, as the image height is {pitch}",
            height = extent.height(),
            pitch = pitch,
        ));
    }
    let (left, pitch) = (store.skip_pixels(), u128::from(pitch));
    let right = u64::from(left) + u64::from(extent.width());
    let top = u128::from(store.skip_images()) * pitch + u128::from(store.skip_rows());
    let rows = match extent.depth() {
        0 => 0,
        depth => u128::from(depth - 1) * pitch + u128::from(extent.height()),
    };
    if right > size.width().into() || top + rows > size.height().into() {
        return Err(error!(
            InvalidOperation, "the upload and its skips need {right} × {bottom} pixels, but the picture has {size}",
            right = right, bottom = top + rows, size = size.pack() => Extent::unpack,
        ));
    }
    picture.sub_image((left, top as u32), (extent.width(), rows as u32))
}

/// The pixels of `source` in `layout` and in rows that touch, borrowed if they lie so already.
#[inline]
fn tight_bytes<'a>(
    source: RawImageRef<'a>,
    layout: PixelLayout,
    stages: &Stages<'_>,
) -> Result<Cow<'a, [u8]>, Error> {
    let extent = source.extent();
    let (span, len) = (source.grid.span(), tight_len(layout, extent)?);
    let is_tight = span.len() == len && !(source.is_flipped() && extent.height() > 1);
    let changes = stages.modes.premultiply
        || stages.modes.unpremultiply
        || !source.layout.same_bytes_as(&layout);
    if is_tight && !changes {
        return Ok(source.storage[span].into());
    }
    Ok(tight_conversion(&source, layout, stages)?.into())
}
