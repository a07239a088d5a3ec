//! Colour spaces at 1080p: HDR10 video beside zimg, and Display P3 beside moxcms.

#[path = "../../tests/color/model.rs"]
mod model;
#[path = "../../tests/system_names/tests/zimg/library.rs"]
mod zimg;

use crate::Options;
use crate::timing::{Contender, race};
use model::Change;
use pixel_layout::color::ColorSpace;
use pixel_layout::frame::FrameLayout;
use pixel_layout::{Conversion, view, view_mut};
use zimg::{Aligned, Format, Graph, Settings};

/// How many rows of each result are checked.
const CHECKED_ROWS: usize = 8;

/// One side's layout, and the picture's size.
#[derive(Clone, Copy)]
struct Side(FrameLayout, (u32, u32));

impl Side {
    fn new(layout: &str, options: &Options) -> Self {
        let height = if options.check_only {
            2 * CHECKED_ROWS as u32
        } else {
            1080
        };
        Self(layout.parse().unwrap(), (1920, height))
    }

    fn blank(self) -> Aligned {
        Aligned::new(self.0.required_len(self.1).unwrap())
    }

    /// Waves of colour with grain. Mere noise would be clipped by YUV, and would be hard on the peers' tables.
    fn picture(self) -> Aligned {
        let (mut rng, mut bytes) = (fastrand::Rng::with_seed(24), self.blank());
        let colors: Vec<_> = (0..3 * self.1.0 * self.1.1)
            .map(|i| {
                let (channel, x, y) = (i % 3, i / 3 % self.1.0, i / 3 / self.1.0);
                let phase =
                    x as f32 / (50 + 17 * channel) as f32 + y as f32 / (90 - 23 * channel) as f32;
                0.45 + 0.35 * phase.sin() + 0.03 * rng.f32()
            })
            .collect();
        Conversion::of(&view(&colors, "Rgb32F", self.1).unwrap())
            .write_to(&mut view_mut(bytes.bytes(), self.0, self.1).unwrap())
            .unwrap();
        bytes
    }

    fn first_colors(self, bytes: &[u8]) -> Vec<[f64; 3]> {
        let values: Vec<f32> = Conversion::of(&view(bytes, self.0, self.1).unwrap())
            .to_vec("Rgb32F")
            .unwrap();
        let colors = &values.as_chunks::<3>().0[..CHECKED_ROWS * self.1.0 as usize];
        colors.iter().map(|color| color.map(f64::from)).collect()
    }
}

fn ours(from: Side, to: Side, change: Change) -> Contender<'static> {
    let transfer = change.transfer();
    Box::new(move |source, target| {
        Conversion::of(&view(source, from.0, from.1).unwrap())
            .with(&transfer)
            .write_to(&mut view_mut(target, to.0, to.1).unwrap())
            .unwrap()
    })
}

/// The share of bytes that are not the nearest to the formula's value, and the largest error in steps.
fn errors(
    contender: &mut Contender<'_>,
    source: &[u8],
    [from, to]: [Side; 2],
    change: Change,
) -> (f64, f64) {
    let mut target = to.blank();
    contender(source, target.bytes());
    let exact = from
        .first_colors(source)
        .into_iter()
        .flat_map(|color| change.exact(color));
    let got = to.first_colors(target.bytes()).into_iter().flatten();
    let errors: Vec<f64> = exact
        .zip(got)
        .map(|(exact, got)| 255.0 * (exact - got).abs())
        .collect();
    let wrong = errors.iter().filter(|&&error| error > 0.5).count();
    (
        wrong as f64 / errors.len() as f64,
        errors.into_iter().fold(0.0, f64::max),
    )
}

/// Prints a row. `peer` takes the same source, and writes the layout that comes with it.
fn compare(
    options: &Options,
    name: &str,
    sides @ [from, to]: [Side; 2],
    change: Change,
    (peer_name, peer_to, peer): (&str, Side, Contender<'_>),
) {
    if !options.keeps(name) {
        return;
    }
    let mapped = Change(change.0, change.1, Some(1000.0));
    let (mut source, mut contenders) = (
        from.picture(),
        [ours(from, to, change), ours(from, to, mapped), peer],
    );
    let source = &*source.bytes();
    let own = errors(&mut contenders[0], source, sides, change);
    let worst = own
        .1
        .max(errors(&mut contenders[1], source, sides, mapped).1);
    assert!(worst <= 1.0, "{name} is off by {worst} steps");
    let theirs = errors(&mut contenders[2], source, [from, peer_to], change);
    let times = race(options, 31, source, to.blank().bytes(), &mut contenders);
    crate::chart::record(name, peer_name, times[2] / times[0]);
    println!(
        "| {name} | {:.1} | {peer_name} | {:.2} | {:.2} | {:.3}%, {:.2} | {:.3}%, {:.2} |",
        1e3 * times[0],
        times[2] / times[0],
        times[1] / times[0],
        100.0 * own.0,
        own.1,
        100.0 * theirs.0,
        theirs.1,
    );
}

pub fn report(options: &Options) {
    println!("\n## Colour spaces, to 8-bit sRGB\n");
    println!(
        "Errors are the share of values that are not the nearest, and the largest in steps.\n"
    );
    println!(
        "| job | ms | peer | speed ÷ the peer's | time with the tone map ÷ without | our errors | the peer's |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    // zimg takes only planes.
    let planes = Side::new("Rgb8 planar", options);
    for (name, chroma, to) in [
        ("HDR10 I010 → planes", "nearest", planes),
        ("HDR10 I010 → BGRA8", "nearest", Side::new("Bgra8", options)),
        ("HDR10 I010, linear chroma → planes", "linear-left", planes),
    ] {
        let from = Side::new(&format!("I010 bt2020 {chroma}"), options);
        let settings = Settings {
            allows_tables: true,
            interpolates_chroma: chroma != "nearest",
            allows_avx512: !cfg!(disable_dispatch_avx512),
        };
        let mut graph = Graph::new(
            Format::rgb(from.1, 10, [9, 16]).into_video(),
            Format::rgb(to.1, 8, [1, 13]),
            settings,
        );
        let peer = Box::new(move |source: &[u8], target: &mut [u8]| graph.run(source, target));
        let change = Change(ColorSpace::HDR10, ColorSpace::SRGB, None);
        compare(options, name, [from, to], change, ("zimg", planes, peer));
    }
    for (name, layout, theirs) in [
        ("Display P3 RGBA8", "Rgba8", moxcms::Layout::Rgba),
        ("Display P3 RGB8", "Rgb8", moxcms::Layout::Rgb),
    ] {
        let side = Side::new(layout, options);
        let transform = moxcms::ColorProfile::new_display_p3()
            .create_transform_8bit(
                theirs,
                &moxcms::ColorProfile::new_srgb(),
                theirs,
                Default::default(),
            )
            .unwrap();
        let peer = Box::new(move |source: &[u8], target: &mut [u8]| {
            transform.transform(source, target).unwrap()
        });
        let change = Change(ColorSpace::DISPLAY_P3, ColorSpace::SRGB, None);
        compare(options, name, [side; 2], change, ("moxcms", side, peer));
    }
}
