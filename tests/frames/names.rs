//! The names and numbers of frame formats, and the text of a layout.

use crate::layout;
use crate::model::any_rare_yuv;
use pixel_layout::frame::{FrameLayout, Matrix, Range};
use pixel_layout::{ByteOrder, Error, ErrorKind, PixelLayout};

fn fourcc(letters: &[u8; 4]) -> u32 {
    u32::from_le_bytes(*letters)
}

#[test]
fn every_layout_reads_back_what_it_prints() {
    let rng = &mut fastrand::Rng::with_seed(8);
    let others = ["gbrap10be", "Bgr8 / a1", "Rgb565", "r8 uint / g32 sint"].map(layout);
    for layout in (0..1000).map(|_| any_rare_yuv(rng)).chain(others) {
        assert_eq!(layout.to_string().parse(), Ok(layout));
        assert_eq!(
            format!(" {} ", layout.to_string().to_uppercase()).parse(),
            Ok(layout)
        );
    }
}

#[test]
fn apis_agree_on_the_common_formats() {
    let native = if ByteOrder::NATIVE == ByteOrder::Big {
        "big-endian"
    } else {
        ""
    };
    for (expected, names) in [
        (
            FrameLayout::NV12,
            "nv12 NV12 NM12 AV_PIX_FMT_NV12 DXGI_FORMAT_NV12 V4L2_PIX_FMT_NV12M VK_FORMAT_G8_B8R8_2PLANE_420_UNORM",
        ),
        (FrameLayout::NV21, "nv21 DRM_FORMAT_NV21 V4L2_PIX_FMT_NV21"),
        (
            FrameLayout::NV16,
            "nv16 DXGI_FORMAT_P208 VK_FORMAT_G8_B8R8_2PLANE_422_UNORM",
        ),
        (
            FrameLayout::I420,
            "yuv420p I420 IYUV YU12 DRM_FORMAT_YUV420 VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM",
        ),
        (FrameLayout::I420.with_range(Range::Full), "yuvj420p"),
        (
            FrameLayout::YV12,
            "YV12 DRM_FORMAT_YVU420 V4L2_PIX_FMT_YVU420M",
        ),
        (FrameLayout::I422, "yuv422p I422 422P YU16"),
        (FrameLayout::I444, "yuv444p I444 YU24 DXGI_FORMAT_V408"),
        (
            FrameLayout::YUYV,
            "yuyv422 YUY2 YUYV VK_FORMAT_G8B8G8R8_422_UNORM",
        ),
        (
            FrameLayout::UYVY,
            "uyvy422 UYVY VK_FORMAT_B8G8R8G8_422_UNORM",
        ),
        (
            FrameLayout::P010,
            "p010le P010 DXGI_FORMAT_P010 V4L2_PIX_FMT_P010",
        ),
        (
            layout(&format!("P010 {native}")),
            "AV_PIX_FMT_P010 VK_FORMAT_G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16",
        ),
        (
            FrameLayout::I010,
            "yuv420p10le AV_PIX_FMT_YUV420P10LE I010 S010",
        ),
        (layout(&format!("I010 {native}")), "yuv420p10"),
    ] {
        names
            .split(' ')
            .for_each(|name| assert_eq!(layout(name), expected, "{name}"));
    }
    assert_eq!(FrameLayout::from_dxgi(103), Ok(FrameLayout::NV12));
    assert_eq!(
        FrameLayout::from_vulkan(1_000_156_002),
        Ok(FrameLayout::I420)
    );
    assert_eq!(
        FrameLayout::from_drm_fourcc(fourcc(b"R5A8")),
        Ok(layout("r5 g6 b5 / a8"))
    );
    assert_eq!(
        FrameLayout::from_v4l2_fourcc(fourcc(b"YUYV")),
        Ok(FrameLayout::YUYV)
    );
    assert_eq!(
        FrameLayout::from_v4l2_fourcc(fourcc(b"RGB3")),
        Ok(layout("Rgb8"))
    );
}

#[test]
fn every_number_that_a_pixel_layout_sends_here_has_a_layout() {
    type Lookup<T> = fn(u32) -> Result<T, Error>;
    let letters = || {
        (b'0'..=b'9')
            .chain(b'A'..=b'Z')
            .chain([b' '])
            .map(u32::from)
    };
    let codes = |firsts: &'static [u8]| {
        let pairs = move || {
            firsts
                .iter()
                .flat_map(move |&a| letters().map(move |b| u32::from(a) | b << 8))
        };
        pairs().flat_map(move |low| {
            letters().flat_map(move |c| letters().map(move |d| low | c << 16 | d << 24))
        })
    };
    let vulkan = [156, 330, 609]
        .into_iter()
        .flat_map(|extension| (0..40).map(move |i| 1_000_000_000 + 1000 * extension + i));
    let apis: [(Vec<u32>, Lookup<_>, Lookup<_>, usize); 4] = [
        (
            vulkan.collect(),
            PixelLayout::from_vulkan,
            FrameLayout::from_vulkan,
            34,
        ),
        (
            (0..200).collect(),
            PixelLayout::from_dxgi,
            FrameLayout::from_dxgi,
            15,
        ),
        (
            codes(b"ABGNPQRSUVXY").collect(),
            PixelLayout::from_drm_fourcc,
            FrameLayout::from_drm_fourcc,
            65,
        ),
        (
            codes(b"4ANPUVXY").collect(),
            PixelLayout::from_v4l2_fourcc,
            FrameLayout::from_v4l2_fourcc,
            47,
        ),
    ];
    for (codes, pixels, frame, expected) in apis {
        let is_sent = |error: Error| {
            error.kind() == ErrorKind::Unsupported && error.to_string().contains("FrameLayout")
        };
        let sent: Vec<_> = codes
            .into_iter()
            .filter(|&code| pixels(code).is_err_and(is_sent))
            .collect();
        assert_eq!(sent.len(), expected);
        for code in sent {
            let message = pixels(code).unwrap_err().to_string();
            assert_eq!(
                frame(code),
                Ok(layout(message.split(' ').next().unwrap())),
                "{message}"
            );
        }
    }
}

#[test]
fn gstreamer_sdl_core_video_and_wayland_have_names_and_numbers() {
    let apple = |code: &[u8; 4]| FrameLayout::from_core_video(u32::from_be_bytes(*code));
    for (name, numbered, text) in [
        (
            "GST_VIDEO_FORMAT_v210",
            FrameLayout::from_gstreamer(21),
            "v210",
        ),
        (
            "GST_VIDEO_FORMAT_RGB16",
            FrameLayout::from_gstreamer(29),
            "Rgb565",
        ),
        (
            "SDL_PIXELFORMAT_RGB888",
            FrameLayout::from_sdl(0x1616_1804),
            "x8 r8 g8 b8 native-endian",
        ),
        (
            "SDL_PIXELFORMAT_IYUV",
            FrameLayout::from_sdl(fourcc(b"IYUV")),
            "I420",
        ),
        ("kCVPixelFormatType_32BGRA", apple(b"BGRA"), "bgra"),
        (
            "kCVPixelFormatType_420YpCbCr8BiPlanarFullRange",
            apple(b"420f"),
            "nv12 full",
        ),
        (
            "kCVPixelFormatType_14Bayer_GRBG",
            apple(b"grb4"),
            "V4L2_PIX_FMT_SGRBG14",
        ),
        (
            "WL_SHM_FORMAT_NV15",
            pixel_layout::interop::wayland::layout(fourcc(b"NV15")),
            "NV15",
        ),
    ] {
        assert_eq!(
            (layout(name), numbered),
            (layout(text), Ok(layout(text))),
            "{name}"
        );
    }
    // V4L2's codes of two orders differ only in case.
    assert_eq!(
        [layout("pGAA"), layout("pgAA")],
        ["l10 mipi bayer-gbrg", "l10 mipi bayer-grbg"].map(layout)
    );
}

#[test]
fn a_refusal_says_why() {
    use ErrorKind::*;
    for (text, kind, cause) in [
        ("V4L2_PIX_FMT_NV12_4L4", Unsupported, "tiled"),
        ("DRM_FORMAT_Y0L2", Unsupported, "tiled"),
        ("MJPG", Unsupported, "compressed"),
        ("DXGI_FORMAT_BC1_UNORM", Unsupported, "compressed"),
        ("V4L2_PIX_FMT_SRGGB10DPCM8", Unsupported, "compressed"),
        ("GST_VIDEO_FORMAT_NV12_64Z32", Unsupported, "tiled"),
        ("SDL_PIXELFORMAT_INDEX1LSB", Unsupported, "with_lsb_first"),
        (
            "kCVPixelFormatType_16VersatileBayer",
            Unsupported,
            "l16 bayer-rggb",
        ),
        ("kCVPixelFormatType_Lossy_32BGRA", Unsupported, "compressed"),
        ("GST_VIDEO_FORMAT_NV62", InvalidEnum, "GST_VIDEO_FORMAT_NV"),
        ("DXGI_FORMAT_420_OPAQUE", Unsupported, "opaque"),
        ("Y10", InvalidEnum, "V4L2_PIX_FMT_Y10"),
        (
            "yuv420q",
            InvalidEnum,
            "the nearest of a frame is `yuv420p`",
        ),
        ("RGBO", InvalidEnum, "V4L2_PIX_FMT_RGB555"),
        ("Bgr8 float", InvalidValue, "cannot follow a name"),
        ("r32 / g32 / b32 float", InvalidValue, "plane 0 has none"),
        (
            "r16 big-endian / g16,b16 / a16 big-endian",
            InvalidValue,
            "plane 1 has none",
        ),
        ("nv12 bt708", InvalidValue, "`bt708` cannot follow YUV"),
        ("gbrp full", InvalidValue, "nothing can follow"),
        ("", InvalidValue, "empty"),
        ("y8 / u8, v8", InvalidValue, "4:2:0"),
        ("y8 / u8, v8 4:2:1", InvalidValue, "one of the ratios"),
        ("y8 / u8 4:2:0", InvalidValue, "needs y, u and v"),
        (
            "y8 / u8, w8 4:2:0",
            InvalidValue,
            "column 9 has something that is no field",
        ),
        ("y10 / u10, v10 4:2:0", InvalidValue, "8, 16 or 32 bits"),
        ("y8 / u16, v16 4:2:0", InvalidValue, "u has 16 bits"),
        (
            "y8, u8, v8 4:2:0",
            InvalidValue,
            "must serve the same pixels",
        ),
        (
            "x2 y10 y10 y10 4:0:0",
            InvalidValue,
            "two samples of one channel",
        ),
    ] {
        let error = FrameLayout::from_name(text).expect_err(text);
        assert!(
            error.kind() == kind && error.to_string().contains(cause),
            "{text}: {error:?}"
        );
    }
}

#[test]
fn each_plane_has_its_own_suffixes() {
    for text in [
        "l8 unorm / a16 float",
        "Rgb8 / a16 float",
        "l16 float / a8",
        "l8 / a8 UNORM",
        "l8 / a8:snorm",
        "g8 / R16F",
    ] {
        let planes: Vec<_> = text
            .split('/')
            .map(|plane| plane.parse().unwrap())
            .collect();
        assert_eq!(
            FrameLayout::from_planes(&planes),
            Ok(layout(text)),
            "{text}"
        );
    }
}

#[test]
fn a_layout_tells_its_depth_and_its_alpha() {
    for (name, expected) in [
        ("NV12", (8, false)),
        ("Y410", (10, true)),
        ("gbrpf32", (32, false)),
        ("Rgb565 / a1", (6, true)),
    ] {
        assert_eq!(
            (layout(name).depth(), layout(name).has_alpha()),
            expected,
            "{name}"
        );
    }
}

#[test]
fn h273_numbers_the_matrices() {
    use Matrix::*;
    let known = [
        (0, Identity),
        (1, Bt709),
        (4, Fcc),
        (5, Bt601),
        (6, Bt601),
        (7, Smpte240),
        (8, YCgCo),
        (9, Bt2020),
    ];
    for code in 0..=255 {
        assert_eq!(
            Matrix::from_h273(code).ok(),
            known.iter().find(|it| it.0 == code).map(|it| it.1)
        );
    }
    assert_eq!(
        [false, true].map(Range::from_h273),
        [Range::Limited, Range::Full]
    );
}

#[test]
fn h273_numbers_the_sitings() {
    use pixel_layout::frame::Chroma::{self, *};
    let known = [
        (LinearLeft, "linear-left"),
        (LinearCenter, "linear-center"),
        (LinearTopLeft, "linear-top-left"),
        (LinearTop, "linear-top"),
        (LinearBottomLeft, "linear-bottom-left"),
        (LinearBottom, "linear-bottom"),
    ];
    for code in 0..=255 {
        let expected = known.get(usize::from(code)).map(|it| it.0);
        assert_eq!(Chroma::from_h273(code).ok(), expected);
    }
    for (chroma, text) in known {
        assert_eq!(layout(&format!("nv12 {text}")).chroma(), Some(chroma));
    }
}

#[test]
fn rare_matrices_have_texts() {
    use Matrix::*;
    for (matrix, text) in [(Fcc, "fcc"), (Smpte240, "smpte240m"), (YCgCo, "ycgco")] {
        assert_eq!(layout(&format!("nv12 {text}")).matrix(), Some(matrix));
    }
}
