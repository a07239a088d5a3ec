//! Pixel types whose fields are inverted, scaled or of 64 bits.

use pixel_layout::formats::{L8, R32Uint, Rgb32F, Rgba8};
use pixel_layout::{Image, PixelFormat, pixel_format};

#[pixel_format(layout = "a1:inverted r5 g5 b5")]
struct Masked;

#[pixel_format(layout = "c8, m8, y8, k8 inverted")]
struct Adobe;

#[pixel_format(layout = "x2 b10 g10:uscaled r10 sscaled")]
struct Scaled;

#[pixel_format(layout = "r64, g64, b64, a64 float big-endian")]
struct Doubles;

#[pixel_format(layout = "VK_FORMAT_R64G64_SINT")]
struct Longs;

/// Converts one pixel, and checks that an image of them gives the same.
macro_rules! converted {
    ($pixel:expr => $target:ty) => {{
        let one: $target = $pixel.convert();
        assert_eq!(
            Image::filled((70, 2), $pixel).convert::<$target>()[(69, 1)],
            one
        );
        one
    }};
}

#[test]
fn an_inverted_channels_accessors_have_its_code() {
    assert_eq!(
        converted!(Masked::new(31, 0, 0, 1) => Rgba8),
        Rgba8::new(255, 0, 0, 0)
    );
    assert_eq!(
        converted!(L8::new(255) => Masked),
        Masked::new(31, 31, 31, 0)
    );
    assert_eq!(
        converted!(Adobe::new(255, 0, 0, 255) => Rgba8),
        Rgba8::new(255, 0, 0, 255)
    );
    assert_eq!(
        converted!(Rgba8::new(255, 0, 0, 255) => Adobe),
        Adobe::new(255, 0, 0, 255)
    );
}

#[test]
fn a_scaled_channel_is_an_integer_that_meets_floats() {
    let pixel = Scaled::new(-512_i16, 1023_u16, 7);
    assert_eq!(format!("{pixel:?}"), "Scaled { r: -512, g: 1023, b: 7 }");
    assert_eq!(
        converted!(pixel => Rgb32F),
        Rgb32F::new(-512.0, 1023.0, 7.0)
    );
    assert_eq!(
        converted!(Rgb32F::new(-1e9, 1e9, 6.5) => Scaled),
        pixel.with_b(6)
    );
    assert!(Scaled::try_new(-513, 0, 0).is_err());
}

#[test]
fn a_channel_of_64_bits_keeps_them_all() {
    let pixel = Doubles::new(0.2, 0.0, 1.0, 1.0);
    assert_eq!((pixel.r(), pixel.to_bits()[0]), (0.2, 0.2_f64.to_bits()));
    assert_eq!(
        format!("{pixel:?}"),
        "Doubles { r: 0.2, g: 0.0, b: 1.0, a: 1.0 }"
    );
    assert_eq!(converted!(pixel => Rgba8), Rgba8::new(51, 0, 255, 255));
    assert_eq!(converted!([51_u8, 0, 255] => Doubles), pixel);

    let longs = Longs::new(i64::MAX, i64::MIN);
    assert_eq!(
        format!("{longs:?}"),
        format!("Longs {{ r: {}, g: {} }}", i64::MAX, i64::MIN)
    );
    assert_eq!(converted!(longs => R32Uint), R32Uint::new(u32::MAX));
    assert_eq!(
        converted!(R32Uint::new(u32::MAX) => Longs),
        Longs::new(u32::MAX.into(), 0)
    );
}
