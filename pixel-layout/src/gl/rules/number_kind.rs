//! The kinds of number that OpenGL tells apart. A view may mix them, where OpenGL's own formats do not.

use crate::{Encoding, PixelLayout};

/// Scaled integers count too, as their values are not clamped to [0, 1] either.
pub(in crate::gl) fn is_float(encoding: Encoding) -> bool {
    matches!(
        encoding,
        Encoding::Float
            | Encoding::UnsignedFloat
            | Encoding::SharedExponent
            | Encoding::Uscaled
            | Encoding::Sscaled
    )
}

/// Whether it is a signed integer, or signed normalised.
pub(in crate::gl) fn is_signed(encoding: Encoding) -> bool {
    matches!(
        encoding,
        Encoding::Sint | Encoding::Snorm | Encoding::LegacySnorm
    )
}

/// Whether any field is of a kind. That decides for the pixel, so that no field loses its range.
pub(in crate::gl) fn has_field(layout: &PixelLayout, kind: impl Fn(Encoding) -> bool) -> bool {
    layout.fields().iter().any(|field| kind(field.encoding()))
}
