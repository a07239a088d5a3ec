//! Which stages come before the filter, and which after it.

use super::forms::Array;
use super::{Filter, Resize};
use crate::frame::{FrameLayout, FrameRef};
use crate::scalar::filter::Sample;
use crate::transfer::Stages;
use crate::{Channel, Class};

/// The stages before the filter, between it and the user's, and after it.
pub(super) struct Split<'a> {
    pub(super) before: Stages<'a>,
    pub(super) curve: Option<Stages<'a>>,
    pub(super) after: Stages<'a>,
    pub(super) is_linear: bool,
    pub(super) weighs: bool,
}

/// Whether a view has pixels of four bytes whose alpha is 1 throughout, as most screenshots and photos have. Weighting
/// by it changes nothing, and takes much longer than this search.
pub(super) fn is_opaque(
    FrameRef {
        planes: [plane, ..],
        shape,
    }: &FrameRef<'_>,
) -> bool {
    let [layout] = shape.layout.pixel_planes() else {
        return false;
    };
    let array = Array::of_pixels(layout)
        .filter(|array| array.pixel.sample == Sample::Byte && array.pixel.lanes == 4);
    let Some(lane) = array.and_then(|array| array.lane_of(Channel::Alpha)) else {
        return false;
    };
    let side = plane.side.at(shape.area.corner.map(i64::from), 32);
    let [width, height] = shape.area.size;
    (0..height as usize).all(|y| {
        let pixels = &plane.bytes[side.row(y)..].as_chunks().0[..width as usize];
        pixels
            .iter()
            .fold(u32::MAX, |all, &pixel| all & u32::from_ne_bytes(pixel))
            .to_ne_bytes()[lane]
            == u8::MAX
    })
}

/// Deals the stages to the jobs before and after the filter.
pub(super) fn split<'a>(source: &FrameLayout, resize: &Resize, mut after: Stages<'a>) -> Split<'a> {
    let is_color = resize.filter != Filter::Nearest
        && matches!(source.class(), Class::Color | Class::ColorIndex);
    let (is_linear, mut curve) = (is_color && resize.linear_light, None);
    let mut before = Stages {
        index_to_color_maps: after.index_to_color_maps,
        ..Stages::BLANK
    };
    let modes = &mut after.modes;
    before.modes.signed_rule = modes.signed_rule;
    before.modes.index_shift = modes.index_shift;
    before.modes.index_offset = modes.index_offset;
    before.modes.decode_srgb = is_linear;
    if is_linear && modes.alpha_in_srgb && modes.unpremultiply {
        // Alpha multiplies the encoded values, and must be taken out of them before their curve can be undone.
        before.modes.alpha_in_srgb = true;
        before.modes.unpremultiply = true;
        modes.unpremultiply = false;
    }
    let has_alpha = source.has_alpha() || source.class() == Class::ColorIndex;
    let weighs = is_color && has_alpha && resize.alpha_weighting && !modes.unpremultiply;
    if is_linear && modes.decode_srgb && !modes.swizzles() {
        modes.decode_srgb = false;
    } else if is_linear && after.needs_rgba() {
        let mut stages = Stages::BLANK;
        stages.modes.encode_srgb = true;
        curve = Some(stages);
    } else {
        after.modes.encode_srgb |= is_linear;
    }
    Split {
        before,
        curve,
        after,
        is_linear,
        weighs,
    }
}
