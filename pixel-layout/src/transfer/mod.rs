//! glPixelTransfer: what happens to pixels between unpacking and packing.

#[cfg(feature = "color")]
mod color;
#[cfg(feature = "alloc")]
pub(crate) mod maps;
mod normalize;
mod orientation;
mod stages;
mod swizzle;

pub use orientation::Orientation;

pub(crate) use stages::{Effect, Modes, Stages};
pub use swizzle::Swizzle;

use crate::SignedRule;

/// How red, green and blue become luminance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Luminance {
    /// `0.2126 R + 0.7152 G + 0.0722 B`, as in a plain conversion.
    #[default]
    Rec709,
    /// `R + G + B`, as in `glReadPixels`.
    ///
    /// A grey source is carried over, not tripled: the result is its red, after red's scale and bias.
    /// So weights given as a scale darken such a source. For weighted grey, use [`Rec601`](Self::Rec601),
    /// [`Rec709`](Self::Rec709) or [`Rec2020`](Self::Rec2020).
    Sum,
    /// `R`, as in OpenGL's texture calls.
    Red,
    /// `0.299 R + 0.587 G + 0.114 B`, as in JPEG, OpenCV and Pillow.
    #[doc(alias = "BT.601")]
    Rec601,
    /// `0.2627 R + 0.6780 G + 0.0593 B`, for the wide gamut of UHD video.
    #[doc(alias = "BT.2020")]
    Rec2020,
}

/// How a value becomes the code of an unsigned normalised field. All but the first reproduce other programs.
///
/// ```
/// use pixel_layout::{Image, Rounding, Transfer, formats::Rgb565};
///
/// let image = Image::filled((1, 1), Rgb565::new(3, 0, 31));
/// let bitwise = Transfer::new().with_rounding(Rounding::Bitwise);
/// assert_eq!(image.convert_with::<[u8; 3]>(&bitwise)?[(0, 0)], [0b00011_000, 0, 255]);
/// assert_eq!(image.convert::<[u8; 3]>()[(0, 0)], [25, 0, 255]);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rounding {
    /// To the nearest value, as in a plain conversion.
    #[default]
    Nearest,
    /// Narrows by dropping low bits and widens by repeating the bits, as libyuv, pixman and much
    /// hardware do.
    ///
    /// It holds for each field of colour or depth that is unsigned normalised on both sides and that no
    /// stage computes; a swizzle or an orientation only moves it. Every other value is rounded to nearest:
    /// a float or a signed field, a palette's entry, and the result of a stage or of mixing channels. A
    /// field that dithering narrows is dithered.
    #[doc(alias = "replicate")]
    Bitwise,
    /// Rounds down, as `code * 255 / 31` in integers does, or a cast of a float.
    ///
    /// A plain conversion, and premultiplying or unpremultiplying bytes, give exactly the floor of their
    /// formula. A value that another stage or a matrix computes is rounded down unless it is within the
    /// error of `f32` below the next code, so that grey stays the same grey. YUV, a dithered field, scaled
    /// depth, and a computed value in more than 16 bits are rounded as without it.
    #[doc(alias = "floor")]
    Truncate,
    /// As [`Bitwise`](Self::Bitwise), but widens with zeros, as `code << 3` does. White is then not quite
    /// white. A missing alpha is still opaque.
    Shift,
}

/// The stages that pixels pass through in a conversion. [`Transfer::new`] changes nothing.
///
/// The order is fixed, whatever the order of the calls:
///
/// | pixels | stages |
/// | --- | --- |
/// | all | orientation, resizing, then one of the rows below |
/// | colour | swizzle, sRGB decoding, unpremultiplying, colour spaces, scale and bias, clamp, colour maps, then the last row |
/// | index to colour | shift, offset, index-to-colour maps, swizzle, sRGB decoding, unpremultiplying, colour spaces, clamp, then the last row |
/// | colour to index | as colour up to sRGB encoding, then clamp and the palette's nearest entry |
/// | index, stencil | shift, offset, the index or stencil map, the target type's mask |
/// | depth | depth scale and bias, clamp, rounding |
/// | integer colour | swizzle |
/// | all that ends as colour | the background or else premultiplying, sRGB encoding, luminance or CMYK, clamp, dithering or else rounding |
///
/// [`with_alpha_in_srgb`](Self::with_alpha_in_srgb) exchanges each sRGB stage with the alpha stage
/// beside it.
///
/// Colour stages work in `f32` and depth stages in `f64`. Results are the same on every CPU.
///
/// ```
/// use pixel_layout::{Image, Transfer};
///
/// let image = Image::filled((4, 4), [100_u8, 200, 0, 255]);
/// let brighter = Transfer::new().with_scale([2.0, 2.0, 2.0, 1.0]);
/// let result: Image<[u8; 4]> = image.convert_with(&brighter)?;
/// assert_eq!(result[(0, 0)], [200, 255, 0, 255]);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[doc(alias = "glPixelTransfer")]
#[derive(Clone, Debug, PartialEq)]
pub struct Transfer {
    pub(crate) modes: Modes,
    #[cfg(feature = "alloc")]
    pub(crate) maps: maps::Maps,
    #[cfg(feature = "resize")]
    pub(crate) resize: Option<crate::resize::Resize>,
    #[cfg(feature = "color")]
    pub(crate) color: crate::color::ColorStage,
}

impl Default for Transfer {
    fn default() -> Self {
        Self::new()
    }
}

/// Writes a `with_` method that sets one or more modes to its argument.
macro_rules! setters {
    ($($(#[$doc:meta])* $with:ident($value:ident: $type:ty) => $($mode:ident),+;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub const fn $with(mut self, $value: $type) -> Self {
            $(self.modes.$mode = $value;)+
            self
        }
    )*};
}

impl Transfer {
    /// A transfer that changes nothing.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            modes: Modes::NONE,
            #[cfg(feature = "alloc")]
            maps: maps::Maps::NONE,
            #[cfg(feature = "resize")]
            resize: None,
            #[cfg(feature = "color")]
            color: crate::color::ColorStage::NONE,
        }
    }

    setters! {
        /// Turns or mirrors each image. After a quarter turn the target is as wide as the source is
        /// high.
        #[doc(alias("rotate", "mirror", "flip"))]
        with_orientation(orientation: Orientation) => orientation;

        /// Chooses how unsigned normalised fields are rounded.
        with_rounding(rounding: Rounding) => rounding;

        /// Writes the bits of a pixel that belong to no field as ones, as VNC, RDP and Pillow do. The
        /// default is zeros, and YUV always gets those.
        #[doc(alias("opaque", "filler", "XRGB"))]
        with_padding_as_ones(ones: bool) => pads_with_ones;

        /// Makes an index outside the palette an error that names the index and its place. Nothing is
        /// written then. The source is read twice for that, unless its pixels cannot hold such an index.
        with_strict_indices(strict: bool) => strict_indices;

        /// Says what red, green, blue and alpha are each taken from. CMYK is swizzled as the RGB
        /// that it becomes.
        with_swizzle(rgba: [Swizzle; 4]) => swizzle;

        /// Multiplies red, green, blue and alpha.
        #[doc(alias = "RED_SCALE")]
        with_scale(rgba: [f32; 4]) => scale;

        /// Adds to red, green, blue and alpha, after the scale.
        #[doc(alias = "RED_BIAS")]
        with_bias(rgba: [f32; 4]) => bias;

        /// Clamps colour and depth to [0, 1] after scale and bias, and a sum of colours again.
        /// NaN becomes 0. Without it, float targets keep values outside that range.
        with_clamp(clamp: bool) => clamp, clamp_result, clamp_depth;

        /// Multiplies depth.
        #[doc(alias = "DEPTH_SCALE")]
        with_depth_scale(scale: f32) => depth_scale;

        /// Adds to depth, after the scale.
        #[doc(alias = "DEPTH_BIAS")]
        with_depth_bias(bias: f32) => depth_bias;

        /// Shifts colour and stencil indices left, or right if negative, filling with zeros.
        ///
        /// Indices are 64-bit integers here. A negative one is taken as its low 32 bits before a
        /// shift to the right.
        #[doc(alias = "INDEX_SHIFT")]
        with_index_shift(bits: i32) => index_shift;

        /// Adds to colour and stencil indices, after the shift.
        #[doc(alias = "INDEX_OFFSET")]
        with_index_offset(offset: i32) => index_offset;

        /// Chooses how colour becomes luminance.
        with_luminance(rule: Luminance) => luminance;

        /// With [`SignedRule::Legacy`], reads and writes the signed normalised fields of both
        /// layouts by that rule. With the default, each layout keeps its own.
        with_signed_rule(rule: SignedRule) => signed_rule;

        /// Takes red, green and blue from the sRGB curve to linear light.
        #[doc(alias("gamma", "linearize"))]
        with_srgb_to_linear(decode: bool) => decode_srgb;

        /// Clamps red, green and blue to [0, 1], and takes them from linear light to the sRGB curve.
        #[doc(alias = "gamma")]
        with_linear_to_srgb(encode: bool) => encode_srgb;

        /// Multiplies red, green and blue by alpha.
        #[doc(alias = "UNPACK_PREMULTIPLY_ALPHA_WEBGL")]
        with_premultiply(premultiply: bool) => premultiply;

        /// Divides red, green and blue by alpha. Where alpha is 0 they become 0.
        with_unpremultiply(unpremultiply: bool) => unpremultiply;

        /// Says that alpha multiplies the encoded values, as in Cairo, browsers and egui, and not
        /// linear light.
        ///
        /// Unpremultiplying then comes before the sRGB curve is undone, and premultiplying or the
        /// background after it is applied. On its own it changes nothing.
        with_alpha_in_srgb(in_srgb: bool) => alpha_in_srgb;

        /// Rounds by an 8 × 8 ordered pattern in normalised fields of up to 16 bits, wherever
        /// precision is lost. A value that the target holds exactly stays as it is.
        ///
        /// The pattern is anchored to the target's rows in memory, and a sub-image or split part
        /// keeps its place in it, so the bits are the same however the work is divided.
        #[doc(alias = "bayer")]
        with_dither(dither: bool) => dither;
    }

    /// Lays the picture over a colour: `colour × alpha + rgb × (1 − alpha)`. The result is opaque.
    ///
    /// For a premultiplied picture, also ask for [unpremultiplying](Self::with_unpremultiply). `rgb` is
    /// in the terms that the picture has by then: linear light if the blend lies between the two sRGB
    /// stages.
    #[doc(alias("flatten", "matte", "composite"))]
    #[must_use]
    pub const fn with_background(mut self, rgb: [f32; 3]) -> Self {
        self.modes.background = Some(rgb);
        self
    }

    #[inline]
    pub(crate) fn stages(&self) -> Stages<'_> {
        #[cfg(feature = "alloc")]
        return Stages {
            modes: self.modes,
            color_maps: maps::slices(&self.maps.color),
            index_to_color_maps: maps::slices(&self.maps.index_to_color),
            palette_entries: self.maps.palette_entries(),
            index_map: &self.maps.index,
            stencil_map: &self.maps.stencil,
            #[cfg(feature = "resize")]
            resize: self.resize.as_ref(),
            #[cfg(feature = "color")]
            color: self.color.is_set().then_some(&self.color),
            ..Stages::BLANK
        };
        #[cfg(not(feature = "alloc"))]
        Stages {
            modes: self.modes,
            #[cfg(feature = "color")]
            color: self.color.is_set().then_some(&self.color),
            ..Stages::BLANK
        }
    }
}
