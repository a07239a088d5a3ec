//! The numbers of Vulkan, DXGI and DRM formats, and the ways back to them.

use crate::memory::meaning;
use crate::samples::{DRM, DRM_BIG_ENDIAN, DXGI, V4L2, VULKAN, gl, many_layouts};
use ktx2::dfd::{Basic, ChannelTypeQualifiers};
use pixel_layout_core::{ByteOrder, Channel, ErrorKind, Format, PixelLayout, Type};
use std::collections::{HashMap, HashSet};

fn fourcc(letters: &str) -> u32 {
    u32::from_le_bytes(letters.as_bytes().try_into().unwrap())
}

#[test]
fn no_number_or_name_stands_twice() {
    for api in [&VULKAN, &DXGI, &DRM, &V4L2] {
        let (codes, names): (HashSet<_>, HashSet<_>) = api.table.formats().unzip();
        let count = api.table.formats().count();
        assert_eq!((codes.len(), names.len()), (count, count));
    }
}

#[test]
fn core_numbers_have_no_gaps() {
    assert!(
        VULKAN
            .table
            .formats()
            .map(|row| row.0)
            .take(185)
            .eq(0..=184)
    );
    assert!(DXGI.table.formats().map(|row| row.0).take(116).eq(0..=115));
}

#[test]
fn vulkan_numbers_and_bit_positions_agree_with_the_ktx2_crate() {
    let names: HashMap<_, _> = VULKAN.table.formats().collect();
    let mut compared = 0;
    for format in ktx2::Format::ALL {
        let name = names[&format.value()];
        assert!(
            name.starts_with(&format!("{format:?}")),
            "{name} is {format:?}"
        );
        let Ok(layout) = PixelLayout::from_vulkan(format.value()) else {
            continue;
        };
        let (descriptor, _) = Basic::from_format(*format).unwrap();
        assert_eq!(
            layout.bits_per_pixel(),
            8 * u32::from(descriptor.bytes_planes[0]),
            "{name}"
        );
        let mut samples = descriptor.sample_information;
        samples.retain(|s| {
            !s.channel_type_qualifiers
                .contains(ChannelTypeQualifiers::EXPONENT)
        });
        assert_eq!(samples.len(), layout.fields().len(), "{name}");
        for sample in samples {
            let channel = match sample.channel_type {
                0 => Channel::Red,
                1 => Channel::Green,
                2 => Channel::Blue,
                13 => Channel::Stencil,
                14 => Channel::Depth,
                _ => Channel::Alpha,
            };
            let field = layout.field(channel).expect(name);
            let expected = (sample.bit_offset.into(), sample.bit_length.get().into());
            assert_eq!(
                (field.offset(), field.bits()),
                expected,
                "{name} {channel:?}"
            );
        }
        compared += 1;
    }
    assert!(compared >= 100, "only {compared} formats were compared");
}

#[test]
fn one_format_has_a_number_in_each_api() {
    use {Format::*, Type::*};
    #[rustfmt::skip]
    let cases = [
        (Red, UnsignedByte, Some(9), Some(61), Some("R8  ")),
        (Alpha, UnsignedByte, Some(1_000_470_001), Some(65), None),
        (Rg, UnsignedByte, Some(16), Some(49), Some("GR88")),
        (Rgb, UnsignedByte, Some(23), None, Some("BG24")),
        (Rgba, UnsignedByte, Some(37), Some(28), Some("AB24")),
        (Bgra, UnsignedByte, Some(44), Some(87), Some("AR24")),
        (Rgba, Byte, Some(38), Some(31), None),
        (Rgb, UnsignedByte332, None, None, Some("RGB8")),
        (Rgb, UnsignedShort565, Some(4), Some(85), Some("RG16")),
        (Rgba, UnsignedShort4444, Some(2), Some(191), Some("RA12")),
        (Bgra, UnsignedShort4444Rev, Some(1_000_340_000), Some(115), Some("AR12")),
        (Bgra, UnsignedShort1555Rev, Some(8), Some(86), Some("AR15")),
        (Rgba, UnsignedShort1555Rev, Some(1_000_470_000), None, Some("AB15")),
        (Rgba, UnsignedInt2101010Rev, Some(64), Some(24), Some("AB30")),
        (RgbaInteger, UnsignedInt2101010Rev, Some(68), Some(25), None),
        (RgInteger, Short, Some(82), Some(38), None),
        (Rgba, UnsignedShort, Some(91), Some(11), Some("AB48")),
        (Rgba, HalfFloat, Some(97), Some(10), Some("AB4H")),
        (Rgb, Float, Some(106), Some(6), Some("BGRF")),
        (Rgb, UnsignedInt10F11F11FRev, Some(122), Some(26), None),
        (Rgb, UnsignedInt5999Rev, Some(123), Some(67), None),
        (DepthComponent, UnsignedShort, Some(124), Some(55), None),
        (DepthStencil, UnsignedInt248, Some(129), None, None),
        (DepthStencil, Float32UnsignedInt248Rev, Some(130), Some(20), None),
        (StencilIndex, UnsignedByte, Some(127), None, None),
        (ColorIndex, UnsignedByte, None, Some(113), Some("C8  ")),
        (Luminance, UnsignedByte, None, None, None),
    ];
    for (format, ty, vulkan, dxgi, drm) in cases {
        let host = gl(format, ty);
        let little = host.with_byte_order(ByteOrder::Little);
        assert_eq!(
            (host.to_vulkan(), little.to_dxgi(), little.to_drm_fourcc()),
            (vulkan, dxgi, drm.map(fourcc)),
            "{format} {ty}"
        );
    }
}

#[test]
fn every_format_comes_back_as_itself() {
    for api in [&VULKAN, &DXGI, &DRM] {
        for (code, layout) in api.layouts() {
            assert_eq!((api.to_code)(&layout), Some(code), "{layout}");
        }
    }
}

#[test]
fn a_format_is_found_exactly_when_one_has_the_same_bytes_and_srgb_mark() {
    let key = |layout: PixelLayout| (meaning(&layout), layout.is_srgb());
    for api in [&VULKAN, &DXGI] {
        let named: Vec<_> = api.layouts().map(|row| key(row.1)).collect();
        for layout in many_layouts()
            .into_iter()
            .flat_map(|l| [l, l.with_srgb(true)])
        {
            let found = (api.to_code)(&layout).map(|code| key((api.from_code)(code).unwrap()));
            assert_eq!(
                found,
                Some(key(layout)).filter(|k| named.contains(k)),
                "{layout}"
            );
        }
    }
}

#[test]
fn bytes_are_preferred_to_a_packed_word_of_another_order() {
    let packed = PixelLayout::from_vulkan(51).unwrap();
    let same_bytes = gl(Format::Rgba, Type::UnsignedInt8888).swapped();
    assert!(packed.same_bytes_as(&same_bytes));
    let expected = if cfg!(target_endian = "little") {
        37
    } else {
        51
    };
    assert_eq!(same_bytes.to_vulkan(), Some(expected));
}

#[test]
fn drm_sets_the_big_endian_flag_only_where_no_plain_code_fits() {
    let bytes_of = |code| meaning(&PixelLayout::from_drm_fourcc(code).unwrap());
    let with_flag = |flag| DRM.layouts().map(move |row| bytes_of(row.0 | flag));
    let named = [0, DRM_BIG_ENDIAN].map(|flag| (flag, with_flag(flag).collect::<Vec<_>>()));
    for layout in many_layouts() {
        let wanted = meaning(&layout);
        let flag = named
            .iter()
            .find(|row| row.1.contains(&wanted))
            .map(|row| row.0);
        let found = layout
            .to_drm_fourcc()
            .map(|code| (code & DRM_BIG_ENDIAN, bytes_of(code)));
        assert_eq!(found, flag.map(|flag| (flag, wanted)), "{layout}");
    }
}

#[test]
fn an_unknown_number_says_so() {
    for (result, message) in [
        (PixelLayout::from_vulkan(185), "185 is no known VkFormat"),
        (
            PixelLayout::from_vulkan(u32::MAX),
            "4294967295 is no known VkFormat",
        ),
        (PixelLayout::from_dxgi(116), "116 is no known DXGI_FORMAT"),
        (
            PixelLayout::from_drm_fourcc(fourcc("42RX")),
            "0x58523234 (`42RX`) is no known DRM format",
        ),
        (
            PixelLayout::from_drm_fourcc(1),
            r"0x00000001 (`\x01\x00\x00\x00`) is no known DRM format",
        ),
    ] {
        let error = result.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidEnum);
        assert_eq!(error.to_string(), message);
    }
}

#[test]
fn both_ways_work_in_const() {
    const fn ok(result: Result<PixelLayout, pixel_layout_core::Error>) -> PixelLayout {
        match result {
            Ok(layout) => layout,
            Err(_) => panic!(),
        }
    }
    const BGRA: [u32; 4] = [0xFF_0000, 0xFF00, 0xFF, 0xFF00_0000];
    assert_eq!(
        const { ok(PixelLayout::from_dxgi(91)).to_vulkan() },
        Some(50)
    );
    assert_eq!(
        const { ok(PixelLayout::from_vulkan(50)).to_drm_fourcc() },
        Some(0x3432_5241)
    );
    assert_eq!(
        const { ok(PixelLayout::from_drm_fourcc(0x3432_5241)).to_masks() },
        Some((32, BGRA))
    );
    assert_eq!(
        const { ok(PixelLayout::from_masks(32, BGRA)).to_dxgi() },
        Some(87)
    );
}
