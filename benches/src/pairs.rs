//! The pairs that other libraries have too.

use crate::timing::{Contender, geometric_mean, least};
use crate::work::{FULL_HD, IN_CACHE, Work, typed, typed_images, typed_slices};
use crate::{Options, chart, oracle, peers};
use pixel_layout::formats::*;
use pixel_layout::{ConvertTo, PixelFormat, PixelLayout};

/// A pixel type with its name and its codes in pixman and SDL.
trait Known: PixelFormat {
    const NAME: &str;
    const PIXMAN: u32;
    const SDL: u32;
}

macro_rules! known {
    ($($pixel:ty: $name:literal, $pixman:literal, $sdl:literal;)*) => {$(
        impl Known for $pixel {
            const NAME: &str = $name;
            const PIXMAN: u32 = $pixman;
            const SDL: u32 = $sdl;
        }
    )*};
}
known! {
    Bgra8: "BGRA8", 0x2002_8888, 0x1636_2004;
    Rgba8: "RGBA8", 0x2003_8888, 0x1676_2004;
    Bgr8: "BGR8", 0x1802_0888, 0x1740_1803;
    Rgb565: "5_6_5", 0x1002_0565, 0x1515_1002;
    Argb1555: "1_5_5_5", 0x1002_1555, 0x1533_1002;
    Argb4444: "4_4_4_4", 0x1002_4444, 0x1532_1002;
    Bgr10A2: "2_10_10_10", 0x2002_2AAA, 0x1637_2004;
}

pub struct Pair {
    pub name: String,
    pub layouts: [PixelLayout; 2],
    pub typed: fn((u32, u32)) -> Contender<'static>,
    pub typed_slices: fn((u32, u32)) -> Contender<'static>,
    pub typed_images: fn(&Work) -> Contender<'static>,
    pub libyuv: peers::Libyuv,
    garb: Option<peers::Garb>,
    pub pixman: [u32; 2],
    sdl: [u32; 2],
}

fn pair<S: Known + ConvertTo<T>, T: Known>(
    libyuv: peers::Libyuv,
    garb: Option<peers::Garb>,
) -> Pair {
    Pair {
        name: format!("{} → {}", S::NAME, T::NAME),
        layouts: [S::LAYOUT, T::LAYOUT],
        typed: typed::<S, T>,
        typed_slices: typed_slices::<S, T>,
        typed_images: typed_images::<S, T>,
        libyuv,
        garb,
        pixman: [S::PIXMAN, T::PIXMAN],
        sdl: [S::SDL, T::SDL],
    }
}

/// garb's 4_4_4_4 has its fields in another order, so it sits those two out.
pub fn eleven() -> [Pair; 11] {
    use garb::bytes::*;
    use yuv_sys::*;
    [
        pair::<Rgb565, Bgra8>(rs_RGB565ToARGB, Some(rgb565_to_bgra)),
        pair::<Bgra8, Rgb565>(rs_ARGBToRGB565, Some(bgra_to_rgb565)),
        pair::<Argb1555, Bgra8>(rs_ARGB1555ToARGB, None),
        pair::<Bgra8, Argb1555>(rs_ARGBToARGB1555, None),
        pair::<Argb4444, Bgra8>(rs_ARGB4444ToARGB, None),
        pair::<Bgra8, Argb4444>(rs_ARGBToARGB4444, None),
        pair::<Bgr10A2, Bgra8>(rs_AR30ToARGB, None),
        pair::<Bgra8, Bgr10A2>(rs_ARGBToAR30, None),
        pair::<Rgba8, Bgra8>(rs_ABGRToARGB, Some(rgba_to_bgra)),
        pair::<Bgr8, Bgra8>(rs_RGB24ToARGB, Some(bgr_to_bgra)),
        pair::<Bgra8, Bgr8>(rs_ARGBToRGB24, Some(bgra_to_bgr)),
    ]
}

fn chosen(options: &Options) -> impl Iterator<Item = Pair> {
    eleven()
        .into_iter()
        .filter(|pair| options.keeps(&pair.name))
}

const PEERS: [&str; 4] = ["libyuv", "garb", "pixman", "SDL"];

impl Pair {
    fn peers(&self, work: &Work) -> [Option<Contender<'static>>; 4] {
        [
            Some(peers::libyuv(work, self.libyuv)),
            self.garb.map(|convert| peers::garb(work, convert)),
            Some(peers::pixman(work, self.pixman)),
            Some(peers::sdl(work, self.sdl)),
        ]
    }
}

/// How many channel values a peer gets wrong, on uniformly random pixels, and by how much at most.
fn misses(work: &mut Work, exact: &[u8], peer: &mut Contender<'_>) -> String {
    peer(&work.source, &mut work.target);
    let layout = work.layouts[1];
    let pixels = exact
        .chunks(oracle::size(&layout))
        .zip(work.target.chunks(oracle::size(&layout)));
    let errors: Vec<u32> = pixels
        .flat_map(|(exact, got)| {
            layout.fields().iter().map(|&field| {
                oracle::code(&layout, field, exact).abs_diff(oracle::code(&layout, field, got))
            })
        })
        .collect();
    let share =
        100.0 * errors.iter().filter(|&&error| error > 0).count() as f64 / errors.len() as f64;
    match errors.iter().max() {
        Some(0) => "0".into(),
        Some(1) => format!("{share:.0}%"),
        largest => format!("{share:.0}%, by up to {}", largest.unwrap()),
    }
}

fn exact_result(work: &Work) -> Vec<u8> {
    let [from, to] = work.layouts;
    work.source
        .chunks(oracle::size(&from))
        .take(work.pixels())
        .flat_map(|pixel| oracle::convert(&from, &to, pixel, &[]))
        .collect()
}

fn report_misses(options: &Options) {
    println!(
        "\n## Channel values that are not the nearest\n\n| pair | ours | {} |\n|{}",
        PEERS.join(" | "),
        " --- |".repeat(6)
    );
    for pair in chosen(options) {
        let mut work = Work::new(pair.layouts[0], pair.layouts[1], IN_CACHE);
        fastrand::Rng::with_seed(2).fill(&mut work.source);
        let exact = exact_result(&work);
        let ours = misses(&mut work, &exact, &mut (pair.typed)(IN_CACHE));
        assert_eq!(ours, "0", "{}", pair.name);
        let theirs = pair.peers(&work).map(|peer| {
            peer.map_or("–".into(), |mut peer| {
                misses(&mut work, &exact, &mut peer)
            })
        });
        println!("| {} | {ours} | {} |", pair.name, theirs.join(" | "));
    }
}

pub fn report(options: &Options) {
    if chosen(options).next().is_none() {
        return;
    }
    let tables = [("in cache", IN_CACHE, 101), ("at 1080p", FULL_HD, 15)];
    for &(title, size, rounds) in &tables[..if options.check_only { 1 } else { 2 }] {
        println!("\n## Peer pairs {title}, gigapixels a second\n");
        println!(
            "| pair | ours | {} | limit | ours ÷ best peer | ours ÷ limit | raw time ÷ typed |\n|{}",
            PEERS.join(" | "),
            " --- |".repeat(10)
        );
        let (mut to_peer, mut to_limit) = (Vec::new(), Vec::new());
        for pair in chosen(options) {
            let mut work = Work::new(pair.layouts[0], pair.layouts[1], size);
            let mut ours = [(pair.typed)(size), work.raw(None)];
            ours.iter_mut().for_each(|contender| work.check(contender));
            let peers = pair.peers(&work);
            let present = peers.each_ref().map(Option::is_some);
            let (limit, seconds) = work.race(
                options,
                rounds,
                ours.into_iter()
                    .chain(peers.into_iter().flatten())
                    .collect(),
            );
            let (typed, raw, best) = (seconds[0], seconds[1], least(&seconds[2..]));
            let speed = |seconds| work.gigapixels_a_second(seconds);
            let mut theirs = seconds[2..].iter();
            let cells = present.map(|present| {
                if present {
                    format!("{:.1}", speed(*theirs.next().unwrap()))
                } else {
                    "–".into()
                }
            });
            println!(
                "| {} | {:.1} | {} | {:.1} | {:.2} | {:.2} | {:.2} |",
                pair.name,
                speed(typed),
                cells.join(" | "),
                speed(limit),
                best / typed,
                limit / typed,
                raw / typed,
            );
            to_peer.push(best / typed);
            to_limit.push(limit / typed);
            for ((peer, _), seconds) in PEERS
                .iter()
                .zip(present)
                .filter(|it| it.1)
                .zip(&seconds[2..])
            {
                chart::record(&format!("{} {title}", pair.name), peer, seconds / typed);
            }
        }
        println!(
            "\nAgainst the best peer: geometric mean {:.2}, least {:.2}. Against the limit: least {:.2}.",
            geometric_mean(&to_peer),
            least(&to_peer),
            least(&to_limit),
        );
    }
    report_misses(options);
}

fn against_image<S: ConvertTo<T>, T: PixelFormat>(
    options: &Options,
    name: &str,
    image: fn(&Work) -> Contender<'static>,
) {
    let mut work = Work::new(S::LAYOUT, T::LAYOUT, IN_CACHE);
    let (mut ours, mut theirs) = (typed::<S, T>(IN_CACHE), image(&work));
    work.check(&mut ours);
    let exact = exact_result(&work);
    let misses = misses(&mut work, &exact, &mut theirs);
    let (limit, seconds) = work.race(options, 51, vec![ours, theirs]);
    let [ours, theirs, limit] =
        [seconds[0], seconds[1], limit].map(|seconds| work.gigapixels_a_second(seconds));
    println!(
        "| {name} | {ours:.1} | {theirs:.2} | {limit:.1} | {:.1} | {misses} |",
        ours / theirs
    );
}

pub fn report_floats(options: &Options) {
    use image::Rgba;
    println!("\n## Float and 16-bit pairs in cache, gigapixels a second\n");
    println!(
        "| pair | ours | `image` | limit | ours ÷ `image` | not the nearest in `image` |\n|{}",
        " --- |".repeat(6)
    );
    against_image::<Rgba32F, Rgba8>(
        options,
        "RGBA f32 → RGBA8",
        peers::image::<Rgba<f32>, Rgba<u8>>,
    );
    against_image::<Rgba8, Rgba32F>(
        options,
        "RGBA8 → RGBA f32",
        peers::image::<Rgba<u8>, Rgba<f32>>,
    );
    against_image::<Rgba16, Rgba8>(
        options,
        "RGBA16 → RGBA8",
        peers::image::<Rgba<u16>, Rgba<u8>>,
    );
    against_image::<Rgba8, Rgba16>(
        options,
        "RGBA8 → RGBA16",
        peers::image::<Rgba<u8>, Rgba<u16>>,
    );
}
