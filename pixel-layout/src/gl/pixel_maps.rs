//! glPixelMap and glGetPixelMap.

use super::number::{floor, round};
use super::query::write_values;
use super::state::{Api, PixelState};
use super::tokens::*;
use crate::Error;
use crate::scalar::normalized::clamp_unit;
use crate::transfer::maps::{Maps, check_map_len};
use alloc::{vec, vec::Vec};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct PixelMaps {
    pub(super) tables: Maps,
    /// I_TO_I and S_TO_S as they are read back. The tables lose sign and fraction.
    numbers: [Vec<f64>; 2],
}

impl PixelMaps {
    /// Each map starts as one entry of 0.
    pub(super) fn new() -> Self {
        Self::from_typed(&Maps::NONE, false)
    }

    /// A group of maps that is not in use starts afresh.
    pub(super) fn from_typed(maps: &Maps, map_color: bool) -> Self {
        let mut tables = maps.clone();
        if !map_color {
            tables.color.fill(vec![0.0]);
            tables.index = vec![0];
        }
        if tables.index_to_color.iter().all(Vec::is_empty) {
            tables.index_to_color.fill(vec![0.0]);
        }
        if tables.stencil.is_empty() {
            tables.stencil = vec![0];
        }
        let numbers = [&tables.index, &tables.stencil]
            .map(|map| map.iter().map(|&entry| entry.into()).collect());
        Self { tables, numbers }
    }

    /// The entries of a map, or `None` for another token.
    fn entries(&self, map: u32) -> Option<Vec<f64>> {
        let colors = match map {
            PIXEL_MAP_I_TO_I..=PIXEL_MAP_S_TO_S => {
                return Some(self.numbers[(map - PIXEL_MAP_I_TO_I) as usize].clone());
            }
            PIXEL_MAP_I_TO_R..=PIXEL_MAP_I_TO_A => {
                &self.tables.index_to_color[(map - PIXEL_MAP_I_TO_R) as usize]
            }
            PIXEL_MAP_R_TO_R..=PIXEL_MAP_A_TO_A => {
                &self.tables.color[(map - PIXEL_MAP_R_TO_R) as usize]
            }
            _ => return None,
        };
        Some(colors.iter().map(|&entry| entry.into()).collect())
    }

    /// The answer to a `PIXEL_MAP_…_SIZE` query.
    pub(super) fn size(&self, pname: u32) -> Option<usize> {
        let map = pname.wrapping_sub(PIXEL_MAP_I_TO_I_SIZE - PIXEL_MAP_I_TO_I);
        Some(self.entries(map)?.len())
    }

    fn set(&mut self, map: u32, entries: impl Iterator<Item = f64>) {
        let colors = match map {
            PIXEL_MAP_I_TO_I => return self.set_indices(0, entries.collect()),
            PIXEL_MAP_S_TO_S => {
                return self.set_indices(1, entries.map(|entry| round(entry) as f64).collect());
            }
            PIXEL_MAP_I_TO_R..=PIXEL_MAP_I_TO_A => {
                &mut self.tables.index_to_color[(map - PIXEL_MAP_I_TO_R) as usize]
            }
            _ => &mut self.tables.color[(map - PIXEL_MAP_R_TO_R) as usize],
        };
        *colors = entries.map(|entry| clamp_unit(entry as f32)).collect();
    }

    fn set_indices(&mut self, which: usize, numbers: Vec<f64>) {
        *[&mut self.tables.index, &mut self.tables.stencil][which] =
            numbers.iter().map(|&number| floor(number) as u32).collect();
        self.numbers[which] = numbers;
    }
}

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
    pub fn pixel_map_fv(&mut self, map: u32, values: &[f32]) -> Result<(), Error> {
        self.set_map(map, values, 1.0)
    }

    /// [`pixel_map_fv`](Self::pixel_map_fv), where `u32::MAX` is a colour entry of 1.
    ///
    /// # Errors
    ///
    /// As [`pixel_map_fv`](Self::pixel_map_fv).
    #[doc(alias = "glPixelMapuiv")]
    pub fn pixel_map_uiv(&mut self, map: u32, values: &[u32]) -> Result<(), Error> {
        self.set_map(map, values, u32::MAX.into())
    }

    /// [`pixel_map_fv`](Self::pixel_map_fv), where `u16::MAX` is a colour entry of 1.
    ///
    /// # Errors
    ///
    /// As [`pixel_map_fv`](Self::pixel_map_fv).
    #[doc(alias = "glPixelMapusv")]
    pub fn pixel_map_usv(&mut self, map: u32, values: &[u16]) -> Result<(), Error> {
        self.set_map(map, values, u16::MAX.into())
    }

    /// Writes a map's entries to the start of `values`.
    ///
    /// # Errors
    ///
    /// `INVALID_OPERATION` if the map is longer than `values`.
    #[doc(alias = "glGetPixelMapfv")]
    pub fn get_pixel_map_fv(&self, map: u32, values: &mut [f32]) -> Result<(), Error> {
        write_values(&self.map_entries(map)?, values, |entry| entry as f32)
    }

    /// [`get_pixel_map_fv`](Self::get_pixel_map_fv), where a colour entry of 1 is `u32::MAX`.
    ///
    /// # Errors
    ///
    /// As [`get_pixel_map_fv`](Self::get_pixel_map_fv).
    #[doc(alias = "glGetPixelMapuiv")]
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
fn to_integer(map: u32, entry: f64, white: f64) -> i64 {
    if holds_indices(map) {
        floor(entry)
    } else {
        round(entry * white)
    }
}
