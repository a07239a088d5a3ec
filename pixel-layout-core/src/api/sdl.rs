//! `SDL_PixelFormat`, whose numbers are the same in SDL 2 and 3.

use super::FormatTable;
use super::row::{Refusal::*, frame, named, plain, reason, refused};
use crate::{Error, PixelLayout, error};

impl PixelLayout {
    /// The layout of an `SDL_PixelFormat` of SDL 2 or 3, in the host's byte order.
    ///
    /// # Errors
    ///
    /// [`Unsupported`](crate::ErrorKind::Unsupported), with the reason, for a format that is not one
    /// plane of pixels; [`InvalidEnum`](crate::ErrorKind::InvalidEnum) for an unknown number.
    #[doc(alias = "SDL_PixelFormat")]
    pub const fn from_sdl(format: u32) -> Result<Self, Error> {
        match SDL.layout(format) {
            Some(Ok(layout)) => Ok(layout),
            Some(Err(why)) => Err(error!(
                Unsupported, "SDL_PIXELFORMAT_{name} has no pixel layout: {why}",
                name = format => (|format| SDL.name(format)), why = why => reason,
            )),
            None => Err(error!(
                InvalidEnum,
                "{format:#010X} is no known SDL_PixelFormat",
                format = format
            )),
        }
    }
}

/// The formats of `SDL_pixels.h` as of SDL 3.4.
#[rustfmt::skip]
pub static SDL: FormatTable = FormatTable {
    prefix: "SDL_PIXELFORMAT_",
    is_native: true,
    rows: &[
        refused(0, "UNKNOWN", Undefined),
        refused(0x1110_0100, "INDEX1LSB", LsbFirst),
        plain(0x1120_0100, "INDEX1MSB", "i1 uint"),
        refused(0x1C10_0200, "INDEX2LSB", LsbFirst),
        plain(0x1C20_0200, "INDEX2MSB", "i2 uint"),
        refused(0x1210_0400, "INDEX4LSB", LsbFirst),
        plain(0x1220_0400, "INDEX4MSB", "i4 uint"),
        plain(0x1300_0801, "INDEX8", "i8 uint"),
        plain(0x1411_0801, "RGB332", "r3 g3 b2"),
        plain(0x1512_0C02, "XRGB4444", "x4 r4 g4 b4"),
        plain(0x1552_0C02, "XBGR4444", "x4 b4 g4 r4"),
        plain(0x1513_0F02, "XRGB1555", "x1 r5 g5 b5"),
        plain(0x1553_0F02, "XBGR1555", "x1 b5 g5 r5"),
        plain(0x1532_1002, "ARGB4444", "a4 r4 g4 b4"),
        plain(0x1542_1002, "RGBA4444", "r4 g4 b4 a4"),
        plain(0x1572_1002, "ABGR4444", "a4 b4 g4 r4"),
        plain(0x1582_1002, "BGRA4444", "b4 g4 r4 a4"),
        plain(0x1533_1002, "ARGB1555", "a1 r5 g5 b5"),
        plain(0x1544_1002, "RGBA5551", "r5 g5 b5 a1"),
        plain(0x1573_1002, "ABGR1555", "a1 b5 g5 r5"),
        plain(0x1584_1002, "BGRA5551", "b5 g5 r5 a1"),
        plain(0x1515_1002, "RGB565", "r5 g6 b5"),
        plain(0x1555_1002, "BGR565", "b5 g6 r5"),
        plain(0x1710_1803, "RGB24", "r8, g8, b8"),
        plain(0x1740_1803, "BGR24", "b8, g8, r8"),
        plain(0x1616_1804, "XRGB8888", "x8 r8 g8 b8"),
        plain(0x1626_1804, "RGBX8888", "r8 g8 b8 x8"),
        plain(0x1656_1804, "XBGR8888", "x8 b8 g8 r8"),
        plain(0x1666_1804, "BGRX8888", "b8 g8 r8 x8"),
        plain(0x1636_2004, "ARGB8888", "a8 r8 g8 b8"),
        plain(0x1646_2004, "RGBA8888", "r8 g8 b8 a8"),
        plain(0x1676_2004, "ABGR8888", "a8 b8 g8 r8"),
        plain(0x1686_2004, "BGRA8888", "b8 g8 r8 a8"),
        plain(0x1617_2004, "XRGB2101010", "x2 r10 g10 b10"),
        plain(0x1657_2004, "XBGR2101010", "x2 b10 g10 r10"),
        plain(0x1637_2004, "ARGB2101010", "a2 r10 g10 b10"),
        plain(0x1677_2004, "ABGR2101010", "a2 b10 g10 r10"),
        plain(0x1810_3006, "RGB48", "r16, g16, b16"),
        plain(0x1840_3006, "BGR48", "b16, g16, r16"),
        plain(0x1820_4008, "RGBA64", "r16, g16, b16, a16"),
        plain(0x1830_4008, "ARGB64", "a16, r16, g16, b16"),
        plain(0x1850_4008, "BGRA64", "b16, g16, r16, a16"),
        plain(0x1860_4008, "ABGR64", "a16, b16, g16, r16"),
        plain(0x1A10_3006, "RGB48_FLOAT", "r16, g16, b16 float"),
        plain(0x1A40_3006, "BGR48_FLOAT", "b16, g16, r16 float"),
        plain(0x1A20_4008, "RGBA64_FLOAT", "r16, g16, b16, a16 float"),
        plain(0x1A30_4008, "ARGB64_FLOAT", "a16, r16, g16, b16 float"),
        plain(0x1A50_4008, "BGRA64_FLOAT", "b16, g16, r16, a16 float"),
        plain(0x1A60_4008, "ABGR64_FLOAT", "a16, b16, g16, r16 float"),
        plain(0x1B10_600C, "RGB96_FLOAT", "r32, g32, b32 float"),
        plain(0x1B40_600C, "BGR96_FLOAT", "b32, g32, r32 float"),
        plain(0x1B20_8010, "RGBA128_FLOAT", "r32, g32, b32, a32 float"),
        plain(0x1B30_8010, "ARGB128_FLOAT", "a32, r32, g32, b32 float"),
        plain(0x1B50_8010, "BGRA128_FLOAT", "b32, g32, r32, a32 float"),
        plain(0x1B60_8010, "ABGR128_FLOAT", "a32, b32, g32, r32 float"),
        frame(0x3231_5659, "YV12", PlanarYuv, "y8 / v8 / u8 4:2:0"),
        frame(0x5655_5949, "IYUV", PlanarYuv, "y8 / u8 / v8 4:2:0"),
        frame(0x3259_5559, "YUY2", Yuv, "y8, u8, y8, v8 4:2:2"),
        frame(0x5956_5955, "UYVY", Yuv, "u8, y8, v8, y8 4:2:2"),
        frame(0x5559_5659, "YVYU", Yuv, "y8, v8, y8, u8 4:2:2"),
        frame(0x3231_564E, "NV12", PlanarYuv, "y8 / u8, v8 4:2:0"),
        frame(0x3132_564E, "NV21", PlanarYuv, "y8 / v8, u8 4:2:0"),
        frame(0x3031_3050, "P010", PlanarYuv, "y10 x6 / u10 x6, v10 x6 4:2:0"),
        refused(0x2053_454F, "EXTERNAL_OES", Opaque),
        refused(0x4750_4A4D, "MJPG", Compressed),
        // Names for bytes in the order of memory, whose numbers depend on the host.
        named("RGBA32", "r8, g8, b8, a8"),
        named("ARGB32", "a8, r8, g8, b8"),
        named("BGRA32", "b8, g8, r8, a8"),
        named("ABGR32", "a8, b8, g8, r8"),
        named("RGBX32", "r8, g8, b8, x8"),
        named("XRGB32", "x8, r8, g8, b8"),
        named("BGRX32", "b8, g8, r8, x8"),
        named("XBGR32", "x8, b8, g8, r8"),
        // The older names of SDL 2.
        named("RGB444", "x4 r4 g4 b4"),
        named("BGR444", "x4 b4 g4 r4"),
        named("RGB555", "x1 r5 g5 b5"),
        named("BGR555", "x1 b5 g5 r5"),
        named("RGB888", "x8 r8 g8 b8"),
        named("BGR888", "x8 b8 g8 r8"),
    ],
};
