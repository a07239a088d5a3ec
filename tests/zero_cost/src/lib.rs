//! Accessors and one-pixel conversions, each beside the same arithmetic written by hand.
//!
//! `compare.awk` counts their instructions; the tests here show that both give the same bits.

use pixel_layout::bytemuck::cast;
use pixel_layout::formats::*;
use pixel_layout::prelude::*;

#[pixel_format(type = "UNSIGNED_SHORT_5_6_5", format = "RGB", endian = "big")]
struct SpiPanel;

#[pixel_format(bits = "x6 r6 g6 b6", endian = "little")]
struct Rgb666;

#[derive(
    Clone, Copy, pixel_layout::bytemuck::Pod, pixel_layout::bytemuck::Zeroable, PixelFormat,
)]
#[bytemuck(crate = "pixel_layout::bytemuck")]
#[pixel_format(type = "UNSIGNED_BYTE", format = "BGRA")]
#[repr(C)]
struct Screen {
    b: u8,
    g: u8,
    r: u8,
    a: u8,
}

/// Each case is a module with two functions of one signature.
///
/// `where mask` keeps test input in range for a debug build. A release build must keep the low bits.
macro_rules! cases {
    ($($name:ident($($argument:ident: $ty:ty $(where $mask:literal)?),*) -> $output:ty = $library:expr, $by_hand:expr;)*) => {$(
        pub mod $name {
            use super::*;

            #[unsafe(export_name = concat!("library_", stringify!($name)))]
            pub fn library($($argument: $ty),*) -> $output {
                cast($library)
            }

            #[unsafe(export_name = concat!("by_hand_", stringify!($name)))]
            pub fn by_hand($($argument: $ty),*) -> $output {
                $by_hand
            }

            #[test]
            fn both_give_the_same_bits() {
                use pixel_layout::bytemuck::bytes_of;
                let mut state = 1;
                for _ in 0..100_000 {
                    $(let $argument = random::<$ty>(&mut state) $(& if cfg!(debug_assertions) { $mask } else { !0 })?;)*
                    let (ours, theirs) = (library($($argument),*), by_hand($($argument),*));
                    assert_eq!(bytes_of(&ours), bytes_of(&theirs));
                }
            }
        }
    )*};
}

#[cfg(test)]
fn random<T: pixel_layout::bytemuck::Pod>(state: &mut u64) -> T {
    let mut value = T::zeroed();
    for byte in pixel_layout::bytemuck::bytes_of_mut(&mut value) {
        *state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        *byte = (*state >> 56) as u8;
    }
    value
}

/// The nearest code to `value × largest`. In `f32` the product would be rounded twice.
#[inline(always)]
fn quantize(value: f32, largest: f64) -> u32 {
    let positive = if value > 0.0 { value } else { 0.0 };
    let unit = if positive < 1.0 { positive } else { 1.0 };
    (f64::from(unit) * largest + (1_u64 << 52) as f64).to_bits() as u32
}

/// A code of `from` bits as one of `to` bits, by a multiplier in fixed point.
#[inline(always)]
fn rescale(code: u32, from: u32, to: u32) -> u32 {
    let ratio = f64::from((1 << to) - 1) / f64::from((1 << from) - 1);
    let one = 1_u32 << (2 * from);
    (code * (ratio * f64::from(one) + 0.5) as u32 + one / 2) / one
}

cases! {
    get_packed(p: u16) -> u8 = Rgb565::from_bits(p).g(), (p >> 5 & 63) as u8;
    with_packed(p: u16, g: u8 where 63) -> u16 = Rgb565::from_bits(p).with_g(g),
        p & !0x07E0 | u16::from(g & 63) << 5;
    new_packed(r: u8 where 31, g: u8 where 31, b: u8 where 31, a: u8 where 1) -> u16 = Rgba5551::new(r, g, b, a),
        u16::from(r) << 11 | u16::from(g & 31) << 6 | u16::from(b & 31) << 1 | u16::from(a & 1);
    try_new_packed(r: u8, g: u8, b: u8) -> u16 = Rgb565::try_new(r, g, b).unwrap_or_default(),
        if r < 32 && g < 64 && b < 32 { u16::from(r) << 11 | u16::from(g) << 5 | u16::from(b) } else { 0 };
    get_ten_bits(p: u32) -> u16 = Rgb10A2::from_bits(p).b(), (p >> 20 & 1023) as u16;
    with_depth(p: u32, depth: u32 where 0xFF_FFFF) -> u32 = Depth24Stencil8::from_bits(p).with_depth(depth),
        p & 0xFF | depth << 8;

    get_byte(p: [u8; 4]) -> u8 = Bgra8::from_bits(p).r(), p[2];
    with_byte(p: [u8; 4], r: u8) -> [u8; 4] = Bgra8::from_bits(p).with_r(r), [p[0], p[1], r, p[3]];
    new_bytes(r: u8, g: u8, b: u8, a: u8) -> [u8; 4] = Bgra8::new(r, g, b, a), [b, g, r, a];
    new_derived(r: u8, g: u8, b: u8, a: u8) -> [u8; 4] = Screen::new(r, g, b, a), [b, g, r, a];
    get_signed(p: [i8; 4]) -> i8 = cast::<_, Rgba8Snorm>(p).b(), p[2];
    get_half(p: [u16; 4]) -> u16 = Rgba16F::from_bits(p).g(), p[1];
    get_float(p: [f32; 4]) -> f32 = cast::<_, Rgba32F>(p).b(), p[2];
    new_floats(r: f32, g: f32, b: f32, a: f32) -> [f32; 4] = Rgba32F::new(r, g, b, a), [r, g, b, a];
    to_bits_of_words(p: [u32; 4]) -> [u32; 4] = cast::<_, Rgba32F>(p).to_bits(), p;
    get_shared_exponent(p: u32) -> f32 = Rgb9E5::from_bits(p).g(),
        (p >> 9 & 511) as f32 * f32::from_bits(((p >> 27) + 103) << 23);

    to_bits_swapped(p: u16) -> u16 = cast::<_, SpiPanel>(p).to_bits(), u16::from_be(p);
    get_swapped(p: u16) -> u8 = cast::<_, SpiPanel>(p).g(), (u16::from_be(p) >> 5 & 63) as u8;
    with_swapped(p: u16, g: u8 where 63) -> u16 = cast::<_, SpiPanel>(p).with_g(g),
        (u16::from_be(p) & !0x07E0 | u16::from(g & 63) << 5).to_be();
    get_of_24_bits(p: [u8; 3]) -> u8 = cast::<_, Rgb666>(p).g(),
        (u32::from_le_bytes([p[0], p[1], p[2], 0]) >> 6 & 63) as u8;

    convert_equal(p: [u8; 4]) -> [u8; 4] = p.convert::<Rgba8>(), p;
    convert_swizzle(p: [u8; 4]) -> [u8; 4] = p.convert::<Bgra8>(), [p[2], p[1], p[0], p[3]];
    convert_add_alpha(p: [u8; 3]) -> [u8; 4] = p.convert::<Rgba8>(), [p[0], p[1], p[2], 255];
    convert_grey(l: u8) -> [u8; 4] = L8::new(l).convert::<Rgba8>(), [l, l, l, 255];
    convert_swap_bytes(p: u16) -> u16 = Rgb565::from_bits(p).convert::<SpiPanel>(), p.to_be();
    convert_move_fields(p: u16) -> u16 = Rgb565::from_bits(p).convert::<Bgr565>(), p >> 11 | p & 0x07E0 | p << 11;
    convert_565_to_8(p: u16) -> [u8; 4] = Rgb565::from_bits(p).convert::<Rgba8>(), {
        let [r, g, b] = [p >> 11, p >> 5 & 63, p & 31].map(u32::from);
        [rescale(r, 5, 8) as u8, rescale(g, 6, 8) as u8, rescale(b, 5, 8) as u8, 255]
    };
    convert_8_to_565(p: [u8; 4]) -> u16 = p.convert::<Rgb565>(), {
        let [r, g, b, _] = p.map(u32::from);
        (rescale(r, 8, 5) << 11 | rescale(g, 8, 6) << 5 | rescale(b, 8, 5)) as u16
    };
    convert_4444_to_8(p: u16) -> [u8; 4] = Rgba4444::from_bits(p).convert::<Rgba8>(),
        [(p >> 12) as u8 * 17, (p >> 8 & 15) as u8 * 17, (p >> 4 & 15) as u8 * 17, (p & 15) as u8 * 17];
    convert_5551_to_8(p: u16) -> [u8; 4] = Rgba5551::from_bits(p).convert::<Rgba8>(), {
        let [r, g, b] = [p >> 11, p >> 6 & 31, p >> 1 & 31].map(|code| ((u32::from(code) * 527 + 23) >> 6) as u8);
        [r, g, b, (p & 1) as u8 * 255]
    };
    convert_8_to_16(p: [u8; 4]) -> [u16; 4] = p.convert::<Rgba16>(), p.map(|code| u16::from(code) * 257);
    convert_16_to_8(p: [u16; 4]) -> [u8; 4] = p.convert::<Rgba8>(),
        p.map(|code| ((u32::from(code) * 255 + 32895) >> 16) as u8);
    convert_10_to_8(p: u32) -> [u8; 4] = Rgb10A2::from_bits(p).convert::<Rgba8>(), {
        let [r, g, b] = [p, p >> 10, p >> 20].map(|code| rescale(code & 1023, 10, 8) as u8);
        [r, g, b, (p >> 30) as u8 * 85]
    };
    convert_stencil(p: u32) -> u8 = Depth24Stencil8::from_bits(p).convert::<Stencil8>(), p as u8;
    convert_saturating(p: u32) -> u8 = R32Uint::new(p).convert::<R8Uint>(), p.min(255) as u8;

    unpack_bytes(p: [u8; 4]) -> [f32; 4] = p.unpack(), p.map(|code| f32::from(code) / 255.0);
    unpack_565(p: u16) -> [f32; 4] = Rgb565::from_bits(p).unpack(),
        [f32::from(p >> 11) / 31.0, f32::from(p >> 5 & 63) / 63.0, f32::from(p & 31) / 31.0, 1.0];
    pack_bytes(p: [f32; 4]) -> [u8; 4] = Rgba8::pack(p), p.map(|value| quantize(value, 255.0) as u8);
    pack_565(p: [f32; 4]) -> u16 = Rgb565::pack(p),
        (quantize(p[0], 31.0) << 11 | quantize(p[1], 63.0) << 5 | quantize(p[2], 31.0)) as u16;
}
