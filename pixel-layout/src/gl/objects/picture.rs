//! A picture that WebGL uploads.

use crate::RawImageRef;

/// A canvas, a decoded image or a video frame, for [`upload_picture`](crate::gl::PixelState::upload_picture).
///
/// It is one image of any colour layout, such as RGBA8 or BGRA8, whose row 0 is the top row.
#[doc(alias("TexImageSource", "ImageData", "canvas"))]
#[derive(Clone, Copy, Debug)]
pub struct Picture<'a> {
    pub(in crate::gl) view: RawImageRef<'a>,
    pub(in crate::gl) is_premultiplied: bool,
}

impl<'a> Picture<'a> {
    /// A picture whose colour is not multiplied by alpha, as in an `ImageData`.
    #[must_use]
    pub fn straight(view: impl Into<RawImageRef<'a>>) -> Self {
        Self {
            view: view.into(),
            is_premultiplied: false,
        }
    }

    /// A picture whose colour is multiplied by alpha, as in most canvases. An upload divides it
    /// again, unless `UNPACK_PREMULTIPLY_ALPHA_WEBGL` is on.
    #[must_use]
    pub fn premultiplied(view: impl Into<RawImageRef<'a>>) -> Self {
        Self {
            view: view.into(),
            is_premultiplied: true,
        }
    }
}
