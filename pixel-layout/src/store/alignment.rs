//! Row alignment.

use crate::Error;
use pixel_layout_core::error;

/// The number of bytes that a row's stride is rounded up to a multiple of.
#[doc(alias("PACK_ALIGNMENT", "UNPACK_ALIGNMENT"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alignment {
    /// Rows touch.
    One = 1,
    /// A multiple of 2 bytes.
    Two = 2,
    /// A multiple of 4 bytes, OpenGL's default.
    #[default]
    Four = 4,
    /// A multiple of 8 bytes.
    Eight = 8,
}

impl Alignment {
    /// The alignment as a number.
    #[must_use]
    pub const fn bytes(self) -> u32 {
        self as u32
    }
}

impl TryFrom<u32> for Alignment {
    type Error = Error;

    fn try_from(bytes: u32) -> Result<Self, Error> {
        match bytes {
            1 => Ok(Self::One),
            2 => Ok(Self::Two),
            4 => Ok(Self::Four),
            8 => Ok(Self::Eight),
            _ => Err(error!(
                InvalidValue,
                "the alignment must be 1, 2, 4 or 8, not {bytes}",
                bytes = bytes
            )),
        }
    }
}
