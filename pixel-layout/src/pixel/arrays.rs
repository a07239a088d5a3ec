//! Plain arrays as RGB and RGBA pixels.

use crate::{Format, PixelFormat, PixelLayout, Type, class};
use half::f16;

/// The layout of a pair that is known to be valid.
pub(crate) const fn gl_layout(format: Format, ty: Type) -> PixelLayout {
    match PixelLayout::from_gl(format, ty) {
        Ok(layout) => layout,
        Err(_) => panic!("OpenGL rejects this format and type"),
    }
}

macro_rules! arrays {
    ($($element:ty => $ty:ident),*) => {$(
        impl PixelFormat for [$element; 3] {
            const LAYOUT: PixelLayout = gl_layout(Format::Rgb, Type::$ty);
            type Class = class::Color;
        }

        impl PixelFormat for [$element; 4] {
            const LAYOUT: PixelLayout = gl_layout(Format::Rgba, Type::$ty);
            type Class = class::Color;
        }
    )*};
}
arrays!(u8 => UnsignedByte, u16 => UnsignedShort, f16 => HalfFloat, f32 => Float);
