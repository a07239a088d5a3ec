//! Between the colour models.

use super::{Settings, planes, update_all};
use crate::kernel::Call;
use crate::kernel::instructions::clamp_unit;
use crate::scalar::Step;
use crate::scalar::mix::Weights;
use fearless_simd::prelude::*;

#[inline(always)]
pub(super) fn luminance<S: Simd>(simd: S, &(step, _): &Settings, call: Call<'_>) {
    match step {
        Step::Sum(Weights { parts, whole }) => update_all(
            simd,
            planes(call),
            #[inline(always)]
            |[r, g, b]| [(r * parts[0] + g * parts[1] + b * parts[2]) / whole],
        ),
        Step::Mean(shares) => update_all(
            simd,
            planes(call),
            #[inline(always)]
            |[r, g, b]| {
                let from_green = g + ((r - g) * shares[0] + (b - g) * shares[2]);
                let is_finite = from_green.is_finite();
                if is_finite.all_true() {
                    return [from_green];
                }
                [is_finite.select(from_green, r * shares[0] + g * shares[1] + b * shares[2])]
            },
        ),
        _ => debug_assert!(false, "{step:?} gives no luminance"),
    }
}

#[inline(always)]
pub(super) fn from_inks<S: Simd>(simd: S, &(step, _): &Settings, call: Call<'_>) {
    let Step::FromInks { unit } = step else {
        return;
    };
    let ([c, m, y, _, k], unit) = (planes(call), S::f32s::splat(simd, unit));
    update_all(
        simd,
        [c, m, y, k],
        #[inline(always)]
        |[c, m, y, k]| {
            let (under_black, whole) = (unit - k, unit * unit);
            [
                (unit - c) * under_black / whole,
                (unit - m) * under_black / whole,
                (unit - y) * under_black / whole,
            ]
        },
    );
}

#[inline(always)]
pub(super) fn to_inks<S: Simd>(simd: S, &(step, _): &Settings, call: Call<'_>) {
    let Step::ToInks { unit, tie_breaker } = step else {
        return;
    };
    let ([r, g, b, _, k], zero) = (planes(call), S::f32s::splat(simd, 0.0));
    update_all(
        simd,
        [r, g, b, k],
        #[inline(always)]
        |[mut r, mut g, mut b, _]| {
            if unit == 1.0 {
                (r, g, b) = (
                    clamp_unit(simd, r),
                    clamp_unit(simd, g),
                    clamp_unit(simd, b),
                );
            }
            let brightest = r.max(g).max(b);
            let ink = inlined!(|channel: S::f32s| brightest
                .simd_gt(zero)
                .select((brightest - channel) / brightest * tie_breaker, zero));
            [ink(r), ink(g), ink(b), (zero + unit - brightest) / unit]
        },
    );
}
