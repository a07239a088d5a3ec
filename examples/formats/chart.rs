//! The test chart: smooth gradients, which show every lost bit as a band.

use pixel_layout::{Image, PixelFormat, formats::Rgba16};

type Rgb = [f32; 3];

const HORIZON: f32 = 0.66;
const SUN: (f32, f32) = (1.32, 0.44);
const STRIP_HEIGHT: u32 = 14;

/// A sunset with three balls, above ramps of hue, grey and alpha.
pub fn draw((width, height): (u32, u32)) -> Image<Rgba16> {
    let scene_height = height - 3 * STRIP_HEIGHT;
    Image::from_fn((width, height), |x, y| {
        let ramp = x as f32 / (width - 1) as f32;
        let ([r, g, b], alpha) = match y.checked_sub(scene_height).map(|y| y / STRIP_HEIGHT) {
            None => (antialiased_scene(x, y, scene_height), 1.0),
            Some(0) => (hue(ramp), 1.0),
            Some(1) => ([ramp; 3], 1.0),
            Some(_) => ([0.1, 0.55, 1.0], 1.0 - ramp),
        };
        Rgba16::pack([r, g, b, alpha])
    })
}

fn antialiased_scene(x: u32, y: u32, height: u32) -> Rgb {
    let mut mean = [0.0; 3];
    for i in 0..16 {
        let at = |pixel: u32, step: u32| (pixel as f32 + step as f32 / 4.0) / height as f32;
        mean = mix(
            mean,
            scene(at(x, i % 4), at(y, i / 4)),
            1.0 / (i + 1) as f32,
        );
    }
    mean
}

/// `x` and `y` are in heights of the scene.
fn scene(x: f32, y: f32) -> Rgb {
    let balls = [
        (0.93, 0.83, 0.12, [0.10, 0.45, 1.0]),
        (0.62, 0.76, 0.17, [0.15, 0.85, 0.35]),
        (0.30, 0.66, 0.24, [1.0, 0.16, 0.18]),
    ];
    for (centre_x, centre_y, radius, color) in balls {
        let (u, v) = ((x - centre_x) / radius, (y - centre_y) / radius);
        if u.hypot(v) < 1.0 {
            let light = (0.45 * u - 0.55 * v + 0.70 * (1.0 - u * u - v * v).sqrt()).max(0.0);
            let lit = color.map(|channel| channel * (0.14 + 0.86 * light));
            return mix(lit, [1.0; 3], 0.85 * light.powi(40));
        }
    }
    if y < HORIZON {
        return sky(x, y);
    }
    let distance = (y - HORIZON) / (1.0 - HORIZON);
    let water = mix([0.62, 0.30, 0.38], [0.04, 0.09, 0.30], distance.sqrt());
    let ripple = 1.0 + 0.35 * (22.0 / (distance + 0.45)).sin();
    let from_glitter = (x - SUN.0) / ((0.09 + 0.12 * distance) * ripple);
    let glitter = (1.0 - 0.6 * distance) * (-from_glitter * from_glitter).exp();
    mix(water, [1.0, 0.76, 0.36], glitter)
}

fn sky(x: f32, y: f32) -> Rgb {
    let height = y / HORIZON;
    let upper = mix([0.05, 0.12, 0.42], [0.62, 0.27, 0.60], height * 1.6);
    let sky = mix(upper, [1.0, 0.55, 0.25], (height - 0.5) * 2.0);
    match (x - SUN.0).hypot(y - SUN.1) - 0.085 {
        ..0.0 => [1.0, 0.98, 0.88],
        from_sun => mix(sky, [1.0, 0.87, 0.50], 0.9 * (-5.0 * from_sun).exp()),
    }
}

fn hue(turns: f32) -> Rgb {
    [0.0, 4.0, 2.0].map(|phase| (((turns * 6.0 + phase) % 6.0 - 3.0).abs() - 1.0).clamp(0.0, 1.0))
}

fn mix(from: Rgb, to: Rgb, share: f32) -> Rgb {
    [0, 1, 2].map(|i| from[i] + (to[i] - from[i]) * share.clamp(0.0, 1.0))
}
