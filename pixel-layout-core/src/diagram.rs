//! Layouts as text.

use crate::text::encoding_name;
use crate::{ByteOrder, Channel, Class, Encoding, Field, PixelLayout};
use core::fmt::{self, Write};

/// What lies at one bit of a pixel.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Field(Field),
    Exponent,
    Padding,
}

impl Owner {
    fn letter(self) -> char {
        match self {
            Self::Field(field) => field.channel().name().as_bytes()[0] as char,
            Self::Exponent => 'e',
            Self::Padding => 'x',
        }
    }
}

impl PixelLayout {
    /// One letter for each bit: words in memory order, each from its most significant bit down.
    ///
    /// `x` is padding and `e` a shared exponent.
    ///
    /// ```
    /// # use pixel_layout_core::*;
    /// let layout = PixelLayout::from_gl(Format::Rgb, Type::UnsignedShort565)?;
    /// assert_eq!(layout.diagram().to_string(), "rrrrrggggggbbbbb");
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn diagram(&self) -> impl fmt::Display + use<> {
        Diagram(*self)
    }

    fn owner(&self, bit: u32) -> Owner {
        let holds_bit = |f: &&Field| (f.offset()..f.offset() + f.bits()).contains(&bit);
        match self.fields().iter().find(holds_bit) {
            Some(&field) => Owner::Field(field),
            None if self.fields()[0].encoding() == Encoding::SharedExponent => Owner::Exponent,
            None => Owner::Padding,
        }
    }

    /// Calls `write` for each run of bits with one owner, in the order of the diagram.
    fn write_runs(
        &self,
        f: &mut fmt::Formatter<'_>,
        [between_runs, between_words]: [&str; 2],
        write: impl Fn(&mut fmt::Formatter<'_>, Owner, usize) -> fmt::Result,
    ) -> fmt::Result {
        let word_bits = self.word_bits();
        for low in (0..self.bits_per_pixel()).step_by(word_bits as usize) {
            f.write_str(if low == 0 { "" } else { between_words })?;
            let mut top = low + word_bits;
            while top > low {
                let owner = self.owner(top - 1);
                let run = (low..top)
                    .rev()
                    .take_while(|&bit| self.owner(bit) == owner)
                    .count();
                write(f, owner, run)?;
                top -= run as u32;
                f.write_str(if top == low { "" } else { between_runs })?;
            }
        }
        Ok(())
    }
}

struct Diagram(PixelLayout);

impl fmt::Display for Diagram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write_runs(f, ["", " "], |f, owner, run| {
            (0..run).try_for_each(|_| f.write_char(owner.letter()))
        })
    }
}

/// Prints the fields as `r5 g6 b5 unorm`, with a comma between words. A field whose encoding is not
/// the one at the end has its own, as in `b6 g5:snorm r5:snorm unorm`.
impl fmt::Display for PixelLayout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut common = self.fields()[0].encoding();
        if self
            .fields()
            .iter()
            .any(|field| field.encoding() == Encoding::Unorm)
        {
            common = Encoding::Unorm;
        }
        // Beside depth, stencil has only one encoding.
        let is_implied = |field: Field| {
            field.encoding() == common
                || self.class() == Class::DepthStencil && field.channel() == Channel::Stencil
        };
        self.write_runs(f, [" ", ", "], |f, owner, run| {
            write!(f, "{}{run}", owner.letter())?;
            match owner {
                Owner::Field(field) if !is_implied(field) => {
                    write!(f, ":{}", encoding_name(field.encoding()))
                }
                _ => Ok(()),
            }
        })?;
        write!(f, " {}", encoding_name(common))?;
        if self.is_srgb() {
            f.write_str(" sRGB")?;
        }
        if self.byte_order() == ByteOrder::Big {
            f.write_str(" big-endian")?;
        }
        Ok(())
    }
}
