//! YUV as ITU-T H.273 defines it, in whole numbers, and a second reading of a layout's text.

use fastrand::Rng;
use pixel_layout::Orientation;
use pixel_layout::frame::{Chroma, FrameLayout, Matrix, Range};

/// A numerator and its denominator.
pub type Fraction = (i128, i128);

pub const MATRICES: [Matrix; 3] = [Matrix::Bt601, Matrix::Bt709, Matrix::Bt2020];

/// The matrices that [`any_yuv`] does not draw.
pub const RARE_MATRICES: [Matrix; 3] = [Matrix::Fcc, Matrix::Smpte240, Matrix::YCgCo];

pub const SITINGS: [Chroma; 7] = [
    Chroma::Nearest,
    Chroma::LinearLeft,
    Chroma::LinearCenter,
    Chroma::LinearTopLeft,
    Chroma::LinearTop,
    Chroma::LinearBottomLeft,
    Chroma::LinearBottom,
];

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
            Matrix::Fcc => [3000, 5900, 1100],
            Matrix::Smpte240 => [2120, 7010, 870],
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
            // H.273 forms these differences from codes of red, green and blue.
            Range::Limited if self.matrix == Matrix::YCgCo => (128 << shift, 219 << shift),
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
        if self.matrix == Matrix::YCgCo {
            return [y - u + v, y + u, y - u - v].map(|color| (color * largest, unit));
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
            0 if self.matrix == Matrix::YCgCo => (red + 2 * green + blue, 4),
            1 if self.matrix == Matrix::YCgCo => (2 * green - red - blue, 4),
            _ if self.matrix == Matrix::YCgCo => (red - blue, 2),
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

    /// Each channel that the layout has, and its bits.
    pub fn channels(&self) -> impl Iterator<Item = (usize, u32)> {
        (0..4).filter_map(|channel| Some((channel, self.bits(channel)?)))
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
            return match channel {
                3 => 1,
                // Luma alone is grey, which under this matrix has three equal channels.
                _ if self.coding.matrix == Matrix::Identity => self.code(bytes, 0, (x, y)),
                _ => self.coding.scale(channel).0 as u32,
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

    /// Where a channel's samples lie, across and down.
    pub fn grids(&self, channel: usize) -> [Grid; 2] {
        let (chroma, (across, down)) = (self.layout.chroma().unwrap(), self.block(channel));
        // In halves of the way from a block's first pixel to its last.
        let sites = match chroma {
            Chroma::Nearest | Chroma::LinearCenter => [1, 1],
            Chroma::LinearLeft => [0, 1],
            Chroma::LinearTopLeft => [0, 0],
            Chroma::LinearTop => [1, 0],
            Chroma::LinearBottomLeft => [0, 2],
            Chroma::LinearBottom => [1, 2],
            _ => panic!("the model does not know {chroma:?}"),
        };
        let blocks = [across, down].map(i64::from);
        [0, 1].map(|axis| Grid {
            block: blocks[axis],
            site: sites[axis] * (blocks[axis] - 1),
            is_linear: chroma != Chroma::Nearest,
        })
    }

    /// How a channel of `part` is made of an image of RGB that has its size.
    pub fn resampling_of_rgb(&self, channel: usize, part: Part) -> Resampling {
        Resampling {
            grids: [[Grid::FULL; 2], self.grids(channel)],
            parts: [Part::all(part.size), part],
            orientation: Orientation::Identity,
        }
    }

    /// A pixel's chroma in 64ths, interpolated if the layout says so.
    pub fn chroma(&self, bytes: &[u8], channel: usize, (x, y): (u32, u32)) -> i128 {
        let ([columns, rows], mut sum) = (self.grids(channel), 0);
        for (x, across) in columns.neighbours(x.into(), self.size.0) {
            for (y, down) in rows.neighbours(y.into(), self.size.1) {
                sum += across * down * i128::from(self.code(bytes, channel, (x, y)));
            }
        }
        sum
    }
}

/// The samples of a channel along one axis.
#[derive(Clone, Copy)]
pub struct Grid {
    /// The pixels that share a sample.
    block: i64,
    /// Half pixels from a block's first pixel to its sample.
    site: i64,
    is_linear: bool,
}

impl Grid {
    /// A sample for each pixel, as in RGB.
    const FULL: Self = Self {
        block: 1,
        site: 0,
        is_linear: true,
    };

    fn is_centred(self) -> bool {
        self.site == self.block - 1
    }

    /// A pixel of each of the two blocks nearest to `pixel`, with the block's weight in eighths.
    fn neighbours(self, pixel: i64, len: u32) -> [(u32, i128); 2] {
        if !self.is_linear {
            return [(pixel as u32, 8), (pixel as u32, 0)];
        }
        let eighths = (2 * pixel - self.site) * 4 / self.block;
        let pixel = |index: i64| (index * self.block).clamp(0, i64::from(len) - 1) as u32;
        let (index, part) = (eighths.div_euclid(8), i128::from(eighths.rem_euclid(8)));
        [(pixel(index), 8 - part), (pixel(index + 1), part)]
    }
}

/// The source's samples that make up each sample of a target's channel.
pub struct Resampling {
    /// Of the source, then of the target. Each side has its own axes.
    pub grids: [[Grid; 2]; 2],
    pub parts: [Part; 2],
    pub orientation: Orientation,
}

impl Resampling {
    /// Pixels of the whole source with their weights, for the sample that serves a pixel of the whole
    /// target. There are none if the sample's block lies outside the crop.
    pub fn weights(&self, (x, y): (u32, u32)) -> Vec<((u32, u32), i128)> {
        let (columns, rows) = (self.along(0, x.into()), self.along(1, y.into()));
        self.product(&columns, &rows).collect()
    }

    /// Calls `check` with the first pixel of each block of the whole target, and that sample's weights.
    pub fn for_each_sample(&self, mut check: impl FnMut((u32, u32), &[((u32, u32), i128)])) {
        let (width, height) = self.parts[1].whole;
        let [columns, rows] = [(0, width), (1, height)].map(|(axis, len)| {
            let firsts = (0..len).step_by(self.grids[1][axis].block as usize);
            Vec::from_iter(firsts.map(|first| (first, self.along(axis, first.into()))))
        });
        let mut weights = Vec::new();
        for (y, down) in &rows {
            for (x, across) in &columns {
                weights.clear();
                weights.extend(self.product(across, down));
                check((*x, *y), &weights);
            }
        }
    }

    /// The weights of the source's pixels, from those along the target's two axes.
    fn product(
        &self,
        columns: &[(u32, i128)],
        rows: &[(u32, i128)],
    ) -> impl Iterator<Item = ((u32, u32), i128)> {
        let transposes = self.transposes();
        rows.iter().flat_map(move |&(y, down)| {
            let place = move |x| if transposes { (y, x) } else { (x, y) };
            (columns.iter()).map(move |&(x, across)| (place(x), across * down))
        })
    }

    fn transposes(&self) -> bool {
        self.orientation.to_exif() > 4
    }

    /// The weights along an axis of the target, as places on the source's matching axis.
    fn along(&self, axis: usize, pixel: i64) -> Vec<(u32, i128)> {
        let source_axis = axis ^ usize::from(self.transposes());
        let (from, to) = (self.grids[0][source_axis], self.grids[1][axis]);
        let on = |axis: usize, (x, y): (u32, u32)| i64::from([x, y][axis]);
        let [source, target] = self.parts;
        let (start, whole) = (
            on(source_axis, source.origin),
            on(source_axis, source.whole),
        );
        let (target_start, len) = (on(axis, target.origin), on(axis, target.size));
        let is_reversed = [[2, 3, 6, 7], [3, 4, 7, 8]][axis].contains(&self.orientation.to_exif());
        // From the whole target to the whole source, in half pixels.
        let to_source = |halves: i64| match is_reversed {
            true => 2 * (start + len - 1 + target_start) - halves,
            false => 2 * (start - target_start) + halves,
        };

        let first = pixel / to.block * to.block;
        let inside = first.max(target_start)..(first + to.block).min(target_start + len);
        // Subsampled chroma that is `nearest` has no known place.
        let has_places =
            |grids: &[Grid; 2]| grids[0].is_linear || grids.iter().all(|it| it.block == 1);
        let is_sited = self.grids.iter().all(has_places) && !(from.is_centred() && to.is_centred());
        if inside.is_empty() || !is_sited {
            // The block's mean. The source is interpolated only if the target has more samples.
            let is_linear = from.is_linear && from.block > to.block;
            let reader = Grid { is_linear, ..from };
            let read = |pixel| reader.neighbours(to_source(2 * pixel) / 2, whole as u32);
            return inside.flat_map(read).collect();
        }

        // A source sample's weight is the overlap of two boxes, each centred on its sample.
        let (centre, reach) = (to_source(2 * first + to.site), from.block.max(to.block));
        let edges = match from.block {
            1 => (start, start + len - 1),
            _ => (0, whole - 1),
        };
        let nearest = centre.div_euclid(2 * from.block);
        let weigh = |index: i64| {
            let site = 2 * index * from.block + from.site;
            let overlap =
                (site + from.block).min(centre + reach) - (site - from.block).max(centre - reach);
            let pixel = (index * from.block).clamp(edges.0, edges.1);
            (overlap > 0).then_some((pixel as u32, overlap.into()))
        };
        (nearest - 4..=nearest + 4).filter_map(weigh).collect()
    }
}

/// The pixel that a conversion takes to `(x, y)` of a target of `size`.
pub fn source_of(orientation: Orientation, (x, y): (u32, u32), size: (u32, u32)) -> (u32, u32) {
    let (right, below) = (size.0 - 1 - x, size.1 - 1 - y);
    let by_exif = [
        (x, y),
        (right, y),
        (right, below),
        (x, below),
        (y, x),
        (y, right),
        (below, right),
        (below, x),
    ];
    by_exif[orientation.to_exif() as usize - 1]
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

    pub fn all(size: (u32, u32)) -> Self {
        Self {
            origin: (0, 0),
            size,
            whole: size,
        }
    }

    /// The place in the whole of a pixel of the crop.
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

/// [`any_yuv`], at times with a siting or a matrix that it does not draw.
pub fn any_rare_yuv(rng: &mut Rng) -> FrameLayout {
    let yuv = any_yuv(rng);
    match rng.u8(..4) {
        0 => yuv.with_chroma(pick(&SITINGS, rng)),
        1 => yuv.with_matrix(pick(&RARE_MATRICES, rng)),
        _ => yuv,
    }
}
