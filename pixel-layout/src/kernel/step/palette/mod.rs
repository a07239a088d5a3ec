//! Finds the nearest entry of a palette to each colour.
//!
//! Two colours are at least as far apart as their brightness. So the entries and the pixels are both sorted by it, and
//! each batch of pixels tries the entries outwards from its own place, until the rest are too dark or too bright.

mod brightness;
mod ranking;

use super::{Settings, update_all};
use crate::kernel::Operands;
use crate::kernel::field::map;
use crate::scalar::stage::distance;
use crate::scalar::{each, few};
use brightness::{Brightness, gather};
use fearless_simd::prelude::*;
use ranking::Ranking;

/// The most entries that a colour can become, and the most pixels that are sorted together.
const MOST_ENTRIES: usize = 256;
const MOST_PIXELS: usize = 1024;
/// Up to so many entries, trying them all takes less time than sorting.
const FEW_ENTRIES: usize = 32;
/// The pixels of the widest batch.
const BATCH: usize = 32;

/// A plane of `f32` for each of red, green, blue and alpha, with values from 0 to 1.
type Colors<'a> = [&'a [[u8; 4]]; 4];
/// Room for a batch of such colours.
type Copies = [[[u8; 4]; BATCH]; 4];

#[inline(always)]
fn color(colors: Colors<'_>, i: usize) -> [f32; 4] {
    map!(plane in colors => f32::from_ne_bytes(plane[i]))
}

/// Replaces the first plane by the indices of the nearest entries.
#[inline(always)]
pub(super) fn find_entry<S: Simd>(simd: S, _: &Settings, operands: &mut Operands<'_>) {
    let (stages, planes) = (
        operands.context.stages,
        operands.outputs(4 * operands.pixels),
    );
    let [start, end] = stages.palette_entries;
    let len = MOST_ENTRIES.min((end - start) as usize);
    let palette: Colors<'_> = map!(values in stages.index_to_color_maps => bytemuck::cast_slice(&values[start as usize..][..len]));
    if len > FEW_ENTRIES {
        return search(simd, (palette, start), planes);
    }
    update_all(
        simd,
        planes,
        inlined!(|colors| {
            let mut least = S::f32s::splat(simd, f32::INFINITY);
            let mut found = S::u32s::splat(simd, 0);
            each!(i in 0..len => {
                let distance = distance::<S>(colors, color(palette, i));
                found = distance.simd_lt(least).select(S::u32s::splat(simd, i as u32), found);
                least = least.min(distance);
            });
            [S::f32s::from_bits(found + start)]
        }),
    );
}

/// As [`find_entry`], by sorting. The first entry has the index `start`.
#[inline(always)]
fn search<S: Simd>(simd: S, (palette, start): (Colors<'_>, u32), planes: [&mut [u8]; 4]) {
    let (mut levels, mut order) = ([0; MOST_PIXELS], [0; MOST_PIXELS]);
    let (brightness, len) = (Brightness::suiting(palette), palette[0].len());
    brightness.sort(palette, &mut levels[..len], &mut order[..len]);
    let (mut ranking, mut copies) = (Ranking::new(palette, brightness), [Copies::default(); 2]);
    ranking.fill(&levels, &order[..len], &mut copies[0]);

    let (mut planes, len) = (
        map!(plane in planes => plane.as_chunks_mut().0),
        S::u8s::LEN,
    );
    while let count @ 1.. = planes[0].len().min(MOST_PIXELS) {
        let [r, g, b, a] =
            map!(plane in &mut planes => plane.split_off_mut(..count).unwrap_or_default());
        brightness.sort([r, g, b, a], &mut levels[..count], &mut order[..count]);
        gather([r, g, b, a], &order[..len], &mut copies[0]);
        few!(batch in 0..count / len => {
            // A vector's load would wait for the stores of its values, so they are gathered a batch early.
            let (own, later) = order[batch * len..count].split_at(len);
            gather([r, g, b, a], &later[..len.min(later.len())], &mut copies[(batch + 1) % 2]);
            let [low, high] = [own[0], own[len - 1]].map(usize::from);
            let numbers = ranking.nearest(simd, &copies[batch % 2], [levels[low], levels[high]]);
            each!(i in 0..len => { r[usize::from(own[i])] = (start + numbers[i]).to_ne_bytes() });
        });
    }
}
