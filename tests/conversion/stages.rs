//! glPixelTransfer's stages, against values worked from the formulas.

use crate::oracle::{self, size};
use crate::samples::{any_layout, convert_numbers, convert_with, gl, gl_layouts, pixels};
use fastrand::Rng;
use pixel_layout::formats::{Index8, Rgb8};
use pixel_layout::{
    Channel, Class, ErrorKind, Image, Luminance, PixelLayout, SignedRule, Transfer,
};

#[test]
fn scale_and_bias_keep_values_outside_the_unit_range_unless_clamped() {
    let floats = gl("RGBA", "FLOAT");
    let transfer = Transfer::new()
        .with_scale([4.0, 1.0, 0.5, 2.0])
        .with_bias([0.0, -1.0, 0.25, 0.0]);
    let run = |transfer: &Transfer| {
        convert_numbers::<f32, f32>(floats, floats, &[0.5, 0.25, 0.5, f32::NAN], transfer)
    };
    assert_eq!(run(&transfer)[..3], [2.0, -0.75, 0.5]);
    assert!(run(&transfer)[3].is_nan());
    assert_eq!(run(&transfer.with_clamp(true)), [1.0, 0.0, 0.5, 0.0]);
}

#[test]
fn missing_channels_are_scaled_and_biased_too() {
    let transfer = Transfer::new()
        .with_scale([1.0, 9.0, 9.0, 0.2])
        .with_bias([0.0, 0.4, 0.0, 0.2]);
    for ty in ["UNSIGNED_BYTE", "BYTE", "UNSIGNED_INT", "HALF_FLOAT"] {
        let source = gl("RED", ty);
        assert_eq!(
            convert_with(
                source,
                gl("RGBA", "UNSIGNED_BYTE"),
                &vec![0; size(&source)],
                &transfer
            ),
            [0, 102, 0, 102],
            "{ty}"
        );
    }
}

#[test]
fn a_steep_window_on_16_bits_stays_within_one_step() {
    let (layout, codes) = (
        gl("RED", "UNSIGNED_SHORT"),
        (40_000..40_040).collect::<Vec<u16>>(),
    );
    let got: Vec<u16> = convert_numbers(
        layout,
        layout,
        &codes,
        &Transfer::new()
            .with_scale([3000.0; 4])
            .with_bias([-1831.0; 4]),
    );
    for (code, got) in codes.into_iter().zip(got) {
        assert_eq!(
            i64::from(got),
            (3000 * i64::from(code) - 1831 * 65535).clamp(0, 65535)
        );
    }
}

#[test]
fn a_colour_selects_the_nearest_of_its_maps_entries() {
    let transfer = Transfer::new()
        .with_color_map(Channel::Red, &[0.125, 0.25, 0.5, 7.0])
        .unwrap();
    let input = [0.0, 0.2, 0.5, 0.8, 1.0, -3.0, 3.0, f32::NAN].map(|red| [red, 5.0]);
    let got: Vec<[f32; 2]> =
        convert_numbers(gl("RG", "FLOAT"), gl("RG", "FLOAT"), &input, &transfer);
    assert_eq!(
        got,
        [0.125, 0.25, 0.5, 0.5, 1.0, 0.125, 1.0, 0.125].map(|red| [red, 5.0])
    );
}

#[test]
fn luminance_is_rec_709_the_sum_or_red() {
    let (rgb, grey) = (
        gl("RGB", "UNSIGNED_BYTE"),
        gl("LUMINANCE_ALPHA", "UNSIGNED_BYTE"),
    );
    for (rule, expected) in [
        (Luminance::Rec709, 19),
        (Luminance::Sum, 60),
        (Luminance::Red, 10),
    ] {
        let transfer = Transfer::new().with_luminance(rule);
        assert_eq!(
            convert_with(rgb, grey, &[10, 20, 30], &transfer),
            [expected, 255],
            "{rule:?}"
        );
        assert_eq!(
            convert_with(
                gl("LUMINANCE", "UNSIGNED_BYTE"),
                grey,
                &[30],
                &transfer.with_scale([2.0; 4])
            ),
            [60, 255],
            "{rule:?}"
        );
    }
    let sum = Transfer::new().with_luminance(Luminance::Sum);
    let run = |transfer| {
        convert_numbers::<f32, f32>(
            gl("RGB", "FLOAT"),
            gl("LUMINANCE", "FLOAT"),
            &[0.75, -0.25, 0.0, 1.0, 1.0, 0.5],
            transfer,
        )
    };
    assert_eq!(
        (run(&sum), run(&sum.clone().with_clamp(true))),
        (vec![0.5, 2.5], vec![0.75, 1.0])
    );
}

#[test]
fn the_legacy_rule_applies_to_both_sides() {
    let (bytes, floats, legacy) = (
        gl("RED", "BYTE"),
        gl("RED", "FLOAT"),
        Transfer::new().with_signed_rule(SignedRule::Legacy),
    );
    let unpacked: Vec<f32> = convert_numbers(bytes, floats, &[-128_i8, -127, 0, 64, 127], &legacy);
    assert_eq!(
        unpacked,
        [-255.0, -253.0, 1.0, 129.0, 255.0].map(|numerator| numerator / 255.0)
    );
    assert_eq!(
        convert_numbers::<f32, i8>(floats, bytes, &[-1.0, -0.5, 0.0, 0.5, 1.0], &legacy),
        [-128, -64, 0, 63, 127]
    );
}

fn index_as_f64(format: &str, from: &str, index: f32, to: &str, transfer: &Transfer) -> f64 {
    let source = gl(format, from);
    let input = match from {
        "BYTE" => vec![(index as i8).cast_unsigned()],
        "UNSIGNED_BYTE" => vec![index as u8],
        _ => index.to_ne_bytes().into(),
    };
    let target = gl(format, to);
    oracle::value(
        &target,
        target.fields()[0],
        &convert_with(source, target, &input, transfer),
    )
    .to_f64()
}

#[test]
fn indices_are_shifted_offset_and_masked_by_their_type() {
    let by = |shift, offset| {
        Transfer::new()
            .with_index_shift(shift)
            .with_index_offset(offset)
    };
    for format in ["COLOR_INDEX", "STENCIL_INDEX"] {
        for (from, index, transfer, to, expected) in [
            ("UNSIGNED_BYTE", 200.0, by(1, 3), "UNSIGNED_BYTE", 147.0),
            ("UNSIGNED_BYTE", 200.0, by(1, 3), "BYTE", 19.0),
            ("UNSIGNED_BYTE", 200.0, by(1, 3), "SHORT", 403.0),
            ("UNSIGNED_BYTE", 200.0, by(1, 3), "HALF_FLOAT", 403.0),
            ("UNSIGNED_BYTE", 200.0, by(-3, -30), "FLOAT", -5.0),
            (
                "UNSIGNED_BYTE",
                200.0,
                by(-3, -30),
                "UNSIGNED_SHORT",
                65531.0,
            ),
            (
                "UNSIGNED_BYTE",
                255.0,
                by(24, 0),
                "INT",
                f64::from(0x7F00_0000),
            ),
            (
                "UNSIGNED_BYTE",
                255.0,
                by(32, 0),
                "FLOAT",
                255.0 * 2_f64.powi(32),
            ),
            ("UNSIGNED_BYTE", 255.0, by(i32::MAX, 7), "INT", 7.0),
            ("UNSIGNED_BYTE", 255.0, by(i32::MIN, 7), "INT", 7.0),
            ("BYTE", -1.0, by(-28, 0), "UNSIGNED_INT", 15.0),
            ("FLOAT", 1.75, by(1, 0), "FLOAT", 2.0),
            ("FLOAT", -1.5, by(0, 5), "UNSIGNED_BYTE", 3.0),
        ] {
            assert_eq!(
                index_as_f64(format, from, index, to, &transfer),
                expected,
                "{format} {index} from {from} to {to}"
            );
        }
    }
}

#[test]
fn each_kind_of_index_has_its_own_map() {
    let transfer = Transfer::new()
        .with_index_offset(1)
        .with_index_map(&[10, 11, 12, 300])
        .unwrap()
        .with_stencil_map(&[20, 21])
        .unwrap();
    for (format, to, expected) in [
        ("COLOR_INDEX", "UNSIGNED_BYTE", 44.0),
        ("COLOR_INDEX", "FLOAT", 300.0),
        ("STENCIL_INDEX", "INT", 21.0),
        ("STENCIL_INDEX", "FLOAT", 21.0),
    ] {
        assert_eq!(
            index_as_f64(format, "UNSIGNED_BYTE", 6.0, to, &transfer),
            expected
        );
    }
}

#[test]
fn an_index_becomes_colour_through_maps_of_their_own_sizes_and_no_other_stage() {
    let transfer = Transfer::new()
        .with_index_offset(1)
        .with_scale([0.0; 4])
        .with_index_map(&[0])
        .unwrap();
    let transfer = transfer
        .with_index_to_color_map(Channel::Red, &[0.0, 0.25, 0.5, 0.75])
        .unwrap();
    let transfer = transfer
        .with_index_to_color_map(Channel::Blue, &[2.0, 0.125])
        .unwrap()
        .with_color_map(Channel::Red, &[1.0])
        .unwrap();
    let got: Vec<[f32; 4]> = convert_numbers(
        gl("COLOR_INDEX", "FLOAT"),
        gl("RGBA", "FLOAT"),
        &[0.0_f32, 5.0, -2.5],
        &transfer,
    );
    assert_eq!(
        got,
        [
            [0.25, 0.0, 0.125, 1.0],
            [0.5, 0.0, 1.0, 1.0],
            [0.5, 0.0, 1.0, 1.0]
        ]
    );
}

#[test]
fn a_palette_expands_small_and_large_images_alike() {
    let colors: Vec<Rgb8> = (0..200).map(|i| Rgb8::new(i, 255 - i, i / 3)).collect();
    let transfer = Transfer::new().with_palette(&colors).unwrap();
    for size in [(16, 16), (301, 50)] {
        let indices = Image::from_fn(size, |x, y| Index8::new((x + 16 * y) as u8));
        let expected = Image::from_fn(size, |x, y| {
            colors
                .get(usize::from(indices[(x, y)].index()))
                .map_or([0; 4], |c| [c.r(), c.g(), c.b(), 255])
        });
        assert_eq!(
            indices.convert_with::<[u8; 4]>(&transfer).unwrap(),
            expected
        );
    }
}

#[test]
fn a_map_of_a_forbidden_size_is_refused() {
    let (new, too_long) = (Transfer::new, vec![0.0; 2 * Transfer::MAX_MAP_LEN]);
    for result in [
        new().with_color_map(Channel::Red, &[]),
        new().with_color_map(Channel::Red, &too_long[..=Transfer::MAX_MAP_LEN]),
        new().with_index_to_color_map(Channel::Red, &[0.0; 3]),
        new().with_index_to_color_map(Channel::Red, &too_long),
        new().with_index_map(&[0; 3]),
        new().with_stencil_map(&[]),
        new().with_palette::<Rgb8>(&[]),
    ] {
        assert_eq!(result.unwrap_err().gl_code(), 0x0501);
    }
    assert!(
        new().with_color_map(Channel::Alpha, &[0.0; 3]).is_ok()
            && new()
                .with_index_map(&vec![0; Transfer::MAX_MAP_LEN])
                .is_ok()
    );
    assert_eq!(
        new()
            .with_color_map(Channel::Depth, &[0.0])
            .unwrap_err()
            .kind(),
        ErrorKind::InvalidEnum
    );
}

#[test]
fn scaled_depth_keeps_all_its_bits() {
    let (layout, invert) = (
        gl("DEPTH_COMPONENT", "UNSIGNED_INT"),
        Transfer::new().with_depth_scale(-1.0).with_depth_bias(1.0),
    );
    let depths = [0, 1, 0x1234_5678, 0x8000_0001, u32::MAX];
    assert_eq!(
        convert_numbers::<u32, u32>(layout, layout, &depths, &invert),
        depths.map(|depth| !depth)
    );
    let both = gl("DEPTH_STENCIL", "UNSIGNED_INT_24_8");
    assert_eq!(
        convert_numbers::<u32, u32>(
            both,
            both,
            &[0x1234_56C8],
            &invert.with_index_shift(1).with_index_offset(3)
        ),
        [0xEDCB_A993]
    );
}

#[test]
fn depth_of_every_type_is_scaled_biased_and_clamped() {
    let layouts: Vec<_> = gl_layouts()
        .into_iter()
        .filter(|layout| layout.field(Channel::Depth).is_some())
        .collect();
    let mut rng = Rng::with_seed(1);
    for (source, target) in layouts
        .iter()
        .flat_map(|&source| layouts.iter().map(move |&target| (source, target)))
    {
        for (scale, bias, clamp) in [(1.5, -0.25, false), (1.5, -0.25, true), (1.0, 0.0, true)] {
            let input = pixels(&source, 20, true, &mut rng);
            let output = convert_with(
                source,
                target,
                &input,
                &Transfer::new()
                    .with_depth_scale(scale)
                    .with_depth_bias(bias)
                    .with_clamp(clamp),
            );
            for (pixel, got) in input
                .chunks(size(&source))
                .zip(output.chunks(size(&target)))
            {
                let exact = oracle::value(&source, source.fields()[0], pixel).to_f64()
                    * f64::from(scale)
                    + f64::from(bias);
                let exact = if clamp { exact.clamp(0.0, 1.0) } else { exact };
                assert!(
                    oracle::is_near(&target, target.fields()[0], got, exact, 0.0),
                    "{source} to {target}: {pixel:02x?} gave {got:02x?}"
                );
            }
        }
    }
}

#[test]
fn integer_colour_has_no_stage_that_computes() {
    let transfer = Transfer::new()
        .with_scale([2.0; 4])
        .with_clamp(true)
        .with_index_offset(1)
        .with_premultiply(true);
    let got = convert_with(
        gl("RGBA_INTEGER", "INT"),
        gl("RGBA_INTEGER", "UNSIGNED_BYTE"),
        bytemuck::cast_slice(&[-5, 300, 70000, 2]),
        &transfer,
    );
    assert_eq!(got, [0, 255, 255, 2]);
}

pub fn any_color_layout(layouts: &[PixelLayout], rng: &mut Rng) -> PixelLayout {
    std::iter::repeat_with(|| any_layout(layouts, rng))
        .find(|layout| layout.class() == Class::Color)
        .unwrap()
}

#[test]
fn any_colour_layouts_take_scale_bias_clamp_and_premultiplying_in_order() {
    let (layouts, mut rng) = (gl_layouts(), Rng::with_seed(2));
    for _ in 0..3000 {
        let (source, target) = (
            any_color_layout(&layouts, &mut rng),
            any_color_layout(&layouts, &mut rng),
        );
        let (scale, bias) = (
            [(); 4].map(|()| rng.f32() * 2.0),
            [(); 4].map(|()| rng.f32() - 0.5),
        );
        let (clamp, premultiply) = (rng.bool(), rng.bool());
        let transfer = Transfer::new()
            .with_premultiply(premultiply)
            .with_clamp(clamp)
            .with_bias(bias)
            .with_scale(scale);
        let input = pixels(&source, 6, true, &mut rng);
        for (pixel, got) in input
            .chunks(size(&source))
            .zip(convert_with(source, target, &input, &transfer).chunks(size(&target)))
        {
            let unpacked = oracle::rgba(&source, pixel);
            let scaled: [f64; 4] =
                std::array::from_fn(|i| unpacked[i] * f64::from(scale[i]) + f64::from(bias[i]));
            let clamped = scaled.map(|value| if clamp { value.clamp(0.0, 1.0) } else { value });
            let rgba = std::array::from_fn(|i| {
                if premultiply && i < 3 {
                    clamped[i] * clamped[3]
                } else {
                    clamped[i]
                }
            });
            // Inks are quotients by the brightest channel, which magnifies f32's error.
            let brightest = rgba[..3]
                .iter()
                .fold(0.0_f64, |a, &b| a.max(b))
                .clamp(1e-9, 1.0);
            let slack = 4e-6
                / if target.field(Channel::Cyan).is_some() {
                    brightest
                } else {
                    1.0
                };
            for &field in target.fields() {
                let exact = oracle::from_rgba(rgba, field.channel());
                assert!(
                    oracle::is_near(&target, field, got, exact, slack),
                    "{source} to {target}: {pixel:02x?} gave {got:02x?}, {transfer:?}"
                );
            }
        }
    }
}

#[test]
fn scaling_rounds_only_where_the_result_is_inexact() {
    let transfer = Transfer::new()
        .with_scale([1.0, 2.0, 0.5, 3.0])
        .with_bias([0.0, 0.0, 0.5, -0.25]);
    for (ty, white) in [
        ("UNSIGNED_BYTE", 0xFF),
        ("UNSIGNED_SHORT", 0xFFFF),
        ("BYTE", 0x7F),
        ("SHORT", 0x7FFF),
        ("UNSIGNED_INT", u32::MAX),
    ] {
        let source = gl("RGBA", ty);
        let mut pixel = vec![0; size(&source)];
        source
            .fields()
            .iter()
            .for_each(|&field| oracle::set_code(&source, field, white, &mut pixel));
        assert_eq!(
            convert_numbers::<u8, f32>(source, gl("RGBA", "FLOAT"), &pixel, &transfer),
            [1.0, 2.0, 1.0, 2.75],
            "{ty}"
        );
    }
    let bytes: Vec<[u8; 4]> = (0..=255).map(|byte| [byte; 4]).collect();
    let floats: Vec<[f32; 4]> = convert_numbers(
        gl("RGBA", "UNSIGNED_BYTE"),
        gl("RGBA", "FLOAT"),
        &bytes,
        &transfer,
    );
    for (byte, got) in (0..=255_u8).zip(floats) {
        assert_eq!(
            got[..2],
            [f32::from(byte) / 255.0, 2.0 * f32::from(byte) / 255.0]
        );
    }
}

#[test]
fn a_byte_past_the_end_of_a_palette_is_transparent_black() {
    let transfer = Transfer::new().with_palette(&[[9_u8; 3]; 3]).unwrap();
    let colors = convert_with(
        gl("COLOR_INDEX", "UNSIGNED_BYTE"),
        gl("ALPHA", "UNSIGNED_BYTE"),
        &[2, 3, 4, 9, 255],
        &transfer,
    );
    assert_eq!(colors, [255, 0, 0, 0, 0]);
}
