//! Formulas in which channels mix. The vector forms round at the same places.

use super::normalized::clamp_unit;
use super::{Model, widest_field};
use crate::{Channel, Encoding, PixelLayout};

/// The luminance weights of Rec. 709.
pub(crate) const REC_709: [f32; 3] = [0.2126, 0.7152, 0.0722];

/// The same in parts of ten thousand.
pub(crate) const REC_709_PARTS: [f32; 3] = [2126.0, 7152.0, 722.0];

/// More than the error of multiplying by a reciprocal, so that an ink half-way between two codes
/// rounds up. At up to 12 bits it is less than any other ink's distance from there.
pub(crate) const TIE_BREAKER: f32 = 2.0 * f32::EPSILON;

/// Whether the formulas take the source's codes and not their values, which saves most of the
/// divisions. They do between pixels of up to 8 bytes: from RGB bytes, and from normalised CMYK to RGB.
pub(crate) const fn mixes_codes(source: &PixelLayout, target: &PixelLayout) -> bool {
    use Encoding::{Float, Snorm, Unorm};
    let (from, to) = (source.fields()[0].encoding(), target.fields()[0].encoding());
    let (source_bits, target_bits) = (field_bits(source), field_bits(target));
    let is_narrow =
        widest_field(target) <= 16 && (target_bits != 0 || target.bits_per_pixel() <= 32);
    let suits = match (Model::of(source), from, Model::of(target), to) {
        (Model::Rgb, Unorm, Model::Luminance, Unorm | Snorm | Float) => {
            is_narrow || target_bits == 32
        }
        (Model::Rgb, Unorm, Model::Cmyk, Unorm | Snorm) => is_narrow && widest_field(target) <= 12,
        (Model::Cmyk, Unorm, Model::Rgb, Unorm) => is_narrow,
        (Model::Cmyk, Snorm, Model::Rgb, Unorm) => is_narrow && source_bits != 0,
        _ => false,
    };
    let has_colors = match Model::of(source) {
        Model::Cmyk => has_rgb(target) && widest_field(source) <= 16,
        _ => has_rgb(source) && source_bits == 8,
    };
    suits && has_colors && source.bits_per_pixel() <= 64 && target.bits_per_pixel() <= 64
}

/// The width of the fields if all are the same whole bytes, else 0.
const fn field_bits(layout: &PixelLayout) -> u32 {
    let (mut rest, bits) = (layout.fields(), layout.fields()[0].bits());
    while let [field, others @ ..] = rest {
        if field.bits() != bits || !(field.offset() | bits).is_multiple_of(8) {
            return 0;
        }
        rest = others;
    }
    bits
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

#[inline]
pub(super) fn cmyk_to_rgb(inks: [f32; 4]) -> [f32; 3] {
    under_black([1.0 - inks[0], 1.0 - inks[1], 1.0 - inks[2], 1.0 - inks[3]])
}

/// From each ink's code and unit.
#[inline]
pub(super) fn cmyk_codes_to_rgb([c, m, y, k]: [(f32, f32); 4]) -> [f32; 3] {
    under_black([complement(c), complement(m), complement(y), complement(k)])
}

/// From the light that each ink lets through.
#[inline]
fn under_black([r, g, b, all]: [f32; 4]) -> [f32; 3] {
    [r * all, g * all, b * all]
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

#[inline]
pub(super) fn rgb_codes_to_cmyk([r, g, b]: [f32; 3], unit: f32) -> [f32; 4] {
    let brightest = r.max(g).max(b);
    let share = 1.0 / brightest.max(f32::MIN_POSITIVE);
    let whole = less_product(TIE_BREAKER, -brightest, share);
    let ink = |channel: f32| less_product(whole, channel, share);
    [ink(r), ink(g), ink(b), complement((brightest, unit))]
}

/// `1 − code / unit`.
#[inline]
fn complement((code, unit): (f32, f32)) -> f32 {
    less_product(1.0, code, 1.0 / unit)
}

/// `whole − code × factor`, rounded once: for these magnitudes it is exact in `f64`.
#[inline]
fn less_product(whole: f32, code: f32, factor: f32) -> f32 {
    // Widening two `f32` for a product would take an s390x instruction that qemu 7 gets wrong.
    (f64::from(whole) - f64::from(code as i32) * f64::from(factor)) as f32
}
