//! A layout from a count of channels, as decoders and tensors describe one.

use crate::{ByteOrder, Channel, Encoding, Error, PixelLayout, error};

impl PixelLayout {
    /// A pixel of `count` samples, each a word of `bits` bits in the host's byte order.
    ///
    /// One is grey, two are grey and alpha, three are RGB and four RGBA. Integers have no grey, so one or two
    /// of them are red and green. A single sample may have any width, as PNG's grey does.
    ///
    /// ```
    /// # use pixel_layout_core::*;
    /// assert_eq!(PixelLayout::from_channels(3, Encoding::Float, 32)?, "Rgb32F".parse()?);
    /// assert_eq!(PixelLayout::from_channels(1, Encoding::Unorm, 4)?, "l4".parse()?);
    ///
    /// let png = PixelLayout::from_channels(2, Encoding::Unorm, 16)?.with_byte_order(ByteOrder::Big);
    /// assert_eq!(png, "l16, a16 big-endian".parse()?);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`InvalidValue`](crate::ErrorKind::InvalidValue) unless there are one to four channels, of a width that
    /// [`from_fields`](Self::from_fields) takes for the encoding.
    #[doc(alias("interleaved", "HWC", "dtype"))]
    pub const fn from_channels(count: usize, encoding: Encoding, bits: u32) -> Result<Self, Error> {
        use Channel::{Alpha, Blue, Green, Luminance, Red};
        if !matches!((count, bits), (1, 1..=32) | (1..=4, 8 | 16 | 32 | 64)) {
            return Err(error!(
                InvalidValue,
                "a pixel has one channel of 1 to 32 bits, or up to four of 8, 16, 32 or 64, not {count} of {bits}",
                count = count,
                bits = bits,
            ));
        }
        let is_grey = count <= 2 && !matches!(encoding, Encoding::Uint | Encoding::Sint);
        let [first, second] = if is_grey {
            [Luminance, Alpha]
        } else {
            [Red, Green]
        };
        let fields = [
            (first, encoding, 0, bits),
            (second, encoding, bits, bits),
            (Blue, encoding, 2 * bits, bits),
            (Alpha, encoding, 3 * bits, bits),
        ];
        let layout = attempt!(Self::from_fields(
            count as u32 * bits,
            bits,
            fields.split_at(count).0
        ));
        Ok(layout.with_byte_order(ByteOrder::NATIVE))
    }
}
