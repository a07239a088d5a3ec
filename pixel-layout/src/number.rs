//! Clamping floats, and rounding them to integers, for which `core` has no functions.

#![cfg_attr(not(feature = "alloc"), allow(dead_code))]

/// Clamps to [0, 1]; NaN gives 0.
#[inline(always)]
pub(crate) fn clamp_unit(value: f32) -> f32 {
    // On aarch64 LLVM makes `fmaxnm` of the choice below, which lets a signalling NaN through.
    if cfg!(target_arch = "aarch64") && value.to_bits() > f32::INFINITY.to_bits() {
        return 0.0;
    }
    let positive = if value > 0.0 { value } else { 0.0 };
    if positive < 1.0 { positive } else { 1.0 }
}

/// To the nearest integer, ties to even. It saturates, and NaN gives 0.
pub(crate) fn round(value: f64) -> i64 {
    let below = floor(value);
    let rest = value - below as f64;
    below.saturating_add((rest > 0.5 || rest == 0.5 && below % 2 != 0).into())
}

/// [`round`], saturating at the ends of a `GLint`.
pub(crate) fn round_to_int(value: f64) -> i32 {
    round(value).clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

/// It saturates, and NaN gives 0.
#[inline]
pub(crate) fn floor(value: f64) -> i64 {
    let truncated = value as i64;
    truncated.saturating_sub((truncated as f64 > value).into())
}

/// It saturates, and NaN gives 0.
pub(crate) fn ceil(value: f64) -> i64 {
    floor(-value).saturating_neg()
}
