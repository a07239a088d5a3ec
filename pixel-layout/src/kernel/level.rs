//! The instruction sets that the loops are compiled for.

pub(crate) use fearless_simd::Level;

/// Whether this build has the loops at all.
///
/// Without optimisation each vector operation is a chain of calls, and the scalar rule is faster. SSE2
/// alone cannot shuffle bytes, so an x86 build needs SSE4.2 or `std` to look for it.
pub(crate) const HAS_VECTORS: bool = cfg!(all(
    not(unoptimized),
    target_endian = "little",
    any(
        all(
            target_feature = "sse2",
            any(feature = "std", target_feature = "sse4.2")
        ),
        all(target_arch = "aarch64", target_feature = "neon"),
        target_feature = "simd128",
    )
));

/// The CPU's best instruction set. Without `std` it is the one that the build targets.
#[inline]
pub(crate) fn best_level() -> Level {
    Level::try_detect().unwrap_or(Level::baseline())
}

/// Whether the loops can run at `level`.
#[inline]
pub(crate) fn has_loops(level: Level) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if level.as_sse4_2().is_none() {
        return false;
    }
    HAS_VECTORS && !level.is_fallback()
}

/// Whether every loop can run at `level`. SSE4.2 lacks those that do not repay compiling them again: the loops on floats,
/// as it has no fused multiplication; those of sensors; and those that only save YUV a pass or two.
#[inline]
pub(crate) fn has_all_loops(level: Level) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if level.as_avx2().is_none() {
        return false;
    }
    has_loops(level)
}

/// Whether the loops that have a copy for vectors of 64 bytes run it at `level`.
#[inline]
pub(crate) fn has_wide_vectors(level: Level) -> bool {
    let _ = level;
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if level.as_avx512().is_some() {
        return !cfg!(disable_dispatch_avx512);
    }
    false
}

/// `level`, or one with vectors of 16 bytes if rows of `len` bytes would not fill AVX2's.
#[inline]
pub(crate) fn level_for(level: Level, len: usize) -> Level {
    let _ = len;
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let (Some(simd), ..32) = (level.as_sse4_2(), len) {
        return fearless_simd::Simd::level(simd);
    }
    level
}

/// As `fearless_simd::dispatch!`, for a level that [`has_loops`].
///
/// Each x86 level is a copy of the body to compile. With `up to AVX2:`, AVX-512 runs AVX2's copy. With
/// `from AVX2:`, the level must be one that [`has_all_loops`]. `only AVX2:` means both.
macro_rules! vectorized {
    (up to AVX2: $($rest:tt)+) => { crate::kernel::level::vectorized!(@ true, false, $($rest)+) };
    (from AVX2: $($rest:tt)+) => { crate::kernel::level::vectorized!(@ false, true, $($rest)+) };
    (only AVX2: $($rest:tt)+) => { crate::kernel::level::vectorized!(@ false, false, $($rest)+) };
    (@ $sse4_2:literal, $avx512:literal, $level:expr, $simd:ident => $body:expr) => {
        if const { crate::kernel::HAS_VECTORS } {
            let level = $level;
            #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
            fearless_simd::dispatch!(level, $simd => $body);
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            if const { $avx512 && !cfg!(disable_dispatch_avx512) } && let Some($simd) = level.as_avx512() {
                fearless_simd::Simd::vectorize($simd, #[inline(always)] move || $body);
            } else if let Some($simd) = level.as_avx2() {
                fearless_simd::Simd::vectorize($simd, #[inline(always)] move || $body);
            } else if const { $sse4_2 } && let Some($simd) = level.as_sse4_2() {
                fearless_simd::Simd::vectorize($simd, #[inline(always)] move || $body);
            } else {
                debug_assert!(false, "no loop for this level");
            }
        }
    };
    ($($rest:tt)+) => { crate::kernel::level::vectorized!(@ true, true, $($rest)+) };
}
pub(crate) use vectorized;

/// Runs a plain loop for the compiler to vectorise: for AVX2 if the level has it, and else for the build's target.
/// The results are the same everywhere.
#[cfg(feature = "frame")]
macro_rules! widest {
    ($level:expr, $body:expr) => {
        crate::kernel::level::with_widest(
            $level,
            #[inline(always)]
            move || $body,
        )
    };
}
#[cfg(feature = "frame")]
pub(crate) use widest;

#[cfg(feature = "frame")]
#[inline(always)]
pub(crate) fn with_widest<T>(level: Level, body: impl FnOnce() -> T) -> T {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if const { HAS_VECTORS }
        && let Some(simd) = level.as_avx2()
    {
        return fearless_simd::Simd::vectorize(simd, body);
    }
    let _ = level;
    body()
}

/// The CPU's best level, if the loops can run there.
#[inline]
pub(crate) fn loop_level() -> Option<Level> {
    Some(best_level()).filter(|&level| has_loops(level))
}
