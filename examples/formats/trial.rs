//! What one pixel type does to a picture: how it looks, how far it is off, and how fast.

use pixel_layout::formats::{Rgba8, Rgba16};
use pixel_layout::{Channel, Error, Image, PixelFormat, PixelLayout, class, convert};
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Few enough to stay in cache, and enough to time.
const TIMED_PIXELS: usize = 16 * 1024;
const TIME_PER_SPEED: Duration = Duration::from_millis(15);

pub struct Trial {
    pub name: &'static str,
    pub layout: PixelLayout,
    pub thumbnail: Image<[f32; 4]>,
    /// In steps of 1/255.
    pub color_error: f32,
    /// `None` if the layout has no alpha.
    pub alpha_error: Option<f32>,
    /// Packing and unpacking.
    pub pixels_per_second: [f64; 2],
}

/// A picture in the three forms that a trial needs.
pub struct Inputs<'a> {
    picture: &'a Image<Rgba16>,
    /// Scaled before it is packed, as scaling afterwards would smooth the bands away.
    thumbnail: Image<Rgba16>,
    timed: Vec<Rgba8>,
}

impl<'a> Inputs<'a> {
    pub fn new(picture: &'a Image<Rgba16>, thumbnail_size: (u32, u32)) -> Self {
        let some_pixels = picture.pixels().take(TIMED_PIXELS);
        let timed: Vec<Rgba8> = some_pixels.map(|pixel| pixel.convert()).collect();
        Self {
            picture,
            thumbnail: scale_to_fit(picture, thumbnail_size),
            timed: timed.into_iter().cycle().take(TIMED_PIXELS).collect(),
        }
    }

    pub fn try_out<P: PixelFormat<Class = class::Color>>(&self) -> Result<Trial, Error> {
        let [red, green, blue, alpha] = self.largest_errors::<P>()?;
        let mut packed = vec![P::zeroed(); TIMED_PIXELS];
        let mut unpacked = self.timed.clone();
        Ok(Trial {
            name: std::any::type_name::<P>()
                .rsplit(':')
                .next()
                .unwrap_or_default(),
            layout: P::LAYOUT,
            thumbnail: self.thumbnail.convert::<P>().convert(),
            color_error: red.max(green).max(blue),
            alpha_error: P::LAYOUT.field(Channel::Alpha).map(|_| alpha),
            pixels_per_second: [
                speed(&mut || convert(&self.timed, black_box(&mut packed[..])))?,
                speed(&mut || convert(&packed, black_box(&mut unpacked[..])))?,
            ],
        })
    }

    fn largest_errors<P: PixelFormat<Class = class::Color>>(&self) -> Result<[f32; 4], Error> {
        let width = self.picture.width() as usize;
        let mut packed = vec![P::zeroed(); width];
        let (mut before, mut after) = (vec![[0.0; 4]; width], vec![[0.0; 4]; width]);
        let mut largest = [0.0_f32; 4];
        for row in self.picture.rows() {
            convert(row, &mut packed)?;
            P::unpack_slice(&packed, &mut after)?;
            Rgba16::unpack_slice(row, &mut before)?;
            for (before, after) in before.iter().zip(&after) {
                largest = [0, 1, 2, 3].map(|i| largest[i].max((before[i] - after[i]).abs()));
            }
        }
        Ok(largest.map(|error| error * 255.0))
    }
}

/// The pixels per second of the fastest of many runs.
fn speed(run: &mut dyn FnMut() -> Result<(), Error>) -> Result<f64, Error> {
    let (begun, mut best) = (Instant::now(), Duration::MAX);
    loop {
        let start = Instant::now();
        run()?;
        best = best.min(start.elapsed());
        if begun.elapsed() >= TIME_PER_SPEED {
            return Ok(TIMED_PIXELS as f64 / best.as_secs_f64());
        }
    }
}

/// Each pixel is the mean of those that it covers, weighted by alpha.
fn scale_to_fit(picture: &Image<Rgba16>, (most_x, most_y): (u32, u32)) -> Image<Rgba16> {
    let (width, height) = picture.size();
    let scale = (f64::from(most_x) / f64::from(width)).min(f64::from(most_y) / f64::from(height));
    let [new_width, new_height] =
        [width, height].map(|length| ((f64::from(length) * scale).round() as u32).max(1));
    let covered = |i: u32, new: u32, old: u32| {
        let [start, end] =
            [i, i + 1].map(|i| (u64::from(i) * u64::from(old) / u64::from(new)) as u32);
        start..end.max(start + 1)
    };
    Image::from_fn((new_width, new_height), |x, y| {
        let (mut sum, mut weights, mut count) = ([0.0; 4], 0.0, 0.0);
        for y in covered(y, new_height, height) {
            for x in covered(x, new_width, width) {
                let [r, g, b, a] = picture[(x, y)].unpack().map(f64::from);
                // Never 0: layouts without alpha show the colour of clear pixels too.
                let weight = a + 1e-9;
                sum = [
                    sum[0] + r * weight,
                    sum[1] + g * weight,
                    sum[2] + b * weight,
                    sum[3] + a,
                ];
                (weights, count) = (weights + weight, count + 1.0);
            }
        }
        let mean = [
            sum[0] / weights,
            sum[1] / weights,
            sum[2] / weights,
            sum[3] / count,
        ];
        Rgba16::pack(mean.map(|channel| channel as f32))
    })
}
