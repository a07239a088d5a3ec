//! A conversion with an orientation: pixels are moved into a tile, and converted from there.

use super::{Plan, Rows, Run, Side, copy_rows};
use crate::Orientation;
use crate::kernel::turn::move_quickly;
use crate::kernel::{GROUP, HAS_VECTORS, Level};
use crate::scalar::turn::{Move, move_pixels};
use crate::transfer::Rectangle;

/// The bytes of a tile. Without vectors, a larger one gains nothing, and the stack may be small.
const TILE: usize = if HAS_VECTORS { 32 << 10 } else { 2 << 10 };

const CACHE_LINE: usize = 64;

#[repr(align(64))]
struct Tile([u8; TILE]);

impl Default for Tile {
    fn default() -> Self {
        Self([0; TILE])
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
        let [width, mut height] = tile_size(orientation, from, size[0]);
        if (run.sides[1].stride.unsigned_abs() as u64) < run.sides[1].row_len(size[0], to) {
            // Rows that overlap are written in order.
            height = 1;
        }
        let mut tile = None;
        for y in (0..size[1]).step_by(height as usize) {
            for x in (0..size[0]).step_by(width as usize) {
                let part = Rectangle {
                    corner: [x, y],
                    size: [width.min(size[0] - x), height.min(size[1] - y)],
                };
                let origin = orientation.source_of(part, size).corner;
                let whole_way = Run {
                    source: run.source,
                    sides: [
                        run.sides[0].at(origin, from),
                        run.sides[1].at(part.corner, to),
                    ],
                    pixels: part.size[0] as usize,
                    rows: Rows {
                        count: part.size[1],
                        position: run.position(x as usize, y),
                        ..run.rows
                    },
                    target: run.target,
                };
                if self.copies_bytes() {
                    turn(level, orientation, from, whole_way);
                    continue;
                }
                let tile = &mut tile.get_or_insert_with(Tile::default).0;
                let tiled = Side {
                    stride: Side::default().row_len(width, from) as isize,
                    ..Side::default()
                };
                let into_tile = Run {
                    target: tile,
                    sides: [whole_way.sides[0], tiled],
                    ..whole_way
                };
                turn(level, orientation, from, into_tile);
                convert(Run {
                    source: Some(tile),
                    sides: [tiled, whole_way.sides[1]],
                    ..whole_way
                });
            }
        }
    }
}

/// Flips the target of a run, whose pixels have `bits` bits, by exchanging opposite pieces of its rows.
#[inline(never)]
pub(crate) fn turn_in_place(level: Level, orientation: Orientation, bits: u32, run: Run<'_>) {
    debug_assert!(!orientation.transposes());
    let (size @ [width, height], mut tile) = ([run.pixels as u32, run.rows.count], Tile::default());
    let ([columns, rows], longest) = (orientation.reverses(), 8 * (TILE / 2) as u32 / bits);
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
            let halves = [0, TILE / 2].map(|start| Side {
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

/// The target's pixels that a tile holds, for a source of `bits` bits a pixel and rows of `width`.
fn tile_size(orientation: Orientation, bits: u32, width: u32) -> [u32; 2] {
    let pixels = 8 * TILE as u32 / bits;
    // A column of the source is read a cache line wide.
    let least_height = if orientation.transposes() {
        (8 * CACHE_LINE as u32 / bits).next_power_of_two().min(64)
    } else {
        1
    };
    let longest = (pixels / least_height / GROUP as u32).max(1) * GROUP as u32;
    let width = width.min(longest).next_multiple_of(GROUP as u32);
    [width, 1 << (pixels / width).ilog2()]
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
fn turn(level: Level, orientation: Orientation, bits: u32, run: Run<'_>) {
    let (how, mut run) = unflipped(orientation, run);
    if how == Move::Copy && bits.is_multiple_of(8) {
        copy_rows(&mut run, bits as usize / 8);
    } else if !move_quickly(level, how, bits, &mut run) {
        move_pixels(how, bits, &mut run);
    }
}
