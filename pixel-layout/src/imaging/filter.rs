//! Convolution filters.

use super::Channels;
use crate::{Error, Extent};
use alloc::vec::Vec;
use pixel_layout_core::error;

/// What a convolution does where the filter reaches past the image.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Border {
    /// Those pixels are left out, so the result is smaller by the filter's size less one.
    #[default]
    Reduce,
    /// The image is surrounded by this colour.
    Constant([f32; 4]),
    /// The image's edge pixels are repeated.
    Replicate,
    /// Those pixels are copied without filtering.
    Ignore,
}

/// The weights of a convolution.
///
/// A filter is not flipped: weight `(n, m)` meets the pixel `n` columns and `m` rows on from the
/// window's first. The centre is weight `(width / 2, height / 2)`. An empty filter gives 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Filter {
    pub(crate) channels: Channels,
    pub(crate) size: (u32, u32),
    /// Spread over the channels that they act on: row after row, or the row and then the column.
    pub(crate) weights: Vec<[f32; 4]>,
    pub(crate) is_separable: bool,
}

pub(crate) fn check_filter_size(width: usize, height: usize) -> Result<(), Error> {
    if width.max(height) > Filter::MAX_SIZE as usize {
        return Err(error!(
            InvalidValue,
            "a filter has at most {limit} × {limit} weights, not {width} × {height}",
            limit = Filter::MAX_SIZE,
            width = width,
            height = height,
        ));
    }
    Ok(())
}

impl Filter {
    /// The greatest width and height.
    #[doc(alias("MAX_CONVOLUTION_WIDTH", "MAX_CONVOLUTION_HEIGHT"))]
    pub const MAX_SIZE: u32 = 128;

    /// A filter of RGBA weights, row after row.
    ///
    /// # Errors
    ///
    /// The size is over the limit, or not that of `weights`.
    pub fn new(channels: Channels, size: (u32, u32), weights: &[[f32; 4]]) -> Result<Self, Error> {
        let (width, height) = (size.0 as usize, size.1 as usize);
        check_filter_size(width, height)?;
        if weights.len() != width * height {
            return Err(error!(
                SizeMismatch,
                "a filter of {width} × {height} needs {needed} weights, got {len}",
                width = width,
                height = height,
                needed = width * height,
                len = weights.len(),
            ));
        }
        let weights = weights
            .iter()
            .map(|&weight| channels.spread(weight))
            .collect();
        Ok(Self {
            channels,
            size,
            weights,
            is_separable: false,
        })
    }

    /// The filter whose weight `(n, m)` is `row[n] × column[m]`. It runs as two short passes.
    ///
    /// # Errors
    ///
    /// A length is over the limit.
    pub fn separable(
        channels: Channels,
        row: &[[f32; 4]],
        column: &[[f32; 4]],
    ) -> Result<Self, Error> {
        check_filter_size(row.len(), column.len())?;
        let weights = row
            .iter()
            .chain(column)
            .map(|&weight| channels.spread(weight))
            .collect();
        Ok(Self {
            channels,
            size: (row.len() as u32, column.len() as u32),
            weights,
            is_separable: true,
        })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.size.0 == 0 || self.size.1 == 0
    }

    /// The row and the column of a separable filter.
    pub(crate) fn factors(&self) -> (&[[f32; 4]], &[[f32; 4]]) {
        self.weights.split_at(self.size.0 as usize)
    }

    /// The size of the result for an image of `extent`.
    pub(crate) fn result_extent(&self, border: Border, mut extent: Extent) -> Extent {
        if border == Border::Reduce && !self.is_empty() {
            extent.size[0] = extent.size[0].saturating_sub(self.size.0 - 1);
            extent.size[1] = extent.size[1].saturating_sub(self.size.1 - 1);
        }
        extent
    }
}
