//! glPixelMap and glGetPixelMap.

use crate::Error;
use crate::gl::calls::answer::write_values;
use crate::gl::state::{Api, PixelState};
use crate::gl::tokens::*;
use crate::number::{floor, round};
use crate::transfer::maps::check_map_len;
use alloc::vec::Vec;

#[inline]
fn holds_indices(map: u32) -> bool {
    matches!(map, PIXEL_MAP_I_TO_I | PIXEL_MAP_S_TO_S)
}

impl PixelState {
    /// Replaces one of the ten maps. Colour entries are clamped to [0, 1].
    ///
    /// # Errors
    ///
    /// `INVALID_VALUE` if there are no values or more than `MAX_PIXEL_MAP_TABLE`, or if an index
    /// looks the map up and their number is no power of two.
    #[doc(alias = "glPixelMapfv")]
    #[inline]
    pub fn pixel_map_fv(&mut self, map: u32, values: &[f32]) -> Result<(), Error> {
        self.set_map(map, values, 1.0)
    }

    /// [`pixel_map_fv`](Self::pixel_map_fv), where `u32::MAX` is a colour entry of 1.
    ///
    /// # Errors
    ///
    /// As [`pixel_map_fv`](Self::pixel_map_fv).
    #[doc(alias = "glPixelMapuiv")]
    #[inline]
    pub fn pixel_map_uiv(&mut self, map: u32, values: &[u32]) -> Result<(), Error> {
        self.set_map(map, values, u32::MAX.into())
    }

    /// [`pixel_map_fv`](Self::pixel_map_fv), where `u16::MAX` is a colour entry of 1.
    ///
    /// # Errors
    ///
    /// As [`pixel_map_fv`](Self::pixel_map_fv).
    #[doc(alias = "glPixelMapusv")]
    #[inline]
    pub fn pixel_map_usv(&mut self, map: u32, values: &[u16]) -> Result<(), Error> {
        self.set_map(map, values, u16::MAX.into())
    }

    /// Writes a map's entries to the start of `values`.
    ///
    /// # Errors
    ///
    /// `INVALID_OPERATION` if the map is longer than `values`.
    #[doc(alias = "glGetPixelMapfv")]
    #[inline]
    pub fn get_pixel_map_fv(&self, map: u32, values: &mut [f32]) -> Result<(), Error> {
        write_values(&self.map_entries(map)?, values, |entry| entry as f32)
    }

    /// [`get_pixel_map_fv`](Self::get_pixel_map_fv), where a colour entry of 1 is `u32::MAX`.
    ///
    /// # Errors
    ///
    /// As [`get_pixel_map_fv`](Self::get_pixel_map_fv).
    #[doc(alias = "glGetPixelMapuiv")]
    #[inline]
    pub fn get_pixel_map_uiv(&self, map: u32, values: &mut [u32]) -> Result<(), Error> {
        write_values(&self.map_entries(map)?, values, |entry| {
            to_integer(map, entry, u32::MAX.into()) as u32
        })
    }

    /// [`get_pixel_map_fv`](Self::get_pixel_map_fv), where a colour entry of 1 is `u16::MAX`.
    ///
    /// # Errors
    ///
    /// As [`get_pixel_map_fv`](Self::get_pixel_map_fv).
    #[doc(alias = "glGetPixelMapusv")]
    #[inline]
    pub fn get_pixel_map_usv(&self, map: u32, values: &mut [u16]) -> Result<(), Error> {
        write_values(&self.map_entries(map)?, values, |entry| {
            to_integer(map, entry, u16::MAX.into()) as u16
        })
    }

    /// `white` is the value of a colour entry of 1.
    fn set_map(
        &mut self,
        map: u32,
        values: &[impl Copy + Into<f64>],
        white: f64,
    ) -> Result<(), Error> {
        self.enter(Api::Compatibility)?;
        if !(PIXEL_MAP_I_TO_I..=PIXEL_MAP_A_TO_A).contains(&map) {
            return Err(self.unknown(map));
        }
        check_map_len(values.len(), map <= PIXEL_MAP_I_TO_A)?;
        self.check_unmapped(&self.unpack)?;
        let divisor = if holds_indices(map) { 1.0 } else { white };
        self.transfer
            .maps
            .set(map, values.iter().map(|&value| value.into() / divisor));
        Ok(())
    }

    #[inline]
    fn map_entries(&self, map: u32) -> Result<Vec<f64>, Error> {
        self.enter(Api::Compatibility)?;
        let entries = self
            .transfer
            .maps
            .entries(map)
            .ok_or_else(|| self.unknown(map))?;
        self.check_unmapped(&self.pack)?;
        Ok(entries)
    }
}

/// An index is floored, and the caller's cast masks it.
#[inline]
fn to_integer(map: u32, entry: f64, white: f64) -> i64 {
    if holds_indices(map) {
        floor(entry)
    } else {
        round(entry * white)
    }
}
