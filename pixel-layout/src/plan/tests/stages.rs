//! Stages, and tables of their results.

use super::compare::{assert_follows, by_rule, job_at, levels};
use super::samples::{gl, invented_layout, layouts, pixels, size};
use crate::plan::check_classes;
use crate::scalar::Run;
use crate::{Channel, Format, Luminance, PixelLayout, Rounding, Swizzle, Transfer, Type};
use fastrand::Rng;
use std::{vec, vec::Vec};

const LUMINANCES: [Luminance; 5] = [
    Luminance::Rec709,
    Luminance::Rec601,
    Luminance::Rec2020,
    Luminance::Sum,
    Luminance::Red,
];

pub(super) const ROUNDINGS: [Rounding; 4] = [
    Rounding::Nearest,
    Rounding::Bitwise,
    Rounding::Truncate,
    Rounding::Shift,
];

pub(super) fn random_swizzle(rng: &mut Rng) -> [Swizzle; 4] {
    use Swizzle::*;
    [(); 4].map(|()| rng.choice([Red, Green, Blue, Alpha, Zero, One]).unwrap())
}

pub(super) fn random_transfer(rng: &mut Rng) -> Transfer {
    let mut on = || rng.u8(..4) == 0;
    let mut transfer = Transfer::new()
        .with_clamp(on())
        .with_dither(on())
        .with_premultiply(on())
        .with_unpremultiply(on())
        .with_srgb_to_linear(on())
        .with_linear_to_srgb(on())
        .with_alpha_in_srgb(on())
        .with_padding_as_ones(on())
        .with_rounding(if on() {
            rng.choice(ROUNDINGS).unwrap()
        } else {
            Rounding::Nearest
        })
        .with_luminance(rng.choice(LUMINANCES).unwrap())
        .with_palette(&[(); 16].map(|()| [rng.f32(), rng.f32(), rng.f32(), rng.f32()]))
        .unwrap();
    if rng.u8(..3) == 0 {
        transfer = transfer.with_swizzle(random_swizzle(rng));
    }
    if rng.u8(..4) == 0 {
        let colors = [0.0, 1.0, 0.2, 0.5, -3.0, f32::NAN];
        transfer = transfer.with_background([(); 3].map(|()| rng.choice(colors).unwrap()));
    }
    if rng.bool() {
        let mut number = || {
            rng.choice([
                0.0,
                1.0,
                -0.3,
                0.7,
                2.5,
                1e30,
                1e-33,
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
    #[cfg(feature = "color")]
    if rng.u8(..6) == 0 {
        transfer = super::color::with_random_spaces(transfer, rng);
    }
    transfer
}

#[test]
fn every_level_gives_the_same_bits_through_any_stages() {
    let (layouts, mut rng) = (layouts(), Rng::with_seed(4));
    for _ in 0..60_000 {
        let [source, target] = [(); 2].map(|()| {
            if rng.u8(..8) == 0 {
                invented_layout(&mut rng)
            } else {
                *rng.choice(&layouts).unwrap()
            }
        });
        let transfer = random_transfer(&mut rng);
        if check_classes(&source, &target, &transfer.stages()).is_ok() {
            let longest = if rng.u8(..50) == 0 { 1200 } else { 40 };
            let input = pixels(&source, rng.usize(..longest), &mut rng);
            assert_follows(
                &source,
                &target,
                &input,
                &transfer,
                [rng.u32(..), rng.u32(..)],
            );
        }
    }
}

/// Alone, a swizzle meets the fused loops, which other stages keep away.
#[test]
fn every_level_gives_the_same_bits_through_a_swizzle_and_at_most_one_stage() {
    let (layouts, bytes, mut rng) = (layouts(), byte_layouts(), Rng::with_seed(12));
    let stages = [
        Transfer::new(),
        Transfer::new().with_rounding(Rounding::Bitwise),
        Transfer::new().with_dither(true),
        Transfer::new().with_premultiply(true),
        Transfer::new().with_unpremultiply(true),
        Transfer::new().with_background([1.0, 0.2, 0.0]),
        Transfer::new().with_srgb_to_linear(true),
        Transfer::new()
            .with_scale([0.7, 1.0, 0.3, 1.0])
            .with_rounding(Rounding::Bitwise),
    ];
    for _ in 0..60_000 {
        let [source, target] = [(); 2].map(|()| {
            let among = if rng.u8(..3) == 0 { &bytes } else { &layouts };
            *rng.choice(among).unwrap()
        });
        let transfer = rng
            .choice(&stages)
            .unwrap()
            .clone()
            .with_swizzle(random_swizzle(&mut rng));
        if source.class().meets(target.class()) {
            assert_follows(
                &source,
                &target,
                &pixels(&source, 24, &mut rng),
                &transfer,
                [0; 2],
            );
        }
    }
}

#[test]
fn every_level_gives_the_same_bits_for_alpha_in_linear_light() {
    let (layouts, mut rng) = (byte_layouts(), Rng::with_seed(13));
    let linear = Transfer::new()
        .with_srgb_to_linear(true)
        .with_linear_to_srgb(true);
    // Every colour with every alpha.
    let pairs: Vec<u8> = (0..=u16::MAX)
        .map(u16::to_le_bytes)
        .flat_map(|[color, alpha]| [color, !color, color ^ 85, alpha])
        .collect();
    for transfer in [
        linear.clone().with_premultiply(true),
        linear.clone().with_unpremultiply(true),
        linear.with_background([1.0, 0.21, -3.0]),
    ] {
        let (rgba, bgra) = (&layouts[0], &layouts[1]);
        assert_follows(rgba, bgra, &pairs, &transfer, [0; 2]);
        assert_eq!(
            super::passes(*rgba, *bgra, &transfer) == "[LinearBytes]",
            super::has_every_loop()
        );
        for (source, target) in layouts
            .iter()
            .flat_map(|source| layouts.iter().map(move |target| (source, target)))
        {
            let swizzled = transfer.clone().with_swizzle(random_swizzle(&mut rng));
            for transfer in [&transfer, &swizzled] {
                assert_follows(
                    source,
                    target,
                    &pixels(source, 150, &mut rng),
                    transfer,
                    [0; 2],
                );
            }
        }
    }
}

#[test]
fn every_level_maps_indices_to_the_same_bytes() {
    let (targets, mut rng) = (byte_layouts(), Rng::with_seed(31));
    let sources: [PixelLayout; 3] = ["i8", "x3 i5", "i5 x3"].map(|text| text.parse().unwrap());
    // Every byte, and floats near every tie between two bytes.
    let palette: Vec<[f32; 4]> = (0..=255_u8)
        .map(|i| {
            [
                f32::from(i),
                f32::from(i) + 0.5,
                255.0 * rng.f32(),
                f32::from(!i),
            ]
            .map(|value| value / 255.0)
        })
        .collect();
    let whole = Transfer::new().with_palette(&palette).unwrap();
    assert_eq!(
        super::passes(sources[0], targets[1], &whole) == "[IndexToBytes]",
        super::has_every_loop()
    );
    let ramp: Vec<f32> = (0..512).map(|_| rng.f32()).collect();
    let transfers = [
        whole.clone().with_index_offset(3),
        whole.clone().with_padding_as_ones(true),
        whole
            .clone()
            .with_index_to_color_map(Channel::Green, &ramp[..4])
            .unwrap(),
        Transfer::new()
            .with_index_to_color_map(Channel::Blue, &ramp)
            .unwrap(),
        whole,
    ];
    let input: Vec<u8> = (0..=u8::MAX).collect();
    for (source, target) in sources
        .iter()
        .flat_map(|source| targets.iter().map(move |target| (source, target)))
    {
        for transfer in &transfers {
            let swizzled = transfer.clone().with_swizzle(random_swizzle(&mut rng));
            assert_follows(source, target, &input, transfer, [0; 2]);
            assert_follows(source, target, &input, &swizzled, [0; 2]);
        }
    }
}

#[test]
fn every_level_decodes_srgb_bytes_to_the_same_floats() {
    let (sources, mut rng) = (byte_layouts(), Rng::with_seed(32));
    let targets = [
        "r32, g32, b32, a32",
        "a32, b32, g32, r32",
        "b32, g32, r32",
        "l32, a32",
        "g32, r32, a32",
        "r32, x32, a32, g32",
    ]
    .map(|fields| {
        std::format!("{fields} float")
            .parse::<PixelLayout>()
            .unwrap()
    });
    let decode = Transfer::new().with_srgb_to_linear(true);
    assert_eq!(
        super::passes(sources[0], targets[0], &decode) == "[LinearChannels]",
        crate::kernel::loop_level().is_some()
    );
    for (source, target) in sources
        .iter()
        .flat_map(|source| targets.iter().map(move |target| (source, target)))
    {
        // Each byte of a pixel has every value.
        let input: Vec<u8> = (0..256 * size(source))
            .map(|i| (i / size(source) + 60 * (i % size(source))) as u8)
            .collect();
        let swizzled = decode.clone().with_swizzle(random_swizzle(&mut rng));
        for transfer in [&decode, &swizzled] {
            assert_follows(source, target, &input, transfer, [0; 2]);
            assert_follows(source, &target.swapped(), &input, transfer, [0; 2]);
        }
    }
}

#[test]
fn a_scale_on_some_channels_leaves_the_others_exact() {
    use {Format::*, Type::*};
    let types = [UnsignedByte, Byte, UnsignedShort, Short, HalfFloat, Float];
    let layouts: Vec<_> = [Rgba, Bgra, Rgb, Rg, LuminanceAlpha]
        .into_iter()
        .flat_map(|format| types.map(|ty| gl(format, ty)))
        .collect();
    let mut rng = Rng::with_seed(6);
    for (source, target) in layouts
        .iter()
        .flat_map(|source| layouts.iter().map(move |target| (source, target)))
    {
        let input = pixels(source, 200, &mut rng);
        for scale in [
            [0.7, 1.0, 1.0, 1.0],
            [1.0, 1.5, 0.3, 1.0],
            [1.0, 1.0, 1.0, 0.5],
        ] {
            assert_follows(
                source,
                target,
                &input,
                &Transfer::new().with_scale(scale),
                [0; 2],
            );
        }
    }
}

pub(super) fn byte_layouts() -> Vec<PixelLayout> {
    use Format::*;
    let mut all = [
        Rgba,
        Bgra,
        Abgr,
        Rgb,
        Bgr,
        Rg,
        Red,
        Alpha,
        LuminanceAlpha,
        Luminance,
    ]
    .map(|format| gl(format, Type::UnsignedByte))
    .to_vec();
    all.extend(
        [
            "x8 r8 g8 b8",
            "a8 r8 g8 b8",
            "x8 a8 x8 g8",
            "x4 r8 g8 a8 x4",
        ]
        .map(|list| PixelLayout::from_bit_list(list).unwrap()),
    );
    all
}

#[test]
fn every_byte_takes_every_alpha_between_all_orders_of_bytes() {
    let stages = [
        Transfer::new().with_premultiply(true),
        Transfer::new().with_unpremultiply(true),
        Transfer::new().with_background([1.0, 0.2, 1.0 / 255.0]),
    ];
    for source in byte_layouts()
        .iter()
        .filter(|layout| layout.field(Channel::Alpha).is_some())
    {
        // Each byte of a pixel meets each value of every other.
        let pixel = |i: usize| [i, i >> 8, i + (i >> 8), i + 2 * (i >> 8)].map(|byte| byte as u8);
        let input: Vec<u8> = (0..1 << 16)
            .flat_map(|i| pixel(i).into_iter().take(size(source)))
            .collect();
        for (target, transfer) in byte_layouts()
            .iter()
            .flat_map(|target| stages.iter().map(move |transfer| (target, transfer)))
        {
            assert_follows(source, target, &input, transfer, [0; 2]);
        }
    }
}

#[test]
fn every_byte_is_dithered_alike_at_every_place() {
    let lists = [
        "r5 g6 b5",
        "a1 r5 g5 b5",
        "r4 g4 b4 a4",
        "r3 g3 b2",
        "r7 g7 b2",
        "x1 r8 g7",
    ];
    for (source, list) in byte_layouts()
        .iter()
        .flat_map(|source| lists.map(|list| (source, list)))
    {
        let input: Vec<u8> = (0..256 * 8 * size(source))
            .map(|i| (i / size(source) / 8) as u8)
            .collect();
        for y in 0..8 {
            let target = PixelLayout::from_bit_list(list).unwrap();
            assert_follows(
                source,
                &target,
                &input,
                &Transfer::new().with_dither(true),
                [3 * y, y],
            );
        }
    }
}

#[test]
fn every_short_word_has_the_same_luminance() {
    let input: Vec<u8> = (0..=u16::MAX).flat_map(u16::to_ne_bytes).collect();
    for source in ["r5 g6 b5", "a1 r5 g5 b5", "r4 g4 b4 a4", "r8 g8"]
        .map(|list| PixelLayout::from_bit_list(list).unwrap())
    {
        for (ty, rule) in [Type::UnsignedByte, Type::UnsignedShort]
            .into_iter()
            .flat_map(|ty| LUMINANCES.map(|rule| (ty, rule)))
        {
            assert_follows(
                &source,
                &gl(Format::LuminanceAlpha, ty),
                &input,
                &Transfer::new().with_luminance(rule),
                [0; 2],
            );
        }
    }
}

#[test]
fn bytes_have_the_same_luminance_by_every_rule() {
    let mut input = vec![0; 4 << 19];
    Rng::with_seed(13).fill(&mut input);
    let source = gl(Format::Bgra, Type::UnsignedByte);
    for (ty, rule) in [Type::UnsignedByte, Type::UnsignedShort]
        .into_iter()
        .flat_map(|ty| LUMINANCES.map(|rule| (ty, rule)))
    {
        assert_follows(
            &source,
            &gl(Format::Luminance, ty),
            &input,
            &Transfer::new().with_luminance(rule),
            [0; 2],
        );
    }
}

#[test]
fn a_table_gives_what_its_plan_does() {
    let (layouts, mut rng, mut tables) = (layouts(), Rng::with_seed(5), [0; 2]);
    let is_narrow = |layout: &&PixelLayout| layout.fields().iter().all(|field| field.bits() <= 8);
    let sources: Vec<_> = layouts.iter().filter(is_narrow).collect();
    for _ in 0..12_000 {
        let source = rng.choice(&sources).unwrap();
        let target = rng.choice(&layouts).unwrap();
        let transfer = random_transfer(&mut rng);
        let stages = transfer.stages();
        if check_classes(source, target, &stages).is_err() {
            continue;
        }
        let count = rng.usize(..400);
        let input = pixels(source, count, &mut rng);
        let mut expected = vec![0xA5; count * size(target)];
        by_rule(
            [source, target],
            Run::new(&input, &mut expected, count),
            &stages,
        );
        for level in levels() {
            let job = job_at(level, [source, target], &stages, u64::MAX);
            let mut got = vec![0xA5; expected.len()];
            job.run(Run::new(&input, &mut got, count), &stages);
            super::compare::assert_same(
                &got,
                &expected,
                &input,
                [source, target],
                (level, &transfer),
            );
            let passes = std::format!("{job:?}");
            let has_floats = ["Float", "Pack"].iter().any(|name| passes.contains(name));
            tables[usize::from(size(source) > 1)] +=
                u32::from(passes.contains("Lookup") && !has_floats);
        }
    }
    // Tables of whole pixels, and of fields.
    assert_eq!(
        tables.map(|count| count > 200),
        [super::has_every_loop(); 2],
        "{tables:?}"
    );
}

/// Arrays of like channels are scaled and clamped without planes.
#[test]
fn every_level_clamps_arrays_alike() {
    let rng = &mut Rng::with_seed(25);
    let channels = ["r#", "r#, g#", "r#, g#, b#", "b#, g#, r#, a#"];
    let sources = [
        ("8", ""),
        ("16", "snorm"),
        ("32", "snorm"),
        ("16", "float"),
        ("32", "float"),
    ];
    for _ in 0..600 {
        let [source, target] = [&sources[..], &sources[3..]].map(|kinds| {
            let (bits, encoding) = rng.choice(kinds).unwrap();
            let fields = rng.choice(channels).unwrap().replace('#', bits);
            std::format!("{fields} {encoding}").parse().unwrap()
        });
        let scale = [(); 4].map(|()| {
            if rng.u8(..3) == 0 {
                1.0
            } else {
                2.0 * rng.f32()
            }
        });
        let transfer =
            Transfer::new()
                .with_clamp(true)
                .with_scale(if rng.bool() { scale } else { [1.0; 4] });
        assert_follows(
            &source,
            &target,
            &pixels(&source, 200, rng),
            &transfer,
            [0; 2],
        );
    }
}
