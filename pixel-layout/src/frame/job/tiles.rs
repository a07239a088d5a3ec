//! Runs a job tile by tile, in a fixed block of memory.

use super::{Form, Job, LARGEST_BLOCK, Plans, Reader, Writer, tensor};
use crate::Orientation;
use crate::frame::layout::yuv::U;
use crate::frame::{FrameMut, FrameRef};
use crate::kernel::{CACHE_LINE, GROUP, HAS_VECTORS, Level};
use crate::plan::turn::turn;
use crate::plan::{Rows, Run, Side};
use crate::transfer::{Rectangle, Stages};
use core::ops::Range;

/// The bytes of a tile's pixels. Without vectors, more gain nothing, and the stack may be small.
const TILE: usize = if HAS_VECTORS { 32 << 10 } else { 1 << 10 };

/// Each of up to five planes begins on a line, and a line apart keeps them out of each other's sets.
#[repr(align(64))]
struct Memory([u8; TILE + 5 * 2 * CACHE_LINE]);

impl Default for Memory {
    fn default() -> Self {
        Self([0; _])
    }
}

/// The pixels of a rectangle.
#[derive(Clone, Copy)]
pub(super) struct Tile<S> {
    pub(super) bytes: S,
    pub(super) side: Side,
}

impl<'a> Tile<&'a mut [u8]> {
    fn new(memory: &'a mut Memory, form: Form, [width, height]: [u32; 2]) -> Self {
        let stride = Side::default().row_len(width, form.planes().0) as usize;
        let pitch = (stride * height as usize).next_multiple_of(CACHE_LINE) | CACHE_LINE;
        let pitch = if form.is_planar { pitch } else { 0 };
        Self {
            bytes: &mut memory.0,
            side: Side {
                stride: stride.cast_signed(),
                pitch,
                ..Side::default()
            },
        }
    }

    /// Some values of a row of one plane.
    pub(super) fn floats_mut(&mut self, plane: usize, y: u32, columns: Range<usize>) -> &mut [f32] {
        bytemuck::cast_slice_mut(&mut self.bytes[floats(&self.side, plane, y, columns)])
    }

    /// The same of red, green and blue.
    pub(super) fn colors_mut(&mut self, y: u32, columns: Range<usize>) -> [&mut [f32]; 3] {
        let first = floats(&self.side, 0, y, columns);
        let planes = crate::kernel::transpose::planes_mut(
            &mut self.bytes[first.start..],
            self.side.pitch,
            first.len(),
        );
        planes.map(bytemuck::cast_slice_mut)
    }
}

impl Tile<&[u8]> {
    pub(super) fn floats(&self, plane: usize, y: u32, columns: Range<usize>) -> &[f32] {
        bytemuck::cast_slice(&self.bytes[floats(&self.side, plane, y, columns)])
    }
}

fn floats(side: &Side, plane: usize, y: u32, columns: Range<usize>) -> Range<usize> {
    let row = side.row(y as usize) + plane * side.pitch;
    row + 4 * columns.start..row + 4 * columns.end
}

/// Divides `len` pixels from `first` into ranges of up to `most`, each of which but the last ends on a
/// multiple of `unit`. That is a power of two, and `most` a multiple of it.
pub(super) fn pieces(
    first: u32,
    len: u32,
    most: u32,
    unit: u32,
) -> impl Iterator<Item = Range<u32>> {
    let (mut start, end) = (first, first + len);
    core::iter::from_fn(move || {
        let piece = start..if end - start <= most {
            end
        } else {
            (start + most) & !(unit - 1)
        };
        start = piece.end;
        (!piece.is_empty()).then_some(piece)
    })
}

/// The pixels that each block of `size` has of `len` pixels from `first`.
pub(super) fn blocks(first: u32, len: u32, size: u32) -> impl Iterator<Item = Range<u32>> {
    let end = first + len;
    (first / size..end.div_ceil(size))
        .map(move |block| first.max(block * size)..end.min((block * size).saturating_add(size)))
}

/// Fills a tile, from the one before it if there is any.
type Step<'a> = dyn Fn(Tile<&[u8]>, Tile<&mut [u8]>) + 'a;

fn run<'a>(source: Tile<&'a [u8]>, target: Tile<&'a mut [u8]>, width: u32, rows: Rows) -> Run<'a> {
    Run {
        source: Some(source.bytes),
        target: target.bytes,
        sides: [source.side, target.side],
        pixels: width as usize,
        rows,
    }
}

fn rows(count: u32) -> Rows {
    Rows {
        count,
        position: [0; 2],
        direction: 1,
    }
}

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
            (_, Writer::Floats(writer)) if self.keeps_samples => {
                writer.move_samples(level, (source, origin), (target, part))
            }
            _ => false,
        }
    }

    /// The most pixels of the target that a tile has, in whole blocks of `block_rows` rows.
    fn tile_size(&self, orientation: Orientation, width: u32, block_rows: u32) -> [u32; 2] {
        let size = |form: Form| form.layout.bits_per_pixel().div_ceil(8);
        let pixels = TILE as u32
            / size(self.form).max(self.staging.as_ref().map_or(0, |staging| size(staging.1)));
        // A tile that is transposed is near to a square, so that both sides have rows worth a call.
        let least_rows = if orientation.transposes() {
            (1 << pixels.ilog2().div_ceil(2)).min(pixels / LARGEST_BLOCK)
        } else {
            1
        };
        let longest = pixels / block_rows.max(least_rows);
        let unit = if longest < GROUP as u32 {
            LARGEST_BLOCK
        } else {
            GROUP as u32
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
                let (bits, planes) = form.planes();
                for plane in 0..planes {
                    let mut run = run(
                        from,
                        Tile {
                            bytes: to.bytes,
                            side: to.side,
                        },
                        size[0],
                        rows(size[1]),
                    );
                    run.sides = run.sides.map(|side| Side {
                        start: side.start + plane * side.pitch,
                        pitch: 0,
                        ..side
                    });
                    turn(level, orientation, bits, run);
                }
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
