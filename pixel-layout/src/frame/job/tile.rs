//! Tiles: rectangles of pixels in a fixed block of memory, and how a frame is cut into them.

use super::form::Form;
use crate::Orientation;
use crate::kernel::{CACHE_LINE, HAS_VECTORS, Level};
use crate::plan::turn::turn;
use crate::plan::{Rows, Run, Side};
use core::ops::Range;

/// The bytes of a tile's pixels. Without vectors, more gain nothing, and the stack may be small.
pub(super) const TILE: usize = if HAS_VECTORS { 32 << 10 } else { 1 << 10 };

/// Each of up to five planes begins on a line, and a line apart keeps them out of each other's sets.
#[repr(align(64))]
pub(super) struct Memory(pub(super) [u8; TILE + 5 * 2 * CACHE_LINE]);

impl Default for Memory {
    fn default() -> Self {
        Self([0; _])
    }
}

/// The pixels of a rectangle.
#[derive(Clone, Copy)]
pub(super) struct Tile<S> {
    pub(super) bytes: S,
    pub(super) side: Side,
}

impl<'a> Tile<&'a mut [u8]> {
    pub(super) fn new(memory: &'a mut Memory, form: Form, [width, height]: [u32; 2]) -> Self {
        let stride = Side::default().row_len(width, form.planes().0) as usize;
        let pitch = (stride * height as usize).next_multiple_of(CACHE_LINE) | CACHE_LINE;
        let pitch = if form.is_planar { pitch } else { 0 };
        Self {
            bytes: &mut memory.0,
            side: Side {
                stride: stride.cast_signed(),
                pitch,
                ..Side::default()
            },
        }
    }

    pub(super) fn view(&self) -> Tile<&[u8]> {
        Tile {
            bytes: self.bytes,
            side: self.side,
        }
    }

    pub(super) fn view_mut(&mut self) -> Tile<&mut [u8]> {
        Tile {
            bytes: self.bytes,
            side: self.side,
        }
    }

    /// The first codes of a row.
    pub(super) fn codes_mut(&mut self, y: u32, count: u32) -> &mut [u16] {
        bytemuck::cast_slice_mut(&mut self.bytes[self.side.row(y as usize)..][..2 * count as usize])
    }

    /// Some values of a row of one plane.
    pub(super) fn floats_mut(&mut self, plane: usize, y: u32, columns: Range<usize>) -> &mut [f32] {
        bytemuck::cast_slice_mut(&mut self.bytes[floats(&self.side, plane, y, columns)])
    }

    /// The same of red, green and blue.
    pub(super) fn colors_mut(&mut self, y: u32, columns: Range<usize>) -> [&mut [f32]; 3] {
        let first = floats(&self.side, 0, y, columns);
        let planes = crate::kernel::transpose::planes_mut(
            &mut self.bytes[first.start..],
            self.side.pitch,
            first.len(),
        );
        planes.map(bytemuck::cast_slice_mut)
    }
}

impl Tile<&[u8]> {
    pub(super) fn codes(&self, y: u32, count: u32) -> &[u16] {
        bytemuck::cast_slice(&self.bytes[self.side.row(y as usize)..][..2 * count as usize])
    }

    pub(super) fn floats(&self, plane: usize, y: u32, columns: Range<usize>) -> &[f32] {
        bytemuck::cast_slice(&self.bytes[floats(&self.side, plane, y, columns)])
    }
}

fn floats(side: &Side, plane: usize, y: u32, columns: Range<usize>) -> Range<usize> {
    let row = side.row(y as usize) + plane * side.pitch;
    row + 4 * columns.start..row + 4 * columns.end
}

pub(super) fn run<'a>(
    source: Tile<&'a [u8]>,
    target: Tile<&'a mut [u8]>,
    width: u32,
    rows: Rows,
) -> Run<'a> {
    Run {
        source: Some(source.bytes),
        target: target.bytes,
        sides: [source.side, target.side],
        pixels: width as usize,
        rows,
    }
}

pub(super) fn rows(count: u32) -> Rows {
    Rows {
        count,
        position: [0; 2],
        direction: 1,
    }
}

/// Turns pixels of `bits` bits into a tile of `size`, plane by plane.
pub(super) fn turn_tile(
    level: Level,
    orientation: Orientation,
    (bits, planes): (u32, usize),
    from: Tile<&[u8]>,
    mut to: Tile<&mut [u8]>,
    [width, height]: [u32; 2],
) {
    for plane in 0..planes {
        let mut run = run(from, to.view_mut(), width, rows(height));
        run.sides = run.sides.map(|side| Side {
            start: side.start + plane * side.pitch,
            pitch: 0,
            ..side
        });
        turn(level, orientation, bits, run);
    }
}

/// Divides `len` pixels from `first` into ranges of up to `most`, each of which but the last ends on a
/// multiple of `unit`. That is a power of two, and `most` a multiple of it.
pub(super) fn pieces(
    first: u32,
    len: u32,
    most: u32,
    unit: u32,
) -> impl Iterator<Item = Range<u32>> {
    let (mut start, end) = (first, first + len);
    core::iter::from_fn(move || {
        let piece = start..if end - start <= most {
            end
        } else {
            (start + most) & !(unit - 1)
        };
        start = piece.end;
        (!piece.is_empty()).then_some(piece)
    })
}

/// The pixels that each block of `size` has of `len` pixels from `first`.
pub(super) fn blocks(first: u32, len: u32, size: u32) -> impl Iterator<Item = Range<u32>> {
    let end = first + len;
    (first / size..end.div_ceil(size))
        .map(move |block| first.max(block * size)..end.min((block * size).saturating_add(size)))
}
