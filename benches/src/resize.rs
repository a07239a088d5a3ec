//! Resizing, beside fast_image_resize, libyuv and FFmpeg's scaler.

use crate::Options;
use crate::timing::{Contender, geometric_mean, least, race};
use fast_image_resize::images::{TypedImage, TypedImageRef};
use fast_image_resize::pixels::{F32, F32x3, F32x4, U8, U8x3, U8x4, U16, U16x3, U16x4};
use fast_image_resize::{FilterType, PixelTrait, ResizeAlg, ResizeOptions, Resizer};
use pixel_layout::frame::{Frame, FrameLayout};
use pixel_layout::resize::{Filter, Resize};
use pixel_layout::{Conversion, Transfer, view, view_mut};
use std::ffi::{CString, c_char, c_void};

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

/// The bytes after a picture, which FFmpeg may overrun.
const SPARE: usize = 256;

/// Words, so that the bytes suit any type of pixel.
fn blank((layout, size): Side) -> Vec<u32> {
    vec![
        0;
        FrameLayout::from_name(layout)
            .unwrap()
            .required_len(size)
            .unwrap()
            .div_ceil(4)
            + SPARE / 4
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
    peer: &'a str,
    ratios: Vec<f64>,
}

impl<'a> Table<'a> {
    fn new(options: &'a Options, title: &str, peer: &'a str) -> Self {
        println!(
            "\n## {title}, against {peer}\n\n| job | ms | speed ÷ the peer's |\n| --- | --- | --- |"
        );
        Self {
            options,
            peer,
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
        crate::chart::record(&name, self.peer, times[1] / times[0]);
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

#[link(name = "swscale")]
#[link(name = "avutil")]
unsafe extern "C" {
    safe fn swscale_version() -> u32;
    fn av_get_pix_fmt(name: *const c_char) -> i32;
    fn sws_getContext(
        width: i32,
        height: i32,
        format: i32,
        new_width: i32,
        new_height: i32,
        new_format: i32,
        flags: i32,
        before: usize,
        after: usize,
        parameters: usize,
    ) -> *mut c_void;
    fn sws_scale(
        context: *mut c_void,
        planes: &[*const u8; 4],
        pitches: &[i32; 4],
        top: i32,
        rows: i32,
        new_planes: &[*mut u8; 4],
        new_pitches: &[i32; 4],
    ) -> i32;
}

/// With its default, inexact rounding, and a context that is made once.
fn swscale(from: Side, to: Side) -> Contender<'static> {
    const SWS_BILINEAR: i32 = 2;
    // FFmpeg's name, and the start and pitch of each plane in its order.
    let [source, target] = [from, to].map(|(layout, size)| {
        let (name, order) = match layout {
            "Rgb32F planar" => ("gbrpf32le", [2, 0, 1]),
            "Rgb8" => ("rgb24", [0, 1, 2]),
            "Rgba8" => ("rgba", [0, 1, 2]),
            name => (name, [0, 1, 2]),
        };
        let (mut starts, mut pitches, frame) = (
            [0; 4],
            [0; 4],
            Frame::new(layout.parse().unwrap(), size).unwrap(),
        );
        for ((plane, pitch), place) in frame.planes().zip(order) {
            (starts[place], pitches[place]) = (
                plane.as_ptr().addr() - frame.as_bytes().as_ptr().addr(),
                pitch as i32,
            );
        }
        // SAFETY: the name ends with a zero.
        (
            unsafe { av_get_pix_fmt(CString::new(name).unwrap().as_ptr()) },
            starts,
            pitches,
            frame.as_bytes().len(),
        )
    });
    let [width, height, new_width, new_height] =
        [from.1.0, from.1.1, to.1.0, to.1.1].map(|len| len as i32);
    // SAFETY: the three pointers may be null.
    let context = unsafe {
        sws_getContext(
            width,
            height,
            source.0,
            new_width,
            new_height,
            target.0,
            SWS_BILINEAR,
            0,
            0,
            0,
        )
    };
    assert!(!context.is_null());
    Box::new(move |bytes, results| {
        assert!(bytes.len() >= source.3 + SPARE && results.len() >= target.3 + SPARE);
        let (planes, start) = (
            source.1.map(|start| bytes[start..].as_ptr()),
            results.as_mut_ptr(),
        );
        // SAFETY: both slices hold their planes, and room for a vector past them.
        unsafe {
            sws_scale(
                context,
                &planes,
                &source.2,
                0,
                height,
                &target.1.map(|offset| start.add(offset)),
                &target.2,
            )
        };
    })
}

pub fn report(options: &Options) {
    let sizes = [[FULL, HD], [FULL, (224, 224)], [HD, FULL]];
    let mut table = Table::new(options, "Resizing bytes", "fast_image_resize");
    table.pairs::<U8>("L8", false, &FILTERS, &sizes);
    table.pairs::<U8x3>("Rgb8", false, &FILTERS, &sizes);
    table.pairs::<U8x4>("Rgba8", false, &FILTERS, &sizes);
    table.pairs::<U8x4>("Rgba8", true, &FILTERS[2..], &sizes);
    drop(table);

    let (filters, sizes) = ([BILINEAR, FILTERS[4]], [sizes[0], sizes[2]]);
    let mut table = Table::new(options, "Resizing words and floats", "fast_image_resize");
    table.pairs::<U16>("L16", false, &filters, &sizes);
    table.pairs::<U16x3>("Rgb16", false, &filters, &sizes);
    table.pairs::<U16x4>("Rgba16", true, &filters, &sizes);
    table.pairs::<F32>("R32F", false, &filters, &sizes);
    table.pairs::<F32x3>("Rgb32F", false, &filters, &sizes);
    table.pairs::<F32x4>("Rgba32F", true, &filters, &sizes);
    drop(table);

    let mut table = Table::new(
        options,
        "Whole jobs",
        "our conversions and fast_image_resize",
    );
    let (plain, tensor) = (
        |from, to| ours(from, to, None, Transfer::new()),
        "Rgb32F planar",
    );
    let jobs = [
        (("nv12", FULL), (tensor, (640, 360))),
        (("nv12", FULL), (tensor, (224, 224))),
        (("yuyv422", FULL), (tensor, (640, 360))),
        (("yuyv422", FULL), (tensor, (224, 224))),
        (("bgr0", UHD), ("nv12", FULL)),
        (("yuv420p", HD), ("Rgba8", FULL)),
    ];
    for (from, to) in jobs {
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

    let mut table = Table::new(options, "Bilinear I420 without antialiasing", "libyuv");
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

    let name = format!("libswscale {}", swscale_version() >> 16);
    let mut table = Table::new(options, "Whole jobs, bilinear", &name);
    let others = [
        (("Rgb8", FULL), ("Rgb8", HD)),
        (("yuv420p", UHD), ("yuv420p", FULL)),
        (("p010le", UHD), ("nv12", FULL)),
    ];
    for (from, to) in jobs.into_iter().chain(others) {
        let [from, to] = [from, to].map(|(layout, size)| (layout, table.size(size)));
        table.row(
            "",
            from,
            to,
            [
                ours(from, to, Some(BILINEAR.0.into()), Transfer::new()),
                swscale(from, to),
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
