//! The jobs that programs ask for most, each beside the fastest library that does it.

use crate::stages::{self, Stage};
use crate::timing::{Contender, geometric_mean, least, race};
use crate::work::{IN_CACHE, Work};
use crate::{Options, oracle, peers, samples};
use pixel_layout::formats::*;
use pixel_layout::{
    Converter, Encoding, PixelFormat, PixelLayout, PixelStore, RawImageMut, RawImageRef, Transfer,
};

/// The colour that pixel `index` of a source should become, before it is rounded.
type Formula = Box<dyn Fn(&[u8], usize) -> [f64; 4]>;

struct Peer {
    name: &'static str,
    contender: Contender<'static>,
    /// For a peer that aims at another result than ours.
    own_formula: Option<Formula>,
}

struct Job {
    work: Work,
    stages: &'static [Stage],
    formula: Formula,
    kind: Kind,
    ours: Contender<'static>,
    peers: Vec<Peer>,
}

#[derive(PartialEq)]
enum Kind {
    BetweenBuffers,
    /// The contenders read and write the target.
    InPlace,
    /// The source holds bits, whatever its `Work` says.
    FromBitmap,
}

fn job<S: PixelFormat, T: PixelFormat>(name: &str, stages: &'static [Stage]) -> Job {
    let mut work = Work::new(S::LAYOUT, T::LAYOUT, IN_CACHE);
    work.name = name.into();
    // The samples favour the ends of a range, where every peer is right.
    if S::LAYOUT.fields()[0].encoding() == Encoding::Unorm {
        fastrand::Rng::with_seed(2).fill(&mut work.source);
    }
    if stages.contains(&Stage::Unpremultiply) {
        for [colors @ .., alpha] in work.source.as_chunks_mut::<4>().0 {
            *colors = colors.map(|color| (u16::from(color) * u16::from(*alpha) / 255) as u8);
        }
    }
    Job {
        ours: work.planned(&stages::transfer(stages)),
        work,
        stages,
        formula: Box::new(|source, index| {
            stages::exact(stages, color_at(&S::LAYOUT, source, index))
        }),
        kind: Kind::BetweenBuffers,
        peers: Vec::new(),
    }
}

fn color_at(layout: &PixelLayout, source: &[u8], index: usize) -> [f64; 4] {
    oracle::rgba(layout, &source[index * oracle::size(layout)..])
}

impl Job {
    fn peer(mut self, name: &'static str, make: impl FnOnce(&Work) -> Contender<'static>) -> Self {
        self.peers.push(Peer {
            name,
            contender: make(&self.work),
            own_formula: None,
        });
        self
    }

    fn libyuv(self, convert: peers::Libyuv) -> Self {
        self.peer("libyuv", |work| peers::libyuv(work, convert))
    }

    fn garb(self, convert: peers::Garb) -> Self {
        self.peer("garb", |work| peers::garb(work, convert))
    }

    /// Counts the last peer's errors by `formula` of the source's colour.
    fn aiming_at(mut self, formula: fn([f64; 4]) -> [f64; 4]) -> Self {
        let from = self.work.layouts[0];
        self.peers.last_mut().unwrap().own_formula = Some(Box::new(move |source, index| {
            formula(color_at(&from, source, index))
        }));
        self
    }

    /// libyuv has no Rec. 709 grey.
    fn libyuv_grey(self, convert: peers::Libyuv) -> Self {
        self.peer("libyuv (Rec. 601)", |work| peers::libyuv(work, convert))
            .aiming_at(|[r, g, b, _]| [0.299 * r + 0.587 * g + 0.114 * b; 4])
    }
}

fn then(mut first: Contender<'static>, mut second: Contender<'static>) -> Contender<'static> {
    Box::new(move |source, target| {
        first(source, target);
        second(source, target);
    })
}

fn swap_in_place() -> Job {
    let mut job = job::<Rgba8, Bgra8>("RGBA8 → BGRA8 in place", &[]);
    job.kind = Kind::InPlace;
    job.ours = Box::new(|_, pixels| {
        RawImageMut::from_bytes(pixels, Rgba8::LAYOUT, IN_CACHE, &PixelStore::TIGHT)
            .unwrap()
            .convert_in_place(Bgra8::LAYOUT)
            .unwrap();
    });
    job.peer("libyuv", peers::libyuv_swap_in_place)
        .peer("garb", peers::garb_swap_in_place)
}

fn bitmap() -> Job {
    const COLORS: [[u8; 4]; 2] = [[250, 240, 230, 255], [10, 20, 30, 128]];
    let layout = samples::gl("COLOR_INDEX", "BITMAP");
    let transfer = Transfer::new().with_palette(&COLORS).unwrap();
    let converter = Converter::new_with(layout, Rgba8::LAYOUT, &transfer).unwrap();
    let mut job = job::<L8, Rgba8>("bitmap → RGBA8 through two colours", &[]);
    job.kind = Kind::FromBitmap;
    job.formula = Box::new(|bits, index| {
        COLORS[usize::from(bits[index / 8] >> (7 - index % 8) & 1)]
            .map(|code| f64::from(code) / 255.0)
    });
    job.ours = Box::new(move |source, target| {
        let store = &PixelStore::TIGHT;
        let source = RawImageRef::from_bytes(source, layout, IN_CACHE, store).unwrap();
        let mut target = RawImageMut::from_bytes(target, Rgba8::LAYOUT, IN_CACHE, store).unwrap();
        converter.convert(&source, &mut target).unwrap();
    });
    job.peer("a plain loop", |_| {
        // Hidden from the compiler, as they are from the converter.
        let colors = std::hint::black_box(COLORS);
        Box::new(move |bits, target| {
            let groups = target.as_chunks_mut::<4>().0.as_chunks_mut::<8>().0;
            for (byte, pixels) in bits.iter().zip(groups) {
                for (i, pixel) in pixels.iter_mut().enumerate() {
                    *pixel = colors[usize::from(byte >> (7 - i) & 1)];
                }
            }
        })
    })
}

fn sixteen() -> [Job; 16] {
    use Stage::*;
    use fast_image_resize::MulDiv;
    use garb::bytes::*;
    use linear_srgb::default::{linear_to_srgb_u8_rgba_slice, srgb_u8_to_linear_rgba_slice};
    use yuv_sys::*;
    [
        job::<Rgba8, Rgba8>("premultiply RGBA8", &[Premultiply])
            .libyuv(rs_ARGBAttenuate)
            .garb(premultiply_alpha_rgba_u8_copy)
            .peer("fast_image_resize", |work| {
                peers::fast_image_resize(work, |source, target| {
                    MulDiv::new().multiply_alpha(source, target).unwrap()
                })
            }),
        job::<Rgba8, Bgra8>("premultiply RGBA8 → BGRA8", &[Premultiply])
            .peer("libyuv, two calls", |work| {
                let premultiply = peers::libyuv(work, rs_ARGBAttenuate);
                then(premultiply, peers::libyuv_swap_in_place(work))
            })
            .peer("garb, two calls", |work| {
                let premultiply = peers::garb(work, premultiply_alpha_rgba_u8_copy);
                then(premultiply, peers::garb_swap_in_place(work))
            }),
        job::<Rgba8, Rgba8>("unpremultiply RGBA8", &[Unpremultiply])
            .libyuv(rs_ARGBUnattenuate)
            .peer("fast_image_resize", |work| {
                peers::fast_image_resize(work, |source, target| {
                    MulDiv::new().divide_alpha(source, target).unwrap()
                })
            }),
        job::<Rgba8, Rgba32F>("sRGB RGBA8 → linear f32", &[SrgbToLinear])
            .peer("linear-srgb", |work| {
                peers::slices(work, srgb_u8_to_linear_rgba_slice)
            }),
        job::<Rgba32F, Rgba8>("linear f32 → sRGB RGBA8", &[LinearToSrgb])
            .peer("linear-srgb", |work| {
                peers::slices(work, linear_to_srgb_u8_rgba_slice)
            }),
        job::<Bgra8, Rgb565>("BGRA8 → 5_6_5, dithered", &[Dither])
            .peer("libyuv", peers::libyuv_dither),
        job::<Bgra8, L8>("BGRA8 → grey", &[])
            .libyuv_grey(rs_ARGBToJ400)
            .garb(bgra_to_gray),
        job::<Bgr8, L8>("BGR8 → grey", &[])
            .libyuv_grey(rs_RGB24ToJ400)
            .garb(bgr_to_gray),
        job::<L8, Bgra8>("grey → BGRA8", &[])
            .libyuv(rs_J400ToARGB)
            .garb(gray_to_bgra),
        job::<Rgb8, Bgr8>("RGB8 → BGR8", &[])
            .libyuv(rs_RAWToRGB24)
            .garb(rgb_to_bgr),
        job::<Rgb8, Rgb32F>("RGB8 → f32", &[])
            .peer("libyuv", peers::libyuv_to_floats)
            .garb(convert_u8_to_f32),
        job::<Rgb32F, Rgb8>("f32 → RGB8", &[]).garb(convert_f32_to_u8),
        job::<Rgba16, Rgba8>("RGBA16 → RGBA8", &[])
            .peer("libyuv", peers::libyuv_narrow)
            .garb(convert_u16_to_u8),
        job::<Rgb10A2, Rgba16>("2_10_10_10 → RGBA16", &[])
            .peer("garb (stays at 10 bits)", |work| {
                peers::slices(work, |source, target| {
                    rgba1010102_to_rgba16(source, target).unwrap()
                })
            })
            .aiming_at(|rgba| rgba.map(|value| value * 1023.0 / 65535.0)),
        swap_in_place(),
        bitmap(),
    ]
}

fn run_once(work: &mut Work, kind: &Kind, contender: &mut Contender<'_>) {
    let len = work.target.len();
    match kind {
        Kind::InPlace => work.target.copy_from_slice(&work.source[..len]),
        _ => work.target.fill(samples::FILLER),
    }
    contender(&work.source, &mut work.target);
}

/// The index and the bytes of each target pixel, or of a few for `--check`.
fn results<'a>(options: &Options, work: &'a Work) -> impl Iterator<Item = (usize, &'a [u8])> {
    work.target
        .chunks(oracle::size(&work.layouts[1]))
        .take(work.pixels())
        .enumerate()
        .rev()
        .step_by(if options.check_only { 127 } else { 1 })
}

/// Ours must be exact in a plain conversion, and within one step through a stage.
fn check(options: &Options, job: &mut Job) {
    run_once(&mut job.work, &job.kind, &mut job.ours);
    let (work, [from, to]) = (&job.work, job.work.layouts);
    let is_plain = job.stages.is_empty() && job.kind != Kind::FromBitmap;
    for (index, got) in results(options, work) {
        let is_right = if is_plain {
            let pixel = &work.source[index * oracle::size(&from)..][..oracle::size(&from)];
            oracle::is_right(&from, &to, pixel, &[], got)
        } else {
            stages::is_near(&[], (job.formula)(&work.source, index), &to, got)
        };
        assert!(is_right, "{}: pixel {index} is {got:02x?}", work.name);
    }
}

/// The share of a peer's values that are not the nearest; with dithering, not one of the two nearest.
fn misses(options: &Options, job: &mut Job, peer: usize) -> String {
    let peer = &mut job.peers[peer];
    run_once(&mut job.work, &job.kind, &mut peer.contender);
    let formula = peer.own_formula.as_ref().unwrap_or(&job.formula);
    let to = job.work.layouts[1];
    // The margins keep the rounding of `f64` from deciding a tie.
    let allowed_steps = match job.stages {
        [Stage::Dither] => 1.0 - 1e-9,
        _ => 0.5 + 1e-9,
    };
    let (mut wrong, mut all) = (0_u32, 0_u32);
    for (index, got) in results(options, &job.work) {
        let rgba = formula(&job.work.source, index);
        for &field in to.fields() {
            let exact = oracle::from_rgba(rgba, field.channel());
            let code = oracle::code(&to, field, got);
            all += 1;
            wrong += u32::from(if field.encoding() == Encoding::Float {
                f32::from_bits(code) != exact as f32
            } else {
                let greatest = f64::from((1 << field.bits()) - 1);
                (f64::from(code) - exact.clamp(0.0, 1.0) * greatest).abs() > allowed_steps
            });
        }
    }
    match 100.0 * f64::from(wrong) / f64::from(all) {
        0.0 => "0".into(),
        share @ ..1.0 => format!("{share:.2}%"),
        share => format!("{share:.0}%"),
    }
}

pub fn report(options: &Options) {
    println!("\n## Everyday jobs in cache, gigapixels a second\n");
    println!(
        "| job | ours | best peer | its speed | ours ÷ best peer | its wrong values |\n|{}",
        " --- |".repeat(6)
    );
    let mut ratios = Vec::new();
    for mut job in sixteen() {
        if !options.keeps(&job.work.name) {
            continue;
        }
        check(options, &mut job);
        let mut contenders: Vec<_> = std::iter::once(&mut job.ours)
            .chain(job.peers.iter_mut().map(|peer| &mut peer.contender))
            .map(|contender| Box::new(contender) as Contender<'_>)
            .collect();
        let (source, target) = (&job.work.source, &mut job.work.target);
        let seconds = race(options, 101, source, target, &mut contenders);
        drop(contenders);
        let (ours, theirs) = (seconds[0], &seconds[1..]);
        let best = (0..theirs.len())
            .min_by(|&a, &b| theirs[a].total_cmp(&theirs[b]))
            .unwrap();
        let misses = misses(options, &mut job, best);
        println!(
            "| {} | {:.1} | {} | {:.1} | {:.2} | {misses} |",
            job.work.name,
            job.work.gigapixels_a_second(ours),
            job.peers[best].name,
            job.work.gigapixels_a_second(theirs[best]),
            theirs[best] / ours,
        );
        ratios.push(theirs[best] / ours);
        crate::chart::record(&job.work.name, job.peers[best].name, theirs[best] / ours);
    }
    if !ratios.is_empty() {
        println!(
            "\nAgainst the best peer: geometric mean {:.2}, least {:.2}.",
            geometric_mean(&ratios),
            least(&ratios)
        );
    }
}
