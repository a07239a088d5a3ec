//! What a layout means in memory: byte order, equal bytes, marks, and what the kernels rely on.

use crate::samples::{gl, many_layouts};
use pixel_layout_core::__private::memory_byte;
use pixel_layout_core::{
    ByteOrder, Channel, Class, Encoding, Format, PixelLayout, SignedRule, Type,
};

/// For each bit of a pixel in memory, which bit of which channel it is.
pub type Meaning = Vec<Option<(Channel, Encoding, u32)>>;

/// The place in memory of a bit of the pixel, counting up through each byte.
fn memory_bit(layout: &PixelLayout, bit: u32) -> usize {
    let in_word = bit % layout.word_bits();
    let byte = match layout.byte_order() {
        ByteOrder::Little => in_word / 8,
        ByteOrder::Big => (layout.word_bits() - 1 - in_word) / 8,
    };
    (bit - in_word + 8 * byte + in_word % 8) as usize
}

pub fn meaning(layout: &PixelLayout) -> Meaning {
    let mut bits = vec![None; layout.bits_per_pixel() as usize];
    for field in layout.fields() {
        for bit in 0..field.bits() {
            let place = &mut bits[memory_bit(layout, field.offset() + bit)];
            assert_eq!(*place, None, "the fields of {layout} overlap");
            *place = Some((field.channel(), field.encoding(), bit));
        }
    }
    bits
}

#[test]
fn layouts_have_the_same_bytes_exactly_when_every_bit_means_the_same() {
    let layouts: Vec<_> = many_layouts()
        .into_iter()
        .map(|l| (l, meaning(&l)))
        .collect();
    for (a, a_means) in &layouts {
        for (b, b_means) in &layouts {
            assert_eq!(a.same_bytes_as(b), a_means == b_means, "{a} and {b}");
        }
    }
}

#[test]
fn which_packed_word_matches_bytes_depends_on_the_host() {
    let bytes = gl(Format::Rgba, Type::UnsignedByte);
    let forward = gl(Format::Rgba, Type::UnsignedInt8888);
    let reversed = gl(Format::Rgba, Type::UnsignedInt8888Rev);
    assert_eq!(bytes.same_bytes_as(&forward), cfg!(target_endian = "big"));
    assert_eq!(
        bytes.same_bytes_as(&reversed),
        cfg!(target_endian = "little")
    );
    assert!(bytes != forward && bytes != reversed);
}

#[test]
fn a_byte_stays_within_its_word() {
    for layout in many_layouts() {
        for byte in 0..layout.bits_per_pixel() / 8 {
            let expected = memory_bit(&layout, 8 * byte) / 8;
            assert_eq!(memory_byte(&layout, byte as usize), expected, "{layout}");
        }
    }
}

#[test]
fn swapping_changes_only_the_order_of_words_wider_than_a_byte() {
    for layout in many_layouts() {
        let swapped = layout.swapped();
        assert_eq!(
            swapped != layout,
            layout.word_bits() > 8 && layout.word_bits().is_multiple_of(8),
            "{layout}"
        );
        assert_eq!(swapped.swapped(), layout);
        assert_eq!(swapped.with_byte_order(layout.byte_order()), layout);
    }
}

#[test]
fn only_colour_takes_the_srgb_mark() {
    for layout in many_layouts() {
        let (marked, plain) = (layout.with_srgb(true), layout.with_srgb(false));
        assert_eq!(marked.is_srgb(), layout.class() == Class::Color, "{layout}");
        assert_eq!(marked != plain, marked.is_srgb());
        assert!(!plain.is_srgb() && marked.same_bytes_as(&plain));
    }
}

#[test]
fn the_signed_rule_changes_only_signed_normalised_fields() {
    for layout in many_layouts() {
        for (rule, signed) in [
            (SignedRule::Legacy, Encoding::LegacySnorm),
            (SignedRule::Modern, Encoding::Snorm),
        ] {
            let mut expected = meaning(&layout);
            for (_, encoding, _) in expected.iter_mut().flatten() {
                if matches!(encoding, Encoding::Snorm | Encoding::LegacySnorm) {
                    *encoding = signed;
                }
            }
            assert_eq!(
                meaning(&layout.with_signed_rule(rule)),
                expected,
                "{layout}"
            );
        }
    }
}

#[test]
fn every_layout_keeps_what_the_kernels_rely_on() {
    for layout in many_layouts() {
        let (size, word, fields) = (layout.bits_per_pixel(), layout.word_bits(), layout.fields());
        assert!(size <= 256 && size % word == 0, "{layout}");
        assert!(
            matches!((word, size), (8 | 16 | 32 | 64, _) | (24, 24)) || word == size && size < 32,
            "{layout}"
        );
        assert!(fields.is_sorted_by_key(|field| field.channel() as u8));
        if layout.class() == Class::DepthStencil {
            assert!(matches!(size, 24 | 32 | 64), "{layout}");
        } else {
            assert!(fields.iter().all(|f| f.encoding() == fields[0].encoding()));
        }
        for field in fields {
            let (offset, bits) = (field.offset(), field.bits());
            assert!(offset % word + bits <= word, "{layout}");
            let fits = match field.encoding() {
                Encoding::Float | Encoding::Uint | Encoding::Sint if bits == 64 => true,
                Encoding::Float => matches!(bits, 16 | 32) && offset % 8 == 0,
                Encoding::Snorm | Encoding::LegacySnorm => (2..=32).contains(&bits),
                _ => (1..=32).contains(&bits),
            };
            assert!(fits, "{layout}");
        }
    }
}
