//! Runs the passes of a leg on one block.

use super::blocks::Strip;
use super::ports::{Port, PortRows};
use crate::kernel::instructions::{address_in, prefetch};
use crate::kernel::{
    CACHE_LINE, Level, Location, MOST_INPUTS, MOST_OUTPUTS, OVERRUN, Operands, Pass,
};
use crate::scalar::{each, few};
use core::ops::Range;

/// The least units between the block that runs and the block that is prefetched.
const PREFETCH_DISTANCE: usize = 512;

/// The most pixels in a short row, if it lies in some cache.
pub(super) const SHORT_ROW: usize = 384;

/// How many rows ahead short rows are prefetched.
const ROWS_AHEAD: usize = 2;

/// Prefetches `len` bytes from an address on, and moves the address past them.
#[inline(always)]
fn prefetch_lines(level: Level, address: &mut usize, len: usize) {
    few!(_pair in 0..len / (2 * CACHE_LINE) => {
        prefetch(level, *address);
        prefetch(level, address.wrapping_add(CACHE_LINE));
        *address = address.wrapping_add(2 * CACHE_LINE);
    });
}

impl Strip<'_, '_> {
    /// Whether a row ends before the CPU's own prefetcher has learnt to follow it.
    #[inline(always)]
    pub(super) fn has_short_rows(&self) -> bool {
        let factor = if self.is_far { 3 } else { 1 };
        self.columns.end <= factor * SHORT_ROW
    }

    /// Aims each port's prefetching at a block that runs a little after the one at `[x, y]`.
    #[inline(always)]
    fn aim_prefetching(&mut self, [x, y]: [usize; 2]) {
        let ([across, down], ahead) = (self.leg.unit.cell, x + self.block.max(PREFETCH_DISTANCE));
        let [x, y] = match ahead.checked_sub(self.columns.end >> across) {
            _ if self.has_short_rows() => [x, y + (ROWS_AHEAD << down)],
            Some(in_next_row) => [in_next_row, y + (1 << down)],
            None => [ahead, y],
        };
        for Port {
            bytes, rows, ahead, ..
        } in self.inputs.iter_mut().filter(|port| port.share > 0)
        {
            *ahead = address_in(
                if self.is_in_place {
                    self.outputs[0].bytes
                } else {
                    bytes
                },
                rows.address(x, y),
            );
        }
        for Port {
            bytes, rows, ahead, ..
        } in self.outputs.iter_mut().filter(|port| port.share > 0)
        {
            *ahead = address_in(bytes, rows.address(x, y));
        }
    }

    /// Converts units of rows where they lie, for a leg of one pass whose source is apart. It needs no blocks, and
    /// finds its operands once, which counts in the short rows of a tile.
    #[inline(never)]
    pub(super) fn run_alone(&mut self, pass: &Pass, units: Range<usize>, rows: Range<usize>) {
        let (mut ports, mut count, mut indices) = ([MOST_INPUTS; 5], 0, [0; MOST_OUTPUTS]);
        for operand in pass.operands() {
            let index = usize::from(operand.index);
            match operand.location {
                Location::Input(port) => {
                    (ports[index], count) = (port.into(), count.max(index + 1))
                }
                Location::Output(port) => indices[usize::from(port)] = index,
                Location::Local(..) => unreachable!("a lone pass has no buffers of its own"),
            }
        }
        let ([across, down], side) = (self.leg.unit.cell, self.outputs[0].rows.side);
        let sides = [
            self.inputs.first().map_or(&side, |port| &port.rows.side),
            &side,
        ];
        let (x, pixels, context) = (
            units.start,
            units.len() * usize::from(pass.repeat),
            self.context,
        );
        let start = inlined!(|bytes: &[u8], rows: &PortRows, share: usize, y: usize| {
            let start = rows.address(x, y);
            let ahead = &mut address_in(bytes, start)
                .wrapping_add_signed(rows.side.stride.wrapping_mul(ROWS_AHEAD as isize));
            prefetch_lines(context.level, ahead, share);
            start
        });
        each!(row in rows => {
            let y = row << down;
            let mut operands = Operands::new(pixels, self.pattern.at([x << across, y]).position, sides, context);
            few!(i in 0..count => {
                if let Some(Port { bytes, rows, share, .. }) = self.inputs.get(ports[i]) {
                    operands.inputs[i] = &bytes[start(bytes, rows, *share, y)..];
                }
            });
            for (Port { bytes, rows, share, .. }, &index) in self.outputs.iter_mut().zip(&indices) {
                let start = start(bytes, rows, *share, y);
                operands.outputs[index] = &mut bytes[start..];
            }
            pass.work.run(&mut operands);
        });
    }

    /// Runs every pass on some units of the row that is `y` pixels down, or on the ports' copies of them.
    #[inline(never)]
    pub(super) fn run_block(&mut self, units: Range<usize>, y: usize, is_copied: bool) {
        let (x, passes) = (units.start, self.passes);
        let position = self.pattern.at([x << self.leg.unit.cell[0], y]).position;
        let side = self.outputs[0].rows.side;
        let prefetches = self.is_large && !is_copied;
        if prefetches {
            self.aim_prefetching([x, y]);
        }
        each!(number in 0..passes.len() => {
            let Some(pass) = &passes[number] else { continue };
            if prefetches {
                // Only the first and the last pass touch memory, which would otherwise lie idle during the others.
                let level = self.context.level;
                self.inputs.iter_mut().for_each(|port| prefetch_lines(level, &mut port.ahead, port.share));
                self.outputs.iter_mut().for_each(|port| prefetch_lines(level, &mut port.ahead, port.share));
            }
            let mut operands = Operands::new(units.len() * usize::from(pass.repeat), position, [&side; 2], self.context);
            let (mut locals, mut outputs, mut last) = (&mut *self.locals, &mut *self.outputs, &[][..]);
            for operand in pass.operands() {
                let index = usize::from(operand.index);
                let bytes: &mut [u8] = match operand.location {
                    Location::Local(before, bytes) => {
                        let start = usize::from(bytes) * self.block + usize::from(before) * OVERRUN;
                        locals.split_off_mut(start..).unwrap_or_default()
                    }
                    Location::Input(port) if is_copied || !self.is_in_place => {
                        let Port { bytes, rows, copy, .. } = &self.inputs[usize::from(port)];
                        operands.inputs[index] = if is_copied { copy } else { &bytes[rows.address(x, y)..] };
                        operands.sides[0] = &rows.side;
                        continue;
                    }
                    // A source in place lies in the output. If the pass writes that too, it has no input.
                    Location::Input(port) | Location::Output(port) => match outputs.split_off_mut(usize::from(port)..) {
                        Some([Port { bytes, rows, copy, .. }, ..]) => {
                            operands.sides[1] = &rows.side;
                            if is_copied { copy } else { &mut bytes[rows.address(x, y)..] }
                        }
                        _ => &mut [],
                    },
                };
                if operand.is_output {
                    operands.outputs[index] = bytes;
                } else {
                    // An input that repeats the operand before it finds its bytes cut off already.
                    last = if bytes.is_empty() { last } else { bytes };
                    operands.inputs[index] = last;
                }
            }
            pass.work.run(&mut operands);
        });
    }
}
