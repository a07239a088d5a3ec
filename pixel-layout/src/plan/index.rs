//! Plans for colour and stencil indices.

use super::pass::Pass;
use super::pipeline::{Part, is_float, words};
use super::with_fields;
use crate::kernel::step::index::{map, shift_and_offset};
use crate::transfer::Stages;
use crate::{Channel, Class, Encoding, PixelLayout};
use pixel_layout_core::__private::new_field;

const fn has_map(target: &PixelLayout, stages: &Stages<'_>) -> bool {
    !(if matches!(target.class(), Class::Stencil) {
        stages.stencil_map
    } else {
        stages.index_map
    })
    .is_empty()
}

pub(super) const fn changes(target: &PixelLayout, stages: &Stages<'_>) -> bool {
    stages.modes.index_shift != 0 || stages.modes.index_offset != 0 || has_map(target, stages)
}

/// The layout with its index called red, so that it converts as a number: neither masked nor floored.
const fn as_number(layout: &PixelLayout) -> PixelLayout {
    let index = layout.fields()[0];
    with_fields(
        layout,
        &[new_field(
            Channel::Red,
            index.encoding(),
            index.offset(),
            index.bits(),
        )],
    )
}

/// A part that unpacks indices into words of their own encoding, and has no steps yet.
pub(super) const fn unpacking(source: &PixelLayout, pack: Pass) -> Part {
    let encoding = source.fields()[0].encoding();
    let mut part = Part::staged(
        Pass::single(&as_number(source), &words(&[Channel::Red], encoding)),
        pack,
    );
    part.setup.indices = encoding;
    part
}

pub(super) const fn plan(source: &PixelLayout, target: &PixelLayout, stages: &Stages<'_>) -> Part {
    let (to_float, maps) = (is_float(target), has_map(target, stages));
    if !changes(target, stages) && !is_float(source) && !to_float {
        return Part::plain(source, target);
    }
    let pack = if to_float {
        Pass::single(&words(&[Channel::Red], Encoding::Float), &as_number(target))
    } else {
        Pass::single(
            &words(&[target.fields()[0].channel()], Encoding::Uint),
            target,
        )
    };
    let mut part = unpacking(source, pack);
    part.add(
        true,
        if to_float && !maps {
            shift_and_offset::<true>
        } else {
            shift_and_offset::<false>
        },
    );
    part.add(
        maps,
        match (target.class(), to_float) {
            (Class::Stencil, false) => map::<true, false>,
            (Class::Stencil, true) => map::<true, true>,
            (_, false) => map::<false, false>,
            (_, true) => map::<false, true>,
        },
    );
    part
}
