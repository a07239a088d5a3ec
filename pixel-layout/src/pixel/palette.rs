//! Palettes: lists of pixels, as the maps of a transfer.

use super::ConvertTo;
use crate::number::clamp_unit;
use crate::transfer::maps::check_map_len;
use crate::{Error, Transfer};

impl Transfer {
    /// Sets all four index-to-colour maps from a list of colours, as image files store them.
    ///
    /// The list is padded with transparent black to a power of two of at least 256 entries, so no
    /// 8-bit index wraps round.
    ///
    /// # Errors
    ///
    /// The palette is empty or too long.
    pub fn with_palette<P: ConvertTo<[f32; 4]>>(mut self, colors: &[P]) -> Result<Self, Error> {
        check_map_len(colors.len(), false)?;
        self.maps.index_to_color =
            [(); 4].map(|()| alloc::vec![0.0; colors.len().next_power_of_two().max(256)]);
        for (index, color) in colors.iter().enumerate() {
            for (map, value) in self.maps.index_to_color.iter_mut().zip(color.unpack()) {
                map[index] = clamp_unit(value);
            }
        }
        Ok(self)
    }
}
