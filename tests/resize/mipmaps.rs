//! Every mipmap level is filtered first, and then passes the stages and the target's rounding.

use crate::stage_formulas::{to_linear, to_srgb};
use pixel_layout::color::ColorSpace;
use pixel_layout::formats::{L8, Rgb565};
use pixel_layout::resize::{Filter, Fit, Resize};
use pixel_layout::{Conversion, Error, Image, Orientation, PixelFormat, Transfer, view};

const PLAIN: Transfer = Transfer::new();
const AREA: Resize = Resize::new(Filter::Area);
const IN_LIGHT: Resize = AREA.with_linear_light(true);

fn bytes<P: PixelFormat>(levels: &[Image<P>]) -> Vec<&[u8]> {
    levels.iter().map(Image::as_bytes).collect()
}

#[track_caller]
fn assert_within_a_step(got: &[u8], exact: &[f64]) {
    let is_near = |(&got, exact): (&u8, &f64)| (f64::from(got) - 255.0 * exact).abs() <= 1.0;
    assert!(got.iter().zip(exact).all(is_near), "{got:?}, not {exact:?}");
}

/// The last level of a row of two pixels.
fn last(row: &[u8], layout: &str, transfer: &Transfer, resize: Resize) -> [u8; 4] {
    let source = view(row, layout, (2, 1)).unwrap();
    let levels = Conversion::of(&source).with(transfer).to_mipmaps(resize);
    levels.unwrap()[1][(0, 0)]
}

#[test]
fn every_level_is_premultiplied_after_the_filter() -> Result<(), Error> {
    let rng = &mut fastrand::Rng::with_seed(1);
    let row = Vec::from_iter((0..8).map(|_| [(); 4].map(|()| rng.u8(1..))));
    let source = view(&row, "rgba", (8, 1))?;
    let encoded = PLAIN.with_premultiply(true);
    let in_light = encoded
        .clone()
        .with_srgb_to_linear(true)
        .with_linear_to_srgb(true);
    // The curve that the filter undoes, and the result for a straight colour and its alpha.
    type Formulas = (fn(f64) -> f64, fn(f64, f64) -> f64);
    let cases: [(_, _, Formulas); 3] = [
        (&encoded, AREA, (|c| c, |c, alpha| c * alpha)),
        (
            &encoded,
            IN_LIGHT,
            (to_linear, |c, alpha| to_srgb(c) * alpha),
        ),
        (
            &in_light,
            IN_LIGHT,
            (to_linear, |c, alpha| to_srgb(c * alpha)),
        ),
    ];
    for (transfer, resize, (undo, result)) in cases {
        let levels: Vec<Image<[u8; 4]>> =
            Conversion::of(&source).with(transfer).to_mipmaps(resize)?;
        assert_eq!(levels.len(), 4);
        for (halvings, level) in levels.iter().enumerate() {
            for (block, got) in row.chunks(1 << halvings).zip(level.pixels()) {
                let pixels = || {
                    block
                        .iter()
                        .map(|it| it.map(|code| f64::from(code) / 255.0))
                };
                let weight: f64 = pixels().map(|it| it[3]).sum();
                let alpha = weight / block.len() as f64;
                let [r, g, b] = [0, 1, 2].map(|channel| {
                    let sum: f64 = pixels().map(|it| undo(it[channel]) * it[3]).sum();
                    result(sum / weight, alpha)
                });
                assert_within_a_step(&got[..], &[r, g, b, alpha]);
            }
        }
    }
    Ok(())
}

#[test]
fn a_target_without_alpha_shows_no_transparent_colour() -> Result<(), Error> {
    let source = view(&[255_u8, 0, 0, 255, 0, 255, 0, 0], "rgba", (2, 1))?;
    let levels = Conversion::of(&source).to_mipmaps::<Rgb565>(AREA)?;
    assert_eq!(levels[1][(0, 0)], Rgb565::new(31, 0, 0));
    Ok(())
}

#[test]
fn no_level_inherits_the_rounding_of_another() -> Result<(), Error> {
    // The means are 3/4 and 3/8. Halving a rounded level would give 2, 1 and a tie.
    let source = view(&[3_u8, 0, 0, 0, 0, 0, 0, 0], "gray", (8, 1))?;
    let levels = Conversion::of(&source).to_mipmaps::<L8>(AREA)?;
    assert_eq!(bytes(&levels)[2..], [&[1, 0][..], &[0]]);
    Ok(())
}

#[test]
fn any_source_is_filtered_before_its_stages() -> Result<(), Error> {
    let straight = PLAIN.with_unpremultiply(true);
    let got = last(&[100, 0, 0, 200, 0, 50, 0, 50], "rgba", &straight, AREA);
    assert_within_a_step(&got, &[100.0 / 250.0, 50.0 / 250.0, 0.0, 125.0 / 255.0]);

    let palette = PLAIN.with_palette(&[[255_u8, 0, 0, 255], [0, 255, 0, 0]])?;
    let got = last(&[0, 1], "i8", &palette.with_premultiply(true), AREA);
    assert_within_a_step(&got, &[0.5, 0.0, 0.0, 0.5]);

    let decode = PLAIN.with_srgb_to_linear(true);
    let got = last(&[16, 128, 235, 128], "yuyv", &decode, AREA);
    assert_within_a_step(&got[..3], &[to_linear(0.5); 3]);

    // Half the light of white, in the target's curve.
    let spaces = PLAIN.with_color_spaces(ColorSpace::SRGB, ColorSpace::BT709);
    let got = last(&[0, 255], "gray", &spaces, IN_LIGHT);
    assert_within_a_step(&got[..3], &[0.5_f64.powf(1.0 / 2.4); 3]);
    Ok(())
}

#[test]
fn every_level_is_turned_once() -> Result<(), Error> {
    let source = view(&[0_u8, 20, 40, 60], "gray", (4, 1))?;
    let turn = PLAIN.with_orientation(Orientation::Rotate270);
    let levels = Conversion::of(&source).with(&turn).to_mipmaps::<L8>(AREA)?;
    assert_eq!(levels[1].size(), (1, 2));
    assert_eq!(bytes(&levels), [&[60, 40, 20, 0][..], &[50, 10], &[30]]);
    Ok(())
}

#[test]
fn every_level_of_a_cover_shows_the_same_part() -> Result<(), Error> {
    let source = view(&[200_u8, 0, 20, 40, 100, 240, 250], "gray", (7, 1))?;
    // Of the three pixels that are cut, one lies before the result and two after it.
    for (orientation, size, expected) in [
        (
            Orientation::Identity,
            (4, 1),
            [&[0, 20, 40, 100][..], &[10, 70], &[40]],
        ),
        (
            Orientation::Rotate270,
            (1, 4),
            [&[240, 100, 40, 20][..], &[170, 30], &[100]],
        ),
    ] {
        let turn = PLAIN.with_orientation(orientation);
        let cover = Conversion::of(&source)
            .with(&turn)
            .resized(size, AREA.with_fit(Fit::Cover));
        assert_eq!(bytes(&cover.to_mipmaps::<L8>(AREA)?), expected);
    }
    Ok(())
}

#[test]
fn only_the_conversion_gives_levels_a_border() -> Result<(), Error> {
    let source = view(&[40_u8; 16], "gray", (4, 4))?;
    let contain = AREA.with_fit(Fit::Contain).with_border([1.0; 4]);
    let boxed = Conversion::of(&source).resized((8, 4), contain);
    assert_eq!(
        boxed.to_mipmaps::<L8>(AREA)?[1].as_bytes(),
        [255, 40, 40, 255].repeat(2)
    );
    let stretched = Conversion::of(&source).resized((8, 4), AREA);
    assert_eq!(stretched.to_mipmaps::<L8>(contain)?[1].as_bytes(), [40; 8]);
    Ok(())
}

#[test]
fn an_empty_picture_or_a_single_pixel_has_one_level() -> Result<(), Error> {
    for size in [(0, 0), (0, 4), (4, 0), (1, 1)] {
        let source = view(&[0_u8], "gray", size)?;
        assert_eq!(Conversion::of(&source).to_mipmaps::<L8>(AREA)?.len(), 1);
    }
    Ok(())
}
