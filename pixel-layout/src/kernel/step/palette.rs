//! Finds the nearest entry of a palette to each colour.
//!
//! Neighbours in a picture have similar colours, so each group of pixels tries only the entries that can be nearest to
//! some colour in the box around its own. Where those are many, it ranks them in integers, which takes half the
//! operations, and leaves only near ties to the rule in `f32`.

use super::{Settings, update_all};
use crate::kernel::instructions::{dot_products, load, store};
use crate::kernel::{GROUP, Operands};
use crate::scalar::stage::{ROUND_F32, distance};
use crate::scalar::{One, each, few};
use fearless_simd::prelude::*;

/// The most entries that a colour can become.
const MOST_ENTRIES: usize = 256;
/// Up to so many candidates, ranking them in integers saves less time than it takes.
const FEW_CANDIDATES: usize = 8;

/// The red, green, blue and alpha of the entries.
type Palette<'a> = [&'a [f32]; 4];

#[inline(always)]
pub(super) fn find_entry<S: Simd>(simd: S, _: &Settings, operands: &mut Operands<'_>) {
    let [start, end] = operands.context.stages.palette_entries;
    let (mut palette, len) = (
        operands.context.stages.index_to_color_maps,
        MOST_ENTRIES.min((end - start) as usize),
    );
    each!(i in 0..4 => { palette[i] = &palette[i][start as usize..][..len] });
    let (pixels, mut candidates, ranking) =
        (operands.pixels, [0; MOST_ENTRIES], Ranking::new(palette));
    let [r, g, b, a] = operands.outputs(4 * pixels);
    each!(group in 0..pixels / GROUP => {
        let bytes = 4 * GROUP * group..4 * GROUP * (group + 1);
        let planes = [&mut r[bytes.clone()], &mut g[bytes.clone()], &mut b[bytes.clone()], &mut a[bytes]];
        let mut corners = [[0.0; 2]; 4];
        each!(i in 0..4 => { corners[i] = extremes(simd, planes[i]) });
        let candidates = list_candidates(palette, corners, &mut candidates);
        if ranking.is_exact && candidates.len() > FEW_CANDIDATES {
            ranking.find(simd, (palette, start), candidates, planes);
            continue;
        }
        update_all(simd, planes, inlined!(|colors| {
            let (mut least, mut found) = (S::f32s::splat(simd, f32::INFINITY), S::u32s::splat(simd, 0));
            for &number in candidates {
                let distance = distance::<S>(colors, entry(palette, number.into()));
                found = distance.simd_lt(least).select(S::u32s::splat(simd, number.into()), found);
                least = least.min(distance);
            }
            [S::f32s::from_bits(found + start)]
        }));
    });
}

#[inline(always)]
fn entry([r, g, b, a]: Palette<'_>, number: usize) -> [f32; 4] {
    [r[number], g[number], b[number], a[number]]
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

/// Lists, in order, the entries that can be nearest to a colour in the box. An entry cannot if its least distance from
/// the box exceeds another entry's greatest.
///
/// Rounding never reverses an order, so the bounds hold for the distances in `f32` too.
#[inline(always)]
fn list_candidates<'a>(
    palette: Palette<'_>,
    corners: [[f32; 2]; 4],
    candidates: &'a mut [u8; MOST_ENTRIES],
) -> &'a [u8] {
    // Distances are not negative, and so have the order of their bits.
    let (mut nearest, mut limit) = ([u32::MAX; MOST_ENTRIES], u32::MAX);
    each!(i in 0..palette[0].len() => {
        let (entry, mut near, mut far) = (entry(palette, i), [0.0; 4], [0.0; 4]);
        each!(channel in 0..4 => {
            let (below, above) = (corners[channel][0] - entry[channel], entry[channel] - corners[channel][1]);
            let (larger, smaller) = if below > above { (below, above) } else { (above, below) };
            (near[channel], far[channel]) = (if larger > 0.0 { larger } else { 0.0 }, smaller);
        });
        nearest[i] = distance::<One>(near, [0.0; 4]).to_bits();
        limit = limit.min(distance::<One>(far, [0.0; 4]).to_bits());
    });
    let mut count = 0;
    few!(eighth in 0..palette[0].len().div_ceil(8) => {
        let nearest = &nearest[8 * eighth..][..8];
        if nearest.iter().fold(false, |is_near, &distance| is_near | (distance <= limit)) {
            each!(i in 0..8 => {
                candidates[count % MOST_ENTRIES] = (8 * eighth + i) as u8;
                count += usize::from(nearest[i] <= limit);
            });
        }
    });
    &candidates[..count]
}

/// A palette of bytes, as the terms of a key by which entries are ranked for a colour `c`.
///
/// The key of entry `e` is `1024 × (e·e − 2 c·e)`, in steps of a byte, plus its number. That is its squared distance
/// less `c·c`. With `c` rounded to eighths of a step, the low eight bits are the number alone.
struct Ranking {
    /// For each entry: the factors of red and green, those of blue and alpha, and the rest of the key.
    terms: [[u32; MOST_ENTRIES]; 3],
    /// Whether every entry has the values of bytes.
    is_exact: bool,
}

impl Ranking {
    /// The weight of each channel in [`distance`].
    const WEIGHTS: [i32; 4] = [1, 1, 1, 4];
    /// Keys that are further apart are in the order of the distances in `f32`, whose roundings shift their difference
    /// by under 512. Each eighth by which a channel was rounded can shift it by [`SHIFT`](Self::SHIFT) more.
    const MARGIN: f32 = 512.0 + 256.0;
    const SHIFT: f32 = 2.0 * 255.0 * (1024.0 / 8.0);

    #[inline(always)]
    fn new(palette: Palette<'_>) -> Self {
        let (mut terms, mut is_exact) = ([[0; MOST_ENTRIES]; 3], true);
        each!(i in 0..palette[0].len() => {
            let (entry, mut factors, mut square) = (entry(palette, i), [0; 4], 0);
            each!(channel in 0..4 => {
                let rounded = entry[channel] * 255.0 + ROUND_F32;
                is_exact &= (rounded - ROUND_F32) / 255.0 == entry[channel];
                let (byte, weight) = (i32::from(rounded.to_bits() as u8), Self::WEIGHTS[channel]);
                (factors[channel], square) = (u32::from((-16 * weight * byte) as u16), square + weight * byte * byte);
            });
            (terms[0][i], terms[1][i]) = (factors[0] | factors[1] << 16, factors[2] | factors[3] << 16);
            terms[2][i] = 1024 * square as u32 + i as u32;
        });
        Self { terms, is_exact }
    }

    /// Replaces the first plane of a group by the indices of the nearest entries. The first has the index `start`.
    #[inline(always)]
    fn find<S: Simd>(
        &self,
        simd: S,
        (palette, start): (Palette<'_>, u32),
        candidates: &[u8],
        planes: [&mut [u8]; 4],
    ) {
        let (len, last) = (S::u8s::LEN, S::i32s::splat(simd, i32::MAX));
        // Two vectors at a time share the loads of each entry.
        few!(pair in 0..2 * GROUP / len => {
            let (mut colors, mut margins) = ([[S::u32s::splat(simd, 0); 2]; 2], [S::f32s::splat(simd, Self::MARGIN); 2]);
            each!(i in 0..8 => {
                let (half, channel) = (i / 4, i % 4);
                let eighths = load::<S, S::f32s>(simd, &planes[channel][(2 * pair + half) * len..]) * (8.0 * 255.0);
                let rounded = eighths + ROUND_F32;
                margins[half] += (rounded - ROUND_F32 - eighths).abs() * (Self::SHIFT * Self::WEIGHTS[channel] as f32);
                colors[half][channel / 2] |= (rounded.to_bits() & 0x7FF) << (4 + 16 * (channel as u32 % 2));
            });
            let (mut least, mut next) = ([last; 2], [last; 2]);
            for &number in candidates {
                let term = inlined!(|i: usize| S::u32s::splat(simd, self.terms[i][usize::from(number)]));
                each!(half in 0..2 => {
                    let product = inlined!(|i: usize| dot_products::<S>(colors[half][i].bitcast(), term(i).bitcast()));
                    let key = (product(0) + product(1) + term(2)).cast_signed();
                    (least[half], next[half]) = (least[half].min(key), next[half].min(least[half].max(key)));
                });
            }
            few!(half in 0..2 => {
                let (first, mut numbers) = ((2 * pair + half) * len, least[half].cast_unsigned() & 0xFF);
                let is_near_tie = (next[half] - least[half]).to_float::<S::f32s>().simd_le(margins[half]);
                few!(lane in 0..if is_near_tie.any_true() { len / 4 } else { 0 } => {
                    if is_near_tie.to_vector()[lane] != 0 {
                        let value = |channel: usize| f32::from_ne_bytes(planes[channel].as_chunks().0[first / 4 + lane]);
                        numbers[lane] = nearest_entry(palette, [value(0), value(1), value(2), value(3)]);
                    }
                });
                store::<S>(numbers + start, &mut planes[0][first..]);
            });
        });
    }
}

/// The rule for one colour: the first of the entries with the least distance.
#[inline(always)]
fn nearest_entry(palette: Palette<'_>, color: [f32; 4]) -> u32 {
    let (mut distances, mut least, mut found) = ([u32::MAX; MOST_ENTRIES], u32::MAX, u32::MAX);
    each!(i in 0..palette[0].len() => {
        distances[i] = distance::<One>(color, entry(palette, i)).to_bits();
        least = least.min(distances[i]);
    });
    each!(i in 0..palette[0].len() => { found = found.min(if distances[i] == least { i as u32 } else { u32::MAX }) });
    found
}
