//! Planes of channels, normalising, and layouts from a count of channels.

use crate::{layout, refusal};
use pixel_layout::{Conversion, Encoding, Error, PixelLayout, Transfer, view};

#[test]
fn planar_gives_each_word_a_plane() {
    for (text, planes) in [
        ("Bgra8 planar", "b8 / g8 / r8 / a8"),
        ("l16, a16 float PLANAR", "l16 float / a16 float"),
        ("Rg16,planar,big-endian", "r16 big-endian / g16 big-endian"),
        ("r8, g8 planar sRGB", "r8 sRGB / g8 sRGB"),
        ("r5 g6 b5, x4 a12 planar", "r5 g6 b5 / x4 a12"),
        ("l8 planar", "l8"),
    ] {
        assert_eq!(layout(text), layout(planes), "{text}");
    }
}

#[test]
fn planar_says_what_it_cannot_take_apart() {
    for (text, cause) in [
        ("Argb8 planar", "one word of 32 bits"),
        ("bgr0 planar", "word 3 is only padding"),
        ("Cmyk8 planar", "inks"),
        ("Depth32FStencil8 planar", "holds no colour"),
        ("r8, g8, b8, a8, x8 planar", "not 5"),
        ("nv12 planar", "follows only a pixel layout"),
        ("Rgb8 planar planar", "only once"),
        ("r8, g8 planar snrom", "`snrom` at column 15"),
        (&format!("Rgb8 {:300}planar", ""), "at most 256 bytes"),
    ] {
        assert!(refusal(text).contains(cause), "{text}: {}", refusal(text));
    }
    let error = PixelLayout::from_name("Rgb8 planar").unwrap_err();
    assert!(error.to_string().contains("FrameLayout"), "{error}");
}

#[test]
fn a_normalised_tensor_is_each_value_less_its_mean_over_its_deviation() -> Result<(), Error> {
    let (mean, deviation) = ([0.485, 0.456, 0.406], [0.229, 0.224, 0.225]);
    let pixels = [[255_u8, 0, 51, 102], [10, 200, 128, 255]];
    let normal = Transfer::new()
        .with_scale([9.0, 9.0, 9.0, 2.0])
        .with_normalize(mean, deviation);
    let tensor: Vec<f32> = Conversion::of(&view(&pixels, "rgba", (2, 1))?)
        .with(&normal)
        .to_vec("Rgba32F planar")?;
    assert_eq!(tensor.len(), 8);
    for (i, value) in tensor.into_iter().enumerate() {
        let (channel, plain) = (i / 2, f32::from(pixels[i % 2][i / 2]) / 255.0);
        let expected = match channel {
            3 => 2.0 * plain,
            _ => (plain - mean[channel]) / deviation[channel],
        };
        assert!((value - expected).abs() < 1e-5, "{i}: {value}");
    }
    Ok(())
}

#[test]
fn a_count_of_channels_names_them() {
    use Encoding::*;
    for (count, encoding, bits, name) in [
        (1, Unorm, 2, "l2"),
        (2, Unorm, 16, "La16"),
        (3, Unorm, 8, "Rgb8"),
        (4, Float, 16, "Rgba16F"),
        (1, Uint, 32, "R32Uint"),
        (2, Sint, 8, "r8, g8 sint"),
    ] {
        assert_eq!(
            PixelLayout::from_channels(count, encoding, bits),
            Ok(name.parse().unwrap())
        );
    }
    for (count, encoding, bits, cause) in [
        (0, Unorm, 8, "not 0 of 8"),
        (5, Unorm, 8, "not 5 of 8"),
        (3, Unorm, 4, "not 3 of 4"),
        (4, Unorm, u32::MAX, "not 4 of 4294967295"),
        (3, Float, 8, "a float has 16 or 32 bits"),
    ] {
        let error = PixelLayout::from_channels(count, encoding, bits).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
