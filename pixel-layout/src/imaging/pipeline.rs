//! The imaging stages as one value, for images outside any OpenGL state.

use super::matrix::{Matrix, ScaleAndBias};
use super::steps::{FLOATS, Steps};
use super::{Border, ColorTable, Filter, Histogram, Minmax};
use crate::kernel::best_level;
use crate::placement::{AxisMap, Piece};
use crate::plan::check_classes;
use crate::transfer::{Orientation, Stages};
use crate::{Borrowed, Error, Extent, PixelStore, RawImage, RawImageMut, Transfer};
use pixel_layout_core::error;

/// The imaging stages, to run on views of any colour layout. [`Pipeline::new`] changes nothing.
///
/// The order is fixed, whatever the order of the calls: the colour table, the convolution with its
/// scale and bias, the second table, the colour matrix with its scale and bias, the third table,
/// the histogram, and minmax. They work in `f32`, with the same results on every CPU.
///
/// ```
/// use pixel_layout::Image;
/// use pixel_layout::imaging::{Border, Channels, Filter, Histogram, Pipeline};
///
/// let blur = Filter::new(Channels::Rgb, (3, 1), &[[0.25; 4], [0.5; 4], [0.25; 4]])?;
/// let mut pipeline = Pipeline::new()
///     .with_convolution(blur, Border::Replicate)
///     .with_histogram(Histogram::new(Channels::Rgb, 256)?);
///
/// let source = Image::from_vec(vec![[0_u8; 3], [200; 3], [0; 3]], (3, 1))?;
/// let mut target = Image::<[u8; 3]>::new((3, 1));
/// pipeline.convert_into(&source.as_raw(), &mut target.as_raw_mut())?;
/// assert_eq!(target.as_bytes(), [50, 50, 50, 100, 100, 100, 50, 50, 50]);
/// assert_eq!(pipeline.histogram().unwrap().counts()[50], [2, 2, 2, 0]);
/// # Ok::<(), pixel_layout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Pipeline {
    transfer: Transfer,
    tables: [Option<ColorTable>; 3],
    convolution: Option<(Filter, Border)>,
    after_convolution: ScaleAndBias,
    matrix: Matrix,
    after_matrix: ScaleAndBias,
    histogram: Option<Histogram>,
    minmax: Option<Minmax>,
}

impl Default for Pipeline {
    fn default() -> Self {
        Self::new()
    }
}

/// Writes `with_` methods, each of which sets one field.
macro_rules! stages {
    ($($(#[$doc:meta])* $with:ident($($argument:ident: $type:ty),+) => $field:ident $([$index:literal])? = $value:expr;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $with(mut self, $($argument: $type),+) -> Self {
            self.$field $([$index])? = $value;
            self
        }
    )*};
}

impl Pipeline {
    /// A pipeline with no stage.
    #[must_use]
    pub fn new() -> Self {
        Self {
            transfer: Transfer::new(),
            tables: [None, None, None],
            convolution: None,
            after_convolution: ScaleAndBias::NONE,
            matrix: Matrix::IDENTITY,
            after_matrix: ScaleAndBias::NONE,
            histogram: None,
            minmax: None,
        }
    }

    stages! {
        /// Runs a transfer around the stages: as far as its maps before them, and from its
        /// premultiplying on after them. So an sRGB image can be filtered in linear light.
        with_transfer(transfer: Transfer) => transfer = transfer;

        /// Looks pixels up before the convolution.
        #[doc(alias = "COLOR_TABLE")]
        with_color_table(table: ColorTable) => tables[0] = Some(table);

        /// Filters each image of the view.
        with_convolution(filter: Filter, border: Border) => convolution = Some((filter, border));

        /// Multiplies and then adds after the convolution, if there is one.
        with_post_convolution(scale: [f32; 4], bias: [f32; 4]) => after_convolution = ScaleAndBias { scale, bias };

        /// Looks pixels up before the colour matrix.
        #[doc(alias = "POST_CONVOLUTION_COLOR_TABLE")]
        with_post_convolution_table(table: ColorTable) => tables[1] = Some(table);

        /// Mixes the channels. The matrix is given column after column, as in OpenGL, so the new
        /// red comes from elements 0, 4, 8 and 12.
        with_color_matrix(matrix: [f32; 16]) => matrix = Matrix(matrix);

        /// Multiplies and then adds after the colour matrix.
        with_post_color_matrix(scale: [f32; 4], bias: [f32; 4]) => after_matrix = ScaleAndBias { scale, bias };

        /// Looks pixels up after the colour matrix.
        #[doc(alias = "POST_COLOR_MATRIX_COLOR_TABLE")]
        with_post_color_matrix_table(table: ColorTable) => tables[2] = Some(table);

        /// Counts the results, over all runs.
        with_histogram(histogram: Histogram) => histogram = Some(histogram);

        /// Keeps the extremes of the results, over all runs.
        with_minmax(minmax: Minmax) => minmax = Some(minmax);
    }

    /// The histogram, if there is one.
    #[must_use]
    pub fn histogram(&self) -> Option<&Histogram> {
        self.histogram.as_ref()
    }

    /// The extremes, if they are kept.
    #[must_use]
    pub fn minmax(&self) -> Option<&Minmax> {
        self.minmax.as_ref()
    }

    /// Resets the histogram and the extremes.
    pub fn reset(&mut self) {
        self.histogram.iter_mut().for_each(Histogram::reset);
        self.minmax.iter_mut().for_each(Minmax::reset);
    }

    /// The size of the result for a source of `extent`. [`Border::Reduce`] makes it smaller.
    #[must_use]
    pub fn result_extent(&self, extent: impl Into<Extent>) -> Extent {
        let extent = extent.into();
        self.convolution
            .as_ref()
            .map_or(extent, |(filter, border)| {
                filter.result_extent(*border, extent)
            })
    }

    /// Runs the stages on `source`, and converts the result into `target`.
    ///
    /// # Errors
    ///
    /// A view is not colour, the target's size is not the [result's](Self::result_extent), the
    /// transfer has an orientation, or the source has more than 2^24 pixels in rows that overlap.
    /// Nothing is written or counted.
    pub fn convert_into(
        &mut self,
        source: &RawImage<impl Borrowed>,
        target: &mut RawImageMut<'_>,
    ) -> Result<(), Error> {
        check_classes(&FLOATS, &target.layout, &Stages::NONE)?;
        let result = self.result_extent(source.extent());
        if result.size != target.extent().size {
            return Err(error!(
                SizeMismatch, "the result has {result} pixels, but the target has {target}",
                result = result.pack() => Extent::unpack, target = target.extent().pack() => Extent::unpack,
            ));
        }
        self.run(best_level(), Piece::whole(source.view()), target.view_mut())
    }

    /// Runs the stages on `source` for the histogram and the extremes alone.
    ///
    /// # Errors
    ///
    /// Those of the source in [`convert_into`](Self::convert_into).
    #[doc(alias = "sink")]
    pub fn measure(&mut self, source: &RawImage<impl Borrowed>) -> Result<(), Error> {
        let nowhere = RawImageMut::from_bytes(&mut [], FLOATS, 0, &PixelStore::TIGHT)?;
        self.run(best_level(), Piece::whole(source.view()), nowhere)
    }

    fn run(
        &mut self,
        level: fearless_simd::Level,
        piece: Piece<'_>,
        mut target: RawImageMut<'_>,
    ) -> Result<(), Error> {
        let stages = self.transfer.stages();
        check_classes(&piece.view.layout, &FLOATS, &stages)?;
        piece.view.check_indices(&FLOATS, &stages)?;
        if stages.may_resize() {
            return Err(error!(
                InvalidOperation,
                "a pipeline's transfer cannot resize; resize the picture with convert_into_with, before or after"
            ));
        } else if stages.modes.orientation != Orientation::Identity {
            return Err(error!(
                InvalidOperation,
                "a pipeline's transfer cannot have an orientation; turn the picture with convert_into_with, before or after"
            ));
        }
        let steps = Steps {
            tables: self.tables.each_ref().map(Option::as_ref),
            convolution: self
                .convolution
                .as_ref()
                .map(|(filter, border)| (filter, *border)),
            after_convolution: self.after_convolution,
            matrix: self.matrix,
            after_matrix: self.after_matrix,
            histogram: self.histogram.as_mut(),
            minmax: self.minmax.as_mut(),
            sink: false,
        };
        if steps.is_idle() && !target.extent().is_empty() {
            return piece.view.convert_through(&mut target, &stages);
        }
        steps
            .run(level, piece, target, AxisMap::IN_PLACE, stages)
            .map(drop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Image;
    use crate::imaging::Channels;
    use fearless_simd::Level;

    #[test]
    fn every_simd_level_gives_the_same_bits() -> Result<(), Error> {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut pixel = || [(); 4].map(|()| 1.5 * rng.f32() - 0.25);
        let source = Image::from_fn((37, 9), |_, _| pixel());
        let data = [(); 16].map(|()| pixel());
        let best = best_level();
        for filter in [
            Filter::new(Channels::Rgb, (5, 3), &data[..15])?,
            Filter::separable(Channels::Rgba, &data[..4], &data[4..7])?,
        ] {
            let pipeline = Pipeline::new()
                .with_color_table(ColorTable::new(Channels::LuminanceAlpha, &data)?)
                .with_convolution(filter, Border::Constant(data[0]))
                .with_post_convolution([0.1; 4], data[1])
                .with_color_matrix(bytemuck::cast([data[2], data[3], data[4], data[5]]))
                .with_post_color_matrix([0.3; 4], [0.1; 4])
                .with_histogram(Histogram::new(Channels::Rgba, 1024)?)
                .with_minmax(Minmax::new(Channels::Rgba));
            let run = |level| {
                let mut pipeline = pipeline.clone();
                let mut target = Image::<[f32; 4]>::new(source.size());
                pipeline
                    .run(level, Piece::whole(source.as_raw()), target.as_raw_mut())
                    .map(|()| (pipeline, target.as_bytes().to_vec()))
            };
            let expected = run(Level::baseline())?;
            assert!(run(best)? == expected);
            #[cfg(target_arch = "x86_64")]
            if let Some(avx2) = best.as_avx2() {
                assert!(run(fearless_simd::Simd::level(avx2))? == expected);
            }
        }
        Ok(())
    }
}
