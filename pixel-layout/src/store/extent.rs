//! Sizes and positions in one to four dimensions.

use core::fmt;

/// A size in pixels, made from a `u32` or a tuple of two to four.
///
/// It remembers how many dimensions it has, because OpenGL ignores the image height and the
/// skipped images below three, and the volume modes below four. The missing ones have size 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Extent {
    pub(crate) size: [u32; 4],
    // A byte would leave padding, and a copy of a new extent would wait to load that.
    pub(crate) dimensions: u32,
}

impl Extent {
    /// The `const` form of the conversions: `Extent::new([640, 480])`.
    ///
    /// Anything but one to four sizes fails the build.
    #[inline]
    #[must_use]
    pub const fn new<const N: usize>(sizes: [u32; N]) -> Self {
        const { assert!(N >= 1 && N <= 4, "an extent has one to four dimensions") };
        let mut size = [1; 4];
        crate::scalar::each!(axis in 0..N => { size[axis] = sizes[axis] });
        Self {
            size,
            dimensions: N as u32,
        }
    }

    /// The pixels in a row.
    #[inline]
    #[must_use]
    pub const fn width(&self) -> u32 {
        self.size[0]
    }

    /// The rows in an image.
    #[inline]
    #[must_use]
    pub const fn height(&self) -> u32 {
        self.size[1]
    }

    /// The images in a volume.
    #[inline]
    #[must_use]
    pub const fn depth(&self) -> u32 {
        self.size[2]
    }

    /// The volumes: the size of the fourth dimension.
    #[inline]
    #[must_use]
    pub const fn volumes(&self) -> u32 {
        self.size[3]
    }

    /// How many sizes it was made from.
    #[must_use]
    pub const fn dimensions(&self) -> u32 {
        self.dimensions
    }

    /// Whether it holds no pixel.
    #[inline]
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        let [width, height, depth, volumes] = self.size;
        width == 0 || height == 0 || depth == 0 || volumes == 0
    }

    /// The number of pixels, or `u64::MAX` if there are more.
    #[inline]
    pub(crate) fn pixels(&self) -> u64 {
        self.size
            .iter()
            .fold(1, |count, &size| count.saturating_mul(size.into()))
    }

    /// The extent as one value of an error.
    pub(crate) const fn pack(&self) -> i128 {
        let [w, h, d, v] = self.size;
        w as i128 | (h as i128) << 32 | (d as i128) << 64 | (v as i128) << 96
    }

    /// The way back from [`pack`](Self::pack), without the trailing sizes of 1.
    pub(crate) fn unpack(packed: i128) -> Self {
        let size = [0, 32, 64, 96].map(|shift| (packed >> shift) as u32);
        let last = size.iter().rposition(|&size| size != 1).unwrap_or(0).max(1);
        Self {
            size,
            dimensions: last as u32 + 1,
        }
    }
}

/// Prints as `640 × 480`.
impl fmt::Display for Extent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.size[0])?;
        self.size[1..self.dimensions as usize]
            .iter()
            .try_for_each(|size| write!(f, " × {size}"))
    }
}

/// A pixel's coordinates, made from a `u32` or a tuple of two to four. The missing ones are 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Position(pub(crate) [u32; 4]);

macro_rules! from_tuples {
    ($($tuple:ty: $pattern:pat => [$($given:ident),*] + [$($zero:literal),*];)*) => {$(
        impl From<$tuple> for Extent {
            #[inline]
            fn from($pattern: $tuple) -> Self {
                Self::new([$($given),*])
            }
        }

        impl From<$tuple> for Position {
            #[inline]
            fn from($pattern: $tuple) -> Self {
                Self([$($given,)* $($zero),*])
            }
        }
    )*};
}
from_tuples! {
    u32: x => [x] + [0, 0, 0];
    (u32, u32): (x, y) => [x, y] + [0, 0];
    (u32, u32, u32): (x, y, z) => [x, y, z] + [0];
    (u32, u32, u32, u32): (x, y, z, t) => [x, y, z, t] + [];
}
