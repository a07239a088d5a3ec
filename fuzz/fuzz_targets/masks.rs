//! Any channel masks or list of fields, and any number as a format of an API.

#![no_main]

use arbitrary::Result;
use pixel_layout::{ByteOrder, Channel, Encoding, Error, Format, PixelLayout, Type};
use pixel_layout::{PixelStore, RawImageMut, RawImageRef, SignedRule};
use pixel_layout_fuzz::choose::{self, Input};
use pixel_layout_fuzz::oracle::{self, lone_size};
use pixel_layout_fuzz::{check_message, check_pixel};

fn mask(input: &mut Input) -> Result<u32> {
    if choose::rarely(input)? {
        return input.arbitrary();
    }
    let ones = (1_u64 << input.int_in_range(0..=32)?) - 1;
    Ok((ones << input.int_in_range(0..=31)?) as u32)
}

fn are_valid(bits: u32, masks: [u32; 4]) -> bool {
    let has_gap = |mask: &u32| format!("{mask:b}").contains("01");
    let union = masks.iter().fold(0, |union, mask| union | mask);
    (1..=32).contains(&bits)
        && (1..1 << bits).contains(&u64::from(union))
        && !masks.iter().any(has_gap)
        && masks.map(u32::count_ones).iter().sum::<u32>() == union.count_ones()
}

fn size(input: &mut Input) -> Result<u32> {
    if input.arbitrary()? {
        return choose::count(input, 33);
    }
    input.choose(&[32, 24, 16, 8]).copied()
}

fn from_luminance_masks(input: &mut Input) -> Result<Result<PixelLayout, Error>> {
    let (bits, masks) = (size(input)?, [mask(input)?, mask(input)?]);
    let result = PixelLayout::from_luminance_masks(bits, masks);
    assert_eq!(
        result.is_ok(),
        are_valid(bits, [masks[0], masks[1], 0, 0]),
        "{bits} {masks:x?}"
    );
    if let Ok(layout) = result {
        assert_eq!(layout.to_luminance_masks(), Some((bits, masks)));
    }
    Ok(result)
}

fn from_fields(input: &mut Input) -> Result<Result<PixelLayout, Error>> {
    use {Channel::*, Encoding::*};
    let word_bits = size(input)?;
    let bits = word_bits.wrapping_mul(choose::count(input, 6)?.max(1));
    let mut fields = Vec::new();
    for _ in 0..input.int_in_range(0..=6)? {
        fields.push((
            *input.choose(&[
                Red, Green, Blue, Alpha, Luminance, Cyan, Magenta, Yellow, Black, Depth, Stencil,
                Index,
            ])?,
            *input.choose(&[
                Unorm,
                Snorm,
                LegacySnorm,
                Uint,
                Sint,
                Float,
                UnsignedFloat,
                SharedExponent,
            ])?,
            choose::count(input, 160)?,
            choose::count(input, 33)?,
        ));
    }
    let result = PixelLayout::from_fields(bits, word_bits, &fields);
    if let Ok(layout) = result {
        assert_eq!(
            (
                layout.bits_per_pixel(),
                layout.word_bits(),
                layout.fields().len()
            ),
            (bits, word_bits, fields.len())
        );
        for (channel, encoding, offset, bits) in fields {
            let field = layout.field(channel).unwrap();
            assert_eq!(
                (field.encoding(), field.offset(), field.bits()),
                (encoding, offset, bits)
            );
        }
    }
    Ok(result)
}

fn from_masks(input: &mut Input) -> Result<Result<PixelLayout, Error>> {
    let bits = size(input)?;
    let masks = choose::array(input, |input, _| mask(input))?;
    let result = PixelLayout::from_masks(bits, masks);
    assert_eq!(result.is_ok(), are_valid(bits, masks), "{bits} {masks:x?}");
    if let Ok(layout) = result {
        assert_eq!(layout.to_masks(), Some((bits, masks)));
        let word: u32 = input.arbitrary()?;
        let channels = [Channel::Red, Channel::Green, Channel::Blue, Channel::Alpha];
        for (channel, mask) in channels.into_iter().zip(masks) {
            let code = |field| oracle::code(&layout, field, &word.to_le_bytes());
            let expected = (word & mask).checked_shr(mask.trailing_zeros());
            assert_eq!(layout.field(channel).map(code), expected);
        }
    }
    Ok(result)
}

fn from_gl(format: u32, ty: u32) -> Result<PixelLayout, Error> {
    PixelLayout::from_gl(Format::try_from(format)?, Type::try_from(ty)?)
}

/// A layout's name in each API, where it has one, means the same bytes.
fn check_names(layout: PixelLayout) {
    let named = [
        layout.to_vulkan().map(PixelLayout::from_vulkan),
        layout.to_dxgi().map(PixelLayout::from_dxgi),
        layout.to_drm_fourcc().map(PixelLayout::from_drm_fourcc),
        layout.to_v4l2_fourcc().map(PixelLayout::from_v4l2_fourcc),
        (layout.to_ffmpeg_name()).map(|name| format!("AV_PIX_FMT_{name}").parse()),
        (layout.to_luminance_masks())
            .map(|(bits, masks)| PixelLayout::from_luminance_masks(bits, masks)),
        (layout.to_masks()).map(|(bits, masks)| PixelLayout::from_masks(bits, masks)),
    ];
    for other in named.into_iter().flatten().map(Result::unwrap) {
        assert!(other.same_bytes_as(&layout), "{layout} is named as {other}");
    }
    if let Some((format, ty)) = layout.to_gl() {
        // OpenGL keeps the signed rule in its state, not in the pair.
        let other = from_gl(format.to_gl(), ty.to_gl()).unwrap();
        assert!(
            other.same_bytes_as(&layout.with_signed_rule(SignedRule::Modern)),
            "{layout} is named as {other}"
        );
    }
}

fn check_conversion(input: &mut Input, source: PixelLayout, target: PixelLayout) -> Result<()> {
    // With the lowest bit first, a bit stream of one pixel is that pixel as the oracle takes it.
    let store = PixelStore::TIGHT.with_lsb_first(true);
    let bytes = choose::bytes(input, lone_size(&source))?;
    let mut written = choose::bytes(input, lone_size(&target))?;
    let before = oracle::load(&target, &written, 0, true);
    let mut view = RawImageMut::from_bytes(&mut written, target, 1, &store).unwrap();
    let result = RawImageRef::from_bytes(&bytes, source, 1, &store)
        .unwrap()
        .convert_into(&mut view);
    assert_eq!(result.is_ok(), source.class().meets(target.class()));
    let got = oracle::load(&target, &written, 0, true);
    match result {
        Ok(()) => check_pixel(
            &source,
            &target,
            [&oracle::load(&source, &bytes, 0, true), &before, &got],
        ),
        Err(_) => assert_eq!(got, before),
    }
    Ok(())
}

fn check(input: &mut Input) -> Result<()> {
    let number = |input: &mut Input| choose::count(input, 200);
    let (result, has_number): (_, fn(&PixelLayout) -> bool) = match input.int_in_range(0..=11)? {
        0 => (PixelLayout::from_vulkan(number(input)?), |layout| {
            layout.to_vulkan().is_some()
        }),
        1 => (PixelLayout::from_dxgi(number(input)?), |layout| {
            layout.to_dxgi().is_some()
        }),
        2 => (PixelLayout::from_drm_fourcc(input.arbitrary()?), |layout| {
            layout.to_drm_fourcc().is_some()
        }),
        3 => (from_gl(input.arbitrary()?, input.arbitrary()?), |layout| {
            layout.to_gl().is_some()
        }),
        4 => (
            PixelLayout::from_v4l2_fourcc(input.arbitrary()?),
            |layout| layout.to_v4l2_fourcc().is_some(),
        ),
        5 => (from_luminance_masks(input)?, |layout| {
            layout.to_luminance_masks().is_some()
        }),
        6..=8 => (from_fields(input)?, |layout| {
            layout.to_string().parse() == Ok(*layout)
        }),
        _ => (from_masks(input)?, |layout| layout.to_masks().is_some()),
    };
    let layout = match result {
        Ok(layout) => layout,
        Err(error) => {
            check_message(&error);
            return Ok(());
        }
    };
    assert!(has_number(&layout), "{layout} has no way back");
    let layout = layout.with_byte_order(*input.choose(&[ByteOrder::Little, ByteOrder::Big])?);
    check_names(layout);
    let other = choose::layout(input, layout.class())?;
    check_conversion(input, layout, other)?;
    check_conversion(input, other, layout)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = check(&mut Input::new(bytes));
});
