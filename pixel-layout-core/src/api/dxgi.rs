//! `DXGI_FORMAT`.

use super::FormatTable;
use super::row::{Refusal::*, frame, plain, reason, refused};
use crate::{Error, PixelLayout, error};

impl PixelLayout {
    /// The layout of a `DXGI_FORMAT` of normalised, sRGB, integer, float, depth or stencil fields,
    /// or of `P8`, a colour index. It is little-endian on every host. `R1_UNORM` is a bit stream.
    ///
    /// ```
    /// # use pixel_layout_core::*;
    /// let layout = PixelLayout::from_dxgi(85)?; // DXGI_FORMAT_B5G6R5_UNORM
    /// assert_eq!(layout.to_string(), "r5 g6 b5 unorm"); // DXGI names the low bits first
    /// assert_eq!(layout.to_dxgi(), Some(85));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Unsupported`](crate::ErrorKind::Unsupported), with the reason, for a format that is not one
    /// plane of such fields; [`InvalidEnum`](crate::ErrorKind::InvalidEnum) for an unknown number.
    #[doc(alias = "DXGI_FORMAT")]
    pub const fn from_dxgi(format: u32) -> Result<Self, Error> {
        match DXGI.layout(format) {
            Some(Ok(layout)) => Ok(layout),
            Some(Err(why)) => Err(error!(
                Unsupported, "DXGI_FORMAT_{name} has no pixel layout: {why}",
                name = format => (|format| DXGI.name(format)), why = why => reason,
            )),
            None => Err(error!(
                InvalidEnum,
                "{format} is no known DXGI_FORMAT",
                format = format
            )),
        }
    }

    /// The `DXGI_FORMAT` with the same bytes as this layout, if there is one.
    ///
    /// A layout [marked as sRGB](Self::is_srgb) gets an `_SRGB` format or none.
    #[must_use]
    pub const fn to_dxgi(&self) -> Option<u32> {
        DXGI.code(self)
    }
}

/// The formats of `dxgiformat.h`.
#[rustfmt::skip]
pub static DXGI: FormatTable = FormatTable {
    prefix: "DXGI_FORMAT_",
    is_native: false,
    rows: &[
        refused(0, "UNKNOWN", Undefined),
        refused(1, "R32G32B32A32_TYPELESS", Typeless),
        plain(2, "R32G32B32A32_FLOAT", "r32, g32, b32, a32 float"),
        plain(3, "R32G32B32A32_UINT", "r32, g32, b32, a32 uint"),
        plain(4, "R32G32B32A32_SINT", "r32, g32, b32, a32 sint"),
        refused(5, "R32G32B32_TYPELESS", Typeless),
        plain(6, "R32G32B32_FLOAT", "r32, g32, b32 float"),
        plain(7, "R32G32B32_UINT", "r32, g32, b32 uint"),
        plain(8, "R32G32B32_SINT", "r32, g32, b32 sint"),
        refused(9, "R16G16B16A16_TYPELESS", Typeless),
        plain(10, "R16G16B16A16_FLOAT", "r16, g16, b16, a16 float"),
        plain(11, "R16G16B16A16_UNORM", "r16, g16, b16, a16"),
        plain(12, "R16G16B16A16_UINT", "r16, g16, b16, a16 uint"),
        plain(13, "R16G16B16A16_SNORM", "r16, g16, b16, a16 snorm"),
        plain(14, "R16G16B16A16_SINT", "r16, g16, b16, a16 sint"),
        refused(15, "R32G32_TYPELESS", Typeless),
        plain(16, "R32G32_FLOAT", "r32, g32 float"),
        plain(17, "R32G32_UINT", "r32, g32 uint"),
        plain(18, "R32G32_SINT", "r32, g32 sint"),
        refused(19, "R32G8X24_TYPELESS", Typeless),
        plain(20, "D32_FLOAT_S8X24_UINT", "d32, x24 s8 float"),
        refused(21, "R32_FLOAT_X8X24_TYPELESS", Typeless),
        refused(22, "X32_TYPELESS_G8X24_UINT", Typeless),
        refused(23, "R10G10B10A2_TYPELESS", Typeless),
        plain(24, "R10G10B10A2_UNORM", "a2 b10 g10 r10"),
        plain(25, "R10G10B10A2_UINT", "a2 b10 g10 r10 uint"),
        plain(26, "R11G11B10_FLOAT", "b10 g11 r11 ufloat"),
        refused(27, "R8G8B8A8_TYPELESS", Typeless),
        plain(28, "R8G8B8A8_UNORM", "r8, g8, b8, a8"),
        plain(29, "R8G8B8A8_UNORM_SRGB", "r8, g8, b8, a8 sRGB"),
        plain(30, "R8G8B8A8_UINT", "r8, g8, b8, a8 uint"),
        plain(31, "R8G8B8A8_SNORM", "r8, g8, b8, a8 snorm"),
        plain(32, "R8G8B8A8_SINT", "r8, g8, b8, a8 sint"),
        refused(33, "R16G16_TYPELESS", Typeless),
        plain(34, "R16G16_FLOAT", "r16, g16 float"),
        plain(35, "R16G16_UNORM", "r16, g16"),
        plain(36, "R16G16_UINT", "r16, g16 uint"),
        plain(37, "R16G16_SNORM", "r16, g16 snorm"),
        plain(38, "R16G16_SINT", "r16, g16 sint"),
        refused(39, "R32_TYPELESS", Typeless),
        plain(40, "D32_FLOAT", "d32 float"),
        plain(41, "R32_FLOAT", "r32 float"),
        plain(42, "R32_UINT", "r32 uint"),
        plain(43, "R32_SINT", "r32 sint"),
        refused(44, "R24G8_TYPELESS", Typeless),
        plain(45, "D24_UNORM_S8_UINT", "s8 d24"),
        refused(46, "R24_UNORM_X8_TYPELESS", Typeless),
        refused(47, "X24_TYPELESS_G8_UINT", Typeless),
        refused(48, "R8G8_TYPELESS", Typeless),
        plain(49, "R8G8_UNORM", "r8, g8"),
        plain(50, "R8G8_UINT", "r8, g8 uint"),
        plain(51, "R8G8_SNORM", "r8, g8 snorm"),
        plain(52, "R8G8_SINT", "r8, g8 sint"),
        refused(53, "R16_TYPELESS", Typeless),
        plain(54, "R16_FLOAT", "r16 float"),
        plain(55, "D16_UNORM", "d16"),
        plain(56, "R16_UNORM", "r16"),
        plain(57, "R16_UINT", "r16 uint"),
        plain(58, "R16_SNORM", "r16 snorm"),
        plain(59, "R16_SINT", "r16 sint"),
        refused(60, "R8_TYPELESS", Typeless),
        plain(61, "R8_UNORM", "r8"),
        plain(62, "R8_UINT", "r8 uint"),
        plain(63, "R8_SNORM", "r8 snorm"),
        plain(64, "R8_SINT", "r8 sint"),
        plain(65, "A8_UNORM", "a8"),
        plain(66, "R1_UNORM", "r1"),
        plain(67, "R9G9B9E5_SHAREDEXP", "e5 b9 g9 r9 ufloat"),
        frame(68, "R8G8_B8G8_UNORM", Subsampled, "v8, y8, u8, y8 4:2:2 identity full"),
        frame(69, "G8R8_G8B8_UNORM", Subsampled, "y8, v8, y8, u8 4:2:2 identity full"),
        refused(70, "BC1_TYPELESS", Compressed),
        refused(71, "BC1_UNORM", Compressed),
        refused(72, "BC1_UNORM_SRGB", Compressed),
        refused(73, "BC2_TYPELESS", Compressed),
        refused(74, "BC2_UNORM", Compressed),
        refused(75, "BC2_UNORM_SRGB", Compressed),
        refused(76, "BC3_TYPELESS", Compressed),
        refused(77, "BC3_UNORM", Compressed),
        refused(78, "BC3_UNORM_SRGB", Compressed),
        refused(79, "BC4_TYPELESS", Compressed),
        refused(80, "BC4_UNORM", Compressed),
        refused(81, "BC4_SNORM", Compressed),
        refused(82, "BC5_TYPELESS", Compressed),
        refused(83, "BC5_UNORM", Compressed),
        refused(84, "BC5_SNORM", Compressed),
        plain(85, "B5G6R5_UNORM", "r5 g6 b5"),
        plain(86, "B5G5R5A1_UNORM", "a1 r5 g5 b5"),
        plain(87, "B8G8R8A8_UNORM", "b8, g8, r8, a8"),
        plain(88, "B8G8R8X8_UNORM", "b8, g8, r8, x8"),
        refused(89, "R10G10B10_XR_BIAS_A2_UNORM", FixedPoint),
        refused(90, "B8G8R8A8_TYPELESS", Typeless),
        plain(91, "B8G8R8A8_UNORM_SRGB", "b8, g8, r8, a8 sRGB"),
        refused(92, "B8G8R8X8_TYPELESS", Typeless),
        plain(93, "B8G8R8X8_UNORM_SRGB", "b8, g8, r8, x8 sRGB"),
        refused(94, "BC6H_TYPELESS", Compressed),
        refused(95, "BC6H_UF16", Compressed),
        refused(96, "BC6H_SF16", Compressed),
        refused(97, "BC7_TYPELESS", Compressed),
        refused(98, "BC7_UNORM", Compressed),
        refused(99, "BC7_UNORM_SRGB", Compressed),
        frame(100, "AYUV", Yuv, "v8, u8, y8, a8 4:4:4"),
        frame(101, "Y410", Yuv, "a2 v10 y10 u10 4:4:4"),
        frame(102, "Y416", Yuv, "u16, y16, v16, a16 4:4:4"),
        frame(103, "NV12", PlanarYuv, "y8 / u8, v8 4:2:0"),
        frame(104, "P010", PlanarYuv, "y10 x6 / u10 x6, v10 x6 4:2:0"),
        frame(105, "P016", PlanarYuv, "y16 / u16, v16 4:2:0"),
        refused(106, "420_OPAQUE", Opaque),
        frame(107, "YUY2", Yuv, "y8, u8, y8, v8 4:2:2"),
        frame(108, "Y210", Yuv, "y10 x6, u10 x6, y10 x6, v10 x6 4:2:2"),
        frame(109, "Y216", Yuv, "y16, u16, y16, v16 4:2:2"),
        frame(110, "NV11", PlanarYuv, "y8 / u8, v8 4:1:1"),
        refused(111, "AI44", IndexAndAlpha),
        refused(112, "IA44", IndexAndAlpha),
        plain(113, "P8", "i8 uint"),
        refused(114, "A8P8", IndexAndAlpha),
        plain(115, "B4G4R4A4_UNORM", "a4 r4 g4 b4"),
        frame(130, "P208", PlanarYuv, "y8 / u8, v8 4:2:2"),
        frame(131, "V208", PlanarYuv, "y8 / u8 / v8 4:4:0"),
        frame(132, "V408", PlanarYuv, "y8 / u8 / v8 4:4:4"),
        refused(189, "SAMPLER_FEEDBACK_MIN_MIP_OPAQUE", Opaque),
        refused(190, "SAMPLER_FEEDBACK_MIP_REGION_USED_OPAQUE", Opaque),
        plain(191, "A4B4G4R4_UNORM", "r4 g4 b4 a4"),
    ],
};
