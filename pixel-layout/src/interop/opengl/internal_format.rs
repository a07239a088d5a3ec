//! OpenGL's sized internal formats.

use crate::{Channel, Class, Encoding, PixelLayout};

/// Each format's value and its bits of red, green, blue and alpha. A layout takes the first that
/// holds it.
type Table = &'static [(u32, [u32; 4])];

const UNORM: Table = &[
    (0x8229, [8, 0, 0, 0]),     // R8
    (0x2A10, [3, 3, 2, 0]),     // R3_G3_B2
    (0x822B, [8, 8, 0, 0]),     // RG8
    (0x804F, [4, 4, 4, 0]),     // RGB4
    (0x8050, [5, 5, 5, 0]),     // RGB5
    (0x8D62, [5, 6, 5, 0]),     // RGB565
    (0x8056, [4, 4, 4, 4]),     // RGBA4
    (0x8057, [5, 5, 5, 1]),     // RGB5_A1
    (0x8051, [8, 8, 8, 0]),     // RGB8
    (0x8058, [8, 8, 8, 8]),     // RGBA8
    (0x822A, [16, 0, 0, 0]),    // R16
    (0x822C, [16, 16, 0, 0]),   // RG16
    (0x8052, [10, 10, 10, 0]),  // RGB10
    (0x8059, [10, 10, 10, 2]),  // RGB10_A2
    (0x8054, [16, 16, 16, 0]),  // RGB16
    (0x805B, [16, 16, 16, 16]), // RGBA16
];

const SRGB: Table = &[
    (0x8C41, [8, 8, 8, 0]), // SRGB8
    (0x8C43, [8, 8, 8, 8]), // SRGB8_ALPHA8
];

const SNORM: Table = &[
    (0x8F94, [8, 0, 0, 0]),     // R8_SNORM
    (0x8F95, [8, 8, 0, 0]),     // RG8_SNORM
    (0x8F96, [8, 8, 8, 0]),     // RGB8_SNORM
    (0x8F97, [8, 8, 8, 8]),     // RGBA8_SNORM
    (0x8F98, [16, 0, 0, 0]),    // R16_SNORM
    (0x8F99, [16, 16, 0, 0]),   // RG16_SNORM
    (0x8F9A, [16, 16, 16, 0]),  // RGB16_SNORM
    (0x8F9B, [16, 16, 16, 16]), // RGBA16_SNORM
];

const FLOAT: Table = &[
    (0x822D, [16, 0, 0, 0]),    // R16F
    (0x822F, [16, 16, 0, 0]),   // RG16F
    (0x881B, [16, 16, 16, 0]),  // RGB16F
    (0x881A, [16, 16, 16, 16]), // RGBA16F
    (0x822E, [32, 0, 0, 0]),    // R32F
    (0x8230, [32, 32, 0, 0]),   // RG32F
    (0x8815, [32, 32, 32, 0]),  // RGB32F
    (0x8814, [32, 32, 32, 32]), // RGBA32F
];

const UINT: Table = &[
    (0x8232, [8, 0, 0, 0]),     // R8UI
    (0x8238, [8, 8, 0, 0]),     // RG8UI
    (0x8D7D, [8, 8, 8, 0]),     // RGB8UI
    (0x8D7C, [8, 8, 8, 8]),     // RGBA8UI
    (0x8234, [16, 0, 0, 0]),    // R16UI
    (0x823A, [16, 16, 0, 0]),   // RG16UI
    (0x8D77, [16, 16, 16, 0]),  // RGB16UI
    (0x906F, [10, 10, 10, 2]),  // RGB10_A2UI
    (0x8D76, [16, 16, 16, 16]), // RGBA16UI
    (0x8236, [32, 0, 0, 0]),    // R32UI
    (0x823C, [32, 32, 0, 0]),   // RG32UI
    (0x8D71, [32, 32, 32, 0]),  // RGB32UI
    (0x8D70, [32, 32, 32, 32]), // RGBA32UI
];

const SINT: Table = &[
    (0x8231, [8, 0, 0, 0]),     // R8I
    (0x8237, [8, 8, 0, 0]),     // RG8I
    (0x8D8F, [8, 8, 8, 0]),     // RGB8I
    (0x8D8E, [8, 8, 8, 8]),     // RGBA8I
    (0x8233, [16, 0, 0, 0]),    // R16I
    (0x8239, [16, 16, 0, 0]),   // RG16I
    (0x8D89, [16, 16, 16, 0]),  // RGB16I
    (0x8D88, [16, 16, 16, 16]), // RGBA16I
    (0x8235, [32, 0, 0, 0]),    // R32I
    (0x823B, [32, 32, 0, 0]),   // RG32I
    (0x8D83, [32, 32, 32, 0]),  // RGB32I
    (0x8D82, [32, 32, 32, 32]), // RGBA32I
];

/// For layouts of luminance and alpha only.
const GREY: Table = &[
    (0x803C, [0, 0, 0, 8]),     // ALPHA8
    (0x8040, [8, 8, 8, 0]),     // LUMINANCE8
    (0x8045, [8, 8, 8, 8]),     // LUMINANCE8_ALPHA8
    (0x803E, [0, 0, 0, 16]),    // ALPHA16
    (0x8042, [16, 16, 16, 0]),  // LUMINANCE16
    (0x8048, [16, 16, 16, 16]), // LUMINANCE16_ALPHA16
];

const R11F_G11F_B10F: u32 = 0x8C3A;
const RGB9_E5: u32 = 0x8C3D;
const DEPTH_COMPONENT16: u32 = 0x81A5;
pub(super) const DEPTH_COMPONENT24: u32 = 0x81A6;
pub(super) const DEPTH_COMPONENT32: u32 = 0x81A7;
const DEPTH_COMPONENT32F: u32 = 0x8CAC;
const DEPTH24_STENCIL8: u32 = 0x88F0;
const DEPTH32F_STENCIL8: u32 = 0x8CAD;
const STENCIL_INDEX8: u32 = 0x8D48;
const STENCIL_INDEX16: u32 = 0x8D49;

/// For a layout that has an OpenGL pair, so that all its colour has one encoding.
#[inline]
pub(super) const fn smallest_for(layout: &PixelLayout) -> Option<u32> {
    use Encoding::{Float, LegacySnorm, SharedExponent, Sint, Snorm, Uint, Unorm, UnsignedFloat};
    let first = layout.fields()[0];
    let is_grey = matches!(first.channel(), Channel::Luminance | Channel::Alpha);
    let table = match (layout.class(), first.encoding(), first.bits()) {
        (Class::ColorIndex, ..) | (Class::Stencil, _, 1) => return None,
        (Class::Stencil, _, ..=8) => return Some(STENCIL_INDEX8),
        (Class::Stencil, ..) => return Some(STENCIL_INDEX16),
        (Class::Depth, Unorm, ..=16) => return Some(DEPTH_COMPONENT16),
        (Class::Depth, Unorm, ..=24) => return Some(DEPTH_COMPONENT24),
        (Class::Depth, Unorm, _) => return Some(DEPTH_COMPONENT32),
        (Class::Depth, ..) => return Some(DEPTH_COMPONENT32F),
        (Class::DepthStencil, Unorm, _) => return Some(DEPTH24_STENCIL8),
        (Class::DepthStencil, ..) => return Some(DEPTH32F_STENCIL8),
        (_, Unorm, _) if layout.is_srgb() => SRGB,
        _ if layout.is_srgb() => return None,
        (_, UnsignedFloat, _) => return Some(R11F_G11F_B10F),
        (_, SharedExponent, _) => return Some(RGB9_E5),
        (_, Uint, _) => UINT,
        (_, Sint, _) => SINT,
        (_, Float, _) | (.., 17..) => FLOAT,
        (_, Snorm | LegacySnorm, _) => SNORM,
        _ if is_grey => GREY,
        _ => UNORM,
    };
    let [r, g, b, a] = rgba_bits(layout);
    let mut rows = table;
    while let [(token, bits), rest @ ..] = rows {
        if r <= bits[0] && g <= bits[1] && b <= bits[2] && a <= bits[3] {
            return Some(*token);
        }
        rows = rest;
    }
    None
}

/// The bits that each channel of a texture needs.
#[inline]
const fn rgba_bits(layout: &PixelLayout) -> [u32; 4] {
    let ([mut r, mut g, mut b, mut a], mut fields) = ([0; 4], layout.fields());
    while let [field, rest @ ..] = fields {
        let bits = field.bits();
        match field.channel() {
            Channel::Red => r = bits,
            Channel::Green => g = bits,
            Channel::Blue => b = bits,
            Channel::Alpha => a = bits,
            // Luminance and ink reach all three colours.
            _ if bits > r => [r, g, b] = [bits; 3],
            _ => {}
        }
        fields = rest;
    }
    [r, g, b, a]
}
