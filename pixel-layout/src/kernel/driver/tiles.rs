//! Cuts the target into tiles whose buffers fit the arena, and runs each leg on what a tile needs of it.

use super::blocks::{LARGE, Strip};
use super::ports::{Port, PortRows};
use super::{Area, LARGE_ARENA, MEDIUM_ARENA, Mapping, SMALL_ARENA, with_arena};
use crate::Orientation;
use crate::kernel::{
    Buffer, CACHE_LINE, Context, GROUP, HAS_VECTORS, Leg, Location, MOST_PORTS, MOST_SLOTS,
    OVERRUN, Program, Slot, Space, members,
};
use crate::scalar::{MOST_PLANES, Patch, Plane, Side};
use core::mem::take;

/// The side of the squares that are transposed straight into the target, in pixels.
const SQUARE: usize = 128;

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

impl Program {
    /// Fills a part of the target that is not empty, and shares no cell with another part.
    ///
    /// Without bytes of its own, the source lies in the target.
    #[inline(never)]
    pub(crate) fn run(
        &self,
        given: &mut Patch<'_, '_>,
        mapping: &Mapping,
        part: Area,
        context: &Context<'_>,
    ) {
        let mut sources = [Plane::default(); MOST_PLANES];
        for (i, (source, plane)) in sources.iter_mut().zip(given.sources).enumerate() {
            *source = *plane;
            if mapping.orientation.reverses()[1] {
                source.side = plane
                    .side
                    .backwards((mapping.padded[1] >> self.buffers[i].cell[1]) as usize);
            }
        }
        // Rows of an image that overlap are written one by one.
        let (first, [width, height]) = (given.targets[0].side, part.size());
        let bits = self.buffers[MOST_PLANES].bits.into();
        let overlaps = height > 1
            && first.stride.unsigned_abs()
                < first.row_len(width >> self.buffers[MOST_PLANES].cell[0], bits);
        let (size, axes) = self.tile_size(mapping, part.size(), overlaps);
        let (mut shapes, mut tiles_len) = ([[0; 2]; MOST_SLOTS], 0);
        for slot in members(self.tiled) {
            let [stride, len] = self.tile_shape(self.buffers[slot], mapping, size);
            (shapes[slot], tiles_len) = ([tiles_len as u16, stride as u16], tiles_len + len);
        }
        let is_large =
            mapping.target.size()[0] as u64 * mapping.target.size()[1] as u64 >= LARGE / 4;
        with_arena(tiles_len + self.blocks_len(size), &mut |arena| {
            let (tiles, blocks) = arena.split_at_mut(tiles_len);
            let mut driver = Driver {
                program: self,
                mapping,
                context,
                size,
                is_large,
                areas: Default::default(),
                sources: &sources,
                shapes: &shapes,
                tiles,
                blocks,
            };
            let transposes = mapping.orientation.transposes();
            let spans = |axis: usize| {
                let (most, step) = (size[axis] as i64, self.target_block[axis].into());
                spans(part.start[axis], part.end[axis], most, step, transposes)
            };
            let (outer, inner) = (spans(axes[1]), spans(axes[0]));
            for down in outer {
                for across in inner.clone() {
                    let [x, y] = if axes[0] == 0 {
                        [across, down]
                    } else {
                        [down, across]
                    };
                    let (start, end) = ([x[0], y[0]], [x[1], y[1]]);
                    driver.areas = mapping.areas(Area { start, end }, self.margins);
                    self.legs()
                        .for_each(|leg| driver.run(leg, given.targets, given.is_in_place));
                }
            }
        });
    }

    /// The size of a whole tile, and the axes along and across the rows of its buffers.
    fn tile_size(
        &self,
        mapping: &Mapping,
        whole: [usize; 2],
        overlaps: bool,
    ) -> ([usize; 2], [usize; 2]) {
        let transposes = mapping.orientation.transposes();
        let tiled = || members(self.tiled).map(|slot| self.buffers[slot]);
        if self.tiled == 0 {
            let side = if transposes { SQUARE } else { usize::MAX };
            let is_row_by_row = overlaps && mapping.orientation != Orientation::Identity;
            let height = if is_row_by_row { 1 } else { whole[1].min(side) };
            return ([whole[0].min(side), height], [0, 1]);
        }
        let is_unturned = transposes
            && !overlaps
            && tiled().all(|buffer| matches!(buffer.space, Space::Unturned));
        let axes @ [along, across] = if is_unturned { [1, 0] } else { [0, 1] };
        let mut tallest_cell = usize::from(self.target_block[1]);
        for slot in members(self.tiled | ((1 << MOST_PLANES) - 1)) {
            tallest_cell = tallest_cell.max(1 << self.buffers[slot].cell[1]);
        }
        // Each tile computes the rows of its margins again, so a taller tile wastes less.
        let repeats_rows = tiled().any(|buffer| self.margin(buffer, 1) > 0);
        // The fewest rows of a tile. Transposed, they become a segment or more of a row, and half a cache line of a
        // target's row.
        let (mut fewest_bits, mut has_shared_bytes) = (u16::MAX, false);
        for slot in members(self.tiled & self.turned) {
            let Buffer { bits, cell, .. } = self.buffers[slot];
            (fewest_bits, has_shared_bytes) = (
                fewest_bits.min(bits),
                has_shared_bytes || bits <= 8 && cell != [0; 2],
            );
        }
        let least = match fewest_bits {
            _ if overlaps => 1,
            _ if !transposes => tallest_cell << u8::from(repeats_rows),
            _ if !HAS_VECTORS => 8,
            ..=8 if is_unturned || has_shared_bytes => 32,
            ..=32 | u16::MAX => 16,
            _ => 4,
        };
        // Without vectors, the CPU may be a microcontroller with a small stack.
        let budget = match () {
            () if !HAS_VECTORS => 5 << 10,
            () if self.follows_recipe => SMALL_ARENA,
            () if !transposes && self.leg_count <= 2 => MEDIUM_ARENA,
            () => LARGE_ARENA,
        };
        let len = |size| self.tiles_len(mapping, size) + self.blocks_len(size);
        let mut size = whole;
        (size[along], size[across]) = (size[along].min(1 << 14), size[across].min(least));
        while len(size) > budget && size[along] > 4 {
            let grain = if size[along] > 2 * GROUP {
                2 * GROUP
            } else {
                size[along].next_power_of_two() / 2
            };
            size[along] = (size[along] * budget / len(size) / grain * grain).max(grain);
        }
        while !overlaps && size[across] < whole[across] {
            let mut taller = size;
            taller[across] *= 2;
            if len(taller) > budget {
                break;
            }
            size = taller;
        }
        (size, axes)
    }

    /// The pixels that a buffer holds beyond a tile along an axis, on both sides together.
    fn margin(&self, buffer: Buffer, axis: usize) -> usize {
        let [middle, source] = [self.margins[0][axis], self.margins[1][axis]];
        2 * usize::from([0, middle, middle + source][buffer.reach as usize])
    }

    /// The stride and the length of a buffer for tiles of `size`, in bytes.
    fn tile_shape(&self, buffer: Buffer, mapping: &Mapping, size: [usize; 2]) -> [usize; 2] {
        let mut size = [
            size[0] + self.margin(buffer, 0),
            size[1] + self.margin(buffer, 1),
        ];
        if let Space::Unturned = buffer.space {
            size = mapping.orientation.exchanged(size);
        }
        // A tile may begin within a cell.
        let cells =
            |axis: usize| (size[axis] + 2 * ((1 << buffer.cell[axis]) - 1)) >> buffer.cell[axis];
        let (width, height) = (cells(0), cells(1));
        let row = Side::default().row_len(width, buffer.bits.into());
        if !HAS_VECTORS {
            return [row, row * height];
        }
        // A stride of an odd number of cache lines keeps the rows out of each other's cache sets.
        let stride = if row > CACHE_LINE {
            row.next_multiple_of(CACHE_LINE) | CACHE_LINE
        } else {
            row
        };
        let len = (stride * height + OVERRUN).next_multiple_of(CACHE_LINE);
        [stride, len]
    }

    fn tiles_len(&self, mapping: &Mapping, size: [usize; 2]) -> usize {
        members(self.tiled)
            .map(|slot| self.tile_shape(self.buffers[slot], mapping, size)[1])
            .sum()
    }

    fn blocks_len(&self, size: [usize; 2]) -> usize {
        self.legs()
            .filter(|leg| !leg.is_window)
            .map(|leg| leg.arena_len(self.block_for(leg, size)))
            .max()
            .unwrap_or(0)
    }

    /// The units of a leg's block. Tiles have gaps between their rows, so a block longer than a row would only take
    /// their room. Two short rows may still share a copy.
    fn block_for(&self, leg: &Leg, [width, height]: [usize; 2]) -> usize {
        let rows = match self.tiled {
            0 => height,
            _ => height.min((2 * GROUP).div_ceil(width)),
        };
        leg.block_for([width, rows])
    }
}

/// Divides `start..end` into spans of up to `most`, which meet on multiples of `step`.
///
/// With `fills_last`, a last span that is too thin to transpose with vectors begins earlier, so some pixels are
/// written twice.
fn spans(
    start: i64,
    end: i64,
    most: i64,
    step: i64,
    fills_last: bool,
) -> impl Iterator<Item = [i64; 2]> + Clone {
    let mut next = start;
    core::iter::from_fn(move || {
        let is_last = end - next <= most;
        let mut span = [next, if is_last { end } else { (next + most) & -step }];
        next = span[1];
        if fills_last && span[0] > start && span[0] < end && next == end {
            span[0] = span[0].min((end - most.min(32) + step - 1) & -step);
        }
        (span[0] < span[1]).then_some(span)
    })
}

/// A program while it runs on one tile after another.
struct Driver<'a> {
    program: &'a Program,
    mapping: &'a Mapping,
    context: &'a Context<'a>,
    /// The size of a whole tile, and the rectangles that the current tile needs, by reach and space.
    size: [usize; 2],
    areas: [[Area; 3]; 3],
    is_large: bool,
    sources: &'a [Plane<&'a [u8]>; MOST_PLANES],
    /// For each buffer that holds a tile, where it begins in `tiles`, and its stride.
    shapes: &'a [[u16; 2]; MOST_SLOTS],
    tiles: &'a mut [u8],
    blocks: &'a mut [u8],
}

impl Driver<'_> {
    /// Runs a leg on the tile.
    #[inline(never)]
    fn run(&mut self, leg: &Leg, mut targets: &mut [Plane<&mut [u8]>], is_in_place: bool) {
        let program = self.program;
        let mapping = self.mapping;
        let areas = &self.areas[leg.unit.reach as usize];
        let own = areas[leg.unit.space as usize];
        let [x, y] = areas[Space::Target as usize].start;
        let phase = if leg.is_window {
            0
        } else {
            own.start[0] & ((1 << leg.unit.cell[0]) - 1)
        };
        let pattern = mapping.pattern.at([(x - phase) as usize, y as usize]);
        let mut inputs: [Port<'_, &[u8]>; MOST_PORTS] = Default::default();
        let mut outputs: [Port<'_, &mut [u8]>; MOST_PORTS] = Default::default();
        let (inputs, outputs) = (
            &mut inputs[..leg.ports[0].into()],
            &mut outputs[..leg.ports[1].into()],
        );
        // From the highest slot down, so that each is cut off the end of what is left.
        let (mut input, mut output) = (inputs.len(), outputs.len());
        let mut tiles = &mut *self.tiles;
        let mut slots = leg.inputs | leg.outputs;
        while slots != 0 {
            let slot = slots.ilog2() as usize;
            slots ^= 1 << slot;
            let buffer = program.buffers[slot];
            let [x, y] = areas[buffer.space as usize].start;
            let rows = |side| PortRows::new(side, Slot(slot as u8), buffer, leg, [x - phase, y]);
            let (bytes, side) = if Slot(slot as u8).is_in_arena() {
                let [start, stride] = self.shapes[slot];
                let [x, y] = self.areas[buffer.reach as usize][buffer.space as usize]
                    .cells(buffer.cell)
                    .start;
                let side = Side {
                    stride: stride as isize,
                    ..Side::default()
                }
                .at([-x, -y], buffer.bits.into());
                let tile = tiles.split_off_mut(usize::from(start)..);
                (tile.unwrap_or_default(), side)
            } else if let Some([plane, ..]) = slot
                .checked_sub(MOST_PLANES)
                .and_then(|plane| targets.split_off_mut(plane..))
            {
                (&mut *plane.bytes, plane.side)
            } else {
                input -= 1;
                (inputs[input].bytes, inputs[input].rows) =
                    (self.sources[slot].bytes, rows(self.sources[slot].side));
                continue;
            };
            if leg.outputs >> slot & 1 != 0 {
                output -= 1;
                (outputs[output].bytes, outputs[output].rows) = (bytes, rows(side));
            } else {
                input -= 1;
                (inputs[input].bytes, inputs[input].rows) = (bytes, rows(side));
            }
        }
        // Without vectors, only frames have passes that are no windows.
        if !leg.is_window && (HAS_VECTORS || cfg!(feature = "frame")) {
            let mut strip = Strip {
                program,
                leg,
                context: self.context,
                inputs,
                outputs,
                is_in_place,
                columns: phase as usize..phase as usize + own.size()[0],
                rows: own.cells(leg.unit.cell).size()[1],
                pattern,
                block: program.block_for(leg, self.size),
                locals: self.blocks,
                is_large: self.is_large,
            };
            return strip.run();
        }
        let [Some(pass)] = program.passes_of(leg) else {
            return;
        };
        let mut sources = [Plane::default(); MOST_PORTS];
        let mut targets: [Plane<_>; MOST_PORTS] = Default::default();
        let mut firsts = [leg.unit; 2];
        for operand in pass.operands() {
            match (operand.location, usize::from(operand.index)) {
                (Location::Input(port), index) => {
                    let Port { bytes, rows, .. } = inputs[usize::from(port)];
                    sources[index] = Plane {
                        bytes,
                        side: rows.side,
                    };
                }
                (Location::Output(port), index) => {
                    let Port { bytes, rows, .. } = &mut outputs[usize::from(port)];
                    targets[index] = Plane {
                        bytes: take(bytes),
                        side: rows.side,
                    };
                }
                (Location::Local(..), _) => {
                    unreachable!("a window takes whole buffers")
                }
            }
            if operand.index == 0 {
                firsts[usize::from(operand.is_output)] =
                    program.buffers[usize::from(operand.slot.0)];
            }
        }
        let input = &areas[firsts[0].space as usize];
        let output = &areas[firsts[1].space as usize];
        pass.work.run_window(&mut WindowCall {
            patch: Patch {
                sources: &sources[..inputs.len()],
                targets: &mut targets[..outputs.len()],
                is_in_place,
                size: output.cells(firsts[1].cell).size(),
                pattern,
            },
            areas: [input, output],
            held: &self.areas[firsts[0].reach as usize][firsts[0].space as usize],
            limits: if let Space::Target = firsts[0].space {
                [&mapping.target; 2]
            } else {
                [&mapping.source, &mapping.whole_source]
            },
            context: self.context,
        });
    }
}
