//! Every SIMD level of the machine against the scalar rule, and against each other.

mod samples;

use super::{Plan, Rows, Run, pass::Pass};
use crate::kernel::{Level, Lookup, best_level};
use crate::scalar::{PixelRule, low_bits};
use crate::transfer::Stages;
use crate::{Channel, Class, Encoding, Format, Luminance, PixelLayout, SignedRule, Transfer, Type};
use fastrand::Rng;
use fearless_simd::Simd;
use samples::{bit_place, gl, invented_layout, layouts, pixels, set_code, size};
use std::{format, vec, vec::Vec};

fn levels() -> Vec<Level> {
    let best = best_level();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let levels = [
        best.as_sse2().map(Simd::level),
        best.as_sse4_2().map(Simd::level),
        best.as_avx2().map(Simd::level),
        best.as_avx512().map(Simd::level),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let levels = [Some(
        fearless_simd::dispatch!(best, simd => Simd::level(simd)),
    )];
    levels.into_iter().flatten().collect()
}

/// Gives all NaNs of a field one code, as their payload is free.
fn without_payloads(layout: &PixelLayout, bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for &field in layout.fields() {
        let (magnitude_bits, exponent_bits) = match (field.encoding(), field.bits()) {
            (Encoding::Float, 32) => (31, 8),
            (Encoding::Float, _) => (15, 5),
            (Encoding::UnsignedFloat, bits) => (bits, 5),
            _ => continue,
        };
        for pixel in bytes.chunks_exact_mut(size(layout)) {
            let magnitude = (0..magnitude_bits).fold(0, |code, bit| {
                let (byte, shift) = bit_place(layout, field.offset() + bit);
                code | u32::from(pixel[byte] >> shift & 1) << bit
            });
            if magnitude > low_bits(exponent_bits) << (magnitude_bits - exponent_bits) {
                set_code(layout, field, u32::MAX, pixel);
            }
        }
    }
    bytes
}

#[track_caller]
fn assert_same(
    got: &[u8],
    expected: &[u8],
    input: &[u8],
    [source, target]: [&PixelLayout; 2],
    context: impl core::fmt::Debug,
) {
    if got == expected {
        return;
    }
    let (got, expected) = (
        without_payloads(target, got),
        without_payloads(target, expected),
    );
    let pixels = got
        .chunks(size(target))
        .zip(expected.chunks(size(target)))
        .zip(input.chunks(size(source)));
    for (i, ((got, expected), input)) in pixels.enumerate() {
        assert!(
            got == expected,
            "{source} to {target}, {context:?}: pixel {i}, {input:02x?}, gave {got:02x?}, not {expected:02x?}"
        );
    }
}

#[track_caller]
fn assert_matches_scalar(source: &PixelLayout, target: &PixelLayout, input: &[u8]) {
    let count = input.len() / size(source);
    let before: Vec<u8> = (0..count * size(target))
        .map(|i| (i * 37 + 11) as u8)
        .collect();
    let mut expected = before.clone();
    let rule = PixelRule::new(source, target);
    input
        .chunks(size(source))
        .zip(expected.chunks_mut(size(target)))
        .for_each(|(from, to)| rule.apply(from, to));
    let plan = Plan::new(source, target, &Stages::NONE);
    for level in levels() {
        let mut got = before.clone();
        plan.run_at(
            level,
            Run::new(input, &mut got, count),
            &Transfer::new().stages(),
        );
        assert_same(&got, &expected, input, [source, target], (level, count));
    }
}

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
            let input = pixels(source, 2200, &mut rng);
            let past_two_vectors = 2 * 64 / size(source).min(size(target)) + 3;
            for count in (0..past_two_vectors).chain([255, 256, 257, 2100]) {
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
fn rows_are_converted_as_each_alone_and_their_gaps_are_kept() {
    let (layouts, mut rng) = (layouts(), Rng::with_seed(7));
    let rgba8 = gl(Format::Rgba, Type::UnsignedByte);
    let colors = layouts
        .iter()
        .filter(|layout| layout.class() == Class::Color);
    for (source, target) in colors.flat_map(|layout| [(layout, &rgba8), (&rgba8, layout)]) {
        let width = rng.usize(1..700) >> rng.u8(..6) | 1;
        let (from, to) = ((width + 1) * size(source), width * size(target) + 3);
        let input = pixels(source, 3 * (width + 1), &mut rng);
        let plan = Plan::new(source, target, &Stages::NONE);
        // The source is read from its last row to its first.
        let rows = Rows {
            count: 3,
            starts: [2 * from, 0],
            strides: [-from.cast_signed(), to.cast_signed()],
            target_len: to - 3,
            direction: 1,
        };
        for level in levels() {
            let (mut got, mut expected) = (vec![0xA5; 3 * to], vec![0xA5; 3 * to]);
            for (from, to) in input.rchunks(from).zip(expected.chunks_mut(to)) {
                plan.run_at(
                    level,
                    Run::new(from, &mut to[..rows.target_len], width),
                    &Stages::NONE,
                );
            }
            plan.run_at(
                level,
                Run::new(&input, &mut got, width).in_rows(&rows),
                &Stages::NONE,
            );
            assert!(
                got == expected,
                "{source} to {target}, {width} wide, {level:?}"
            );
        }
    }
}

#[test]
fn gl_pairs_to_and_from_rgba_take_vector_kernels() {
    for (&format, &ty) in Format::ALL
        .iter()
        .flat_map(|format| Type::ALL.iter().map(move |ty| (format, ty)))
    {
        let Ok(layout) = PixelLayout::from_gl(format, ty) else {
            continue;
        };
        for rgba in [Type::UnsignedByte, Type::Float].map(|ty| gl(Format::Rgba, ty)) {
            if layout.class() == Class::Color {
                for plan in [
                    Plan::new(&layout, &rgba, &Stages::NONE),
                    Plan::new(&rgba, &layout, &Stages::NONE),
                ] {
                    let is_scalar = |pass: &Pass| matches!(pass, Pass::Scalar(_));
                    let scalar = match plan {
                        Plan::Direct(pass) => is_scalar(&pass),
                        Plan::Pipeline(pipeline) => pipeline.passes().any(is_scalar),
                    };
                    assert!(!scalar, "{format} {ty}");
                }
            }
        }
    }
}

#[test]
fn a_transfer_that_changes_nothing_takes_the_plain_kernel() {
    let (rgba8, rgb565) = (
        gl(Format::Rgba, Type::UnsignedByte),
        gl(Format::Rgb, Type::UnsignedShort565),
    );
    let idle = Transfer::new()
        .with_clamp(true)
        .with_scale([1.0; 4])
        .with_index_shift(3)
        .with_depth_scale(2.0)
        .with_dither(true);
    assert!(matches!(
        Plan::new(&rgba8, &rgba8, &idle.stages()),
        Plan::Direct(Pass::Copy { .. })
    ));
    let widening = Plan::new(&rgb565, &rgba8, &idle.stages());
    assert_eq!(
        matches!(widening, Plan::Direct(Pass::ToBytes(_))),
        cfg!(target_endian = "little")
    );
}

fn random_transfer(rng: &mut Rng) -> Transfer {
    let mut on = || rng.u8(..4) == 0;
    let mut transfer = Transfer::new()
        .with_clamp(on())
        .with_dither(on())
        .with_premultiply(on())
        .with_unpremultiply(on())
        .with_srgb_to_linear(on())
        .with_linear_to_srgb(on())
        .with_luminance(
            rng.choice([Luminance::Rec709, Luminance::Sum, Luminance::Red])
                .unwrap(),
        )
        .with_palette(&[(); 16].map(|()| [rng.f32(), rng.f32(), rng.f32(), rng.f32()]))
        .unwrap();
    if rng.bool() {
        let mut number = || {
            rng.choice([
                0.0,
                1.0,
                -0.3,
                0.7,
                2.5,
                1e30,
                f32::INFINITY,
                f32::NAN,
                0.1,
                0.9,
            ])
            .unwrap()
        };
        transfer = transfer
            .with_scale([(); 4].map(|()| number()))
            .with_bias([(); 4].map(|()| number()));
        transfer = transfer
            .with_depth_scale(number())
            .with_depth_bias(number());
        transfer = transfer
            .with_index_shift(rng.i32(-70..70) >> rng.u8(..5))
            .with_index_offset(rng.i32(..) >> rng.u8(..32));
    }
    if rng.u8(..4) == 0 {
        let entries = [(); 8].map(|()| rng.u32(..));
        transfer = transfer
            .with_color_map(Channel::Green, &[0.9, 0.1, 0.5])
            .unwrap();
        transfer = transfer
            .with_index_map(&entries)
            .unwrap()
            .with_stencil_map(&entries[..4])
            .unwrap();
    }
    transfer
}

#[test]
fn every_level_gives_the_same_bits_through_any_stages() {
    let (layouts, mut rng) = (layouts(), Rng::with_seed(4));
    for _ in 0..30_000 {
        let (source, target) = (rng.choice(&layouts).unwrap(), rng.choice(&layouts).unwrap());
        let transfer = random_transfer(&mut rng);
        let stages = transfer.stages();
        if super::check_classes(source, target, &stages).is_err() {
            continue;
        }
        let longest = if rng.u8(..50) == 0 { 700 } else { 40 };
        let (count, position) = (rng.usize(..longest), [rng.u32(..), rng.u32(..)]);
        let (input, plan) = (
            pixels(source, count, &mut rng),
            Plan::new(source, target, &stages),
        );
        // One pixel at a time is the other extreme of how work can be divided.
        let mut expected = vec![0xA5; count * size(target)];
        for ((from, to), x) in input
            .chunks(size(source))
            .zip(expected.chunks_mut(size(target)))
            .zip(0..)
        {
            plan.run(
                Run::new(from, to, 1).at([position[0].wrapping_add(x), position[1]]),
                &stages,
            );
        }
        for level in levels() {
            let mut got = vec![0xA5; expected.len()];
            plan.run_at(
                level,
                Run::new(&input, &mut got, count).at(position),
                &stages,
            );
            assert_same(
                &got,
                &expected,
                &input,
                [source, target],
                (level, &transfer),
            );
        }
    }
}

#[test]
fn a_lookup_gives_its_entries_at_every_level() {
    let mut rng = Rng::with_seed(5);
    let [mut table, mut indices] = [[0; 1024]; 2];
    rng.fill(&mut table);
    rng.fill(&mut indices);
    for (size, count) in
        (1..=4).flat_map(|size| (0..140).chain([1024]).map(move |count| (size, count)))
    {
        let expected: Vec<u8> = indices[..count]
            .iter()
            .flat_map(|&index| &table[usize::from(index) * size..][..size])
            .copied()
            .collect();
        for level in levels() {
            let mut got = vec![0; count * size];
            Lookup::new(&table, size).run(level, Run::new(&indices, &mut got, count));
            assert_eq!(got, expected, "{level:?}, {count} pixels of {size} bytes");
        }
    }
}
