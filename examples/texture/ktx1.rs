//! KTX 1: an OpenGL pair, rows padded to four bytes, and the byte order of the writer.

use crate::Result;
use crate::level::{self, Format, Level, shrink};
use pixel_layout::{ByteOrder, PixelLayout, PixelStore};

const HEADER_LEN: usize = 64;

pub fn read(file: &[u8], level: u32) -> Result<Level<'_>> {
    let order = match file.get(12..16) {
        Some([1, 2, 3, 4]) => ByteOrder::Little,
        Some([4, 3, 2, 1]) => ByteOrder::Big,
        _ => return Err("its header has no byte order mark".into()),
    };
    let cut_short = || format!("it is cut short at {} bytes", file.len());
    let word = |offset: usize| {
        let bytes = file.get(offset..).and_then(<[u8]>::first_chunk);
        bytes.ok_or_else(cut_short).map(|&bytes| match order {
            ByteOrder::Little => u32::from_le_bytes(bytes),
            ByteOrder::Big => u32::from_be_bytes(bytes),
        })
    };
    let (ty, format, width, height) = (word(16)?, word(24)?, word(36)?, word(40)?);
    let (layers, faces, levels, key_value_len) = (word(48)?, word(52)?, word(56)?, word(60)?);
    if ty == 0 {
        return Err(format!("it is compressed, with internal format {:#06X}", word(28)?).into());
    }
    level::check(level, levels)?;

    // Each level begins with its length, which for a lone cube is that of one face.
    let parts = if layers == 0 && faces == 6 { 6 } else { 1 };
    let mut offset = HEADER_LEN.saturating_add(key_value_len as usize);
    for _ in 0..level {
        let len = u64::from(word(offset)?).next_multiple_of(4) * parts;
        offset = usize::try_from(offset as u64 + 4 + len)?;
    }
    let len = word(offset)? as usize;
    let layout = PixelLayout::from_gl(format.try_into()?, ty.try_into()?)?;
    Ok(Level {
        bytes: file[offset + 4..].get(..len).ok_or_else(cut_short)?,
        format: Format::Pixels(layout.with_byte_order(order), PixelStore::new()),
        size: (shrink(width, level), shrink(height, level)),
    })
}
