//! Which layouts and sizes make a picture of a dump.
//!
//! In a picture, neighbours differ much less than pixels that lie far apart. A wrong layout or width
//! spoils that, though an exchange of red and blue does not: the last word is the eye's.

use crate::fit::largest;
use crate::lettering::Rgb;
use crate::planes::Planes;
use crate::repeats::{frame_len, likely_pitches};
use pixel_layout::frame::{Frame, FrameLayout, FrameRef};
use pixel_layout::{Error, Image};

/// Of two that are equally smooth, the earlier comes first.
const LIKELY: [&str; 42] = [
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
    "v210",
    "Y10P",
    "Y12P",
    "Y14P",
];

/// Each order of a mosaic, in each of the usual depths and packings.
#[rustfmt::skip]
const MOSAICS: [[&str; 4]; 7] = [
    ["bayer_rggb8", "bayer_bggr8", "bayer_grbg8", "bayer_gbrg8"],
    ["bayer_rggb16le", "bayer_bggr16le", "bayer_grbg16le", "bayer_gbrg16le"],
    ["SRGGB10", "SBGGR10", "SGRBG10", "SGBRG10"],
    ["SRGGB12", "SBGGR12", "SGRBG12", "SGBRG12"],
    ["SRGGB10P", "SBGGR10P", "SGRBG10P", "SGBRG10P"],
    ["SRGGB12P", "SBGGR12P", "SGRBG12P", "SGBRG12P"],
    ["SRGGB14P", "SBGGR14P", "SGRBG14P", "SGBRG14P"],
];

/// The sides of the smallest picture that is tried, and the width of the widest.
const LEAST_SIDE: u32 = 8;
const WIDEST: u32 = 8192;

/// How many times the one side of a picture may be the other.
const MOST_ELONGATED: u32 = 8;

/// What counts of the roughness of a picture that takes all of the dump's bytes, and no padding.
const EXACT_FIT: f64 = 0.75;

/// Every size of a layout is judged by a few bands of its rows, and the best of them by many.
const FEW_BANDS: usize = 16;
const FINALISTS: usize = 4;
const MANY_BANDS: usize = 128;

pub struct Guess {
    pub name: &'static str,
    pub planes: Planes,
    /// The bytes before the pixels, and whether any follow them.
    pub offset: usize,
    has_extra: bool,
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
        if let Some(pitch) = self.planes.pitch {
            flags += &format!(" --row-stride {pitch}");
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
    let frame = frame_len(bytes, &pitches);
    let (bytes, is_video) = (&bytes[..frame.unwrap_or(bytes.len())], frame.is_some());
    let best_of = |name: &'static str| {
        let layout: FrameLayout = name.parse().expect("a likely layout has a valid name");
        let shapes = match size {
            Some(size) => vec![tight(layout, size)],
            None => shapes(layout, &pitches, bytes.len()),
        };
        let tries = shapes.into_iter().flat_map(|planes| {
            // What is left over may be a header.
            let rest = bytes.len().checked_sub(len_of(planes));
            let offsets = [rest.map(|_| 0), rest.filter(|&rest| rest > 0)];
            offsets
                .into_iter()
                .flatten()
                .filter_map(move |offset| attempt(name, planes, bytes, offset, FEW_BANDS))
        });
        let again = |guess: Guess| attempt(name, guess.planes, bytes, guess.offset, MANY_BANDS);
        smoothest_first(smoothest_first(tries).take(FINALISTS).filter_map(again)).next()
    };
    let guesses = smoothest_first(
        LIKELY
            .into_iter()
            .chain(MOSAICS.into_iter().flatten())
            .filter_map(best_of),
    );
    let in_dump = |guess: Guess| Guess {
        has_extra: guess.has_extra || is_video,
        ..guess
    };
    guesses.map(in_dump).collect()
}

fn smoothest_first(guesses: impl Iterator<Item = Guess>) -> impl Iterator<Item = Guess> {
    let mut guesses: Vec<_> = guesses.collect();
    guesses.sort_by(|a, b| a.roughness.total_cmp(&b.roughness));
    guesses.into_iter()
}

fn attempt(
    name: &'static str,
    planes: Planes,
    bytes: &[u8],
    offset: usize,
    bands: usize,
) -> Option<Guess> {
    let is_exact = planes.pitch.is_none() && len_of(planes) == bytes.len();
    // A layout of the wrong size often shows the right picture, but squeezed.
    let (width, height) = (f64::from(planes.size.0), f64::from(planes.size.1));
    let elongation = (width / height).max(height / width).powf(0.25);
    let roughness = roughness(&planes.view(&bytes[offset..]).ok()?, bands).ok()? * elongation;
    Some(Guess {
        name,
        offset,
        has_extra: offset + len_of(planes) < bytes.len(),
        roughness: roughness * if is_exact { EXACT_FIT } else { 1.0 },
        planes,
    })
}

fn tight(layout: FrameLayout, size: (u32, u32)) -> Planes {
    let pitch = None;
    Planes {
        layout,
        size,
        pitch,
    }
}

fn len_of(planes: Planes) -> usize {
    planes.padded_len().unwrap_or(usize::MAX)
}

/// The pictures that have just `len` bytes, and the tallest that have one of the pitches.
fn shapes(layout: FrameLayout, pitches: &[usize], len: usize) -> Vec<Planes> {
    let tight_len = |size| layout.required_len(size).unwrap_or(usize::MAX);
    let row_len = |width| Some(Frame::new(layout, (width, 2)).ok()?.planes().next()?.1);
    let is_likely = |(width, height): (u32, u32)| {
        width.min(height) >= LEAST_SIDE && width.max(height) / width.min(height) < MOST_ELONGATED
    };
    let exact = (LEAST_SIDE..=WIDEST)
        .map(|width| (width, largest(|height| tight_len((width, height)) <= len)))
        .filter(|&size| is_likely(size) && tight_len(size) == len)
        // Of the widths that end in the same group of pixels, only the widest is likely.
        .filter(|&(width, height)| tight_len((width + 1, height)) > len)
        .map(|size| tight(layout, size));
    let by_pitch = pitches.iter().filter_map(|&pitch| {
        // This many pixels fill whole cells of every layout, without padding.
        let width = (48 * pitch / row_len(48)?) as u32;
        let row = Planes {
            pitch: (row_len(width)? != pitch).then_some(pitch),
            ..tight(layout, (width, 1))
        };
        Some(row.with_height(largest(|height| len_of(row.with_height(height)) <= len)))
    });
    exact
        .chain(by_pitch.filter(|planes| is_likely(planes.size)))
        .collect()
}

/// Some rows of a frame, without alpha.
pub fn rows(frame: &FrameRef<'_>, first: u32, count: u32) -> Result<Image<Rgb>, Error> {
    frame
        .view()
        .sub_image((0, first), (frame.size().0, count))?
        .to_image()
}

/// How much neighbours differ, as a share of how much pixels differ that lie far apart in a row.
fn roughness(frame: &FrameRef<'_>, bands: usize) -> Result<f64, Error> {
    // Three rows cross the edge of a block of chroma wherever they begin.
    let (height, count) = (frame.size().1, 3.min(frame.size().1));
    let firsts = (0..=height - count).step_by(height as usize / bands + 1);
    let bands: Vec<_> = firsts
        .map(|first| rows(frame, first, count))
        .collect::<Result<_, _>>()?;
    let of_band = |band: &Image<Rgb>| {
        let (bytes, pixel) = (band.as_bytes(), size_of::<Rgb>());
        let row = pixel * band.width() as usize;
        let to = |distance: usize| difference(bytes, &bytes[distance..]);
        // A multiple of the right width shows copies side by side, so one of these differs little.
        let far = [2, 3, 5, 7].map(|parts| to(row / pixel / parts * pixel));
        let near = |distance: usize| to(distance * pixel) + to(distance * row);
        // Interpolation makes neighbours alike in any bytes, so a mosaic's own samples of a colour count too.
        let is_mosaic = frame.layout().demosaic().is_some() && count > 2;
        (
            if is_mosaic {
                (near(1) + near(2)) / 2.0
            } else {
                near(1)
            },
            far.into_iter().fold(f64::MAX, f64::min),
        )
    };
    let (near, far): (Vec<_>, Vec<_>) = bands.iter().map(of_band).unzip();
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    // A blank picture is no better than noise.
    Ok((mean(&near) + 0.1) / (mean(&far) + 0.1))
}

fn difference(a: &[u8], b: &[u8]) -> f64 {
    let sum: u64 = a
        .iter()
        .zip(b)
        .map(|(a, b)| u64::from(a.abs_diff(*b)))
        .sum();
    sum as f64 / b.len().max(1) as f64
}
