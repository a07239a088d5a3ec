//! Plans the stretching of one view to another: the jobs before and after the filter, and the filter's tracks.
//!
//! The filter works with the source's axes, on a *working picture* of the target's size. The last job turns that.

use super::forms::{Array, RGBA, array_layout, arrays, holding, planar};
use super::link::Link;
use super::rows::Origin;
use super::split::Split;
use super::track::Track;
use super::{Filter, Resize};
use crate::Channel::{self, Alpha, Blue, Cyan, Green, Luminance};
use crate::frame::FrameLayout;
use crate::frame::view::{Rectangle, Shape};
use crate::kernel::Level;
use crate::plan::in_words;
use crate::scalar::filter::{Axis, FRACTION, Grid, Sample};
use crate::scalar::yuv::matrix::ToFloats;
use crate::scalar::yuv::route::Picture;
use crate::scalar::yuv::{A, Chroma, Range, U, Y, Yuv};
use crate::scalar::{MOST_PLANES, Planes, pixel_size};
use crate::transfer::Stages;
use crate::{Class, Encoding, Error, Orientation, Rounding};
use alloc::{boxed::Box, vec::Vec};

/// What happens to the filter's floats where they lie, before the last job.
pub(super) enum Finish<'a> {
    Nothing,
    /// Y, U and V become red, green and blue.
    Matrix(ToFloats),
    /// Each plane becomes 16-bit codes, by a factor and an offset.
    Words([[f32; 2]; MOST_PLANES]),
    /// Linear light gets its curve again.
    Curve(Box<Link<'a>>),
}

pub(super) struct Plan<'a> {
    pub(super) level: Option<Level>,
    /// The job that makes the planes that the filter reads, unless those are the source's.
    pub(super) first: Option<Link<'a>>,
    pub(super) input: Shape,
    /// Where the picture gets far narrower and far taller, these tracks filter it along first.
    pub(super) narrowing: Vec<Track>,
    pub(super) tracks: Vec<Track>,
    /// For each plane of the working picture, its track and that track's plane.
    pub(super) planes: Vec<[usize; 2]>,
    pub(super) working: Shape,
    pub(super) finish: Finish<'a>,
    pub(super) last: Link<'a>,
}

fn shape(layout: FrameLayout, whole: [u32; 2], area: Rectangle) -> Shape {
    Shape {
        area,
        ..Shape::new(layout, whole.into())
    }
}

/// What the views and the settings say about the way between them.
struct Planner<'a> {
    from: &'a Shape,
    to: &'a Shape,
    resize: &'a Resize,
    split: &'a Split<'a>,
    orientation: Orientation,
    /// Whether whole pixels are picked, and nothing is computed.
    picks: bool,
    /// The source, if it is YUV that keeps its grids through the filter.
    yuv: Option<&'a Yuv>,
    /// The target, if those samples become its own without a matrix.
    kept: Option<&'a Yuv>,
}

impl<'a> Plan<'a> {
    /// For views that are not empty, and whose classes were checked.
    #[inline(never)]
    pub(super) fn new(
        level: Option<Level>,
        [from, to]: [&Shape; 2],
        resize: &Resize,
        split: Split<'a>,
    ) -> Result<Self, Error> {
        let planner = Planner::new([from, to], resize, &split);
        let (input, first) = match planner.readable_shape() {
            None => (*from, None),
            Some(input) => {
                // Without a siting, chroma is only moved.
                let layout = if planner.yuv.is_some() {
                    from.layout.with_chroma(Chroma::Nearest)
                } else {
                    from.layout
                };
                let stages = if planner.picks {
                    Stages::NONE
                } else {
                    split.before
                };
                (
                    input,
                    Some(Link::new(
                        level,
                        [&Shape { layout, ..*from }, &input],
                        stages,
                    )?),
                )
            }
        };
        let arrays = if planner.picks {
            Vec::new()
        } else {
            arrays(&input, split.weighs).unwrap_or_default()
        };
        let [narrowing, mut tracks] = planner.tracks(&input, &arrays)?;
        if narrowing.is_empty()
            && let Some(size) = planner.size_in_integers(&input.layout)
        {
            Track::use_integers(&mut tracks, size, planner.yuv.is_some())?;
        }
        let (layout, planes, mut finish) = match input.layout.yuv() {
            _ if planner.picks => (
                input.layout,
                Vec::from_iter((0..tracks.len()).map(|track| [track, 0])),
                Finish::Nothing,
            ),
            Some(yuv) => planner.working_yuv(yuv, &arrays, &mut tracks),
            None => working_pixels(&arrays, &tracks),
        };
        let (whole, area) = planner.working_area();
        let working = shape(layout, whole, area);
        if let Some(stages) = split.curve {
            let stages = Stages {
                is_in_place: true,
                ..stages
            };
            finish = Finish::Curve(Box::new(Link::new(level, [&working; 2], stages)?));
        }
        let last = Link::new(
            level,
            [&working, to],
            Stages {
                is_source_computed: !planner.picks,
                ..split.after
            },
        )?;
        Ok(Self {
            level,
            first,
            input,
            narrowing,
            tracks,
            planes,
            working,
            finish,
            last,
        })
    }

    pub(super) fn origins(&self) -> [Origin; MOST_PLANES] {
        Origin::of_planes(&self.input)
    }

    pub(super) fn orientation(&self) -> Orientation {
        self.last.stages.modes.orientation
    }
}

/// A working picture's layout, each plane's track and that track's plane, and what happens to them.
type Working = (FrameLayout, Vec<[usize; 2]>, Finish<'static>);

impl<'a> Planner<'a> {
    fn new([from, to]: [&'a Shape; 2], resize: &'a Resize, split: &'a Split<'a>) -> Self {
        let yuv = from
            .layout
            .yuv()
            .filter(|_| !split.is_linear && !split.weighs);
        let is_alike =
            |to: &&Yuv| yuv.is_some_and(|from| (from.matrix, from.range) == (to.matrix, to.range));
        let kept = to
            .layout
            .yuv()
            .filter(is_alike)
            .filter(|_| !split.after.needs_rgba());
        Self {
            from,
            to,
            resize,
            split,
            orientation: split.after.modes.orientation,
            picks: resize.filter == Filter::Nearest && !from.layout.pixel_planes().is_empty(),
            yuv: yuv.filter(|yuv| yuv.has(U) || kept.is_some()),
            kept,
        }
    }

    /// What the first job must make of the source, unless the filter can read that where it lies.
    fn readable_shape(&self) -> Option<Shape> {
        let (Self { from, split, .. }, pixels) = (self, self.from.layout.pixel_planes());
        let layout = match self.yuv {
            _ if self.picks
                && pixels
                    .iter()
                    .all(|plane| plane.bits_per_pixel().is_multiple_of(8)) =>
            {
                return None;
            }
            _ if self.picks => {
                let words = Vec::from_iter(
                    pixels
                        .iter()
                        .map(|plane| in_words(plane, pixel_size(plane))),
                );
                FrameLayout(Picture::Pixels(Planes::new(&words)))
            }
            yuv if yuv == from.layout.yuv()
                && !split.is_linear
                && from.layout.class() != Class::ColorIndex
                && arrays(from, split.weighs).is_some() =>
            {
                return None;
            }
            Some(yuv) => FrameLayout(Picture::Yuv(planar(yuv, yuv.bits(Y), yuv.block))),
            None => holding(&from.layout, split.is_linear).into(),
        };
        // It begins as far into the largest block as the source does.
        let (corner, size) = (from.area.corner.map(|place| place % 4), from.area.size);
        Some(shape(
            layout,
            [0, 1].map(|axis| corner[axis] + size[axis]),
            Rectangle { corner, size },
        ))
    }

    /// The pixels that share chroma in the working picture.
    fn working_block(&self) -> [u32; 2] {
        self.orientation
            .exchanged(self.kept.map_or([1; 2], |to| to.block_of(U)))
    }

    /// Its whole size, and its pixels. Once it is turned, they begin as far into a block as the target's do.
    fn working_area(&self) -> ([u32; 2], Rectangle) {
        let [size, mut corner] =
            [self.to.area.size, self.to.area.corner].map(|pair| self.orientation.exchanged(pair));
        let mut whole = [0; 2];
        for (axis, block) in self.working_block().into_iter().enumerate() {
            let phase = corner[axis] % block;
            whole[axis] = (phase + size[axis])
                .checked_next_multiple_of(block)
                .unwrap_or(u32::MAX);
            corner[axis] = if self.orientation.reverses()[axis] {
                whole[axis] - size[axis] - phase
            } else {
                phase
            };
        }
        (whole, Rectangle { corner, size })
    }

    /// The axis along the rows, or down the columns, of chroma or of another plane.
    fn axis(&self, axis: usize, is_chroma: bool) -> Axis {
        let source = self.from.area;
        let working = self.working_area().1;
        let is_reversed = self.orientation.reverses()[axis];
        let mut from = Grid::of_pixels(source.size[axis]);
        let mut to = Grid::of_pixels(working.size[axis]);
        to.phase = working.corner[axis];
        if let (Some(yuv), true) = (self.yuv, is_chroma) {
            (from.block, from.site) = (yuv.block_of(U)[axis], yuv.chroma.sites()[axis]);
            from.phase = source.corner[axis] % from.block;
            let site = self
                .orientation
                .exchanged(self.kept.map_or([1; 2], |to| to.chroma.sites()))[axis];
            to.block = self.working_block()[axis];
            to.site = if is_reversed { 2 - site } else { site };
        }
        Axis {
            filter: self.resize.filter,
            antialias: self.resize.antialias,
            from,
            to,
            is_reversed,
        }
    }

    /// The tracks that narrow the picture first, if any, and those that give the working picture, in floats.
    fn tracks(&self, input: &Shape, arrays: &[Array]) -> Result<[Vec<Track>; 2], Error> {
        let [[source_width, source_height], [width, height]] =
            [self.from.area.size, self.working_area().1.size].map(|size| size.map(u64::from));
        let (mut narrowing, mut tracks) = (Vec::new(), Vec::new());
        for (plane, layout) in input
            .layout
            .pixel_planes()
            .iter()
            .enumerate()
            .take_while(|_| self.picks)
        {
            tracks.push(Track::picking(
                plane,
                pixel_size(layout),
                [0, 1].map(|axis| self.axis(axis, false)),
            )?);
        }
        // Planes suit the stages, and targets that are no single image.
        let channels: usize = arrays
            .iter()
            .map(|array| array.lanes.iter().flatten().count())
            .sum();
        let wants_planes =
            self.to.layout.pixel_planes().len() != 1 || self.split.after.needs_rgba();
        let is_planar = self.yuv.is_some()
            || wants_planes && self.split.curve.is_none() && channels <= MOST_PLANES;
        for (plane, array) in arrays.iter().enumerate() {
            let is_chroma = array.lane_of(Green).or(array.lane_of(Blue)).is_some();
            let mut axes = [0, 1].map(|axis| self.axis(axis, is_chroma));
            let mut pixel = array.pixel;
            // Down first, such a picture would pass through far more pixels than either side has.
            let narrows_first = source_width > 8 * width && height > 8 * source_height;
            if narrows_first {
                let same = |grid| Axis {
                    filter: Filter::Nearest,
                    from: grid,
                    to: grid,
                    ..axes[0]
                };
                let rows = same(Grid::of_pixels(axes[1].from.samples() as u32));
                narrowing.push(Track {
                    stays_weighted: [false, true],
                    ..Track::new(plane, pixel, [axes[0], rows])?
                });
                (axes[0], pixel.sample) = (same(axes[0].to), Sample::Float);
            }
            let unit = if self.yuv.is_some() { 1.0 } else { array.unit };
            tracks.push(Track {
                stays_weighted: [narrows_first, false],
                unit,
                is_planar,
                ..Track::new(plane, pixel, axes)?
            });
        }
        Ok([narrowing, tracks])
    }

    /// The bytes of a sample that integers may give, if a result is then still within a step in the target.
    fn size_in_integers(&self, input: &FrameLayout) -> Option<usize> {
        let (target, stages) = (&self.to.layout, &self.split.after);
        let are_all = |encoding, bits: core::ops::RangeInclusive<u32>| {
            let mut fields = target
                .pixel_planes()
                .iter()
                .flat_map(|plane| plane.fields());
            bits.contains(&target.depth()) && fields.all(|field| field.encoding() == encoding)
        };
        let has = |layout: &FrameLayout, channel| {
            layout
                .pixel_planes()
                .iter()
                .any(|plane| plane.field(channel).is_some())
        };
        let is_plain = !stages.needs_rgba()
            && !stages.modes.dither
            && stages.modes.rounding == Rounding::Nearest;
        let takes_bytes = is_plain && are_all(Encoding::Unorm, 1..=8);
        let Some(yuv) = self.yuv else {
            // Mixing would add the errors of its channels. Limited range makes them small enough.
            let mixes = has(target, Luminance) && !has(input, Luminance)
                || has(input, Cyan) != has(target, Cyan)
                || target.range() == Some(Range::Full);
            return (takes_bytes && !mixes && !self.picks).then_some(1);
        };
        // Words have no room for overshoot, and only limited range scales by a power of two.
        let fits_words = yuv.range == Range::Limited
            && !yuv.has(A)
            && !matches!(self.resize.filter, Filter::Bicubic | Filter::Lanczos3);
        match self.kept {
            Some(_) if takes_bytes => Some(1),
            Some(to) => (fits_words && to.bits(Y) <= 10).then_some(2),
            None => (fits_words && (takes_bytes || are_all(Encoding::Float, 32..=32))).then_some(2),
        }
    }

    /// The results of tracks that read `yuv`.
    fn working_yuv(&self, yuv: &Yuv, arrays: &[Array], tracks: &mut [Track]) -> Working {
        let find = |channel: Channel| {
            arrays
                .iter()
                .enumerate()
                .find_map(|(track, array)| Some([track, array.lane_of(channel)?]))
        };
        let planes = Vec::from_iter(RGBA.into_iter().filter_map(find));
        let shift =
            |channel: usize| find(RGBA[channel]).map_or(0, |[track, _]| arrays[track].shift);
        let block = if yuv.has(U) {
            self.working_block().map(|side| side as u8)
        } else {
            [1; 2]
        };
        let of_bits = |bits| FrameLayout(Picture::Yuv(planar(yuv, bits, block)));
        match (tracks[0].sample_size, self.kept) {
            (1, _) => (of_bits(8), planes, Finish::Nothing),
            (2, _) => (of_bits(8 + FRACTION), planes, Finish::Nothing),
            (_, Some(_)) => {
                let mut rules = [[0.0; 2]; _];
                for (rule, channel) in rules
                    .iter_mut()
                    .zip((Y..=A).filter(|&channel| yuv.has(channel)))
                {
                    let (from, to) = (yuv.scale(channel), planar(yuv, 16, block).scale(channel));
                    let factor = f64::from(to.unit) / f64::from(from.unit);
                    let offset = f64::from(to.zero) - f64::from(from.zero) * factor;
                    *rule = [
                        (factor / f64::from(1 << shift(channel))) as f32,
                        offset as f32,
                    ];
                }
                (of_bits(16), planes, Finish::Words(rules))
            }
            (_, None) => {
                if let Some([track, _]) = find(Alpha) {
                    tracks[track].unit = arrays[track].unit;
                }
                let layouts = Vec::from_iter(
                    RGBA[..planes.len()]
                        .iter()
                        .map(|&channel| array_layout(&[Some(channel)], 4)),
                );
                let rule = ToFloats::new(yuv, [0, 1, 2].map(|channel| shift(channel) as u8));
                (
                    FrameLayout(Picture::Pixels(Planes::new(&layouts))),
                    planes,
                    Finish::Matrix(rule),
                )
            }
        }
    }
}

/// The results of tracks that read pixels.
fn working_pixels(arrays: &[Array], tracks: &[Track]) -> Working {
    let (mut layouts, mut planes) = (Vec::new(), Vec::new());
    for (number, (array, track)) in arrays.iter().zip(tracks).enumerate() {
        let planes_of_track =
            array.lanes[..array.pixel.lanes].chunks(array.pixel.lanes / track.plane_count());
        for (plane, lanes) in planes_of_track
            .enumerate()
            .filter(|(_, lanes)| lanes != &[None])
        {
            layouts.push(array_layout(lanes, track.sample_size));
            planes.push([number, plane]);
        }
    }
    (
        FrameLayout(Picture::Pixels(Planes::new(&layouts))),
        planes,
        Finish::Nothing,
    )
}
