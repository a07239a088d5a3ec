//! Windows: loops that need more than a block of one row. Each takes a rectangle of any size, and writes
//! nothing beside it.

#[cfg(feature = "frame")]
mod cells;
#[cfg(feature = "resize")]
pub(crate) mod filter;
#[cfg(feature = "frame")]
mod halve;
#[cfg(feature = "frame")]
mod mosaic;
#[cfg(feature = "frame")]
mod resample;
#[cfg(feature = "frame")]
mod samples;
pub(crate) mod turn;

#[cfg(feature = "frame")]
pub(crate) use {
    cells::PackedCells,
    halve::Halve,
    mosaic::{Interpolate, pick_sites},
    resample::Resample,
    samples::Walk,
};

use super::driver::{WindowCall, with_arena};
use super::fused::Shuffle;
use super::{Level, Loop, Space, StageLoops};
use crate::Orientation;
use crate::scalar::turn::{Move, copy_rows, move_pixels};
use crate::scalar::{Run, Side, follow};

/// The scalar rule, for the recipe of the plan.
pub(crate) fn scalar() -> Loop {
    Loop::Scalar(
        |(), call| follow(call.context.recipe, &mut call.patch, call.context.stages),
        (),
    )
}

/// Takes rows of bytes from two planes in turn. A cell of each serves two rows, and the first plane has the upper.
#[cfg(feature = "frame")]
pub(crate) fn weave() -> Loop {
    fn run((): &(), WindowCall { patch, areas, .. }: &mut WindowCall<'_, '_>) {
        let (top, [width, height]) = (areas[0].start[1] as usize % 2, patch.size);
        let target = &mut patch.targets[0];
        crate::scalar::each!(y in 0..height => {
            let source = patch.sources[(top + y) % 2];
            let row = &source.bytes[source.side.row((top + y) / 2)..][..width];
            target.bytes[target.side.row(y)..][..width].copy_from_slice(row);
        });
    }
    Loop::Weave(run, ())
}

/// Mirrors or transposes a plane. The driver has already reversed its rows, if the orientation does.
#[derive(Clone, Copy)]
pub(crate) struct Turn {
    orientation: Orientation,
    bits: u16,
    /// What is done to each pixel on the way, if anything.
    order: Option<Shuffle>,
}

impl Turn {
    /// Whether an orientation needs more than reversed rows.
    pub(crate) fn is_needed(orientation: Orientation) -> bool {
        orientation.transposes() || orientation.reverses()[0]
    }

    /// The space of a source's planes, before any turn.
    pub(crate) fn source_space(orientation: Orientation) -> Space {
        if Self::is_needed(orientation) {
            Space::Unturned
        } else {
            Space::Source
        }
    }

    /// For cells of `bits` bits.
    pub(crate) fn pass(orientation: Orientation, bits: u16) -> Loop {
        Loop::Turn(
            Self::run,
            Self {
                orientation,
                bits,
                order: None,
            },
        )
    }

    /// The turn that also does `order`, if there is one.
    pub(crate) fn shuffling(orientation: Orientation, order: Shuffle) -> Option<Loop> {
        let suits = match order.sizes() {
            sizes if orientation.transposes() => matches!(sizes, [3 | 4, 4] | [4, 3]),
            [from, to] => from == to && !order.has_constants(),
        };
        let order = Some(order);
        suits.then_some(Loop::Turn(
            Self::run,
            Self {
                orientation,
                bits: 0,
                order,
            },
        ))
    }

    fn run(&self, WindowCall { patch, context, .. }: &mut WindowCall<'_, '_>) {
        let source = patch.sources[0];
        let target = &mut patch.targets[0];
        let [pixels, rows] = patch.size;
        let mut run = Run {
            sides: [source.side, target.side],
            rows,
            ..Run::new(source.bytes, target.bytes, pixels)
        };
        let how = if self.orientation.transposes() {
            Move::Transpose
        } else {
            Move::Mirror
        };
        if how == Move::Transpose && self.orientation.reverses()[0] {
            run.sides[1] = run.sides[1].backwards(rows);
        }
        match (&self.order, context.stages.loops) {
            (Some(order), Some(loops)) => {
                (loops.turn_shuffling)(context.level, how, order, &mut run)
            }
            (_, loops) => move_at((context.level, loops), how, self.bits.into(), &mut run),
        }
    }
}

fn move_at((level, loops): (Level, Option<&StageLoops>), how: Move, bits: u32, run: &mut Run<'_>) {
    if how == Move::Copy && bits.is_multiple_of(8) {
        copy_rows(run, bits as usize / 8);
    } else if !loops.is_some_and(|loops| (loops.turn)(level, how, bits, run)) {
        move_pixels(how, bits, run);
    }
}

/// Flips the target of a run, whose pixels have `bits` bits, by exchanging opposite pieces of its rows.
#[inline(never)]
pub(crate) fn turn_in_place(
    loops: (Level, Option<&StageLoops>),
    orientation: Orientation,
    bits: u32,
    run: Run<'_>,
) {
    debug_assert!(!orientation.transposes());
    let ([columns, rows], width, height) = (orientation.reverses(), run.pixels, run.rows);
    let how = if columns { Move::Mirror } else { Move::Copy };
    let len = if super::HAS_VECTORS {
        2 * Side::default().row_len(width, bits)
    } else {
        1
    };
    with_arena(len.min(16 << 10), &mut |arena| {
        let longest = 4 * arena.len() / bits as usize;
        let half = |start| Side {
            start,
            ..Side::default()
        };
        let halves = [half(0), half(arena.len() / 2)];
        let move_piece = |how, source: &[u8], target: &mut [u8], sides, pixels| {
            let mut run = Run::new(source, target, pixels);
            run.sides = sides;
            move_at(loops, how, bits, &mut run);
        };
        for y in 0..if rows { height.div_ceil(2) } else { height } {
            let other = if rows { height - 1 - y } else { y };
            let end = if other != y {
                width
            } else {
                usize::from(columns) * width / 2
            };
            for x in (0..end).step_by(longest) {
                let pixels = longest.min(end - x);
                let opposite = if columns { width - x - pixels } else { x };
                let place = |x: usize, y: usize| run.sides[1].at([x as i64, y as i64], bits);
                let places = [place(x, y), place(opposite, other)];
                for sides in [[places[0], halves[1]], [places[1], halves[0]]] {
                    move_piece(how, run.target, arena, sides, pixels);
                }
                for sides in [[halves[0], places[0]], [halves[1], places[1]]] {
                    move_piece(Move::Copy, arena, run.target, sides, pixels);
                }
            }
        }
    });
}
