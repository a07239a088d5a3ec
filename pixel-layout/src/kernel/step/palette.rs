//! Finds the nearest entry of a palette to each colour.
//!
//! Neighbours in a picture have similar colours, so each group of pixels tries only the entries that can be nearest to
//! some colour in the box around its own.

use super::{Settings, update_all};
use crate::kernel::instructions::load;
use crate::kernel::{GROUP, Operands};
use crate::scalar::stage::distance;
use crate::scalar::{One, each};
use fearless_simd::prelude::*;

/// The most entries that a colour can become.
const MOST_ENTRIES: usize = 256;

#[inline(always)]
pub(super) fn find_entry<S: Simd>(simd: S, _: &Settings, operands: &mut Operands<'_>) {
    let stages = operands.context.stages;
    let [start, end] = stages.palette_entries;
    let mut palette = stages.index_to_color_maps;
    each!(i in 0..4 => { palette[i] = &palette[i][start as usize..end as usize] });
    let (pixels, mut candidates) = (operands.pixels, [(0, [0.0; 4]); MOST_ENTRIES]);
    let [r, g, b, a] = operands.outputs(4 * pixels);
    for group in (0..4 * pixels)
        .step_by(4 * GROUP)
        .map(|start| start..start + 4 * GROUP)
    {
        let planes = [
            &mut r[group.clone()],
            &mut g[group.clone()],
            &mut b[group.clone()],
            &mut a[group],
        ];
        let mut corners = [[0.0; 2]; 4];
        each!(i in 0..4 => { corners[i] = extremes(simd, planes[i]) });
        let count = list_candidates(palette, corners, &mut candidates);
        update_all(
            simd,
            planes,
            inlined!(|colors| {
                let (mut least, mut found) =
                    (S::f32s::splat(simd, f32::INFINITY), S::u32s::splat(simd, 0));
                for &(number, entry) in &candidates[..count] {
                    let distance = distance::<S>(colors, entry);
                    found = distance
                        .simd_lt(least)
                        .select(S::u32s::splat(simd, number), found);
                    least = least.min(distance);
                }
                [S::f32s::from_bits(found + start)]
            }),
        );
    }
}

/// The least and the greatest value of a plane.
#[inline(always)]
fn extremes<S: Simd>(simd: S, plane: &[u8]) -> [f32; 2] {
    let (mut least, mut greatest): (S::f32s, S::f32s) = (load(simd, plane), load(simd, plane));
    for lanes in plane.chunks_exact(S::u8s::LEN) {
        let values: S::f32s = load(simd, lanes);
        (least, greatest) = (least.min(values), greatest.max(values));
    }
    let (least, greatest) = (least.as_slice().iter(), greatest.as_slice().iter());
    [
        least.fold(1.0, |a, &b| if b < a { b } else { a }),
        greatest.fold(0.0, |a, &b| if b > a { b } else { a }),
    ]
}

/// Lists, in order, the entries that can be nearest to a colour in the box, and gives their number. An entry cannot
/// if its least distance from the box exceeds another entry's greatest.
///
/// Rounding never reverses an order, so the bounds hold for the distances in `f32` too.
#[inline(always)]
fn list_candidates(
    [r, g, b, a]: [&[f32]; 4],
    corners: [[f32; 2]; 4],
    candidates: &mut [(u32, [f32; 4]); MOST_ENTRIES],
) -> usize {
    // Distances are not negative, and so have the order of their bits.
    let (mut nearest, mut limit) = ([0; MOST_ENTRIES], u32::MAX);
    let len = r
        .len()
        .min(g.len())
        .min(b.len())
        .min(a.len())
        .min(MOST_ENTRIES);
    each!(i in 0..len => {
        let (entry, mut near, mut far) = ([r[i], g[i], b[i], a[i]], [0.0; 4], [0.0; 4]);
        each!(channel in 0..4 => {
            let (below, above) = (corners[channel][0] - entry[channel], entry[channel] - corners[channel][1]);
            let (larger, smaller) = if below > above { (below, above) } else { (above, below) };
            (near[channel], far[channel]) = (if larger > 0.0 { larger } else { 0.0 }, smaller);
        });
        nearest[i] = distance::<One>(near, [0.0; 4]).to_bits();
        limit = limit.min(distance::<One>(far, [0.0; 4]).to_bits());
    });
    let mut count = 0;
    for (first, nearest) in (0..).step_by(8).zip(nearest[..len].chunks(8)) {
        if nearest
            .iter()
            .fold(false, |is_near, &distance| is_near | (distance <= limit))
        {
            for (i, &distance) in (first..).zip(nearest) {
                candidates[count] = (i as u32, [r[i], g[i], b[i], a[i]]);
                count += usize::from(distance <= limit);
            }
        }
    }
    count
}
