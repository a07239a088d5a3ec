//! Reads and writes the codes of one channel of YUV, wherever its samples lie.

use crate::frame::layout::yuv::{Group, Samples, Yuv};
use crate::frame::{FrameMut, FrameRef};
use crate::kernel::Level;
use crate::scalar::{Word, low_bits};
use crate::{Borrowed, ByteOrder};

/// The way along a channel's rows.
#[derive(Clone, Copy)]
pub(super) struct Walk {
    pub(super) samples: Samples,
    pub(super) group: Group,
    /// The bytes from one group to the next.
    step: usize,
    order: ByteOrder,
    /// The bits of its words that belong to no other channel.
    owned: u32,
    /// The bytes before the first sample and from each to the next, if they are evenly spaced and
    /// little-endian.
    pub(super) spacing: Option<(usize, usize)>,
}

/// For samples that each lie in a unit of 1, 2, 4 or 8 bytes, runs `$body` with a type for the unit and one
/// to work in. It gives the number of samples that it did.
macro_rules! in_units {
    ($spacing:expr, $unit:ident, $wide:ident => $body:expr) => {
        in_units!($spacing, $unit, $wide => $body; 1 u8 u16, 2 u16 u16, 4 u32 u32, 8 u64 u64)
    };
    ($spacing:expr, $unit:ident, $wide:ident => $body:expr; $($size:literal $a:ident $b:ident),+) => {
        match $spacing {
            // A cast that one type needs is idle in another.
            $(#[allow(clippy::unnecessary_cast)] $size => {
                type $unit = $a;
                type $wide = $b;
                $body
            })+
            _ => 0,
        }
    };
}

impl Walk {
    /// For a channel that the layout has, in planes of these steps.
    pub(super) fn new(yuv: &Yuv, channel: usize, step: impl Fn(usize) -> usize) -> Option<Self> {
        let samples = yuv.channels[channel]?;
        let (group, step) = (
            yuv.groups[usize::from(samples.plane)],
            step(samples.plane.into()),
        );
        let (word_size, count) = (usize::from(group.word_size), usize::from(samples.count));
        let shares_words = |other: &&Samples| {
            other.plane == samples.plane
                && other
                    .words()
                    .iter()
                    .any(|word| samples.words().contains(word))
        };
        let taken = yuv
            .channels
            .iter()
            .flatten()
            .filter(shares_words)
            .fold(0, |taken, other| taken | other.mask());
        let (first, spacing) = (usize::from(samples.words[0]) * word_size, step / count);
        let is_even = spacing * count == step
            && samples
                .words()
                .iter()
                .enumerate()
                .all(|(i, &word)| usize::from(word) * word_size == first + i * spacing)
            && first + word_size <= spacing;
        Some(Self {
            samples,
            group,
            step,
            order: yuv.order,
            owned: low_bits(8 * word_size as u32) & !taken | samples.mask(),
            spacing: (is_even && yuv.order == ByteOrder::Little).then_some((first, spacing)),
        })
    }

    /// Those of Y, U, V, alpha and empty words.
    pub(super) fn all<S: Borrowed>(
        yuv: &Yuv,
        frame: &crate::frame::FrameView<S>,
    ) -> [Option<Self>; 5] {
        core::array::from_fn(|channel| Self::new(yuv, channel, |plane| frame.planes[plane].step))
    }

    /// The bytes from the start of a row of samples on.
    pub(super) fn row<'a>(&self, frame: &FrameRef<'a>, y: u32) -> &'a [u8] {
        let plane = &frame.planes[usize::from(self.samples.plane)];
        &plane.bytes[plane.side.row(y as usize)..]
    }

    /// The first byte of a sample's word.
    #[inline]
    fn address(&self, sample: usize) -> usize {
        let (group, index) = match usize::from(self.samples.count) {
            1 => (sample, 0),
            count => (sample / count, sample % count),
        };
        group * self.step
            + usize::from(self.samples.words[index]) * usize::from(self.group.word_size)
    }

    /// Fills `codes` from sample `x` of row `y` on.
    #[inline(never)]
    pub(super) fn read(
        &self,
        level: Level,
        frame: &FrameRef<'_>,
        [x, y]: [u32; 2],
        codes: &mut [u16],
    ) {
        let (row, x, mask) = (
            self.row(frame, y),
            x as usize,
            low_bits(self.samples.bits.into()) as u16,
        );
        let (first, spacing) = self.spacing.unwrap_or_default();
        let shift = (8 * first as u32).wrapping_add(self.samples.shift.into());
        let done = widest!(
            level,
            in_units!(spacing, Unit, Wide => {
                let units = row[x * spacing..].as_chunks().0;
                for (code, &unit) in codes.iter_mut().zip(units) {
                    *code = (Wide::from(Unit::from_le_bytes(unit)) >> shift) as u16 & mask;
                }
                units.len()
            })
        );
        for (i, code) in codes.iter_mut().enumerate().skip(done) {
            let bytes = &row[self.address(x + i)..];
            let word = match self.group.word_size {
                1 => bytes[0].into(),
                2 => Word::new(0, 2, self.order).read(bytes),
                _ => Word::new(0, 4, self.order).read(bytes),
            };
            *code = (word >> self.samples.shift) as u16 & mask;
        }
    }

    /// As [`read`](Self::read), but the samples may reach one past the frame on each side, where its edges repeat.
    pub(super) fn read_around(
        &self,
        level: Level,
        frame: &FrameRef<'_>,
        [x, y]: [i64; 2],
        codes: &mut [u16],
    ) {
        let block = [
            self.group.pixels[0] / self.samples.count,
            self.group.pixels[1],
        ];
        let last =
            [0, 1].map(|axis| i64::from((frame.shape.whole[axis] - 1) / u32::from(block[axis])));
        let (len, place) = (codes.len(), [x.max(0) as u32, y.clamp(0, last[1]) as u32]);
        let inside = usize::from(x < 0)..len - usize::from(x + len as i64 > last[0] + 1);
        self.read(level, frame, place, &mut codes[inside.clone()]);
        (codes[0], codes[len - 1]) = (codes[inside.start], codes[inside.end - 1]);
    }

    /// Writes `codes` from sample `x` of row `y` on, with zeros for the padding of their words.
    #[inline(never)]
    pub(super) fn write(
        &self,
        level: Level,
        frame: &mut FrameMut<'_>,
        [x, y]: [u32; 2],
        codes: &[u16],
    ) {
        let plane = &mut frame.planes[usize::from(self.samples.plane)];
        let (row, x) = (&mut plane.bytes[plane.side.row(y as usize)..], x as usize);
        let (first, spacing) = self.spacing.unwrap_or_default();
        let shift = (8 * first as u32).wrapping_add(self.samples.shift.into());
        let done = widest!(
            level,
            in_units!(spacing, Unit, Wide => {
                let (units, kept) = (row[x * spacing..].as_chunks_mut().0, !((self.owned as Wide) << (8 * first)));
                for (&code, unit) in codes.iter().zip(&mut *units) {
                    *unit = ((Wide::from(Unit::from_le_bytes(*unit)) & kept | Wide::from(code) << shift) as Unit).to_le_bytes();
                }
                units.len()
            })
        );
        for (i, &code) in codes.iter().enumerate().skip(done) {
            let bytes = &mut row[self.address(x + i)..];
            let mut replace = |word: Word| {
                word.write(
                    word.read(bytes) & !u64::from(self.owned)
                        | u64::from(code) << self.samples.shift,
                    bytes,
                )
            };
            match self.group.word_size {
                1 => bytes[0] = bytes[0] & !self.owned as u8 | (code << self.samples.shift) as u8,
                2 => replace(Word::new(0, 2, self.order)),
                _ => replace(Word::new(0, 4, self.order)),
            }
        }
    }
}
