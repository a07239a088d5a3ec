//! Each of the 250 pairs that have a pixel type, against bytes worked out here from OpenGL's rules.

use pixel_layout::half::f16;
use pixel_layout::prelude::*;
use pixel_layout::{Format, PixelLayout, Type};
use std::collections::HashSet;
use std::fmt::Debug;

/// The pairs that have been checked.
type Seen = HashSet<(Format, Type)>;

/// Checks one pixel that was made in three ways.
fn check<P: PixelFormat + Debug + PartialEq>(
    seen: &mut Seen,
    [format, ty]: [&str; 2],
    pixels: [P; 3],
    bytes: &[u8],
) {
    let pair = (format.parse().unwrap(), ty.parse().unwrap());
    assert_eq!(Ok(P::LAYOUT), PixelLayout::from_gl(pair.0, pair.1));
    for pixel in pixels {
        assert_eq!(bytemuck::bytes_of(&pixel), bytes, "{format} {ty}");
        // A conversion builds only if the size and class agree with the layout.
        assert_eq!(pixel.convert::<P>(), pixels[0]);
    }
    assert!(seen.insert(pair));
}

/// Declares the type. Channel `$get` gets `$value`; `$order` is the order of `new`'s arguments.
macro_rules! pair {
    ($seen:ident, $format:literal, $ty:literal, ($($order:ident)*), $bytes:expr,
     $($get:ident $with:ident = $value:expr),*) => {{
        #[pixel_format(type = $ty, format = $format)]
        struct Pixel;
        $(let $get = $value;)*
        let pixel = Pixel::new($($order),*);
        assert!($(pixel.$get() == $get)&&*, "{pixel:?}");
        let by_setters = Pixel::default()$(.$with($get))*;
        let by_bits = Pixel::from_bits(Pixel::try_new($($order),*).unwrap().to_bits());
        check(&mut $seen, [$format, $ty], [pixel, by_setters, by_bits], &$bytes);
    }};
}

/// A scalar type holds the channels one after another. Each gets another value.
macro_rules! scalars {
    ($seen:ident, $format:literal, $order:tt, $channels:tt, $($ty:literal $values:expr),*) => {
        $(scalars!(@ $seen, $format, $order, $channels, $ty, $values);)*
    };
    (@ $seen:ident, $format:literal, $order:tt, [$($get:ident $with:ident $place:literal),*], $ty:literal, $values:expr) => {
        pair!($seen, $format, $ty, $order, [$($values[$place].to_ne_bytes()),*].concat(),
            $($get $with = $values[$place]),*)
    };
}

macro_rules! integers {
    ($seen:ident, $format:literal, $order:tt, $channels:tt) => {
        scalars!($seen, $format, $order, $channels,
            "UNSIGNED_BYTE" [255_u8, 1, 2, 3, 4],
            "BYTE" [-128_i8, 127, -1, 3, 4],
            "UNSIGNED_SHORT" [0xFFFE_u16, 1, 0x0203, 3, 4],
            "SHORT" [i16::MIN, i16::MAX, -2, 3, 4],
            "UNSIGNED_INT" [0xFFFE_FDFC_u32, 1, 2, 3, 4],
            "INT" [i32::MIN, i32::MAX, -2, 3, 4]);
    };
}

const FLOATS: [f32; 5] = [0.25, -1.5, 300.0, 1.0, 0.1];

/// A packed type holds channel `i` in the `i`th range of bits. Each gets its largest value less `i`.
macro_rules! packed {
    ($seen:ident, $format:literal, $order:tt, $channels:tt, $($ty:literal $word:ty, $ranges:expr;)*) => {
        $(packed!(@ $seen, $format, $order, $channels, $ty, $word, $ranges);)*
    };
    (@ $seen:ident, $format:literal, $order:tt, [$($get:ident $with:ident $place:literal),*], $ty:literal, $word:ty, $ranges:expr) => {
        pair!($seen, $format, $ty, $order, (word(&$ranges) as $word).to_ne_bytes(),
            $($get $with = code(&$ranges, $place) as _),*)
    };
}

fn code(ranges: &[(u32, u32)], place: usize) -> u32 {
    let (top, bottom) = ranges[place];
    ((2_u32 << (top - bottom)) - 1)
        .saturating_sub(place as u32)
        .max(1)
}

fn word(ranges: &[(u32, u32)]) -> u32 {
    (0..ranges.len())
        .map(|place| code(ranges, place) << ranges[place].1)
        .sum()
}

macro_rules! packed_words {
    ($seen:ident, $format:literal, ($a:ident $b:ident $c:ident), $channels:tt) => {
        packed!($seen, $format, ($a $b $c), $channels,
            "UNSIGNED_BYTE_3_3_2" u8, [(7, 5), (4, 2), (1, 0)];
            "UNSIGNED_BYTE_2_3_3_REV" u8, [(2, 0), (5, 3), (7, 6)];
            "UNSIGNED_SHORT_5_6_5" u16, [(15, 11), (10, 5), (4, 0)];
            "UNSIGNED_SHORT_5_6_5_REV" u16, [(4, 0), (10, 5), (15, 11)];);
    };
    ($seen:ident, $format:literal, $order:tt, $channels:tt) => {
        packed!($seen, $format, $order, $channels,
            "UNSIGNED_SHORT_4_4_4_4" u16, [(15, 12), (11, 8), (7, 4), (3, 0)];
            "UNSIGNED_SHORT_4_4_4_4_REV" u16, [(3, 0), (7, 4), (11, 8), (15, 12)];
            "UNSIGNED_SHORT_5_5_5_1" u16, [(15, 11), (10, 6), (5, 1), (0, 0)];
            "UNSIGNED_SHORT_1_5_5_5_REV" u16, [(4, 0), (9, 5), (14, 10), (15, 15)];
            "UNSIGNED_INT_8_8_8_8" u32, [(31, 24), (23, 16), (15, 8), (7, 0)];
            "UNSIGNED_INT_8_8_8_8_REV" u32, [(7, 0), (15, 8), (23, 16), (31, 24)];
            "UNSIGNED_INT_10_10_10_2" u32, [(31, 22), (21, 12), (11, 2), (1, 0)];
            "UNSIGNED_INT_2_10_10_10_REV" u32, [(9, 0), (19, 10), (29, 20), (31, 30)];);
    };
}

macro_rules! floats {
    ($seen:ident, $format:literal, $order:tt, $channels:tt) => {
        scalars!($seen, $format, $order, $channels,
            "FLOAT" FLOATS, "HALF_FLOAT" FLOATS.map(f16::from_f32));
    };
}

/// A row is a format, its kinds of type, `new`'s arguments, and the channels in the format's order.
macro_rules! formats {
    ($seen:ident; $($format:literal: $($kind:ident)+, $order:tt, $channels:tt;)*) => {$(
        $(
            // A closure each, as one huge function is slow to compile.
            (&mut (|| { $kind!($seen, $format, $order, $channels); }) as &mut dyn FnMut())();
        )+
    )*};
}

#[test]
fn every_valid_pair_but_bitmap_gives_a_working_type() {
    let mut seen = Seen::new();
    formats! { seen;
        "COLOR_INDEX": integers floats, (index), [index with_index 0];
        "STENCIL_INDEX": integers floats, (stencil), [stencil with_stencil 0];
        "DEPTH_COMPONENT": integers floats, (depth), [depth with_depth 0];
        "LUMINANCE": integers floats, (l), [l with_l 0];
        "LUMINANCE_ALPHA": integers floats, (l a), [l with_l 0, a with_a 1];
        "CMYKA_EXT": integers floats, (c m y k a), [c with_c 0, m with_m 1, y with_y 2, k with_k 3, a with_a 4];
        "ABGR_EXT": integers floats packed_words, (r g b a), [a with_a 0, b with_b 1, g with_g 2, r with_r 3];
        "CMYK_EXT": integers floats packed_words, (c m y k), [c with_c 0, m with_m 1, y with_y 2, k with_k 3];
        "RED": integers floats, (r), [r with_r 0];
        "GREEN": integers floats, (g), [g with_g 0];
        "BLUE": integers floats, (b), [b with_b 0];
        "ALPHA": integers floats, (a), [a with_a 0];
        "RG": integers floats, (r g), [r with_r 0, g with_g 1];
        "BGR": integers floats, (r g b), [b with_b 0, g with_g 1, r with_r 2];
        "RGB": integers floats packed_words, (r g b), [r with_r 0, g with_g 1, b with_b 2];
        "RGBA": integers floats packed_words, (r g b a), [r with_r 0, g with_g 1, b with_b 2, a with_a 3];
        "BGRA": integers floats packed_words, (r g b a), [b with_b 0, g with_g 1, r with_r 2, a with_a 3];
        "RED_INTEGER": integers, (r), [r with_r 0];
        "GREEN_INTEGER": integers, (g), [g with_g 0];
        "BLUE_INTEGER": integers, (b), [b with_b 0];
        "ALPHA_INTEGER": integers, (a), [a with_a 0];
        "RG_INTEGER": integers, (r g), [r with_r 0, g with_g 1];
        "BGR_INTEGER": integers, (r g b), [b with_b 0, g with_g 1, r with_r 2];
        "RGB_INTEGER": integers packed_words, (r g b), [r with_r 0, g with_g 1, b with_b 2];
        "RGBA_INTEGER": integers packed_words, (r g b a), [r with_r 0, g with_g 1, b with_b 2, a with_a 3];
        "BGRA_INTEGER": integers packed_words, (r g b a), [b with_b 0, g with_g 1, r with_r 2, a with_a 3];
    }
    pair!(seen, "RGB", "UNSIGNED_INT_10F_11F_11F_REV", (r g b), 0x681C_03C0_u32.to_ne_bytes(),
        r with_r = 1.0, g with_g = 0.5, b with_b = 0.25);
    pair!(seen, "DEPTH_STENCIL", "UNSIGNED_INT_24_8", (depth stencil), 0x8000_00C8_u32.to_ne_bytes(),
        depth with_depth = 0x80_0000, stencil with_stencil = 200);
    pair!(seen, "DEPTH_STENCIL", "FLOAT_32_UNSIGNED_INT_24_8_REV", (depth stencil),
        [0x3F00_0000, 0xC8].map(u32::to_ne_bytes).concat(),
        depth with_depth = 0.5, stencil with_stencil = 200);

    #[pixel_format(type = "UNSIGNED_INT_5_9_9_9_REV", format = "RGB")]
    struct Shared;
    let pixels = [
        Shared::new(1.0, 0.5, 0.25),
        Shared::try_new(1.0, 0.5, 0.25).unwrap(),
        Shared::from_bits(0x8101_0100),
    ];
    check(
        &mut seen,
        ["RGB", "UNSIGNED_INT_5_9_9_9_REV"],
        pixels,
        &0x8101_0100_u32.to_ne_bytes(),
    );

    assert_eq!(seen.len(), 250);
}
