//! Reads and writes one channel of YUV sample by sample, wherever the samples lie. It is the scalar rule, and also
//! serves cells that no vector loop takes apart.

use crate::ByteOrder;
use crate::kernel::Loop;
use crate::kernel::driver::WindowCall;
use crate::scalar::packing::Packing;
use crate::scalar::yuv::{Samples, Yuv};
use crate::scalar::{each, few, low_bits};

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
        Loop::ReadSamples(Self::read, self)
    }

    /// Writes zeros for the padding of its words.
    pub(crate) fn writer(self) -> Loop {
        Loop::WriteSamples(Self::write, self)
    }

    /// The bytes of a sample's word in its row, or where it would lie if the row were not packed.
    #[inline]
    fn word(&self, sample: usize) -> core::ops::Range<usize> {
        let (count, size) = (usize::from(self.samples.count), usize::from(self.word_size));
        let (group, index) = if count == 1 {
            (sample, 0)
        } else {
            (sample / count, sample % count)
        };
        let start = group * self.step + usize::from(self.samples.words[index]) * size;
        start..start + size
    }

    #[inline]
    fn value(&self, bytes: &[u8]) -> u32 {
        match (bytes, self.order) {
            (&[a, b], ByteOrder::Little) | (&[b, a], ByteOrder::Big) => {
                u16::from_le_bytes([a, b]).into()
            }
            (&[a, b, c, d], ByteOrder::Little) | (&[d, c, b, a], ByteOrder::Big) => {
                u32::from_le_bytes([a, b, c, d])
            }
            _ => bytes[0].into(),
        }
    }

    fn read(&self, WindowCall { patch, areas, .. }: &mut WindowCall<'_, '_>) {
        let [left, top] = areas[0].cells(self.cell).start;
        let (left, top) = (left as usize, top as usize);
        let [width, height] = patch.size;
        let [across, down] = [self.block[0] - self.cell[0], self.block[1] - self.cell[1]];
        let mask = self.samples.mask();
        let (source, target) = (patch.sources[0], &mut patch.targets[0]);
        for y in 0..height {
            let row = &source.bytes[source.side.row(((top + y) >> down) - (top >> down))..];
            let codes = target.bytes[target.side.row(y)..][..2 * width]
                .as_chunks_mut()
                .0;
            each!(x in 0..width => {
                let bytes = self.word((left + x) >> across);
                let word = match self.packing {
                    Some(packing) => packing.read(row, bytes.start / 2).into(),
                    None => self.value(&row[bytes]),
                };
                codes[x] = (((word & mask) >> self.samples.shift) as u16).to_le_bytes();
            });
        }
    }

    fn write(&self, WindowCall { patch, areas, .. }: &mut WindowCall<'_, '_>) {
        let left = areas[1].cells(self.cell);
        let source = patch.sources[0];
        let target = &mut patch.targets[0];
        let (left, [width, height]) = (left.start[0] as usize, left.size());
        for y in 0..height {
            let codes = source.bytes[source.side.row(y)..].as_chunks().0;
            let row = &mut target.bytes[target.side.row(y)..];
            each!(x in 0..width => {
                if let Some(packing) = self.packing {
                    packing.write(row, self.word(left + x).start / 2, u16::from_le_bytes(codes[x]));
                    continue;
                }
                let bytes = &mut row[self.word(left + x)];
                let word = self.value(bytes) & !self.owned | u32::from(u16::from_le_bytes(codes[x])) << self.samples.shift;
                let last = bytes.len() - 1;
                few!(i in 0..last + 1 => { bytes[if self.order == ByteOrder::Little { i } else { last - i }] = (word >> (8 * i)) as u8 });
            });
        }
    }
}
