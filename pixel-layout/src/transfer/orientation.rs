//! The eight ways to turn and mirror a picture.

use crate::{Error, Extent};
use pixel_layout_core::error;

/// How a conversion turns or mirrors the picture. Row 0 is its top, and turns are clockwise.
///
/// The variants are in the order of the EXIF numbers that they make upright, from 1 to 8.
///
/// ```
/// use pixel_layout::{Image, Orientation, Transfer, formats::L8};
///
/// let stored = Image::from_fn((3, 2), |x, y| L8::new(1 + (x + 3 * y) as u8));
/// let upright = Transfer::new().with_orientation(Orientation::from_exif(6)?);
/// let photo: Image<L8> = stored.convert_with(&upright)?;
/// assert_eq!((photo.size(), photo.as_bytes()), ((2, 3), &[4, 1, 5, 2, 6, 3][..]));
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[doc(alias("rotate", "rotation", "mirror", "EXIF"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Orientation {
    /// Every pixel keeps its place.
    #[default]
    Identity,
    /// Left and right change places.
    FlipHorizontal,
    /// A half turn.
    Rotate180,
    /// Top and bottom change places.
    FlipVertical,
    /// Rows become columns, and the top left corner stays.
    Transpose,
    /// A quarter turn: the top goes to the right.
    Rotate90,
    /// Rows become columns, and the top right corner stays.
    Transverse,
    /// Three quarters of a turn: the top goes to the left.
    Rotate270,
}

impl Orientation {
    /// All eight, in the order of their EXIF numbers.
    pub const ALL: [Self; 8] = [
        Self::Identity,
        Self::FlipHorizontal,
        Self::Rotate180,
        Self::FlipVertical,
        Self::Transpose,
        Self::Rotate90,
        Self::Transverse,
        Self::Rotate270,
    ];

    /// The one that makes a picture upright whose EXIF or TIFF orientation tag has this number.
    ///
    /// # Errors
    ///
    /// The number is not from 1 to 8.
    pub const fn from_exif(number: u32) -> Result<Self, Error> {
        match number {
            1..=8 => Ok(Self::ALL[number as usize - 1]),
            _ => Err(error!(
                InvalidValue,
                "an EXIF orientation is a number from 1 to 8, not {number}",
                number = number,
            )),
        }
    }

    /// The EXIF number of a picture that this makes upright.
    #[must_use]
    pub const fn to_exif(self) -> u32 {
        self as u32 + 1
    }

    /// The one that does this, and `next` to the result.
    #[doc(alias = "compose")]
    #[must_use]
    pub const fn then(self, next: Self) -> Self {
        let [columns, rows] = self.reverses();
        let [next_columns, next_rows] = self.exchanged(next.reverses());
        Self::from_parts(
            [columns ^ next_columns, rows ^ next_rows],
            self.transposes() ^ next.transposes(),
        )
    }

    /// The one that undoes this.
    #[must_use]
    pub const fn inverse(self) -> Self {
        Self::from_parts(self.exchanged(self.reverses()), self.transposes())
    }

    /// The width and height that a picture of `size` has afterwards.
    #[must_use]
    pub const fn size_after(self, size: (u32, u32)) -> (u32, u32) {
        let [width, height] = self.exchanged([size.0, size.1]);
        (width, height)
    }

    /// From the value of an error.
    pub(crate) const fn unpack(packed: i128) -> Self {
        Self::ALL[packed as usize]
    }

    /// Whether the order of the source's columns is reversed, and that of its rows.
    pub(crate) const fn reverses(self) -> [bool; 2] {
        match self {
            Self::Identity | Self::Transpose => [false, false],
            Self::FlipHorizontal | Self::Rotate270 => [true, false],
            Self::FlipVertical | Self::Rotate90 => [false, true],
            Self::Rotate180 | Self::Transverse => [true, true],
        }
    }

    /// Whether rows then become columns.
    pub(crate) const fn transposes(self) -> bool {
        self as u8 >= Self::Transpose as u8
    }

    const fn from_parts(reverses: [bool; 2], transposes: bool) -> Self {
        let (without, with) = match reverses {
            [false, false] => (Self::Identity, Self::Transpose),
            [true, false] => (Self::FlipHorizontal, Self::Rotate270),
            [false, true] => (Self::FlipVertical, Self::Rotate90),
            [true, true] => (Self::Rotate180, Self::Transverse),
        };
        if transposes { with } else { without }
    }

    /// What a pair says of the source's two axes, said of the target's; or the reverse.
    pub(crate) const fn exchanged<T: Copy>(self, [x, y]: [T; 2]) -> [T; 2] {
        if self.transposes() { [y, x] } else { [x, y] }
    }

    /// [`size_after`](Self::size_after) for each image of an extent.
    #[inline]
    pub(crate) fn extent_after(self, mut extent: Extent) -> Extent {
        if self.transposes() {
            extent.size.swap(0, 1);
            extent.dimensions = extent.dimensions.max(2);
        }
        extent
    }
}
