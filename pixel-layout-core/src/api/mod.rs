//! The formats of other APIs: a table for each, and the look-ups that they share.

pub(crate) mod drm;
pub(crate) mod dxgi;
mod row;
pub(crate) mod vulkan;

use crate::{ByteOrder, PixelLayout};
use row::{Refusal, Row};

/// Every format that one API defines.
pub struct FormatTable {
    rows: &'static [Row],
    byte_order: ByteOrder,
}

impl FormatTable {
    /// The number and name of each format, with or without a layout. Names lack the API's prefix.
    pub fn formats(&self) -> impl Iterator<Item = (u32, &'static str)> + use<> {
        self.rows.iter().map(|row| (row.code, row.name))
    }

    fn name(&self, code: i128) -> &'static str {
        self.row(code as u32).map_or("", |row| row.name)
    }

    const fn row(&self, code: u32) -> Option<&'static Row> {
        let mut rows = self.rows;
        while let [row, rest @ ..] = rows {
            if row.code == code {
                return Some(row);
            }
            rows = rest;
        }
        None
    }

    /// `None` for a number that the API does not define.
    const fn layout(&self, code: u32) -> Option<Result<PixelLayout, Refusal>> {
        match self.row(code) {
            Some(row) => Some(row.layout(self.byte_order)),
            None => None,
        }
    }

    /// The format that equals `wanted`, or else the first with its bytes and its sRGB mark.
    const fn code(&self, wanted: &PixelLayout) -> Option<u32> {
        let mut found = None;
        let mut rows = self.rows;
        while let [row, rest @ ..] = rows {
            rows = rest;
            if let Ok(layout) = row.layout(self.byte_order)
                && layout.is_srgb() == wanted.is_srgb()
                && layout.same_bytes_as(wanted)
            {
                if layout.same_words_as(wanted) {
                    return Some(row.code);
                } else if found.is_none() {
                    found = Some(row.code);
                }
            }
        }
        found
    }
}
