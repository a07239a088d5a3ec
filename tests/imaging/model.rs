//! The specification's formulas, pixel by pixel, sharing nothing with the library.

use pixel_layout::gl::*;
use std::array::from_fn;

pub type Rgba = [f64; 4];

#[derive(Clone, Debug)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<Rgba>,
}

/// For a channel of a pixel, the channel of a table or filter that acts on it.
fn acting(format: u32, channel: usize) -> Option<usize> {
    match (format, channel) {
        (ALPHA, 0..3) | (LUMINANCE | RGB, 3) => None,
        (INTENSITY, _) | (LUMINANCE | LUMINANCE_ALPHA, 0..3) => Some(0),
        _ => Some(channel),
    }
}

pub fn bin(value: f64, width: usize) -> usize {
    (value.clamp(0.0, 1.0) * (width - 1) as f64).round_ties_even() as usize
}

#[derive(Clone, Debug)]
pub enum Stage {
    ScaleAndBias(Rgba, Rgba),
    Clamp,
    Table(u32, Vec<Rgba>),
    Convolution {
        format: u32,
        filter: Picture,
        border: u32,
        color: Rgba,
    },
    Matrix([f64; 16]),
}

impl Picture {
    pub fn through<'a>(&self, stages: impl IntoIterator<Item = &'a Stage>) -> Self {
        stages
            .into_iter()
            .fold(self.clone(), |picture, stage| picture.after(stage))
    }

    fn after(self, stage: &Stage) -> Self {
        let each = |new: &dyn Fn(Rgba, usize) -> f64| Self {
            pixels: self
                .pixels
                .iter()
                .map(|&pixel| from_fn(|c| new(pixel, c)))
                .collect(),
            ..self
        };
        match stage {
            Stage::ScaleAndBias(scale, bias) => each(&|p, c| p[c] * scale[c] + bias[c]),
            Stage::Clamp => each(&|p, c| p[c].clamp(0.0, 1.0)),
            Stage::Table(format, table) => each(&|p, c| {
                acting(*format, c).map_or(p[c], |from| table[bin(p[c], table.len())][from])
            }),
            Stage::Matrix(m) => each(&|p, c| (0..4).map(|i| m[4 * i + c] * p[i]).sum()),
            Stage::Convolution {
                format,
                filter,
                border,
                color,
            } => self.convolved(*format, filter, *border, *color),
        }
    }

    fn at(&self, x: isize, y: isize) -> Option<Rgba> {
        let inside =
            (0..self.width as isize).contains(&x) && (0..self.height as isize).contains(&y);
        inside.then(|| self.pixels[y as usize * self.width + x as usize])
    }

    fn convolved(&self, format: u32, filter: &Picture, border: u32, color: Rgba) -> Self {
        let (half_x, half_y) = (filter.width as isize / 2, filter.height as isize / 2);
        let (cx, cy, width, height) = match border {
            REDUCE => (
                0,
                0,
                (self.width + 1).saturating_sub(filter.width),
                (self.height + 1).saturating_sub(filter.height),
            ),
            _ => (half_x, half_y, self.width, self.height),
        };
        let source = |x: isize, y: isize| match border {
            CONSTANT_BORDER => self.at(x, y).or(Some(color)),
            REPLICATE_BORDER => self.at(
                x.clamp(0, self.width as isize - 1),
                y.clamp(0, self.height as isize - 1),
            ),
            _ => self.at(x, y),
        };
        let pixel = |i: usize| {
            let (x, y) = ((i % width) as isize - cx, (i / width) as isize - cy);
            let centre = self.at(x + half_x, y + half_y).unwrap();
            from_fn(|c| {
                let terms = filter.pixels.iter().enumerate().map(|(k, weight)| {
                    Some(
                        source(
                            x + (k % filter.width) as isize,
                            y + (k / filter.width) as isize,
                        )?[c]
                            * weight[acting(format, c)?],
                    )
                });
                terms.sum::<Option<f64>>().unwrap_or(centre[c])
            })
        };
        Self {
            width,
            height,
            pixels: (0..width * height).map(pixel).collect(),
        }
    }

    /// Whether each byte lies within one step of its value.
    pub fn matches(&self, bytes: &[u8]) -> bool {
        let values = self.pixels.as_flattened();
        values.len() == bytes.len()
            && values.iter().zip(bytes).all(|(value, &byte)| {
                (value.clamp(0.0, 1.0) * 255.0 - f64::from(byte)).abs() <= 1.0
            })
    }
}

pub fn floats(pixels: &[Rgba]) -> Vec<u8> {
    pixels
        .as_flattened()
        .iter()
        .flat_map(|&value| (value as f32).to_ne_bytes())
        .collect()
}
