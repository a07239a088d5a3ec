//! One mipmap level, whatever its container.

use crate::Result;
use pixel_layout::{PixelLayout, PixelStore, RawImageRef};

pub struct Level<'a> {
    pub bytes: &'a [u8],
    pub layout: PixelLayout,
    pub size: (u32, u32),
    pub store: PixelStore,
}

impl<'a> Level<'a> {
    pub fn view(self) -> Result<RawImageRef<'a>> {
        Ok(RawImageRef::from_bytes(
            self.bytes,
            self.layout,
            self.size,
            &self.store,
        )?)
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
