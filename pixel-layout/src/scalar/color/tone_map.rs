//! The tone curve of ITU-R BT.2390, for a source and a target whose black is 0.
//!
//! It works on PQ values. With the source's peak at `S` and the target's at `T`, the knee is `K = 1.5 T − 0.5 S`.
//! Below the knee nothing changes. Above the knee, the report's Hermite spline comes to `T − (T − K) u³`, where
//! `u = (S − value) / (S − K)`.

use super::{Rgb, pq};
use crate::scalar::Lanes;

/// The constants of the curve, for a source that is brighter than the target.
pub(super) struct ToneMap<L: Lanes> {
    /// The target's full scale as a share of PQ's, and the inverse.
    scales: [f32; 2],
    /// `S` and `T`.
    source: L::Real,
    target: L::Real,
    /// `1 / (S − K)` and `K − T`.
    slope: L::Real,
    depth: L::Real,
    /// The light at the knee.
    knee: L::Real,
}

impl<L: Lanes> ToneMap<L> {
    /// The curve between the source's peak and the target's, in cd/m².
    #[inline(always)]
    pub(super) fn new(on: L, source: f32, target: f32) -> Self {
        let scales = [target / pq::PEAK, (pq::PEAK / target).min(f32::MAX)];
        let source = pq::from_light(on, on.real(source / pq::PEAK));
        let target = pq::from_light(on, on.real(scales[0]));
        let depth = (target - source) * 0.5;
        Self {
            scales,
            source,
            target,
            slope: on.real(1.0) / (depth * -3.0),
            depth,
            knee: pq::to_light(on, target + depth) * scales[1],
        }
    }

    #[inline(always)]
    pub(super) fn apply(&self, on: L, rgb: Rgb<L>) -> Rgb<L> {
        let ([r, g, b], largest) = with_largest(on, rgb);
        let value = pq::from_light(on, largest * self.scales[0]);
        let u = on.clamp_unit((self.source - value) * self.slope);
        let mapped = pq::to_light(on, on.fused(u * u, u * self.depth, self.target));
        let ratio = mapped * self.scales[1] / largest;
        let gain = on.if_less(self.knee, largest, [ratio, on.real(1.0)]);
        [r * gain, g * gain, b * gain]
    }
}

/// For a source that fits the target: only a colour that is brighter than it claims is scaled down.
#[inline(always)]
pub(super) fn limited<L: Lanes>(on: L, rgb: Rgb<L>) -> Rgb<L> {
    let ([r, g, b], largest) = with_largest(on, rgb);
    let excess = on.larger(largest, on.real(1.0));
    [r / excess, g / excess, b / excess]
}

/// The colour without negative light, and its largest channel.
#[inline(always)]
fn with_largest<L: Lanes>(on: L, [r, g, b]: Rgb<L>) -> (Rgb<L>, L::Real) {
    let [r, g, b] = [
        on.clamp_to(r, f32::MAX),
        on.clamp_to(g, f32::MAX),
        on.clamp_to(b, f32::MAX),
    ];
    ([r, g, b], on.larger(on.larger(r, g), b))
}
