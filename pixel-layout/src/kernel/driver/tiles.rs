//! Cuts the target into tiles whose buffers fit the arena.

use super::blocks::LARGE;
use super::legs::{Driver, Memory};
use super::passes::SHORT_ROW;
use super::{Area, LARGE_ARENA, Mapping, SMALL_ARENA, with_arena};
use crate::Orientation;
use crate::kernel::instructions::SEGMENT;
use crate::kernel::{
    Buffer, CACHE_LINE, Context, GROUP, HAS_VECTORS, Leg, MOST_SLOTS, OVERRUN, Program, Reach,
    Space, members,
};
use crate::scalar::{MOST_PLANES, Patch, Plane, Side};

/// The side of the squares that are transposed straight into the target, in pixels.
const SQUARE: usize = 128;

/// A conversion of more pixels is unlikely to lie in any cache.
const HUGE: usize = 1 << 22;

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
        let [across, down] = self.target_block.map(|side| i64::from(side) - 1);
        let blocks = Area {
            start: [part.start[0] & !across, part.start[1] & !down],
            end: part.end,
        };
        let (size, axes) = self.tile_size(mapping, blocks.size(), overlaps);
        let (mut shapes, mut tiles_len) = ([[0; 2]; MOST_SLOTS], 0);
        for slot in members(self.tiled) {
            let [stride, len] = self.tile_shape(self.buffers[slot], mapping, size);
            (shapes[slot], tiles_len) = ([tiles_len as u16, stride as u16], tiles_len + len);
        }
        let pixels = mapping.target.size()[0] as u64 * mapping.target.size()[1] as u64;
        let transposes = mapping.orientation.transposes();
        with_arena(tiles_len + self.blocks_len(mapping, size), &mut |arena| {
            let (tiles, blocks) = arena.split_at_mut(tiles_len);
            let mut driver = Driver {
                program: self,
                mapping,
                context,
                size,
                is_large: pixels >= LARGE / 4,
                is_far: transposes && pixels > HUGE as u64,
                is_in_place: given.is_in_place,
                areas: Default::default(),
                sources: &sources,
                shapes: &shapes,
            };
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
                    for leg in self.legs() {
                        let (targets, tiles) = (&mut *given.targets, &mut *tiles);
                        driver.run(leg, Memory { targets, tiles }, blocks);
                    }
                }
            }
        });
    }

    /// The size of a whole tile, and the axes along which tiles follow each other, first and second.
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
        // The axes along and across the rows of the tile's buffers.
        let [along, across] = if is_unturned { [1, 0] } else { [0, 1] };
        let bits = members(self.turned).map(|slot| self.buffers[slot].bits);
        let fewest_bits = bits.min().unwrap_or(u16::MAX);
        let [mut rows, fewest_rows] = match overlaps {
            true => [1; 2],
            false => self.first_rows(transposes, is_unturned, fewest_bits),
        };
        // Without vectors, the CPU may be a microcontroller with a small stack.
        let budget = match () {
            () if !HAS_VECTORS => 5 << 10,
            () if self.follows_recipe => SMALL_ARENA,
            () => LARGE_ARENA,
        };
        let len = |size| self.tiles_len(mapping, size) + self.blocks_len(mapping, size);
        // Short rows cost more than the cache lines that fewer rows leave unfinished.
        let mut size = whole;
        (size[along], size[across]) = (whole[along].min(SHORT_ROW), rows);
        while rows > fewest_rows && len(size) > budget {
            rows /= 2;
            size[across] = rows;
        }
        (size[along], size[across]) = (whole[along].min(1 << 14), whole[across].min(rows));
        while len(size) > budget && size[along] > 8 {
            let grain = if size[along] > 2 * GROUP {
                2 * GROUP
            } else {
                size[along].next_power_of_two() / 2
            };
            size[along] = (size[along] * budget / len(size) / grain * grain).max(grain);
        }
        while !overlaps && size[across] < whole[across] {
            let mut taller = size;
            taller[across] += if transposes && size[across] < 64 {
                16
            } else {
                size[across]
            };
            if len(taller) > budget {
                break;
            }
            size = taller;
        }
        // By stepping across its rows, a tile finishes the cache lines that the last one began. That pays where a line
        // comes from afar, and where the rows are short anyway.
        let is_huge = whole[0].saturating_mul(whole[1]) > HUGE;
        let steps_across = transposes && !overlaps && (is_huge || is_unturned && fewest_bits > 16);
        (
            size,
            if steps_across {
                [across, along]
            } else {
                [along, across]
            },
        )
    }

    /// The rows that a tile should have at least, and those that it must have. Transposed, they should become half a
    /// cache line of a row, and must become a segment. `fewest_bits` are those of the smallest cell that is turned.
    fn first_rows(&self, transposes: bool, is_unturned: bool, fewest_bits: u16) -> [usize; 2] {
        let mut tallest_cell = usize::from(self.target_block[1]);
        for slot in members(self.tiled | ((1 << MOST_PLANES) - 1)) {
            tallest_cell = tallest_cell.max(1 << self.buffers[slot].cell[1]);
        }
        if !transposes {
            // Each tile computes the rows of its margins again, so a taller tile wastes less.
            let repeats_rows =
                members(self.tiled).any(|slot| self.margin(self.buffers[slot], 1) > 0);
            return [tallest_cell << u8::from(repeats_rows); 2];
        } else if !HAS_VECTORS {
            return [8; 2];
        }
        let mut needed = 2 * tallest_cell;
        for Buffer { bits, cell, .. } in members(self.turned).map(|slot| self.buffers[slot]) {
            let cells = (8 * SEGMENT) >> bits.next_power_of_two().ilog2();
            needed = needed.max(cells << cell[0].max(cell[1]));
        }
        let wanted = match fewest_bits {
            ..=8 if !is_unturned && self.tiled.is_power_of_two() => 16,
            ..=16 => 32,
            17..=32 => 16,
            _ => 8,
        };
        [wanted, needed]
    }

    /// The pixels that a buffer holds beyond a tile along an axis, on both sides together.
    fn margin(&self, buffer: Buffer, axis: usize) -> usize {
        let ([a, b], [c, d]) = (self.margins[0][axis], self.margins[1][axis]);
        usize::from([0, a + b, a + b + c + d][buffer.reach as usize])
    }

    /// The stride and the length of a buffer for tiles of `size`, in bytes.
    #[inline(never)]
    fn tile_shape(&self, buffer: Buffer, mapping: &Mapping, size: [usize; 2]) -> [usize; 2] {
        let mut size = [
            size[0] + self.margin(buffer, 0),
            size[1] + self.margin(buffer, 1),
        ];
        if let Space::Unturned = buffer.space {
            size = mapping.orientation.exchanged(size);
        }
        // A tile lies within whole blocks of the target, but may begin within any other cell.
        let is_aligned = matches!((buffer.space, buffer.reach), (Space::Target, Reach::Tile));
        let cells = |axis: usize| {
            let side = 1 << buffer.cell[axis];
            let skipped = if is_aligned && side <= self.target_block[axis].into() {
                0
            } else {
                side - 1
            };
            (skipped + size[axis] + side - 1) >> buffer.cell[axis]
        };
        let (width, height) = (cells(0), cells(1));
        let row = Side::default().row_len(width, buffer.bits.into());
        if !HAS_VECTORS {
            return [row, row * height];
        }
        let stride = row.next_multiple_of(if row > 4 * CACHE_LINE { CACHE_LINE } else { 16 });
        let len = (stride * height + OVERRUN).next_multiple_of(CACHE_LINE);
        [stride, len]
    }

    #[inline(never)]
    fn tiles_len(&self, mapping: &Mapping, size: [usize; 2]) -> usize {
        members(self.tiled)
            .map(|slot| self.tile_shape(self.buffers[slot], mapping, size)[1])
            .sum()
    }

    fn blocks_len(&self, mapping: &Mapping, size: [usize; 2]) -> usize {
        self.legs()
            .filter(|leg| !leg.is_window)
            .map(|leg| leg.arena_len(self.block_for(leg, mapping, size)))
            .max()
            .unwrap_or(0)
    }

    /// The units of a leg's block. The rows of a tile seldom touch, so a block longer than a row would only take
    /// their room. Two short rows may still share a copy.
    pub(super) fn block_for(&self, leg: &Leg, mapping: &Mapping, size: [usize; 2]) -> usize {
        let [width, height] = match leg.unit.space {
            Space::Unturned => mapping.orientation.exchanged(size),
            _ => size,
        };
        let rows = match self.tiled {
            0 => height,
            _ => height.min((2 * GROUP).div_ceil(width)),
        };
        leg.block_for([width, rows])
    }
}

/// Divides `start..end` into spans that meet on multiples of `step`. With the start of its first step, none is longer
/// than `most`.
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
        let is_last = end - (next & -step) <= most;
        let mut span = [next, if is_last { end } else { (next + most) & -step }];
        next = span[1];
        if fills_last && span[0] > start && span[0] < end && next == end {
            span[0] = span[0].min((end - most.min(32) + step - 1) & -step);
        }
        (span[0] < span[1]).then_some(span)
    })
}
