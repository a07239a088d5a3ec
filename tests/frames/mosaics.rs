//! Bayer mosaics, against the definition of each filter.

use crate::model::{pixels, source_of};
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
    word: &'static str,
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

/// The samples of a frame that holds them as one of [`WORDS`].
fn codes(frame: &Frame, word: &str, bits: u32) -> Vec<u16> {
    let number = |bytes: &[u8]| {
        bytes
            .iter()
            .rfold(0, |all, &byte| all << 8 | u32::from(byte))
    };
    let (bytes, pitch) = frame.planes().next().unwrap();
    let code = |(x, y): (u32, u32)| {
        let (row, i) = (&bytes[y as usize * pitch..], x as usize);
        if word.ends_with("mipi") {
            let (len, low_bits) = (bits as usize / 2, bits - 8);
            let (high, low) = row[i / 4 * len..][..len].split_at(4);
            let low = number(low) >> (x % 4 * low_bits) & ((1 << low_bits) - 1);
            return u32::from(high[i % 4]) << low_bits | low;
        }
        let padded = match word {
            "l8" => return row[i].into(),
            _ if word.ends_with("big-endian") => number(&[row[2 * i + 1], row[2 * i]]),
            _ => number(&row[2 * i..][..2]),
        };
        match word.starts_with('x') {
            true => padded & ((1 << bits) - 1),
            false => padded >> (16 - bits),
        }
    };
    pixels(frame.size())
        .map(|pixel| code(pixel) as u16)
        .collect()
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
        let filter = ["bilinear", "malvar"][rng.usize(..2)];
        Self::new((word, bits), [order, filter], size, rng)
    }

    fn new(
        (word, bits): (&'static str, u32),
        [order, filter]: [&'static str; 2],
        size: (u32, u32),
        rng: &mut Rng,
    ) -> Self {
        let mosaic = layout(&format!("{word} bayer-{order} {filter}"));
        assert_eq!(mosaic.to_string().parse(), Ok(mosaic));
        let frame = noise(mosaic, size, rng);
        Self {
            codes: codes(&frame, word, bits),
            frame,
            word,
            order,
            bits,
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

    /// All of it or a part, and the part's first pixel.
    fn any_crop(&self, rng: &mut Rng) -> (FrameRef<'_>, (i32, i32)) {
        let ((width, height), crops) = (self.frame.size(), rng.u32(..2));
        let (x, y) = (crops * rng.u32(..width), crops * rng.u32(..height));
        let size = (
            width - x - crops * rng.u32(..width - x),
            height - y - crops * rng.u32(..height - y),
        );
        let crop = self.frame.view().sub_image((x, y), size).unwrap();
        (crop, (x as i32, y as i32))
    }
}

#[test]
fn every_colour_is_the_nearest_to_its_filters_formula() {
    let rng = &mut Rng::with_seed(25);
    for _ in 0..400 {
        let model = Model::any(rng);
        let ((crop, (left, top)), what) = (model.any_crop(rng), &model.frame);
        let exact = Vec::from_iter(pixels(crop.size()).flat_map(|(x, y)| {
            ['r', 'g', 'b'].map(|color| model.color(color, left + x as i32, top + y as i32))
        }));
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
        let (name, order): (_, &[usize]) = rng
            .choice([
                ("rgb24", &[0, 1, 2][..]),
                ("bgr24", &[2, 1, 0]),
                ("rgba", &[0, 1, 2, 3]),
                ("bgra", &[2, 1, 0, 3]),
                ("argb", &[3, 0, 1, 2]),
            ])
            .unwrap();
        let bytes: Vec<u8> = conversion.to_vec(name).unwrap();
        let shares = exact.chunks(3).flat_map(|rgb| {
            order
                .iter()
                .map(|&i| rgb.get(i).map_or(1.0, |code| code / model.largest()))
        });
        let is_nearest =
            |(&byte, share): (&u8, f64)| (f64::from(byte) - share * 255.0).abs() < 0.5001;
        assert!(
            bytes.iter().zip(shares).all(is_nearest),
            "{what:?} to {name}"
        );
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
        let (crop, (left, top)) = model.any_crop(rng);
        let crop = crop
            .sub_image(
                (0, 0),
                (crop.size().0.min(fits.0), crop.size().1.min(fits.1)),
            )
            .unwrap();
        let (size, transfer) = (
            turn.size_after(crop.size()),
            Transfer::new().with_orientation(turn),
        );
        let colors = noise(layout("r16, g16, b16"), crop.size(), rng);
        for source in [crop, colors.view()] {
            let is_mosaic = source.layout().demosaic().is_some();
            // In the target's codes.
            let exact = |color: char, (x, y): (u32, u32)| {
                if is_mosaic {
                    let code = model.color(color, left + x as i32, top + y as i32);
                    return code * before.largest() / model.largest();
                }
                let index = 3 * (y * crop.size().0 + x) as usize + "rgb".find(color).unwrap();
                let code = u16::from_le_bytes(colors.as_bytes().as_chunks().0[index]);
                f64::from(code) * before.largest() / 65535.0
            };
            let mut frame = before.frame.clone();
            let mut target = frame.view_mut().sub_image(corner, size).unwrap();
            source
                .convert_into_frame_with(&mut target, &transfer)
                .unwrap();
            let codes = codes(&frame, before.word, before.bits);
            for ((x, y), got) in pixels(room).zip(codes) {
                let (color, old) = before.at(x as i32, y as i32);
                let exact = match (x.wrapping_sub(corner.0), y.wrapping_sub(corner.1)) {
                    (x, y) if x < size.0 && y < size.1 => {
                        exact(color, source_of(turn, (x, y), size))
                    }
                    _ => old,
                };
                // A mosaic's colour goes through `f32` on its way to another depth.
                let is_right = match is_mosaic && model.bits != before.bits {
                    true => (f64::from(got) - exact).abs() < 0.51,
                    false => f64::from(got) == exact.round_ties_even(),
                };
                assert!(
                    is_right,
                    "{source:?} to {frame:?}, {turn:?}, at {x}, {y}: {got}, not {exact}"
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
    let model = Model::new(
        ("l8", 8),
        ["rggb", "bilinear"],
        (9, 9),
        &mut Rng::with_seed(1),
    );
    let converter = FrameConverter::new(rggb, rggb).unwrap();
    let (crop, mut target) = (
        model.frame.view().sub_image((1, 0), (8, 8)).unwrap(),
        Frame::new(rggb, (8, 8)).unwrap(),
    );
    converter.convert(&crop, &mut target).unwrap();
    let expected = pixels((8, 8)).map(|(x, y)| {
        let (x, y) = (x as i32, y as i32);
        model.color(model.at(x, y).0, x + 1, y).round_ties_even() as u8
    });
    assert_eq!(target.as_bytes(), Vec::from_iter(expected));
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
