//! What a job's result must be before it is timed.

use super::call::{current, old};
use super::{Call, Job, Picture};
use crate::model::{Model, Part, distance, pixels, tolerance};
use crate::{oracle, stages};
use pixel_layout::frame::{Chroma, FrameLayout, FrameRef};
use pixel_layout::{Channel, Class, Encoding, Field, Orientation, PixelLayout};

/// A step that visits about 2000 of `count` places.
fn step(count: usize) -> usize {
    (count / 2000) | 1
}

pub fn check(job: &Job, source: &[u8], ours: &[u8], released: &[u8]) {
    let [from, to] = job.frame_layouts();
    let is_yuv = [from, to].map(|layout| layout.matrix().is_some());
    let is_sited = |layout: FrameLayout| {
        !matches!(
            layout.chroma(),
            None | Some(Chroma::Nearest | Chroma::LinearCenter)
        )
    };
    // The released commit writes all chroma centred, which makes no difference in a flat picture.
    if is_yuv[1] && (is_sited(from) || is_sited(to)) && job.picture != Picture::Flat {
        let mut flat = job.clone().sized((72, 6));
        flat.picture = Picture::Flat;
        let source = flat.source();
        let [ours, released] = [current::contender, old::contender]
            .map(|contender| flat.result(&mut contender(&flat), &source));
        return check_near(&flat, &ours, &released);
    }

    let is_plain = job.stages.is_empty() && !job.normalizes;
    let is_upright = job.orientation == Orientation::Identity;
    let packed = job.layouts.each_ref().map(|text| text.parse().ok());
    let mixes = |layout: PixelLayout| {
        layout.field(Channel::Luminance).is_some()
            && packed[0].is_none_or(|from: PixelLayout| oracle::mixes(&from, &layout))
    };
    let has_one_coding = (from.matrix(), from.range()) == (to.matrix(), to.range());
    if is_plain && has_one_coding && !packed[1].is_some_and(mixes) {
        return assert!(ours == released, "{}: not the released bytes", job.name);
    }
    match packed {
        [Some(from), Some(to)] if is_upright && job.gap == 0 && from.class() == Class::Color => {
            return check_stages(job, [from, to], source, ours);
        }
        [None, Some(rgb)] if is_plain && is_upright && is_yuv[0] && !mixes(rgb) => {
            check_decoding(job, rgb, source, ours)
        }
        [Some(rgb), None] if is_plain && is_upright && is_yuv[1] => {
            check_encoding(job, rgb, source, ours)
        }
        _ => {}
    }
    check_near(job, ours, released);
}

fn check_stages(job: &Job, [from, to]: [PixelLayout; 2], source: &[u8], ours: &[u8]) {
    assert!(job.call != Call::InPlace && !job.normalizes);
    let pairs = (source.chunks(oracle::size(&from))).zip(ours.chunks(oracle::size(&to)));
    for (source, got) in pairs.step_by(step(ours.len() / oracle::size(&to))) {
        assert!(
            stages::is_near(&job.stages, oracle::rgba(&from, source), &to, got),
            "{}: {source:02x?} gave {got:02x?}",
            job.name
        );
    }
}

const RGB: [Channel; 3] = [Channel::Red, Channel::Green, Channel::Blue];

/// The fields of red, green and blue, if the model can read them.
fn unsigned_fields(rgb: PixelLayout) -> Option<[Field; 3]> {
    let [red, green, blue] = RGB.map(|channel| rgb.field(channel));
    Some([red?, green?, blue?]).filter(|fields| fields[0].encoding() == Encoding::Unorm)
}

fn code_at(job: &Job, rgb: PixelLayout, field: Field, bytes: &[u8], (x, y): (u32, u32)) -> u32 {
    let start = (y * job.size.0 + x) as usize * oracle::size(&rgb);
    oracle::code(&rgb, field, &bytes[start..][..oracle::size(&rgb)])
}

fn some_pixels(job: &Job) -> impl Iterator<Item = (u32, u32)> {
    pixels(job.size).step_by(step((job.size.0 * job.size.1) as usize))
}

fn check_decoding(job: &Job, rgb: PixelLayout, source: &[u8], ours: &[u8]) {
    let model = Model::new(job.frame_layouts()[0], job.size);
    for (channel, field) in unsigned_fields(rgb).into_iter().flatten().enumerate() {
        for pixel in some_pixels(job) {
            let [u, v] = [1, 2].map(|channel| model.chroma(source, channel, pixel));
            let (luma, bits) = (model.code(source, 0, pixel).into(), field.bits());
            let exact = model.coding.decode([luma, u, v], bits)[channel];
            let error = distance(code_at(job, rgb, field, ours, pixel), exact, bits);
            assert!(error <= tolerance(bits), "{}: off by {error}", job.name);
        }
    }
}

fn check_encoding(job: &Job, rgb: PixelLayout, source: &[u8], ours: &[u8]) {
    let Some(fields) = unsigned_fields(rgb) else {
        return;
    };
    let model = Model::new(job.frame_layouts()[1], job.size);
    let whole = Part::all(job.size);
    let units = fields.map(|field| (1_i128 << field.bits()) - 1);
    let (unit, bits) = (units.iter().product::<i128>(), model.coding.bits);
    for (pixel, channel) in some_pixels(job).flat_map(|pixel| [0, 1, 2].map(|i| (pixel, i))) {
        let weights = model.resampling_of_rgb(channel, whole).weights(pixel);
        let total: i128 = weights.iter().map(|&(_, weight)| weight).sum();
        let sums = [0, 1, 2].map(|i| {
            let code = |pixel| i128::from(code_at(job, rgb, fields[i], source, pixel));
            let sum: i128 = weights.iter().map(|&(at, weight)| weight * code(at)).sum();
            sum * unit / units[i]
        });
        let exact = model.coding.encode(channel, sums, unit * total);
        let error = distance(model.code(ours, channel, pixel), exact, bits);
        assert!(
            error <= tolerance(bits) || model.bits(channel).is_none(),
            "{}: off by {error}",
            job.name
        );
    }
}

/// A field of a result, and its bytes in two results.
type Sample<'a> = (PixelLayout, Field, [&'a [u8]; 2]);

/// Some samples from each plane of two results.
pub fn samples<'a>(job: &Job, results: [&'a [u8]; 2]) -> Vec<Sample<'a>> {
    let (layout, size) = (job.frame_layouts()[1], job.buffer_sizes()[1]);
    let frame = FrameRef::from_bytes(results[0], layout, size).unwrap();
    let (mut samples, mut start) = (Vec::new(), 0);
    for index in 0..layout.plane_count() {
        let plane = frame.plane(index).unwrap();
        let (texel, extent) = (plane.layout(), plane.extent());
        let (count, bytes) = (extent.width() * extent.height(), oracle::size(&texel));
        for place in (0..count as usize).step_by(step(count as usize)) {
            let pixels = results.map(|result| &result[start + place * bytes..][..bytes]);
            samples.extend(texel.fields().iter().map(|&field| (texel, field, pixels)));
        }
        start += count as usize * bytes;
    }
    samples
}

/// Each version is within a step of the exact result, so they are within two of each other.
fn check_near(job: &Job, ours: &[u8], released: &[u8]) {
    for (texel, field, pixels) in samples(job, [ours, released]) {
        let codes = pixels.map(|pixel| oracle::code(&texel, field, pixel));
        let is_near = codes[0].abs_diff(codes[1]) <= 2
            || field.encoding() != Encoding::Unorm && {
                let values = pixels.map(|pixel| oracle::value(&texel, field, pixel).to_f64());
                // Two steps of 16 bits, magnified by a tensor's scale.
                (values[0] - values[1]).abs() < 2e-4
            };
        assert!(is_near, "{}: ours and released are {codes:?}", job.name);
    }
}
