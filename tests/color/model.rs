//! The colour stage in `f64`, written as its specifications write it. It shares no code with the library.

use pixel_layout::color::{ColorSpace, Curve, Primaries};

pub type Rgb = [f64; 3];
type Matrix = [Rgb; 3];

const M1: f64 = 2610.0 / 16384.0;
const M2: f64 = 2523.0 / 4096.0 * 128.0;
const C1: f64 = 3424.0 / 4096.0;
const C2: f64 = 2413.0 / 4096.0 * 32.0;
const C3: f64 = 2392.0 / 4096.0 * 32.0;

fn pq_to_nits(value: f64) -> f64 {
    let p = value.max(0.0).powf(1.0 / M2);
    10_000.0 * ((p - C1).max(0.0) / (C2 - C3 * p)).powf(1.0 / M1)
}

fn nits_to_pq(nits: f64) -> f64 {
    let p = (nits / 10_000.0).powf(M1);
    ((C1 + C2 * p) / (1.0 + C3 * p)).powf(M2)
}

/// HLG's a, b and c.
fn hlg_constants() -> Rgb {
    let a = 0.178_832_77_f64;
    [a, 1.0 - 4.0 * a, 0.5 - a * (4.0 * a).ln()]
}

fn dot(a: Rgb, b: Rgb) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn times(matrix: Matrix, vector: Rgb) -> Rgb {
    matrix.map(|row| dot(row, vector))
}

/// The vector that `matrix` takes to `result`, by Cramer's rule.
fn solve(matrix: Matrix, result: Rgb) -> Rgb {
    let determinant = |[[a, b, c], [d, e, f], [g, h, i]]: Matrix| {
        a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
    };
    [0, 1, 2].map(|column| {
        let mut replaced = matrix;
        (0..3).for_each(|row| replaced[row][column] = result[row]);
        determinant(replaced) / determinant(matrix)
    })
}

/// The matrix to XYZ of SMPTE RP 177.
fn to_xyz(primaries: Primaries) -> Matrix {
    const D65: [f64; 2] = [0.3127, 0.329];
    let points = match primaries {
        Primaries::Bt709 => [[0.64, 0.33], [0.3, 0.6], [0.15, 0.06], D65],
        Primaries::Bt601_525 => [[0.63, 0.34], [0.31, 0.595], [0.155, 0.07], D65],
        Primaries::Bt601_625 => [[0.64, 0.33], [0.29, 0.6], [0.15, 0.06], D65],
        Primaries::Bt2020 => [[0.708, 0.292], [0.17, 0.797], [0.131, 0.046], D65],
        Primaries::DisplayP3 => [[0.68, 0.32], [0.265, 0.69], [0.15, 0.06], D65],
        Primaries::AdobeRgb => [[0.64, 0.33], [0.21, 0.71], [0.15, 0.06], D65],
        Primaries::Custom {
            red,
            green,
            blue,
            white,
        } => [red, green, blue, white].map(|xy| xy.map(f64::from)),
        _ => unimplemented!("{primaries:?}"),
    };
    let [r, g, b, white] = points.map(|[x, y]| [x, y, 1.0 - x - y]);
    let corners = [0, 1, 2].map(|i| [r[i], g[i], b[i]]);
    let scales = solve(corners, white.map(|part| part / white[1]));
    corners.map(|row| [0, 1, 2].map(|i| row[i] * scales[i]))
}

fn luminance(primaries: Primaries, rgb: Rgb) -> f64 {
    match primaries {
        Primaries::Bt2020 => dot([0.2627, 0.678, 0.0593], rgb),
        _ => dot(to_xyz(primaries)[1], rgb),
    }
}

fn change_primaries(from: Primaries, to: Primaries, rgb: Rgb) -> Rgb {
    const BRADFORD: Matrix = [
        [0.8951, 0.2664, -0.1614],
        [-0.7502, 1.7135, 0.0367],
        [0.0389, -0.0685, 1.0296],
    ];
    if from == to {
        return rgb;
    }
    let cones = |primaries, rgb| times(BRADFORD, times(to_xyz(primaries), rgb));
    let (color, whites) = (
        cones(from, rgb),
        [from, to].map(|side| cones(side, [1.0; 3])),
    );
    let adapted = [0, 1, 2].map(|i| color[i] * whites[1][i] / whites[0][i]);
    solve(to_xyz(to), solve(BRADFORD, adapted))
}

/// The light of the value 1.0, in cd/m².
fn peak_of(space: ColorSpace) -> f64 {
    match space.curve() {
        Curve::Pq => 10_000.0,
        Curve::Hlg => 1000.0,
        _ => space.white().into(),
    }
}

fn to_nits(space: ColorSpace, values: Rgb) -> Rgb {
    let (clamped, [a, b, c]) = (values.map(|value| value.clamp(0.0, 1.0)), hlg_constants());
    let shares = match space.curve() {
        Curve::Linear => values,
        Curve::Srgb => clamped.map(|value| match value {
            ..=0.04045 => value / 12.92,
            _ => ((value + 0.055) / 1.055).powf(2.4),
        }),
        Curve::Bt1886 => clamped.map(|value| value.powf(2.4)),
        Curve::Power(power) => clamped.map(|value| value.powf(power.into())),
        Curve::Pq => return clamped.map(pq_to_nits),
        Curve::Hlg => {
            let scene = clamped.map(|value| match value {
                ..=0.5 => value * value / 3.0,
                _ => (((value - c) / a).exp() + b) / 12.0,
            });
            scene.map(|light| light * luminance(space.primaries(), scene).powf(0.2))
        }
        curve => unimplemented!("{curve:?}"),
    };
    shares.map(|share| share * peak_of(space))
}

pub fn from_nits(space: ColorSpace, nits: Rgb) -> Rgb {
    let shares = nits.map(|light| light / peak_of(space));
    let (clamped, [a, b, c]) = (shares.map(|share| share.clamp(0.0, 1.0)), hlg_constants());
    match space.curve() {
        Curve::Linear => shares,
        Curve::Srgb => clamped.map(|light| match light {
            ..=0.0031308 => 12.92 * light,
            _ => 1.055 * light.powf(1.0 / 2.4) - 0.055,
        }),
        Curve::Bt1886 => clamped.map(|light| light.powf(1.0 / 2.4)),
        Curve::Power(power) => clamped.map(|light| light.powf(1.0 / f64::from(power))),
        Curve::Pq => clamped.map(|light| nits_to_pq(10_000.0 * light)),
        Curve::Hlg if clamped == [0.0; 3] => clamped,
        Curve::Hlg => {
            let gain = luminance(space.primaries(), clamped).powf((1.0 - 1.2) / 1.2);
            clamped.map(|light| match (light * gain).min(1.0) {
                scene if scene <= 1.0 / 12.0 => (3.0 * scene).sqrt(),
                scene => a * (12.0 * scene - b).ln() + c,
            })
        }
        curve => unimplemented!("{curve:?}"),
    }
}

/// The EETF of BT.2390.
fn tone_curve(nits: f64, source_peak: f64, target_peak: f64) -> f64 {
    if source_peak <= target_peak {
        return nits.min(target_peak);
    }
    let (black, span) = (nits_to_pq(0.0), nits_to_pq(source_peak) - nits_to_pq(0.0));
    let [e1, most] = [nits, target_peak].map(|light| ((nits_to_pq(light) - black) / span).min(1.0));
    let knee = 1.5 * most - 0.5;
    if e1 < knee {
        return nits;
    }
    let t = (e1 - knee) / (1.0 - knee);
    let e2 = (2.0 * t.powi(3) - 3.0 * t * t + 1.0) * knee
        + (t.powi(3) - 2.0 * t * t + t) * (1.0 - knee)
        + (-2.0 * t.powi(3) + 3.0 * t * t) * most;
    pq_to_nits(e2 * span + black)
}

/// A source's space, a target's, and the peak of the tone map if there is one.
#[derive(Clone, Copy, Debug)]
pub struct Change(pub ColorSpace, pub ColorSpace, pub Option<f32>);

impl Change {
    pub fn transfer(self) -> pixel_layout::Transfer {
        let transfer = pixel_layout::Transfer::new().with_color_spaces(self.0, self.1);
        self.2
            .into_iter()
            .fold(transfer, pixel_layout::Transfer::with_tone_map)
    }

    /// The target's light in cd/m², before it is clipped.
    pub fn light(self, values: Rgb) -> Rgb {
        let Self(source, target, peak) = self;
        let nits = change_primaries(
            source.primaries(),
            target.primaries(),
            to_nits(source, values),
        );
        let Some(peak) = peak else { return nits };
        let nits = nits.map(|light| light.max(0.0));
        match nits.into_iter().fold(0.0, f64::max) {
            0.0 => nits,
            largest => nits
                .map(|light| light * tone_curve(largest, peak.into(), peak_of(target)) / largest),
        }
    }

    pub fn exact(self, values: Rgb) -> Rgb {
        from_nits(self.1, self.light(values))
    }
}
