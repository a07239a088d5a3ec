//! The layout of each valid pair, and the way back to a pair.

use crate::memory::meaning;
use crate::samples::{bits, gl, gl_layouts, many_layouts};
use pixel_layout_core::{
    ByteOrder, Channel, Class, Encoding, Format, PixelLayout, SignedRule, Type,
};

/// The highest and lowest bit of a field.
type Span = (u32, u32);

/// A packed type's size, and its fields in the format's order.
#[rustfmt::skip]
const PACKED: [(Type, u32, &[Span]); 16] = [
    (Type::UnsignedByte332, 8, &[(7, 5), (4, 2), (1, 0)]),
    (Type::UnsignedByte233Rev, 8, &[(2, 0), (5, 3), (7, 6)]),
    (Type::UnsignedShort565, 16, &[(15, 11), (10, 5), (4, 0)]),
    (Type::UnsignedShort565Rev, 16, &[(4, 0), (10, 5), (15, 11)]),
    (Type::UnsignedShort4444, 16, &[(15, 12), (11, 8), (7, 4), (3, 0)]),
    (Type::UnsignedShort4444Rev, 16, &[(3, 0), (7, 4), (11, 8), (15, 12)]),
    (Type::UnsignedShort5551, 16, &[(15, 11), (10, 6), (5, 1), (0, 0)]),
    (Type::UnsignedShort1555Rev, 16, &[(4, 0), (9, 5), (14, 10), (15, 15)]),
    (Type::UnsignedInt8888, 32, &[(31, 24), (23, 16), (15, 8), (7, 0)]),
    (Type::UnsignedInt8888Rev, 32, &[(7, 0), (15, 8), (23, 16), (31, 24)]),
    (Type::UnsignedInt1010102, 32, &[(31, 22), (21, 12), (11, 2), (1, 0)]),
    (Type::UnsignedInt2101010Rev, 32, &[(9, 0), (19, 10), (29, 20), (31, 30)]),
    (Type::UnsignedInt10F11F11FRev, 32, &[(10, 0), (21, 11), (31, 22)]),
    (Type::UnsignedInt5999Rev, 32, &[(8, 0), (17, 9), (26, 18)]),
    (Type::UnsignedInt248, 32, &[(31, 8), (7, 0)]),
    (Type::Float32UnsignedInt248Rev, 64, &[(31, 0), (39, 32)]),
];

/// The initials of a format's channels, in its order.
fn initials(format: Format) -> String {
    let name = format.name().trim_end_matches("_INTEGER");
    match name.trim_end_matches("_EXT") {
        "COLOR_INDEX" => "i".to_owned(),
        "DEPTH_STENCIL" => "ds".to_owned(),
        "LUMINANCE_ALPHA" => "la".to_owned(),
        "STENCIL_INDEX" | "DEPTH_COMPONENT" | "RED" | "GREEN" | "BLUE" | "ALPHA" | "LUMINANCE" => {
            name[..1].to_lowercase()
        }
        letters => letters.to_lowercase(),
    }
}

fn positions(format: Format, layout: &PixelLayout) -> Vec<Span> {
    assert_eq!(layout.fields().len(), initials(format).len());
    let position = |initial| {
        let mut fields = layout.fields().iter();
        let field = fields
            .find(|f| f.channel().name().starts_with(initial))
            .unwrap();
        (field.offset() + field.bits() - 1, field.offset())
    };
    initials(format).chars().map(position).collect()
}

#[test]
fn every_pair_has_its_size_and_bit_positions() {
    for (format, ty, layout) in gl_layouts() {
        let expected = if let Some(&(_, size, fields)) = PACKED.iter().find(|row| row.0 == ty) {
            (size, size.min(32), fields.to_vec())
        } else {
            let width = match ty.name().trim_start_matches("UNSIGNED_") {
                "BITMAP" => 1,
                "BYTE" => 8,
                "SHORT" | "HALF_FLOAT" => 16,
                _ => 32,
            };
            let count = initials(format).len() as u32;
            let fields = (0..count).map(|i| (i * width + width - 1, i * width));
            (count * width, width, fields.collect())
        };
        let actual = (
            layout.bits_per_pixel(),
            layout.word_bits(),
            positions(format, &layout),
        );
        assert_eq!(actual, expected, "{format} {ty}");
    }
}

#[test]
fn every_pair_has_its_class_and_encoding() {
    for (format, ty, layout) in gl_layouts() {
        let class = match format {
            Format::ColorIndex => Class::ColorIndex,
            Format::StencilIndex => Class::Stencil,
            Format::DepthComponent => Class::Depth,
            Format::DepthStencil => Class::DepthStencil,
            _ if format.name().ends_with("_INTEGER") => Class::IntegerColor,
            _ => Class::Color,
        };
        assert_eq!(layout.class(), class, "{format} {ty}");
        let is_number = matches!(
            class,
            Class::ColorIndex | Class::Stencil | Class::IntegerColor
        );
        for field in layout.fields() {
            let encoding = match (ty, is_number) {
                (Type::UnsignedInt248 | Type::Float32UnsignedInt248Rev, _)
                    if field.channel() == Channel::Stencil =>
                {
                    Encoding::Uint
                }
                (Type::Float | Type::HalfFloat | Type::Float32UnsignedInt248Rev, _) => {
                    Encoding::Float
                }
                (Type::UnsignedInt10F11F11FRev, _) => Encoding::UnsignedFloat,
                (Type::UnsignedInt5999Rev, _) => Encoding::SharedExponent,
                (Type::Byte | Type::Short | Type::Int, true) => Encoding::Sint,
                (Type::Byte | Type::Short | Type::Int, false) => Encoding::Snorm,
                (_, true) => Encoding::Uint,
                (_, false) => Encoding::Unorm,
            };
            assert_eq!(field.encoding(), encoding, "{format} {ty}");
        }
    }
}

#[test]
fn gl_words_are_in_host_order() {
    let host = match 1_u16.to_ne_bytes() {
        [1, 0] => ByteOrder::Little,
        _ => ByteOrder::Big,
    };
    for (_, _, layout) in gl_layouts() {
        let expected = if layout.word_bits() > 8 {
            host
        } else {
            ByteOrder::Little
        };
        assert_eq!((layout.byte_order(), layout.is_srgb()), (expected, false));
    }
}

#[test]
fn a_pair_comes_back_unless_a_core_pair_has_the_same_layout() {
    let mut renamed = 0;
    for (format, ty, layout) in gl_layouts() {
        let back = layout.to_gl().unwrap();
        assert_eq!(gl(back.0, back.1), layout);
        if back != (format, ty) {
            assert_eq!((format, back.0), (Format::Abgr, Format::Rgba));
            renamed += 1;
        }
    }
    // The four types with equal fields read the same from either end.
    assert_eq!(renamed, 4);
}

#[test]
fn a_pair_is_found_exactly_when_one_has_the_same_bytes() {
    let named: Vec<_> = gl_layouts().iter().map(|row| meaning(&row.2)).collect();
    for layout in many_layouts() {
        let wanted = meaning(&layout.with_signed_rule(SignedRule::Modern));
        let found = layout.to_gl().map(|(format, ty)| meaning(&gl(format, ty)));
        assert_eq!(found, named.contains(&wanted).then_some(wanted), "{layout}");
    }
}

#[test]
fn of_pairs_with_the_same_bytes_the_plainest_is_chosen() {
    let bytes = PixelLayout::from_masks(32, [0xFF, 0xFF00, 0xFF_0000, 0xFF00_0000]).unwrap();
    let foreign = gl(Format::Rgba, Type::UnsignedInt8888).swapped();
    let foreign_rev = gl(Format::Rgba, Type::UnsignedInt8888Rev).swapped();
    let layout = if foreign.same_bytes_as(&bytes) {
        foreign
    } else {
        foreign_rev
    };
    assert_eq!(layout.to_gl(), Some((Format::Rgba, Type::UnsignedByte)));
}

#[test]
fn a_layout_answers_in_const() {
    const LAYOUT: PixelLayout = match PixelLayout::from_gl(Format::Bgra, Type::UnsignedShort1555Rev)
    {
        Ok(layout) => layout,
        Err(_) => panic!(),
    };
    assert_eq!(
        const { LAYOUT.to_gl() },
        Some((Format::Bgra, Type::UnsignedShort1555Rev))
    );
    assert_eq!(const { LAYOUT.field(Channel::Red).unwrap().offset() }, 10);
    assert_eq!(const { LAYOUT.field(Channel::Depth) }, None);
    assert_eq!(LAYOUT, bits("a1 r5 g5 b5"));
}

#[test]
fn a_class_meets_itself_and_depth_stencil_meets_its_halves() {
    use Class::*;
    let classes = [
        Color,
        IntegerColor,
        ColorIndex,
        Depth,
        Stencil,
        DepthStencil,
    ];
    let rows = ["+.....", ".+....", "..+...", "...+.+", "....++", "...+++"];
    for (a, row) in classes.into_iter().zip(rows) {
        for (b, mark) in classes.into_iter().zip(row.chars()) {
            assert_eq!(a.meets(b), mark == '+', "{a} and {b}");
        }
    }
}
