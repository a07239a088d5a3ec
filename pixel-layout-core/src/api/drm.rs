//! The four-character codes of Linux's DRM, which Wayland, GBM and dma-buf use too.

use super::FormatTable;
use super::fourcc::{Letters, fourcc};
use super::row::{Refusal::*, frame, plain, reason, refused};
use crate::layout::reverse_bytes;
use crate::{Error, PixelLayout, error};

/// `DRM_FORMAT_BIG_ENDIAN`. DRM defines a pixel as one number, so the flag reverses all its bytes.
const BIG_ENDIAN: u32 = 1 << 31;

impl PixelLayout {
    /// The layout of a DRM format of normalised or float fields, or of a colour index.
    ///
    /// It is little-endian on every host, unless the code has the flag `DRM_FORMAT_BIG_ENDIAN`,
    /// which reverses the bytes of the whole pixel. Pixels of 1, 2 or 4 bits are bit streams.
    ///
    /// Wayland's `wl_shm` has the same codes, except that it writes 0 for `AR24` and 1 for `XR24`.
    ///
    /// ```
    /// # use pixel_layout_core::*;
    /// let xrgb8888 = u32::from_le_bytes(*b"XR24");
    /// let layout = PixelLayout::from_drm_fourcc(xrgb8888)?;
    /// assert_eq!(layout.to_string(), "x8 r8 g8 b8 unorm");
    /// assert_eq!(layout.to_drm_fourcc(), Some(xrgb8888));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Unsupported`](crate::ErrorKind::Unsupported), with the reason, for a format that is not one
    /// plane of such fields; [`InvalidEnum`](crate::ErrorKind::InvalidEnum) for an unknown number.
    #[doc(alias = "fourcc")]
    pub const fn from_drm_fourcc(fourcc: u32) -> Result<Self, Error> {
        let code = fourcc & !BIG_ENDIAN;
        match DRM.layout(code) {
            Some(Ok(layout)) if code == fourcc => Ok(layout),
            Some(Ok(layout)) => Ok(reverse_bytes(layout)),
            Some(Err(why)) => Err(error!(
                Unsupported, "DRM_FORMAT_{name} has no pixel layout: {why}",
                name = code => (|code| DRM.name(code)), why = why => reason,
            )),
            None => Err(error!(
                InvalidEnum, "{fourcc:#010X} (`{letters}`) is no known DRM format",
                fourcc = fourcc, letters = code => Letters,
            )),
        }
    }

    /// The DRM format with the same bytes as this layout, if there is one.
    ///
    /// Few drivers take `DRM_FORMAT_BIG_ENDIAN`, so the flag is set only where no code without it
    /// fits. The sRGB mark plays no part, as DRM keeps it elsewhere.
    #[must_use]
    pub const fn to_drm_fourcc(&self) -> Option<u32> {
        let wanted = self.with_srgb(false);
        if let Some(code) = DRM.code(&wanted) {
            Some(code)
        } else if let Some(code) = DRM.code(&reverse_bytes(wanted)) {
            Some(code | BIG_ENDIAN)
        } else {
            None
        }
    }
}

/// The formats of `drm_fourcc.h` as of Linux 7.2. Pixels of floats, or of over 32 bits, have a word
/// per channel. DRM names a packed pixel of YUV from its last byte to its first.
#[rustfmt::skip]
pub static DRM: FormatTable = FormatTable {
    prefix: "DRM_FORMAT_",
    is_native: false,
    rows: &[
        refused(0, "INVALID", Undefined),
        plain(fourcc(b"C1  "), "C1", "i1 uint"),
        plain(fourcc(b"C2  "), "C2", "i2 uint"),
        plain(fourcc(b"C4  "), "C4", "i4 uint"),
        plain(fourcc(b"C8  "), "C8", "i8 uint"),
        plain(fourcc(b"D1  "), "D1", "l1 inverted"),
        plain(fourcc(b"D2  "), "D2", "l2 inverted"),
        plain(fourcc(b"D4  "), "D4", "l4 inverted"),
        plain(fourcc(b"D8  "), "D8", "l8 inverted"),
        plain(fourcc(b"R1  "), "R1", "r1"),
        plain(fourcc(b"R2  "), "R2", "r2"),
        plain(fourcc(b"R4  "), "R4", "r4"),
        plain(fourcc(b"R8  "), "R8", "r8"),
        plain(fourcc(b"R10 "), "R10", "x6 r10"),
        plain(fourcc(b"R12 "), "R12", "x4 r12"),
        plain(fourcc(b"R16 "), "R16", "r16"),
        plain(fourcc(b"RG88"), "RG88", "r8 g8"),
        plain(fourcc(b"GR88"), "GR88", "g8 r8"),
        plain(fourcc(b"RG32"), "RG1616", "r16 g16"),
        plain(fourcc(b"GR32"), "GR1616", "g16 r16"),
        plain(fourcc(b"RGB8"), "RGB332", "r3 g3 b2"),
        plain(fourcc(b"BGR8"), "BGR233", "b2 g3 r3"),
        plain(fourcc(b"XR12"), "XRGB4444", "x4 r4 g4 b4"),
        plain(fourcc(b"XB12"), "XBGR4444", "x4 b4 g4 r4"),
        plain(fourcc(b"RX12"), "RGBX4444", "r4 g4 b4 x4"),
        plain(fourcc(b"BX12"), "BGRX4444", "b4 g4 r4 x4"),
        plain(fourcc(b"AR12"), "ARGB4444", "a4 r4 g4 b4"),
        plain(fourcc(b"AB12"), "ABGR4444", "a4 b4 g4 r4"),
        plain(fourcc(b"RA12"), "RGBA4444", "r4 g4 b4 a4"),
        plain(fourcc(b"BA12"), "BGRA4444", "b4 g4 r4 a4"),
        plain(fourcc(b"XR15"), "XRGB1555", "x1 r5 g5 b5"),
        plain(fourcc(b"XB15"), "XBGR1555", "x1 b5 g5 r5"),
        plain(fourcc(b"RX15"), "RGBX5551", "r5 g5 b5 x1"),
        plain(fourcc(b"BX15"), "BGRX5551", "b5 g5 r5 x1"),
        plain(fourcc(b"AR15"), "ARGB1555", "a1 r5 g5 b5"),
        plain(fourcc(b"AB15"), "ABGR1555", "a1 b5 g5 r5"),
        plain(fourcc(b"RA15"), "RGBA5551", "r5 g5 b5 a1"),
        plain(fourcc(b"BA15"), "BGRA5551", "b5 g5 r5 a1"),
        plain(fourcc(b"RG16"), "RGB565", "r5 g6 b5"),
        plain(fourcc(b"BG16"), "BGR565", "b5 g6 r5"),
        plain(fourcc(b"RG24"), "RGB888", "r8 g8 b8"),
        plain(fourcc(b"BG24"), "BGR888", "b8 g8 r8"),
        plain(fourcc(b"XR24"), "XRGB8888", "x8 r8 g8 b8"),
        plain(fourcc(b"XB24"), "XBGR8888", "x8 b8 g8 r8"),
        plain(fourcc(b"RX24"), "RGBX8888", "r8 g8 b8 x8"),
        plain(fourcc(b"BX24"), "BGRX8888", "b8 g8 r8 x8"),
        plain(fourcc(b"AR24"), "ARGB8888", "a8 r8 g8 b8"),
        plain(fourcc(b"AB24"), "ABGR8888", "a8 b8 g8 r8"),
        plain(fourcc(b"RA24"), "RGBA8888", "r8 g8 b8 a8"),
        plain(fourcc(b"BA24"), "BGRA8888", "b8 g8 r8 a8"),
        plain(fourcc(b"XR30"), "XRGB2101010", "x2 r10 g10 b10"),
        plain(fourcc(b"XB30"), "XBGR2101010", "x2 b10 g10 r10"),
        plain(fourcc(b"RX30"), "RGBX1010102", "r10 g10 b10 x2"),
        plain(fourcc(b"BX30"), "BGRX1010102", "b10 g10 r10 x2"),
        plain(fourcc(b"AR30"), "ARGB2101010", "a2 r10 g10 b10"),
        plain(fourcc(b"AB30"), "ABGR2101010", "a2 b10 g10 r10"),
        plain(fourcc(b"RA30"), "RGBA1010102", "r10 g10 b10 a2"),
        plain(fourcc(b"BA30"), "BGRA1010102", "b10 g10 r10 a2"),
        plain(fourcc(b"RG48"), "RGB161616", "b16, g16, r16"),
        plain(fourcc(b"BG48"), "BGR161616", "r16, g16, b16"),
        plain(fourcc(b"XR48"), "XRGB16161616", "b16, g16, r16, x16"),
        plain(fourcc(b"XB48"), "XBGR16161616", "r16, g16, b16, x16"),
        plain(fourcc(b"AR48"), "ARGB16161616", "b16, g16, r16, a16"),
        plain(fourcc(b"AB48"), "ABGR16161616", "r16, g16, b16, a16"),
        plain(fourcc(b"XR4H"), "XRGB16161616F", "b16, g16, r16, x16 float"),
        plain(fourcc(b"XB4H"), "XBGR16161616F", "r16, g16, b16, x16 float"),
        plain(fourcc(b"AR4H"), "ARGB16161616F", "b16, g16, r16, a16 float"),
        plain(fourcc(b"AB4H"), "ABGR16161616F", "r16, g16, b16, a16 float"),
        plain(fourcc(b"R  H"), "R16F", "r16 float"),
        plain(fourcc(b"GR H"), "GR1616F", "r16, g16 float"),
        plain(fourcc(b"BGRH"), "BGR161616F", "r16, g16, b16 float"),
        plain(fourcc(b"R  F"), "R32F", "r32 float"),
        plain(fourcc(b"GR F"), "GR3232F", "r32, g32 float"),
        plain(fourcc(b"BGRF"), "BGR323232F", "r32, g32, b32 float"),
        plain(fourcc(b"AB8F"), "ABGR32323232F", "r32, g32, b32, a32 float"),
        plain(fourcc(b"AB10"), "AXBXGXRX106106106106", "r10 x6, g10 x6, b10 x6, a10 x6"),
        frame(fourcc(b"YUYV"), "YUYV", Yuv, "y8, u8, y8, v8 4:2:2"),
        frame(fourcc(b"YVYU"), "YVYU", Yuv, "y8, v8, y8, u8 4:2:2"),
        frame(fourcc(b"UYVY"), "UYVY", Yuv, "u8, y8, v8, y8 4:2:2"),
        frame(fourcc(b"VYUY"), "VYUY", Yuv, "v8, y8, u8, y8 4:2:2"),
        frame(fourcc(b"AYUV"), "AYUV", Yuv, "v8, u8, y8, a8 4:4:4"),
        frame(fourcc(b"AVUY"), "AVUY8888", Yuv, "y8, u8, v8, a8 4:4:4"),
        frame(fourcc(b"XYUV"), "XYUV8888", Yuv, "v8, u8, y8, x8 4:4:4"),
        frame(fourcc(b"XVUY"), "XVUY8888", Yuv, "y8, u8, v8, x8 4:4:4"),
        frame(fourcc(b"VU24"), "VUY888", Yuv, "y8, u8, v8 4:4:4"),
        refused(fourcc(b"VU30"), "VUY101010", Opaque),
        frame(fourcc(b"XY30"), "XVUY2101010", Yuv, "x2 v10 u10 y10 4:4:4"),
        frame(fourcc(b"Y210"), "Y210", Yuv, "y10 x6, u10 x6, y10 x6, v10 x6 4:2:2"),
        frame(fourcc(b"Y212"), "Y212", Yuv, "y12 x4, u12 x4, y12 x4, v12 x4 4:2:2"),
        frame(fourcc(b"Y216"), "Y216", Yuv, "y16, u16, y16, v16 4:2:2"),
        frame(fourcc(b"Y410"), "Y410", Yuv, "a2 v10 y10 u10 4:4:4"),
        frame(fourcc(b"Y412"), "Y412", Yuv, "u12 x4, y12 x4, v12 x4, a12 x4 4:4:4"),
        frame(fourcc(b"Y416"), "Y416", Yuv, "u16, y16, v16, a16 4:4:4"),
        frame(fourcc(b"XV30"), "XVYU2101010", Yuv, "x2 v10 y10 u10 4:4:4"),
        frame(fourcc(b"XV36"), "XVYU12_16161616", Yuv, "u12 x4, y12 x4, v12 x4, x16 4:4:4"),
        frame(fourcc(b"XV48"), "XVYU16161616", Yuv, "u16, y16, v16, x16 4:4:4"),
        refused(fourcc(b"Y0L0"), "Y0L0", Tiled),
        refused(fourcc(b"X0L0"), "X0L0", Tiled),
        refused(fourcc(b"Y0L2"), "Y0L2", Tiled),
        refused(fourcc(b"X0L2"), "X0L2", Tiled),
        refused(fourcc(b"YU08"), "YUV420_8BIT", Opaque),
        refused(fourcc(b"YU10"), "YUV420_10BIT", Opaque),
        frame(fourcc(b"XRA8"), "XRGB8888_A8", Planar, "x8 r8 g8 b8 / a8"),
        frame(fourcc(b"XBA8"), "XBGR8888_A8", Planar, "x8 b8 g8 r8 / a8"),
        frame(fourcc(b"RXA8"), "RGBX8888_A8", Planar, "r8 g8 b8 x8 / a8"),
        frame(fourcc(b"BXA8"), "BGRX8888_A8", Planar, "b8 g8 r8 x8 / a8"),
        frame(fourcc(b"R8A8"), "RGB888_A8", Planar, "r8 g8 b8 / a8"),
        frame(fourcc(b"B8A8"), "BGR888_A8", Planar, "b8 g8 r8 / a8"),
        frame(fourcc(b"R5A8"), "RGB565_A8", Planar, "r5 g6 b5 / a8"),
        frame(fourcc(b"B5A8"), "BGR565_A8", Planar, "b5 g6 r5 / a8"),
        frame(fourcc(b"NV12"), "NV12", PlanarYuv, "y8 / u8, v8 4:2:0"),
        frame(fourcc(b"NV21"), "NV21", PlanarYuv, "y8 / v8, u8 4:2:0"),
        frame(fourcc(b"NV16"), "NV16", PlanarYuv, "y8 / u8, v8 4:2:2"),
        frame(fourcc(b"NV61"), "NV61", PlanarYuv, "y8 / v8, u8 4:2:2"),
        frame(fourcc(b"NV24"), "NV24", PlanarYuv, "y8 / u8, v8 4:4:4"),
        frame(fourcc(b"NV42"), "NV42", PlanarYuv, "y8 / v8, u8 4:4:4"),
        frame(fourcc(b"NV15"), "NV15", Packed, "y10 / u10, v10 4:2:0 lsb-packed"),
        frame(fourcc(b"NV20"), "NV20", Packed, "y10 / u10, v10 4:2:2 lsb-packed"),
        frame(fourcc(b"NV30"), "NV30", Packed, "y10 / u10, v10 4:4:4 lsb-packed"),
        frame(fourcc(b"P210"), "P210", PlanarYuv, "y10 x6 / u10 x6, v10 x6 4:2:2"),
        frame(fourcc(b"P010"), "P010", PlanarYuv, "y10 x6 / u10 x6, v10 x6 4:2:0"),
        frame(fourcc(b"P012"), "P012", PlanarYuv, "y12 x4 / u12 x4, v12 x4 4:2:0"),
        frame(fourcc(b"P016"), "P016", PlanarYuv, "y16 / u16, v16 4:2:0"),
        frame(fourcc(b"P030"), "P030", Packed, "y10 / u10, v10 4:2:0 3-in-32"),
        frame(fourcc(b"P230"), "P230", Packed, "y10 / u10, v10 4:2:2 3-in-32"),
        frame(fourcc(b"Q410"), "Q410", PlanarYuv, "y10 x6 / u10 x6 / v10 x6 4:4:4"),
        frame(fourcc(b"Q401"), "Q401", PlanarYuv, "y10 x6 / v10 x6 / u10 x6 4:4:4"),
        frame(fourcc(b"T430"), "T430", Packed, "y10 / u10 / v10 4:4:4 3-in-32"),
        frame(fourcc(b"S010"), "S010", PlanarYuv, "x6 y10 / x6 u10 / x6 v10 4:2:0"),
        frame(fourcc(b"S210"), "S210", PlanarYuv, "x6 y10 / x6 u10 / x6 v10 4:2:2"),
        frame(fourcc(b"S410"), "S410", PlanarYuv, "x6 y10 / x6 u10 / x6 v10 4:4:4"),
        frame(fourcc(b"S012"), "S012", PlanarYuv, "x4 y12 / x4 u12 / x4 v12 4:2:0"),
        frame(fourcc(b"S212"), "S212", PlanarYuv, "x4 y12 / x4 u12 / x4 v12 4:2:2"),
        frame(fourcc(b"S412"), "S412", PlanarYuv, "x4 y12 / x4 u12 / x4 v12 4:4:4"),
        frame(fourcc(b"S016"), "S016", PlanarYuv, "y16 / u16 / v16 4:2:0"),
        frame(fourcc(b"S216"), "S216", PlanarYuv, "y16 / u16 / v16 4:2:2"),
        frame(fourcc(b"S416"), "S416", PlanarYuv, "y16 / u16 / v16 4:4:4"),
        frame(fourcc(b"YUV9"), "YUV410", PlanarYuv, "y8 / u8 / v8 4:1:0"),
        frame(fourcc(b"YVU9"), "YVU410", PlanarYuv, "y8 / v8 / u8 4:1:0"),
        frame(fourcc(b"YU11"), "YUV411", PlanarYuv, "y8 / u8 / v8 4:1:1"),
        frame(fourcc(b"YV11"), "YVU411", PlanarYuv, "y8 / v8 / u8 4:1:1"),
        frame(fourcc(b"YU12"), "YUV420", PlanarYuv, "y8 / u8 / v8 4:2:0"),
        frame(fourcc(b"YV12"), "YVU420", PlanarYuv, "y8 / v8 / u8 4:2:0"),
        frame(fourcc(b"YU16"), "YUV422", PlanarYuv, "y8 / u8 / v8 4:2:2"),
        frame(fourcc(b"YV16"), "YVU422", PlanarYuv, "y8 / v8 / u8 4:2:2"),
        frame(fourcc(b"YU24"), "YUV444", PlanarYuv, "y8 / u8 / v8 4:4:4"),
        frame(fourcc(b"YV24"), "YVU444", PlanarYuv, "y8 / v8 / u8 4:4:4"),
        frame(fourcc(b"GREY"), "Y8", Yuv, "y8 4:0:0"),
        frame(fourcc(b"YPA4"), "XYYY2101010", Packed, "y10 4:0:0 3-in-32"),
    ],
};

/// Wayland's `wl_shm` has DRM's names under a prefix of its own.
pub static WL_SHM: FormatTable = FormatTable {
    prefix: "WL_SHM_FORMAT_",
    is_native: false,
    rows: DRM.rows,
};
