//! OpenGL's `format` tokens.

use crate::Channel::{self, *};
use crate::token_name::tokens;

tokens! {
    /// The `format` argument of OpenGL's pixel calls: which channels a pixel has, in which order.
    ///
    /// ```
    /// # use pixel_layout_core::*;
    /// assert_eq!("gl_bgra_ext".parse::<Format>()?, Format::try_from(0x80E1_u32)?);
    /// assert_eq!(Format::Bgra.to_string(), "BGRA");
    /// # Ok::<(), Error>(())
    /// ```
    Format, "format", channels: &'static [Channel] {
        ColorIndex = 0x1900, "COLOR_INDEX" => &[Index];
        StencilIndex = 0x1901, "STENCIL_INDEX" | "STENCIL_INDEX_OES" => &[Stencil];
        DepthComponent = 0x1902, "DEPTH_COMPONENT" => &[Depth];
        DepthStencil = 0x84F9, "DEPTH_STENCIL" | "DEPTH_STENCIL_EXT" | "DEPTH_STENCIL_OES" | "DEPTH_STENCIL_NV" => &[Depth, Stencil];
        Red = 0x1903, "RED" | "RED_EXT" | "RED_NV" => &[Red];
        Green = 0x1904, "GREEN" | "GREEN_NV" => &[Green];
        Blue = 0x1905, "BLUE" | "BLUE_NV" => &[Blue];
        Alpha = 0x1906, "ALPHA" => &[Alpha];
        Rg = 0x8227, "RG" | "RG_EXT" => &[Red, Green];
        Rgb = 0x1907, "RGB" => &[Red, Green, Blue];
        Bgr = 0x80E0, "BGR" | "BGR_EXT" => &[Blue, Green, Red];
        Rgba = 0x1908, "RGBA" => &[Red, Green, Blue, Alpha];
        Bgra = 0x80E1, "BGRA" | "BGRA_EXT" | "BGRA_IMG" => &[Blue, Green, Red, Alpha];
        Abgr = 0x8000, "ABGR_EXT" | "ABGR" => &[Alpha, Blue, Green, Red];
        Cmyk = 0x800C, "CMYK_EXT" | "CMYK" => &[Cyan, Magenta, Yellow, Black];
        Cmyka = 0x800D, "CMYKA_EXT" | "CMYKA" => &[Cyan, Magenta, Yellow, Black, Alpha];
        Luminance = 0x1909, "LUMINANCE" => &[Luminance];
        LuminanceAlpha = 0x190A, "LUMINANCE_ALPHA" => &[Luminance, Alpha];
        RedInteger = 0x8D94, "RED_INTEGER" | "RED_INTEGER_EXT" => &[Red];
        GreenInteger = 0x8D95, "GREEN_INTEGER" | "GREEN_INTEGER_EXT" => &[Green];
        BlueInteger = 0x8D96, "BLUE_INTEGER" | "BLUE_INTEGER_EXT" => &[Blue];
        AlphaInteger = 0x8D97, "ALPHA_INTEGER" | "ALPHA_INTEGER_EXT" => &[Alpha];
        RgInteger = 0x8228, "RG_INTEGER" => &[Red, Green];
        RgbInteger = 0x8D98, "RGB_INTEGER" | "RGB_INTEGER_EXT" => &[Red, Green, Blue];
        BgrInteger = 0x8D9A, "BGR_INTEGER" | "BGR_INTEGER_EXT" => &[Blue, Green, Red];
        RgbaInteger = 0x8D99, "RGBA_INTEGER" | "RGBA_INTEGER_EXT" => &[Red, Green, Blue, Alpha];
        BgraInteger = 0x8D9B, "BGRA_INTEGER" | "BGRA_INTEGER_EXT" => &[Blue, Green, Red, Alpha];
    }
}

impl Format {
    /// Whether this is one of the `_INTEGER` formats.
    pub(crate) const fn is_integer(self) -> bool {
        use Format::*;
        matches!(
            self,
            RedInteger
                | GreenInteger
                | BlueInteger
                | AlphaInteger
                | RgInteger
                | RgbInteger
                | BgrInteger
                | RgbaInteger
                | BgraInteger
        )
    }
}
