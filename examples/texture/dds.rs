//! DDS: a `DXGI_FORMAT`, or in older files bit masks, and rows that touch.

use crate::Result;
use crate::level::{self, Format, Level, shrink};
use ddsfile::{Dds, DxgiFormat, FourCC, PixelFormatFlags};
use pixel_layout::PixelLayout;
use pixel_layout::frame::FrameLayout;

pub fn read(file: &[u8], level: u32) -> Result<Level<'_>> {
    let dds = Dds::read(file)?;
    let format = format(&dds)?;
    level::check(level, dds.get_num_mipmap_levels())?;
    let sizes =
        |level| [dds.get_width(), dds.get_height(), dds.get_depth()].map(|n| shrink(n, level));
    let mut bytes = &file[file.len() - dds.data.len()..];
    for [width, height, depth] in (0..level).map(sizes) {
        let len = format.len((width, height))?.saturating_mul(depth as usize);
        bytes = bytes.get(len..).unwrap_or_default();
    }
    let [width, height, _] = sizes(level);
    Ok(Level {
        bytes,
        format,
        size: (width, height),
    })
}

fn format(dds: &Dds) -> Result<Format> {
    let code = dds.header.spf.fourcc.as_ref().map(|code| code.0);
    if let Some(format) = dds.get_dxgi_format().or(code.and_then(direct3d_9_format)) {
        return Ok(match PixelLayout::from_dxgi(format as u32) {
            Ok(layout) => Format::tight(layout),
            Err(_) => Format::Yuv(FrameLayout::from_dxgi(format as u32)?),
        });
    }
    match code.map(u32::to_le_bytes).as_ref() {
        None => Ok(Format::tight(masked(&dds.header.spf)?)),
        Some(b"YUY2") => Ok(Format::Yuv(FrameLayout::YUYV)),
        Some(b"UYVY") => Ok(Format::Yuv(FrameLayout::UYVY)),
        Some(name) => Err(format!(
            "its format `{}` is compressed or unknown",
            name.escape_ascii()
        )
        .into()),
    }
}

fn masked(pixel: &ddsfile::PixelFormat) -> Result<PixelLayout> {
    let masks = [
        pixel.r_bit_mask,
        pixel.g_bit_mask,
        pixel.b_bit_mask,
        pixel.a_bit_mask,
    ];
    let masks = masks.map(Option::unwrap_or_default);
    // A file of alpha alone states no count of bits that the reader keeps; it has 8.
    let bits = pixel.rgb_bit_count.unwrap_or(8);
    if pixel.flags.contains(PixelFormatFlags::LUMINANCE) {
        // The reader drops the grey mask. In L8, L16, A4L4 and A8L8 it is what alpha leaves.
        let grey = !u32::MAX.unbounded_shl(bits) & !masks[3];
        return Ok(PixelLayout::from_luminance_masks(bits, [grey, masks[3]])?);
    }
    Ok(PixelLayout::from_masks(bits, masks)?)
}

/// The formats that masks cannot describe, which older files give by number.
fn direct3d_9_format(code: u32) -> Option<DxgiFormat> {
    Some(match code {
        FourCC::A16B16G16R16 => DxgiFormat::R16G16B16A16_UNorm,
        FourCC::Q16W16V16U16 => DxgiFormat::R16G16B16A16_SNorm,
        FourCC::R16F => DxgiFormat::R16_Float,
        FourCC::G16R16F => DxgiFormat::R16G16_Float,
        FourCC::A16B16G16R16F => DxgiFormat::R16G16B16A16_Float,
        FourCC::R32F => DxgiFormat::R32_Float,
        FourCC::G32R32F => DxgiFormat::R32G32_Float,
        FourCC::A32B32G32R32F => DxgiFormat::R32G32B32A32_Float,
        _ => return None,
    })
}
