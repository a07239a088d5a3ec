//! Plans for depth.

use super::pass::Pass;
use super::pipeline::{Part, floats_of};
use crate::kernel::step::color;
use crate::kernel::{Affine, Lanes, Wiring};
use crate::transfer::Stages;
use crate::{Encoding, PixelLayout};

pub(super) const fn changes(
    source: &PixelLayout,
    target: &PixelLayout,
    stages: &Stages<'_>,
) -> bool {
    let modes = &stages.modes;
    let clamps_anyway = matches!(source.fields()[0].encoding(), Encoding::Unorm)
        || matches!(target.fields()[0].encoding(), Encoding::Unorm);
    modes.depth_scale != 1.0 || modes.depth_bias != 0.0 || (modes.clamp_depth && !clamps_anyway)
}

const fn scaled(source: &PixelLayout, target: &PixelLayout, stages: &Stages<'_>) -> Option<Pass> {
    let modes = &stages.modes;
    let affine = Affine {
        scale: [modes.depth_scale; 4],
        bias: [modes.depth_bias; 4],
        clamp: modes.clamp_depth,
    };
    let Some(wiring) = Wiring::new(source, target) else {
        return None;
    };
    Pass::of_lanes(Lanes::scaled_depth(&wiring, &affine))
}

pub(super) const fn plan(source: &PixelLayout, target: &PixelLayout, stages: &Stages<'_>) -> Part {
    if !changes(source, target, stages) {
        return Part::plain(source, target);
    }
    // The stages run in whichever pass has no half float on either side.
    let floats = floats_of(target);
    if let Some(pass) = scaled(source, target, stages) {
        Part::direct(pass)
    } else if let Some(unpack) = scaled(source, &floats, stages) {
        Part::staged(unpack, Pass::single(&floats, target))
    } else if let Some(pack) = scaled(&floats, target, stages) {
        Part::staged(Pass::single(source, &floats), pack)
    } else {
        let mut part = Part::staged(Pass::single(source, &floats), Pass::single(&floats, target));
        part.add(true, color::scale_and_bias_depth);
        part.add(stages.modes.clamp_depth, color::clamp::<true>);
        part
    }
}
