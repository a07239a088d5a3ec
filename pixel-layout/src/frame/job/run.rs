//! Runs a job tile by tile.

use super::form::Form;
use super::tile::{Memory, TILE, Tile, pieces, rows, run, turn_tile};
use super::{Job, LARGEST_BLOCK, Pipeline, Plans, Reader, Writer, tensor};
use crate::Orientation;
use crate::frame::layout::yuv::U;
use crate::frame::{FrameMut, FrameRef};
use crate::kernel::instructions::prefetch;
use crate::kernel::{CACHE_LINE, GROUP, HAS_VECTORS, Level};
use crate::plan::Side;
use crate::transfer::{Rectangle, Stages};

/// Fills a tile, from the one before it if there is any.
type Step<'a> = dyn Fn(Tile<&[u8]>, Tile<&mut [u8]>) + 'a;

impl Job {
    /// Fills a part of the target's planes that shares no block of chroma with another part.
    pub(super) fn convert_part(
        &self,
        level: Level,
        source: &FrameRef<'_>,
        target: &mut FrameMut<'_>,
        part: Rectangle,
        stages: &Stages<'_>,
    ) {
        let (orientation, from, to) = (
            stages.modes.orientation,
            source.shape.area,
            target.shape.area,
        );
        let origin = |part: Rectangle| {
            let corner = [0, 1].map(|axis| part.corner[axis] - to.corner[axis]);
            let origin = orientation.source_of(Rectangle { corner, ..part }, to.size);
            Rectangle {
                corner: [0, 1].map(|axis| origin.corner[axis] + from.corner[axis]),
                ..origin
            }
        };
        match self {
            Self::Samples(resampler) => resampler.run(level, (source, &origin), (target, part)),
            Self::Pixels(pipeline) => {
                pipeline.run(level, (source, &origin), (target, part), stages)
            }
        }
    }
}

impl Pipeline {
    /// `origin` gives the source's rectangle for one of the target.
    #[inline(never)]
    fn run(
        &self,
        level: Level,
        (source, origin): (&FrameRef<'_>, &dyn Fn(Rectangle) -> Rectangle),
        (target, part): (&mut FrameMut<'_>, Rectangle),
        stages: &Stages<'_>,
    ) {
        let orientation = stages.modes.orientation;
        if orientation == Orientation::Identity
            && self.convert_directly(level, (source, origin(part)), (target, part))
        {
            return;
        }
        let block = target.layout().yuv().map_or([1, 1], |yuv| yuv.block_of(U));
        let ([width, height], mut memories) = (
            self.tile_size(orientation, part.size[0], block[1]),
            [None, None],
        );
        // The source is read along its rows, but rows of the target that overlap are written in order.
        let (size, [across, down]) = match target.has_overlapping_rows() {
            true => ([width, 1], [0, 1]),
            false => ([width, height], orientation.exchanged([0, 1])),
        };
        let along =
            |axis: usize| pieces(part.corner[axis], part.size[axis], size[axis], block[axis]);
        for outer in along(down) {
            for inner in along(across) {
                let mut tile = part;
                (tile.corner[across], tile.size[across]) = (inner.start, inner.len() as u32);
                (tile.corner[down], tile.size[down]) = (outer.start, outer.len() as u32);
                // The fused loop asks by itself.
                if orientation.transposes() && !matches!(self.writer, Writer::Planes(_, Some(_))) {
                    ask_for(level, target, tile);
                }
                let pixels = self.prepare(level, (source, origin(tile)), &mut memories, stages);
                self.write(level, pixels, target, tile, stages);
            }
        }
    }

    /// Converts a part that needs no tile, if it is one.
    fn convert_directly(
        &self,
        level: Level,
        (source, origin): (&FrameRef<'_>, Rectangle),
        (target, part): (&mut FrameMut<'_>, Rectangle),
    ) -> bool {
        match (&self.reader, &self.writer) {
            (Reader::Bytes(reader), _) if reader.is_final && !target.has_overlapping_rows() => {
                let plane = &mut target.planes[0];
                let side = plane.side.at(part.corner, reader.layout.bits_per_pixel());
                reader.read(
                    level,
                    source,
                    origin,
                    Tile {
                        bytes: plane.bytes,
                        side,
                    },
                );
                true
            }
            (Reader::Image, Writer::Bytes(writer)) if self.staging.is_none() => {
                writer.write(level, image(source, origin), target, part);
                true
            }
            _ => false,
        }
    }

    /// The most pixels of the target that a tile has, in whole blocks of `block_rows` rows.
    fn tile_size(&self, orientation: Orientation, width: u32, block_rows: u32) -> [u32; 2] {
        let size = |form: Form| form.layout.bits_per_pixel().div_ceil(8);
        let pixels = TILE as u32
            / size(self.form).max(self.staging.as_ref().map_or(0, |staging| size(staging.1)));
        // The loops take rows in whole groups, and the rest through a copy.
        let unit = if HAS_VECTORS {
            GROUP as u32
        } else {
            LARGEST_BLOCK
        };
        // A tile that is transposed is near to a square, so that both sides have rows worth a call.
        let longest = match orientation.transposes() {
            true => pixels.isqrt().max(unit),
            false => pixels / block_rows,
        };
        let width = width
            .min(longest / unit * unit)
            .next_multiple_of(LARGEST_BLOCK);
        let height = pixels / width;
        [
            width,
            if orientation.transposes() {
                1 << height.ilog2()
            } else {
                height / block_rows * block_rows
            },
        ]
    }

    /// The pixels of a part of the source, as the writer takes them.
    fn prepare<'a>(
        &self,
        level: Level,
        (source, origin): (&FrameRef<'a>, Rectangle),
        [first, second]: &'a mut [Option<Memory>; 2],
        stages: &Stages<'_>,
    ) -> Tile<&'a [u8]> {
        let (orientation, form) = (stages.modes.orientation, self.form);
        let size = orientation.exchanged(origin.size);
        let turns = orientation != Orientation::Identity;
        // Each step fills the memory that the one before it did not.
        let (mut memories, mut side) = ([first, second], None);
        let mut step = |form: Form, size: [u32; 2], work: &Step<'_>| {
            memories.swap(0, 1);
            let [next, last] = &mut memories;
            let input = match (side, &**last) {
                (Some(side), Some(memory)) => Tile {
                    bytes: &memory.0[..],
                    side,
                },
                _ if matches!(self.reader, Reader::Image) => image(source, origin),
                _ => Tile {
                    bytes: &[][..],
                    side: Side::default(),
                },
            };
            let output = Tile::new(next.get_or_insert_with(Memory::default), form, size);
            side = Some(output.side);
            work(input, output);
        };
        match &self.reader {
            Reader::Image => {}
            Reader::Planes(plans) => step(form, origin.size, &|_, tile| {
                join(level, plans, source, origin, tile)
            }),
            Reader::Floats(reader) => step(form, origin.size, &|_, tile| {
                reader.read(level, source, origin, tile)
            }),
            Reader::Bytes(reader) => step(form, origin.size, &|_, tile| {
                reader.read(level, source, origin, tile)
            }),
        }
        if turns {
            step(form, size, &|from, to| {
                turn_tile(level, orientation, form.planes(), from, to, size)
            });
        }
        if let Some((plan, form)) = &self.staging {
            step(*form, size, &|from, to| {
                plan.run_at(level, &mut run(from, to, size[0], rows(size[1])), stages)
            });
        }
        let [last, _] = memories;
        match (side, last) {
            (Some(side), Some(memory)) => Tile {
                bytes: &memory.0[..],
                side,
            },
            _ => image(source, origin),
        }
    }

    fn write(
        &self,
        level: Level,
        pixels: Tile<&[u8]>,
        target: &mut FrameMut<'_>,
        part: Rectangle,
        stages: &Stages<'_>,
    ) {
        match &self.writer {
            Writer::Planes(_, Some(fused)) if tensor::write(fused, level, pixels, target, part) => {
            }
            Writer::Planes(plans, _) => {
                for (plan, plane) in plans.iter().flatten().zip(&mut target.planes) {
                    let side = plane
                        .side
                        .at(part.corner, plan.recipe.target.bits_per_pixel());
                    let rows = target.shape.rows(part);
                    plan.run_at(
                        level,
                        &mut run(
                            pixels,
                            Tile {
                                bytes: plane.bytes,
                                side,
                            },
                            part.size[0],
                            rows,
                        ),
                        stages,
                    );
                }
            }
            Writer::Floats(writer) => writer.write(level, pixels, target, part),
            Writer::Bytes(writer) => writer.write(level, pixels, target, part),
        }
    }
}

/// Asks for the memory of a part, whose rows are too short for the CPU to foresee.
fn ask_for(level: Level, frame: &FrameMut<'_>, part: Rectangle) {
    for (layout, plane) in frame.shape.layout.pixel_planes().iter().zip(&frame.planes) {
        let side = plane.side.at(part.corner, layout.bits_per_pixel());
        let len = side.row_len(part.size[0], layout.bits_per_pixel()) as usize;
        for y in 0..part.size[1] as usize {
            for byte in (0..len + CACHE_LINE - 1).step_by(CACHE_LINE) {
                prefetch(level, plane.bytes, side.row(y) + byte);
            }
        }
    }
}

/// A part of a frame of one plane.
fn image<'a>(frame: &FrameRef<'a>, part: Rectangle) -> Tile<&'a [u8]> {
    let (plane, bits) = (
        frame.planes[0],
        frame.shape.layout.pixel_planes()[0].bits_per_pixel(),
    );
    Tile {
        bytes: plane.bytes,
        side: plane.side.at(part.corner, bits),
    }
}

/// Moves the fields of all the planes into the words of a tile.
fn join(
    level: Level,
    plans: &Plans,
    source: &FrameRef<'_>,
    part: Rectangle,
    tile: Tile<&mut [u8]>,
) {
    let mut words = tile.side;
    for (plan, plane) in plans.iter().flatten().zip(&source.planes) {
        let recipe = &plan.recipe;
        let pixels = Tile {
            bytes: plane.bytes,
            side: plane.side.at(part.corner, recipe.source.bits_per_pixel()),
        };
        let mut run = run(
            pixels,
            Tile {
                bytes: tile.bytes,
                side: words,
            },
            part.size[0],
            rows(part.size[1]),
        );
        plan.run_at(level, &mut run, &Stages::NONE);
        words.start += recipe.target.fields().len() * words.pitch;
    }
}
