//! This checkout beside the released commit, both in one process.

mod call;
mod check;
pub mod groups;
pub mod video;

use crate::Options;
use crate::stages::Stage;
use crate::timing::{Contender, geometric_mean, least, race};
use crate::work::FULL_HD;
use call::{current, old};
use fastrand::Rng;
use pixel_layout::frame::FrameLayout;
use pixel_layout::{Class, Orientation, PixelLayout};
use std::time::Instant;

const TENSOR: &str = "r32 float / g32 float / b32 float";

/// ImageNet's mean and deviation.
const NORMAL: [[f32; 3]; 2] = [[0.485, 0.456, 0.406], [0.229, 0.224, 0.225]];

/// The entry point. Each makes its two views on every call, as a program does for each picture.
#[derive(Clone, Copy, PartialEq)]
enum Call {
    Frames,
    FrameConverter,
    /// I420 whose chroma has a step of two bytes, over a buffer of NV21.
    Android,
    Raw,
    Converter,
    Typed,
    InPlace,
}

#[derive(Clone, Copy, PartialEq)]
enum Picture {
    Noise,
    Smooth,
    /// Grainy and nearly grey, as a photograph is.
    Muted,
    Flat,
}

/// An opaque colour within an eighth of the grey that a wave has at `phase`.
fn muted(phase: f32, rng: &mut Rng) -> [u16; 4] {
    let [r, g, b] = [(); 3].map(|()| (28000.0 * (1.0 + phase.sin())) as u16 + rng.u16(..8192));
    [r, g, b, u16::MAX]
}

/// A conversion in terms that both versions of the library can read.
#[derive(Clone)]
struct Job {
    name: String,
    layouts: [String; 2],
    call: Call,
    size: (u32, u32),
    picture: Picture,
    stages: Vec<Stage>,
    normalizes: bool,
    orientation: Orientation,
    palette: Vec<[u8; 4]>,
    /// The pixels between one row's end and the next row, in raw views.
    gap: u32,
}

impl Job {
    fn new(call: Call, from: &str, to: &str) -> Self {
        Self {
            name: format!("{from} → {to}").replace(TENSOR, "tensor"),
            layouts: [from.into(), to.into()],
            call,
            size: FULL_HD,
            picture: Picture::Noise,
            stages: Vec::new(),
            normalizes: false,
            orientation: Orientation::Identity,
            palette: Vec::new(),
            gap: 0,
        }
    }

    fn noting(mut self, note: &str) -> Self {
        self.name = format!("{}, {note}", self.name);
        self
    }

    fn sized(self, size: (u32, u32)) -> Self {
        Self { size, ..self }
    }

    fn staged(mut self, stage: Stage) -> Self {
        self.stages.push(stage);
        self.stages.sort();
        self.noting(stage.name())
    }

    fn normalized(mut self) -> Self {
        self.normalizes = true;
        self.noting("normalised")
    }

    fn turned(mut self, orientation: Orientation) -> Self {
        self.orientation = orientation;
        match orientation {
            Orientation::Identity => self,
            _ => self.noting(&format!("{orientation:?}")),
        }
    }

    fn padded(mut self) -> Self {
        self.gap = 3;
        self.noting("padded rows")
    }

    fn with_palette(mut self, len: usize, is_opaque: bool) -> Self {
        let mut rng = Rng::with_seed(3);
        let color = |_| (rng.u32(..) | if is_opaque { 0xFF << 24 } else { 0 }).to_le_bytes();
        self.palette = (0..len).map(color).collect();
        self
    }

    /// A [`Picture::Muted`], with 256 entries that crowd where its colours do.
    fn with_own_palette(mut self) -> Self {
        let mut rng = Rng::with_seed(3);
        let color = |i| muted(i as f32, &mut rng).map(|code| (code >> 8) as u8);
        (self.picture, self.palette) = (Picture::Muted, (0..256).map(color).collect());
        self.noting("a muted picture with its own palette")
    }

    fn frame_layouts(&self) -> [FrameLayout; 2] {
        self.layouts.each_ref().map(|text| text.parse().unwrap())
    }

    /// The sizes of the source's and the target's buffers, in pixels.
    fn buffer_sizes(&self) -> [(u32, u32); 2] {
        [self.size, self.orientation.size_after(self.size)].map(|size| (size.0 + self.gap, size.1))
    }

    fn source(&self) -> Vec<u8> {
        let (size, mut rng) = (self.buffer_sizes()[0], Rng::with_seed(16));
        let packed = self.layouts[0].parse::<PixelLayout>();
        if packed.is_ok_and(|layout| layout.class() == Class::ColorIndex) {
            let mut indices = vec![0; self.frame_layouts()[0].required_len(size).unwrap()];
            rng.fill(&mut indices);
            return indices;
        }
        // By way of colours, so that every code is legal.
        let wave = |phase: f32| (32767.0 * (1.0 + phase.sin())) as u16;
        let color = |(x, y): (u32, u32)| match self.picture {
            Picture::Noise => bytemuck::cast(rng.u64(..)),
            Picture::Muted => muted((x + y) as f32 / 40.0, &mut rng),
            Picture::Flat => [0xC6C6, 0x5D5D, 0x3737, 0xE0E0],
            Picture::Smooth => {
                let (x, y) = (x as f32 / 60.0, y as f32 / 45.0);
                [x, y + 1.0, 0.6 * x - 0.7 * y + 4.0, 0.2 * (x + y)].map(wave)
            }
        };
        let mut colors: Vec<[u16; 4]> = Vec::with_capacity(size.0 as usize * size.1 as usize);
        colors.extend(crate::model::pixels(size).map(color));
        let encode = Self::new(Call::Frames, "Rgba16", &self.layouts[0]).sized(size);
        encode.result(&mut old::contender(&encode), bytemuck::cast_slice(&colors))
    }

    fn result(&self, contender: &mut Contender<'_>, source: &[u8]) -> Vec<u8> {
        let len = self.frame_layouts()[1].required_len(self.buffer_sizes()[1]);
        let mut target = match self.call {
            Call::InPlace => source.to_vec(),
            _ => vec![crate::samples::FILLER; len.unwrap()],
        };
        contender(source, &mut target);
        target
    }

    /// Shrinks a large picture to a few whole vectors and a remainder, if times do not matter.
    fn fitted(self, options: &Options) -> Self {
        match options.check_only && self.size.0 > 70 {
            true => self.sized((72, 6)),
            false => self,
        }
    }

    /// Checks our result, and gives the seconds of this checkout, the released commit and `peer`.
    fn measure(&self, options: &Options, peer: Option<Contender<'static>>) -> Vec<f64> {
        let mut contenders = vec![current::contender(self), old::contender(self)];
        let (source, start) = (self.source(), Instant::now());
        let [mut ours, theirs] = [0, 1].map(|i| self.result(&mut contenders[i], &source));
        // Slow jobs take fewer turns, so that a group stays within seconds.
        let rounds = ((0.08 / start.elapsed().as_secs_f64()) as usize).clamp(3, 41) | 1;
        check::check(self, &source, &ours, &theirs);
        contenders.extend(peer);
        race(options, rounds, &source, &mut ours, &mut contenders)
    }
}

fn print_title(title: &str) {
    println!("\n## {title}\n");
    if !cfg!(feature = "released") {
        println!(
            "Built without the feature `released`: this checkout stands in for the released commit.\n"
        );
    }
}

fn print_summary(peer: &str, ratios: &[f64]) {
    if !ratios.is_empty() {
        println!(
            "\nAgainst {peer}, {} jobs: geometric mean {:.2}, least {:.2}.",
            ratios.len(),
            geometric_mean(ratios),
            least(ratios)
        );
    }
}
