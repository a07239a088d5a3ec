//! Ranks a palette's entries in integers, which takes half the operations of the rule in `f32`. The rule decides
//! only the near ties.
//!
//! For a colour `c`, the key of entry `e` is `e·e − 2 c·e` plus its number. That is its squared distance less `c·c`.
//! A step of a byte counts 32. With `e` rounded to whole steps and `c` to eighths, a key's low byte is the number alone.

use super::brightness::{Brightness, gather};
use super::{BATCH, Colors, Copies, MOST_ENTRIES, color};
use crate::kernel::field::{Batch, map};
use crate::kernel::instructions::{dot_products, load};
use crate::kernel::members;
use crate::scalar::stage::{ROUND_F32, distance};
use crate::scalar::{Lanes, One, each, few};
use core::ops::Range;
use fearless_simd::prelude::*;

/// What a step of a byte counts.
const STEP: f32 = 32.0;
/// The weight of each channel in [`distance`].
const WEIGHTS: [i32; 4] = [1, 1, 1, 4];
/// More than all roundings in `f32` can shift a distance, the rule's included.
const FLOAT_DOUBT: f32 = 0.02;
/// The entries that are tried before the search looks whether it can end.
const RUN: usize = 8;

/// A palette, and its entries by rising brightness.
pub(super) struct Ranking<'a> {
    palette: Colors<'a>,
    /// For each entry: the factors of red and green, those of blue and alpha, and the rest of its key.
    terms: [[u32; MOST_ENTRIES]; 3],
    /// For each run, the level of its first entry and of its last; and the distance between two levels.
    levels: [[u8; MOST_ENTRIES / RUN]; 2],
    level_step: f32,
    /// The furthest that rounding has moved an entry.
    doubt: f32,
}

/// A batch of colours, rounded.
struct Rounded<S: Simd> {
    /// Red beside green, and blue beside alpha, in 128ths of a step.
    pairs: Batch<[S::u32s; 2]>,
    /// `c·c`, or a little more.
    squares: Batch<S::i32s>,
    /// In each lane, the furthest that rounding has moved a colour.
    doubt: S::f32s,
}

impl<S: Simd> Rounded<S> {
    #[inline(always)]
    fn new(simd: S, colors: &Copies) -> Self {
        let (mut pairs, mut moved) = ([[S::u32s::splat(simd, 0); 2]; 4], simd.real(0.0));
        let squares = map!(part in [0, 1, 2, 3] => {
            let eighths = map!(plane in colors => load::<S, S::f32s>(simd, plane[part * S::u32s::LEN..].as_flattened()) * (8.0 * 255.0));
            let codes = map!(values in eighths => values + ROUND_F32);
            each!(i in 0..4 => { pairs[part][i / 2] |= (codes[i].to_bits() & 0x7FF) << (4 + 16 * (i as u32 % 2)) });
            let whole = map!(values in codes => values - ROUND_F32);
            moved = moved.max(distance::<S>(map!(i in [0, 1, 2, 3] => whole[i] - eighths[i]), [0.0; 4]));
            // The sum may have been rounded down by 1.
            (distance::<S>(whole, [0.0; 4]).to_int::<S::i32s>() + 1) << 4
        });
        Self {
            pairs,
            squares,
            doubt: moved.sqrt() * (STEP / 8.0),
        }
    }
}

impl<'a> Ranking<'a> {
    /// It takes 3 KB, so it is [filled](Self::fill) where it lies.
    #[inline(always)]
    pub(super) fn new(palette: Colors<'a>, brightness: Brightness) -> Self {
        Self {
            palette,
            terms: [[0; _]; _],
            levels: [[u8::MAX; _]; _],
            level_step: brightness.step * (255.0 * STEP),
            doubt: 0.0,
        }
    }

    /// `levels` and `order` are those that [`Brightness::sort`] gave for the palette.
    #[inline(always)]
    pub(super) fn fill(&mut self, levels: &[u8], order: &[u16], colors: &mut Copies) {
        let (len, mut furthest) = (order.len().min(MOST_ENTRIES), 0);
        few!(run in 0..len.div_ceil(RUN) => {
            self.levels[0][run] = levels[usize::from(order[RUN * run])];
            self.levels[1][run] = levels[usize::from(order[len.min(RUN * run + RUN) - 1])];
        });
        few!(batch in 0..len.div_ceil(BATCH) => {
            let (first, numbers) = (BATCH * batch, &order[BATCH * batch..]);
            gather(self.palette, numbers, colors);
            each!(i in 0..numbers.len().min(BATCH) => {
                let (mut factors, mut square, mut moved) = ([0; 4], 0, [0.0; 4]);
                each!(channel in 0..4 => {
                    let steps = f32::from_ne_bytes(colors[channel][i]) * 255.0;
                    let (byte, weight) = (i32::from((steps + ROUND_F32).to_bits() as u8), WEIGHTS[channel]);
                    (factors[channel], square) = (u32::from((-16 * weight * byte) as u16), square + weight * byte * byte);
                    moved[channel] = byte as f32 - steps;
                });
                self.terms[0][first + i] = factors[0] | factors[1] << 16;
                self.terms[1][first + i] = factors[2] | factors[3] << 16;
                self.terms[2][first + i] = 1024 * square as u32 + u32::from(numbers[i]);
                // Distances are not negative, and so have the order of their bits.
                furthest = furthest.max(distance::<One>(moved, [0.0; 4]).to_bits());
            });
        });
        self.doubt = One.root(f32::from_bits(furthest)) * STEP;
    }

    /// The numbers of the nearest entries to a batch of colours, whose levels lie from `low` to `high`.
    #[inline(always)]
    pub(super) fn nearest<S: Simd>(
        &self,
        simd: S,
        colors: &Copies,
        [low, high]: [u8; 2],
    ) -> [u32; BATCH] {
        let (rounded, runs) = (
            Rounded::new(simd, colors),
            self.palette[0].len().div_ceil(RUN),
        );
        let doubt = rounded.doubt + (self.doubt + FLOAT_DOUBT);
        let is_darker = |&last: &u8| u8::from(last < low.midpoint(high));
        let mut run = usize::from(self.levels[1].iter().map(is_darker).sum::<u8>()).min(runs - 1);
        // Each lane keeps its two least keys.
        let (mut tried, mut least) = (run..run + 1, [[S::i32s::splat(simd, i32::MAX); 2]; 4]);
        let squared_distances = inlined!(|keys: S::i32s, part: usize| (keys
            + rounded.squares[part])
            .to_float::<S::f32s>());
        loop {
            self.rank(simd, run, &rounded, &mut least);
            let level = |end: usize, run: usize| {
                self.levels[end][..runs]
                    .get(run)
                    .map(|&level| i32::from(level))
            };
            let below = level(1, tried.start.wrapping_sub(1))
                .map_or(i32::MAX, |level| i32::from(low) - level);
            let above = level(0, tried.end).map_or(i32::MAX, |level| level - i32::from(high));
            // Rounding to levels may have added one.
            let gap = (simd.real((below.min(above) - 1) as f32 * self.level_step) - doubt).max(0.0);
            let [a, b, c, d] =
                map!(part in [0, 1, 2, 3] => squared_distances(least[part][0], part));
            if a.max(b).max(c.max(d)).simd_lt(gap * gap).all_true() || tried.len() == runs {
                break;
            }
            run = if below < above {
                tried.start - 1
            } else {
                tried.end
            };
            tried = tried.start.min(run)..tried.end.max(run + 1);
        }
        let (lanes, mut numbers, mut limits, mut ties) = (S::u32s::LEN, [0; BATCH], [0; BATCH], 0);
        each!(part in 0..4 => {
            let [first, second] = least[part];
            // The order is sure if the distances differ by twice the doubt. The numbers shift the keys by under 256.
            let limit = first + ((squared_distances(first, part).sqrt() + doubt) * doubt * 4.0).to_int::<S::i32s>() + 256;
            (first.cast_unsigned() & 0xFF).store_slice(&mut numbers[part * lanes..][..lanes]);
            limit.store_slice(&mut limits[part * lanes..][..lanes]);
            ties |= second.simd_le(limit).to_bitmask() << (part * lanes);
        });
        for pixel in members(ties) {
            let pairs = rounded.pairs[pixel / lanes];
            let pairs = [0, 1].map(inlined!(|i: usize| S::u32s::splat(
                simd,
                pairs[i][pixel % lanes]
            )));
            let own = map!(plane in colors => f32::from_ne_bytes(plane[pixel]));
            numbers[pixel] = self.nearest_by_rule(simd, &tried, (own, pairs), limits[pixel]);
        }
        numbers
    }

    /// Lowers each lane's two least keys by the entries of a run.
    #[inline(always)]
    fn rank<S: Simd>(
        &self,
        simd: S,
        run: usize,
        colors: &Rounded<S>,
        least: &mut Batch<[S::i32s; 2]>,
    ) {
        few!(place in RUN * run..self.palette[0].len().min(RUN * run + RUN).min(MOST_ENTRIES) => {
            let term = inlined!(|i: usize| S::u32s::splat(simd, self.terms[i][place]));
            let terms = [term(0), term(1), term(2)];
            each!(part in 0..4 => {
                let ([first, second], key) = (least[part], keys::<S>(colors.pairs[part], terms));
                least[part] = [first.min(key), second.min(first.max(key))];
            });
        });
    }

    /// The number of the palette's first entry with the least [`distance`]. It is in one of `runs`, and its key is at
    /// most `limit`.
    #[inline(always)]
    fn nearest_by_rule<S: Simd>(
        &self,
        simd: S,
        runs: &Range<usize>,
        (pixel, pairs): ([f32; 4], [S::u32s; 2]),
        limit: i32,
    ) -> u32 {
        let (lanes, mut least) = (S::u32s::LEN, (u32::MAX, 0));
        for start in (RUN * runs.start..RUN * runs.end).step_by(64) {
            let mut rivals = 0;
            few!(vector in 0..(RUN * runs.end - start).min(64) / lanes => {
                let term = inlined!(|i: usize| S::u32s::from_slice(simd, &self.terms[i][start + vector * lanes..][..lanes]));
                rivals |= keys::<S>(pairs, [term(0), term(1), term(2)]).simd_le(limit).to_bitmask() << (vector * lanes);
            });
            // The places after the last entry stand for entry 0.
            for number in members(rivals).map(|i| self.terms[2][start + i] & 0xFF) {
                least = least.min((
                    distance::<One>(pixel, color(self.palette, number as usize)).to_bits(),
                    number,
                ));
            }
        }
        least.1
    }
}

#[inline(always)]
fn keys<S: Simd>(pairs: [S::u32s; 2], terms: [S::u32s; 3]) -> S::i32s {
    let product = inlined!(|i: usize| dot_products::<S>(pairs[i].bitcast(), terms[i].bitcast()));
    (product(0) + product(1) + terms[2]).cast_signed()
}
