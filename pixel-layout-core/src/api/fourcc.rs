//! Four-character codes, by which DRM, V4L2 and Core Video number their formats.

use core::fmt;

/// The four characters of a code, for messages.
pub(super) struct Letters(pub(super) i128);

impl fmt::Display for Letters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.0 as u32).to_le_bytes().escape_ascii().fmt(f)
    }
}

pub(super) const fn fourcc(letters: &[u8; 4]) -> u32 {
    u32::from_le_bytes(*letters)
}

/// Apple's codes have their first letter at the top.
pub(super) const fn os_type(letters: &[u8; 4]) -> u32 {
    u32::from_be_bytes(*letters)
}
