//! Formulas in which channels mix. The vector forms do the same operations in the same order.

use super::Model;
use crate::{Channel, Encoding, PixelLayout};

/// The luminance weights of Rec. 709.
pub(crate) const REC_709: [f32; 3] = [0.2126, 0.7152, 0.0722];

/// The same in parts of ten thousand.
pub(crate) const REC_709_PARTS: [f32; 3] = [2126.0, 7152.0, 722.0];

/// Whether the formulas take the source's codes and divide at their end, which is both nearer and
/// faster: between normalised pixels of up to 8 bytes, from RGB bytes or from CMYK to RGB.
pub(crate) const fn mixes_codes(source: &PixelLayout, target: &PixelLayout) -> bool {
    let ([from, ..], [to, ..]) = (source.fields(), target.fields()) else {
        return false;
    };
    let (mut all_bytes, mut all_whole, mut narrow) = (true, true, true);
    let mut i = 0;
    while i < 5 {
        if i < source.fields().len() {
            let (offset, bits) = (source.fields()[i].offset(), source.fields()[i].bits());
            all_whole &= (offset | bits).is_multiple_of(8);
            all_bytes &= all_whole && bits == 8;
            narrow &= bits <= 16;
        }
        narrow &= i >= target.fields().len() || target.fields()[i].bits() <= 16;
        i += 1;
    }
    narrow
        && source.bits_per_pixel() <= 64
        && target.bits_per_pixel() <= 64
        && match (
            Model::of(source),
            from.encoding(),
            Model::of(target),
            to.encoding(),
        ) {
            (
                Model::Rgb,
                Encoding::Unorm,
                Model::Luminance | Model::Cmyk,
                Encoding::Unorm | Encoding::Snorm,
            ) => all_bytes && has_rgb(source),
            (Model::Cmyk, Encoding::Unorm, Model::Rgb, Encoding::Unorm) => has_rgb(target),
            (Model::Cmyk, Encoding::Snorm, Model::Rgb, Encoding::Unorm) => {
                all_whole && has_rgb(target)
            }
            _ => false,
        }
}

/// Whether a layout has all of red, green and blue.
pub(crate) const fn has_rgb(layout: &PixelLayout) -> bool {
    matches!(layout.fields(), [_, _, blue, ..] if matches!(blue.channel(), Channel::Blue))
}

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
pub(super) fn luminance_of_codes([r, g, b]: [f32; 3], unit: f32) -> f32 {
    let [red, green, blue] = REC_709_PARTS;
    (r * red + g * green + b * blue) / (unit * (red + green + blue))
}

/// Each ink is full at its unit.
#[inline]
pub(super) fn cmyk_to_rgb(inks: [f32; 4], units: [f32; 4]) -> [f32; 3] {
    let light = |i: usize| (units[i] - inks[i]) * (units[3] - inks[3]) / (units[i] * units[3]);
    [light(0), light(1), light(2)]
}

/// For colours from 0 to `unit`.
#[inline]
pub(super) fn rgb_to_cmyk([r, g, b]: [f32; 3], unit: f32) -> [f32; 4] {
    let brightest = r.max(g).max(b);
    let ink = |channel: f32| {
        if brightest > 0.0 {
            (brightest - channel) / brightest
        } else {
            0.0
        }
    };
    [ink(r), ink(g), ink(b), (unit - brightest) / unit]
}
