//! Colour tables.

use super::Channels;
use crate::Error;
use crate::kernel::step::{look_up, select_entries};
use crate::number::clamp_unit;
use alloc::{vec, vec::Vec};
use fearless_simd::prelude::*;
use pixel_layout_core::error;

/// A table in which each channel of a pixel looks up its own new value.
///
/// The channel is clamped to [0, 1], and takes entry `round(value × (len − 1))`.
#[derive(Clone, Debug, PartialEq)]
pub struct ColorTable {
    pub(crate) channels: Channels,
    /// Spread over the channels that they act on.
    pub(crate) entries: Vec<[f32; 4]>,
}

/// Checks the size of a table or a histogram.
pub(crate) fn check_table_len(len: usize) -> Result<(), Error> {
    if len != 0 && !len.is_power_of_two() {
        Err(error!(
            InvalidValue,
            "a table has a power of two of entries, or none, but not {len}",
            len = len
        ))
    } else if len > ColorTable::MAX_LEN {
        Err(error!(
            TableTooLarge,
            "a table has at most {limit} entries, not {len}",
            limit = ColorTable::MAX_LEN,
            len = len
        ))
    } else {
        Ok(())
    }
}

impl ColorTable {
    /// The most entries of a colour table or a histogram.
    pub const MAX_LEN: usize = 65536;

    /// A table of RGBA entries, which are clamped to [0, 1]. An empty one changes nothing.
    ///
    /// # Errors
    ///
    /// The number of entries is no power of two, or over the limit.
    pub fn new(channels: Channels, entries: &[[f32; 4]]) -> Result<Self, Error> {
        check_table_len(entries.len())?;
        let mut table = Self {
            channels,
            entries: vec![[0.0; 4]; entries.len()],
        };
        table.replace(0, entries);
        Ok(table)
    }

    pub(crate) fn replace(&mut self, start: usize, entries: &[[f32; 4]]) {
        for (entry, new) in self.entries[start..].iter_mut().zip(entries) {
            *entry = self.channels.spread(new.map(clamp_unit));
        }
    }

    #[inline(always)]
    pub(super) fn apply<S: Simd>(&self, simd: S, planes: &mut [&mut [u8]; 4]) {
        let (entries, changed) = (&self.entries[..], self.channels.changed());
        for (channel, plane) in planes.iter_mut().enumerate() {
            if changed[channel] && !entries.is_empty() {
                select_entries(simd, plane, entries.len());
                look_up(plane, move |entry| entries[entry][channel % 4].to_bits());
            }
        }
    }
}
