//! The ends of rows. A loop takes whole groups and may overrun them, so these pixels are converted in a copy.

use super::blocks::Strip;
use super::passes::{Cursor, Passes};
use super::ports::{Port, PortRows};
use crate::kernel::{GROUP, OVERRUN};
use crate::scalar::bits;
use core::mem::take;
use core::ops::Range;

impl<const N: usize> Strip<'_, N> {
    /// Converts `units` of `rows` through `copies`, which hold `room` units, and gives the units done in each row.
    #[inline(always)]
    pub(super) fn run_copied(
        &mut self,
        passes: &mut Passes<'_, N>,
        (copies, room): (&mut [u8], usize),
        units: Range<usize>,
        rows: Range<usize>,
    ) -> usize {
        let mut x = units.start;
        while x < units.end {
            let fits = (units.end - x).next_multiple_of(8) * rows.len() <= room;
            let end = if fits {
                units.end
            } else {
                x + room / rows.len() / 8 * 8
            };
            self.run_piece(passes, (copies, room), x..end, rows.clone());
            x = end;
        }
        units.len()
    }

    /// As [`run_copied`](Self::run_copied), for as many units as the copies hold.
    #[inline(never)]
    fn run_piece(
        &mut self,
        passes: &mut Passes<'_, N>,
        (mut copies, room): (&mut [u8], usize),
        units: Range<usize>,
        rows: Range<usize>,
    ) {
        let ([across, down], pitch) = (passes.unit, units.len().next_multiple_of(8));
        let first = units.start << across;
        let pixels = self.columns.start.saturating_sub(first)
            ..(self.columns.end - first).min(units.len() << across);
        // For each row of a port: the offsets of its cells in the copy and in the port, their length in bytes, and
        // their first and end bit within those bytes.
        let places = |port: &PortRows| {
            let start = pixels.start >> port.cell[0];
            let last = (pixels.end - 1) >> port.cell[0];
            let first_bit = usize::from(port.side.first_bit) + start * usize::from(port.cell_bits);
            let bits = [
                first_bit % 8,
                first_bit % 8 + (last + 1 - start) * usize::from(port.cell_bits),
            ];
            let (port, skipped, len) = (*port, first_bit / 8, bits[1].div_ceil(8));
            rows.clone().enumerate().map(move |(row, y)| {
                (
                    port.len(row * pitch) + skipped,
                    port.address(units.start, y << down).wrapping_add(skipped),
                    len,
                    bits,
                )
            })
        };
        let mut copy_of = |rows: &PortRows| {
            copies
                .split_off_mut(..rows.len(room) + OVERRUN)
                .unwrap_or_default()
        };
        let mut inputs = Cursor::<&[u8]>::none::<N>();
        let mut outputs = Cursor::<&mut [u8]>::none::<N>();
        for (input, Port { bytes, rows }) in
            inputs.iter_mut().zip(&self.inputs).take(self.counts[0])
        {
            let copy = copy_of(rows);
            let bytes = if self.is_in_place {
                &*self.outputs[0].bytes
            } else {
                *bytes
            };
            for (copied, start, len, _) in places(rows) {
                let bytes = &bytes[start..bytes.len().min(start + len)];
                copy[copied..][..bytes.len()].copy_from_slice(bytes);
            }
            *input = Cursor { bytes: copy, rows };
        }
        for (output, Port { bytes, rows }) in
            outputs.iter_mut().zip(&self.outputs).take(self.counts[1])
        {
            *output = Cursor {
                bytes: copy_of(rows),
                rows,
            };
            for (copied, start, len, _) in places(rows).take_while(|_| rows.is_updated) {
                output.bytes[copied..][..len].copy_from_slice(&bytes[start..][..len]);
            }
        }
        let count = (pitch * rows.len()).next_multiple_of(GROUP);
        let lines = passes.lines.take();
        passes.run(
            &mut inputs,
            &mut outputs,
            count,
            self.pattern.at([first, rows.start << down]).position,
        );
        passes.lines = lines;
        let mut results: [&mut [u8]; N] = core::array::from_fn(|i| take(&mut outputs[i].bytes));
        for (Port { bytes, rows }, copy) in self
            .outputs
            .iter_mut()
            .zip(&mut results)
            .take(self.counts[1])
        {
            for (copied, start, len, bits) in places(rows) {
                let (copy, bytes) = (&mut copy[copied..][..len], &mut bytes[start..][..len]);
                if !rows.cell_bits.is_multiple_of(8) {
                    keep_neighbours(copy, bytes, rows.side.lsb_first, bits);
                }
                bytes.copy_from_slice(copy);
            }
        }
    }
}

/// Restores the bits of `copy` before `first` and from `end` on. They belong to other pixels of a bit stream.
#[inline(never)]
fn keep_neighbours(copy: &mut [u8], bytes: &[u8], lsb_first: bool, [first, end]: [usize; 2]) {
    let (before, after) = (first as u32, (end.wrapping_neg() % 8) as u32);
    for (start, count) in [(0, before), (end as u64, after)] {
        if count > 0 {
            let kept = bits::read(bytes, start, count, lsb_first);
            bits::write(copy, start, count, lsb_first, kept);
        }
    }
}
