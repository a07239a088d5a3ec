//! From a format and type to a layout, and back.

use crate::field::new_field;
use crate::layout::new_layout;
use crate::ty::Storage;
use crate::{Channel, Encoding, Error, Format, PixelLayout, Profile, SignedRule, Type};

impl PixelLayout {
    /// The layout that OpenGL means by `format` and `ty`, in the host's byte order.
    ///
    /// # Errors
    ///
    /// OpenGL's own error for a pair that the compatibility profile rejects.
    pub const fn from_gl(format: Format, ty: Type) -> Result<Self, Error> {
        match Profile::Compatibility.check(format, ty) {
            Ok(()) => Ok(layout_of(format, ty)),
            Err(error) => Err(error),
        }
    }

    /// The format and type whose bytes mean the same as this layout's, if OpenGL has such a pair.
    ///
    /// A pair whose layout equals this one comes first. The sRGB mark and the signed rule play no
    /// part, as OpenGL keeps them elsewhere. For a layout that OpenGL reads with swapped bytes,
    /// ask [`swapped`](Self::swapped).
    #[must_use]
    pub const fn to_gl(&self) -> Option<(Format, Type)> {
        let wanted = self.with_signed_rule(SignedRule::Modern);
        let mut found = None;
        let mut formats = Format::ALL;
        while let [format, later_formats @ ..] = formats {
            formats = later_formats;
            let mut types = if wanted.has_exactly(format.channels()) {
                Type::ALL
            } else {
                &[]
            };
            while let [ty, later_types @ ..] = types {
                types = later_types;
                if let Ok(layout) = Self::from_gl(*format, *ty)
                    && layout.same_bytes_as(&wanted)
                {
                    if layout.same_words_as(&wanted) {
                        return Some((*format, *ty));
                    } else if found.is_none() {
                        found = Some((*format, *ty));
                    }
                }
            }
        }
        found
    }

    const fn has_exactly(&self, mut channels: &[Channel]) -> bool {
        let same_count = channels.len() == self.fields().len();
        while let [channel, rest @ ..] = channels
            && self.field(*channel).is_some()
        {
            channels = rest;
        }
        same_count && channels.is_empty()
    }
}

/// The layout of a valid pair.
const fn layout_of(format: Format, ty: Type) -> PixelLayout {
    use Channel::{Depth, Stencil};
    let (unsigned, signed) =
        if format.is_integer() || matches!(format, Format::ColorIndex | Format::StencilIndex) {
            (Encoding::Uint, Encoding::Sint)
        } else {
            (Encoding::Unorm, Encoding::Snorm)
        };
    let channels = format.channels();
    match ty.storage() {
        Storage::Unsigned(bits) => in_order(channels, unsigned, &[bits; 5], bits, false),
        Storage::Signed(bits) => in_order(channels, signed, &[bits; 5], bits, false),
        Storage::Float(bits) => in_order(channels, Encoding::Float, &[bits; 5], bits, false),
        Storage::Bit => in_order(channels, unsigned, &[1], 1, false),
        Storage::FromTop(widths) => in_order(channels, unsigned, widths, sum(widths), true),
        Storage::FromBottom(widths) => in_order(channels, unsigned, widths, sum(widths), false),
        Storage::SmallFloats => {
            in_order(channels, Encoding::UnsignedFloat, &[11, 11, 10], 32, false)
        }
        Storage::SharedExponent => in_order(channels, Encoding::SharedExponent, &[9; 3], 32, false),
        Storage::Depth24Stencil8 => new_layout(
            32,
            32,
            &[
                new_field(Depth, Encoding::Unorm, 8, 24),
                new_field(Stencil, Encoding::Uint, 0, 8),
            ],
        ),
        Storage::Depth32Stencil8 => new_layout(
            64,
            32,
            &[
                new_field(Depth, Encoding::Float, 0, 32),
                new_field(Stencil, Encoding::Uint, 32, 8),
            ],
        ),
    }
}

/// Lays the channels side by side, from the bottom of the first word or from the top of the only one.
const fn in_order(
    channels: &[Channel],
    encoding: Encoding,
    widths: &[u32],
    word_bits: u32,
    from_top: bool,
) -> PixelLayout {
    let mut fields = [new_field(Channel::Red, encoding, 0, 0); 5];
    let (mut i, mut used) = (0, 0);
    while i < channels.len() {
        let offset = if from_top {
            word_bits - used - widths[i]
        } else {
            used
        };
        fields[i] = new_field(channels[i], encoding, offset, widths[i]);
        used += widths[i];
        i += 1;
    }
    let bits_per_pixel = if used < word_bits { word_bits } else { used };
    new_layout(bits_per_pixel, word_bits, fields.split_at(i).0)
}

const fn sum(widths: &[u32]) -> u32 {
    match widths {
        [] => 0,
        [first, rest @ ..] => *first + sum(rest),
    }
}
