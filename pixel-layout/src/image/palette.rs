//! Palettes: lists of pixels, as the maps of a transfer.

use crate::number::clamp_unit;
use crate::transfer::maps::check_map_len;
use crate::{ConvertTo, Error, PixelLayout, PixelStore, RawImageRef, Transfer};
use alloc::vec::Vec;
use pixel_layout_core::error;

/// The length of the maps that hold `len` colours from index `start` on.
#[inline]
fn padded_len(start: usize, len: usize) -> Result<usize, Error> {
    match start.saturating_add(len) {
        end @ ..=Transfer::MAX_MAP_LEN => Ok(end.next_power_of_two().max(256)),
        end => Err(error!(
            InvalidValue,
            "a palette that starts at index {start} would reach index {last}, but indices are below {limit}",
            start = start,
            last = end - 1,
            limit = Transfer::MAX_MAP_LEN,
        )),
    }
}

impl Transfer {
    /// Sets all four index-to-colour maps from a list of colours, as image files store them.
    ///
    /// The list is padded with transparent black to a power of two of at least 256 entries, so no
    /// 8-bit index wraps round.
    ///
    /// The palette also takes colour to indices, if it has at most 256 entries and the target can
    /// number them all. A pixel gets the entry with the least sum of squared differences, computed in `f32`.
    /// That of alpha is doubled first, so a transparent pixel takes any transparent entry before an opaque one.
    /// A colour that stands twice gives its first entry. Nothing is dithered.
    ///
    /// ```
    /// use pixel_layout::{Image, Transfer, formats::{Index8, Rgb8}};
    ///
    /// let palette = Transfer::new().with_palette(&[Rgb8::new(0, 0, 0), Rgb8::new(255, 128, 0)])?;
    /// let indices: Image<Index8> = Image::filled((1, 1), Rgb8::new(200, 90, 9)).convert_with(&palette)?;
    /// assert_eq!(indices.as_bytes(), [1]);
    /// assert_eq!(indices.convert_with::<Rgb8>(&palette)?.as_bytes(), [255, 128, 0]);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The palette is empty or too long.
    pub fn with_palette<P: ConvertTo<[f32; 4]>>(mut self, colors: &[P]) -> Result<Self, Error> {
        check_map_len(colors.len(), false)?;
        let start = self.maps.palette_start as usize;
        let len = padded_len(start, colors.len())?;
        self.maps.palette_len = colors.len() as u32;
        self.maps.index_to_color = [(); 4].map(|()| alloc::vec![0.0; len]);
        for (color, index) in colors.iter().zip(start..) {
            for (map, value) in self.maps.index_to_color.iter_mut().zip(color.unpack()) {
                map[index] = clamp_unit(value);
            }
        }
        Ok(self)
    }

    /// Gives the palette's first colour this index, and not 0, as a TGA file may ask. It can be called before or
    /// after the palette is set. The indices below it are transparent black, and no colour becomes one of them.
    ///
    /// ```
    /// use pixel_layout::{PixelFormat, Transfer, formats::Index8};
    ///
    /// let palette = Transfer::new().with_palette(&[[0_u8; 3], [255, 128, 0]])?.with_palette_start(16)?;
    /// assert_eq!(Index8::new(17).convert_with::<[u8; 3]>(&palette)?, [255, 128, 0]);
    /// # Ok::<(), pixel_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The palette would end after [`MAX_MAP_LEN`](Self::MAX_MAP_LEN) entries.
    #[doc(alias("first_entry", "color_map_origin"))]
    #[inline]
    pub fn with_palette_start(mut self, first_index: u32) -> Result<Self, Error> {
        padded_len(first_index as usize, 1)?;
        let colors: Vec<[f32; 4]> = match self.maps.palette_len {
            0 => Vec::new(),
            _ => self.stages().palette().collect(),
        };
        self.maps.palette_start = first_index;
        if colors.is_empty() {
            Ok(self)
        } else {
            self.with_palette(&colors)
        }
    }

    /// [`with_palette`](Self::with_palette), for colours that follow each other in `bytes`, at any address.
    ///
    /// # Errors
    ///
    /// The layout is not colour, the bytes end within an entry, or there are none or too many.
    #[inline]
    pub fn with_raw_palette(self, bytes: &[u8], layout: PixelLayout) -> Result<Self, Error> {
        let bits = layout.bits_per_pixel() as usize;
        let len = bytes.len().saturating_mul(8) / bits;
        if (len * bits).div_ceil(8) != bytes.len() {
            return Err(error!(
                SizeMismatch,
                "a palette of {bytes} bytes is no whole number of entries of {bits} bits",
                bytes = bytes.len(),
                bits = bits,
            ));
        }
        check_map_len(len, false)?;
        let colors = RawImageRef::from_bytes(bytes, layout, (len as u32, 1), &PixelStore::TIGHT)?;
        self.with_palette(&colors.to_image::<[f32; 4]>()?.into_vec())
    }
}
