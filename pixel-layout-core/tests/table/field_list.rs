//! Layouts from lists of fields.

use crate::samples::many_layouts;
use pixel_layout_core::{Channel::*, Encoding::*, ErrorKind, PixelLayout};

#[test]
fn every_named_layout_comes_back_from_its_fields_in_any_order() {
    for layout in many_layouts() {
        let fields = layout.fields().iter().rev();
        let fields =
            Vec::from_iter(fields.map(|f| (f.channel(), f.encoding(), f.offset(), f.bits())));
        let built = PixelLayout::from_fields(layout.bits_per_pixel(), layout.word_bits(), &fields);
        assert_eq!(
            built.unwrap().with_byte_order(layout.byte_order()),
            layout.with_srgb(false)
        );
    }
}

#[test]
fn it_works_in_const() {
    let layout = const { PixelLayout::from_fields(12, 12, &[(Luminance, Unorm, 0, 12)]) };
    assert_eq!(layout, const { PixelLayout::from_name("l12") });
    assert_eq!(layout.unwrap().to_string(), "l12 unorm");
}

#[test]
fn a_bad_list_is_told_why() {
    const RED: (
        pixel_layout_core::Channel,
        pixel_layout_core::Encoding,
        u32,
        u32,
    ) = (Red, Unorm, 0, 8);
    #[rustfmt::skip]
    let cases: [(_, _, &[_], _); _] = [
        (8, 8, &[], "a pixel has one to five channels, not 0"),
        (8, 8, &[RED; 6], "a pixel has one to five channels, not 6"),
        (0, 0, &[RED], "a word has 1 to 32 bits or 64, not 0"),
        (264, 264, &[RED], "a word has 1 to 32 bits or 64, not 264"),
        (8, 0, &[RED], "a pixel of several words has two to five of 8, 16 or 32 bits, not 8 bits in words of 0"),
        (24, 16, &[RED], "a pixel of several words"),
        (0, 8, &[RED], "a pixel of several words"),
        (8, 8, &[(Red, Unorm, 0, 264)], "field `r` needs a width from 1 to 32, not 264"),
        (8, 8, &[(Red, Unorm, 256, 8)], "field `r` has the bits 256..264, which do not lie in one of the pixel's words of 8"),
        (8, 8, &[(Red, Unorm, u32::MAX, 8)], "field `r` has the bits 4294967295..4294967303"),
        (16, 8, &[(Depth, Unorm, 4, 8)], "field `depth` has the bits 4..12"),
        (16, 16, &[RED, (Blue, Unorm, 7, 8)], "field `b` cannot go with field `r`: their bits overlap"),
        (32, 32, &[(Red, SharedExponent, 0, 9)], "field `r` cannot be `ufloat` with a width of 9: only `e5 b9 g9 r9`"),
    ];
    for (bits, word_bits, fields, start) in cases {
        let error = PixelLayout::from_fields(bits, word_bits, fields).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidValue);
        assert!(error.to_string().starts_with(start), "{error}");
    }
}
