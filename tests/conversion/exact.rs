//! Plain conversions give the exact value, rounded once.

use crate::oracle::{self, size};
use crate::samples::{FILLER, any_layout, convert, convert_numbers, gl, gl_layouts, pixels};
use fastrand::Rng;
use pixel_layout::{Channel, Class, PixelLayout, SignedRule, Transfer};

#[track_caller]
pub fn assert_right(source: PixelLayout, target: PixelLayout, input: &[u8]) {
    let output = convert(source, target, input);
    for (pixel, got) in input
        .chunks(size(&source))
        .zip(output.chunks(size(&target)))
    {
        assert!(
            oracle::is_right(&source, &target, pixel, &[FILLER; 20], got),
            "{source} to {target}: {pixel:02x?} gave {got:02x?}"
        );
    }
}

fn assert_right_on_a_sample(source: PixelLayout, target: PixelLayout, count: usize, rng: &mut Rng) {
    assert_right(
        source,
        target,
        &pixels(&source, count, oracle::mixes(&source, &target), rng),
    );
}

/// One red field at the bottom of a 32-bit word.
pub fn red(bits: u32) -> PixelLayout {
    PixelLayout::from_bit_list(&if bits == 32 {
        "r32".into()
    } else {
        format!("x{} r{bits}", 32 - bits)
    })
    .unwrap()
}

#[test]
fn every_width_rescales_to_every_other() {
    let mut rng = Rng::with_seed(1);
    for from in 1..=32 {
        let last = u32::MAX >> (32 - from);
        for to in 1..=32 {
            let (divisor, factor) = (u128::from(last), (1_u128 << to) - 1);
            let mut codes: Vec<u32> = (0..=last.min(0xFFFF)).collect();
            if from > 16 {
                codes.truncate(100);
                codes
                    .extend((0..100).flat_map(|i| [last - i, last / 2 - 50 + i, rng.u32(..=last)]));
                // The two codes on either side of a tie.
                let ties = (0..500)
                    .map(|_| ((2 * rng.u128(..factor) + 1) * divisor / (2 * factor)) as u32);
                codes.extend(ties.flat_map(|code| [code, code + 1]));
            }
            let got: Vec<u32> = convert_numbers(red(from), red(to), &codes, &Transfer::new());
            for (code, got) in codes.into_iter().zip(got) {
                assert_eq!(
                    u128::from(got),
                    (2 * u128::from(code) * factor + divisor) / (2 * divisor),
                    "{code} from {from} to {to} bits"
                );
            }
        }
    }
}

/// The numerator and denominator of an integer type's codes, by name and rule.
fn fraction(ty: &str, rule: SignedRule, code: i64) -> (i64, i64) {
    let ones = if ty.ends_with("BYTE") { 0xFF } else { 0xFFFF };
    match (ty.starts_with("UNSIGNED"), rule) {
        (true, _) => (code, ones),
        (_, SignedRule::Legacy) => (2 * code + 1, ones),
        _ => (code.max(-(ones / 2)), ones / 2),
    }
}

#[test]
fn every_signed_value_converts_by_both_rules() {
    let rules = [SignedRule::Modern, SignedRule::Legacy];
    let kinds = ["BYTE", "SHORT", "UNSIGNED_BYTE", "UNSIGNED_SHORT"]
        .into_iter()
        .flat_map(|ty| rules.map(|rule| (ty, rule)));
    let kinds: Vec<_> = kinds
        .map(|(ty, rule)| (ty, rule, gl("RED", ty).with_signed_rule(rule)))
        .collect();
    let numbers = |ty: &str, bytes: &[u8]| -> Vec<i64> {
        match ty {
            "BYTE" => bytes
                .iter()
                .map(|&byte| byte.cast_signed().into())
                .collect(),
            "UNSIGNED_BYTE" => bytes.iter().map(|&byte| byte.into()).collect(),
            "SHORT" => bytemuck::pod_collect_to_vec::<_, i16>(bytes)
                .into_iter()
                .map(i64::from)
                .collect(),
            _ => bytemuck::pod_collect_to_vec::<_, u16>(bytes)
                .into_iter()
                .map(i64::from)
                .collect(),
        }
    };
    for &(from_type, from_rule, source) in &kinds {
        let input = every_code(&source);
        for &(to_type, to_rule, target) in kinds.iter().filter(|kind| kind.2 != source) {
            let output = numbers(to_type, &convert(source, target, &input));
            for (code, got) in numbers(from_type, &input).into_iter().zip(output) {
                let ((value, unit), (_, scale)) = (
                    fraction(from_type, from_rule, code),
                    fraction(to_type, to_rule, 0),
                );
                let (numerator, denominator) = match (to_type.starts_with("UNSIGNED"), to_rule) {
                    (true, _) => (value.max(0) * scale, unit),
                    (_, SignedRule::Legacy) => (value * scale - unit, 2 * unit),
                    _ => (value * scale, unit),
                };
                let twice_the_error = (2 * (got * denominator - numerator)).abs();
                let is_nearest = twice_the_error < denominator
                    || (twice_the_error == denominator && got % 2 == 0);
                assert!(is_nearest, "{code} from {source} to {target} gave {got}");
            }
        }
    }
}

fn every_code(layout: &PixelLayout) -> Vec<u8> {
    let field = layout.fields()[0];
    let mut bytes = vec![0; size(layout) << field.bits()];
    bytes
        .chunks_mut(size(layout))
        .zip(0..)
        .for_each(|(pixel, code)| oracle::set_code(layout, field, code, pixel));
    bytes
}

#[test]
fn every_narrow_value_becomes_the_nearest_float() {
    let legacy = |ty| gl("RED", ty).with_signed_rule(SignedRule::Legacy);
    for source in (1..=13)
        .map(red)
        .chain([red(16), gl("RED", "BYTE"), legacy("BYTE")])
    {
        for target in [gl("RED", "FLOAT"), gl("RED", "HALF_FLOAT")] {
            assert_right(source, target, &every_code(&source));
        }
    }
}

#[test]
fn every_small_float_converts() {
    let (half, packed) = (
        gl("RED", "HALF_FLOAT"),
        gl("RGB", "UNSIGNED_INT_10F_11F_11F_REV"),
    );
    for target in [gl("RED", "FLOAT"), gl("RED", "UNSIGNED_BYTE"), packed] {
        assert_right(half, target, &every_code(&half));
    }
    let words: Vec<u32> = (0..2048)
        .map(|code| code | code << 11 | code << 22)
        .collect();
    for target in [
        "FLOAT",
        "HALF_FLOAT",
        "UNSIGNED_SHORT",
        "UNSIGNED_INT_5_9_9_9_REV",
    ] {
        assert_right(packed, gl("RGB", target), bytemuck::cast_slice(&words));
    }
}

#[test]
fn floats_beside_a_tie_round_once() {
    let mut rng = Rng::with_seed(2);
    for bits in [1, 5, 8, 10, 16, 17, 24, 29, 30, 32] {
        let ones = ((1_u64 << bits) - 1) as f64;
        let ties =
            (0..600).map(|_| ((rng.u64(..ones as u64) >> rng.u8(..bits)) as f64 + 0.5) / ones);
        let floats: Vec<f32> = ties
            .flat_map(|tie| [(tie as f32).next_down(), tie as f32, (tie as f32).next_up()])
            .collect();
        assert_right(
            gl("RED", "FLOAT"),
            red(bits.into()),
            bytemuck::cast_slice(&floats),
        );
    }
}

#[test]
fn wide_fields_beside_a_tie_of_f32_round_once() {
    for bits in 17..=32 {
        let last = u32::MAX >> (32 - bits);
        let codes: Vec<u32> = (0..300)
            .map(|i| last - i)
            .chain((0..bits).flat_map(|bit| [1 << bit, (1 << bit) - 1]))
            .collect();
        assert_right(red(bits), gl("RED", "FLOAT"), bytemuck::cast_slice(&codes));
    }
}

#[test]
fn every_pair_converts_to_and_from_the_wide_and_the_byte_form_of_its_class() {
    let mut rng = Rng::with_seed(3);
    let layouts = gl_layouts();
    assert_eq!(layouts.len(), 250);
    for layout in layouts {
        let hubs = match layout.class() {
            Class::Color => [("RGBA", "FLOAT"), ("RGBA", "UNSIGNED_BYTE")],
            Class::IntegerColor => [("RGBA_INTEGER", "INT"), ("RGBA_INTEGER", "UNSIGNED_BYTE")],
            Class::ColorIndex => [("COLOR_INDEX", "FLOAT"), ("COLOR_INDEX", "UNSIGNED_BYTE")],
            Class::Depth => [
                ("DEPTH_COMPONENT", "FLOAT"),
                ("DEPTH_STENCIL", "UNSIGNED_INT_24_8"),
            ],
            Class::Stencil => [
                ("STENCIL_INDEX", "FLOAT"),
                ("DEPTH_STENCIL", "UNSIGNED_INT_24_8"),
            ],
            _ => [
                ("DEPTH_STENCIL", "FLOAT_32_UNSIGNED_INT_24_8_REV"),
                ("STENCIL_INDEX", "UNSIGNED_BYTE"),
            ],
        };
        for hub in hubs.map(|(format, ty)| gl(format, ty)) {
            assert_right_on_a_sample(layout, hub, 70, &mut rng);
            assert_right_on_a_sample(hub, layout, 70, &mut rng);
        }
    }
}

#[test]
fn any_two_layouts_that_meet_convert() {
    let (layouts, mut rng) = (gl_layouts(), Rng::with_seed(4));
    for _ in 0..6000 {
        let source = any_layout(&layouts, &mut rng);
        let target = std::iter::repeat_with(|| any_layout(&layouts, &mut rng))
            .find(|target| source.class().meets(target.class()));
        assert_right_on_a_sample(source, target.unwrap(), 12, &mut rng);
    }
}

#[test]
fn equal_layouts_copy_padding_and_every_other_conversion_clears_it() {
    let [padded, other] =
        ["x1 b5 g5 r5", "x1 r5 g5 b5"].map(|list| PixelLayout::from_bit_list(list).unwrap());
    let run = |target| convert_numbers::<u16, u16>(padded, target, &[0x801F], &Transfer::new());
    assert_eq!(
        (run(padded), run(other), run(padded.swapped())),
        (vec![0x801F], vec![0x7C00], vec![0x1F00])
    );
}

#[test]
fn grey_stays_the_same_grey() {
    let greys: Vec<[u16; 3]> = (0..=u16::MAX).map(|grey| [grey; 3]).collect();
    let (rgb, none) = (gl("RGB", "UNSIGNED_SHORT"), Transfer::new());
    let luminance: Vec<u16> =
        convert_numbers(rgb, gl("LUMINANCE", "UNSIGNED_SHORT"), &greys, &none);
    assert!(luminance.into_iter().eq(0..=u16::MAX));
    let cmyk = gl("CMYK", "UNSIGNED_SHORT");
    let inks: Vec<[u16; 4]> = convert_numbers(rgb, cmyk, &greys, &none);
    assert!(
        inks.iter()
            .zip(&greys)
            .all(|(ink, grey)| *ink == [0, 0, 0, !grey[0]])
    );
    assert!(convert_numbers::<_, [u16; 3]>(cmyk, rgb, &inks, &none) == greys);
}

#[test]
fn bytes_become_the_nearest_ink_and_ties_go_up() {
    let colors: Vec<[u8; 3]> = (1..=255)
        .flat_map(|red| (0..=red).map(move |green| [red, green, 0]))
        .collect();
    let inks: Vec<[u8; 4]> = convert_numbers(
        gl("RGB", "UNSIGNED_BYTE"),
        gl("CMYK", "UNSIGNED_BYTE"),
        &colors,
        &Transfer::new(),
    );
    for ([red, green, _], inks) in colors.into_iter().zip(inks) {
        let magenta = (2 * 255 * u32::from(red - green) + u32::from(red)) / (2 * u32::from(red));
        assert_eq!(inks, [0, magenta as u8, 255, 255 - red], "{red}, {green}");
    }
}

#[test]
fn bytes_of_ink_become_the_nearest_colour() {
    let inks: Vec<[u8; 4]> = (0..=255)
        .flat_map(|cyan| (0..=255).map(move |black| [cyan, 0, 255, black]))
        .collect();
    let colors: Vec<[u8; 3]> = convert_numbers(
        gl("CMYK", "UNSIGNED_BYTE"),
        gl("RGB", "UNSIGNED_BYTE"),
        &inks,
        &Transfer::new(),
    );
    for ([cyan, _, _, black], color) in inks.into_iter().zip(colors) {
        let red = (u32::from(255 - cyan) * u32::from(255 - black) + 127) / 255;
        assert_eq!(color, [red as u8, 255 - black, 0], "{cyan}, {black}");
    }
}

#[test]
fn bytes_become_a_nearest_luminance() {
    let mut colors = vec![[0_u8; 3]; 200_000];
    Rng::with_seed(9).fill(colors.as_flattened_mut());
    let greys: Vec<u8> = convert_numbers(
        gl("RGB", "UNSIGNED_BYTE"),
        gl("LUMINANCE", "UNSIGNED_BYTE"),
        &colors,
        &Transfer::new(),
    );
    for (color, grey) in colors.into_iter().zip(greys) {
        let [r, g, b] = color.map(u32::from);
        let parts = 2126 * r + 7152 * g + 722 * b;
        assert!(
            parts.abs_diff(10_000 * u32::from(grey)) <= 5000,
            "{color:?} gave {grey}"
        );
    }
}

#[test]
fn white_stays_white_in_every_colour_layout() {
    let white = |layout: &PixelLayout| convert(gl("RGBA", "UNSIGNED_BYTE"), *layout, &[255; 4]);
    for layout in gl_layouts()
        .iter()
        .filter(|layout| layout.class() == Class::Color)
    {
        for &field in layout.fields() {
            let is_ink = matches!(
                field.channel(),
                Channel::Cyan | Channel::Magenta | Channel::Yellow | Channel::Black
            );
            assert_eq!(
                oracle::value(layout, field, &white(layout)).to_f64(),
                if is_ink { 0.0 } else { 1.0 },
                "{layout}"
            );
        }
    }
}

#[test]
fn clamping_to_the_unit_range_takes_the_sign_from_zero() {
    let red = gl("RED", "FLOAT");
    let map = Transfer::new().with_color_map(Channel::Red, &[-0.0]);
    assert_eq!(
        convert_numbers::<_, u32>(red, red, &[0.5_f32], &map.unwrap()),
        [0]
    );
}

#[test]
fn a_missing_alpha_may_fill_part_of_a_byte() {
    let [source, target] =
        ["g5 b3", "b8 x4 a3 x17"].map(|list| PixelLayout::from_bit_list(list).unwrap());
    assert_eq!(
        convert_numbers::<u8, u32>(source, target, &[0xFF], &Transfer::new()),
        [0xFF0E_0000]
    );
}
