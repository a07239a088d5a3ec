//! The ends of rows. A loop takes whole groups and may overrun them, so these pixels are converted in a copy.

use super::blocks::Strip;
use super::ports::{Port, PortRows};
use crate::kernel::GROUP;
use crate::scalar::{few, low_bits};
use core::ops::Range;

/// How many rows of `units` units fit a copy that holds `room`.
#[inline(always)]
pub(super) fn rows_in_copy(room: usize, units: usize) -> usize {
    (room as u32 / units.next_multiple_of(8) as u32) as usize
}

impl Strip<'_, '_> {
    /// Converts `units` of `rows` through the ports' copies, which hold `room` units. Rows that are dithered go one
    /// by one, as a block has one place in the pattern.
    #[inline(always)]
    pub(super) fn run_copied(&mut self, room: usize, units: Range<usize>, rows: Range<usize>) {
        let mut x = units.start;
        while x < units.end {
            let (end, mut y) = (units.end.min(x + room), rows.start);
            let band = match self.leg.dithers {
                true => 1,
                false => rows_in_copy(room, end - x),
            };
            while y < rows.end {
                self.run_piece(x..end, y..rows.end.min(y + band));
                y += band;
            }
            x = end;
        }
    }

    /// As [`run_copied`](Self::run_copied), for as many units as the copies hold.
    #[inline(never)]
    pub(super) fn run_piece(&mut self, units: Range<usize>, rows: Range<usize>) {
        let ([across, down], pitch) = (self.leg.unit.cell, units.len().next_multiple_of(8));
        let first = units.start << across;
        let pixels = self.columns.start.saturating_sub(first)
            ..(self.columns.end - first).min(units.len() << across);
        let piece_of =
            |port: &PortRows| Piece::new(*port, (units.start, pitch), &pixels, (&rows, down));
        for Port {
            bytes, rows, copy, ..
        } in &mut *self.inputs
        {
            piece_of(rows).read(
                if self.is_in_place {
                    self.outputs[0].bytes
                } else {
                    bytes
                },
                copy,
            );
        }
        for Port {
            bytes, rows, copy, ..
        } in &mut *self.outputs
        {
            if rows.is_updated {
                piece_of(rows).read(bytes, copy);
            }
        }
        let count = (pitch * rows.len()).next_multiple_of(GROUP);
        self.run_block(units.start..units.start + count, rows.start << down, true);
        for Port {
            bytes, rows, copy, ..
        } in &mut *self.outputs
        {
            piece_of(rows).write(copy, bytes);
        }
    }
}

/// Where the cells of some rows lie in a port, and in its copy.
struct Piece {
    port: PortRows,
    /// The first unit, the rows of units, and the base-2 logarithm of a unit's height.
    unit: usize,
    rows: Range<usize>,
    down: u8,
    /// In bytes: from row to row in the copy, before a row's first cell, and of its cells.
    pitch: usize,
    skipped: usize,
    len: usize,
    /// The first and the end bit within those bytes.
    bits: [usize; 2],
}

impl Piece {
    /// For `pixels` that are counted from the start of `unit`, in a copy whose rows are `pitch` units apart.
    #[inline(always)]
    fn new(
        port: PortRows,
        (unit, pitch): (usize, usize),
        pixels: &Range<usize>,
        (rows, down): (&Range<usize>, u8),
    ) -> Self {
        let bit =
            |cell: usize| usize::from(port.side.first_bit) + cell * usize::from(port.cell_bits);
        let (first, end) = (
            bit(pixels.start >> port.cell[0]),
            bit(((pixels.end - 1) >> port.cell[0]) + 1),
        );
        let bits = [first % 8, end - first / 8 * 8];
        let (mut rows, pitch, mut len) = (rows.clone(), port.len(pitch), bits[1].div_ceil(8));
        if bits == [0, 8 * pitch] && port.side.stride == pitch as isize && port.cell[1] == down {
            // Rows that touch on both sides are one.
            (len, rows.end) = (len * rows.len(), rows.start + 1);
        }
        Self {
            port,
            unit,
            rows,
            down,
            pitch,
            skipped: first / 8,
            len,
            bits,
        }
    }

    /// Where a row begins in the port, and in the copy.
    #[inline(always)]
    fn starts(&self, y: usize) -> [usize; 2] {
        let start = self.port.address(self.unit, y << self.down);
        [
            start.wrapping_add(self.skipped),
            (y - self.rows.start) * self.pitch + self.skipped,
        ]
    }

    /// The bytes may end within the last cell.
    #[inline(always)]
    fn read(&self, bytes: &[u8], copy: &mut [u8]) {
        few!(y in self.rows.clone() => {
            let [start, copied] = self.starts(y);
            let bytes = &bytes[start..bytes.len().min(start + self.len)];
            copy[copied..][..bytes.len()].copy_from_slice(bytes);
        });
    }

    #[inline(always)]
    fn write(&self, copy: &mut [u8], bytes: &mut [u8]) {
        few!(y in self.rows.clone() => {
            let [start, copied] = self.starts(y);
            let (copy, bytes) = (&mut copy[copied..][..self.len], &mut bytes[start..][..self.len]);
            if !(self.bits[0] | self.bits[1]).is_multiple_of(8) {
                keep_neighbours(copy, bytes, self.port.side.lsb_first, self.bits);
            }
            bytes.copy_from_slice(copy);
        });
    }
}

/// Restores the bits of `copy` before `first` and from `end` on. They belong to other pixels of a bit stream.
#[inline(never)]
fn keep_neighbours(copy: &mut [u8], bytes: &[u8], lsb_first: bool, [first, end]: [usize; 2]) {
    let (before, after) = (first as u32, (end.wrapping_neg() % 8) as u32);
    for (byte, count, is_low) in [(0, before, lsb_first), (copy.len() - 1, after, !lsb_first)] {
        let kept = if is_low {
            low_bits(count)
        } else {
            0xFF00 >> count
        } as u8;
        copy[byte] = copy[byte] & !kept | bytes[byte] & kept;
    }
}
