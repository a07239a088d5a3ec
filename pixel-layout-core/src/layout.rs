//! A pixel layout as data.

use crate::field::new_field;
use crate::{Channel, Encoding, Field};
use core::fmt;

/// The kind of data in a pixel, which decides what it converts to.
///
/// Each class meets itself, and depth-stencil meets depth and stencil. A colour index becomes
/// colour only through a `Transfer` with maps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// Normalised or floating-point colour.
    Color,
    /// Colour as plain integers, which are never scaled.
    IntegerColor,
    /// An index into a palette.
    ColorIndex,
    /// Depth.
    Depth,
    /// A stencil index.
    Stencil,
    /// Depth and stencil together.
    DepthStencil,
}

impl Class {
    /// Whether a plain conversion exists between the two classes.
    #[inline]
    #[must_use]
    pub const fn meets(self, other: Self) -> bool {
        use Class::{Depth, DepthStencil, Stencil};
        self as u8 == other as u8
            || matches!(
                (self, other),
                (DepthStencil, Depth | Stencil) | (Depth | Stencil, DepthStencil)
            )
    }
}

/// The name of the class with this discriminant, for messages.
pub const fn class_name(class: i128) -> &'static str {
    [
        "colour",
        "integer colour",
        "colour index",
        "depth",
        "stencil",
        "depth-stencil",
    ][class as usize]
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(class_name(*self as i128))
    }
}

/// The order of the bytes within each word of a pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ByteOrder {
    /// The least significant byte comes first.
    Little,
    /// The most significant byte comes first.
    Big,
}

impl ByteOrder {
    /// The order of the machine that the program runs on, which is what OpenGL uses.
    pub const NATIVE: Self = if cfg!(target_endian = "big") {
        Self::Big
    } else {
        Self::Little
    };
}

/// The formula for signed normalised fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SignedRule {
    /// OpenGL 4.2 and every later API: [`Encoding::Snorm`]. Zero is exact.
    #[default]
    Modern,
    /// Earlier OpenGL: [`Encoding::LegacySnorm`]. Every code is a different value, and none is zero.
    Legacy,
}

pub(crate) const MAX_FIELDS: usize = 5;

/// Where each channel's bits lie in a pixel, and how they are read.
///
/// A pixel is one or more words of equal size, and each channel is a [`Field`] of one word.
/// A pixel that is no whole number of bytes is one word, and its rows are *bit streams*: pixels
/// follow each other without gaps, in the bit order that the `PixelStore` gives.
///
/// A layout prints as text that [`from_name`](Self::from_name) and `str::parse` read back.
/// `==` compares the structure; [`same_bytes_as`](Self::same_bytes_as) compares the meaning.
///
/// ```
/// # use pixel_layout_core::*;
/// let layout = PixelLayout::from_gl(Format::Rgb, Type::UnsignedShort565)?;
/// assert_eq!(layout.bits_per_pixel(), 16);
/// assert_eq!(layout.field(Channel::Green).map(|g| (g.offset(), g.bits())), Some((5, 6)));
/// assert_eq!(layout, "Rgb565".parse()?);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PixelLayout {
    fields: [Field; MAX_FIELDS],
    field_count: u8,
    /// One less than the bits of a pixel, which may be 256.
    last_bit: u8,
    word_bits: u8,
    byte_order: ByteOrder,
    class: Class,
    srgb: bool,
    /// Aligned, a layout is copied in whole words. `repr(align)` would bar it from a user's packed struct.
    aligned: [u64; 0],
}

/// A layout in the host's byte order, from one to five fields in any order.
pub const fn new_layout(bits_per_pixel: u32, word_bits: u32, fields: &[Field]) -> PixelLayout {
    let mut sorted = [new_field(Channel::Red, Encoding::Unorm, 0, 0); MAX_FIELDS];
    let mut count = 0;
    while count < fields.len() {
        let mut place = count;
        while place > 0 && sorted[place - 1].channel() as u8 > fields[count].channel() as u8 {
            sorted[place] = sorted[place - 1];
            place -= 1;
        }
        sorted[place] = fields[count];
        count += 1;
    }
    let class = match (sorted[0].channel(), sorted[0].encoding()) {
        (Channel::Depth, _) if count == 2 => Class::DepthStencil,
        (Channel::Depth, _) => Class::Depth,
        (Channel::Stencil, _) => Class::Stencil,
        (Channel::Index, _) => Class::ColorIndex,
        (_, Encoding::Uint | Encoding::Sint) => Class::IntegerColor,
        _ => Class::Color,
    };
    PixelLayout {
        fields: sorted,
        field_count: count as u8,
        last_bit: (bits_per_pixel - 1) as u8,
        word_bits: word_bits as u8,
        byte_order: ByteOrder::Little,
        class,
        srgb: false,
        aligned: [],
    }
    .with_byte_order(ByteOrder::NATIVE)
}

/// Where in memory the byte lies that holds bits `8 * byte` to `8 * byte + 7` of a pixel.
#[inline]
pub const fn memory_byte(layout: &PixelLayout, byte: usize) -> usize {
    match (layout.byte_order, layout.word_bits) {
        (ByteOrder::Little, _) => byte,
        // A 24-bit word is always the whole pixel.
        (ByteOrder::Big, 24) => 2 - byte,
        (ByteOrder::Big, bits) => byte ^ (bits as usize / 8 - 1),
    }
}

/// The same layout with its inverted fields as unsigned normalised ones.
#[inline]
pub const fn upright(mut layout: PixelLayout) -> PixelLayout {
    let mut i = 0;
    while i < layout.field_count as usize {
        let field = layout.fields[i];
        if matches!(field.encoding(), Encoding::Inverted) {
            layout.fields[i] = new_field(
                field.channel(),
                Encoding::Unorm,
                field.offset(),
                field.bits(),
            );
        }
        i += 1;
    }
    layout
}

/// The layout of the same pixel with all its bytes in reverse order.
pub(crate) const fn reverse_bytes(mut layout: PixelLayout) -> PixelLayout {
    let word_bits = layout.word_bits();
    let last_word = layout.bits_per_pixel() - word_bits;
    let mut i = 0;
    while i < layout.field_count as usize {
        let field = layout.fields[i];
        let shift = field.offset() % word_bits;
        let offset = last_word - (field.offset() - shift) + shift;
        layout.fields[i] = new_field(field.channel(), field.encoding(), offset, field.bits());
        i += 1;
    }
    layout.swapped()
}

impl PixelLayout {
    /// The size of a pixel, padding included. In a bit stream it is no multiple of 8.
    #[inline]
    #[must_use]
    pub const fn bits_per_pixel(&self) -> u32 {
        self.last_bit as u32 + 1
    }

    /// The size of the unit that has a byte order: one channel of a scalar type, or a packed word.
    /// In a bit stream it is the whole pixel.
    #[inline]
    #[must_use]
    pub const fn word_bits(&self) -> u32 {
        self.word_bits as u32
    }

    /// The fields, in the order of [`Channel`] and not of memory.
    #[inline]
    #[must_use]
    pub const fn fields(&self) -> &[Field] {
        self.fields.split_at(self.field_count as usize).0
    }

    /// The field that holds `channel`, if there is one.
    #[inline]
    #[must_use]
    pub const fn field(&self, channel: Channel) -> Option<Field> {
        let mut i = 0;
        while i < self.field_count as usize {
            if self.fields[i].channel() as u8 == channel as u8 {
                return Some(self.fields[i]);
            }
            i += 1;
        }
        None
    }

    /// The kind of data in the pixel.
    #[inline]
    #[must_use]
    pub const fn class(&self) -> Class {
        self.class
    }

    /// The order of the bytes in each word. Words of one byte, and bit streams, count as
    /// [`ByteOrder::Little`].
    #[inline]
    #[must_use]
    pub const fn byte_order(&self) -> ByteOrder {
        self.byte_order
    }

    /// The same fields, stored in the given byte order.
    #[inline]
    #[must_use]
    pub const fn with_byte_order(mut self, order: ByteOrder) -> Self {
        if self.word_bits > 8 && self.word_bits.is_multiple_of(8) {
            self.byte_order = order;
        }
        self
    }

    /// The same fields with each word's bytes reversed, as `GL_UNPACK_SWAP_BYTES` reads them.
    #[inline]
    #[must_use]
    pub const fn swapped(self) -> Self {
        self.with_byte_order(match self.byte_order {
            ByteOrder::Little => ByteOrder::Big,
            ByteOrder::Big => ByteOrder::Little,
        })
    }

    /// Whether the layout came from an sRGB format.
    ///
    /// This only picks the name on the way back to another API. No conversion changes the curve
    /// unless a `Transfer` asks for it.
    #[inline]
    #[must_use]
    pub const fn is_srgb(&self) -> bool {
        self.srgb
    }

    /// The same layout, marked as sRGB or not. Only colour takes the mark.
    #[inline]
    #[must_use]
    pub const fn with_srgb(mut self, srgb: bool) -> Self {
        self.srgb = srgb && matches!(self.class, Class::Color);
        self
    }

    /// The same layout with its signed normalised fields, if any, read by `rule`.
    #[must_use]
    pub const fn with_signed_rule(mut self, rule: SignedRule) -> Self {
        let encoding = match rule {
            SignedRule::Modern => Encoding::Snorm,
            SignedRule::Legacy => Encoding::LegacySnorm,
        };
        let mut i = 0;
        while i < self.field_count as usize {
            let field = self.fields[i];
            if matches!(field.encoding(), Encoding::Snorm | Encoding::LegacySnorm) {
                self.fields[i] = new_field(field.channel(), encoding, field.offset(), field.bits());
            }
            i += 1;
        }
        self
    }

    /// Whether any bytes mean the same pixel in both layouts, so that converting is a copy.
    ///
    /// RGBA/`UNSIGNED_BYTE` and RGBA/`UNSIGNED_INT_8_8_8_8_REV` are the same bytes on a
    /// little-endian machine, but not `==`, as they swap differently. The sRGB mark is ignored.
    #[inline]
    #[must_use]
    pub const fn same_bytes_as(&self, other: &Self) -> bool {
        if self.last_bit != other.last_bit || self.field_count != other.field_count {
            return false;
        }
        // A prepared conversion asks this of both its views in every call, and they are nearly always equal.
        let (mut i, mut differences) = (0, 0);
        while i < MAX_FIELDS {
            differences |= self.fields[i].to_bits() ^ other.fields[i].to_bits();
            i += 1;
        }
        differences == 0 && self.same_words_as(other) || self.has_fields_in_bytes_of(other)
    }

    /// For layouts of one size, with equally many fields.
    #[inline(never)]
    const fn has_fields_in_bytes_of(&self, other: &Self) -> bool {
        let mut i = 0;
        while i < self.field_count as usize {
            let (ours, theirs) = (self.fields[i], other.fields[i]);
            if ours.channel() as u8 != theirs.channel() as u8
                || ours.encoding() as u8 != theirs.encoding() as u8
                || ours.bits() != theirs.bits()
                || ours.offset() % 8 != theirs.offset() % 8
            {
                return false;
            }
            let mut byte = 0;
            while byte < (ours.offset() % 8 + ours.bits()).div_ceil(8) as usize {
                if memory_byte(self, ours.offset() as usize / 8 + byte)
                    != memory_byte(other, theirs.offset() as usize / 8 + byte)
                {
                    return false;
                }
                // Or LLVM would unroll both loops into kilobytes.
                byte = core::hint::black_box(byte + 1);
            }
            i = core::hint::black_box(i + 1);
        }
        true
    }

    /// Whether the words have the same size and byte order.
    #[inline]
    pub(crate) const fn same_words_as(&self, other: &Self) -> bool {
        self.word_bits == other.word_bits && self.byte_order as u8 == other.byte_order as u8
    }
}

impl fmt::Debug for PixelLayout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PixelLayout({self})")
    }
}
