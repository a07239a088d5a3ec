//! The words of a plane of YUV, and how splitting takes them apart. Joining puts them together the same way.
//!
//! ```text
//! y u y v ─┬─► y
//!          └─► u v ─┬─► u
//!                   └─► v
//! ```

use crate::kernel::Buffer;
use crate::kernel::window::PackedCells;
use crate::scalar::few;
use crate::scalar::packing::Packing;
use crate::scalar::yuv::{Samples, U, V, X, Y, Yuv};

/// The samples of a channel, if they lie in `plane`.
pub(super) fn samples_in(yuv: &Yuv, plane: usize, channel: usize) -> Option<Samples> {
    yuv.channels[channel].filter(|samples| usize::from(samples.plane) == plane)
}

pub(super) fn has_chroma(yuv: &Yuv, plane: usize) -> bool {
    samples_in(yuv, plane, U).is_some() || samples_in(yuv, plane, V).is_some()
}

/// The words that a buffer's rows repeat.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    /// For each word, a bit for each channel that it has a sample of.
    words: [u8; 8],
    count: u8,
    pub(super) word_size: u8,
    /// The columns and rows of the pixels that it serves.
    pub(super) pixels: [u8; 2],
}

impl Cell {
    /// One sample of a channel.
    pub(super) fn single(channel: usize, word_size: u8, pixels: [u8; 2]) -> Self {
        Self {
            words: [1 << channel; 8],
            count: 1,
            word_size,
            pixels,
        }
    }

    /// One sample of a channel in a 16-bit word, on the channel's own grid.
    pub(super) fn of_channel(yuv: &Yuv, channel: usize) -> Self {
        let [width, height] = yuv.block_of(channel);
        Self::single(channel, 2, [width as u8, height as u8])
    }

    /// The luma of a block of two or four pixels on the even words, and U and V on the first odd ones.
    pub(super) fn alternating(block: u8, word_size: u8) -> Self {
        Self {
            words: [1 << Y, 1 << U, 1 << Y, 1 << V, 1 << Y, 0, 1 << Y, 0],
            count: 2 * block,
            word_size,
            pixels: [block, 1],
        }
    }

    /// The cell of a plane whose groups are `step` bytes apart, if splitting can separate all its channels.
    pub(super) fn of(yuv: &Yuv, plane: usize, step: usize) -> Option<Self> {
        let (group, size) = (yuv.groups[plane], usize::from(yuv.groups[plane].word_size));
        if !step.is_multiple_of(size) || step > (8 * size).min(16) {
            return None;
        }
        let mut cell = Self {
            words: [0; 8],
            count: (step / size) as u8,
            word_size: group.word_size,
            pixels: group.pixels,
        };
        for channel in 0..X {
            if let Some(samples) = samples_in(yuv, plane, channel) {
                for &word in samples.words() {
                    cell.words[usize::from(word)] |= 1 << channel;
                }
            }
        }
        Some(cell.reduced())
            .filter(|cell| matches!(cell.pixels[0], 1 | 2 | 4) && cell.comes_apart())
    }

    pub(super) fn words(&self) -> &[u8] {
        &self.words[..self.count.into()]
    }

    pub(super) fn size(&self) -> usize {
        usize::from(self.count * self.word_size)
    }

    /// The numbers of the words that have a sample of a channel.
    pub(super) fn places(&self, channel: usize) -> impl Iterator<Item = u8> {
        (0..self.count).filter(move |&word| self.words[usize::from(word)] >> channel & 1 != 0)
    }

    pub(super) fn has(&self, channel: usize) -> bool {
        self.channels()[0] >> channel & 1 != 0
    }

    /// The set of the channels that it has a sample of, and the set of those that it has several of.
    #[inline(never)]
    fn channels(&self) -> [u8; 2] {
        let (mut all, mut repeated) = (0, 0);
        few!(i in 0..usize::from(self.count) => { (all, repeated) = (all | self.words[i], repeated | all & self.words[i]) });
        [all, repeated]
    }

    /// Whether it is a word of U and a word of V, in either order.
    pub(super) fn is_pair(&self) -> bool {
        self.words() == [1 << U, 1 << V] || self.words() == [1 << V, 1 << U]
    }

    /// If it is four bytes in which luma alternates with U and V, the first byte of luma.
    pub(super) fn luma_in_four_bytes(&self) -> Option<usize> {
        let (first, &[a, b, c, d]) = (usize::from(self.words[0] != 1 << Y), self.words()) else {
            return None;
        };
        let (luma, chroma) = if first == 0 {
            ([a, c], [b, d])
        } else {
            ([b, d], [a, c])
        };
        let has_pair = chroma == [1 << U, 1 << V] || chroma == [1 << V, 1 << U];
        (self.word_size == 1 && luma == [1 << Y; 2] && has_pair).then_some(first)
    }

    /// Whether no channel has two samples.
    pub(super) fn is_one_block(&self) -> bool {
        self.channels()[1] == 0
    }

    /// If it has only Y, U and V, and each of them: the channel of each word.
    pub(super) fn three_channels(&self) -> Option<[u8; 8]> {
        let is_plain = |word: &u8| word.is_power_of_two();
        let has_all =
            self.words().iter().all(is_plain) && self.channels()[0] == 1 << Y | 1 << U | 1 << V;
        let mut channels = [0; 8];
        few!(word in 0..self.count.into() => { channels[word] = self.words[word].trailing_zeros() as u8 });
        has_all.then_some(channels)
    }

    /// The window between packed rows of these cells and buffers of words: one for each of `channels`, or else one.
    pub(super) fn packed(&self, packing: Packing, channels: Option<[u8; 8]>) -> PackedCells {
        let parts = &channels.unwrap_or_default()[..self.count.into()];
        PackedCells::new(packing, parts, self.log2_pixels(), true)
    }

    pub(super) fn log2_pixels(&self) -> [u8; 2] {
        [self.pixels[0].ilog2() as u8, self.pixels[1].ilog2() as u8]
    }

    /// A buffer of these cells, which is otherwise like `domain`.
    pub(super) fn buffer(&self, domain: Buffer) -> Buffer {
        Buffer {
            bits: 8 * self.size() as u16,
            cell: self.log2_pixels(),
            ..domain
        }
    }

    /// The number of buffers that a split makes of it: one for each word, or two for the even and the odd words.
    pub(super) fn ways(&self) -> usize {
        if self.is_one_block() && self.count <= 5 {
            self.count.into()
        } else {
            2
        }
    }

    /// The cell of output `index` of a split.
    pub(super) fn part(&self, index: usize) -> Self {
        let (ways, mut part) = (self.ways(), *self);
        part.count /= ways as u8;
        few!(word in 0..part.count.into() => { part.words[word] = self.words[word * ways + index] });
        part.reduced()
    }

    /// Whether repeated splitting ends with each channel in one buffer of single words.
    fn comes_apart(&self) -> bool {
        let (ways, mut taken) = (self.ways(), 0);
        few!(index in 0..if self.count == 1 { 0 } else { ways } => {
            let part = self.part(index);
            if usize::from(self.count) % ways != 0 || part.channels()[0] & taken != 0 || !part.comes_apart() {
                return false;
            }
            taken |= part.channels()[0];
        });
        true
    }

    /// The shortest cell that repeats to this one.
    fn reduced(mut self) -> Self {
        let mut times = self.count.min(self.pixels[0]);
        while times > 1 {
            let (words, period) = (self.words(), self.count / times);
            if period * times == self.count
                && self.pixels[0].is_multiple_of(times)
                && words.starts_with(&words[period.into()..])
            {
                (self.count, self.pixels[0]) = (period, self.pixels[0] / times);
                break;
            }
            times -= 1;
        }
        self
    }
}
