//! Down the columns: the weighted sum of some rows, whatever their channels.

use crate::kernel::Level;
use crate::kernel::field::{load_batch, map};
use crate::kernel::instructions::{
    ZERO, dot_products, load, pair_segments, repeat, saturate_segments, shuffle, store,
    zip_segments,
};
use crate::kernel::level::vectorized;
use crate::scalar::filter::{Down, FRACTION, Sample, with_base};
use crate::scalar::{Lanes, each};
use fearless_simd::prelude::*;

/// The samples of the longest step of a loop. A shorter row takes the scalar rule.
const LONGEST_STEP: usize = 64;

#[inline(never)]
pub(crate) fn down(level: Option<Level>, call: Down<'_>) {
    let samples = call.target.len() / if call.shift.is_some() { 2 } else { 4 };
    let Some(level) =
        super::level_for(level, call.shift.is_some()).filter(|_| samples >= LONGEST_STEP)
    else {
        return call.follow();
    };
    macro_rules! floats {
        ($size:literal, $weighs:literal) => {
            vectorized!(only AVX2: level, simd => in_floats::<_, $size, $weighs>(simd, call))
        };
    }
    match (call.shift, call.pixel.sample, call.pixel.alpha) {
        (Some(shift), ..) => {
            vectorized!(up to AVX2: level, simd => in_integers(simd, call, shift - FRACTION))
        }
        (_, Sample::Byte, None) => floats!(1, false),
        (_, Sample::Byte, Some(_)) => floats!(1, true),
        (_, Sample::Word(_), None) => floats!(2, false),
        (_, Sample::Word(_), Some(_)) => floats!(2, true),
        (_, Sample::Float, None) => floats!(4, false),
        (_, Sample::Float, Some(_)) => floats!(4, true),
    }
}

/// Hands `work` the start of each step over `len` samples. The last step ends with the row, and so may overlap.
#[inline(always)]
fn each_step(len: usize, step: usize, mut work: impl FnMut(usize)) {
    each!(i in 0..len.div_ceil(step) => { work((i * step).min(len - step)) });
}

/// The bytes of two rows are zipped and widened, so that one multiplication weighs both.
#[inline(always)]
fn in_integers<S: Simd>(simd: S, call: Down<'_>, shift: u32) {
    let (rows, weights, target) = (call.rows, call.weights, call.target);
    let (len, zero) = (S::u8s::LEN, S::u8s::splat(simd, 0));
    each_step(
        target.len() / 2,
        2 * len,
        inlined!(|x| {
            let mut sums = [[S::u32s::splat(simd, 1 << (shift - 1)); 4]; 2];
            for (&[upper, lower], &weights) in rows.as_chunks().0.iter().zip(weights) {
                let (upper, lower) = (&upper[x..x + 2 * len], &lower[x..x + 2 * len]);
                let weights = S::u32s::splat(simd, weights).bitcast();
                each!(half in 0..2 => {
                    let pairs = zip_segments::<S, 16>(simd, load(simd, &upper[half * len..]), load(simd, &lower[half * len..]));
                    each!(i in 0..4 => { sums[half][i] += dot_products::<S>(zip_segments::<S, 16>(simd, pairs[i / 2], zero)[i % 2].bitcast(), weights) });
                });
            }
            let target = &mut target[2 * x..][..4 * len];
            each!(half in 0..2 => {
                let [a, b, c, d] = map!(sum in sums[half] => sum.cast_signed() >> shift);
                let [low, high] = pair_segments(simd, [saturate_segments(simd, a, b).to_bytes(), saturate_segments(simd, c, d).to_bytes()]);
                store::<S>(low, &mut target[2 * half * len..]);
                store::<S>(high, &mut target[(2 * half + 1) * len..]);
            });
        }),
    );
}

#[inline(always)]
fn in_floats<S: Simd, const SIZE: usize, const WEIGHS: bool>(simd: S, call: Down<'_>) {
    let (rows, weights, target) = (call.rows, call.weights, call.target);
    let (pixel, is_part) = (call.pixel, call.is_part);
    let (len, lanes) = (S::u8s::LEN, pixel.lanes);
    let mask = match pixel.sample {
        Sample::Word(mask) => mask.into(),
        _ => u32::MAX,
    };
    // A shuffle gives each colour its alpha, and alpha itself gets 1.
    let (mut alphas, mut ones, alpha) = ([[ZERO; 4]; 4], [1_f32; 4], pixel.alpha.unwrap_or(0));
    each!(i in 0..if WEIGHS { 4 } else { 0 } => {
        if i & (lanes - 1) != alpha {
            let first = 4 * ((i & !(lanes - 1)) + alpha) as u8;
            (alphas[i], ones[i]) = ([first, first + 1, first + 2, first + 3], 0.0);
        }
    });
    let (alphas, ones): (S::u8s, S::u8s) =
        (repeat::<S, _>(simd, &alphas), repeat::<S, _>(simd, &ones));
    let values = inlined!(|row: &[u8], x: usize| -> [S::f32s; 4] {
        map!(codes in load_batch(simd, &row[x * SIZE..(x + len) * SIZE]) => {
            let values: S::f32s = match SIZE {
                1 => codes.cast_signed().to_float(),
                2 => (codes & mask).cast_signed().to_float(),
                _ => S::f32s::from_bits(codes),
            };
            if WEIGHS { values * S::f32s::from_bytes(shuffle::<S, S::u8s>(values, alphas) | ones) } else { values }
        })
    });
    each_step(
        target.len() / 4,
        len,
        inlined!(|x| {
            let (bases, mut sums) = (values(rows[0], x), [S::f32s::splat(simd, 0.0); 4]);
            for (row, &weight) in rows[1..].iter().zip(weights) {
                let values = values(row, x);
                each!(i in 0..4 => { sums[i] = simd.fused(values[i] - bases[i], simd.real(f32::from_bits(weight)), sums[i]) });
            }
            let target = &mut target[4 * x..][..4 * len];
            each!(i in 0..4 => {
                let value = if is_part { sums[i] } else if SIZE == 4 { with_base(simd, bases[i], sums[i]) } else { bases[i] + sums[i] };
                store::<S>(value, &mut target[i * len..]);
            });
        }),
    );
}
