//! Between a packed row and a 16-bit word for each of its samples.
//!
//! The words lie in one buffer, or in three *parts* with one channel each. Vectors take the cells that lie wholly
//! in a call's rectangle, and the samples before and after these cells go one by one.

mod bundle;

use crate::kernel::driver::{Area, WindowCall};
use crate::kernel::level::has_all_loops;
use crate::kernel::{Level, Loop};
use crate::scalar::low_bits;
use crate::scalar::packing::Packing;
use bundle::Bundle;
use core::ops::Range;

#[derive(Clone, Copy)]
pub(crate) struct PackedCells {
    packing: Packing,
    /// The part of each word of a group, which is what the unpacked row repeats.
    parts: [u8; 8],
    words: u8,
    /// The base-2 logarithms of a group's pixels across and down.
    group: [u8; 2],
    has_vectors: bool,
}

impl PackedCells {
    /// `parts` are all 0, or have each of 0, 1 and 2.
    pub(crate) fn new(packing: Packing, parts: &[u8], group: [u8; 2], has_vectors: bool) -> Self {
        let mut all = [0; 8];
        all[..parts.len()].copy_from_slice(parts);
        Self {
            packing,
            parts: all,
            words: parts.len() as u8,
            group,
            has_vectors,
        }
    }

    /// If it `widens`, each word is the nearest code of 16 bits.
    pub(crate) fn reader(self, widens: bool) -> Loop {
        let kernel = match widens {
            true => |cells: &Self, call: &mut WindowCall<'_, '_>| cells.read(true, call),
            false => |cells: &Self, call: &mut WindowCall<'_, '_>| cells.read(false, call),
        };
        Loop::ReadCells(kernel, self)
    }

    /// It ignores the bits above each sample. The other samples of a cell that it writes in part stay as they are.
    pub(crate) fn writer(self) -> Loop {
        Loop::WriteCells(Self::write, self)
    }

    fn parts(&self) -> &[u8] {
        &self.parts[..self.words.into()]
    }

    fn division(&self, level: Level, area: &Area, part_count: usize) -> RowDivision {
        let (groups, size) = self.packing.cell_of_groups(self.words.into());
        let left = area.start[0] as usize;
        let right = area.end[0] as usize;
        let width = groups << self.group[0];
        let cells = left.div_ceil(width)..right / width;
        let mut division = RowDivision {
            rows: area.cells(self.group).size()[1],
            bundle: None,
            bytes: cells.start * size..cells.end * size,
            parts: Default::default(),
        };
        if self.has_vectors && has_all_loops(level) && !cells.is_empty() {
            division.bundle = Bundle::new(self.packing, self.parts(), (groups, size));
        }
        for (word, &part) in (0..).zip(self.parts()) {
            let part = &mut division.parts[usize::from(part)];
            (part.places[part.count], part.count) = (word, part.count + 1);
        }
        for part in &mut division.parts[..part_count] {
            // A channel's buffer has single samples, and the one buffer of all words has whole groups.
            let samples = if part_count == 1 { part.count } else { 1 };
            let shift = u32::from(self.group[0]) - (part.count / samples).ilog2();
            part.all = (left >> shift) * samples..(((right - 1) >> shift) + 1) * samples;
            part.whole = match division.bundle {
                Some(_) => cells.start * groups * part.count..cells.end * groups * part.count,
                None => part.all.end..part.all.end,
            };
        }
        division
    }

    fn read(&self, widens: bool, call: &mut WindowCall<'_, '_>) {
        let division = self.division(call.context.level, call.areas[0], call.patch.targets.len());
        let level = call.context.level;
        let (source, largest) = (call.patch.sources[0], low_bits(self.packing.bits()));
        for y in 0..division.rows {
            let row = &source.bytes[source.side.row(y)..];
            let (targets, mut whole) = (&mut *call.patch.targets, <[&mut [u8]; 3]>::default());
            let count = targets.len();
            for ((part, target), whole) in division.parts.iter().zip(targets).zip(&mut whole) {
                let words = &mut target.bytes[target.side.row(y)..];
                part.each_single(self.words, |sample, word| {
                    let mut code = self.packing.read(row, sample);
                    if widens {
                        code = ((u32::from(code) * 0xFFFF + largest / 2) / largest) as u16;
                    }
                    words.as_chunks_mut().0[word] = code.to_le_bytes();
                });
                *whole = &mut words[part.bytes()];
            }
            if let Some(bundle) = &division.bundle {
                bundle.unpack(
                    level,
                    widens,
                    &row[division.bytes.start..],
                    &mut whole[..count],
                );
            }
        }
    }

    fn write(&self, call: &mut WindowCall<'_, '_>) {
        let (sources, target) = (call.patch.sources, &mut call.patch.targets[0]);
        let (division, mut whole) = (
            self.division(call.context.level, call.areas[1], sources.len()),
            [&[][..]; 3],
        );
        for y in 0..division.rows {
            let row = &mut target.bytes[target.side.row(y)..];
            for ((part, source), whole) in division.parts.iter().zip(sources).zip(&mut whole) {
                let words = &source.bytes[source.side.row(y)..];
                part.each_single(self.words, |sample, word| {
                    self.packing
                        .write(row, sample, u16::from_le_bytes(words.as_chunks().0[word]));
                });
                *whole = &words[part.bytes().start..];
            }
            if let Some(bundle) = &division.bundle {
                let cells = &mut row[division.bytes.clone()];
                bundle.pack(call.context.level, &whole[..sources.len()], cells);
            }
        }
    }
}

/// How a call divides each of its rows.
struct RowDivision {
    rows: usize,
    /// If vectors take any cells: how, and their bytes in the packed row.
    bundle: Option<Bundle>,
    bytes: Range<usize>,
    parts: [Part; 3],
}

#[derive(Default)]
struct Part {
    /// The words of a group that belong to this part.
    places: [u8; 8],
    count: usize,
    /// Its samples in the call, and those that vectors take, counted from the start of the row.
    all: Range<usize>,
    whole: Range<usize>,
}

impl Part {
    /// The bytes of its buffer's row that vectors take.
    fn bytes(&self) -> Range<usize> {
        2 * (self.whole.start - self.all.start)..2 * (self.whole.end - self.all.start)
    }

    /// Hands `visit` each sample that vectors do not take: its number in the packed row, and in the part's buffer.
    #[inline]
    fn each_single(&self, words: u8, mut visit: impl FnMut(usize, usize)) {
        for own in (self.all.start..self.whole.start).chain(self.whole.end..self.all.end) {
            let word =
                own / self.count * usize::from(words) + usize::from(self.places[own % self.count]);
            visit(word, own - self.all.start);
        }
    }
}
