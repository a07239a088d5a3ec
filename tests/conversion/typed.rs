//! A pixel, a slice, a typed image and a raw view all give the same bits.

use crate::exact::assert_right;
use crate::oracle;
use crate::samples::{convert, pixels};
use pixel_layout::formats::*;
use pixel_layout::{ByteOrder, ErrorKind, ImageRef, PixelLayout, class, prelude::*};

#[pixel_format(bits = "x6 r6 g6 b6", endian = "big")]
struct Panel;
#[pixel_format(type = "SHORT", format = "BGRA", signed = "legacy")]
struct Legacy;
#[pixel_format(type = "INT", format = "LUMINANCE_ALPHA")]
struct WideGrey;
#[pixel_format(type = "HALF_FLOAT", format = "CMYKA")]
struct Inks;
#[pixel_format(type = "FLOAT", format = "COLOR_INDEX")]
struct FloatIndex;
#[pixel_format(type = "FLOAT", format = "LUMINANCE")]
struct FloatGrey;

/// Vulkan's `R10X6G10X6B10X6A10X6`, big-endian: several words, with each field above some padding.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
struct TopAligned([u16; 4]);

impl PixelFormat for TopAligned {
    const LAYOUT: PixelLayout = match PixelLayout::from_vulkan(1_000_156_009) {
        Ok(layout) => layout.with_byte_order(ByteOrder::Big),
        Err(_) => panic!(),
    };
    type Class = class::Color;
}

fn check<S: ConvertTo<T>, T: PixelFormat>() {
    // Without NaN, whose payload is free.
    let bytes = pixels(&S::LAYOUT, 77, true, &mut fastrand::Rng::with_seed(1));
    check_pixels::<S, T>(&bytes);
}

/// Takes an image of 11 × 7 pixels.
fn check_pixels<S: ConvertTo<T>, T: PixelFormat>(bytes: &[u8]) {
    assert_right(S::LAYOUT, T::LAYOUT, bytes);
    let source: Vec<S> = bytemuck::pod_collect_to_vec(bytes);
    let raw = convert(S::LAYOUT, T::LAYOUT, bytes);
    let mut slice: Vec<T> =
        bytemuck::pod_collect_to_vec(&vec![crate::samples::FILLER; 77 * oracle::size(&T::LAYOUT)]);
    pixel_layout::convert(&source, &mut slice).unwrap();
    assert_eq!(
        bytemuck::cast_slice::<T, u8>(&slice),
        raw,
        "{} to {}",
        S::LAYOUT,
        T::LAYOUT
    );

    // These two start from zeros, which only a depth-stencil target can tell.
    slice.fill(T::zeroed());
    pixel_layout::convert(&source, &mut slice).unwrap();
    let one_by_one: Vec<T> = source.iter().map(|pixel| pixel.convert()).collect();
    let image = ImageRef::from_pixels(&source, (11, 7))
        .unwrap()
        .convert::<T>();
    for got in [bytemuck::cast_slice(&one_by_one), image.as_bytes()] {
        assert_eq!(
            got,
            bytemuck::cast_slice::<T, u8>(&slice),
            "{} to {}",
            S::LAYOUT,
            T::LAYOUT
        );
    }
}

macro_rules! both_ways {
    ($hub:ty => $($other:ty),+) => {$(
        check::<$hub, $other>();
        check::<$other, $hub>();
    )+};
}

#[test]
fn colour_gives_the_same_bits_on_every_path() {
    both_ways!(Rgba8 => Bgr8, Rgb565, Bgr10A2, Rgba16, Rgba16F, Rgba8Snorm, Rg11B10F, Rgb9E5, La8, Cmyk8, Panel, Legacy, WideGrey, Inks);
    both_ways!([f32; 4] => Rgba5551, [u16; 3], Rgb9E5, Legacy, WideGrey, TopAligned);
    both_ways!(Rgb16 => Rgb16F, Panel, A8);
    both_ways!(Cmyk8 => Inks, L16);
}

#[test]
fn the_other_classes_give_the_same_bits_on_every_path() {
    both_ways!(Rgba32Sint => Rgba8Uint, R32Uint);
    both_ways!(Depth24Stencil8 => Depth32FStencil8, Depth16, Depth32F, Stencil8);
    both_ways!(Index8 => FloatIndex);
}

#[test]
fn luminance_keeps_its_weights_where_the_differences_of_channels_overflow() {
    let large = [f32::MAX, -f32::MAX, 2e38, -3e38];
    let colours: Vec<[f32; 3]> = (0..77)
        .map(|i| [i, i / 4, i / 16].map(|digit| large[digit % 4]))
        .collect();
    check_pixels::<[f32; 3], FloatGrey>(bytemuck::cast_slice(&colours));
}

#[test]
fn slices_pack_and_unpack() {
    let mut texels = [Rgba5551::default(); 2];
    Rgba5551::pack_slice(&[[1.0, 0.0, 0.0, 1.0], [0.5, 0.0, 1.0, 0.5]], &mut texels).unwrap();
    assert_eq!(texels.map(Rgba5551::to_bits), [0xF801, 0x803E]);
    let mut floats = [[0.0; 4]; 2];
    Rgba5551::unpack_slice(&texels, &mut floats).unwrap();
    assert_eq!(floats, [[1.0, 0.0, 0.0, 1.0], [16.0 / 31.0, 0.0, 1.0, 0.0]]);
}

#[test]
fn unequal_lengths_are_refused() {
    let mut target = [[7_u8; 4]; 2];
    let error = pixel_layout::convert(&[Rgb565::default(); 3], &mut target).unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string().as_str()),
        (
            ErrorKind::SizeMismatch,
            "the source has 3 pixels, but the target has 2"
        )
    );
    assert_eq!(target, [[7; 4]; 2]);
}
