//! One mipmap level, whatever its container.

use crate::Result;
use crate::png_file::{Png, needs_wide_samples};
use pixel_layout::frame::{FrameLayout, FrameRef};
use pixel_layout::{PixelLayout, PixelStore, RawImageRef};

pub struct Level<'a> {
    pub bytes: &'a [u8],
    pub format: Format,
    pub size: (u32, u32),
}

#[derive(Clone, Copy)]
pub enum Format {
    Pixels(PixelLayout, PixelStore),
    Yuv(FrameLayout),
}

impl Format {
    pub fn tight(layout: PixelLayout) -> Self {
        Self::Pixels(layout, PixelStore::TIGHT)
    }

    /// The bytes of one image.
    pub fn len(self, size: (u32, u32)) -> Result<usize> {
        Ok(match self {
            Self::Pixels(layout, store) => store.geometry(layout, size)?.required_len(),
            Self::Yuv(layout) => layout.required_len(size)?,
        })
    }
}

impl Level<'_> {
    /// The picture, and what its pixels are. `suffixes` say how YUV is read, as in `bt709 full`.
    pub fn decode(self, narrow: bool, suffixes: &str) -> Result<(Png, String)> {
        match self.format {
            Format::Pixels(layout, store) => {
                let view = RawImageRef::from_bytes(self.bytes, layout, self.size, &store)?;
                Ok((
                    Png::from_view(view, !narrow && needs_wide_samples(layout))?,
                    layout.to_string(),
                ))
            }
            Format::Yuv(layout) => {
                let layout = format!("{layout} {suffixes}").parse()?;
                let frame = FrameRef::from_bytes(self.bytes, layout, self.size)?;
                let wide = !narrow && layout.depth() > 8;
                Ok((
                    Png::from_frame(&frame, wide, &Default::default())?,
                    layout.to_string(),
                ))
            }
        }
    }
}

/// A level's width, height or depth. Containers write 0 for a dimension that is absent.
pub fn shrink(length: u32, level: u32) -> u32 {
    (length >> level).max(1)
}

/// Containers write a count of 0 for a single level, and no 32-bit size has more than 32.
pub fn check(level: u32, count: u32) -> Result<()> {
    let last = count.clamp(1, 32) - 1;
    if level > last {
        return Err(format!("its last level is {last}, so it has no level {level}").into());
    }
    Ok(())
}
