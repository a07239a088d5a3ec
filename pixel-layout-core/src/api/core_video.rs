//! The pixel format types of Apple's Core Video.

use super::FormatTable;
use super::fourcc::os_type;
use super::row::{Refusal::*, frame, plain, reason, refused};
use crate::{Error, PixelLayout, error};

impl PixelLayout {
    /// The layout of a `kCVPixelFormatType_` code of Core Video. It is the same on every host.
    ///
    /// # Errors
    ///
    /// [`Unsupported`](crate::ErrorKind::Unsupported), with the reason, for a format that is not one
    /// plane of pixels; [`InvalidEnum`](crate::ErrorKind::InvalidEnum) for an unknown number.
    #[doc(alias = "CVPixelBuffer")]
    pub const fn from_core_video(format: u32) -> Result<Self, Error> {
        match CORE_VIDEO.layout(format) {
            Some(Ok(layout)) => Ok(layout),
            Some(Err(why)) => Err(error!(
                Unsupported, "kCVPixelFormatType_{name} has no pixel layout: {why}",
                name = format => (|format| CORE_VIDEO.name(format)), why = why => reason,
            )),
            None => Err(error!(
                InvalidEnum,
                "{format:#010X} is no known pixel format type of Core Video",
                format = format
            )),
        }
    }
}

/// The formats of `CVPixelBuffer.h`. `30RGB_r210` is RGB in video range, which is YUV without a matrix.
#[rustfmt::skip]
pub static CORE_VIDEO: FormatTable = FormatTable {
    prefix: "kCVPixelFormatType_",
    is_native: false,
    rows: &[
        plain(1, "1Monochrome", "i1 uint"),
        plain(2, "2Indexed", "i2 uint"),
        plain(4, "4Indexed", "i4 uint"),
        plain(8, "8Indexed", "i8 uint"),
        plain(33, "1IndexedGray_WhiteIsZero", "l1 inverted"),
        plain(34, "2IndexedGray_WhiteIsZero", "l2 inverted"),
        plain(36, "4IndexedGray_WhiteIsZero", "l4 inverted"),
        plain(40, "8IndexedGray_WhiteIsZero", "l8 inverted"),
        plain(16, "16BE555", "x1 r5 g5 b5 big-endian"),
        plain(os_type(b"L555"), "16LE555", "x1 r5 g5 b5"),
        plain(os_type(b"5551"), "16LE5551", "r5 g5 b5 a1"),
        plain(os_type(b"B565"), "16BE565", "r5 g6 b5 big-endian"),
        plain(os_type(b"L565"), "16LE565", "r5 g6 b5"),
        plain(24, "24RGB", "r8, g8, b8"),
        plain(os_type(b"24BG"), "24BGR", "b8, g8, r8"),
        plain(32, "32ARGB", "a8, r8, g8, b8"),
        plain(os_type(b"BGRA"), "32BGRA", "b8, g8, r8, a8"),
        plain(os_type(b"ABGR"), "32ABGR", "a8, b8, g8, r8"),
        plain(os_type(b"RGBA"), "32RGBA", "r8, g8, b8, a8"),
        plain(os_type(b"b64a"), "64ARGB", "a16, r16, g16, b16 big-endian"),
        plain(os_type(b"l64r"), "64RGBALE", "r16, g16, b16, a16"),
        plain(os_type(b"b48r"), "48RGB", "r16, g16, b16 big-endian"),
        plain(os_type(b"b32a"), "32AlphaGray", "a16, l16 big-endian"),
        plain(os_type(b"b16g"), "16Gray", "l16 big-endian"),
        plain(os_type(b"R10k"), "30RGB", "r10 g10 b10 x2 big-endian"),
        frame(os_type(b"r210"), "30RGB_r210", Yuv, "x2 v10 y10 u10 4:4:4 identity big-endian"),
        frame(os_type(b"2vuy"), "422YpCbCr8", Yuv, "u8, y8, v8, y8 4:2:2"),
        frame(os_type(b"v408"), "4444YpCbCrA8", Yuv, "u8, y8, v8, a8 4:4:4"),
        refused(os_type(b"r408"), "4444YpCbCrA8R", OtherRange),
        frame(os_type(b"y408"), "4444AYpCbCr8", Yuv, "a8, y8, u8, v8 4:4:4"),
        frame(os_type(b"y416"), "4444AYpCbCr16", Yuv, "a16, y16, u16, v16 4:4:4"),
        refused(os_type(b"r4fl"), "4444AYpCbCrFloat", FloatYuv),
        frame(os_type(b"v308"), "444YpCbCr8", Yuv, "v8, y8, u8 4:4:4"),
        frame(os_type(b"v216"), "422YpCbCr16", Yuv, "u16, y16, v16, y16 4:2:2"),
        frame(os_type(b"v210"), "422YpCbCr10", Packed, "u10, y10, v10, y10 4:2:2 3-in-32-align-128"),
        frame(os_type(b"v410"), "444YpCbCr10", Yuv, "v10 y10 u10 x2 4:4:4"),
        frame(os_type(b"y420"), "420YpCbCr8Planar", PlanarYuv, "y8 / u8 / v8 4:2:0"),
        frame(os_type(b"f420"), "420YpCbCr8PlanarFullRange", PlanarYuv, "y8 / u8 / v8 4:2:0 full"),
        frame(os_type(b"a2vy"), "422YpCbCr_4A_8BiPlanar", PlanarYuv, "u8, y8, v8, y8 / a8 4:2:2"),
        frame(os_type(b"420v"), "420YpCbCr8BiPlanarVideoRange", PlanarYuv, "y8 / u8, v8 4:2:0"),
        frame(os_type(b"420f"), "420YpCbCr8BiPlanarFullRange", PlanarYuv, "y8 / u8, v8 4:2:0 full"),
        frame(os_type(b"422v"), "422YpCbCr8BiPlanarVideoRange", PlanarYuv, "y8 / u8, v8 4:2:2"),
        frame(os_type(b"422f"), "422YpCbCr8BiPlanarFullRange", PlanarYuv, "y8 / u8, v8 4:2:2 full"),
        frame(os_type(b"444v"), "444YpCbCr8BiPlanarVideoRange", PlanarYuv, "y8 / u8, v8 4:4:4"),
        frame(os_type(b"444f"), "444YpCbCr8BiPlanarFullRange", PlanarYuv, "y8 / u8, v8 4:4:4 full"),
        frame(os_type(b"yuvs"), "422YpCbCr8_yuvs", Yuv, "y8, u8, y8, v8 4:2:2"),
        frame(os_type(b"yuvf"), "422YpCbCr8FullRange", Yuv, "y8, u8, y8, v8 4:2:2 full"),
        plain(os_type(b"L008"), "OneComponent8", "l8"),
        plain(os_type(b"2C08"), "TwoComponent8", "r8, g8"),
        refused(os_type(b"w30r"), "30RGBLEPackedWideGamut", OtherRange),
        plain(os_type(b"l10r"), "ARGB2101010LEPacked", "a2 r10 g10 b10"),
        refused(os_type(b"w40a"), "40ARGBLEWideGamut", OtherRange),
        refused(os_type(b"w40m"), "40ARGBLEWideGamutPremultiplied", OtherRange),
        plain(os_type(b"L010"), "OneComponent10", "l10 x6"),
        plain(os_type(b"L012"), "OneComponent12", "l12 x4"),
        plain(os_type(b"L016"), "OneComponent16", "l16"),
        plain(os_type(b"2C16"), "TwoComponent16", "r16, g16"),
        plain(os_type(b"L00h"), "OneComponent16Half", "l16 float"),
        plain(os_type(b"L00f"), "OneComponent32Float", "l32 float"),
        plain(os_type(b"2C0h"), "TwoComponent16Half", "r16, g16 float"),
        plain(os_type(b"2C0f"), "TwoComponent32Float", "r32, g32 float"),
        plain(os_type(b"RGhA"), "64RGBAHalf", "r16, g16, b16, a16 float"),
        plain(os_type(b"RGfA"), "128RGBAFloat", "r32, g32, b32, a32 float"),
        frame(os_type(b"grb4"), "14Bayer_GRBG", Bayer, "x2 l14 bayer-grbg"),
        frame(os_type(b"rgg4"), "14Bayer_RGGB", Bayer, "x2 l14 bayer-rggb"),
        frame(os_type(b"bgg4"), "14Bayer_BGGR", Bayer, "x2 l14 bayer-bggr"),
        frame(os_type(b"gbr4"), "14Bayer_GBRG", Bayer, "x2 l14 bayer-gbrg"),
        plain(os_type(b"hdis"), "DisparityFloat16", "l16 float"),
        plain(os_type(b"fdis"), "DisparityFloat32", "l32 float"),
        plain(os_type(b"hdep"), "DepthFloat16", "d16 float"),
        plain(os_type(b"fdep"), "DepthFloat32", "d32 float"),
        frame(os_type(b"x420"), "420YpCbCr10BiPlanarVideoRange", PlanarYuv, "y10 x6 / u10 x6, v10 x6 4:2:0"),
        frame(os_type(b"x422"), "422YpCbCr10BiPlanarVideoRange", PlanarYuv, "y10 x6 / u10 x6, v10 x6 4:2:2"),
        frame(os_type(b"x444"), "444YpCbCr10BiPlanarVideoRange", PlanarYuv, "y10 x6 / u10 x6, v10 x6 4:4:4"),
        frame(os_type(b"xf20"), "420YpCbCr10BiPlanarFullRange", PlanarYuv, "y10 x6 / u10 x6, v10 x6 4:2:0 full"),
        frame(os_type(b"xf22"), "422YpCbCr10BiPlanarFullRange", PlanarYuv, "y10 x6 / u10 x6, v10 x6 4:2:2 full"),
        frame(os_type(b"xf44"), "444YpCbCr10BiPlanarFullRange", PlanarYuv, "y10 x6 / u10 x6, v10 x6 4:4:4 full"),
        frame(os_type(b"v0a8"), "420YpCbCr8VideoRange_8A_TriPlanar", PlanarYuv, "y8 / u8, v8 / a8 4:2:0"),
        refused(os_type(b"bp16"), "16VersatileBayer", UnknownOrder),
        refused(os_type(b"btp2"), "96VersatileBayerPacked12", UnknownOrder),
        plain(os_type(b"bp64"), "64RGBA_DownscaledProResRAW", "r16, g16, b16, a16"),
        frame(os_type(b"sv22"), "422YpCbCr16BiPlanarVideoRange", PlanarYuv, "y16 / u16, v16 4:2:2"),
        frame(os_type(b"sv44"), "444YpCbCr16BiPlanarVideoRange", PlanarYuv, "y16 / u16, v16 4:4:4"),
        frame(os_type(b"s4as"), "444YpCbCr16VideoRange_16A_TriPlanar", PlanarYuv, "y16 / u16, v16 / a16 4:4:4"),
        refused(os_type(b"b3a8"), "30RGBLE_8A_BiPlanar", OtherRange),
        refused(os_type(b"&BGA"), "Lossless_32BGRA", Compressed),
        refused(os_type(b"&RhA"), "Lossless_64RGBAHalf", Compressed),
        refused(os_type(b"&8v0"), "Lossless_420YpCbCr8BiPlanarVideoRange", Compressed),
        refused(os_type(b"&8f0"), "Lossless_420YpCbCr8BiPlanarFullRange", Compressed),
        refused(os_type(b"&xv0"), "Lossless_420YpCbCr10PackedBiPlanarVideoRange", Compressed),
        refused(os_type(b"&xv2"), "Lossless_422YpCbCr10PackedBiPlanarVideoRange", Compressed),
        refused(os_type(b"&xf0"), "Lossless_420YpCbCr10PackedBiPlanarFullRange", Compressed),
        refused(os_type(b"&b38"), "Lossless_30RGBLE_8A_BiPlanar", Compressed),
        refused(os_type(b"&w3r"), "Lossless_30RGBLEPackedWideGamut", Compressed),
        refused(os_type(b"-BGA"), "Lossy_32BGRA", Compressed),
        refused(os_type(b"-8v0"), "Lossy_420YpCbCr8BiPlanarVideoRange", Compressed),
        refused(os_type(b"-8f0"), "Lossy_420YpCbCr8BiPlanarFullRange", Compressed),
        refused(os_type(b"-xv0"), "Lossy_420YpCbCr10PackedBiPlanarVideoRange", Compressed),
        refused(os_type(b"-xv2"), "Lossy_422YpCbCr10PackedBiPlanarVideoRange", Compressed),
    ],
};
