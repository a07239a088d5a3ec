//! Seeded layouts and pixels, and the shortest way to convert them.

use crate::oracle::{lone_size, set_code, size};
use fastrand::Rng;
use pixel_layout::half::f16;
use pixel_layout::{
    Channel, Class, Encoding, Format, PixelLayout, PixelStore, RawImageMut, RawImageRef,
    SignedRule, Transfer, Type,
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

/// A layout of any fields, with pixels of `bits` bits in words of `word_bits`, if the dice give
/// fields that fit.
pub fn invent_fields(
    class: Class,
    (bits, word_bits): (u32, u32),
    rng: &mut Rng,
) -> Option<PixelLayout> {
    use {Channel::*, Encoding::*};
    let colors: [&[_]; 9] = [
        &[Red, Green, Blue],
        &[Red, Green, Blue, Alpha],
        &[Red, Green],
        &[Blue, Alpha],
        &[Alpha],
        &[Luminance],
        &[Luminance, Alpha],
        &[Cyan, Magenta, Yellow, Black],
        &[Cyan, Magenta, Yellow, Black, Alpha],
    ];
    let channels = match class {
        Class::Color => colors[rng.usize(..9)],
        Class::IntegerColor => colors[rng.usize(..5)],
        Class::ColorIndex => &[Index],
        Class::Depth => &[Depth],
        Class::Stencil => &[Stencil],
        _ => &[Depth, Stencil],
    };
    let (mut fields, mut taken) = (Vec::new(), vec![false; bits as usize]);
    for &channel in channels {
        let encodings: &[_] = match (class, channel) {
            (Class::IntegerColor, _) => &[Uint, Sint],
            (Class::DepthStencil, Stencil) => &[Uint],
            (_, Index | Stencil) => &[Uint, Uint, Sint, Float],
            (_, Depth) => &[Unorm, Unorm, Snorm, LegacySnorm, Float],
            _ => &[
                Unorm,
                Unorm,
                Unorm,
                Snorm,
                LegacySnorm,
                Float,
                UnsignedFloat,
            ],
        };
        let field = (0..20).find_map(|_| {
            let encoding = *rng.choice(encodings)?;
            let width = match encoding {
                Float => 16 * rng.u32(1..=2),
                UnsignedFloat => rng.u32(10..=11),
                Snorm | LegacySnorm => rng.u32(2..=word_bits.clamp(2, 32)),
                _ if rng.u8(..4) == 0 => word_bits.min(32),
                _ => rng.u32(1..=word_bits.min(32)),
            };
            let offset =
                word_bits * rng.u32(..bits / word_bits) + rng.u32(..=word_bits.checked_sub(width)?);
            let place = &mut taken[offset as usize..][..width as usize];
            (!place.contains(&true)).then(|| {
                place.fill(true);
                (channel, encoding, offset, width)
            })
        });
        fields.push(field?);
    }
    let layout = PixelLayout::from_fields(bits, word_bits, &fields).unwrap();
    Some(if rng.bool() { layout.swapped() } else { layout })
}

/// A layout of any size and any fields. Every third or so is a bit stream.
pub fn invented_layout(class: Class, rng: &mut Rng) -> PixelLayout {
    loop {
        let word_bits = match rng.u8(..5) {
            0 => rng.u32(1..=12),
            1 => rng.u32(1..32),
            _ => [8, 16, 16, 24, 32, 32, 64][rng.usize(..7)],
        };
        let may_repeat = matches!(word_bits, 8 | 16 | 32) && rng.bool();
        let words = if may_repeat { rng.u32(2..=5) } else { 1 };
        if let Some(layout) = invent_fields(class, (words * word_bits, word_bits), rng) {
            return layout;
        }
    }
}

pub const CLASSES: [Class; 6] = [
    Class::Color,
    Class::IntegerColor,
    Class::ColorIndex,
    Class::Depth,
    Class::Stencil,
    Class::DepthStencil,
];

/// Random pixels with many codes at the ends and middle of their range. With `tame`, floats stay
/// within a few units of 0. Each pixel of a bit stream has bytes of its own.
pub fn pixels(layout: &PixelLayout, count: usize, tame: bool, rng: &mut Rng) -> Vec<u8> {
    let mut bytes = vec![0; count * lone_size(layout)];
    for pixel in bytes.chunks_mut(lone_size(layout)) {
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
