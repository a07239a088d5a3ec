//! Seeded layouts and pixels.

use crate::{Encoding, Format, PixelLayout, SignedRule, Type};
use fastrand::Rng;
use pixel_layout_core::__private::memory_byte;
use std::{format, vec, vec::Vec};

pub(super) fn gl(format: Format, ty: Type) -> PixelLayout {
    PixelLayout::from_gl(format, ty).unwrap()
}

pub(super) fn size(layout: &PixelLayout) -> usize {
    layout.bits_per_pixel() as usize / 8
}

/// One to four fields of random widths, with padding anywhere.
pub(super) fn invented_layout(rng: &mut Rng) -> PixelLayout {
    let mut left: u32 = rng.choice([8, 16, 16, 24, 32, 32, 64]).unwrap();
    let mut letters = if rng.u8(..8) == 0 {
        vec!['l', 'a', 'x']
    } else {
        vec!['r', 'g', 'b', 'a', 'x']
    };
    rng.shuffle(&mut letters);
    letters.truncate(rng.usize(2..8));
    let mut list = std::string::String::new();
    for (i, letter) in letters.iter().enumerate() {
        let share = (2 * left / (letters.len() - i) as u32)
            .clamp(1, 32)
            .min(left - 1);
        if share > 0 {
            // Whole bytes beside narrow fields take other kernels than either alone.
            let bits = match rng.u8(..4) {
                0 if left > 8 => 8,
                1 if !left.is_multiple_of(8) && left > 8 => left % 8,
                _ => rng.u32(1..=share),
            };
            list += &format!("{letter}{bits} ");
            left -= bits;
        }
    }
    // A list of padding alone is refused.
    PixelLayout::from_bit_list(&format!("{list}x{left}")).unwrap_or_else(|_| invented_layout(rng))
}

/// Every GL pair and every Vulkan format of whole bytes, but for those that only the scalar rule takes.
pub(super) fn named_layouts() -> Vec<PixelLayout> {
    let has_loops = |field: &crate::Field| {
        field.bits() <= 32 && !matches!(field.encoding(), Encoding::Uscaled | Encoding::Sscaled)
    };
    let pairs = Format::ALL.iter().flat_map(|&format| {
        Type::ALL
            .iter()
            .map(move |&ty| PixelLayout::from_gl(format, ty))
    });
    pairs
        .chain((0..131).map(PixelLayout::from_vulkan))
        .flatten()
        .filter(|layout| size(layout) > 0)
        .filter(|layout| layout.fields().iter().all(has_loops))
        .collect()
}

/// The named layouts, with a sample of swapped, legacy and invented layouts.
pub(super) fn layouts() -> Vec<PixelLayout> {
    let (mut all, mut rng) = (named_layouts(), Rng::with_seed(1));
    for layout in all.clone() {
        all.extend((rng.u8(..4) == 0).then(|| layout.swapped()));
        all.extend(
            rng.bool()
                .then(|| layout.with_signed_rule(SignedRule::Legacy)),
        );
    }
    for _ in 0..40 {
        let layout = invented_layout(&mut rng);
        all.push(if rng.bool() { layout.swapped() } else { layout });
    }
    let mut seen = std::collections::HashSet::new();
    all.retain(|layout| seen.insert(layout.with_srgb(false)));
    all
}

pub(super) fn bit_place(layout: &PixelLayout, bit: u32) -> (usize, u32) {
    (memory_byte(layout, bit as usize / 8), bit % 8)
}

pub(super) fn set_code(layout: &PixelLayout, field: crate::Field, code: u32, pixel: &mut [u8]) {
    for bit in 0..field.bits() {
        let (byte, shift) = bit_place(layout, field.offset() + bit);
        pixel[byte] = pixel[byte] & !(1 << shift) | ((code >> bit & 1) as u8) << shift;
    }
}

/// Random pixels in which edges, ties and ordinary floats are common.
pub(super) fn pixels(layout: &PixelLayout, count: usize, rng: &mut Rng) -> Vec<u8> {
    let mut bytes = vec![0; count * size(layout)];
    rng.fill(&mut bytes);
    for pixel in bytes.chunks_mut(size(layout)) {
        for &field in layout.fields() {
            let special = [
                0.0,
                -0.0,
                1.0,
                -1.0,
                0.5,
                f32::INFINITY,
                f32::NEG_INFINITY,
                f32::NAN,
                65520.0,
                -1e-40,
            ];
            let code = match (field.encoding(), field.bits(), rng.u8(..4)) {
                (_, _, 0) => continue,
                (Encoding::Float, 32, 1) => rng.choice(special).unwrap().to_bits(),
                (Encoding::Float, 32, 2) => (rng.f32() * 2.5 - 1.25).to_bits(),
                (Encoding::Float, 32, _) => {
                    (rng.i32(-600..4096) as f32 * (rng.i32(-36..6) as f32).exp2()).to_bits()
                }
                (_, bits, 1) => (rng.u32(..2) << (bits - 1)).wrapping_add_signed(rng.i32(-2..3)),
                (_, bits, 2) => rng.u32(..) >> rng.u32(32 - bits..32),
                _ => continue,
            };
            set_code(layout, field, code, pixel);
        }
    }
    bytes
}
