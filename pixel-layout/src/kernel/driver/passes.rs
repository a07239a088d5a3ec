//! Runs the passes of a leg on one block after another.

use super::ports::PortRows;
use crate::kernel::instructions::prefetch;
use crate::kernel::{CACHE_LINE, Context, Location, OVERRUN, Operands, Pass};
use crate::scalar::each;
use core::mem::take;

/// The least units between the block that runs and the block that is prefetched.
const PREFETCH_DISTANCE: usize = 512;

/// A leg while it runs.
pub(super) struct Passes<'a, const N: usize> {
    pub(super) passes: &'a [Option<Pass>],
    pub(super) context: &'a Context<'a>,
    /// The base-2 logarithms of a unit's width and height.
    pub(super) unit: [u8; 2],
    /// The buffers of one block, and the most units that a block has.
    pub(super) locals: &'a mut [u8],
    pub(super) block: usize,
    /// For the inputs and the outputs, the cache lines of a later block that are prefetched before each pass. Only
    /// the first and the last pass touch memory, which would otherwise lie idle during the others.
    pub(super) lines: Option<[[u16; N]; 2]>,
    pub(super) counts: [usize; 2],
    pub(super) works_in_place: bool,
}

/// The bytes of a port from a block's first unit on.
pub(super) struct Cursor<'a, B> {
    pub(super) bytes: B,
    pub(super) rows: &'a PortRows,
}

impl<B: Default> Cursor<'_, B> {
    #[inline(always)]
    pub(super) fn none<const N: usize>() -> [Self; N] {
        core::array::from_fn(|_| Self {
            bytes: B::default(),
            rows: &PortRows::NONE,
        })
    }
}

impl<const N: usize> Passes<'_, N> {
    /// Runs every pass on one block after another.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        inputs: &mut [Cursor<'_, &[u8]>; N],
        outputs: &mut [Cursor<'_, &mut [u8]>; N],
        mut units: usize,
        mut position: [u32; 2],
    ) {
        let block = if self.passes.len() == 1 && self.locals.is_empty() {
            units
        } else {
            self.block
        };
        while units > 0 {
            self.run_block(inputs, outputs, units.min(block), position);
            units = units.saturating_sub(block);
            if units > 0 {
                position[0] = position[0].wrapping_add((block << self.unit[0]) as u32);
                for Cursor { bytes, rows } in inputs.iter_mut().take(self.counts[0]) {
                    *bytes = bytes.get(rows.len(block)..).unwrap_or_default();
                }
                for Cursor { bytes, rows } in outputs.iter_mut().take(self.counts[1]) {
                    *bytes = &mut take(bytes)[rows.len(block)..];
                }
            }
        }
    }

    /// Prefetches the part of a port's later block that falls to pass `number`.
    #[inline(never)]
    fn prefetch_share(&self, bytes: &[u8], rows: &PortRows, lines: u16, number: usize) {
        let start =
            rows.len(self.block.max(PREFETCH_DISTANCE)) + number * usize::from(lines) * CACHE_LINE;
        each!(line in 0..usize::from(lines) => { prefetch(self.context.level, bytes, start + line * CACHE_LINE) });
    }

    /// Runs every pass on one block. An empty input stands for a source that lies in the first output.
    #[inline(never)]
    fn run_block(
        &mut self,
        inputs: &[Cursor<'_, &[u8]>; N],
        outputs: &mut [Cursor<'_, &mut [u8]>; N],
        units: usize,
        position: [u32; 2],
    ) {
        for (number, pass) in self.passes.iter().flatten().enumerate() {
            if let Some(lines) = &self.lines {
                for (Cursor { bytes, rows }, &lines) in inputs
                    .iter()
                    .zip(&lines[0])
                    .take_while(|(_, lines)| **lines > 0)
                {
                    let bytes = if bytes.is_empty() {
                        &*outputs[0].bytes
                    } else {
                        bytes
                    };
                    self.prefetch_share(bytes, rows, lines, number);
                }
                for (Cursor { bytes, rows }, &lines) in outputs
                    .iter()
                    .zip(&lines[1])
                    .take_while(|(_, lines)| **lines > 0)
                {
                    self.prefetch_share(bytes, rows, lines, number);
                }
            }
            let mut operands = Operands {
                inputs: [&[]; 5],
                outputs: Default::default(),
                pixels: units * usize::from(pass.repeat),
                position,
                sides: [&inputs[0].rows.side, &outputs[0].rows.side],
                context: self.context,
            };
            let (mut locals, mut ports, mut last) = (&mut *self.locals, &mut outputs[..], &[][..]);
            for operand in pass.operands() {
                let (index, is_output) = (operand.index, operand.is_output);
                let bytes: &mut [u8] = match operand.location {
                    Location::Again => {
                        operands.inputs[usize::from(index)] = last;
                        continue;
                    }
                    Location::Input(port) => {
                        let Cursor { bytes, rows } = inputs[usize::from(port)];
                        operands.inputs[usize::from(index)] = bytes;
                        operands.sides[0] = &rows.side;
                        last = bytes;
                        if N > 1 || !bytes.is_empty() {
                            continue;
                        }
                        let Some(output) = take(&mut ports).first_mut() else {
                            continue;
                        };
                        output.bytes
                    }
                    Location::Output(port) => {
                        let own;
                        (ports, own) = take(&mut ports).split_at_mut(port.into());
                        operands.sides[1] = &own[0].rows.side;
                        own[0].bytes
                    }
                    Location::Local(before, bytes) => {
                        let own;
                        (locals, own) = take(&mut locals).split_at_mut(
                            usize::from(bytes) * self.block + usize::from(before) * OVERRUN,
                        );
                        own
                    }
                };
                if is_output {
                    operands.outputs[usize::from(index)] = bytes;
                } else {
                    last = bytes;
                    operands.inputs[usize::from(index)] = last;
                }
            }
            pass.work.run(&mut operands);
        }
    }
}
