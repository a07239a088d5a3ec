//! Reads and writes one channel of YUV sample by sample, wherever the samples lie. It is the scalar rule, and also
//! serves cells that no vector loop takes apart.

use crate::ByteOrder;
use crate::kernel::Loop;
use crate::kernel::driver::WindowCall;
use crate::scalar::packing::Packing;
use crate::scalar::yuv::{Samples, Yuv};
use crate::scalar::{few, low_bits};

/// The way along a channel's rows. The other side of the window is a plane of 16-bit codes.
#[derive(Clone, Copy)]
pub(crate) struct Walk {
    samples: Samples,
    word_size: u8,
    order: ByteOrder,
    packing: Option<Packing>,
    /// The bytes from one group of words to the next.
    step: usize,
    /// The bits of its words that belong to no other channel.
    owned: u32,
    /// The base-2 logarithms of the pixels across and down that share a sample, and that share a 16-bit code.
    block: [u8; 2],
    cell: [u8; 2],
}

impl Walk {
    pub(crate) fn new(
        yuv: &Yuv,
        samples: Samples,
        step: usize,
        [block, cell]: [[u8; 2]; 2],
    ) -> Self {
        let mut taken = 0;
        for other in yuv.channels.iter().flatten() {
            let is_shared = |word| samples.words().contains(word);
            if other.plane == samples.plane && other.words().iter().any(is_shared) {
                taken |= other.mask();
            }
        }
        let word_size = yuv.groups[usize::from(samples.plane)].word_size;
        let owned = low_bits(8 * u32::from(word_size)) & !taken | samples.mask();
        Self {
            samples,
            word_size,
            order: yuv.order,
            packing: yuv.packing,
            step,
            owned,
            block,
            cell,
        }
    }

    /// Repeats each sample where the codes have smaller cells.
    pub(crate) fn reader(self) -> Loop {
        let kernel = match self.word_size {
            1 => Self::read::<1>,
            2 => Self::read::<2>,
            _ => Self::read::<4>,
        };
        Loop::ReadSamples(kernel, self)
    }

    /// Writes zeros for the padding of its words.
    pub(crate) fn writer(self) -> Loop {
        let kernel = match self.word_size {
            1 => Self::write::<1>,
            2 => Self::write::<2>,
            _ => Self::write::<4>,
        };
        Loop::WriteSamples(kernel, self)
    }

    /// Hands `visit` the number of each code of a row, counted from column `left`, and the first byte of its word, or
    /// where that would lie if the row were not packed. It takes one place of every group at a time.
    #[inline(always)]
    fn each_word(&self, left: usize, width: usize, mut visit: impl FnMut(usize, usize)) {
        let (count, across) = (
            usize::from(self.samples.count),
            self.block[0] - self.cell[0],
        );
        few!(first in 0..width.min(count << across) => {
            let sample = (left + first) >> across;
            let word = usize::from(self.samples.words[sample % count]) * usize::from(self.word_size);
            let (mut x, mut start) = (first, sample / count * self.step + word);
            while x < width {
                visit(x, start);
                (x, start) = (x + (count << across), start.wrapping_add(self.step));
            }
        });
    }

    /// Between a word's number and its bytes as a little-endian number, both ways.
    #[inline(always)]
    fn ordered<const SIZE: usize>(&self, word: u32) -> u32 {
        match self.order {
            ByteOrder::Big if SIZE > 1 => word.swap_bytes() >> (32 - 8 * SIZE),
            _ => word,
        }
    }

    #[inline(always)]
    fn value<const SIZE: usize>(&self, bytes: &[u8]) -> u32 {
        let mut word = [0; 4];
        word[..SIZE].copy_from_slice(&bytes[..SIZE]);
        self.ordered::<SIZE>(u32::from_le_bytes(word))
    }

    fn read<const SIZE: usize>(&self, WindowCall { patch, areas, .. }: &mut WindowCall<'_, '_>) {
        let [left, top] = areas[0].cells(self.cell).start;
        let (left, top, [width, height]) = (left as usize, top as usize, patch.size);
        let (down, mask) = (self.block[1] - self.cell[1], self.samples.mask());
        let (source, target) = (patch.sources[0], &mut patch.targets[0]);
        for y in 0..height {
            let row = &source.bytes[source.side.row(((top + y) >> down) - (top >> down))..];
            let codes = &mut target.bytes[target.side.row(y)..].as_chunks_mut().0[..width];
            self.each_word(left, width, |x, start| {
                let word = match self.packing {
                    Some(packing) if SIZE == 2 => packing.read(row, start / 2).into(),
                    _ => self.value::<SIZE>(&row[start..]),
                };
                codes[x] = (((word & mask) >> self.samples.shift) as u16).to_le_bytes();
            });
        }
    }

    fn write<const SIZE: usize>(&self, WindowCall { patch, areas, .. }: &mut WindowCall<'_, '_>) {
        let (source, target, cells) = (
            patch.sources[0],
            &mut patch.targets[0],
            areas[1].cells(self.cell),
        );
        let (left, [width, height]) = (cells.start[0] as usize, cells.size());
        for y in 0..height {
            let codes = &source.bytes[source.side.row(y)..].as_chunks().0[..width];
            let row = &mut target.bytes[target.side.row(y)..];
            self.each_word(left, width, |x, start| {
                let code = u16::from_le_bytes(codes[x]);
                if let (Some(packing), 2) = (self.packing, SIZE) {
                    return packing.write(row, start / 2, code);
                }
                let bytes = &mut row[start..][..SIZE];
                let word =
                    self.value::<SIZE>(bytes) & !self.owned | u32::from(code) << self.samples.shift;
                bytes.copy_from_slice(&self.ordered::<SIZE>(word).to_le_bytes()[..SIZE]);
            });
        }
    }
}
