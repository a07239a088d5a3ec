//! The colours of a tight frame by the formulas, for YUV and for planes of whole pixels.

use crate::oracle;
use crate::yuv_model::{Model, Part, distance, pixels, source_of};
use pixel_layout::frame::Frame;
use pixel_layout::{Channel, Encoding, Orientation};

/// Red, green, blue and alpha.
pub type Rgba = [f64; 4];

pub const CHANNELS: [Channel; 4] = [Channel::Red, Channel::Green, Channel::Blue, Channel::Alpha];

/// The colour of each pixel. Luminance and inks must lie in the first plane.
pub fn colors(frame: &Frame) -> Vec<Rgba> {
    if frame.layout().matrix().is_some() {
        return colors_of_yuv(frame);
    }
    let (view, mut colors) = (frame.view(), Vec::new());
    let first = view.plane(0).unwrap();
    let bytes = first.as_bytes().chunks(oracle::size(&first.layout()));
    colors.extend(bytes.map(|pixel| oracle::rgba(&first.layout(), pixel)));
    for index in 1..frame.layout().plane_count() {
        let plane = view.plane(index).unwrap();
        let layout = plane.layout();
        for (color, pixel) in colors
            .iter_mut()
            .zip(plane.as_bytes().chunks(oracle::size(&layout)))
        {
            for (value, channel) in color.iter_mut().zip(CHANNELS) {
                if let Some(field) = layout.field(channel) {
                    *value = oracle::value(&layout, field, pixel).to_f64();
                }
            }
        }
    }
    colors
}

fn colors_of_yuv(frame: &Frame) -> Vec<Rgba> {
    let (model, bytes) = (Model::new(frame.layout(), frame.size()), frame.as_bytes());
    let color = |pixel| {
        let [luma, alpha] = [0, 3].map(|channel| model.code(bytes, channel, pixel));
        let [u, v] = [1, 2].map(|channel| model.chroma(bytes, channel, pixel));
        // A code of one bit is the value itself.
        let rgb = model.coding.decode([luma.into(), u, v], 1);
        let [r, g, b] = rgb.map(|(value, unit)| (value as f64 / unit as f64).clamp(0.0, 1.0));
        [
            r,
            g,
            b,
            f64::from(alpha) / largest(model.bits(3).unwrap_or(1)),
        ]
    };
    pixels(frame.size()).map(color).collect()
}

fn largest(bits: u32) -> f64 {
    f64::from((1 << bits) - 1)
}

/// The pixels of a picture of `size`, turned.
pub fn turned<T: Copy>(picture: &[T], size: (u32, u32), orientation: Orientation) -> Vec<T> {
    let new_size = orientation.size_after(size);
    let sources = pixels(new_size).map(|pixel| source_of(orientation, pixel, new_size));
    sources
        .map(|(x, y)| picture[(y * size.0 + x) as usize])
        .collect()
}

/// How many steps the worst sample of `frame` is from what `colors` give.
pub fn worst_error(frame: &Frame, colors: &[Rgba]) -> f64 {
    assert_eq!(colors.len(), pixels(frame.size()).count());
    match frame.layout().matrix() {
        Some(_) => worst_error_of_yuv(frame, colors),
        None => worst_error_of_pixels(frame, colors, |_| 0.0),
    }
}

/// [`worst_error`] for fields that had `offset` steps added at each pixel.
pub fn worst_error_of_pixels(frame: &Frame, colors: &[Rgba], offset: fn((u32, u32)) -> f64) -> f64 {
    let (view, mut worst) = (frame.view(), 0.0_f64);
    for index in 0..frame.layout().plane_count() {
        let plane = view.plane(index).unwrap();
        let layout = plane.layout();
        for (i, (at, pixel)) in pixels(frame.size())
            .zip(plane.as_bytes().chunks(oracle::size(&layout)))
            .enumerate()
        {
            for &field in layout.fields() {
                let value = oracle::from_rgba(colors[i], field.channel()).clamp(0.0, 1.0);
                assert!(field.encoding() == Encoding::Unorm && !value.is_nan());
                let exact = value * largest(field.bits()) + offset(at);
                worst = worst.max((f64::from(oracle::code(&layout, field, pixel)) - exact).abs());
            }
        }
    }
    worst
}

fn worst_error_of_yuv(frame: &Frame, colors: &[Rgba]) -> f64 {
    /// The model takes whole numbers, so colours are counted in these parts.
    const UNIT: i64 = 1 << 32;
    let in_parts = |value: f64| (value.clamp(0.0, 1.0) * UNIT as f64) as i64;
    let colors = Vec::from_iter(colors.iter().map(|color| color.map(in_parts)));
    let (model, mut worst) = (Model::new(frame.layout(), frame.size()), 0.0_f64);
    for (channel, bits) in model.channels() {
        let resampling = model.resampling_of_rgb(channel, Part::all(frame.size()));
        resampling.for_each_sample(|pixel, weights| {
            let (mut sums, mut unit) = ([0; 4], 0);
            for &((x, y), weight) in weights {
                let color = colors[(y * model.size.0 + x) as usize];
                (0..4).for_each(|i| sums[i] += weight * i128::from(color[i]));
                unit += weight * i128::from(UNIT);
            }
            let exact = match sums {
                [.., alpha] if channel == 3 => (alpha * ((1 << bits) - 1), unit),
                [r, g, b, _] => model.coding.encode(channel, [r, g, b], unit),
            };
            worst = worst.max(distance(
                model.code(frame.as_bytes(), channel, pixel),
                exact,
                bits,
            ));
        });
    }
    worst
}
