//! Reads as much of a dump as one picture needs, however long the file is.

use crate::options::Options;
use std::error::Error;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

const MAX_BYTES: u64 = 4 << 30;

/// Enough to recognise a header, even if the picture is smaller.
const HEADER_BYTES: usize = 1024;

pub struct Dump {
    /// The bytes that were skipped.
    pub offset: usize,
    /// The first bytes after those.
    pub bytes: Vec<u8>,
    /// The count of all bytes after the offset. With --allow-extra, a pipe's are counted only as far as they are read.
    pub len: usize,
}

impl Dump {
    /// Keeps `wanted` bytes after the offset, or all if there are fewer.
    pub fn read(options: &Options, wanted: usize) -> Result<Self, String> {
        Self::try_read(options, wanted.max(HEADER_BYTES) as u64)
            .map_err(|error| format!("cannot read {}: {error}", options.input.display()))
    }

    fn try_read(options: &Options, wanted: u64) -> Result<Self, Box<dyn Error>> {
        let (mut file, offset) = (File::open(&options.input)?, options.offset as u64);
        // A pipe or a device does not tell its length, and nor does a file of /proc.
        let metadata = file.metadata()?;
        let file_len = Some(metadata.len()).filter(|&len| metadata.is_file() && len > 0);
        let skipped = match file_len {
            Some(len) => file.seek(SeekFrom::Start(offset.min(len)))?,
            None => skip(&file, offset)?,
        };
        if skipped < offset {
            return Err(
                format!("--offset {offset} is past the {skipped} bytes that it has").into(),
            );
        }
        if let Some(len) = file_len {
            check_len(wanted.min(len - offset))?;
        }
        let mut bytes = Vec::new();
        (&file)
            .take(wanted.min(MAX_BYTES + 1))
            .read_to_end(&mut bytes)?;
        let read = bytes.len() as u64;
        check_len(read)?;
        let len = match file_len {
            Some(len) if read == wanted => len - offset,
            None if !options.allow_extra => {
                let len = read + skip(&file, MAX_BYTES + 1 - read)?;
                check_len(len)?;
                len
            }
            _ => read,
        };
        Ok(Self {
            offset: options.offset,
            bytes,
            len: len.try_into().unwrap_or(usize::MAX),
        })
    }
}

/// Reads past up to `count` bytes, and says how many there were.
fn skip(file: &File, count: u64) -> io::Result<u64> {
    io::copy(&mut file.take(count), &mut io::sink())
}

pub fn check_len(len: u64) -> Result<(), String> {
    if len > MAX_BYTES {
        return Err(format!(
            "a dump of {len} bytes is past the limit of {MAX_BYTES}"
        ));
    }
    Ok(())
}
