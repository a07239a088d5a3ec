//! Layouts from channel masks, and back.

use crate::memory::{Meaning, meaning};
use crate::samples::{gl, many_layouts};
use pixel_layout_core::{Channel, Encoding, ErrorKind, Format, PixelLayout, Type};

const CHANNELS: [Channel; 4] = [Channel::Red, Channel::Green, Channel::Blue, Channel::Alpha];

/// In a little-endian word, bit `n` is bit `n` of memory.
fn meaning_of_masks(size: u32, masks: [u32; 4]) -> Meaning {
    let owner = |bit: u32| {
        let i = masks.iter().position(|mask| mask >> bit & 1 == 1)?;
        Some((
            CHANNELS[i],
            Encoding::Unorm,
            bit - masks[i].trailing_zeros(),
        ))
    };
    (0..size).map(owner).collect()
}

/// Every run of ones in `size` bits.
fn runs(size: u32) -> impl Iterator<Item = u32> {
    (0..size)
        .flat_map(move |low| (low + 1..=size).map(move |end| ((1_u64 << end) - (1 << low)) as u32))
}

fn check_accepted(size: u32, masks: [u32; 4]) {
    let layout = PixelLayout::from_masks(size, masks).unwrap();
    assert_eq!(
        meaning(&layout),
        meaning_of_masks(size, masks),
        "{masks:X?}"
    );
    assert_eq!(
        (layout.word_bits(), layout.to_masks()),
        (size, Some((size, masks)))
    );
}

#[test]
fn any_run_of_bits_is_a_mask_for_any_channel() {
    for size in 1..=32 {
        for run in runs(size) {
            for channel in 0..4 {
                check_accepted(
                    size,
                    core::array::from_fn(|i| if i == channel { run } else { 0 }),
                );
            }
        }
    }
}

#[test]
fn four_masks_are_taken_in_any_order_unless_they_overlap() {
    let choices: Vec<_> = runs(8)
        .filter(|run| run.count_ones() <= 3)
        .chain([0])
        .collect();
    let count = choices.len();
    // The last combination is all zeros.
    for n in 0..count.pow(4) - 1 {
        let masks = [0, 1, 2, 3].map(|digit| choices[n / count.pow(digit) % count]);
        if masks.iter().sum::<u32>() == masks.iter().fold(0, |all, mask| all | mask) {
            check_accepted(8, masks);
        } else {
            assert!(PixelLayout::from_masks(8, masks).is_err(), "{masks:X?}");
        }
    }
}

#[test]
fn nothing_but_a_run_inside_the_pixel_is_a_mask() {
    for size in [8, 16] {
        let accepted =
            (0..1 << 17).filter(|&mask| PixelLayout::from_masks(size, [0, mask, 0, 0]).is_ok());
        let mut expected: Vec<_> = runs(size).collect();
        expected.sort_unstable();
        assert_eq!(accepted.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn bad_masks_are_told_why() {
    #[rustfmt::skip]
    let cases = [
        (33, [0x7C00, 0x3E0, 0x1F, 0], "masks describe pixels of 1 to 32 bits, not 33"),
        (0, [1, 0, 0, 0], "masks describe pixels of 1 to 32 bits, not 0"),
        (64, [1, 0, 0, 0], "masks describe pixels of 1 to 32 bits, not 64"),
        (32, [0; 4], "all four masks are 0, so the pixel has no channel"),
        (24, [0xFF, 0, 0, 0xFF00_0000], "the alpha mask 0xFF000000 reaches outside a pixel of 24 bits"),
        (16, [0xF8, 0xE007, 0x1F00, 0], "the green mask 0xE007 has a gap; its bits must be contiguous"),
        (16, [0xF800, 0x7E0, 0x800, 0], "the red mask 0xF800 overlaps the blue mask 0x800"),
    ];
    for (size, masks, message) in cases {
        let error = PixelLayout::from_masks(size, masks).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidValue);
        assert_eq!(error.to_string(), message);
    }
}

#[test]
fn masks_are_found_exactly_when_some_have_the_same_bytes() {
    for layout in many_layouts() {
        let bits = meaning(&layout);
        let size = layout.bits_per_pixel();
        let mask = |channel| {
            let owned = |bit: &usize| bits[*bit].is_some_and(|owner| owner.0 == channel);
            (0..bits.len())
                .filter(owned)
                .map(|bit| 1 << bit)
                .sum::<u32>()
        };
        let is_run = |mask: &u32| *mask == 0 || runs(size).any(|run| run == *mask);
        let expected = (size <= 32)
            .then(|| (size, CHANNELS.map(mask)))
            .filter(|&(_, masks)| {
                masks.iter().all(is_run) && meaning_of_masks(size, masks) == bits
            });
        assert_eq!(layout.to_masks(), expected, "{layout}");
    }
}

#[test]
fn the_first_byte_is_the_low_mask_on_every_host() {
    let masks = gl(Format::Bgr, Type::UnsignedByte)
        .with_srgb(true)
        .to_masks();
    assert_eq!(masks, Some((24, [0xFF_0000, 0xFF00, 0xFF, 0])));
}

#[test]
fn grey_has_masks_of_its_own() {
    // L8, A4L4, A8L8 and L16 of DDS, and a bit stream.
    for (size, masks, text) in [
        (8, [0xFF, 0], "l8"),
        (8, [0x0F, 0xF0], "a4 l4"),
        (16, [0xFF, 0xFF00], "l8, a8"),
        (16, [0xFFFF, 0], "l16"),
        (4, [0xE, 1], "l3 a1"),
    ] {
        let named: PixelLayout = text.parse().unwrap();
        assert!(
            PixelLayout::from_luminance_masks(size, masks)
                .unwrap()
                .same_bytes_as(&named)
        );
        assert_eq!(named.to_luminance_masks(), Some((size, masks)));
        assert_eq!(named.to_masks(), None);
    }
    for text in ["r8", "l8 snorm", "l16 big-endian", "l32, a32"] {
        assert_eq!(
            PixelLayout::from_name(text).unwrap().to_luminance_masks(),
            None,
            "{text}"
        );
    }
    for (masks, message) in [
        ([0, 0], "both masks are 0, so the pixel has no channel"),
        (
            [0x1F, 0xF0],
            "the luminance mask 0x1F overlaps the alpha mask 0xF0",
        ),
    ] {
        assert_eq!(
            PixelLayout::from_luminance_masks(8, masks)
                .unwrap_err()
                .to_string(),
            message
        );
    }
}
