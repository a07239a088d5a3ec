//! Arguments from a fuzzer's bytes: mostly ones that work, and sometimes any at all.

use arbitrary::{Result, Unstructured};
use pixel_layout::{
    Alignment, Channel, Class, Extent, Format, Luminance, Orientation, PixelFormat, PixelLayout,
    PixelStore, Rounding, SignedRule, Swizzle, Transfer, Type,
};
use std::sync::LazyLock;

pub type Input<'a> = Unstructured<'a>;

/// True for one input in 16, and false once the input has run out.
pub fn rarely(input: &mut Input) -> Result<bool> {
    Ok(input.arbitrary::<u8>()? >= 240)
}

/// What `choose` gives, `N` times.
pub fn array<T: Default, const N: usize>(
    input: &mut Input,
    mut choose: impl FnMut(&mut Input, usize) -> Result<T>,
) -> Result<[T; N]> {
    let mut values = std::array::from_fn(|_| T::default());
    for (i, value) in values.iter_mut().enumerate() {
        *value = choose(input, i)?;
    }
    Ok(values)
}

/// A number that is seldom above `usual`.
pub fn count(input: &mut Input, usual: u8) -> Result<u32> {
    Ok(match input.arbitrary::<u8>()? {
        255 => input.arbitrary()?,
        254 => (1_u32 << input.int_in_range(0..=31)?).wrapping_sub(input.int_in_range(0..=2)?),
        byte => u32::from(byte) % (u32::from(usual) + 1),
    })
}

pub fn float(input: &mut Input) -> Result<f32> {
    Ok(match input.arbitrary::<u8>()? {
        255 => input.arbitrary()?,
        254 => *input.choose(&[f32::NAN, f32::INFINITY, f32::MIN, 1e-45, -0.0, 4e9])?,
        byte => 1.0 + f32::from(byte.cast_signed()) / 16.0,
    })
}

/// A short pattern from the input over and over, or noise.
pub fn bytes(input: &mut Input, len: usize) -> Result<Vec<u8>> {
    let pattern_len = input.int_in_range(0..=20)?.min(input.len());
    if pattern_len > 0 {
        let pattern = input.bytes(pattern_len)?;
        return Ok(pattern.iter().copied().cycle().take(len).collect());
    }
    let mut bytes = vec![0; len];
    fastrand::Rng::with_seed(input.arbitrary::<u8>()?.into()).fill(&mut bytes);
    Ok(bytes)
}

/// Every format and type that go together.
pub static PAIRS: LazyLock<Vec<(Format, Type, PixelLayout)>> = LazyLock::new(|| {
    let pairs = Format::ALL.iter().flat_map(|&format| {
        let pair = move |&ty| Some((format, ty, PixelLayout::from_gl(format, ty).ok()?));
        Type::ALL.iter().filter_map(pair)
    });
    pairs.collect()
});

static NAMED_LAYOUTS: LazyLock<Vec<PixelLayout>> = LazyLock::new(|| {
    let numbered = (0..256).flat_map(|n| [PixelLayout::from_vulkan(n), PixelLayout::from_dxgi(n)]);
    let pairs = PAIRS.iter().map(|pair| pair.2);
    let inverted = [
        "l8 inverted",
        "c8, m8, y8, k8 inverted",
        "a1:inverted r5 g5 b5",
    ];
    pairs
        .chain(numbered.flatten())
        .chain(inverted.map(|text| text.parse().unwrap()))
        .collect()
});

fn bit_list(input: &mut Input) -> Result<PixelLayout> {
    let (mut list, mut left) = (String::new(), *input.choose(&[8, 16, 24, 32, 64])?);
    for letter in input
        .choose(&["rgba", "abgr", "xrxgxb", "bgr", "la", "xal", "a", "gr"])?
        .chars()
    {
        let bits = input.int_in_range(0..=left.min(32))?;
        if bits > 0 {
            list += &format!("{letter}{bits}");
        }
        left -= bits;
    }
    if left > 0 {
        list += &format!("x{left}");
    }
    Ok(PixelLayout::from_bit_list(&list).unwrap_or(<[u8; 4]>::LAYOUT))
}

pub fn class(input: &mut Input) -> Result<Class> {
    use Class::*;
    let others = [IntegerColor, ColorIndex, Depth, Stencil, DepthStencil];
    Ok(*others.get(input.int_in_range(0..=9)?).unwrap_or(&Color))
}

pub fn signed_rule(input: &mut Input) -> Result<SignedRule> {
    use SignedRule::*;
    input.choose(&[Modern, Modern, Modern, Legacy]).copied()
}

/// A layout whose class mostly meets `class`.
pub fn layout(input: &mut Input, class: Class) -> Result<PixelLayout> {
    let layout = if rarely(input)? {
        *input.choose(&NAMED_LAYOUTS)?
    } else if class == Class::Color && input.ratio(1, 4)? {
        bit_list(input)?
    } else {
        let meets = |layout: &&PixelLayout| layout.class().meets(class);
        *input.choose_iter(Vec::from_iter(NAMED_LAYOUTS.iter().filter(meets)))?
    };
    let layout = layout.with_signed_rule(signed_rule(input)?);
    Ok(if rarely(input)? {
        layout.swapped()
    } else {
        layout
    })
}

pub fn store(input: &mut Input) -> Result<PixelStore> {
    let mut store = PixelStore::TIGHT;
    for _ in 0..input.int_in_range(0..=6)? {
        store = match input.int_in_range(0..=11)? {
            0 => store.with_row_length(count(input, 80)?),
            1 => store.with_image_height(count(input, 6)?),
            2 => store.with_image_depth(count(input, 4)?),
            3 => store.with_skip_pixels(count(input, 20)?),
            4 => store.with_skip_rows(count(input, 3)?),
            5 => store.with_skip_images(count(input, 3)?),
            6 => store.with_skip_volumes(count(input, 3)?),
            7 => store.with_row_stride(count(input, 250)? as usize),
            8 => store.with_row_stride(input.arbitrary::<usize>()? >> input.int_in_range(0..=31)?),
            9 => store.with_swap_bytes(true),
            10 => store.with_lsb_first(true),
            _ => store.with_alignment(Alignment::try_from(*input.choose(&[2_u32, 4, 8])?).unwrap()),
        };
    }
    Ok(store)
}

pub fn extent_of(sizes: &[u32]) -> Extent {
    match *sizes {
        [w] => w.into(),
        [w, h] => (w, h).into(),
        [w, h, d] => (w, h, d).into(),
        _ => (sizes[0], sizes[1], sizes[2], sizes[3]).into(),
    }
}

/// Sizes that are seldom 0, with a width that is seldom above `usual_width`.
pub fn sizes(input: &mut Input, usual_width: u8) -> Result<[u32; 4]> {
    array(input, |input, axis| {
        let least = u32::from(!rarely(input)?);
        Ok(count(input, [usual_width, 3, 1, 1][axis])?.wrapping_add(least))
    })
}

pub fn extent(input: &mut Input, usual_width: u8) -> Result<Extent> {
    let dimensions = *input.choose(&[2, 2, 1, 3, 4])?;
    Ok(extent_of(&sizes(input, usual_width)?[..dimensions]))
}

/// Entries that are mostly a power of two in number.
pub fn map<T>(input: &mut Input, entry: impl Fn(&mut Input) -> Result<T>) -> Result<Vec<T>> {
    let len = *input.choose(&[2, 1, 4, 8, 3, 0, 256, 257])?;
    (0..len).map(|_| entry(input)).collect()
}

/// At least one stage.
pub fn transfer(input: &mut Input) -> Result<Transfer> {
    use Channel::{Alpha, Blue, Depth, Green, Red};
    let floats = |input: &mut Input| array(input, |input, _| float(input));
    let channel = |input: &mut Input| input.choose(&[Red, Green, Blue, Alpha, Depth]).copied();
    let indices = |input: &mut Input| map(input, |input| count(input, 200));
    let signed = |input: &mut Input| Ok(count(input, 80)?.cast_signed().wrapping_sub(40));
    let mut transfer = Transfer::new();
    for _ in 0..input.int_in_range(1..=5)? {
        let old = transfer.clone();
        let changed = match input.int_in_range(0..=26)? {
            0 => Ok(old.with_scale(floats(input)?)),
            1 => Ok(old.with_bias(floats(input)?)),
            2 => Ok(old.with_clamp(true)),
            3 => Ok(old.with_depth_scale(float(input)?)),
            4 => Ok(old.with_depth_bias(float(input)?)),
            5 => Ok(old.with_index_shift(signed(input)?)),
            6 => Ok(old.with_index_offset(signed(input)?)),
            7 => Ok(old.with_luminance(*input.choose(&[
                Luminance::Sum,
                Luminance::Red,
                Luminance::Rec601,
                Luminance::Rec2020,
            ])?)),
            8 => Ok(old.with_signed_rule(SignedRule::Legacy)),
            9 => Ok(old.with_srgb_to_linear(true)),
            10 => Ok(old.with_linear_to_srgb(true)),
            11 => Ok(old.with_premultiply(true)),
            12 => Ok(old.with_unpremultiply(true)),
            13 => Ok(old.with_dither(true)),
            14 => old.with_color_map(channel(input)?, &map(input, float)?),
            15 => old.with_index_to_color_map(channel(input)?, &map(input, float)?),
            16 => old.with_index_map(&indices(input)?),
            17 => Ok(old.with_rounding(*input.choose(&[
                Rounding::Bitwise,
                Rounding::Truncate,
                Rounding::Shift,
            ])?)),
            18 => Ok(old.with_alpha_in_srgb(true)),
            19 => Ok(old.with_background(array(input, |input, _| float(input))?)),
            20 => {
                let letters: [u8; 4] =
                    array(input, |input, _| input.choose(b"rgba01\0\xC3").copied())?;
                Swizzle::parse(&String::from_utf8_lossy(&letters))
                    .map(|rgba| old.with_swizzle(rgba))
            }
            21 => Ok(old.with_orientation(*input.choose(&Orientation::ALL)?)),
            22 => old.with_palette(&map(input, floats)?),
            23 => Ok(old.with_padding_as_ones(true)),
            24 => old.with_palette_start(count(input, 200)?),
            25 => Ok(old.with_strict_indices(true)),
            _ => old.with_stencil_map(&indices(input)?),
        };
        transfer = changed.unwrap_or(transfer);
    }
    Ok(transfer)
}
