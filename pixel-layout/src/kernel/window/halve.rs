//! The mean of two rows, of two columns, or of both, in one loop.
//!
//! Bytes give the nearest byte, ties to even. 16-bit samples give four times their mean, and floats their mean.
//! A block that lacks a row or a column counts the other twice.

use crate::kernel::Loop;
use crate::kernel::driver::WindowCall;
use crate::kernel::instructions::{
    byte_dot_products, deal_halves, load, narrow_segments, pair_sums, store, unzip_segments,
    zip_segments,
};
use crate::kernel::level::{level_for, vectorized};
use crate::kernel::yuv::Sample;
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(crate) struct Halve {
    halves: [bool; 2],
    /// The samples in a cell. With more than one, only rows are halved.
    samples: u8,
}

impl Halve {
    /// The bits that a sum of 16-bit samples has more than they do.
    pub(crate) const FRACTION: u8 = 2;

    /// For samples of one or two bytes, or for floats whose columns are halved.
    pub(crate) fn pass(halves: [bool; 2], width: u8, samples: u8) -> Loop {
        let kernel = match (width, halves[0]) {
            (1, false) => Self::run::<[u8; 1], 1>,
            (1, true) => Self::run::<[u8; 1], 2>,
            (2, false) => Self::run::<[u8; 2], 1>,
            (2, true) => Self::run::<[u8; 2], 2>,
            _ => Self::run::<[u8; 4], 2>,
        };
        Loop::Halve(kernel, Self { halves, samples })
    }

    /// For blocks of `COLUMNS` columns.
    fn run<T: Sample, const COLUMNS: usize>(&self, call: &mut WindowCall<'_, '_>) {
        if const { size_of::<T>() == 4 } {
            vectorized!(only AVX2: call.context.level, simd => self.rows::<_, T, COLUMNS>(simd, call));
        } else {
            let level = level_for(
                call.context.level,
                call.patch.size[0] * usize::from(self.samples) * size_of::<T>(),
            );
            vectorized!(up to AVX2: level, simd => self.rows::<_, T, COLUMNS>(simd, call));
        }
    }

    #[inline(always)]
    fn rows<S: Simd, T: Sample, const COLUMNS: usize>(
        self,
        simd: S,
        WindowCall { patch, areas, .. }: &mut WindowCall<'_, '_>,
    ) {
        let left = areas[1].start[0] as usize % COLUMNS;
        let top = areas[1].start[1] as usize % 2;
        let [pixels, pixel_rows] = areas[0].size();
        let size = size_of::<T>();
        let len = S::u8s::LEN;
        let width = patch.size[0] * usize::from(self.samples);
        let columns = if COLUMNS == 2 { pixels } else { width };
        // The bytes of the results of whole blocks, if they fill a vector.
        let whole = Some((columns - left) / COLUMNS * size)
            .filter(|&bytes| bytes >= len)
            .unwrap_or(0);
        for (source, target) in patch.sources.iter().zip(&mut *patch.targets) {
            for y in 0..patch.size[1] {
                let [upper, lower] = if self.halves[1] {
                    [
                        (2 * y).saturating_sub(top),
                        (2 * y + 1 - top).min(pixel_rows - 1),
                    ]
                } else {
                    [y; 2]
                };
                let upper = &source.bytes[source.side.row(upper)..][..columns * size];
                let lower = &source.bytes[source.side.row(lower)..][..columns * size];
                let means = &mut target.bytes[target.side.row(y)..][..width * size];
                let above = &upper[left * size..][..COLUMNS * whole];
                let below = &lower[left * size..][..COLUMNS * whole];
                let results = &mut means[left * size..][..whole];
                let mut start = 0;
                while start < whole {
                    // The last vector ends with the results, and so may overlap.
                    start = start.min(whole - len);
                    let (mut above, mut below) =
                        (&above[COLUMNS * start..], &below[COLUMNS * start..]);
                    let mut results = &mut results[start..];
                    while results.len() >= len && above.len().min(below.len()) >= COLUMNS * len {
                        store::<S>(vector::<S, T, COLUMNS>(simd, above, below), results);
                        (above, below) = (&above[COLUMNS * len..], &below[COLUMNS * len..]);
                        results = &mut results[len..];
                    }
                    start = whole - results.len();
                }
                if whole < means.len() {
                    one_by_one::<T>([upper, lower], (COLUMNS, left), means, whole / size);
                }
            }
        }
    }
}

#[inline(always)]
fn vector<S: Simd, T: Sample, const COLUMNS: usize>(simd: S, above: &[u8], below: &[u8]) -> S::u8s {
    let (len, ones) = (S::u8s::LEN, S::u16s::splat(simd, 0x0101));
    let both = inlined!(|i: usize| -> [S::u16s; 2] {
        [load(simd, &above[i * len..]), load(simd, &below[i * len..])]
    });
    let column = inlined!(|i: usize| both(i)[0] + both(i)[1]);
    let rounded = inlined!(|sum: S::u16s| (sum + ((sum >> 2) & 1) + 1) >> 2);
    if const { size_of::<T>() == 1 && COLUMNS == 1 } {
        let [low, high] = zip_segments::<S, 16>(simd, both(0)[0].to_bytes(), both(0)[1].to_bytes());
        let mean = inlined!(|pairs: S::u8s| rounded(byte_dot_products(
            simd,
            pairs.bitcast(),
            ones + ones
        )));
        narrow_segments(simd, mean(low), mean(high))
    } else if const { size_of::<T>() == 1 } {
        let sums = inlined!(|bytes| byte_dot_products(simd, bytes, ones));
        let mean = inlined!(|[above, below]: [S::u16s; 2]| rounded(sums(above) + sums(below)));
        mean(both(0)).relaxed_narrow(mean(both(1)))
    } else if const { COLUMNS == 1 } {
        (column(0) << 1).to_bytes()
    } else if const { size_of::<T>() == 2 } {
        deal_halves(simd, pair_sums(simd, column(0), column(1)).to_bytes())
    } else {
        let sum =
            inlined!(|[above, below]: [S::u16s; 2]| above.bitcast::<S::f32s>()
                + below.bitcast::<S::f32s>());
        let (low, high) = (sum(both(0)).to_bytes(), sum(both(1)).to_bytes());
        let even = S::f32s::from_bytes(unzip_segments::<S, false>(simd, low, high));
        let odd = S::f32s::from_bytes(unzip_segments::<S, true>(simd, low, high));
        deal_halves(simd, ((even + odd) * 0.25).to_bytes())
    }
}

/// Fills the means that vectors left out: the first `left`, whose block lacks a column, and all after the next `done`.
#[inline(never)]
fn one_by_one<T: Sample>(
    rows: [&[u8]; 2],
    (columns, left): (usize, usize),
    means: &mut [u8],
    done: usize,
) {
    let upper: &[T] = bytemuck::cast_slice(rows[0]);
    let lower: &[T] = bytemuck::cast_slice(rows[1]);
    let means: &mut [T] = bytemuck::cast_slice_mut(means);
    for x in (0..left).chain(left + done..means.len()) {
        let (first, last) = (
            (columns * x).saturating_sub(left),
            (columns * (x + 1) - 1 - left).min(upper.len() - 1),
        );
        let column = |x: usize| upper[x].code().wrapping_add(lower[x].code());
        let sum = column(first).wrapping_add(column(last));
        let column = |x: usize| upper[x].value(0) + lower[x].value(0);
        means[x] = match size_of::<T>() {
            1 => T::from_code((sum + 1 + (sum >> 2 & 1)) >> 2),
            2 => T::from_code(sum),
            _ => {
                bytemuck::pod_read_unaligned(&((column(first) + column(last)) * 0.25).to_ne_bytes())
            }
        };
    }
}
