//! Hybrid log-gamma, by ITU-R BT.2100: a curve between values and the scene's light, and a gamma on
//! luminance between the scene's light and the display's.

use super::Rgb;
use super::power::{exp2, log2, power};
use crate::scalar::Lanes;
use core::f64::consts::LN_2;

/// The reference display's peak in cd/m², and its gamma.
pub(crate) const PEAK: f32 = 1000.0;
const GAMMA: f64 = 1.2;

/// Above ½, a value is `a ln(12 × scene − b) + c`. This `A` is for logarithms to base 2.
const A: f32 = (0.178_832_77 * LN_2) as f32;
const B: f32 = 0.284_668_92;
const C: f32 = 0.559_910_7;

#[inline(always)]
pub(super) fn to_scene<L: Lanes>(on: L, value: L::Real) -> L::Real {
    let value = on.clamp_unit(value);
    let exponential = exp2(on, (value - C) * (1.0 / A));
    let upper = on.fused(exponential, on.real(1.0 / 12.0), on.real(B / 12.0));
    on.if_less(value, on.real(0.5), [value * value * (1.0 / 3.0), upper])
}

#[inline(always)]
pub(super) fn from_scene<L: Lanes>(on: L, scene: L::Real) -> L::Real {
    let logarithm = log2(on, on.fused(scene, on.real(12.0), on.real(-B)));
    let upper = on.fused(logarithm, on.real(A), on.real(C));
    on.clamp_unit(on.if_less(scene, on.real(1.0 / 12.0), [on.root(scene * 3.0), upper]))
}

#[inline(always)]
pub(super) fn scene_to_display<L: Lanes>(on: L, rgb: Rgb<L>, shares: [f32; 3]) -> Rgb<L> {
    times_luminance(on, rgb, shares, (GAMMA - 1.0) as f32)
}

/// Light is clipped to the display's range first.
#[inline(always)]
pub(super) fn display_to_scene<L: Lanes>(on: L, [r, g, b]: Rgb<L>, shares: [f32; 3]) -> Rgb<L> {
    let rgb = [on.clamp_unit(r), on.clamp_unit(g), on.clamp_unit(b)];
    times_luminance(on, rgb, shares, (1.0 / GAMMA - 1.0) as f32)
}

/// Multiplies a colour by a power of its luminance.
#[inline(always)]
fn times_luminance<L: Lanes>(on: L, [r, g, b]: Rgb<L>, shares: [f32; 3], exponent: f32) -> Rgb<L> {
    let green_and_blue = on.fused(g, on.real(shares[1]), b * shares[2]);
    let luminance = on.fused(r, on.real(shares[0]), green_and_blue);
    let gain = power(on, luminance, exponent);
    [r * gain, g * gain, b * gain]
}
