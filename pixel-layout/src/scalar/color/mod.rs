//! The formulas of the colour stage, in operations that give the same bits on every CPU.
//!
//! Between the two curves, light is a share of a space's full scale: of the light that the value 1.0 has.

pub(crate) mod hlg;
mod power;
pub(crate) mod pq;
mod tone_map;

use super::{Lanes, One, each, srgb};
use crate::color::{ColorStage, Curve};
use power::power;
use tone_map::ToneMap;

/// 2^64 stands in for more light, so that infinities do not cancel into NaN.
const MOST_LIGHT: f32 = (1_u128 << 64) as f32;

/// Red, green and blue.
pub(crate) type Rgb<L> = [<L as Lanes>::Real; 3];

/// Some pixels, as planes of red, green and blue.
pub(crate) trait Colors<L: Lanes> {
    /// Replaces each pixel by what `change` makes of it.
    fn update(&mut self, on: L, change: impl Fn(Rgb<L>) -> Rgb<L>);
    /// Replaces each channel's value by what `change` makes of it.
    fn update_each(&mut self, on: L, change: impl Fn(L::Real) -> L::Real);
}

impl Colors<One> for [&mut [f32]; 3] {
    fn update(&mut self, _: One, change: impl Fn([f32; 3]) -> [f32; 3]) {
        let [r, g, b] = self;
        each!(i in 0..r.len() => { [r[i], g[i], b[i]] = change([r[i], g[i], b[i]]) });
    }

    fn update_each(&mut self, _: One, change: impl Fn(f32) -> f32) {
        for plane in self {
            each!(i in 0..plane.len() => { plane[i] = change(plane[i]) });
        }
    }
}

/// Runs the stage, with a loop over the pixels for each of its parts. With `is_decoded`, the pixels are linear light already.
#[inline(always)]
pub(crate) fn apply<L: Lanes>(
    on: L,
    stage: &ColorStage,
    is_decoded: bool,
    colors: &mut impl Colors<L>,
) {
    /// On its own, a closure would be compiled without the instructions of the SIMD level.
    macro_rules! run {
        ($method:ident, $closure:expr) => {
            colors.$method(
                on,
                #[inline(always)]
                $closure,
            )
        };
    }
    let (Some([source, target]), gain) = (stage.spaces, stage.gain) else {
        return;
    };
    match (source.curve(), exponent(source.curve())) {
        _ if is_decoded => {}
        (_, Some(exponent)) => {
            run!(update_each, |it| power(on, on.clamp_unit(it), exponent));
        }
        (Curve::Srgb, _) => run!(update_each, |it| srgb::to_linear(on, on.clamp_unit(it))),
        (Curve::Pq, _) => run!(update_each, |value| pq::to_light(on, value)),
        (Curve::Hlg, _) => {
            run!(update_each, |value| hlg::to_scene(on, value));
            let shares = stage.luminance[0];
            run!(update, |rgb| hlg::scene_to_display(on, rgb, shares));
        }
        // The positive part less the negative one, so that NaN gives 0.
        _ => run!(update_each, |value| on.clamp_to(value, MOST_LIGHT)
            - on.clamp_to(value * -1.0, MOST_LIGHT)),
    }
    match stage.mix {
        Some(mix) => run!(update, |rgb| mixed(on, rgb, gain, mix)),
        None if gain != 1.0 => run!(update_each, |light| light * gain),
        None => {}
    }
    match stage.peak.map(|peak| peak.min(pq::PEAK)) {
        Some(peak) if peak > target.full_scale() => {
            let map = ToneMap::new(on, peak, target.full_scale());
            run!(update, |rgb| map.apply(on, rgb));
        }
        Some(_) => run!(update, |rgb| tone_map::limited(on, rgb)),
        None => {}
    }
    match (target.curve(), exponent(target.curve())) {
        (_, Some(exponent)) => {
            let inverse = (1.0 / exponent).min(f32::MAX);
            run!(update_each, |it| power(on, on.clamp_unit(it), inverse));
        }
        (Curve::Srgb, _) => run!(update_each, |light| srgb::from_linear(on, light)),
        (Curve::Pq, _) => run!(update_each, |light| pq::from_light(on, light)),
        (Curve::Hlg, _) => {
            let shares = stage.luminance[1];
            run!(update, |rgb| hlg::display_to_scene(on, rgb, shares));
            run!(update_each, |scene| hlg::from_scene(on, scene));
        }
        _ => {}
    }
}

/// The exponent of a curve that is a pure power.
fn exponent(curve: Curve) -> Option<f32> {
    match curve {
        Curve::Bt1886 => Some(Curve::BT1886_POWER),
        Curve::Power(exponent) => Some(exponent),
        Curve::Linear | Curve::Srgb | Curve::Pq | Curve::Hlg => None,
    }
}

/// The change of primaries. Each row of the matrix adds up to the gain, so it can work on green and the
/// differences from green. For grey the differences are 0, and the three results are the same to the last bit.
#[inline(always)]
pub(crate) fn mixed<L: Lanes>(on: L, [r, g, b]: Rgb<L>, gain: f32, mix: [[f32; 2]; 3]) -> Rgb<L> {
    let (red, blue, mut rgb) = (r - g, b - g, [g * gain; 3]);
    each!(i in 0..3 => { rgb[i] = on.fused(red, on.real(mix[i][0]), on.fused(blue, on.real(mix[i][1]), rgb[i])) });
    rgb
}
