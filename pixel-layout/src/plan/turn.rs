//! A conversion with an orientation: pixels are moved and converted by turns, through a tile on the stack.

use super::{Plan, Rows, Run, Side, copy_rows};
use crate::Orientation;
use crate::kernel::turn::{BLOCK_SIDE, move_quickly};
use crate::kernel::{CACHE_LINE, GROUP, HAS_VECTORS, Level};
use crate::scalar::turn::{Move, move_pixels};
use crate::transfer::Rectangle;

/// The bytes that a tile may have: the fewer, the quicker to clear. The most hold 16 rows of 1080 pixels
/// of four bytes, as each end of a row costs the driver time. Without vectors the stack may be small.
const SMALL_TILE: usize = 2 << 10;
const MEDIUM_TILE: usize = if HAS_VECTORS { 20 << 10 } else { SMALL_TILE };
const LARGE_TILE: usize = if HAS_VECTORS { 70 << 10 } else { SMALL_TILE };

/// The side of the squares that are transposed straight into the target, in pixels.
const SQUARE: u32 = 128;

#[repr(align(64))]
struct Tile<const LEN: usize>([u8; LEN]);

#[inline(never)]
fn with_tile<const LEN: usize>(work: &mut dyn FnMut(&mut [u8])) {
    work(&mut Tile([0; LEN]).0);
}

#[derive(Clone, Copy, PartialEq)]
enum Order {
    OnlyMove,
    MoveFirst,
    /// For a target with smaller pixels, which are quicker to move.
    ConvertFirst,
}

/// How a run is cut into tiles. Their rows are the source's if it is converted first, else the target's.
struct Tiling {
    order: Order,
    /// From the tiles' axes to the target's, and back.
    axes: Orientation,
    /// In pixels, along the tiles' axes.
    size: [u32; 2],
    stride: usize,
}

impl Tiling {
    fn new(plan: &Plan, orientation: Orientation, run: &Run<'_>) -> Self {
        let (recipe, side) = (&plan.recipe, run.sides[1]);
        let (from, to) = (
            recipe.source.bits_per_pixel(),
            recipe.target.bits_per_pixel(),
        );
        // Rows that overlap must be written one by one.
        let overlaps = run.rows.count > 1
            && (side.stride.unsigned_abs() as u64) < side.row_len(run.pixels as u32, to);
        let needs_target = recipe.dithers() || recipe.keeps_target() || overlaps;
        let (order, bits, axes) = match () {
            () if plan.copies_bytes() => (Order::OnlyMove, from, Orientation::Identity),
            () if to < from && to.is_multiple_of(8) && !needs_target => {
                (Order::ConvertFirst, to, orientation)
            }
            () => (Order::MoveFirst, from, Orientation::Identity),
        };
        let [whole_width, whole_height] = axes.exchanged([run.pixels as u32, run.rows.count]);
        // An odd number of lines from row to row keeps the rows out of each other's places in the cache.
        let stride = |width: u32| {
            (Side::default().row_len(width, bits) as usize).next_multiple_of(CACHE_LINE)
                | CACHE_LINE
        };
        let [width, height] = match (order, orientation.transposes()) {
            (Order::OnlyMove, true) => [SQUARE; 2],
            (Order::OnlyMove, false) => [whole_width, whole_height],
            (_, transposes) => {
                // A transposition takes half a line or more of each row on its other side.
                let least_height = match bits {
                    _ if !transposes => 1,
                    _ if !HAS_VECTORS => 8,
                    ..=8 => BLOCK_SIDE,
                    9..=32 => BLOCK_SIDE / 2,
                    _ => 4,
                };
                let room = 8 * (LARGE_TILE / least_height as usize - 2 * CACHE_LINE) as u32;
                let grain = if HAS_VECTORS { GROUP as u32 } else { 1 };
                let longest = room / bits / grain * grain;
                let width = whole_width
                    .div_ceil(whole_width.div_ceil(longest))
                    .next_multiple_of(grain);
                let width = width.min(whole_width);
                let fitting = (MEDIUM_TILE / stride(width)) as u32 / least_height * least_height;
                [width, fitting.max(least_height)]
            }
        };
        Self {
            order,
            axes,
            size: [
                width,
                if overlaps {
                    1
                } else {
                    height.min(whole_height)
                },
            ],
            stride: stride(width),
        }
    }

    /// Hands `visit` the parts of a target of `size`.
    fn each_part(&self, size: [u32; 2], mut visit: impl FnMut(Rectangle)) {
        let whole = self.axes.exchanged(size);
        // A last part that is too thin for a block begins earlier, and writes some pixels again.
        let span = |axis: usize, start: u32| {
            let len = (whole[axis] - start)
                .max(BLOCK_SIDE)
                .min(self.size[axis])
                .min(whole[axis]);
            (start.min(whole[axis] - len), len)
        };
        for (y, height) in (0..whole[1])
            .step_by(self.size[1] as usize)
            .map(|y| span(1, y))
        {
            for (x, width) in (0..whole[0])
                .step_by(self.size[0] as usize)
                .map(|x| span(0, x))
            {
                visit(Rectangle {
                    corner: self.axes.exchanged([x, y]),
                    size: self.axes.exchanged([width, height]),
                });
            }
        }
    }
}

impl Plan {
    /// Converts a run whose source is turned on the way, by handing `convert` runs of this plan.
    ///
    /// The run's size and its place in the dither pattern are the target's. Its source side is the first
    /// row of the rectangle that becomes the target, which is in a buffer of its own and has no planes.
    #[inline(never)]
    pub(crate) fn run_turned(
        &self,
        level: Level,
        orientation: Orientation,
        run: Run<'_>,
        convert: &dyn Fn(Run<'_>),
    ) {
        debug_assert!(run.source.is_some() && run.sides[0].pitch == 0 && run.sides[1].pitch == 0);
        let size = [run.pixels as u32, run.rows.count];
        if size.contains(&0) {
            return;
        } else if !orientation.transposes() && !orientation.reverses()[0] {
            return convert(unflipped(orientation, run).1);
        }
        let [from, to] =
            [&self.recipe.source, &self.recipe.target].map(|side| side.bits_per_pixel());
        let tiling = Tiling::new(self, orientation, &run);
        let tiled = Side {
            stride: tiling.stride as isize,
            ..Side::default()
        };
        let work = &mut |tile: &mut [u8]| {
            tiling.each_part(size, |part| {
                let (origin, [x, y]) = (orientation.source_of(part, size), part.corner);
                let sides = [
                    run.sides[0].at(origin.corner, from),
                    run.sides[1].at(part.corner, to),
                ];
                let rows = Rows {
                    count: part.size[1],
                    position: run.position(x as usize, y),
                    ..run.rows
                };
                let whole_way = Run {
                    sides,
                    pixels: part.size[0] as usize,
                    rows,
                    source: run.source,
                    target: run.target,
                };
                let mut first = Run {
                    target: tile,
                    sides: [sides[0], tiled],
                    ..whole_way
                };
                match tiling.order {
                    Order::OnlyMove => return turn(level, orientation, from, whole_way),
                    Order::MoveFirst => turn(level, orientation, from, first),
                    Order::ConvertFirst => {
                        (first.pixels, first.rows.count) =
                            (origin.size[0] as usize, origin.size[1]);
                        convert(first);
                    }
                }
                let second = Run {
                    source: Some(tile),
                    sides: [tiled, sides[1]],
                    ..whole_way
                };
                match tiling.order {
                    Order::ConvertFirst => turn(level, orientation, to, second),
                    _ => convert(second),
                }
            });
        };
        if tiling.order == Order::OnlyMove {
            return work(&mut []);
        }
        let len = tiling.stride * tiling.size[1] as usize;
        if len <= SMALL_TILE {
            with_tile::<SMALL_TILE>(work);
        } else if len <= MEDIUM_TILE {
            with_tile::<MEDIUM_TILE>(work);
        } else {
            with_tile::<LARGE_TILE>(work);
        }
    }
}

/// Flips the target of a run, whose pixels have `bits` bits, by exchanging opposite pieces of its rows.
#[inline(never)]
pub(crate) fn turn_in_place(level: Level, orientation: Orientation, bits: u32, run: Run<'_>) {
    debug_assert!(!orientation.transposes());
    let (size @ [width, height], mut tile) =
        ([run.pixels as u32, run.rows.count], Tile([0; MEDIUM_TILE]));
    let ([columns, rows], longest) = (orientation.reverses(), 8 * (MEDIUM_TILE / 2) as u32 / bits);
    for y in 0..if rows { height.div_ceil(2) } else { height } {
        let is_own_opposite = !rows || y == height - 1 - y;
        let end = match (is_own_opposite, columns) {
            (true, true) => width / 2,
            (true, false) => 0,
            (false, _) => width,
        };
        for x in (0..end).step_by(longest as usize) {
            let piece = Rectangle {
                corner: [x, y],
                size: [longest.min(end - x), 1],
            };
            let (opposite, pixels) = (orientation.source_of(piece, size), piece.size[0] as usize);
            let places = [piece, opposite].map(|part| run.sides[1].at(part.corner, bits));
            let halves = [0, MEDIUM_TILE / 2].map(|start| Side {
                start,
                ..Side::default()
            });
            for sides in [[places[0], halves[1]], [places[1], halves[0]]] {
                turn(
                    level,
                    orientation,
                    bits,
                    Run {
                        sides,
                        ..Run::new(run.target, &mut tile.0, pixels)
                    },
                );
            }
            for sides in [[halves[0], places[0]], [halves[1], places[1]]] {
                turn(
                    level,
                    Orientation::Identity,
                    bits,
                    Run {
                        sides,
                        ..Run::new(&tile.0, run.target, pixels)
                    },
                );
            }
        }
    }
}

/// The same work as a move that needs no flip, as the rows of one side or both are taken backwards.
fn unflipped(orientation: Orientation, mut run: Run<'_>) -> (Move, Run<'_>) {
    let [columns, rows] = orientation.reverses();
    if rows {
        let [_, height] = orientation.exchanged([run.pixels, run.rows.count as usize]);
        run.sides[0] = run.sides[0].backwards(height);
    }
    let how = match (orientation.transposes(), columns) {
        (false, false) => Move::Copy,
        (false, true) => Move::Mirror,
        (true, false) => Move::Transpose,
        (true, true) => {
            run.sides[1] = run.sides[1].backwards(run.rows.count as usize);
            Move::Transpose
        }
    };
    (how, run)
}

/// Moves a run's pixels, of `bits` bits, to their places.
pub(crate) fn turn(level: Level, orientation: Orientation, bits: u32, run: Run<'_>) {
    let (how, mut run) = unflipped(orientation, run);
    if how == Move::Copy && bits.is_multiple_of(8) {
        copy_rows(&mut run, bits as usize / 8);
    } else if !move_quickly(level, how, bits, &mut run) {
        move_pixels(how, bits, &mut run);
    }
}
