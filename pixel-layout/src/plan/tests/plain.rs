//! Plain conversions: every kind of layout, and every code of each narrow field.

use super::compare::{assert_matches_scalar, assert_same, by_rule};
use super::samples::{gl, invented_layout, layouts, pixels, set_code, size};
use crate::scalar::{PixelRule, Run};
use crate::transfer::Stages;
use crate::{Class, Format, PixelLayout, SignedRule, Type};
use fastrand::Rng;
use std::{format, vec, vec::Vec};

#[test]
fn every_level_gives_the_scalar_bits_for_every_pair_of_layouts() {
    let (layouts, mut rng) = (layouts(), Rng::with_seed(2));
    for source in &layouts {
        let input = pixels(source, 500, &mut rng);
        for target in layouts
            .iter()
            .filter(|target| source.class().meets(target.class()))
        {
            let (first, count) = (rng.usize(..450), rng.usize(20..50));
            assert_matches_scalar(
                source,
                target,
                &input[first * size(source)..][..count * size(source)],
            );
        }
    }
}

#[test]
fn every_level_gives_the_scalar_bits_between_invented_layouts() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..60_000 {
        let [source, target] = [(); 2].map(|()| {
            let layout = invented_layout(&mut rng);
            if rng.bool() { layout.swapped() } else { layout }
        });
        let count = if rng.u8(..50) == 0 { 600 } else { 5 };
        assert_matches_scalar(&source, &target, &pixels(&source, count, &mut rng));
    }
}

#[test]
fn every_length_works_at_every_level() {
    let (layouts, mut rng) = (layouts(), Rng::with_seed(3));
    let rgba8 = gl(Format::Rgba, Type::UnsignedByte);
    for layout in &layouts {
        let mut partners = layouts
            .iter()
            .filter(|other| layout.class().meets(other.class()))
            .collect::<Vec<_>>();
        let partner = if layout.class() == Class::Color {
            &rgba8
        } else {
            partners.swap_remove(rng.usize(..partners.len()))
        };
        for (source, target) in [(layout, partner), (partner, layout)] {
            let input = pixels(source, 4600, &mut rng);
            let past_two_vectors = 2 * 64 / size(source).min(size(target)) + 3;
            for count in (0..past_two_vectors)
                .step_by(3)
                .chain([255, 256, 257, 2100, 4500])
            {
                let first = rng.usize(..64);
                assert_matches_scalar(
                    source,
                    target,
                    &input[first * size(source)..][..count * size(source)],
                );
            }
        }
    }
}

/// A word of `word` bits with one red field of `bits` bits at bit `offset`.
fn one_field(word: u32, bits: u32, offset: u32) -> PixelLayout {
    let above = word - bits - offset;
    let padding = |bits: u32| {
        if bits == 0 {
            std::string::String::new()
        } else {
            format!("x{bits}")
        }
    };
    PixelLayout::from_bit_list(&format!("{} r{bits} {}", padding(above), padding(offset))).unwrap()
}

fn every_code(layout: &PixelLayout) -> Vec<u8> {
    let field = layout.fields()[0];
    let mut bytes = vec![0xFF; size(layout) << field.bits()];
    bytes
        .chunks_mut(size(layout))
        .zip(0..)
        .for_each(|(pixel, code)| set_code(layout, field, code, pixel));
    bytes
}

#[test]
fn every_value_of_every_narrow_field_converts_at_every_level() {
    let signed = [Type::Byte, Type::Short].map(|ty| gl(Format::Red, ty));
    let mut sources: Vec<_> = (1..=16).map(|bits| one_field(32, bits, 0)).collect();
    sources.extend(
        signed
            .into_iter()
            .chain(signed.map(|layout| layout.with_signed_rule(SignedRule::Legacy))),
    );
    sources.push(gl(Format::Red, Type::HalfFloat));
    let mut targets = sources.clone();
    targets.extend([Type::Float, Type::UnsignedInt, Type::Int].map(|ty| gl(Format::Red, ty)));
    targets.extend(
        [Type::UnsignedInt10F11F11FRev, Type::UnsignedInt5999Rev].map(|ty| gl(Format::Rgb, ty)),
    );
    for source in &sources {
        let input = every_code(source);
        targets
            .iter()
            .for_each(|target| assert_matches_scalar(source, target, &input));
    }
}

#[test]
fn every_narrow_grey_becomes_the_same_packed_floats_at_every_level() {
    for bits in 1..=10 {
        let list = format!("x{} r{bits} g{bits} b{bits}", 32 - 3 * bits);
        let source = PixelLayout::from_bit_list(&list).unwrap();
        let greys = (0..1_u32 << bits).map(|code| (code << bits | code) << bits | code);
        let input: Vec<u8> = greys.flat_map(u32::to_ne_bytes).collect();
        for ty in [Type::UnsignedInt10F11F11FRev, Type::UnsignedInt5999Rev] {
            assert_matches_scalar(&source, &gl(Format::Rgb, ty), &input);
        }
    }
}

#[test]
fn the_byte_kernels_are_exact_wherever_a_field_lies() {
    let byte = gl(Format::Red, Type::UnsignedByte);
    for (bits, offset) in (1..=16).flat_map(|bits| (0..16).map(move |offset| (bits, offset))) {
        let layout = one_field(32, bits, offset);
        assert_matches_scalar(&layout, &byte, &every_code(&layout));
        for layout in [layout, one_field(64, bits, 31 + offset)] {
            assert_matches_scalar(&byte, &layout, &every_code(&byte));
        }
    }
}

#[test]
fn every_byte_and_every_half_float_converts_in_every_channel() {
    let floats = [Format::Rgb, Format::Bgra]
        .map(|format| [Type::HalfFloat, Type::Float].map(|ty| gl(format, ty)));
    let bytes = [Format::Bgr, Format::Rgba].map(|format| gl(format, Type::UnsignedByte));
    for ([halves, floats], bytes) in floats
        .into_iter()
        .flat_map(|floats| bytes.map(|bytes| (floats, bytes)))
    {
        // Channels that are a prime apart take each value in turn.
        let codes = |count: u32, layout: &PixelLayout| {
            let channels = layout.fields().len() as u32;
            (0..count * channels).map(move |i| i / channels + i % channels * 101)
        };
        let input: Vec<u8> = codes(1 << 16, &halves)
            .flat_map(|code| (code as u16).to_ne_bytes())
            .collect();
        assert_matches_scalar(&halves, &bytes, &input);
        let input: Vec<u8> = codes(1 << 8, &bytes).map(|code| code as u8).collect();
        assert_matches_scalar(&bytes, &halves, &input);
        assert_matches_scalar(&bytes, &floats, &input);
    }
}

#[test]
fn the_rule_for_one_pixel_is_that_for_a_run() {
    let (layouts, mut rng) = (layouts(), Rng::with_seed(8));
    for source in &layouts {
        let input = pixels(source, 8, &mut rng);
        for target in layouts
            .iter()
            .filter(|target| source.class().meets(target.class()))
        {
            let [mut alone, mut together] = [(); 2].map(|()| vec![0xA5; 8 * size(target)]);
            let rule = PixelRule::new(source, target);
            input
                .chunks(size(source))
                .zip(alone.chunks_mut(size(target)))
                .for_each(|(from, to)| rule.apply(from, to));
            by_rule(
                [source, target],
                Run::new(&input, &mut together, 8),
                &Stages::NONE,
            );
            assert_same(&alone, &together, &input, [source, target], "alone");
        }
    }
}

/// A word with red and green of `bits` bits, `gap` bits up and `gap` bits apart.
fn two_fields(word: u32, bits: u32, gap: u32) -> Option<PixelLayout> {
    let padding = |bits: u32| {
        if bits == 0 {
            std::string::String::new()
        } else {
            format!("x{bits}")
        }
    };
    let above = word.checked_sub(2 * (bits + gap))?;
    PixelLayout::from_bit_list(&format!(
        "{} g{bits} {1} r{bits} {1}",
        padding(above),
        padding(gap)
    ))
    .ok()
}

/// Every code of the widest field, in all fields.
fn every_grey(layout: &PixelLayout) -> Vec<u8> {
    let widest = layout
        .fields()
        .iter()
        .map(|field| field.bits())
        .max()
        .unwrap();
    let mut bytes = vec![0xFF; size(layout) << widest];
    for (pixel, code) in bytes.chunks_mut(size(layout)).zip(0..) {
        layout
            .fields()
            .iter()
            .for_each(|&field| set_code(layout, field, code, pixel));
    }
    bytes
}

#[test]
fn the_fused_loops_are_exact_for_every_width_place_and_code() {
    let [bytes, words] = [Type::UnsignedByte, Type::UnsignedShort].map(|ty| gl(Format::Rgba, ty));
    let mut packed: Vec<_> = (1..=16)
        .flat_map(|bits| {
            (0..9).flat_map(move |gap| [8, 16, 32].map(|word| two_fields(word, bits, gap)))
        })
        .flatten()
        .collect();
    for [r, g, b] in (0..512).map(|i| [i % 8 + 1, i / 8 % 8 + 1, i / 64 + 1]) {
        let rest = 16_u32.saturating_sub(r + g + b);
        let lists = [
            format!("r{r} g{g} b{b} a{rest}"),
            format!("x{rest} r{r} g{g} b{b}"),
            format!("r{r} g{g} b{b}"),
        ];
        packed.extend(
            lists
                .iter()
                .flat_map(|list| PixelLayout::from_bit_list(list))
                .filter(|layout| layout.bits_per_pixel().is_multiple_of(8)),
        );
    }
    for layout in &packed {
        let input = every_grey(layout);
        assert_matches_scalar(layout, &bytes, &input);
        assert_matches_scalar(layout, &words, &input);
        assert_matches_scalar(&bytes, layout, &every_grey(&bytes));
    }
}

#[test]
fn every_code_of_up_to_24_bits_becomes_the_nearest_float() {
    for bits in 17..=24 {
        let source = one_field(32, bits, 0);
        // Past 2^21 codes, the last ones: their quotients have the most digits.
        let input: Vec<u8> = ((1_u32 << bits).saturating_sub(1 << 21)..1 << bits)
            .flat_map(u32::to_ne_bytes)
            .collect();
        for ty in [Type::Float, Type::HalfFloat] {
            assert_matches_scalar(&source, &gl(Format::Red, ty), &input);
        }
    }
}

/// A conversion by way of bytes rounds twice, which must not move a tie or its neighbours.
#[test]
fn the_ties_of_coarse_fields_go_to_the_even_code() {
    let source = "r32, g32, b32, a32 float".parse().unwrap();
    let near = |tie: f32| [tie, tie.next_down(), tie.next_up(), 0.5];
    let values = (0..32).flat_map(|i| [near(i as f32 / 30.0), near(i as f32 / 6.0)]);
    let input: Vec<u8> = values.flatten().flat_map(f32::to_le_bytes).collect();
    for target in ["r4 g4 b4 a4", "r2 g2 b2 a2", "x4 r1 g1 b1 a1"] {
        assert_matches_scalar(&source, &target.parse().unwrap(), &input);
    }
}
