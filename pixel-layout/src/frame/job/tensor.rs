//! The writer for three planes of `f32` whose values are bytes of the source, scaled or not.

use super::Plans;
use super::form::{Form, byte_of};
use super::tile::Tile;
use crate::ByteOrder;
use crate::frame::FrameMut;
use crate::kernel::Level;
use crate::kernel::level::has_float_loops;
use crate::kernel::to_float_planes::ToFloatPlanes;
use crate::plan::{Plan, is_f32, nearest_scale, staged_scale};
use crate::scalar::{Read, Way, is_unorm_byte};
use crate::transfer::{Rectangle, Stages};

/// The loop that gives what these plans give, if there is one.
pub(super) fn fuse(form: Form, plans: &Plans, stages: &Stages<'_>) -> Option<ToFloatPlanes> {
    let plane = |plan: &Option<Plan>| {
        let recipe = &plan.as_ref()?.recipe;
        let (field, scale) = match (recipe.ways(), recipe.steps()) {
            (&[Way::Plain(field)], []) => (field, nearest_scale(field)?),
            (
                &[
                    Way::Color {
                        plane,
                        clamps: false,
                        ..
                    },
                ],
                [],
            ) => {
                let (Read::Scaled(field), plane) =
                    (recipe.reads[usize::from(plane)], usize::from(plane))
                else {
                    return None;
                };
                (
                    field,
                    staged_scale(field, stages.modes.scale[plane], stages.modes.bias[plane]),
                )
            }
            _ => return None,
        };
        let target = &recipe.target;
        let suits = is_unorm_byte(field)
            && is_f32(target.fields()[0])
            && target.bits_per_pixel() == 32
            && target.byte_order() == ByteOrder::Little;
        suits.then_some((byte_of(&form.layout, field.channel())?, scale))
    };
    let (bits @ (8 | 16 | 24 | 32), false, [a, b, c, None]) =
        (form.layout.bits_per_pixel(), form.is_planar, plans)
    else {
        return None;
    };
    Some(ToFloatPlanes {
        size: bits as usize / 8,
        planes: [plane(a)?, plane(b)?, plane(c)?],
    })
}

/// Fills a part, unless it is too narrow or the level has no loops on floats.
pub(super) fn write(
    fused: &ToFloatPlanes,
    level: Level,
    tile: Tile<&[u8]>,
    target: &mut FrameMut<'_>,
    part: Rectangle,
) -> bool {
    let (width, [red, green, blue, _]) = (part.size[0] as usize, &mut target.planes);
    let runs = has_float_loops(level) && width >= ToFloatPlanes::LEAST;
    for y in (0..part.size[1] as usize).filter(|_| runs) {
        let outputs = [&mut *red, green, blue]
            .map(|plane| &mut plane.bytes[plane.side.at(part.corner, 32).row(y)..][..4 * width]);
        fused.run(
            level,
            &tile.bytes[tile.side.row(y)..][..width * fused.size],
            outputs,
        );
    }
    runs
}
