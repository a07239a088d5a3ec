//! Bayer mosaics, against the definition of each filter.

use crate::{convert, layout, noise};
use fastrand::Rng;
use pixel_layout::frame::{Demosaic, Frame, FrameConverter, FrameLayout, FrameRef};
use pixel_layout::{Conversion, ErrorKind, Orientation, Transfer, view};

const ORDERS: [&str; 4] = ["rggb", "grbg", "gbrg", "bggr"];

/// Each way to hold a sample, and its bits.
const WORDS: [(&str, u32); 10] = [
    ("l8", 8),
    ("l8", 8),
    ("l8 x8", 8),
    ("x6 l10", 10),
    ("l10 mipi", 10),
    ("l12 x4", 12),
    ("x4 l12 big-endian", 12),
    ("l14 mipi", 14),
    ("l16", 16),
    ("l16 big-endian", 16),
];

/// Figure 2 of Malvar, He and Cutler's paper, in sixteenths: green at red or blue; the colour that lies left and
/// right of a green pixel; and blue at red.
#[rustfmt::skip]
const MALVAR: [[[i32; 5]; 5]; 3] = [
    [[0, 0, -2, 0, 0], [0, 0, 4, 0, 0], [-2, 4, 8, 4, -2], [0, 0, 4, 0, 0], [0, 0, -2, 0, 0]],
    [[0, 0, 1, 0, 0], [0, -2, 0, -2, 0], [-2, 8, 10, 8, -2], [0, -2, 0, -2, 0], [0, 0, 1, 0, 0]],
    [[0, 0, -3, 0, 0], [0, 4, 0, 4, 0], [-3, 0, 12, 0, -3], [0, 4, 0, 4, 0], [0, 0, -3, 0, 0]],
];

struct Model {
    frame: Frame,
    order: &'static str,
    bits: u32,
    codes: Vec<u16>,
}

/// Words of 16 bits with these fields at the bottom.
fn words(channels: &str, bits: u32) -> String {
    let padding = if bits < 16 {
        format!("x{} ", 16 - bits)
    } else {
        String::new()
    };
    let words = Vec::from_iter(
        channels
            .chars()
            .map(|channel| format!("{padding}{channel}{bits}")),
    );
    words.join(", ") + " native-endian"
}

/// The samples of a grey picture. They are read as red, since a copy would keep their padding.
fn codes(grey: FrameRef<'_>, bits: u32) -> Vec<u16> {
    Conversion::of(&grey).to_vec(words("r", bits)).unwrap()
}

impl Model {
    fn any(rng: &mut Rng) -> Self {
        let ((word, bits), order) = (WORDS[rng.usize(..WORDS.len())], ORDERS[rng.usize(..4)]);
        let size = match rng.u8(..16) {
            0 => (rng.u32(2000..5000), rng.u32(2..8)),
            1 => (rng.u32(60..200), rng.u32(40..90)),
            2..8 => (rng.u32(2..6), rng.u32(2..6)),
            _ => (rng.u32(2..150), rng.u32(2..8)),
        };
        let grey = noise(layout(word), size, rng);
        let codes = codes(grey.view(), bits);
        let filter = ["bilinear", "malvar"][rng.usize(..2)];
        let mosaic = layout(&format!("{word} bayer-{order} {filter}"));
        assert_eq!(mosaic.to_string().parse(), Ok(mosaic));
        let frame = Frame::from_vec(grey.into_bytes(), mosaic, size).unwrap();
        Self {
            frame,
            order,
            bits,
            codes,
        }
    }

    /// A pixel's colour and its sample, in the picture mirrored about its edge pixels.
    fn at(&self, x: i32, y: i32) -> (char, f64) {
        let (width, height) = self.frame.size();
        let [x, y] = [(x, width), (y, height)].map(|(place, len)| {
            let period = 2 * len as i32 - 2;
            place.rem_euclid(period).min((-place).rem_euclid(period)) as usize
        });
        (
            self.order.as_bytes()[y % 2 * 2 + x % 2].into(),
            self.codes[y * width as usize + x].into(),
        )
    }

    /// The exact value of a colour, in codes.
    fn color(&self, color: char, x: i32, y: i32) -> f64 {
        let around = |reach: i32| {
            (-reach..=reach).flat_map(move |dy| (-reach..=reach).map(move |dx| (dx, dy)))
        };
        let (own, sample) = self.at(x, y);
        if own == color {
            return sample;
        } else if self.frame.layout().demosaic() == Some(Demosaic::Bilinear) {
            let near = around(1).map(|(dx, dy)| self.at(x + dx, y + dy));
            let near = Vec::from_iter(near.filter(|it| it.0 == color).map(|it| it.1));
            return near.iter().sum::<f64>() / near.len() as f64;
        }
        let weight = |i: usize, j: usize| match (own, color) {
            (_, 'g') => MALVAR[0][j][i],
            ('g', _) if self.at(x + 1, y).0 == color => MALVAR[1][j][i],
            ('g', _) => MALVAR[1][i][j],
            _ => MALVAR[2][j][i],
        };
        let terms = around(2).map(|(dx, dy)| {
            f64::from(weight((dx + 2) as usize, (dy + 2) as usize)) * self.at(x + dx, y + dy).1
        });
        (terms.sum::<f64>() / 16.0).clamp(0.0, self.largest())
    }

    fn largest(&self) -> f64 {
        f64::from((1 << self.bits) - 1)
    }

    /// All of it or a part, and the exact red, green and blue of that.
    fn any_crop(&self, rng: &mut Rng) -> (FrameRef<'_>, Vec<f64>) {
        let ((width, height), crops) = (self.frame.size(), rng.u32(..2));
        let (x, y) = (crops * rng.u32(..width), crops * rng.u32(..height));
        let size = (
            width - x - crops * rng.u32(..width - x),
            height - y - crops * rng.u32(..height - y),
        );
        let pixels =
            (y..y + size.1).flat_map(|y| (x..x + size.0).map(move |x| (x as i32, y as i32)));
        let exact = pixels.flat_map(|(x, y)| ['r', 'g', 'b'].map(|color| self.color(color, x, y)));
        (
            self.frame.view().sub_image((x, y), size).unwrap(),
            exact.collect(),
        )
    }
}

#[test]
fn every_colour_is_the_nearest_to_its_filters_formula() {
    let rng = &mut Rng::with_seed(25);
    for _ in 0..400 {
        let model = Model::any(rng);
        let ((crop, exact), what) = (model.any_crop(rng), &model.frame);
        let conversion = Conversion::of(&crop);
        let codes: Vec<u16> = conversion.to_vec(words("rgb", model.bits)).unwrap();
        assert!(
            codes
                .into_iter()
                .eq(exact.iter().map(|it| it.round_ties_even() as u16)),
            "{what:?}"
        );
        let floats: Vec<f32> = conversion.to_vec("Rgb32F").unwrap();
        assert!(
            floats
                .into_iter()
                .eq(exact.iter().map(|it| (it / model.largest()) as f32)),
            "{what:?}"
        );
        let bytes: Vec<u8> = conversion.to_vec("rgb24").unwrap();
        let is_nearest = |(&byte, exact): (&u8, &f64)| {
            (f64::from(byte) - exact * 255.0 / model.largest()).abs() < 0.5001
        };
        assert!(bytes.iter().zip(&exact).all(is_nearest), "{what:?}");
    }
}

#[test]
fn a_turned_mosaic_gives_the_turned_picture_in_any_layout() {
    let rng = &mut Rng::with_seed(26);
    for _ in 0..400 {
        let model = Model::any(rng);
        let crop = model.any_crop(rng).0;
        let turn = Transfer::new().with_orientation(Orientation::ALL[rng.usize(..8)]);
        let floats = convert(crop, layout("Rgb32F"));
        let target = [
            "Rgb32F",
            "Rgb565",
            "nv12",
            "yuv420p10le linear-top-left",
            "v210",
        ][rng.usize(..5)];
        let [expected, got] = [floats.view(), crop]
            .map(|it| Conversion::of(&it).with(&turn).to_frame(target).unwrap());
        assert!(got == expected, "{:?} to {target}, {turn:?}", model.frame);
    }
}

#[test]
fn a_mosaic_takes_the_channel_of_each_site() {
    let rng = &mut Rng::with_seed(27);
    for _ in 0..600 {
        let (model, before) = (Model::any(rng), Model::any(rng));
        let turn = Orientation::ALL[rng.usize(..8)];
        let (room, corner) = (before.frame.size(), (rng.u32(..2), rng.u32(..2)));
        let fits = turn.size_after((room.0 - corner.0, room.1 - corner.1));
        let crop = model.any_crop(rng).0;
        let crop = crop
            .sub_image(
                (0, 0),
                (crop.size().0.min(fits.0), crop.size().1.min(fits.1)),
            )
            .unwrap();
        let (size, turn) = (
            turn.size_after(crop.size()),
            Transfer::new().with_orientation(turn),
        );
        let colors = convert(crop, layout("Rgb16"));
        for source in [crop, colors.view()] {
            let rgb: Vec<u16> = Conversion::of(&source)
                .with(&turn)
                .to_vec(words("rgb", before.bits))
                .unwrap();
            let mut frame = before.frame.clone();
            source
                .convert_into_frame_with(
                    &mut frame.view_mut().sub_image(corner, size).unwrap(),
                    &turn,
                )
                .unwrap();
            let text = frame.layout().to_string();
            let grey = view(frame.as_bytes(), text.split(" bayer").next().unwrap(), room).unwrap();
            let codes = codes(grey, before.bits);
            for (i, (&got, &old)) in (0..).zip(codes.iter().zip(&before.codes)) {
                let (x, y) = (i % room.0, i / room.0);
                let channel = "rgb".find(before.at(x as i32, y as i32).0).unwrap();
                let expected = match (x.wrapping_sub(corner.0), y.wrapping_sub(corner.1)) {
                    (x, y) if x < size.0 && y < size.1 => {
                        rgb[3 * (y * size.0 + x) as usize + channel]
                    }
                    _ => old,
                };
                // A sample that is moved is rescaled exactly, and one in a colour goes through `f32`.
                let slack =
                    u16::from(source.layout().demosaic().is_some() && model.bits != before.bits);
                assert!(
                    got.abs_diff(expected) <= slack,
                    "{source:?} to {frame:?}, {turn:?}, at {x}, {y}"
                );
            }
        }
    }
}

#[test]
fn the_order_holds_at_edges_and_in_a_crop() {
    let mosaic = view(
        &[200_u8, 100, 180, 90, 104, 10, 96, 30],
        "bayer_rggb8",
        (4, 2),
    )
    .unwrap();
    let pixels: Vec<[u8; 3]> = Conversion::of(&mosaic).to_vec("rgb24").unwrap();
    assert_eq!(
        [pixels[0], pixels[5], pixels[7]],
        [[200, 102, 10], [190, 100, 10], [180, 93, 30]]
    );
    let crop = mosaic.sub_image((1, 1), (3, 1)).unwrap();
    assert_eq!(
        Conversion::of(&crop).to_vec::<[u8; 3]>("rgb24").unwrap(),
        pixels[5..]
    );
}

#[test]
fn a_flip_into_the_order_that_it_gives_only_moves_samples() {
    let mosaic = view(&[200_u8, 100, 101, 10], "bayer_rggb8", (2, 2)).unwrap();
    let flip = Transfer::new().with_orientation(Orientation::FlipVertical);
    let flipped: Vec<u8> = Conversion::of(&mosaic)
        .with(&flip)
        .to_vec("bayer_gbrg8")
        .unwrap();
    assert_eq!(flipped, [101, 10, 200, 100]);
}

#[test]
fn a_scale_between_mosaics_reaches_the_sites_of_its_colour() {
    let mosaic = view(&[100_u8, 100, 101, 10], "bayer_rggb8", (2, 2)).unwrap();
    let gains = Transfer::new().with_scale([2.0, 1.0, 3.0, 1.0]);
    let balanced: Vec<u8> = Conversion::of(&mosaic)
        .with(&gains)
        .to_vec("bayer_rggb8")
        .unwrap();
    assert_eq!(balanced, [200, 100, 101, 30]);
}

#[test]
fn a_converter_follows_the_order_of_a_crop_and_refuses_another_layout() {
    let rggb = layout("bayer_rggb8");
    let (source, converter) = (
        noise(rggb, (9, 9), &mut Rng::with_seed(1)),
        FrameConverter::new(rggb, rggb).unwrap(),
    );
    let (crop, mut target) = (
        source.view().sub_image((1, 0), (8, 8)).unwrap(),
        Frame::new(rggb, (8, 8)).unwrap(),
    );
    converter.convert(&crop, &mut target).unwrap();
    assert_eq!(target, convert(convert(crop, layout("Rgb8")).view(), rggb));
    let other = Frame::new(layout("bayer_bggr8"), (8, 8)).unwrap();
    assert_eq!(
        converter.convert(&other, &mut target).unwrap_err().kind(),
        ErrorKind::InvalidOperation
    );
}

#[test]
fn a_mosaic_needs_every_colour() {
    let (bytes, rggb) = ([0_u8; 8], layout("bayer_rggb8"));
    for size in [(1, 1), (1, 8), (8, 1)] {
        let grey = view(&bytes, "l8", size).unwrap();
        for error in [
            view(&bytes, rggb, size).unwrap_err(),
            FrameRef::from_planes(&[(&bytes, size.0 as usize)], rggb, size).unwrap_err(),
            Conversion::of(&grey).to_frame(rggb).unwrap_err(),
        ] {
            assert!(error.to_string().contains("at least 2 × 2"), "{error}");
        }
    }
}

#[test]
fn a_wrong_mosaic_says_why() {
    for (text, cause) in [
        ("l4 bayer-rggb", "8 to 16 bits"),
        ("l16 float bayer-rggb", "`unorm`"),
        ("l12 bayer-rggb", "msb-packed"),
        ("l8 bayer-rggb bayer-bggr", "at most one"),
        ("bayer_rggb8 bt709", "only `bilinear` or `malvar`"),
    ] {
        let message = FrameLayout::from_name(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}
