//! The arguments with which a real OpenGL context takes a view as it lies.
//!
//! They are plain numbers, so they serve `glow`, `gl`, WebGL or any other binding.
//!
//! ```
//! use pixel_layout::{Image, formats::Rgb565, interop::opengl};
//!
//! let atlas = Image::<Rgb565>::new((101, 50));
//! let sprite = atlas.sub_image((10, 10), (16, 16))?;
//!
//! // For glPixelStorei.
//! let store = opengl::store(sprite.as_raw())?;
//! assert_eq!((store.alignment().bytes(), store.row_length()), (2, 101));
//!
//! // For glTexImage2D, whose pointer is `sprite.as_bytes()`.
//! let upload = opengl::texture_format(sprite.as_raw().layout())?;
//! assert_eq!(upload.internal_format(), 0x8D62); // GL_RGB565
//! assert_eq!((upload.format().to_gl(), upload.ty().to_gl()), (0x1907, 0x8363));
//! # Ok::<(), pixel_layout::Error>(())
//! ```

mod internal_format;
mod profile;

pub use profile::texture_format_for;

use super::rows::Rows;
use crate::{
    Alignment, Channel, Encoding, Error, Format, PixelLayout, PixelStore, RawImageRef, Type,
};
use pixel_layout_core::__private::{new_field, new_layout};
use pixel_layout_core::error;

/// The `internalformat`, `format` and `type` arguments of `glTexImage2D` and its kin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextureFormat {
    internal_format: u32,
    pair: Pair,
}

impl TextureFormat {
    /// The smallest sized internal format that holds every channel, such as `GL_RGBA8`, or the
    /// unsized one where the profile has no other.
    ///
    /// None holds normalised colour of 32 bits, which keeps 24, or stencil of over 16. In OpenGL ES
    /// and WebGL, normalised depth keeps 24 too.
    #[must_use]
    pub const fn internal_format(&self) -> u32 {
        self.internal_format
    }

    /// The `format` argument.
    #[must_use]
    pub const fn format(&self) -> Format {
        self.pair.format
    }

    /// The `type` argument.
    #[must_use]
    pub const fn ty(&self) -> Type {
        self.pair.ty
    }

    /// Whether `GL_UNPACK_SWAP_BYTES` must be on. [`store`] says the same.
    #[must_use]
    pub const fn swap_bytes(&self) -> bool {
        self.pair.swap_bytes
    }
}

/// How to upload pixels of a layout, such as `Rgba8::LAYOUT`.
///
/// An [sRGB](PixelLayout::is_srgb) layout gets an sRGB internal format. Padding in the place of
/// alpha is sent as alpha, to an internal format that has none.
///
/// The answer is for the compatibility profile, whose version decides the
/// [signed rule](crate::SignedRule). [`texture_format_for`] answers for the other profiles.
///
/// # Errors
///
/// [`Unsupported`](crate::ErrorKind::Unsupported) if OpenGL has no pair with these bytes, or no
/// texture for them: colour indices, bitmaps, and sRGB of more than 8 bits.
#[doc(alias("glTexImage2D", "internalformat"))]
#[inline]
pub const fn texture_format(layout: PixelLayout) -> Result<TextureFormat, Error> {
    let Some(pair) = Pair::of(layout) else {
        return Err(error!(
            Unsupported,
            "no OpenGL format and type has this layout of {bits} bits; convert the pixels first",
            bits = layout.bits_per_pixel(),
        ));
    };
    match internal_format::smallest_for(&layout) {
        Some(internal_format) => Ok(TextureFormat {
            internal_format,
            pair,
        }),
        None => Err(error!(
            Unsupported,
            "OpenGL has no texture of colour indices, of bitmaps, or of sRGB that 8 unsigned bits \
             do not hold; convert the pixels first"
        )),
    }
}

/// The `glPixelStore` values under which a view's [`as_bytes`](crate::RawImage::as_bytes) are its
/// pixels, for packing and unpacking alike.
///
/// Only the alignment, row length, image height and swapping are ever set, and for a bitmap the
/// skipped pixels and bit order. The row length is 0 wherever an alignment alone does, as OpenGL
/// ES 2 has no other mode.
///
/// # Errors
///
/// No values do: the view is flipped, has several volumes or is a bit stream of more than one bit a
/// pixel, its row stride is no row of pixels padded to 1, 2, 4 or 8 bytes, or a count is past a `GLint`.
#[doc(alias("glPixelStorei", "UNPACK_ROW_LENGTH"))]
#[inline]
pub fn store(view: RawImageRef<'_>) -> Result<PixelStore, Error> {
    let (layout, extent, rows) = (view.layout(), view.extent(), Rows::of(view)?);
    let (stride, bits) = (rows.stride as u64, u64::from(layout.bits_per_pixel()));
    if bits != 1 && !bits.is_multiple_of(8) {
        return Err(error!(
            Unsupported,
            "OpenGL's only bit stream is the bitmap, and these pixels have {bits} bits; convert them first",
            bits = bits,
        ));
    }
    let (width, longest) = (u64::from(extent.width()), stride.saturating_mul(8) / bits);
    let padded_to_stride = |length: u64| {
        let alignments = [
            Alignment::Four,
            Alignment::Two,
            Alignment::One,
            Alignment::Eight,
        ];
        let padded = |to: &Alignment| {
            (length * bits)
                .div_ceil(8)
                .next_multiple_of(to.bytes().into())
        };
        let alignment = alignments.into_iter().find(|to| padded(to) == stride)?;
        Some((length, alignment))
    };
    let Some((length, alignment)) =
        padded_to_stride(width).or_else(|| padded_to_stride(longest.min(1 << 32)))
    else {
        return Err(error!(
            InvalidOperation,
            "no row length and alignment give a stride of {stride} bytes with pixels of {bits} bits; \
             convert the view into a new buffer",
            stride = stride,
            bits = bits,
        ));
    };
    let largest = length.max(rows.per_image as u64);
    if largest > i32::MAX as u64 {
        return Err(error!(
            TooLarge,
            "a row length or image height of {largest} is past a GLint",
            largest = largest
        ));
    }
    let unless_own = |mode: u32, own: u32| if mode == own { 0 } else { mode };
    Ok(PixelStore::new()
        .with_alignment(alignment)
        .with_row_length(unless_own(length as u32, extent.width()))
        .with_image_height(unless_own(rows.per_image as u32, extent.height()))
        .with_swap_bytes(Pair::of(layout).is_some_and(|pair| pair.swap_bytes))
        .with_skip_pixels(view.grid.first_bit.into())
        .with_lsb_first(bits == 1 && view.grid.lsb_first))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Pair {
    format: Format,
    ty: Type,
    swap_bytes: bool,
}

impl Pair {
    /// It swaps only if it must, as OpenGL ES cannot.
    const fn of(layout: PixelLayout) -> Option<Self> {
        let layout = with_padding_as_alpha(layout);
        match (layout.to_gl(), layout.swapped().to_gl()) {
            (Some((format, ty)), _) => Some(Self {
                format,
                ty,
                swap_bytes: false,
            }),
            (None, Some((format, ty))) => Some(Self {
                format,
                ty,
                swap_bytes: true,
            }),
            (None, None) => None,
        }
    }
}

/// RGB with one run of padding, as RGBA. Any other layout stays as it is.
#[inline]
const fn with_padding_as_alpha(layout: PixelLayout) -> PixelLayout {
    let (&[r, g, b], bits @ ..=64) = (layout.fields(), layout.bits_per_pixel()) else {
        return layout;
    };
    if !matches!(
        (b.channel(), b.encoding()),
        (Channel::Blue, Encoding::Unorm | Encoding::Float)
    ) {
        return layout;
    }
    const fn mask(offset: u32, bits: u32) -> u128 {
        ((1 << bits) - 1) << offset
    }
    let used = mask(r.offset(), r.bits()) | mask(g.offset(), g.bits()) | mask(b.offset(), b.bits());
    let padding = mask(0, bits) & !used;
    let (offset, width) = (padding.trailing_zeros(), padding.count_ones());
    if padding == 0 || padding != mask(offset, width) {
        return layout;
    }
    let alpha = new_field(Channel::Alpha, b.encoding(), offset, width);
    new_layout(bits, layout.word_bits(), &[r, g, b, alpha]).with_byte_order(layout.byte_order())
}
