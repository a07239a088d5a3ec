//! Seeded layouts and pixels, and the shortest way to convert them.

use crate::oracle::{set_code, size};
use fastrand::Rng;
use pixel_layout::half::f16;
use pixel_layout::{
    Encoding, Format, PixelLayout, PixelStore, RawImageMut, RawImageRef, SignedRule, Transfer, Type,
};

pub fn gl(format: &str, ty: &str) -> PixelLayout {
    PixelLayout::from_gl(format.parse().unwrap(), ty.parse().unwrap()).unwrap()
}

/// Every valid pair but the bitmaps.
pub fn gl_layouts() -> Vec<PixelLayout> {
    let pairs = Format::ALL.iter().flat_map(|&format| {
        Type::ALL
            .iter()
            .map(move |&ty| PixelLayout::from_gl(format, ty))
    });
    pairs.flatten().filter(|layout| size(layout) > 0).collect()
}

/// A GL pair or one of a few other layouts, perhaps swapped or by the legacy rule.
pub fn any_layout(gl_layouts: &[PixelLayout], rng: &mut Rng) -> PixelLayout {
    let lists = [
        "x1 b5 g5 r5",
        "r6 g6 b6 x6",
        "r11 g11 b10",
        "a4 l4",
        "x4 r20 g20 b20",
        "r31 x1",
        "x3 g32 r29",
        "r12 x4 g12 x4 b12 x20",
    ];
    let layout = match rng.u8(..8) {
        0 => PixelLayout::from_bit_list(rng.choice(lists).unwrap()).unwrap(),
        // Signed packed fields, and depth-stencil in other arrangements.
        1 if rng.bool() => {
            PixelLayout::from_vulkan(rng.choice([59, 63, 125, 128]).unwrap()).unwrap()
        }
        _ => *rng.choice(gl_layouts).unwrap(),
    };
    let layout = if rng.u8(..4) == 0 {
        layout.swapped()
    } else {
        layout
    };
    layout.with_signed_rule(if rng.u8(..4) == 0 {
        SignedRule::Legacy
    } else {
        SignedRule::Modern
    })
}

/// Random pixels with many codes at the ends and middle of their range. With `tame`, floats stay
/// within a few units of 0.
pub fn pixels(layout: &PixelLayout, count: usize, tame: bool, rng: &mut Rng) -> Vec<u8> {
    let mut bytes = vec![0; count * size(layout)];
    for pixel in bytes.chunks_mut(size(layout)) {
        for &field in layout.fields() {
            let (bits, ordinary) = (field.bits(), rng.f32() * 1.5 - 0.25);
            let edge = (rng.u32(..2) << (bits - 1)).wrapping_add_signed(rng.i32(-2..=2));
            let code = match (field.encoding(), bits, tame || rng.bool()) {
                (Encoding::Float, 32, true) => ordinary.to_bits(),
                (Encoding::Float, 16, true) => f16::from_f32(ordinary).to_bits().into(),
                (Encoding::UnsignedFloat, _, true) => rng.u32(..16 << (bits - 5)),
                (Encoding::Float, 32, _) if rng.bool() => {
                    (rng.i32(-4..4096) as f32 / (1 << rng.u8(..28)) as f32).to_bits()
                }
                _ if rng.u8(..3) == 0 => edge,
                _ => rng.u32(..),
            };
            set_code(layout, field, code, pixel);
        }
        if layout.fields()[0].encoding() == Encoding::SharedExponent {
            let top = if layout.byte_order() == pixel_layout::ByteOrder::Big {
                0
            } else {
                3
            };
            pixel[top] |= rng.u8(if tame { 10..17 } else { 0..32 }) << 3;
        }
    }
    bytes
}

/// What a target holds before a conversion.
pub const FILLER: u8 = 0xEE;

pub fn convert_with(
    source: PixelLayout,
    target: PixelLayout,
    input: &[u8],
    transfer: &Transfer,
) -> Vec<u8> {
    let width = (input.len() / size(&source)) as u32;
    let mut output = vec![FILLER; width as usize * size(&target)];
    let mut view = RawImageMut::from_bytes(&mut output, target, width, &PixelStore::TIGHT).unwrap();
    RawImageRef::from_bytes(input, source, width, &PixelStore::TIGHT)
        .unwrap()
        .convert_into_with(&mut view, transfer)
        .unwrap();
    output
}

pub fn convert(source: PixelLayout, target: PixelLayout, input: &[u8]) -> Vec<u8> {
    convert_with(source, target, input, &Transfer::new())
}

/// [`convert_with`] for slices of numbers in the host's byte order.
pub fn convert_numbers<S: bytemuck::Pod, T: bytemuck::Pod>(
    source: PixelLayout,
    target: PixelLayout,
    input: &[S],
    transfer: &Transfer,
) -> Vec<T> {
    bytemuck::pod_collect_to_vec(&convert_with(
        source,
        target,
        bytemuck::cast_slice(input),
        transfer,
    ))
}

/// Bytes from text such as `"01 ff"`.
pub fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace()
        .map(|byte| u8::from_str_radix(byte, 16).unwrap())
        .collect()
}
