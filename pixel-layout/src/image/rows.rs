//! Walks two images row by row.

use super::grid::Grid;
use crate::plan::{Rows, Run};

/// The `[y, z, t]` of each row, in order.
pub(super) fn each_row(grid: &Grid, mut visit: impl FnMut([u32; 3])) {
    if grid.extent.is_empty() {
        return;
    }
    let [_, height, depth, volumes] = grid.extent.size;
    for t in 0..volumes {
        for z in 0..depth {
            (0..height).for_each(|y| visit([y, z, t]));
        }
    }
}

/// The place in the dither pattern of the first pixel of row `y`.
pub(super) fn pattern_position(grid: &Grid, y: u32) -> [u32; 2] {
    [
        grid.origin[0],
        grid.origin[1].wrapping_add(grid.memory_row(y)),
    ]
}

/// Hands `convert` the rows of two views of equal size and whole-byte pixels. Rows that touch are
/// handed over as one, unless the result depends on a pixel's position.
#[inline(always)]
pub(super) fn convert_rows(
    (source, from): (&[u8], &Grid),
    (target, to): (&mut [u8], &Grid),
    needs_position: bool,
    convert: &dyn Fn(Run<'_>),
) {
    if !needs_position && from.is_contiguous() && to.is_contiguous() {
        let pixels = to.extent.pixels() as usize;
        convert(Run::new(
            &source[from.span()],
            &mut target[to.span()],
            pixels,
        ));
    } else {
        convert_each_image((source, *from), (target, *to), convert);
    }
}

fn convert_each_image(
    (source, from): (&[u8], Grid),
    (target, to): (&mut [u8], Grid),
    convert: &dyn Fn(Run<'_>),
) {
    let direction = |grid: &Grid| if grid.flipped { -1 } else { 1 };
    let stride = |grid: &Grid| {
        grid.strides[0]
            .cast_signed()
            .wrapping_mul(direction(grid) as isize)
    };
    let mut first_rows = to;
    first_rows.extent.size[1] = to.extent.height().min(1);
    each_row(&first_rows, |row| {
        let rows = Rows {
            count: to.extent.height(),
            starts: [from.row(row).start, to.row(row).start],
            strides: [stride(&from), stride(&to)],
            target_len: to.row_len(),
            direction: direction(&to),
        };
        let run = Run::new(source, target, to.extent.width() as usize);
        convert(run.at(pattern_position(&to, 0)).in_rows(&rows));
    });
}
