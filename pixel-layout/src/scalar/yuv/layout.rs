//! Where the samples of a YUV frame lie.

use super::color::CodeRange;
use super::{Chroma, Matrix, Range};
use crate::scalar::packing::Packing;
use crate::scalar::{MOST_PLANES, few, low_bits};
use crate::{ByteOrder, Channel, Encoding, Error, PixelLayout};
use pixel_layout_core::__private::{new_field, new_layout};
use pixel_layout_core::error;

// The indices of `Yuv::channels`.
pub(crate) const Y: usize = 0;
pub(crate) const U: usize = 1;
pub(crate) const V: usize = 2;
pub(crate) const A: usize = 3;
/// Words that are only padding. They count as a channel, so that they are written as zeros.
pub(crate) const X: usize = 4;
pub(crate) const LETTERS: [u8; 5] = *b"yuvax";

/// The most samples that one channel has in a group.
pub(crate) const MOST_SAMPLES: usize = 8;

/// The words that a plane's row repeats.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Group {
    pub(crate) words: u8,
    pub(crate) word_size: u8,
    /// The columns and rows of the pixels that one group serves.
    pub(crate) pixels: [u8; 2],
}

impl Group {
    pub(crate) const fn size(self) -> usize {
        self.words as usize * self.word_size as usize
    }
}

/// The samples that one channel has in a group.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Samples {
    pub(crate) plane: u8,
    pub(crate) bits: u8,
    /// The lowest bit of a sample in its word.
    pub(crate) shift: u8,
    pub(crate) count: u8,
    /// For each sample, the index of its word in the group.
    pub(crate) words: [u8; MOST_SAMPLES],
}

impl Samples {
    pub(crate) const fn mask(&self) -> u32 {
        low_bits(self.bits as u32) << self.shift
    }

    pub(crate) fn words(&self) -> &[u8] {
        &self.words[..self.count.into()]
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Yuv {
    pub(crate) channels: [Option<Samples>; 5],
    pub(crate) groups: [Group; MOST_PLANES],
    pub(crate) plane_count: u8,
    /// The columns and rows of the pixels that share their chroma.
    pub(crate) block: [u8; 2],
    pub(crate) order: ByteOrder,
    /// With a packing, the groups are those of the unpacked rows: a sample at the bottom of each 16-bit word.
    pub(crate) packing: Option<Packing>,
    pub(crate) matrix: Matrix,
    pub(crate) range: Range,
    pub(crate) chroma: Chroma,
}

impl Yuv {
    pub(crate) const fn has(&self, channel: usize) -> bool {
        self.channels[channel].is_some()
    }

    /// The bits of a channel's samples. Missing chroma has as many as luma, and missing alpha has one.
    pub(crate) const fn bits(&self, channel: usize) -> u32 {
        match self.channels[if channel < A { Y } else { channel }] {
            Some(samples) => samples.bits as u32,
            None => 1,
        }
    }

    /// The codes of 0 and 1 in a channel.
    #[inline(never)]
    pub(crate) const fn scale(&self, channel: usize) -> CodeRange {
        let range = if channel < A { self.range } else { Range::Full };
        let is_difference = matches!(channel, U | V) && !matches!(self.matrix, Matrix::Identity);
        let mut scale = range.scale(self.bits(channel), is_difference);
        if matches!(self.matrix, Matrix::YCgCo) {
            // H.273 forms these differences from codes of red, green and blue.
            scale.unit = range.scale(self.bits(channel), false).unit;
        }
        scale
    }

    /// The columns and rows of the pixels that share a sample.
    pub(crate) const fn block_of(&self, channel: usize) -> [u32; 2] {
        match channel {
            U | V => [self.block[0] as u32, self.block[1] as u32],
            _ => [1, 1],
        }
    }

    /// Sets the byte order, unless the samples are packed or bytes, which have none.
    pub(crate) fn set_byte_order(&mut self, order: ByteOrder) {
        if self.packing.is_none() && self.groups.iter().any(|group| group.word_size > 1) {
            self.order = order;
        }
    }

    /// Checks that the channels go together, and works out each group's pixels.
    pub(crate) const fn completed(mut self, has_chroma: bool) -> Result<Self, Error> {
        if !self.has(Y) || self.has(U) != has_chroma || self.has(V) != has_chroma {
            return Err(error!(
                InvalidValue,
                "YUV needs y, u and v; with the ratio 4:0:0 it needs y, and has no u or v"
            ));
        }
        few!(channel in 0..self.channels.len() => {
            let Some(samples) = self.channels[channel] else { continue };
            let bits = samples.bits;
            if channel < A && (bits < 8 || bits as u32 != self.bits(Y)) || channel <= A && bits > 16 {
                return Err(error!(
                    InvalidValue, "{letter} has {bits} bits, but y, u and v need one depth from 8 to 16, and alpha has up to 16",
                    letter = channel => (|channel| LETTERS[channel as usize] as char), bits = bits,
                ));
            }
            let ([columns, rows], group) = (self.block_of(channel), &mut self.groups[samples.plane as usize]);
            let pixels = [columns as u8 * samples.count, rows as u8];
            if group.pixels[0] != 0 && (group.pixels[0] != pixels[0] || group.pixels[1] != pixels[1]) {
                return Err(error!(
                    InvalidValue, "the channels of plane {plane} must serve the same pixels, but `{letter}` serves {columns} × {rows}, unlike those before it",
                    plane = samples.plane, letter = channel => (|channel| LETTERS[channel as usize] as char),
                    columns = pixels[0], rows = pixels[1],
                ));
            }
            group.pixels = pixels;
        });
        Ok(self)
    }

    /// A plane's pixel as a texture has it, and how many of them make a group.
    ///
    /// The samples are red, green, blue and alpha in the order in which they lie. A group with more than
    /// four is a run of pixels that are only red.
    #[inline]
    pub(crate) fn texel(&self, plane: usize) -> (PixelLayout, u32) {
        let group = self.groups[plane];
        let word_bits = 8 * u32::from(group.word_size);
        // The offset and the bits of each sample, sorted by offset.
        let (mut places, mut count) = ([(0, 0); 4 * MOST_SAMPLES], 0);
        let channels = self.channels[..X].iter().flatten();
        for samples in channels.filter(|samples| usize::from(samples.plane) == plane) {
            for &word in samples.words() {
                let offset = u32::from(word) * word_bits + u32::from(samples.shift);
                let place = (offset, samples.bits.into());
                let index = places[..count].partition_point(|&other| other < place);
                places.copy_within(index..count, index + 1);
                (places[index], count) = (place, count + 1);
            }
        }
        let (mut words, mut texels) = (u32::from(group.words), 1);
        if !(1..=4).contains(&count) || words > 4 {
            (places[0], count, words, texels) = ((0, word_bits), 1, 1, words);
        }
        let channels = [Channel::Red, Channel::Green, Channel::Blue, Channel::Alpha];
        let fields: [_; 4] = core::array::from_fn(|i| {
            new_field(channels[i], Encoding::Unorm, places[i].0, places[i].1)
        });
        let layout = new_layout(words * word_bits, word_bits, &fields[..count]);
        (layout.with_byte_order(self.order), texels)
    }
}
