//! What the calls of the imaging subset keep.

use crate::gl::calls::answer::Answer;
use crate::gl::tokens::*;
use crate::imaging::matrix::{Matrix, ScaleAndBias};
use crate::imaging::steps::Steps;
use crate::imaging::{Border, Channels, ColorTable, Filter, Histogram, Minmax};
use crate::{Error, ErrorKind, Extent};
use alloc::vec::Vec;

/// The current matrix counts as one.
pub(in crate::gl) const STACK_LIMIT: usize = 32;

/// The stages that `enable` switches.
pub(in crate::gl) const SWITCHES: [u32; 8] = [
    COLOR_TABLE,
    POST_CONVOLUTION_COLOR_TABLE,
    POST_COLOR_MATRIX_COLOR_TABLE,
    CONVOLUTION_1D,
    CONVOLUTION_2D,
    SEPARABLE_2D,
    HISTOGRAM,
    MINMAX,
];

#[derive(Clone, Debug, PartialEq)]
pub(in crate::gl) struct ImagingState {
    /// By [`SWITCHES`].
    pub(in crate::gl) enabled: [bool; 8],
    pub(in crate::gl) tables: [TableState; 3],
    /// One dimension, two, and separable.
    pub(in crate::gl) filters: [FilterState; 3],
    pub(in crate::gl) after_convolution: ScaleAndBias,
    pub(in crate::gl) matrix: Matrix,
    pub(in crate::gl) saved_matrices: Vec<Matrix>,
    pub(in crate::gl) after_matrix: ScaleAndBias,
    pub(in crate::gl) histogram: HistogramState,
    pub(in crate::gl) minmax: MinmaxState,
}

impl ImagingState {
    /// With every stage off.
    pub(in crate::gl) fn new() -> Self {
        Self {
            enabled: [false; 8],
            tables: [(); 3].map(|()| TableState::new()),
            filters: [false, false, true].map(FilterState::new),
            after_convolution: ScaleAndBias::NONE,
            matrix: Matrix::IDENTITY,
            saved_matrices: Vec::new(),
            after_matrix: ScaleAndBias::NONE,
            histogram: HistogramState::new(),
            minmax: MinmaxState::new(),
        }
    }

    fn is_on(&self, switch: u32) -> bool {
        SWITCHES
            .into_iter()
            .zip(self.enabled)
            .any(|entry| entry == (switch, true))
    }

    /// The number of the filter that acts on an image of this many dimensions.
    fn active_filter(&self, dimensions: u32) -> Option<usize> {
        let targets: &[u32] = match dimensions {
            1 => &[CONVOLUTION_1D],
            2 => &[CONVOLUTION_2D, SEPARABLE_2D],
            _ => &[],
        };
        targets
            .iter()
            .find(|&&target| self.is_on(target))
            .map(|target| (target - CONVOLUTION_1D) as usize)
    }

    /// The size of what the stages make of a call's colour image.
    pub(in crate::gl) fn result_extent(&self, extent: Extent) -> Extent {
        self.active_filter(extent.dimensions()).map_or(extent, |i| {
            self.filters[i]
                .filter
                .result_extent(self.filters[i].border(), extent)
        })
    }

    /// The stages for a call whose image has this many dimensions.
    pub(in crate::gl) fn steps(&mut self, dimensions: u32) -> Steps<'_> {
        let counts = self.is_on(HISTOGRAM);
        let histogram_sinks = counts && self.histogram.sink;
        let keeps_extremes = self.is_on(MINMAX) && !histogram_sinks;
        Steps {
            tables: [0, 1, 2].map(|i| self.enabled[i].then_some(&self.tables[i].table)),
            convolution: self
                .active_filter(dimensions)
                .map(|i| (&self.filters[i].filter, self.filters[i].border())),
            after_convolution: self.after_convolution,
            matrix: self.matrix,
            after_matrix: self.after_matrix,
            sink: histogram_sinks || keeps_extremes && self.minmax.sink,
            histogram: counts.then_some(&mut self.histogram.histogram),
            minmax: keeps_extremes.then_some(&mut self.minmax.minmax),
        }
    }

    /// Sets a mode of glPixelTransfer, if it is one of ours.
    pub(in crate::gl) fn set_transfer_mode(&mut self, pname: u32, param: f32) -> Option<()> {
        *factor(&mut self.after_convolution, &mut self.after_matrix, pname)? = param;
        Some(())
    }

    /// Answers glGet, if the parameter is one of ours.
    pub(in crate::gl) fn query(&self, pname: u32) -> Option<Answer> {
        Some(match pname {
            COLOR_MATRIX => Answer::list(&self.matrix.0),
            TRANSPOSE_COLOR_MATRIX => Answer::list(&self.matrix.transposed().0),
            COLOR_MATRIX_STACK_DEPTH => Answer::one(self.saved_matrices.len() as u32 + 1),
            MAX_COLOR_MATRIX_STACK_DEPTH => Answer::one(STACK_LIMIT as u32),
            _ if SWITCHES.contains(&pname) => Answer::one(self.is_on(pname)),
            _ => Answer::one(*factor(
                &mut { self.after_convolution },
                &mut { self.after_matrix },
                pname,
            )?),
        })
    }
}

/// The scale or bias that `pname` names. Each stage's four scales are followed by its four biases.
fn factor<'a>(
    after_convolution: &'a mut ScaleAndBias,
    after_matrix: &'a mut ScaleAndBias,
    pname: u32,
) -> Option<&'a mut f32> {
    let (stage, first) = match pname {
        POST_CONVOLUTION_RED_SCALE..=POST_CONVOLUTION_ALPHA_BIAS => {
            (after_convolution, POST_CONVOLUTION_RED_SCALE)
        }
        POST_COLOR_MATRIX_RED_SCALE..=POST_COLOR_MATRIX_ALPHA_BIAS => {
            (after_matrix, POST_COLOR_MATRIX_RED_SCALE)
        }
        _ => return None,
    };
    stage
        .scale
        .iter_mut()
        .chain(&mut stage.bias)
        .nth((pname - first) as usize)
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::gl) struct TableState {
    pub(in crate::gl) table: ColorTable,
    pub(in crate::gl) format: u32,
    pub(in crate::gl) factors: ScaleAndBias,
    pub(in crate::gl) proxy: Shape,
}

impl TableState {
    pub(in crate::gl) fn new() -> Self {
        let table = ColorTable {
            channels: Channels::Rgba,
            entries: Vec::new(),
        };
        Self {
            table,
            format: RGBA,
            factors: ScaleAndBias::NONE,
            proxy: Shape::EMPTY,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::gl) struct FilterState {
    pub(in crate::gl) filter: Filter,
    pub(in crate::gl) format: u32,
    pub(in crate::gl) factors: ScaleAndBias,
    pub(in crate::gl) border_mode: u32,
    pub(in crate::gl) border_color: [f32; 4],
}

impl FilterState {
    pub(in crate::gl) fn new(is_separable: bool) -> Self {
        let filter = Filter {
            channels: Channels::Rgba,
            size: (0, 0),
            weights: Vec::new(),
            is_separable,
        };
        Self {
            filter,
            format: RGBA,
            factors: ScaleAndBias::NONE,
            border_mode: REDUCE,
            border_color: [0.0; 4],
        }
    }

    pub(in crate::gl) fn border(&self) -> Border {
        match self.border_mode {
            CONSTANT_BORDER => Border::Constant(self.border_color),
            REPLICATE_BORDER => Border::Replicate,
            IGNORE_BORDER_HP => Border::Ignore,
            _ => Border::Reduce,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::gl) struct HistogramState {
    pub(in crate::gl) histogram: Histogram,
    pub(in crate::gl) sink: bool,
    pub(in crate::gl) format: u32,
    pub(in crate::gl) proxy: Shape,
}

impl HistogramState {
    pub(in crate::gl) fn new() -> Self {
        let histogram = Histogram {
            channels: Channels::Rgba,
            counts: Vec::new(),
        };
        Self {
            histogram,
            sink: false,
            format: RGBA,
            proxy: Shape::EMPTY,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::gl) struct MinmaxState {
    pub(in crate::gl) minmax: Minmax,
    pub(in crate::gl) sink: bool,
    pub(in crate::gl) format: u32,
}

impl MinmaxState {
    pub(in crate::gl) fn new() -> Self {
        Self {
            minmax: Minmax::new(Channels::Rgba),
            sink: false,
            format: RGBA,
        }
    }
}

/// What the queries tell about a table or a histogram, or about its proxy.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::gl) struct Shape {
    pub(in crate::gl) format: u32,
    pub(in crate::gl) channels: Channels,
    pub(in crate::gl) width: usize,
}

impl Shape {
    pub(in crate::gl) const EMPTY: Self = Self {
        format: RGBA,
        channels: Channels::Rgba,
        width: 0,
    };

    /// What a proxy records: zeros, and no error, if the table would be too large.
    pub(in crate::gl) fn proxy(self, check: Result<(), Error>) -> Result<Self, Error> {
        match check {
            Err(error) if error.kind() == ErrorKind::TableTooLarge => Ok(Self {
                format: 0,
                ..Self::EMPTY
            }),
            _ => check.map(|()| self),
        }
    }

    /// The bits of red, green, blue, alpha, luminance or intensity, by their number in that order.
    pub(in crate::gl) fn bits(&self, component: u32) -> u32 {
        let components: &[u32] = match self.channels {
            Channels::Alpha => &[3],
            Channels::Luminance => &[4],
            Channels::LuminanceAlpha => &[3, 4],
            Channels::Intensity => &[5],
            Channels::Rgb => &[0, 1, 2],
            Channels::Rgba => &[0, 1, 2, 3],
        };
        if self.width != 0 && components.contains(&component) {
            32
        } else {
            0
        }
    }
}
