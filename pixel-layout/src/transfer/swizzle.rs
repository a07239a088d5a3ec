//! Where each channel takes its value from.

use crate::{Channel, Error};
use pixel_layout_core::error;

/// What one of red, green, blue and alpha is taken from, as in OpenGL's texture swizzle.
///
/// The channels are those that the source reads as: a missing colour is 0, a missing alpha 1, and
/// luminance is red, green and blue.
///
/// ```
/// use pixel_layout::{Image, Swizzle, Transfer, formats::R8};
///
/// let as_grey = Transfer::new().with_swizzle(Swizzle::parse("rrr1")?);
/// let shown: Image<[u8; 4]> = Image::filled((1, 1), R8::new(96)).convert_with(&as_grey)?;
/// assert_eq!(shown[(0, 0)], [96, 96, 96, 255]);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[doc(alias("TEXTURE_SWIZZLE_RGBA", "KTXswizzle"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Swizzle {
    /// The source's red: `r`.
    Red,
    /// The source's green: `g`.
    Green,
    /// The source's blue: `b`.
    Blue,
    /// The source's alpha: `a`.
    Alpha,
    /// The value 0: `0`.
    Zero,
    /// The value 1: `1`.
    One,
}

impl Swizzle {
    /// The swizzle that changes nothing.
    pub(crate) const RGBA: [Self; 4] = [Self::Red, Self::Green, Self::Blue, Self::Alpha];

    /// Reads four of `r`, `g`, `b`, `a`, `0` and `1`, in either case, as KTX's metadata has them.
    ///
    /// # Errors
    ///
    /// The text is anything else. The NUL that ends a KTX value may follow.
    pub const fn parse(text: &str) -> Result<[Self; 4], Error> {
        let ([letters @ .., 0] | letters) = text.as_bytes();
        if letters.len() != 4 {
            return Err(error!(
                InvalidValue,
                "a swizzle is four of r, g, b, a, 0 and 1, such as rrr1, not {count} bytes",
                count = letters.len(),
            ));
        }
        let (mut swizzle, mut i) = (Self::RGBA, 0);
        while i < 4 {
            swizzle[i] = match letters[i].to_ascii_lowercase() {
                b'r' => Self::Red,
                b'g' => Self::Green,
                b'b' => Self::Blue,
                b'a' => Self::Alpha,
                b'0' => Self::Zero,
                b'1' => Self::One,
                _ => {
                    return Err(error!(
                        InvalidValue,
                        "letter {place} of the swizzle, `{letter}`, is none of r, g, b, a, 0 and 1",
                        place = i + 1,
                        letter = letters[i] => (|byte| (byte as u8).escape_ascii()),
                    ));
                }
            };
            i += 1;
        }
        Ok(swizzle)
    }

    /// The place among red, green, blue and alpha of what it picks, unless that is a constant.
    pub(crate) const fn plane(self) -> Option<usize> {
        match self {
            Self::Zero | Self::One => None,
            _ => Some(self as usize),
        }
    }

    pub(crate) const fn channel(self) -> Option<Channel> {
        match self.plane() {
            Some(plane) => {
                Some([Channel::Red, Channel::Green, Channel::Blue, Channel::Alpha][plane])
            }
            None => None,
        }
    }
}
