//! KTX 2: a `VkFormat`, rows that touch, and little-endian words.

use crate::Result;
use crate::level::{self, Format, Level, shrink};
use pixel_layout::{ByteOrder, PixelLayout};

pub fn read(file: &[u8], level: u32) -> Result<Level<'_>> {
    let reader = ktx2::Reader::new(file)?;
    let header = reader.header();
    if let Some(scheme) = header.supercompression_scheme {
        return Err(format!("it is supercompressed with {scheme:?}").into());
    }
    let format = header
        .format
        .ok_or("it has no VkFormat, as with Basis Universal")?;
    level::check(level, header.level_count)?;
    let data = reader
        .levels()
        .nth(level as usize)
        .ok_or("its index lacks the level")?
        .data;
    // The reader lends the level for no longer than it lives itself, so find it again in the file.
    let start = data.as_ptr().addr() - file.as_ptr().addr();
    Ok(Level {
        bytes: &file[start..][..data.len()],
        format: Format::tight(
            PixelLayout::from_vulkan(format.value())?.with_byte_order(ByteOrder::Little),
        ),
        size: (
            shrink(header.pixel_width, level),
            shrink(header.pixel_height, level),
        ),
    })
}
