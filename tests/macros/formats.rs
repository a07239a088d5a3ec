//! The ready types are what their names say.

use bytemuck::bytes_of;
use pixel_layout::formats::*;
use pixel_layout::{ByteOrder, PixelFormat};

#[test]
fn each_name_spells_its_layout() {
    for (layout, fields) in [
        (Rgba8::LAYOUT, "r8, g8, b8, a8 unorm"),
        (Bgra8::LAYOUT, "b8, g8, r8, a8 unorm"),
        (Argb8::LAYOUT, "a8 r8 g8 b8 unorm"),
        (Abgr8::LAYOUT, "a8, b8, g8, r8 unorm"),
        (Rgbx8::LAYOUT, "r8 g8 b8 x8 unorm"),
        (Bgrx8::LAYOUT, "b8 g8 r8 x8 unorm"),
        (Rgb8::LAYOUT, "r8, g8, b8 unorm"),
        (Bgr8::LAYOUT, "b8, g8, r8 unorm"),
        (Rg8::LAYOUT, "r8, g8 unorm"),
        (R8::LAYOUT, "r8 unorm"),
        (A8::LAYOUT, "a8 unorm"),
        (L8::LAYOUT, "l8 unorm"),
        (La8::LAYOUT, "l8, a8 unorm"),
        (Cmyk8::LAYOUT, "c8, m8, y8, k8 unorm"),
        (Rgba8Snorm::LAYOUT, "r8, g8, b8, a8 snorm"),
        (Rg8Snorm::LAYOUT, "r8, g8 snorm"),
        (Rgba16::LAYOUT, "r16, g16, b16, a16 unorm"),
        (Rgb16::LAYOUT, "r16, g16, b16 unorm"),
        (Rg16::LAYOUT, "r16, g16 unorm"),
        (R16::LAYOUT, "r16 unorm"),
        (L16::LAYOUT, "l16 unorm"),
        (La16::LAYOUT, "l16, a16 unorm"),
        (Rgba16F::LAYOUT, "r16, g16, b16, a16 float"),
        (Rgb16F::LAYOUT, "r16, g16, b16 float"),
        (Rg16F::LAYOUT, "r16, g16 float"),
        (R16F::LAYOUT, "r16 float"),
        (Rgba32F::LAYOUT, "r32, g32, b32, a32 float"),
        (Rgb32F::LAYOUT, "r32, g32, b32 float"),
        (Rg32F::LAYOUT, "r32, g32 float"),
        (R32F::LAYOUT, "r32 float"),
        (Rgb332::LAYOUT, "r3 g3 b2 unorm"),
        (Rgb565::LAYOUT, "r5 g6 b5 unorm"),
        (Bgr565::LAYOUT, "b5 g6 r5 unorm"),
        (Rgba5551::LAYOUT, "r5 g5 b5 a1 unorm"),
        (Argb1555::LAYOUT, "a1 r5 g5 b5 unorm"),
        (Abgr1555::LAYOUT, "a1 b5 g5 r5 unorm"),
        (Rgba4444::LAYOUT, "r4 g4 b4 a4 unorm"),
        (Argb4444::LAYOUT, "a4 r4 g4 b4 unorm"),
        (Abgr4444::LAYOUT, "a4 b4 g4 r4 unorm"),
        (Rgb10A2::LAYOUT, "a2 b10 g10 r10 unorm"),
        (Bgr10A2::LAYOUT, "a2 r10 g10 b10 unorm"),
        (Rg11B10F::LAYOUT, "b10 g11 r11 ufloat"),
        (Rgb9E5::LAYOUT, "e5 b9 g9 r9 ufloat"),
        (Rgba8Uint::LAYOUT, "r8, g8, b8, a8 uint"),
        (Rgba8Sint::LAYOUT, "r8, g8, b8, a8 sint"),
        (Rgba16Uint::LAYOUT, "r16, g16, b16, a16 uint"),
        (Rgba32Uint::LAYOUT, "r32, g32, b32, a32 uint"),
        (Rgba32Sint::LAYOUT, "r32, g32, b32, a32 sint"),
        (R8Uint::LAYOUT, "r8 uint"),
        (R32Uint::LAYOUT, "r32 uint"),
        (Depth16::LAYOUT, "d16 unorm"),
        (Depth32F::LAYOUT, "d32 float"),
        (Depth24Stencil8::LAYOUT, "d24 s8 unorm"),
        (Depth32FStencil8::LAYOUT, "d32, x24 s8 float"),
        (Stencil8::LAYOUT, "s8 uint"),
        (Index8::LAYOUT, "i8 uint"),
    ] {
        assert_eq!(
            layout.with_byte_order(ByteOrder::Little).to_string(),
            fields
        );
    }
}

#[test]
fn byte_formats_that_opengl_lacks_are_in_memory_order_on_any_machine() {
    assert_eq!(bytes_of(&Argb8::new(1, 2, 3, 4)), [4, 1, 2, 3]);
    assert_eq!(bytes_of(&Rgbx8::new(1, 2, 3)), [1, 2, 3, 0]);
    assert_eq!(bytes_of(&Bgrx8::new(1, 2, 3)), [3, 2, 1, 0]);
}
