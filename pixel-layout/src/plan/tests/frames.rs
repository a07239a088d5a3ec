//! Frames of any layouts, crops, stages and orientations: every level against the scalar rule.

use super::any_layout::{KINDS, any_layout};
use super::compare::{count, has_every_loop, levels};
use super::stages::{random_swizzle, random_transfer};
use crate::frame::cores::Cores;
use crate::frame::job::convert;
use crate::frame::{
    Chroma, Demosaic, FrameConverter, FrameLayout, FrameMut, FrameRef, Matrix, Range,
};
use crate::kernel::{HAS_VECTORS, Level};
use crate::plan::yuv::Placement;
use crate::{Channel, Encoding, Orientation, Transfer};
use fastrand::Rng;
use std::{format, string::String, vec::Vec};

/// A layout for each loop, and for each case that no vector loop takes.
const YUV: &str = "NV12 NV21 NV16 NV24 I420 YV12 I422 I444 YUYV UYVY YVYU P010 P210 P016 I010 Y210 Y410 Y41P p010be \
    yuv420p10be yuv444p12le yuv410p yuv411p yuv440p yuva420p yuva444p10le DRM_FORMAT_Y8 DRM_FORMAT_XYUV8888 \
    Y216 v210 UYVP NV15 NV30 P030 T430";
const RGB: &str = "Rgba8 Bgra8 Rgb8 Bgr8 bgr0 argb Rgb565 rgb555be Rgba4444 Rgb10A2 Rgba16 L8 La8 gbrp gbrap10be \
    bayer_rggb8 bayer_gbrg8 bayer_grbg16be V4L2_PIX_FMT_SBGGR10 V4L2_PIX_FMT_SRGGB12P Y10P Y14P";

fn any_frame(is_yuv: bool, rng: &mut Rng) -> FrameLayout {
    if !is_yuv && rng.u8(..3) == 0 {
        // Floats could become NaNs, whose payload is free.
        let planes: Vec<_> = (0..rng.usize(1..4))
            .map(|_| any_layout(KINDS[0], rng))
            .collect();
        let has_floats = planes
            .iter()
            .flat_map(|plane| plane.fields())
            .any(|field| matches!(field.encoding(), Encoding::Float | Encoding::UnsignedFloat));
        return FrameLayout::from_planes(&planes)
            .ok()
            .filter(|_| !has_floats)
            .unwrap_or_else(|| any_frame(is_yuv, rng));
    }
    let names: Vec<_> = if is_yuv { YUV } else { RGB }.split_whitespace().collect();
    let layout: FrameLayout = names[rng.usize(..names.len())].parse().unwrap();
    layout
        .with_matrix(Matrix::from_h273([6, 6, 6, 6, 6, 1, 0, 8][rng.usize(..8)]).unwrap())
        .with_demosaic([Demosaic::Bilinear, Demosaic::Malvar][rng.usize(..2)])
        .with_range(Range::from_h273(rng.u8(..6) == 0))
        .with_chroma(Chroma::from_h273(rng.u8(..16)).unwrap_or_default())
}

fn any_orientation(rng: &mut Rng) -> Orientation {
    Orientation::ALL[if rng.u8(..3) == 0 { rng.usize(..8) } else { 0 }]
}

/// [`compare_at_sizes`] for a source of `size`, and a target of the size that the transfer turns it to.
fn compare_levels(layouts: [FrameLayout; 2], size: (u32, u32), transfer: &Transfer, rng: &mut Rng) {
    let turned = transfer.stages().modes.orientation.size_after(size);
    compare_at_sizes(layouts, [size, turned], transfer, rng);
}

/// Converts between crops of two frames of random bytes, at every level and by the scalar rule.
fn compare_at_sizes(
    layouts @ [from, to]: [FrameLayout; 2],
    sizes: [(u32, u32); 2],
    transfer: &Transfer,
    rng: &mut Rng,
) {
    let corners = [(); 2].map(|()| {
        (
            rng.u32(..4) * rng.choice([0, 0, 1, 4]).unwrap(),
            rng.u32(..3),
        )
    });
    let wholes = [0, 1].map(|i| {
        // A mosaic has at least 2 × 2 pixels.
        let least = 1 + u32::from(layouts[i].demosaic().is_some());
        let ((width, height), (x, y)) = (sizes[i], corners[i]);
        (least.max(x + width), least.max(y + height))
    });
    let [input, before] = [0, 1].map(|i| {
        Vec::from_iter((0..layouts[i].required_len(wholes[i]).unwrap()).map(|_| rng.u8(..)))
    });
    let source = FrameRef::from_bytes(&input, from, wholes[0]).unwrap();
    let source = source.sub_image(corners[0], sizes[0]).unwrap();
    let result = |level: Option<Level>| {
        let mut bytes = before.clone();
        let target = FrameMut::from_bytes(&mut bytes, to, wholes[1]).unwrap();
        let target = &mut target.sub_image(corners[1], sizes[1]).unwrap();
        convert(level, &source, target, &transfer.stages(), None, Cores::One).unwrap();
        bytes
    };
    let expected = result(None);
    for level in levels() {
        assert!(
            result(Some(level)) == expected,
            "{from} to {to}, {sizes:?}, {corners:?}, {transfer:?}, at {level:?}"
        );
    }
}

#[test]
fn every_level_gives_the_bits_of_the_scalar_rule() {
    let rng = &mut Rng::with_seed(16);
    for _ in 0..4000 {
        let (from, to) = (any_frame(rng.u8(..3) > 0, rng), any_frame(rng.bool(), rng));
        let orientation = any_orientation(rng);
        let transfer = if rng.u8(..4) == 0 {
            random_transfer(rng)
        } else {
            Transfer::new().with_dither(rng.u8(..8) == 0)
        };
        let transfer = transfer.with_orientation(orientation);
        let size = match rng.u8(..24) {
            0 => (rng.u32(500..2500), rng.u32(1..12)),
            1 => (rng.u32(30..200), rng.u32(30..100)),
            _ => (rng.u32(1..300), rng.u32(1..6)),
        };
        compare_levels([from, to], size, &transfer, rng);
        for level in levels() {
            let placement = Placement::usual([&from.0, &to.0]);
            crate::job::Job::with(Some(level), |job| {
                job.plan_frames([&from, &to], (&placement, 0), &transfer.stages())
                    .unwrap();
                count(level, job.program.follows_recipe)
            });
        }
    }
}

#[test]
fn every_level_swizzles_and_pads_words_of_ten_bit_colours() {
    use crate::Swizzle::{Alpha, Blue, Green, Red};
    let rng = &mut Rng::with_seed(19);
    for transfer in [
        Transfer::new().with_swizzle([Blue, Red, Green, Alpha]),
        Transfer::new().with_padding_as_ones(true),
    ] {
        let layouts = ["I010", "x2 r10 g10 b10"].map(|text| text.parse().unwrap());
        compare_levels(layouts, (130, 4), &transfer, rng);
    }
}

#[test]
fn every_level_writes_and_turns_cells_of_four_bytes() {
    let rng = &mut Rng::with_seed(20);
    for cells in ["YUYV", "UYVY", "YVYU", "v8, y8, u8, y8 4:2:2"] {
        for (other, orientation) in ["Bgra8", "Rgb8", "Rgb565", "I420"]
            .into_iter()
            .flat_map(|other| Orientation::ALL.map(|turn| (other, turn)))
        {
            let [cells, other] = [cells, other].map(|text| text.parse().unwrap());
            for layouts in [[cells, other], [other, cells]] {
                let size = (2 * rng.u32(1..70), rng.u32(1..70));
                let transfer = Transfer::new().with_orientation(orientation);
                compare_levels(layouts, size, &transfer, rng);
            }
        }
    }
}

/// Splitting takes none of these groups apart. The widths are whole groups, as a target's cut group is not sorted.
#[test]
fn every_level_sorts_groups_of_any_order() {
    const GROUPS: [&str; 8] = [
        "uyyvyy411",
        "Y41P",
        "y8, y8, v8, u8 4:2:2",
        "y8 u8, y8 v8 4:2:2",
        "a8 / u8 y8, v8 y8 4:2:2 big-endian",
        "y10 x6, y10 x6, x6 u10, v10 x6 4:2:2 big-endian",
        "u16, y16, y16, v16, y16, y16 4:1:1",
        "y12 x20, y12 x20, x20 u12, v12 x20 4:2:2",
    ];
    let rng = &mut Rng::with_seed(30);
    for _ in 0..2000 {
        let mut layouts = [(); 2].map(|()| rng.choice(GROUPS).unwrap().parse().unwrap());
        if let Some(side) = layouts.get_mut(rng.usize(..3)) {
            *side = any_frame(rng.bool(), rng);
        }
        let most = rng.choice([4, 40, 300]).unwrap();
        let size = (8 * rng.u32(1..most), rng.choice([1, 3, 8, 40]).unwrap());
        let transfer = Transfer::new().with_orientation(any_orientation(rng));
        compare_levels(layouts, size, &transfer, rng);
    }
}

/// The pictures are wide and tall enough for several tiles, whose edges must not show.
#[test]
fn every_level_writes_and_reads_chroma_at_each_site() {
    let rng = &mut Rng::with_seed(27);
    for _ in 0..1600 {
        let rgb = rng
            .choice([
                "Bgra8", "Rgb8", "Rgb565", "Rgba4444", "gbrp", "Rgb10A2", "I444",
            ])
            .unwrap();
        let yuv = rng
            .choice([
                "NV12", "I420", "yuva420p", "UYVY", "I422", "P010", "yuv410p",
            ])
            .unwrap();
        let mut layouts = [rgb, yuv].map(|text| text.parse::<FrameLayout>().unwrap());
        layouts[1] = layouts[1].with_chroma(Chroma::from_h273(rng.u8(..6)).unwrap());
        if rng.u8(..4) == 0 {
            layouts.reverse();
        }
        let (orientation, most) = (any_orientation(rng), rng.choice([9, 90, 900]).unwrap());
        let size = (rng.u32(1..most), rng.u32(1..40));
        let transfer = Transfer::new().with_orientation(orientation);
        compare_levels(layouts, size, &transfer, rng);
    }
}

/// U and V share a window, though their words may differ, or be the same words.
#[test]
fn every_level_resamples_chroma_whose_channels_differ_or_are_one() {
    let rng = &mut Rng::with_seed(28);
    for texts in [
        ["y8 / u8 / x8 v8 4:4:4", "I420"],
        ["y8 / x8 u8 / v8 4:2:0 linear-left", "I444"],
        ["y8 4:0:0 identity", "I420 identity linear-left"],
    ] {
        for orientation in Orientation::ALL {
            let transfer = Transfer::new().with_orientation(orientation);
            compare_levels(
                texts.map(|text| text.parse().unwrap()),
                (90, 40),
                &transfer,
                rng,
            );
        }
    }
}

/// Vector loops turn the result, and the scalar rule the source.
#[test]
fn every_level_turns_the_result_to_the_same_bits() {
    const FROM: [&str; 14] = [
        "Bgra8", "Rgb8", "Rgb565", "rgb565be", "L8", "l2", "gbrp", "Rgba16", "YUYV", "I422",
        "I444", "yuv411p", "P016", "v210",
    ];
    const TO: [&str; 10] = [
        "NV12",
        "NV21",
        "I420",
        "YV12 linear-center",
        "yuva420p",
        "P010",
        "I444",
        "Rgb8",
        "Rgb565",
        "gbrp",
    ];
    let rng = &mut Rng::with_seed(22);
    for _ in 0..1500 {
        let (from, to) = (rng.choice(FROM).unwrap(), rng.choice(TO).unwrap());
        let (orientation, most) = (
            rng.choice(Orientation::ALL).unwrap(),
            rng.choice([9, 90, 900]).unwrap(),
        );
        let size = (rng.u32(1..most), rng.u32(1..80));
        let transfer = Transfer::new().with_orientation(orientation);
        compare_levels(
            [from, to].map(|text| text.parse().unwrap()),
            size,
            &transfer,
            rng,
        );
    }
}

/// The last pass is a shuffle that writes past its pixels, which in a tile are followed by the head of the next row.
#[test]
fn every_level_keeps_the_head_of_each_row_of_a_tile() {
    let rng = &mut Rng::with_seed(24);
    let layouts = ["YUYV", "g8, b8, r8"].map(|text| text.parse().unwrap());
    let transfer = Transfer::new().with_orientation(Orientation::FlipHorizontal);
    for _ in 0..200 {
        compare_levels(layouts, (rng.u32(250..270), 6), &transfer, rng);
    }
}

#[test]
fn every_level_shuffles_bytes_while_it_turns() {
    let rng = &mut Rng::with_seed(26);
    let names = [
        "Rgba8",
        "Bgra8",
        "Rgb8",
        "Bgr8",
        "0rgb",
        "r16, g16",
        "rgb48le",
        "bgr48be",
        "rgb24 / a8",
    ];
    for _ in 0..1000 {
        let layouts = [(); 2].map(|()| rng.choice(names).unwrap().parse().unwrap());
        let orientation = rng.choice(Orientation::ALL).unwrap();
        let transfer = Transfer::new()
            .with_padding_as_ones(rng.bool())
            .with_orientation(orientation);
        let most = if rng.bool() { 12 } else { 180 };
        let size = (rng.u32(1..most), rng.u32(1..most));
        compare_levels(layouts, size, &transfer, rng);
    }
}

/// The pictures are large enough to repay a table for each field.
#[test]
fn every_level_looks_up_the_fields_of_planes() {
    let rng = &mut Rng::with_seed(23);
    for _ in 0..300 {
        let layouts = [
            ["gbrp", "gbrap", "Rgb565 / a8", "Rgba4444"],
            ["gbrap10be", "Rgb8 / a8", "Rgba16F planar", "Bgr8"],
        ];
        let layouts = layouts.map(|names| rng.choice(names).unwrap().parse().unwrap());
        let orientation = any_orientation(rng);
        let transfer = Transfer::new()
            .with_srgb_to_linear(rng.bool())
            .with_color_map(Channel::Green, &[0.9, 0.1, 0.5])
            .unwrap();
        let transfer = transfer
            .with_swizzle(random_swizzle(rng))
            .with_orientation(orientation);
        compare_levels(layouts, (90, 40), &transfer, rng);
    }
}

/// The pictures are large enough to be converted by way of bytes.
#[test]
fn every_level_converts_coarse_fields_and_planes_of_bytes_alike() {
    let rng = &mut Rng::with_seed(24);
    let coarse = "Rgba4444|x4 r4 g4 b4|r2 g2 b2 a2|l4 a4|l4|l2|l1|l4 inverted|gbrp|gbrap|Rgb8 / a8|bayer_rggb8";
    let others = "Rgba8|Bgr8|L8|Rgb565|Rgb10A2|Rgba16|rgb48be|r8, g8 snorm|Cmyk8|NV12|I010";
    for _ in 0..1500 {
        let mut sides = [coarse, if rng.bool() { coarse } else { others }];
        rng.shuffle(&mut sides);
        let layouts = sides.map(|names| {
            let name = rng.choice(Vec::from_iter(names.split('|'))).unwrap();
            name.parse().unwrap()
        });
        let transfer = match rng.u8(..4) {
            0 => Transfer::new(),
            1 => Transfer::new().with_premultiply(true),
            2 => Transfer::new().with_padding_as_ones(true),
            _ => random_transfer(rng),
        };
        compare_levels(layouts, (700, 3), &transfer, rng);
    }
}

/// Also by way of bytes, which holds only while no fused loop dithers into a byte.
#[test]
fn every_level_dithers_coarse_fields_by_their_own_steps() {
    let (dither, rng) = (Transfer::new().with_dither(true), &mut Rng::with_seed(29));
    for source in ["Rgba8", "Bgr8", "gbrp", "l8, a8"] {
        for target in ["r4 g4 / b4 a4", "l4 / a4", "r2 g2 b2 a2", "l2 a2", "l4"] {
            let layouts = [source, target].map(|text| text.parse().unwrap());
            compare_levels(layouts, (700, 3), &dither, rng);
        }
    }
}

/// Entries on a coarse grid tie often, and then the roundings of `f32` decide. Where entries and pixels crowd in a small
/// part of all colours, as a photograph's do, rounding them matters most.
#[test]
fn every_level_finds_the_same_entry() {
    let rng = &mut Rng::with_seed(21);
    for _ in 0..400 {
        let (span, grid) = (
            rng.choice([1.0, 0.2, 0.03]).unwrap(),
            rng.choice([5.0, 31.0, 255.0, 65535.0]).unwrap(),
        );
        let (corner, is_opaque) = ([(); 4].map(|()| (1.0 - span) * rng.f32()), rng.bool());
        let len = rng.choice([9, 33, 100, 250]).unwrap();
        let palette = Vec::from_iter((0..len).map(|_| {
            let [r, g, b, a] =
                corner.map(|least| ((least + span * rng.f32()) * grid).round() / grid);
            [r, g, b, if is_opaque { 1.0 } else { a }]
        }));
        let mut transfer = Transfer::new().with_palette_start(rng.u32(..6)).unwrap();
        if span < 1.0 && rng.u8(..4) > 0 {
            let [r, g, b, a] = corner;
            let bias = [r, g, b, if is_opaque { 1.0 } else { a }];
            transfer = transfer.with_scale([span; 4]).with_bias(bias);
        }
        let source = rng
            .choice(["Rgb8", "Rgba8", "Rgba16", "Rgb565", "L8", "NV12"])
            .unwrap();
        let layouts = [source, "i8"].map(|text| text.parse().unwrap());
        let size = (rng.u32(1..700), 4);
        compare_levels(
            layouts,
            size,
            &transfer.with_palette(&palette).unwrap(),
            rng,
        );
    }
}

/// A conversion would change the least signed code.
#[test]
fn every_level_keeps_the_codes_that_only_move_between_planes() {
    let rng = &mut Rng::with_seed(18);
    for words in ["r8, g8 snorm", "r8, g8, b8 snorm", "x4 r4, g8 snorm"] {
        let [joined, planar] =
            [words, &format!("{words} planar")].map(|text| text.parse().unwrap());
        for layouts in [[joined, planar], [planar, joined]] {
            compare_levels(layouts, (700, 3), &Transfer::new(), rng);
        }
    }
}

fn passes(from: &str, to: &str, transfer: &Transfer) -> String {
    let [from, to] = [from, to].map(|text| text.parse::<FrameLayout>().unwrap());
    let text = format!(
        "{:?}",
        FrameConverter::new_with(from, to, transfer).unwrap()
    );
    text[text.find("passes: ").unwrap() + 8..text.len() - 6].into()
}

/// The scalar rule is some twenty times slower, and gives the same results.
#[test]
fn no_pair_of_named_layouts_takes_the_scalar_rule() {
    let names = YUV.split_whitespace().chain(RGB.split_whitespace());
    let names: Vec<_> = names.chain(["yuva444p"]).collect();
    let pairs = names
        .iter()
        .flat_map(|from| names.iter().map(move |to| (from, to)));
    let slow = pairs.filter(|(from, to)| passes(from, to, &Transfer::new()).contains("Scalar"));
    let slow: Vec<_> = slow.take(10).collect();
    assert_eq!(slow.is_empty(), has_every_loop(), "{slow:?}");
}

/// Longer plans give the same results, so no other test would notice the loss of a fast path.
#[test]
fn everyday_jobs_take_few_passes() {
    let plain = &Transfer::new();
    let turned = &Transfer::new().with_orientation(Orientation::Rotate90);
    let mirrored = &Transfer::new().with_orientation(Orientation::FlipHorizontal);
    let encoded = &Transfer::new().with_linear_to_srgb(true);
    let mut jobs = std::vec![
        (
            "Rgba8",
            "Bgra8",
            encoded,
            "[Split, Lookup, Lookup, Lookup, Join]"
        ),
        ("YUYV", "I420", plain, "[Split, Split][Halve]"),
        ("YUYV", "NV12", plain, "[Split][Halve]"),
        ("NV12", "I420", plain, "[Copy][Split]"),
        ("NV12", "NV12", turned, "[Turn][Turn]"),
        ("I420", "UYVY", plain, "[Join, Join]"),
        ("YUYV", "UYVY", plain, "[Split, Join]"),
        ("I420 linear-center", "I444", plain, "[Copy][Resample]"),
        ("I420", "I444", plain, "[Copy][Shuffle][Shuffle]"),
        ("I444", "I420", plain, "[Copy][Halve]"),
        ("P010", "I420", plain, "[Rescale][Split, Rescale, Rescale]"),
        ("I010", "P010", plain, "[Rescale][Rescale, Rescale, Join]"),
        ("Y41P", "Bgra8", plain, "[Shuffle, YuvToPixels]"),
        ("I422", "y8 u8, y8 v8 4:2:2", plain, "[Join, Join, Shuffle]"),
        ("gbrp", "Bgra8", plain, "[Fill, Join]"),
        ("Bgra8", "I444", plain, "[ToLuma, ToChroma]"),
        ("Rgb8", "NV12", plain, "[ToBlocks]"),
        ("Rgb565", "I420", plain, "[ToBlocks]"),
        ("Bgra8", "UYVY", plain, "[ToBlocks]"),
        ("Bgra8", "NV12 linear-top-left", plain, "[ToBlocks]"),
        ("Bgra8", "NV12", turned, "[ToBlocks][Turn][Turn]"),
        ("Rgb8", "Bgra8", turned, "[Turn]"),
        ("Rgb8", "Bgr8", mirrored, "[Turn]"),
        ("YUYV", "Bgra8", turned, "[YuvToPixels][Turn]"),
        ("YUYV", "gbrpf32le", turned, "[Turn][Split][Weave][Decode]"),
        ("I010", "Rgb10A2", plain, "[Decode]"),
        ("P010", "Rgb565", plain, "[YuvToPixels]"),
        ("gbrp", "l4", plain, "[Join, Grey, WriteBits]"),
        (
            "Rgb10A2",
            "Rgba4444",
            plain,
            "[WordToChannels, BytesToWord]"
        ),
        ("Rgba4444", "Rgba16F", plain, "[ShortToBytes, FloatField]"),
        (
            "L8",
            "NV12 linear-left",
            plain,
            "[ToLuma][Fill, Fill, Join]"
        ),
        ("P010", "NV12", turned, "[Rescale][Rescale][Turn][Turn]"),
        ("Rgb8", "gbrpf32le", plain, "[Unpack]"),
        ("NV12", "Rgb565", plain, "[YuvToPixels]"),
        ("I420", "L8", plain, "[YuvToPixels]"),
        ("v210", "I210", plain, "[ReadCells]"),
        ("I210", "v210", plain, "[WriteCells]"),
        (
            "UYVY",
            "v210",
            plain,
            "[Split, Split, Rescale, Rescale, Rescale][WriteCells]"
        ),
        (
            "bayer_rggb8",
            "I444",
            plain,
            "[Rescale][Demosaic][Encode, Quantize, Quantize, Quantize]"
        ),
        ("Bgra8", "yuva420p", plain, "[Shuffle][ToBlocks]"),
        ("rgba64be", "Rgba8", plain, "[Shuffle, ShortField]"),
        ("Y10P", "gray16le", plain, "[ReadCells]"),
        ("Y10P", "x6 l10", plain, "[ReadCells]"),
        ("bayer_rggb8", "Bgr8", plain, "[Demosaic]"),
        ("SRGGB10P", "Bgra8", plain, "[ReadCells][Demosaic][Pack]"),
        ("bayer_rggb8", "bayer_rggb8", plain, "[Copy]"),
    ];
    for from in [
        "NV12", "NV21", "I420", "I444", "YUYV", "UYVY", "P010", "I010",
    ] {
        jobs.extend(
            ["Bgra8", "Rgba8", "bgr0", "Rgb8"].map(|to| (from, to, plain, "[YuvToPixels]")),
        );
    }
    let mut others = Vec::new();
    for (from, to, transfer, expected) in jobs {
        let found = passes(from, to, transfer);
        // Without vector loops the passes are others, but a sensor's window may still be all there is.
        let is_sensor = from == "Y10P" || from.starts_with("bayer");
        assert!(
            HAS_VECTORS || is_sensor || found != expected,
            "{from} to {to}: {found}"
        );
        if found != expected {
            others.push((from, to, found));
        }
    }
    assert_eq!(others.is_empty(), has_every_loop(), "{others:?}");
}

#[cfg(feature = "resize")]
#[test]
fn every_level_resizes_to_the_bits_of_the_scalar_rule() {
    use crate::resize::{Filter::*, Fit, Resize};
    let rng = &mut Rng::with_seed(17);
    for _ in 0..1200 {
        let from = any_frame(rng.bool(), rng);
        let to = if rng.bool() {
            from
        } else {
            any_frame(rng.bool(), rng)
        };
        let resize = Resize::new(
            rng.choice([Nearest, Area, Bilinear, Bicubic, Lanczos3])
                .unwrap(),
        )
        .with_antialias(rng.u8(..4) > 0)
        .with_linear_light(rng.u8(..8) == 0)
        .with_alpha_weighting(rng.bool())
        .with_fit(
            rng.choice([Fit::Stretch, Fit::Stretch, Fit::Contain, Fit::Cover])
                .unwrap(),
        );
        let transfer = if rng.u8(..6) == 0 {
            random_transfer(rng)
        } else {
            Transfer::new()
        };
        let orientation = any_orientation(rng);
        let transfer = transfer.with_orientation(orientation).with_resize(resize);
        let sizes = [(); 2].map(|()| match rng.u8(..12) {
            0 => (rng.u32(500..1500), rng.u32(1..4)),
            1 => (rng.u32(1..4), rng.u32(100..400)),
            _ => (rng.u32(1..200), rng.u32(1..30)),
        });
        compare_at_sizes([from, to], sizes, &transfer, rng);
    }
}
