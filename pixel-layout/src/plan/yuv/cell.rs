//! The words of a plane of YUV, and how splitting takes them apart. Joining puts them together the same way.
//!
//! ```text
//! y u y v ─┬─► y
//!          └─► u v ─┬─► u
//!                   └─► v
//! ```

use crate::kernel::Buffer;
use crate::kernel::window::PackedCells;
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
        self.places(channel).next().is_some()
    }

    /// Whether it is a word of U and a word of V, in either order.
    pub(super) fn is_pair(&self) -> bool {
        self.words() == [1 << U, 1 << V] || self.words() == [1 << V, 1 << U]
    }

    /// Whether no channel has two samples.
    pub(super) fn is_one_block(&self) -> bool {
        (0..X).all(|channel| self.places(channel).nth(1).is_none())
    }

    /// If it has only Y, U and V, and each of them: the channel of each word.
    pub(super) fn three_channels(&self) -> Option<[u8; 8]> {
        let is_plain = |word: &u8| word.is_power_of_two() && *word <= 1 << V;
        let has_all = self.words().iter().all(is_plain) && (Y..=V).all(|channel| self.has(channel));
        has_all.then(|| self.words.map(|word| word.trailing_zeros() as u8))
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
        let ways = self.ways();
        let words = core::array::from_fn(|word| self.words[(word * ways + index) % 8]);
        Self {
            words,
            count: self.count / ways as u8,
            ..*self
        }
        .reduced()
    }

    /// Whether repeated splitting ends with each channel in one buffer of single words.
    fn comes_apart(&self) -> bool {
        let parts = || (0..self.ways()).map(|index| self.part(index));
        let shares_none =
            || (0..X).all(|channel| parts().filter(|part| part.has(channel)).count() <= 1);
        self.count == 1
            || usize::from(self.count) % self.ways() == 0
                && shares_none()
                && parts().all(|part| part.comes_apart())
    }

    /// The shortest cell that repeats to this one.
    fn reduced(self) -> Self {
        let repeats = |&times: &u8| {
            let (words, period) = (self.words(), usize::from(self.count / times));
            self.count.is_multiple_of(times)
                && self.pixels[0].is_multiple_of(times)
                && words.starts_with(&words[period..])
        };
        let times = (2..=self.count.min(self.pixels[0]))
            .rev()
            .find(repeats)
            .unwrap_or(1);
        Self {
            count: self.count / times,
            pixels: [self.pixels[0] / times, self.pixels[1]],
            ..self
        }
    }
}
