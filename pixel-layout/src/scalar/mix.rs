//! Formulas in which channels mix. The vector forms do the same operations in the same order.

use super::normalized::clamp_unit;

/// The luminance weights of Rec. 709.
pub(crate) const REC_709: [f32; 3] = [0.2126, 0.7152, 0.0722];

#[inline]
pub(super) fn luminance([r, g, b]: [f32; 3]) -> f32 {
    // In this form a grey keeps its value, but infinities cancel.
    let from_green = g + ((r - g) * REC_709[0] + (b - g) * REC_709[2]);
    if from_green.is_finite() {
        from_green
    } else {
        r * REC_709[0] + g * REC_709[1] + b * REC_709[2]
    }
}

#[inline]
pub(super) fn cmyk_to_rgb([c, m, y, k]: [f32; 4]) -> [f32; 3] {
    [
        (1.0 - c) * (1.0 - k),
        (1.0 - m) * (1.0 - k),
        (1.0 - y) * (1.0 - k),
    ]
}

/// Ink has no meaning outside [0, 1], so the colour is clamped first.
#[inline]
pub(super) fn rgb_to_cmyk([r, g, b]: [f32; 3]) -> [f32; 4] {
    let [r, g, b] = [clamp_unit(r), clamp_unit(g), clamp_unit(b)];
    let brightest = r.max(g).max(b);
    let ink = |channel: f32| {
        if brightest > 0.0 {
            (brightest - channel) / brightest
        } else {
            0.0
        }
    };
    [ink(r), ink(g), ink(b), 1.0 - brightest]
}
