//! The ten pixel maps.

use crate::gl::tokens::*;
use crate::number::clamp_unit;
use crate::number::{floor, round};
use crate::transfer::maps::Maps;
use alloc::{vec, vec::Vec};

#[derive(Clone, Debug, PartialEq)]
pub(in crate::gl) struct PixelMaps {
    pub(in crate::gl) tables: Maps,
    /// I_TO_I and S_TO_S as they are read back. The tables lose sign and fraction.
    numbers: [Vec<f64>; 2],
}

impl PixelMaps {
    /// Each map starts as one entry of 0.
    #[inline]
    pub(in crate::gl) fn new() -> Self {
        Self::from_typed(&Maps::NONE, false)
    }

    /// A group of maps that is not in use starts afresh.
    #[inline]
    pub(in crate::gl) fn from_typed(maps: &Maps, map_color: bool) -> Self {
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
    #[inline]
    pub(in crate::gl) fn entries(&self, map: u32) -> Option<Vec<f64>> {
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
    #[inline]
    pub(in crate::gl) fn size(&self, pname: u32) -> Option<usize> {
        let map = pname.wrapping_sub(PIXEL_MAP_I_TO_I_SIZE - PIXEL_MAP_I_TO_I);
        Some(self.entries(map)?.len())
    }

    pub(in crate::gl) fn set(&mut self, map: u32, entries: impl Iterator<Item = f64>) {
        let colors = match map {
            PIXEL_MAP_I_TO_I => return self.set_indices(0, entries.collect()),
            PIXEL_MAP_S_TO_S => {
                return self.set_indices(1, entries.map(|entry| round(entry) as f64).collect());
            }
            PIXEL_MAP_I_TO_R..=PIXEL_MAP_I_TO_A => {
                self.tables.palette_len = 0;
                &mut self.tables.index_to_color[(map - PIXEL_MAP_I_TO_R) as usize]
            }
            _ => &mut self.tables.color[(map - PIXEL_MAP_R_TO_R) as usize],
        };
        *colors = entries.map(|entry| clamp_unit(entry as f32)).collect();
    }

    #[inline]
    fn set_indices(&mut self, which: usize, numbers: Vec<f64>) {
        *[&mut self.tables.index, &mut self.tables.stencil][which] =
            numbers.iter().map(|&number| floor(number) as u32).collect();
        self.numbers[which] = numbers;
    }
}
