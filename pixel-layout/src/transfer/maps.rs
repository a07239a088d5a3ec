//! The lookup tables of a transfer.

use super::Transfer;
use crate::number::clamp_unit;
use crate::{Channel, Error};
use alloc::vec::Vec;
use pixel_layout_core::error;

/// An empty map is one that is not applied.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Maps {
    pub(crate) color: [Vec<f32>; 4],
    pub(crate) index_to_color: [Vec<f32>; 4],
    /// The index of a palette's first colour, and its number of colours: 0 if an index-to-colour map was set alone.
    pub(crate) palette_start: u32,
    pub(crate) palette_len: u32,
    pub(crate) index: Vec<u32>,
    pub(crate) stencil: Vec<u32>,
}

impl Maps {
    pub(crate) const NONE: Self = Self {
        color: [const { Vec::new() }; 4],
        index_to_color: [const { Vec::new() }; 4],
        palette_start: 0,
        palette_len: 0,
        index: Vec::new(),
        stencil: Vec::new(),
    };

    #[inline]
    pub(crate) fn palette_entries(&self) -> [u32; 2] {
        match self.palette_len {
            0 => [0; 2],
            len => [self.palette_start, self.palette_start + len],
        }
    }
}

/// Checks the size of a map; `by_index` if an index looks it up, and not a colour.
#[inline]
pub(crate) fn check_map_len(len: usize, by_index: bool) -> Result<(), Error> {
    if len == 0 || len > Transfer::MAX_MAP_LEN {
        Err(error!(
            InvalidValue,
            "a map has 1 to {limit} entries, not {len}",
            limit = Transfer::MAX_MAP_LEN,
            len = len
        ))
    } else if by_index && !len.is_power_of_two() {
        Err(error!(
            InvalidValue,
            "a map that an index looks up has a power of two of entries, not {len}",
            len = len
        ))
    } else {
        Ok(())
    }
}

#[inline]
fn set_color_map(
    maps: &mut [Vec<f32>; 4],
    channel: Channel,
    entries: &[f32],
    by_index: bool,
) -> Result<(), Error> {
    let rgba = [Channel::Red, Channel::Green, Channel::Blue, Channel::Alpha];
    let Some(place) = rgba.iter().position(|&known| known == channel) else {
        return Err(error!(
            InvalidEnum,
            "only red, green, blue and alpha have colour maps"
        ));
    };
    check_map_len(entries.len(), by_index)?;
    maps[place] = entries.iter().copied().map(clamp_unit).collect();
    Ok(())
}

impl Transfer {
    /// The most entries that a map or palette may have.
    #[doc(alias = "MAX_PIXEL_MAP_TABLE")]
    pub const MAX_MAP_LEN: usize = 65536;

    /// Replaces `channel`, clamped to [0, 1], by entry `round(value × (len − 1))`.
    ///
    /// Entries are clamped to [0, 1]. A channel without a map stays as it is.
    ///
    /// # Errors
    ///
    /// The channel is not red, green, blue or alpha, or the map is empty or too long.
    #[doc(alias("PIXEL_MAP_R_TO_R", "MAP_COLOR", "lut"))]
    #[inline]
    pub fn with_color_map(mut self, channel: Channel, entries: &[f32]) -> Result<Self, Error> {
        set_color_map(&mut self.maps.color, channel, entries, false)?;
        Ok(self)
    }

    /// Gives a colour index that becomes colour its `channel`: entry `index & (len − 1)`.
    ///
    /// Entries are clamped to [0, 1]. A colour without a map reads 0, and alpha 1. A
    /// [palette](Self::with_palette) that is changed this way no longer takes colour to indices.
    ///
    /// # Errors
    ///
    /// The channel is not red, green, blue or alpha, or the length is no power of two or too long.
    #[doc(alias = "PIXEL_MAP_I_TO_R")]
    #[inline]
    pub fn with_index_to_color_map(
        mut self,
        channel: Channel,
        entries: &[f32],
    ) -> Result<Self, Error> {
        set_color_map(&mut self.maps.index_to_color, channel, entries, true)?;
        self.maps.palette_len = 0;
        Ok(self)
    }

    /// Replaces a colour index that stays an index by entry `index & (len − 1)`.
    ///
    /// # Errors
    ///
    /// The length is no power of two, or too long.
    #[doc(alias = "PIXEL_MAP_I_TO_I")]
    #[inline]
    pub fn with_index_map(mut self, entries: &[u32]) -> Result<Self, Error> {
        check_map_len(entries.len(), true)?;
        self.maps.index = entries.to_vec();
        Ok(self)
    }

    /// Replaces a stencil index by entry `index & (len − 1)`.
    ///
    /// # Errors
    ///
    /// The length is no power of two, or too long.
    #[doc(alias("PIXEL_MAP_S_TO_S", "MAP_STENCIL"))]
    #[inline]
    pub fn with_stencil_map(mut self, entries: &[u32]) -> Result<Self, Error> {
        check_map_len(entries.len(), true)?;
        self.maps.stencil = entries.to_vec();
        Ok(self)
    }
}

#[inline]
pub(super) fn slices([r, g, b, a]: &[Vec<f32>; 4]) -> [&[f32]; 4] {
    [r, g, b, a]
}
