//! What a sensor gives: one sample for each pixel, which is grey or one colour of a Bayer mosaic.

use super::Planes;
use super::packing::Packing;
use crate::Channel::{self, Blue, Green, Red};
use crate::{ByteOrder, Encoding, Field, Orientation, PixelLayout};
use core::ops::{Add, Mul, Sub};
use pixel_layout_core::__private::{new_field, new_layout};

/// How a Bayer mosaic's pixel gets the two colours that it lacks.
///
/// The picture is mirrored about its edge pixels, and a pixel keeps the colour that it has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(alias("debayer", "Bayer"))]
pub enum Demosaic {
    /// The mean of that colour's samples among the eight neighbours.
    #[default]
    Bilinear,
    /// The 5 × 5 filter of Malvar, He and Cutler (2004), which is sharper and has fainter colour fringes.
    /// Its results are clamped to the range of a sample.
    Malvar,
}

impl Demosaic {
    /// How many pixels the filter reaches to each side.
    pub(crate) const fn reach(self) -> u8 {
        1 + matches!(self, Self::Malvar) as u8
    }

    /// The bits of fraction in the filter's [`sums`](Self::sums).
    pub(crate) const fn fraction(self) -> u8 {
        2 * self.reach()
    }

    /// A pixel's three weighted sums: for its row's colour (red or blue), for green, and for the other colour.
    /// `at(x, y)` gives the sample `x` columns and `y` rows away, and `n` makes a `T` of a small number.
    #[inline(always)]
    pub(crate) fn sums<T>(
        self,
        is_green: bool,
        n: impl Fn(u8) -> T,
        at: impl Fn(isize, isize) -> T,
    ) -> [T; 3]
    where
        T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
    {
        let (own, row, column) = (at(0, 0), at(-1, 0) + at(1, 0), at(0, -1) + at(0, 1));
        let corners = at(-1, -1) + at(1, -1) + at(-1, 1) + at(1, 1);
        let means = match is_green {
            true => [n(2) * row, n(4) * own, n(2) * column],
            false => [n(4) * own, row + column, corners],
        };
        if self == Self::Bilinear {
            return means;
        }
        // Each mean is corrected by how far the pixel stands out from the nearest samples of its own colour.
        let (far_row, far_column) = (at(-2, 0) + at(2, 0), at(0, -2) + at(0, 2));
        let [first, green, third] = [n(4) * means[0], n(4) * means[1], n(4) * means[2]];
        if is_green {
            let peak = n(10) * own - n(2) * corners;
            [
                first + peak - n(2) * far_row + far_column,
                green,
                third + peak - n(2) * far_column + far_row,
            ]
        } else {
            let peak = n(4) * own - far_row - far_column;
            [first, green + n(2) * peak, third + n(3) * peak]
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Mosaic {
    /// The column and row of red in each block of 2 × 2. Blue lies opposite.
    pub(crate) red: [u8; 2],
    pub(crate) filter: Demosaic,
}

impl Mosaic {
    /// The mosaic after an orientation, which mirrors within whole blocks.
    pub(crate) fn turned(self, orientation: Orientation) -> Self {
        let [columns, rows] = orientation.reverses();
        let red = [
            self.red[0] ^ u8::from(columns),
            self.red[1] ^ u8::from(rows),
        ];
        Self {
            red: orientation.exchanged(red),
            ..self
        }
    }

    /// Whether a pixel is green, and whether its row has red.
    #[inline]
    pub(crate) fn site(self, [x, y]: [i64; 2]) -> (bool, bool) {
        let (column, row) = (x as u8 ^ self.red[0], y as u8 ^ self.red[1]);
        ((column ^ row) & 1 != 0, row & 1 == 0)
    }
}

/// One plane that is packed, or a mosaic, or both.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Sensor {
    /// A sample as grey, in a word of one or two bytes. A packed one is at the bottom of a little-endian word.
    pub(crate) word: PixelLayout,
    pub(crate) packing: Option<Packing>,
    pub(crate) mosaic: Option<Mosaic>,
}

impl Sensor {
    pub(crate) const fn field(&self) -> Field {
        self.word.fields()[0]
    }

    /// This sensor with its samples at the bottom of little-endian words of `word_bits` bits.
    pub(crate) fn in_words(mut self, word_bits: u32) -> Self {
        let field = new_field(Channel::Luminance, Encoding::Unorm, 0, self.field().bits());
        self.word = new_layout(word_bits, word_bits, &[field]).with_byte_order(ByteOrder::Little);
        self
    }

    /// A plane each for red, green and blue, in words like the sensor's.
    #[inline(never)]
    pub(crate) fn colors(&self) -> Planes {
        let (field, bits) = (self.field(), self.word.word_bits());
        let plane = |channel| {
            let field = new_field(channel, Encoding::Unorm, field.offset(), field.bits());
            new_layout(bits, bits, &[field]).with_byte_order(self.word.byte_order())
        };
        Planes::new(&[plane(Red), plane(Green), plane(Blue)])
    }
}
