//! Runs the stages in their order, on the planes between two halves of an ordinary conversion.

use super::convolver::{Convolver, STRIP};
use super::matrix::{Matrix, ScaleAndBias};
use super::row::Row;
use super::{Border, ColorTable, Filter, Histogram, Minmax};
use crate::job::Job;
use crate::kernel::driver::Mapping;
use crate::kernel::has_loops;
use crate::placement::{AxisMap, Painter, Piece};
use crate::scalar::{Pattern, Plane, Planes, Side};
use crate::transfer::{Modes, Stages};
use crate::{
    Error, Extent, Luminance, Orientation, PixelFormat, PixelLayout, PixelStore, RawImageMut,
    RawImageRef,
};
use alloc::vec::Vec;
use core::ops::Range;
use fearless_simd::{Level, dispatch, prelude::*};
use pixel_layout_core::error;

pub(crate) const FLOATS: PixelLayout = <[f32; 4]>::LAYOUT;

/// Without a filter, this many pixels pass the stages at a time: 16 KiB, half a first-level cache.
const RUN: u32 = 1024;

/// Rows that overlap let a few bytes stand for any number of pixels, all of which pass the stages.
const MOST_OVERLAPPING_PIXELS: u64 = 1 << 24;

/// The stages that are switched on.
pub(crate) struct Steps<'a> {
    /// Before the convolution, after it, and after the matrix.
    pub(crate) tables: [Option<&'a ColorTable>; 3],
    pub(crate) convolution: Option<(&'a Filter, Border)>,
    pub(crate) after_convolution: ScaleAndBias,
    pub(crate) matrix: Matrix,
    pub(crate) after_matrix: ScaleAndBias,
    pub(crate) histogram: Option<&'a mut Histogram>,
    pub(crate) minmax: Option<&'a mut Minmax>,
    /// Whether the pixels end here.
    pub(crate) sink: bool,
}

impl Steps<'_> {
    /// Whether a plain conversion does the same.
    pub(crate) fn is_idle(&self) -> bool {
        self.tables.iter().all(Option::is_none)
            && self.convolution.is_none()
            && (self.matrix, self.after_matrix) == (Matrix::IDENTITY, ScaleAndBias::NONE)
            && self.histogram.is_none()
            && self.minmax.is_none()
    }

    /// Takes a piece that can become colour through `stages` and these steps, into a target of
    /// colour. Gives the size of what came out.
    pub(crate) fn run(
        mut self,
        level: Level,
        piece: Piece<'_>,
        target: RawImageMut<'_>,
        axes: [AxisMap; 2],
        stages: Stages<'_>,
    ) -> Result<Extent, Error> {
        let (source, size) = (piece.view, piece.view.extent());
        if size.pixels() > MOST_OVERLAPPING_PIXELS && source.grid.overlaps() {
            return Err(error!(
                OutOfMemory, "the imaging stages take at most {limit} pixels from rows that overlap, not {size}",
                limit = MOST_OVERLAPPING_PIXELS, size = size.pack() => Extent::unpack,
            ));
        }
        let extent = self
            .convolution
            .map_or(size, |(filter, border)| filter.result_extent(border, size));
        if extent.is_empty() {
            return Ok(extent);
        }
        let (before, after) = split(stages, &source.layout);
        let loops = Some(level).filter(|&level| has_loops(level));
        let unpack = &mut Job::new(loops);
        unpack.recipe.planes = [Planes::new(&[source.layout]), Planes::floats(true)];
        unpack.plan(&before, 0);
        let is_zoomed = !matches!(axes, [AxisMap::Shifted { .. }, AxisMap::Shifted { .. }]);
        // Zooming picks whole pixels, so then the planes are only joined, and the painter converts them.
        let (packed, packing) = if is_zoomed {
            (FLOATS, &Stages::NONE)
        } else {
            (target.layout, &after)
        };
        let pack = &mut Job::new(loops);
        pack.recipe.planes = [Planes::floats(true), Planes::new(&[packed])];
        pack.plan(packing, 0);
        let painting = &mut Job::new(loops);
        let mut painter = Painter::new(painting, (FLOATS, extent), target, axes, after);
        let mut joined = Vec::new();
        let mut convolver = self.convolution.map(|(filter, border)| {
            Convolver::new(level, filter, border, [size.width(), size.height()])
        });
        let (first_table, filters) = (self.tables[0], convolver.is_some());
        let mut row = Row::new(extent.width().min(if filters { STRIP } else { RUN }) as usize);

        for_each_run(extent, filters, |[x, y, z, t], len| {
            let mut read = |x, y, row: &mut Row, pixels: Range<usize>| {
                let pixel_row = Plane {
                    bytes: source.storage,
                    side: source.grid.side(x, [y, z, t]),
                };
                let mut planes = row.planes(pixels.start, pixels.len()).map(|bytes| Plane {
                    bytes,
                    side: Side::default(),
                });
                convert_row(
                    unpack,
                    &[pixel_row],
                    &mut planes,
                    (pixels.len(), Pattern::ORIGIN),
                    &before,
                );
                if let Some(table) = first_table {
                    dispatch!(level, simd => table.apply(simd, &mut row.planes(pixels.start, pixels.len())));
                }
            };
            match &mut convolver {
                Some(convolver) => convolver.filter_row(x..x + len, y, &mut read, &mut row),
                None => read(x, y, &mut row, 0..len as usize),
            }
            dispatch!(level, simd => self.after_filter(simd, &mut row.planes(0, len as usize), len as usize));
            let at = [piece.at[0] + x, piece.at[1] + y, z, t];
            if self.sink {
                return Ok(());
            } else if is_zoomed {
                joined.resize(size_of::<[f32; 4]>() * len as usize, 0);
                let pixels = Plane {
                    bytes: &mut joined[..],
                    side: Side::default(),
                };
                convert_row(
                    pack,
                    &row.sources(0),
                    &mut [pixels],
                    (len as usize, Pattern::ORIGIN),
                    packing,
                );
                return painter.paint(Piece {
                    view: RawImageRef::from_bytes(&joined, FLOATS, len, &PixelStore::TIGHT)?,
                    at,
                });
            }
            if let Some((pixels, target, pattern)) = painter.place_row(len, at) {
                convert_row(
                    pack,
                    &row.sources(pixels.start),
                    &mut [target],
                    (pixels.len(), pattern),
                    packing,
                );
            }
            Ok(())
        })?;
        Ok(if self.sink { 0.into() } else { extent })
    }

    #[inline(always)]
    fn after_filter<S: Simd>(&mut self, simd: S, planes: &mut [&mut [u8]; 4], len: usize) {
        if self.convolution.is_some() {
            self.after_convolution.apply(simd, planes);
        }
        if let Some(table) = self.tables[1] {
            table.apply(simd, planes);
        }
        self.matrix.apply(simd, &self.after_matrix, planes);
        if let Some(table) = self.tables[2] {
            table.apply(simd, planes);
        }
        if let Some(histogram) = &mut self.histogram {
            histogram.record(simd, planes, len);
        }
        if let Some(minmax) = &mut self.minmax {
            minmax.record(simd, planes, len);
        }
    }
}

fn convert_row(
    job: &Job,
    sources: &[Plane<&[u8]>],
    targets: &mut [Plane<&mut [u8]>],
    (len, pattern): (usize, Pattern),
    stages: &Stages<'_>,
) {
    let mapping = Mapping::of_image(Orientation::Identity, [len, 1], pattern);
    if len > 0 {
        job.run_planes(sources, targets, &mapping, mapping.target, stages);
    }
}

/// The stages before the imaging steps, and those after them.
fn split<'a>(stages: Stages<'a>, source: &PixelLayout) -> (Stages<'a>, Stages<'a>) {
    let modes = stages.modes;
    let before = Modes {
        premultiply: false,
        background: None,
        encode_srgb: false,
        clamp_result: false,
        dither: false,
        ..modes
    };
    let is_grey = modes.reads_grey(source);
    let after = Modes {
        signed_rule: modes.signed_rule,
        premultiply: modes.premultiply,
        background: modes.background,
        alpha_in_srgb: modes.alpha_in_srgb,
        encode_srgb: modes.encode_srgb,
        // A sum would triple a grey source, which a conversion carries over.
        luminance: if is_grey && modes.luminance == Luminance::Sum {
            Luminance::Red
        } else {
            modes.luminance
        },
        clamp_result: modes.clamp_result,
        dither: modes.dither,
        ..Modes::NONE
    };
    (
        Stages {
            modes: before,
            ..stages
        },
        Stages {
            modes: after,
            ..Stages::BLANK
        },
    )
}

/// Visits the position and length of each run of pixels: down each strip, or else along each row.
fn for_each_run(
    extent: Extent,
    in_strips: bool,
    mut visit: impl FnMut([u32; 4], u32) -> Result<(), Error>,
) -> Result<(), Error> {
    let [width, height, depth, volumes] = extent.size;
    let (strip, run) = if in_strips {
        (STRIP, STRIP)
    } else {
        (width, RUN)
    };
    for (z, t) in (0..volumes).flat_map(|t| (0..depth).map(move |z| (z, t))) {
        for left in (0..width).step_by(strip as usize) {
            let right = left + strip.min(width - left);
            for y in 0..height {
                (left..right)
                    .step_by(run as usize)
                    .try_for_each(|x| visit([x, y, z, t], run.min(right - x)))?;
            }
        }
    }
    Ok(())
}
