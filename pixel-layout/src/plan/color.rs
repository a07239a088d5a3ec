//! Plans for colour targets.

use super::pass::Pass;
use super::pipeline::{Part, floats_of, words};
use super::{index, with_fields};
use crate::kernel::step::{color, dither, index as index_step, mix, srgb};
use crate::kernel::{Affine, Lanes, Planes, ScaleBytes, Wiring, each};
use crate::scalar::{Model, low_bits, mixes, supplier};
use crate::transfer::{Luminance, Stages};
use crate::{Channel, Class, Encoding, PixelLayout};
use pixel_layout_core::__private::new_field;

const RGBA: PixelLayout = words(
    &[Channel::Red, Channel::Green, Channel::Blue, Channel::Alpha],
    Encoding::Float,
);

/// The stages that can change a pixel between two layouts.
struct Needs {
    from_index: bool,
    scales: bool,
    clamps: bool,
    maps: bool,
    /// Whether any stage but the scale and bias needs the pixel as RGBA.
    others_on_rgba: bool,
    clamps_result: bool,
    dither: [f32; 5],
    dithers: bool,
}

const fn is_unorm(layout: &PixelLayout) -> bool {
    matches!(layout.fields()[0].encoding(), Encoding::Unorm)
}

impl Needs {
    const fn of(source: &PixelLayout, target: &PixelLayout, stages: &Stages<'_>) -> Self {
        let modes = &stages.modes;
        let from_index = matches!(source.class(), Class::ColorIndex);
        let (mut scales, mut maps) = (false, false);
        each!(i in 0..4 => {
            scales |= !from_index && (modes.scale[i] != 1.0 || modes.bias[i] != 0.0);
            maps |= !from_index && !stages.color_maps[i].is_empty();
        });
        let others_on_rgba = from_index
            || maps
            || modes.decode_srgb
            || modes.unpremultiply
            || modes.premultiply
            || modes.encode_srgb;
        let on_rgba = scales || others_on_rgba || mixes(source, target);
        let to_luminance = on_rgba && matches!(Model::of(target), Model::Luminance);

        // A clamp is left out where the values are in range, or packing would clamp them alike.
        let in_range = (from_index || is_unorm(source)) && !scales && !modes.unpremultiply;
        let clamps =
            modes.clamp && !in_range && (to_luminance || modes.premultiply || !is_unorm(target));
        let clamps_result =
            modes.clamp_result && !is_unorm(target) && (to_luminance || !(in_range || clamps));

        let (mut dither, mut dithers) = ([0.0; 5], false);
        each!(i in 0..if modes.dither { target.fields().len() } else { 0 } => {
            let to = target.fields()[i];
            let loses_precision = on_rgba || matches!(supplier(source, to.channel()), Some(from) if from.bits() > to.bits() || super::pipeline::is_float(source));
            if loses_precision && to.bits() <= 16 {
                dither[i] = match to.encoding() {
                    Encoding::Unorm => 1.0 / low_bits(to.bits()) as f32,
                    Encoding::Snorm => 1.0 / low_bits(to.bits() - 1) as f32,
                    Encoding::LegacySnorm => 2.0 / low_bits(to.bits()) as f32,
                    _ => 0.0,
                };
                dithers |= dither[i] != 0.0;
            }
        });
        Self {
            from_index,
            scales,
            clamps,
            maps,
            others_on_rgba,
            clamps_result,
            dither,
            dithers,
        }
    }

    const fn any_but_scale(&self) -> bool {
        self.clamps || self.others_on_rgba || self.clamps_result || self.dithers
    }
}

pub(super) const fn changes(
    source: &PixelLayout,
    target: &PixelLayout,
    stages: &Stages<'_>,
) -> bool {
    let needs = Needs::of(source, target, stages);
    needs.scales || needs.any_but_scale()
}

/// The target with its luminance called red, where the rule comes to that.
const fn luminance_as_red(
    source: &PixelLayout,
    target: &PixelLayout,
    rule: Luminance,
) -> PixelLayout {
    let takes_red = matches!(
        (rule, Model::of(source)),
        (Luminance::Red, _) | (Luminance::Sum, Model::Luminance)
    );
    if !takes_red || !matches!(Model::of(target), Model::Luminance) {
        return *target;
    }
    let (grey, count) = (target.fields()[0], target.fields().len());
    let fields = [
        new_field(Channel::Red, grey.encoding(), grey.offset(), grey.bits()),
        target.fields()[count - 1],
    ];
    with_fields(target, fields.split_at(count).0)
}

/// One pass that applies the scale and bias as it unpacks.
const fn scaled(source: &PixelLayout, target: &PixelLayout, stages: &Stages<'_>) -> Option<Pass> {
    if matches!(Model::of(source), Model::Cmyk) || !matches!(Model::of(target), Model::Rgb) {
        return None;
    }
    let Some(wiring) = Wiring::complete(source, target) else {
        return None;
    };
    let affine = Affine {
        scale: stages.modes.scale,
        bias: stages.modes.bias,
        clamp: false,
    };
    // Big-endian hosts have only the lanes, and the block pipeline rounds otherwise than either.
    match (
        Lanes::scaled(&wiring, &affine),
        ScaleBytes::new(&wiring, &affine),
    ) {
        (Some(_), Some(scale_bytes)) => Some(Pass::ScaleBytes(scale_bytes)),
        (lanes, _) => Pass::of_lanes(lanes),
    }
}

pub(super) const fn plan(source: &PixelLayout, target: &PixelLayout, stages: &Stages<'_>) -> Part {
    let modes = &stages.modes;
    let target = &luminance_as_red(source, target, modes.luminance);
    let needs = Needs::of(source, target, stages);
    let on_rgba = needs.scales || needs.others_on_rgba || mixes(source, target);
    if !needs.any_but_scale() {
        if !on_rgba {
            return Part::plain(source, target);
        } else if needs.scales
            && let Some(pass) = scaled(source, target, stages)
        {
            return Part::direct(pass);
        } else if !needs.scales
            && let Some(planes) =
                Planes::new(source, target, matches!(modes.luminance, Luminance::Sum))
        {
            return Part::direct(Pass::Planes(planes));
        }
    }

    let (from, to) = (Model::of(source), Model::of(target));
    let packed = if on_rgba && matches!(to, Model::Rgb) {
        RGBA
    } else {
        floats_of(target)
    };
    let pack = Pass::single(&packed, target);
    let mut part;
    if !on_rgba {
        part = Part::staged(Pass::single(source, &packed), pack);
        part.add(needs.clamps || needs.clamps_result, color::clamp::<true>);
    } else {
        let scales_first = needs.scales && !modes.decode_srgb && !modes.unpremultiply;
        let scaling_unpack = if scales_first {
            scaled(source, &RGBA, stages)
        } else {
            None
        };
        if needs.from_index {
            part = index::unpacking(source, pack);
            part.add(true, index_step::shift_and_offset::<false>);
            part.add(true, index_step::to_rgba);
        } else if matches!(from, Model::Cmyk) {
            part = Part::staged(Pass::single(source, &floats_of(source)), pack);
            part.add(
                true,
                if source.fields().len() == 5 {
                    mix::cmyka_to_rgba
                } else {
                    mix::cmyk_to_rgba
                },
            );
        } else if let Some(unpack) = scaling_unpack {
            part = Part::staged(unpack, pack);
        } else {
            part = Part::staged(Pass::single(source, &RGBA), pack);
        }
        part.add(modes.decode_srgb, srgb::to_linear);
        part.add(modes.unpremultiply, color::unpremultiply);
        part.add(
            needs.scales && scaling_unpack.is_none(),
            color::scale_and_bias,
        );
        part.add(needs.clamps, color::clamp::<false>);
        part.add(needs.maps, color::map);
        part.add(modes.premultiply, color::premultiply);
        part.add(modes.encode_srgb, srgb::from_linear);
        part.add(matches!(to, Model::Luminance), mix::luminance);
        part.add(
            matches!(to, Model::Cmyk),
            if target.fields().len() == 5 {
                mix::rgba_to_cmyka
            } else {
                mix::rgba_to_cmyk
            },
        );
        part.add(needs.clamps_result, color::clamp::<true>);
    }
    part.add(needs.dithers, dither::dither);
    part.setup.channels = packed.fields().len() as u8;
    each!(i in 0..target.fields().len() => {
        if let Some(field) = packed.field(target.fields()[i].channel()) {
            part.setup.dither[field.offset() as usize / 32] = needs.dither[i];
        }
    });
    part
}
