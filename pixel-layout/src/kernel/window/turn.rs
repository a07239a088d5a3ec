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

use crate::kernel::fused::Shuffle;
use crate::kernel::instructions::{
    SEGMENT, ZERO, address_in, join_segments, prefetch, repeat, shuffle, store, store_segments,
};
use crate::kernel::level::{level_for, vectorized};
use crate::kernel::transpose::zip_rounds;
use crate::kernel::{CACHE_LINE, Level, has_loops};
use crate::scalar::turn::Move;
use crate::scalar::{Run, each, few};
use fearless_simd::prelude::*;

/// As [`move_pixels`](crate::scalar::turn::move_pixels), with vectors. It gives `false` if no loop takes pixels of this
/// size, or a run this small.
#[inline(never)]
pub(crate) fn move_quickly(level: Level, how: Move, bits: u32, run: &mut Run<'_>) -> bool {
    if !has_loops(level) || !bits.is_multiple_of(8) {
        return false;
    }
    let size = bits as usize / 8;
    // The bytes of the target's rows and of the source's, in lanes.
    let [across, down] = [run.pixels, run.rows].map(|len| len * size.next_power_of_two());
    let level = level_for(level, across);
    macro_rules! with {
        ($body:expr, $setting:expr) => {{
            vectorized!(up to AVX2: level, simd => $body(simd, $setting, run));
            true
        }};
    }
    match (how, size) {
        (Move::Mirror, ..=SEGMENT) if run.pixels * size >= 2 * SEGMENT => {
            mirror_at(level, size, None, run);
            true
        }
        (Move::Mirror | Move::Copy, _) => false,
        _ if across.min(down) < SEGMENT => false,
        (_, 1) => with!(transpose::<_, 16, 1, 1, false>, None),
        (_, 2) => with!(transpose::<_, 8, 2, 2, false>, None),
        (_, 3) => with!(transpose::<_, 4, 3, 3, false>, None),
        (_, 4) => with!(transpose::<_, 4, 4, 4, false>, None),
        (_, 6) => with!(transpose::<_, 2, 6, 6, false>, None),
        (_, 8) => with!(transpose::<_, 2, 8, 8, false>, None),
        _ => false,
    }
}

/// Moves pixels and shuffles them on the way, for the sizes that [`Turn::shuffling`](super::Turn::shuffling) takes. The
/// level has all loops.
pub(crate) fn move_shuffling(level: Level, how: Move, order: &Shuffle, run: &mut Run<'_>) {
    macro_rules! with {
        ($from:literal, $to:literal) => {
            vectorized!(only AVX2: level, simd => transpose::<_, 4, $from, $to, true>(simd, Some(order), run))
        };
    }
    match order.sizes() {
        [size, _] if how == Move::Mirror => mirror_at(level, size, Some(order), run),
        [from, to] if run.pixels < 8 || run.rows < 4 => few!(y in 0..run.rows => {
            few!(x in 0..run.pixels => {
                let pixel = &run.source.unwrap_or_default()[run.sides[0].row(x) + y * from..][..from];
                few!(byte in 0..to => { run.target[run.sides[1].row(y) + x * to + byte] = order.byte(pixel, byte) });
            });
        }),
        [3, _] => with!(3, 4),
        [_, 3] => with!(4, 3),
        _ => with!(4, 4),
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

#[inline(never)]
fn mirror_at(level: Level, size: usize, order: Option<&Shuffle>, run: &mut Run<'_>) {
    vectorized!(up to AVX2: level, simd => mirror(simd, size, order, run));
}

#[inline(always)]
fn mirror<S: Simd>(simd: S, size: usize, order: Option<&Shuffle>, run: &mut Run<'_>) {
    const STRETCH: usize = 128;
    let (mirrored, segments): (S::u8s, _) =
        (repeat(simd, &MIRRORS[size - 1]), S::u8s::LEN / SEGMENT);
    let indices = match order {
        Some(order) => {
            let [order, _] = order.vectors(simd);
            shuffle::<S, S::u8s>(mirrored, order) | (order & ZERO)
        }
        None => mirrored,
    };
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
        if window == SEGMENT && len > S::u8s::LEN && !len.is_multiple_of(S::u8s::LEN) {
            // The last vector may overlap the one before it, which leaves no single pixels.
            let (last, rest) = (len - S::u8s::LEN, len % S::u8s::LEN);
            store::<S>(reversed(&source[..S::u8s::LEN], 0), &mut target[last..]);
            (source, target) = (&source[rest..], &mut target[..len - rest]);
        }
        while let (Some(input), Some(output)) = (
            source.last_chunk::<STRETCH>(),
            target.first_chunk_mut::<STRETCH>(),
        ) {
            // The CPU's prefetcher would have to learn again in each row that the row is read backwards.
            each!(line in 0..STRETCH / CACHE_LINE => {
                prefetch(simd.level(), address_in(input, line * CACHE_LINE).wrapping_add_signed(run.sides[0].stride));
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
        if !source.is_empty() {
            mirror_singly(size, order, source, target);
        }
    }
}

#[inline(never)]
fn mirror_singly(size: usize, order: Option<&Shuffle>, source: &[u8], target: &mut [u8]) {
    for (pixel, result) in source.rchunks(size).zip(target.chunks_mut(size)) {
        match order {
            Some(order) => few!(byte in 0..size => { result[byte] = order.byte(pixel, byte) }),
            None => result.copy_from_slice(pixel),
        }
    }
}

/// From pixels of `FROM` bytes to those of `TO`, of which a segment holds `N`. Smaller pixels are spread to fill it, and
/// closed up again. With `SHUFFLES`, `order` takes the place of that.
#[inline(always)]
fn transpose<S: Simd, const N: usize, const FROM: usize, const TO: usize, const SHUFFLES: bool>(
    simd: S,
    order: Option<&Shuffle>,
    run: &mut Run<'_>,
) {
    // From pixels without gaps to a lane for each, and back.
    let [spread, closed] = const {
        let mut indices = [[ZERO; SEGMENT]; 2];
        each!(byte in 0..N * FROM => {
            let lane = byte / FROM * (SEGMENT / N) + byte % FROM;
            (indices[0][lane], indices[1][byte]) = (byte as u8, lane as u8);
        });
        indices
    };
    let order = order.map_or(
        [repeat(simd, &spread); 2],
        inlined!(|order: &Shuffle| order.vectors(simd)),
    );
    let shuffled = inlined!(|pixels: S::u8s, plain: &[u8; SEGMENT]| match SHUFFLES {
        true => shuffle::<S, S::u8s>(pixels, order[0]) | order[1],
        false => shuffle::<S, _>(pixels, repeat(simd, plain)),
    });
    let (source, [from, to]) = (run.source.unwrap_or_default(), run.sides);
    let (width, height, segments) = (run.pixels, run.rows, S::u8s::LEN / SEGMENT);
    let (target, taken, part, columns) = (&mut *run.target, N * FROM, N * TO, segments * N);
    // With these, one comparison checks the bounds of a row.
    let (last_read, last_written) = (source[taken..].len(), target[segments * part..].len());
    // The CPU foresees neither side's lines, so those of the next square of lines are prefetched.
    let line = CACHE_LINE / SEGMENT * N;
    // A square's row may lie in two lines, and an earlier tile has read the first, or the second if the turn mirrors.
    let new_line = if to.stride < 0 { 0 } else { CACHE_LINE - 1 };
    let ahead = new_line.wrapping_add_signed(from.stride.wrapping_mul(line as isize));
    // The last block of each direction moves back to fit, and writes some pixels again.
    each!(column in 0..width.div_ceil(columns) => {
        let x = (column * columns).min(width - columns);
        let (mut next, starts_a_line) = (0, column * columns % line == 0);
        while next < height {
            let (y, mut rows) = (next.min(height - N), [S::u8s::splat(simd, 0); N]);
            let (mut read, mut written) = (from.row(x) + y * FROM, to.row(y) + x * TO);
            if next % line == 0 {
                prefetch_rows(simd, address_in(source, read.wrapping_add(ahead)), from.stride, columns);
            }
            if starts_a_line {
                prefetch_rows(simd, address_in(target, written + CACHE_LINE), to.stride, N);
            }
            next += N;
            each!(i in 0..N => {
                rows[i] = join_segments(simd, inlined!(|segment: usize| {
                    let (start, mut bytes) = (read.wrapping_add_signed(from.stride.wrapping_mul((segment * N) as isize)), [0; SEGMENT]);
                    assert!(start <= last_read);
                    bytes[..taken].copy_from_slice(&source[start..][..taken]);
                    bytes
                }));
                read = read.wrapping_add_signed(from.stride);
                if const { N * FROM < SEGMENT || SHUFFLES && N * TO == SEGMENT } {
                    rows[i] = shuffled(rows[i], &spread);
                }
            });
            let rows = zip_rounds::<S, N, N>(simd, rows);
            each!(i in 0..N => {
                assert!(written <= last_written);
                let output = &mut target[written..][..segments * part];
                if const { N * TO < SEGMENT } {
                    let closed = shuffled(rows[i], &closed);
                    each!(segment in 0..segments => {
                        output[segment * part..][..part].copy_from_slice(&closed.as_slice()[segment * SEGMENT..][..part]);
                    });
                } else {
                    store::<S>(rows[i], output);
                }
                written = written.wrapping_add_signed(to.stride);
            });
        }
    });
}

/// Prefetches a line in each of some rows.
#[inline(always)]
fn prefetch_rows<S: Simd>(simd: S, address: usize, stride: isize, rows: usize) {
    each!(y in 0..rows => { prefetch(simd.level(), address.wrapping_add_signed(stride.wrapping_mul(y as isize))) });
}
