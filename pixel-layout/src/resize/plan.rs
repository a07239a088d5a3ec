//! Plans the stretching of one view to another: the jobs before and after the filter, and the filter's tracks.
//!
//! The filter works with the source's axes, on a *working picture* of the target's size. The last job turns that.

use super::forms::{Array, RGBA, array_layout, holding, planar};
use super::rows::Origin;
use super::track::{MOST_ROWS, Track};
use super::{Filter, Resize};
use crate::Channel::{self, Alpha, Blue, Cyan, Green, Luminance};
use crate::frame::FrameLayout;
use crate::frame::job::{locate, with_job};
use crate::frame::view::{Rectangle, Shape};
use crate::job::Job;
use crate::kernel::Level;
use crate::kernel::driver::{Area, Geometry};
use crate::plan::in_words;
use crate::scalar::filter::{Axis, Grid, Pixel, Sample, Weights};
use crate::scalar::yuv::matrix::ToFloats;
use crate::scalar::yuv::route::Picture;
use crate::scalar::yuv::{A, Chroma, Range, U, Y, Yuv};
use crate::scalar::{MOST_PLANES, Plane, Planes, pixel_size};
use crate::transfer::Stages;
use crate::{Class, Encoding, Error, Orientation, Rounding};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// A job between two views.
pub(super) struct Link<'a> {
    pub(super) job: Job,
    pub(super) geometry: Geometry,
    pub(super) stages: Stages<'a>,
}

impl<'a> Link<'a> {
    #[inline(never)]
    fn new(
        level: Option<Level>,
        [from, to]: [&Shape; 2],
        stages: Stages<'a>,
    ) -> Result<Box<Self>, Error> {
        let (geometry, placement) = locate(from, to, stages.modes.orientation);
        let pixels = u64::from(to.area.size[0]) * u64::from(to.area.size[1]);
        with_job(
            level,
            [&from.layout, &to.layout],
            (&placement, pixels),
            &stages,
            |job| {
                Box::new(Self {
                    job: job.clone(),
                    geometry,
                    stages,
                })
            },
        )
    }

    pub(super) fn run(
        &self,
        sources: &[Plane<&[u8]>],
        targets: &mut [Plane<&mut [u8]>],
        part: Area,
    ) {
        self.job
            .run_planes(sources, targets, &self.geometry, part, &self.stages);
    }
}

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

/// The stages before the filter, between it and the user's, and after it.
pub(super) struct Split<'a> {
    pub(super) before: Stages<'a>,
    pub(super) curve: Option<Stages<'a>>,
    pub(super) after: Stages<'a>,
    pub(super) is_linear: bool,
    pub(super) weighs: bool,
}

pub(super) struct Plan<'a> {
    pub(super) level: Option<Level>,
    /// The job that makes the planes that the filter reads, unless those are the source's.
    pub(super) first: Option<Box<Link<'a>>>,
    pub(super) input: Shape,
    /// Where the picture gets far narrower and far taller, these tracks filter it along first.
    pub(super) narrowing: Vec<Track>,
    pub(super) tracks: Vec<Track>,
    /// For each plane of the working picture, its track and that track's plane.
    pub(super) planes: Vec<[usize; 2]>,
    pub(super) working: Shape,
    pub(super) finish: Finish<'a>,
    pub(super) last: Box<Link<'a>>,
}

fn shape(layout: FrameLayout, whole: [u32; 2], area: Rectangle) -> Shape {
    let steps = layout
        .yuv()
        .map_or([0; _], |yuv| yuv.groups.map(|group| group.size()));
    Shape {
        area,
        steps,
        ..Shape::new(layout, whole.into())
    }
}

fn without_siting(shape: &Shape) -> Shape {
    Shape {
        layout: shape.layout.with_chroma(Chroma::Nearest),
        ..*shape
    }
}

/// The planes of a view as arrays, if a filter can read them all.
fn arrays(shape: &Shape, weighs: bool) -> Option<Vec<Array>> {
    let mut arrays: Vec<_> = match shape.layout.yuv() {
        Some(yuv) => (0..shape.layout.plane_count())
            .map(|plane| Array::of_yuv(yuv, plane, shape.steps[plane]))
            .collect::<Option<_>>()?,
        None => shape
            .layout
            .pixel_planes()
            .iter()
            .map(Array::of_pixels)
            .collect::<Option<_>>()?,
    };
    match &mut arrays[..] {
        [] => return None,
        [array] if weighs && array.pixel.lanes % 2 == 0 => array.pixel.alpha = array.lane_of(Alpha),
        [array] if array.pixel.lanes == 1 => {}
        _ if weighs => return None,
        _ => {}
    }
    Some(arrays)
}

/// Whether a result that is rounded to bytes is still within a step in the target.
fn takes_bytes(source: &FrameLayout, target: &FrameLayout, stages: &Stages<'_>) -> bool {
    let has = |layout: &FrameLayout, channel| {
        layout
            .pixel_planes()
            .iter()
            .any(|plane| plane.field(channel).is_some())
    };
    let mixes =
        has(target, Luminance) && !has(source, Luminance) || has(source, Cyan) != has(target, Cyan);
    let mut fields = target
        .pixel_planes()
        .iter()
        .flat_map(|plane| plane.fields());
    let is_coarse = target.depth() <= 8 && fields.all(|field| field.encoding() == Encoding::Unorm);
    let shrinks_errors = source.yuv().is_some()
        || target.range() != Some(Range::Full) && !(target.yuv().is_some() && has(source, Cyan));
    is_coarse
        && shrinks_errors
        && !mixes
        && !stages.needs_rgba()
        && !stages.modes.dither
        && stages.modes.rounding == Rounding::Nearest
}

impl<'a> Plan<'a> {
    /// For views that are not empty, and whose classes were checked.
    pub(super) fn new(
        level: Option<Level>,
        [from, to]: [&Shape; 2],
        resize: &Resize,
        split: Split<'a>,
    ) -> Result<Self, Error> {
        let (orientation, pixels) = (split.after.modes.orientation, from.layout.pixel_planes());
        let picks = resize.filter == Filter::Nearest && !pixels.is_empty();
        // YUV keeps its grids, unless the filter needs its colours.
        let yuv = from
            .layout
            .yuv()
            .filter(|_| !split.is_linear && !split.weighs);
        let keeps_samples = yuv.zip(to.layout.yuv()).filter(|(from, to)| {
            (from.matrix, from.range) == (to.matrix, to.range) && !split.after.needs_rgba()
        });
        let yuv = yuv.filter(|yuv| yuv.has(U) || keeps_samples.is_some());

        let is_readable = match picks {
            true => pixels
                .iter()
                .all(|plane| plane.bits_per_pixel().is_multiple_of(8)),
            false => {
                from.layout.yuv() == yuv
                    && !split.is_linear
                    && arrays(from, split.weighs).is_some()
                    && from.layout.class() != Class::ColorIndex
            }
        };
        let (mut input, mut first) = (*from, None);
        if !is_readable {
            let layout = match yuv {
                Some(yuv) => FrameLayout(Picture::Yuv(planar(yuv, yuv.bits(Y), yuv.block))),
                None if picks => FrameLayout(Picture::Pixels(Planes::new(&Vec::from_iter(
                    pixels
                        .iter()
                        .map(|plane| in_words(plane, pixel_size(plane))),
                )))),
                None => holding(&from.layout, split.is_linear).into(),
            };
            // It begins as far into the largest block as the source does.
            let (corner, size) = (from.area.corner.map(|place| place % 4), from.area.size);
            input = shape(
                layout,
                [0, 1].map(|axis| corner[axis] + size[axis]),
                Rectangle { corner, size },
            );
            let source = if yuv.is_some() {
                without_siting(from)
            } else {
                *from
            };
            first = Some(Link::new(
                level,
                [&source, &input],
                if picks { Stages::NONE } else { split.before },
            )?);
        }

        // The working picture begins as far into a block of chroma as the target does, once it is turned.
        let target_yuv = keeps_samples.map(|(_, to)| to);
        let block = orientation.exchanged(target_yuv.map_or([1; 2], |to| to.block_of(U)));
        let (size, corner) = (
            orientation.exchanged(to.area.size),
            orientation.exchanged(to.area.corner),
        );
        let whole = [0, 1]
            .map(|axis| (corner[axis] % block[axis] + size[axis]).next_multiple_of(block[axis]));
        let corner =
            [0, 1].map(
                |axis| match (corner[axis] % block[axis], orientation.reverses()[axis]) {
                    (phase, true) => whole[axis] - size[axis] - phase,
                    (phase, false) => phase,
                },
            );
        let grids = |is_chroma: bool, axis: usize| {
            let of_pixels = |pixels| Grid {
                pixels,
                block: 1,
                phase: 0,
                site: 1,
            };
            let mut grids = [
                of_pixels(from.area.size[axis]),
                Grid {
                    phase: corner[axis],
                    ..of_pixels(size[axis])
                },
            ];
            if let (Some(yuv), true) = (yuv, is_chroma) {
                let own = yuv.block_of(U)[axis];
                grids[0] = Grid {
                    block: own,
                    phase: from.area.corner[axis] % own,
                    site: yuv.chroma.sites()[axis],
                    ..grids[0]
                };
                let site =
                    orientation.exchanged(target_yuv.map_or([1; 2], |to| to.chroma.sites()))[axis];
                grids[1] = Grid {
                    block: block[axis],
                    phase: corner[axis],
                    site: if orientation.reverses()[axis] {
                        2 - site
                    } else {
                        site
                    },
                    ..grids[1]
                };
            }
            grids
        };

        let arrays = if picks {
            Vec::new()
        } else {
            arrays(&input, split.weighs).unwrap_or_default()
        };
        let [[source_width, source_height], [width, height]] =
            [from.area.size, size].map(|size| size.map(u64::from));
        let narrows_first = !picks && source_width > 8 * width && height > 8 * source_height;
        let is_planar = yuv.is_some()
            || !picks
                && split.curve.is_none()
                && from.layout.class() != Class::Depth
                && (to.layout.pixel_planes().len() != 1 || split.after.needs_rgba())
                && arrays
                    .iter()
                    .map(|array| array.lanes.iter().flatten().count())
                    .sum::<usize>()
                    <= MOST_PLANES;
        let (mut narrowing, mut tracks) = (Vec::new(), Vec::new());
        for plane in 0..input.layout.plane_count() {
            let array = arrays.get(plane);
            let is_chroma = yuv.is_some()
                && array.is_some_and(|it| it.lane_of(Green).or(it.lane_of(Blue)).is_some());
            let [along, down] = [0, 1].map(|axis| {
                let [from, to] = grids(is_chroma, axis);
                Axis {
                    filter: resize.filter,
                    antialias: resize.antialias,
                    from,
                    to,
                    is_reversed: orientation.reverses()[axis],
                }
            });
            let track = |plane, pixel, [along, down]: [Axis; 2], unit| {
                Ok::<_, Error>(Track {
                    plane,
                    pixel,
                    picked_size: picks.then(|| pixel_size(&input.layout.pixel_planes()[plane])),
                    stays_weighted: [false; 2],
                    weights: [Weights::new(along)?, Weights::new(down)?],
                    block: [along.to.block as usize, down.to.block as usize],
                    unit,
                    is_planar,
                })
            };
            let pixel = array.map_or(
                Pixel {
                    sample: Sample::Byte,
                    lanes: 1,
                    alpha: None,
                },
                |array| array.pixel,
            );
            let unit = array
                .filter(|_| yuv.is_none())
                .map_or(1.0, |array| array.unit);
            if narrows_first {
                let same = |grid| Axis {
                    filter: Filter::Nearest,
                    from: grid,
                    to: grid,
                    ..along
                };
                let rows = Grid {
                    pixels: down.from.samples() as u32,
                    block: 1,
                    phase: 0,
                    site: 1,
                };
                narrowing.push(Track {
                    stays_weighted: [false, true],
                    is_planar: false,
                    ..track(plane, pixel, [along, same(rows)], 1.0)?
                });
                let columns = Grid {
                    site: 1,
                    ..along.to
                };
                tracks.push(Track {
                    stays_weighted: [true, false],
                    ..track(
                        plane,
                        Pixel {
                            sample: Sample::Float,
                            ..pixel
                        },
                        [same(columns), down],
                        unit,
                    )?
                });
            } else {
                tracks.push(track(plane, pixel, [along, down], unit)?);
            }
        }

        let mut is_in_integers = !picks
            && !narrows_first
            && (yuv.is_none() || keeps_samples.is_some())
            && takes_bytes(&input.layout, &to.layout, &split.after)
            && tracks.iter().all(|it| {
                it.pixel.sample == Sample::Byte
                    && it.pixel.alpha.is_none()
                    && it.weights[1].taps <= MOST_ROWS
            });
        let mut integers = Vec::new();
        for track in tracks.iter().take_while(|_| is_in_integers) {
            integers.extend(
                track.weights[0]
                    .in_integers(true)?
                    .zip(track.weights[1].in_integers(false)?),
            );
        }
        is_in_integers &= integers.len() == tracks.len();
        for (track, weights) in tracks
            .iter_mut()
            .zip(integers)
            .take_while(|_| is_in_integers)
        {
            (track.weights, track.is_planar) = (weights.into(), yuv.is_some());
        }

        let (layout, planes, mut finish) = match yuv {
            _ if picks => (
                input.layout,
                Vec::from_iter((0..tracks.len()).map(|track| [track, 0])),
                Finish::Nothing,
            ),
            Some(_) => working_yuv(
                &input,
                &arrays,
                target_yuv.map(|_| block),
                is_in_integers,
                &mut tracks,
            ),
            None => working_pixels(&arrays, &tracks, if is_in_integers { 1 } else { 4 }),
        };
        let working = shape(layout, whole, Rectangle { corner, size });
        if let Some(stages) = split.curve {
            finish = Finish::Curve(Link::new(
                level,
                [&working; 2],
                Stages {
                    is_in_place: true,
                    ..stages
                },
            )?);
        }
        let after = Stages {
            is_source_computed: !picks,
            ..split.after
        };
        let last = Link::new(level, [&working, to], after)?;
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

type Working<'a> = (FrameLayout, Vec<[usize; 2]>, Finish<'a>);

/// The results of tracks of pixels, whose samples have `size` bytes.
fn working_pixels<'a>(arrays: &[Array], tracks: &[Track], size: usize) -> Working<'a> {
    let (mut layouts, mut planes) = (Vec::new(), Vec::new());
    for (number, (array, track)) in arrays.iter().zip(tracks).enumerate() {
        let planes_of_track =
            array.lanes[..array.pixel.lanes].chunks(array.pixel.lanes / track.plane_count());
        for (plane, lanes) in planes_of_track
            .enumerate()
            .filter(|(_, lanes)| lanes != &[None])
        {
            layouts.push(array_layout(lanes, size));
            planes.push([number, plane]);
        }
    }
    (
        FrameLayout(Picture::Pixels(Planes::new(&layouts))),
        planes,
        Finish::Nothing,
    )
}

/// The results of tracks of YUV: YUV with blocks of `block`, or else colours.
fn working_yuv<'a>(
    input: &Shape,
    arrays: &[Array],
    block: Option<[u32; 2]>,
    is_in_integers: bool,
    tracks: &mut [Track],
) -> Working<'a> {
    let Some(yuv): Option<&Yuv> = input.layout.yuv() else {
        unreachable!("the tracks read YUV")
    };
    let find = |channel: Channel| {
        arrays
            .iter()
            .enumerate()
            .find_map(|(track, array)| Some([track, array.lane_of(channel)?]))
    };
    let planes = Vec::from_iter(RGBA.into_iter().filter_map(find));
    let shift = |channel: usize| find(RGBA[channel]).map_or(0, |[track, _]| arrays[track].shift);
    let Some(block) = block else {
        let raises = [0, 1, 2].map(|channel| shift(channel) as u8);
        if let Some([track, _]) = find(Alpha) {
            tracks[track].unit = arrays[track].unit;
        }

        let layouts = Vec::from_iter(
            RGBA[..planes.len()]
                .iter()
                .map(|&channel| array_layout(&[Some(channel)], 4)),
        );
        return (
            FrameLayout(Picture::Pixels(Planes::new(&layouts))),
            planes,
            Finish::Matrix(ToFloats::new(yuv, raises)),
        );
    };
    let block = if yuv.has(U) {
        block.map(|side| side as u8)
    } else {
        [1; 2]
    };
    let working = planar(yuv, if is_in_integers { 8 } else { 16 }, block);
    let mut rules = [[0.0; 2]; _];
    for (rule, channel) in rules
        .iter_mut()
        .zip((Y..=A).filter(|&channel| yuv.has(channel)))
    {
        let (from, to) = (yuv.scale(channel), working.scale(channel));
        let factor = f64::from(to.unit) / f64::from(from.unit);
        *rule = [
            factor / f64::from(1 << shift(channel)),
            f64::from(to.zero) - f64::from(from.zero) * factor,
        ]
        .map(|it| it as f32);
    }
    (
        FrameLayout(Picture::Yuv(working)),
        planes,
        if is_in_integers {
            Finish::Nothing
        } else {
            Finish::Words(rules)
        },
    )
}
