//! Holds our outcomes to Chromium's: errors and untouched bytes equal, values within one step.

use crate::browser;
use crate::case::{Call, Case, Outcome, Source};
use crate::departures;
use crate::formats::{Pair, Triple};
use crate::ours::{self, Route};
use pixel_layout::gl::*;
use pixel_layout::{Channel, Class, Encoding, PixelLayout, Profile};
use std::collections::BTreeMap;

/// Runs the cases on both sides, which must agree but for the listed departures. Each of `errors`
/// must be seen, so that a test cannot pass by failing everywhere. Gives Chromium's outcomes.
pub fn check(version: Profile, cases: &[Case], errors: &[u32]) -> Vec<Outcome> {
    let outcomes = browser::run(version, cases);
    let (mut agreed, mut excused, mut faults) = (BTreeMap::new(), BTreeMap::new(), Vec::new());
    for (case, theirs) in cases.iter().zip(&outcomes) {
        let has_array = matches!(
            case.call,
            Call::Upload {
                source: Source::Array(_),
                ..
            }
        );
        let direct = ours::run(version, case, Route::Direct);
        let by_driver = (has_array && direct.error == NO_ERROR)
            .then(|| ours::run(version, case, Route::Driver));
        for ours in [direct].into_iter().chain(by_driver) {
            let Some(difference) = difference(case, &ours, theirs) else {
                *agreed.entry(ours.error).or_insert(0) += 1;
                continue;
            };
            match departures::find(version, case, &ours, theirs) {
                Some(name) => *excused.entry(name).or_insert(0) += 1,
                None => faults.push(format!("{difference}: {}", summary(case))),
            }
        }
    }
    println!("{version}: agreed, by error code: {agreed:?}; departures: {excused:?}");
    assert!(
        faults.is_empty(),
        "{} differences in {version}:\n{}",
        faults.len(),
        faults[..faults.len().min(20)].join("\n")
    );
    assert!(
        errors.iter().all(|error| agreed.contains_key(error)),
        "{errors:?} were not all seen"
    );
    outcomes
}

/// The case with its tokens in hex, and without its pixels.
fn summary(case: &Case) -> String {
    let mut case = case.clone();
    for level in case.frame.iter_mut().chain(&mut case.texture) {
        level.bytes.clear();
    }
    let mut len = 0;
    if let Call::Upload {
        source: Source::Array(bytes) | Source::Buffer(bytes, _) | Source::Picture { bytes, .. },
        ..
    } = &mut case.call
    {
        len = std::mem::take(bytes).len();
    }
    format!("{case:X?}, from {len} bytes")
}

fn difference(case: &Case, ours: &Outcome, theirs: &Outcome) -> Option<String> {
    if (ours.error, ours.bytes.len()) != (theirs.error, theirs.bytes.len()) {
        return Some(format!(
            "our error is {:#X}, Chromium's {:#X}",
            ours.error, theirs.error
        ));
    }
    match &case.call {
        _ if ours.bytes == theirs.bytes => None,
        Call::Store(..) => Some(format!(
            "{:?}, but in Chromium {:?}",
            ours.bytes, theirs.bytes
        )),
        Call::Read { pair, .. } => bytes_differ(case, *pair, &ours.bytes, &theirs.bytes),
        Call::Upload {
            triple,
            offsets,
            size,
            ..
        } => texels_differ(case, *triple, offsets, size, ours, theirs),
        Call::Copy {
            triple,
            offsets,
            rectangle,
        } => texels_differ(case, *triple, offsets, &rectangle[2..], ours, theirs),
    }
}

/// Only a read that widens fields to bytes may round: every other pair holds its buffer exactly.
fn bytes_differ(case: &Case, pair: Pair, ours: &[u8], theirs: &[u8]) -> Option<String> {
    let frame = case.frame.as_ref().unwrap().triple.pair;
    let may_round = pair.1 == UNSIGNED_BYTE && frame.1 != UNSIGNED_BYTE;
    let at = (0..ours.len()).find(|&at| {
        ours[at].abs_diff(theirs[at]) > u8::from(may_round && is_read_into(case, at))
    })?;
    Some(format!(
        "byte {at} is {:#X}, but in Chromium {:#X}",
        ours[at], theirs[at]
    ))
}

/// Whether a byte belongs to a pixel that lies in the frame, by the formula of ES 3.0, section 4.3.2.
fn is_read_into(case: &Case, at: usize) -> bool {
    let (
        Call::Read {
            rectangle: [x, y, width, height],
            pair,
            offset,
            ..
        },
        Some(frame),
    ) = (&case.call, &case.frame)
    else {
        return false;
    };
    let or = |pname, default| {
        Some(case.mode(pname))
            .filter(|&value| value != 0)
            .unwrap_or(default)
    };
    let (size, alignment) = (pair.pixel_len() as i32, or(PACK_ALIGNMENT, 4));
    let stride = (or(PACK_ROW_LENGTH, *width) * size + alignment - 1) / alignment * alignment;
    let at = at as i32 - offset.unwrap_or(0) as i32;
    let (column, row) = (
        at % stride / size - case.mode(PACK_SKIP_PIXELS),
        at / stride - case.mode(PACK_SKIP_ROWS),
    );
    let inside = |place: i32, len: i32| (0..len).contains(&place);
    at >= 0
        && inside(column, *width)
        && inside(row, *height)
        && inside(x + column, frame.size[0])
        && inside(y + row, frame.size[1])
}

/// The distance between a field's values near `value`. `largest` is that of the texel's colours.
fn step(layout: &PixelLayout, channel: usize, value: f64, largest: f64) -> f64 {
    let wanted = [Channel::Red, Channel::Green, Channel::Blue, Channel::Alpha][channel];
    let grey = [Channel::Luminance, Channel::Depth]
        .into_iter()
        .filter(|_| channel < 3);
    let Some(field) = [wanted]
        .into_iter()
        .chain(grey)
        .find_map(|channel| layout.field(channel))
    else {
        return 0.0;
    };
    let power = |value: f64| value.abs().log2().floor().max(-14.0).exp2();
    // A shader returns an `f32`, after one or two roundings.
    let codes = f64::from(field.bits().min(22)).exp2();
    match (field.encoding(), field.bits()) {
        (Encoding::Unorm, _) => 1.0 / (codes - 1.0),
        (Encoding::Snorm, _) => 1.0 / (codes / 2.0 - 1.0),
        (Encoding::Float, 16) => power(value) / 1024.0,
        (Encoding::Float, _) => power(value) / codes,
        (Encoding::UnsignedFloat, _) => power(value) * 32.0 / codes,
        (Encoding::SharedExponent, _) => power(largest) * 2.0 / codes,
        _ => 1.0,
    }
}

fn values(bytes: &[u8], layout: &PixelLayout) -> Vec<f64> {
    let words = bytemuck::pod_collect_to_vec::<u8, u32>(bytes).into_iter();
    words
        .map(
            |word| match (layout.class(), layout.fields()[0].encoding()) {
                (Class::IntegerColor, Encoding::Sint) => word.cast_signed().into(),
                (Class::IntegerColor, _) => word.into(),
                _ => f32::from_bits(word).into(),
            },
        )
        .collect()
}

/// Takes back the curve that sampling applied (ES 3.0, section 3.8.16).
fn to_srgb(linear: f64) -> f64 {
    if linear < 0.003_130_8 {
        12.92 * linear
    } else {
        1.055 * linear.powf(1.0 / 2.4) - 0.055
    }
}

fn texels_differ(
    case: &Case,
    triple: Triple,
    offsets: &Option<Vec<i32>>,
    size: &[i32],
    ours: &Outcome,
    theirs: &Outcome,
) -> Option<String> {
    let (texture, whole) = match &case.texture {
        Some(level) if offsets.is_some() || ours.error != NO_ERROR => {
            (level.triple, &level.size[..])
        }
        _ => (triple, size),
    };
    let (stored, axis) = (texture.stored(), |list: &[i32], axis, missing| {
        list.get(axis).copied().unwrap_or(missing)
    });
    let premultiplies = case.mode(UNPACK_PREMULTIPLY_ALPHA_WEBGL) != 0;
    let converts = ours.error == NO_ERROR
        && match &case.call {
            Call::Upload {
                source: Source::Null,
                ..
            } => false,
            Call::Upload {
                source: Source::Array(_) | Source::Buffer(..),
                ..
            } => premultiplies || triple.pair != stored,
            _ => true,
        };
    let is_written = |texel: i32| {
        let place = [
            texel % whole[0],
            texel / whole[0] % whole[1],
            texel / whole[0] / whole[1],
        ];
        let corner = offsets.as_deref().unwrap_or_default();
        (0..3).all(|i| (0..axis(size, i, 1)).contains(&(place[i] - axis(corner, i, 0))))
    };
    let layout = stored.layout();
    let [ours, theirs] = [ours, theirs].map(|outcome| values(&outcome.bytes, &layout));
    (0..ours.len()).find_map(|at| {
        let (texel, channel, our) = (at / 4, at % 4, ours[at]);
        let their = if texture.is_srgb() && channel < 3 {
            to_srgb(theirs[at])
        } else {
            theirs[at]
        };
        let largest = ours[4 * texel..][..3]
            .iter()
            .fold(0.0, |a: f64, &b| a.max(b));
        let step = step(&layout, channel, our.abs().max(their.abs()), largest);
        // Less than half a step apart is the same code, seen through the sampler's own rounding.
        let slack = if converts && is_written(texel as i32) {
            1.49 * step.max(departures::least_step(case, largest))
        } else {
            0.49 * step
        };
        ((our - their).abs() > slack || their.is_nan()).then(|| {
            format!("channel {channel} of texel {texel} is {our}, but in Chromium {their}")
        })
    })
}
