//! The `rgb` crate's pixel types work wherever ours do.
//!
//! `Rgb`, `Bgr`, `Rgba`, `Bgra`, `Argb`, `Abgr`, `Gray` and `GrayAlpha` of `u8`, `u16`, `f16` or
//! `f32` implement [`PixelFormat`]. Grey is luminance. `Grb` is left out, as it is not `Pod` under
//! that crate's default features.
//!
//! ```
//! # use rgb_0_8 as rgb;
//! use pixel_layout::formats::Rgb565;
//!
//! let mut texels = [Rgb565::default()];
//! pixel_layout::convert(&[rgb::RGB8::new(255, 128, 0)], &mut texels)?;
//! assert_eq!(texels, [Rgb565::new(31, 32, 0)]);
//! # Ok::<(), pixel_layout::Error>(())
//! ```

use crate::Channel::{self, Alpha, Blue, Green, Luminance, Red};
use crate::{Encoding, PixelFormat, PixelLayout, class};
use half::f16;
use pixel_layout_core::__private::{new_field, new_layout};

/// One `T` for each channel, in the order of memory.
const fn layout<T, const N: usize>(channels: [Channel; N], encoding: Encoding) -> PixelLayout {
    let bits = 8 * size_of::<T>() as u32;
    let mut fields = [new_field(Red, encoding, 0, bits); N];
    let mut i = 0;
    while i < N {
        fields[i] = new_field(channels[i], encoding, i as u32 * bits, bits);
        i += 1;
    }
    new_layout(N as u32 * bits, bits, &fields)
}

macro_rules! pixel_types {
    ($($name:ident $channels:tt)*) => {$(
        pixel_types!(@each $name $channels: u8 Unorm, u16 Unorm, f16 Float, f32 Float);
    )*};
    (@each $name:ident $channels:tt: $($element:ident $encoding:ident),*) => {$(
        // One of that crate's features renames `GrayAlpha`.
        #[allow(deprecated)]
        impl PixelFormat for ::rgb_0_8::$name<$element> {
            const LAYOUT: PixelLayout = layout::<$element, _>($channels, Encoding::$encoding);
            type Class = class::Color;
        }
    )*};
}
pixel_types! {
    Rgb [Red, Green, Blue]
    Bgr [Blue, Green, Red]
    Rgba [Red, Green, Blue, Alpha]
    Bgra [Blue, Green, Red, Alpha]
    Argb [Alpha, Red, Green, Blue]
    Abgr [Alpha, Blue, Green, Red]
    Gray [Luminance]
    GrayAlpha [Luminance, Alpha]
}
