//! A texture level in the caller's memory.

use crate::Channel::{self, Alpha, Blue, Green, Luminance, Red};
use crate::gl::objects::framebuffer::Part;
use crate::gl::objects::view::{View, relabel};
use crate::gl::rules::internal_format::{base_format, uncompressed};
use crate::gl::tokens::*;
use crate::{Class, Error, PixelLayout, RawImage, RawImageMut, RawImageRef, Type};
use pixel_layout_core::{__private::class_name, error};

/// One level of a texture: a view of one to four dimensions, and its internal format.
///
/// It stands for the target, level and internal format of OpenGL's calls. A border is part of the
/// view. The internal format decides the channels, and the view's layout their precision. Channels
/// that only the view has are filled as a shader would sample them: `LUMINANCE` in an RGBA view is
/// `(L, L, L, 1)`. A generic compressed format, such as `COMPRESSED_RGB`, is kept uncompressed.
///
/// ```
/// use pixel_layout::{Image, gl};
///
/// let mut texels = Image::<[u8; 4]>::new((1, 1));
/// let mut texture = gl::Texture::new(texels.view_mut(), gl::LUMINANCE)?;
/// let mut state = gl::PixelState::new();
/// state.tex_image_2d(&mut texture, 1, 1, gl::RGB, gl::UNSIGNED_BYTE, &[10, 20, 30])?;
///
/// let mut back = [0; 4];
/// state.get_tex_image(&texture, gl::RGBA, gl::UNSIGNED_BYTE, &mut back)?;
/// assert_eq!((texels[(0, 0)], back), ([10, 10, 10, 255], [10, 0, 0, 255]));
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[derive(Debug)]
pub struct Texture<'a> {
    pub(in crate::gl) view: View<'a>,
    pub(in crate::gl) internal_format: u32,
    pub(in crate::gl) base: u32,
    pub(in crate::gl) class: Class,
    /// The type that defined it, which WebGL 1 asks of every later upload.
    pub(in crate::gl) ty: Type,
}

/// The colour channels that a base format keeps. Luminance and intensity keep red.
#[inline]
pub(in crate::gl) fn kept_channels(base: u32) -> &'static [Channel] {
    match base {
        ALPHA => &[Alpha],
        RED | LUMINANCE | INTENSITY => &[Red],
        LUMINANCE_ALPHA => &[Red, Alpha],
        RG => &[Red, Green],
        RGB => &[Red, Green, Blue],
        RGBA => &[Red, Green, Blue, Alpha],
        _ => &[],
    }
}

/// The channel of `layout` that holds a kept one.
#[inline]
pub(in crate::gl) fn holder(layout: &PixelLayout, kept: Channel) -> Channel {
    if kept == Red && layout.field(Luminance).is_some() {
        Luminance
    } else {
        kept
    }
}

#[inline]
pub(in crate::gl) fn has_channels(layout: &PixelLayout, base: u32) -> bool {
    kept_channels(base)
        .iter()
        .all(|&kept| layout.field(holder(layout, kept)).is_some())
}

impl<'a> Texture<'a> {
    /// A texture whose texels are `view`.
    ///
    /// # Errors
    ///
    /// `INVALID_VALUE` for an unknown internal format. `INVALID_OPERATION` if the view cannot hold
    /// its channels, or if its rows overlap.
    pub fn new(view: impl Into<View<'a>>, internal_format: u32) -> Result<Self, Error> {
        let Some((base, class)) = base_format(uncompressed(internal_format)) else {
            return Err(
                error!(InvalidValue, "{format} is no internal format", format = internal_format => Token),
            );
        };
        let view = view.into();
        let RawImage { layout, grid, .. } = view.read();
        let holds_half = layout.class() == Class::DepthStencil && class.meets(Class::DepthStencil);
        if !(layout.class() == class || holds_half) || !has_channels(&layout, base) {
            return Err(error!(
                ClassMismatch, "a view of {class} with {count} channels cannot hold the internal format {format}",
                class = layout.class() => class_name, count = layout.fields().len(), format = internal_format => Token,
            ));
        }
        if grid.overlaps() {
            return Err(error!(
                InvalidOperation,
                "the rows or images of a texture must not overlap"
            ));
        }
        Ok(Self {
            view,
            internal_format,
            base,
            class,
            ty: webgl1_type(&layout),
        })
    }

    /// Names the type that the texture was defined with, which WebGL 1 asks of `tex_sub_image_2d`.
    ///
    /// At first it is the view's: a packed type if the view has its field widths, and else
    /// `UNSIGNED_BYTE`. A call that defines the whole texture sets it too. So this is needed only
    /// to lend a texture again whose view is not of its type.
    ///
    /// # Errors
    ///
    /// `INVALID_ENUM` if `ty` is no type.
    #[inline]
    pub fn with_type(mut self, ty: u32) -> Result<Self, Error> {
        self.ty = ty.try_into()?;
        Ok(self)
    }

    /// The texels, to look at between calls.
    #[must_use]
    #[inline]
    pub fn view(&self) -> RawImageRef<'_> {
        self.view.read()
    }

    /// The layout of the kept channels alone, with luminance and intensity as red.
    #[inline]
    pub(in crate::gl) fn kept_layout(&self) -> PixelLayout {
        let layout = self.view().layout;
        if Part::of(self.class) != Part::Color {
            return layout;
        }
        let (kept, mut channels) = (kept_channels(self.base), [(Red, Red); 4]);
        for (pair, &channel) in channels.iter_mut().zip(kept) {
            *pair = (holder(&layout, channel), channel);
        }
        relabel(&layout, &channels[..kept.len()])
    }
}

#[inline]
fn webgl1_type(layout: &PixelLayout) -> Type {
    let has = |widths: &[u32]| {
        layout
            .fields()
            .iter()
            .map(|field| field.bits())
            .eq(widths.iter().copied())
    };
    if has(&[5, 6, 5]) {
        Type::UnsignedShort565
    } else if has(&[4, 4, 4, 4]) {
        Type::UnsignedShort4444
    } else if has(&[5, 5, 5, 1]) {
        Type::UnsignedShort5551
    } else {
        Type::UnsignedByte
    }
}

/// Fills the channels that `base` does not keep, in texels whose kept ones were just written.
#[inline]
pub(in crate::gl) fn fill_other_channels(
    mut texels: RawImageMut<'_>,
    base: u32,
) -> Result<(), Error> {
    let layout = texels.layout;
    if matches!(kept_channels(base).len(), 0 | 4)
        || kept_channels(base).len() == layout.fields().len()
    {
        return Ok(());
    }
    let first = holder(&layout, Red);
    let sampled: &[_] = match base {
        ALPHA => &[(Alpha, Alpha)],
        LUMINANCE => &[(first, Luminance)],
        LUMINANCE_ALPHA => &[(first, Luminance), (Alpha, Alpha)],
        INTENSITY => &[(first, Luminance), (first, Alpha)],
        _ => &[(first, first), (Green, Green), (Blue, Blue)][..kept_channels(base).len()],
    };
    texels.layout = relabel(&layout, sampled);
    texels.convert_in_place(layout)
}
