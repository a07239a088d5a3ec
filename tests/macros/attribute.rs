//! The struct and the traits that the attribute writes.

use pixel_layout::formats::*;
use pixel_layout::half::f16;
use pixel_layout::prelude::*;
use std::alloc::Layout;
use std::collections::HashSet;

#[pixel_format(bits = "x1 b5 g5 r5")]
struct Gba;

#[test]
fn size_and_alignment_are_those_of_the_storage() {
    assert_eq!(Layout::new::<Rgb565>(), Layout::new::<u16>());
    assert_eq!(Layout::new::<Rgb8>(), Layout::new::<[u8; 3]>());
    assert_eq!(Layout::new::<Rgba16F>(), Layout::new::<[u16; 4]>());
    assert_eq!(Layout::new::<Rgb32F>(), Layout::new::<[f32; 3]>());
    assert_eq!(Layout::new::<Depth32FStencil8>(), Layout::new::<[u32; 2]>());
}

#[test]
fn debug_prints_the_channels_in_the_order_of_new() {
    for (printed, expected) in [
        (
            format!("{:?}", Bgra8::new(1, 2, 3, 4)),
            "Bgra8 { r: 1, g: 2, b: 3, a: 4 }",
        ),
        (
            format!("{:?}", Rg8Snorm::new(-128, 5)),
            "Rg8Snorm { r: -128, g: 5 }",
        ),
        (
            format!("{:?}", R16F::new(f16::from_f32(-0.5))),
            "R16F { r: -0.5 }",
        ),
        (
            format!("{:?}", Rgb9E5::new(1.0, 0.5, 0.0)),
            "Rgb9E5 { r: 1.0, g: 0.5, b: 0.0 }",
        ),
        (
            format!("{:?}", Depth32FStencil8::new(0.5, 9)),
            "Depth32FStencil8 { depth: 0.5, stencil: 9 }",
        ),
        (format!("{:02x?}", La8::new(255, 1)), "La8 { l: ff, a: 01 }"),
        (format!("{:#?}", L8::new(7)), "L8 {\n    l: 7,\n}"),
    ] {
        assert_eq!(printed, expected);
    }
}

#[test]
fn padding_counts_for_equality_and_so_is_printed_when_set() {
    let (clean, padded) = (Gba::new(1, 0, 0), Gba::from_bits(0x8001));
    assert_ne!(clean, padded);
    assert_eq!(clean.unpack(), padded.unpack());
    assert_eq!(format!("{clean:?}"), "Gba { r: 1, g: 0, b: 0 }");
    assert_eq!(
        format!("{padded:?}"),
        "Gba { r: 1, g: 0, b: 0, padding: 0x8000 }"
    );
}

#[test]
fn integer_pixels_are_keys_and_patterns() {
    const BLACK: Gba = Gba::new(0, 0, 0);
    assert!(matches!(Gba::default(), BLACK));
    assert_eq!(
        HashSet::from([BLACK, Gba::default(), BLACK.with_r(1)]).len(),
        2
    );
}

#[test]
fn the_users_attributes_stay_and_replace_ours() {
    #[pixel_format(type = "UNSIGNED_BYTE", format = "RGBA")]
    #[derive(Clone, Copy, std::fmt::Debug, PartialOrd, Ord, bytemuck::Pod)]
    #[repr(align(4))]
    struct Sorted;

    assert!(Sorted::new(1, 9, 9, 9) < Sorted::new(2, 0, 0, 0));
    assert_eq!(
        Layout::new::<Sorted>(),
        Layout::from_size_align(4, 4).unwrap()
    );
    assert_eq!(
        format!("{:?}", Sorted::new(1, 2, 3, 4)),
        "Sorted([1, 2, 3, 4])"
    );
}

#[test]
fn visibility_is_the_users() {
    mod shown {
        #[pixel_layout::pixel_format(bits = "l8")]
        pub(super) struct Pixel;
    }
    #[expect(dead_code, reason = "it is here to be out of reach")]
    mod hidden {
        #[pixel_layout::pixel_format(bits = "a8")]
        struct Pixel;
        pub fn unused(_: u8) {}
    }
    // Two visible types of one name would be ambiguous.
    #[expect(unused_imports, reason = "nothing that is used can be seen")]
    use hidden::*;
    use shown::*;
    assert_eq!(Pixel::new(3).l(), 3);
}
