//! Mirrors rows and transposes blocks of whole pixels.
//!
//! A transposition loads `N` rows of `N` pixels, a segment each, and zips them log2(`N`) times:
//!
//! ```text
//! a0 a1 a2 a3      a0 c0 a1 c1      a0 b0 c0 d0
//! b0 b1 b2 b3  ─►  a2 c2 a3 c3  ─►  a1 b1 c1 d1
//! c0 c1 c2 c3      b0 d0 b1 d1      a2 b2 c2 d2
//! d0 d1 d2 d3      b2 d2 b3 d3      a3 b3 c3 d3
//! ```
//!
//! A vector's second segment does the same to the next `N` rows, so that its results follow the first's.

use crate::kernel::instructions::{
    SEGMENT, WITHOUT_FOURTH_BYTES, ZERO, join_segments, prefetch, repeat, shuffle, store,
    store_segments, zip_segments,
};
use crate::kernel::level::vectorized;
use crate::kernel::{CACHE_LINE, Level, has_loops};
use crate::scalar::turn::Move;
use crate::scalar::{Run, Side, each, few};
use fearless_simd::prelude::*;

/// As [`move_pixels`](crate::scalar::turn::move_pixels), with vectors. It gives `false` if no loop takes pixels of this
/// size, or a run this small.
#[inline(never)]
pub(crate) fn move_quickly(level: Level, how: Move, bits: u32, run: &mut Run<'_>) -> bool {
    macro_rules! with {
        ($body:expr) => {{
            vectorized!(up to AVX2: level, simd => $body(simd, bits as usize / 8, run));
            true
        }};
    }
    if !has_loops(level) || !bits.is_multiple_of(8) {
        return false;
    }
    let size = bits as usize / 8;
    let holds_a_block =
        |width: usize| run.pixels * width >= 2 * SEGMENT && run.rows * width >= SEGMENT;
    match (how, size) {
        (Move::Mirror, ..=SEGMENT) if run.pixels * size >= 2 * SEGMENT => with!(mirror),
        (Move::Transpose, 1) if holds_a_block(1) => with!(transpose::<_, 16, 1>),
        (Move::Transpose, 2) if holds_a_block(2) => with!(transpose::<_, 8, 2>),
        (Move::Transpose, 3) if holds_a_block(4) => with!(transpose::<_, 4, 3>),
        (Move::Transpose, 4) if holds_a_block(4) => with!(transpose::<_, 4, 4>),
        _ => false,
    }
}

/// For each size of pixel, the shuffle that reverses the last whole pixels of a segment, and moves them to its start.
const MIRRORS: [[u8; SEGMENT]; SEGMENT] = {
    let mut mirrors = [[ZERO; SEGMENT]; SEGMENT];
    each!(size in 1..SEGMENT + 1 => {
        each!(byte in 0..SEGMENT / size * size => {
            mirrors[size - 1][byte] = (SEGMENT - (byte / size + 1) * size + byte % size) as u8;
        });
    });
    mirrors
};

#[inline(always)]
fn mirror<S: Simd>(simd: S, size: usize, run: &mut Run<'_>) {
    const STRETCH: usize = 128;
    let (indices, segments) = (repeat(simd, &MIRRORS[size - 1]), S::u8s::LEN / SEGMENT);
    // `window` is the bytes of a segment's whole pixels. The next segment overwrites what is stored after them.
    let (len, window) = (run.pixels * size, (SEGMENT / size * size).min(SEGMENT));
    for y in 0..run.rows {
        let [from, to] = run.starts(y);
        let mut source = &run.source.unwrap_or_default()[from..][..len];
        let mut target = &mut run.target[to..][..len];
        let reversed = inlined!(|source: &[u8], skipped: usize| {
            let segment = inlined!(|i: usize| &source[..source.len() - (skipped + i) * window]);
            let last = inlined!(|i| *segment(i).last_chunk().unwrap());
            shuffle::<S, S::u8s>(join_segments(simd, last), indices)
        });
        while let (Some(input), Some(output)) = (
            source.last_chunk::<STRETCH>(),
            target.first_chunk_mut::<STRETCH>(),
        ) {
            // The CPU's prefetcher would have to learn again in each row that the row is read backwards.
            each!(line in 0..STRETCH / CACHE_LINE => {
                prefetch(simd.level(), input, (line * CACHE_LINE).wrapping_add_signed(run.sides[0].stride));
            });
            each!(vector in 0..STRETCH / S::u8s::LEN => {
                let i = vector * segments;
                if window == SEGMENT {
                    store::<S>(reversed(input, i), &mut output[i * SEGMENT..]);
                } else {
                    store_segments::<S>(reversed(input, i), &mut output[i * window..], window);
                }
            });
            let done = STRETCH / SEGMENT * window;
            (source, target) = (&source[..source.len() - done], &mut target[done..]);
        }
        while source.len() >= S::u8s::LEN {
            store_segments::<S>(reversed(source, 0), target, window);
            let done = segments * window;
            (source, target) = (&source[..source.len() - done], &mut target[done..]);
        }
        few!(x in 0..source.len() / size => { target[x * size..][..size].copy_from_slice(&source[source.len() - (x + 1) * size..][..size]) });
    }
}

/// For pixels of `SIZE` bytes, of which a segment holds `N`. Pixels of three bytes are spread to four.
#[inline(always)]
fn transpose<S: Simd, const N: usize, const SIZE: usize>(simd: S, _: usize, run: &mut Run<'_>) {
    const ROWS_AHEAD: usize = 24;
    const SPREAD: [u8; SEGMENT] = [0, 1, 2, ZERO, 3, 4, 5, ZERO, 6, 7, 8, ZERO, 9, 10, 11, ZERO];
    let (source, [from, to]) = (run.source.unwrap_or_default(), run.sides);
    let (width, height, segments) = (run.pixels, run.rows, S::u8s::LEN / SEGMENT);
    let target = &mut *run.target;
    // The last block of each direction moves back to fit, and writes some pixels again.
    each!(column in 0..width.div_ceil(segments * N) => {
        let x = (column * segments * N).min(width - segments * N);
        // Single bytes take long enough to zip to hide the misses.
        if const { SIZE > 1 } {
            let starts_a_line = x * SIZE % CACHE_LINE < segments * N * SIZE;
            prefetch_rows(simd.level(), source, from.at([0, (x + ROWS_AHEAD) as i64], 0), [height * SIZE + CACHE_LINE, segments * N]);
            prefetch_rows(simd.level(), target, to.at([(x * SIZE + CACHE_LINE) as i64, 0], 8), [usize::from(starts_a_line), height]);
        }
        each!(block in 0..height.div_ceil(N) => {
            let (y, mut rows) = ((block * N).min(height - N), [S::u8s::splat(simd, 0); N]);
            each!(i in 0..N => {
                rows[i] = join_segments(simd, inlined!(|segment| {
                    let (start, mut bytes) = (from.row(x + segment * N + i) + y * SIZE, [0; SEGMENT]);
                    bytes[..N * SIZE].copy_from_slice(&source[start..start + N * SIZE]);
                    bytes
                }));
                if const { SIZE == 3 } {
                    rows[i] = shuffle::<S, _>(rows[i], repeat(simd, &SPREAD));
                }
            });
            each!(_round in 0..N.ilog2() => {
                let before = rows;
                each!(i in 0..N / 2 => { [rows[2 * i], rows[2 * i + 1]] = zip_segments::<S, N>(simd, before[i], before[i + N / 2]) });
            });
            each!(i in 0..N => {
                let start = to.row(y + i) + x * SIZE;
                let output = &mut target[start..start + segments * N * SIZE];
                if const { SIZE == 3 } {
                    let closed: S::u8s = shuffle::<S, _>(rows[i], repeat(simd, &WITHOUT_FOURTH_BYTES));
                    each!(segment in 0..segments => {
                        output[segment * N * SIZE..][..N * SIZE].copy_from_slice(&closed.as_slice()[segment * SEGMENT..][..N * SIZE]);
                    });
                } else {
                    store::<S>(rows[i], output);
                }
            });
        });
    });
}

/// Prefetches the first `len` bytes of some rows. In a transposition, the CPU foresees neither side's lines.
#[inline(never)]
fn prefetch_rows(level: Level, bytes: &[u8], side: Side, [len, rows]: [usize; 2]) {
    each!(line in 0..len.div_ceil(CACHE_LINE) => {
        each!(y in 0..rows => { prefetch(level, bytes, side.row(y).wrapping_add(line * CACHE_LINE)) });
    });
}
