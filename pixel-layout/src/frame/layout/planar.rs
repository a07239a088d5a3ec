//! A pixel layout taken apart into planes.

use super::{FrameLayout, MOST_PLANES, R8, check_plane_count};
use crate::{Channel, Encoding, Error, PixelLayout};
use pixel_layout_core::error;

impl FrameLayout {
    /// Each word of `pixel` in a plane of its own, in the order of memory: channels × rows × columns.
    /// In text, `planar` follows the pixel layout.
    ///
    /// ```
    /// use pixel_layout::{Encoding, PixelLayout, frame::FrameLayout};
    ///
    /// let tensor = FrameLayout::planar(PixelLayout::from_channels(3, Encoding::Float, 32)?)?;
    /// assert_eq!(tensor, "Rgb32F planar".parse()?);
    /// assert_eq!("Bgr8 planar".parse::<FrameLayout>()?, "b8 / g8 / r8".parse()?);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A word is only padding or holds ink, or [`from_planes`](Self::from_planes) refuses the
    /// planes. Also for a pixel such as `Argb8`, whose bytes are one word and so would stay together.
    #[doc(alias("CHW", "NCHW"))]
    pub fn planar(pixel: PixelLayout) -> Result<Self, Error> {
        let (word_bits, fields) = (pixel.word_bits(), pixel.fields());
        let count = (pixel.bits_per_pixel() / word_bits) as usize;
        if count == 1 {
            if fields.len() > 1 && fields.iter().all(|field| field.bits() % 8 == 0) {
                return Err(error!(
                    InvalidValue,
                    "`planar` gives each word a plane, but this pixel is one word of {bits} bits; \
                     list its words with commas, as in `a8, r8, g8, b8 planar`",
                    bits = word_bits,
                ));
            }
            return Ok(pixel.into());
        }
        if pixel.field(Channel::Cyan).is_some() {
            return Err(error!(
                InvalidValue,
                "`planar` cannot part the inks, as a plane has all four or none"
            ));
        }
        check_plane_count(count)?;
        let mut planes = [R8; MOST_PLANES];
        for (index, plane) in (0..).zip(&mut planes[..count]) {
            *plane = word_as_pixel(&pixel, index)?;
        }
        Self::from_planes(&planes[..count])
    }
}

/// One word of a pixel, as a pixel of its own.
fn word_as_pixel(pixel: &PixelLayout, index: u32) -> Result<PixelLayout, Error> {
    let bits = pixel.word_bits();
    let (mut fields, mut count) = ([(Channel::Red, Encoding::Unorm, 0, 0); 5], 0);
    for field in pixel.fields() {
        if field.offset() / bits == index {
            let offset = field.offset() % bits;
            fields[count] = (field.channel(), field.encoding(), offset, field.bits());
            count += 1;
        }
    }
    if count == 0 {
        return Err(error!(
            InvalidValue,
            "`planar` gives each word a plane, but word {index} is only padding",
            index = index,
        ));
    }
    let word = PixelLayout::from_fields(bits, bits, &fields[..count])?;
    let word = word.with_byte_order(pixel.byte_order());
    Ok(word.with_srgb(pixel.is_srgb()))
}
