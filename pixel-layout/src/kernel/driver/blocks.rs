//! Runs the passes of one leg over rows, block by block. What a loop cannot take where it lies goes to `ends`.

use super::passes::{Cursor, Passes};
use super::ports::{Port, PortRows};
use super::with_arena;
use crate::kernel::{
    CACHE_LINE, Context, GROUP, Leg, Location, OVERRUN, Operands, Pass, Program, Slot,
};
use crate::scalar::{Pattern, Run, each};
use core::ops::Range;

/// From this many bytes on, a conversion is unlikely to lie in the second-level cache.
pub(super) const LARGE: u64 = 1 << 20;

/// From this many units on, a row repays sending its head through a copy, to align the rest to cache lines.
const LONG_ROW: usize = 4096;

/// The rectangle that a leg converts. A conversion between images has one port on each side, and `N` is 1.
pub(super) struct Strip<'a, const N: usize> {
    pub(super) inputs: [Port<&'a [u8]>; N],
    pub(super) outputs: [Port<&'a mut [u8]>; N],
    /// How many of the inputs and of the outputs are used.
    pub(super) counts: [usize; 2],
    /// Whether the input's bytes are those of the output.
    pub(super) is_in_place: bool,
    /// The pixels of a row, counted from the start of the first unit, and the rows of units.
    pub(super) columns: Range<usize>,
    pub(super) rows: usize,
    pub(super) pattern: Pattern,
}

impl Leg {
    /// The units of a block, for a rectangle whose size is in pixels.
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
            let mut buffer = self.buffers[usize::from(slot.0)];
            buffer.cell = [0; 2];
            PortRows::new(side, slot, buffer, leg, [0; 2])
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

    /// Converts the strip in blocks of up to `block` units, for which `arena` has room. Each row is a head, a body of
    /// whole groups, and a tail. The heads of a band of rows share a copy, and so do the tails.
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
            lines = Some(self.prefetched_lines(block, passes.len()));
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
        let (head, body) = self.head_and_body(units, self.columns.end >> across);
        let band = if self.rows > 1 && !program.dithers && self.rows_can_share_a_copy(across) {
            let widest_end = (units - head - body).max(head).clamp(1, room);
            (room as u32 / widest_end.next_multiple_of(8) as u32) as usize
        } else {
            1
        };
        let mut top = 0;
        while top < self.rows {
            let rows = top..self.rows.min(top + band);
            let end =
                head + self.readable(body, head, [rows.start << down, (rows.end - 1) << down]);
            self.run_copied(passes, (copies, room), 0..head, rows.clone());
            if end > head {
                self.run_bodies(leg, passes, (copies, room), head..end, rows.clone());
            }
            self.run_copied(passes, (copies, room), end..units, rows.clone());
            top = rows.end;
        }
    }

    /// The cache lines of each port that each pass prefetches, so that all passes together fetch a block.
    #[inline]
    fn prefetched_lines(&self, block: usize, pass_count: usize) -> [[u16; N]; 2] {
        let (mut lines, share) = ([[0; N]; 2], (CACHE_LINE * pass_count) as u32);
        let lines_of = |rows: &PortRows| {
            u16::from(rows.is_in_picture) * (rows.len(block) as u32).div_ceil(share) as u16
        };
        each!(i in 0..self.counts[0].min(N) => { lines[0][i] = lines_of(&self.inputs[i].rows) });
        each!(i in 0..self.counts[1].min(N) => { lines[1][i] = lines_of(&self.outputs[i].rows) });
        lines
    }

    /// The units at a row's start that go through a copy, and the units after them that need none.
    #[inline]
    fn head_and_body(&self, units: usize, whole_units: usize) -> (usize, usize) {
        let head = if self.columns.start > 0 {
            units.min(GROUP)
        } else {
            self.units_to_alignment(whole_units)
        };
        // A pass may overrun only within the target's row.
        let mut body = whole_units.saturating_sub(head) / GROUP * GROUP;
        for rows in self.outputs().filter(|rows| rows.overruns) {
            while body > 0 && rows.len(whole_units - head - body) <= OVERRUN {
                body -= GROUP;
            }
        }
        (head, body)
    }

    /// Whether the ends of several rows fit one copy: the rows begin on whole bytes, and their order does not matter.
    #[inline]
    fn rows_can_share_a_copy(&self, across: u8) -> bool {
        let is_aligned = |rows: &PortRows| rows.side.first_bit == 0;
        let is_apart = |rows: &PortRows| {
            rows.side.stride.unsigned_abs() >= rows.len(self.columns.end >> across)
        };
        !self.is_in_place
            && self
                .outputs()
                .all(|rows| is_apart(rows) && is_aligned(rows))
            && self.inputs().all(is_aligned)
    }

    /// Treats all rows as one long row, if no port has padding between them.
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

    /// The units to skip in an image's single long row, so that the side with the larger pixels begins a cache line.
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
        let aligns_input =
            from.unit_bits > to.unit_bits && from.unit_bits.is_power_of_two() && !self.is_in_place;
        let (bytes, rows) = match aligns_input {
            true => (self.inputs[0].bytes, from),
            false => (&*self.outputs[0].bytes, to),
        };
        let (address, size) = (bytes.as_ptr().addr() + rows.address(0, 0), rows.len(1));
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
            let end = |x| rows.address(x, first).max(rows.address(x, last)) + spare;
            while body > 0 && end(head + body) > len {
                body -= GROUP;
            }
        }
        body
    }

    /// Converts whole groups of rows, without a copy unless a result would overwrite its own source.
    #[inline(always)]
    fn run_bodies(
        &mut self,
        leg: &Leg,
        passes: &mut Passes<'_, N>,
        (copies, room): (&mut [u8], usize),
        units: Range<usize>,
        rows: Range<usize>,
    ) {
        if let [Some(pass)] = passes.passes
            && N > 1
            && leg.locals == 0
        {
            return self.run_alone(pass, passes, units, rows);
        }
        for y in rows {
            let (mut x, end) = (units.start, units.end);
            while x < end {
                x += match self.run_directly(passes, x..end, y << passes.unit[1]) {
                    0 => self.run_copied(passes, (copies, room), x..end.min(x + room), y..y + 1),
                    done => done,
                };
            }
        }
    }

    /// Converts units of rows where they lie, for a leg of one pass, which needs no blocks.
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
}
