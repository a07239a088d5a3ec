//! What reading and drawing give where no stage acts, by the specification's formulas.

use crate::arguments::{Corner, Raster};
use crate::context::Context;
use crate::pixel_calls::{Kind, PixelCall};
use pixel_layout::{Class, Encoding, PixelLayout, gl};
use pixel_layout_fuzz::memory::{Placement, positions, sizes};
use pixel_layout_fuzz::{check_pixel, oracle};

/// Exact arithmetic is too slow for every pixel.
pub const CHECKED_PIXELS: usize = 24;

/// Whether OpenGL's clamps and its luminance rules play no part.
pub fn is_plain(source: &PixelLayout, target: &PixelLayout) -> bool {
    let is_unorm = |layout: &PixelLayout| layout.fields()[0].encoding() == Encoding::Unorm;
    [source, target].map(PixelLayout::class) == [Class::Color; 2]
        && is_unorm(source)
        && is_unorm(target)
        && !oracle::mixes(source, target)
}

/// The value of a parameter, or 0 if the profile lacks it.
pub fn parameter(state: &gl::PixelState, name: u32) -> f64 {
    let mut value = [0.0];
    let _ = state.get_double_v(name, &mut value);
    value[0]
}

/// The pixel of a zoomed row or column that covers the centre of `target`.
fn covering(origin: f64, zoom: f64, len: u32, target: u32) -> Option<u32> {
    (0..len).find(|&n| {
        let [a, b] = [n, n + 1].map(|edge| origin + zoom * f64::from(edge));
        (a.min(b)..a.max(b)).contains(&(f64::from(target) + 0.5))
    })
}

/// Checks a call that succeeded. Each pair holds what was there before it, and after.
pub fn check(call: &PixelCall, image: &Placement, contexts: [&Context; 2], data: [&[u8]; 2]) {
    let [Some(before), Some(after)] = contexts.map(|context| context.surfaces[0].as_ref()) else {
        return;
    };
    // One size of an empty image may be in the billions.
    if image.extent.is_empty() {
        return;
    }
    let get = |name| parameter(&contexts[0].state, name);
    let (client, buffer) = (image.pixel_layout(), before.image.pixel_layout());
    match call.kind {
        Kind::Read(Corner([left, bottom, ..])) if is_plain(&buffer, &client) => {
            for [x, y, ..] in positions(sizes(image.extent)).take(CHECKED_PIXELS) {
                let inverted = get(gl::PACK_INVERT_MESA) != 0.0;
                let row = if inverted {
                    image.extent.height() - 1 - y
                } else {
                    y
                };
                let [old, got] = data.map(|data| image.get(data, [x, row, 0, 0]));
                let place = [(left, x), (bottom, y)].map(|(a, b)| i64::from(a) + i64::from(b));
                match before.pixel(place) {
                    Some(pixel) => check_pixel(&buffer, &client, [&pixel, &old, &got]),
                    None => assert_eq!(got, old),
                }
            }
        }
        Kind::Draw(Raster([left, bottom])) if is_plain(&client, &buffer) => {
            let [zoom_x, zoom_y] = [gl::ZOOM_X, gl::ZOOM_Y].map(get);
            let is_exact = |value: &f64| value.abs() < 1e6 && (value * 16.0).fract() == 0.0;
            if ![left, bottom, zoom_x, zoom_y].iter().all(is_exact) || before.image.overlaps() {
                return;
            }
            for [x, y, ..] in positions(sizes(before.image.extent)).take(CHECKED_PIXELS) {
                let place = [x, y].map(i64::from);
                let [old, got] = [before, after].map(|surface| surface.pixel(place).unwrap());
                let column = covering(left, zoom_x, image.extent.width(), x);
                match column.zip(covering(bottom, zoom_y, image.extent.height(), y)) {
                    Some((x, y)) => {
                        let pixel = image.get(data[0], [x, y, 0, 0]);
                        check_pixel(&client, &buffer, [&pixel, &old, &got]);
                    }
                    None => assert_eq!(got, old),
                }
            }
        }
        _ => {}
    }
}
