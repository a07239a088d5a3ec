//! Each API's naming rule gives the fields of its formats, or the reason why there are none.

use crate::memory::meaning;
use crate::samples::{Api, DRM, DRM_BIG_ENDIAN, DXGI, VULKAN};
use pixel_layout_core::{ByteOrder, Channel, Encoding, ErrorKind, PixelLayout};

/// Part of a name, and what the refusal of a format so named must say. The first match counts.
type Refusals = &'static [(&'static str, &'static str)];

/// Checks each format of an API as refused or with `check`, and counts both sorts.
fn walk(api: &Api, refusals: Refusals, check: impl Fn(&str, PixelLayout)) -> (usize, usize) {
    let Api {
        table, from_code, ..
    } = api;
    let (mut layouts, mut refused) = (0, 0);
    for (code, name) in table.formats() {
        let bounded = format!("^{name}$");
        if let Some((_, reason)) = refusals.iter().find(|row| bounded.contains(row.0)) {
            let error = from_code(code).expect_err(name);
            let message = error.to_string();
            let (subject, why) = message.split_once(" has no pixel layout: ").unwrap();
            assert_eq!(error.kind(), ErrorKind::Unsupported);
            assert!(subject.ends_with(&format!("_FORMAT_{name}")), "{message}");
            assert!(why.contains(reason), "{message}");
            refused += 1;
        } else {
            check(name, from_code(code).unwrap());
            layouts += 1;
        }
    }
    (layouts, refused)
}

/// Each letter that a width follows, as in `R5G6B5`.
fn components(text: &str) -> Vec<(char, u32)> {
    let component = |(at, letter): (usize, &str)| {
        let width = text[at + 1..].split(|c: char| !c.is_ascii_digit()).next()?;
        Some((letter.chars().next()?, width.parse().ok()?))
    };
    text.match_indices(char::is_alphabetic)
        .filter_map(component)
        .collect()
}

fn encoding(name: &str) -> Encoding {
    let numeric = name.split('_').nth(1).unwrap();
    match numeric {
        _ if name.contains("E5") => Encoding::SharedExponent,
        _ if name.contains("G11") => Encoding::UnsignedFloat,
        "UNORM" | "SRGB" => Encoding::Unorm,
        "SNORM" => Encoding::Snorm,
        "USCALED" => Encoding::Uscaled,
        "SSCALED" => Encoding::Sscaled,
        "UINT" => Encoding::Uint,
        "SINT" => Encoding::Sint,
        "FLOAT" | "SFLOAT" => Encoding::Float,
        _ => panic!("{name} has no numeric format"),
    }
}

/// Checks that `components` fill the pixel from bit 0 up.
fn check_fields(name: &str, layout: PixelLayout, components: &[(char, u32)], encoding: Encoding) {
    let (mut offset, mut count) = (0, 0);
    for &(letter, bits) in components {
        let expected = match letter {
            'R' => Some((Channel::Red, encoding)),
            'G' => Some((Channel::Green, encoding)),
            'B' => Some((Channel::Blue, encoding)),
            'A' => Some((Channel::Alpha, encoding)),
            'D' => Some((Channel::Depth, encoding)),
            'S' => Some((Channel::Stencil, Encoding::Uint)),
            'P' | 'C' => Some((Channel::Index, Encoding::Uint)),
            _ => None,
        };
        if let Some((channel, encoding)) = expected {
            let field = layout.field(channel).expect(name);
            let actual = (field.offset(), field.bits(), field.encoding());
            assert_eq!(actual, (offset, bits, encoding), "{name} {channel:?}");
            count += 1;
        }
        offset += bits;
    }
    assert_eq!(
        (layout.bits_per_pixel(), layout.fields().len()),
        (offset, count),
        "{name}"
    );
    assert_eq!(layout.is_srgb(), name.contains("SRGB"), "{name}");
}

#[test]
fn vulkan_names_words_in_memory_order_and_packed_fields_from_the_top() {
    let refusals = &[
        ("UNDEFINED", "no format"),
        ("_BLOCK", "compressed"),
        ("PLANE", "planar"),
        ("_422_", "YUV"),
        ("SFIXED", "fixed-point"),
        ("FPENCODING", "bfloat16"),
        ("BOOL", "booleans"),
    ];
    let counts = walk(&VULKAN, refusals, |name, layout| {
        // These three have no rule in Vulkan, so they are spelt as KTX 2 stores them.
        let spelt = match name {
            "D16_UNORM_S8_UINT" => "D16X8S8_PACK16",
            "D24_UNORM_S8_UINT" => "D24S8_PACK32",
            "D32_SFLOAT_S8_UINT" => "D32X24S8_PACK32",
            "X8_D24_UNORM_PACK32" => "X8D24_PACK32",
            _ => name,
        };
        let mut rest = components(spelt.split('_').next().unwrap());
        let word_bits = match spelt.trim_end_matches("_ARM").split_once("PACK") {
            Some((_, bits)) => bits.parse().unwrap(),
            None => rest[0].1,
        };
        let mut from_bottom = Vec::new();
        while !rest.is_empty() {
            let fills_word = |&n: &usize| rest[..n].iter().map(|c| c.1).sum::<u32>() == word_bits;
            let in_word = (1..).find(fills_word).unwrap();
            from_bottom.extend(rest.drain(..in_word).rev());
        }
        check_fields(
            name,
            layout,
            &from_bottom,
            encoding(name.trim_start_matches("X8_")),
        );
        assert_eq!(layout.word_bits(), word_bits, "{name}");
        assert_eq!(layout, layout.with_byte_order(ByteOrder::NATIVE), "{name}");
    });
    assert_eq!(counts, (152, 146));
}

#[test]
fn dxgi_names_fields_from_the_bottom_of_a_little_endian_pixel() {
    let refusals = &[
        ("UNKNOWN", "no format"),
        ("^BC", "compressed"),
        ("TYPELESS", "typeless"),
        ("8_B8", "subsampled"),
        ("8_G8", "subsampled"),
        ("XR_BIAS", "fixed-point"),
        ("YU", "is YUV"),
        ("^Y", "is YUV"),
        ("^NV", "planar"),
        ("^P0", "planar"),
        ("08$", "planar"),
        ("44$", "palette"),
        ("A8P8", "palette"),
        ("OPAQUE", "opaque"),
    ];
    let counts = walk(&DXGI, refusals, |name, layout| {
        let fields = components(name);
        let encoding = if name == "P8" {
            Encoding::Uint
        } else {
            encoding(name)
        };
        check_fields(name, layout, &fields, encoding);
        assert_eq!(layout.byte_order(), ByteOrder::Little, "{name}");
    });
    assert_eq!(counts, (59, 63));
}

/// The widths that the digits of a DRM name stand for: `1555` or `2101010`.
fn drm_widths(digits: &str, count: usize) -> Vec<u32> {
    if count == 1 {
        return vec![digits.parse().unwrap()];
    }
    let mut widths = Vec::new();
    let mut rest = digits;
    while !rest.is_empty() {
        let has_spare_digits = rest.len() > count - widths.len();
        let is_pair = has_spare_digits && matches!(&rest[..2], "10" | "16" | "32");
        let (width, later) = rest.split_at(if is_pair { 2 } else { 1 });
        widths.push(width.parse().unwrap());
        rest = later;
    }
    assert_eq!(widths.len(), count, "{digits}");
    widths
}

#[test]
fn drm_names_fields_from_the_top_of_a_little_endian_pixel() {
    #[rustfmt::skip]
    let refusals = &[
        ("INVALID", "no format"),
        ("_A8", "second plane"),
        ("BIT$", "opaque"), ("^VUY101010", "opaque"),
        ("0L", "tiled"),
        ("NV15", "across words"), ("NV20", "across words"), ("30$", "across words"), ("YYY", "across words"),
        ("^NV", "planar"), ("^P", "planar"), ("^Q", "planar"), ("^S", "planar"),
        ("^YUV4", "planar"), ("^YVU4", "planar"),
        ("Y", "is YUV"),
    ];
    let counts = walk(&DRM, refusals, |name, layout| {
        let spelt = match name {
            "D1" | "D2" | "D4" | "D8" => {
                return assert_eq!(layout.to_string(), format!("l{} inverted", &name[1..]));
            }
            "R10" => "XR610",
            "R12" => return check_fields(name, layout, &[('R', 12), ('X', 4)], Encoding::Unorm),
            _ => name,
        };
        let (letters, digits) = spelt.split_at(spelt.find(char::is_numeric).unwrap());
        let widths = drm_widths(digits.trim_end_matches('F'), letters.len());
        let mut fields: Vec<_> = letters.chars().zip(widths).collect();
        fields.reverse();
        let encoding = if name.ends_with('F') {
            Encoding::Float
        } else {
            Encoding::Unorm
        };
        check_fields(name, layout, &fields, encoding);
        assert_eq!(layout.byte_order(), ByteOrder::Little, "{name}");
    });
    assert_eq!(counts, (75, 74));
}

#[test]
fn the_drm_big_endian_flag_reverses_the_whole_pixel() {
    for (code, name) in DRM.table.formats() {
        let little = PixelLayout::from_drm_fourcc(code).map(|layout| meaning(&layout));
        let reversed = little.map(|bits| bits.rchunks(8).flatten().copied().collect());
        let big = PixelLayout::from_drm_fourcc(code | DRM_BIG_ENDIAN);
        assert_eq!(big.map(|layout| meaning(&layout)), reversed, "{name}");
    }
}
