//! Names as text. `tests/system_names` holds the tables of V4L2 and FFmpeg to their sources.

use crate::samples::{DRM, DXGI, V4L2, VULKAN, gl};
use crate::text::parse;
use pixel_layout_core::__private::{FFMPEG, READY, from_name_on};
use pixel_layout_core::{ByteOrder, ErrorKind, Format, PixelLayout, Type};

fn refusal(text: &str) -> (ErrorKind, String) {
    let error = PixelLayout::from_name(text).expect_err(text);
    (error.kind(), error.to_string())
}

#[test]
fn a_prefixed_name_means_what_its_number_does() {
    for (prefix, api) in [
        ("VK_FORMAT_", &VULKAN),
        ("DXGI_FORMAT_", &DXGI),
        ("DRM_FORMAT_", &DRM),
        ("V4L2_PIX_FMT_", &V4L2),
    ] {
        for (code, name) in api.table.formats() {
            let expected = (api.from_code)(code).map_err(|error| error.kind());
            for text in [
                format!("{prefix}{name}"),
                format!(" {prefix}{name} ").to_lowercase(),
            ] {
                assert_eq!(
                    PixelLayout::from_name(&text).map_err(|error| error.kind()),
                    expected,
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn a_bare_name_is_a_ready_type_or_else_ffmpegs() {
    for (name, text) in [
        ("bgra8", "b8, g8, r8, a8"),
        ("RGB565", "r5 g6 b5 native-endian"),
        ("rgb565be", "r5 g6 b5 big-endian"),
        ("gray10le", "x6 l10"),
        ("gray16", "l16 native-endian"),
        ("rgb8", "r8, g8, b8"),
        ("AV_PIX_FMT_RGB8", "r3 g3 b2"),
        ("0rgb", "x8, r8, g8, b8"),
        ("R16F", "r16 float native-endian"),
        ("Rgb565 big-endian", "r5 g6 b5 big-endian"),
        ("rgba8 sRGB", "r8, g8, b8, a8 sRGB"),
    ] {
        assert_eq!(parse(name), parse(text), "{name}");
    }
}

#[test]
fn no_bare_name_that_is_taken_means_other_bytes_in_another_api() {
    let mut shared = 0;
    for (_, name) in READY.formats().chain(FFMPEG.formats()) {
        for prefix in ["VK_FORMAT_", "DXGI_FORMAT_", "DRM_FORMAT_", "V4L2_PIX_FMT_"] {
            let read = |text: &str| from_name_on(text, ByteOrder::Little);
            if let (Ok(bare), Ok(other)) = (read(name), read(&format!("{prefix}{name}"))) {
                assert!(bare.same_bytes_as(&other), "{prefix}{name}");
                shared += 1;
            }
        }
    }
    assert!(shared > 15, "{shared}");
}

#[test]
fn only_names_that_say_so_follow_the_host() {
    for (name, follows) in [
        ("Rgb565", true),
        ("VK_FORMAT_R16_UNORM", true),
        ("gray16", true),
        ("AV_PIX_FMT_RGB32", true),
        ("gray16le", false),
        ("Argb8", false),
        ("r16", false),
        ("DXGI_FORMAT_R16_UNORM", false),
        ("V4L2_PIX_FMT_Y16", false),
    ] {
        let [little, big] =
            [ByteOrder::Little, ByteOrder::Big].map(|host| from_name_on(name, host).unwrap());
        assert_eq!(
            big,
            if follows { little.swapped() } else { little },
            "{name}"
        );
    }
}

#[test]
fn a_suffix_cannot_contradict_a_name() {
    assert!(
        refusal("rgb565le big-endian")
            .1
            .starts_with("`big-endian` at column 10 cannot follow")
    );
    assert!(
        refusal("rgba8 snorm")
            .1
            .starts_with("`snorm` at column 7 cannot follow")
    );
}

#[test]
fn a_name_on_which_apis_disagree_lists_the_choices() {
    for (name, choices) in [
        (
            "RGBA8888",
            &["`DRM_FORMAT_RGBA8888`", "`r8, g8, b8, a8`"][..],
        ),
        ("rgb32", &["`AV_PIX_FMT_RGB32`", "`V4L2_PIX_FMT_RGB32`"]),
        (
            "R8G8B8A8_UNORM",
            &["`VK_FORMAT_R8G8B8A8_UNORM`", "`DXGI_FORMAT_R8G8B8A8_UNORM`"],
        ),
        (
            "BGRH",
            &["`DRM_FORMAT_BGR161616F`", "`V4L2_PIX_FMT_BGR666`"],
        ),
    ] {
        let (kind, message) = refusal(name);
        assert_eq!(kind, ErrorKind::InvalidEnum);
        assert!(
            choices.iter().all(|choice| message.contains(choice)),
            "{message}"
        );
    }
}

#[test]
fn a_misspelt_name_gets_the_nearest() {
    for (text, nearest) in [
        ("Rgb556", "Rgb565"),
        ("grey10le", "gray10le"),
        ("VK_FORMAT_R8G8B8A8_UNROM", "VK_FORMAT_R8G8B8A8_UNORM"),
        ("B5G6R5_UNORM_PACK61", "VK_FORMAT_B5G6R5_UNORM_PACK16"),
        ("DRM_FORMAT_XRGB888", "DRM_FORMAT_RGB888"),
        ("V4L2_PIX_FMT_GRAY", "V4L2_PIX_FMT_GREY"),
        ("av_pix_fmt_bgra46le", "AV_PIX_FMT_BGRA64LE"),
    ] {
        let (kind, message) = refusal(text);
        assert_eq!(kind, ErrorKind::InvalidEnum);
        assert!(message.starts_with(&format!("`{text}`")), "{message}");
        assert!(
            message.ends_with(&format!("the nearest is `{nearest}`")),
            "{message}"
        );
    }
}

#[test]
fn a_yuv_name_points_to_frames() {
    for name in
        "yuv420p yuv420p10 NV12 YUY2 YV12 I420 P010 y210 AYUV V4L2_PIX_FMT_YUYV DRM_FORMAT_NV21"
            .split(' ')
    {
        let (kind, message) = refusal(name);
        assert_eq!(kind, ErrorKind::Unsupported, "{message}");
        assert!(
            message.contains("YUV, so its images are frames"),
            "{message}"
        );
    }
}

#[test]
fn formats_of_one_bit_have_their_layouts() {
    assert_eq!(parse("DRM_FORMAT_C1"), gl(Format::ColorIndex, Type::Bitmap));
    assert_eq!(parse("DXGI_FORMAT_R1_UNORM"), parse("r1"));
}

#[test]
fn a_code_that_v4l2_shares_with_drm_has_the_same_bytes() {
    let mut shared = 0;
    for (code, layout) in V4L2.layouts() {
        // The two gave this one code to unrelated formats.
        if code != u32::from_le_bytes(*b"BGRH")
            && let Ok(drm) = PixelLayout::from_drm_fourcc(code)
        {
            assert!(drm.same_bytes_as(&layout), "{drm} and {layout}");
            shared += 1;
        }
    }
    assert_eq!(shared, 28);
}

#[test]
fn the_way_back_avoids_deprecated_codes_and_aliases() {
    let deprecated =
        [b"R444", b"RGBO", b"RGBQ", b"BGR4", b"RGB4"].map(|code| u32::from_le_bytes(*code));
    for (code, layout) in V4L2.layouts() {
        let back = layout.with_srgb(true).to_v4l2_fourcc().unwrap();
        assert_eq!(PixelLayout::from_v4l2_fourcc(back), Ok(layout));
        assert_eq!(back != code, deprecated.contains(&code), "{layout}");
    }
    for (text, name) in [
        ("a8 r8 g8 b8", Some("bgra")),
        ("l8", Some("gray")),
        ("l1", Some("monob")),
        ("l2", None),
    ] {
        assert_eq!(parse(text).to_ffmpeg_name(), name);
    }
}

#[test]
fn names_work_in_const() {
    const LAYOUT: PixelLayout = match PixelLayout::from_name("V4L2_PIX_FMT_RGB565X") {
        Ok(layout) => layout,
        Err(_) => panic!(),
    };
    assert_eq!(const { LAYOUT.to_ffmpeg_name() }, Some("rgb565be"));
    assert_eq!(
        const { LAYOUT.to_v4l2_fourcc() },
        Some(u32::from_le_bytes(*b"RGBR"))
    );
    // These read every row of a table, which must stay within the compiler's limit of steps.
    assert_eq!(
        const { (LAYOUT.with_srgb(true).to_vulkan(), LAYOUT.to_dxgi()) },
        (None, None)
    );
    assert_eq!(
        const { LAYOUT.to_drm_fourcc() },
        Some(u32::from_le_bytes(*b"RG16") | 1 << 31)
    );
    const { assert!(PixelLayout::from_name("nothing").is_err()) };
}
