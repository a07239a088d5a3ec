//! Along the rows, several at a time.
//!
//! A tile of the rows is transposed, so that a vector holds one 32-bit *cell* of each row: a float, or the same
//! channel of two neighbours as 16-bit integers. A result is then a weighted sum of whole vectors, whatever the
//! filter and the number of channels, and is transposed back.

use crate::kernel::Level;
use crate::kernel::field::map;
use crate::kernel::instructions::{
    SEGMENT, clamp_segments, dot_products, join_segments, load, repeat, saturate_segments, shuffle,
    store, store_segments, zip_segments,
};
use crate::kernel::level::vectorized;
use crate::scalar::filter::{Along, LONGEST_SUM, Sample, Weights, finish, with_base};
use crate::scalar::{Lanes, each};
use core::ops::Range;
use fearless_simd::prelude::*;

/// The rows that the widest vector holds. Both sides need room for this many, and for [`SEGMENT`] more pixels in each.
pub(crate) const ROWS: usize = 8;

/// The target's pixels in a tile, so that its cells and results stay in the first-level cache.
fn tile_width(weights: &Weights, lanes: usize) -> usize {
    let cells = weights.step / if weights.shift.is_some() { 2.0 } else { 1.0 };
    ((512.0 / (cells + 1.0)) as usize / lanes + 1).next_multiple_of(SEGMENT)
}

/// The bytes of a tile's results and cells.
pub(crate) fn scratch_len(weights: &Weights, lanes: usize) -> u64 {
    let width = tile_width(weights, lanes);
    (width + 1 + weights.widest_reach(width) + 8) as u64 * (lanes * 4 * ROWS) as u64
}

/// The results of some pixels of the target, from the cells that begin at the source's pixel `first`.
struct Sums<'a> {
    call: &'a Along<'a>,
    columns: Range<usize>,
    first: usize,
    cells: &'a [u8],
    results: &'a mut [u8],
}

#[inline(never)]
pub(crate) fn along(level: Option<Level>, call: Along<'_>, scratch: &mut [u8]) {
    let is_in_integers = call.weights.shift.is_some();
    let Some(level) = super::level_for(level, is_in_integers) else {
        return call.follow();
    };
    // Short filters have loops of their own. These pad a span with weights of 0, which would not cancel a NaN.
    let words = if call.pixel.sample == Sample::Float {
        usize::MAX
    } else {
        call.weights.taps.div_ceil(1 + usize::from(is_in_integers))
    };
    macro_rules! by_words {
        ($body:ident, $lanes:literal, $($levels:ident)+) => {
            match words {
                1 => |level, sums| vectorized!($($levels)+: level, simd => $body::<_, $lanes, 1>(simd, sums)),
                2 => |level, sums| vectorized!($($levels)+: level, simd => $body::<_, $lanes, 2>(simd, sums)),
                3 => |level, sums| vectorized!($($levels)+: level, simd => $body::<_, $lanes, 3>(simd, sums)),
                4 => |level, sums| vectorized!($($levels)+: level, simd => $body::<_, $lanes, 4>(simd, sums)),
                _ => |level, sums| vectorized!($($levels)+: level, simd => $body::<_, $lanes, 0>(simd, sums)),
            }
        };
    }
    macro_rules! by_lanes {
        ($body:ident, $($levels:ident)+) => {
            match call.pixel.lanes {
                1 => by_words!($body, 1, $($levels)+),
                2 => by_words!($body, 2, $($levels)+),
                3 => by_words!($body, 3, $($levels)+),
                _ => by_words!($body, 4, $($levels)+),
            }
        };
    }
    let sum: fn(Level, Sums<'_>) = if is_in_integers {
        by_lanes!(sum_integers, up to AVX2)
    } else {
        by_lanes!(sum_floats, only AVX2)
    };
    vectorized!(up to AVX2: level, simd => in_tiles(simd, call, scratch, &|sums| sum(level, sums)));
}

#[inline(always)]
fn in_tiles<S: Simd>(simd: S, call: Along<'_>, scratch: &mut [u8], sum: &dyn Fn(Sums<'_>)) {
    let (len, lanes, weights) = (S::u8s::LEN, call.pixel.lanes, call.weights);
    let width = tile_width(weights, lanes);
    let per_cell = 1 + usize::from(weights.shift.is_some());
    let (results, cells) = scratch.split_at_mut((width + 1) * lanes * len);
    let planes = if call.plane_gap.is_some() { lanes } else { 1 };
    let size = call.sample_size;
    let shift = call.shift().unwrap_or(0);
    for top in (0..call.rows).step_by(len / 4) {
        for left in call.columns.clone().step_by(width) {
            let columns = left..call.columns.end.min(left + width);
            let reach = weights.reach(columns.clone());
            let source = &call.source
                [top * call.source_stride + (reach.start - call.first) / per_cell * lanes * 4..];
            transpose_in(
                simd,
                (source, call.source_stride),
                reach.len().div_ceil(per_cell) * lanes,
                (lanes, per_cell),
                cells,
            );
            let count = columns.len() * lanes / planes;
            sum(Sums {
                call: &call,
                columns,
                first: reach.start,
                cells,
                results,
            });
            each!(plane in 0..planes => {
                let start = plane * call.plane_gap.unwrap_or(0) + top * call.target_stride + (left - call.columns.start) * lanes / planes * size;
                let (results, target) = ((&results[plane * len..], planes * len), (&mut call.target[start..], call.target_stride));
                match size {
                    1 => transpose_out::<S, 4>(simd, results, count, shift, target),
                    2 => transpose_out::<S, 2>(simd, results, count, shift, target),
                    _ => transpose_out::<S, 1>(simd, results, count, shift, target),
                }
            });
        }
    }
}

/// Transposes the 4 × 4 cells of each segment.
#[inline(always)]
fn transposed<S: Simd>(simd: S, [a, b, c, d]: [S::u8s; 4]) -> [S::u8s; 4] {
    let [e, f] = zip_segments::<S, 4>(simd, a, c);
    let [g, h] = zip_segments::<S, 4>(simd, b, d);
    let [a, b] = zip_segments::<S, 4>(simd, e, g);
    let [c, d] = zip_segments::<S, 4>(simd, f, h);
    [a, b, c, d]
}

/// Gives each of `count` cells a vector. Cell `p × lanes + c` has channel `c` of pixel `p`, or of pair `p`.
#[inline(always)]
fn transpose_in<S: Simd>(
    simd: S,
    (rows, stride): (&[u8], usize),
    count: usize,
    (lanes, per_cell): (usize, usize),
    cells: &mut [u8],
) {
    let len = S::u8s::LEN;
    let mut order = [[0_u8; 2]; 8];
    each!(i in 0..8 => {
        let from = if per_cell == 2 { (i / 2 / lanes * 2 + i % 2) * lanes + i / 2 % lanes } else { i } as u8 % 8;
        order[i] = [2 * from, 2 * from + 1];
    });
    let order: S::u8s = repeat(simd, &order);
    // A segment holds only one pair of pixels with three channels.
    let step = if (lanes, per_cell) == (3, 2) { 3 } else { 4 };
    let mut own = [&[][..]; ROWS];
    each!(row in 0..len / 4 => { own[row] = &rows[row * stride..][..4 * count + SEGMENT] });
    let mut cell = 0;
    while cell < count {
        let segment = inlined!(|row: usize| own[row][4 * cell..][..SEGMENT]
            .try_into()
            .unwrap_or_default());
        let rows = map!(row in [0, 1, 2, 3] => shuffle::<S, S::u8s>(join_segments(simd, inlined!(|half| segment(row + 4 * half))), order));
        let (vectors, cells) = (transposed(simd, rows), &mut cells[cell * len..][..4 * len]);
        each!(i in 0..4 => { store::<S>(vectors[i], &mut cells[i * len..]) });
        cell += step;
    }
}

/// Takes `count` results that lie `step` bytes apart back to rows. A cell holds `PER_CELL` of them: bytes, words or a float.
#[inline(always)]
fn transpose_out<S: Simd, const PER_CELL: usize>(
    simd: S,
    (results, step): (&[u8], usize),
    count: usize,
    shift: u32,
    (rows, stride): (&mut [u8], usize),
) {
    const BYTES_BY_ROW: [u8; SEGMENT] = [0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15];
    const WORDS_BY_ROW: [u8; SEGMENT] = [0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15];
    let by_row: S::u8s = repeat(simd, &BYTES_BY_ROW);
    let words_by_row: S::u8s = repeat(simd, &WORDS_BY_ROW);
    each!(group in 0..count.div_ceil(4 * PER_CELL) => {
        let results = &results[4 * PER_CELL * group * step..][..4 * PER_CELL * step];
        let sums = inlined!(|i: usize| load::<S, S::i32s>(simd, &results[i * step..]));
        let words = inlined!(|i: usize| saturate_segments(simd, sums(i) >> shift, sums(i + 1) >> shift));
        let cells = map!(cell in [0, 1, 2, 3] => match PER_CELL {
            1 => sums(cell).to_bytes(),
            2 => shuffle::<S, S::u8s>(words(2 * cell), words_by_row),
            _ => shuffle::<S, S::u8s>(clamp_segments(simd, words(4 * cell), words(4 * cell + 2)), by_row),
        });
        let (vectors, rows) = (transposed(simd, cells), &mut rows[group * SEGMENT..][..(S::u32s::LEN - 1) * stride + SEGMENT]);
        each!(row in 0..4 => { store_segments::<S>(vectors[row], &mut rows[row * stride..], 4 * stride) });
    });
}

/// Hands `sum` the span, the weights and the cells of each pixel, and stores what it gives. Each pixel has `WORDS`
/// words of weights, or as many as its span needs if `WORDS` is 0.
#[inline(always)]
fn each_pixel<S: Simd, const LANES: usize, const WORDS: usize, const PER_CELL: usize>(
    sums: Sums<'_>,
    sum: impl Fn(usize, &[u32], &[u8]) -> [S::u8s; LANES],
) {
    let (columns, first, cells) = (sums.columns, sums.first, sums.cells);
    let (size, table) = (LANES * S::u8s::LEN, sums.call.weights);
    let words = table.words[columns.start * table.stride..].chunks_exact(table.stride);
    for ((span, words), results) in table.spans[columns]
        .iter()
        .zip(words)
        .zip(sums.results.chunks_exact_mut(size))
    {
        let count = if WORDS == 0 {
            (span.count as usize).div_ceil(PER_CELL)
        } else {
            WORDS
        };
        let start = (span.start as usize - first) / PER_CELL * size;
        let sums = sum(
            span.heaviest as usize,
            &words[..count],
            &cells[start..start + count * size],
        );
        each!(lane in 0..LANES => { store::<S>(sums[lane], &mut results[lane * S::u8s::LEN..]) });
    }
}

#[inline(always)]
fn sum_integers<S: Simd, const LANES: usize, const WORDS: usize>(simd: S, sums: Sums<'_>) {
    let len = S::u8s::LEN;
    let half = S::u32s::splat(simd, 1 << (sums.call.shift().unwrap_or(1) - 1));
    each_pixel::<S, LANES, WORDS, 2>(
        sums,
        inlined!(|_, words: &[u32], cells: &[u8]| {
            let mut sums = [half.to_bytes(); LANES];
            for (&word, cells) in words.iter().zip(cells.chunks_exact(LANES * len)) {
                let weights = S::u32s::splat(simd, word).bitcast();
                each!(lane in 0..LANES => { sums[lane] = (S::u32s::from_bytes(sums[lane]) + dot_products::<S>(load(simd, &cells[lane * len..]), weights)).to_bytes() });
            }
            sums
        }),
    );
}

#[inline(always)]
fn sum_floats<S: Simd, const LANES: usize, const WORDS: usize>(simd: S, sums: Sums<'_>) {
    let (len, zero, unit) = (S::u8s::LEN, S::f32s::splat(simd, 0.0), sums.call.unit);
    let alpha = sums.call.pixel.alpha.filter(|_| LANES.is_multiple_of(2));
    each_pixel::<S, LANES, WORDS, 1>(
        sums,
        inlined!(|heaviest: usize, words: &[u32], cells: &[u8]| {
            let (mut bases, mut totals, heaviest) = (
                [zero; LANES],
                [zero; LANES],
                &cells[heaviest * LANES * len..][..LANES * len],
            );
            each!(lane in 0..LANES => { bases[lane] = load(simd, &heaviest[lane * len..]) });
            let part = inlined!(|words: &[u32], cells: &[u8]| {
                let mut sums = [zero; LANES];
                for (&word, cells) in words.iter().zip(cells.chunks_exact(LANES * len)) {
                    each!(lane in 0..LANES => { sums[lane] = simd.fused(load::<S, S::f32s>(simd, &cells[lane * len..]) - bases[lane], simd.real(f32::from_bits(word)), sums[lane]) });
                }
                sums
            });
            if words.len() <= LONGEST_SUM {
                totals = part(words, cells);
            } else {
                for (words, cells) in words
                    .chunks(LONGEST_SUM)
                    .zip(cells.chunks(LONGEST_SUM * LANES * len))
                {
                    let sums = part(words, cells);
                    each!(lane in 0..LANES => { totals[lane] += sums[lane] });
                }
            }
            each!(lane in 0..LANES => { totals[lane] = if WORDS == 0 { with_base(simd, bases[lane], totals[lane]) } else { bases[lane] + totals[lane] } });
            finish(simd, &mut totals, alpha, unit);
            let mut results = [zero.to_bytes(); LANES];
            each!(lane in 0..LANES => { results[lane] = totals[lane].to_bytes() });
            results
        }),
    );
}
