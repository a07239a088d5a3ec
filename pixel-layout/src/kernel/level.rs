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

/// As `fearless_simd::dispatch!`, for a level that [`has_loops`].
macro_rules! vectorized {
    (up to AVX2: $level:expr, $simd:ident => $body:expr) => {
        crate::kernel::level::vectorized!(@ false, $level, $simd => $body)
    };
    ($level:expr, $simd:ident => $body:expr) => {
        crate::kernel::level::vectorized!(@ !cfg!(disable_dispatch_avx512), $level, $simd => $body)
    };
    (@ $has_avx512:expr, $level:expr, $simd:ident => $body:expr) => {
        if const { crate::kernel::HAS_VECTORS } {
            let level = $level;
            #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
            fearless_simd::dispatch!(level, $simd => $body);
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            if const { $has_avx512 } && let Some($simd) = level.as_avx512() {
                fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body);
            } else if let Some($simd) = level.as_avx2() {
                fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body);
            } else if let Some($simd) = level.as_sse4_2() {
                fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body);
            }
        }
    };
}
pub(crate) use vectorized;
