//! Checks a resize, allocates all that it needs, and runs it strip by strip.

use super::border::Border;
use super::forms::Array;
use super::plan::{Finish, Plan, Split};
use super::rows::{Feed, Origin, Ring};
use super::track::{Buffers, MOST_ROWS, Track};
use super::{Filter, Resize};
use crate::frame::job::{self, Cores, with_job};
use crate::frame::{FrameLayout, FrameMut, FrameRef};
use crate::kernel::Level;
use crate::kernel::driver::Area;
use crate::kernel::level::widest;
use crate::kernel::window::filter::ROWS;
use crate::plan::yuv::Placement;
use crate::scalar::filter::Sample;
use crate::scalar::stage::ROUND_F32;
use crate::scalar::{MOST_PLANES, One, Plane, Run, Side};
use crate::transfer::Stages;
use crate::{Channel, Class, Error, Extent};
use alloc::vec::Vec;
use core::ops::Range;
use pixel_layout_core::__private::class_name;
use pixel_layout_core::error;

/// The pixels that a strip should have at least.
const STRIP_PIXELS: usize = 8 << 10;

/// Converts between views whose sizes differ, as the orientation leaves them.
#[inline(never)]
pub(crate) fn convert(
    level: Option<Level>,
    source: &FrameRef<'_>,
    mut target: FrameMut<'_>,
    resize: &Resize,
    stages: &Stages<'_>,
    cores: Cores,
) -> Result<(), Error> {
    let (mut stages, layouts) = (
        Stages {
            resize: None,
            ..*stages
        },
        [source.layout(), target.layout()],
    );
    let orientation = stages.modes.orientation;
    let is_empty = |(width, height): (u32, u32)| width == 0 || height == 0;
    check_classes(layouts.each_ref(), resize.filter, &stages)?;
    if is_empty(target.size()) {
        return Ok(());
    } else if is_empty(source.size()) {
        return Err(error!(
            SizeMismatch, "a source of {from} pixels is empty, and cannot be resized to {to}",
            from = Extent::from(source.size()).pack() => Extent::unpack, to = Extent::from(target.size()).pack() => Extent::unpack,
        ));
    }
    if let [layout] = layouts[1].pixel_planes() {
        source.check_indices(layout, &stages)?;
    } else {
        source.check_indices(&<[u8; 4] as crate::PixelFormat>::LAYOUT, &stages)?;
    }
    stages.modes.strict_indices = false;

    let fitted = resize.fitted(orientation.size_after(source.size()), target.size());
    let ([mut corner, size], whole) = (
        fitted.source.map(|pair| orientation.exchanged(pair)),
        <[u32; 2]>::from(source.size()),
    );
    for axis in (0..2).filter(|&axis| orientation.reverses()[axis]) {
        corner[axis] = whole[axis] - size[axis] - corner[axis];
    }
    let source = source.sub_image(corner.into(), size.into())?;
    let mut colored = stages;
    if layouts.map(|layout| layout.class()) == [Class::ColorIndex, Class::Color] {
        // A palette's colours skip these stages.
        (colored.modes.scale, colored.modes.bias, colored.color_maps) =
            ([1.0; 4], [0.0; 4], Stages::NONE.color_maps);
    }
    let border = match fitted.size() == target.size() {
        true => None,
        false => Some(Border::new(
            resize.border,
            layouts.each_ref(),
            colored,
            target.size().0,
        )?),
    };
    let fill_border = |target: &mut FrameMut<'_>| {
        border.as_ref().map_or(Ok(()), |border| {
            border.fill(level, target, fitted.target, cores)
        })
    };
    if fitted.source_size() == fitted.size() {
        fill_border(&mut target)?;
        return job::convert(
            level,
            &source,
            target.sub_image(fitted.origin(), fitted.size())?,
            &stages,
            None,
            cores,
        );
    }

    #[cfg(feature = "color")]
    let curves = stages.color.and_then(|stage| stage.to_linear_and_back());

    let mut split = split(
        &layouts[0],
        resize,
        if resize.filter == Filter::Nearest {
            stages
        } else {
            colored
        },
    );
    split.weighs = split.weighs && !is_opaque(&source);
    #[cfg(feature = "color")]
    if let (Some([undo, apply]), true) = (&curves, split.is_linear) {
        (split.before.modes.decode_srgb, split.before.color) = (false, Some(undo));
        (split.curve, split.after.modes.encode_srgb) = (
            Some(Stages {
                color: Some(apply),
                ..Stages::NONE
            }),
            false,
        );
    }

    let shape = target
        .view_mut()
        .sub_image(fitted.origin(), fitted.size())?
        .shape;
    let plan = Plan::new(level, [&source.shape, &shape], resize, split)?;
    let (area, sources) = (
        Area::new(shape.area.corner, shape.area.size),
        &source.planes[..layouts[0].plane_count()],
    );
    let pixels = |[width, height]: [u32; 2]| u64::from(width) * u64::from(height);
    let cost = 1 + pixels(size) / pixels(shape.area.size);
    match cores {
        #[cfg(feature = "rayon")]
        Cores::All if Cores::divides(area, cost) => {
            // A thread runs one band at a time, so there are always buffers left.
            let pool = (0..=rayon::current_num_threads())
                .map(|_| plan.memory())
                .collect::<Result<Vec<_>, _>>()?;
            let pool = std::sync::Mutex::new(pool);
            let lock = || {
                pool.lock()
                    .unwrap_or_else(std::sync::PoisonError::into_inner)
            };
            fill_border(&mut target)?;
            cores.divide(target, area, cost, &|targets, part| {
                let Some(mut memory) = lock().pop() else {
                    unreachable!("each thread has buffers")
                };
                plan.run(sources, targets, part, &mut memory);
                lock().push(memory);
            });
        }
        _ => {
            let (mut memory, _) = (plan.memory()?, cost);
            fill_border(&mut target)?;
            plan.run(
                sources,
                &mut target.planes[..layouts[1].plane_count()],
                area,
                &mut memory,
            );
        }
    }
    Ok(())
}

fn check_classes(
    layouts: [&FrameLayout; 2],
    filter: Filter,
    stages: &Stages<'_>,
) -> Result<(), Error> {
    with_job(
        None,
        layouts,
        (&Placement::usual(layouts.map(|layout| &layout.0)), 0),
        stages,
        |_| (),
    )?;
    let has_stencil = |layout: &FrameLayout| {
        layout
            .pixel_planes()
            .iter()
            .any(|plane| plane.field(Channel::Stencil).is_some())
    };
    match layouts.map(FrameLayout::class) {
        _ if filter == Filter::Nearest => Ok(()),
        [Class::Color, _] | [_, Class::Color] => Ok(()),
        [Class::Depth | Class::DepthStencil, _] if !layouts.into_iter().all(has_stencil) => Ok(()),
        [class, _] => Err(error!(
            ClassMismatch, "{class} pixels cannot be averaged, so only Filter::Nearest resizes them",
            class = class => class_name,
        )),
    }
}

/// Whether a view has pixels of four bytes whose alpha is 1 throughout, as most screenshots and photos have. Weighting
/// by it changes nothing, and takes much longer than this search.
fn is_opaque(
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
    let (side, [width, height]) = (
        plane.side.at(shape.area.corner.map(i64::from), 32),
        shape.area.size,
    );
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
fn split<'a>(source: &FrameLayout, resize: &Resize, mut after: Stages<'a>) -> Split<'a> {
    let is_color = resize.filter != Filter::Nearest
        && matches!(source.class(), Class::Color | Class::ColorIndex);
    let (is_linear, mut curve) = (is_color && resize.linear_light, None);
    let mut before = Stages {
        index_to_color_maps: after.index_to_color_maps,
        ..Stages::NONE
    };
    let modes = &mut after.modes;
    (
        before.modes.signed_rule,
        before.modes.index_shift,
        before.modes.index_offset,
    ) = (modes.signed_rule, modes.index_shift, modes.index_offset);
    before.modes.decode_srgb = is_linear;
    if is_linear && modes.alpha_in_srgb && modes.unpremultiply {
        // Alpha multiplies the encoded values, and must be taken out of them before their curve can be undone.
        (
            before.modes.alpha_in_srgb,
            before.modes.unpremultiply,
            modes.unpremultiply,
        ) = (true, true, false);
    }
    let has_alpha = source.has_alpha() || source.class() == Class::ColorIndex;
    let weighs = is_color && has_alpha && resize.alpha_weighting && !modes.unpremultiply;
    if is_linear && modes.decode_srgb && !modes.swizzles() {
        modes.decode_srgb = false;
    } else if is_linear && after.needs_rgba() {
        let mut stages = Stages::NONE;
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

/// All that one thread needs.
struct Memory {
    ring: Option<Ring>,
    narrowed: Vec<Buffers>,
    buffers: Vec<Buffers>,
}

/// Gives each track's buffers its results for some columns and rows of pixels.
fn fill(
    level: Option<Level>,
    tracks: &[Track],
    buffers: &mut [Buffers],
    pixels: [Range<usize>; 2],
    feed: &mut Feed<'_>,
) {
    tracks
        .iter()
        .zip(&mut *buffers)
        .for_each(|(track, buffers)| track.begin(buffers, &pixels));
    // Row by row, so that all tracks read the same rows of the source.
    for y in pixels[1].clone() {
        for (track, buffers) in tracks.iter().zip(&mut *buffers) {
            if y == pixels[1].start || y.is_multiple_of(track.block[1]) {
                track.make_row(level, y / track.block[1], feed, buffers);
            }
        }
    }
}

impl Plan<'_> {
    /// The pixels across and down that the last job needs around those that it writes.
    fn margins(&self) -> [u8; 2] {
        let [writing, reading] = self.last.job.program.margins;
        [0, 1].map(|axis| writing[axis] + reading[axis])
    }

    /// The working picture's rows in a strip. Strips that become columns of the target part none of its cells.
    fn strip_height(&self) -> usize {
        let block = self
            .tracks
            .iter()
            .map(|track| track.block[1])
            .max()
            .unwrap_or(1);
        let is_plain = !self.orientation().transposes() && self.margins()[1] == 0;
        let rows = block * if is_plain { ROWS } else { 3 * ROWS };
        // Each strip is a call of the last job, which a narrow one would not repay.
        rows * (STRIP_PIXELS / rows / self.working.area.size[0] as usize).clamp(1, 8)
    }

    fn memory(&self) -> Result<Memory, Error> {
        let rows =
            self.strip_height() + 2 * usize::from(self.orientation().exchanged(self.margins())[1]);
        let (origins, readers) = (
            self.origins(),
            if self.narrowing.is_empty() {
                &self.tracks
            } else {
                &self.narrowing
            },
        );
        let held = readers.iter().map(|track| {
            (track.weights[1].taps.min(MOST_ROWS) + 1) * origins[track.plane].cell_height
        });
        Ok(Memory {
            ring: self
                .first
                .as_ref()
                .map(|_| Ring::new(&self.input, held.max().unwrap_or(0)))
                .transpose()?,
            narrowed: self
                .narrowing
                .iter()
                .map(|track| track.buffers(track.weights[1].spans.len()))
                .collect::<Result<_, _>>()?,
            buffers: self
                .tracks
                .iter()
                .map(|track| track.buffers(rows))
                .collect::<Result<_, _>>()?,
        })
    }

    /// The columns and rows of the working picture that a part of the target needs.
    fn working_pixels(&self, part: Area) -> [Range<usize>; 2] {
        let (orientation, target) = (self.orientation(), self.last.geometry.target);
        let (part, area) = (part.grown(self.margins(), target), self.working.area);
        let ends = orientation.exchanged([0, 1].map(|axis| {
            [part.start, part.end].map(|end| (end[axis] - target.start[axis]) as usize)
        }));
        [0, 1].map(|axis| {
            let ([start, end], first, size) = (
                ends[axis],
                area.corner[axis] as usize,
                area.size[axis] as usize,
            );
            if orientation.reverses()[axis] {
                first + size - end..first + size - start
            } else {
                first + start..first + end
            }
        })
    }

    /// Fills a part of the target.
    fn run(
        &self,
        sources: &[Plane<&[u8]>],
        targets: &mut [Plane<&mut [u8]>],
        part: Area,
        memory: &mut Memory,
    ) {
        let (orientation, whole) = (
            self.orientation(),
            Area::new(self.input.area.corner, self.input.area.size),
        );
        let job = self
            .first
            .as_deref()
            .zip(memory.ring.as_mut())
            .map(|(link, ring)| (link, ring, whole));
        let (mut feed, mut narrowed) = (
            Feed::new(sources, self.origins(), job),
            [Plane::default(); MOST_PLANES],
        );
        if !self.narrowing.is_empty() {
            for (plane, (track, buffers)) in narrowed
                .iter_mut()
                .zip(self.narrowing.iter().zip(&mut memory.narrowed))
            {
                let all = [0, 1].map(|axis| 0..track.weights[axis].spans.len() * track.block[axis]);
                fill(
                    self.level,
                    core::slice::from_ref(track),
                    core::slice::from_mut(buffers),
                    all,
                    &mut feed,
                );
                *plane = buffers.plane(0);
            }
            feed = Feed::new(&narrowed, [Origin::default(); _], None);
        }
        let (axis, height) = (orientation.exchanged([0, 1])[1], self.strip_height() as i64);
        let [first, last] = [part.start[axis], part.end[axis] - 1].map(|end| end / height);
        for number in 0..=last - first {
            // In the order of the source's rows.
            let (number, mut strip) = (
                if orientation.reverses()[1] {
                    last - number
                } else {
                    first + number
                },
                part,
            );
            (strip.start[axis], strip.end[axis]) = (
                part.start[axis].max(number * height),
                part.end[axis].min((number + 1) * height),
            );
            fill(
                self.level,
                &self.tracks,
                &mut memory.buffers,
                self.working_pixels(strip),
                &mut feed,
            );
            self.finish(&mut memory.buffers);
            let mut planes = [Plane::default(); MOST_PLANES];
            for (number, &[track, plane]) in self.planes.iter().enumerate() {
                planes[number] = memory.buffers[track].plane(plane);
            }
            self.last.run(&planes[..self.planes.len()], targets, strip);
        }
    }

    fn finish(&self, buffers: &mut [Buffers]) {
        if let Finish::Nothing = self.finish {
            return;
        }
        // Each plane's bytes and stride, the columns that are held, and the number of rows.
        let mut planes: [(&mut [u8], usize, [usize; 3]); MOST_PLANES] = Default::default();
        for (track, buffers) in buffers.iter_mut().enumerate() {
            let (len, stride, size) = (
                buffers.range_of(0).len(),
                buffers.results.stride,
                [
                    buffers.area[0].start,
                    buffers.area[0].end,
                    buffers.area[1].len(),
                ],
            );
            for (own, bytes) in buffers
                .results
                .bytes_mut()
                .chunks_exact_mut(len)
                .enumerate()
            {
                if let Some(number) = self.planes.iter().position(|&it| it == [track, own]) {
                    planes[number] = (bytes, stride, size);
                }
            }
        }
        let level = self.level.unwrap_or(Level::baseline());
        match (&self.finish, planes) {
            (Finish::Nothing, _) => {}
            (Finish::Matrix(rule), [(y, stride, [left, right, height]), (u, ..), (v, ..), _]) => {
                for row in 0..height {
                    let [y, u, v] = [&mut *y, &mut *u, &mut *v]
                        .map(|plane| &mut plane[row * stride..].as_chunks_mut().0[left..right]);
                    widest!(
                        level,
                        for ((y, u), v) in y.iter_mut().zip(u).zip(v) {
                            let [r, g, b] = rule.apply::<_, false>(
                                One,
                                [
                                    f32::from_le_bytes(*y),
                                    f32::from_le_bytes(*u),
                                    f32::from_le_bytes(*v),
                                ],
                            );
                            (*y, *u, *v) = (r.to_le_bytes(), g.to_le_bytes(), b.to_le_bytes());
                        }
                    );
                }
            }
            (Finish::Words(rules), planes) => {
                for (&[factor, offset], (bytes, stride, [left, right, height])) in
                    rules.iter().zip(planes)
                {
                    for (row, x) in (0..height)
                        .flat_map(|row| (left..right).step_by(16).map(move |x| (row * stride, x)))
                    {
                        let values: [[u8; 4]; 16] =
                            bytemuck::pod_read_unaligned(&bytes[row + 4 * x..][..64]);
                        let code = |value| {
                            ((f32::from_le_bytes(value) * factor + offset).clamp(0.0, 65535.0)
                                + ROUND_F32)
                                .to_bits() as u16
                        };
                        bytes[row + 2 * x..][..32].copy_from_slice(
                            values.map(|value| code(value).to_le_bytes()).as_flattened(),
                        );
                    }
                }
            }
            (Finish::Curve(link), [(bytes, stride, [left, right, rows]), ..]) => {
                let start = left * (link.job.recipe.source.bits_per_pixel() / 8) as usize;
                let sides = [Side {
                    start,
                    stride: stride as isize,
                    ..Side::NONE
                }; 2];
                link.job.run(
                    Run {
                        source: None,
                        sides,
                        rows,
                        ..Run::new(&[], bytes, right - left)
                    },
                    &link.stages,
                );
            }
        }
    }
}
