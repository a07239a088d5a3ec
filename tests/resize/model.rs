//! The filters, straight from their definitions.

use crate::Size;
use pixel_layout::Orientation;
use pixel_layout::resize::Filter;
use std::f64::consts::PI;

/// One channel.
#[derive(Clone)]
pub struct Plane {
    pub width: usize,
    pub values: Vec<f64>,
}

/// The samples of one axis: there are `count`, the first lies at `first`, and they are `spacing` apart, in pixels of a
/// picture that is `pixels` long.
#[derive(Clone, Copy)]
pub struct Grid {
    pub pixels: u32,
    pub count: usize,
    pub first: f64,
    pub spacing: f64,
}

pub fn grids((width, height): Size) -> [Grid; 2] {
    [width, height].map(|pixels| Grid {
        pixels,
        count: pixels as usize,
        first: 0.5,
        spacing: 1.0,
    })
}

fn kernel(filter: Filter, x: f64) -> f64 {
    let (x, sinc) = (x.abs(), |x: f64| {
        if x == 0.0 {
            1.0
        } else {
            (PI * x).sin() / (PI * x)
        }
    });
    match filter {
        Filter::Bilinear => (1.0 - x).max(0.0),
        Filter::Bicubic if x < 1.0 => 1.5 * x.powi(3) - 2.5 * x * x + 1.0,
        Filter::Bicubic if x < 2.0 => -0.5 * x.powi(3) + 2.5 * x * x - 4.0 * x + 2.0,
        Filter::Lanczos3 if x < 3.0 => sinc(x) * sinc(x / 3.0),
        _ => 0.0,
    }
}

/// For each sample of the target, the source's samples and their weights.
fn weights((filter, antialias): (Filter, bool), from: Grid, to: Grid) -> Vec<Vec<(usize, f64)>> {
    let ratio = f64::from(from.pixels) / f64::from(to.pixels);
    let s = ratio * to.spacing / from.spacing;
    Vec::from_iter((0..to.count).map(|x| {
        let c = (((to.first + x as f64 * to.spacing) * ratio - from.first) / from.spacing + 0.5)
            .clamp(0.0, from.count as f64);
        let weight = |i: f64| match filter {
            Filter::Nearest => f64::from(i == (c + 1e-9).floor().min(from.count as f64 - 1.0)),
            Filter::Area => ((i + 1.0).min(c + s / 2.0) - i.max(c - s / 2.0)).max(0.0),
            _ => kernel(
                filter,
                (i + 0.5 - c) / if antialias { s.max(1.0) } else { 1.0 },
            ),
        };
        let near = (c - 3.0 * s - 4.0) as usize..from.count.min((c + 3.0 * s + 4.0) as usize);
        let taps = Vec::from_iter(
            near.map(|i| (i, weight(i as f64)))
                .filter(|tap| tap.1.abs() > 1e-12),
        );
        let sum: f64 = taps.iter().map(|tap| tap.1).sum();
        Vec::from_iter(taps.iter().map(|&(i, weight)| (i, weight / sum)))
    }))
}

impl Plane {
    /// Channel `channel` of pixels that have `count`.
    pub fn of<T: Copy + Into<f64>>(
        samples: &[T],
        width: u32,
        [channel, count]: [usize; 2],
    ) -> Self {
        Self {
            width: width as usize,
            values: samples[channel..]
                .iter()
                .step_by(count)
                .map(|&it| it.into())
                .collect(),
        }
    }

    pub fn zip(&self, other: &Self, join: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            width: self.width,
            values: self
                .values
                .iter()
                .zip(&other.values)
                .map(|(&a, &b)| join(a, b))
                .collect(),
        }
    }

    pub fn map(&self, change: impl Fn(f64) -> f64) -> Self {
        self.zip(self, |value, _| change(value))
    }

    fn transposed(&self) -> Self {
        let values =
            (0..self.width).flat_map(|x| self.values[x..].iter().step_by(self.width).copied());
        Self {
            width: self.values.len() / self.width,
            values: values.collect(),
        }
    }

    fn mirrored(&self) -> Self {
        Self {
            width: self.width,
            values: self
                .values
                .chunks(self.width)
                .flat_map(|row| row.iter().rev().copied())
                .collect(),
        }
    }

    pub fn turned(&self, orientation: Orientation) -> Self {
        match orientation.to_exif() {
            1 => self.clone(),
            2 => self.mirrored(),
            3 => self.mirrored().transposed().mirrored().transposed(),
            4 => self.transposed().mirrored().transposed(),
            5 => self.transposed(),
            6 => self.transposed().mirrored(),
            7 => self.mirrored().transposed().mirrored(),
            _ => self.mirrored().transposed(),
        }
    }

    pub fn resized(&self, filter: (Filter, bool), from: [Grid; 2], to: [Grid; 2]) -> Self {
        (0..2).fold(self.clone(), |plane, axis| {
            let weights = weights(filter, from[axis], to[axis]);
            let values = plane.values.chunks(plane.width).flat_map(|row| {
                weights
                    .iter()
                    .map(|taps| taps.iter().map(|&(i, weight)| row[i] * weight).sum::<f64>())
            });
            Self {
                width: weights.len(),
                values: values.collect(),
            }
            .transposed()
        })
    }

    #[track_caller]
    pub fn assert_near(&self, exact: &Self, tolerance: f64, context: &dyn std::fmt::Debug) {
        assert_eq!(
            (self.width, self.values.len()),
            (exact.width, exact.values.len()),
            "{context:?}"
        );
        for (i, (got, exact)) in self.values.iter().zip(&exact.values).enumerate() {
            assert!(
                (got - exact).abs() <= tolerance,
                "{got}, not {exact}, at ({}, {}): {context:?}",
                i % self.width,
                i / self.width
            );
        }
    }
}
