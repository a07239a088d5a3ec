//! The formats of other APIs: a table for each, and the look-ups that they share.

pub(crate) mod common;
pub(crate) mod core_video;
pub(crate) mod drm;
pub(crate) mod dxgi;
pub(crate) mod ffmpeg;
mod fourcc;
pub(crate) mod gstreamer;
pub(crate) mod ready;
pub(crate) mod row;
pub(crate) mod sdl;
pub(crate) mod v4l2;
pub(crate) mod vulkan;

use crate::{ByteOrder, PixelLayout};
use row::{Refusal, Row};

/// Every format that one API defines.
pub struct FormatTable {
    /// What stands before each name in the API's header.
    pub prefix: &'static str,
    /// Whether a row that states no byte order has the host's, and not little-endian.
    pub is_native: bool,
    pub(crate) rows: &'static [Row],
}

impl FormatTable {
    /// The number and name of each format, with or without a layout. Names lack the API's prefix.
    pub fn formats(&self) -> impl Iterator<Item = (u32, &'static str)> + use<> {
        self.rows.iter().map(|row| (row.code, row.name))
    }

    /// The number, the name and the text of each format that only a frame layout describes. A byte order at the
    /// end of a text holds for all its planes.
    pub fn frames(&self) -> impl Iterator<Item = (u32, &'static str, &'static str)> + use<> {
        self.rows
            .iter()
            .filter_map(|row| Some((row.code, row.name, row.planes?)))
    }

    fn name(&self, code: i128) -> &'static str {
        self.row(code as u32).map_or("", |row| row.name)
    }

    pub(crate) const fn row(&self, code: u32) -> Option<&'static Row> {
        let mut rows = self.rows;
        while let [row, rest @ ..] = rows {
            if row.code == code {
                return Some(row);
            }
            rows = rest;
        }
        None
    }

    /// What one of this table's rows means on a host of this byte order.
    pub(crate) const fn layout_on(
        &self,
        row: &Row,
        host: ByteOrder,
    ) -> Result<PixelLayout, Refusal> {
        row.layout(
            if self.is_native {
                host
            } else {
                ByteOrder::Little
            },
            host,
        )
    }

    /// `None` for a number that the API does not define.
    const fn layout(&self, code: u32) -> Option<Result<PixelLayout, Refusal>> {
        match self.row(code) {
            Some(row) => Some(self.layout_on(row, ByteOrder::NATIVE)),
            None => None,
        }
    }

    /// For a table that lists the preferred name of any bytes first.
    const fn first_with_bytes_of(&self, wanted: &PixelLayout) -> Option<&'static Row> {
        let mut rows = self.rows;
        while let [row, rest @ ..] = rows {
            if let Ok(layout) = self.layout_on(row, ByteOrder::NATIVE)
                && layout.same_bytes_as(wanted)
            {
                return Some(row);
            }
            rows = rest;
        }
        None
    }

    /// The format that equals `wanted`, or else the first with its bytes and its sRGB mark.
    const fn code(&self, wanted: &PixelLayout) -> Option<u32> {
        let mut found = None;
        let mut rows = self.rows;
        while let [row, rest @ ..] = rows {
            rows = rest;
            if let Ok(layout) = self.layout_on(row, ByteOrder::NATIVE)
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
