//! YUV: each plane is filtered from its own grid, and the matrix follows.

use crate::colors::worst_error;
use crate::model::{Grid, Plane, grids};
use crate::yuv_model::pixels;
use crate::{FILTERS, Size, any_size, resized};
use fastrand::Rng;
use pixel_layout::frame::{Frame, FrameLayout};
use pixel_layout::resize::{Filter, Resize};
use pixel_layout::{Conversion, Orientation, Transfer, view};

/// A layout, the same samples in planes, their bits, and the pixels that share chroma.
type Form = (&'static str, &'static str, u32, [u32; 2]);

const FORMS: [Form; 10] = [
    ("yuv420p", "yuv420p", 8, [2, 2]),
    ("nv12", "yuv420p", 8, [2, 2]),
    ("nv21", "yuv420p", 8, [2, 2]),
    ("yuyv422", "yuv422p", 8, [2, 1]),
    ("yuv444p", "yuv444p", 8, [1, 1]),
    ("yuv411p", "yuv411p", 8, [4, 1]),
    ("p010le", "yuv420p10le", 10, [2, 2]),
    ("yuv420p10be", "yuv420p10le", 10, [2, 2]),
    ("v210", "yuv422p10le", 10, [2, 1]),
    ("vuyx", "yuv444p", 8, [1, 1]),
];

/// A siting, and where it puts a sample between its block's first pixel and its last.
const SITINGS: [(&str, [f64; 2]); 4] = [
    ("nearest", [0.5; 2]),
    ("linear-center", [0.5; 2]),
    ("linear-left", [0.0, 0.5]),
    ("linear-top-left", [0.0; 2]),
];

fn chroma_grids(size: Size, block: [u32; 2], site: [f64; 2]) -> [Grid; 2] {
    [0, 1].map(|axis| {
        let (pixels, spacing) = ([size.0, size.1][axis], f64::from(block[axis]));
        Grid {
            pixels,
            count: pixels.div_ceil(block[axis]) as usize,
            first: 0.5 + site[axis] * (spacing - 1.0),
            spacing,
        }
    })
}

/// Y, U and V as codes of eight bits.
fn planes(bytes: &[u8], (layout, planar, bits, block): Form, size: Size) -> [Plane; 3] {
    let bytes: Vec<u8> = Conversion::of(&view(bytes, layout, size).unwrap())
        .to_vec(planar)
        .unwrap();
    let codes = Vec::from_iter(bytes.chunks(bits.div_ceil(8) as usize).map(|word| {
        word.iter()
            .rfold(0.0, |code, &byte| 256.0 * code + f64::from(byte))
    }));
    let (luma, chroma) = codes.split_at((size.0 * size.1) as usize);
    let (u, v) = chroma.split_at(chroma.len() / 2);
    [
        (luma, size.0),
        (u, size.0.div_ceil(block[0])),
        (v, size.0.div_ceil(block[0])),
    ]
    .map(|(codes, width)| {
        Plane::of(codes, width, [0, 1]).map(|code| code / f64::from(1 << (bits - 8)))
    })
}

fn noise(layout: &str, size: Size, rng: &mut Rng) -> Vec<u8> {
    Vec::from_iter(
        (0..FrameLayout::from_name(layout)
            .unwrap()
            .required_len(size)
            .unwrap())
            .map(|_| rng.u8(..)),
    )
}

/// The grids of a turned picture.
fn turned(grids: [Grid; 2], orientation: Orientation) -> [Grid; 2] {
    let reverses =
        [[2, 3, 7, 8], [3, 4, 6, 7]].map(|numbers| numbers.contains(&orientation.to_exif()));
    let [x, y] = [0, 1].map(|axis| match (grids[axis], reverses[axis]) {
        (grid, true) => Grid {
            first: f64::from(grid.pixels) - grid.first - (grid.count - 1) as f64 * grid.spacing,
            ..grid
        },
        (grid, false) => grid,
    });
    if orientation.to_exif() > 4 {
        [y, x]
    } else {
        [x, y]
    }
}

#[test]
fn each_plane_is_filtered_from_its_own_grid() {
    let rng = &mut Rng::with_seed(4);
    for _ in 0..900 {
        let ([from, to], [(siting, site), (new_siting, new_site)]) = (
            [(); 2].map(|()| rng.choice(FORMS).unwrap()),
            [(); 2].map(|()| rng.choice(SITINGS).unwrap()),
        );
        let (size, mut new_size, filter) = (
            any_size(rng),
            any_size(rng),
            (rng.choice(FILTERS).unwrap(), rng.u8(..4) > 0),
        );
        let orientation = Orientation::ALL[rng.usize(..8) * rng.usize(..2)];
        // Equal sizes are not filtered.
        if orientation.size_after(size) == new_size {
            new_size.0 += 1;
        }
        let (bytes, source) = (noise(from.0, size, rng), format!("{} {siting}", from.0));
        let (resize, transfer) = (
            Resize::new(filter.0).with_antialias(filter.1),
            Transfer::new().with_orientation(orientation),
        );
        let own = [
            grids(size),
            chroma_grids(size, from.3, site),
            chroma_grids(size, from.3, site),
        ];
        let samples = planes(&bytes, from, size);
        let exact = |channel: usize, grids| {
            samples[channel].turned(orientation).resized(
                filter,
                turned(own[channel], orientation),
                grids,
            )
        };
        let context = (
            &source,
            size,
            to.0,
            new_siting,
            new_size,
            resize,
            orientation,
        );

        let got: Vec<u8> = resized(
            (&bytes, &source, size),
            (&format!("{} {new_siting}", to.0), new_size),
            resize,
            &transfer,
        );
        let step = 1.0 / f64::from(1 << (to.2 - 8));
        for (channel, got) in planes(&got, to, new_size).iter().enumerate() {
            let grids = if channel == 0 {
                grids(new_size)
            } else {
                chroma_grids(new_size, to.3, new_site)
            };
            got.assert_near(
                &exact(channel, grids).map(|code| code.clamp(0.0, 256.0 - step)),
                step,
                &(context, channel),
            );
        }

        // BT.601 in limited range.
        let [y, u, v] = [0, 1, 2].map(|channel| exact(channel, grids(new_size)));
        let y = y.map(|y| (y - 16.0) / 219.0);
        let (red, blue) = (
            y.zip(&v, |y, v| y + 1.402 * (v - 128.0) / 224.0),
            y.zip(&u, |y, u| y + 1.772 * (u - 128.0) / 224.0),
        );
        let green = y.zip(
            &red.zip(&blue, |red, blue| 0.299 * red + 0.114 * blue),
            |y, others| (y - others) / 0.587,
        );
        let got: Vec<u8> = resized(
            (&bytes, &source, size),
            ("Rgb8", new_size),
            resize,
            &transfer,
        );
        for (channel, exact) in [red, green, blue].iter().enumerate() {
            Plane::of(&got, new_size.0, [channel, 3]).assert_near(
                &exact.map(|value| 255.0 * value.clamp(0.0, 1.0)),
                1.0,
                &(context, "Rgb8", channel),
            );
        }
    }
}

#[test]
fn colours_are_filtered_before_they_become_yuv() {
    let rng = &mut Rng::with_seed(5);
    for target in [
        "nv12",
        "yuv420p linear-top-left",
        "yuyv422 linear-left",
        "yuv420p full",
        "v210",
        "bayer_grbg8",
    ] {
        for (filter, orientation) in FILTERS
            .into_iter()
            .zip([0, 5, 2, 7, 0].map(|i| Orientation::ALL[i]))
        {
            let (size, new_size, transfer) = (
                any_size(rng),
                (rng.u32(2..120), rng.u32(2..120)),
                Transfer::new().with_orientation(orientation),
            );
            let bytes = noise("bgr0", size, rng);
            let got: Vec<u8> = resized(
                (&bytes, "bgr0", size),
                (target, new_size),
                filter,
                &transfer,
            );
            let colors = [2, 1, 0].map(|channel| {
                Plane::of(&bytes, size.0, [channel, 4])
                    .turned(orientation)
                    .resized(
                        (filter, true),
                        grids(orientation.size_after(size)),
                        grids(new_size),
                    )
            });
            let exact = Vec::from_iter((0..colors[0].values.len()).map(|i| {
                let [r, g, b] = colors.each_ref().map(|plane| plane.values[i] / 255.0);
                [r, g, b, 1.0]
            }));
            let frame = |layout: &str| {
                Frame::from_vec(got.clone(), layout.parse().unwrap(), new_size).unwrap()
            };
            let error = match target {
                "v210" => {
                    let words = Conversion::of(&frame(target)).to_frame("yuv422p10le");
                    worst_error(&words.unwrap(), &exact)
                }
                "bayer_grbg8" => {
                    let sites = pixels(new_size)
                        .map(|(x, y)| [[1, 0], [2, 1]][y as usize % 2][x as usize % 2]);
                    let greys = sites.zip(&exact).map(|(site, color)| [color[site]; 4]);
                    worst_error(&frame("L8"), &Vec::from_iter(greys))
                }
                _ => worst_error(&frame(target), &exact),
            };
            assert!(
                error <= 1.0,
                "{target}, {filter:?}, {size:?} to {new_size:?}: off by {error}"
            );
        }
    }
}

#[test]
fn a_crop_reads_and_writes_only_its_own_pixels() {
    for layout in [
        "nv12",
        "yuyv422",
        "v210",
        "yuva420p",
        "gray",
        "y8 4:0:0",
        "bayer_rggb8",
    ] {
        let flat = |grey: u8| {
            Conversion::of(&view(&[grey; 40 * 30], "L8", (40, 30)).unwrap())
                .to_frame(layout)
                .unwrap()
        };
        let (mut source, mut target): (Frame, Frame) = (flat(0), flat(255));
        // A third of white, which every layout holds exactly.
        let inner = flat(85);
        // A mosaic's pixels take colour from their neighbours.
        Conversion::of(&inner.view().sub_image((0, 0), (25, 19)).unwrap())
            .write_to(&mut source.view_mut().sub_image((2, 4), (25, 19)).unwrap())
            .unwrap();
        let crop = source.view().sub_image((3, 5), (23, 17)).unwrap();
        Conversion::of(&crop)
            .resized((9, 21), Filter::Lanczos3)
            .write_to(&mut target.view_mut().sub_image((7, 1), (9, 21)).unwrap())
            .unwrap();
        let got = match layout {
            "bayer_rggb8" => target.into_bytes(),
            _ => Conversion::of(&target).to_vec::<u8>("L8").unwrap(),
        };
        for (i, &got) in got.iter().enumerate() {
            let is_inside = (7..16).contains(&(i % 40)) && (1..22).contains(&(i / 40));
            assert_eq!(
                got,
                if is_inside { 85 } else { 255 },
                "{layout} at ({}, {})",
                i % 40,
                i / 40
            );
        }
    }
}
