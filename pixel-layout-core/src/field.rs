//! One channel's place in a pixel.

/// What a field holds. Layouts list their fields in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channel {
    /// Red.
    Red,
    /// Green.
    Green,
    /// Blue.
    Blue,
    /// Grey, which reads as equal red, green and blue.
    Luminance,
    /// Cyan ink.
    Cyan,
    /// Magenta ink.
    Magenta,
    /// Yellow ink.
    Yellow,
    /// Black ink.
    Black,
    /// Opacity.
    Alpha,
    /// Depth.
    Depth,
    /// A stencil index.
    Stencil,
    /// A colour index.
    Index,
}

impl Channel {
    /// The name of the channel's accessor: `r`, `g`, `b`, `l`, `c`, `m`, `y`, `k`, `a`, `depth`,
    /// `stencil` or `index`.
    #[must_use]
    pub const fn name(self) -> &'static str {
        [
            "r", "g", "b", "l", "c", "m", "y", "k", "a", "depth", "stencil", "index",
        ][self as usize]
    }
}

/// How a field's bits are read. Below, `c` is the stored integer and `b` its width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// Unsigned normalised: `c / (2^b − 1)`.
    Unorm,
    /// Signed normalised: `max(c / (2^(b−1) − 1), −1)`.
    Snorm,
    /// Signed normalised as before OpenGL 4.2: `(2c + 1) / (2^b − 1)`.
    LegacySnorm,
    /// An unsigned integer.
    Uint,
    /// A two's complement integer.
    Sint,
    /// An IEEE 754 float of 16, 32 or 64 bits.
    Float,
    /// A float of 10 or 11 bits, with five of exponent and no sign.
    UnsignedFloat,
    /// A 9-bit mantissa, scaled by `2^(e − 24)`, where `e` is the word's top five bits.
    SharedExponent,
    /// Unsigned normalised from the other end: `1 − c / (2^b − 1)`. A value's code is that of
    /// [`Unorm`](Self::Unorm) with every bit flipped.
    #[doc(alias("WhiteIsZero", "monow"))]
    Inverted,
    /// Colour whose value is the unsigned integer `c`, so that it converts to and from floats.
    Uscaled,
    /// Colour whose value is the two's complement integer `c`.
    Sscaled,
}

impl Encoding {
    /// In the order of the discriminants.
    pub(crate) const ALL: [Self; 11] = [
        Self::Unorm,
        Self::Snorm,
        Self::LegacySnorm,
        Self::Uint,
        Self::Sint,
        Self::Float,
        Self::UnsignedFloat,
        Self::SharedExponent,
        Self::Inverted,
        Self::Uscaled,
        Self::Sscaled,
    ];
}

/// Where one channel lies in a pixel, and how it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
// In this order, `to_bits` is one load.
#[repr(C)]
pub struct Field {
    channel: Channel,
    encoding: Encoding,
    offset: u8,
    bits: u8,
}

/// A field of `bits` bits that begins at bit `offset`; see [`Field::offset`].
#[inline]
pub const fn new_field(channel: Channel, encoding: Encoding, offset: u32, bits: u32) -> Field {
    Field {
        channel,
        encoding,
        offset: offset as u8,
        bits: bits as u8,
    }
}

impl Field {
    /// All that it says, as one number.
    #[inline]
    pub(crate) const fn to_bits(self) -> u32 {
        u32::from_le_bytes([
            self.channel as u8,
            self.encoding as u8,
            self.offset,
            self.bits,
        ])
    }
    /// What the field holds.
    #[inline]
    #[must_use]
    pub const fn channel(self) -> Channel {
        self.channel
    }

    /// How its bits are read.
    #[inline]
    #[must_use]
    pub const fn encoding(self) -> Encoding {
        self.encoding
    }

    /// The number of its lowest bit.
    ///
    /// Bits count up from the least significant one of the pixel's first word, and on through the
    /// later words. So with words of `w` bits the field is in word `offset / w`, shifted left by
    /// `offset % w`, whatever the byte order.
    #[inline]
    #[must_use]
    pub const fn offset(self) -> u32 {
        self.offset as u32
    }

    /// Its width, from 1 to 32, or 64.
    #[inline]
    #[must_use]
    pub const fn bits(self) -> u32 {
        self.bits as u32
    }
}
