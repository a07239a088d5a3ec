//! YUV as ITU-T H.273 defines it, in whole numbers, and a second reading of a layout's text.

use fastrand::Rng;
use pixel_layout::frame::{Chroma, FrameLayout, Matrix, Range};

/// A numerator and its denominator.
pub type Fraction = (i128, i128);

pub const MATRICES: [Matrix; 3] = [Matrix::Bt601, Matrix::Bt709, Matrix::Bt2020];

/// How many steps `code` is from `value`, once that is clamped to the codes of `bits` bits.
pub fn distance(code: u32, (numerator, denominator): Fraction, bits: u32) -> f64 {
    let numerator = numerator.clamp(0, ((1 << bits) - 1) * denominator);
    (i128::from(code) * denominator - numerator).abs() as f64 / denominator as f64
}

pub fn tolerance(bits: u32) -> f64 {
    if bits <= 12 { 0.55 } else { 1.0 }
}

#[derive(Clone, Copy)]
pub struct Coding {
    pub matrix: Matrix,
    pub range: Range,
    pub bits: u32,
}

impl Coding {
    /// In ten thousandths.
    fn weights(self) -> [i128; 3] {
        match self.matrix {
            Matrix::Bt601 => [2990, 5870, 1140],
            Matrix::Bt709 => [2126, 7152, 722],
            _ => [2627, 6780, 593],
        }
    }

    /// The code of 0, and the codes from 0 to 1.
    pub fn scale(self, channel: usize) -> (i128, i128) {
        let (is_luma, shift) = (
            channel == 0 || self.matrix == Matrix::Identity,
            self.bits - 8,
        );
        match self.range {
            Range::Limited if is_luma => (16 << shift, 219 << shift),
            Range::Limited => (128 << shift, 224 << shift),
            _ => (if is_luma { 0 } else { 128 << shift }, (256 << shift) - 1),
        }
    }

    /// Red, green and blue as codes of `bits` bits, from luma and from chroma in 64ths.
    pub fn decode(self, [y, u, v]: [i128; 3], bits: u32) -> [Fraction; 3] {
        let ((black, white), (neutral, span), [kr, kg, kb]) =
            (self.scale(0), self.scale(1), self.weights());
        let (y, u, v) = (
            (y - black) * 64 * span,
            (u - 64 * neutral) * white,
            (v - 64 * neutral) * white,
        );
        let (unit, largest) = (64 * span * white, (1 << bits) - 1);
        if self.matrix == Matrix::Identity {
            return [v, y, u].map(|color| (color * largest, unit));
        }
        let (red, blue) = (
            10000 * y + 2 * (10000 - kr) * v,
            10000 * y + 2 * (10000 - kb) * u,
        );
        let green = 10000 * 10000 * y - kr * red - kb * blue;
        [(red, 10000), (green, 10000 * kg), (blue, 10000)]
            .map(|(color, parts)| (color * largest, parts * unit))
    }

    /// A channel's code for red, green and blue in parts of `unit`.
    pub fn encode(self, channel: usize, [red, green, blue]: [i128; 3], unit: i128) -> Fraction {
        let [kr, kg, kb] = self.weights();
        let luma = kr * red + kg * green + kb * blue;
        let (value, parts) = match channel {
            _ if self.matrix == Matrix::Identity => ([green, blue, red][channel], 1),
            0 => (luma, 10000),
            1 => (10000 * blue - luma, 2 * (10000 - kb)),
            _ => (10000 * red - luma, 2 * (10000 - kr)),
        };
        let (zero, span) = self.scale(channel);
        (value * span + zero * parts * unit, parts * unit)
    }
}

/// A sample's word in its group, and its lowest bit and width there.
type Place = (usize, u32, u32);

struct Channel {
    /// The plane's first byte and pitch, and the bytes of a group and of a word.
    plane: [usize; 4],
    places: Vec<Place>,
}

/// A tight frame of YUV.
pub struct Model {
    pub layout: FrameLayout,
    pub coding: Coding,
    pub size: (u32, u32),
    block: (u32, u32),
    is_big_endian: bool,
    channels: [Option<Channel>; 4],
}

impl Model {
    pub fn new(layout: FrameLayout, size: (u32, u32)) -> Self {
        let text = layout.to_string();
        let (planes, rest) = text.split_once(" 4:").unwrap();
        let block = match &rest[..3] {
            "2:2" => (2, 1),
            "2:0" => (2, 2),
            "4:0" => (1, 2),
            "1:1" => (4, 1),
            "1:0" => (4, 4),
            _ => (1, 1),
        };
        let (mut channels, mut start) = ([None, None, None, None], 0);
        for plane in planes.split(" / ") {
            let (mut places, mut word_bits): ([Vec<Place>; 5], _) = Default::default();
            for (index, word) in plane.split(", ").enumerate() {
                word_bits = 0;
                for field in word.rsplit(' ') {
                    let bits: u32 = field[1..].parse().unwrap();
                    places["yuvax".find(&field[..1]).unwrap()].push((index, word_bits, bits));
                    word_bits += bits;
                }
            }
            let first = places.iter().position(|places| !places.is_empty()).unwrap();
            let (across, down) = if matches!(first, 1 | 2) {
                block
            } else {
                (1, 1)
            };
            let (word, groups) = (
                word_bits as usize / 8,
                size.0.div_ceil(across * places[first].len() as u32),
            );
            let group = word * plane.split(", ").count();
            let plane = [start, groups as usize * group, group, word];
            start += plane[1] * size.1.div_ceil(down) as usize;
            for (channel, places) in channels
                .iter_mut()
                .zip(places)
                .filter(|it| !it.1.is_empty())
            {
                *channel = Some(Channel { plane, places });
            }
        }
        assert_eq!(layout.required_len(size), Ok(start), "{layout}");
        let (matrix, range) = (layout.matrix().unwrap(), layout.range().unwrap());
        let coding = Coding {
            matrix,
            range,
            bits: channels[0].as_ref().unwrap().places[0].2,
        };
        Self {
            layout,
            coding,
            size,
            block,
            is_big_endian: rest.contains("big"),
            channels,
        }
    }

    /// `None` for a channel that the layout lacks.
    pub fn bits(&self, channel: usize) -> Option<u32> {
        Some(self.channels[channel].as_ref()?.places[0].2)
    }

    pub fn block(&self, channel: usize) -> (u32, u32) {
        if matches!(channel, 1 | 2) {
            self.block
        } else {
            (1, 1)
        }
    }

    /// The code of the sample that serves a pixel.
    pub fn code(&self, bytes: &[u8], channel: usize, (x, y): (u32, u32)) -> u32 {
        let Some(Channel {
            plane: [start, pitch, group, size],
            places,
        }) = &self.channels[channel]
        else {
            return if channel == 3 {
                1
            } else {
                self.coding.scale(channel).0 as u32
            };
        };
        let (x, y) = (
            (x / self.block(channel).0) as usize,
            (y / self.block(channel).1) as usize,
        );
        let (word, shift, bits) = places[x % places.len()];
        let word =
            bytes[start + y * pitch + x / places.len() * group + word * size..][..*size].iter();
        let append = |word: u32, &byte: &u8| word << 8 | u32::from(byte);
        let word = if self.is_big_endian {
            word.fold(0, append)
        } else {
            word.rfold(0, append)
        };
        word >> shift & ((1 << bits) - 1)
    }

    /// A pixel's chroma in 64ths, interpolated along the given axes if the layout says so.
    pub fn chroma(
        &self,
        bytes: &[u8],
        channel: usize,
        (x, y): (u32, u32),
        axes: [bool; 2],
    ) -> i128 {
        let chroma = self.layout.chroma().unwrap();
        // A pixel of each of the two nearest blocks, with the block's weight in eighths.
        let neighbours = |axis: usize, place: u32, block: u32, len: u32| {
            if chroma == Chroma::Nearest || !axes[axis] {
                return [(place, 8), (place, 0)];
            }
            let is_centered =
                chroma == Chroma::LinearCenter || axis == 1 && chroma == Chroma::LinearLeft;
            let halves = 2 * i64::from(place) - if is_centered { i64::from(block) - 1 } else { 0 };
            let eighths = halves * 4 / i64::from(block);
            let pixel = |index: i64| (index * i64::from(block)).clamp(0, i64::from(len) - 1) as u32;
            let (index, part) = (eighths.div_euclid(8), i128::from(eighths.rem_euclid(8)));
            [(pixel(index), 8 - part), (pixel(index + 1), part)]
        };
        let mut sum = 0;
        for (x, across) in neighbours(0, x, self.block.0, self.size.0) {
            for (y, down) in neighbours(1, y, self.block.1, self.size.1) {
                sum += across * down * i128::from(self.code(bytes, channel, (x, y)));
            }
        }
        sum
    }

    /// The pixels of a part of the frame that share a channel's sample with the given one.
    pub fn sharers(&self, channel: usize, (x, y): (u32, u32), part: Part) -> Vec<(u32, u32)> {
        let (across, down) = self.block(channel);
        let block =
            pixels((across, down)).map(|(i, j)| (x / across * across + i, y / down * down + j));
        block
            .filter(|&pixel| part.within(pixel).is_some())
            .collect()
    }
}

pub fn pixels((width, height): (u32, u32)) -> impl Iterator<Item = (u32, u32)> {
    (0..height).flat_map(move |y| (0..width).map(move |x| (x, y)))
}

/// A crop, and the size of what it is cut from.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub origin: (u32, u32),
    pub size: (u32, u32),
    pub whole: (u32, u32),
}

impl Part {
    pub fn any(size: (u32, u32), rng: &mut Rng) -> Self {
        let [left, top, right, bottom] = if rng.bool() {
            [0; 4]
        } else {
            [(); 4].map(|()| rng.u32(..5))
        };
        Self {
            origin: (left, top),
            size,
            whole: (left + size.0 + right, top + size.1 + bottom),
        }
    }

    /// The place in the crop of a pixel of the whole.
    pub fn within(self, (x, y): (u32, u32)) -> Option<(u32, u32)> {
        let (x, y) = (x.checked_sub(self.origin.0)?, y.checked_sub(self.origin.1)?);
        (x < self.size.0 && y < self.size.1).then_some((x, y))
    }

    /// The reverse of that.
    pub fn outside(self, (x, y): (u32, u32)) -> (u32, u32) {
        (x + self.origin.0, y + self.origin.1)
    }
}

/// `Rng::choice` draws other items on a 32-bit host.
pub fn pick<T: Copy>(items: &[T], rng: &mut Rng) -> T {
    items[rng.u32(..items.len() as u32) as usize]
}

/// Small sizes, and a few that fill several tiles.
pub fn any_size(rng: &mut Rng) -> (u32, u32) {
    match rng.u8(..40) {
        0 => (rng.u32(500..3000), rng.u32(1..6)),
        1 => (rng.u32(60..200), rng.u32(60..90)),
        2..20 => (rng.u32(30..80), rng.u32(1..7)),
        _ => (rng.u32(1..10), rng.u32(1..10)),
    }
}

/// YUV of any arrangement, subsampling, depth and meaning. The pinned digests depend on these draws.
pub fn any_yuv(rng: &mut Rng) -> FrameLayout {
    const ANY_RATIO: [&str; 7] = [
        "y/u/v", "y/v/u", "y/u,v", "y/v,u", "y/u/v/a", "y,a/u,v", "u/y/v",
    ];
    const PACKED: [(&str, &str); 10] = [
        ("y,u,y,v", "4:2:2"),
        ("v,y,u,y", "4:2:2"),
        ("u,y,v,y/a", "4:2:2"),
        ("y,y,u,v", "4:2:2"),
        ("u,y,y,v,y,y", "4:1:1"),
        ("u,y,v,y,u,y,v,y,y,y,y,y", "4:1:1"),
        ("v,u,y,a", "4:4:4"),
        ("y,u,v", "4:4:4"),
        ("y", "4:0:0"),
        ("y/a", "4:0:0"),
    ];
    let (letters, ratio) = match rng.u8(..3) {
        0 => pick(&PACKED, rng),
        _ => {
            let ratios = [
                "4:4:4", "4:2:2", "4:2:0", "4:2:0", "4:2:0", "4:4:0", "4:1:1", "4:1:0",
            ];
            (pick(&ANY_RATIO, rng), pick(&ratios, rng))
        }
    };
    let (bits, is_at_top) = (if rng.bool() { 8 } else { rng.u32(9..=16) }, rng.bool());
    let word = |letter: char| match bits {
        _ if !letter.is_alphabetic() => letter.to_string(),
        8 | 16 => format!("{letter}{bits}"),
        _ if is_at_top => format!("{letter}{bits} x{}", 16 - bits),
        _ => format!("x{} {letter}{bits}", 16 - bits),
    };
    let planes = match rng.u8(..30) {
        0 => "a2 v10 y10 u10 4:4:4".into(),
        1 => "x8, y8, u8, v8 4:4:4".into(),
        2 => "y8 u8, y8 v8 4:2:2".into(),
        3 => "y8, u8, a4 x4 / v8 4:4:4".into(),
        4 => "y10 x6 / x6 u10, x6 v10 4:2:0".into(),
        _ => format!("{} {ratio}", letters.chars().map(word).collect::<String>()),
    };
    let order = if rng.u8(..4) == 0 { "big" } else { "little" };
    let linear = [
        Chroma::LinearLeft,
        Chroma::LinearCenter,
        Chroma::LinearTopLeft,
    ];
    format!("{planes} {order}-endian")
        .parse::<FrameLayout>()
        .unwrap()
        .with_matrix(if rng.u8(..10) == 0 {
            Matrix::Identity
        } else {
            pick(&MATRICES, rng)
        })
        .with_range(Range::from_h273(rng.bool()))
        .with_chroma(if rng.u8(..3) == 0 {
            pick(&linear, rng)
        } else {
            Chroma::Nearest
        })
}
