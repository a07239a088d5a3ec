//! Runs each leg on what a tile needs of it.

use super::blocks::Strip;
use super::ports::{Port, PortRows};
use super::{Area, Mapping};
use crate::kernel::{
    Context, HAS_VECTORS, Leg, MOST_INPUTS, MOST_OUTPUTS, MOST_SLOTS, Program, Slot, Space,
};
use crate::scalar::{MOST_PLANES, Patch, Pattern, Plane, Side, each};

/// What a window converts.
#[cfg_attr(not(feature = "frame"), allow(dead_code))]
pub(crate) struct WindowCall<'a, 'b> {
    /// Each plane begins at the cell of its first pixel. The size is in cells of the first output.
    pub(crate) patch: Patch<'a, 'b>,
    /// The pixels in the coordinates of the first input, and in those of the first output.
    pub(crate) areas: [&'a Area; 2],
    /// The pixels that the first input holds, in its own coordinates.
    pub(crate) held: &'a Area,
    /// In the same coordinates: all the pixels that are converted, and the whole planes.
    pub(crate) limits: [&'a Area; 2],
    pub(crate) context: &'a Context<'a>,
}

/// A program while it runs on one tile after another.
pub(super) struct Driver<'a> {
    pub(super) program: &'a Program,
    pub(super) mapping: &'a Mapping,
    pub(super) context: &'a Context<'a>,
    /// The size of a whole tile, and the rectangles that the current tile needs, by reach and space.
    pub(super) size: [usize; 2],
    pub(super) areas: [[Area; 3]; 3],
    pub(super) is_large: bool,
    pub(super) is_far: bool,
    pub(super) is_in_place: bool,
    pub(super) sources: &'a [Plane<&'a [u8]>; MOST_PLANES],
    /// For each buffer that holds a tile, where it begins in the arena, and its stride.
    pub(super) shapes: &'a [[u16; 2]; MOST_SLOTS],
}

/// The bytes that a leg may write. They are cut off the end, so slots are taken from the highest down.
pub(super) struct Memory<'a, 'b> {
    pub(super) targets: &'a mut [Plane<&'b mut [u8]>],
    pub(super) tiles: &'a mut [u8],
}

impl<'a> Driver<'a> {
    /// Runs a leg on the tile. `blocks` is the arena for its passes.
    #[inline(always)]
    pub(super) fn run(&self, leg: &Leg, memory: Memory<'_, '_>, blocks: &mut [u8]) {
        // Without vectors, only frames have passes that are no windows.
        if !leg.is_window && (HAS_VECTORS || cfg!(feature = "frame")) {
            self.run_passes(leg, memory, blocks);
        } else {
            self.run_window(leg, memory);
        }
    }

    /// The first pixel of a leg in the space of a slot, less `phase` columns.
    #[inline(always)]
    fn corner(&self, leg: &Leg, space: Space, phase: i64) -> [i64; 2] {
        let [x, y] = self.areas[leg.unit.reach as usize][space as usize].start;
        [x - phase, y]
    }

    fn pattern(&self, leg: &Leg, phase: i64) -> Pattern {
        let [x, y] = self.corner(leg, Space::Target, phase);
        self.mapping.pattern.at([x as usize, y as usize])
    }

    /// The rows of a slot from the cell of a leg's [`corner`](Self::corner) on.
    #[inline(always)]
    fn side(&self, leg: &Leg, slot: Slot, memory: &Memory<'_, '_>, phase: i64) -> Side {
        let (number, buffer) = (usize::from(slot.0), self.program.buffer(slot));
        let cell = |[x, y]: [i64; 2]| [x >> buffer.cell[0], y >> buffer.cell[1]];
        let [x, y] = cell(self.corner(leg, buffer.space, phase));
        let (side, [left, top]) = if slot.is_in_arena() {
            let stride = self.shapes[number][1] as isize;
            let held = self.areas[buffer.reach as usize][buffer.space as usize];
            let side = Side {
                stride,
                ..Side::default()
            };
            (side, cell(held.start))
        } else if let Some(plane) = number.checked_sub(MOST_PLANES) {
            (memory.targets[plane].side, [0; 2])
        } else {
            (self.sources[number].side, [0; 2])
        };
        side.at([x - left, y - top], buffer.bits.into())
    }

    #[inline(always)]
    fn output<'m>(&self, slot: Slot, memory: &mut Memory<'m, '_>) -> &'m mut [u8] {
        let number = usize::from(slot.0);
        if slot.is_in_arena() {
            let start = usize::from(self.shapes[number][0]);
            return memory.tiles.split_off_mut(start..).unwrap_or_default();
        }
        match memory.targets.split_off_mut(number - MOST_PLANES..) {
            Some([plane, ..]) => plane.bytes,
            _ => &mut [],
        }
    }

    #[inline(always)]
    fn input<'m>(&'m self, slot: Slot, memory: &mut Memory<'m, '_>) -> &'m [u8] {
        match self.sources.get(usize::from(slot.0)) {
            Some(plane) => plane.bytes,
            None => self.output(slot, memory),
        }
    }

    #[inline(never)]
    fn run_passes<'m>(&'m self, leg: &Leg, mut memory: Memory<'m, '_>, blocks: &'m mut [u8]) {
        let own = self.areas[leg.unit.reach as usize][leg.unit.space as usize];
        let phase = own.start[0] & ((1 << leg.unit.cell[0]) - 1);
        let mut inputs: [Port<'_, &[u8]>; MOST_INPUTS] = Default::default();
        let mut outputs: [Port<'_, &mut [u8]>; MOST_OUTPUTS] = Default::default();
        let [mut input, mut output] = leg.ports.map(usize::from);
        let (inputs, outputs) = (&mut inputs[..input], &mut outputs[..output]);
        let mut slots = leg.inputs | leg.outputs;
        while slots != 0 {
            let slot = Slot(slots.ilog2() as u8);
            slots ^= 1 << slot.0;
            let (side, buffer) = (
                self.side(leg, slot, &memory, phase),
                self.program.buffer(slot),
            );
            let rows = PortRows::new(
                side,
                slot,
                buffer,
                leg,
                self.corner(leg, buffer.space, 0)[1],
            );
            if leg.outputs >> slot.0 & 1 != 0 {
                output -= 1;
                (outputs[output].bytes, outputs[output].rows) =
                    (self.output(slot, &mut memory), rows);
            } else {
                input -= 1;
                (inputs[input].bytes, inputs[input].rows) = (self.input(slot, &mut memory), rows);
            }
        }
        Strip {
            leg,
            passes: self.program.passes_of(leg),
            context: self.context,
            inputs,
            outputs,
            is_in_place: self.is_in_place,
            columns: phase as usize..phase as usize + own.size()[0],
            rows: own.cells(leg.unit.cell).size()[1],
            pattern: self.pattern(leg, phase),
            block: self.program.block_for(leg, self.mapping, self.size),
            locals: blocks,
            is_large: self.is_large,
            is_far: self.is_far,
        }
        .run();
    }

    #[inline(never)]
    fn run_window<'m>(&'m self, leg: &Leg, mut memory: Memory<'m, '_>) {
        let [Some(pass)] = self.program.passes_of(leg) else {
            return;
        };
        let mut sources = [Plane::default(); MOST_PLANES];
        let mut targets: [Plane<_>; MOST_PLANES] = Default::default();
        let mut firsts = [Slot(0); 2];
        each!(i in 0..pass.operands().len() => {
            let (operand, slot) = (pass.operands[i], pass.operands[i].slot);
            let (index, side) = (usize::from(operand.index), self.side(leg, slot, &memory, 0));
            if operand.is_output {
                targets[index] = Plane { bytes: self.output(slot, &mut memory), side };
            } else {
                sources[index] = Plane { bytes: self.input(slot, &mut memory), side };
            }
            if index == 0 {
                firsts[usize::from(operand.is_output)] = slot;
            }
        });
        let (from, to) = (
            self.program.buffer(firsts[0]),
            self.program.buffer(firsts[1]),
        );
        let (areas, mapping) = (&self.areas[leg.unit.reach as usize], self.mapping);
        let held = &self.areas[from.reach as usize][from.space as usize];
        pass.work.run_window(&mut WindowCall {
            patch: Patch {
                sources: &sources[..leg.ports[0].into()],
                targets: &mut targets[..leg.ports[1].into()],
                is_in_place: self.is_in_place,
                size: areas[to.space as usize].cells(to.cell).size(),
                pattern: self.pattern(leg, 0),
            },
            areas: [&areas[from.space as usize], &areas[to.space as usize]],
            held,
            limits: match from.space {
                Space::Target => [&mapping.target; 2],
                Space::Source => [&mapping.source, &mapping.whole_source],
                // No window that reaches beyond its tile comes before a turn.
                Space::Unturned => [held; 2],
            },
            context: self.context,
        });
    }
}
