//! The passes before and after a recipe where a side is YUV or a sensor's, and the passes from YUV to YUV without one.

mod cell;
mod codes;
mod decode;
mod encode;
mod placement;
mod read;
mod sensor;
mod sorting;
mod write;

pub(crate) use placement::Placement;

use super::Effort;
use super::builder::Builder;
use super::sides::{PlaneSlots, TARGETS};
use super::turn::{cost_of_planes, turning_cost};
use crate::Orientation;
use crate::kernel::{Buffer, NO_MARGINS, Program, Reach, Space};
use crate::scalar::Recipe;
use crate::scalar::yuv::route::{Picture, Route};
use crate::scalar::yuv::siting::{ChromaAxis, Siting};
use crate::scalar::yuv::{A, CodeRange, Matrix, U, V, Y, Yuv};
use crate::transfer::Stages;
use read::Reader;
use write::Writer;

/// The range of alpha in a pixel of bytes.
const ALPHA_BYTE: CodeRange = CodeRange { zero: 0, unit: 255 };

/// Plans a conversion of which at least one side is YUV or a sensor's. `recipe` is that of the route's planes.
pub(crate) fn with_yuv(
    program: &mut Program,
    (route, recipe): (&Route, &Recipe),
    pictures: [&Picture; 2],
    placement: &Placement,
    stages: &Stages<'_>,
    effort: Effort,
) {
    super::at_level(program, recipe, effort, &mut |builder| {
        Planner {
            builder,
            route,
            placement,
            stages,
            orientation: stages.modes.orientation,
        }
        .plan(pictures);
    });
}

struct Planner<'a, 'b> {
    builder: &'a mut Builder<'b>,
    route: &'a Route,
    placement: &'a Placement,
    stages: &'a Stages<'a>,
    /// What is done to the source. It is the identity if the result is turned instead.
    orientation: Orientation,
}

/// Where a side's chroma lies, after an orientation.
fn siting(yuv: Option<&Yuv>, orientation: Orientation) -> [Siting; 2] {
    let own = yuv.map_or(Siting::PIXELS, |yuv| Siting::of(yuv.chroma, yuv.block));
    let turned = |axis: usize| match orientation.reverses()[axis] {
        true => own[axis].mirrored(),
        false => own[axis],
    };
    orientation.exchanged([turned(0), turned(1)])
}

impl Planner<'_, '_> {
    #[inline(always)]
    fn has_vectors(&self) -> bool {
        self.builder.has_vectors()
    }

    /// Whether the matrix has to give a target's chroma. If not, the writer makes it neutral.
    fn computes_chroma(&self, to: &Yuv) -> bool {
        to.has(U) && (!self.route.is_grey || to.matrix == Matrix::Identity)
    }

    fn plan(&mut self, pictures: [&Picture; 2]) {
        let [from, to] = [pictures[0].yuv(), pictures[1].yuv()];
        let orientation = self.stages.modes.orientation;
        let gap = self.placement.gap;
        let (source, target) = (siting(from, orientation), siting(to, Orientation::Identity));
        let axes = |from: [Siting; 2], to: [Siting; 2]| {
            let axis = |i: usize| ChromaAxis {
                from: from[i],
                to: to[i],
                is_in_phase: gap[i].is_multiple_of(from[i].block.min(to[i].block)),
            };
            [axis(0), axis(1)]
        };
        let between = if self.route.keeps_samples {
            target
        } else {
            Siting::PIXELS
        };
        let (mut reading, mut writing) = (axes(source, between), axes(between, target));
        let margins = |[across, down]: [ChromaAxis; 2]| [across.margins(), down.margins()];
        self.builder.program.margins = [margins(writing), margins(reading)];
        if self.route.keeps_samples || to.is_some_and(|to| !self.computes_chroma(to)) {
            self.builder.program.margins[0] = NO_MARGINS;
        }
        self.builder.phase_gap = gap;
        let writer =
            to.map(|yuv| Writer::new(self.builder, yuv, self.placement, self.stages.modes.dither));
        if writer.is_none() {
            self.builder.describe_targets();
        }
        let [first, last] = self.place_turn(pictures);
        (reading, writing) = (last.exchanged(reading), last.exchanged(writing));
        self.orientation = first;
        self.add_passes(pictures, [reading, writing], writer);
        self.builder.turn_targets(last);
    }

    /// As [`Builder::place_turn`]. A window that needs neighbours takes the target's axes, and so does a mean of
    /// floats, whose roundings depend on its order.
    fn place_turn(&self, pictures: [&Picture; 2]) -> [Orientation; 2] {
        let (orientation, is_exact) = (
            self.orientation,
            self.route.is_in_integers || self.route.keeps_samples,
        );
        let suits_target = match pictures[1] {
            Picture::Pixels(_) => true,
            Picture::Yuv(to) => {
                !self.stages.modes.dither && (to.block == [1, 1] || to.block == [2, 2] && is_exact)
            }
            Picture::Sensor(_) => false,
        };
        let may_wait = suits_target
            && !self.placement.shifts_blocks
            && self.builder.program.margins == [NO_MARGINS; 2];
        self.builder.place_turn(orientation, || match pictures[0] {
            Picture::Pixels(planes) if may_wait => cost_of_planes(planes),
            Picture::Yuv(from) if may_wait => {
                let groups = from.groups[..from.plane_count.into()].iter();
                let cost: u32 = groups
                    .map(|group| {
                        turning_cost(
                            8 * group.size() as u32,
                            (group.pixels[0] * group.pixels[1]).into(),
                        )
                    })
                    .sum();
                // Turned blocks of another shape leave the later passes more to do.
                cost * if from.block[0] == from.block[1] { 1 } else { 3 }
            }
            _ => 0,
        })
    }

    fn add_passes(
        &mut self,
        pictures: [&Picture; 2],
        [reading, writing]: [[ChromaAxis; 2]; 2],
        mut writer: Option<Writer<'_>>,
    ) {
        let (from, orientation) = (pictures[0].yuv(), self.orientation);
        let middle = Buffer::of_pixels(0, Space::Target, self.builder.reach(Reach::Middle));
        let sources = match (from, &mut writer) {
            (Some(yuv), Some(writer)) if self.route.keeps_samples => {
                return self.move_samples(yuv, reading, writer);
            }
            (Some(yuv), _) => self.decode(yuv, reading, middle),
            (None, _) => Some(match pictures[0] {
                Picture::Sensor(sensor) => self.builder.read_sensor(sensor, orientation, middle),
                _ => self.builder.open_planes(orientation, middle.reach),
            }),
        };
        self.builder.domain = middle;
        let Some(sources) = sources else { return };
        let Some(mut writer) = writer else {
            let fill = |builder: &mut Builder<'_>, targets: &PlaneSlots| {
                builder.follow_recipe(&sources, targets, self.stages);
            };
            return match pictures[1] {
                Picture::Sensor(sensor) => self.builder.write_sensor(sensor, fill),
                _ => fill(self.builder, &TARGETS),
            };
        };
        let (planes, mut colors) = (self.route.planes[1].layouts(), sources);
        if !self.route.planes[0].same_bytes_as(&self.route.planes[1])
            || !self.builder.recipe.copies
            || !self.route.is_in_integers && from.is_none()
        {
            for (plane, slot) in planes.iter().zip(&mut colors) {
                *slot = self.builder.new_buffer(plane.bits_per_pixel() as usize / 8);
            }
            self.builder.follow_recipe(&sources, &colors, self.stages);
        }
        if self.route.is_in_integers {
            let (layout, slots) = match planes {
                [_alpha] if writer.yuv.has(A) => {
                    (&self.route.planes[0].layouts()[0], [sources[0], colors[0]])
                }
                _ => (&planes[0], [colors[0], colors[1]]),
            };
            self.encode_integers(layout, slots, writing, &mut writer)
        } else {
            self.encode_floats(colors, writing, &mut writer)
        }

        writer.write_planes(self.builder, true);
    }

    /// From YUV to YUV of the same matrix and range.
    #[inline(never)]
    fn move_samples(
        &mut self,
        yuv: &Yuv,
        axes @ [across, down]: [ChromaAxis; 2],
        writer: &mut Writer<'_>,
    ) {
        let (has_vectors, builder, to) = (self.has_vectors(), &mut *self.builder, writer.yuv);
        let needed = [to.has(Y), to.has(U), to.has(V), to.has(A)];
        let opening = (self.orientation, false);
        let mut reader = Reader::new(builder, yuv, needed, self.placement, opening);
        let (domain, keeps_depth) = (Writer::domain(to.block_of(U)), yuv.bits(Y) == to.bits(Y));
        // Three rows of a block of four give thirds, whose sum rounds in its own way if the depth changes.
        let moves = |axis: ChromaAxis| axis.is_identity() || has_vectors && axis.only_repeats();
        let only_moves = moves(across) && moves(down) && (down.to.block < 4 || keeps_depth);
        let may_pair = has_vectors
            && across.is_identity()
            && (only_moves || down.halves() && yuv.bits(Y) <= 14)
            && (keeps_depth || !writer.dithers);
        for channel in [Y, A].into_iter().filter(|&channel| needed[channel]) {
            writer.channels[channel] = reader.codes(builder, channel);
        }
        writer.write_planes(builder, false);
        let pair = writer
            .pair()
            .filter(|_| may_pair)
            .and_then(|pair| reader.pair(builder, pair));
        (writer.channels[U], writer.is_paired) = (pair, pair.is_some());
        let adds_samples =
            has_vectors && only_moves && !(across.is_identity() && down.is_identity());
        if adds_samples && pair.is_none() && !writer.dithers && to.has(U) && to.bits(U) == 8 {
            reader.narrow_chroma(builder, to.scale(U));
        }
        for channel in [U, V] {
            if needed[channel] && pair.is_none() {
                writer.channels[channel] = match only_moves && !across.is_identity() {
                    true => reader.repeated(builder, channel, 1, domain),
                    false => reader.codes(builder, channel),
                };
            }
        }
        builder.repeat = 1 + usize::from(writer.is_paired);
        if !only_moves {
            builder.resample(&mut writer.channels[U..=V], axes, domain, keeps_depth);
        }
        builder.repeat = 1;
        writer.write_planes(builder, true);
    }
}
