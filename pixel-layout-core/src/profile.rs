//! Which format and type pairs each OpenGL API accepts.

use crate::ty::Storage;
use crate::{Error, Format, Type, error};
use core::fmt;

/// An OpenGL API, which decides the tokens and pairs that are valid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// OpenGL 4.6 compatibility, with `EXT_abgr` and `EXT_cmyka`: 252 pairs.
    #[default]
    Compatibility,
    /// OpenGL 4.6 core: 172 pairs.
    Core,
    /// OpenGL ES 3.0: 55 pairs.
    Es3,
    /// OpenGL ES 2.0: 8 pairs.
    Es2,
    /// WebGL 2: the pairs of OpenGL ES 3.0, with its own storage modes and stricter calls.
    WebGl2,
    /// WebGL 1: the pairs of OpenGL ES 2.0, with its own storage modes and stricter calls.
    WebGl1,
}

const fn profile_name(profile: i128) -> &'static str {
    [
        "the compatibility profile",
        "the core profile",
        "OpenGL ES 3.0",
        "OpenGL ES 2.0",
        "WebGL 2",
        "WebGL 1",
    ][profile as usize]
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(profile_name(*self as i128))
    }
}

impl Profile {
    /// Checks that this API can upload pixels of `format` and `ty`.
    ///
    /// # Errors
    ///
    /// The error that OpenGL gives for the pair. Where several apply, an unknown token comes first.
    pub const fn check(self, format: Format, ty: Type) -> Result<(), Error> {
        if !self.knows_format(format) {
            return Err(error!(
                InvalidEnum, "{profile} has no format {format}",
                profile = self => profile_name, format = format => Format::at,
            ));
        }
        if !self.knows_type(ty) {
            return Err(error!(
                InvalidEnum, "{profile} has no type {ty}",
                profile = self => profile_name, ty = ty => Type::at,
            ));
        }
        match self {
            Self::Compatibility | Self::Core => check_desktop(format, ty),
            Self::Es3 | Self::WebGl2 if es3_lists(format, ty) => Ok(()),
            Self::Es2 | Self::WebGl1 if es2_lists(format, ty) => Ok(()),
            _ => Err(error!(
                InvalidOperation, "{profile} does not take {format} as {ty}",
                profile = self => profile_name, format = format => Format::at, ty = ty => Type::at,
            )),
        }
    }

    const fn knows_format(self, format: Format) -> bool {
        use Format::*;
        match format {
            Rgb | Rgba => true,
            Alpha | Luminance | LuminanceAlpha => !matches!(self, Self::Core),
            Red | Rg | RedInteger | RgInteger | RgbInteger | RgbaInteger | DepthComponent
            | DepthStencil => !matches!(self, Self::Es2 | Self::WebGl1),
            Green | Blue | Bgr | Bgra | GreenInteger | BlueInteger | BgrInteger | BgraInteger
            | StencilIndex => {
                matches!(self, Self::Compatibility | Self::Core)
            }
            ColorIndex | AlphaInteger | Abgr | Cmyk | Cmyka => matches!(self, Self::Compatibility),
        }
    }

    const fn knows_type(self, ty: Type) -> bool {
        use Type::*;
        match ty {
            UnsignedByte | UnsignedShort565 | UnsignedShort4444 | UnsignedShort5551 => true,
            Bitmap => matches!(self, Self::Compatibility),
            UnsignedByte332 | UnsignedByte233Rev | UnsignedShort565Rev | UnsignedShort4444Rev
            | UnsignedShort1555Rev | UnsignedInt8888 | UnsignedInt8888Rev | UnsignedInt1010102 => {
                matches!(self, Self::Compatibility | Self::Core)
            }
            _ => !matches!(self, Self::Es2 | Self::WebGl1),
        }
    }
}

const fn check_desktop(format: Format, ty: Type) -> Result<(), Error> {
    use Storage::*;
    let is_depth_stencil = matches!(format, Format::DepthStencil);
    match ty.storage() {
        Bit if matches!(format, Format::ColorIndex | Format::StencilIndex) => Ok(()),
        Bit => Err(error!(
            InvalidEnum, "BITMAP holds a colour index or a stencil index, not {format}",
            format = format => Format::at,
        )),
        Depth24Stencil8 | Depth32Stencil8 if is_depth_stencil => Ok(()),
        Depth24Stencil8 | Depth32Stencil8 => Err(error!(
            InvalidOperation, "{ty} packs depth and stencil, not {format}",
            ty = ty => Type::at, format = format => Format::at,
        )),
        _ if is_depth_stencil => Err(error!(
            InvalidEnum, "DEPTH_STENCIL needs a type that packs depth and stencil, not {ty}",
            ty = ty => Type::at,
        )),
        FromTop(widths) | FromBottom(widths) => check_packed(format, ty, widths.len()),
        SmallFloats | SharedExponent | Float(_) if format.is_integer() => Err(error!(
            InvalidOperation, "{format} holds integers, but {ty} is floating-point",
            format = format => Format::at, ty = ty => Type::at,
        )),
        SmallFloats | SharedExponent => check_packed(format, ty, 3),
        Unsigned(_) | Signed(_) | Float(_) => Ok(()),
    }
}

const fn check_packed(format: Format, ty: Type, packs: usize) -> Result<(), Error> {
    let has = format.channels().len();
    if has != packs {
        Err(error!(
            InvalidOperation, "{ty} packs {packs} components, but {format} has {has}",
            ty = ty => Type::at, packs = packs, format = format => Format::at, has = has,
        ))
    } else if matches!(format, Format::Bgr | Format::BgrInteger) {
        Err(error!(
            InvalidOperation, "{ty} packs red, green and blue in that order; {format} takes no packed type",
            ty = ty => Type::at, format = format => Format::at,
        ))
    } else {
        Ok(())
    }
}

const fn es2_lists(format: Format, ty: Type) -> bool {
    use {Format::*, Type::*};
    matches!(
        (format, ty),
        (
            Rgba | Rgb | Luminance | LuminanceAlpha | Alpha,
            UnsignedByte
        ) | (Rgba, UnsignedShort4444 | UnsignedShort5551)
            | (Rgb, UnsignedShort565)
    )
}

const fn es3_lists(format: Format, ty: Type) -> bool {
    use {Format::*, Type::*};
    es2_lists(format, ty)
        || matches!(
            (format, ty),
            (
                Rgba | Rgb | Rg | Red,
                UnsignedByte | Byte | HalfFloat | Float
            ) | (Rgba | RgbaInteger, UnsignedInt2101010Rev)
                | (Rgb, UnsignedInt10F11F11FRev | UnsignedInt5999Rev)
                | (
                    RgbaInteger | RgbInteger | RgInteger | RedInteger,
                    UnsignedByte | Byte | UnsignedShort | Short | UnsignedInt | Int
                )
                | (DepthComponent, UnsignedShort | UnsignedInt | Float)
                | (DepthStencil, UnsignedInt248 | Float32UnsignedInt248Rev)
        )
}
