//! Swizzle, luminance weights, the background, and alpha inside the sRGB curve.

use crate::oracle::{self, size};
use crate::samples::{any_layout, convert_with, gl_layouts, hex, pixels};
use crate::stage_formulas::{to_linear, to_srgb};
use fastrand::Rng;
use pixel_layout::formats::*;
use pixel_layout::{Channel, Class, Image, Luminance, Swizzle, Transfer};

fn swizzle(text: &str) -> Transfer {
    Transfer::new().with_swizzle(Swizzle::parse(text).unwrap())
}

#[track_caller]
fn assert_gives(layouts: [&str; 2], transfer: &Transfer, input: &str, expected: &str) {
    let [source, target] = layouts.map(|name| name.parse().unwrap());
    assert_eq!(
        convert_with(source, target, &hex(input), transfer),
        hex(expected)
    );
}

#[test]
fn grey_by_rec_601_darkens_no_grey_source() {
    let rec601 = Transfer::new().with_luminance(Luminance::Rec601);
    assert_gives(
        ["rgb8", "l8"],
        &rec601,
        "ff 00 00 00 ff 00 ff ff ff",
        "4c 96 ff",
    );
    assert_gives(["l8", "l8"], &rec601, "ff 64", "ff 64");
    // The detour that `Luminance::Sum` warns of.
    let detour = Transfer::new()
        .with_scale([0.299, 0.587, 0.114, 1.0])
        .with_luminance(Luminance::Sum);
    assert_gives(["l8", "l8"], &detour, "ff", "4c");
}

#[test]
fn the_luminance_of_bytes_is_the_nearest_by_each_standards_weights() {
    let mut image = Image::<[u8; 3]>::new((256, 256));
    Rng::with_seed(1).fill(image.as_bytes_mut());
    image
        .row_mut(0)
        .unwrap()
        .iter_mut()
        .zip(0..=255)
        .for_each(|(pixel, grey)| *pixel = [grey; 3]);
    for (rule, weights) in [
        (Luminance::Rec601, [2990, 5870, 1140]),
        (Luminance::Rec2020, [2627, 6780, 593]),
    ] {
        let grey: Image<L8> = image
            .convert_with(&Transfer::new().with_luminance(rule))
            .unwrap();
        for (rgb, &got) in image.pixels().zip(grey.as_bytes()) {
            let sum: i32 = (0..3).map(|i| weights[i] * i32::from(rgb[i])).sum();
            assert!(
                (sum - 10_000 * i32::from(got)).abs() <= 5000,
                "{rule:?}: {rgb:?} gave {got}"
            );
        }
    }
}

#[test]
fn alpha_can_lie_inside_the_srgb_curve() {
    let inside = Transfer::new().with_alpha_in_srgb(true);
    let to_light = inside
        .clone()
        .with_unpremultiply(true)
        .with_srgb_to_linear(true);
    assert_gives(["rgba8"; 2], &to_light, "80 40 00 80", "ff 37 00 80");
    let back = inside.with_premultiply(true).with_linear_to_srgb(true);
    let white = Image::filled((1, 1), [1.0_f32, 1.0, 1.0, 0.25]);
    assert_eq!(
        white.convert_with::<Rgba8>(&back).unwrap().as_bytes(),
        [0x40; 4]
    );
}

#[test]
fn a_background_shows_through_straight_and_premultiplied_pictures() {
    let white = Transfer::new().with_background([1.0; 3]);
    assert_gives(
        ["rgba8", "rgb8"],
        &white,
        "00 00 00 00 c8 00 64 80",
        "ff ff ff e3 7f b1",
    );
    assert_gives(["rgba8", "rgba8"], &white, "c8 00 64 80", "e3 7f b1 ff");
    // Premultiplied, it is 0x64 + 0x7f and so on.
    assert_gives(
        ["rgba8", "rgb8"],
        &white.with_unpremultiply(true),
        "00 00 00 00 64 00 32 80",
        "ff ff ff e3 7f b1",
    );
}

#[test]
fn every_byte_at_every_alpha_over_a_byte_is_the_nearest() {
    let image = Image::from_fn((256, 256), |x, y| [x as u8, x as u8, x as u8, y as u8]);
    for under in [[255, 0, 128], [1, 77, 254]] {
        let transfer = Transfer::new().with_background(under.map(|byte| byte as f32 / 255.0));
        let got: Image<[u8; 4]> = image.convert_with(&transfer).unwrap();
        for (&[color, .., alpha], got) in image.pixels().zip(got.pixels()) {
            let (color, alpha) = (u32::from(color), u32::from(alpha));
            let [r, g, b] =
                under.map(|under: u32| ((color * alpha + under * (255 - alpha) + 127) / 255) as u8);
            assert_eq!(*got, [r, g, b, 255], "{color} at {alpha} over {under:?}");
        }
    }
}

#[test]
fn a_swizzle_shows_one_channel_as_grey_or_as_intensity() {
    assert_gives(["r8", "l8"], &swizzle("rrr1"), "60", "60");
    assert_gives(
        ["r8", "l8"],
        &swizzle("rrr1").with_luminance(Luminance::Sum),
        "60",
        "60",
    );
    assert_gives(["r8", "rgba8"], &swizzle("rrr1"), "60", "60 60 60 ff");
    assert_gives(["l8", "rgba8"], &swizzle("rrrr"), "50", "50 50 50 50");
    assert_gives(
        ["rgba8", "rgba8"],
        &swizzle("abg0"),
        "01 02 03 04",
        "04 03 02 00",
    );
}

#[test]
fn a_swizzle_moves_integers_and_a_palettes_entries() {
    let integers = ["r8, g8 uint", "r8, g8, b8, a8 uint"];
    assert_gives(integers, &swizzle("g1br"), "05 06", "06 01 00 05");
    assert_gives(integers, &swizzle("aar0"), "05 06", "01 01 05 00");
    let palette = swizzle("a1r0").with_palette(&[[1_u8, 2, 3, 4]]).unwrap();
    assert_gives(["i8", "rgba8"], &palette, "00", "04 ff 01 00");
}

#[test]
fn text_that_is_no_swizzle_is_refused() {
    use Swizzle::*;
    assert_eq!(Swizzle::parse("BgA1\0"), Ok([Blue, Green, Alpha, One]));
    for (text, message) in [
        (
            "rgb",
            "a swizzle is four of r, g, b, a, 0 and 1, such as rrr1, not 3 bytes",
        ),
        (
            "rgxa",
            "letter 3 of the swizzle, `x`, is none of r, g, b, a, 0 and 1",
        ),
        (
            "réa",
            "letter 2 of the swizzle, `\\xc3`, is none of r, g, b, a, 0 and 1",
        ),
    ] {
        assert_eq!(Swizzle::parse(text).unwrap_err().to_string(), message);
    }
}

/// Stages, and their formulas in the order of `Transfer`'s table.
#[derive(Debug)]
struct Model {
    picks: [usize; 4],
    decodes: bool,
    unpremultiplies: bool,
    scale: f32,
    background: Option<[f32; 3]>,
    premultiplies: bool,
    encodes: bool,
    alpha_in_srgb: bool,
    luminance: (Luminance, [f64; 3]),
}

impl Model {
    fn any(rng: &mut Rng) -> Self {
        let rules = [
            (Luminance::Rec601, [0.299, 0.587, 0.114]),
            (Luminance::Rec709, [0.2126, 0.7152, 0.0722]),
            (Luminance::Rec2020, [0.2627, 0.678, 0.0593]),
        ];
        Self {
            picks: if rng.bool() {
                [0, 1, 2, 3]
            } else {
                [(); 4].map(|()| rng.usize(..6))
            },
            decodes: rng.u8(..3) == 0,
            unpremultiplies: rng.u8(..3) == 0,
            scale: *rng.choice(&[1.0, 1.0, 0.75]).unwrap(),
            background: rng.bool().then(|| [(); 3].map(|()| rng.f32())),
            premultiplies: rng.u8(..3) == 0,
            encodes: rng.u8(..3) == 0,
            alpha_in_srgb: rng.bool(),
            luminance: *rng.choice(&rules).unwrap(),
        }
    }

    fn transfer(&self) -> Transfer {
        let transfer = swizzle(&String::from_iter(
            self.picks.map(|pick| char::from(b"rgba01"[pick])),
        ))
        .with_srgb_to_linear(self.decodes)
        .with_unpremultiply(self.unpremultiplies)
        .with_scale([self.scale, 1.0, self.scale, self.scale])
        .with_premultiply(self.premultiplies)
        .with_linear_to_srgb(self.encodes)
        .with_alpha_in_srgb(self.alpha_in_srgb)
        .with_luminance(self.luminance.0);
        match self.background {
            Some(rgb) => transfer.with_background(rgb),
            None => transfer,
        }
    }

    /// `None` where a small alpha magnifies the rounding of `f32` too much.
    fn apply(&self, [r, g, b, a]: [f64; 4]) -> Option<[f64; 4]> {
        let [r, g, b, alpha] = self.picks.map(|pick| [r, g, b, a, 0.0, 1.0][pick]);
        if self.unpremultiplies && alpha != 0.0 && alpha.abs() < 0.2 {
            return None;
        }
        let (scale, scaled_alpha) = (f64::from(self.scale), alpha * f64::from(self.scale));
        let decode = |value| {
            if self.decodes {
                to_linear(value)
            } else {
                value
            }
        };
        let encode = |value: f64| {
            if self.encodes {
                to_srgb(value.clamp(0.0, 1.0))
            } else {
                value
            }
        };
        let divide = |value: f64| match self.unpremultiplies {
            true if alpha == 0.0 => 0.0,
            true => value / alpha,
            false => value,
        };
        let [r, g, b] = [0, 1, 2].map(|i| {
            let (value, scale) = ([r, g, b][i], [scale, 1.0, scale][i]);
            let weigh = |value: f64| match self.background {
                Some(rgb) => value * scaled_alpha + f64::from(rgb[i]) * (1.0 - scaled_alpha),
                None if self.premultiplies => value * scaled_alpha,
                None => value,
            };
            match self.alpha_in_srgb {
                true => weigh(encode(decode(divide(value)) * scale)),
                false => encode(weigh(divide(decode(value)) * scale)),
            }
        });
        Some([
            r,
            g,
            b,
            if self.background.is_some() {
                1.0
            } else {
                scaled_alpha
            },
        ])
    }
}

#[test]
fn any_colour_layouts_take_the_stages_in_their_order() {
    let (layouts, mut rng, mut checked) = (gl_layouts(), Rng::with_seed(2), 0);
    for _ in 0..12_000 {
        let [source, target] = [(); 2].map(|()| any_layout(&layouts, &mut rng));
        let model = Model::any(&mut rng);
        // Inks that no stage touches stay as they are, where the model would separate them anew.
        let has_inks = target.field(Channel::Cyan).is_some();
        if [source.class(), target.class()] != [Class::Color; 2]
            || has_inks && source.field(Channel::Cyan).is_some()
        {
            continue;
        }
        let input = pixels(&source, 4, true, &mut rng);
        let output = convert_with(source, target, &input, &model.transfer());
        for (pixel, got) in input
            .chunks(size(&source))
            .zip(output.chunks(size(&target)))
        {
            let Some(rgba) = model.apply(oracle::rgba(&source, pixel)) else {
                continue;
            };
            let largest = rgba
                .into_iter()
                .fold(1.0, |largest, value| value.abs().max(largest));
            // An ink is a quotient by the brightest colour.
            if largest > 1000.0 || has_inks && rgba[..3].iter().all(|&value| value < 0.2) {
                continue;
            }
            for &field in target.fields() {
                let exact = match field.channel() {
                    Channel::Luminance => (0..3).map(|i| model.luminance.1[i] * rgba[i]).sum(),
                    channel => oracle::from_rgba(rgba, channel),
                };
                assert!(
                    oracle::is_near(&target, field, got, exact, 2e-5 * largest),
                    "{source} to {target}, {model:?}: {pixel:02x?} gave {got:02x?}, not {exact} in {field:?}"
                );
            }
            checked += 1;
        }
    }
    assert!(checked > 5000, "{checked}");
}
