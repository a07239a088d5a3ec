//! Recognises the headers of files that hold raw pixels after them.

use crate::dump::Dump;

/// The flags that skip the dump's header, if it has one of a known kind with `needed` bytes after it.
pub fn advice(dump: &Dump, needed: usize) -> Option<String> {
    let bytes = &dump.bytes[..];
    let (kind, header) = match bytes {
        [b'P', b'4', ..] => ("PBM", netpbm_len(bytes, 2)?),
        [b'P', b'5', ..] => ("PGM", netpbm_len(bytes, 3)?),
        [b'P', b'6', ..] => ("PPM", netpbm_len(bytes, 3)?),
        _ if bytes.starts_with(b"YUV4MPEG2 ") => ("Y4M", y4m_len(bytes)?),
        _ => return None,
    };
    let extra = match dump.len.checked_sub(header)?.checked_sub(needed)? {
        0 => "",
        _ => " --allow-extra",
    };
    Some(format!(
        "\n  it begins with a {kind} header, and would fit with --offset {}{extra}",
        dump.offset + header
    ))
}

/// After the magic number come `numbers` in decimal, with spaces and comments before each, and then one space.
fn netpbm_len(bytes: &[u8], numbers: usize) -> Option<usize> {
    let mut rest = &bytes[2..];
    for _ in 0..numbers {
        rest = rest.trim_ascii_start();
        while rest.starts_with(b"#") {
            rest = after_line(rest)?.trim_ascii_start();
        }
        let digits = rest.iter().position(|byte| !byte.is_ascii_digit())?;
        rest = Some(&rest[digits..]).filter(|_| digits > 0)?;
    }
    Some(bytes.len() - rest.len() + 1)
}

/// A line for the stream, and one for its first frame.
fn y4m_len(bytes: &[u8]) -> Option<usize> {
    let frame = after_line(bytes)?.strip_prefix(b"FRAME")?;
    Some(bytes.len() - after_line(frame)?.len())
}

fn after_line(bytes: &[u8]) -> Option<&[u8]> {
    Some(&bytes[bytes.iter().position(|&byte| byte == b'\n')? + 1..])
}
