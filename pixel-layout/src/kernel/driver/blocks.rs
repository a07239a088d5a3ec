//! Runs the passes of one leg over rows, block by block. What a loop cannot take where it lies goes to `ends`.

use super::ends::rows_in_copy;
use super::ports::{Port, PortRows};
use super::with_arena;
use crate::PixelLayout;
use crate::kernel::{
    Buffer, CACHE_LINE, Context, GROUP, HAS_VECTORS, Leg, OVERRUN, Operands, Pass, Reach, Slot,
    Space,
};
use crate::scalar::{Pattern, Run, few};
use core::ops::Range;

/// From this many bytes on, a conversion is unlikely to lie in the second-level cache.
pub(super) const LARGE: u64 = 1 << 20;

/// From this many units on, a row repays sending its head through a copy, to align the rest to cache lines.
const LONG_ROW: usize = 4096;

/// A leg, and the rectangle that it converts.
pub(super) struct Strip<'s, 'a> {
    pub(super) leg: &'s Leg,
    pub(super) passes: &'s [Option<Pass>],
    pub(super) context: &'s Context<'s>,
    pub(super) inputs: &'s mut [Port<'a, &'a [u8]>],
    pub(super) outputs: &'s mut [Port<'a, &'a mut [u8]>],
    /// Whether the bytes of its one input are those of its one output.
    pub(super) is_in_place: bool,
    /// The pixels of a row, counted from the start of the first unit, and the rows of units.
    pub(super) columns: Range<usize>,
    pub(super) rows: usize,
    pub(super) pattern: Pattern,
    /// The most units in a block.
    pub(super) block: usize,
    /// The arena. Once `divide_arena` has given the ports their copies, only the buffers of one block.
    pub(super) locals: &'a mut [u8],
    /// Whether the picture is too large for the cache. `divide_arena` clears it for a leg that does not prefetch.
    pub(super) is_large: bool,
    /// Whether its rows are those of a tile that is transposed, in a picture that no cache holds.
    pub(super) is_far: bool,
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

    /// Converts a run that is not empty, if the leg and its `passes` are a whole program between two images.
    #[inline]
    pub(crate) fn run_rows(
        &self,
        passes: &[Option<Pass>],
        run: &mut Run<'_>,
        context: &Context<'_>,
    ) {
        if let ([Some(pass)], 1, Some(source)) = (passes, run.rows, run.source)
            && self.overruns == 0
            && run.pixels.is_multiple_of(GROUP)
            && run.pixels < LONG_ROW
        {
            // One call of one loop does it all.
            let pixels = run.pixels * usize::from(pass.repeat);
            let mut operands =
                Operands::new(pixels, run.pattern.position, run.sides.each_ref(), context);
            operands.inputs[0] = &source[run.sides[0].start..];
            operands.outputs[0] = &mut run.target[run.sides[1].start..];
            return pass.work.run(&mut operands);
        }
        self.run_strip(passes, run, context);
    }

    #[inline(never)]
    fn run_strip(&self, passes: &[Option<Pass>], run: &mut Run<'_>, context: &Context<'_>) {
        let recipe = context.recipe;
        let rows = |side, slot: Slot, layout: &PixelLayout| {
            let buffer = Buffer::of_pixels(layout.bits_per_pixel(), Space::Target, Reach::Tile);
            PortRows::new(side, slot, buffer, self, 0)
        };
        let block = self.block_for([run.pixels, run.rows]);
        let bits = (run.pixels as u64).saturating_mul(run.rows as u64 * u64::from(self.port_bits));
        with_arena(self.arena_len(block), &mut |arena| {
            let input = Port::new(
                run.source.unwrap_or_default(),
                rows(run.sides[0], Slot::source(0), &recipe.source),
            );
            Strip {
                leg: self,
                passes,
                context,
                inputs: &mut [input][..self.ports[0].into()],
                outputs: &mut [Port::new(
                    &mut *run.target,
                    rows(run.sides[1], Slot::target(0), &recipe.target),
                )],
                is_in_place: run.source.is_none() && self.inputs != 0,
                columns: 0..run.pixels,
                rows: run.rows,
                pattern: run.pattern,
                block,
                locals: arena,
                is_large: bits >= 8 * LARGE,
                is_far: false,
            }
            .run();
        });
    }
}

impl<'s> Strip<'s, '_> {
    /// The leg's only pass, if it has no buffer of its own, and so needs no blocks.
    #[inline(always)]
    fn lone_pass(&self) -> Option<&'s Pass> {
        match self.passes {
            [Some(pass)] if self.leg.locals == 0 => Some(pass),
            _ => None,
        }
    }

    /// Whether something holds for the rows of every input, and of every output.
    #[inline(always)]
    fn all(&self, input: impl Fn(&PortRows) -> bool, output: impl Fn(&PortRows) -> bool) -> bool {
        few!(i in 0..self.inputs.len() => { if !input(&self.inputs[i].rows) { return false } });
        few!(i in 0..self.outputs.len() => { if !output(&self.outputs[i].rows) { return false } });
        true
    }

    /// Converts the strip. Each row is a head, a body of whole groups, and a tail. The heads of a band of rows share a
    /// copy, and so do the tails, unless the leg dithers.
    #[inline(never)]
    pub(super) fn run(&mut self) {
        if self.rows > 1 && !self.leg.dithers {
            self.join_rows();
        }
        let ([across, down], room) = (self.leg.unit.cell, self.divide_arena());
        let units = ((self.columns.end - 1) >> across) + 1;
        let has_bands = self.rows > 1 && self.rows_are_independent();
        let shares_a_copy = has_bands && !self.leg.dithers;
        let needs_a_copy = units < GROUP || units == GROUP && self.leg.overruns != 0;
        if needs_a_copy
            && (self.rows == 1
                || shares_a_copy && units.next_multiple_of(8).saturating_mul(self.rows) <= room)
        {
            return self.run_piece(0..units, 0..self.rows);
        }
        let (mut head, mut body) = self.head_and_body(units, self.columns.end >> across);
        // A whole row goes through the copy if that starts the passes less often.
        let saves_starts = match shares_a_copy {
            true => 2 * units.next_multiple_of(8) <= room,
            false => body < units && units <= room,
        };
        if saves_starts && self.leg.gathers_rows() {
            (head, body) = (0, 0);
        }
        let band = if has_bands {
            rows_in_copy(room, (units - head - body).max(head).clamp(1, room))
        } else {
            1
        };
        let mut top = 0;
        while top < self.rows {
            let rows = top..self.rows.min(top + band);
            let end =
                head + self.readable(body, head, [rows.start << down, (rows.end - 1) << down]);
            // In place, the head must come first. In a band it comes last, as a body may overrun into a tile's next row.
            if band == 1 {
                self.run_copied(room, 0..head, rows.clone());
            }
            match self.lone_pass() {
                _ if end == head => {}
                Some(pass) if HAS_VECTORS && !self.is_in_place => {
                    self.run_alone(pass, head..end, rows.clone())
                }
                _ => few!(y in rows.clone() => { self.run_body(room, head..end, y) }),
            }
            if band > 1 {
                self.run_copied(room, 0..head, rows.clone());
            }
            self.run_copied(room, end..units, rows.clone());
            top = rows.end;
        }
    }

    /// Gives each port its copy, and its share of prefetching, so that all passes together fetch a block. Returns the
    /// units that a copy holds.
    #[inline(always)]
    fn divide_arena(&mut self) -> usize {
        let leg = self.leg;
        self.is_large &= leg.paced_block > 0 || self.has_short_rows();
        if self.is_large && leg.paced_block > 0 {
            self.block = self.block.min(leg.paced_block.into());
        }
        let (block, room) = (self.block, self.block.min(leg.longest_copy.into()));
        let start = block * usize::from(leg.local_bytes) + usize::from(leg.locals) * OVERRUN;
        let mut copies = self.locals.split_off_mut(start..).unwrap_or_default();
        let share = 2 * CACHE_LINE as u32 * u32::from(leg.passes[1] - leg.passes[0]);
        // A block ends with its row.
        let fetched = block.min(self.columns.end >> leg.unit.cell[0]);
        let mut equip = |rows: &PortRows| {
            let pairs = if self.is_large && rows.is_in_picture {
                (rows.len(fetched) as u32).div_ceil(share)
            } else {
                0
            };
            (
                copies
                    .split_off_mut(..rows.len(room) + OVERRUN)
                    .unwrap_or_default(),
                pairs as usize * 2 * CACHE_LINE,
            )
        };
        for port in &mut *self.inputs {
            (port.copy, port.share) = equip(&port.rows);
        }
        for port in &mut *self.outputs {
            (port.copy, port.share) = equip(&port.rows);
        }
        room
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
        for Port { rows, .. } in &*self.outputs {
            while rows.overruns && body > 0 && rows.len(whole_units - head - body) <= OVERRUN {
                body -= GROUP;
            }
        }
        (head, body)
    }

    /// Whether the rows begin on whole bytes, and their order does not matter.
    #[inline]
    fn rows_are_independent(&self) -> bool {
        let is_aligned = |rows: &PortRows| rows.side.first_bit == 0;
        let is_apart = |rows: &PortRows| {
            rows.side.stride.unsigned_abs() >= rows.len(self.columns.end >> self.leg.unit.cell[0])
        };
        !self.is_in_place && self.all(is_aligned, |rows| is_apart(rows) && is_aligned(rows))
    }

    /// Treats all rows as one long row, if no port has padding between them.
    #[inline]
    fn join_rows(&mut self) {
        let [across, down] = self.leg.unit.cell;
        let units = self.columns.end >> across;
        let touch = |rows: &PortRows| {
            rows.cell[1] == down
                && 8 * rows.side.stride as i64 == units as i64 * i64::from(rows.unit_bits)
        };
        if self.columns == (0..units << across)
            && self.all(touch, touch)
            && let Some(pixels) = self.columns.end.checked_mul(self.rows)
        {
            (self.columns.end, self.rows) = (pixels, 1);
        }
    }

    /// The units to skip in an image's single long row, so that the side with the larger pixels begins a cache line.
    #[inline]
    fn units_to_alignment(&self, units: usize) -> usize {
        let ([input], [output], 1, LONG_ROW..) = (&*self.inputs, &*self.outputs, self.rows, units)
        else {
            return 0;
        };
        let (from, to) = (&input.rows, &output.rows);
        if !(from.unit_bits | to.unit_bits).is_multiple_of(8) {
            return 0;
        }
        let aligns_input =
            from.unit_bits > to.unit_bits && from.unit_bits.is_power_of_two() && !self.is_in_place;
        let (bytes, rows) = match aligns_input {
            true => (input.bytes, from),
            false => (&*output.bytes, to),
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
        for Port { bytes, rows, .. } in &*self.inputs {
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

    /// Converts whole groups of a row, without a copy unless a result would overwrite its own source.
    #[inline(always)]
    fn run_body(&mut self, room: usize, Range { start: mut x, end }: Range<usize>, row: usize) {
        let y = row << self.leg.unit.cell[1];
        // Without vectors, images take the scalar rule, and frames are never converted in place.
        let lags = HAS_VECTORS && self.is_in_place && {
            let (from, to) = (&self.inputs[0].rows, &self.outputs[0].rows);
            !self.leg.works_in_place
                || (from.address(x, y), from.unit_bits) != (to.address(x, y), to.unit_bits)
        };
        let is_alone = self.lone_pass().is_some();
        let block = if is_alone && !lags { end } else { self.block };
        while x < end {
            let mut units = x..end.min(x.saturating_add(block));
            if !lags {
                self.run_block(units.clone(), y, false);
            } else if !self.run_lagging(&mut units, y) {
                units.end = end.min(x + room);
                self.run_copied(room, units.clone(), row..row + 1);
            }
            x = units.end;
        }
    }

    /// In place: once the results lag far enough behind their source, the two are slices of their own. Converts as many
    /// of `units` as that holds for, and gives whether there are any.
    #[inline(never)]
    fn run_lagging(&mut self, units: &mut Range<usize>, y: usize) -> bool {
        let (input, output) = (&self.inputs[0], &mut self.outputs[0]);
        let source = input.rows.address(units.start, y);
        let lag = (source - output.rows.address(units.start, y)).saturating_sub(OVERRUN + 1);
        units.end = units
            .end
            .min(units.start + lag / usize::from(output.rows.unit_bits) * 8 / GROUP * GROUP);
        let (below, above) = output.bytes.split_at_mut(source);
        let (mut input, output) = (
            Port {
                bytes: &*above,
                copy: &mut [],
                ..*input
            },
            Port {
                bytes: below,
                copy: &mut [],
                ..*output
            },
        );
        input.rows.side.start = input.rows.side.start.wrapping_sub(source);
        let mut apart = Strip {
            inputs: &mut [input],
            outputs: &mut [output],
            is_in_place: false,
            columns: self.columns.clone(),
            locals: &mut *self.locals,
            ..*self
        };
        if units.start < units.end {
            apart.run_block(units.clone(), y, false);
        }
        units.start < units.end
    }
}
