//! Which layouts and sizes make a picture of a dump.
//!
//! In a picture, neighbours differ much less than pixels that lie far apart. A wrong layout or width
//! spoils that, though an exchange of red and blue does not: the last word is the eye's.

use crate::fit::largest;
use crate::lettering::Rgb;
use crate::planes::Planes;
use pixel_layout::frame::{FrameLayout, FrameRef};
use pixel_layout::{Error, Image};

/// Of two that are equally smooth, the earlier comes first.
const LIKELY: [&str; 38] = [
    "rgba",
    "bgra",
    "argb",
    "abgr",
    "rgb24",
    "bgr24",
    "rgb565le",
    "bgr565le",
    "rgb565be",
    "rgb555le",
    "bgr555le",
    "r5 g5 b5 a1",
    "r5 g5 b5 a1 big-endian",
    "r4 g4 b4 a4",
    "x2rgb10le",
    "x2bgr10le",
    "rgb48le",
    "rgba64le",
    "rgba16f",
    "rgb32f",
    "rgba32f",
    "gray",
    "gray16le",
    "gray16be",
    "l4",
    "l1",
    "nv12",
    "nv21",
    "yuv420p",
    "yv12",
    "yuyv422",
    "uyvy422",
    "yuv422p",
    "yuv444p",
    "p010le",
    "yuv420p10le",
    "vuya",
    "y410",
];

/// The sides of the smallest picture that is tried, the width of the widest, and its longest row in bytes.
const LEAST_SIDE: u32 = 8;
const WIDEST: u32 = 8192;
const LONGEST_ROW: usize = 1 << 15;

/// How many times the one side of a picture may be the other.
const MOST_ELONGATED: u32 = 8;

/// What counts of the roughness of a picture that takes all of the dump's bytes, and no padding.
const EXACT_FIT: f64 = 0.75;

pub struct Guess {
    pub name: &'static str,
    pub planes: Planes,
    /// The bytes before the pixels, and whether any follow them.
    pub offset: usize,
    has_extra: bool,
    is_padded: bool,
    roughness: f64,
}

impl Guess {
    /// The flags that read it, where the bytes began at `offset` of their file.
    pub fn flags(&self, offset: usize) -> String {
        let quote = if self.name.contains(' ') { "'" } else { "" };
        let (width, height) = self.planes.size;
        let mut flags = format!(
            "--layout {quote}{}{quote} --size {width}x{height}",
            self.name
        );
        if self.is_padded {
            flags += &format!(" --row-stride {}", self.planes.pitch());
        }
        if offset + self.offset > 0 {
            flags += &format!(" --offset {}", offset + self.offset);
        }
        if self.has_extra {
            flags += " --allow-extra";
        }
        flags
    }
}

/// The best of each layout, the smoothest first.
pub fn guesses(bytes: &[u8], size: Option<(u32, u32)>) -> Vec<Guess> {
    let pitches = if size.is_none() {
        likely_pitches(bytes)
    } else {
        Vec::new()
    };
    let best_of = |name: &'static str| {
        let layout: FrameLayout = name.parse().expect("a likely layout has a valid name");
        let shapes = match size {
            Some(size) => Planes::new(layout, size, None).into_iter().collect(),
            None => shapes(layout, &pitches, bytes.len()),
        };
        let tries = shapes.into_iter().flat_map(|planes| {
            // What is left over may be a header.
            let rest = bytes.len().checked_sub(planes.len());
            let offsets = [rest.map(|_| 0), rest.filter(|&rest| rest > 0)];
            offsets
                .into_iter()
                .flatten()
                .filter_map(move |offset| attempt(name, planes.clone(), bytes, offset))
        });
        tries.min_by(|a, b| a.roughness.total_cmp(&b.roughness))
    };
    let mut guesses: Vec<_> = LIKELY.into_iter().filter_map(best_of).collect();
    guesses.sort_by(|a, b| a.roughness.total_cmp(&b.roughness));
    guesses
}

fn attempt(name: &'static str, planes: Planes, bytes: &[u8], offset: usize) -> Option<Guess> {
    let is_padded = planes.layout.required_len(planes.size).ok()? != planes.len();
    let is_exact = !is_padded && planes.len() == bytes.len();
    // Twice the width shows two copies side by side, which a dither pattern can make the smoother.
    let (width, height) = (f64::from(planes.size.0), f64::from(planes.size.1));
    let elongation = (width / height).max(height / width).powf(0.25);
    let roughness = roughness(&planes.view(&bytes[offset..]).ok()?).ok()? * elongation;
    Some(Guess {
        name,
        offset,
        has_extra: offset + planes.len() < bytes.len(),
        is_padded,
        roughness: roughness * if is_exact { EXACT_FIT } else { 1.0 },
        planes,
    })
}

/// The pictures that have just `len` bytes, and the tallest that have one of the pitches.
fn shapes(layout: FrameLayout, pitches: &[usize], len: usize) -> Vec<Planes> {
    let tight_len = |size| layout.required_len(size).unwrap_or(usize::MAX);
    let is_likely = |(width, height): (u32, u32)| {
        width.min(height) >= LEAST_SIDE && width.max(height) / width.min(height) < MOST_ELONGATED
    };
    let exact = (LEAST_SIDE..=WIDEST)
        .map(|width| (width, largest(|height| tight_len((width, height)) <= len)))
        .filter(|&size| is_likely(size) && tight_len(size) == len)
        .filter_map(|size| Planes::new(layout, size, None).ok());
    let by_pitch = pitches.iter().filter_map(|&pitch| {
        let row_of_eight = Planes::new(layout, (8, 1), None).ok()?.pitch();
        let row = Planes::new(layout, ((8 * pitch / row_of_eight) as u32, 1), Some(pitch)).ok()?;
        Some(row.with_height(largest(|height| row.with_height(height).len() <= len)))
    });
    exact
        .chain(by_pitch.filter(|planes| is_likely(planes.size)))
        .collect()
}

/// The distances at which bytes are much more alike than at those near them.
fn likely_pitches(bytes: &[u8]) -> Vec<usize> {
    // This many bytes are a whole number of pixels of any size but 16.
    const NEAR: usize = 24;
    const RUN: usize = 64;
    // The first two thirds are all luma in the commonest frames.
    let bytes = &bytes[..bytes.len() / 3 * 2];
    let longest = LONGEST_ROW.min(bytes.len() / LEAST_SIDE as usize);
    let Some(last_start) = bytes.len().checked_sub(longest + NEAR + RUN) else {
        return Vec::new();
    };
    let difference = |distance: usize| -> f64 {
        let runs = (0..last_start).step_by(last_start / 128 + 1);
        let of_run = |at: usize| -> u32 {
            let pairs = bytes[at..][..RUN].iter().zip(&bytes[at + distance..]);
            pairs.map(|(a, b)| u32::from(a.abs_diff(*b))).sum()
        };
        f64::from(runs.map(of_run).sum::<u32>() + 1)
    };
    let differences: Vec<_> = (0..=longest + NEAR).map(difference).collect();
    let dip = |&pitch: &usize| {
        let around = differences[pitch.abs_diff(NEAR).max(1)].min(differences[pitch + NEAR]);
        differences[pitch] / around
    };
    let mut pitches: Vec<_> = (NEAR / 2..longest).collect();
    pitches.sort_by(|a, b| dip(a).total_cmp(&dip(b)));
    pitches.truncate(8);
    pitches
}

/// Some rows of a frame, without alpha.
pub fn rows(frame: &FrameRef<'_>, first: u32, count: u32) -> Result<Image<Rgb>, Error> {
    frame
        .view()
        .sub_image((0, first), (frame.size().0, count))?
        .to_image()
}

/// How much neighbours differ, as a share of how much pixels differ from their mean.
fn roughness(frame: &FrameRef<'_>) -> Result<f64, Error> {
    // Three rows cross the edge of a block of chroma wherever they begin.
    let (height, count) = (frame.size().1, 3.min(frame.size().1));
    let firsts = (0..=height - count).step_by(height as usize / 24 + 1);
    let bands: Vec<_> = firsts
        .map(|first| rows(frame, first, count))
        .collect::<Result<_, _>>()?;
    let samples = || {
        bands
            .iter()
            .flat_map(|band| band.as_bytes().as_chunks::<3>().0)
    };
    let pixels = samples().count() as f64;
    let mut spread = 0.0;
    for channel in 0..3 {
        let values = || samples().map(|pixel| f64::from(pixel[channel]));
        let mean = values().sum::<f64>() / pixels;
        spread += values().map(|value| (value - mean).abs()).sum::<f64>() / pixels;
    }
    let of_band = |band: &Image<Rgb>| {
        let (bytes, row) = (band.as_bytes(), size_of::<Rgb>() * band.width() as usize);
        difference(bytes, &bytes[size_of::<Rgb>()..]) + difference(bytes, &bytes[row..])
    };
    let near = bands.iter().map(of_band).sum::<f64>() / bands.len() as f64;
    // A blank picture is no better than noise.
    Ok((near + 0.1) / (spread + 0.1))
}

fn difference(a: &[u8], b: &[u8]) -> f64 {
    let sum: u64 = a
        .iter()
        .zip(b)
        .map(|(a, b)| u64::from(a.abs_diff(*b)))
        .sum();
    sum as f64 / b.len().max(1) as f64
}
