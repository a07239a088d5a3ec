//! The operations that `fearless_simd` lacks, each as the CPU's own instruction and in portable form.

use fearless_simd::prelude::*;

/// The bytes in a block: the part of a vector within which every CPU can move bytes freely.
pub(super) const BLOCK: usize = 16;

/// An index of [`shuffle`] that names no byte. Up to 127 may be added to it.
pub(super) const ZERO: u8 = 0x80;

/// Added to an `f32` of magnitude below 2^22, this leaves the nearest integer in the low bits.
pub(super) const ROUND_F32: f32 = (3 << 22) as f32;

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
                #[cfg_attr(not(unoptimized), inline(always))]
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
    ($simd:ident, Sse2) => {
        $simd.level().as_sse2()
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

/// Whether [`shuffle`] reaches across the whole of a vector that has several blocks.
pub(super) const fn crosses_blocks<S: Simd>() -> bool {
    S::u8s::LEN == 64
}

/// Whether `mul_add` is one instruction, which rounds once.
pub(super) const fn has_fma<S: Simd>() -> bool {
    S::u8s::LEN > BLOCK || cfg!(all(target_arch = "aarch64", target_feature = "neon"))
}

/// Asks for the cache line at this distance from the start of `bytes`, which may lie past their end.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn prefetch<S: Simd>(simd: S, bytes: &[u8], distance: usize) {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let Some(token) = simd.level().as_avx2() {
        fearless_simd::kernel! {
            #[cfg_attr(not(unoptimized), inline(always))]
            fn instruction(_token: Avx2, address: *const u8) {
                _mm_prefetch::<_MM_HINT_T1>(address.cast());
            }
        }
        instruction(token, bytes.as_ptr().wrapping_add(distance));
    }
    let _ = (simd, bytes, distance);
}

/// Picks bytes by index: within each block, where [`ZERO`] gives zero; or, if [`crosses_blocks`],
/// from anywhere, and then it gives any byte.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn shuffle<S: Simd>(simd: S, bytes: S::u8s, indices: S::u8s) -> S::u8s {
    x86!(simd: Avx512, |bytes, indices| _mm512_permutexvar_epi8(indices, bytes));
    x86!(simd: Avx2, |bytes, indices| _mm256_shuffle_epi8(bytes, indices));
    let _ = simd;
    bytes.swizzle_dyn_precise(indices)
}

/// Gives each byte the eight bits from bit `offsets` of the 64-bit lane that it lies in, going round.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn bits_at<S: Simd>(simd: S, lanes: S::u8s, offsets: S::u8s) -> S::u8s {
    x86!(simd: Avx512, |lanes, offsets| _mm512_multishift_epi64_epi8(offsets, lanes));
    let words: S::u64s = lanes.bitcast();
    S::u8s::from_fn(simd, |byte| {
        words[byte / 8].rotate_right(offsets[byte].into()) as u8
    })
}

/// `(a × b) >> 16` in unsigned 16-bit lanes.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn mul_high<S: Simd>(simd: S, a: S::u16s, b: S::u16s) -> S::u16s {
    x86!(simd: Avx512, |a, b| _mm512_mulhi_epu16(a, b));
    x86!(simd: Avx2, |a, b| _mm256_mulhi_epu16(a, b));
    x86!(simd: Sse2, |a, b| _mm_mulhi_epu16(a, b));
    let _ = simd;
    let (low, high) = a.widening_mul(b);
    (low >> 16).narrow(high >> 16)
}

/// `(a × b + 2^14) >> 15` in 16-bit lanes, for values below 2^15.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn mul_round<S: Simd>(simd: S, a: S::u16s, b: S::u16s) -> S::u16s {
    x86!(simd: Avx512, |a, b| _mm512_mulhrs_epi16(a, b));
    x86!(simd: Avx2, |a, b| _mm256_mulhrs_epi16(a, b));
    x86!(simd: Sse4_2, |a, b| _mm_mulhrs_epi16(a, b));
    neon!(simd, |a, b| vreinterpretq_u8_s16(vqrdmulhq_s16(
        vreinterpretq_s16_u8(a),
        vreinterpretq_s16_u8(b)
    )));
    let _ = simd;
    let (low, high) = a.widening_mul(b);
    ((low + (1 << 14)) >> 15).narrow((high + (1 << 14)) >> 15)
}

/// Adds to each lane of `sums` the two signed 16-bit products in it, which must not overflow.
/// The saturating instruction is used because LLVM splits the other in two.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn add_dot_products<S: Simd>(simd: S, sums: S::u32s, a: S::u16s, b: S::u16s) -> S::u32s {
    x86!(simd: Avx512, |sums, a, b| _mm512_dpwssds_epi32(sums, a, b));
    let _ = simd;
    sums + dot_products::<S>(a, b)
}

#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn dot_products<S: Simd>(a: S::u16s, b: S::u16s) -> S::u32s {
    a.cast_signed()
        .pairwise_dot_product(b.cast_signed())
        .cast_unsigned()
}

/// In each 16-bit lane, the sum of its two bytes times those of `factors`, which are below 128.
/// It must be below 2^15.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn byte_dot_products<S: Simd>(simd: S, bytes: S::u16s, factors: S::u16s) -> S::u16s {
    x86!(simd: Avx512, |bytes, factors| _mm512_maddubs_epi16(bytes, factors));
    x86!(simd: Avx2, |bytes, factors| _mm256_maddubs_epi16(bytes, factors));
    x86!(simd: Sse4_2, |bytes, factors| _mm_maddubs_epi16(bytes, factors));
    let _ = simd;
    (bytes & 0xFF) * (factors & 0xFF) + (bytes >> 8) * (factors >> 8)
}

/// Each block gets the eight values of `low`'s block and then those of `high`'s, all below 256.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn narrow_blocks<S: Simd>(simd: S, low: S::u16s, high: S::u16s) -> S::u8s {
    x86!(simd: Avx512, |low, high| _mm512_packus_epi16(low, high));
    x86!(simd: Avx2, |low, high| _mm256_packus_epi16(low, high));
    let _ = simd;
    low.relaxed_narrow(high)
}

/// Each block gets the lowest bytes of that block's lanes in each vector. A lane's lower
/// half must be below 256, and its upper half negative or zero.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn low_bytes<S: Simd>(simd: S, [a, b, c, d]: [S::u32s; 4]) -> S::u8s {
    x86!(simd: Avx512, |a, b, c, d| _mm512_packus_epi16(_mm512_packus_epi16(a, b), _mm512_packus_epi16(c, d)));
    x86!(simd: Avx2, |a, b, c, d| _mm256_packus_epi16(_mm256_packus_epi16(a, b), _mm256_packus_epi16(c, d)));
    let _ = simd;
    a.narrow(b).narrow(c.narrow(d))
}

/// The reverse of [`low_bytes`], with zeros above each byte.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn spread_bytes<S: Simd>(simd: S, bytes: S::u8s) -> [S::u32s; 4] {
    let mut vectors = [S::u32s::splat(simd, 0); 4];
    for (vector, first) in vectors.iter_mut().zip([0, 4, 8, 12]) {
        let indices: S::u8s = repeat(simd, &[first, first + 1, first + 2, first + 3_u32]);
        let picked: S::u32s = bytes.swizzle_dyn_within_blocks(indices).bitcast();
        *vector = picked & 0xFF;
    }
    vectors
}

/// As [`low_bytes`], of the nearest numbers from 0 to 255 to floats of magnitude below 2^22.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn round_to_bytes<S: Simd>(simd: S, floats: [S::f32s; 4]) -> S::u8s {
    let [a, b, c, d] = floats;
    x86!(simd: Avx512, |a, b, c, d| {
        let [a, b, c, d] = [a, b, c, d].map(|floats| _mm512_cvtps_epi32(_mm512_castsi512_ps(floats)));
        _mm512_packus_epi16(_mm512_packs_epi32(a, b), _mm512_packs_epi32(c, d))
    });
    x86!(simd: Avx2, |a, b, c, d| {
        let [a, b, c, d] = [a, b, c, d].map(|floats| _mm256_cvtps_epi32(_mm256_castsi256_ps(floats)));
        _mm256_packus_epi16(_mm256_packs_epi32(a, b), _mm256_packs_epi32(c, d))
    });
    let mut codes = [S::u32s::splat(simd, 0); 4];
    for (codes, floats) in codes.iter_mut().zip([a, b, c, d]) {
        *codes = (-floats.max(0.0).min(255.0) - ROUND_F32).to_bits();
    }
    low_bytes(simd, codes)
}

/// Picks 32-bit lanes from the whole vector, by the indices of their bytes. A vector of one block
/// is left as it is.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn shuffle_lanes<S: Simd>(simd: S, bytes: S::u8s, indices: S::u8s) -> S::u8s {
    x86!(simd: Avx512, |bytes, indices| _mm512_permutexvar_epi8(indices, bytes));
    x86!(simd: Avx2, |bytes, indices| _mm256_permutevar8x32_epi32(bytes, _mm256_srli_epi32::<2>(indices)));
    let _ = (simd, indices);
    bytes
}

/// `if a > b { a } else { b }`, so that a NaN in `a` gives `b` on every CPU.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn max_or<S: Simd>(simd: S, a: S::f32s, b: S::f32s) -> S::f32s {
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
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn clamp_unit<S: Simd>(simd: S, value: S::f32s) -> S::f32s {
    max_or(simd, value, S::f32s::splat(simd, 0.0)).min(1.0)
}

/// The value of the half float in each lane. The upper bits must be zero unless [`crosses_blocks`].
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn from_half<S: Simd>(simd: S, halves: S::u32s) -> S::f32s {
    x86!(simd: Avx512, |halves| _mm512_castps_si512(_mm512_cvtph_ps(_mm512_cvtepi32_epi16(halves))));
    x86!(simd: Avx2, |halves| {
        let packed = _mm256_permute4x64_epi64::<0b1000>(_mm256_packus_epi32(halves, halves));
        _mm256_castps_si256(_mm256_cvtph_ps(_mm256_castsi256_si128(packed)))
    });
    let magnitude = halves & 0x7FFF;
    let normal = (magnitude << 13) + ((127 - 15) << 23);
    let denormal = magnitude.cast_signed().to_float::<S::f32s>() * (1.0 / (1 << 24) as f32);
    let finite = magnitude
        .cast_signed()
        .simd_lt(0x0400)
        .select(denormal.to_bits(), normal);
    let infinite = S::u32s::splat(simd, f32::INFINITY.to_bits()) | normal;
    S::f32s::from_bits(
        magnitude
            .cast_signed()
            .simd_lt(0x7C00)
            .select(finite, infinite)
            | ((halves & 0x8000) << 16),
    )
}

/// The nearest half float, in the low bits of each lane.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn to_half<S: Simd>(simd: S, values: S::f32s) -> S::u32s {
    x86!(simd: Avx512, |values| _mm512_cvtepu16_epi32(_mm512_cvtps_ph::<0>(_mm512_castsi512_ps(values))));
    x86!(simd: Avx2, |values| _mm256_cvtepu16_epi32(_mm256_cvtps_ph::<0>(_mm256_castsi256_ps(values))));
    let code = round_to_small_float(
        simd,
        values.abs().min(65536.0),
        S::u32s::splat(simd, 23 - 10),
    );
    values.is_nan().select(S::u32s::splat(simd, 0x7E00), code) | ((values.to_bits() >> 16) & 0x8000)
}

/// The values of the half floats that fill `bytes`, which is half a vector long.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn load_halves<S: Simd>(simd: S, bytes: &[u8]) -> S::f32s {
    let mut padded = [0; 64];
    padded[..S::u8s::LEN / 2].copy_from_slice(bytes);
    let halves: S::u16s = S::u8s::from_slice(simd, &padded[..S::u8s::LEN]).bitcast();
    x86!(simd: Avx512, |halves| _mm512_castps_si512(_mm512_cvtph_ps(_mm512_castsi512_si256(halves))));
    x86!(simd: Avx2, |halves| _mm256_castps_si256(_mm256_cvtph_ps(_mm256_castsi256_si128(halves))));
    from_half(simd, halves.widen().0)
}

/// Fills `bytes`, which is half a vector long, with the nearest half floats.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn store_halves<S: Simd>(simd: S, values: S::f32s, bytes: &mut [u8]) {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn in_first_half<S: Simd>(simd: S, values: S::f32s) -> S::u16s {
        x86!(simd: Avx512, |values| _mm512_zextsi256_si512(_mm512_cvtps_ph::<0>(_mm512_castsi512_ps(values))));
        x86!(simd: Avx2, |values| _mm256_zextsi128_si256(_mm256_cvtps_ph::<0>(_mm256_castsi256_ps(values))));
        let halves = to_half(simd, values);
        halves.narrow(halves)
    }
    bytes.copy_from_slice(&in_first_half(simd, values).to_bytes().as_slice()[..S::u8s::LEN / 2]);
}

/// The code of a float with five exponent bits and `dropped` fewer mantissa bits than `f32` that is
/// nearest to a value from 0 to 65536.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn round_to_small_float<S: Simd>(
    simd: S,
    magnitude: S::f32s,
    dropped: S::u32s,
) -> S::u32s {
    let least_normal = S::i32s::splat(simd, (127 - 14) << 23);
    let exponent = (magnitude.to_bits() & f32::INFINITY.to_bits())
        .cast_signed()
        .max(least_normal);
    // Adding a power of two whose last bit is worth one step of the target rounds to such steps.
    let rounder = exponent.cast_unsigned() + (dropped << 23);
    let steps = (magnitude + S::f32s::from_bits(rounder)).to_bits() - rounder;
    ((exponent - least_normal).cast_unsigned() >> dropped) + steps
}

/// A vector whose every block holds these 16 bytes.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn repeat<S: Simd, V: Bytes<Bytes = S::u8s>>(simd: S, block: &impl bytemuck::Pod) -> V {
    S::u8s::block_splat(fearless_simd::u8x16::from_slice(
        simd,
        bytemuck::bytes_of(block),
    ))
    .bitcast()
}

/// Gives each lane of a block the value of the lane that `LANES` names, one hex digit a lane.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn pick_lanes<S: Simd, const LANES: u32>(simd: S, values: S::f32s) -> S::f32s {
    let indices: [u8; BLOCK] = const {
        let mut indices = [0; BLOCK];
        super::each!(i in 0..BLOCK => { indices[i] = ((LANES >> (12 - i / 4 * 4) & 3) * 4) as u8 + i as u8 % 4 });
        indices
    };
    values.swizzle_dyn_within_blocks(repeat::<S, S::u8s>(simd, &indices))
}

/// The greatest of each block's first three lanes, in those lanes and the fourth. None may be NaN.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn max_of_rgb<S: Simd>(simd: S, rgba: S::f32s) -> S::f32s {
    pick_lanes::<S, 0x0000>(simd, rgba)
        .max(pick_lanes::<S, 0x1111>(simd, rgba))
        .max(pick_lanes::<S, 0x2222>(simd, rgba))
}

/// `rgb`, with the last lane of each block taken from `alpha`.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn with_alpha<S: Simd>(simd: S, rgb: S::f32s, alpha: S::f32s) -> S::f32s {
    S::mask32s::from_vector(repeat(simd, &[0, 0, 0, -1_i32])).select(alpha, rgb)
}
