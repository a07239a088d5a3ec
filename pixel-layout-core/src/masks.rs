//! Layouts from channel masks, as BMP, DDS, X11 and SDL give them, and back.

use crate::field::new_field;
use crate::layout::{memory_byte, new_layout};
use crate::{ByteOrder, Channel, Encoding, Error, PixelLayout, error};

const CHANNELS: [Channel; 4] = [Channel::Red, Channel::Green, Channel::Blue, Channel::Alpha];

const fn mask_name(index: i128) -> &'static str {
    ["red", "green", "blue", "alpha"][index as usize]
}

impl PixelLayout {
    /// Unsigned normalised fields, given as the red, green, blue and alpha masks of one word.
    ///
    /// A mask of 0 leaves its channel out, and bits in no mask are padding. The word is
    /// little-endian on every host; [`with_byte_order`](Self::with_byte_order) changes that.
    ///
    /// ```
    /// # use pixel_layout_core::*;
    /// let layout = PixelLayout::from_masks(16, [0x7C00, 0x03E0, 0x001F, 0])?;
    /// assert_eq!(layout.to_string(), "x1 r5 g5 b5 unorm");
    /// assert_eq!(layout.to_masks(), Some((16, [0x7C00, 0x03E0, 0x001F, 0])));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The size is not 8, 16, 24 or 32 bits, all masks are 0, or a mask has a gap, reaches outside
    /// the pixel or overlaps another.
    pub const fn from_masks(bits_per_pixel: u32, masks: [u32; 4]) -> Result<Self, Error> {
        if !matches!(bits_per_pixel, 8 | 16 | 24 | 32) {
            return Err(error!(
                InvalidValue,
                "masks describe pixels of 8, 16, 24 or 32 bits, not {bits}",
                bits = bits_per_pixel,
            ));
        }
        let mut fields = [new_field(Channel::Red, Encoding::Unorm, 0, 0); 4];
        let (mut i, mut count) = (0, 0);
        while i < masks.len() {
            let mask = masks[i];
            if mask != 0 {
                if let Err(error) = check_mask(bits_per_pixel, masks, i) {
                    return Err(error);
                }
                let (offset, bits) = (mask.trailing_zeros(), mask.count_ones());
                fields[count] = new_field(CHANNELS[i], Encoding::Unorm, offset, bits);
                count += 1;
            }
            i += 1;
        }
        if count == 0 {
            return Err(error!(
                InvalidValue,
                "all four masks are 0, so the pixel has no channel"
            ));
        }
        let layout = new_layout(bits_per_pixel, bits_per_pixel, fields.split_at(count).0);
        Ok(layout.with_byte_order(ByteOrder::Little))
    }

    /// The arguments for which [`from_masks`](Self::from_masks) gives a layout with the same bytes,
    /// if there are any. The sRGB mark plays no part.
    #[must_use]
    pub const fn to_masks(&self) -> Option<(u32, [u32; 4])> {
        if self.bits_per_pixel() > 32 {
            return None;
        }
        let mut masks = [0; 4];
        let mut i = 0;
        while i < masks.len() {
            if let Some(field) = self.field(CHANNELS[i]) {
                let byte = memory_byte(self, field.offset() as usize / 8) as u32;
                masks[i] = u32::MAX >> (32 - field.bits()) << (8 * byte + field.offset() % 8);
            }
            i += 1;
        }
        // Other channels, other encodings and fields that the byte order splits all fail here.
        match Self::from_masks(self.bits_per_pixel(), masks) {
            Ok(layout) if layout.same_bytes_as(self) => Some((self.bits_per_pixel(), masks)),
            _ => None,
        }
    }
}

/// Checks a mask that is not 0, alone and against those before it.
const fn check_mask(bits_per_pixel: u32, masks: [u32; 4], index: usize) -> Result<(), Error> {
    let mask = masks[index];
    if mask.ilog2() >= bits_per_pixel {
        return Err(error!(
            InvalidValue, "the {name} mask {mask:#X} reaches outside a pixel of {bits} bits",
            name = index => mask_name, mask = mask, bits = bits_per_pixel,
        ));
    }
    if mask.leading_zeros() + mask.count_ones() + mask.trailing_zeros() != u32::BITS {
        return Err(error!(
            InvalidValue, "the {name} mask {mask:#X} has a gap; its bits must be contiguous",
            name = index => mask_name, mask = mask,
        ));
    }
    let mut earlier = 0;
    while earlier < index {
        if masks[earlier] & mask != 0 {
            return Err(error!(
                InvalidValue, "the {first} mask {first_mask:#X} overlaps the {second} mask {second_mask:#X}",
                first = earlier => mask_name, first_mask = masks[earlier],
                second = index => mask_name, second_mask = mask,
            ));
        }
        earlier += 1;
    }
    Ok(())
}
