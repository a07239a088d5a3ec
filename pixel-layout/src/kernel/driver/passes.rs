//! Runs the passes of a leg on one block.

use super::blocks::Strip;
use super::ports::Port;
use crate::kernel::instructions::prefetch;
use crate::kernel::{CACHE_LINE, Location, MOST_PORTS, OVERRUN, Operands, Pass};
use crate::scalar::each;
use core::hint::black_box;
use core::ops::{Deref, Range};

/// The least units between the block that runs and the block that is prefetched.
const PREFETCH_DISTANCE: usize = 512;

impl Strip<'_, '_> {
    /// The first unit and the row of a block that runs a little after the one at `[x, y]`.
    #[inline(always)]
    fn later_block(&self, [x, y]: [usize; 2]) -> [usize; 2] {
        let [across, down] = self.leg.unit.cell;
        let (ahead, units) = (
            x + self.block.max(PREFETCH_DISTANCE),
            (self.columns.end >> across) + 1,
        );
        [ahead % units, y + ((ahead / units) << down)]
    }

    /// Prefetches the part of a port's later block that falls to pass `number`. Only the first and the last pass
    /// touch memory, which would otherwise lie idle during the others.
    #[inline(always)]
    fn prefetch_share(&self, port: &Port<'_, impl Deref<Target = [u8]>>, number: usize) {
        let bytes = if self.is_in_place {
            &*self.outputs[0].bytes
        } else {
            &*port.bytes
        };
        // LLVM would unroll a loop whose step it knows, which takes longer than these few lines do.
        let (mut done, step) = (0, *black_box(&(2 * CACHE_LINE)));
        while done < port.share {
            let start = port.ahead.wrapping_add(number * port.share + done);
            prefetch(self.context.level, bytes, start);
            prefetch(self.context.level, bytes, start.wrapping_add(CACHE_LINE));
            done += step;
        }
    }

    /// Converts units of rows where they lie, for a leg of one pass whose source is apart. It needs no blocks, and
    /// finds its operands once, which counts in the short rows of a tile.
    #[inline(never)]
    pub(super) fn run_alone(&mut self, pass: &Pass, units: Range<usize>, rows: Range<usize>) {
        let (mut ports, mut indices) = ([MOST_PORTS; 5], [0; MOST_PORTS]);
        for operand in pass.operands() {
            match operand.location {
                Location::Input(port) => ports[usize::from(operand.index)] = port.into(),
                Location::Output(port) => indices[usize::from(port)] = operand.index.into(),
                Location::Local(..) => unreachable!("a lone pass has no buffers of its own"),
            }
        }
        let ([across, down], side) = (self.leg.unit.cell, self.outputs[0].rows.side);
        let sides = [
            self.inputs.first().map_or(&side, |port| &port.rows.side),
            &side,
        ];
        each!(row in rows => {
            let (x, y) = (units.start, row << down);
            let mut operands = Operands::new(units.len() * usize::from(pass.repeat), self.pattern.at([x << across, y]).position, sides, self.context);
            each!(i in 0..ports.len() => {
                if let Some(Port { bytes, rows, .. }) = self.inputs.get(ports[i]) {
                    operands.inputs[i] = &bytes[rows.address(x, y)..];
                }
            });
            for (Port { bytes, rows, .. }, &index) in self.outputs.iter_mut().zip(&indices) {
                operands.outputs[index] = &mut bytes[rows.address(x, y)..];
            }
            pass.work.run(&mut operands);
        });
    }

    /// Runs every pass on some units of the row that is `y` pixels down, or on the ports' copies of them.
    #[inline(never)]
    pub(super) fn run_block(&mut self, units: Range<usize>, y: usize, is_copied: bool) {
        let (x, passes) = (units.start, self.program.passes_of(self.leg));
        let position = self.pattern.at([x << self.leg.unit.cell[0], y]).position;
        let side = self.outputs[0].rows.side;
        let prefetches = self.is_large && !is_copied;
        if prefetches {
            let [x, y] = self.later_block([x, y]);
            self.inputs
                .iter_mut()
                .for_each(|port| port.ahead = port.rows.address(x, y));
            self.outputs
                .iter_mut()
                .for_each(|port| port.ahead = port.rows.address(x, y));
        }
        each!(number in 0..passes.len() => {
            let Some(pass) = &passes[number] else { continue };
            if prefetches {
                self.inputs.iter().for_each(|port| self.prefetch_share(port, number));
                self.outputs.iter().for_each(|port| self.prefetch_share(port, number));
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
