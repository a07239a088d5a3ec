//! The colour stage: every level against the scalar rule.

use super::compare::assert_follows;
use super::passes;
use super::samples::{layouts, pixels};
use super::stages::{byte_layouts, random_swizzle};
use crate::color::{ColorSpace, Curve, Primaries};
use crate::formats::*;
use crate::{Class, PixelFormat, Transfer};
use fastrand::Rng;

fn random_space(rng: &mut Rng) -> ColorSpace {
    use Curve::*;
    let xyz = ColorSpace::from_h273(10, 8).unwrap().primaries();
    let primaries = [
        Primaries::Bt709,
        Primaries::Bt2020,
        Primaries::DisplayP3,
        xyz,
    ];
    let power = Power(rng.choice([2.2, 0.5, 1e-44, f32::MAX]).unwrap());
    let whites = [203.0, 203.0, 203.0, 80.0, 1.0, 1e-44, f32::MAX];
    ColorSpace::new(
        rng.choice(primaries).unwrap(),
        rng.choice([Linear, Srgb, Srgb, Bt1886, power, Pq, Hlg])
            .unwrap(),
    )
    .with_white(rng.choice(whites).unwrap())
}

/// Replaces the sRGB stages by two spaces, and perhaps a tone map.
pub(super) fn with_random_spaces(transfer: Transfer, rng: &mut Rng) -> Transfer {
    let transfer = transfer
        .with_srgb_to_linear(false)
        .with_linear_to_srgb(false)
        .with_color_spaces(random_space(rng), random_space(rng));
    match rng.choice([1000.0, 203.00002, 100.0, 1e-44, f32::MAX]) {
        Some(peak) if rng.u8(..3) == 0 => transfer.with_tone_map(peak),
        _ => transfer,
    }
}

#[test]
fn every_level_gives_the_same_bits_between_any_spaces() {
    let (mut layouts, mut rng) = (layouts(), Rng::with_seed(24));
    layouts.retain(|layout| layout.class() == Class::Color);
    for round in 0..3000 {
        // Floats show every bit of a result, and bring NaNs and infinities.
        let [source, target] = [2, 3].map(|period| match round % period {
            0 => *rng.choice(&layouts).unwrap(),
            _ => Rgb32F::LAYOUT,
        });
        let transfer = with_random_spaces(Transfer::new(), &mut rng);
        assert_follows(
            &source,
            &target,
            &pixels(&source, 150, &mut rng),
            &transfer,
            [0; 2],
        );
    }
}

#[test]
fn every_level_gives_the_same_bits_between_bytes_in_the_srgb_curve() {
    let (mut layouts, mut rng) = (byte_layouts(), Rng::with_seed(25));
    // The loop keeps only an alpha that is a byte.
    layouts.push("x4 a4 b8 g8 r8".parse().unwrap());
    let plain = Transfer::new()
        .with_color_spaces(ColorSpace::DISPLAY_P3.with_white(180.0), ColorSpace::SRGB);
    for source in &layouts {
        for target in &layouts {
            for transfer in [
                plain.clone(),
                plain.clone().with_swizzle(random_swizzle(&mut rng)),
            ] {
                assert_follows(
                    source,
                    target,
                    &pixels(source, 300, &mut rng),
                    &transfer,
                    [0; 2],
                );
            }
        }
    }
    let expected = if super::has_every_loop() {
        "[LinearBytes]"
    } else {
        "[Scalar]"
    };
    assert_eq!(passes(Rgba8::LAYOUT, Bgra8::LAYOUT, &plain), expected);
}
