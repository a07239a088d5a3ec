//! Names and texts as people type them.

use crate::{layout, refusal};

#[test]
fn a_code_on_which_all_agree_is_read() {
    // FFmpeg's table of raw codes, `videodev2.h`, `drm_fourcc.h` and GStreamer say what each is.
    for (codes, meaning) in [
        ("Y8 Y800 GREY Mono8", "gray"),
        ("Y16 Mono16 GRAY16_LE", "gray16le"),
        ("GRAY16_BE", "gray16be"),
        ("RGB3", "rgb24"),
        ("BGR3", "bgr24"),
        ("BGRx", "bgr0"),
        ("RGBx", "rgb0"),
        ("XR24", "DRM_FORMAT_XRGB8888"),
        ("AB24", "DRM_FORMAT_ABGR8888"),
        ("XR30", "DRM_FORMAT_XRGB2101010"),
        ("2vuy", "uyvy422"),
        ("HDYC", "uyvy422 bt709"),
        ("yuvs", "yuyv422"),
        ("Y42B", "yuv422p"),
        ("I411 Y41B", "yuv411p"),
        ("I440", "yuv440p"),
        ("J420", "yuvj420p"),
        ("J422", "yuvj422p"),
        ("J440", "yuvj440p"),
        ("J444", "yuvj444p"),
        ("I420_10LE", "yuv420p10le"),
        ("I420_10BE", "yuv420p10be"),
        ("P010_10LE", "p010le"),
    ] {
        for code in codes.split(' ') {
            assert_eq!(layout(code), layout(meaning), "{code}");
        }
    }
    assert_eq!(layout("y8, m8, c8, k8").depth(), 8);
}

#[test]
fn another_code_gets_the_formats_that_it_may_mean() {
    let cases: [(_, &[_]); 7] = [
        ("Y10", &["V4L2_PIX_FMT_Y10"]),
        ("RG32", &["DRM_FORMAT_RG1616"]),
        ("ARGB8888", &["DRM_FORMAT_ARGB8888"]),
        ("BA12", &["DRM_FORMAT_BGRA4444", "V4L2_PIX_FMT_SGRBG12"]),
        ("BGRH", &["DRM_FORMAT_BGR161616F", "V4L2_PIX_FMT_BGR666"]),
        ("RGBP", &["Rgb8 planar", "V4L2_PIX_FMT_RGB565"]),
        ("Y444", &["yuv444p", "V4L2_PIX_FMT_YUV444"]),
    ];
    for (code, meanings) in cases {
        let message = refusal(code);
        let is_listed = |meaning| message.contains(&format!("`{meaning}`"));
        assert!(meanings.iter().all(is_listed), "{message}");
        assert_eq!(
            message.contains("disagree"),
            meanings.len() > 1,
            "{message}"
        );
    }
    for bits in 0..=64 {
        let error = pixel_layout::PixelLayout::from_name(&format!("Y{bits}")).err();
        assert!(error.is_none_or(|error| !error.to_string().contains("inks")));
    }
}

#[test]
fn a_name_that_means_another_format_elsewhere_keeps_its_meaning_and_is_in_the_manual() {
    let manual = include_str!("../../docs/formats.md");
    // FFmpeg's NV20 has the host's byte order.
    let host = if cfg!(target_endian = "big") {
        "big"
    } else {
        "little"
    };
    for (name, meaning) in [
        ("RG16", "r16, g16 native-endian"),
        ("RGB16", "r16, g16, b16 native-endian"),
        ("RGB4", "r1 g2 b1"),
        ("BGR4", "b1 g2 r1"),
        (
            "NV20",
            &format!("x6 y10 / x6 u10, x6 v10 4:2:2 {host}-endian"),
        ),
        ("I410", "yuv444p10le"),
        ("v408", "yuv444p"),
        ("YUVA", "y8, u8, v8, a8 4:4:4"),
        ("YUV444", "yuv444p"),
    ] {
        assert_eq!(layout(name), layout(meaning), "{name}");
        assert!(manual.contains(&format!("\n| `{name}` |")), "{name}");
    }
}

#[test]
fn a_text_is_read_however_it_is_typed() {
    for (typed, plain) in [
        ("i4 big-endian", "i4"),
        ("monob big-endian", "l1"),
        ("r32 float, g32 float", "r32, g32 float"),
        ("r8 snorm, g8 unorm", "r8:snorm, g8"),
        ("r4:unorm g4 snorm, b8", "r4 g4:snorm, b8"),
        ("d32 float, x24 s8 uint", "d32, x24 s8 float"),
        ("r16, g16, float, big-endian", "r16, g16 float big-endian"),
        ("Rgb565,big-endian", "rgb565be"),
        ("nv12,bt709", "nv12 bt709"),
        ("y8 / u8, v8 4:2:0, bt709,full", "nv12 bt709 full"),
        ("nv12 bt709 BT709", "nv12 bt709"),
    ] {
        assert_eq!(layout(typed), layout(plain), "{typed}");
    }
    for text in ["i4 little-endian", "i4 native-endian"] {
        assert!(refusal(text).contains("with_lsb_first"), "{text}");
    }
}

#[test]
fn suffixes_after_a_printed_layout_replace_its_own() {
    let printed = layout("nv12 linear-left");
    assert_eq!(
        layout(&format!("{printed} bt709 full linear-center")),
        layout("nv12 bt709 full linear-center")
    );
}

#[test]
fn suffixes_cannot_contradict_each_other() {
    for (name, earlier, later) in [
        ("nv12", "bt709", "bt601"),
        ("nv12", "full", "limited"),
        ("nv12", "nearest", "linear-left"),
        ("P010", "big-endian", "little-endian"),
    ] {
        let message = refusal(&format!("{name} {earlier} {later}"));
        assert!(message.starts_with(&format!("`{later}` contradicts `{earlier}`")));
    }
    // A suffix corrects what a name only suggests.
    assert_eq!(layout("yuvj420p limited"), layout("yuv420p"));
}

#[test]
fn a_misspelt_name_gets_the_one_that_was_meant_or_none() {
    for (typed, meant) in [
        ("rbga", Some("rgba")),
        ("bgraa", Some("Bgra8")),
        ("yuvy", Some("yuyv")),
        ("vn12", Some("nv12")),
        ("Rgb32F planer", Some("planar")),
        ("rgb32f chw", Some("planar")),
        ("Rgba8UnormSrgb", None),
        ("nv 12", None),
    ] {
        let message = refusal(typed).to_lowercase();
        let offered = message.split_once("the nearest").map(|(_, rest)| rest);
        let offered = offered.and_then(|rest| rest.split('`').nth(1));
        assert_eq!(
            offered,
            meant.map(str::to_lowercase).as_deref(),
            "{message}"
        );
    }
}

#[test]
fn only_a_matrix_and_a_range_make_a_printed_layout() {
    let message = refusal("y8 / u8, v8 4:2:0 little-endian limited bt601 bt709");
    assert!(message.contains("`bt709` contradicts `bt601`"), "{message}");
}
