//! Layouts from channel masks, as BMP, DDS, X11 and SDL give them, and back.

use crate::field::new_field;
use crate::layout::{memory_byte, new_layout};
use crate::{ByteOrder, Channel, Encoding, Error, PixelLayout, error};

const COLOR: &[Channel] = &[Channel::Red, Channel::Green, Channel::Blue, Channel::Alpha];
const GREY: &[Channel] = &[Channel::Luminance, Channel::Alpha];

const fn mask_name(channel: i128) -> &'static str {
    match channel {
        0..4 => ["red", "green", "blue", "luminance"][channel as usize],
        _ => "alpha",
    }
}

impl PixelLayout {
    /// Unsigned normalised fields, given as the red, green, blue and alpha masks of one word.
    ///
    /// A mask of 0 leaves its channel out, and bits in no mask are padding. The word is
    /// little-endian on every host; [`with_byte_order`](Self::with_byte_order) changes that.
    ///
    /// The size counts padding, so it is X11's bits per pixel and not its depth: a size that is no
    /// multiple of 8 makes a bit stream.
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
    /// The size is not from 1 to 32 bits, all masks are 0, or a mask has a gap, reaches outside the
    /// pixel or overlaps another.
    pub const fn from_masks(bits_per_pixel: u32, masks: [u32; 4]) -> Result<Self, Error> {
        layout_of(bits_per_pixel, COLOR, &masks)
    }

    /// The arguments for which [`from_masks`](Self::from_masks) gives a layout with the same bytes,
    /// if there are any. The sRGB mark plays no part.
    #[must_use]
    pub const fn to_masks(&self) -> Option<(u32, [u32; 4])> {
        self.masks(COLOR)
    }

    /// [`from_masks`](Self::from_masks) for grey: the masks of luminance and alpha.
    ///
    /// ```
    /// # use pixel_layout_core::*;
    /// let layout = PixelLayout::from_luminance_masks(8, [0x0F, 0xF0])?;
    /// assert_eq!(layout.to_string(), "a4 l4 unorm");
    /// assert_eq!(layout.to_luminance_masks(), Some((8, [0x0F, 0xF0])));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`from_masks`](Self::from_masks).
    #[doc(alias("grey", "gray", "DDPF_LUMINANCE"))]
    pub const fn from_luminance_masks(bits_per_pixel: u32, masks: [u32; 2]) -> Result<Self, Error> {
        layout_of(bits_per_pixel, GREY, &masks)
    }

    /// The arguments for which [`from_luminance_masks`](Self::from_luminance_masks) gives a layout
    /// with the same bytes, if there are any. The sRGB mark plays no part.
    #[must_use]
    pub const fn to_luminance_masks(&self) -> Option<(u32, [u32; 2])> {
        self.masks(GREY)
    }

    const fn masks<const N: usize>(&self, channels: &[Channel]) -> Option<(u32, [u32; N])> {
        if self.bits_per_pixel() > 32 {
            return None;
        }
        let mut masks = [0; N];
        let mut i = 0;
        while i < N {
            if let Some(field) = self.field(channels[i]) {
                let byte = memory_byte(self, field.offset() as usize / 8) as u32;
                masks[i] = u32::MAX >> (32 - field.bits()) << (8 * byte + field.offset() % 8);
            }
            i += 1;
        }
        // Other channels, other encodings and fields that the byte order splits all fail here.
        match layout_of(self.bits_per_pixel(), channels, &masks) {
            Ok(layout) if layout.same_bytes_as(self) => Some((self.bits_per_pixel(), masks)),
            _ => None,
        }
    }
}

const fn layout_of(
    bits_per_pixel: u32,
    channels: &[Channel],
    masks: &[u32],
) -> Result<PixelLayout, Error> {
    if !matches!(bits_per_pixel, 1..=32) {
        return Err(error!(
            InvalidValue,
            "masks describe pixels of 1 to 32 bits, not {bits}",
            bits = bits_per_pixel,
        ));
    }
    let mut fields = [new_field(Channel::Red, Encoding::Unorm, 0, 0); 4];
    let (mut i, mut count) = (0, 0);
    while i < masks.len() {
        let mask = masks[i];
        if mask != 0 {
            attempt!(check_mask(bits_per_pixel, channels, masks, i));
            let (offset, bits) = (mask.trailing_zeros(), mask.count_ones());
            fields[count] = new_field(channels[i], Encoding::Unorm, offset, bits);
            count += 1;
        }
        i += 1;
    }
    if count == 0 {
        return Err(error!(
            InvalidValue, "{all} masks are 0, so the pixel has no channel",
            all = masks.len() => (|count| if count == 2 { "both" } else { "all four" }),
        ));
    }
    let layout = new_layout(bits_per_pixel, bits_per_pixel, fields.split_at(count).0);
    Ok(layout.with_byte_order(ByteOrder::Little))
}

/// Checks a mask that is not 0, alone and against those before it.
const fn check_mask(
    bits_per_pixel: u32,
    channels: &[Channel],
    masks: &[u32],
    index: usize,
) -> Result<(), Error> {
    let mask = masks[index];
    if mask.ilog2() >= bits_per_pixel {
        return Err(error!(
            InvalidValue, "the {name} mask {mask:#X} reaches outside a pixel of {bits} bits",
            name = channels[index] => mask_name, mask = mask, bits = bits_per_pixel,
        ));
    }
    if mask.leading_zeros() + mask.count_ones() + mask.trailing_zeros() != u32::BITS {
        return Err(error!(
            InvalidValue, "the {name} mask {mask:#X} has a gap; its bits must be contiguous",
            name = channels[index] => mask_name, mask = mask,
        ));
    }
    let mut earlier = 0;
    while earlier < index {
        if masks[earlier] & mask != 0 {
            return Err(error!(
                InvalidValue, "the {first} mask {first_mask:#X} overlaps the {second} mask {second_mask:#X}",
                first = channels[earlier] => mask_name, first_mask = masks[earlier],
                second = channels[index] => mask_name, second_mask = mask,
            ));
        }
        earlier += 1;
    }
    Ok(())
}
