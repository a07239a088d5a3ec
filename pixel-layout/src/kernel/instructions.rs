//! The operations that `fearless_simd` lacks, each as the CPU's own instruction and in portable form.

use crate::scalar::stage::ROUND_F32;
use fearless_simd::prelude::*;

/// The bytes in a segment: the part of a vector within which every CPU can move bytes freely.
pub(super) const SEGMENT: usize = 16;

/// An index of a shuffle that gives zero. Up to 127 may be added to it.
pub(crate) const ZERO: u8 = 0x80;

/// The shuffle from four 32-bit lanes to four pixels of three bytes.
pub(super) const WITHOUT_FOURTH_BYTES: [u8; SEGMENT] = [
    0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, ZERO, ZERO, ZERO, ZERO,
];

/// Returns the result of an intrinsic from the enclosing function if `$simd` is the given level.
///
/// The arguments and the result are byte vectors of the level's width.
macro_rules! native {
    ($arch:meta, $simd:ident: $level:ident, $vector:ident, |$($argument:ident),+| $body:expr) => {
        #[cfg($arch)]
        if const { size_of::<fearless_simd::$vector<S>>() == size_of::<S::u8s>() }
            && let Some(token) = token!($simd, $level)
        {
            fearless_simd::kernel! {
                #[inline(always)]
                fn instruction(token: $level $(, $argument: fearless_simd::$vector<fearless_simd::$level>)+) -> fearless_simd::$vector<fearless_simd::$level> {
                    $(let $argument = $argument.into();)+
                    $body.simd_into(token)
                }
            }
            let result = instruction(token $(, fearless_simd::$vector::from_slice(token, $argument.to_bytes().as_slice()))+);
            return S::u8s::from_slice($simd, result.as_slice()).bitcast();
        }
    };
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! token {
    ($simd:ident, Avx512) => {
        $simd.level().as_avx512()
    };
    ($simd:ident, Avx2) => {
        $simd.level().as_avx2()
    };
    ($simd:ident, Sse4_2) => {
        $simd.level().as_sse4_2()
    };
    ($simd:ident, Neon) => {
        $simd.level().as_neon()
    };
}

macro_rules! x86 {
    ($simd:ident: Avx512, $($rest:tt)+) => { x86!($simd: Avx512 u8x64, $($rest)+) };
    ($simd:ident: Avx2, $($rest:tt)+) => { x86!($simd: Avx2 u8x32, $($rest)+) };
    ($simd:ident: $level:ident, $($rest:tt)+) => { x86!($simd: $level u8x16, $($rest)+) };
    ($simd:ident: $level:ident $vector:ident, $($rest:tt)+) => {
        native!(any(target_arch = "x86", target_arch = "x86_64"), $simd: $level, $vector, $($rest)+)
    };
}

macro_rules! neon {
    ($simd:ident, $($rest:tt)+) => { native!(target_arch = "aarch64", $simd: Neon, u8x16, $($rest)+) };
}

#[cfg(target_arch = "aarch64")]
use core::arch::aarch64::*;
#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

/// Whether [`shuffle_wide`] reaches across all the segments of a vector.
pub(super) const fn crosses_segments<S: Simd>() -> bool {
    S::u8s::LEN == 64
}

/// The vector at the start of `bytes`.
#[inline(always)]
pub(crate) fn load<S: Simd, V: Bytes<Bytes = S::u8s>>(simd: S, bytes: &[u8]) -> V {
    V::from_bytes(S::u8s::from_slice(simd, &bytes[..S::u8s::LEN]))
}

#[inline(always)]
pub(crate) fn store<S: Simd>(vector: impl Bytes<Bytes = S::u8s>, bytes: &mut [u8]) {
    vector.to_bytes().store_slice(&mut bytes[..S::u8s::LEN]);
}

/// A vector whose every segment holds these 16 bytes.
#[inline(always)]
pub(super) fn repeat<S: Simd, V: Bytes<Bytes = S::u8s>>(
    simd: S,
    segment: &impl bytemuck::Pod,
) -> V {
    V::from_bytes(S::u8s::block_splat(fearless_simd::u8x16::from_slice(
        simd,
        bytemuck::bytes_of(segment),
    )))
}

/// Prefetches the cache line at an address, where there need be no memory.
#[inline(always)]
pub(crate) fn prefetch(level: super::Level, address: usize) {
    #[cfg(all(safe_prefetch, any(target_arch = "x86", target_arch = "x86_64")))]
    if let Some(token) = level.as_sse2() {
        fearless_simd::kernel! {
            #[inline(always)]
            fn instruction(_token: Sse2, address: usize) {
                _mm_prefetch::<_MM_HINT_T0>(core::ptr::without_provenance(address));
            }
        }
        instruction(token, address);
    }
    let _ = (level, address);
}

/// The address at a distance from the start of `bytes`, which may lie outside them.
#[inline(always)]
pub(crate) fn address_in(bytes: &[u8], distance: usize) -> usize {
    bytes.as_ptr().addr().wrapping_add(distance)
}

/// Picks bytes by index within each segment.
#[inline(always)]
pub(super) fn shuffle<S: Simd, V: Bytes<Bytes = S::u8s>>(
    bytes: impl Bytes<Bytes = S::u8s>,
    indices: S::u8s,
) -> V {
    V::from_bytes(if const { cfg!(target_feature = "sse2") } {
        bytes.to_bytes().swizzle_dyn_within_blocks(indices)
    } else {
        bytes.to_bytes().swizzle_dyn_precise(indices)
    })
}

/// Picks bytes from the whole vector if [`crosses_segments`], else as [`shuffle`].
#[inline(always)]
pub(super) fn shuffle_wide<S: Simd>(simd: S, bytes: S::u8s, indices: S::u8s) -> S::u8s {
    x86!(simd: Avx512, |bytes, indices| _mm512_maskz_permutexvar_epi8(!_mm512_movepi8_mask(indices), indices, bytes));
    let _ = simd;
    shuffle::<S, _>(bytes, indices)
}

/// `a × b + c`, rounded once.
#[inline(always)]
pub(crate) fn fused<S: Simd, V: SimdFloat<S>>(simd: S, a: V, b: V, c: V) -> V {
    #[inline(never)]
    fn emulated<S: Simd, V: SimdFloat<S>>(simd: S, a: V, b: V, c: V) -> V {
        simd.vectorize(
            #[inline(always)]
            || a.mul_add_precise(b, c),
        )
    }
    if const { S::u8s::LEN > SEGMENT || cfg!(target_arch = "aarch64") } {
        a.mul_add_precise(b, c)
    } else {
        emulated(simd, a, b, c)
    }
}

/// A factor of [`mul_high`] that does not change in a loop.
///
/// LLVM picks the high multiplication only if it sees both factors being widened within the loop. Read through
/// this reference, which it cannot follow, a factor is loaded and widened anew each time.
#[inline(always)]
pub(super) fn unhoisted<T>(factor: &T) -> &T {
    core::hint::black_box(factor)
}

/// `(a × b) >> 16` in unsigned 16-bit lanes.
#[inline(always)]
pub(super) fn mul_high<S: Simd>(simd: S, a: S::u16s, b: S::u16s) -> S::u16s {
    x86!(simd: Avx512, |a, b| _mm512_mulhi_epu16(a, b));
    x86!(simd: Avx2, |a, b| _mm256_mulhi_epu16(a, b));
    x86!(simd: Sse4_2, |a, b| _mm_mulhi_epu16(a, b));
    let _ = simd;
    let (low, high) = a.widening_mul(b);
    (low >> 16).narrow(high >> 16)
}

/// `(a × b + 2^14) >> 15` in signed 16-bit lanes, unless both are −2^15.
#[inline(always)]
pub(super) fn mul_round<S: Simd>(simd: S, a: S::u16s, b: S::u16s) -> S::u16s {
    x86!(simd: Avx512, |a, b| _mm512_mulhrs_epi16(a, b));
    x86!(simd: Avx2, |a, b| _mm256_mulhrs_epi16(a, b));
    x86!(simd: Sse4_2, |a, b| _mm_mulhrs_epi16(a, b));
    neon!(simd, |a, b| vreinterpretq_u8_s16(vqrdmulhq_s16(
        vreinterpretq_s16_u8(a),
        vreinterpretq_s16_u8(b)
    )));
    let _ = simd;
    let (low, high) = a.cast_signed().widening_mul(b.cast_signed());
    ((low + (1 << 14)) >> 15)
        .narrow((high + (1 << 14)) >> 15)
        .cast_unsigned()
}

/// [`mul_high`] for bitwise rounding, and else [`mul_round`].
#[inline(always)]
pub(super) fn mul_scale<S: Simd, const BITWISE: bool>(simd: S, a: S::u16s, b: S::u16s) -> S::u16s {
    if const { BITWISE } {
        mul_high(simd, a, b)
    } else {
        mul_round(simd, a, b)
    }
}

/// [`unhoisted`] for the factors of [`mul_scale`].
#[inline(always)]
pub(super) fn scale_factors<T, const BITWISE: bool>(factors: &T) -> &T {
    if BITWISE { unhoisted(factors) } else { factors }
}

/// In each 32-bit lane, the sum of its two signed 16-bit products.
#[inline(always)]
pub(super) fn dot_products<S: Simd>(a: S::u16s, b: S::u16s) -> S::u32s {
    a.cast_signed()
        .pairwise_dot_product(b.cast_signed())
        .cast_unsigned()
}

/// In each 16-bit lane, the sum of its two bytes times those of `factors`, which are below 128.
/// The sum must be below 2^15.
#[inline(always)]
pub(super) fn byte_dot_products<S: Simd>(simd: S, bytes: S::u16s, factors: S::u16s) -> S::u16s {
    x86!(simd: Avx512, |bytes, factors| _mm512_maddubs_epi16(bytes, factors));
    x86!(simd: Avx2, |bytes, factors| _mm256_maddubs_epi16(bytes, factors));
    x86!(simd: Sse4_2, |bytes, factors| _mm_maddubs_epi16(bytes, factors));
    let _ = simd;
    (bytes & 0xFF) * (factors & 0xFF) + (bytes >> 8) * (factors >> 8)
}

/// Each segment gets the eight values of `low`'s segment and then those of `high`'s, all below 256.
#[inline(always)]
pub(super) fn narrow_segments<S: Simd>(simd: S, low: S::u16s, high: S::u16s) -> S::u8s {
    x86!(simd: Avx512, |low, high| _mm512_packus_epi16(low, high));
    x86!(simd: Avx2, |low, high| _mm256_packus_epi16(low, high));
    let _ = simd;
    low.relaxed_narrow(high)
}

/// As [`narrow_segments`], for signed values, which are clamped. Not for 64-byte vectors.
#[cfg(feature = "frame")]
#[inline(always)]
pub(super) fn clamp_segments<S: Simd>(simd: S, low: S::i16s, high: S::i16s) -> S::u8s {
    x86!(simd: Avx2, |low, high| _mm256_packus_epi16(low, high));
    x86!(simd: Sse4_2, |low, high| _mm_packus_epi16(low, high));
    let zero = S::i16s::splat(simd, 0);
    low.max(zero)
        .cast_unsigned()
        .saturating_narrow(high.max(zero).cast_unsigned())
}

/// As [`narrow_segments`], from signed 32-bit lanes to 16 bits, saturating. Not for 64-byte vectors.
#[cfg(feature = "resize")]
#[inline(always)]
pub(super) fn saturate_segments<S: Simd>(simd: S, low: S::i32s, high: S::i32s) -> S::i16s {
    x86!(simd: Avx2, |low, high| _mm256_packs_epi32(low, high));
    let _ = simd;
    low.saturating_narrow(high)
}

/// The first segments of two vectors, and their second ones. Not for 64-byte vectors.
#[inline(always)]
pub(super) fn pair_segments<S: Simd>(simd: S, [a, b]: [S::u8s; 2]) -> [S::u8s; 2] {
    let firsts = inlined!(|| -> S::u8s {
        x86!(simd: Avx2, |a, b| _mm256_permute2x128_si256::<0x20>(a, b));
        a
    });
    let seconds = inlined!(|| -> S::u8s {
        x86!(simd: Avx2, |a, b| _mm256_permute2x128_si256::<0x31>(a, b));
        b
    });
    let _ = simd;
    [firsts(), seconds()]
}

/// In each 16-bit lane, 64 times its low byte less its high byte.
#[cfg(feature = "frame")]
#[inline(always)]
pub(super) fn byte_differences<S: Simd>(simd: S, bytes: S::u16s) -> S::u16s {
    x86!(simd: Avx2, |bytes| _mm256_maddubs_epi16(bytes, _mm256_set1_epi16(64 - (64 << 8))));
    let _ = simd;
    ((bytes & 0xFF) - (bytes >> 8)) << 6
}

/// Each segment gets the wrapping sums of the neighbours in `low`'s segment, and then in `high`'s.
#[cfg(feature = "frame")]
#[inline(always)]
pub(super) fn pair_sums<S: Simd>(simd: S, low: S::u16s, high: S::u16s) -> S::u16s {
    x86!(simd: Avx2, |low, high| _mm256_hadd_epi16(low, high));
    let _ = simd;
    low.unzip_low(high) + low.unzip_high(high)
}

/// The lanes of four vectors, all below 256, as bytes.
#[inline(always)]
pub(super) fn narrow_four<S: Simd>(simd: S, [a, b, c, d]: [S::u32s; 4]) -> S::u8s {
    x86!(simd: Avx512, |a, b, c, d| _mm512_permutexvar_epi32(
        _mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15),
        _mm512_packus_epi16(_mm512_packus_epi32(a, b), _mm512_packus_epi32(c, d)),
    ));
    x86!(simd: Avx2, |a, b, c, d| _mm256_permutevar8x32_epi32(
        _mm256_packus_epi16(_mm256_packus_epi32(a, b), _mm256_packus_epi32(c, d)),
        _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7),
    ));
    let _ = simd;
    a.relaxed_narrow(b).relaxed_narrow(c.relaxed_narrow(d))
}

/// The nearest bytes to 255 times the values of four vectors, which lie from 0 to 100. It saturates.
#[inline(always)]
pub(super) fn nearest_bytes<S: Simd>(simd: S, [a, b, c, d]: [S::f32s; 4]) -> S::u8s {
    // The sign changes no low bit, and makes each upper half a negative number, which narrows to 0.
    let unit = S::f32s::splat(simd, -255.0);
    let round = S::f32s::splat(simd, -ROUND_F32);
    let code = inlined!(|values: S::f32s| fused(simd, values, unit, round).to_bits());
    let (a, b, c, d) = (code(a), code(b), code(c), code(d));
    x86!(simd: Avx512, |a, b, c, d| _mm512_permutexvar_epi32(
        _mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15),
        _mm512_packus_epi16(_mm512_packus_epi16(a, b), _mm512_packus_epi16(c, d)),
    ));
    x86!(simd: Avx2, |a, b, c, d| _mm256_permutevar8x32_epi32(
        _mm256_packus_epi16(_mm256_packus_epi16(a, b), _mm256_packus_epi16(c, d)),
        _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7),
    ));
    a.narrow(b).saturating_narrow(c.narrow(d))
}

/// The first `1 / PARTS` of a vector from the start of `bytes`; the rest is zero.
#[inline(always)]
pub(super) fn load_part<S: Simd, V: Bytes<Bytes = S::u8s>, const PARTS: usize>(
    simd: S,
    bytes: &[u8],
) -> V {
    let mut padded = [0; 64];
    padded[..S::u8s::LEN / PARTS].copy_from_slice(&bytes[..S::u8s::LEN / PARTS]);
    load(simd, &padded)
}

/// `if a > b { a } else { b }`, so that a NaN in `a` gives `b` on every CPU.
#[inline(always)]
pub(crate) fn max_or<S: Simd>(simd: S, a: S::f32s, b: S::f32s) -> S::f32s {
    x86!(simd: Avx512, |a, b| _mm512_castps_si512(_mm512_max_ps(_mm512_castsi512_ps(a), _mm512_castsi512_ps(b))));
    x86!(simd: Avx2, |a, b| _mm256_castps_si256(_mm256_max_ps(_mm256_castsi256_ps(a), _mm256_castsi256_ps(b))));
    // LLVM makes a lone `fmaxnm` of the choice below, which lets a signalling NaN through.
    neon!(simd, |a, b| {
        let (a, b) = (vreinterpretq_f32_u8(a), vreinterpretq_f32_u8(b));
        vreinterpretq_u8_f32(vmaxnmq_f32(vmaxq_f32(a, b), b))
    });
    let _ = simd;
    a.simd_gt(b).select(a, b)
}

/// Clamps to [0, 1]; NaN gives 0.
#[inline(always)]
pub(crate) fn clamp_unit<S: Simd>(simd: S, value: S::f32s) -> S::f32s {
    // Floats without a sign have the order of their bits, and more of a CPU's units compare integers.
    let bits = max_or(simd, value, S::f32s::splat(simd, 0.0))
        .to_bits()
        .cast_signed();
    S::f32s::from_bits(bits.min(1_f32.to_bits().cast_signed()).cast_unsigned())
}

/// The values of the half floats in the first half of a vector.
#[inline(always)]
pub(super) fn from_halves<S: Simd>(simd: S, halves: S::u16s) -> S::f32s {
    x86!(simd: Avx512, |halves| _mm512_castps_si512(_mm512_cvtph_ps(_mm512_castsi512_si256(halves))));
    x86!(simd: Avx2, |halves| _mm256_castps_si256(_mm256_cvtph_ps(_mm256_castsi256_si128(halves))));
    // An `f32` has 13 more bits of mantissa, and its exponent is biased by 127 where a half's is by 15.
    let halves = halves.widen().0;
    let magnitude = (halves & 0x7FFF).cast_signed();
    let normal = (magnitude << 13) + ((127 - 15) << 23);
    let denormal = magnitude.to_float::<S::f32s>() * (1.0 / (1 << 24) as f32);
    let finite = magnitude
        .simd_lt(0x0400)
        .select(denormal.to_bits().cast_signed(), normal);
    let infinite = S::i32s::splat(simd, f32::INFINITY.to_bits().cast_signed()) | normal;
    S::f32s::from_bits(
        magnitude
            .simd_lt(0x7C00)
            .select(finite, infinite)
            .cast_unsigned()
            | ((halves & 0x8000) << 16),
    )
}

/// The nearest half floats, in the first half of a vector.
#[inline(always)]
pub(super) fn to_halves<S: Simd>(simd: S, values: S::f32s) -> S::u16s {
    x86!(simd: Avx512, |values| _mm512_zextsi256_si512(_mm512_cvtps_ph::<0>(_mm512_castsi512_ps(values))));
    x86!(simd: Avx2, |values| _mm256_zextsi128_si256(_mm256_cvtps_ph::<0>(_mm256_castsi256_ps(values))));
    let code = round_to_small_float(simd, values.abs().min(65536.0), 23 - 10);
    let halves = values.is_nan().select(S::u32s::splat(simd, 0x7E00), code)
        | ((values.to_bits() >> 16) & 0x8000);
    halves.relaxed_narrow(halves)
}

/// The code of a float with five exponent bits and `dropped` fewer mantissa bits than `f32` that is
/// nearest to a value from 0 to 65536.
#[inline(always)]
pub(super) fn round_to_small_float<S: Simd>(simd: S, magnitude: S::f32s, dropped: u32) -> S::u32s {
    let least_normal = S::i32s::splat(simd, (127 - 14) << 23);
    let exponent = (magnitude.to_bits() & f32::INFINITY.to_bits())
        .cast_signed()
        .max(least_normal);
    // Adding a power of two whose last bit is worth one step of the target rounds to such steps.
    let rounder = exponent.cast_unsigned() + (dropped << 23);
    let steps = (magnitude + S::f32s::from_bits(rounder)).to_bits() - rounder;
    ((exponent - least_normal).cast_unsigned() >> dropped) + steps
}

/// A vector whose segment `i` is the 16 bytes at `i × stride`. Not for 64-byte vectors.
#[inline(always)]
pub(super) fn load_segments<S: Simd>(simd: S, bytes: &[u8], stride: usize) -> S::u8s {
    let first = fearless_simd::u8x16::from_slice(simd, &bytes[..SEGMENT]);
    if const { S::u8s::LEN == SEGMENT } {
        return load(simd, first.as_slice());
    }
    let second = fearless_simd::u8x16::from_slice(simd, &bytes[stride..][..SEGMENT]);
    load(simd, first.combine(second).as_slice())
}

/// A vector whose segment `i` is `segment(i)`. Not for 64-byte vectors.
#[inline(always)]
pub(super) fn join_segments<S: Simd>(simd: S, segment: impl Fn(usize) -> [u8; SEGMENT]) -> S::u8s {
    let first = fearless_simd::u8x16::from_slice(simd, &segment(0));
    if const { S::u8s::LEN == SEGMENT } {
        return load(simd, first.as_slice());
    }
    let second = fearless_simd::u8x16::from_slice(simd, &segment(1));
    load(simd, first.combine(second).as_slice())
}

/// Interleaves `a` and `b` within each segment of 2, 4, 8 or 16 `LANES`: the segments' first halves, and their
/// second halves. A vector of 64 bytes counts as one segment, with lanes of the same size.
#[inline(always)]
pub(super) fn zip_segments<S: Simd, const LANES: usize>(
    simd: S,
    a: S::u8s,
    b: S::u8s,
) -> [S::u8s; 2] {
    macro_rules! zip {
        ($lanes:ty, $($portable:ident $instruction:ident),+) => {
            [$(inlined!(|| -> S::u8s {
                x86!(simd: Avx2, |a, b| $instruction(a, b));
                <$lanes>::from_bytes(a).$portable(<$lanes>::from_bytes(b)).to_bytes()
            })()),+]
        };
    }
    let _ = simd;
    if const { LANES == 16 } {
        zip!(S::u8s, zip_low _mm256_unpacklo_epi8, zip_high _mm256_unpackhi_epi8)
    } else if const { LANES == 8 } {
        zip!(S::u16s, zip_low _mm256_unpacklo_epi16, zip_high _mm256_unpackhi_epi16)
    } else if const { LANES == 4 } {
        zip!(S::u32s, zip_low _mm256_unpacklo_epi32, zip_high _mm256_unpackhi_epi32)
    } else {
        zip!(S::u64s, zip_low _mm256_unpacklo_epi64, zip_high _mm256_unpackhi_epi64)
    }
}

/// The reverse of [`load_segments`]. Later segments overwrite earlier ones.
#[inline(always)]
pub(super) fn store_segments<S: Simd>(vector: S::u8s, bytes: &mut [u8], stride: usize) {
    crate::scalar::each!(segment in 0..S::u8s::LEN / SEGMENT => {
        let part = fearless_simd::u8x16::from_slice(vector.token(), &vector.as_slice()[segment * SEGMENT..][..SEGMENT]);
        part.store_slice(&mut bytes[segment * stride..][..SEGMENT]);
    });
}

/// Reorders a vector's 8-byte units so that each segment has one of its first half, then one of its second.
/// Work that doubles each segment's bytes then gives two vectors in the order of memory.
#[inline(always)]
pub(super) fn deal_halves<S: Simd>(simd: S, bytes: S::u8s) -> S::u8s {
    x86!(simd: Avx512, |bytes| _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 4, 1, 5, 2, 6, 3, 7), bytes));
    x86!(simd: Avx2, |bytes| _mm256_permute4x64_epi64::<0b11_01_10_00>(bytes));
    let _ = simd;
    bytes
}

/// Each segment gets the even 32-bit lanes of `a`'s segment and then those of `b`'s; the odd ones if `ODD`.
#[inline(always)]
pub(super) fn unzip_segments<S: Simd, const ODD: bool>(simd: S, a: S::u8s, b: S::u8s) -> S::u8s {
    macro_rules! pick {
        ($lanes:literal) => {
            x86!(simd: Avx512, |a, b| _mm512_castps_si512(_mm512_shuffle_ps::<$lanes>(_mm512_castsi512_ps(a), _mm512_castsi512_ps(b))));
            x86!(simd: Avx2, |a, b| _mm256_castps_si256(_mm256_shuffle_ps::<$lanes>(_mm256_castsi256_ps(a), _mm256_castsi256_ps(b))));
        };
    }
    let _ = simd;
    if ODD {
        pick!(0b11_01_11_01);
        S::u32s::from_bytes(a)
            .unzip_high(S::u32s::from_bytes(b))
            .to_bytes()
    } else {
        pick!(0b10_00_10_00);
        S::u32s::from_bytes(a)
            .unzip_low(S::u32s::from_bytes(b))
            .to_bytes()
    }
}
