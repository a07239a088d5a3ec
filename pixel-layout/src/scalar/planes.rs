//! Pixels whose fields lie in several planes. An image is one plane.

use super::few;
use crate::{Field, PixelLayout};
use pixel_layout_core::__private::{new_field, new_layout};

pub(crate) const MOST_PLANES: usize = 4;

/// The layout of each plane. Together they have at most five fields, and no channel twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Planes {
    layouts: [PixelLayout; MOST_PLANES],
    count: u8,
}

impl Planes {
    /// From one to [`MOST_PLANES`] layouts.
    #[inline]
    pub(crate) const fn new(layouts: &[PixelLayout]) -> Self {
        let mut all = [layouts[0]; MOST_PLANES];
        few!(plane in 1..layouts.len() => { all[plane] = layouts[plane] });
        Self {
            layouts: all,
            count: layouts.len() as u8,
        }
    }

    /// A plane of `f32` for each of red, green, blue and perhaps alpha.
    #[cfg(any(feature = "frame", feature = "imaging", test))]
    pub(crate) const fn floats(has_alpha: bool) -> Self {
        use crate::Channel::{self, Alpha, Blue, Green, Red};
        const fn plane(channel: Channel) -> PixelLayout {
            new_layout(32, 32, &[new_field(channel, crate::Encoding::Float, 0, 32)])
        }
        const RGBA: [PixelLayout; 4] = [plane(Red), plane(Green), plane(Blue), plane(Alpha)];
        Self::new(RGBA.split_at(3 + has_alpha as usize).0)
    }

    #[inline]
    pub(crate) const fn layouts(&self) -> &[PixelLayout] {
        self.layouts.split_at(self.count as usize).0
    }

    #[cfg(feature = "frame")]
    pub(crate) fn set_byte_order(&mut self, order: crate::ByteOrder) {
        few!(plane in 0..MOST_PLANES => { self.layouts[plane] = self.layouts[plane].with_byte_order(order) });
    }

    /// These planes with every inverted field marked as unsigned normalised.
    #[cfg(feature = "frame")]
    #[inline(never)]
    pub(crate) fn upright(mut self) -> Self {
        few!(plane in 0..self.count.into() => { self.layouts[plane] = pixel_layout_core::__private::upright(self.layouts[plane]) });
        self
    }

    /// The one pixel that a recipe sees: an image's own, or else each field in a word of 32 bits, or of 64 if the
    /// fields have as many.
    #[inline]
    pub(crate) const fn joined(&self) -> PixelLayout {
        if self.count == 1 {
            self.layouts[0]
        } else {
            self.in_words()
        }
    }

    #[inline(never)]
    const fn in_words(&self) -> PixelLayout {
        let (mut fields, mut count) = ([self.layouts[0].fields()[0]; 5], 0);
        let word = if fields[0].bits() == 64 { 64 } else { 32 };
        few!(plane in 0..self.count as usize => {
            few!(i in 0..self.layouts[plane].fields().len() => {
                fields[count] = moved(self.layouts[plane].fields()[i], word * count as u32);
                count += 1;
            });
        });
        new_layout(word * count as u32, word, fields.split_at(count).0)
    }

    /// Whether a plane has this channel.
    #[cfg(feature = "frame")]
    #[inline(never)]
    pub(crate) fn has(&self, channel: crate::Channel) -> bool {
        self.layouts()
            .iter()
            .any(|plane| plane.field(channel).is_some())
    }

    /// The plane that holds a field of the [`joined`](Self::joined) pixel, and the field as it lies there.
    #[inline]
    pub(crate) const fn find(&self, field: Field) -> (usize, Field) {
        few!(plane in 0..if self.count == 1 { 0 } else { self.count as usize } => {
            if let Some(own) = self.layouts[plane].field(field.channel()) {
                return (plane, moved(field, own.offset()));
            }
        });
        (0, field)
    }

    /// Whether `self` and `other` have planes of the same bytes, in the same order.
    #[cfg(feature = "frame")]
    #[inline]
    pub(crate) const fn same_bytes_as(&self, other: &Self) -> bool {
        let mut are_same = self.count == other.count;
        few!(plane in 0..self.count as usize => { are_same = are_same && self.layouts[plane].same_bytes_as(&other.layouts[plane]) });
        are_same
    }
}

const fn moved(field: Field, offset: u32) -> Field {
    new_field(field.channel(), field.encoding(), offset, field.bits())
}
