//! Keeps docs/formats.md true. With `UPDATE_DOCS=1` it rewrites the page's tables.

use exhaust::Exhaust;
use pixel_layout::interop::wgpu_31;
use pixel_layout::{Class, Error, Format, PixelFormat, PixelLayout, Type, formats};
use pixel_layout_core::__private::{
    CORE_VIDEO, DRM, DXGI, FFMPEG, FormatTable, GSTREAMER, READY, SDL, V4L2, VULKAN,
};
use std::fs;
use wgpu_types::TextureFormat;

const PAGE: &str = "docs/formats.md";
const MARKER: &str = "<!-- The tables below are written by tests/interop/formats_page.rs. -->\n";

/// Every name that one column has for a layout.
type Names = Vec<(String, PixelLayout)>;

fn ready_types() -> Names {
    macro_rules! named {
        ($($name:ident)*) => { vec![$((stringify!($name).into(), formats::$name::LAYOUT)),*] };
    }
    named!(
        Rgba8 Bgra8 Argb8 Abgr8 Rgbx8 Bgrx8 Rgb8 Bgr8 Rg8 R8 A8 L8 La8 Cmyk8 Rgba8Snorm Rg8Snorm
        Rgba16 Rgb16 Rg16 R16 L16 La16 Rgba16F Rgb16F Rg16F R16F Rgba32F Rgb32F Rg32F R32F Rgb332
        Rgb565 Bgr565 Rgba5551 Argb1555 Abgr1555 Rgba4444 Argb4444 Abgr4444 Rgb10A2 Bgr10A2 Rg11B10F
        Rgb9E5 Rgba8Uint Rgba8Sint Rgba16Uint Rgba32Uint Rgba32Sint R8Uint R32Uint Depth16 Depth32F
        Depth24Stencil8 Depth32FStencil8 Stencil8 Index8
    )
}

fn gl_pairs() -> Names {
    let pairs = Format::ALL
        .iter()
        .flat_map(|&format| Type::ALL.iter().map(move |&ty| (format, ty)));
    let named = |(format, ty)| {
        Some((
            format!("{format}, {ty}"),
            PixelLayout::from_gl(format, ty).ok()?,
        ))
    };
    pairs.filter_map(named).collect()
}

fn api_formats(table: &FormatTable, layout: fn(u32) -> Result<PixelLayout, Error>) -> Names {
    let named = |(code, name): (u32, &str)| Some((name.into(), layout(code).ok()?));
    table.formats().filter_map(named).collect()
}

/// For a table in which some names have no number.
fn named_formats(table: &FormatTable) -> Names {
    let named = |(_, name): (u32, &str)| {
        Some((name.into(), format!("{}{name}", table.prefix).parse().ok()?))
    };
    table.formats().filter_map(named).collect()
}

fn wgpu_formats() -> Names {
    let named = |format| Some((format!("{format:?}"), wgpu_31::layout(format).ok()?));
    TextureFormat::exhaust().filter_map(named).collect()
}

/// One letter a bit, until that grows too long to read.
fn diagram(layout: PixelLayout) -> String {
    let (diagram, fields) = (layout.diagram(), layout.to_string());
    match layout.bits_per_pixel() {
        ..=32 => format!("{fields}<br>`{diagram}`"),
        _ => fields,
    }
}

fn tables() -> String {
    let columns = [
        gl_pairs(),
        api_formats(&VULKAN, PixelLayout::from_vulkan),
        api_formats(&DXGI, PixelLayout::from_dxgi),
        api_formats(&DRM, PixelLayout::from_drm_fourcc),
        api_formats(&V4L2, PixelLayout::from_v4l2_fourcc),
        named_formats(&FFMPEG),
        named_formats(&GSTREAMER),
        named_formats(&SDL),
        named_formats(&CORE_VIDEO),
        wgpu_formats(),
        ready_types(),
    ];
    // An sRGB format stands beside its linear twin, as their bytes are the same.
    let mut layouts: Vec<PixelLayout> = Vec::new();
    for (_, layout) in columns.iter().flatten() {
        if !layouts.iter().any(|known| known.same_bytes_as(layout)) {
            layouts.push(layout.with_srgb(false));
        }
    }
    layouts.sort_by_key(|layout| layout.bits_per_pixel());

    let mut text = String::new();
    let mut listed = 0;
    for (heading, classes) in [
        ("Colour", &[Class::Color][..]),
        ("Integer colour", &[Class::IntegerColor]),
        (
            "Depth and stencil",
            &[Class::Depth, Class::Stencil, Class::DepthStencil],
        ),
        ("Colour index", &[Class::ColorIndex]),
    ] {
        text += &format!(
            "\n## {heading}\n\n| bits | layout | OpenGL | Vulkan | DXGI | DRM | V4L2 | FFmpeg | GStreamer | SDL | Core Video | wgpu | `formats::` |\n"
        );
        text +=
            "| ---: | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- |\n";
        for &layout in layouts
            .iter()
            .filter(|layout| classes.contains(&layout.class()))
        {
            let cells = columns.each_ref().map(|names| {
                let matching = names
                    .iter()
                    .filter(|(_, named)| named.same_bytes_as(&layout));
                matching
                    .map(|(name, _)| &name[..])
                    .collect::<Vec<_>>()
                    .join("<br>")
            });
            text += &format!(
                "| {} | {} | {} |\n",
                layout.bits_per_pixel(),
                diagram(layout),
                cells.join(" | ")
            );
            listed += 1;
        }
    }
    assert_eq!(listed, layouts.len(), "a class has no heading");
    text
}

#[test]
fn every_ready_type_is_listed() {
    let source = fs::read_to_string("pixel-layout/src/formats.rs").unwrap();
    let declared = source
        .lines()
        .filter_map(|line| line.strip_prefix("pub struct ")?.strip_suffix(';'));
    let listed: Vec<String> = ready_types().into_iter().map(|(name, _)| name).collect();
    assert_eq!(listed, declared.collect::<Vec<_>>());
}

#[test]
fn a_ready_types_name_reads_as_its_layout() {
    let names = READY.formats().map(|(_, name)| name);
    assert!(names.eq(ready_types().iter().map(|(name, _)| name)));
    for (name, layout) in ready_types() {
        // These two are lists of one field too, which are little-endian unless they say otherwise.
        let is_field = matches!(&name[..], "R16" | "L16");
        let suffix = if is_field { " native-endian" } else { "" };
        assert_eq!(format!("{name}{suffix}").parse(), Ok(layout), "{name}");
    }
}

#[test]
#[cfg_attr(
    target_endian = "big",
    ignore = "the page is for little-endian machines"
)]
fn page_lists_every_name_of_every_layout() {
    let page = fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let (introduction, kept) = page.split_once(MARKER).unwrap();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(PAGE, [introduction, MARKER, &tables()].concat()).unwrap();
    } else {
        assert!(
            kept == tables(),
            "{PAGE} is out of date; run this test with UPDATE_DOCS=1"
        );
    }
}
