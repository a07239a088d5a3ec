//! Walks two images row by row.

use super::grid::Grid;
use crate::scalar::{Pattern, Run, Side};

/// Hands `convert` the rows of a target and its source, an image at a time. Rows that touch are handed
/// over as one, unless the result depends on a pixel's position.
#[inline(always)]
pub(super) fn convert_rows(
    (source, from): (Option<&[u8]>, &Grid),
    (target, to): (&mut [u8], &Grid),
    needs_position: bool,
    convert: &impl Fn(Run<'_>),
) {
    if to.extent.is_empty() {
        return;
    }
    if !needs_position
        && from.is_contiguous()
        && to.is_contiguous()
        && let Ok(pixels) = to.extent.pixels().try_into()
    {
        let side = |grid: &Grid| Side {
            start: grid.start,
            lsb_first: grid.lsb_first,
            ..Side::default()
        };
        let sides = [side(from), side(to)];
        return convert(Run {
            source,
            sides,
            ..Run::new(&[], target, pixels)
        });
    }
    let [width, count, depth, volumes] = to.extent.size;
    let pattern = Pattern {
        position: to.pattern_position(0, 0),
        direction: if to.flipped { -1 } else { 1 },
    };
    for t in 0..volumes {
        for z in 0..depth {
            let sides = [from.side(0, [0, z, t]), to.side(0, [0, z, t])];
            convert(Run {
                source,
                target,
                sides,
                pixels: width as usize,
                rows: count as usize,
                pattern,
            });
        }
    }
}
