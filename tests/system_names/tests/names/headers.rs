//! The names and numbers of each table against its header.

use crate::header;
use pixel_layout::frame::FrameLayout;
use pixel_layout::interop::wayland;
use pixel_layout_core::__private::{CORE_VIDEO, DRM, FormatTable, GSTREAMER, SDL, V4L2};
use pixel_layout_core::ErrorKind;
use std::collections::BTreeSet;
use std::process::Command;

/// The name after `prefix` in each line that begins so, and the rest of that line.
fn definitions<'a>(text: &'a str, prefix: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
    text.lines().filter_map(move |line| {
        let rest = line.trim_start().strip_prefix(prefix)?;
        Some(rest.split_at(rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_')?))
    })
}

/// The code of the letters that follow `call`, as in `fourcc_code('R', '8', ' ', ' ')`.
fn fourcc(value: &str, call: &str) -> Option<u32> {
    let arguments = value.trim_start().strip_prefix(call)?;
    let letters = String::from_iter(arguments.split('\'').skip(1).step_by(2).take(4));
    Some(
        u32::from_le_bytes(letters.as_bytes().try_into().unwrap())
            | u32::from(arguments.starts_with("_be")) << 31,
    )
}

/// The number after `=`.
fn number(value: &str) -> Option<u32> {
    let digits = value.split_once("= ")?.1.split([',', ';', 'u']).next()?;
    u32::from_str_radix(digits.trim_start_matches("0x"), 16).ok()
}

/// Also checks that each is a layout by its name, or is refused with a reason.
fn assert_same<'a>(table: &FormatTable, defined: impl Iterator<Item = (u32, &'a str)>) {
    // Other names of SDL's formats have no number here.
    let [theirs, ours] = [
        BTreeSet::from_iter(defined),
        BTreeSet::from_iter(table.formats()),
    ]
    .map(|all| BTreeSet::from_iter(all.into_iter().filter(|row| row.0 != 0)));
    let differences = Vec::from_iter(theirs.symmetric_difference(&ours));
    assert!(differences.is_empty(), "{differences:X?}");
    for (_, name) in theirs {
        if let Err(error) = FrameLayout::from_name(&format!("{}{name}", table.prefix)) {
            assert!(
                error.kind() == ErrorKind::Unsupported
                    && !error.to_string().contains("FrameLayout"),
                "{error}"
            );
        }
    }
}

#[test]
fn v4l2_and_drm_have_the_codes_of_linux() {
    for (table, file, call) in [
        (&V4L2, "linux/videodev2.h", "v4l2_fourcc"),
        (&DRM, "linux/drm_fourcc.h", "fourcc_code"),
    ] {
        let (text, prefix) = (header(file), format!("#define {}", table.prefix));
        assert_same(
            table,
            definitions(&text, &prefix)
                .filter_map(|(name, value)| Some((fourcc(value, call)?, name))),
        );
    }
}

#[test]
fn each_name_of_wayland_means_what_its_number_does() {
    let (text, mut count) = (header("include/wayland-client-protocol.h"), 0);
    for (name, value) in definitions(&text, "WL_SHM_FORMAT_") {
        let [named, numbered] = [
            format!("WL_SHM_FORMAT_{name}").parse(),
            wayland::layout(number(value).unwrap()),
        ]
        .map(|layout| layout.map_err(|error| error.kind()));
        assert!(
            named == numbered && named != Err(ErrorKind::InvalidEnum),
            "{name}"
        );
        count += 1;
    }
    assert!(count > 100, "only {count} names were found");
}

#[test]
fn gstreamer_has_the_order_of_its_enum() {
    let text = header("include/gstreamer-1.0/gst/video/video-format.h");
    let text = text.split_once("} GstVideoFormat;").unwrap().0;
    assert_same(
        &GSTREAMER,
        (0..).zip(definitions(text, "GST_VIDEO_FORMAT_").map(|it| it.0)),
    );
}

#[test]
fn sdl_has_the_numbers_of_version_3_and_the_names_of_both() {
    let [old, new] = ["include/SDL2/SDL_pixels.h", "include/SDL3/SDL_pixels.h"].map(header);
    assert_same(
        &SDL,
        definitions(&new, SDL.prefix).filter_map(|(name, value)| Some((number(value)?, name))),
    );
    let bytes_of = |name: &str| match format!("{}{name}", SDL.prefix).parse::<FrameLayout>() {
        Ok(layout) => Some(pixel_layout::PixelLayout::from_name(&layout.to_string())),
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::Unsupported, "{name}");
            None
        }
    };
    // Of an alias's two definitions, the later is for little-endian machines.
    let all = std::collections::BTreeMap::from_iter(
        definitions(&old, SDL.prefix).chain(definitions(&new, SDL.prefix)),
    );
    let mut aliases = 0;
    for (name, value) in all {
        let ours = bytes_of(name);
        if let Some(twin) = value.strip_prefix(" = SDL_PIXELFORMAT_") {
            let theirs = bytes_of(twin.trim_end_matches(',')).unwrap().unwrap();
            assert!(ours.unwrap().unwrap().same_bytes_as(&theirs), "{name}");
            aliases += 1;
        }
    }
    assert_eq!(aliases, 14);
}

#[test]
fn core_video_has_the_codes_of_apples_header() {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--locked"])
        .output()
        .unwrap();
    let metadata = String::from_utf8(output.stdout).unwrap();
    let folder = metadata.split('"').find_map(|part| {
        part.strip_suffix("/Cargo.toml")
            .filter(|it| it.contains("objc2-core-video"))
    });
    let text = std::fs::read_to_string(format!(
        "{}/src/generated/CVPixelBuffer.rs",
        folder.unwrap()
    ))
    .unwrap();
    let defined = definitions(&text, "pub const kCVPixelFormatType_");
    assert_same(
        &CORE_VIDEO,
        defined.map(|(name, value)| (number(value).unwrap(), name)),
    );
}
