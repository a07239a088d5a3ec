//! Resizing, beside fast_image_resize and libyuv.

use crate::Options;
use crate::timing::{Contender, geometric_mean, least, race};
use fast_image_resize::images::{TypedImage, TypedImageRef};
use fast_image_resize::pixels::{F32, F32x3, F32x4, U8, U8x3, U8x4, U16, U16x3, U16x4};
use fast_image_resize::{FilterType, PixelTrait, ResizeAlg, ResizeOptions, Resizer};
use pixel_layout::frame::FrameLayout;
use pixel_layout::resize::{Filter, Resize};
use pixel_layout::{Conversion, Transfer, view, view_mut};

type Size = (u32, u32);

/// A layout and a size.
type Side = (&'static str, Size);

const UHD: Size = (3840, 2160);
const FULL: Size = (1920, 1080);
const HD: Size = (1280, 720);

/// Area has no like among the peer's filters but its box, which takes whole pixels.
const FILTERS: [(Filter, ResizeAlg); 5] = [
    (Filter::Nearest, ResizeAlg::Nearest),
    (Filter::Area, ResizeAlg::Convolution(FilterType::Box)),
    BILINEAR,
    (
        Filter::Bicubic,
        ResizeAlg::Convolution(FilterType::CatmullRom),
    ),
    (
        Filter::Lanczos3,
        ResizeAlg::Convolution(FilterType::Lanczos3),
    ),
];
const BILINEAR: (Filter, ResizeAlg) = (
    Filter::Bilinear,
    ResizeAlg::Convolution(FilterType::Bilinear),
);

/// Words, so that the bytes suit any type of pixel.
fn blank((layout, size): Side) -> Vec<u32> {
    vec![
        0;
        FrameLayout::from_name(layout)
            .unwrap()
            .required_len(size)
            .unwrap()
            .div_ceil(4)
    ]
}

fn ours(
    from: Side,
    to: Side,
    resize: Option<Resize>,
    mut transfer: Transfer,
) -> Contender<'static> {
    let layouts = [from, to].map(|side| FrameLayout::from_name(side.0).unwrap());
    let lens = [
        layouts[0].required_len(from.1).unwrap(),
        layouts[1].required_len(to.1).unwrap(),
    ];
    if let Some(resize) = resize {
        transfer = transfer.with_resize(resize);
    }
    Box::new(move |source, target| {
        Conversion::of(&view(&source[..lens[0]], layouts[0], from.1).unwrap())
            .with(&transfer)
            .write_to(&mut view_mut(&mut target[..lens[1]], layouts[1], to.1).unwrap())
            .unwrap()
    })
}

/// It keeps its buffers from call to call.
fn theirs<P: PixelTrait>(
    from: Size,
    to: Size,
    algorithm: ResizeAlg,
    weighs: bool,
) -> Contender<'static> {
    let (mut resizer, options) = (
        Resizer::new(),
        ResizeOptions::new().resize_alg(algorithm).use_alpha(weighs),
    );
    Box::new(move |source, target| {
        let source = TypedImageRef::<P>::from_buffer(from.0, from.1, source).unwrap();
        resizer
            .resize_typed(
                &source,
                &mut TypedImage::<P>::from_buffer(to.0, to.1, target).unwrap(),
                &options,
            )
            .unwrap()
    })
}

fn chain(
    mut first: Contender<'static>,
    between: Side,
    mut second: Contender<'static>,
) -> Contender<'static> {
    let mut words = blank(between);
    Box::new(move |source, target| {
        first(source, bytemuck::cast_slice_mut(&mut words));
        second(bytemuck::cast_slice(&words), target);
    })
}

struct Table<'a> {
    options: &'a Options,
    ratios: Vec<f64>,
}

impl<'a> Table<'a> {
    fn new(options: &'a Options, title: &str) -> Self {
        println!("\n## {title}\n\n| job | ms | speed ÷ the peer's |\n| --- | --- | --- |");
        Self {
            options,
            ratios: Vec::new(),
        }
    }

    /// In CI, pictures are an eighth as wide and a tenth as high.
    fn size(&self, (width, height): Size) -> Size {
        if self.options.check_only {
            (width / 16 * 2, height / 20 * 2)
        } else {
            (width, height)
        }
    }

    /// Both must give nearly the same on a smooth picture. They are timed on noise.
    fn row(&mut self, name: &str, from: Side, to: Side, mut contenders: [Contender<'_>; 2]) {
        let name = format!(
            "{name}{} {} × {} → {} {} × {}",
            from.0, from.1.0, from.1.1, to.0, to.1.0, to.1.1
        );
        if !self.options.keeps(&name) {
            return;
        }
        let (mut source, mut target, mut rng) =
            (blank(from), blank(to), fastrand::Rng::with_seed(23));
        let (source, target): (&mut [u8], &mut [u8]) = (
            bytemuck::cast_slice_mut(&mut source),
            bytemuck::cast_slice_mut(&mut target),
        );
        let paint = |bytes: Vec<u8>, source: &mut [u8]| {
            ours(("Rgba8", from.1), from, None, Transfer::new())(&bytes, source)
        };
        let ramp = |i: u32| {
            [
                (i % from.1.0 * 200 / from.1.0) as u8,
                (i / from.1.0 * 200 / from.1.1) as u8,
                90,
                200,
            ]
        };
        paint((0..from.1.0 * from.1.1).flat_map(ramp).collect(), source);
        let [got, expected] = contenders.each_mut().map(|contender| {
            contender(source, target);
            let len = FrameLayout::from_name(to.0)
                .unwrap()
                .required_len(to.1)
                .unwrap();
            Conversion::of(&view(&target[..len], to.0, to.1).unwrap())
                .to_vec::<f32>("Rgba32F")
                .unwrap()
        });
        let worst = got
            .iter()
            .zip(expected)
            .fold(0.0, |worst, (got, expected)| {
                (got - expected).abs().max(worst)
            });
        assert!(worst < 0.04, "{name} differs from its peer by {worst}");
        paint(
            (0..4 * from.1.0 * from.1.1).map(|_| rng.u8(..)).collect(),
            source,
        );
        let times = race(self.options, 11, source, target, &mut contenders);
        println!(
            "| {name} | {:.2} | {:.2} |",
            1e3 * times[0],
            times[1] / times[0]
        );
        self.ratios.push(times[1] / times[0]);
    }

    fn pairs<P: PixelTrait>(
        &mut self,
        layout: &'static str,
        weighs: bool,
        filters: &[(Filter, ResizeAlg)],
        sizes: &[[Size; 2]],
    ) {
        for (&(filter, algorithm), sizes) in filters
            .iter()
            .flat_map(|filter| sizes.iter().map(move |sizes| (filter, sizes)))
        {
            let [from, to] = sizes.map(|size| (layout, self.size(size)));
            let own = ours(
                from,
                to,
                Some(Resize::new(filter).with_alpha_weighting(weighs)),
                Transfer::new(),
            );
            self.row(
                &format!("{filter:?}, {}", if weighs { "weighted, " } else { "" }),
                from,
                to,
                [own, theirs::<P>(from.1, to.1, algorithm, weighs)],
            );
        }
    }
}

impl Drop for Table<'_> {
    fn drop(&mut self) {
        if !self.ratios.is_empty() {
            println!(
                "\nMean {:.2}, least {:.2}",
                geometric_mean(&self.ratios),
                least(&self.ratios)
            );
        }
    }
}

fn libyuv(from: Size, to: Size) -> Contender<'static> {
    Box::new(move |source, target| {
        let [(a, b), (c, d)] = [from, to].map(|(width, height)| (width as i32, height as i32));
        let [luma, new_luma] = [a * b, c * d].map(|len| len as usize);
        assert!(source.len() >= luma * 3 / 2 && target.len() >= new_luma * 3 / 2);
        let (from, to) = (source.as_ptr(), target.as_mut_ptr());
        // SAFETY: the sizes are even, and both slices hold their three planes.
        unsafe {
            yuv_sys::rs_I420Scale(
                from,
                a,
                from.add(luma),
                a / 2,
                from.add(luma * 5 / 4),
                a / 2,
                a,
                b,
                to,
                c,
                to.add(new_luma),
                c / 2,
                to.add(new_luma * 5 / 4),
                c / 2,
                c,
                d,
                yuv_sys::FilterMode_kFilterBilinear,
            );
        }
    })
}

pub fn report(options: &Options) {
    let sizes = [[FULL, HD], [FULL, (224, 224)], [HD, FULL]];
    let mut table = Table::new(options, "Resizing bytes, against fast_image_resize");
    table.pairs::<U8>("L8", false, &FILTERS, &sizes);
    table.pairs::<U8x3>("Rgb8", false, &FILTERS, &sizes);
    table.pairs::<U8x4>("Rgba8", false, &FILTERS, &sizes);
    table.pairs::<U8x4>("Rgba8", true, &FILTERS[2..], &sizes);
    drop(table);

    let (filters, sizes) = ([BILINEAR, FILTERS[4]], [sizes[0], sizes[2]]);
    let mut table = Table::new(
        options,
        "Resizing words and floats, against fast_image_resize",
    );
    table.pairs::<U16>("L16", false, &filters, &sizes);
    table.pairs::<U16x3>("Rgb16", false, &filters, &sizes);
    table.pairs::<U16x4>("Rgba16", true, &filters, &sizes);
    table.pairs::<F32>("R32F", false, &filters, &sizes);
    table.pairs::<F32x3>("Rgb32F", false, &filters, &sizes);
    table.pairs::<F32x4>("Rgba32F", true, &filters, &sizes);
    drop(table);

    let mut table = Table::new(
        options,
        "Whole jobs, against fast_image_resize between our own conversions",
    );
    let (plain, tensor) = (
        |from, to| ours(from, to, None, Transfer::new()),
        "Rgb32F planar",
    );
    for (from, to) in [
        (("nv12", FULL), (tensor, (640, 360))),
        (("nv12", FULL), (tensor, (224, 224))),
        (("yuyv422", FULL), (tensor, (640, 360))),
        (("yuyv422", FULL), (tensor, (224, 224))),
        (("bgr0", UHD), ("nv12", FULL)),
        (("yuv420p", HD), ("Rgba8", FULL)),
    ] {
        let [from, to] = [from, to].map(|(layout, size)| (layout, table.size(size)));
        let peer = match (from.0, to.0) {
            ("bgr0", _) => chain(
                theirs::<U8x4>(from.1, to.1, BILINEAR.1, false),
                (from.0, to.1),
                plain((from.0, to.1), to),
            ),
            (_, "Rgba8") => chain(
                plain(from, (to.0, from.1)),
                (to.0, from.1),
                theirs::<U8x4>(from.1, to.1, BILINEAR.1, false),
            ),
            _ => {
                let rest = chain(
                    theirs::<U8x3>(from.1, to.1, BILINEAR.1, false),
                    ("Rgb8", to.1),
                    plain(("Rgb8", to.1), to),
                );
                chain(plain(from, ("Rgb8", from.1)), ("Rgb8", from.1), rest)
            }
        };
        table.row(
            "",
            from,
            to,
            [
                ours(from, to, Some(BILINEAR.0.into()), Transfer::new()),
                peer,
            ],
        );
    }
    drop(table);

    let mut table = Table::new(
        options,
        "I420 without antialiasing, against libyuv's bilinear",
    );
    for sizes in [[FULL, HD], [FULL, (854, 480)], [HD, FULL], [UHD, FULL]] {
        let [from, to] = sizes.map(|size| ("yuv420p", table.size(size)));
        let resize = Resize::new(Filter::Bilinear).with_antialias(false);
        table.row(
            "",
            from,
            to,
            [
                ours(from, to, Some(resize), Transfer::new()),
                libyuv(from.1, to.1),
            ],
        );
    }
    drop(table);

    if !options.check_only && options.keeps("extremes") {
        println!(
            "\n## Extremes of RGB8, with Lanczos\n\n| job | ms | ns for each pixel of the larger |\n| --- | --- | --- |"
        );
        for [from, to] in [
            [FULL, HD],
            [(6072, 3415), HD],
            [HD, (6072, 3415)],
            [(60_000, 1), (1, 1)],
            [(1, 60_000), (1, 1)],
            [(1, 60_000), (1, 30_000)],
            [(60_000, 1), (1, 60_000)],
            [(60_000, 345), (1, 1)],
        ] {
            let (source, mut target) = (
                blank(("Rgb8", from))
                    .iter()
                    .map(|_| fastrand::u32(..))
                    .collect::<Vec<_>>(),
                blank(("Rgb8", to)),
            );
            let own = ours(
                ("Rgb8", from),
                ("Rgb8", to),
                Some(Filter::Lanczos3.into()),
                Transfer::new(),
            );
            let time = race(
                options,
                3,
                bytemuck::cast_slice(&source),
                bytemuck::cast_slice_mut(&mut target),
                &mut [own],
            )[0];
            println!(
                "| {from:?} → {to:?} | {:.2} | {:.2} |",
                1e3 * time,
                1e9 * time / f64::from((from.0 * from.1).max(to.0 * to.1))
            );
        }
    }
}
