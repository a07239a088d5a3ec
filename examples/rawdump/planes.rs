//! A frame in a dump: its planes one after the other, with or without padded rows.

use pixel_layout::Error;
use pixel_layout::frame::{FrameLayout, FrameMut, FrameRef};

/// No layout shares a sample among more rows.
const TALLEST_BLOCK: u32 = 4;

#[derive(Clone, Copy)]
pub struct Planes {
    pub layout: FrameLayout,
    pub size: (u32, u32),
    /// That of the first plane. Without it, rows touch.
    pub pitch: Option<usize>,
}

impl Planes {
    pub fn with_height(self, height: u32) -> Self {
        let size = (self.size.0, height);
        Self { size, ..self }
    }

    /// The bytes up to the last sample, which a view of no bytes asks for.
    pub fn least_len(self) -> Result<usize, Error> {
        let needed = |error: Error| error.needed_len().ok_or(error);
        self.view(&[]).map_or_else(needed, |_| Ok(0))
    }

    /// The same with the last row's padding: one block of rows lacks it once, and so do two.
    pub fn padded_len(self) -> Result<usize, Error> {
        let of_blocks = |count: u32| self.with_height(count * TALLEST_BLOCK).least_len();
        let (least, padding) = (self.least_len()?, of_blocks(2)? - 2 * of_blocks(1)?);
        Ok(least.saturating_add(padding))
    }

    pub fn view(self, bytes: &[u8]) -> Result<FrameRef<'_>, Error> {
        match self.pitch {
            Some(pitch) => FrameRef::from_bytes_with_pitch(bytes, self.layout, self.size, pitch),
            None => FrameRef::from_bytes(bytes, self.layout, self.size),
        }
    }

    pub fn view_mut(self, bytes: &mut [u8]) -> Result<FrameMut<'_>, Error> {
        match self.pitch {
            Some(pitch) => FrameMut::from_bytes_with_pitch(bytes, self.layout, self.size, pitch),
            None => FrameMut::from_bytes(bytes, self.layout, self.size),
        }
    }
}
