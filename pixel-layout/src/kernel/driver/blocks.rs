//! Runs the passes of one leg over rows: block by block where they lie, and the ends of rows through a copy.

use super::passes::{Cursor, Passes};
use super::ports::{Port, PortRows};
use super::with_arena;
use crate::kernel::{
    Buffer, CACHE_LINE, Context, GROUP, Leg, Location, OVERRUN, Operands, Pass, Program, Slot,
};
use crate::scalar::{Pattern, Run, bits};
use core::mem::take;
use core::ops::Range;

/// From this many bytes on, a conversion is unlikely to lie in the second-level cache.
pub(super) const LARGE: u64 = 1 << 20;

/// From this many units on, a row repays a copy more to align the others to cache lines.
const LONG_ROW: usize = 4096;

/// The rectangle that a leg converts. A conversion between images has one port on each side, and `N` is 1.
pub(super) struct Strip<'a, const N: usize> {
    pub(super) inputs: [Port<&'a [u8]>; N],
    pub(super) outputs: [Port<&'a mut [u8]>; N],
    pub(super) counts: [usize; 2],
    /// Whether the input's bytes are those of the output.
    pub(super) is_in_place: bool,
    /// The pixels of a row, counted from the start of the first unit, and the rows of units.
    pub(super) columns: Range<usize>,
    pub(super) rows: usize,
    pub(super) pattern: Pattern,
}

impl Leg {
    /// The units of a block for a rectangle of so many pixels.
    #[inline]
    pub(super) fn block_for(&self, [width, height]: [usize; 2]) -> usize {
        let units = (width >> self.unit.cell[0]).min(u16::MAX.into())
            + 2 * usize::from(self.unit.cell[0] > 0);
        units
            .next_multiple_of(8)
            .saturating_mul(height)
            .min(self.longest_block.into())
            .next_multiple_of(GROUP)
    }
}

impl Program {
    /// Converts a run that is not empty, if the program is one leg of passes between two images.
    #[inline]
    pub(crate) fn run_blocks(&self, run: &mut Run<'_>, context: &Context<'_>) {
        let (Some(leg), Some(pass)) = (&self.legs[0], &self.passes[0]) else {
            return;
        };
        if let (1, 1, Some(source)) = (self.pass_count, run.rows, run.source)
            && leg.overruns == 0
            && run.pixels.is_multiple_of(GROUP)
            && run.pixels < LONG_ROW
        {
            // One call of one loop does it all.
            return pass.work.run(&mut Operands {
                inputs: [&source[run.sides[0].start..], &[], &[], &[], &[]],
                outputs: [
                    &mut run.target[run.sides[1].start..],
                    &mut [],
                    &mut [],
                    &mut [],
                    &mut [],
                ],
                pixels: run.pixels * usize::from(pass.repeat),
                position: run.pattern.position,
                sides: run.sides.each_ref(),
                context,
            });
        }
        self.run_leg(leg, run, context);
    }

    #[inline(never)]
    fn run_leg(&self, leg: &Leg, run: &mut Run<'_>, context: &Context<'_>) {
        let rows = |side, slot: Slot| {
            PortRows::new(
                side,
                slot,
                Buffer {
                    cell: [0; 2],
                    ..self.buffers[usize::from(slot.0)]
                },
                leg,
                [0; 2],
            )
        };
        let mut strip = Strip {
            inputs: [Port {
                bytes: run.source.unwrap_or_default(),
                rows: rows(run.sides[0], Slot::source(0)),
            }],
            outputs: [Port {
                bytes: &mut *run.target,
                rows: rows(run.sides[1], Slot::target(0)),
            }],
            counts: [leg.ports[0].into(), 1],
            is_in_place: run.source.is_none() && leg.inputs != 0,
            columns: 0..run.pixels,
            rows: run.rows,
            pattern: run.pattern,
        };
        let is_large = (run.pixels as u64)
            .saturating_mul(run.rows as u64 * u64::from(leg.port_bits))
            >= 8 * LARGE;
        let block = leg.block_for([run.pixels, run.rows]);
        with_arena(leg.arena_len(block), &mut |arena| {
            strip.run(self, leg, context, (block, is_large), arena)
        });
    }
}

impl<const N: usize> Strip<'_, N> {
    #[inline(always)]
    fn inputs(&self) -> impl Iterator<Item = &PortRows> {
        self.inputs[..self.counts[0].min(N)]
            .iter()
            .map(|port| &port.rows)
    }

    #[inline(always)]
    fn outputs(&self) -> impl Iterator<Item = &PortRows> {
        self.outputs[..self.counts[1].min(N)]
            .iter()
            .map(|port| &port.rows)
    }

    /// For blocks of up to `block` units, for which `arena` has room.
    #[inline(never)]
    pub(super) fn run(
        &mut self,
        program: &Program,
        leg: &Leg,
        context: &Context<'_>,
        (mut block, is_large): (usize, bool),
        arena: &mut [u8],
    ) {
        let passes = &program.passes[leg.passes[0].into()..leg.passes[1].into()];
        let unit @ [across, down] = leg.unit.cell;
        let mut lines = None;
        if is_large && leg.paced_block > 0 {
            block = block.min(leg.paced_block.into());
            let lines = lines.insert([[0; N]; 2]);
            let share = (CACHE_LINE * passes.len()) as u32;
            for (lines, rows) in lines[0]
                .iter_mut()
                .zip(self.inputs())
                .filter(|(_, rows)| rows.is_in_picture)
            {
                *lines = (rows.len(block) as u32).div_ceil(share) as u16;
            }
            for (lines, rows) in lines[1]
                .iter_mut()
                .zip(self.outputs())
                .filter(|(_, rows)| rows.is_in_picture)
            {
                *lines = (rows.len(block) as u32).div_ceil(share) as u16;
            }
        }
        let (locals, copies) = arena
            .split_at_mut(block * usize::from(leg.local_bytes) + usize::from(leg.locals) * OVERRUN);
        let passes = &mut Passes {
            passes,
            context,
            unit,
            locals,
            block,
            lines,
            counts: self.counts,
            works_in_place: program.works_in_place,
        };
        let room = block.min(leg.longest_copy.into());
        if self.rows > 1 && !program.dithers {
            self.join_rows(unit);
        }
        let units = ((self.columns.end - 1) >> across) + 1;
        let whole_units = self.columns.end >> across;
        let head = if self.columns.start > 0 {
            units.min(GROUP)
        } else {
            self.units_to_alignment(whole_units)
        };
        // The target's row is the limit of what a pass may overrun.
        let mut body = whole_units.saturating_sub(head) / GROUP * GROUP;
        for rows in self.outputs().filter(|rows| rows.overruns) {
            while body > 0 && rows.len(whole_units - head - body) <= OVERRUN {
                body -= GROUP;
            }
        }
        // The ends of several rows share a copy, unless the order of the rows matters.
        let shares_copies = self.rows > 1
            && !program.dithers
            && !self.is_in_place
            && self.outputs().all(|rows| {
                rows.side.stride.unsigned_abs() >= rows.len(whole_units) && rows.side.first_bit == 0
            })
            && self.inputs().all(|rows| rows.side.first_bit == 0);
        let widest_end = (units - head - body)
            .max(head)
            .clamp(1, room)
            .next_multiple_of(8);
        let band = if shares_copies {
            (room as u32 / widest_end as u32) as usize
        } else {
            1
        };
        let mut top = 0;
        while top < self.rows {
            let rows = top..self.rows.min(top + band);
            let end =
                head + self.readable(body, head, [rows.start << down, (rows.end - 1) << down]);
            self.run_copied(passes, (copies, room), 0..head, rows.clone());
            if let [Some(pass)] = passes.passes
                && N > 1
                && leg.locals == 0
                && end > head
            {
                self.run_alone(pass, passes, head..end, rows.clone());
            } else {
                for y in rows.clone().filter(|_| end > head) {
                    let mut x = head;
                    while x < end {
                        x += match self.run_directly(passes, x..end, y << down) {
                            0 => self.run_copied(
                                passes,
                                (copies, room),
                                x..end.min(x + room),
                                y..y + 1,
                            ),
                            done => done,
                        };
                    }
                }
            }
            self.run_copied(passes, (copies, room), end..units, rows.clone());
            top = rows.end;
        }
    }

    /// Makes rows that touch in every port one row.
    #[inline]
    fn join_rows(&mut self, [across, down]: [u8; 2]) {
        let units = self.columns.end >> across;
        let touch = |rows: &PortRows| {
            rows.cell[1] == down
                && 8 * rows.side.stride as i64 == units as i64 * i64::from(rows.unit_bits)
        };
        if self.columns == (0..units << across)
            && self.inputs().all(touch)
            && self.outputs().all(touch)
            && let Some(pixels) = self.columns.end.checked_mul(self.rows)
        {
            (self.columns.end, self.rows) = (pixels, 1);
        }
    }

    /// The units of an image's single long row after which its larger side no longer straddles cache lines.
    #[inline]
    fn units_to_alignment(&self, units: usize) -> usize {
        let (from, to) = (&self.inputs[0].rows, &self.outputs[0].rows);
        if N > 1
            || self.rows > 1
            || units < LONG_ROW
            || !(from.unit_bits | to.unit_bits).is_multiple_of(8)
        {
            return 0;
        }
        let (address, size) = match from.unit_bits > to.unit_bits
            && from.unit_bits.is_power_of_two()
            && !self.is_in_place
        {
            true => (
                self.inputs[0].bytes.as_ptr().addr() + from.address(0, 0),
                from.len(1),
            ),
            false => (
                self.outputs[0].bytes.as_ptr().addr() + to.address(0, 0),
                to.len(1),
            ),
        };
        (0..GROUP)
            .find(|x| (address + x * size).is_multiple_of(CACHE_LINE))
            .unwrap_or(0)
    }

    /// How many of `body` units after `head` can be read where they lie in these rows. An input may be read
    /// past its row, but its bytes may end even within its last cell.
    #[inline]
    fn readable(&self, mut body: usize, head: usize, [first, last]: [usize; 2]) -> usize {
        for Port { bytes, rows } in &self.inputs[..self.counts[0].min(N)] {
            let len = if self.is_in_place {
                self.outputs[0].bytes.len()
            } else {
                bytes.len()
            };
            let spare = usize::from(rows.overruns) * (OVERRUN + 1);
            while body > 0
                && rows
                    .address(head + body, first)
                    .max(rows.address(head + body, last))
                    + spare
                    > len
            {
                body -= GROUP;
            }
        }
        body
    }

    /// Converts units of rows where they lie, if one pass is the whole leg. It needs no blocks then.
    #[inline(never)]
    fn run_alone(
        &mut self,
        pass: &Pass,
        passes: &Passes<'_, N>,
        units: Range<usize>,
        rows: Range<usize>,
    ) {
        let (mut ports, mut indices) = ([N; 5], [0; N]);
        let mut last = N;
        for operand in pass.operands() {
            match operand.location {
                Location::Input(port) => {
                    last = port.into();
                    ports[usize::from(operand.index)] = last
                }
                Location::Output(port) => indices[usize::from(port)] = usize::from(operand.index),
                _ => ports[usize::from(operand.index)] = last,
            }
        }
        for y in rows.map(|row| row << passes.unit[1]) {
            let sides = [self.inputs[0].rows.side, self.outputs[0].rows.side];
            let mut operands = Operands {
                inputs: [&[]; 5],
                outputs: Default::default(),
                pixels: units.len() * usize::from(pass.repeat),
                position: self.pattern.at([units.start << passes.unit[0], y]).position,
                sides: sides.each_ref(),
                context: passes.context,
            };
            for (input, &port) in operands.inputs.iter_mut().zip(&ports) {
                if let Some(Port { bytes, rows }) = self.inputs.get(port) {
                    *input = &bytes[rows.address(units.start, y)..];
                }
            }
            for (Port { bytes, rows }, &index) in
                self.outputs.iter_mut().zip(&indices).take(self.counts[1])
            {
                operands.outputs[index] = &mut bytes[rows.address(units.start, y)..];
            }
            pass.work.run(&mut operands);
        }
    }

    /// Converts units of a row where they lie, and gives how many: none, if they lie on their own source.
    #[inline(always)]
    fn run_directly(&mut self, passes: &mut Passes<'_, N>, units: Range<usize>, y: usize) -> usize {
        let (x, mut count) = (units.start, units.len());
        let mut inputs = Cursor::<&[u8]>::none::<N>();
        let mut outputs = Cursor::<&mut [u8]>::none::<N>();
        for (input, Port { bytes, rows }) in
            inputs.iter_mut().zip(&self.inputs).take(self.counts[0])
        {
            *input = Cursor {
                bytes: if self.is_in_place {
                    &[]
                } else {
                    &bytes[rows.address(x, y)..]
                },
                rows,
            };
        }
        for (output, Port { bytes, rows }) in outputs
            .iter_mut()
            .zip(&mut self.outputs)
            .take(self.counts[1])
        {
            let (from, target, mut bytes) = (inputs[0].rows, rows.address(x, y), &mut **bytes);
            if N == 1
                && self.is_in_place
                && !(passes.works_in_place
                    && from.address(x, y) == target
                    && from.unit_bits == rows.unit_bits)
            {
                // Once the results lag far enough behind their source, the two are slices of their own.
                let lag = (from.address(x, y) - target).saturating_sub(OVERRUN + 1);
                count = count.min(lag / usize::from(rows.unit_bits) * 8 / GROUP * GROUP);
                let source;
                (bytes, source) = bytes.split_at_mut(from.address(x, y));
                inputs[0].bytes = source;
            }
            *output = Cursor {
                bytes: &mut bytes[target..],
                rows,
            };
        }
        passes.run(
            &mut inputs,
            &mut outputs,
            count,
            self.pattern.at([x << passes.unit[0], y]).position,
        );
        count
    }

    /// Converts some units of some rows in copies, where loops may overrun, and gives the units of a row.
    #[inline(always)]
    fn run_copied(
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
        // For each row of a port, where its cells lie in the copy and in the port, their bytes, and the bits
        // of these bytes at which they begin and end.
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

/// Gives the copy of a stream's bits from `first` to `end` the other bits of its first and last bytes.
#[inline(never)]
fn keep_neighbours(copy: &mut [u8], bytes: &[u8], lsb_first: bool, [first, end]: [usize; 2]) {
    for (start, count) in [
        (0, first as u32),
        (end as u64, (end.wrapping_neg() % 8) as u32),
    ] {
        if count > 0 {
            bits::write(
                copy,
                start,
                count,
                lsb_first,
                bits::read(bytes, start, count, lsb_first),
            );
        }
    }
}
